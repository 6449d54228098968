#include "draw/phase-graph/figure.h"
#include "draw/picture.h"

#include <glib/gi18n.h>
#include <math.h>

#define HEAD_LENGTH 10.0
#define CROWD 20 /* arrows */
#define KEY_HEIGHT 28.0
#define KEY_LINE 26.0
#define KEY_MARGIN 16.0

static void
set_stroke (cairo_t *cr, ImmPhaseEdgeKind kind, double width)
{
  static const double dashes[] = { 6, 4 };
  static const double dots[] = { 7, 3, 1.5, 3 };

  cairo_set_line_width (cr, width);
  if (kind == IMM_PHASE_EDGE_CONFLUENT)
    cairo_set_dash (cr, dots, G_N_ELEMENTS (dots), 0);
  else
    cairo_set_dash (cr, dashes, kind == IMM_PHASE_EDGE_INTERNAL ? G_N_ELEMENTS (dashes) : 0, 0);
}

static void
trace_curve (cairo_t *cr, const ImmFigurePoint *p)
{
  cairo_move_to (cr, p[0].x, p[0].y);
  cairo_curve_to (cr, p[1].x, p[1].y, p[2].x, p[2].y, p[3].x, p[3].y);
}

static gboolean
is_lit (int edge, const ImmPhaseMarks *marks)
{
  for (guint i = 0; marks->taken != NULL && i < marks->taken->len; i++)
    if (g_array_index (marks->taken, int, i) == edge)
      return TRUE;
  return FALSE;
}

/* In a crowded graph, selecting a phase fades the edges that do not touch it. */
static ImmColor
fade (const ImmPhaseFigure *self, int index, const ImmPhaseMarks *marks, ImmColor color)
{
  const ImmPhaseEdge *edge = imm_phase_graph_get_edge (self->graph, index);
  int phase = marks->selected_phase;

  if (phase < 0 || self->arrows->len < CROWD || edge->from == phase || edge->to == phase)
    return color;
  return imm_color_with_alpha (color, 0.15);
}

static void
draw_arrow (const ImmPhaseFigure *self, cairo_t *cr, const ImmTheme *theme,
            const ImmFigureArrow *arrow, const ImmPhaseMarks *marks)
{
  ImmPhaseEdgeKind kind =
      imm_phase_graph_get_edge (self->graph, g_array_index (arrow->edges, int, 0))->kind;
  ImmFigurePoint start = arrow->curve[0];
  ImmFigurePoint end = arrow->curve[3];
  gboolean lit = FALSE;
  gboolean selected = FALSE;

  for (guint i = 0; i < arrow->edges->len; i++) {
    lit |= is_lit (g_array_index (arrow->edges, int, i), marks);
    selected |= g_array_index (arrow->edges, int, i) == marks->selected_edge;
  }
  if (selected) {
    imm_set_color (cr, imm_color_with_alpha (theme->accent, 0.25));
    set_stroke (cr, IMM_PHASE_EDGE_EXTERNAL, 9);
    trace_curve (cr, arrow->curve);
    cairo_stroke (cr);
  }
  imm_set_color (cr, lit ? theme->accent
                         : fade (self, g_array_index (arrow->edges, int, 0), marks, theme->line));
  set_stroke (cr, kind, theme->line_width * (lit ? 2 : 1));
  trace_curve (cr, arrow->curve);
  cairo_stroke (cr);
  imm_draw_arrowhead (cr, arrow->tip.x, arrow->tip.y,
                      atan2 (arrow->tip.y - end.y, arrow->tip.x - end.x),
                      HEAD_LENGTH * (lit ? 1.3 : 1.1));
  if (kind == IMM_PHASE_EDGE_INITIAL) {
    cairo_arc (cr, start.x, start.y, 4.5, 0, 2 * G_PI);
    cairo_fill (cr);
  }
}

static gboolean
is_visible (cairo_t *cr, ImmFigureBox box)
{
  double clip[4];

  cairo_clip_extents (cr, &clip[0], &clip[1], &clip[2], &clip[3]);
  return box.x + box.width > clip[0] && box.x - box.width < clip[2] &&
         box.y + box.height > clip[1] && box.y - box.height < clip[3];
}

