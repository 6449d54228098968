#include "draw/phase-graph/layout.h"

#include <math.h>

#define LOOP_WIDTH 30.0
#define LOOP_HEIGHT 27.0

/* Where labels take several rows, a gap tells them apart. */
static double
get_gap_above (const ImmFigureArrow *arrow, guint index)
{
  const ImmFigureRow *row = &g_array_index (arrow->rows, ImmFigureRow, index);

  return index > 0 && row[-1].edge != row->edge && arrow->rows->len > arrow->edges->len
             ? IMM_LABEL_PADDING
             : 0;
}

ImmFigureBox
imm_figure_arrow_measure_label (const ImmFigureArrow *arrow)
{
  ImmFigureBox whole = { 0 };

  for (guint i = 0; i < arrow->rows->len; i++) {
    whole.width = MAX (whole.width, g_array_index (arrow->rows, ImmFigureRow, i).box.width);
    whole.height +=
        get_gap_above (arrow, i) + g_array_index (arrow->rows, ImmFigureRow, i).box.height;
  }
  return whole;
}

void
imm_figure_arrow_place_label (ImmFigureArrow *arrow, ImmFigurePoint top)
{
  for (guint i = 0; i < arrow->rows->len; i++) {
    ImmFigureBox *box = &g_array_index (arrow->rows, ImmFigureRow, i).box;

    top.y += get_gap_above (arrow, i) + box->height;
    box->x = top.x;
    box->y = top.y - box->height / 2;
  }
}

static gboolean
is_loop (ImmPhaseFigure *self, guint arrow, int phase)
{
  return imm_phase_figure_get_first_edge (self, arrow)->from == phase &&
         imm_phase_figure_get_first_edge (self, arrow)->to == phase;
}

/* Each label gets the same width, so that they divide above the middle of the bubble. */
ImmFigureBox
imm_phase_figure_measure_loops (ImmPhaseFigure *self, int phase, guint *n_loops)
{
  ImmFigureBox room = { .width = LOOP_WIDTH };

  *n_loops = 0;
  for (guint i = 0; i < self->arrows->len; i++)
    if (is_loop (self, i, phase)) {
      room.width = MAX (
          room.width, imm_figure_arrow_measure_label (imm_phase_figure_get_arrow (self, i)).width);
      room.height =
          MAX (room.height,
               imm_figure_arrow_measure_label (imm_phase_figure_get_arrow (self, i)).height +
                   IMM_LABEL_PADDING);
      (*n_loops)++;
    }
  room.width = *n_loops * (room.width + 3 * IMM_LABEL_PADDING);
  return room;
}

/* The angle is clockwise from the top. */
static ImmFigurePoint
go_out (ImmFigureBox bubble, double angle, double distance)
{
  return (ImmFigurePoint){ bubble.x + sin (angle) * (bubble.width / 2 + distance),
                           bubble.y - cos (angle) * (bubble.height / 2 + distance) };
}

static void
trace_loop (ImmFigureArrow *arrow, ImmFigureBox bubble, double angle)
{
  double spread = 0.7 * LOOP_WIDTH / bubble.width;
  ImmFigurePoint curve[] = { go_out (bubble, angle - spread, 0),
                             go_out (bubble, angle - 1.3 * spread, 1.3 * LOOP_HEIGHT),
                             go_out (bubble, angle + 1.3 * spread, 1.3 * LOOP_HEIGHT),
                             go_out (bubble, angle + 1.1 * spread, 9) };

  g_array_append_vals (arrow->curve, curve, G_N_ELEMENTS (curve));
  arrow->tip = go_out (bubble, angle + spread, 0);
}

void
imm_phase_figure_place_loops (ImmPhaseFigure *self, int phase)
{
  ImmFigureBox bubble = self->bubbles[phase];
  guint n_loops;
  double width = imm_phase_figure_measure_loops (self, phase, &n_loops).width;
  double position = (1.0 - n_loops) / 2; /* in labels, from the middle */

  for (guint i = 0; i < self->arrows->len; i++) {
    ImmFigureArrow *arrow = imm_phase_figure_get_arrow (self, i);
    ImmFigureBox label = imm_figure_arrow_measure_label (arrow);
    double slack;

    if (!is_loop (self, i, phase))
      continue;
    trace_loop (arrow, bubble, position * (n_loops == 2 ? 1.2 : 0.85));
    /* A short label moves inward, to stay by its loop. */
    slack = MAX (0, width / n_loops - label.width - LOOP_WIDTH) / 2;
    imm_figure_arrow_place_label (
        arrow, (ImmFigurePoint){ bubble.x + position * width / n_loops -
                                     CLAMP (2 * position, -1, 1) * slack,
                                 bubble.y - bubble.height / 2 - LOOP_HEIGHT - label.height });
    position++;
  }
}

ImmFigurePoint
imm_figure_arrow_follow (const ImmFigureArrow *arrow, double along)
{
  const GArray *curve = arrow->curve;
  guint piece = MIN ((guint) along, curve->len / 3 - 1);
  const ImmFigurePoint *p = &g_array_index (curve, ImmFigurePoint, (gsize) 3 * piece);
  double t = along - piece;
  double u = 1 - t;

  return (ImmFigurePoint){
    u * u * u * p[0].x + 3 * u * t * (u * p[1].x + t * p[2].x) + t * t * t * p[3].x,
    u * u * u * p[0].y + 3 * u * t * (u * p[1].y + t * p[2].y) + t * t * t * p[3].y
  };
}
