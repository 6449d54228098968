#include "app/panels/space/lattice-view.h"

#include <math.h>

#include "app/editors/dashboard-menu.h"
#include "app/widgets/context-menu.h"
#include "draw/lattice/figure.h"

#define MARGIN 8.0
#define MAX_ZOOM 160.0
#define WHEEL_ZOOM 1.2
#define WHEEL_PIXELS 40.0
#define CLICK_REACH 4.0
#define LONG_STEP 10

struct _ImmLatticeView {
  GtkWidget parent_instance;
  ImmShownSpace *shown_space;
  ImmPainter painter;
  ImmLattice stretched; /* see get_lattice () */

  gboolean is_placed; /* by the user; otherwise all of it is fitted */
  ImmViewport view;
  ImmViewport drag_view; /* when the drag or the pinch began */
  gboolean is_panning;
  gboolean has_fault;
  GPtrArray *textures; /* GdkTexture, one for each pane; none once they are out of date */
  int texture_size[3]; /* the width, height and scale that they were made for */

  graphene_point_t origin; /* of the pane in which the pointer is, or the drag began */
  gboolean is_dragging;
  double pointer_x;
  double pointer_y;
  gboolean is_pointing;
  ImmCellPoint pointed;
};

G_DEFINE_FINAL_TYPE (ImmLatticeView, imm_lattice_view, GTK_TYPE_WIDGET)

static guint pointed_signal;

static const ImmTheme *
get_theme (ImmLatticeView *self)
{
  return imm_shell_get_theme (imm_shown_space_get_workbench (self->shown_space)->shell);
}

/* The panes share the widget equally, and show the same part of the space. */
typedef struct {
  guint n_columns;
  double width;
  double height; /* with the legend */
  double legend;
} Panes;

static Panes
get_panes (ImmLatticeView *self)
{
  const ImmLattice *lattice = imm_shown_space_get_lattice (self->shown_space);
  double width = gtk_widget_get_width (GTK_WIDGET (self));
  double height = gtk_widget_get_height (GTK_WIDGET (self));
  guint n_columns, n_rows;

  if (!lattice)
    return (Panes){ 1, width, height, 0 };
  n_columns = imm_lattice_choose_columns (lattice, get_theme (self), width, height);
  n_rows = (imm_lattice_count_panes (lattice) - 1) / n_columns + 1;
  return (Panes){ n_columns, MAX (floor (width / n_columns), 1), MAX (floor (height / n_rows), 1),
                  imm_lattice_legend_height (lattice, get_theme (self)) };
}

/* Of a pane. */
static double
get_width (ImmLatticeView *self)
{
  return get_panes (self).width;
}

/* Of the part of a pane above its legend. */
static double
get_height (ImmLatticeView *self)
{
  Panes panes = get_panes (self);

  return MAX (1, panes.height - panes.legend);
}

static cairo_rectangle_t
get_room (ImmLatticeView *self, const ImmLattice *lattice)
{
  double left = MARGIN + imm_lattice_axis_width (lattice, get_theme (self));

  return (cairo_rectangle_t){ left, MARGIN, get_width (self) - left - MARGIN,
                              get_height (self) - MARGIN };
}

/* In the shape of the view, if it can stretch. That is a shallow copy, which must not be kept. */
static const ImmLattice *
get_lattice (ImmLatticeView *self)
{
  const ImmLattice *lattice = imm_shown_space_get_lattice (self->shown_space);
  cairo_rectangle_t room;

  if (!lattice || !lattice->can_stretch)
    return lattice;
  room = get_room (self, lattice);
  self->stretched = *lattice;
  imm_lattice_stretch (&self->stretched, room.width, room.height);
  return &self->stretched;
}

static ImmViewport
get_fitted (ImmLatticeView *self)
{
  const ImmLattice *lattice = get_lattice (self);
  cairo_rectangle_t room = get_room (self, lattice);

  return imm_lattice_fit (lattice, room.x, room.y, room.width, room.height);
}

