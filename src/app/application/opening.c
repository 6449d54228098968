#include "app/application/opening.h"

#include <glib/gi18n.h>

#include "app/application/gallery.h"
#include "app/application/importing.h"
#include "app/document/course.h"
#include "app/settings/settings.h"
#include "app/widgets/file-chooser.h"
#include "app/widgets/helpers.h"
#include "app/window/window.h"
#include "edit/space/golly-import.h"
#include "formats/cdpp/import.h"

static ImmWorkbench *open_source (const ImmSource *source);

static GtkApplication *
get_application (void)
{
  return GTK_APPLICATION (g_application_get_default ());
}

static GtkWindow *
find_window_of_type (GType type)
{
  for (GList *item = gtk_application_get_windows (get_application ()); item; item = item->next)
    if (G_OBJECT_TYPE (item->data) == type)
      return item->data;
  return NULL;
}

GtkWindow *
imm_present_single_window (GType type)
{
  GtkWindow *window = find_window_of_type (type);

  if (!window)
    window = g_object_new (type, "application", get_application (), NULL);
  gtk_window_present (window);
  return window;
}

static ImmWorkbench *
present_window (ImmWindow *window)
{
  GtkWindow *gallery = find_window_of_type (IMM_TYPE_GALLERY);

  gtk_window_present (GTK_WINDOW (window));
  if (gallery)
    gtk_window_destroy (gallery);
  return imm_window_get_workbench (window);
}

static void
reveal_elsewhere (ImmShell *shell, ImmSpan *span)
{
  ImmWorkbench *target = open_source (span->source);

  if (target) {
    imm_shell_present_panel (target->shell, "text");
    g_signal_emit_by_name (target->shell, "reveal", span);
  }
}

static void
open_text (ImmShell *shell, ImmOpenRequest *request)
{
  request->opened = imm_open_text (request->name, request->text);
}

static ImmWorkbench *
present_new_window (ImmStorage *storage)
{
  ImmWindow *window = imm_window_new (get_application (), storage);
  ImmShell *shell = imm_window_get_workbench (window)->shell;

  g_signal_connect (shell, "reveal-elsewhere", G_CALLBACK (reveal_elsewhere), NULL);
  g_signal_connect (shell, "open-text", G_CALLBACK (open_text), NULL);
  return present_window (window);
}

/* A parent for a dialog: the window in front, or else a new gallery. */
static GtkWindow *
need_window (void)
{
  GtkWindow *window = gtk_application_get_active_window (get_application ());

  return window ? window : imm_present_single_window (IMM_TYPE_GALLERY);
}

static void
report_unopened (const char *path, const GError *error)
{
  g_autofree char *name = g_filename_display_basename (path);
  g_autofree char *heading = g_strdup_printf (_ ("Could Not Open “%s”"), name);

  imm_show_message (need_window (), heading, error->message);
}

static GtkWindow *
open_translation (const char *path, const char *name, const char *text)
{
  GtkWindow *window;

  if (!text)
    return need_window ();
  window = imm_shell_get_window (imm_open_text (name, text)->shell);
  imm_window_set_origin (IMM_WINDOW (window), path);
  imm_settings_add_recent_file (path);
  return window;
}

/* Once the model has been built, with the speed that its dashboard asks for. */
static void
start_when_ready (GtkWidget *window, ImmRunner *runner)
{
  if (!imm_runner_get_frame (runner)->tree)
    return;
  g_signal_handlers_disconnect_by_func (runner, start_when_ready, window);
  gtk_widget_activate_action (window, "win.run", NULL);
}

static void
show_rule_when_ready (GtkWidget *window, ImmSelection *selection)
{
  if (!imm_selection_get_shown (selection))
    return;
  g_signal_handlers_disconnect_by_func (selection, show_rule_when_ready, window);
  gtk_widget_activate_action (window, "win.show-panel", "s", "rule");
}

static void
show_space (GtkWindow *window, gboolean runs)
{
  ImmWorkbench *workbench = imm_window_get_workbench (IMM_WINDOW (window));

  g_signal_connect_object (workbench->selection, "shown-changed", G_CALLBACK (show_rule_when_ready),
                           window, G_CONNECT_SWAPPED | G_CONNECT_AFTER);
  show_rule_when_ready (GTK_WIDGET (window), workbench->selection);
  if (runs)
    g_signal_connect_object (workbench->runner, "frame", G_CALLBACK (start_when_ready), window,
                             G_CONNECT_SWAPPED | G_CONNECT_AFTER);
}

static GtkWindow *
open_pattern (const char *path, const char *name, const char *text)
{
  GtkWindow *window = open_translation (path, name, text);

  if (text)
    show_space (window, TRUE);
  return window;
}

void
imm_open_space (const char *name, const char *text, gboolean runs)
{
  show_space (imm_shell_get_window (imm_open_text (name, text)->shell), runs);
}

ImmWorkbench *
imm_open_file (const char *path)
{
  g_autofree char *absolute = g_canonicalize_filename (path, NULL);
  ImmWindow *window = imm_window_find (absolute, NULL);
  g_autoptr (ImmStorage) storage = NULL;
  g_autoptr (GError) error = NULL;

  if (window)
    return present_window (window);
  if (imm_cdpp_is_model_path (absolute)) {
    imm_import_file (absolute, imm_cdpp_import, open_translation);
    return NULL;
  }
  if (imm_golly_is_pattern_path (absolute)) {
    imm_import_file (absolute, imm_golly_import, open_pattern);
    return NULL;
  }
  storage = imm_storage_open (absolute, &error);
  if (!storage) {
    report_unopened (absolute, error);
    return NULL;
  }
  if (!imm_course_find_lesson (absolute)) {
    imm_settings_add_recent_file (absolute);
    imm_file_chooser_start_beside (absolute);
  }
  return present_new_window (storage);
}

ImmWorkbench *
imm_open_text (const char *name, const char *text)
{
  g_autoptr (ImmStorage) storage = imm_storage_new (name, text);

  return present_new_window (storage);
}

/* A file that a model uses, or a copy if it is part of the program. */
static ImmWorkbench *
open_source (const ImmSource *source)
{
  g_autofree char *name = g_str_equal (source->path, "<std>")
                              ? g_strdup ("std.devs")
                              : g_filename_display_basename (source->path);
  ImmWindow *window;

  if (g_file_test (source->path, G_FILE_TEST_IS_REGULAR))
    return imm_open_file (source->path);
  window = imm_window_find (NULL, source->text);
  return window ? present_window (window) : imm_open_text (name, source->text);
}
