#include "debugger/transition-trace.h"

static void
clear_transition (gpointer data)
{
  ImmRanTransition *transition = data;

  g_array_unref (transition->statements);
  g_array_unref (transition->inputs);
}

ImmTransitionTrace *
imm_transition_trace_new (const ImmInstance *instance)
{
  ImmTransitionTrace *self = g_atomic_rc_box_new (ImmTransitionTrace);

  *self = (ImmTransitionTrace){ instance, g_array_new (FALSE, FALSE, sizeof (ImmRanTransition)),
                                g_array_new (FALSE, FALSE, sizeof (ImmTracedChange)),
                                g_string_chunk_new (256) };
  g_array_set_clear_func (self->transitions, clear_transition);
  return self;
}

ImmTransitionTrace *
imm_transition_trace_ref (const ImmTransitionTrace *self)
{
  return g_atomic_rc_box_acquire ((ImmTransitionTrace *) self);
}

static void
clear_trace (gpointer data)
{
  ImmTransitionTrace *self = data;

  g_array_unref (self->transitions);
  g_array_unref (self->changes);
  g_string_chunk_free (self->texts);
}

void
imm_transition_trace_unref (ImmTransitionTrace *self)
{
  g_atomic_rc_box_release_full (self, clear_trace);
}

GArray *
imm_transition_trace_list_edges (const ImmTransitionTrace *self, const ImmPhaseGraph *graph)
{
  GArray *edges = g_array_new (FALSE, FALSE, sizeof (int));

  for (guint i = 0; self->instance->model->node == graph->model->node && i < self->transitions->len;
       i++)
    imm_phase_graph_add_taken_edges (graph, &g_array_index (self->transitions, ImmRanTransition, i),
                                     edges);
  return edges;
}

char *
imm_transition_trace_describe (const ImmTransitionTrace *self, ImmSpan within)
{
  g_autoptr (GPtrArray) names = g_ptr_array_new ();
  g_autoptr (GHashTable) values = g_hash_table_new (g_str_hash, g_str_equal);
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < self->changes->len; i++) {
    const ImmTracedChange *change = &g_array_index (self->changes, ImmTracedChange, i);

    if (change->statement.source == within.source && change->statement.start >= within.start &&
        change->statement.start < within.end &&
        g_hash_table_insert (values, (gpointer) change->name, (gpointer) change->value))
      g_ptr_array_add (names, (gpointer) change->name);
  }
  for (guint i = 0; i < names->len; i++)
    g_string_append_printf (text, "%s%s = %s", i > 0 ? ", " : "", (const char *) names->pdata[i],
                            (const char *) g_hash_table_lookup (values, names->pdata[i]));
  return g_string_free (text, names->len == 0);
}
