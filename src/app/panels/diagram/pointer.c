/* The mouse, the touchpad and drops. */
#include "app/panels/diagram/commands.h"
#include "app/panels/diagram/input.h"
#include "app/panels/diagram/translation-offers.h"
#include "draw/diagram/annotations.h"
#include "draw/diagram/hand-routes.h"

#include <glib/gi18n.h>
#include <math.h>

/* In pixels. */
#define PIN_REACH 10
#define WIRE_REACH 5
#define DRAG_THRESHOLD 4
#define SCROLL_STEP 40
#define ZOOM_STEP 1.15

typedef enum {
  DRAG_NONE,
  DRAG_BAND,
  DRAG_MOVE,
  DRAG_WIRE,
  DRAG_SEGMENT,
  DRAG_RESIZE,
  DRAG_PAN,
} Drag;

typedef struct {
  ImmDiagramCanvas *canvas;
  ImmPoint at; /* the pointer, in the widget */
  double pinch;
  const char *cursor;
  gboolean is_inside;
  gboolean has_menu; /* which took the pointer away */

  Drag drag;
  gboolean has_moved;
  gboolean toggles;
  ImmWireExtent extent; /* of the wire being drawn */
  ImmPoint start;       /* in the diagram */
  ImmPoint panned;      /* so far */
  const ImmPin *loose;  /* where the wire being drawn starts */
  const ImmWire *wire;  /* whose segment or end is being dragged */
  const ImmWire *held;  /* the selected wire, if the drag began at one of its ends */
  const ImmPin *grabbed;
  guint segment;
  const ImmAnnotation *resized;
} Pointer;

static const ImmDiagram *
get_diagram (const Pointer *self)
{
  return imm_diagram_canvas_get_diagram (self->canvas);
}

static ImmPoint
get_point (const Pointer *self)
{
  return imm_diagram_canvas_to_diagram (self->canvas, self->at.x, self->at.y);
}

/* Zoomed far out, pins must not crowd out their boxes. */
static const ImmPin *
pick_pin (const Pointer *self)
{
  double reach = MIN (PIN_REACH / imm_diagram_canvas_get_zoom (self->canvas), 16);
  const ImmPin *pin = imm_diagram_pick_pin (get_diagram (self), get_point (self), reach);
  const ImmBox *box = imm_diagram_pick_box (get_diagram (self), get_point (self));

  /* The ports inside an expanded box cannot be moved, so they are all pin. */
  return pin == NULL && box != NULL && box->kind != IMM_BOX_COMPONENT && box->parent != NULL
             ? box->pins
             : pin;
}

/* An expanded box is taken by its header; below that is the floor of its diagram. */
static const ImmBox *
pick_box (const Pointer *self)
{
  const ImmBox *box = imm_diagram_pick_box (get_diagram (self), get_point (self));

  return box != NULL && box->is_expanded && get_point (self).y > box->rect.y + IMM_BOX_HEADER ? NULL
                                                                                              : box;
}

/* The selected wire comes first, as it may share its line with others. */
static const ImmWire *
pick_wire (const Pointer *self)
{
  double reach = WIRE_REACH / imm_diagram_canvas_get_zoom (self->canvas);
  const ImmWire *selected = imm_diagram_canvas_get_lone_wire (self->canvas);
  const ImmWire *wire = imm_diagram_pick_wire (get_diagram (self), get_point (self), reach);
  ImmRect run;

  if (selected == NULL || (wire != NULL && wire->clauses != NULL))
    return wire;
  run = imm_wire_get_segment (selected, imm_wire_find_nearest_segment (selected, get_point (self)));
  return imm_rect_contains (imm_rect_grow (run, reach, reach), get_point (self)) ? selected : wire;
}

static const ImmAnnotation *
pick_annotation (const Pointer *self)
{
  if (pick_box (self) != NULL || pick_wire (self) != NULL)
    return NULL;
  return imm_diagram_pick_annotation (get_diagram (self), get_point (self),
                                      WIRE_REACH / imm_diagram_canvas_get_zoom (self->canvas));
}

