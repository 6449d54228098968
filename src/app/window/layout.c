#include "app/window/layout-private.h"

#include <glib/gi18n.h>

#include "app/widgets/helpers.h"
#include "app/window/caption-row.h"
#include "app/window/enlarge-button.h"
#include "config.h"

#define LETTERS_READ_PER_SECOND 20

/* With these, the canvas has half of a screen of 1366 by 768. */
#define SIDEBAR_WIDTH 210
#define SIDEBAR_WIDTH_WITH_TASK 320
#define LEAST_COLUMN_WIDTH 290
#define COLUMN_SHARE 0.25
#define PANE_HEIGHT 130
#define TALL_PANE_HEIGHT 260
/* A lattice is limited by the height, and leaves width for the larger type. */
#define COLUMN_SHARE_BY_PROJECTED_LATTICE 0.32
/* Of the canvas, above the model or beside it. */
#define MOST_SCENE_HEIGHT 0.58
#define MOST_SCENE_HEIGHT_OVER_LATTICE 0.38
#define MOST_SCENE_WIDTH 0.55
#define LEAST_SCENE_WIDTH 0.68
#define LEAST_SCENE_HEIGHT 110
#define READABLE_ZOOM 0.75
#define DIAGRAM_MARGINS 74
/* Most diagrams are wide, so the scene goes beside one only if that makes it this much larger. */
#define GAIN_BESIDE 1.25

#define IMM_PANEL(name, area) extern const ImmPanel imm_##name##_panel;
#include "app/window/panel-list.h"
#undef IMM_PANEL

static const struct {
  const ImmPanel *panel;
  ImmArea area;
} panels[] = {
#define IMM_PANEL(name, area) { &imm_##name##_panel, IMM_AREA_##area },
#include "app/window/panel-list.h"
#undef IMM_PANEL
};

G_DEFINE_FINAL_TYPE (ImmWindowLayout, imm_window_layout, GTK_TYPE_BOX)

ImmArea
imm_window_layout_find_area (const char *panel)
{
  for (guint i = 0; i < G_N_ELEMENTS (panels); i++)
    if (g_strcmp0 (panels[i].panel->name, panel) == 0)
      return panels[i].area;
  return IMM_AREA_NONE;
}

static void
on_toast_dismissed (ImmWindowLayout *self, AdwToast *toast)
{
  if (toast == self->toast)
    g_clear_weak_pointer (&self->toast);
}

/* The latest news replaces what is up, rather than queue behind it. */
static void
on_toast (ImmWindowLayout *self, const ImmToast *news)
{
  g_autofree char *valid = g_utf8_make_valid (news->text, -1);
  AdwToast *toast = adw_toast_new ("");
  GtkWidget *label =
      g_object_new (GTK_TYPE_LABEL, "label", valid, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR,
                    "max-width-chars", 70, "lines", 4, "ellipsize", PANGO_ELLIPSIZE_END, NULL);

  if (self->toast)
    adw_toast_dismiss (self->toast);
  g_set_weak_pointer (&self->toast, toast);
  g_signal_connect_object (toast, "dismissed", G_CALLBACK (on_toast_dismissed), self,
                           G_CONNECT_SWAPPED);
  adw_toast_set_button_label (toast, news->button);
  adw_toast_set_action_name (toast, news->action);
  adw_toast_set_timeout (toast, (news->button ? 10 : 2) +
                                    (guint) g_utf8_strlen (valid, -1) / LETTERS_READ_PER_SECOND);
  adw_toast_set_custom_title (toast, label);
  adw_toast_overlay_add_toast (self->toasts, toast);
}

gboolean
imm_window_layout_has_task (ImmWindowLayout *self)
{
  return imm_pages_has_tab (self->side_pages, "exercise");
}

static ImmDivision
divide_sidebar (gpointer data, int width, int height)
{
  return (ImmDivision){ GTK_ORIENTATION_HORIZONTAL, imm_window_layout_has_task (data)
                                                        ? SIDEBAR_WIDTH_WITH_TASK
                                                        : SIDEBAR_WIDTH };
}

gboolean
imm_window_layout_has_space (ImmWindowLayout *self)
{
  const ImmInstance *root = imm_runner_find (self->workbench->runner, "");

  return root && root->model->kind == IMM_MODEL_SPACE;
}

/* By the whole window, so that the sidebar makes no difference to it. A task leaves it the least.
 */
