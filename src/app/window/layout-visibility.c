/* Which parts of the window are in sight: what opens with a model, enlarging, studies and the
 * projector view. Nothing is moved for these; the other parts are hidden. */
#include "app/window/layout-private.h"

#include <glib/gi18n.h>

#include "app/settings/settings.h"
#include "lang/dashboard.h"

static const char *const part_names[N_PARTS] = { "",          "view",      "scene", "sidebar",
                                                 "dashboard", "inspector", "panes" };

static ImmShell *
get_shell (ImmWindowLayout *self)
{
  return self->workbench->shell;
}

static void
set_state (ImmWindowLayout *self, const char *name, GVariant *state)
{
  GActionMap *window = G_ACTION_MAP (imm_shell_get_window (get_shell (self)));

  g_simple_action_set_state (G_SIMPLE_ACTION (g_action_map_lookup_action (window, name)), state);
}

static gboolean
is_in_study (ImmWindowLayout *self)
{
  return imm_window_layout_find_area (imm_pages_get_front (self->views)) == IMM_AREA_STUDY;
}

static gboolean
has_scene (ImmWindowLayout *self)
{
  return self->scene && gtk_widget_get_visible (self->scene);
}

static gboolean *
get_scene_opening (ImmWindowLayout *self)
{
  return *imm_selection_get_shown_path (self->workbench->selection) == '\0'
             ? &self->open.scene
             : &self->open.scene_inside;
}

static void
update_actions (ImmWindowLayout *self, gboolean is_plain)
{
  set_state (self, "show-sidebar", g_variant_new_boolean (is_plain && self->open.sidebar));
  set_state (self, "show-inspector", g_variant_new_boolean (is_plain && self->open.column));
  set_state (self, "show-panes",
             g_variant_new_boolean (gtk_widget_get_visible (GTK_WIDGET (self->panes))));
  set_state (self, "show-scene",
             g_variant_new_boolean (gtk_widget_get_visible (self->scene_frame)));
  set_state (self, "enlarge", g_variant_new_string (part_names[self->enlarged]));
  imm_shell_enable_action (get_shell (self), "show-scene", has_scene (self));
  imm_shell_enable_action (get_shell (self), "enlarge-focused", !is_in_study (self));
  imm_shell_enable_action (get_shell (self), "go-back",
                           !is_plain || imm_shell_is_presenting (get_shell (self)));
}

static void
set_class (GtkWidget *widget, const char *class, gboolean is_set)
{
  (is_set ? gtk_widget_add_css_class : gtk_widget_remove_css_class) (widget, class);
}

static void
show_parts (ImmWindowLayout *self, Part alone)
{
  gboolean is_plain = alone == PART_NONE;
  gboolean is_column_alone = alone == PART_DASHBOARD || alone == PART_INSPECTOR;
  gboolean has_panes = is_plain ? self->open.panes : alone == PART_PANES;

  gtk_widget_set_visible (self->sidebar, is_plain ? self->open.sidebar : alone == PART_SIDEBAR);
  gtk_widget_set_visible (GTK_WIDGET (self->column_split), alone != PART_SIDEBAR);
  gtk_widget_set_visible (GTK_WIDGET (self->column),
                          is_plain ? self->open.column : is_column_alone);
  imm_side_column_isolate (self->column, alone == PART_DASHBOARD   ? IMM_SECTION_DASHBOARD
                                         : alone == PART_INSPECTOR ? IMM_SECTION_INSPECTOR
                                                                   : IMM_N_SECTIONS);
  gtk_widget_set_visible (GTK_WIDGET (self->pane_split), !is_column_alone);
  gtk_widget_set_visible (GTK_WIDGET (self->panes), has_panes);
  gtk_widget_set_visible (GTK_WIDGET (self->views), alone != PART_PANES);
  gtk_widget_set_visible (GTK_WIDGET (self->model_view), alone != PART_SCENE);
  gtk_widget_set_visible (self->scene_frame,
                          has_scene (self) &&
                              (is_plain ? *get_scene_opening (self) : alone == PART_SCENE));
  gtk_widget_set_visible (self->pane_tools,
                          has_panes || !imm_shell_is_presenting (get_shell (self)));
  set_class (self->pane_tools, "closed", !has_panes);
  set_class (GTK_WIDGET (self->toasts), "over-pane", is_plain && has_panes);
  imm_split_set_locked (self->pane_split, alone == PART_PANES);
}

static void
arrange (ImmWindowLayout *self)
{
  Part alone;

  if (!imm_shell_get_window (get_shell (self)))
    return;
  if (self->enlarged == PART_SCENE && !has_scene (self))
    self->enlarged = PART_NONE;
  alone = is_in_study (self) ? PART_VIEW : self->enlarged;
  show_parts (self, alone);
  gtk_widget_set_visible (self->strip, !is_in_study (self));
  gtk_widget_set_visible (self->foot, !is_in_study (self));
  gtk_widget_set_visible (self->leave_button, imm_shell_is_presenting (get_shell (self)));
  update_actions (self, alone == PART_NONE);
}

