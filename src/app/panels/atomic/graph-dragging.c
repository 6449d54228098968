/* What a drag does in the phase graph: it moves a phase, draws a transition, bends an arrow or
 * pans. */
#include "app/panels/atomic/graph-view-private.h"

#include "app/editors/apply-edit.h"

#include <math.h>

#define DRAG_THRESHOLD 6.0
#define RIM 9.0 /* on each side of a bubble's outline */
#define GRID 10.0
#define ALIGNING 8.0 /* within which a phase lines up with another */

static ImmPhaseFigure *
get_figure (const ImmGraphView *self)
{
  return self->graph_state->figure;
}

int
imm_graph_view_find_rim (const ImmGraphView *self, ImmFigurePoint in_widget)
{
  ImmFigurePoint point = imm_graph_view_to_figure (self, in_widget);

  for (int phase = 0;
       imm_graph_view_is_editable (self) && phase < (int) get_figure (self)->graph->phases->len;
       phase++) {
    ImmFigureBox box = get_figure (self)->bubbles[phase];
    double dx = point.x - box.x, dy = point.y - box.y;

    if (hypot (dx / (box.width + 2 * RIM), dy / (box.height + 2 * RIM)) <= 0.5 &&
        hypot (dx / (box.width - 2 * RIM), dy / (box.height - 2 * RIM)) >= 0.5)
      return phase;
  }
  return -1;
}

ImmFigurePoint *
imm_graph_view_list_places (const ImmGraphView *self)
{
  const ImmPhaseFigure *figure = get_figure (self);
  ImmFigurePoint *places = g_new0 (ImmFigurePoint, figure->graph->phases->len + 1);

  for (guint i = 0; i < figure->graph->phases->len; i++)
    places[i] = (ImmFigurePoint){ figure->bubbles[i].x, figure->bubbles[i].y };
  return places;
}

ImmFigurePoint
imm_graph_view_snap (const ImmGraphView *self, int phase, ImmFigurePoint point)
{
  ImmFigurePoint place = { GRID * round (point.x / GRID), GRID * round (point.y / GRID) };

  for (int i = 0; i < (int) get_figure (self)->graph->phases->len; i++) {
    ImmFigureBox other = get_figure (self)->bubbles[i];

    if (i != phase && fabs (other.x - point.x) < ALIGNING)
      place.x = other.x;
    if (i != phase && fabs (other.y - point.y) < ALIGNING)
      place.y = other.y;
  }
  return place;
}

static void
put_phase (ImmGraphView *self, int phase, ImmFigurePoint place)
{
  get_figure (self)->bubbles[phase].x = place.x;
  get_figure (self)->bubbles[phase].y = place.y;
  imm_phase_figure_route (get_figure (self));
}

void
imm_graph_view_place_phase (ImmGraphView *self, int phase, ImmFigurePoint place)
{
  g_autofree ImmFigurePoint *places = imm_graph_view_list_places (self);
  g_autoptr (GError) error = NULL;

  places[phase] = place;
  if (imm_check_editable (self->workbench, self->graph_state->model))
    imm_graph_view_apply (self,
                          imm_edit_place_phases (self->graph_state->program,
                                                 self->graph_state->model, places, &error),
                          &error);
}

void
imm_graph_view_bend_edge (ImmGraphView *self, int edge, const ImmFigurePoint *bend)
{
  ImmDrawnEdge ends = imm_phase_graph_get_drawn_edge (get_figure (self)->graph, edge);
  g_autofree ImmFigurePoint *places = imm_graph_view_list_places (self);
  g_autoptr (GError) error = NULL;

  if (imm_check_editable (self->workbench, self->graph_state->model))
    imm_graph_view_apply (self,
                          imm_edit_bend_arrow (self->graph_state->program, self->graph_state->model,
                                               ends.from, ends.to, bend, places, &error),
                          &error);
}

static void
on_drag_begin (ImmGraphView *self, double x, double y)
{
  ImmFigurePoint point = { x, y };
  ImmGraphDrag *drag = &self->drag;
  int edge = imm_graph_view_find_edge (self, point);
  int rim = imm_graph_view_find_rim (self, point);

  *drag = (ImmGraphDrag){ IMM_DRAG_PAN, .start = point, .point = point, .part = -1, .target = -1 };
  if (!imm_graph_view_is_editable (self))
    return;
  drag->part = rim >= 0 ? rim : imm_graph_view_find_phase (self, point);
  if (drag->part >= 0) {
    drag->kind = rim >= 0 ? IMM_DRAG_TRANSITION : IMM_DRAG_PHASE;
    drag->home = (ImmFigurePoint){ get_figure (self)->bubbles[drag->part].x,
                                   get_figure (self)->bubbles[drag->part].y };
  } else if (edge >= 0 && imm_phase_graph_get_edge (get_figure (self)->graph, edge)->from >= 0) {
    drag->kind = IMM_DRAG_BEND;
    drag->part = edge;
    drag->home = imm_phase_figure_find_arrow (get_figure (self), edge)->bend;
  }
}

