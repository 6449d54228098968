#include "draw/phase-graph/figure.h"

#include "draw/phase-graph/layout.h"

#include <glib/gi18n.h>
#include <math.h>

#define MAX_ARROWS 1000
#define MAX_RANKED 48 /* phases or arrows */
#define LABEL_WIDTH 195.0
#define ROW_HEIGHT 16.0
#define MAX_REMARKS 200
#define MAX_ROWS_PER_EDGE 12
#define MAX_ROWS_PER_ARROW 12 /* beyond which its labels are shortened */
#define SMALLEST_BUBBLE 68.0
#define MAX_DURATION_LENGTH 40
#define N_SAMPLES 96

static void
clear_row (gpointer row)
{
  g_free (((ImmFigureRow *) row)->text);
}

static void
clear_arrow (gpointer data)
{
  ImmFigureArrow *arrow = data;

  g_array_unref (arrow->edges);
  g_array_unref (arrow->rows);
}

static ImmFigureArrow *
get_arrow (ImmPhaseFigure *self, const ImmPhaseEdge *edge)
{
  ImmFigureArrow arrow;

  for (guint i = 0; i < self->arrows->len; i++) {
    ImmFigureArrow *other = &g_array_index (self->arrows, ImmFigureArrow, i);
    const ImmPhaseEdge *first =
        imm_phase_graph_get_edge (self->graph, g_array_index (other->edges, int, 0));

    if (first->kind == edge->kind && first->from == edge->from && first->to == edge->to)
      return other;
  }
  arrow = (ImmFigureArrow){ .edges = g_array_new (FALSE, FALSE, sizeof (int)),
                            .rows = g_array_new (FALSE, FALSE, sizeof (ImmFigureRow)) };
  g_array_set_clear_func (arrow.rows, clear_row);
  arrow.is_bent = edge->from >= 0 &&
                  imm_arrow_find_bend (
                      self->graph->model, imm_phase_graph_get_phase (self->graph, edge->from)->name,
                      imm_phase_graph_get_phase (self->graph, edge->to)->name, &arrow.bend);
  g_array_append_val (self->arrows, arrow);
  return &g_array_index (self->arrows, ImmFigureArrow, self->arrows->len - 1);
}

static gboolean
fits_row (const ImmTheme *theme, const char *text)
{
  return imm_measure_label (theme, IMM_FONT_BODY, text) <= LABEL_WIDTH * theme->font_scale;
}

static void
append_piece (GPtrArray *lines, const ImmTheme *theme, const char *gap, const char *piece)
{
  g_autofree char *longer = lines->len > 0 && gap != NULL
                                ? g_strconcat (lines->pdata[lines->len - 1], gap, piece, NULL)
                                : NULL;

  if (longer != NULL && fits_row (theme, longer))
    g_ptr_array_remove_index (lines, lines->len - 1);
  else
    g_clear_pointer (&longer, g_free);
  g_ptr_array_add (lines, longer != NULL ? g_steal_pointer (&longer) : g_strdup (piece));
}

/* Breaks between the parts of a label, and only in those that are too long for a line also between
 * statements, and then between words. */
static void
append_broken (GPtrArray *lines, const ImmTheme *theme, const char *gap, const char *text,
               guint level)
{
  static const struct {
    const char *at;
    const char *kept; /* of that, at the end of a line */
  } breaks[] = { { IMM_PHASE_LABEL_GAP, "" }, { "; ", ";" }, { " ", "" } };

  if (level == G_N_ELEMENTS (breaks) || fits_row (theme, text)) {
    append_piece (lines, theme, gap, text);
    return;
  }

  g_auto (GStrv) pieces = g_strsplit (text, breaks[level].at, -1);
  for (guint i = 0; pieces[i] != NULL && lines->len <= MAX_ROWS_PER_EDGE; i++) {
    g_autofree char *piece =
        g_strconcat (pieces[i], pieces[i + 1] != NULL ? breaks[level].kept : "", NULL);
    const char *between = level == 0 ? IMM_PHASE_LABEL_GAP : " ";

    append_broken (lines, theme, i > 0 ? between : NULL, piece, level + 1);
  }
}

static void
add_label (ImmFigureArrow *arrow, const ImmTheme *theme, int edge, const char *label)
{
  g_autoptr (GPtrArray) lines = g_ptr_array_new_with_free_func (g_free);

  if (*label != '\0')
    append_broken (lines, theme, NULL, label, 0);
  for (guint i = 0; i < MIN (lines->len, MAX_ROWS_PER_EDGE); i++) {
    ImmFigureRow row = { .edge = edge };

    row.text = g_strdup (
        i + 1 == MAX_ROWS_PER_EDGE && lines->len > MAX_ROWS_PER_EDGE ? "…" : lines->pdata[i]);
    row.box.width = imm_measure_label (theme, IMM_FONT_BODY, row.text);
    row.box.height = ROW_HEIGHT * theme->font_scale;
    g_array_append_val (arrow->rows, row);
  }
}

