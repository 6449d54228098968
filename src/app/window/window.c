#include "app/window/window-private.h"

#include <glib/gi18n.h>

#include "app/settings/settings.h"
#include "app/widgets/field.h"
#include "app/widgets/helpers.h"
#include "app/window/focus-keeper.h"
#include "config.h"

G_DEFINE_FINAL_TYPE (ImmWindow, imm_window, ADW_TYPE_APPLICATION_WINDOW)

static GtkTextBuffer *
get_buffer (ImmWindow *self)
{
  return GTK_TEXT_BUFFER (imm_document_get_buffer (self->document));
}

static void
update_title (ImmWindow *self)
{
  const char *path = imm_document_get_path (self->document);
  g_autofree char *name = g_strconcat (imm_document_get_modified (self->document) ? "• " : "",
                                       imm_document_get_title (self->document), NULL);
  g_autofree char *title = g_strconcat (name, " – Imminent", NULL);
  g_autofree char *folder = path ? imm_describe_folder (path) : NULL;

  gtk_window_set_title (GTK_WINDOW (self), title);
  gtk_label_set_text (self->title, name);
  gtk_label_set_text (self->subtitle, folder ? folder : _ ("Not saved yet"));
}

static void
on_undo (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  ImmWindow *self = data;

  gtk_text_buffer_undo (get_buffer (self));
  imm_document_check (self->document);
}

static void
on_redo (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  ImmWindow *self = data;

  gtk_text_buffer_redo (get_buffer (self));
  imm_document_check (self->document);
}

static void
on_presenting (ImmWindow *self)
{
  gboolean presenting = imm_shell_is_presenting (self->workbench->shell);

  if (presenting)
    gtk_widget_add_css_class (GTK_WIDGET (self), "presentation");
  else
    gtk_widget_remove_css_class (GTK_WIDGET (self), "presentation");
  gtk_widget_set_visible (self->header, !presenting);
  g_object_set (self, "fullscreened", presenting, NULL);
}

static void
on_shortcuts (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  ImmWindow *self = data;
  GtkWindow *window =
      imm_commands_make_shortcuts_window (imm_shell_get_commands (self->workbench->shell));

  g_object_set (window, "transient-for", self, "modal", TRUE, "destroy-with-parent", TRUE, NULL);
  gtk_window_present (window);
}

static void
add_property_action (ImmWindow *self, gpointer object, const char *property)
{
  g_autoptr (GPropertyAction) action = g_property_action_new (property, object, property);

  g_action_map_add_action (G_ACTION_MAP (self), G_ACTION (action));
}

static void
bind_enabled (ImmWindow *self, const char *action, const char *buffer_property)
{
  g_object_bind_property (get_buffer (self), buffer_property,
                          g_action_map_lookup_action (G_ACTION_MAP (self), action), "enabled",
                          G_BINDING_SYNC_CREATE);
}

static void
add_actions (ImmWindow *self)
{
  static const ImmAction actions[] = {
    { "undo", N_ ("_Undo"), IMM_MENU_EDIT, -100, "<Control>z", .activate = on_undo },
    { "redo", N_ ("_Redo"), IMM_MENU_EDIT, -100, "<Control><Shift>z|<Control>y",
      .activate = on_redo },
    { "presenting", N_ ("_Projector View"), IMM_MENU_VIEW, 910, "F5", .activate = NULL },
    { "shortcuts", N_ ("Keyboard Shortcuts"), IMM_MENU_NONE, 0, "<Control>question",
      .activate = on_shortcuts },
  };

  imm_shell_add_actions (self->workbench->shell, actions, G_N_ELEMENTS (actions), self);
  bind_enabled (self, "undo", "can-undo");
  bind_enabled (self, "redo", "can-redo");
  add_property_action (self, self->workbench->shell, "view");
  /* It has got its entry and key like any other, and is replaced by the property. */
  add_property_action (self, self->workbench->shell, "presenting");
  g_signal_connect_object (self->workbench->shell, "notify::presenting", G_CALLBACK (on_presenting),
                           self, G_CONNECT_SWAPPED);

  imm_shell_describe_keys (self->workbench->shell, IMM_MENU_NONE, _ ("Tutorial"), "F1");
  imm_shell_describe_keys (self->workbench->shell, IMM_MENU_NONE, _ ("Language Reference"),
                           "<Shift>F1");
  imm_shell_describe_keys (self->workbench->shell, IMM_MENU_NONE, _ ("Preferences"),
                           "<Control>comma");
  imm_shell_describe_keys (self->workbench->shell, IMM_MENU_NONE, _ ("Quit"), "<Control>q");
  imm_shell_describe_keys (self->workbench->shell, IMM_MENU_FILE, _ ("New Coupled Model"),
                           "<Control>n");
  imm_shell_describe_keys (self->workbench->shell, IMM_MENU_FILE, _ ("Open"), "<Control>o");
  imm_shell_describe_keys (self->workbench->shell, IMM_MENU_FILE, _ ("Examples"),
                           "<Control><Shift>o");
  imm_shell_describe_keys (self->workbench->shell, IMM_MENU_FILE, _ ("Close"), "<Control>w");
}