/* Ends whatever keeps that part out of sight. */
static void
uncover (ImmWindowLayout *self, Part part)
{
  if (self->enlarged != part)
    self->enlarged = PART_NONE;
  if (is_in_study (self) || part == PART_SCENE)
    imm_pages_show (self->views, part == PART_SCENE ? "diagram" : self->last_plain_view);
  arrange (self);
}

static void
choose_panes (ImmWindowLayout *self, gboolean is_open)
{
  self->open.panes = is_open;
  self->awaits_run = FALSE;
  self->has_chosen_panes = TRUE;
}

static void
open_panes (ImmWindowLayout *self)
{
  choose_panes (self, TRUE);
  uncover (self, PART_PANES);
}

static void
open_section (ImmWindowLayout *self, ImmColumnSection section)
{
  self->open.column = TRUE;
  imm_side_column_unfold (self->column, section);
  uncover (self, section == IMM_SECTION_DASHBOARD ? PART_DASHBOARD : PART_INSPECTOR);
}

static void
present_panel (ImmWindowLayout *self, const char *name)
{
  ImmArea area = imm_window_layout_find_area (name);

  if (imm_pages_show (self->panes, name)) {
    open_panes (self);
  } else if (imm_pages_show (self->side_pages, name)) {
    self->open.sidebar = TRUE;
    uncover (self, PART_SIDEBAR);
  } else if (area == IMM_AREA_SIDE || area == IMM_AREA_INSPECTOR) {
    open_section (self, area == IMM_AREA_SIDE ? IMM_SECTION_DASHBOARD : IMM_SECTION_INSPECTOR);
  } else if (area == IMM_AREA_SCENE) {
    *get_scene_opening (self) = TRUE;
    uncover (self, PART_SCENE);
  } else {
    g_object_set (get_shell (self), "view", name, NULL);
  }
}

static gboolean
is_blank (const ImmInstance *instance)
{
  return instance && instance->model->kind == IMM_MODEL_COUPLED &&
         imm_instance_count_children (instance) == 0;
}

/* A blank diagram comes with the library, and has nothing that this could move. */
static void
follow_shown (ImmWindowLayout *self)
{
  gboolean was_blank = self->shows_blank;

  if (g_strcmp0 (imm_pages_get_front (self->views), "diagram") == 0)
    self->shows_blank = is_blank (imm_selection_get_shown (self->workbench->selection));
  if (self->shows_blank && !was_blank && !imm_window_layout_has_task (self)) {
    self->open.sidebar = TRUE;
    imm_pages_show (self->side_pages, "library");
  }
  arrange (self);
}

/* Views */

static void
focus_view (ImmWindowLayout *self)
{
  const char *view = imm_pages_get_front (self->views);

  if (g_strcmp0 (view, "diagram") == 0)
    imm_model_view_focus (self->model_view);
  else if (g_strcmp0 (view, "text") == 0)
    gtk_widget_grab_focus (GTK_WIDGET (imm_shell_get_text_view (get_shell (self))));
}

void
imm_window_layout_focus_view (GtkWidget *layout)
{
  ImmWindowLayout *self = IMM_WINDOW_LAYOUT (layout);
  GtkRoot *root = gtk_widget_get_root (layout);

  gtk_root_set_focus (root, NULL);
  if (self->enlarged != PART_NONE && self->enlarged != PART_VIEW)
    return;
  focus_view (self);
  if (gtk_root_get_focus (root) == NULL)
    gtk_widget_child_focus (GTK_WIDGET (self->views), GTK_DIR_TAB_FORWARD);
}

static void
on_view_asked (ImmWindowLayout *self)
{
  const char *view = imm_shell_get_view (get_shell (self));

  if (!imm_pages_show (self->views, view))
    return;
  if (!is_in_study (self))
    self->last_plain_view = g_intern_string (view);
  if (self->enlarged != PART_VIEW || is_in_study (self))
    self->enlarged = PART_NONE;
  follow_shown (self);
  focus_view (self);
}

static void
on_view_shown (ImmWindowLayout *self)
{
  const char *view = imm_pages_get_front (self->views);

  if (view && g_strcmp0 (view, imm_shell_get_view (get_shell (self))) != 0)
    g_object_set (get_shell (self), "view", view, NULL);
}

/* What opens with a model */

static const ImmInstance *
get_root (ImmWindowLayout *self)
{
  return imm_runner_find (self->workbench->runner, "");
}

