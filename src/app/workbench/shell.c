#include "app/workbench/shell-private.h"

#include <glib/gi18n.h>

#include "app/settings/appearance.h"
#include "app/widgets/field.h"

G_DEFINE_FINAL_TYPE (ImmShell, imm_shell, G_TYPE_OBJECT)

enum {
  PROP_VIEW = 1,
  PROP_PRESENTING
};

static void
update_theme (ImmShell *self)
{
  self->theme = imm_appearance_get_theme (self->presenting ? IMM_PRESENTATION_SCALE : 1);
  g_signal_emit_by_name (self, "theme-changed");
}

static void
imm_shell_get_property (GObject *object, guint id, GValue *value, GParamSpec *spec)
{
  ImmShell *self = IMM_SHELL (object);

  if (id == PROP_VIEW)
    g_value_set_string (value, self->view);
  else
    g_value_set_boolean (value, self->presenting);
}

static void
imm_shell_set_property (GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
  ImmShell *self = IMM_SHELL (object);

  if (id == PROP_VIEW) {
    imm_fields_commit (self->window);
    g_free (self->view);
    self->view = g_value_dup_string (value);
  } else if (self->presenting != g_value_get_boolean (value)) {
    self->presenting = !self->presenting;
    update_theme (self);
    g_object_notify_by_pspec (object, spec);
  }
}

static void
imm_shell_finalize (GObject *object)
{
  ImmShell *self = IMM_SHELL (object);

  imm_commands_free (self->commands);
  g_clear_object (&self->component_menu);
  g_object_unref (self->closing);
  g_object_unref (self->document);
  g_free (self->view);
  G_OBJECT_CLASS (imm_shell_parent_class)->finalize (object);
}

static void
imm_shell_class_init (ImmShellClass *class)
{
  static const struct {
    const char *name;
    GType argument;
  } signals[] = {
    { "theme-changed", G_TYPE_NONE },   { "toast", G_TYPE_POINTER },
    { "reveal", G_TYPE_POINTER },       { "reveal-elsewhere", G_TYPE_POINTER },
    { "present-panel", G_TYPE_STRING }, { "saving", G_TYPE_NONE },
    { "open-text", G_TYPE_POINTER },
  };
  GObjectClass *object_class = G_OBJECT_CLASS (class);
  GParamFlags flags = G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS;

  object_class->get_property = imm_shell_get_property;
  object_class->set_property = imm_shell_set_property;
  object_class->finalize = imm_shell_finalize;
  g_object_class_install_property (object_class, PROP_VIEW,
                                   g_param_spec_string ("view", NULL, NULL, NULL, flags));
  g_object_class_install_property (
      object_class, PROP_PRESENTING,
      g_param_spec_boolean ("presenting", NULL, NULL, FALSE, flags | G_PARAM_EXPLICIT_NOTIFY));
  for (guint i = 0; i < G_N_ELEMENTS (signals); i++)
    g_signal_new (signals[i].name, IMM_TYPE_SHELL, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                  G_TYPE_NONE, signals[i].argument != G_TYPE_NONE, signals[i].argument);
}

static void
imm_shell_init (ImmShell *self)
{
  AdwStyleManager *style = adw_style_manager_get_default ();

  self->commands = imm_commands_new ();
  self->job_area = g_object_ref_sink (GTK_BOX (gtk_box_new (GTK_ORIENTATION_VERTICAL, 6)));
  self->closing = g_cancellable_new ();
  update_theme (self);
  g_signal_connect_swapped (style, "notify::dark", G_CALLBACK (update_theme), self);
  g_signal_connect_swapped (style, "notify::high-contrast", G_CALLBACK (update_theme), self);
}

/* An empty entry passes Ctrl+A on, which would select every component. */
static gboolean
has_text_focus (GtkWidget *window, GVariant *arguments, gpointer data)
{
  return GTK_IS_TEXT (gtk_window_get_focus (GTK_WINDOW (window)));
}

ImmShell *
imm_shell_new (ImmDocument *document, GtkWindow *window)
{
  ImmShell *self = g_object_new (IMM_TYPE_SHELL, NULL);
  GtkWidget *text_view = gtk_source_view_new_with_buffer (imm_document_get_buffer (document));

  self->document = g_object_ref (document);
  self->window = window;
  self->text_view = g_object_ref_sink (GTK_SOURCE_VIEW (text_view));
  self->keys = GTK_SHORTCUT_CONTROLLER (gtk_shortcut_controller_new ());
  gtk_widget_add_controller (GTK_WIDGET (window), GTK_EVENT_CONTROLLER (self->keys));
  gtk_shortcut_controller_add_shortcut (
      self->keys, gtk_shortcut_new (gtk_keyval_trigger_new (GDK_KEY_a, GDK_CONTROL_MASK),
                                    gtk_callback_action_new (has_text_focus, NULL, NULL)));
  imm_shell_add_zoom_actions (self);
  return self;
}

