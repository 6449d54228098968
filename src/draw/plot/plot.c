#include "draw/plot/plot.h"

#include <math.h>

#include "draw/plot/axis.h"

#define MARGIN 8.0
#define MARKER_RADIUS 3.5
#define KEY_WIDTH 18.0
/* Beyond this, differences between numbers could overflow. */
#define LARGEST 1e300

typedef struct {
  double low;
  double high;
} Range;

/* The rectangle that holds the data, and the numbers at its sides. */
typedef struct {
  cairo_t *cr;
  const ImmPlot *plot;
  const ImmTheme *theme;
  double left, top, right, bottom;
  Range x, y;
} Frame;

static double
line_height (const Frame *self)
{
  return 18 * self->theme->font_scale;
}

static double
place_x (const Frame *self, double x)
{
  return self->left + (x - self->x.low) / (self->x.high - self->x.low) * (self->right - self->left);
}

static double
place_y (const Frame *self, double y)
{
  return self->bottom -
         (y - self->y.low) / (self->y.high - self->y.low) * (self->bottom - self->top);
}

static gboolean
is_drawable (const ImmPlotPoint *point)
{
  return fabs (point->x) < LARGEST && fabs (point->y) < LARGEST;
}

static double
margin_of (const ImmPlotPoint *point)
{
  return point->margin > 0 && point->margin < LARGEST ? point->margin : 0;
}

static gboolean
has_markers (const ImmPlotSeries *series)
{
  return series->style == IMM_PLOT_POINTS || series->style == IMM_PLOT_LINE_POINTS;
}

/* Differences that are only rounding noise are not blown up to fill the plot. */
static Range
widen (Range range, double share)
{
  double size = MAX (fabs (range.low), fabs (range.high)), span = range.high - range.low;

  if (span < 0)
    return (Range){ 0, 1 };
  if (span <= size * 1e-9)
    return size < 1e-300 ? (Range){ 0, 1 }
                         : (Range){ range.low - size / 10, range.high + size / 10 };
  return (Range){ range.low == 0 ? 0 : range.low - span * share, range.high + span * share };
}

static void
measure_series (const ImmPlotSeries *series, Range *x, Range *y)
{
  for (guint i = 0; i < series->n_points; i++) {
    const ImmPlotPoint *point = &series->points[i];

    if (is_drawable (point)) {
      *x = (Range){ MIN (x->low, point->x), MAX (x->high, point->x) };
      *y = (Range){ MIN (y->low, point->y - margin_of (point)),
                    MAX (y->high, point->y + margin_of (point)) };
    }
  }
}

static Frame
make_frame (cairo_t *cr, const ImmPlot *plot, const ImmTheme *theme, double width, double height)
{
  Range none = { INFINITY, -INFINITY };
  Frame frame = { cr,
                  plot,
                  theme,
                  MARGIN,
                  MARGIN,
                  width - 2 * MARGIN,
                  height - MARGIN / 2,
                  none,
                  plot->includes_zero ? (Range){ 0, 0 } : none };
  gboolean needs_room = FALSE;

  for (guint i = 0; i < plot->n_series; i++) {
    measure_series (&plot->series[i], &frame.x, &frame.y);
    needs_room |= has_markers (&plot->series[i]);
  }
  frame.x = plot->n_x_names ? (Range){ -0.5, plot->n_x_names - 0.5 }
                            : widen (frame.x, needs_room ? 0.04 : 0);
  frame.y = widen (frame.y, 0.06);
  frame.bottom -= line_height (&frame) * (plot->x_label ? 2 : 1);
  return frame;
}

static ImmColor
color_of (const Frame *self, guint index)
{
  ImmColor own = self->plot->series[index].color;

  /* The palette's first colour is too pale for a line that stands alone. */
  if (own.alpha == 0 && self->plot->n_series == 1)
    return self->theme->accent;
  return own.alpha > 0 ? own : imm_theme_series_color (self->theme, index);
}

