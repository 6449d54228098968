#include "draw/dashboard/whole-dashboard.h"

#include <string.h>

#include "draw/picture.h"
#include "run/stroke.h"

#define COLUMN_WIDTH 420.0
#define GAP 12.0
#define MOST_MARKS 1000

typedef struct {
  const ImmReadout *readouts;
  guint n_readouts;
  const ImmItemLook *look;
  guint n_columns;
} Sheet;

static void
clear_mark (gpointer mark)
{
  g_free ((char *) ((ImmPlotMark *) mark)->label);
}

static GArray *
list_marks (const ImmFrame *frame)
{
  GArray *marks = g_array_new (FALSE, FALSE, sizeof (ImmPlotMark));

  g_array_set_clear_func (marks, clear_mark);
  for (guint i = frame->n_changes_made - MIN (frame->n_changes_made, MOST_MARKS);
       i < frame->n_changes_made; i++) {
    const ImmFrameParameter *parameter = &frame->changes[i].parameter;
    const char *dot = strrchr (parameter->name, '.');
    ImmPlotMark mark = { imm_time_to_real (frame->changes[i].time, frame->resolution),
                         imm_change_name_is_stroke (parameter->name)
                             ? imm_stroke_abbreviate (parameter->name, parameter->value)
                             : g_strdup_printf ("%s = %s", dot != NULL ? dot + 1 : parameter->name,
                                                parameter->value),
                         parameter->name };

    g_array_append_val (marks, mark);
  }
  return marks;
}

ImmDashboardView *
imm_dashboard_view_new (const ImmFrame *frame, const ImmTheme *theme)
{
  ImmDashboardView *self = g_new0 (ImmDashboardView, 1);

  self->frame = imm_frame_ref (frame);
  self->readouts = imm_readouts_get_dashboard (frame->readouts, &self->n_readouts);
  self->marks = list_marks (frame);
  self->look = (ImmItemLook){ .theme = theme,
                              .marks = (const ImmPlotMark *) self->marks->data,
                              .n_marks = self->marks->len,
                              .now = imm_time_to_real (frame->now, frame->resolution),
                              .horizon = imm_time_to_real (frame->horizon, frame->resolution) };
  return self;
}

void
imm_dashboard_view_free (ImmDashboardView *self)
{
  g_array_unref (self->marks);
  imm_frame_unref (self->frame);
  g_free (self);
}

static double
get_width (const Sheet *self)
{
  return self->n_columns * (COLUMN_WIDTH + GAP) + GAP;
}

static void
draw_at (const Sheet *self, cairo_t *cr, const ImmReadout *readout, cairo_rectangle_t place)
{
  if (cr == NULL)
    return;
  cairo_save (cr);
  cairo_translate (cr, place.x, place.y);
  imm_item_draw (cr, readout, self->look, place.width, place.height);
  cairo_restore (cr);
}

/* Scenes go across the top. Below them the rows stay together, and each chart goes into the shorter
 * column. It gives the height, and with no `cr` only that. */
static double
lay_out (const Sheet *self, cairo_t *cr)
{
  const ImmTheme *theme = self->look->theme;
  double bottoms[2] = { GAP, GAP }, full = get_width (self) - 2 * GAP;

  for (guint i = 0; i < self->n_readouts; i++) {
    const ImmReadout *readout = &self->readouts[i];
    double height = MIN (imm_item_measure (readout, theme, full), 1.2 * COLUMN_WIDTH);

    if (readout->item->kind == IMM_ITEM_SCENE) {
      draw_at (self, cr, readout, (cairo_rectangle_t){ GAP, bottoms[0], full, height });
      bottoms[1] = bottoms[0] += height + GAP;
    }
  }
  for (gboolean are_charts = FALSE; are_charts <= TRUE; are_charts++) {
    for (guint i = 0; i < self->n_readouts; i++) {
      const ImmReadout *readout = &self->readouts[i];
      guint column = are_charts && self->n_columns > 1 && bottoms[1] < bottoms[0];
      double height = imm_item_measure (readout, theme, COLUMN_WIDTH) * (are_charts ? 1.4 : 1);

      if (readout->item->kind == IMM_ITEM_SCENE || imm_item_is_large (readout->item) != are_charts)
        continue;
      draw_at (self, cr, readout,
               (cairo_rectangle_t){ GAP + column * (COLUMN_WIDTH + GAP), bottoms[column],
                                    COLUMN_WIDTH, height });
      bottoms[column] += height;
    }
  }
  return MAX (bottoms[0], bottoms[1]) + GAP;
}

static void
draw_sheet (cairo_t *cr, gpointer data)
{
  const Sheet *self = data;

  imm_set_color (cr, self->look->theme->background);
  cairo_paint (cr);
  lay_out (self, cr);
}

gboolean
imm_dashboard_export (const ImmReadout *readouts, guint n_readouts, const ImmItemLook *look,
                      const char *path, GError **error)
{
  ImmItemLook exported = *look;
  Sheet sheet = { readouts, n_readouts, &exported, 1 };
  guint n_large = 0;

  exported.is_export = TRUE;
  for (guint i = 0; i < n_readouts; i++)
    n_large += imm_item_is_large (readouts[i].item);
  sheet.n_columns = n_large > 1 ? 2 : 1;
  return imm_picture_write (path, get_width (&sheet), lay_out (&sheet, NULL), draw_sheet, &sheet,
                            error);
}