static ImmViewport
get_view (ImmLatticeView *self)
{
  return self->is_placed ? self->view : get_fitted (self);
}

static void
redraw_cells (ImmLatticeView *self)
{
  g_ptr_array_set_size (self->textures, 0);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

static ImmCellPoint
find_cell (ImmLatticeView *self, double x, double y)
{
  ImmCellPoint cell;

  imm_lattice_find_cell (get_lattice (self), get_view (self), x, y, &cell.x, &cell.y);
  return cell;
}

/* Of a huge space, only what is around the view is fetched in detail. */
static void
request_region (ImmLatticeView *self)
{
  const ImmLattice *lattice = get_lattice (self);
  ImmShot shot = imm_shown_space_get_shot (self->shown_space);
  ImmCellPoint first = find_cell (self, -get_width (self) / 4, -get_height (self) / 4);
  ImmCellPoint last = find_cell (self, get_width (self) * 1.25, get_height (self) * 1.25);

  shot.region = (ImmCellBox){ 0 };
  if (self->is_placed && lattice->size[0] * lattice->size[1] > IMM_LATTICE_MAX_SAMPLES)
    shot.region = (ImmCellBox){ { first.x, first.y, 0 }, { last.x + 1, last.y + 1, 0 } };
  imm_shown_space_set_shot (self->shown_space, shot);
}

/* The middle of the view stays over the lattice, so that it cannot get lost. */
static void
place (ImmLatticeView *self, ImmViewport view)
{
  const ImmLattice *lattice = get_lattice (self);
  double x = get_width (self) / 2, y = get_height (self) / 2;

  view.x = CLAMP (view.x, x - imm_lattice_get_width (lattice) * view.zoom, x);
  view.y = CLAMP (view.y, y - imm_lattice_get_height (lattice) * view.zoom, y);
  self->view = view;
  self->is_placed = TRUE;
  request_region (self);
  redraw_cells (self);
}

void
imm_lattice_view_fit (ImmLatticeView *self)
{
  self->is_placed = FALSE;
  if (get_lattice (self))
    request_region (self);
  redraw_cells (self);
}

static void
zoom_at (ImmLatticeView *self, ImmViewport from, double factor, double x, double y)
{
  double zoom = MIN (from.zoom * factor, MAX (MAX_ZOOM, from.zoom));

  if (zoom <= get_fitted (self).zoom * 1.001)
    imm_lattice_view_fit (self);
  else
    place (self, (ImmViewport){ x + (from.x - x) * zoom / from.zoom,
                                y + (from.y - y) * zoom / from.zoom, zoom });
}

void
imm_lattice_view_zoom (ImmLatticeView *self, double factor)
{
  double x = get_width (self) / 2, y = get_height (self) / 2;

  if (!get_lattice (self))
    return;
  if (self->is_pointing)
    imm_lattice_locate_cell (get_lattice (self), get_view (self), self->pointed.x, self->pointed.y,
                             &x, &y);
  zoom_at (self, get_view (self), factor, x, y);
}

static void
pan (ImmLatticeView *self, ImmViewport from, double dx, double dy)
{
  if (self->is_placed)
    place (self, (ImmViewport){ from.x + dx, from.y + dy, from.zoom });
}

/* Drawing */

/* A solid, or a history with rows of its own, does not follow the first pane. */
static gboolean
is_linked (ImmLatticeView *self, guint pane)
{
  const ImmLattice *lattice = imm_lattice_get_pane (get_lattice (self), pane);

  return pane == 0 || (!imm_lattice_is_solid (lattice) && lattice->row_time == 0);
}

/* Gives a shallow copy of a pane, and where it lies. */
static ImmViewport
place_pane (ImmLatticeView *self, guint pane, ImmLattice *lattice)
{
  cairo_rectangle_t room;

  *lattice = *imm_lattice_get_pane (get_lattice (self), pane);
  if (is_linked (self, pane))
    return get_view (self);
  room = get_room (self, lattice);
  if (lattice->can_stretch)
    imm_lattice_stretch (lattice, room.width, room.height);
  return imm_lattice_fit (lattice, room.x, room.y, room.width, room.height);
}

static void
renew_textures (ImmLatticeView *self)
{
  int scale = gtk_widget_get_scale_factor (GTK_WIDGET (self));
  int size[3] = { (int) get_width (self) * scale, (int) get_height (self) * scale, scale };
  gsize stride = size[0] * sizeof (guint32);

  if (memcmp (size, self->texture_size, sizeof size) != 0)
    g_ptr_array_set_size (self->textures, 0);
  memcpy (self->texture_size, size, sizeof size);
  while (self->textures->len < imm_lattice_count_panes (get_lattice (self))) {
    ImmLattice lattice;
    ImmViewport view = place_pane (self, self->textures->len, &lattice);
    guint32 *pixels = g_malloc_n (size[1], stride);
    g_autoptr (GBytes) bytes = NULL;

    imm_lattice_render (&lattice,
                        (ImmViewport){ view.x * scale, view.y * scale, view.zoom * scale }, pixels,
                        size[0], size[1]);
    bytes = g_bytes_new_take (pixels, size[1] * stride);
    g_ptr_array_add (self->textures,
                     gdk_memory_texture_new (size[0], size[1], GDK_MEMORY_DEFAULT, bytes, stride));
  }
}

static void
draw_stroke (ImmLatticeView *self, cairo_t *cr, const GArray *cells)
{
  const ImmLattice *lattice = get_lattice (self);
  ImmViewport view = get_view (self);
  ImmCellPoint first = find_cell (self, -view.zoom, -view.zoom);
  ImmCellPoint last = find_cell (self, get_width (self) + view.zoom, get_height (self) + view.zoom);
  double height = MAX (view.zoom * lattice->row_height, 1), x, y;

  for (guint i = 0; i < cells->len; i++) {
    const ImmPaintRun *run = &g_array_index (cells, ImmPaintRun, i);
    gint64 start = MAX (run->x, first.x), end = MIN (run->x + run->length, last.x + 1);

    if (run->y < first.y || run->y > last.y || start >= end)
      continue;
    imm_lattice_locate_cell (lattice, view, start, run->y, &x, &y);
    if (!lattice->is_hexagonal || view.zoom < 12)
      cairo_rectangle (cr, x - view.zoom / 2, y - height / 2, (double) (end - start) * view.zoom,
                       height);
    for (gint64 column = start; lattice->is_hexagonal && view.zoom >= 12 && column < end; column++)
      imm_lattice_trace_cell (lattice, view, cr, column, run->y);
  }
  imm_set_color (cr, imm_color_with_alpha (get_theme (self)->accent, 0.7));
  cairo_fill (cr);
}

/* White under the colour, so that it shows on any cell. */
static void
draw_outline (ImmLatticeView *self, cairo_t *cr, ImmCellPoint cell, ImmColor color, double width)
{
  const ImmLattice *lattice = get_lattice (self);
  ImmViewport view = get_view (self);

  if (lattice->row_time > 0)
    cairo_rectangle (cr, view.x + (double) cell.x * view.zoom - width, view.y,
                     view.zoom + 2 * width, imm_lattice_get_height (lattice) * view.zoom);
  else
    imm_lattice_trace_cell (lattice, view, cr, cell.x, cell.y);
  cairo_set_source_rgba (cr, 1, 1, 1, 0.9);
  cairo_set_line_width (cr, width + 1.5);
  cairo_stroke_preserve (cr);
  imm_set_color (cr, color);
  cairo_set_line_width (cr, width);
  cairo_stroke (cr);
}

static void
draw_pointing (ImmLatticeView *self, cairo_t *cr)
{
  const ImmLattice *lattice = get_lattice (self);
  const ImmTheme *theme = get_theme (self);
  const gint64 *chosen = imm_shown_space_get_cell (self->shown_space);

  if (self->painter.cells)
    draw_stroke (self, cr, self->painter.cells);
  if (self->is_pointing)
    draw_outline (self, cr, self->pointed, imm_color_from_rgb (0), 1);
  if (chosen && chosen[2] == lattice->slice)
    draw_outline (self, cr, (ImmCellPoint){ chosen[0], chosen[1] }, theme->accent, 2);
}

static void
snapshot_pane (ImmLatticeView *self, guint pane, GtkSnapshot *snapshot)
{
  float width = (float) get_width (self), height = (float) get_height (self);
  graphene_rect_t cells = GRAPHENE_RECT_INIT (0, 0, width, height);
  ImmLattice lattice;
  ImmViewport view = place_pane (self, pane, &lattice);
  cairo_t *cr;

  gtk_snapshot_append_texture (snapshot, self->textures->pdata[pane], &cells);
  if (lattice.row_time > 0 || self->painter.cells || self->is_pointing ||
      imm_shown_space_get_cell (self->shown_space)) {
    cr = gtk_snapshot_append_cairo (snapshot, &cells);
    imm_lattice_draw_axis (&lattice, cr, get_theme (self), view, height);
    if (is_linked (self, pane))
      draw_pointing (self, cr);
    cairo_destroy (cr);
  }
  cr = gtk_snapshot_append_cairo (snapshot,
                                  &GRAPHENE_RECT_INIT (0, height, width, get_panes (self).legend));
  cairo_translate (cr, 0, height);
  imm_lattice_draw_legend (&lattice, cr, get_theme (self), width);
  cairo_destroy (cr);
}

static void
imm_lattice_view_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  ImmLatticeView *self = IMM_LATTICE_VIEW (widget);
  Panes panes = get_panes (self);

  if (!get_lattice (self))
    return;
  renew_textures (self);
  for (guint pane = 0; pane < self->textures->len; pane++) {
    guint row = pane / panes.n_columns;

    gtk_snapshot_save (snapshot);
    gtk_snapshot_translate (
        snapshot, &GRAPHENE_POINT_INIT (pane % panes.n_columns * panes.width, row * panes.height));
    snapshot_pane (self, pane, snapshot);
    gtk_snapshot_restore (snapshot);
  }
}

