#include "study/explore/state-graph.h"

#include "study/explore/search.h"

#define MOST_STATES 50000
#define MOST_LEAVES 8
#define MOST_EDGES 120
#define MOST_CAUSES 4
#define LONGEST_VALUE 24

/* The graph at one level of detail. */
typedef struct {
  ImmStateGraph *graph; /* NULL once it is too large */
  GArray *nodes_of;     /* guint, by state */
} Level;

typedef struct {
  ImmSearchObserver observer;
  Level levels[2]; /* with variables, and without */
} Builder;

static void
clear_node (ImmStateNode *node)
{
  g_free (node->text);
}

static void
clear_edge (ImmStateEdge *edge)
{
  g_ptr_array_unref (edge->causes);
}

static ImmStateGraph *
make_graph (gboolean shows_variables)
{
  ImmStateGraph *self = g_new (ImmStateGraph, 1);

  *self =
      (ImmStateGraph){ g_array_new (FALSE, FALSE, sizeof (ImmStateNode)),
                       g_array_new (FALSE, FALSE, sizeof (ImmStateEdge)), shows_variables, FALSE };
  g_array_set_clear_func (self->nodes, (GDestroyNotify) clear_node);
  g_array_set_clear_func (self->edges, (GDestroyNotify) clear_edge);
  return self;
}

void
imm_state_graph_free (ImmStateGraph *self)
{
  g_array_unref (self->nodes);
  g_array_unref (self->edges);
  g_free (self);
}

/* A model without phases of its own has nothing to say about them. */
static void
append_leaf (GString *out, const ImmInstance *leaf, const ImmState *state, gboolean shows_variables)
{
  const ImmModel *model = leaf->model;
  g_autofree char *path = imm_instance_get_path (leaf);
  g_autoptr (GString) line = g_string_new (NULL);

  if (model->atomic.phases->n_members > 1)
    g_string_append (line, model->atomic.phases->members[state->phase]);
  for (guint i = 0; shows_variables && i < model->n_public_variables; i++) {
    g_string_append_printf (line, "%s%s = ", line->len > 0 ? ", " : "", model->variables[i].name);
    imm_value_append_limited (line, model->variables[i].type, imm_state_variables (state)[i],
                              IMM_SPELL_SOURCE, LONGEST_VALUE);
  }
  if (line->len > 0)
    g_string_append_printf (out, "%s%s%s%s", out->len > 0 ? "\n" : "", path, *path ? ": " : "",
                            line->str);
}

static guint
find_node (ImmStateGraph *self, const ImmRun *run)
{
  const ImmTree *tree = imm_run_get_tree (run);
  const ImmSimulator *simulator = imm_run_get_simulator (run);
  g_autoptr (GString) text = g_string_new (NULL);
  guint node = 0;

  for (guint i = 0; i < imm_tree_count_leaves (tree); i++) {
    const ImmInstance *leaf = imm_tree_get_leaf (tree, i);

    if (imm_simulator_is_present (simulator, leaf))
      append_leaf (text, leaf, imm_simulator_get_state (simulator, leaf), self->shows_variables);
  }
  while (node < self->nodes->len &&
         !g_str_equal (g_array_index (self->nodes, ImmStateNode, node).text, text->str))
    node++;
  if (node == self->nodes->len)
    g_array_append_vals (self->nodes, &(ImmStateNode){ .text = g_strdup (text->str) }, 1);
  return node;
}

static char *
spell_cause (const ImmStep *step, gboolean *sends)
{
  GString *text = g_string_new (NULL);

  *sends = FALSE;
  for (guint i = 0; i < step->happenings->len; i++) {
    const ImmHappening *happening = &g_array_index (step->happenings, ImmHappening, i);
    gboolean is_output = happening->kind == IMM_HAPPENING_OUTPUT;
    g_autofree char *message = imm_happening_spell_message (happening);

    if (happening->side != IMM_SIDE_OWN || (!is_output && happening->kind != IMM_HAPPENING_INPUT))
      continue;
    g_string_append_printf (text, "%s%s%c", text->len > 0 ? " " : "", message,
                            is_output ? '!' : '?');
    *sends |= is_output;
  }
  return g_string_free (text, FALSE);
}