void
imm_shell_close (ImmShell *self)
{
  self->window = NULL;
  g_signal_handlers_disconnect_by_data (adw_style_manager_get_default (), self);
  g_cancellable_cancel (self->closing);
  /* What panels have attached to these may hold the shell. */
  g_clear_object (&self->text_view);
  g_clear_object (&self->job_area);
}

GtkWindow *
imm_shell_get_window (ImmShell *self)
{
  return self->window;
}

const ImmTheme *
imm_shell_get_theme (ImmShell *self)
{
  return &self->theme;
}

gboolean
imm_shell_is_presenting (ImmShell *self)
{
  return self->presenting;
}

void
imm_shell_toast (ImmShell *self, const char *format, ...)
{
  g_autofree char *text = NULL;
  va_list arguments;

  va_start (arguments, format);
  text = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  imm_shell_show_toast (self, &(ImmToast){ .text = text });
}

void
imm_shell_show_toast (ImmShell *self, const ImmToast *toast)
{
  if (self->window)
    g_signal_emit_by_name (self, "toast", toast);
}

void
imm_shell_present_panel (ImmShell *self, const char *name)
{
  g_signal_emit_by_name (self, "present-panel", name);
}

const char *
imm_shell_get_view (ImmShell *self)
{
  return self->view;
}

void
imm_shell_reveal (ImmShell *self, ImmSpan span)
{
  if (span.source && imm_document_owns_span (self->document, span)) {
    imm_shell_present_panel (self, "text");
    g_signal_emit_by_name (self, "reveal", &span);
  } else if (span.source) {
    g_signal_emit_by_name (self, "reveal-elsewhere", &span);
  }
}

struct _ImmWorkbench *
imm_shell_open_text (ImmShell *self, const char *name, const char *text)
{
  ImmOpenRequest request = { name, text, NULL };

  g_signal_emit_by_name (self, "open-text", &request);
  return request.opened;
}

GtkSourceView *
imm_shell_get_text_view (ImmShell *self)
{
  return self->text_view;
}

static void
add_action (ImmShell *self, const ImmAction *action, gpointer user_data)
{
  g_autofree char *name = g_strconcat ("win.", action->name, NULL);
  GActionEntry entry = {
    .name = action->name,
    .parameter_type = action->parameter_type,
    .state = action->state,
    .change_state = action->change_state,
  };

  g_action_map_add_action_entries (G_ACTION_MAP (self->window), &entry, 1, user_data);
  if (action->activate) {
    GAction *added = g_action_map_lookup_action (G_ACTION_MAP (self->window), action->name);

    /* In this order, so that every command sees what has been typed. */
    g_signal_connect_swapped (added, "activate", G_CALLBACK (imm_fields_commit), self->window);
    g_signal_connect (added, "activate", G_CALLBACK (action->activate), user_data);
  }
  if (action->label)
    imm_commands_add (self->commands, action->menu, action->order, _ (action->label), name,
                      action->keys);
  if (action->keys)
    gtk_shortcut_controller_add_shortcut (
        self->keys, gtk_shortcut_new (gtk_shortcut_trigger_parse_string (action->keys),
                                      gtk_named_action_new (name)));
}

void
imm_shell_add_actions (ImmShell *self, const ImmAction *actions, guint n_actions,
                       gpointer user_data)
{
  for (guint i = 0; i < n_actions; i++)
    add_action (self, &actions[i], user_data);
}

void
imm_shell_enable_action (ImmShell *self, const char *name, gboolean enabled)
{
  GAction *action =
      self->window ? g_action_map_lookup_action (G_ACTION_MAP (self->window), name) : NULL;

  if (action)
    g_simple_action_set_enabled (G_SIMPLE_ACTION (action), enabled);
}

void
imm_shell_describe_keys (ImmShell *self, ImmMenu group, const char *title, const char *keys)
{
  imm_commands_add (self->commands, group, G_MAXINT, title, NULL, keys);
}

ImmCommands *
imm_shell_get_commands (ImmShell *self)
{
  return self->commands;
}

GMenuModel *
imm_shell_get_component_menu (ImmShell *self)
{
  if (!self->component_menu) {
    self->component_menu = g_menu_new ();
    imm_commands_fill_menu (self->commands, IMM_MENU_COMPONENT, self->component_menu);
  }
  return G_MENU_MODEL (self->component_menu);
}