static void
draw_marker (cairo_t *cr, guint shape, double x, double y)
{
  static const struct {
    int corners;
    double turn;
  } shapes[] = { { 20, 0 }, { 4, 0.5 }, { 3, 0 }, { 4, 0 }, { 3, 0.5 } };
  int corners = shapes[shape % G_N_ELEMENTS (shapes)].corners;
  double radius = MARKER_RADIUS * (1 + 1.2 / corners);

  for (int i = 0; i < corners; i++) {
    double angle = 2 * G_PI * (i + shapes[shape % G_N_ELEMENTS (shapes)].turn) / corners;

    cairo_line_to (cr, x + radius * sin (angle), y - radius * cos (angle));
  }
  cairo_fill (cr);
}

static void
draw_rule (const Frame *self, ImmColor color, double x0, double y0, double x1, double y1)
{
  imm_set_color (self->cr, color);
  cairo_set_line_width (self->cr, self->theme->line_width);
  cairo_move_to (self->cr, round (x0) + 0.5, round (y0) + 0.5);
  cairo_line_to (self->cr, round (x1) + 0.5, round (y1) + 0.5);
  cairo_stroke (self->cr);
}

static double
draw_note (const Frame *self, const char *text, double x, double y, double align, double room)
{
  imm_set_color (self->cr, self->theme->dim_text);
  return imm_draw_label (self->cr, self->theme, IMM_FONT_SMALL, text, x, y, align, room);
}

/* The title and then the keys, in as many lines as they need, up to a third of the height. */
static void
draw_heading (Frame *self, gboolean with_keys)
{
  double x = self->left, y = self->top + line_height (self) / 2;

  if (self->plot->title) {
    imm_set_color (self->cr, self->theme->text);
    x += 2 * MARGIN + imm_draw_label (self->cr, self->theme, IMM_FONT_HEADING, self->plot->title, x,
                                      y, 0, self->right - x);
  }
  for (guint i = 0; with_keys && i < self->plot->n_series; i++) {
    const ImmPlotSeries *series = &self->plot->series[i];
    const char *name = series->name ? series->name : "";

    if (x > self->left &&
        x + KEY_WIDTH + imm_measure_label (self->theme, IMM_FONT_SMALL, name) > self->right) {
      if (y > self->bottom / 3) {
        draw_note (self, "…", x - MARGIN, y, 0, 0);
        break;
      }
      x = self->left;
      y += line_height (self);
    }
    imm_set_color (self->cr, color_of (self, i));
    if (has_markers (series))
      draw_marker (self->cr, i, x + KEY_WIDTH / 2, y);
    if (series->style != IMM_PLOT_POINTS)
      cairo_rectangle (self->cr, x, y - 1.25, KEY_WIDTH, 2.5);
    cairo_fill (self->cr);
    x += KEY_WIDTH + 5;
    x += draw_note (self, name, x, y, 0, self->right - x) + 2 * MARGIN;
  }
  if (self->plot->title || with_keys)
    self->top = y + line_height (self) / 2 + MARGIN;
}

/* Also moves the left side in, to make room for the numbers. */
static void
draw_y_axis (Frame *self)
{
  double room = (self->bottom - self->top) / (1.5 * line_height (self)), widest = 0;
  ImmTicks ticks = imm_ticks_between (self->y.low, self->y.high, MIN (room, 8), 0);

  if (self->plot->y_label) {
    cairo_save (self->cr);
    cairo_translate (self->cr, self->left + line_height (self) / 2, (self->top + self->bottom) / 2);
    cairo_rotate (self->cr, -G_PI_2);
    draw_note (self, self->plot->y_label, 0, 0, 0.5, self->bottom - self->top);
    cairo_restore (self->cr);
    self->left += line_height (self) + MARGIN / 2;
  }
  for (guint i = 0; i < ticks.count; i++) {
    g_autofree char *text = imm_ticks_format (ticks, i);

    widest = MAX (widest, imm_measure_label (self->theme, IMM_FONT_SMALL, text));
  }
  self->left += widest + MARGIN;
  for (guint i = 0; i < ticks.count; i++) {
    g_autofree char *text = imm_ticks_format (ticks, i);
    double y = place_y (self, imm_ticks_get (ticks, i));

    draw_rule (self, self->theme->grid, self->left, y, self->right, y);
    draw_note (self, text, self->left - MARGIN, y, 1, 0);
  }
}