/* On a patch of background, as another arrow may pass there in a crowded graph. */
static void
draw_row (const ImmPhaseFigure *self, cairo_t *cr, const ImmTheme *theme, const ImmFigureRow *row,
          const ImmPhaseMarks *marks)
{
  ImmFigureBox box = row->box;

  if (!is_visible (cr, box))
    return;
  imm_set_color (cr, row->edge == marks->selected_edge
                         ? imm_color_mix (theme->background, theme->accent, 0.25)
                         : imm_color_with_alpha (theme->background, 0.85));
  imm_rounded_rectangle (cr, box.x - box.width / 2 - 2, box.y - box.height / 2, box.width + 4,
                         box.height, 4);
  /* The frame tells it from the other labels of its arrow, also without color. */
  cairo_fill_preserve (cr);
  if (is_lit (row->edge, marks)) {
    imm_set_color (cr, theme->accent);
    set_stroke (cr, IMM_PHASE_EDGE_EXTERNAL, 1);
    cairo_stroke (cr);
  }
  cairo_new_path (cr);
  imm_set_color (cr, is_lit (row->edge, marks) ? theme->accent
                                               : fade (self, row->edge, marks, theme->text));
  imm_draw_label (cr, theme, IMM_FONT_BODY, row->text, box.x, box.y, 0.5, 0);
}

/* Clockwise from the top. */
static void
trace_ellipse (cairo_t *cr, ImmFigureBox box, double outset, double fraction)
{
  cairo_save (cr);
  cairo_translate (cr, box.x, box.y);
  cairo_scale (cr, box.width / 2 + outset, box.height / 2 + outset);
  cairo_new_sub_path (cr);
  cairo_arc (cr, 0, 0, 1, -G_PI_2, 2 * G_PI * fraction - G_PI_2);
  cairo_restore (cr);
}

static void
draw_bubble (const ImmPhaseFigure *self, cairo_t *cr, const ImmTheme *theme, int phase,
             const ImmPhaseMarks *marks)
{
  ImmFigureBox box = self->bubbles[phase];
  ImmColor color = imm_theme_phase_color (theme, self->graph->model, (guint) phase);
  g_autofree char *duration = imm_phase_figure_label_duration (self, phase);
  gboolean current = phase == marks->phase;
  double line = 8 * theme->font_scale;

  if (phase == marks->selected_phase) {
    imm_set_color (cr, imm_color_with_alpha (theme->accent, 0.3));
    trace_ellipse (cr, box, 7, 1);
    cairo_fill (cr);
  }
  imm_set_color (cr, imm_theme_tint (theme, color));
  trace_ellipse (cr, box, 0, 1);
  cairo_fill_preserve (cr);
  imm_set_color (cr, current ? theme->accent : color);
  set_stroke (cr, IMM_PHASE_EDGE_EXTERNAL, theme->line_width * (current ? 2.6 : 1.2));
  cairo_stroke (cr);
  if (current && marks->progress > 0) {
    imm_set_color (cr, color);
    trace_ellipse (cr, box, -4.5, marks->progress);
    cairo_stroke (cr);
  }
  imm_set_color (cr, theme->text);
  imm_draw_label (cr, theme, IMM_FONT_HEADING, imm_phase_graph_get_phase (self->graph, phase)->name,
                  box.x, box.y - (duration != NULL ? line : 0), 0.5, 0);
  if (duration != NULL)
    imm_draw_label (cr, theme, IMM_FONT_SMALL, duration, box.x, box.y + line + 1, 0.5, 0);
}

