#include "trace/words.h"

#include <glib/gi18n.h>

#define MOST_LISTED 3

/* Items joined by commas, of which only the first few are spelled out. */
typedef struct {
  GString *text;
  guint count;
} List;

/* Counts an item, and tells whether to append it to the text. */
static gboolean
list_next (List *self)
{
  if (self->text == NULL)
    self->text = g_string_new (NULL);
  if (++self->count > MOST_LISTED)
    return FALSE;
  if (self->count > 1)
    g_string_append (self->text, ", ");
  return TRUE;
}

/* NULL if it is empty. */
static char *
list_finish (List *self)
{
  g_autofree char *text = self->text != NULL ? g_string_free (self->text, FALSE) : NULL;
  guint more = self->count - MOST_LISTED;

  if (self->count <= MOST_LISTED)
    return g_steal_pointer (&text);
  return g_strdup_printf (ngettext ("%s and %u more", "%s and %u more", more), text, more);
}

char *
imm_words_time (ImmTime time, gint64 resolution)
{
  return time == IMM_TIME_NEVER ? g_strdup ("∞") : imm_time_format (time, resolution);
}

const char *
imm_words_function (ImmTraceKind transition)
{
  return transition == IMM_TRACE_INTERNAL   ? "δint"
         : transition == IMM_TRACE_EXTERNAL ? "δext"
                                            : "δcon";
}

static char *
name_component (const ImmHistory *history, const ImmTraceEvent *event)
{
  return imm_instance_describe (imm_history_get_instance (history, event));
}

static void
append_port_value (GString *out, const ImmHistory *history, const ImmTraceEvent *event)
{
  const ImmPort *port = imm_history_get_port (history, event);
  g_autoptr (GString) value = g_string_new (NULL);

  imm_history_append_value (history, event, value);
  /* Translators: a value and a port, as in "Job(3) on out". */
  g_string_append_printf (out, _ ("%s on %s"), value->len > 0 ? value->str : _ ("a signal"),
                          port->name);
}

char *
imm_words_value (const ImmHistory *history, const ImmTraceEvent *event)
{
  GString *text = g_string_new (NULL);

  append_port_value (text, history, event);
  return g_string_free (text, FALSE);
}

static void
append_change (GString *out, const ImmHistory *history, const ImmTraceEvent *change)
{
  const ImmModel *model = imm_history_get_instance (history, change)->model;

  g_string_append_printf (out, "%s = ", model->variables[change->item].name);
  imm_history_append_value (history, change, out);
}

static char *
list_changes (const ImmHistory *history, guint64 transition)
{
  List list = { 0 };

  for (guint64 i = transition + 1;
       i < history->end && imm_history_get (history, i)->kind == IMM_TRACE_CHANGE; i++)
    if (list_next (&list))
      append_change (list.text, history, imm_history_get (history, i));
  return list_finish (&list);
}

char *
imm_words_effect (const ImmHistory *history, guint64 transition)
{
  const ImmTraceEvent *event = imm_history_get (history, transition);
  const char *phase = imm_trace_phase_name (imm_history_get_instance (history, event), event->item);
  g_autofree char *sigma = imm_words_time (event->sigma, history->resolution);
  g_autofree char *changes = list_changes (history, transition);
  gboolean stays = event->keeps_deadline && event->item == event->origin;
  g_autofree char *stay = NULL;

  if (event->sigma == IMM_TIME_NEVER)
    /* Translators: a phase. */
    stay = g_strdup_printf (stays ? _ ("still %s") : _ ("%s until an input comes"), phase);
  else
    /* Translators: a phase and a duration. */
    stay = g_strdup_printf (stays ? _ ("still %s, with %s to go") : _ ("%s for %s"), phase, sigma);
  return g_strjoin (", ", stay, changes, NULL);
}

char *
imm_words_event (const ImmHistory *history, guint64 index)
{
  const ImmTraceEvent *event = imm_history_get (history, index);
  g_autofree char *name = name_component (history, event);
  g_autoptr (GString) what = g_string_new (NULL);
  g_autofree char *effect = NULL;

  if (event->kind == IMM_TRACE_CHANGE) {
    append_change (what, history, event);
    return g_strdup_printf (_ ("%s set %s"), name, what->str);
  }
  if (imm_history_get_port (history, event) != NULL) {
    append_port_value (what, history, event);
    return g_strdup_printf (event->kind == IMM_TRACE_INPUT      ? _ ("%s got %s from outside")
                            : event->kind == IMM_TRACE_DELIVERY ? _ ("%s received %s")
                                                                : _ ("%s sent %s"),
                            name, what->str);
  }
  effect = imm_words_effect (history, index);
  if (event->kind == IMM_TRACE_START)
    return g_strdup_printf (_ ("%s started: %s"), name, effect);
  return g_strdup_printf (_ ("%s ran %s: %s"), name, imm_words_function (event->kind), effect);
}

/* A component's values of one kind in the cycle: all of them, or with `only` >= 0 that one. */
static char *
list_values (ImmTraceRange cycle, guint32 instance, ImmTraceKind kind, int only)
{
  List list = { 0 };
  int position = 0;

  for (guint64 i = cycle.first; i < cycle.end; i++) {
    const ImmTraceEvent *event = imm_history_get (cycle.history, i);

    if (event->kind == kind && event->instance == instance && (only < 0 || position++ == only) &&
        list_next (&list))
      append_port_value (list.text, cycle.history, event);
  }
  return list_finish (&list);
}

