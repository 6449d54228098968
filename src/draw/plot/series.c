/* Draws the points of a series. However many there are, the work is bounded by the pixels. */
#include "draw/plot/area.h"

#define MARKER_RADIUS 3.5
#define MOST_MARKERS 400
#define MOST_PATH_SEGMENTS 3000
#define MOST_PATH_PIXELS 15000
/* cairo takes far longer over one path that crosses itself than over its pieces. */
#define SEGMENTS_PER_STROKE 48

ImmColor
imm_plot_area_get_color (const ImmPlotArea *self, guint series)
{
  ImmColor own = self->plot->series[series].color;

  /* The palette's first colour is too pale for a line that stands alone. */
  if (own.alpha == 0 && self->plot->n_series == 1)
    return self->theme->accent;
  return own.alpha > 0 ? own : imm_theme_series_color (self->theme, series);
}

static void
draw_marker (cairo_t *cr, guint shape, double x, double y, double size)
{
  static const struct {
    int corners;
    double turn;
  } shapes[] = { { 20, 0 }, { 4, 0.5 }, { 3, 0 }, { 4, 0 }, { 3, 0.5 } };
  int corners = shapes[shape % G_N_ELEMENTS (shapes)].corners;
  double radius = size * (1 + 1.2 / corners);

  for (int i = 0; i < corners; i++) {
    double angle = 2 * G_PI * (i + shapes[shape % G_N_ELEMENTS (shapes)].turn) / corners;

    cairo_line_to (cr, x + radius * sin (angle), y - radius * cos (angle));
  }
  cairo_fill (cr);
}

static gboolean
has_markers (const ImmPlotSeries *series)
{
  return series->style == IMM_PLOT_POINTS || series->style == IMM_PLOT_LINE_POINTS;
}

static gboolean
ends_in_marker (const ImmPlotSeries *series)
{
  return series->value != NULL && !has_markers (series) && series->style != IMM_PLOT_BARS;
}

void
imm_plot_area_draw_key (const ImmPlotArea *self, guint index, double x, double y, double width)
{
  const ImmPlotSeries *series = &self->plot->series[index];

  imm_set_color (self->cr, imm_plot_area_get_color (self, index));
  if (has_markers (series) || ends_in_marker (series))
    draw_marker (self->cr, index, x + width / 2, y, MARKER_RADIUS);
  if (series->style != IMM_PLOT_POINTS)
    cairo_rectangle (self->cr, x, y - 1.25, width, 2.5);
  cairo_fill (self->cr);
}

/* The points of a series that fall on one column of pixels. */
typedef struct {
  guint end;
  double x;
  double first, last, top, bottom;
} Column;

static Column
gather_column (const ImmPlotArea *self, const ImmPlotSeries *series, guint start)
{
  const ImmPlotPoint *first = &series->points[start], *next = first + 1;
  double pixel = (self->x.high - self->x.low) / (self->right - self->left);
  double low = first->y, high = first->y;

  for (; next < series->points + series->n_points && imm_plot_point_is_drawable (next) &&
         fabs (next->x - first->x) < pixel;
       next++) {
    low = MIN (low, next->y);
    high = MAX (high, next->y);
  }
  return (Column){ (guint) (next - series->points),        imm_plot_area_place_x (self, first->x),
                   imm_plot_area_place_y (self, first->y), imm_plot_area_place_y (self, next[-1].y),
                   imm_plot_area_place_y (self, high),     imm_plot_area_place_y (self, low) };
}

/* Neighbours of one height are joined, since cairo is slow to sort out their overlap. */
static void
add_bar (GArray *bars, const Column *column)
{
  cairo_rectangle_t bar = { round (column->x) - 1, floor (column->top), 2,
                            ceil (column->bottom) - floor (column->top) };
  cairo_rectangle_t *last =
      bars->len > 0 ? &g_array_index (bars, cairo_rectangle_t, bars->len - 1) : NULL;

  if (last != NULL && last->y == bar.y && last->height == bar.height && bar.x >= last->x &&
      bar.x <= last->x + last->width)
    last->width = bar.x + bar.width - last->x;
  else
    g_array_append_val (bars, bar);
}