static void
draw_x_axis (const Frame *self)
{
  const ImmPlot *plot = self->plot;
  double width = self->right - self->left, below = self->bottom + 0.7 * line_height (self);
  ImmTicks ticks = imm_ticks_between (self->x.low, self->x.high, width / (3.5 * line_height (self)),
                                      plot->n_x_names ? 1 : 0);

  draw_rule (self, self->theme->line, self->left, self->bottom, self->right, self->bottom);
  for (guint i = 0; i < ticks.count; i++) {
    double tick = imm_ticks_get (ticks, i), x = place_x (self, tick);
    g_autofree char *text = plot->n_x_names
                                ? g_strdup (plot->x_names[MIN ((guint) tick, plot->n_x_names - 1)])
                                : imm_ticks_format (ticks, i);

    draw_rule (self, self->theme->line, x, self->bottom, x, self->bottom + 4);
    draw_note (self, text, x, below, 0.5, place_x (self, tick + ticks.step) - x - 4);
  }
  if (plot->x_label)
    draw_note (self, plot->x_label, self->left + width / 2, below + 0.9 * line_height (self), 0.5,
               width);
}

/* Of the points that fall on one column of pixels, only the extremes and the last are kept. */
static void
trace_line (const Frame *self, const ImmPlotSeries *series)
{
  double previous = 0;

  for (guint i = 0; i < series->n_points; i++) {
    double x, y, top, bottom;

    if (!is_drawable (&series->points[i])) {
      cairo_stroke (self->cr);
      continue;
    }
    x = place_x (self, series->points[i].x);
    y = top = bottom = place_y (self, series->points[i].y);
    if (series->style == IMM_PLOT_STEPS && cairo_has_current_point (self->cr))
      cairo_line_to (self->cr, x, previous);
    cairo_line_to (self->cr, x, y);
    while (i + 1 < series->n_points && is_drawable (&series->points[i + 1]) &&
           fabs (place_x (self, series->points[i + 1].x) - x) < 1) {
      y = place_y (self, series->points[++i].y);
      top = MIN (top, y);
      bottom = MAX (bottom, y);
    }
    if (top < bottom) {
      cairo_line_to (self->cr, x, top);
      cairo_line_to (self->cr, x, bottom);
      cairo_line_to (self->cr, x, y);
    }
    previous = y;
  }
  cairo_stroke (self->cr);
}

static void
draw_series (const Frame *self, guint index, ImmColor color)
{
  const ImmPlotSeries *series = &self->plot->series[index];
  cairo_t *cr = self->cr;

  imm_set_color (cr, color);
  cairo_set_line_width (cr, 1 + self->theme->line_width);
  cairo_set_line_join (cr, CAIRO_LINE_JOIN_BEVEL);
  if (series->style != IMM_PLOT_POINTS)
    trace_line (self, series);
  cairo_set_line_width (cr, 1.25);
  for (guint i = 0; i < series->n_points; i++) {
    const ImmPlotPoint *point = &series->points[i];
    double x = place_x (self, point->x);

    if (!is_drawable (point))
      continue;
    for (int side = -1; side <= 1 && margin_of (point) > 0; side += 2) {
      cairo_move_to (cr, x, place_y (self, point->y));
      cairo_line_to (cr, x, place_y (self, point->y + side * point->margin));
      cairo_rel_move_to (cr, -MARKER_RADIUS, 0);
      cairo_rel_line_to (cr, 2 * MARKER_RADIUS, 0);
      cairo_stroke (cr);
    }
    if (has_markers (series) || series->n_points == 1)
      draw_marker (cr, index, x, place_y (self, point->y));
  }
}