static gboolean
has_input (const ImmStep *step)
{
  for (guint i = 0; i < step->happenings->len; i++)
    if (g_array_index (step->happenings, ImmHappening, i).kind == IMM_HAPPENING_INPUT)
      return TRUE;
  return FALSE;
}

static void
add_edge (ImmStateGraph *self, guint from, guint to, const char *cause, gboolean fails)
{
  ImmStateEdge *edge = NULL;

  for (guint i = 0; !edge && i < self->edges->len; i++) {
    ImmStateEdge *known = &g_array_index (self->edges, ImmStateEdge, i);

    edge = known->from == from && known->to == to && known->fails == fails ? known : NULL;
  }
  if (!edge) {
    g_array_append_vals (
        self->edges, &(ImmStateEdge){ from, to, g_ptr_array_new_with_free_func (g_free), fails },
        1);
    edge = &g_array_index (self->edges, ImmStateEdge, self->edges->len - 1);
  }
  if (edge->causes->len <= MOST_CAUSES &&
      !g_ptr_array_find_with_equal_func (edge->causes, cause, g_str_equal, NULL))
    g_ptr_array_add (edge->causes, g_strdup (edge->causes->len < MOST_CAUSES ? cause : "…"));
}

static void
add_step (Level *self, guint32 from, guint32 to, const ImmStep *step, const ImmRun *run)
{
  gboolean fails = step->kind == IMM_STEP_FAILS, sends;
  g_autofree char *cause = spell_cause (step, &sends);
  guint node = to < self->nodes_of->len ? g_array_index (self->nodes_of, guint, to)
                                        : find_node (self->graph, run);
  ImmStateNode *target = &g_array_index (self->graph->nodes, ImmStateNode, node);

  if (to == self->nodes_of->len)
    g_array_append_val (self->nodes_of, node);
  target->fails |= fails && step->claim->kind == IMM_CLAIM_ALWAYS;
  /* Inputs at time 0 lead on from the start, as later ones do. */
  if (from == G_MAXUINT32)
    target->is_start |= fails || !has_input (step);
  else if (g_array_index (self->nodes_of, guint, from) != node || sends || fails)
    add_edge (self->graph, g_array_index (self->nodes_of, guint, from), node, cause, fails);
  if (self->graph->nodes->len > IMM_STATE_GRAPH_MOST_NODES || self->graph->edges->len > MOST_EDGES)
    g_clear_pointer (&self->graph, imm_state_graph_free);
}

static gboolean
observe_step (ImmSearchObserver *observer, guint32 from, guint32 to, const ImmStep *step,
              const ImmRun *run)
{
  Builder *self = (Builder *) observer;

  if (imm_tree_count_leaves (imm_run_get_tree (run)) > MOST_LEAVES)
    return FALSE;
  for (gsize i = 0; i < G_N_ELEMENTS (self->levels); i++)
    if (self->levels[i].graph)
      add_step (&self->levels[i], from, to, step, run);
  return self->levels[0].graph || self->levels[1].graph;
}

ImmStateGraph *
imm_state_graph_new (const ImmProgram *program, const ImmProperty *property, const gint *cancelled)
{
  Builder builder = { .observer.step = observe_step };
  ImmLimits limits = imm_default_limits;
  g_autoptr (ImmExploration) result = NULL;
  ImmStateGraph *chosen = NULL;
  gboolean is_complete;

  limits.states = MOST_STATES;
  for (gsize i = 0; i < G_N_ELEMENTS (builder.levels); i++)
    builder.levels[i] = (Level){ make_graph (i == 0), g_array_new (FALSE, FALSE, sizeof (guint)) };
  result = imm_search (program, property,
                       &(ImmExploreOptions){ .limits = &limits, .cancelled = cancelled },
                       &builder.observer, &is_complete);
  for (gsize i = 0; i < G_N_ELEMENTS (builder.levels); i++) {
    Level *level = &builder.levels[i];

    /* One node for all phases says nothing. */
    if (result && !chosen && level->graph && (i == 0 || level->graph->nodes->len > 1))
      chosen = g_steal_pointer (&level->graph);
    g_clear_pointer (&level->graph, imm_state_graph_free);
    g_array_unref (level->nodes_of);
  }
  if (chosen)
    chosen->is_complete = is_complete;
  return chosen || !result ? chosen : make_graph (FALSE);
}
