#include "dashboard/offers.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "base/example-value.h"
#include "edit/dashboard/items.h"

#define MOST_FIELDS 6

/* The member that offers are being made for. */
typedef struct {
  GPtrArray *offers;
  const ImmInstance *instance;
  const char *name; /* as an expression */
  const ImmType *type;
  const ImmVariable *cells; /* if it is a space's variable */
  gboolean is_phase;
  gboolean is_port;
  gboolean is_field;
} Member;

static void
free_offer (gpointer data)
{
  ImmOffer *offer = data;

  g_free (offer->label);
  g_free (offer->line);
  g_strfreev (offer->subjects);
  g_free (offer);
}

static ImmOffer *
offer_item (const Member *self, ImmItemKind kind, const char *label, const char *const *subjects,
            const ImmNamedArgument *named, guint n_named)
{
  ImmOffer *offer = g_new (ImmOffer, 1);

  *offer = (ImmOffer){ kind,
                       g_strdup (label),
                       imm_spell_item (kind, subjects, named, n_named),
                       g_strdupv ((char **) subjects),
                       self->is_port,
                       FALSE };
  g_ptr_array_add (self->offers, offer);
  return offer;
}

/* Of the member, or of what a function makes of it. */
static void
offer (const Member *self, ImmItemKind kind, const char *label, const char *function)
{
  g_autofree char *subject =
      function ? g_strdup_printf ("%s(%s)", function, self->name) : g_strdup (self->name);

  offer_item (self, kind, label, (const char *const[]){ subject, NULL }, NULL, 0);
}

/* A curve for each value from `first` on: whether it is the present one, or how many have it. */
static void
offer_states (const Member *self, const char *label, guint first, gboolean are_counted)
{
  guint count = MIN (self->type->n_members - first, IMM_MAX_CURVES);
  g_auto (GStrv) subjects = g_new0 (char *, count + 1);
  const char *names[IMM_MAX_CURVES + 1] = { NULL }, *colors[IMM_MAX_CURVES + 1] = { NULL };
  const char *const *phase_colors =
      self->is_phase ? self->instance->model->atomic.phase_colors : NULL;

  for (guint i = 0; i < count; i++) {
    const char *color = self->cells ? imm_offers_get_member_color (self->cells, first + i) : "";

    names[i] = self->type->members[first + i];
    colors[i] = *color                                    ? color
                : phase_colors && phase_colors[first + i] ? phase_colors[first + i]
                                                          : "";
    subjects[i] =
        g_strdup_printf (are_counted ? "count(%s == %s)" : "%s == %s", self->name, names[i]);
  }

  g_autofree char *title = count > 1 ? imm_quote_text (self->name) : NULL;
  g_autofree char *name_list = count > 1 ? imm_spell_texts (names) : NULL;
  g_autofree char *color_list = imm_spell_texts (colors);
  offer_item (
      self, IMM_ITEM_PLOT, label, (const char *const *) subjects,
      (ImmNamedArgument[]){ { "title", title }, { "names", name_list }, { "colors", color_list } },
      3);
}

/* Under the title that a plot of the length has. */
static void
offer_length_histogram (const Member *self)
{
  g_autofree char *length = g_strdup_printf ("len(%s)", self->name);
  g_autofree char *title = imm_quote_text (self->name);

  offer_item (self, IMM_ITEM_HISTOGRAM, _ ("Histogram of Its Length"),
              (const char *const[]){ length, NULL }, &(ImmNamedArgument){ "title", title }, 1);
}

static void
offer_single (const Member *self)
{
  const ImmType *element = self->type->element;

  if (self->is_phase) {
    offer (self, IMM_ITEM_MONITOR, _ ("Monitor"), NULL);
    offer_states (self, _ ("Plot"), self->type->n_members > 1, FALSE);
  } else if (element) {
    offer (self, IMM_ITEM_PLOT, _ ("Plot Its Length"), NULL);
    offer (self, IMM_ITEM_MONITOR, _ ("Monitor Its Length"), NULL);
    offer (self, IMM_ITEM_TOKENS, _ ("Show as Tokens"), NULL);
    offer_length_histogram (self);
    if (self->type->kind == IMM_TYPE_LIST && imm_type_is_number (element))
      offer (self, IMM_ITEM_HISTOGRAM, _ ("Histogram of Its Items"), NULL);
  } else if (imm_type_has_number (self->type)) {
    offer (self, IMM_ITEM_PLOT, _ ("Plot"), NULL);
    offer (self, IMM_ITEM_MONITOR, _ ("Monitor"), NULL);
    if (self->type == &imm_type_bool)
      offer (self, IMM_ITEM_LAMP, _ ("Show as a Lamp"), NULL);
    else
      offer (self, IMM_ITEM_HISTOGRAM, _ ("Histogram"), NULL);
  } else if (self->is_port) {
    offer (self, IMM_ITEM_PLOT, _ ("Plot How Many Pass"), NULL);
    offer (self, IMM_ITEM_MONITOR, _ ("Monitor How Many Pass"), NULL);
  } else {
    offer (self, IMM_ITEM_MONITOR, _ ("Monitor"), NULL);
  }
}