static const char *
pick_key (const Pointer *self)
{
  const ImmBox *box = pick_box (self);
  const ImmWire *wire = pick_wire (self);
  const ImmAnnotation *annotation = pick_annotation (self);

  return box != NULL          ? box->key
         : wire != NULL       ? wire->key
         : annotation != NULL ? annotation->key
                              : NULL;
}

/* What dragging from here would do. */
static Drag
choose_drag (const Pointer *self)
{
  const ImmAnnotation *annotation = pick_annotation (self);
  ImmRect grip;

  if (pick_pin (self) != NULL)
    return DRAG_WIRE;
  if (pick_box (self) != NULL)
    return DRAG_MOVE;
  if (annotation == NULL)
    return pick_wire (self) != NULL ? DRAG_SEGMENT : DRAG_BAND;
  return imm_annotation_get_grip (annotation, &grip) && get_point (self).x >= grip.x &&
                 get_point (self).y >= grip.y
             ? DRAG_RESIZE
             : DRAG_MOVE;
}

/* Drawing a wire */

static void
begin_wire (Pointer *self)
{
  const ImmDiagram *diagram = get_diagram (self);
  ImmDraft *draft = imm_diagram_canvas_get_draft (self->canvas);

  if (self->wire != NULL)
    self->loose = self->loose == self->wire->source ? self->wire->target : self->wire->source;
  draft->kind = IMM_DRAFT_WIRE;
  draft->from = imm_pin_get_point (self->loose);
  draft->hovered_pin = self->loose;
  draft->fitting = g_hash_table_new (NULL, NULL);
  for (guint i = 0; i < diagram->boxes->len; i++) {
    const ImmBox *box = diagram->boxes->pdata[i];
    for (guint p = 0; p < box->n_pins; p++) {
      g_autofree char *refusal = imm_explain_pins (self->loose, &box->pins[p]);
      if (refusal == NULL)
        g_hash_table_add (draft->fitting, &box->pins[p]);
    }
  }
}

/* From an end of the selected wire, a drag moves that end or draws another wire. Where the pointer
 * is tells which: only an output can take the place of an output. */
static void
choose_moving_or_drawing (Pointer *self)
{
  const ImmPin *pin = pick_pin (self);
  const ImmBox *box = pin != NULL ? pin->box : pick_box (self);
  gboolean is_new;

  if (self->held == NULL || box == NULL || pin == self->grabbed)
    return;
  is_new = pin != NULL ? pin->is_source != self->grabbed->is_source : self->grabbed->is_source;
  if (is_new == (self->wire == NULL))
    return;
  self->wire = is_new ? NULL : self->held;
  self->loose = self->grabbed;
  imm_diagram_canvas_clear_draft (self->canvas);
  begin_wire (self);
}

/* The pin under the pointer, or over a box the nearest of its pins, a fitting one if it has any. */
static const ImmPin *
find_other_end (const Pointer *self, GHashTable *fitting)
{
  const ImmPin *best = pick_pin (self);
  const ImmBox *box = best == NULL ? pick_box (self) : NULL;
  double least = INFINITY;

  for (guint i = 0; box != NULL && box != self->loose->box && i < box->n_pins; i++) {
    const ImmPin *pin = &box->pins[i];
    double cost = fabs (imm_pin_get_point (pin).y - get_point (self).y) +
                  (g_hash_table_contains (fitting, pin) ? 0 : 1e6) +
                  (pin->is_source != self->loose->is_source ? 0 : 1e6);
    if (cost < least) {
      least = cost;
      best = pin;
    }
  }
  return best != self->loose ? best : NULL;
}

