#include "lang/check/dashboard-items.h"

#include <string.h>

#include "lang/check/calls.h"
#include "lang/check/diagnostics.h"
#include "lang/check/functions.h"
#include "lang/check/names.h"
#include "lang/check/port-arrays.h"
#include "lang/check/scenes.h"
#include "lang/check/types.h"
#include "lang/icon-names.h"

typedef struct {
  const char *word;
  guint least_subjects;
  guint most_subjects;
  const char *required[3]; /* these come by position too, if it has no subjects */
  const char *optional[6]; /* besides the title */
} Form;

static const Form forms[] = {
  [IMM_ITEM_MONITOR] = { "monitor", 1, 1, { NULL }, { NULL } },
  [IMM_ITEM_TOKENS] = { "tokens", 1, 1, { NULL }, { "color" } },
  [IMM_ITEM_GAUGE] = { "gauge", 1, 1, { NULL }, { "low", "high", "color" } },
  [IMM_ITEM_LAMP] = { "lamp", 1, 1, { NULL }, { "color" } },
  [IMM_ITEM_PLOT] = { "plot",
                      1,
                      IMM_MAX_CURVES,
                      { NULL },
                      { "names", "colors", "low", "high", "last" } },
  [IMM_ITEM_XY_PLOT] = { "xy_plot", 2, 2, { NULL }, { "names", "color" } },
  [IMM_ITEM_HISTOGRAM] = { "histogram", 1, 1, { NULL }, { "bins", "low", "high", "color" } },
  [IMM_ITEM_SCENE] = { "scene", 0, 0, { "width", "height" }, { NULL } },
  [IMM_ITEM_SLIDER] = { "slider", 1, 1, { "low", "high" }, { "by" } },
  [IMM_ITEM_SWITCH] = { "switch", 1, 1, { NULL }, { NULL } },
  [IMM_ITEM_CHOOSER] = { "chooser", 1, 1, { NULL }, { "options" } },
  [IMM_ITEM_BUTTON] = { "button", 1, 1, { NULL }, { NULL } },
};

const char *
imm_item_kind_get_word (ImmItemKind kind)
{
  return forms[kind].word;
}

gboolean
imm_item_kind_takes (ImmItemKind kind, const char *setting)
{
  return g_str_equal (setting, "title") || g_strv_contains (forms[kind].required, setting) ||
         g_strv_contains (forms[kind].optional, setting);
}

static const char *const setting_names[IMM_N_SETTINGS] = {
  [IMM_SETTING_LOW] = "low",       [IMM_SETTING_HIGH] = "high", [IMM_SETTING_BY] = "by",
  [IMM_SETTING_LAST] = "last",     [IMM_SETTING_BINS] = "bins", [IMM_SETTING_WIDTH] = "width",
  [IMM_SETTING_HEIGHT] = "height",
};

/* An item's arguments, sorted into its subjects and its settings. */
typedef struct {
  const ImmNode *const *subjects; /* IMM_NODE_ARGUMENT */
  guint n_subjects;
  ImmParameter names[10];
  guint n_names;
  const ImmNode **given;
} Arguments;

static const ImmNode *
find_given (const Arguments *arguments, const char *name)
{
  for (guint i = 0; i < arguments->n_names; i++)
    if (g_str_equal (arguments->names[i].name, name))
      return arguments->given[i];
  return NULL;
}

static gboolean
sort_arguments (ImmChecker *self, const ImmNode *node, const Form *form, Arguments *arguments)
{
  ImmNode settings = *node->children[0];

  *arguments = (Arguments){ .subjects = settings.children };
  while (form->most_subjects > 0 && settings.n_children > 0 && !settings.children[0]->name) {
    arguments->n_subjects++;
    settings.children++;
    settings.n_children--;
  }
  if (arguments->n_subjects < form->least_subjects) {
    check_missing_argument (self, node, arguments->n_subjects == 0 ? "x" : "y");
    return FALSE;
  }
  if (arguments->n_subjects > form->most_subjects) {
    check_error (self, arguments->subjects[form->most_subjects]->span,
                 _ ("This is one too many for “%s”. A setting needs its name, as in “high: 10”."),
                 form->word);
    return FALSE;
  }
  for (const char *const *name = form->required; *name; name++)
    arguments->names[arguments->n_names++].name = *name;
  for (const char *const *name = form->optional; *name; name++)
    arguments->names[arguments->n_names++].name = *name;
  arguments->names[arguments->n_names++].name = "title";
  arguments->given = match_arguments (self, node, &settings, arguments->names, arguments->n_names);
  for (guint i = 0; arguments->given && form->required[i]; i++)
    if (!arguments->given[i])
      check_missing_argument (self, node, form->required[i]);
  return arguments->given != NULL;
}

