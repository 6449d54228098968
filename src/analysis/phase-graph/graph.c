#include "analysis/phase-graph/graph.h"

#include "analysis/phase-graph/conditions.h"
#include "edit/atomic/by-phase.h"
#include "edit/atomic/durations.h"
#include "edit/atomic/overriding.h"
#include "edit/atomic/statements.h"

#include <glib/gi18n.h>
#include <string.h>

#define MAX_EDGES 5000
#define MAX_REMARKED_INPUTS 3

/* What the edges into a phase tell about the time spent there. */
typedef struct {
  gboolean timed;
  gboolean varies;
  /* Output cannot draw, so a model whose output depends on chance draws on the way in. */
  const ImmExpr *draw;
  int drawn_variable;
  gboolean draws_differ;
} Arrivals;

typedef struct {
  ImmPhaseGraph *graph;
  ImmWalk walk;
  Arrivals *arrivals;
  GHashTable *written_durations;
  const ImmNode *wait; /* the statement that stands for "no arrow applies", or NULL */
  gboolean learned;    /* something that changes which edges there are */
} Derivation;

static gboolean
is_same_draw (const ImmExpr *a, const ImmExpr *b)
{
  g_autofree char *first = imm_span_copy_text (a->span);
  g_autofree char *second = imm_span_copy_text (b->span);

  return g_str_equal (first, second);
}

static void
note_arrival (Derivation *self, int from, const ImmPath *path)
{
  Arrivals *arrivals = &self->arrivals[path->phase];
  ImmPhaseNode *phase = &g_array_index (self->graph->phases, ImmPhaseNode, path->phase);
  gboolean timed = path->duration != NULL ? !g_str_equal (path->duration, IMM_PHASE_FOREVER)
                                          : from >= 0 && self->arrivals[from].timed;

  self->learned |= timed && !arrivals->timed;
  arrivals->timed |= timed;

  if (path->duration != NULL && phase->duration == NULL && !arrivals->varies) {
    phase->duration = path->duration;
  } else if (path->duration != NULL ? g_strcmp0 (path->duration, phase->duration) != 0
                                    : from != path->phase) {
    phase->duration = NULL;
    arrivals->varies = TRUE;
  }

  if (path->draw != NULL && arrivals->draw == NULL) {
    arrivals->draw = path->draw;
    arrivals->drawn_variable = path->drawn_variable;
    self->learned = TRUE;
  } else if (path->draw != NULL && !arrivals->draws_differ &&
             (path->drawn_variable != arrivals->drawn_variable ||
              !is_same_draw (path->draw, arrivals->draw))) {
    arrivals->draws_differ = self->learned = TRUE;
  }
}

/* Texts are interned. */
static gboolean
is_same_occasion (const ImmPhaseEdge *a, const ImmPhaseEdge *b)
{
  return a->to == b->to && a->guard == b->guard && a->outputs == b->outputs && a->odds == b->odds &&
         a->actions == b->actions && a->turn == b->turn;
}

static const char *
join_durations (Derivation *self, const char *some, const char *another)
{
  g_auto (GStrv) listed = g_strsplit (some != NULL ? some : "", " | ", -1);

  if (some == NULL || another == NULL)
    return some != NULL ? some : another;
  if (g_strv_contains ((const char *const *) listed, another))
    return some;
  return imm_walk_print (&self->walk, "%s | %s", some, another);
}

/* Edges from `first` on have the same kind, source and input as this one. Gives its number,
 * or -1. */
static int
add_edge (Derivation *self, guint first, ImmPhaseEdge edge)
{
  GArray *edges = self->graph->edges;

  for (guint i = first; i < edges->len; i++) {
    ImmPhaseEdge *twin = &g_array_index (edges, ImmPhaseEdge, i);

    if (is_same_occasion (twin, &edge)) {
      twin->probability = MIN (1, twin->probability + edge.probability);
      twin->duration = join_durations (self, twin->duration, edge.duration);
      return (int) i;
    }
  }
  if (edges->len == MAX_EDGES) {
    self->graph->incomplete = TRUE;
    return -1;
  }
  g_array_append_val (edges, edge);
  return (int) edges->len - 1;
}

static void
add_way (Derivation *self, ImmPhaseEdgeKind kind, int from, const ImmPath *path, int edge)
{
  ImmPhaseWay way = { kind, from, path->phase, self->walk.input, edge, path->trail };

  if (edge >= 0 || path->trail != NULL)
    g_array_append_val (self->graph->ways, way);
}