/* Pointing */

/* Turns a point of the widget into one of its pane. FALSE if that is no pane to point in. */
static gboolean
enter_pane (ImmLatticeView *self, double *x, double *y)
{
  Panes panes = get_panes (self);
  double column = CLAMP (floor (*x / panes.width), 0, panes.n_columns - 1);
  double row = MAX (floor (*y / panes.height), 0);
  guint pane = (guint) (row * panes.n_columns + column);

  if (!self->is_dragging)
    self->origin = GRAPHENE_POINT_INIT (column * panes.width, row * panes.height);
  *x -= self->origin.x;
  *y -= self->origin.y;
  return self->is_dragging ||
         (pane < imm_lattice_count_panes (get_lattice (self)) && is_linked (self, pane));
}

static void
point_at (ImmLatticeView *self, ImmCellPoint cell)
{
  const ImmLattice *lattice = get_lattice (self);
  gboolean is_inside = lattice && cell.x >= 0 && cell.x < lattice->n_columns && cell.y >= 0 &&
                       cell.y < lattice->n_rows;

  if (is_inside == self->is_pointing &&
      (!is_inside || memcmp (&cell, &self->pointed, sizeof cell) == 0))
    return;
  self->is_pointing = is_inside;
  if (is_inside)
    self->pointed = cell;
  gtk_widget_queue_draw (GTK_WIDGET (self));
  g_signal_emit (self, pointed_signal, 0);
}