static void
update_wire (Pointer *self, ImmDraft *draft)
{
  const ImmPin *other = find_other_end (self, draft->fitting);

  g_free (draft->refusal);
  g_clear_pointer (&draft->hint, g_free);
  draft->refusal = other != NULL ? imm_explain_pins (self->loose, other) : NULL;
  if (self->wire != NULL) {
    /* Its translation may make types fit, which the checker will tell. */
    if (other != NULL && self->wire->clauses != NULL &&
        imm_pins_need_translation (self->loose, other))
      g_clear_pointer (&draft->refusal, g_free);
    draft->hint = other == NULL ? g_strdup (_ ("Drop this end on another port.")) : NULL;
  } else if (other != NULL && imm_pins_can_trade_places (self->loose, other)) {
    g_clear_pointer (&draft->refusal, g_free);
    draft->hint = g_strdup_printf (_ ("Let go to move “%s” here."), self->loose->name);
  } else if (other != NULL && draft->refusal == NULL) {
    g_auto (ImmWirePlan) plan =
        imm_plan_wire (get_diagram (self), self->loose, other, self->extent);

    draft->refusal = g_steal_pointer (&plan.refusal);
    draft->hint = g_steal_pointer (&plan.hint);
  } else if (other != NULL && imm_pins_need_translation (self->loose, other)) {
    g_autofree char *misfit = draft->refusal;

    draft->refusal = g_strjoin (" ", misfit, _ ("Let go to translate."), NULL);
  }
  draft->to =
      other != NULL && draft->refusal == NULL ? imm_pin_get_point (other) : get_point (self);
}

static void
end_wire (Pointer *self, const ImmDraft *draft)
{
  const ImmPin *other = find_other_end (self, draft->fitting);

  if (self->wire != NULL && draft->refusal == NULL) {
    if (other != NULL)
      imm_diagram_reconnect (self->canvas, self->wire, other);
  } else if (other != NULL && draft->refusal == NULL &&
             imm_pins_can_trade_places (self->loose, other))
    imm_diagram_move_port (self->canvas, self->loose, other);
  else if (self->wire == NULL && other != NULL && imm_pins_need_translation (self->loose, other))
    imm_diagram_offer_translations (self->canvas, self->loose, other, self->extent);
  else if (draft->refusal != NULL)
    imm_shell_toast (imm_diagram_canvas_get_workbench (self->canvas)->shell, "%s", draft->refusal);
  else if (other != NULL)
    imm_diagram_couple (self->canvas, self->loose, other, self->extent,
                        pick_pin (self) == NULL && imm_box_is_placeholder (other->box));
  else if (pick_box (self) == NULL && pick_pin (self) == NULL)
    imm_diagram_offer_couplings (self->canvas, self->loose->box, self->loose,
                                 imm_rect_around (draft->to, draft->to));
}

/* Selecting and moving */

static void
end_band (Pointer *self)
{
  const ImmDiagram *diagram = get_diagram (self);
  ImmRect band = imm_rect_around (self->start, get_point (self));
  g_autoptr (GPtrArray) keys = g_ptr_array_new_null_terminated (1, NULL, TRUE);

  for (guint i = 0; i < diagram->boxes->len; i++) {
    const ImmBox *box = diagram->boxes->pdata[i];
    if (imm_rect_intersects (band, box->rect) &&
        !(box->is_expanded && imm_rect_contains (box->rect, self->start)) &&
        (box->parent == NULL || imm_rect_contains (box->parent->rect, self->start)))
      g_ptr_array_add (keys, box->key);
  }
  /* Only those that are wholly inside, or selecting on a frame's floor would take the frame. */
  for (guint i = 0; i < diagram->annotations->len; i++) {
    const ImmAnnotation *annotation = diagram->annotations->pdata[i];
    ImmRect both = imm_rect_union (band, annotation->rect);

    if (both.width < band.width + 1 && both.height < band.height + 1)
      g_ptr_array_add (keys, annotation->key);
  }
  imm_diagram_canvas_select (self->canvas, (const char *const *) keys->pdata, self->toggles);
}

static ImmPoint
get_snapped_drag (const Pointer *self)
{
  return (ImmPoint){ imm_snap_to_grid (get_point (self).x - self->start.x),
                     imm_snap_to_grid (get_point (self).y - self->start.y) };
}