/* A column in which the line swings up and down becomes a bar, which is much quicker to draw. */
static void
draw_line (const ImmPlotArea *self, const ImmPlotSeries *series)
{
  g_autoptr (GArray) bars = g_array_new (FALSE, FALSE, sizeof (cairo_rectangle_t));
  Column previous = { 0 };
  gboolean is_joined = FALSE, was_bar = FALSE;
  cairo_t *cr = self->cr;

  for (guint i = 0, n_columns = 0; i < series->n_points; i = previous.end) {
    Column column;
    gboolean is_bar;

    if (!imm_plot_point_is_drawable (&series->points[i])) {
      /* The last value holds until the gap begins. */
      if (is_joined && series->style == IMM_PLOT_STEPS && isfinite (series->points[i].x)) {
        cairo_move_to (cr, previous.x - 1, previous.last);
        cairo_line_to (cr, imm_plot_area_place_x (self, series->points[i].x), previous.last);
      }
      previous.end = i + 1;
      is_joined = FALSE;
      continue;
    }
    column = gather_column (self, series, i);
    is_bar = column.bottom - column.top > fabs (column.last - column.first) + 1;
    if (is_joined && is_bar && was_bar && round (column.x) - round (previous.x) <= 2) {
      column.top = MIN (column.top, previous.last);
      column.bottom = MAX (column.bottom, previous.last);
    } else if (is_joined) {
      if (was_bar || !cairo_has_current_point (cr))
        cairo_move_to (cr, previous.x, previous.last);
      if (series->style == IMM_PLOT_STEPS)
        cairo_line_to (cr, column.x, previous.last);
      cairo_line_to (cr, column.x, column.first);
    } else {
      cairo_move_to (cr, column.x, column.first);
    }
    if (!is_bar && series->style != IMM_PLOT_STEPS)
      column.x = imm_plot_area_place_x (self, series->points[column.end - 1].x);
    if (is_bar)
      add_bar (bars, &column);
    else if (column.last != column.first)
      cairo_line_to (cr, column.x, column.last);
    if (++n_columns % SEGMENTS_PER_STROKE == 0)
      cairo_stroke (cr);
    previous = column;
    was_bar = is_bar;
    is_joined = TRUE;
  }
  cairo_stroke (cr);
  for (guint i = 0; i < bars->len; i++) {
    const cairo_rectangle_t *bar = &g_array_index (bars, cairo_rectangle_t, i);

    cairo_rectangle (cr, bar->x, bar->y, bar->width, bar->height);
  }
  cairo_fill (cr);
}

/* Which squares of the area have been drawn on. */
typedef struct {
  guint8 *squares;
  guint columns;
  guint rows;
  double side;
} Coverage;

static Coverage
make_coverage (const ImmPlotArea *area, double side)
{
  guint columns = (guint) MAX ((area->right - area->left) / side, 0) + 1;
  guint rows = (guint) MAX ((area->bottom - area->top) / side, 0) + 1;

  return (Coverage){ g_malloc0_n (columns, rows), columns, rows, side };
}

/* FALSE if that place was covered already. */
static gboolean
cover (Coverage *self, const ImmPlotArea *area, double x, double y)
{
  guint column = (guint) CLAMP ((x - area->left) / self->side, 0, self->columns - 1);
  guint row = (guint) CLAMP ((y - area->top) / self->side, 0, self->rows - 1);
  gboolean is_new = !self->squares[row * self->columns + column];

  self->squares[row * self->columns + column] = TRUE;
  return is_new;
}

static void
draw_specks (const ImmPlotArea *self, const ImmPlotSeries *series, guint count)
{
  Coverage coverage = make_coverage (self, 2);

  for (guint i = 0; i < count; i++) {
    double x = imm_plot_area_place_x (self, series->points[i].x);
    double y = imm_plot_area_place_y (self, series->points[i].y);

    if (imm_plot_point_is_drawable (&series->points[i]) && cover (&coverage, self, x, y))
      cairo_rectangle (self->cr, round (x) - 1, round (y) - 1, 2, 2);
  }
  cairo_fill (self->cr);
  g_free (coverage.squares);
}

/* From the newest point back, leaving out what only goes over the same ground again. Of a long
 * tangle, the older part has only its points. */
static void
draw_path (const ImmPlotArea *self, const ImmPlotSeries *series)
{
  Coverage coverage = make_coverage (self, 1.5);
  double from_x = (double) NAN, from_y = 0, length = 0;
  guint n_segments = 0, n_old = 0, i = series->n_points;

  while (i > 0 && n_segments < MOST_PATH_SEGMENTS && length < MOST_PATH_PIXELS) {
    double x, y;

    i--;
    if (!imm_plot_point_is_drawable (&series->points[i])) {
      from_x = (double) NAN;
      continue;
    }
    x = imm_plot_area_place_x (self, series->points[i].x);
    y = imm_plot_area_place_y (self, series->points[i].y);
    if (fabs (x - from_x) + fabs (y - from_y) < 2.5)
      continue;
    n_old = cover (&coverage, self, x, y) ? 0 : n_old + 1;
    if (!isnan (from_x) && n_old < 3) {
      cairo_move_to (self->cr, from_x, from_y);
      cairo_line_to (self->cr, x, y);
      length += MIN (hypot (x - from_x, y - from_y), self->right - self->left);
      if (++n_segments % SEGMENTS_PER_STROKE == 0)
        cairo_stroke (self->cr);
    }
    from_x = x;
    from_y = y;
  }
  cairo_stroke (self->cr);
  draw_specks (self, series, i);
  g_free (coverage.squares);
}