/* A lattice or a scene shows the run better than lanes do, unless the text has chosen some. */
static gboolean
suits_timing (ImmWindowLayout *self)
{
  const ImmModel *model = get_root (self)->model;

  return (model->dashboard && model->dashboard->n_tracks > 0) ||
         (!imm_window_layout_has_space (self) && !has_scene (self));
}

static void
follow_model (ImmWindowLayout *self)
{
  if (get_root (self) && !self->has_chosen_panes && !imm_shell_is_presenting (get_shell (self)))
    self->open.panes = !self->awaits_run && suits_timing (self) &&
                       g_settings_get_boolean (imm_settings_get (), "show-timing");
  arrange (self);
}

static void
on_tree_changed (ImmWindowLayout *self)
{
  const ImmInstance *root = get_root (self);
  ImmDocument *document = self->workbench->document;

  if (root && !self->has_model) {
    self->has_model = TRUE;
    self->awaits_run =
        is_blank (root) || (!imm_document_get_path (document) &&
                            g_str_equal (imm_document_get_title (document), _ ("untitled.devs")));
    if (!imm_window_layout_has_task (self))
      imm_pages_show (self->side_pages,
                      root->model->kind == IMM_MODEL_COUPLED ? "library" : "structure");
  }
  follow_model (self);
}

static void
on_frame (ImmWindowLayout *self)
{
  if (self->awaits_run && imm_runner_get_frame (self->workbench->runner)->cycle > 0) {
    self->awaits_run = FALSE;
    follow_model (self);
  }
}

/* Each of the two heights of pane keeps what the user chose for it. */
static void
on_pane_shown (ImmWindowLayout *self)
{
  gboolean is_tall =
      imm_window_layout_find_area (imm_pages_get_front (self->panes)) == IMM_AREA_BOTTOM_TALL;
  int height = imm_split_get_size (self->pane_split);

  if (is_tall == self->is_pane_tall)
    return;
  self->is_pane_tall = is_tall;
  imm_split_set_size (self->pane_split, self->other_pane_height);
  self->other_pane_height = height;
}

static void
on_presenting (ImmWindowLayout *self)
{
  if (imm_shell_is_presenting (get_shell (self))) {
    self->before_presenting = self->open;
    self->open.sidebar = FALSE;
    self->open.panes = FALSE;
    /* A space has a plot in any case. */
    self->open.column =
        imm_side_column_has_items (self->column) || imm_window_layout_has_space (self);
    gtk_widget_activate_action (GTK_WIDGET (self), "win.zoom-fit", NULL);
  } else {
    self->open = self->before_presenting;
  }
  self->enlarged = PART_NONE;
  follow_model (self);
}

void
imm_window_layout_remember (ImmWindowLayout *self)
{
  GSettings *settings = imm_settings_get ();

  g_settings_set_boolean (settings, "show-column", self->open.column);
  if (self->has_chosen_panes && get_root (self) && suits_timing (self))
    g_settings_set_boolean (settings, "show-timing", self->open.panes);
  g_settings_set_int (settings, "chosen-sidebar-width", imm_split_get_size (self->sidebar_split));
  g_settings_set_int (settings, "chosen-column-width", imm_split_get_size (self->column_split));
  g_settings_set_int (settings, "chosen-timing-height",
                      self->is_pane_tall ? self->other_pane_height
                                         : imm_split_get_size (self->pane_split));
}

/* Actions */

static void
change_opening (GSimpleAction *action, GVariant *state, gpointer data)
{
  ImmWindowLayout *self = data;
  const char *name = g_action_get_name (G_ACTION (action));
  gboolean is_open = g_variant_get_boolean (state);
  gboolean is_scene = g_str_equal (name, "show-scene");

  if (is_scene)
    *get_scene_opening (self) = is_open;
  else if (g_str_equal (name, "show-sidebar"))
    self->open.sidebar = is_open;
  else if (g_str_equal (name, "show-inspector"))
    self->open.column = is_open;
  else
    choose_panes (self, is_open);
  self->enlarged = PART_NONE;
  uncover (self, is_scene && is_open ? PART_SCENE : PART_NONE);
}

static void
on_show_panel (GSimpleAction *action, GVariant *name, gpointer self)
{
  present_panel (self, g_variant_get_string (name, NULL));
}

static void
enlarge_or_put_back (ImmWindowLayout *self, Part part)
{
  self->enlarged = self->enlarged == part ? PART_NONE : part;
  uncover (self, self->enlarged);
}

static void
on_enlarge (GSimpleAction *action, GVariant *name, gpointer self)
{
  for (Part part = PART_VIEW; part < N_PARTS; part++)
    if (g_str_equal (part_names[part], g_variant_get_string (name, NULL)))
      enlarge_or_put_back (self, part);
}