/* A port that is dropped on a component was meant to be coupled to it. */
static gboolean
couple_dropped_port (Pointer *self)
{
  const ImmDiagram *diagram = get_diagram (self);
  const ImmBox *port = imm_diagram_get_single (self->canvas);
  const ImmPin *best = NULL;
  double least = INFINITY;

  for (guint i = 0; port != NULL && port->kind != IMM_BOX_COMPONENT && i < diagram->boxes->len;
       i++) {
    const ImmBox *box = diagram->boxes->pdata[i];
    if (box->kind != IMM_BOX_COMPONENT || box->parent != NULL ||
        !imm_rect_contains (imm_rect_grow (box->rect, PIN_REACH, 0), get_point (self)))
      continue;
    for (guint p = 0; p < box->n_pins; p++) {
      double distance = fabs (imm_pin_get_point (&box->pins[p]).y - get_point (self).y);
      if (box->pins[p].is_source != port->pins->is_source && distance < least) {
        least = distance;
        best = &box->pins[p];
      }
    }
  }
  if (best == NULL)
    return FALSE;

  g_autofree char *refusal = imm_explain_pins (port->pins, best);
  if (refusal != NULL)
    imm_shell_toast (imm_diagram_canvas_get_workbench (self->canvas)->shell, "%s", refusal);
  else
    imm_diagram_couple (self->canvas, port->pins, best, self->extent, FALSE);
  return TRUE;
}

static void
end_move (Pointer *self)
{
  ImmPoint by = get_snapped_drag (self);
  ImmPoint shown = get_diagram (self)->drag;

  if (couple_dropped_port (self))
    return;
  if (by.x != 0 || by.y != 0)
    imm_diagram_move (self->canvas, (ImmPoint){ by.x - shown.x, by.y - shown.y }, FALSE);
  imm_diagram_canvas_preview_move (self->canvas, (ImmPoint){ 0, 0 });
}

static void
update_segment (Pointer *self, ImmDraft *draft)
{
  g_autoptr (GArray) points =
      imm_route_move_segment (self->wire, self->segment, get_snapped_drag (self));

  g_clear_pointer (&draft->corners, g_array_unref);
  draft->kind = IMM_DRAFT_ROUTE;
  draft->corners = imm_route_trace (self->wire, points, get_diagram (self)->boxes);
  g_free (draft->refusal);
  draft->refusal =
      draft->corners == NULL && points->len > 0 ? g_strdup (_ ("A box is in the way.")) : NULL;
  draft->to = get_point (self);
}

static void
end_segment (Pointer *self)
{
  ImmPoint by = get_snapped_drag (self);

  if ((imm_wire_get_segment (self->wire, self->segment).width > 0 ? by.y : by.x) != 0)
    imm_diagram_move_segment (self->canvas, self->wire, self->segment, by);
}

static void
update_resize (Pointer *self, ImmDraft *draft)
{
  ImmRect r = self->resized->rect;
  ImmPoint by = get_snapped_drag (self);

  *draft = (ImmDraft){ .kind = IMM_DRAFT_BAND,
                       .from = { r.x, r.y },
                       .to = { r.x + fmax (r.width + by.x, IMM_ANNOTATION_LEAST_WIDTH),
                               r.y + fmax (r.height + by.y, IMM_ANNOTATION_LEAST_HEIGHT) } };
}

static void
end_click (Pointer *self)
{
  const ImmPin *pin = self->drag == DRAG_WIRE ? self->loose : NULL;
  const ImmBox *box = pick_box (self);
  g_autofree char *key = g_strdup (pin != NULL ? pin->box->key : pick_key (self));

  if (pin != NULL && pin->box->kind == IMM_BOX_COMPONENT) {
    imm_selection_select_one (imm_diagram_canvas_get_workbench (self->canvas)->selection, key,
                              pin->name);
  } else if (box != NULL && imm_box_can_expand (box) &&
             imm_rect_contains (imm_box_get_expander (box), get_point (self))) {
    imm_diagram_canvas_toggle_expanded (self->canvas, key);
  } else {
    imm_diagram_canvas_select (self->canvas, (const char *const[]){ key, NULL }, self->toggles);
  }
  imm_diagram_canvas_focus (self->canvas, key);
}