/* Like an ignored input, waiting has no arrow, unless it is all that follows an output. */
static gboolean
only_waits (Derivation *self, const ImmPath *path)
{
  return self->wait != NULL && path->decision != NULL && path->change == NULL &&
         imm_node_contains (self->wait, path->decision->span) &&
         (path->outputs == NULL || path->facts != NULL || path->odds != NULL ||
          path->probability < 1);
}

static gboolean
is_worth_drawing (Derivation *self, ImmPhaseEdgeKind kind, int from, const ImmPath *path)
{
  if (kind == IMM_PHASE_EDGE_EXTERNAL)
    return path->decision != NULL || path->change != NULL ||
           (path->branch != NULL && path->actions != NULL);
  if (kind == IMM_PHASE_EDGE_INTERNAL && only_waits (self, path))
    return FALSE;
  /* A phase that is never left in time can still have a transition that was written for it. */
  return kind == IMM_PHASE_EDGE_INITIAL || self->arrivals[from].timed ||
         (kind == IMM_PHASE_EDGE_INTERNAL && path->named_phase && path->decision != NULL);
}

static ImmSpan
find_statement (const ImmPath *path)
{
  if (path->decision != NULL)
    return path->decision->span;
  if (path->branch != NULL && path->branch->body.length > 0)
    return path->branch->body.statements[0]->span;
  return path->change != NULL ? path->change->span : (ImmSpan){ 0 };
}

/* Whether the paths that are drawn have a branch each. They come in the order of the code. */
static gboolean
go_by_turns (Derivation *self, ImmPhaseEdgeKind kind, int from, const GArray *ends)
{
  g_autoptr (GHashTable) branches = g_hash_table_new (NULL, NULL);

  for (guint i = 0; i < ends->len; i++) {
    const ImmPath *path = &g_array_index (ends, ImmPath, i);

    if (is_worth_drawing (self, kind, from, path) &&
        !g_hash_table_add (branches, (gpointer) path->branch))
      return FALSE;
    /* Without a branch, only "else" is plain. */
    if (is_worth_drawing (self, kind, from, path) && path->branch == NULL && i + 1 < ends->len)
      return FALSE;
  }
  return kind != IMM_PHASE_EDGE_CONFLUENT && g_hash_table_size (branches) > 1;
}

static void
add_edges (Derivation *self, ImmPhaseEdgeKind kind, int from, const GArray *ends)
{
  guint first = self->graph->edges->len;
  gboolean has_turns = go_by_turns (self, kind, from, ends);
  guint turn = 0;

  for (guint i = 0; i < ends->len; i++) {
    const ImmPath *path = &g_array_index (ends, ImmPath, i);
    int edge;

    if (!is_worth_drawing (self, kind, from, path)) {
      add_way (self, kind, from, path, -1);
      continue;
    }
    note_arrival (self, from, path);
    edge = add_edge (
        self, first,
        (ImmPhaseEdge){
            .kind = kind,
            .from = from,
            .to = path->phase,
            .input = self->walk.input,
            .input_value = path->input_value,
            .input_member = path->input_member,
            .guard = imm_walk_spell_guard (&self->walk, path),
            .outputs = path->outputs,
            .duration = path->duration,
            .probability = path->probability,
            .odds = path->odds,
            .actions = path->actions,
            .statement = find_statement (path),
            .turn = has_turns ? ++turn : 0,
            .own_guard = path->own_guard,
            .is_conditional = path->branch != NULL && path->branch->value->kind == IMM_EXPR_AND,
        });
    add_way (self, kind, from, path, edge);
  }
}

/* An internal or confluent transition, with the output that goes before it. */
static void
follow_timeout (Derivation *self, ImmPhaseEdgeKind kind, ImmPath start)
{
  const ImmAtomic *atomic = &self->graph->model->atomic;
  const Arrivals *arrivals = &self->arrivals[start.phase];
  g_autoptr (GArray) starts = imm_paths_new ();
  g_autoptr (GArray) sent = imm_paths_new ();
  g_autoptr (GArray) ends = imm_paths_new ();

  if (arrivals->draw != NULL && !arrivals->draws_differ)
    imm_walk_assume_draw (&self->walk, arrivals->drawn_variable, arrivals->draw, start, starts);
  else
    g_array_append_val (starts, start);
  self->walk.is_optional = TRUE;
  for (guint i = 0; i < starts->len; i++)
    imm_walk_function (&self->walk, atomic->output, g_array_index (starts, ImmPath, i), sent);
  self->walk.is_optional = FALSE;
  for (guint i = 0; i < sent->len; i++) {
    ImmPath path = g_array_index (sent, ImmPath, i);

    path.locals = NULL;
    path.named_phase = FALSE;
    if (kind == IMM_PHASE_EDGE_INTERNAL)
      imm_walk_internal (&self->walk, path, ends);
    else
      imm_walk_function (&self->walk, atomic->confluent, path, ends);
  }
  add_edges (self, kind, start.phase, ends);
}