/* Intricate code would give towers of text, beside which the whole graph had to be tiny. */
static void
label_arrow (const ImmPhaseFigure *self, ImmFigureArrow *arrow, const ImmTheme *theme)
{
  static const int lengths[] = { G_MAXINT, 50, 24 };

  for (guint i = 0; i < G_N_ELEMENTS (lengths) && (i == 0 || arrow->rows->len > MAX_ROWS_PER_ARROW);
       i++) {
    g_array_set_size (arrow->rows, 0);
    for (guint k = 0; k < arrow->edges->len; k++) {
      int edge = g_array_index (arrow->edges, int, k);
      g_autofree char *label = imm_phase_graph_label_edge_briefly (self->graph, edge, lengths[i]);

      add_label (arrow, theme, edge, label);
    }
  }
}

char *
imm_phase_figure_label_duration (const ImmPhaseFigure *self, int phase)
{
  const char *duration = imm_phase_graph_get_phase (self->graph, phase)->duration;
  g_autofree char *start = NULL;

  if (duration == NULL)
    return NULL;
  start = g_utf8_substring (duration, 0, MIN (g_utf8_strlen (duration, -1), MAX_DURATION_LENGTH));
  return g_strconcat ("ta = ", start, g_str_equal (start, duration) ? "" : "…", NULL);
}

static void
size_bubble (ImmPhaseFigure *self, const ImmTheme *theme, int phase)
{
  g_autofree char *duration = imm_phase_figure_label_duration (self, phase);
  double text = imm_measure_label (theme, IMM_FONT_HEADING,
                                   imm_phase_graph_get_phase (self->graph, phase)->name);

  if (duration != NULL)
    text = MAX (text, imm_measure_label (theme, IMM_FONT_SMALL, duration));
  self->bubbles[phase].width = MAX (SMALLEST_BUBBLE * theme->font_scale, text * 1.15 + 16);
  self->bubbles[phase].height =
      MIN (self->bubbles[phase].width, 1.2 * SMALLEST_BUBBLE * theme->font_scale);
}

static void
add_remark (ImmPhaseFigure *self, const ImmTheme *theme, int phase)
{
  ImmFigureRow row = { phase, .text = imm_phase_graph_remark_on_phase (self->graph, phase) };

  if (row.text == NULL)
    return;
  row.box.width = imm_measure_label (theme, IMM_FONT_SMALL, row.text);
  row.box.height = ROW_HEIGHT * theme->font_scale;
  g_array_append_val (self->remarks, row);
}

ImmPhaseFigure *
imm_phase_figure_new (const ImmModel *model, const ImmTheme *theme, GHashTable *earlier)
{
  ImmPhaseFigure *self = g_new0 (ImmPhaseFigure, 1);

  self->graph = imm_phase_graph_new (model);
  self->bubbles = g_new0 (ImmFigureBox, self->graph->phases->len);
  self->arrows = g_array_new (FALSE, FALSE, sizeof (ImmFigureArrow));
  g_array_set_clear_func (self->arrows, clear_arrow);
  self->remarks = g_array_new (FALSE, FALSE, sizeof (ImmFigureRow));
  g_array_set_clear_func (self->remarks, clear_row);
  for (int phase = 0; phase < (int) MIN (self->graph->phases->len, MAX_REMARKS); phase++)
    add_remark (self, theme, phase);
  for (int phase = 0; phase < (int) self->graph->phases->len; phase++)
    size_bubble (self, theme, phase);
  for (int edge = 0; edge < (int) self->graph->edges->len && self->arrows->len <= MAX_ARROWS;
       edge++) {
    ImmFigureArrow *arrow = get_arrow (self, imm_phase_graph_get_edge (self->graph, edge));

    g_array_append_val (arrow->edges, edge);
  }
  if (self->arrows->len > MAX_ARROWS)
    g_array_set_size (self->arrows, 0);
  for (guint i = 0; i < self->arrows->len; i++)
    label_arrow (self, imm_phase_figure_get_arrow (self, i), theme);
  if (!imm_phase_figure_use_places (self, earlier) &&
      (self->arrows->len == 0 || MAX (self->arrows->len, self->graph->phases->len) > MAX_RANKED ||
       !imm_phase_figure_place_in_ranks (self)))
    imm_phase_figure_place_in_ring (self);
  imm_phase_figure_route (self);
  return self;
}