static void
draw_bars (const ImmPlotArea *self, const ImmPlotSeries *series)
{
  double base = imm_plot_area_place_y (self, 0);

  for (guint i = 0; i < series->n_points; i++) {
    const ImmPlotPoint *point = &series->points[i];
    double left = imm_plot_area_place_x (self, point->x - series->bar_width / 2);
    double width = imm_plot_area_place_x (self, point->x + series->bar_width / 2) - left;
    double gap = width > 4 ? 1 : 0;

    if (imm_plot_point_is_drawable (point))
      cairo_rectangle (self->cr, left + gap / 2, base, width - gap,
                       imm_plot_area_place_y (self, point->y) - base);
  }
  cairo_fill (self->cr);
}

static void
draw_margin (const ImmPlotArea *self, const ImmPlotPoint *point)
{
  double x = imm_plot_area_place_x (self, point->x);

  for (int side = -1; side <= 1; side += 2) {
    cairo_move_to (self->cr, x, imm_plot_area_place_y (self, point->y));
    cairo_line_to (self->cr, x, imm_plot_area_place_y (self, point->y + side * point->margin));
    cairo_rel_move_to (self->cr, -MARKER_RADIUS, 0);
    cairo_rel_line_to (self->cr, 2 * MARKER_RADIUS, 0);
    cairo_stroke (self->cr);
  }
}

static void
draw_band (const ImmPlotArea *self, const ImmPlotSeries *series, ImmColor color)
{
  imm_set_color (self->cr, imm_color_with_alpha (color, 0.2));
  for (guint start = 0, end = 0; start < series->n_points; start = ++end) {
    while (end < series->n_points && imm_plot_point_is_drawable (&series->points[end]))
      end++;
    for (guint i = start; i < 2 * end - start; i++) {
      const ImmPlotPoint *point = &series->points[i < end ? i : 2 * end - 1 - i];
      double y = point->y + (i < end ? 1 : -1) * imm_plot_point_get_margin (point);

      cairo_line_to (self->cr, imm_plot_area_place_x (self, point->x),
                     imm_plot_area_place_y (self, y));
    }
    cairo_fill (self->cr);
  }
}

void
imm_plot_area_draw_series (const ImmPlotArea *self, guint index, ImmColor color)
{
  const ImmPlotSeries *series = &self->plot->series[index];
  gboolean is_dense = series->n_points > MOST_MARKERS;
  double size = series->n_points > MOST_MARKERS / 8 ? 0.6 * MARKER_RADIUS : MARKER_RADIUS;
  cairo_t *cr = self->cr;

  if (series->has_band)
    draw_band (self, series, color);
  imm_set_color (cr, color);
  cairo_set_line_width (cr, 1 + self->theme->line_width);
  cairo_set_line_join (cr, CAIRO_LINE_JOIN_BEVEL);
  if (series->style == IMM_PLOT_BARS) {
    draw_bars (self, series);
    return;
  }
  if (series->style == IMM_PLOT_PATH)
    draw_path (self, series);
  else if (series->style != IMM_PLOT_POINTS)
    draw_line (self, series);
  else if (is_dense)
    draw_specks (self, series, series->n_points);
  cairo_set_line_width (cr, 1.25);
  for (guint i = 0; i < series->n_points; i++) {
    const ImmPlotPoint *point = &series->points[i];
    gboolean is_marked_end =
        i + 1 == series->n_points && (ends_in_marker (series) || series->n_points == 1);

    if (!imm_plot_point_is_drawable (point))
      continue;
    if (imm_plot_point_get_margin (point) > 0 &&
        (!series->has_band || (has_markers (series) && size == MARKER_RADIUS)))
      draw_margin (self, point);
    if (is_marked_end || (has_markers (series) && !is_dense))
      draw_marker (cr, index, imm_plot_area_place_x (self, point->x),
                   imm_plot_area_place_y (self, point->y), is_marked_end ? MARKER_RADIUS : size);
  }
}