static void
on_enlarge_focused (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  ImmWindowLayout *self = data;

  enlarge_or_put_back (self, self->enlarged != PART_NONE ? self->enlarged : self->focused);
}

/* It is noted as it moves, because an open menu has the focus itself. */
static void
on_focus_moved (ImmWindowLayout *self, GParamSpec *spec, GtkWindow *window)
{
  GtkWidget *focus = gtk_window_get_focus (window);

  if (!focus)
    return;

  GtkWidget *const parts[N_PARTS] = {
    [PART_VIEW] = GTK_WIDGET (self),
    [PART_SCENE] = self->scene_frame,
    [PART_SIDEBAR] = self->sidebar,
    [PART_DASHBOARD] = imm_side_column_get_section (self->column, IMM_SECTION_DASHBOARD),
    [PART_INSPECTOR] = imm_side_column_get_section (self->column, IMM_SECTION_INSPECTOR),
    [PART_PANES] = GTK_WIDGET (self->panes),
  };

  for (Part part = PART_VIEW; part < N_PARTS; part++)
    if (gtk_widget_is_ancestor (focus, parts[part]))
      self->focused = part;
}

static void
on_go_back (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  ImmWindowLayout *self = data;

  if (self->enlarged != PART_NONE || is_in_study (self))
    uncover (self, PART_NONE);
  else
    g_object_set (get_shell (self), "presenting", FALSE, NULL);
}

void
imm_window_layout_add_actions (ImmWindowLayout *self)
{
  static const ImmAction actions[] = {
    { "show-sidebar", N_ ("_Sidebar"), IMM_MENU_PANELS, 0, "F9", .state = "false",
      .change_state = change_opening },
    { "show-inspector", N_ ("_Dashboard and Inspector"), IMM_MENU_PANELS, 0, "<Shift>F9",
      .state = "false", .change_state = change_opening },
    { "show-panes", N_ ("_Bottom Pane"), IMM_MENU_PANELS, 0, "<Control>F9", .state = "false",
      .change_state = change_opening },
    { "show-scene", N_ ("S_cene"), IMM_MENU_PANELS, 0, "<Control><Shift>F9", .state = "false",
      .change_state = change_opening },
    { "enlarge-focused", N_ ("_Enlarge or Put Back"), IMM_MENU_PANELS, 900, "F11",
      .activate = on_enlarge_focused },
    { "go-back", N_ ("Bac_k to the Model"), IMM_MENU_PANELS, 910, "Escape",
      .activate = on_go_back },
    { "enlarge", .activate = on_enlarge, .parameter_type = "s", .state = "''" },
    { "show-panel", .activate = on_show_panel, .parameter_type = "s" },
  };

  imm_shell_add_actions (get_shell (self), actions, G_N_ELEMENTS (actions), self);
}

static void
follow (ImmWindowLayout *self, gpointer object, const char *signal, GCallback handler)
{
  g_signal_connect_object (object, signal, handler, self, G_CONNECT_SWAPPED | G_CONNECT_AFTER);
}

void
imm_window_layout_follow_workbench (ImmWindowLayout *self)
{
  GSettings *settings = imm_settings_get ();
  ImmShell *shell = get_shell (self);

  self->open =
      (Openings){ .column = g_settings_get_boolean (settings, "show-column"), .scene = TRUE };
  self->focused = PART_VIEW;
  self->other_pane_height = IMM_SPLIT_AUTOMATIC;
  imm_split_set_size (self->sidebar_split, g_settings_get_int (settings, "chosen-sidebar-width"));
  imm_split_set_size (self->column_split, g_settings_get_int (settings, "chosen-column-width"));
  imm_split_set_size (self->pane_split, g_settings_get_int (settings, "chosen-timing-height"));

  follow (self, shell, "present-panel", G_CALLBACK (present_panel));
  follow (self, shell, "notify::view", G_CALLBACK (on_view_asked));
  follow (self, shell, "notify::presenting", G_CALLBACK (on_presenting));
  follow (self, imm_shell_get_window (shell), "notify::focus-widget", G_CALLBACK (on_focus_moved));
  follow (self, self->workbench->runner, "notify::tree", G_CALLBACK (on_tree_changed));
  follow (self, self->workbench->runner, "frame", G_CALLBACK (on_frame));
  follow (self, self->workbench->selection, "shown-changed", G_CALLBACK (follow_shown));
  follow (self, self->views, "notify::front", G_CALLBACK (on_view_shown));
  follow (self, self->panes, "notify::front", G_CALLBACK (on_pane_shown));
  follow (self, self->panes, "tab-clicked", G_CALLBACK (open_panes));
  if (self->scene)
    follow (self, self->scene, "notify::visible", G_CALLBACK (follow_model));
  on_view_shown (self);
}