/* The member stands for one value in each cell, or in each member of an array. */
static void
offer_aggregates (const Member *self)
{
  g_autofree char *length = g_strdup_printf ("len(%s)", self->name);
  Member amount = *self;

  if (self->type->element)
    amount.name = length;
  if (self->type->kind == IMM_TYPE_ENUM) {
    offer_states (self, _ ("Plot How Many Are in Each State"), 0, TRUE);
  } else if (self->type == &imm_type_bool) {
    offer (self, IMM_ITEM_PLOT, _ ("Plot How Many Are True"), "count");
    offer (self, IMM_ITEM_MONITOR, _ ("Monitor How Many Are True"), "count");
  } else if (imm_type_has_number (self->type)) {
    offer (&amount, IMM_ITEM_PLOT, _ ("Plot the Mean of All"), "mean");
    offer (&amount, IMM_ITEM_PLOT, _ ("Plot the Sum of All"), "sum");
    offer (&amount, IMM_ITEM_PLOT, _ ("Plot the Largest of All"), "max");
    offer (&amount, IMM_ITEM_MONITOR, _ ("Monitor the Mean of All"), "mean");
    offer (&amount, IMM_ITEM_MONITOR, _ ("Monitor the Sum of All"), "sum");
    /* Only an aggregate can take a field of each. */
    if (!self->is_field)
      offer (self, IMM_ITEM_HISTOGRAM, _ ("Histogram of All"), NULL);
  }
}

static void
offer_array (const Member *self)
{
  g_autoptr (GString) name = g_string_new (NULL);
  Member all = *self;

  for (const char *c = self->name; *c; c++) {
    if (*c == '[')
      c = strchr (c, ']');
    else
      g_string_append_c (name, *c);
  }
  all.name = name->str;
  if (!g_str_equal (all.name, self->name))
    offer_aggregates (&all);
}

ImmSliderRange
imm_slider_range_suggest (double value, gboolean is_whole)
{
  double size = fabs (value), power, high;

  if (size == 0 || size > 1e15 || isnan (size))
    return (ImmSliderRange){ 0,
                             size > 0   ? 100
                             : is_whole ? 10
                                        : 1,
                             is_whole || size > 0 ? 1 : 0.01 };
  power = pow (10, floor (log10 (size)));
  /* Far enough to overload a queue that was mostly idle. */
  high = power * ceil (4 * size / power - 1e-9);
  /* It may well be a probability. */
  if (size < 1)
    high = MIN (high, 1);
  if (is_whole)
    return (ImmSliderRange){ value < 0 ? -high : 1, MAX (high, 5), 1 };
  /* Zero is left out, since a rate or a period can seldom be that. */
  return (ImmSliderRange){ value < 0 ? -high : power / 10, high, power / 10 };
}

static void
offer_slider (const Member *self, double number)
{
  gboolean is_whole = imm_type_get_read (self->type)->kind == IMM_TYPE_INT;
  ImmSliderRange range = imm_slider_range_suggest (number, is_whole);
  char low[G_ASCII_DTOSTR_BUF_SIZE], high[sizeof low], by[sizeof low];

  offer_item (self, IMM_ITEM_SLIDER, _ ("Add a Slider"), (const char *const[]){ self->name, NULL },
              (ImmNamedArgument[]){
                  { "low", g_ascii_formatd (low, sizeof low, "%.12g", range.low) },
                  { "high", g_ascii_formatd (high, sizeof high, "%.12g", range.high) },
                  { "by", is_whole ? NULL : g_ascii_formatd (by, sizeof by, "%.12g", range.by) } },
              3);
}

/* What a slider moves in a random argument: a fixed value, or the one number of a draw. */
static double
find_random_number (const ImmType *type, ImmValue value)
{
  const ImmExpr *draw = imm_record_get_type (value.record)->argument->draw;

  if (draw != NULL && draw->n_operands == 1)
    return imm_value_get_number (draw->operands[0]->type,
                                 imm_record_get (value.record, IMM_RANDOM_FIRST_VALUE));
  return imm_value_get_number (type, value);
}

