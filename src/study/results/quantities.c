#include "study/results/quantities.h"

#include <glib/gi18n.h>
#include <string.h>

#include "dashboard/offers.h"
#include "edit/dashboard/items.h"
#include "history/port-traffic.h"

#define MOST_SENDERS 16

static void
add (GArray *quantities, ImmQuantity quantity)
{
  g_array_append_val (quantities, quantity);
}

static int
find_list (const ImmModel *model, const char *name)
{
  int variable = imm_model_find_variable (model, name);

  return variable >= 0 && model->variables[variable].type->kind == IMM_TYPE_LIST ? variable : -1;
}

static void
list_held (const ImmInstance *instance, GArray *quantities)
{
  const ImmModel *model = instance->model;
  const ImmType *phases = model->atomic.phases;
  int serving = find_list (model, "serving"), waiting = find_list (model, "waiting");
  int servers = imm_model_find_parameter (model, "servers");
  int busy = imm_type_find_member (phases, "busy");
  gboolean has_servers =
      serving >= 0 && servers >= 0 && imm_type_is_number (model->parameters[servers].type);

  if (has_servers)
    add (quantities, (ImmQuantity){ instance, IMM_QUANTITY_UTILISATION, (guint) serving, servers });
  else if (busy >= 0)
    add (quantities, (ImmQuantity){ instance, IMM_QUANTITY_UTILISATION, (guint) busy, -1 });
  if (waiting >= 0)
    add (quantities, (ImmQuantity){ instance, IMM_QUANTITY_LINE, (guint) waiting, -1 });
  for (guint i = 0; phases->n_members > 1 && i < MIN (phases->n_members, IMM_MOST_QUANTITIES); i++)
    add (quantities, (ImmQuantity){ instance, IMM_QUANTITY_PHASE, i, -1 });
  for (guint i = 0; i < MIN (model->n_public_variables, IMM_MOST_QUANTITIES); i++) {
    const ImmType *type = model->variables[i].type;

    if ((int) i != waiting &&
        !(has_servers && g_str_equal (model->variables[i].name, "utilisation")) &&
        imm_type_has_number (type) && type->kind != IMM_TYPE_ENUM)
      add (quantities, (ImmQuantity){ instance, IMM_QUANTITY_VARIABLE, i, -1 });
  }
}

static void
list_output (const ImmInstance *instance, guint port, GArray *quantities)
{
  const ImmType *type = imm_instance_get_output (instance, port)->type;

  add (quantities, (ImmQuantity){ instance, IMM_QUANTITY_OUTPUT, port, -1 });
  if (imm_type_is_number (type))
    add (quantities, (ImmQuantity){ instance, IMM_QUANTITY_SENT, port, -1 });
  for (guint i = 0; i < MIN (type->n_fields, IMM_MOST_QUANTITIES); i++) {
    const ImmField *field = &type->fields[i];
    ImmQuantityKind kind = g_str_equal (field->name, "born") ? IMM_QUANTITY_AGE : IMM_QUANTITY_SENT;

    if (imm_type_is_number (field->type) && !g_str_equal (field->name, "id"))
      add (quantities, (ImmQuantity){ instance, kind, port, (int) i });
  }
}

void
imm_quantities_list (const ImmInstance *instance, GArray *quantities)
{
  if (imm_trace_is_atomic (instance))
    list_held (instance, quantities);
  for (guint i = 0; i < MIN (imm_instance_count_inputs (instance), IMM_MOST_QUANTITIES); i++)
    add (quantities, (ImmQuantity){ instance, IMM_QUANTITY_INPUT, i, -1 });
  for (guint i = 0; i < MIN (imm_instance_count_outputs (instance), IMM_MOST_QUANTITIES); i++)
    list_output (instance, i, quantities);
}

static gboolean
is_phase (const ImmQuantity *self)
{
  return self->kind == IMM_QUANTITY_PHASE ||
         (self->kind == IMM_QUANTITY_UTILISATION && self->detail < 0);
}

/* The phase, the variable or the port. */
static ImmField
get_member (const ImmQuantity *self)
{
  const ImmModel *model = self->instance->model;
  const ImmPort *port;

  if (is_phase (self))
    return (ImmField){ model->atomic.phases->members[self->index], &imm_type_bool };
  if (imm_quantity_is_held (self))
    return (ImmField){ model->variables[self->index].name, model->variables[self->index].type };
  port = imm_port_ref_get_port (
      (ImmPortRef){ self->instance, self->index, self->kind == IMM_QUANTITY_INPUT });
  return (ImmField){ port->name, port->type };
}

/* The member, or of a sampled record the field. */
static ImmField
get_source (const ImmQuantity *self)
{
  ImmField member = get_member (self);

  return imm_quantity_is_sampled (self) && self->detail >= 0 ? member.type->fields[self->detail]
                                                             : member;
}