void
imm_plot_draw (cairo_t *cr, const ImmPlot *plot, const ImmTheme *theme, double width, double height)
{
  Frame frame = make_frame (cr, plot, theme, width, height);

  cairo_save (cr);
  draw_heading (&frame, plot->n_series > 1);
  if (frame.bottom > frame.top) {
    draw_y_axis (&frame);
    draw_x_axis (&frame);
    for (guint i = 0; i < plot->n_series; i++)
      draw_series (&frame, i, color_of (&frame, i));
  }
  cairo_restore (cr);
}

static const char *
name_of_value (const ImmPlotSeries *series, double value)
{
  return value >= 0 && value < series->n_value_names ? series->value_names[(guint) value] : NULL;
}

static ImmColor
color_of_value (const Frame *lane, const ImmPlotSeries *series, guint value)
{
  if (series->value_colors)
    return imm_color_from_rgb (series->value_colors[value]);
  return value > 0 ? imm_theme_series_color (lane->theme, value - 1) : lane->theme->passive;
}

static void
draw_bands (const Frame *lane, const ImmPlotSeries *series)
{
  for (guint start = 0, end = 0; start < series->n_points; start = end) {
    double value = series->points[start].y, left = place_x (lane, series->points[start].x), right;
    const char *name = name_of_value (series, value);

    for (end = start + 1; end < series->n_points && series->points[end].y == value;)
      end++;
    right = end < series->n_points ? place_x (lane, series->points[end].x) : lane->right;
    if (!name)
      continue;
    imm_set_color (lane->cr,
                   imm_theme_tint (lane->theme, color_of_value (lane, series, (guint) value)));
    cairo_rectangle (lane->cr, left, lane->top - 1, right - left, lane->bottom - lane->top + 2);
    cairo_fill (lane->cr);
    if (right - left > 20 && right - left > imm_measure_label (lane->theme, IMM_FONT_SMALL, name))
      draw_note (lane, name, (left + right) / 2, (lane->top + lane->bottom) / 2, 0.5, 0);
  }
}

static void
draw_lane (Frame lane, guint index, double side_width)
{
  const ImmPlotSeries *series = &lane.plot->series[index];
  Range x = { INFINITY, -INFINITY }, y = x;
  double middle = (lane.top + lane.bottom) / 2;
  double last = series->n_points ? series->points[series->n_points - 1].y : NAN;
  const char *name = name_of_value (series, last);
  g_autofree char *value = name ? g_strdup (name) : imm_format_rounded (last, 5);

  measure_series (series, &x, &y);
  lane.y = widen (y, 0);
  if (series->value_names)
    draw_bands (&lane, series);
  else
    draw_series (&lane, index, lane.theme->accent);
  draw_note (&lane, series->name, lane.left - MARGIN, middle, 1, side_width - MARGIN);
  if (series->n_points > 0)
    draw_note (&lane, value, lane.right + MARGIN, middle, 0, side_width);
}

void
imm_plot_draw_lanes (cairo_t *cr, const ImmPlot *plot, const ImmTheme *theme, double width,
                     double height)
{
  Frame frame = make_frame (cr, plot, theme, width, height);
  double side_width = 0, pitch;

  cairo_save (cr);
  draw_heading (&frame, FALSE);
  for (guint i = 0; i < plot->n_series; i++)
    side_width = MAX (side_width, imm_measure_label (theme, IMM_FONT_SMALL, plot->series[i].name));
  side_width = MIN (MAX (side_width + 2 * MARGIN, 3 * line_height (&frame)), width / 4);
  frame.left += side_width;
  frame.right -= side_width;
  draw_x_axis (&frame);
  pitch = MIN ((frame.bottom - frame.top) / MAX (plot->n_series, 1), 5 * line_height (&frame));
  for (guint i = 0; i < plot->n_series && pitch > 6; i++) {
    Frame lane = frame;

    lane.top = frame.bottom - (plot->n_series - i) * pitch + 2;
    lane.bottom = lane.top + pitch - 6;
    draw_lane (lane, i, side_width);
  }
  cairo_restore (cr);
}