static const char *
check_literal (ImmChecker *self, const ImmNode *node)
{
  if (node && node->kind != IMM_NODE_TEXT)
    check_error (self, node->span, _ ("Give a text in double quotes."));
  return node && node->kind == IMM_NODE_TEXT ? node->name : NULL;
}

/* One of a list of texts that has an entry for each subject. */
static const char *
check_entry (ImmChecker *self, const ImmNode *list, guint position, guint count)
{
  if (list && list->kind == IMM_NODE_LIST && list->n_children == count)
    return check_literal (self, list->children[position]);
  if (list)
    check_error (self, list->span,
                 ngettext ("Give a list of %u text.", "Give a list of %u texts.", count), count);
  return NULL;
}

const char *
check_icon (ImmChecker *self, const ImmNode *node)
{
  const char *icon = check_literal (self, node);
  ImmSuggestion suggestion = { .typed = icon };

  if (!icon || g_strv_contains (imm_icon_list_names (), icon))
    return icon;
  for (const char *const *name = imm_icon_list_names (); *name; name++)
    imm_suggestion_consider (&suggestion, *name);
  check_unknown (self, node->span, &suggestion, _ ("There is no icon “%s”."), icon);
  return NULL;
}

static const char *
copy_text (ImmChecker *self, const ImmNode *node)
{
  return imm_arena_strndup (self->arena, node->span.source->text + node->span.start,
                            node->span.end - node->span.start);
}

/* `in`, `p.in` or `p.in[1]`; a button's has a value after it. */
static gboolean
find_port (const ItemScope *scope, const ImmNode *node, gboolean is_input_only, ImmSubject *subject)
{
  const ImmNode *member, *port = split_member (node, &member);
  gboolean has_owner =
      port->kind == IMM_NODE_FIELD || (is_input_only && port->kind == IMM_NODE_METHOD);
  g_autoptr (GPtrArray) models = NULL;

  if (has_owner || port->kind == IMM_NODE_NAME || (is_input_only && port->kind == IMM_NODE_CALL))
    models = follow_components (scope->checker, scope->context, scope->root,
                                has_owner ? port->children[0] : NULL, &subject->path);
  for (guint i = 0; models && i < models->len; i++) {
    const ImmModel *model = models->pdata[i];
    gboolean is_input = is_input_only || imm_model_find_output (model, port->name) < 0;
    const ImmPort *found = imm_model_find_declared_port (model, port->name, is_input);

    if (!is_input_only && (imm_model_find_variable (model, port->name) >= 0 ||
                           imm_model_find_parameter (model, port->name) >= 0))
      return FALSE;
    if (!found || (member && !is_input_only && !imm_port_is_array (found)))
      continue;
    if (strchr (subject->path, '*'))
      check_error (scope->checker, port->span, _ ("Name one member of the array, as in “p[0]”."));
    check_port (scope->checker, model, port, is_input);
    check_port_indexing (scope->checker, found, port, member != NULL, TRUE);
    subject->member = check_fixed_member (scope->checker, scope->context, found, member);
    subject->is_input = is_input;
    subject->type = found->type;
    return TRUE;
  }
  return FALSE;
}

