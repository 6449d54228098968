#include "app/widgets/file-chooser.h"

#include <glib/gi18n.h>

#include "app/widgets/helpers.h"

#define SUFFIX_KEY "imm-suffix"

typedef struct {
  GWeakRef owner;
  ImmFileChosen chosen;
  char *path;
} Request;

/* Where the next chooser starts. */
static GFile *last_folder;

static void
finish_request (Request *request, gboolean accepted)
{
  g_autoptr (GtkWidget) owner = g_weak_ref_get (&request->owner);

  if (accepted && owner && gtk_widget_get_root (owner))
    request->chosen (owner, request->path);
  g_weak_ref_clear (&request->owner);
  g_free (request->path);
  g_free (request);
}

static void
on_replace_answered (Request *request, const char *response)
{
  finish_request (request, g_str_equal (response, "replace"));
}

/* The chooser asked only about the name as it was typed. */
static void
confirm_replacing (Request *request, GtkWindow *parent)
{
  g_autofree char *name = g_filename_display_basename (request->path);
  AdwMessageDialog *dialog = imm_message_dialog_new (parent, _ ("Replace File?"), NULL);

  adw_message_dialog_format_body (dialog, _ ("A file named “%s” already exists."), name);
  adw_message_dialog_add_responses (dialog, "close", _ ("_Cancel"), "replace", _ ("_Replace"),
                                    NULL);
  adw_message_dialog_set_response_appearance (dialog, "replace", ADW_RESPONSE_DESTRUCTIVE);
  g_signal_connect_swapped (dialog, "response", G_CALLBACK (on_replace_answered), request);
  gtk_window_present (GTK_WINDOW (dialog));
}

/* TRUE if the path changed. */
static gboolean
add_suffix (GtkFileChooser *chooser, char **path)
{
  GtkFileFilter *filter = gtk_file_chooser_get_filter (chooser);
  const char *suffix = filter ? g_object_get_data (G_OBJECT (filter), SUFFIX_KEY) : NULL;
  g_autofree char *bare = NULL;

  if (gtk_file_chooser_get_action (chooser) != GTK_FILE_CHOOSER_ACTION_SAVE || !suffix ||
      strchr (strrchr (*path, G_DIR_SEPARATOR), '.'))
    return FALSE;
  bare = *path;
  *path = g_strconcat (bare, ".", suffix, NULL);
  return TRUE;
}

static void
on_response (GtkNativeDialog *dialog, int response, Request *request)
{
  GtkFileChooser *chooser = GTK_FILE_CHOOSER (dialog);
  g_autoptr (GFile) file =
      response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_file (chooser) : NULL;

  request->path = file ? g_file_get_path (file) : NULL;
  if (request->path) {
    g_clear_object (&last_folder);
    last_folder = g_file_get_parent (file);
  }
  if (request->path && add_suffix (chooser, &request->path) &&
      g_file_test (request->path, G_FILE_TEST_EXISTS))
    confirm_replacing (request, gtk_native_dialog_get_transient_for (dialog));
  else
    finish_request (request, request->path != NULL);
  g_object_unref (dialog);
}

static void
add_filter (GtkFileChooser *chooser, const char *name, const char *suffix_list)
{
  g_autoptr (GtkFileFilter) filter = gtk_file_filter_new ();
  g_auto (GStrv) suffixes = g_strsplit (suffix_list, " ", -1);

  gtk_file_filter_set_name (filter, name);
  for (GStrv suffix = suffixes; *suffix; suffix++)
    gtk_file_filter_add_suffix (filter, *suffix);
  if (!suffixes[0])
    gtk_file_filter_add_pattern (filter, "*");
  g_object_set_data_full (G_OBJECT (filter), SUFFIX_KEY, g_strdup (suffixes[0]), g_free);
  gtk_file_chooser_add_filter (chooser, filter);
}

static void
choose (GtkWidget *owner, const char *title, const char *name, const ImmFileKind *kinds,
        ImmFileChosen chosen)
{
  GtkFileChooserNative *dialog = gtk_file_chooser_native_new (
      title, GTK_WINDOW (gtk_widget_get_root (owner)),
      name ? GTK_FILE_CHOOSER_ACTION_SAVE : GTK_FILE_CHOOSER_ACTION_OPEN, NULL, NULL);
  GtkFileChooser *chooser = GTK_FILE_CHOOSER (dialog);
  Request *request = g_new0 (Request, 1);

  g_weak_ref_init (&request->owner, owner);
  request->chosen = chosen;
  for (const ImmFileKind *kind = kinds; kind && kind->name; kind++)
    add_filter (chooser, _ (kind->name), kind->suffixes);
  if (kinds && !name)
    add_filter (chooser, _ ("All Files"), "");
  if (last_folder)
    gtk_file_chooser_set_current_folder (chooser, last_folder, NULL);
  if (name)
    gtk_file_chooser_set_current_name (chooser, name);
  gtk_native_dialog_set_modal (GTK_NATIVE_DIALOG (dialog), TRUE);
  g_signal_connect (dialog, "response", G_CALLBACK (on_response), request);
  gtk_native_dialog_show (GTK_NATIVE_DIALOG (dialog));
}

void
imm_choose_file_to_open (GtkWidget *owner, const char *title, const ImmFileKind *kinds,
                         ImmFileChosen chosen)
{
  choose (owner, title, NULL, kinds, chosen);
}

void
imm_choose_file_to_save (GtkWidget *owner, const char *title, const char *suggested_name,
                         const ImmFileKind *kinds, ImmFileChosen chosen)
{
  choose (owner, title, suggested_name ? suggested_name : "", kinds, chosen);
}

void
imm_file_chooser_start_beside (const char *path)
{
  g_autoptr (GFile) file = g_file_new_for_path (path);

  g_clear_object (&last_folder);
  last_folder = g_file_get_parent (file);
}
