/* The graph keeps the statements along each way through the code. A way fits if they ran in that
 * order. One that skips an `if` also fits a run that entered it, so of the ways that fit, the one
 * whose statements come earliest is right. */
#include "analysis/phase-graph/taken.h"

#include "analysis/phase-graph/walk.h"

#define MOST_VALUES 256 /* of one port */

/* One time through the body of an `on`, with all that it calls. */
typedef struct {
  int input;
  guint value; /* among those of the port */
  guint first; /* statement */
  guint end;
} Round;

/* What ran for one value, as if it had come alone. */
typedef struct {
  int from;
  int to;
  int input;
  gboolean is_alone;
  GArray *spans;
} Share;

typedef struct {
  GArray *places; /* guint: where the statements of the way are among those that ran */
  guint flaws;
} Fit;

static const ImmRanStatement *
get_statement (const ImmRanTransition *transition, guint index)
{
  return &g_array_index (transition->statements, ImmRanStatement, index);
}

static int
get_phase_before (const ImmRanTransition *transition, guint index)
{
  return index < transition->statements->len ? get_statement (transition, index)->phase
                                             : transition->to;
}

static const ImmInputLoop *
find_loop (const ImmPhaseGraph *self, ImmSpan span)
{
  for (guint i = 0; i < self->input_loops->len; i++)
    if (imm_span_equal (g_array_index (self->input_loops, ImmInputLoop, i).statement->span, span))
      return &g_array_index (self->input_loops, ImmInputLoop, i);
  return NULL;
}

static gboolean
is_inside (const ImmRanStatement *inner, const ImmRanStatement *outer)
{
  if (inner->depth != outer->depth)
    return inner->depth > outer->depth;
  return inner->span.source == outer->span.source && inner->span.start > outer->span.start &&
         inner->span.end <= outer->span.end;
}

static GArray *
list_rounds (const ImmPhaseGraph *self, const ImmRanTransition *transition)
{
  GArray *rounds = g_array_new (FALSE, FALSE, sizeof (Round));
  guint length = transition->statements->len;

  for (guint i = 0; i < length;) {
    const ImmRanStatement *head = get_statement (transition, i++);
    const ImmInputLoop *loop = find_loop (self, head->span);
    guint n_values = 0;

    for (; loop != NULL && i < length && is_inside (get_statement (transition, i), head); i++) {
      if (imm_span_equal (get_statement (transition, i)->span,
                          loop->statement->body.statements[0]->span))
        g_array_append_vals (rounds, &(Round){ loop->input, n_values++, i, i }, 1);
      if (n_values > 0)
        g_array_index (rounds, Round, rounds->len - 1).end = i + 1;
    }
  }
  return rounds;
}

static void
add_spans (GArray *spans, const ImmRanTransition *transition, guint first, guint end)
{
  for (guint i = first; i < end; i++)
    g_array_append_val (spans, get_statement (transition, i)->span);
}

/* It leaves out the rounds of other values, but starts from the phase that they have led to. */
static Share
make_share (const ImmRanTransition *transition, const GArray *rounds, int input, guint value)
{
  Share share = { transition->from, transition->to, input, transition->inputs->len <= 1,
                  g_array_new (FALSE, FALSE, sizeof (ImmSpan)) };
  gboolean has_begun = FALSE;
  gboolean has_moved = FALSE;
  int reached = transition->from;
  guint done = 0;

  for (guint i = 0; i < rounds->len; i++) {
    const Round *round = &g_array_index (rounds, Round, i);
    int before = get_phase_before (transition, round->first);
    gboolean is_own = round->input == input && round->value == value;

    add_spans (share.spans, transition, done, is_own ? round->end : round->first);
    done = round->end;
    if (is_own && !has_begun && has_moved)
      share.from = before;
    if (is_own)
      reached = get_phase_before (transition, round->end);
    else if (has_begun)
      share.to = reached;
    has_begun |= is_own;
    has_moved |= before != get_phase_before (transition, round->end);
  }
  add_spans (share.spans, transition, done, transition->statements->len);
  return share;
}

