#include "draw/phase-graph/layout.h"

#include <math.h>

#define COLUMN_PITCH 280.0
#define ROW_PITCH 190.0
#define RING_GAP 130.0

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

ImmFigurePoint
imm_figure_arrow_follow (const ImmFigureArrow *arrow, double along)
{
  const ImmFigurePoint *p = arrow->curve;
  double t = along;
  double u = 1 - t;

  return (ImmFigurePoint){
    u * u * u * p[0].x + 3 * u * t * (u * p[1].x + t * p[2].x) + t * t * t * p[3].x,
    u * u * u * p[0].y + 3 * u * t * (u * p[1].y + t * p[2].y) + t * t * t * p[3].y
  };
}

static gboolean
is_free (const ImmPhaseFigure *self, const gboolean *is_placed, ImmFigurePoint place)
{
  for (guint i = 0; i < self->graph->phases->len; i++)
    if ((is_placed == NULL || is_placed[i]) &&
        fabs (self->bubbles[i].x - place.x) < 0.7 * COLUMN_PITCH &&
        fabs (self->bubbles[i].y - place.y) < 0.7 * ROW_PITCH)
      return FALSE;
  return TRUE;
}

/* The first free place from `*cell` on, in two rows that start at `origin`. They are filled
 * clockwise at first, as phases are mostly added in the order of a cycle. */
static ImmFigurePoint
find_free_place (const ImmPhaseFigure *self, const gboolean *is_placed, ImmFigureBox origin,
                 guint *cell)
{
  static const guint first_columns[] = { 0, 1, 1, 0 };

  for (;; (*cell)++) {
    gboolean is_early = *cell < G_N_ELEMENTS (first_columns);
    guint column = is_early ? first_columns[*cell] : *cell / 2;
    guint row = is_early ? *cell / 2 : *cell % 2;
    ImmFigurePoint place = { origin.x + COLUMN_PITCH * column, origin.y + ROW_PITCH * row };

    if (is_free (self, is_placed, place))
      return place;
  }
}

ImmFigurePoint
imm_phase_figure_find_free_place (const ImmPhaseFigure *self)
{
  return find_free_place (self, NULL, self->bubbles[0], &(guint){ 0 });
}

static void
put (ImmPhaseFigure *self, guint phase, ImmFigurePoint place)
{
  self->bubbles[phase].x = place.x;
  self->bubbles[phase].y = place.y;
}

gboolean
imm_phase_figure_use_places (ImmPhaseFigure *self, GHashTable *earlier)
{
  guint n_phases = self->graph->phases->len;
  g_autofree gboolean *is_placed = g_new0 (gboolean, n_phases);
  int first = -1;
  guint cell = 0;

  for (guint i = 0; i < n_phases; i++) {
    const char *name = imm_phase_graph_get_phase (self->graph, (int) i)->name;
    ImmFigurePoint written;
    const ImmFigurePoint *place = imm_phase_find_place (self->graph->model, name, &written)
                                      ? &written
                                  : earlier != NULL ? g_hash_table_lookup (earlier, name)
                                                    : NULL;

    is_placed[i] = place != NULL;
    if (is_placed[i])
      put (self, i, *place);
    first = first < 0 && is_placed[i] ? (int) i : first;
  }
  for (guint i = 0; i < n_phases && first >= 0; i++)
    if (!is_placed[i]) {
      put (self, i, find_free_place (self, is_placed, self->bubbles[first], &cell));
      is_placed[i] = TRUE;
    }
  return first >= 0;
}

/* The first phase is at the left, and the others follow clockwise. */
void
imm_phase_figure_place_in_ring (ImmPhaseFigure *self)
{
  guint n_phases = self->graph->phases->len;
  double pitch = 0;
  double radius;

  for (guint i = 0; i < n_phases; i++)
    pitch = MAX (pitch, self->bubbles[i].width + RING_GAP);
  radius = pitch / (2 * sin (G_PI / MAX (2, n_phases)));
  for (guint i = 0; i < n_phases; i++)
    put (self, i,
         (ImmFigurePoint){ round (-radius * cos (2 * G_PI * i / n_phases)),
                           round (-radius * sin (2 * G_PI * i / n_phases)) });
}
