/* Saving and closing, and what the window says when its file changes behind its back. */
#include "app/window/window-private.h"

#include <glib/gi18n.h>

#include "app/document/course.h"
#include "app/settings/settings.h"
#include "app/widgets/field.h"
#include "app/widgets/file-chooser.h"
#include "app/widgets/helpers.h"
#include "app/widgets/long-text.h"

typedef enum {
  THEN_STAY,
  THEN_CLOSE
} Afterwards;

#define VALUES_UNSAVED N_ ("Changed parameters are not saved with the model.")
#define SELF_SAVING_DELAY_MS 1000

static void save_as (ImmWindow *self, Afterwards afterwards);
static void write_file (ImmWindow *self, const char *path, Afterwards afterwards);

/* Its responses reach the handler only while the window is there. */
static AdwMessageDialog *
ask (ImmWindow *self, const char *heading, const char *body, GCallback handler)
{
  AdwMessageDialog *dialog = imm_message_dialog_new (GTK_WINDOW (self), heading, body);

  adw_message_dialog_add_response (dialog, "close", _ ("_Cancel"));
  g_signal_connect_object (dialog, "response", handler, self, G_CONNECT_SWAPPED);
  return dialog;
}

static void
offer (AdwMessageDialog *dialog, const char *response, const char *label,
       AdwResponseAppearance appearance)
{
  adw_message_dialog_add_response (dialog, response, label);
  adw_message_dialog_set_response_appearance (dialog, response, appearance);
  if (appearance == ADW_RESPONSE_SUGGESTED)
    adw_message_dialog_set_default_response (dialog, response);
}

/* After a question about saving, the window stays open whatever the answer. */
static void
on_saving_answered (ImmWindow *self, const char *response)
{
  g_autofree char *path = g_strdup (imm_document_get_path (self->document));

  if (g_str_equal (response, "save-as"))
    save_as (self, THEN_STAY);
  else if (g_str_equal (response, "overwrite"))
    write_file (self, path, THEN_STAY);
}

static void
report_unsaved (ImmWindow *self, const char *path, const GError *error)
{
  g_autofree char *name = g_filename_display_basename (path);
  g_autofree char *heading = g_strdup_printf (_ ("Could Not Save “%s”"), name);
  g_autofree char *reason = g_utf8_make_valid (error->message, -1);
  g_autofree char *body = g_strconcat (
      reason, "\n", _ ("Nothing on disk was changed, and your work is still here."), NULL);
  AdwMessageDialog *dialog = ask (self, heading, body, G_CALLBACK (on_saving_answered));

  offer (dialog, "save-as", _ ("Save _As…"), ADW_RESPONSE_SUGGESTED);
  gtk_window_present (GTK_WINDOW (dialog));
}

/* NULL if there is none. */
static char *
describe_refused_field (ImmWindow *self)
{
  g_autofree char *text = imm_shorten_text (imm_fields_find_refused (GTK_WINDOW (self)));

  return text ? g_strdup_printf (
                    _ ("The field marked in red holds “%s”, which does not fit and is not saved."),
                    text)
              : NULL;
}

static void
write_file (ImmWindow *self, const char *path, Afterwards afterwards)
{
  g_autoptr (GError) error = NULL;

  g_signal_emit_by_name (self->workbench->shell, "saving");
  if (!imm_storage_save (self->storage, path, &error)) {
    report_unsaved (self, path, error);
    return;
  }
  imm_draft_keeper_discard (self->draft);
  imm_settings_add_recent_file (path);

  g_autofree char *refused = describe_refused_field (self);
  g_auto (GStrv) values = imm_runner_list_set_values (self->workbench->runner);
  if (afterwards == THEN_CLOSE)
    imm_window_finish_closing (self);
  else if (refused)
    imm_shell_toast (self->workbench->shell, "%s", refused);
  else if (values[0])
    imm_shell_show_toast (
        self->workbench->shell,
        &(ImmToast){ _ (VALUES_UNSAVED), _ ("_Save Them Too"), "win.save-values" });
}

static void
on_name_chosen (GtkWidget *window, const char *path)
{
  write_file (IMM_WINDOW (window), path, THEN_STAY);
}

static void
on_last_name_chosen (GtkWidget *window, const char *path)
{
  write_file (IMM_WINDOW (window), path, THEN_CLOSE);
}

static void
save_as (ImmWindow *self, Afterwards afterwards)
{
  static const ImmFileKind kinds[] = { { N_ ("DEVS Models"), "devs" }, { NULL, NULL } };
  const char *path = imm_document_get_path (self->document);

  if ((path && !imm_course_find_lesson (path)) || self->origin)
    imm_file_chooser_start_beside (path ? path : self->origin);
  imm_choose_file_to_save (GTK_WIDGET (self), _ ("Save Model"),
                           imm_document_get_title (self->document), kinds,
                           afterwards == THEN_CLOSE ? on_last_name_chosen : on_name_chosen);
}

static void
confirm_overwriting (ImmWindow *self)
{
  AdwMessageDialog *dialog = ask (self, _ ("Overwrite the Changed File?"),
                                  _ ("Another program has changed the file since you opened it. "
                                     "Saving here loses those changes."),
                                  G_CALLBACK (on_saving_answered));

  offer (dialog, "overwrite", _ ("_Overwrite"), ADW_RESPONSE_DESTRUCTIVE);
  offer (dialog, "save-as", _ ("Save _As…"), ADW_RESPONSE_SUGGESTED);
  gtk_window_present (GTK_WINDOW (dialog));
}