static void
on_drag_update (ImmGraphView *self, double dx, double dy)
{
  ImmGraphDrag *drag = &self->drag;
  ImmFigurePoint point = { drag->start.x + dx, drag->start.y + dy };
  ImmFigurePoint moved = { drag->home.x + dx / self->zoom, drag->home.y + dy / self->zoom };

  drag->is_under_way |= drag->kind != IMM_DRAG_NONE && hypot (dx, dy) >= DRAG_THRESHOLD;
  if (!drag->is_under_way)
    return;
  if (drag->kind == IMM_DRAG_PAN) {
    imm_graph_view_move (self, self->zoom,
                         (ImmFigurePoint){ self->origin.x + point.x - drag->point.x,
                                           self->origin.y + point.y - drag->point.y });
  } else if (drag->kind == IMM_DRAG_BEND) {
    ImmFigureArrow *arrow = imm_phase_figure_find_arrow (get_figure (self), drag->part);

    arrow->is_bent = TRUE;
    arrow->bend = moved;
    imm_phase_figure_route (get_figure (self));
  } else if (drag->kind == IMM_DRAG_TRANSITION) {
    drag->target = imm_graph_view_find_phase (self, point);
    drag->target = drag->target >= 0 ? drag->target : imm_graph_view_find_rim (self, point);
  } else {
    /* A phase cannot lie on another, so taking it there draws a transition. */
    get_figure (self)->bubbles[drag->part].x = drag->home.x;
    get_figure (self)->bubbles[drag->part].y = drag->home.y;
    drag->target = imm_graph_view_find_phase (self, point);
    drag->target = drag->target != drag->part ? drag->target : -1;
    put_phase (self, drag->part,
               drag->target >= 0 ? drag->home : imm_graph_view_snap (self, drag->part, moved));
  }
  drag->point = point;
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

static void
on_drag_end (ImmGraphView *self, double dx, double dy)
{
  ImmGraphDrag drag;

  on_drag_update (self, dx, dy);
  drag = self->drag;
  self->drag = (ImmGraphDrag){ IMM_DRAG_NONE };
  if (!drag.is_under_way)
    return;
  if (drag.target >= 0) {
    imm_graph_view_ask_for_transition (self, drag.part, drag.target);
  } else if (drag.kind == IMM_DRAG_PHASE || drag.kind == IMM_DRAG_BEND) {
    ImmFigureBox bubble = get_figure (self)->bubbles[drag.kind == IMM_DRAG_PHASE ? drag.part : 0];

    /* If the edit is refused, this puts the picture back as the text has it. */
    if (self->laying_out == NULL)
      imm_graph_view_set_model (self, self->graph_state->program, self->graph_state->model);
    if (drag.kind == IMM_DRAG_PHASE)
      imm_graph_view_place_phase (self, drag.part, (ImmFigurePoint){ bubble.x, bubble.y });
    else
      imm_graph_view_bend_edge (self, drag.part,
                                &imm_phase_figure_find_arrow (get_figure (self), drag.part)->bend);
  }
}

static void
on_motion (ImmGraphView *self, double x, double y)
{
  ImmFigurePoint point = { x, y };
  int rim = imm_graph_view_find_rim (self, point);
  int phase = rim >= 0 || !imm_graph_view_is_editable (self)
                  ? rim
                  : imm_graph_view_find_phase (self, point);

  if (self->drag.is_under_way)
    return;
  gtk_widget_set_cursor_from_name (GTK_WIDGET (self), rim >= 0     ? "crosshair"
                                                      : phase >= 0 ? "grab"
                                                                   : NULL);
  if (phase != self->hovered_phase)
    gtk_widget_queue_draw (GTK_WIDGET (self));
  self->hovered_phase = phase;
}

/* Four dots on the rim show where a transition can be drawn from. */
static void
draw_handles (cairo_t *cr, const ImmTheme *theme, ImmFigureBox bubble)
{
  imm_set_color (cr, theme->accent);
  for (int i = 0; i < 4; i++) {
    cairo_arc (cr, bubble.x + cos (i * G_PI_2) * bubble.width / 2,
               bubble.y + sin (i * G_PI_2) * bubble.height / 2, 4.5, 0, 2 * G_PI);
    cairo_fill (cr);
  }
}

void
imm_graph_view_draw_drag (ImmGraphView *self, cairo_t *cr, const ImmTheme *theme)
{
  const ImmGraphDrag *drag = &self->drag;

  if (!drag->is_under_way && self->hovered_phase >= 0)
    draw_handles (cr, theme, get_figure (self)->bubbles[self->hovered_phase]);
  if (!drag->is_under_way || (drag->kind != IMM_DRAG_TRANSITION && drag->target < 0))
    return;

  ImmFigureBox from = get_figure (self)->bubbles[drag->part];
  ImmFigurePoint to = imm_graph_view_to_figure (self, drag->point);
  double angle = atan2 (to.y - from.y, to.x - from.x);
  imm_set_color (cr, theme->accent);
  cairo_set_line_width (cr, 2);
  cairo_move_to (cr, from.x + cos (angle) * from.width / 2, from.y + sin (angle) * from.height / 2);
  cairo_line_to (cr, to.x - 8 * cos (angle), to.y - 8 * sin (angle));
  cairo_stroke (cr);
  imm_draw_arrowhead (cr, to.x, to.y, angle, 12);
}

void
imm_graph_view_add_dragging (ImmGraphView *self)
{
  GtkGesture *drag = gtk_gesture_drag_new ();
  GtkEventController *motion = gtk_event_controller_motion_new ();

  g_signal_connect_swapped (drag, "drag-begin", G_CALLBACK (on_drag_begin), self);
  g_signal_connect_swapped (drag, "drag-update", G_CALLBACK (on_drag_update), self);
  g_signal_connect_swapped (drag, "drag-end", G_CALLBACK (on_drag_end), self);
  g_signal_connect_swapped (motion, "motion", G_CALLBACK (on_motion), self);
  gtk_widget_add_controller (GTK_WIDGET (self), GTK_EVENT_CONTROLLER (drag));
  gtk_widget_add_controller (GTK_WIDGET (self), motion);
}