static void
append_transition (GString *out, ImmTraceRange cycle, guint64 index)
{
  const ImmHistory *history = cycle.history;
  const ImmTraceEvent *event = imm_history_get (history, index);
  const ImmInstance *instance = imm_history_get_instance (history, event);
  const char *phase = imm_trace_phase_name (instance, event->origin);
  g_autofree char *name = name_component (history, event);
  g_autofree char *effect = imm_words_effect (history, index);
  g_autofree char *sent = list_values (cycle, event->instance, IMM_TRACE_OUTPUT, -1);
  g_autofree char *bag = list_values (cycle, event->instance, IMM_TRACE_DELIVERY,
                                      imm_history_find_own_delivery (history, index));
  gboolean has_changes =
      index + 1 < cycle.end && imm_history_get (history, index + 1)->kind == IMM_TRACE_CHANGE;

  if (event->kind == IMM_TRACE_INTERNAL && !imm_trace_is_atomic (instance))
    g_string_append_printf (out, _ ("Cells of %s were due, so they committed and the rule ran."),
                            name);
  else if (event->kind == IMM_TRACE_INTERNAL)
    g_string_append_printf (out, _ ("%s’s time in %s ran out, so λ sent %s and δint ran: %s."),
                            name, phase, sent != NULL ? sent : _ ("nothing"), effect);
  else if (event->kind == IMM_TRACE_CONFLUENT)
    g_string_append_printf (
        out, _ ("%s received %s just as its time in %s ran out, so λ sent %s and δcon ran: %s."),
        name, bag, phase, sent != NULL ? sent : _ ("nothing"), effect);
  else if (event->keeps_deadline && event->item == event->origin && !has_changes &&
           imm_trace_is_atomic (instance))
    g_string_append_printf (out, _ ("%s received %s while %s, and δext left its state as it was."),
                            name, bag, phase);
  else
    g_string_append_printf (out, _ ("%s received %s while %s, so δext ran: %s."), name, bag, phase,
                            effect);
}

char *
imm_words_cycle (const ImmHistory *history, guint64 number)
{
  ImmTraceRange cycle = imm_history_get_cycle (history, number);
  GString *out = g_string_new (NULL);
  guint count = 0;

  for (guint64 i = cycle.first; i < cycle.end; i++) {
    if (!imm_trace_event_is_transition (imm_history_get (history, i)) || ++count > MOST_LISTED)
      continue;
    if (count > 1)
      g_string_append_c (out, ' ');
    append_transition (out, cycle, i);
  }
  if (count > MOST_LISTED) {
    count -= MOST_LISTED;
    g_string_append_c (out, ' ');
    g_string_append_printf (
        out, ngettext ("There was %u more transition.", "There were %u more transitions.", count),
        count);
  } else if (count == 0 && cycle.first < cycle.end) {
    g_string_append (out,
                     _ ("An input came from outside, but no coupling took it to a component."));
  }
  return g_string_free (out, FALSE);
}

char *
imm_words_imminent (const ImmSimulator *simulator)
{
  const ImmTree *tree = imm_simulator_get_tree (simulator);
  g_autoptr (GArray) leaves = imm_simulator_list_imminent (simulator);
  g_autofree char *names = NULL;
  g_autofree char *selected = NULL;
  List list = { 0 };

  if (leaves->len == 0)
    return g_strdup (_ ("No component is imminent: the clock moves on to an input from outside."));
  for (guint i = 0; i < leaves->len; i++)
    if (list_next (&list)) {
      g_autofree char *name =
          imm_instance_describe (imm_tree_get_leaf (tree, g_array_index (leaves, guint32, i)));

      g_string_append (list.text, name);
    }
  names = list_finish (&list);

  if (leaves->len == 1 || imm_simulator_get_formalism (simulator) != IMM_FORMALISM_CLASSIC)
    return g_strdup_printf (ngettext ("The clock moves to the smallest tN. %s is imminent.",
                                      "The clock moves to the smallest tN. %s are imminent.",
                                      leaves->len),
                            names);
  selected = imm_instance_describe (imm_simulator_peek_selected (simulator));
  return g_strdup_printf (
      _ ("The clock moves to the smallest tN. %s are imminent, and select lets %s go first."),
      names, selected);
}

char *
imm_words_outputs (const ImmHistory *history, guint64 number)
{
  ImmTraceRange cycle = imm_history_get_cycle (history, number);
  g_autofree char *text = NULL;
  List list = { 0 };

  for (guint64 i = cycle.first; i < cycle.end; i++)
    if (imm_trace_event_is_sending (imm_history_get (history, i)) && list_next (&list)) {
      g_autofree char *words = imm_words_event (history, i);

      g_string_append (list.text, words);
    }
  text = list_finish (&list);
  if (text == NULL)
    return g_strdup (_ ("λ ran and sent nothing. No state has changed yet."));
  return g_strdup_printf (_ ("The outputs are collected: %s. No state has changed yet."), text);
}

char *
imm_words_routing (const ImmHistory *history, guint64 number)
{
  ImmTraceRange cycle = imm_history_get_cycle (history, number);
  g_autofree char *text = NULL;
  List list = { 0 };

  for (guint64 i = cycle.first; i < cycle.end; i++) {
    const ImmTraceEvent *event = imm_history_get (history, i);

    if (imm_trace_event_is_arrival (event) && list_next (&list)) {
      g_autofree char *name = name_component (history, event);
      g_autofree char *value = imm_words_value (history, event);
      g_string_append_printf (
          list.text, event->kind == IMM_TRACE_RESULT ? _ ("%s puts out %s") : _ ("%s gets %s"),
          name, value);
    }
  }
  text = list_finish (&list);
  if (text == NULL)
    return g_strdup (_ ("The couplings deliver nothing. The transitions come next."));
  return g_strdup_printf (_ ("The couplings deliver: %s. The transitions come next."), text);
}