gboolean
imm_quantity_has (const ImmQuantity *self, ImmResultKind statistic)
{
  if (self->kind == IMM_QUANTITY_INPUT || self->kind == IMM_QUANTITY_OUTPUT)
    return statistic == IMM_RESULT_COUNT || statistic == IMM_RESULT_RATE;
  if (self->kind == IMM_QUANTITY_UTILISATION || get_source (self).type->kind == IMM_TYPE_BOOL)
    return statistic == IMM_RESULT_SHARE;
  return statistic == IMM_RESULT_MEAN || statistic == IMM_RESULT_MAXIMUM;
}

gboolean
imm_quantity_is_whole (const ImmQuantity *self)
{
  return self->kind != IMM_QUANTITY_AGE && get_source (self).type->kind != IMM_TYPE_REAL;
}

static double
read_number (const ImmType *type, ImmValue value)
{
  switch (type->kind) {
  case IMM_TYPE_REAL:
    return value.real;
  case IMM_TYPE_LIST:
    return (double) imm_list_length (value.list);
  case IMM_TYPE_MAP:
    return (double) imm_map_length (value.map);
  default:
    return (double) value.integer;
  }
}

double
imm_quantity_read_state (const ImmQuantity *self, const ImmState *state)
{
  const ImmModel *model = self->instance->model;
  double value;

  if (is_phase (self))
    return state->phase == self->index;
  value =
      read_number (model->variables[self->index].type, imm_state_variables (state)[self->index]);
  return self->detail < 0 ? value
                          : value / read_number (model->parameters[self->detail].type,
                                                 state->parameters[self->detail]);
}

double
imm_quantity_read_sent (const ImmQuantity *self, ImmValue value, double now)
{
  double number =
      read_number (get_source (self).type,
                   self->detail < 0 ? value : imm_record_get (value.record, (guint) self->detail));

  return self->kind == IMM_QUANTITY_AGE ? now - number : number;
}

const char *
imm_result_kind_get_name (ImmResultKind statistic)
{
  static const char *const names[] = { "share", "mean", "maximum", "count", "rate" };

  return names[statistic];
}

/* As an expression, with `path` before each member. */
static char *
spell (const ImmQuantity *self, const char *path)
{
  ImmField member = get_member (self);

  if (is_phase (self))
    return g_strdup_printf ("%sphase == %s", path, member.name);
  if (self->kind == IMM_QUANTITY_UTILISATION)
    return g_strdup_printf ("len(%sserving) / %sservers", path, path);
  if (self->kind == IMM_QUANTITY_AGE)
    return g_strdup_printf ("times(%s%s) - %s%s.born", path, member.name, path, member.name);
  if (self->detail >= 0)
    return g_strdup_printf ("%s%s.%s", path, member.name, get_source (self).name);
  if (imm_quantity_is_held (self) && member.type->element)
    return g_strdup_printf ("len(%s%s)", path, member.name);
  return g_strconcat (path, member.name, NULL);
}

char *
imm_quantity_spell (const ImmQuantity *self)
{
  g_autofree char *path = imm_offers_name_member (self->instance, "");

  return spell (self, path);
}

char *
imm_quantity_name (const ImmQuantity *self)
{
  if (self->kind == IMM_QUANTITY_UTILISATION)
    return g_strdup ("utilisation");
  if (self->kind == IMM_QUANTITY_AGE)
    return g_strdup_printf ("age(%s)", get_member (self).name);
  if (self->kind == IMM_QUANTITY_INPUT)
    return g_strdup_printf ("input %s", get_member (self).name);
  return spell (self, "");
}

char *
imm_quantity_describe (const ImmQuantity *self)
{
  ImmField member = get_member (self);

  switch (self->kind) {
  case IMM_QUANTITY_UTILISATION:
    return g_strdup (_ ("Utilisation"));
  case IMM_QUANTITY_PHASE:
    return g_strdup_printf (_ ("Phase %s"), member.name);
  case IMM_QUANTITY_INPUT:
    return g_strdup_printf (_ ("Received on %s"), member.name);
  case IMM_QUANTITY_OUTPUT:
    return g_strdup_printf (_ ("Sent on %s"), member.name);
  case IMM_QUANTITY_SENT:
    return self->detail < 0 ? g_strdup_printf (_ ("Values on %s"), member.name)
                            /* Translators: a field of a record, and a port. */
                            : g_strdup_printf (_ ("%s on %s"), get_source (self).name, member.name);
  case IMM_QUANTITY_AGE:
    return g_strdup_printf (_ ("Time in system at %s"), member.name);
  default:
    return member.type->element ? g_strdup_printf (_ ("Length of %s"), member.name)
                                : g_strdup (member.name);
  }
}

char *
imm_quantity_describe_result (const ImmQuantity *self, ImmResultKind statistic)
{
  static const char *const words[] = { N_ ("share of time"), N_ ("mean"), N_ ("maximum"),
                                       N_ ("count"), N_ ("rate") };
  g_autofree char *quantity = imm_quantity_describe (self);

  if (self->kind == IMM_QUANTITY_UTILISATION)
    return g_steal_pointer (&quantity);
  if (self->kind == IMM_QUANTITY_LINE)
    return g_strdup (statistic == IMM_RESULT_MEAN ? _ ("Mean line") : _ ("Longest line"));
  return g_strdup_printf ("%s, %s", quantity, _ (words[statistic]));
}