static void
follow_phase (Derivation *self, int phase)
{
  const ImmModel *model = self->graph->model;
  ImmPath start = { .phase = phase, .probability = 1 };

  self->walk.input = -1;
  follow_timeout (self, IMM_PHASE_EDGE_INTERNAL, start);
  for (guint input = 0; input < model->n_inputs; input++) {
    g_autoptr (GArray) ends = imm_paths_new ();

    self->walk.input = (int) input;
    imm_walk_function (&self->walk, model->atomic.external, start, ends);
    add_edges (self, IMM_PHASE_EDGE_EXTERNAL, phase, ends);
    if (self->graph->confluent_rule == IMM_CONFLUENT_CODE)
      follow_timeout (self, IMM_PHASE_EDGE_CONFLUENT, start);
  }
}

static void
follow_all (Derivation *self)
{
  ImmPath start = { .probability = 1, .duration = IMM_PHASE_FOREVER };
  g_autoptr (GArray) ends = imm_paths_new ();

  g_array_set_size (self->graph->edges, 0);
  g_array_set_size (self->graph->ways, 0);
  g_ptr_array_set_size (self->graph->memory, 0);
  self->walk.input = -1;
  self->walk.steps = 0;
  imm_walk_function (&self->walk, self->graph->model->atomic.init, start, ends);
  add_edges (self, IMM_PHASE_EDGE_INITIAL, -1, ends);
  for (guint phase = 0; phase < self->graph->phases->len; phase++)
    follow_phase (self, (int) phase);
}

/* A phase can be given a duration before anything leads to it. */
static const char *
find_written_duration (Derivation *self, int phase)
{
  const char *name = imm_phase_graph_get_phase (self->graph, phase)->name;
  g_autofree char *text = imm_node_copy_text (g_hash_table_lookup (self->written_durations, name));

  return text != NULL ? imm_walk_print (&self->walk, "%s", text) : NULL;
}

static void
find_branches (ImmPhaseGraph *self)
{
  for (guint i = 0; i < self->edges->len; i++) {
    ImmPhaseEdge *edge = &g_array_index (self->edges, ImmPhaseEdge, i);
    const ImmModel *author = imm_model_find_author (self->model, edge->statement);
    const ImmNode *statement =
        author != NULL ? imm_model_node_find_statement (author->node, edge->statement.start) : NULL;

    edge->branch = statement != NULL ? statement->parent->span : edge->statement;
  }
}

static void
find_reached_phases (ImmPhaseGraph *self)
{
  ImmPhaseNode *phases = &g_array_index (self->phases, ImmPhaseNode, 0);

  for (gboolean spreads = TRUE; spreads;) {
    spreads = FALSE;
    for (int i = 0; i < (int) self->edges->len; i++) {
      const ImmPhaseEdge *edge = imm_phase_graph_get_edge (self, i);

      if ((edge->from < 0 || phases[edge->from].is_reached) && !phases[edge->to].is_reached)
        phases[edge->to].is_reached = spreads = TRUE;
    }
  }
}