static void
on_drag_begin (GtkGesture *gesture, double x, double y, Pointer *self)
{
  GdkModifierType keys =
      gtk_event_controller_get_current_event_state (GTK_EVENT_CONTROLLER (gesture));
  guint button = gtk_gesture_single_get_current_button (GTK_GESTURE_SINGLE (gesture));

  /* First, since a field that loses the focus may change the model. A context menu keeps it. */
  if (button != GDK_BUTTON_SECONDARY)
    imm_diagram_canvas_focus (self->canvas, NULL);
  self->at = (ImmPoint){ x, y };
  self->drag = DRAG_NONE;
  if (get_diagram (self) == NULL || button == GDK_BUTTON_SECONDARY)
    return;
  self->start = get_point (self);
  self->panned = (ImmPoint){ 0, 0 };
  self->has_moved = FALSE;
  self->toggles = (keys & (GDK_SHIFT_MASK | GDK_CONTROL_MASK)) != 0;
  self->loose = pick_pin (self);
  self->drag = button == GDK_BUTTON_MIDDLE || (keys & GDK_ALT_MASK) ? DRAG_PAN : choose_drag (self);
  self->resized = pick_annotation (self);
  self->wire = self->drag == DRAG_SEGMENT ? pick_wire (self)
                                          : imm_diagram_canvas_get_lone_wire (self->canvas);
  if (self->drag == DRAG_SEGMENT)
    self->segment = imm_wire_find_nearest_segment (self->wire, self->start);
  else if (self->wire != NULL && self->loose != self->wire->source &&
           self->loose != self->wire->target)
    self->wire = NULL;
  self->held = self->wire;
  self->grabbed = self->loose;
}

/* The pointer is still where the drag began. */
static void
start_moving (Pointer *self)
{
  const char *key = pick_key (self);

  self->has_moved = TRUE;
  if (self->drag == DRAG_WIRE)
    begin_wire (self);
  if (self->drag == DRAG_WIRE || self->drag == DRAG_BAND || self->drag == DRAG_PAN || key == NULL)
    return;
  imm_diagram_canvas_hold_view (self->canvas);
  if (!imm_diagram_canvas_is_selected (self->canvas, key))
    imm_diagram_canvas_select (self->canvas, (const char *const[]){ key, NULL },
                               self->toggles && self->drag == DRAG_MOVE);
}

static void
on_drag_update (GtkGestureDrag *gesture, double dx, double dy, Pointer *self)
{
  ImmDraft *draft = imm_diagram_canvas_get_draft (self->canvas);

  if (self->drag == DRAG_NONE || (!self->has_moved && hypot (dx, dy) < DRAG_THRESHOLD))
    return;
  gtk_gesture_drag_get_start_point (gesture, &self->at.x, &self->at.y);
  if (!self->has_moved)
    start_moving (self);
  self->at = (ImmPoint){ self->at.x + dx, self->at.y + dy };

  if (self->drag == DRAG_PAN) {
    imm_diagram_canvas_pan (self->canvas, dx - self->panned.x, dy - self->panned.y);
    self->panned = (ImmPoint){ dx, dy };
  } else if (self->drag == DRAG_MOVE) {
    imm_diagram_canvas_preview_move (self->canvas, get_snapped_drag (self));
  } else if (self->drag == DRAG_WIRE) {
    self->extent = gtk_event_controller_get_current_event_state (GTK_EVENT_CONTROLLER (gesture)) &
                           GDK_SHIFT_MASK
                       ? IMM_WIRE_ONE
                       : IMM_WIRE_LIKELIEST;
    choose_moving_or_drawing (self);
    update_wire (self, draft);
  } else if (self->drag == DRAG_SEGMENT) {
    update_segment (self, draft);
  } else if (self->drag == DRAG_RESIZE) {
    update_resize (self, draft);
  } else {
    *draft = (ImmDraft){ .kind = IMM_DRAFT_BAND, .from = self->start, .to = get_point (self) };
  }
  gtk_widget_queue_draw (GTK_WIDGET (self->canvas));
}

static void
cancel_drag (Pointer *self)
{
  self->drag = DRAG_NONE;
  imm_diagram_canvas_clear_draft (self->canvas);
  imm_diagram_canvas_preview_move (self->canvas, (ImmPoint){ 0, 0 });
}

static void
on_drag_end (GtkGestureDrag *gesture, double dx, double dy, Pointer *self)
{
  on_drag_update (gesture, dx, dy, self);
  if (self->drag == DRAG_NONE || self->drag == DRAG_PAN)
    return;
  if (!self->has_moved)
    end_click (self);
  else if (self->drag == DRAG_WIRE)
    end_wire (self, imm_diagram_canvas_get_draft (self->canvas));
  else if (self->drag == DRAG_MOVE)
    end_move (self);
  else if (self->drag == DRAG_SEGMENT)
    end_segment (self);
  else if (self->drag == DRAG_RESIZE)
    imm_diagram_resize (self->canvas, self->resized, get_snapped_drag (self));
  else
    end_band (self);
  cancel_drag (self);
}