void
imm_phase_figure_draw (const ImmPhaseFigure *self, cairo_t *cr, const ImmTheme *theme,
                       const ImmPhaseMarks *marks)
{
  cairo_save (cr);
  for (int phase = 0; phase < (int) self->graph->phases->len; phase++)
    if (is_visible (cr, self->bubbles[phase]))
      draw_bubble (self, cr, theme, phase, marks);
  for (guint i = 0; i < self->arrows->len; i++)
    draw_arrow (self, cr, theme, &g_array_index (self->arrows, ImmFigureArrow, i), marks);
  imm_set_color (cr, theme->dim_text);
  for (guint i = 0; marks->shows_remarks && i < self->remarks->len; i++) {
    const ImmFigureRow *row = &g_array_index (self->remarks, ImmFigureRow, i);

    imm_draw_label (cr, theme, IMM_FONT_SMALL, row->text, row->box.x, row->box.y, 0.5, 0);
  }
  for (guint i = 0; i < self->arrows->len; i++) {
    const GArray *rows = g_array_index (self->arrows, ImmFigureArrow, i).rows;

    for (guint k = 0; k < rows->len; k++)
      draw_row (self, cr, theme, &g_array_index (rows, ImmFigureRow, k), marks);
  }
  cairo_restore (cr);
}

static gboolean
has_kind (const ImmPhaseGraph *graph, ImmPhaseEdgeKind kind)
{
  for (guint i = 0; i < graph->edges->len; i++)
    if (imm_phase_graph_get_edge (graph, (int) i)->kind == kind)
      return TRUE;
  return FALSE;
}

double
imm_phase_figure_draw_key (const ImmPhaseFigure *self, cairo_t *cr, const ImmTheme *theme, double x,
                           double y)
{
  const char *names[] = { [IMM_PHASE_EDGE_INTERNAL] = _ ("internal (port!value)"),
                          [IMM_PHASE_EDGE_EXTERNAL] = _ ("external (port?value)"),
                          [IMM_PHASE_EDGE_CONFLUENT] = _ ("confluent") };
  const char *caveat = imm_phase_figure_get_caveat (self);
  double at = x;

  cairo_save (cr);
  imm_set_color (cr, theme->dim_text);
  for (ImmPhaseEdgeKind kind = IMM_PHASE_EDGE_INTERNAL;
       caveat == NULL && kind <= IMM_PHASE_EDGE_CONFLUENT; kind++) {
    if (!has_kind (self->graph, kind))
      continue;
    set_stroke (cr, kind, theme->line_width);
    cairo_move_to (cr, at, y);
    cairo_line_to (cr, at + KEY_LINE, y);
    cairo_stroke (cr);
    at += KEY_LINE + 6;
    at += imm_draw_label (cr, theme, IMM_FONT_SMALL, names[kind], at, y, 0, 0) + KEY_MARGIN;
  }
  if (caveat != NULL)
    at += imm_draw_label (cr, theme, IMM_FONT_SMALL, caveat, at, y, 0, 0) + KEY_MARGIN;
  cairo_restore (cr);
  return at - x;
}

typedef struct {
  const ImmPhaseFigure *figure;
  const ImmTheme *theme;
  double width;
} Sheet;

static void
draw_sheet (cairo_t *cr, gpointer data)
{
  const Sheet *sheet = data;

  imm_set_color (cr, sheet->theme->background);
  cairo_paint (cr);
  imm_phase_figure_draw_key (sheet->figure, cr, sheet->theme, KEY_MARGIN,
                             sheet->figure->height + KEY_HEIGHT / 3);
  cairo_translate (cr, (sheet->width - sheet->figure->width) / 2 - sheet->figure->left,
                   -sheet->figure->top);
  imm_phase_figure_draw (sheet->figure, cr, sheet->theme, &IMM_PHASE_MARKS_NONE);
}

static double
measure_key (const ImmPhaseFigure *figure, const ImmTheme *theme)
{
  cairo_surface_t *nowhere = cairo_image_surface_create (CAIRO_FORMAT_A8, 1, 1);
  cairo_t *cr = cairo_create (nowhere);
  double width = imm_phase_figure_draw_key (figure, cr, theme, 0, 0);

  cairo_destroy (cr);
  cairo_surface_destroy (nowhere);
  return width;
}

gboolean
imm_phase_graph_write (const ImmModel *model, const ImmTheme *theme, const char *path,
                       GError **error)
{
  g_autoptr (ImmPhaseFigure) figure = imm_phase_figure_new (model, theme, NULL);
  Sheet sheet = { figure, theme, MAX (figure->width, KEY_MARGIN + measure_key (figure, theme)) };

  return imm_picture_write (path, sheet.width, figure->height + KEY_HEIGHT, draw_sheet, &sheet,
                            error);
}
