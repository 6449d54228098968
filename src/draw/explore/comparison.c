#include "draw/explore/comparison.h"

#include <glib/gi18n.h>
#include <math.h>

#include "draw/plot/axis.h"

#define MOST_LANES 8
/* Of a long run, only the end is drawn. */
#define MOST_SPIKES 120
#define LANE_HEIGHT 44.0
#define STRIP_HEIGHT 24.0 /* of the legend above the lanes, and of the ruler below */
#define NAME_WIDTH 110.0
#define END_WIDTH 120.0
#define SPIKE_HEIGHT 26.0

typedef struct {
  const ImmExploration *result;
  const ImmTheme *theme;
  const ImmHappening *happenings;
  guint first;
  guint end;
  const ImmHappening *lanes[MOST_LANES]; /* one of each, the inputs first */
  guint n_lanes;
  double start; /* in time units */
  double stop;
  double width;
} Figure;

static gboolean
is_in_lane (const ImmHappening *happening, const ImmHappening *lane)
{
  return happening->kind == lane->kind && g_str_equal (happening->name, lane->name);
}

/* The last lane is kept for the port that differs. */
static void
add_lanes (Figure *self, ImmHappeningKind kind)
{
  const char *port = self->result->counterexample->port;

  for (guint i = self->first; i < self->end; i++) {
    const ImmHappening *happening = &self->happenings[i];
    gboolean differs = kind == IMM_HAPPENING_OUTPUT && g_str_equal (happening->name, port);
    gboolean is_new = happening->kind == kind && self->n_lanes + !differs < MOST_LANES;

    for (guint k = 0; is_new && k < self->n_lanes; k++)
      is_new = !is_in_lane (happening, self->lanes[k]);
    if (is_new)
      self->lanes[self->n_lanes++] = happening;
  }
}

static Figure
make_figure (const ImmExploration *result, const ImmTheme *theme, double width)
{
  const ImmCounterexample *run = result->counterexample;
  gint64 resolution = result->program->resolution;
  Figure self = { result,
                  theme,
                  (const ImmHappening *) run->happenings->data,
                  run->happenings->len - MIN (run->happenings->len, MOST_SPIKES),
                  run->happenings->len,
                  .stop = imm_time_to_real (run->time, resolution),
                  .width = width };

  if (self.first > 0)
    self.start = imm_time_to_real (self.happenings[self.first].time, resolution);
  if (self.stop <= self.start)
    self.stop = self.start + 1;
  add_lanes (&self, IMM_HAPPENING_INPUT);
  add_lanes (&self, IMM_HAPPENING_OUTPUT);
  return self;
}

double
imm_comparison_measure_height (const ImmExploration *result, const ImmTheme *theme)
{
  return (make_figure (result, theme, 0).n_lanes * LANE_HEIGHT + 2 * STRIP_HEIGHT) *
         theme->font_scale;
}

static double
place (const Figure *self, double units)
{
  double left = NAME_WIDTH * self->theme->font_scale + 12;

  return round (left + (units - self->start) / (self->stop - self->start) *
                           fmax (self->width - END_WIDTH * self->theme->font_scale - left, 1));
}

static double
place_time (const Figure *self, ImmTime time)
{
  return place (self, imm_time_to_real (time, self->result->program->resolution));
}

static void
draw_line (cairo_t *cr, double x, double y, double x2, double y2, double width)
{
  cairo_set_line_width (cr, width);
  cairo_move_to (cr, x, y);
  cairo_line_to (cr, x2, y2);
  cairo_stroke (cr);
}

/* The own model's is a dot and the other's a ring, so that one fits into the other. */
static void
draw_head (cairo_t *cr, ImmSide side, double x, double y)
{
  cairo_new_path (cr);
  cairo_arc (cr, x, y, side == IMM_SIDE_OWN ? 3.5 : 7, 0, 2 * G_PI);
  cairo_set_line_width (cr, 2);
  (side == IMM_SIDE_OWN ? cairo_fill : cairo_stroke) (cr);
}

