#include "app/application/importing.h"

#include <glib/gi18n.h>
#include <string.h>

#include "app/document/job.h"
#include "app/document/storage.h"
#include "app/widgets/helpers.h"

typedef struct {
  char *path;
  ImmTranslate translator;
  ImmImported imported;
  ImmJob *job;
  ImmDiagnostics *diagnostics;
  ImmSource *source;
} Import;

static void
free_import (gpointer data)
{
  Import *import = data;

  g_free (import->path);
  imm_diagnostics_free (import->diagnostics);
  g_clear_pointer (&import->source, imm_source_unref);
  g_free (import);
}

static gboolean
translate (ImmJob *job, gpointer data, GError **failure)
{
  Import *import = data;
  g_autoptr (GError) error = NULL;

  import->source = import->translator (import->path, import->diagnostics);
  if (import->source && !imm_storage_can_edit (import->source->text, &error)) {
    imm_diagnostics_add (import->diagnostics, IMM_SEVERITY_ERROR, (ImmSpan){ 0 }, error->message);
    g_clear_pointer (&import->source, imm_source_unref);
  }
  return TRUE;
}

static void
show_diagnostics (GtkWindow *parent, const char *heading, const ImmDiagnostics *diagnostics)
{
  g_autofree char *report = imm_diagnostics_format (diagnostics);
  g_autofree char *valid = g_utf8_make_valid (g_strchomp (report), -1);
  AdwMessageDialog *dialog = imm_message_dialog_new (parent, heading, NULL);
  GtkLabel *label = imm_text_label_new (valid, "monospace caption");

  g_object_set (label, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, "yalign", 0.0, NULL);
  adw_message_dialog_set_extra_child (
      dialog, g_object_new (GTK_TYPE_SCROLLED_WINDOW, "child", label, "hscrollbar-policy",
                            GTK_POLICY_NEVER, "width-request", 480, "height-request", 200, NULL));
  adw_message_dialog_add_response (dialog, "close", _ ("_Close"));
  gtk_window_present (GTK_WINDOW (dialog));
}

static void
on_translated (gpointer application, gpointer data, const GError *error)
{
  const Import *import = data;
  g_autofree char *name = g_filename_display_basename (import->path);
  g_autofree char *stem = g_strndup (name, strrchr (name, '.') - name);
  g_autofree char *new_name = g_strconcat (stem, ".devs", NULL);
  GtkWindow *parent =
      import->imported (import->path, new_name, import->source ? import->source->text : NULL);
  g_autofree char *heading = g_strdup_printf (
      import->source ? _ ("“%s” Was Imported With Warnings") : _ ("Could Not Import “%s”"), name);

  if (import->diagnostics->items->len > 0)
    show_diagnostics (parent, heading, import->diagnostics);
  g_application_release (G_APPLICATION (application));
}

void
imm_import_file (const char *path, ImmTranslate translator, ImmImported imported)
{
  GApplication *application = g_application_get_default ();
  Import *import = g_new0 (Import, 1);

  import->path = g_strdup (path);
  import->diagnostics = imm_diagnostics_new ();
  import->translator = translator;
  import->imported = imported;
  g_application_hold (application);
  imm_job_start (&import->job, translate, on_translated, application, import, free_import);
}