void
imm_phase_figure_free (ImmPhaseFigure *self)
{
  imm_phase_graph_free (self->graph);
  g_array_unref (self->arrows);
  g_array_unref (self->remarks);
  g_free (self->bubbles);
  g_free (self);
}

const char *
imm_phase_figure_get_caveat (const ImmPhaseFigure *self)
{
  if (self->arrows->len == 0)
    return _ ("There are too many transitions to draw.");
  return self->graph->incomplete
             ? _ ("The code has too many paths to follow, so some transitions are missing.")
             : NULL;
}

int
imm_phase_figure_find_phase (const ImmPhaseFigure *self, ImmFigurePoint point)
{
  for (int phase = 0; phase < (int) self->graph->phases->len; phase++) {
    const ImmFigureBox *box = &self->bubbles[phase];

    if (hypot ((point.x - box->x) / box->width, (point.y - box->y) / box->height) <= 0.5)
      return phase;
  }
  return -1;
}

static double
measure_distance (const ImmFigureArrow *arrow, ImmFigurePoint point)
{
  double nearest = hypot (point.x - arrow->tip.x, point.y - arrow->tip.y);

  for (guint i = 0; i < N_SAMPLES; i++) {
    ImmFigurePoint sample = imm_figure_arrow_follow (arrow, (double) i / N_SAMPLES);

    nearest = MIN (nearest, hypot (point.x - sample.x, point.y - sample.y));
  }
  return nearest;
}

int
imm_phase_figure_find_edge (const ImmPhaseFigure *self, ImmFigurePoint point, double reach)
{
  int found = -1;

  for (guint i = 0; i < self->arrows->len; i++) {
    const ImmFigureArrow *arrow = &g_array_index (self->arrows, ImmFigureArrow, i);
    double distance = measure_distance (arrow, point);

    for (guint k = 0; k < arrow->rows->len; k++) {
      const ImmFigureRow *row = &g_array_index (arrow->rows, ImmFigureRow, k);

      if (fabs (point.x - row->box.x) <= row->box.width / 2 &&
          fabs (point.y - row->box.y) <= row->box.height / 2)
        return row->edge;
    }
    if (distance < reach) {
      reach = distance;
      found = g_array_index (arrow->edges, int, 0);
    }
  }
  return found;
}

ImmFigureArrow *
imm_phase_figure_find_arrow (const ImmPhaseFigure *self, int edge)
{
  for (guint i = 0; i < self->arrows->len; i++) {
    ImmFigureArrow *arrow = imm_phase_figure_get_arrow (self, i);

    for (guint k = 0; k < arrow->edges->len; k++)
      if (g_array_index (arrow->edges, int, k) == edge)
        return arrow;
  }
  return NULL;
}

ImmFigureBox
imm_phase_figure_locate_edge (const ImmPhaseFigure *self, int edge)
{
  const ImmFigureArrow *arrow = imm_phase_figure_find_arrow (self, edge);
  ImmFigurePoint middle;

  if (arrow == NULL)
    return self->bubbles[imm_phase_graph_get_edge (self->graph, edge)->to];
  for (guint k = 0; k < arrow->rows->len; k++)
    if (g_array_index (arrow->rows, ImmFigureRow, k).edge == edge)
      return g_array_index (arrow->rows, ImmFigureRow, k).box;
  middle = imm_figure_arrow_follow (arrow, 0.5);
  return (ImmFigureBox){ middle.x, middle.y, ROW_HEIGHT, ROW_HEIGHT };
}

ImmLabelPart
imm_phase_figure_find_label_part (const ImmPhaseFigure *self, const ImmTheme *theme, int edge,
                                  ImmFigurePoint point)
{
  const ImmFigureArrow *arrow = imm_phase_figure_find_arrow (self, edge);
  ImmLabelPart part = IMM_LABEL_TRIGGER;

  for (guint i = 0; arrow != NULL && i < arrow->rows->len; i++) {
    const ImmFigureRow *row = &g_array_index (arrow->rows, ImmFigureRow, i);
    g_auto (GStrv) pieces =
        g_strsplit (row->edge == edge ? row->text : "", IMM_PHASE_LABEL_GAP, -1);
    double right = row->box.x - row->box.width / 2;

    for (guint k = 0; pieces[k] != NULL; k++) {
      g_autofree char *spaced = g_strconcat (pieces[k], IMM_PHASE_LABEL_GAP, NULL);
      double left = right;

      part = imm_phase_label_classify (pieces[k], part);
      right += imm_measure_label (theme, IMM_FONT_BODY, spaced);
      if (point.x >= left && point.x < right && fabs (point.y - row->box.y) <= row->box.height / 2)
        return part;
    }
  }
  return IMM_LABEL_TRIGGER;
}