static void
save (ImmWindow *self, Afterwards afterwards)
{
  g_autofree char *path = g_strdup (imm_document_get_path (self->document));

  imm_storage_refresh (self->storage);
  if (!path)
    save_as (self, afterwards);
  else if (imm_storage_get_disk_state (self->storage) == IMM_DISK_CHANGED)
    confirm_overwriting (self);
  else
    write_file (self, path, afterwards);
}

static void
on_closing_answered (ImmWindow *self, const char *response)
{
  self->closing_dialog = NULL;
  if (g_str_equal (response, "save"))
    save (self, THEN_CLOSE);
  else if (g_str_equal (response, "discard"))
    imm_window_finish_closing (self);
}

/* An exercise of the course saves itself. If that fails, it is unsaved work like any other. */
static void
save_if_in_course (gpointer data)
{
  ImmWindow *self = data;
  g_autofree char *path = g_strdup (imm_document_get_path (self->document));

  g_clear_handle_id (&self->self_saving, g_source_remove);
  if (!imm_course_find_lesson (path) || !imm_document_get_modified (self->document))
    return;
  imm_storage_refresh (self->storage);
  if (imm_storage_get_disk_state (self->storage) != IMM_DISK_CHANGED)
    imm_storage_save (self->storage, path, NULL);
}

static void
plan_self_saving (ImmWindow *self)
{
  if (!self->self_saving && imm_course_find_lesson (imm_document_get_path (self->document)))
    self->self_saving = g_timeout_add_once (SELF_SAVING_DELAY_MS, save_if_in_course, self);
}

void
imm_window_request_close (ImmWindow *self)
{
  AdwMessageDialog *dialog = self->closing_dialog;

  imm_fields_commit (GTK_WINDOW (self));
  save_if_in_course (self);

  g_autofree char *refused = describe_refused_field (self);
  if (!imm_document_get_modified (self->document) && !refused) {
    imm_window_finish_closing (self);
    return;
  }
  if (!dialog) {
    g_autofree char *unsaved = g_strdup_printf (
        _ ("“%s” has changes that are not saved. They are lost if you discard them."),
        imm_document_get_title (self->document));
    g_auto (GStrv) values = imm_runner_list_set_values (self->workbench->runner);
    g_autofree char *body =
        g_strjoin (" ", unsaved, refused || !values[0] ? refused : _ (VALUES_UNSAVED), NULL);

    dialog = ask (self, _ ("Save Changes?"), body, G_CALLBACK (on_closing_answered));
    offer (dialog, "discard", _ ("_Discard"), ADW_RESPONSE_DESTRUCTIVE);
    offer (dialog, "save", _ ("_Save"), ADW_RESPONSE_SUGGESTED);
    self->closing_dialog = dialog;
  }
  gtk_window_present (GTK_WINDOW (dialog));
}

static void
on_save (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  save (self, THEN_STAY);
}

static void
on_save_as (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  save_as (self, THEN_STAY);
}

static void
on_reload (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  ImmWindow *self = data;
  g_autoptr (GError) error = NULL;

  if (imm_storage_reload (self->storage, &error))
    imm_shell_toast (self->workbench->shell, "%s",
                     _ ("Reloaded from disk. Undo brings your version back."));
  else
    imm_shell_toast (self->workbench->shell, "%s", error->message);
}

static void
on_disk_changed (ImmWindow *self)
{
  ImmDiskState state = imm_storage_get_disk_state (self->storage);

  if (state != IMM_DISK_SAME)
    gtk_label_set_text (self->disk_message,
                        state == IMM_DISK_GONE
                            ? _ ("The file was moved or deleted. Save to keep this copy.")
                            : _ ("Another program has changed the file."));
  gtk_widget_set_visible (self->disk_banner, state != IMM_DISK_SAME);
  imm_shell_enable_action (self->workbench->shell, "reload",
                           state != IMM_DISK_GONE && imm_document_get_path (self->document));
}

static void
on_reloaded (ImmWindow *self)
{
  imm_shell_toast (self->workbench->shell, "%s", _ ("The file changed on disk, and was reloaded."));
}

static void
on_draft_failed (ImmWindow *self, const char *reason)
{
  imm_shell_toast (self->workbench->shell,
                   _ ("Your work is not protected against a crash, so save it soon. %s"), reason);
}

/* Network folders send no events, and a file that the model lacked may have been made meanwhile. */
static void
on_active_changed (ImmWindow *self)
{
  const ImmProgram *latest = imm_document_get_latest_program (self->document);

  if (!gtk_window_is_active (GTK_WINDOW (self)) || !imm_shell_get_window (self->workbench->shell))
    return;
  if (latest && latest->has_errors)
    imm_document_check (self->document);
  imm_storage_refresh (self->storage);
}

void
imm_window_attach_files (ImmWindow *self)
{
  static const ImmAction actions[] = {
    { "save", N_ ("_Save"), IMM_MENU_FILE, 0, "<Control>s", .activate = on_save },
    { "save-as", N_ ("Save _As…"), IMM_MENU_FILE, 1, "<Control><Shift>s", .activate = on_save_as },
    { "reload", N_ ("Reload from Disk"), IMM_MENU_EDIT, 900, NULL, .activate = on_reload },
  };

  imm_shell_add_actions (self->workbench->shell, actions, G_N_ELEMENTS (actions), self);
  g_signal_connect_object (self->storage, "disk-changed", G_CALLBACK (on_disk_changed), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (self->document, "notify::path", G_CALLBACK (on_disk_changed), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (self->document, "checked", G_CALLBACK (plan_self_saving), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (self->storage, "reloaded", G_CALLBACK (on_reloaded), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (self->draft, "failed", G_CALLBACK (on_draft_failed), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect (self, "notify::is-active", G_CALLBACK (on_active_changed), NULL);
  on_disk_changed (self);
}