gboolean
check_port_subject (const ItemScope *scope, const ImmNode *node, gboolean is_input_only,
                    ImmSubject *subject)
{
  ImmSuggestion suggestion = { .typed = node->name };

  subject->field = -1;
  if (find_port (scope, node, is_input_only, subject))
    return TRUE;
  if (is_input_only || node->kind != IMM_NODE_FIELD ||
      !find_port (scope, node->children[0], FALSE, subject))
    return FALSE;
  subject->field = imm_type_find_field (subject->type, node->name);
  if (subject->field < 0) {
    suggest_members (&suggestion, subject->type);
    check_unknown (scope->checker, node->name_span, &suggestion, _ ("%s has no field “%s”."),
                   subject->type->name, node->name);
  } else {
    if (((const DeclaredType *) subject->type)->parts)
      record_use (scope->checker, node,
                  ((const DeclaredType *) subject->type)->parts[subject->field]);
    subject->type = subject->type->fields[subject->field].type;
  }
  return TRUE;
}

const ImmReading *
check_lone_reading (const ItemScope *scope, const ImmNode *node, const ImmProbe **probe)
{
  const ImmProbe *checked = check_probe (scope->checker, scope->context, scope->root, node, NULL);
  const ImmExpr *value = checked->function->body.statements[0]->value;

  if (probe)
    *probe = checked;
  return value->kind == IMM_EXPR_LOCAL && checked->n_readings == 1 ? checked->readings : NULL;
}

/* Whether the reading is a list over members or cells, rather than a variable that is a list. */
static gboolean
is_one_for_each (const ItemScope *scope, const ImmNode *node, const ImmReading *reading)
{
  const char *path;
  g_autoptr (GPtrArray) models =
      follow_components (scope->checker, scope->context, scope->root,
                         node->kind == IMM_NODE_FIELD ? node->children[0] : NULL, &path);

  return (strchr (reading->path, '*') && reading->kind != IMM_READ_OVER_VALUES) ||
         (reading->kind == IMM_READ_VARIABLE && !reading->cell && models && models->len > 0 &&
          ((const ImmModel *) models->pdata[0])->kind == IMM_MODEL_SPACE);
}

static void
check_shown (const ItemScope *scope, ImmItemKind kind, ImmSubject *subject)
{
  const ImmNode *node = subject->node;
  const ImmReading *reading;
  const ImmType *type;

  if (check_port_subject (scope, node, FALSE, subject)) {
    if (kind == IMM_ITEM_XY_PLOT)
      check_error (scope->checker, node->span, _ ("An x-y plot shows variables, not ports."));
    if (kind != IMM_ITEM_HISTOGRAM)
      return;
  } else {
    reading = check_lone_reading (scope, node, &subject->probe);
    subject->type = subject->probe->function->result;
    if (reading && kind != IMM_ITEM_HISTOGRAM && is_one_for_each (scope, node, reading))
      check_error (scope->checker, node->span,
                   _ ("This has a value for each member or cell. Take their sum, mean, max or "
                      "count, as in “sum(%s)”."),
                   subject->name);
  }
  type = subject->type;
  if (kind == IMM_ITEM_HISTOGRAM && subject->probe && type->kind == IMM_TYPE_LIST)
    type = type->element;
  if (kind != IMM_ITEM_MONITOR && !imm_type_has_number (type))
    check_error (scope->checker, node->span,
                 _ ("“%s” needs numbers, but this has the type %s. Take a field of it, or compare "
                    "it with ==."),
                 forms[kind].word, type->name);
}

static void
check_control (const ItemScope *scope, ImmItem *item, ImmSubject *subject, const ImmNode *options)
{
  const ImmReading *reading = check_lone_reading (scope, subject->node, &subject->probe);
  const ImmType *type = subject->type = subject->probe->function->result;
  const char *mistake = NULL;

  if (is_invalid (type))
    return;
  if (!reading || reading->kind != IMM_READ_PARAMETER) {
    check_error (scope->checker, subject->node->span,
                 _ ("A control changes a parameter. Name one."));
    return;
  }
  subject->path = reading->path;
  subject->member = reading->name;
  if (strchr (reading->path, '*'))
    mistake = _ ("Name one member of the array, as in “p[0]”.");
  else if (item->kind == IMM_ITEM_SLIDER && !imm_type_is_number (imm_type_get_read (type)))
    mistake = _ ("A slider needs a number. Use a switch or a chooser.");
  else if (item->kind == IMM_ITEM_SWITCH && type != &imm_type_bool)
    mistake = _ ("A switch needs a bool. Use a slider or a chooser.");
  else if (item->kind == IMM_ITEM_CHOOSER && !options && type->kind != IMM_TYPE_ENUM)
    mistake = _ ("List what to choose from, as in “options: [1, 2]”.");
  if (mistake)
    check_error (scope->checker, subject->node->span, "%s", mistake);
  if (options)
    item->options = check_probe (scope->checker, scope->context, scope->root, options,
                                 list_type (scope->checker, type));
}