static ImmDivision
divide_column (gpointer data, int width, int height)
{
  ImmWindowLayout *self = data;
  double share =
      imm_shell_is_presenting (self->workbench->shell) && imm_window_layout_has_space (self)
          ? COLUMN_SHARE_BY_PROJECTED_LATTICE
      : imm_window_layout_has_task (self) ? 0
                                          : COLUMN_SHARE;

  return (ImmDivision){ GTK_ORIENTATION_HORIZONTAL,
                        MAX (LEAST_COLUMN_WIDTH, (int) (share * gtk_widget_get_width (data))) };
}

static ImmDivision
divide_panes (gpointer data, int width, int height)
{
  ImmWindowLayout *self = data;
  int usual =
      self->is_pane_tall ? MAX (TALL_PANE_HEIGHT, height / 3) : MAX (PANE_HEIGHT, height / 6);

  return (ImmDivision){ GTK_ORIENTATION_VERTICAL, self->enlarged == PART_PANES ? height : usual };
}

/* What a diagram needs to be readable, with the trail and the buttons around it. */
static double
find_diagram_height (ImmWindowLayout *self, int width)
{
  const ImmInstance *shown = imm_selection_get_shown (self->workbench->selection);
  GtkWidget *view = GTK_WIDGET (self->model_view);
  int across, down;

  if (!shown || shown->model->kind != IMM_MODEL_COUPLED)
    return 0;
  gtk_widget_measure (view, GTK_ORIENTATION_HORIZONTAL, -1, NULL, &across, NULL, NULL);
  gtk_widget_measure (view, GTK_ORIENTATION_VERTICAL, -1, NULL, &down, NULL, NULL);
  return down * MIN (READABLE_ZOOM, (double) width / MAX (across, 1)) + DIAGRAM_MARGINS;
}

static ImmDivision
divide_scene (gpointer data, int width, int height)
{
  ImmWindowLayout *self = data;
  int natural = 0;
  double aspect, above, beside, least;

  if (self->scene && width > 0)
    gtk_widget_measure (self->scene, GTK_ORIENTATION_VERTICAL, width, NULL, &natural, NULL, NULL);
  aspect = natural > 0 ? (double) width / natural : 2;
  above = MIN (width / aspect, (imm_window_layout_has_space (self) ? MOST_SCENE_HEIGHT_OVER_LATTICE
                                                                   : MOST_SCENE_HEIGHT) *
                                   height);
  beside = MIN (height * aspect, MOST_SCENE_WIDTH * width);
  /* A flat scene can shrink to a strip, but one that is more of a picture stays large. */
  least = MAX (LEAST_SCENE_HEIGHT, LEAST_SCENE_WIDTH * width / aspect);
  if (GAIN_BESIDE * above * aspect >= beside)
    return (
        ImmDivision){ GTK_ORIENTATION_VERTICAL,
                      (int) MIN (above, MAX (least, height - find_diagram_height (self, width))) };
  return (ImmDivision){ GTK_ORIENTATION_HORIZONTAL, (int) beside };
}

static void
imm_window_layout_dispose (GObject *object)
{
  ImmWindowLayout *self = IMM_WINDOW_LAYOUT (object);

  g_clear_weak_pointer (&self->toast);
  gtk_widget_dispose_template (GTK_WIDGET (self), IMM_TYPE_WINDOW_LAYOUT);
  G_OBJECT_CLASS (imm_window_layout_parent_class)->dispose (object);
}

static void
imm_window_layout_class_init (ImmWindowLayoutClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = imm_window_layout_dispose;
  gtk_widget_class_set_template_from_resource (widget_class,
                                               IMM_RESOURCE_PREFIX "/ui/window/layout.ui");
  gtk_widget_class_bind_template_child (widget_class, ImmWindowLayout, toasts);
  gtk_widget_class_bind_template_child (widget_class, ImmWindowLayout, overlay);
  gtk_widget_class_bind_template_child (widget_class, ImmWindowLayout, foot);
  gtk_widget_class_bind_template_child (widget_class, ImmWindowLayout, transport);
  gtk_widget_class_bind_template_child (widget_class, ImmWindowLayout, leave_button);
}