static void
offer_parameter (const Member *self, ImmValue value)
{
  if (imm_type_is_number (self->type))
    offer_slider (self, imm_value_get_number (self->type, value));
  else if (imm_type_is_number (imm_type_get_read (self->type)) &&
           !isnan (find_random_number (self->type, value)))
    offer_slider (self, find_random_number (self->type, value));
  else if (self->type == &imm_type_bool)
    offer (self, IMM_ITEM_SWITCH, _ ("Add a Switch"), NULL);
  else if (self->type->kind == IMM_TYPE_ENUM)
    offer (self, IMM_ITEM_CHOOSER, _ ("Add a Chooser"), NULL);
  if (imm_type_is_number (self->type))
    offer (self, IMM_ITEM_PLOT, _ ("Plot"), NULL);
  offer (self, IMM_ITEM_MONITOR, _ ("Monitor"), NULL);
}

static void
offer_button (const Member *self)
{
  g_autofree char *value = imm_spell_example_value (self->type);
  g_autofree char *subject =
      *value ? g_strdup_printf ("%s(%s)", self->name, value) : g_strdup (self->name);

  offer_item (self, IMM_ITEM_BUTTON, *value ? _ ("Add a Button…") : _ ("Add a Button"),
              (const char *const[]){ subject, NULL }, NULL, 0)
      ->needs_value = *value != '\0';
}

const char *
imm_offers_get_member_color (const ImmVariable *variable, guint member)
{
  const ImmNode *colors = variable->view.node && !variable->view.bounds
                              ? imm_line_find_argument (variable->view.node, "colors")
                              : NULL;

  return colors && colors->kind == IMM_NODE_LIST && member < colors->n_children &&
                 colors->children[member]->kind == IMM_NODE_TEXT
             ? colors->children[member]->name
             : "";
}

/* The type of a variable, a port, or what every atomic model has; NULL for any other name. */
static const ImmType *
find_type (const ImmInstance *instance, const char *name, gboolean *is_port)
{
  const ImmModel *model = instance->model;
  int variable = imm_model_find_variable (model, name);
  int output = imm_instance_find_port (instance, name, FALSE);
  int input = imm_instance_find_port (instance, name, TRUE);

  *is_port = variable < 0 && (output >= 0 || input >= 0);
  if (variable >= 0)
    return (guint) variable < model->n_public_variables &&
                   model->variables[variable].kind != IMM_VARIABLE_FLOW
               ? model->variables[variable].type
               : NULL;
  if (*is_port)
    return output >= 0 ? imm_instance_get_output (instance, (guint) output)->type
                       : imm_instance_get_input (instance, (guint) input)->type;
  if (model->kind != IMM_MODEL_ATOMIC)
    return NULL;
  if (g_str_equal (name, "phase"))
    return model->atomic.phases;
  return g_str_equal (name, "e") || g_str_equal (name, "sigma") ? &imm_type_real : NULL;
}

/* A part of a space has no name in the language, and an empty box has nothing to show. */
static gboolean
can_be_named (const ImmInstance *instance)
{
  return (!imm_instance_get_parent (instance) || instance->origin->call) &&
         instance->model->node->kind != IMM_NODE_EMPTY;
}

char *
imm_offers_name_member (const ImmInstance *instance, const char *member)
{
  g_autofree char *path = imm_instance_get_path (instance);

  return g_strconcat (path, *path ? "." : "", member, NULL);
}

