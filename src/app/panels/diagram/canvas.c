#include "app/panels/diagram/canvas-private.h"

#include "app/panels/diagram/descriptions.h"
#include "app/panels/diagram/overlays.h"
#include "app/panels/diagram/problem-badges.h"

#include <glib/gi18n.h>
#include <math.h>

/* Up to these sizes a diagram is built at once, and otherwise on a thread. */
#define MAX_QUICK_BOXES 30
#define MAX_QUICK_WIRES 60
#define DESCRIBE_DELAY_MS 100

G_DEFINE_FINAL_TYPE (ImmDiagramCanvas, imm_diagram_canvas, GTK_TYPE_WIDGET)

static GHashTable *
new_key_set (void)
{
  return g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
}

ImmWorkbench *
imm_diagram_canvas_get_workbench (ImmDiagramCanvas *self)
{
  return self->workbench;
}

const ImmDiagram *
imm_diagram_canvas_get_diagram (ImmDiagramCanvas *self)
{
  return self->diagram;
}

ImmDraft *
imm_diagram_canvas_get_draft (ImmDiagramCanvas *self)
{
  return &self->draft;
}

void
imm_diagram_canvas_clear_draft (ImmDiagramCanvas *self)
{
  g_clear_pointer (&self->draft.fitting, g_hash_table_unref);
  g_clear_pointer (&self->draft.corners, g_array_unref);
  g_free (self->draft.refusal);
  g_free (self->draft.hint);
  self->draft = (ImmDraft){ 0 };
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

ImmLook
imm_diagram_canvas_get_look (ImmDiagramCanvas *self)
{
  const ImmFrame *frame = imm_runner_get_frame (self->workbench->runner);

  return (ImmLook){ .theme = *imm_shell_get_theme (self->workbench->shell),
                    .frame = frame,
                    .lattices = self->spaces.capture != 0 ? (GHashTable *) imm_frame_get_capture (
                                                                frame, self->spaces.capture)
                                                          : NULL,
                    .fades = self->fades,
                    .travels = self->travels,
                    .progress = self->progress,
                    .selected = self->selected,
                    .problems = self->badges,
                    .fitting = self->draft.fitting,
                    .hovered_pin = self->draft.hovered_pin };
}

/* The run */

static gboolean
advance_travels (GtkWidget *widget, GdkFrameClock *clock, gpointer data)
{
  ImmDiagramCanvas *self = IMM_DIAGRAM_CANVAS (widget);
  double seconds = (double) (g_get_monotonic_time () - self->travel_start) / G_USEC_PER_SEC;
  double part = MIN (seconds / self->travel_seconds, 1);

  self->progress = part * part * (3 - 2 * part);
  gtk_widget_queue_draw (widget);
  if (part < 1)
    return G_SOURCE_CONTINUE;
  self->tick = 0;
  return G_SOURCE_REMOVE;
}

static gboolean
is_animated (ImmDiagramCanvas *self)
{
  gboolean animates;

  g_object_get (gtk_widget_get_settings (GTK_WIDGET (self)), "gtk-enable-animations", &animates,
                NULL);
  return animates;
}

static gboolean
advance_fades (GtkWidget *widget, GdkFrameClock *clock, gpointer data)
{
  ImmDiagramCanvas *self = IMM_DIAGRAM_CANVAS (widget);
  gint64 before = self->fade_time;

  self->fade_time = g_get_monotonic_time ();
  gtk_widget_queue_draw (widget);
  if (imm_fades_advance (self->fades, (double) (self->fade_time - before) / G_USEC_PER_SEC))
    return G_SOURCE_CONTINUE;
  self->fade_tick = 0;
  return G_SOURCE_REMOVE;
}

static void
start_fades (ImmDiagramCanvas *self)
{
  if (imm_fades_aim (self->fades, self->diagram, imm_runner_get_frame (self->workbench->runner),
                     is_animated (self)) &&
      self->fade_tick == 0) {
    self->fade_time = g_get_monotonic_time ();
    self->fade_tick = gtk_widget_add_tick_callback (GTK_WIDGET (self), advance_fades, NULL, NULL);
  }
}

static void
start_travels (ImmDiagramCanvas *self, double seconds)
{
  if (self->tick != 0)
    gtk_widget_remove_tick_callback (GTK_WIDGET (self), self->tick);
  self->tick = 0;
  self->progress = 1;
  if (seconds > 0 && self->travels->len > 0 && is_animated (self)) {
    self->progress = 0;
    self->travel_start = g_get_monotonic_time ();
    self->travel_seconds = seconds;
    self->tick = gtk_widget_add_tick_callback (GTK_WIDGET (self), advance_travels, NULL, NULL);
  }
}

static gboolean
describe_later (gpointer data)
{
  ImmDiagramCanvas *self = data;

  self->describing = 0;
  imm_accessible_parts_describe (self->accessible_parts);
  return G_SOURCE_REMOVE;
}

static void
show_state (ImmDiagramCanvas *self)
{
  if (self->diagram == NULL || !gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;
  g_clear_pointer (&self->travels, g_ptr_array_unref);
  self->travels = imm_travels_new (self->diagram, imm_runner_get_frame (self->workbench->runner));
  start_fades (self);
  if (self->describing == 0)
    self->describing = g_timeout_add (DESCRIBE_DELAY_MS, describe_later, self);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

static void
show_problems (ImmDiagramCanvas *self)
{
  g_clear_pointer (&self->badges, g_hash_table_unref);
  if (self->diagram != NULL)
    self->badges = imm_find_badges (self->diagram, self->workbench);
  show_state (self);
}

static void
on_frame (ImmDiagramCanvas *self)
{
  show_state (self);
  if (self->travels != NULL && gtk_widget_get_mapped (GTK_WIDGET (self)))
    start_travels (self, imm_runner_get_frame (self->workbench->runner)->travel_seconds);
}

static void
watch (ImmDiagramCanvas *self, const char *path)
{
  guint id = imm_session_add_watch (imm_runner_get_session (self->workbench->runner), path);

  g_array_append_val (self->watches, id);
}

/* A huge run reports only the components that somebody watches. */
static void
update_watches (ImmDiagramCanvas *self)
{
  g_autoptr (GList) expanded = g_hash_table_get_keys (self->expanded);

  for (guint i = 0; i < self->watches->len; i++)
    imm_session_remove (imm_runner_get_session (self->workbench->runner),
                        g_array_index (self->watches, guint, i));
  g_array_set_size (self->watches, 0);
  watch (self, self->diagram_path);
  for (GList *link = expanded; link != NULL; link = link->next)
    watch (self, link->data);
}

/* The diagram */

typedef struct {
  ImmTree *tree;
  const ImmInstance *shown;
  ImmDiagramOptions options;
  ImmDiagram *diagram; /* the result of a job */
} Request;

static void update_diagram (ImmDiagramCanvas *self);

static void
free_request (gpointer data)
{
  Request *request = data;

  g_clear_pointer (&request->diagram, imm_diagram_free);
  imm_tree_unref (request->tree);
  g_hash_table_unref (request->options.expanded);
  g_hash_table_unref (request->options.dragged);
  g_free (request);
}

static void
copy_key (gpointer key, gpointer value, gpointer set)
{
  g_hash_table_add (set, g_strdup (key));
}

static Request *
make_request (ImmDiagramCanvas *self, const ImmInstance *shown)
{
  Request *request = g_new (Request, 1);

  *request = (Request){ imm_tree_ref (imm_runner_get_tree (self->workbench->runner)),
                        shown,
                        { new_key_set (), new_key_set (), self->preview },
                        NULL };
  g_hash_table_foreach (self->expanded, copy_key, request->options.expanded);
  g_hash_table_foreach (self->selected, copy_key, request->options.dragged);
  return request;
}

static void
take_diagram (ImmDiagramCanvas *self, ImmDiagram *diagram)
{
  ImmDiagram *old = self->diagram;
  g_autofree char *old_path = self->diagram_path;

  self->diagram = diagram;
  self->diagram_path = imm_instance_get_path (diagram->shown);
  if (g_strcmp0 (old_path, self->diagram_path) != 0) {
    self->fits = TRUE;
    update_watches (self);
  }
  imm_space_captures_update (&self->spaces, imm_runner_get_session (self->workbench->runner),
                             diagram);
  g_clear_pointer (&self->travels, g_ptr_array_unref);
  imm_diagram_canvas_clear_draft (self);
  show_problems (self);
  imm_accessible_parts_rebuild (self->accessible_parts);
  g_clear_pointer (&old, imm_diagram_free);
  if (self->fits)
    self->natural = diagram->bounds;
  imm_diagram_canvas_update_fit (self);
  gtk_widget_queue_resize (GTK_WIDGET (self));
  g_signal_emit_by_name (self, "diagram-changed");
}

static gboolean
build_diagram (ImmJob *job, gpointer data, GError **error)
{
  Request *request = data;

  request->diagram = imm_diagram_new (request->tree, request->shown, &request->options);
  return TRUE;
}

static void
on_diagram_built (gpointer canvas, gpointer data, const GError *error)
{
  ImmDiagramCanvas *self = canvas;
  Request *request = data;

  gtk_widget_set_cursor (GTK_WIDGET (self), NULL);
  take_diagram (self, g_steal_pointer (&request->diagram));
  if (self->is_stale)
    update_diagram (self);
}

static gboolean
is_quick (ImmDiagramCanvas *self, const Request *request)
{
  if (g_hash_table_size (self->expanded) > 0 &&
      imm_tree_count_instances (request->tree) > MAX_QUICK_BOXES)
    return FALSE;
  return imm_instance_count_children (request->shown) <= MAX_QUICK_BOXES &&
         imm_instance_count_couplings (request->shown) <= MAX_QUICK_WIRES;
}

static void
update_diagram (ImmDiagramCanvas *self)
{
  const ImmInstance *shown = imm_selection_get_shown (self->workbench->selection);

  self->is_stale = TRUE;
  if (shown == NULL || self->building || !gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;

  Request *request = make_request (self, shown);
  self->is_stale = FALSE;
  if (is_quick (self, request)) {
    take_diagram (self, imm_diagram_new (request->tree, shown, &request->options));
    free_request (request);
    return;
  }

  gtk_widget_set_cursor_from_name (GTK_WIDGET (self), "progress");
  imm_job_start (&self->building, build_diagram, on_diagram_built, self, request, free_request);
}

static void
on_shown_changed (ImmDiagramCanvas *self)
{
  self->preview = (ImmPoint){ 0, 0 };
  update_diagram (self);
}

void
imm_diagram_canvas_preview_move (ImmDiagramCanvas *self, ImmPoint by)
{
  if (by.x != self->preview.x || by.y != self->preview.y) {
    self->preview = by;
    update_diagram (self);
  }
}

void
imm_diagram_canvas_toggle_expanded (ImmDiagramCanvas *self, const char *key)
{
  if (!g_hash_table_remove (self->expanded, key))
    g_hash_table_add (self->expanded, g_strdup (key));
  self->fits = TRUE;
  update_watches (self);
  update_diagram (self);
}

/* The widget */

static void
draw_diagram (ImmDiagramCanvas *self, cairo_t *cr, const ImmLook *look)
{
  GtkWindow *window = GTK_WINDOW (gtk_widget_get_root (GTK_WIDGET (self)));
  ImmRect focused;

  cairo_save (cr);
  /* Half a pixel keeps lines crisp at the natural size. */
  cairo_translate (cr, round (-self->corner.x * self->zoom) + 0.5,
                   round (-self->corner.y * self->zoom) + 0.5);
  cairo_scale (cr, self->zoom, self->zoom);
  imm_painter_draw (self->painter, cr, self->diagram, look);
  if (gtk_window_get_focus_visible (window) &&
      imm_accessible_parts_get_focused (self->accessible_parts, &focused) != NULL)
    imm_draw_focus_ring (cr, &look->theme, focused, self->zoom);
  if (self->draft.kind == IMM_DRAFT_NONE && imm_diagram_canvas_get_lone_wire (self) != NULL)
    imm_draw_wire_handles (cr, &look->theme, imm_diagram_canvas_get_lone_wire (self), self->zoom);
  imm_draw_draft (cr, &look->theme, &self->draft, self->zoom);
  cairo_restore (cr);
}

static void
snapshot (GtkWidget *widget, GtkSnapshot *out)
{
  ImmDiagramCanvas *self = IMM_DIAGRAM_CANVAS (widget);
  ImmLook look = imm_diagram_canvas_get_look (self);
  float width = (float) gtk_widget_get_width (widget);
  float height = (float) gtk_widget_get_height (widget);
  cairo_t *cr = gtk_snapshot_append_cairo (out, &GRAPHENE_RECT_INIT (0, 0, width, height));

  imm_set_color (cr, look.theme.background);
  cairo_paint (cr);
  if (self->diagram != NULL) {
    draw_diagram (self, cr, &look);
    imm_draw_legend (cr, &look.theme, self->diagram, height);
  }
  if (self->draft.refusal != NULL || self->draft.hint != NULL) {
    GdkRectangle at =
        imm_diagram_canvas_to_widget (self, imm_rect_around (self->draft.to, self->draft.to));
    imm_draw_draft_note (cr, &look.theme, &self->draft, (ImmPoint){ at.x, at.y }, width, height);
  }
  cairo_destroy (cr);
}

static void
measure (GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum, int *natural,
         int *minimum_baseline, int *natural_baseline)
{
  ImmRect bounds = IMM_DIAGRAM_CANVAS (widget)->natural;

  *natural = (int) CLAMP (orientation == GTK_ORIENTATION_HORIZONTAL ? bounds.width : bounds.height,
                          0, G_MAXINT16);
}

static void
size_allocate (GtkWidget *widget, int width, int height, int baseline)
{
  ImmDiagramCanvas *self = IMM_DIAGRAM_CANVAS (widget);

  imm_diagram_canvas_update_fit (self);
  imm_accessible_parts_allocate (self->accessible_parts);
  for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL;
       child = gtk_widget_get_next_sibling (child))
    if (GTK_IS_POPOVER (child))
      gtk_popover_present (GTK_POPOVER (child));
}

/* The whole canvas is one stop for Tab; the arrows move within it. */
static gboolean
focus (GtkWidget *widget, GtkDirectionType direction)
{
  ImmDiagramCanvas *self = IMM_DIAGRAM_CANVAS (widget);
  GtkWidget *child = gtk_widget_get_focus_child (widget);

  if (GTK_IS_POPOVER (child) && gtk_widget_get_visible (child))
    return gtk_widget_child_focus (child, direction);
  gtk_widget_queue_draw (widget);
  if (gtk_widget_is_focus (widget) || child != NULL)
    return FALSE;
  imm_diagram_canvas_focus (self, imm_selection_get_paths (self->workbench->selection)[0]);
  return TRUE;
}

static gboolean
query_tooltip (GtkWidget *widget, int x, int y, gboolean from_keyboard, GtkTooltip *tooltip)
{
  ImmDiagramCanvas *self = IMM_DIAGRAM_CANVAS (widget);
  ImmLook look = imm_diagram_canvas_get_look (self);

  if (self->diagram == NULL || from_keyboard || self->draft.kind != IMM_DRAFT_NONE)
    return FALSE;

  g_autofree char *words = imm_describe_point (
      self->diagram, &look, imm_diagram_canvas_to_diagram (self, x, y), 6 / self->zoom);
  gtk_tooltip_set_text (tooltip, words);
  gtk_tooltip_set_tip_area (tooltip, &(GdkRectangle){ x - 8, y - 8, 16, 16 });
  return words != NULL;
}

static void
map (GtkWidget *widget)
{
  ImmDiagramCanvas *self = IMM_DIAGRAM_CANVAS (widget);

  GTK_WIDGET_CLASS (imm_diagram_canvas_parent_class)->map (widget);
  if (self->is_stale)
    update_diagram (self);
  else
    show_state (self);
}

static void
dispose (GObject *object)
{
  ImmDiagramCanvas *self = IMM_DIAGRAM_CANVAS (object);

  g_clear_handle_id (&self->describing, g_source_remove);
  imm_job_abandon (&self->building);
  g_clear_pointer (&self->accessible_parts, imm_accessible_parts_free);
  if (self->workbench != NULL) {
    g_signal_handlers_disconnect_by_data (self->workbench->document, self);
    g_signal_handlers_disconnect_by_data (self->workbench->runner, self);
    g_signal_handlers_disconnect_by_data (self->workbench->selection, self);
    g_signal_handlers_disconnect_by_data (self->workbench->shell, self);
    imm_diagram_canvas_clear_draft (self);
  }
  g_clear_object (&self->workbench);
  G_OBJECT_CLASS (imm_diagram_canvas_parent_class)->dispose (object);
}

static void
finalize (GObject *object)
{
  ImmDiagramCanvas *self = IMM_DIAGRAM_CANVAS (object);

  g_clear_pointer (&self->travels, g_ptr_array_unref);
  g_clear_pointer (&self->badges, g_hash_table_unref);
  g_clear_pointer (&self->diagram, imm_diagram_free);
  g_free (self->diagram_path);
  g_hash_table_unref (self->expanded);
  g_hash_table_unref (self->selected);
  g_array_unref (self->watches);
  imm_space_captures_clear (&self->spaces);
  imm_fades_free (self->fades);
  imm_painter_free (self->painter);
  G_OBJECT_CLASS (imm_diagram_canvas_parent_class)->finalize (object);
}

static void
imm_diagram_canvas_class_init (ImmDiagramCanvasClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);
  const char *const signals[] = { "diagram-changed", "selection-changed" };

  G_OBJECT_CLASS (class)->dispose = dispose;
  G_OBJECT_CLASS (class)->finalize = finalize;
  widget_class->snapshot = snapshot;
  widget_class->measure = measure;
  widget_class->size_allocate = size_allocate;
  widget_class->focus = focus;
  widget_class->query_tooltip = query_tooltip;
  widget_class->map = map;
  gtk_widget_class_set_css_name (widget_class, "diagram");
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_LIST);
  for (guint i = 0; i < G_N_ELEMENTS (signals); i++)
    g_signal_new (signals[i], G_TYPE_FROM_CLASS (class), G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                  G_TYPE_NONE, 0);
}

static void
imm_diagram_canvas_init (ImmDiagramCanvas *self)
{
  self->painter = imm_painter_new ();
  self->fades = imm_fades_new ();
  self->accessible_parts = imm_accessible_parts_new (self);
  self->expanded = new_key_set ();
  self->selected = new_key_set ();
  self->watches = g_array_new (FALSE, FALSE, sizeof (guint));
  self->is_stale = TRUE;
  self->zoom = 1;
  self->progress = 1;
  gtk_accessible_update_property (GTK_ACCESSIBLE (self), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                  _ ("Components and couplings"), -1);
}

ImmDiagramCanvas *
imm_diagram_canvas_new (ImmWorkbench *workbench)
{
  ImmDiagramCanvas *self =
      g_object_new (IMM_TYPE_DIAGRAM_CANVAS, "focusable", TRUE, "has-tooltip", TRUE, "overflow",
                    GTK_OVERFLOW_HIDDEN, "hexpand", TRUE, "vexpand", TRUE, NULL);

  self->workbench = g_object_ref (workbench);
  g_signal_connect_swapped (workbench->selection, "shown-changed", G_CALLBACK (on_shown_changed),
                            self);
  g_signal_connect_swapped (workbench->selection, "changed",
                            G_CALLBACK (imm_diagram_canvas_follow_selection), self);
  g_signal_connect_swapped (workbench->runner, "frame", G_CALLBACK (on_frame), self);
  g_signal_connect_swapped (workbench->shell, "theme-changed", G_CALLBACK (gtk_widget_queue_draw),
                            self);
  g_signal_connect_swapped (workbench->shell, "theme-changed",
                            G_CALLBACK (gtk_widget_queue_allocate), self);
  g_signal_connect_swapped (workbench->document, "diagnostics-changed", G_CALLBACK (show_problems),
                            self);
  return self;
}