static void
imm_window_layout_init (ImmWindowLayout *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

/* The children end in NULL. */
static G_GNUC_NULL_TERMINATED GtkWidget *
make_box (GtkOrientation orientation, const char *class, ...)
{
  GtkWidget *box = gtk_box_new (orientation, 0);
  GtkWidget *child;
  va_list children;

  gtk_widget_add_css_class (box, class);
  va_start (children, class);
  while ((child = va_arg (children, GtkWidget *)))
    gtk_box_append (GTK_BOX (box), child);
  va_end (children);
  return box;
}

static GtkWidget *
make_canvas (ImmWindowLayout *self)
{
  GtkWidget *tools = make_box (
      GTK_ORIENTATION_HORIZONTAL, "scene-tools",
      imm_enlarge_button_new (self->workbench->shell, "scene", _ ("Enlarge the Scene")), NULL);

  g_object_set (tools, "halign", GTK_ALIGN_END, "valign", GTK_ALIGN_START, NULL);
  self->scene_frame = g_object_new (GTK_TYPE_OVERLAY, "overflow", GTK_OVERFLOW_HIDDEN, NULL);
  gtk_overlay_add_overlay (GTK_OVERLAY (self->scene_frame), tools);
  self->model_view = imm_model_view_new (self->workbench);
  return GTK_WIDGET (imm_split_new (self->scene_frame, GTK_WIDGET (self->model_view),
                                    GTK_PACK_START, _ ("Size of the Scene"), divide_scene, self));
}

/* The tabs of the panes stay while those are closed, as the way to open them. */
static GtkWidget *
make_centre (ImmWindowLayout *self)
{
  GtkWidget *toggle = imm_icon_button_new ("pan-down-symbolic", _ ("Show or Hide the Bottom Pane"),
                                           "win.show-panes");

  gtk_widget_add_css_class (toggle, "frame-button");
  gtk_widget_add_css_class (toggle, "fold-button");
  self->pane_tools = make_box (
      GTK_ORIENTATION_HORIZONTAL, "pane-tools", imm_pages_get_tabs (self->panes), toggle,
      imm_enlarge_button_new (self->workbench->shell, "panes", _ ("Enlarge the Bottom Pane")),
      NULL);
  self->caption = g_object_new (ADW_TYPE_BIN, "hexpand", TRUE, NULL);
  self->strip = imm_strip_new (GTK_WIDGET (self->caption), self->pane_tools);
  self->below_view = GTK_BOX (gtk_box_new (GTK_ORIENTATION_VERTICAL, 0));
  gtk_widget_add_css_class (GTK_WIDGET (self->views), "centre");
  return make_box (GTK_ORIENTATION_VERTICAL, "view", self->views, self->below_view, self->strip,
                   NULL);
}

static void
make_frame (ImmWindowLayout *self)
{
  GtkWidget *jobs = imm_shell_get_job_area (self->workbench->shell);

  self->views = imm_pages_new (self->workbench);
  self->panes = imm_pages_new (self->workbench);
  self->side_pages = imm_pages_new (self->workbench);
  self->column = imm_side_column_new (self->workbench);
  self->sidebar = make_box (GTK_ORIENTATION_VERTICAL, "side-pages",
                            imm_pages_get_tabs (self->side_pages), self->side_pages, NULL);
  gtk_widget_set_css_classes (GTK_WIDGET (self->panes), (const char *[]){ "view", "panes", NULL });

  self->pane_split = imm_split_new (make_centre (self), GTK_WIDGET (self->panes), GTK_PACK_END,
                                    _ ("Height of the Bottom Pane"), divide_panes, self);
  self->column_split =
      imm_split_new (GTK_WIDGET (self->pane_split), GTK_WIDGET (self->column), GTK_PACK_END,
                     _ ("Width of the Dashboard and Inspector"), divide_column, self);
  self->sidebar_split =
      imm_split_new (self->sidebar, GTK_WIDGET (self->column_split), GTK_PACK_START,
                     _ ("Width of the Sidebar"), divide_sidebar, self);
  gtk_overlay_set_child (self->overlay, GTK_WIDGET (self->sidebar_split));
  g_object_set (jobs, "halign", GTK_ALIGN_CENTER, "valign", GTK_ALIGN_START, NULL);
  gtk_overlay_add_overlay (self->overlay, jobs);
}

/* The views answer to Alt+1, Alt+2 and so on. */
static void
add_view (ImmWindowLayout *self, const ImmPanel *panel, GtkWidget *widget)
{
  g_autofree char *action = g_strconcat ("win.view::", panel->name, NULL);
  g_autofree char *keys = g_strdup_printf ("<Alt>%u", ++self->n_views);

  imm_pages_add (self->views, panel, widget);
  imm_commands_add (imm_shell_get_commands (self->workbench->shell), IMM_MENU_VIEW, -100,
                    _ (panel->title), action, keys);
  gtk_shortcut_controller_add_shortcut (
      self->view_keys,
      gtk_shortcut_new_with_arguments (gtk_shortcut_trigger_parse_string (keys),
                                       gtk_named_action_new ("win.view"), "s", panel->name));
}

/* One that hides itself cannot be asked for. */
static void
add_page (ImmWindowLayout *self, ImmPages *pages, const ImmPanel *panel, GtkWidget *widget)
{
  g_autofree char *action = g_strconcat ("win.show-panel::", panel->name, NULL);

  imm_pages_add (pages, panel, widget);
  if (gtk_widget_get_visible (widget))
    imm_commands_add (imm_shell_get_commands (self->workbench->shell), IMM_MENU_PANELS,
                      pages == self->side_pages ? 100 : 200, _ (panel->title), action, NULL);
}

static void
add_panel (ImmWindowLayout *self, const ImmPanel *panel, ImmArea area)
{
  GtkWidget *widget = panel->create (self->workbench);

  switch (area) {
  case IMM_AREA_NONE:
    break;
  case IMM_AREA_VIEW:
  case IMM_AREA_STUDY:
    add_view (self, panel, widget);
    break;
  case IMM_AREA_ATOMIC_CANVAS:
    imm_model_view_add_canvas (self->model_view, IMM_MODEL_ATOMIC, widget);
    break;
  case IMM_AREA_COUPLED_CANVAS:
    imm_model_view_add_canvas (self->model_view, IMM_MODEL_COUPLED, widget);
    break;
  case IMM_AREA_SPACE_CANVAS:
    imm_model_view_add_canvas (self->model_view, IMM_MODEL_SPACE, widget);
    break;
  case IMM_AREA_SCENE:
    self->scene = widget;
    gtk_overlay_set_child (GTK_OVERLAY (self->scene_frame), widget);
    break;
  case IMM_AREA_BELOW_VIEW:
    gtk_box_append (self->below_view, widget);
    break;
  case IMM_AREA_CAPTION:
    adw_bin_set_child (self->caption, widget);
    break;
  case IMM_AREA_SIDEBAR:
    add_page (self, self->side_pages, panel, widget);
    break;
  case IMM_AREA_SIDE:
    imm_side_column_add (self->column, IMM_SECTION_DASHBOARD, widget);
    break;
  case IMM_AREA_INSPECTOR:
    imm_side_column_add (self->column, IMM_SECTION_INSPECTOR, widget);
    break;
  case IMM_AREA_BOTTOM:
  case IMM_AREA_BOTTOM_TALL:
    add_page (self, self->panes, panel, widget);
    break;
  case IMM_AREA_TRANSPORT:
    adw_bin_set_child (self->transport, widget);
    break;
  }
}

ImmWindowLayout *
imm_window_layout_new (ImmWorkbench *workbench)
{
  static const ImmPanel diagram = { "diagram", .title = N_ ("Diagram") };
  ImmWindowLayout *self = g_object_new (IMM_TYPE_WINDOW_LAYOUT, NULL);

  self->workbench = workbench;
  self->view_keys = GTK_SHORTCUT_CONTROLLER (gtk_shortcut_controller_new ());
  gtk_widget_add_controller (GTK_WIDGET (imm_shell_get_window (workbench->shell)),
                             GTK_EVENT_CONTROLLER (self->view_keys));
  imm_window_layout_add_actions (self);
  make_frame (self);
  add_view (self, &diagram, make_canvas (self));
  for (guint i = 0; i < G_N_ELEMENTS (panels); i++)
    add_panel (self, panels[i].panel, panels[i].area);
  g_signal_connect_object (workbench->shell, "toast", G_CALLBACK (on_toast), self,
                           G_CONNECT_SWAPPED);
  imm_window_layout_follow_workbench (self);
  return self;
}

GtkWidget *
imm_window_layout_get_view_tabs (ImmWindowLayout *self)
{
  return imm_pages_get_tabs (self->views);
}