static void
on_leave (ImmLatticeView *self)
{
  point_at (self, (ImmCellPoint){ -1, -1 });
}

/* A redraw can repeat the last motion, which must not take the cursor from the keyboard. */
static void
on_motion (ImmLatticeView *self, double x, double y)
{
  if (!get_lattice (self) || (x == self->pointer_x && y == self->pointer_y))
    return;
  self->pointer_x = x;
  self->pointer_y = y;
  point_at (self, enter_pane (self, &x, &y) && y < get_height (self) ? find_cell (self, x, y)
                                                                     : (ImmCellPoint){ -1, -1 });
}

static void
choose_pointed (ImmLatticeView *self)
{
  const ImmLattice *lattice = get_lattice (self);
  gint64 cell[3] = { self->pointed.x, lattice->row_time > 0 ? 0 : self->pointed.y, lattice->slice };

  imm_shown_space_choose_cell (self->shown_space, self->is_pointing ? cell : NULL);
}

static void
on_drag_begin (ImmLatticeView *self, double x, double y, GtkGestureSingle *gesture)
{
  guint button = gtk_gesture_single_get_current_button (gesture);

  gtk_widget_grab_focus (GTK_WIDGET (self));
  self->is_dragging = FALSE;
  if (!get_lattice (self) || !enter_pane (self, &x, &y))
    return;
  self->is_dragging = TRUE;
  point_at (self, find_cell (self, x, y));
  self->drag_view = get_view (self);
  self->is_panning = button == GDK_BUTTON_MIDDLE || self->painter.tool == IMM_TOOL_SELECT;
  if (!self->is_panning)
    imm_painter_press (&self->painter, find_cell (self, x, y), button == GDK_BUTTON_SECONDARY);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

static void
on_drag_update (ImmLatticeView *self, double dx, double dy, GtkGestureDrag *gesture)
{
  double x, y;

  if (!get_lattice (self) || !self->is_dragging ||
      !gtk_gesture_drag_get_start_point (gesture, &x, &y))
    return;
  enter_pane (self, &x, &y);
  if (self->is_panning)
    pan (self, self->drag_view, dx, dy);
  else
    imm_painter_move (&self->painter, find_cell (self, x + dx, y + dy));
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

static void
on_drag_end (ImmLatticeView *self, double dx, double dy, GtkGestureSingle *gesture)
{
  if (get_lattice (self) && self->painter.tool == IMM_TOOL_SELECT && hypot (dx, dy) < CLICK_REACH)
    choose_pointed (self);
  self->is_dragging = FALSE;
  imm_painter_release (&self->painter);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

static gboolean
on_scroll (ImmLatticeView *self, double dx, double dy, GtkEventControllerScroll *scroll)
{
  GdkModifierType state =
      gtk_event_controller_get_current_event_state (GTK_EVENT_CONTROLLER (scroll));
  double unit =
      gtk_event_controller_scroll_get_unit (scroll) == GDK_SCROLL_UNIT_WHEEL ? WHEEL_PIXELS : 1;

  if (!get_lattice (self))
    return FALSE;
  if (state & GDK_CONTROL_MASK)
    zoom_at (self, get_view (self), pow (WHEEL_ZOOM, -dy * unit / WHEEL_PIXELS),
             self->pointer_x - self->origin.x, self->pointer_y - self->origin.y);
  else if (state & GDK_SHIFT_MASK)
    pan (self, self->view, -dy * unit, -dx * unit);
  else
    pan (self, self->view, -dx * unit, -dy * unit);
  return TRUE;
}

static void
on_pinch_begin (ImmLatticeView *self)
{
  imm_painter_lift (&self->painter);
  if (get_lattice (self))
    self->drag_view = get_view (self);
}

static void
on_pinch (ImmLatticeView *self, double scale, GtkGesture *gesture)
{
  double x, y;

  if (get_lattice (self) && gtk_gesture_get_bounding_box_center (gesture, &x, &y) &&
      enter_pane (self, &x, &y))
    zoom_at (self, self->drag_view, scale, x, y);
}

static void
move_cursor (ImmLatticeView *self, gint64 dx, gint64 dy)
{
  const ImmLattice *lattice = get_lattice (self);
  ImmViewport view = get_view (self);
  ImmCellPoint cell = { CLAMP (self->pointed.x + dx, 0, lattice->n_columns - 1),
                        CLAMP (self->pointed.y + dy, 0, lattice->n_rows - 1) };
  double x, y;

  point_at (self, cell);
  imm_painter_move (&self->painter, cell);
  imm_lattice_locate_cell (lattice, view, cell.x, cell.y, &x, &y);
  pan (self, view, CLAMP (x, view.zoom, get_width (self) - view.zoom) - x,
       CLAMP (y, view.zoom, get_height (self) - view.zoom) - y);
}

/* A shape takes one press for each of its ends. */
static void
use_tool (ImmLatticeView *self, gboolean erases)
{
  ImmPainter *painter = &self->painter;

  move_cursor (self, 0, 0);
  if (painter->tool == IMM_TOOL_SELECT) {
    choose_pointed (self);
  } else if (painter->is_down) {
    imm_painter_release (painter);
  } else {
    imm_painter_press (painter, self->pointed, erases);
    if (painter->tool == IMM_TOOL_BRUSH || painter->tool == IMM_TOOL_FILL)
      imm_painter_release (painter);
  }
}

static gboolean
on_key (ImmLatticeView *self, guint key, guint code, GdkModifierType state)
{
  gint64 step = state & GDK_SHIFT_MASK ? LONG_STEP : 1;

  if (!get_lattice (self) || state & (GDK_CONTROL_MASK | GDK_ALT_MASK))
    return FALSE;
  if (key == GDK_KEY_Left || key == GDK_KEY_Right)
    move_cursor (self, key == GDK_KEY_Left ? -step : step, 0);
  else if (key == GDK_KEY_Up || key == GDK_KEY_Down)
    move_cursor (self, 0, key == GDK_KEY_Up ? -step : step);
  else if (key == GDK_KEY_Home)
    move_cursor (self, -self->pointed.x, -self->pointed.y);
  else if (key == GDK_KEY_Return || key == GDK_KEY_KP_Enter || key == GDK_KEY_Delete)
    use_tool (self, key == GDK_KEY_Delete);
  else if (key == GDK_KEY_Escape && self->painter.is_down)
    imm_painter_lift (&self->painter);
  else if (key == GDK_KEY_Escape && self->painter.tool != IMM_TOOL_SELECT)
    gtk_widget_activate_action (GTK_WIDGET (self), "lattice.tool", "s", "select");
  else
    return FALSE;
  gtk_widget_queue_draw (GTK_WIDGET (self));
  return TRUE;
}

static void
on_lattice_changed (ImmLatticeView *self)
{
  gboolean had_fault = self->has_fault;

  /* The cell at fault must be in sight. */
  self->has_fault = get_lattice (self) && get_lattice (self)->has_fault;
  if (self->has_fault && !had_fault)
    imm_lattice_view_fit (self);
  if (!self->painter.is_down || !get_lattice (self))
    imm_painter_lift (&self->painter);
  if (!get_lattice (self))
    self->is_placed = FALSE;
  if (self->is_pointing)
    point_at (self, self->pointed);
  redraw_cells (self);
}

static void
imm_lattice_view_finalize (GObject *object)
{
  ImmLatticeView *self = IMM_LATTICE_VIEW (object);

  imm_painter_lift (&self->painter);
  g_free (self->painter.value);
  g_ptr_array_unref (self->textures);
  G_OBJECT_CLASS (imm_lattice_view_parent_class)->finalize (object);
}

static void
imm_lattice_view_class_init (ImmLatticeViewClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = imm_lattice_view_finalize;
  widget_class->snapshot = imm_lattice_view_snapshot;
  gtk_widget_class_set_css_name (widget_class, "lattice");
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_IMG);
  pointed_signal = g_signal_new ("pointed", IMM_TYPE_LATTICE_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 0);
}

/* Over the cells, a painting tool has the right button for erasing. */
static GMenuModel *
make_menu (GtkWidget *widget)
{
  ImmLatticeView *self = IMM_LATTICE_VIEW (widget);
  ImmWorkbench *workbench = imm_shown_space_get_workbench (self->shown_space);
  const ImmInstance *space = imm_selection_get_shown (workbench->selection);
  const char *layer = imm_shown_space_get_layer_name (self->shown_space);
  g_autoptr (GMenuModel) own = NULL, others = NULL;
  GMenu *menu;

  if (!layer || (self->painter.tool != IMM_TOOL_SELECT && self->is_pointing))
    return NULL;
  own = imm_dashboard_menu_new (workbench, space, layer);
  others = imm_dashboard_menu_new_for_component (space);
  menu = g_menu_new ();
  g_menu_append_section (menu, layer, own);
  g_menu_append_section (menu, NULL, others);
  return G_MENU_MODEL (menu);
}

static void
imm_lattice_view_init (ImmLatticeView *self)
{
  gpointer motion = gtk_event_controller_motion_new (), drag = gtk_gesture_drag_new ();
  gpointer scroll = gtk_event_controller_scroll_new (GTK_EVENT_CONTROLLER_SCROLL_BOTH_AXES);
  gpointer pinch = gtk_gesture_zoom_new (), keys = gtk_event_controller_key_new ();
  GtkEventController *controllers[] = { motion, drag, scroll, pinch, keys };

  self->textures = g_ptr_array_new_with_free_func (g_object_unref);
  gtk_gesture_single_set_button (drag, 0);
  g_signal_connect_swapped (motion, "motion", G_CALLBACK (on_motion), self);
  g_signal_connect_swapped (motion, "leave", G_CALLBACK (on_leave), self);
  g_signal_connect_swapped (drag, "drag-begin", G_CALLBACK (on_drag_begin), self);
  g_signal_connect_swapped (drag, "drag-update", G_CALLBACK (on_drag_update), self);
  g_signal_connect_swapped (drag, "drag-end", G_CALLBACK (on_drag_end), self);
  g_signal_connect_swapped (scroll, "scroll", G_CALLBACK (on_scroll), self);
  g_signal_connect_swapped (pinch, "begin", G_CALLBACK (on_pinch_begin), self);
  g_signal_connect_swapped (pinch, "scale-changed", G_CALLBACK (on_pinch), self);
  g_signal_connect_swapped (keys, "key-pressed", G_CALLBACK (on_key), self);
  for (guint i = 0; i < G_N_ELEMENTS (controllers); i++)
    gtk_widget_add_controller (GTK_WIDGET (self), controllers[i]);
  imm_widget_add_context_menu (GTK_WIDGET (self), make_menu);
  gtk_widget_set_focusable (GTK_WIDGET (self), TRUE);
}

void
imm_lattice_view_set_shown_space (ImmLatticeView *self, ImmShownSpace *shown_space)
{
  self->shown_space = self->painter.shown_space = shown_space;
  g_signal_connect_object (shown_space, "lattice-changed", G_CALLBACK (on_lattice_changed), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (shown_space, "chosen", G_CALLBACK (gtk_widget_queue_draw), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (imm_shown_space_get_workbench (shown_space)->shell, "theme-changed",
                           G_CALLBACK (redraw_cells), self, G_CONNECT_SWAPPED);
}

ImmPainter *
imm_lattice_view_get_painter (ImmLatticeView *self)
{
  return &self->painter;
}

void
imm_lattice_view_set_tool (ImmLatticeView *self, ImmTool tool)
{
  imm_painter_lift (&self->painter);
  self->painter.tool = tool;
  gtk_widget_set_cursor_from_name (GTK_WIDGET (self), tool == IMM_TOOL_SELECT ? NULL : "crosshair");
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

gboolean
imm_lattice_view_get_pointed (ImmLatticeView *self, ImmCellPoint *cell)
{
  *cell = self->pointed;
  return self->is_pointing;
}