static gboolean
fit_way (const ImmPhaseWay *way, const Share *share, Fit *fit)
{
  g_autoptr (GPtrArray) trail = g_ptr_array_new ();
  guint next = 0;

  g_array_set_size (fit->places, 0);
  fit->flaws = way->to != share->to;
  if (share->is_alone && way->to != share->to)
    return FALSE;
  for (const ImmTrail *link = way->trail; link != NULL; link = link->earlier)
    g_ptr_array_add (trail, (gpointer) link);
  for (guint i = trail->len; i-- > 0;) {
    const ImmTrail *link = trail->pdata[i];
    guint place = next;

    while (place < share->spans->len &&
           !imm_span_equal (g_array_index (share->spans, ImmSpan, place), link->statement->span))
      place++;
    if (place < share->spans->len) {
      g_array_append_val (fit->places, place);
      next = place + 1;
    } else if (link->is_optional) {
      fit->flaws++;
    } else {
      return FALSE;
    }
  }
  return TRUE;
}

/* Below 0 if `a` is the better. */
static int
compare_fits (const Fit *a, const Fit *b)
{
  for (guint i = 0; i < MIN (a->places->len, b->places->len); i++)
    if (g_array_index (a->places, guint, i) != g_array_index (b->places, guint, i))
      return g_array_index (a->places, guint, i) < g_array_index (b->places, guint, i) ? -1 : 1;
  if (a->places->len != b->places->len)
    return a->places->len > b->places->len ? -1 : 1;
  return (a->flaws > b->flaws) - (a->flaws < b->flaws);
}

static void
add_once (GArray *edges, int edge)
{
  for (guint i = 0; i < edges->len; i++)
    if (g_array_index (edges, int, i) == edge)
      return;
  g_array_append_val (edges, edge);
}

/* Ways tie only if they run the same statements and end in the same phase. */
static void
add_best_edges (const ImmPhaseGraph *self, ImmPhaseEdgeKind kind, const Share *share, GArray *edges)
{
  g_autoptr (GArray) winners = g_array_new (FALSE, FALSE, sizeof (int));
  Fit best = { g_array_new (FALSE, FALSE, sizeof (guint)), 0 };
  Fit fit = { g_array_new (FALSE, FALSE, sizeof (guint)), 0 };

  for (guint i = 0; i < self->ways->len; i++) {
    const ImmPhaseWay *way = &g_array_index (self->ways, ImmPhaseWay, i);
    int order;

    if (way->kind != kind || way->from != share->from || way->input != share->input ||
        !fit_way (way, share, &fit))
      continue;
    order = winners->len > 0 ? compare_fits (&fit, &best) : -1;
    if (order < 0) {
      Fit beaten = best;

      best = fit;
      fit = beaten;
      g_array_set_size (winners, 0);
    }
    if (order <= 0)
      g_array_append_val (winners, way->edge);
  }
  for (guint i = 0; i < winners->len; i++)
    if (g_array_index (winners, int, i) >= 0)
      add_once (edges, g_array_index (winners, int, i));
  g_array_unref (best.places);
  g_array_unref (fit.places);
}

static guint
count_rounds (const GArray *rounds, int input)
{
  guint count = 0;

  for (guint i = 0; i < rounds->len; i++)
    if (g_array_index (rounds, Round, i).input == input)
      count = MAX (count, g_array_index (rounds, Round, i).value + 1);
  return count;
}

void
imm_phase_graph_add_taken_edges (const ImmPhaseGraph *self, const ImmRanTransition *transition,
                                 GArray *edges)
{
  g_autoptr (GArray) rounds = list_rounds (self, transition);
  g_autoptr (GArray) ports = g_array_new (FALSE, FALSE, sizeof (int));

  if (transition->kind == IMM_PHASE_EDGE_INTERNAL)
    add_once (ports, -1);
  for (guint i = 0; i < transition->inputs->len; i++)
    add_once (ports, g_array_index (transition->inputs, int, i));
  for (guint i = 0; i < ports->len; i++) {
    int input = g_array_index (ports, int, i);
    guint n_rounds = count_rounds (rounds, input);

    for (guint value = 0; value < CLAMP (n_rounds, 1, MOST_VALUES); value++) {
      Share share = make_share (transition, rounds, input, value);

      add_best_edges (self, transition->kind, &share, edges);
      g_array_unref (share.spans);
    }
  }
}