static void
draw_lane (cairo_t *cr, const Figure *self, const ImmHappening *lane, double base)
{
  const ImmTheme *theme = self->theme;
  double top = base - SPIKE_HEIGHT * theme->font_scale, written[IMM_N_SIDES] = { 0 };

  imm_set_color (cr, theme->text);
  imm_draw_label (cr, theme, IMM_FONT_BODY, lane->name, 0, (base + top) / 2, 0,
                  NAME_WIDTH * theme->font_scale);
  imm_set_color (cr, theme->line);
  draw_line (cr, place (self, self->start) - 8, base + 0.5, self->width, base + 0.5, 1);
  for (guint i = self->first; i < self->end; i++) {
    const ImmHappening *happening = &self->happenings[i];
    ImmSide side = happening->side;
    double x = place_time (self, happening->time), left = fmax (x + 11, written[side]);

    if (!is_in_lane (happening, lane))
      continue;
    imm_set_color (cr, lane->kind == IMM_HAPPENING_INPUT ? theme->text
                                                         : imm_theme_series_color (theme, side));
    draw_line (cr, x, base, x, top + (side == IMM_SIDE_OWN ? 0 : 7), 2);
    draw_head (cr, side, x, top);
    if (happening->value &&
        (left == x + 11 || happening->time == self->result->counterexample->time))
      written[side] = left + 6 +
                      imm_draw_label (cr, theme, IMM_FONT_VALUE, happening->value, left,
                                      top + 15.0 * side * theme->font_scale, 0, END_WIDTH - 14);
  }
}

static void
draw_legend (cairo_t *cr, const Figure *self, double y)
{
  const ImmProperty *property = self->result->property;
  const ImmNode *calls[] = { property->study.root.node, property->other.node };
  double x = 8;

  for (ImmSide side = 0; side < IMM_N_SIDES; side++) {
    g_autofree char *call = imm_span_copy_text (calls[side]->span);

    imm_set_color (cr, imm_theme_series_color (self->theme, side));
    draw_head (cr, side, x, y);
    imm_set_color (cr, self->theme->text);
    x += 40 + imm_draw_label (cr, self->theme, IMM_FONT_BODY, call, x + 13, y, 0, self->width / 3);
  }
}

static void
draw_ruler (cairo_t *cr, const Figure *self, double top, double bottom)
{
  ImmTicks ticks = imm_ticks_between (self->start, self->stop, self->width / 110, 0);

  for (guint i = 0; i < ticks.count; i++) {
    g_autofree char *text = imm_ticks_format (ticks, i);
    double x = place (self, imm_ticks_get (ticks, i));

    imm_set_color (cr, self->theme->grid);
    draw_line (cr, x + 0.5, top, x + 0.5, bottom, 1);
    imm_set_color (cr, self->theme->dim_text);
    imm_draw_label (cr, self->theme, IMM_FONT_SMALL, text, x, bottom + top / 2, 0.5, 0);
  }
}

void
imm_comparison_draw (cairo_t *cr, const ImmExploration *result, const ImmTheme *theme, double width)
{
  Figure self = make_figure (result, theme, width);
  double top = STRIP_HEIGHT * theme->font_scale, lane_height = LANE_HEIGHT * theme->font_scale;
  double bottom = top + self.n_lanes * lane_height,
         x = place_time (&self, result->counterexample->time);

  draw_legend (cr, &self, top / 2);
  draw_ruler (cr, &self, top, bottom);
  imm_set_color (cr, imm_color_with_alpha (theme->error, 0.18));
  imm_rounded_rectangle (cr, x - 10, top, 20, bottom - top + 3, 4);
  cairo_fill (cr);
  imm_set_color (cr, theme->error);
  imm_draw_label (cr, theme, IMM_FONT_VALUE, _ ("first difference"), x + 14, bottom + top / 2, 0,
                  0);
  for (guint i = 0; i < self.n_lanes; i++)
    draw_lane (cr, &self, self.lanes[i], top + (i + 1) * lane_height);
}
