#include "draw/protocol/chart.h"

#include <glib/gi18n.h>
#include <math.h>

#include "draw/picture.h"

#define LEAST_COLUMN_WIDTH 130
#define PAGE_COLUMN_WIDTH 190
#define HEADING_HEIGHT 34
#define ROW_HEIGHT 20

static guint
count_lines (const ImmSequenceChart *self)
{
  return self->protocol->lifelines->len;
}

static double
get_column_width (const ImmSequenceChart *self)
{
  return self->width / count_lines (self);
}

static double
get_x (const ImmSequenceChart *self, guint line)
{
  return floor ((line + 0.5) * get_column_width (self)) + 0.5;
}

static double
get_row_height (const ImmSequenceChart *self)
{
  return round (ROW_HEIGHT * self->theme->font_scale);
}

double
imm_sequence_chart_measure_width (const ImmSequenceChart *self)
{
  return count_lines (self) * LEAST_COLUMN_WIDTH * self->theme->font_scale;
}

double
imm_sequence_chart_get_heading_height (const ImmSequenceChart *self)
{
  return round (HEADING_HEIGHT * self->theme->font_scale);
}

double
imm_sequence_chart_get_body_height (const ImmSequenceChart *self)
{
  return (self->protocol->messages->len + self->protocol->is_partial + 0.6) * get_row_height (self);
}

static void
draw_lifeline_box (cairo_t *cr, const ImmSequenceChart *self, guint index)
{
  const ImmTheme *theme = self->theme;
  const ImmLifeline *line = &g_array_index (self->protocol->lifelines, ImmLifeline, index);
  gboolean is_simulator = line->instance != NULL && imm_instance_is_leaf (line->instance);
  double height = imm_sequence_chart_get_heading_height (self) - 10;
  g_autoptr (PangoLayout) role =
      imm_label_new (theme, IMM_FONT_SMALL, is_simulator ? _ ("simulator") : _ ("coordinator"), 0);
  g_autoptr (PangoLayout) name = imm_label_new (
      theme, IMM_FONT_HEADING, line->name, get_column_width (self) - imm_label_width (role) - 26);
  double width = round (imm_label_width (name) + imm_label_width (role) + 22);
  double left = floor (get_x (self, index) - width / 2) + 0.5;

  imm_rounded_rectangle (cr, left, 5.5, width, height, is_simulator ? height / 2 : 4);
  imm_set_color (cr, theme->surface);
  cairo_fill_preserve (cr);
  imm_set_color (cr, theme->line);
  cairo_stroke (cr);
  imm_set_color (cr, theme->text);
  imm_label_draw (cr, name, left + 8, 5.5 + height / 2, 0, 0.5);
  imm_set_color (cr, theme->dim_text);
  imm_label_draw (cr, role, left + width - 8, 6.5 + height / 2, 1, 0.5);
}

void
imm_sequence_chart_draw_heading (cairo_t *cr, const ImmSequenceChart *self)
{
  imm_set_color (cr, self->theme->background);
  cairo_rectangle (cr, 0, 0, self->width, imm_sequence_chart_get_heading_height (self));
  cairo_fill (cr);
  cairo_set_line_width (cr, 1);
  for (guint i = 0; i < count_lines (self); i++)
    draw_lifeline_box (cr, self, i);
}

static void
draw_action (cairo_t *cr, const ImmSequenceChart *self, const ImmProtocolMessage *message, double y)
{
  g_autoptr (PangoLayout) label =
      imm_label_new (self->theme, IMM_FONT_SMALL, message->text, get_column_width (self) - 16);
  double width = imm_label_width (label) + 14;
  double height = get_row_height (self) - 4;

  imm_set_color (cr, self->theme->accent);
  imm_rounded_rectangle (cr, get_x (self, message->from) - width / 2, y - height + 2, width, height,
                         4);
  cairo_fill (cr);
  imm_set_color (cr, self->theme->on_accent);
  imm_label_draw (cr, label, get_x (self, message->from), y - height / 2 + 2, 0.5, 0.5);
}

static void
draw_arrow (cairo_t *cr, const ImmSequenceChart *self, const ImmProtocolMessage *message, double y)
{
  static const double dashes[] = { 4, 3 };
  double from = get_x (self, message->from);
  double to = get_x (self, message->to);
  double left = fmin (from, to) + 12;
  /* A long label may run on past its arrow, since each row holds one message. */
  g_autoptr (PangoLayout) label =
      imm_label_new (self->theme, IMM_FONT_SMALL, message->text, self->width - left - 4);

  imm_set_color (cr, self->theme->background);
  cairo_rectangle (cr, left - 2, y - 1 - imm_label_height (label), imm_label_width (label) + 4,
                   imm_label_height (label));
  cairo_fill (cr);

  imm_set_color (cr, message->matters ? self->theme->text : self->theme->dim_text);
  imm_label_draw (cr, label, left, y - 1, 0, 1);
  imm_set_color (cr, message->matters ? self->theme->text : self->theme->line);
  cairo_set_dash (cr, dashes, message->kind == IMM_PROTOCOL_REPLY ? 2 : 0, 0);
  cairo_move_to (cr, from, y);
  cairo_line_to (cr, to + (to > from ? -4 : 4), y);
  cairo_stroke (cr);
  cairo_set_dash (cr, NULL, 0, 0);
  imm_draw_arrowhead (cr, to, y, to > from ? 0 : G_PI, 8);
}

void
imm_sequence_chart_draw_body (cairo_t *cr, const ImmSequenceChart *self)
{
  const GArray *messages = self->protocol->messages;
  double row = get_row_height (self);
  double left, top, right, bottom;

  cairo_clip_extents (cr, &left, &top, &right, &bottom);
  imm_set_color (cr, self->theme->background);
  cairo_rectangle (cr, 0, 0, self->width, bottom);
  cairo_fill (cr);
  cairo_set_line_width (cr, 1);
  imm_set_color (cr, self->theme->line);
  for (guint i = 0; i < count_lines (self); i++) {
    cairo_move_to (cr, get_x (self, i), 0);
    cairo_line_to (cr, get_x (self, i), bottom);
  }
  cairo_stroke (cr);

  for (guint i = 0; i < messages->len; i++) {
    const ImmProtocolMessage *message = &g_array_index (messages, ImmProtocolMessage, i);
    double y = (i + 1) * row - 1.5;

    if (y < top - row || y > bottom + row)
      continue;
    if (message->kind == IMM_PROTOCOL_ACTION)
      draw_action (cr, self, message, y);
    else
      draw_arrow (cr, self, message, y);
  }
  if (self->protocol->is_partial) {
    imm_set_color (cr, self->theme->dim_text);
    imm_draw_label (cr, self->theme, IMM_FONT_SMALL,
                    _ ("More took part in this cycle than can be shown."), get_x (self, 0) + 12,
                    (messages->len + 0.8) * row, 0, 0);
  }
}

static void
draw_page (cairo_t *cr, gpointer data)
{
  imm_sequence_chart_draw_heading (cr, data);
  cairo_translate (cr, 0, imm_sequence_chart_get_heading_height (data));
  imm_sequence_chart_draw_body (cr, data);
}

gboolean
imm_sequence_chart_write (const ImmProtocol *protocol, const ImmTheme *theme, const char *path,
                          GError **error)
{
  ImmSequenceChart chart = { protocol, theme, protocol->lifelines->len * PAGE_COLUMN_WIDTH };

  return imm_picture_write (path, chart.width,
                            imm_sequence_chart_get_heading_height (&chart) +
                                imm_sequence_chart_get_body_height (&chart),
                            draw_page, &chart, error);
}