ImmPhaseGraph *
imm_phase_graph_new (const ImmModel *model)
{
  const ImmType *phases = model->atomic.phases;
  ImmPhaseGraph *self = g_new0 (ImmPhaseGraph, 1);
  g_autofree Arrivals *arrivals = g_new0 (Arrivals, phases->n_members);
  gboolean has_text = model->node->kind == IMM_NODE_ATOMIC;
  g_autoptr (GHashTable) durations =
      has_text ? imm_phases_find_durations (model->node) : g_hash_table_new (NULL, NULL);
  Derivation derivation = { .graph = self,
                            .arrivals = arrivals,
                            .written_durations = durations,
                            .wait = has_text ? imm_model_node_find_wait (model->node) : NULL };

  self->model = model;
  self->confluent_rule = imm_model_get_confluent_rule (model);
  self->phases = g_array_new (FALSE, FALSE, sizeof (ImmPhaseNode));
  self->edges = g_array_new (FALSE, FALSE, sizeof (ImmPhaseEdge));
  self->strings = g_string_chunk_new (1024);
  self->ways = g_array_new (FALSE, FALSE, sizeof (ImmPhaseWay));
  self->input_loops = g_array_new (FALSE, FALSE, sizeof (ImmInputLoop));
  self->memory = g_ptr_array_new_with_free_func (g_free);
  for (guint i = 0; i < phases->n_members; i++)
    g_array_append_vals (self->phases, &(ImmPhaseNode){ .name = phases->members[i] }, 1);

  /* Which phases time out depends on the edges, and the other way round. Each round but the last
   * learns something for good. */
  derivation.walk = (ImmWalk){ .model = model,
                               .strings = self->strings,
                               .memory = self->memory,
                               .input_loops = self->input_loops };
  for (guint i = 0; i < phases->n_members; i++)
    arrivals[i].timed = find_written_duration (&derivation, (int) i) != NULL;
  do {
    derivation.learned = FALSE;
    follow_all (&derivation);
  } while (derivation.learned && !derivation.walk.gave_up);
  for (guint i = 0; i < phases->n_members; i++)
    if (imm_phase_graph_get_phase (self, (int) i)->duration == NULL && !arrivals[i].varies)
      g_array_index (self->phases, ImmPhaseNode, i).duration =
          find_written_duration (&derivation, (int) i);
  for (guint i = 0; i < phases->n_members; i++)
    g_array_index (self->phases, ImmPhaseNode, i).is_timed = arrivals[i].timed;
  self->incomplete |= derivation.walk.gave_up;
  find_branches (self);
  find_reached_phases (self);
  return self;
}

void
imm_phase_graph_free (ImmPhaseGraph *self)
{
  g_array_unref (self->phases);
  g_array_unref (self->edges);
  g_string_chunk_free (self->strings);
  g_array_unref (self->ways);
  g_array_unref (self->input_loops);
  g_ptr_array_unref (self->memory);
  g_free (self);
}

static void
append_probability (GString *label, const ImmPhaseEdge *edge)
{
  char number[G_ASCII_DTOSTR_BUF_SIZE];
  gboolean certain = edge->probability > 1 - 1e-9;

  if (certain && edge->odds == NULL)
    return;
  g_ascii_formatd (number, sizeof number, "%.3g", edge->probability);
  g_string_append_printf (label, IMM_PHASE_LABEL_GAP "P = %s%s%s", certain ? "" : number,
                          !certain && edge->odds != NULL ? "·" : "",
                          edge->odds != NULL ? edge->odds : "");
}

/* It ends after a whole word. */
static char *
shorten (const char *text, int most)
{
  const char *end;

  if (text == NULL || g_utf8_strlen (text, -1) <= most)
    return g_strdup (text);
  for (end = g_utf8_offset_to_pointer (text, most); end > text && end[-1] != ' ';)
    end--;
  return g_strdup_printf ("%.*s…", (int) (end - text), text);
}

char *
imm_phase_graph_label_edge (const ImmPhaseGraph *self, int index)
{
  return imm_phase_graph_label_edge_briefly (self, index, G_MAXINT);
}

char *
imm_phase_graph_label_edge_briefly (const ImmPhaseGraph *self, int index, int most)
{
  const ImmPhaseEdge *edge = imm_phase_graph_get_edge (self, index);
  g_autofree char *guard = shorten (edge->turn > 0 ? edge->own_guard : edge->guard, most);
  g_autofree char *actions = shorten (edge->actions, most);
  g_autoptr (GString) label = g_string_new (NULL);

  if (edge->input >= 0)
    g_string_append (label, self->model->inputs[edge->input].name);
  if (edge->input >= 0 && edge->input_member != NULL)
    g_string_append_printf (label, "[%s]", edge->input_member);
  if (edge->input >= 0)
    g_string_append_printf (label, "?%s", edge->input_value != NULL ? edge->input_value : "");
  if (guard != NULL || edge->guard != NULL)
    g_string_append_printf (label, IMM_PHASE_LABEL_GAP "[%s]", guard != NULL ? guard : "else");
  if (edge->outputs != NULL)
    g_string_append_printf (label, IMM_PHASE_LABEL_GAP "%s", edge->outputs);
  append_probability (label, edge);
  if (actions != NULL)
    g_string_append_printf (label, IMM_PHASE_LABEL_GAP "/ %s", actions);
  if (edge->duration == NULL && edge->from >= 0 && edge->from != edge->to &&
      imm_phase_graph_get_phase (self, edge->from)->is_timed)
    g_string_append (label, IMM_PHASE_LABEL_GAP "σ ← σ − e");
  /* The phase shows its duration if it has just one; a loop must still say if it starts it anew. */
  if (edge->duration != NULL && (imm_phase_graph_get_phase (self, edge->to)->duration == NULL ||
                                 (edge->kind == IMM_PHASE_EDGE_EXTERNAL && edge->from == edge->to &&
                                  !g_str_equal (edge->duration, IMM_PHASE_FOREVER))))
    g_string_append_printf (label, IMM_PHASE_LABEL_GAP "σ ← %s", edge->duration);
  if (g_str_has_prefix (label->str, IMM_PHASE_LABEL_GAP))
    g_string_erase (label, 0, strlen (IMM_PHASE_LABEL_GAP));
  return edge->turn > 0 ? g_strdup_printf ("%u. %s", edge->turn, label->str)
                        : g_strdup (label->str);
}