/* The language reads only outputs, so an input's count is that of the outputs that feed it. */
static char *
spell_count (const ImmQuantity *self, const ImmTree *tree)
{
  g_autoptr (GString) sum = g_string_new (NULL);
  g_autoptr (GArray) senders = NULL;

  if (self->kind == IMM_QUANTITY_OUTPUT) {
    g_autofree char *port = imm_quantity_spell (self);

    return g_strdup_printf ("len(%s)", port);
  }
  senders = imm_traffic_find_senders (self->instance, self->index, TRUE);
  for (guint i = 0; i < senders->len; i++) {
    ImmTrafficSource sender = g_array_index (senders, ImmTrafficSource, i);
    g_autofree char *port = NULL;

    if (sender.kind != IMM_TRACE_OUTPUT || senders->len > MOST_SENDERS)
      return NULL;
    port = imm_quantity_spell (&(ImmQuantity){ imm_tree_get_instance (tree, sender.instance),
                                               IMM_QUANTITY_OUTPUT, sender.port, -1 });
    g_string_append_printf (sum, "%slen(%s)", i > 0 ? " + " : "", port);
  }
  return senders->len > 0 ? g_strdup_printf (senders->len > 1 ? "(%s)" : "%s", sum->str) : NULL;
}

char *
imm_quantity_spell_measure (const ImmQuantity *self, const ImmTree *tree, ImmResultKind statistic)
{
  gboolean is_count = statistic == IMM_RESULT_COUNT || statistic == IMM_RESULT_RATE;
  g_autofree char *subject = is_count ? spell_count (self, tree) : imm_quantity_spell (self);

  if (!subject || statistic == IMM_RESULT_COUNT)
    return g_steal_pointer (&subject);
  if (statistic == IMM_RESULT_RATE)
    return g_strdup_printf ("%s / (now - warmup)", subject);
  return g_strdup_printf ("%s%s(%s)", imm_quantity_is_held (self) ? "time_" : "",
                          statistic == IMM_RESULT_MAXIMUM ? "max" : "mean", subject);
}

static char *
join_words (const char *words)
{
  GString *name = g_string_new (NULL);

  for (const char *c = words; *c; c++) {
    if (!strchr (" .[]-", *c))
      g_string_append_c (name, *c);
    else if (name->len > 0 && name->str[name->len - 1] != '_')
      g_string_append_c (name, '_');
  }
  if (name->len > 0 && name->str[name->len - 1] == '_')
    g_string_truncate (name, name->len - 1);
  return g_string_free (name, FALSE);
}

char *
imm_quantity_name_measure (const ImmQuantity *self, ImmResultKind statistic)
{
  g_autofree char *path = imm_instance_get_path (self->instance);
  g_autofree char *words = NULL;

  if (self->kind == IMM_QUANTITY_UTILISATION)
    words = g_strconcat (path, " utilisation", NULL);
  else if (self->kind == IMM_QUANTITY_LINE)
    words = g_strconcat (path, statistic == IMM_RESULT_MEAN ? " mean" : " longest", " line", NULL);
  else
    words = g_strjoin (" ", path, get_member (self).name,
                       self->kind == IMM_QUANTITY_AGE ? "time_in_system"
                       : self->detail >= 0            ? get_source (self).name
                                                      : "",
                       imm_result_kind_get_name (statistic), NULL);
  return join_words (words);
}

char *
imm_quantity_name_watch (const ImmQuantity *self)
{
  g_autofree char *path = imm_instance_get_path (self->instance);
  g_autofree char *words = g_strjoin (" ", path,
                                      self->kind == IMM_QUANTITY_UTILISATION ? "busy"
                                      : self->kind == IMM_QUANTITY_LINE      ? "line"
                                                                        : get_member (self).name,
                                      NULL);

  return join_words (words);
}

char *
imm_quantity_spell_plot (const ImmQuantity *self, const ImmTree *tree, ImmResultKind statistic)
{
  g_autofree char *component = imm_instance_describe (self->instance);
  g_autofree char *result = imm_quantity_describe_result (self, statistic);
  g_autofree char *words = g_strdup_printf ("%s: %s", component, result);
  g_autofree char *title = imm_quote_text (words);
  g_autofree char *subject = imm_quantity_spell (self);
  g_autofree char *measure = statistic == IMM_RESULT_COUNT && self->kind == IMM_QUANTITY_INPUT &&
                                     !imm_type_has_number (get_member (self).type)
                                 ? g_strdup (subject)
                                 : imm_quantity_spell_measure (self, tree, statistic);
  gboolean has_both = imm_quantity_is_held (self) && statistic != IMM_RESULT_SHARE;
  g_autofree char *names =
      has_both ? imm_spell_texts ((const char *const[]){
                     _ ("now"),
                     statistic == IMM_RESULT_MEAN ? _ ("mean so far") : _ ("most so far"), NULL })
               : NULL;

  return imm_spell_item (IMM_ITEM_PLOT,
                         (const char *const[]){ has_both || !measure ? subject : measure,
                                                has_both ? measure : NULL, NULL },
                         (ImmNamedArgument[]){ { "title", title }, { "names", names } }, 2);
}