/* in, p.in, in(v) or p.in(v) */
static void
check_button (const ItemScope *scope, ImmSubject *subject)
{
  const ImmNode *node = subject->node, *value = NULL;
  gboolean is_call = node->kind == IMM_NODE_CALL || node->kind == IMM_NODE_METHOD;

  if (is_call && node->children[1]->n_children == 1)
    value = argument_at (node, 0);
  subject->field = -1;
  if (!find_port (scope, node, TRUE, subject)) {
    check_error (scope->checker, node->span,
                 _ ("A button injects into an input port. Name one, as in “p.in(3)”."));
    return;
  }
  if ((subject->type == &imm_type_none) != (value == NULL)) {
    check_error (scope->checker, node->span,
                 value ? _ ("“%s” is a signal and carries no value.")
                       : _ ("“%s” needs one value, in parentheses."),
                 subject->member);
    return;
  }
  check_lone_value (scope->checker, scope->context, PURPOSE_CONSTANT, value, subject->type);
  subject->value = value ? copy_text (scope->checker, value) : "";
}

ImmItem
check_item (const ItemScope *scope, const ImmNode *node)
{
  ImmChecker *self = scope->checker;
  ImmItem item = { .node = node };
  ImmSubject *subjects;
  Arguments arguments;

  while (!is_named (node, forms[item.kind].word))
    item.kind++;
  if (!sort_arguments (self, node, &forms[item.kind], &arguments))
    return item;
  item.n_subjects = MAX (arguments.n_subjects, 1);
  item.subjects = subjects = CHECKER_NEW (self, ImmSubject, item.n_subjects);
  for (guint i = 0; i < arguments.n_subjects; i++) {
    const char *name = check_entry (self, find_given (&arguments, "names"), i, item.n_subjects);
    const char *color = check_entry (self, find_given (&arguments, "colors"), i, item.n_subjects);

    subjects[i].node = arguments.subjects[i]->children[0];
    subjects[i].name = name && *name ? name : copy_text (self, subjects[i].node);
    subjects[i].color = color ? color : check_literal (self, find_given (&arguments, "color"));
    if (item.kind == IMM_ITEM_BUTTON)
      check_button (scope, &subjects[i]);
    else if (imm_item_is_control (&item))
      check_control (scope, &item, &subjects[i], find_given (&arguments, "options"));
    else
      check_shown (scope, item.kind, &subjects[i]);
  }
  if (item.kind == IMM_ITEM_SCENE) {
    subjects->node = node->children[1];
    subjects->probe = check_scene (scope, subjects->node);
    subjects->type = subjects->probe->function->result;
  }
  for (guint i = 0; i < IMM_N_SETTINGS; i++)
    if (find_given (&arguments, setting_names[i]))
      item.settings[i] = check_probe (self, scope->context, scope->root,
                                      find_given (&arguments, setting_names[i]), &imm_type_real);
  item.title = check_literal (self, find_given (&arguments, "title"));
  if (!item.title && item.n_subjects == 1)
    item.title = subjects->name;
  return item;
}

ImmItem
make_variable_item (ImmChecker *self, ImmReading reading)
{
  ImmProbe probe = { NULL, imm_arena_copy (self->arena, &reading, sizeof reading), 1 };
  ImmSubject subject = { .name = reading.name,
                         .probe = imm_arena_copy (self->arena, &probe, sizeof probe),
                         .type = reading.type };

  return (ImmItem){ .kind = reading.type->element            ? IMM_ITEM_TOKENS
                            : reading.type == &imm_type_bool ? IMM_ITEM_LAMP
                                                             : IMM_ITEM_MONITOR,
                    .title = reading.name,
                    .subjects = imm_arena_copy (self->arena, &subject, sizeof subject),
                    .n_subjects = 1 };
}