ImmLabelPart
imm_phase_label_classify (const char *piece, ImmLabelPart before)
{
  static const char *const starts[] = { [IMM_LABEL_GUARD] = "^(\\d+\\. )?\\[",
                                        [IMM_LABEL_OUTPUTS] = "^(\\d+\\. )?\\w+(\\[.*\\])?!",
                                        [IMM_LABEL_CHANCE] = "^(\\d+\\. )?P = ",
                                        [IMM_LABEL_ACTIONS] = "^(\\d+\\. )?/ ",
                                        [IMM_LABEL_TIME] = "^(\\d+\\. )?σ ←" };

  for (ImmLabelPart part = before + 1; part <= IMM_LABEL_TIME; part++)
    if (g_regex_match_simple (starts[part], piece, 0, 0))
      return part;
  return before;
}

char *
imm_phase_graph_remark_on_phase (const ImmPhaseGraph *self, int phase)
{
  g_autofree gboolean *is_heeded = g_new0 (gboolean, self->model->n_inputs + 1);
  g_autoptr (GString) ignored = g_string_new (NULL);
  guint n_ignored = 0;

  if (self->incomplete)
    return NULL;
  if (!imm_phase_graph_get_phase (self, phase)->is_reached)
    return g_strdup (_ ("cannot be reached"));
  for (int i = 0; i < (int) self->edges->len; i++) {
    const ImmPhaseEdge *edge = imm_phase_graph_get_edge (self, i);

    if (edge->from == phase && edge->kind == IMM_PHASE_EDGE_EXTERNAL)
      is_heeded[edge->input] = TRUE;
  }
  for (guint i = 0; i < self->model->n_inputs && n_ignored <= MAX_REMARKED_INPUTS; i++)
    if (!is_heeded[i]) {
      g_string_append (ignored, n_ignored++ > 0 ? ", " : "");
      g_string_append (ignored,
                       n_ignored > MAX_REMARKED_INPUTS ? "…" : self->model->inputs[i].name);
    }
  /* Translators: of a phase; %s is a list of input ports. */
  return n_ignored > 0 ? g_strdup_printf (_ ("ignores %s"), ignored->str) : NULL;
}

guint
imm_phase_graph_count_timeouts (const ImmPhaseGraph *self, int phase)
{
  guint count = 0;

  for (int i = 0; i < (int) self->edges->len; i++)
    count += imm_phase_graph_get_edge (self, i)->kind == IMM_PHASE_EDGE_INTERNAL &&
             imm_phase_graph_get_edge (self, i)->from == phase;
  return count;
}

ImmDrawnEdge
imm_phase_graph_get_drawn_edge (const ImmPhaseGraph *self, int index)
{
  const ImmPhaseEdge *edge = imm_phase_graph_get_edge (self, index);
  ImmDrawnEdge drawn = { .from = imm_phase_graph_get_phase (self, edge->from)->name,
                         .to = imm_phase_graph_get_phase (self, edge->to)->name,
                         .input = edge->input >= 0 ? self->model->inputs[edge->input].name : NULL,
                         .statement = edge->statement,
                         .alone = edge->input >= 0
                                      ? edge->guard == NULL && edge->odds == NULL &&
                                            edge->probability == 1
                                      : imm_phase_graph_count_timeouts (self, edge->from) == 1 };

  for (int i = 0; i < (int) self->edges->len; i++) {
    const ImmPhaseEdge *other = imm_phase_graph_get_edge (self, i);

    if (edge->input >= 0 && i != index && other->kind == edge->kind && other->from == edge->from &&
        other->input == edge->input)
      drawn.alone = FALSE;
    drawn.shared |= other->kind == edge->kind &&
                    (other->from != edge->from || other->input != edge->input) &&
                    imm_span_equal (other->statement, edge->statement);
  }
  return drawn;
}
