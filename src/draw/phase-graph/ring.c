#include "draw/phase-graph/layout.h"

#include <math.h>

#define BUBBLE_GAP 36.0
#define HEAD_ROOM 10.0
#define START_DISTANCE 90.0
#define LABEL_STEP 12.0
#define PULL 170.0
#define GROWTH 1.3
#define MAX_TRIES 6

static ImmFigurePoint
go_toward (ImmFigureBox bubble, ImmFigurePoint aim, double distance)
{
  double angle = atan2 (aim.y - bubble.y, aim.x - bubble.x);

  return (ImmFigurePoint){ bubble.x + cos (angle) * (bubble.width / 2 + distance),
                           bubble.y + sin (angle) * (bubble.height / 2 + distance) };
}

/* It bends to its left, so that it does not lie on the arrow back, and by its kind. `pull` keeps it
 * clear of the bubbles that it passes. */
static void
trace_chord (ImmFigureArrow *arrow, ImmFigureBox from, ImmFigureBox to, ImmPhaseEdgeKind kind,
             ImmFigurePoint pull)
{
  double dx = to.x - from.x;
  double dy = to.y - from.y;
  double bend = kind * MIN (0.2, 45 / hypot (dx, dy));
  ImmFigurePoint first = { from.x + dx / 3 + dy * bend + pull.x,
                           from.y + dy / 3 - dx * bend + pull.y };
  ImmFigurePoint second = { first.x + dx / 3, first.y + dy / 3 };
  ImmFigurePoint curve[] = { go_toward (from, first, 0), first, second,
                             go_toward (to, second, HEAD_ROOM) };

  g_array_append_vals (arrow->curve, curve, G_N_ELEMENTS (curve));
  arrow->tip = go_toward (to, second, 0);
}

static ImmFigurePoint
find_pull (const ImmPhaseFigure *self, const ImmPhaseEdge *edge)
{
  int n_phases = (int) self->graph->phases->len;
  int hops = ABS (edge->to - edge->from);
  ImmFigurePoint inward;
  double share;

  if (edge->from < 0 || MIN (hops, n_phases - hops) == 1)
    return (ImmFigurePoint){ 0, 0 };
  inward.x = (self->width - self->bubbles[edge->from].x - self->bubbles[edge->to].x) / 2;
  inward.y = (self->height - self->bubbles[edge->from].y - self->bubbles[edge->to].y) / 2;
  share = MIN (0.5, PULL / MAX (1, hypot (inward.x, inward.y)));
  return (ImmFigurePoint){ inward.x * share, inward.y * share };
}

static gboolean
is_free (const GArray *taken, ImmFigureBox box)
{
  for (guint i = taken->len; i > 0; i--) {
    const ImmFigureBox *other = &g_array_index (taken, ImmFigureBox, i - 1);

    if (fabs (box.x - other->x) < (box.width + other->width) / 2 + IMM_LABEL_PADDING &&
        fabs (box.y - other->y) < (box.height + other->height) / 2 + 1)
      return FALSE;
  }
  return TRUE;
}

/* On the arrow, at the first free place from its source. FALSE if there is none. */
static gboolean
place_label (ImmFigureArrow *arrow, GArray *taken)
{
  ImmFigurePoint start = imm_figure_arrow_follow (arrow, 0);
  double length = hypot (arrow->tip.x - start.x, arrow->tip.y - start.y);
  int n_places = MAX (4, (int) MIN (200, length / LABEL_STEP));
  ImmFigureBox box = imm_figure_arrow_measure_label (arrow);
  gboolean found = arrow->rows->len == 0;

  /* Right at the bubble, arrows are too close together to tell whose label it is. */
  for (int i = MIN (n_places / 2, 10); i < n_places && !found; i++) {
    ImmFigurePoint point = imm_figure_arrow_follow (arrow, (double) i / n_places);

    box.x = point.x;
    box.y = point.y;
    found = is_free (taken, box);
  }
  imm_figure_arrow_place_label (arrow, (ImmFigurePoint){ box.x, box.y - box.height / 2 });
  if (arrow->rows->len > 0)
    g_array_append_val (taken, box);
  return found;
}

/* The first phase is at the left, and the others follow clockwise. */
static gboolean
try_radius (ImmPhaseFigure *self, double radius, double border)
{
  guint n_phases = self->graph->phases->len;
  g_autoptr (GArray) taken = g_array_new (FALSE, FALSE, sizeof (ImmFigureBox));
  ImmFigureBox start = { IMM_FIGURE_MARGIN, radius + border, 1, 1 };
  gboolean fits = TRUE;

  self->width = self->height = 2 * (radius + border);
  for (guint i = 0; i < self->arrows->len; i++)
    g_array_set_size (imm_phase_figure_get_arrow (self, i)->curve, 0);
  for (guint i = 0; i < n_phases; i++) {
    self->bubbles[i].x = radius + border - radius * cos (2 * G_PI * i / n_phases);
    self->bubbles[i].y = radius + border - radius * sin (2 * G_PI * i / n_phases);
    imm_phase_figure_place_loops (self, (int) i);
  }
  g_array_append_vals (taken, self->bubbles, n_phases);
  for (guint i = 0; i < self->arrows->len; i++) {
    const ImmFigureArrow *loop = imm_phase_figure_get_arrow (self, i);

    for (guint k = 0; loop->curve->len > 0 && k < loop->rows->len; k++)
      g_array_append_val (taken, g_array_index (loop->rows, ImmFigureRow, k).box);
  }
  for (guint i = 0; i < self->arrows->len; i++) {
    const ImmPhaseEdge *edge = imm_phase_figure_get_first_edge (self, i);
    ImmFigureArrow *arrow = imm_phase_figure_get_arrow (self, i);

    if (edge->from == edge->to)
      continue;
    trace_chord (arrow, edge->from >= 0 ? self->bubbles[edge->from] : start,
                 self->bubbles[edge->to], edge->kind, find_pull (self, edge));
    fits = place_label (arrow, taken) && fits;
  }
  return fits;
}

void
imm_phase_figure_lay_out_in_ring (ImmPhaseFigure *self)
{
  guint n_phases = self->graph->phases->len;
  double pitch = 0;
  double radius;

  for (guint i = 0; i < n_phases; i++) {
    guint n_loops;
    ImmFigureBox loops = imm_phase_figure_measure_loops (self, (int) i, &n_loops);

    pitch = MAX (pitch, MAX (MAX (loops.width, self->bubbles[i].width),
                             self->bubbles[i].height + loops.height + BUBBLE_GAP) +
                            BUBBLE_GAP);
  }
  radius = pitch / (2 * sin (G_PI / MAX (2, n_phases)));
  for (int tries = 1; !try_radius (self, radius, MAX (pitch, START_DISTANCE)) && tries < MAX_TRIES;
       tries++)
    radius *= GROWTH;
}