static void
fill_header (ImmWindow *self)
{
  g_autoptr (GMenuModel) menu =
      imm_commands_make_main_menu (imm_shell_get_commands (self->workbench->shell));

  gtk_menu_button_set_menu_model (self->menu_button, menu);
  adw_split_button_set_menu_model (self->open_button, imm_get_application_menu ("start"));
  /* The arrow is a button inside a button inside the split one, and has no name of its own. */
  imm_widget_set_label (
      gtk_widget_get_first_child (gtk_widget_get_last_child (GTK_WIDGET (self->open_button))),
      adw_split_button_get_dropdown_tooltip (self->open_button));
  adw_header_bar_set_title_widget (ADW_HEADER_BAR (self->header),
                                   imm_window_layout_get_view_tabs (self->layout));
}

void
imm_window_finish_closing (ImmWindow *self)
{
  if (!imm_shell_is_presenting (self->workbench->shell)) {
    imm_settings_remember_window (GTK_WINDOW (self));
    imm_window_layout_remember (self->layout);
  }
  imm_draft_keeper_discard (self->draft);
  imm_workbench_close (self->workbench);
  gtk_window_destroy (GTK_WINDOW (self));
}

static gboolean
imm_window_close_request (GtkWindow *window)
{
  imm_window_request_close (IMM_WINDOW (window));
  return GDK_EVENT_STOP;
}

static void
imm_window_dispose (GObject *object)
{
  ImmWindow *self = IMM_WINDOW (object);

  g_clear_handle_id (&self->self_saving, g_source_remove);
  g_clear_object (&self->draft);
  G_OBJECT_CLASS (imm_window_parent_class)->dispose (object);
}

static void
imm_window_finalize (GObject *object)
{
  ImmWindow *self = IMM_WINDOW (object);

  g_clear_object (&self->workbench);
  g_clear_object (&self->storage);
  g_free (self->origin);
  G_OBJECT_CLASS (imm_window_parent_class)->finalize (object);
}

static void
imm_window_class_init (ImmWindowClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = imm_window_dispose;
  G_OBJECT_CLASS (class)->finalize = imm_window_finalize;
  GTK_WINDOW_CLASS (class)->close_request = imm_window_close_request;

  gtk_widget_class_set_template_from_resource (widget_class,
                                               IMM_RESOURCE_PREFIX "/ui/window/window.ui");
  gtk_widget_class_bind_template_child (widget_class, ImmWindow, body);
  gtk_widget_class_bind_template_child (widget_class, ImmWindow, title);
  gtk_widget_class_bind_template_child (widget_class, ImmWindow, subtitle);
  gtk_widget_class_bind_template_child (widget_class, ImmWindow, header);
  gtk_widget_class_bind_template_child (widget_class, ImmWindow, open_button);
  gtk_widget_class_bind_template_child (widget_class, ImmWindow, menu_button);
  gtk_widget_class_bind_template_child (widget_class, ImmWindow, disk_banner);
  gtk_widget_class_bind_template_child (widget_class, ImmWindow, disk_message);
}

static void
imm_window_init (ImmWindow *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

ImmWindow *
imm_window_new (GtkApplication *application, ImmStorage *storage)
{
  ImmWindow *self = g_object_new (IMM_TYPE_WINDOW, "application", application, NULL);
  g_autoptr (GtkWindowGroup) group = gtk_window_group_new ();

  /* A dialog of this window then leaves the others usable. */
  gtk_window_group_add_window (group, GTK_WINDOW (self));
  self->storage = g_object_ref (storage);
  self->document = imm_storage_get_document (storage);
  self->draft = imm_draft_keeper_new (storage);
  self->workbench = imm_workbench_new (self->document, GTK_WINDOW (self));
  self->layout = imm_window_layout_new (self->workbench);
  gtk_box_append (self->body, GTK_WIDGET (self->layout));
  add_actions (self);
  imm_window_attach_files (self);
  fill_header (self);
  imm_settings_size_window (GTK_WINDOW (self));
  imm_fields_commit_on_click (GTK_WINDOW (self));
  imm_window_keep_focus (GTK_WINDOW (self), imm_window_layout_focus_view,
                         GTK_WIDGET (self->layout));

  g_signal_connect_object (self->document, "notify::title", G_CALLBACK (update_title), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (self->document, "notify::modified", G_CALLBACK (update_title), self,
                           G_CONNECT_SWAPPED);
  update_title (self);

  imm_runner_start (self->workbench->runner);
  imm_shell_present_panel (self->workbench->shell,
                           !imm_runner_get_tree (self->workbench->runner) &&
                                   imm_document_get_diagnostics (self->document)->n_errors > 0
                               ? "text"
                               : "diagram");
  return self;
}

ImmWorkbench *
imm_window_get_workbench (ImmWindow *self)
{
  return self->workbench;
}

static gboolean
holds (ImmWindow *self, const char *path, const char *text)
{
  g_autofree char *own_text = NULL;

  if (g_strcmp0 (path, imm_document_get_path (self->document)) != 0)
    return FALSE;
  own_text = path ? NULL : imm_document_dup_text (self->document);
  return path || g_str_equal (own_text, text);
}

ImmWindow *
imm_window_find (const char *path, const char *text)
{
  GtkApplication *application = GTK_APPLICATION (g_application_get_default ());

  for (GList *item = gtk_application_get_windows (application); item; item = item->next)
    if (IMM_IS_WINDOW (item->data) && holds (item->data, path, text))
      return item->data;
  return NULL;
}

void
imm_window_set_origin (ImmWindow *self, const char *path)
{
  g_free (self->origin);
  self->origin = g_strdup (path);
}

void
imm_window_restore (ImmWindow *self, const ImmDraft *draft)
{
  imm_storage_restore (self->storage, draft->text, draft->base);
  if (imm_draft_keeper_flush (self->draft))
    imm_draft_delete (draft);
}