static void
on_diagram_changed (ImmDiagramCanvas *canvas, Pointer *self)
{
  if (self->drag == DRAG_WIRE || self->drag == DRAG_SEGMENT || self->drag == DRAG_RESIZE)
    self->drag = DRAG_NONE;
}

static gboolean
on_key_pressed (GtkEventControllerKey *keys, guint key, guint code, GdkModifierType state,
                Pointer *self)
{
  if (key != GDK_KEY_Escape || self->drag == DRAG_NONE)
    return GDK_EVENT_PROPAGATE;
  cancel_drag (self);
  return GDK_EVENT_STOP;
}

static void
on_pressed (GtkGestureClick *gesture, int n_presses, double x, double y, Pointer *self)
{
  guint button = gtk_gesture_single_get_current_button (GTK_GESTURE_SINGLE (gesture));

  self->at = (ImmPoint){ x, y };
  if (button != GDK_BUTTON_SECONDARY)
    return;
  imm_diagram_canvas_focus (self->canvas, NULL);
  if (get_diagram (self) == NULL)
    return;

  g_autofree char *key = g_strdup (pick_key (self));
  if (key == NULL || !imm_diagram_canvas_is_selected (self->canvas, key))
    imm_diagram_canvas_select_one (self->canvas, key);
  self->has_menu = TRUE;
  imm_diagram_pop_up_menu (self->canvas, &(GdkRectangle){ (int) x, (int) y, 1, 1 }, TRUE);
}

static void
on_released (GtkGestureClick *gesture, int n_presses, double x, double y, Pointer *self)
{
  if (n_presses != 2 || get_diagram (self) == NULL || self->toggles ||
      gtk_gesture_single_get_current_button (GTK_GESTURE_SINGLE (gesture)) != GDK_BUTTON_PRIMARY)
    return;

  const ImmBox *box = pick_box (self);
  if (box != NULL && imm_box_can_expand (box) &&
      imm_rect_contains (imm_box_get_expander (box), get_point (self)))
    return;
  self->drag = DRAG_NONE;
  imm_diagram_open (self->canvas);
}

/* Hovering, scrolling and dropping */

static const char *
choose_cursor (const Pointer *self)
{
  Drag drag = choose_drag (self);
  const ImmWire *wire = drag == DRAG_SEGMENT ? pick_wire (self) : NULL;

  if (wire != NULL)
    return imm_wire_get_segment (wire, imm_wire_find_nearest_segment (wire, get_point (self)))
                       .width > 0
               ? "ns-resize"
               : "ew-resize";
  return drag == DRAG_WIRE ? "crosshair" : drag == DRAG_RESIZE ? "nwse-resize" : NULL;
}

static void
on_motion (GtkEventControllerMotion *motion, double x, double y, Pointer *self)
{
  ImmDraft *draft = imm_diagram_canvas_get_draft (self->canvas);

  if (!gtk_event_controller_motion_is_pointer (motion))
    return;
  self->at = (ImmPoint){ x, y };
  self->is_inside = TRUE;
  self->has_menu = FALSE;
  if (get_diagram (self) == NULL || draft->kind != IMM_DRAFT_NONE)
    return;

  const char *cursor = choose_cursor (self);
  if (g_strcmp0 (cursor, self->cursor) != 0)
    gtk_widget_set_cursor_from_name (GTK_WIDGET (self->canvas), cursor);
  self->cursor = cursor;
  if (draft->hovered_pin == pick_pin (self))
    return;
  draft->hovered_pin = pick_pin (self);
  gtk_widget_queue_draw (GTK_WIDGET (self->canvas));
}

static void
on_leave (Pointer *self)
{
  self->is_inside = self->has_menu;
}

gboolean
imm_diagram_find_free_spot (ImmDiagramCanvas *canvas, ImmPoint *spot)
{
  Pointer *self = g_object_get_data (G_OBJECT (canvas), "pointer");

  *spot = get_point (self);
  return self->is_inside && pick_box (self) == NULL;
}

