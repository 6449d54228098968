/* Zooming and panning. */
#include "app/panels/diagram/canvas-private.h"

#include <math.h>

#define MIN_ZOOM 0.02
#define MAX_ZOOM 6.0
#define MAX_FIT_ZOOM 1.25
#define MAX_PROJECTED_ZOOM 3.0
#define MARGIN 14
/* How far a message that rests at a pin reaches out of its box, in the diagram's units. */
#define MESSAGE_REACH 74
/* The trail, the legend and the buttons lie in the corners. */
#define CORNER_WIDTH 300
#define TOP_MARGIN 32
#define BOTTOM_MARGIN 42

double
imm_diagram_canvas_get_zoom (ImmDiagramCanvas *self)
{
  return self->zoom;
}

ImmPoint
imm_diagram_canvas_to_diagram (ImmDiagramCanvas *self, double x, double y)
{
  return (ImmPoint){ self->corner.x + x / self->zoom, self->corner.y + y / self->zoom };
}

GdkRectangle
imm_diagram_canvas_to_widget (ImmDiagramCanvas *self, ImmRect rect)
{
  return (GdkRectangle){ (int) round ((rect.x - self->corner.x) * self->zoom),
                         (int) round ((rect.y - self->corner.y) * self->zoom),
                         (int) ceil (rect.width * self->zoom),
                         (int) ceil (rect.height * self->zoom) };
}

ImmRect
imm_diagram_canvas_get_view (ImmDiagramCanvas *self)
{
  return imm_rect_around (
      self->corner, imm_diagram_canvas_to_diagram (self, gtk_widget_get_width (GTK_WIDGET (self)),
                                                   gtk_widget_get_height (GTK_WIDGET (self))));
}

void
imm_diagram_canvas_pan (ImmDiagramCanvas *self, double dx, double dy)
{
  self->corner = imm_diagram_canvas_to_diagram (self, -dx, -dy);
  self->fits = FALSE;
  gtk_widget_queue_allocate (GTK_WIDGET (self));
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

void
imm_diagram_canvas_zoom_at (ImmDiagramCanvas *self, double factor, double x, double y)
{
  self->corner = imm_diagram_canvas_to_diagram (self, x, y);
  self->zoom = CLAMP (self->zoom * factor, MIN_ZOOM, MAX_ZOOM);
  imm_diagram_canvas_pan (self, x, y);
}

static ImmRect
find_bounds_with_messages (const ImmDiagram *diagram)
{
  ImmRect bounds = diagram->bounds;

  for (guint i = 0; i < diagram->wires->len; i++) {
    const ImmPin *target = ((const ImmWire *) diagram->wires->pdata[i])->target;
    ImmPoint far = imm_pin_get_point (target);

    far.x += imm_pin_get_side (target) * MESSAGE_REACH;
    bounds = imm_rect_union (bounds, imm_rect_around (far, far));
  }
  return bounds;
}

void
imm_diagram_canvas_update_fit (ImmDiagramCanvas *self)
{
  double width = gtk_widget_get_width (GTK_WIDGET (self));
  double height = gtk_widget_get_height (GTK_WIDGET (self));
  double font_scale = imm_shell_get_theme (self->workbench->shell)->font_scale;

  if (!self->fits || self->diagram == NULL)
    return;
  if (imm_instance_count_children (self->diagram->shown) == 0 &&
      self->diagram->boxes->len + self->diagram->annotations->len == 0) {
    self->zoom = font_scale;
    self->corner = (ImmPoint){ 0, 0 };
    return;
  }

  ImmRect bounds = find_bounds_with_messages (self->diagram);
  double across = MIN ((width - 2 * MARGIN) / bounds.width,
                       (height - TOP_MARGIN - BOTTOM_MARGIN) / bounds.height);
  double between = MIN ((width - 2 * CORNER_WIDTH * font_scale) / bounds.width,
                        (height - MARGIN) / bounds.height);
  double most =
      imm_shell_is_presenting (self->workbench->shell) ? MAX_PROJECTED_ZOOM : MAX_FIT_ZOOM;

  /* It has either the whole width, clear of the corners, or the whole height between them. */
  if (across >= MIN (between, most))
    height -= BOTTOM_MARGIN - TOP_MARGIN;
  self->zoom = CLAMP (MAX (across, between), MIN_ZOOM, most);
  self->corner = (ImmPoint){ bounds.x + (bounds.width - width / self->zoom) / 2,
                             bounds.y + (bounds.height - height / self->zoom) / 2 };
}

void
imm_diagram_canvas_fit (ImmDiagramCanvas *self)
{
  imm_diagram_canvas_pan (self, 0, 0);
  self->fits = TRUE;
}

void
imm_diagram_canvas_hold_view (ImmDiagramCanvas *self)
{
  self->fits = FALSE;
}

/* How far a stretch must move to lie within another; if it is longer, its start decides. */
static double
find_overhang (double start, double length, double room)
{
  return MAX (-start, MIN (0, room - start - length));
}

void
imm_diagram_canvas_scroll_to (ImmDiagramCanvas *self, ImmRect rect)
{
  GdkRectangle at = imm_diagram_canvas_to_widget (self, imm_rect_grow (rect, 12, 12));

  if (!self->fits)
    imm_diagram_canvas_pan (
        self, find_overhang (at.x, at.width, gtk_widget_get_width (GTK_WIDGET (self))),
        find_overhang (at.y, at.height, gtk_widget_get_height (GTK_WIDGET (self))));
}