GPtrArray *
imm_offers_list (const ImmInstance *instance, const char *member)
{
  const ImmModel *model = instance->model;
  /* An index is part of a port's name, but picks a cell or an item of a variable. */
  gboolean is_indexed_port = imm_model_find_declared_port (model, member, FALSE) ||
                             imm_model_find_declared_port (model, member, TRUE);
  const char *rest = member + strcspn (member, is_indexed_port ? "." : ".[");
  g_autofree char *name = g_strndup (member, (gsize) (rest - member));
  g_autofree char *expression = imm_offers_name_member (instance, member);
  Member self = { .offers = g_ptr_array_new_with_free_func (free_offer),
                  .instance = instance,
                  .name = expression };
  int parameter = imm_model_find_parameter (model, member);

  if (!can_be_named (instance))
    return self.offers;
  if (parameter >= 0) {
    self.type = model->parameters[parameter].type;
    offer_parameter (&self, instance->parameters[parameter]);
    return self.offers;
  }
  self.type = find_type (instance, name, &self.is_port);
  self.is_phase = model->kind == IMM_MODEL_ATOMIC && self.type == model->atomic.phases &&
                  g_str_equal (member, "phase");
  self.is_field = *rest == '.';
  if (self.type && self.is_field) {
    int field = self.type->kind == IMM_TYPE_RECORD ? imm_type_find_field (self.type, rest + 1) : -1;

    self.type = field >= 0 ? self.type->fields[field].type : NULL;
  }
  if (!self.type)
    return self.offers;

  if (self.is_port) {
    if (!*rest && imm_instance_find_port (instance, name, TRUE) >= 0)
      offer_button (&self);
    offer_single (&self);
  } else if (model->kind == IMM_MODEL_SPACE && *rest != '[') {
    self.cells = &model->variables[imm_model_find_variable (model, name)];
    offer_aggregates (&self);
  } else {
    offer_single (&self);
    if (model->kind == IMM_MODEL_ATOMIC)
      offer_array (&self);
  }
  return self.offers;
}

const char *
imm_offers_find_member (const ImmItem *item)
{
  const ImmProbe *probe = item->n_subjects == 1 ? item->subjects->probe : NULL;

  if (probe)
    return probe->n_readings == 1 && !*probe->readings->path ? probe->readings->name : NULL;
  return item->n_subjects == 1 && !*item->subjects->path ? item->subjects->member : NULL;
}

static void
add_member (GPtrArray *members, const ImmInstance *instance, const char *member)
{
  g_autoptr (GPtrArray) offers = imm_offers_list (instance, member);

  if (offers->len > 0 && !g_ptr_array_find_with_equal_func (members, member, g_str_equal, NULL))
    g_ptr_array_add (members, g_strdup (member));
}

static void
add_with_fields (GPtrArray *members, const ImmInstance *instance, const char *name,
                 const ImmType *type)
{
  add_member (members, instance, name);
  for (guint i = 0; i < MIN (type->n_fields, MOST_FIELDS); i++) {
    g_autofree char *field = g_strconcat (name, ".", type->fields[i].name, NULL);

    if (imm_type_has_number (type->fields[i].type) && !g_str_equal (type->fields[i].name, "id"))
      add_member (members, instance, field);
  }
}

char **
imm_offers_list_members (const ImmInstance *instance)
{
  const ImmModel *model = instance->model;
  GPtrArray *members = g_ptr_array_new ();

  for (guint i = 0; model->face && i < model->face->n_items; i++)
    if (imm_offers_find_member (&model->face->items[i]))
      add_member (members, instance, imm_offers_find_member (&model->face->items[i]));
  for (guint i = 0; i < MIN (model->n_public_variables, IMM_MOST_OFFERED); i++)
    add_with_fields (members, instance, model->variables[i].name, model->variables[i].type);
  add_member (members, instance, "phase");
  for (guint i = 0; i < MIN (model->n_declared_parameters, IMM_MOST_OFFERED); i++)
    add_member (members, instance, model->parameters[i].name);
  for (guint i = 0; i < MIN (imm_instance_count_outputs (instance), IMM_MOST_OFFERED); i++)
    add_with_fields (members, instance, imm_instance_get_output (instance, i)->name,
                     imm_instance_get_output (instance, i)->type);
  for (guint i = 0; i < MIN (imm_instance_count_inputs (instance), IMM_MOST_OFFERED); i++)
    add_member (members, instance, imm_instance_get_input (instance, i)->name);
  g_ptr_array_add (members, NULL);
  return (char **) g_ptr_array_free (members, FALSE);
}

GPtrArray *
imm_offers_list_components (const ImmTree *tree, guint limit)
{
  GPtrArray *found = g_ptr_array_new ();

  g_ptr_array_add (found, (gpointer) imm_tree_get_root (tree));
  for (guint i = 0; i < found->len; i++) {
    const ImmInstance *parent = found->pdata[i], *previous = NULL;

    for (guint j = 0; parent->model->kind == IMM_MODEL_COUPLED && found->len < limit &&
                      j < imm_instance_count_children (parent);
         j++) {
      const ImmInstance *child = imm_instance_get_child (parent, j);

      if (!previous || !g_str_equal (previous->origin->name, child->origin->name))
        g_ptr_array_add (found, (gpointer) child);
      previous = child;
    }
  }
  return found;
}