static gboolean
on_scroll (GtkEventControllerScroll *scroll, double dx, double dy, Pointer *self)
{
  GdkModifierType keys =
      gtk_event_controller_get_current_event_state (GTK_EVENT_CONTROLLER (scroll));
  double step =
      gtk_event_controller_scroll_get_unit (scroll) == GDK_SCROLL_UNIT_WHEEL ? SCROLL_STEP : 1;

  if (keys & GDK_CONTROL_MASK)
    imm_diagram_canvas_zoom_at (self->canvas, pow (ZOOM_STEP, -dy * step / SCROLL_STEP), self->at.x,
                                self->at.y);
  else if (keys & GDK_SHIFT_MASK)
    imm_diagram_canvas_pan (self->canvas, -dy * step, -dx * step);
  else
    imm_diagram_canvas_pan (self->canvas, -dx * step, -dy * step);
  return GDK_EVENT_STOP;
}

static void
on_pinch_begin (Pointer *self)
{
  self->pinch = 1;
  cancel_drag (self);
}

static void
on_pinch (GtkGesture *gesture, double scale, Pointer *self)
{
  gtk_gesture_get_bounding_box_center (gesture, &self->at.x, &self->at.y);
  imm_diagram_canvas_zoom_at (self->canvas, scale / self->pinch, self->at.x, self->at.y);
  self->pinch = scale;
}

static gboolean
on_drop (GtkDropTarget *target, const GValue *id, double x, double y, Pointer *self)
{
  ImmPoint at = imm_diagram_canvas_to_diagram (self->canvas, x, y);

  if (get_diagram (self) == NULL)
    return FALSE;
  imm_diagram_canvas_focus (self->canvas, NULL);
  imm_diagram_add (self->canvas, g_value_get_string (id), &at);
  return TRUE;
}

static gpointer
add_controller (Pointer *self, gpointer controller, const char *signal, GCallback handler)
{
  g_signal_connect (controller, signal, handler, self);
  gtk_widget_add_controller (GTK_WIDGET (self->canvas), controller);
  return controller;
}

void
imm_diagram_attach_pointer (ImmDiagramCanvas *canvas)
{
  Pointer *self = g_new0 (Pointer, 1);

  self->canvas = canvas;
  g_object_set_data_full (G_OBJECT (canvas), "pointer", self, g_free);
  g_signal_connect (canvas, "diagram-changed", G_CALLBACK (on_diagram_changed), self);

  GtkGestureSingle *drag =
      add_controller (self, gtk_gesture_drag_new (), "drag-begin", G_CALLBACK (on_drag_begin));
  gtk_gesture_single_set_button (drag, 0);
  g_signal_connect (drag, "drag-update", G_CALLBACK (on_drag_update), self);
  g_signal_connect (drag, "drag-end", G_CALLBACK (on_drag_end), self);
  g_signal_connect_swapped (drag, "cancel", G_CALLBACK (cancel_drag), self);

  GtkGestureSingle *click =
      add_controller (self, gtk_gesture_click_new (), "pressed", G_CALLBACK (on_pressed));
  gtk_gesture_single_set_button (click, 0);
  g_signal_connect (click, "released", G_CALLBACK (on_released), self);

  GtkGesture *pinch =
      add_controller (self, gtk_gesture_zoom_new (), "scale-changed", G_CALLBACK (on_pinch));
  g_signal_connect_swapped (pinch, "begin", G_CALLBACK (on_pinch_begin), self);

  GtkEventController *motion =
      add_controller (self, gtk_event_controller_motion_new (), "motion", G_CALLBACK (on_motion));
  g_signal_connect_swapped (motion, "leave", G_CALLBACK (on_leave), self);

  add_controller (self, gtk_event_controller_key_new (), "key-pressed",
                  G_CALLBACK (on_key_pressed));
  add_controller (self, gtk_event_controller_scroll_new (GTK_EVENT_CONTROLLER_SCROLL_BOTH_AXES),
                  "scroll", G_CALLBACK (on_scroll));
  add_controller (self, gtk_drop_target_new (G_TYPE_STRING, GDK_ACTION_COPY), "drop",
                  G_CALLBACK (on_drop));
}
