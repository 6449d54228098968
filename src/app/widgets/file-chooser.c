#include "app/widgets/file-chooser.h"

#include <glib/gi18n.h>
#include <string.h>

#include "app/widgets/helpers.h"
#include "base/text-file.h"

#define SUFFIX_KEY "imm-suffix"
#define SUFFIXES_KEY "imm-suffixes"

typedef struct {
  GWeakRef owner;
  ImmFileChosen chosen;
  GStrv suffixes; /* those that a file to write may have; NULL for any */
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
  g_strfreev (request->suffixes);
  g_free (request->path);
  g_free (request);
}

static void
on_replace_answered (Request *request, const char *response)
{
  finish_request (request, g_str_equal (response, "replace"));
}

static AdwMessageDialog *
ask (Request *request, const char *heading, GCallback answered)
{
  g_autoptr (GtkWidget) owner = g_weak_ref_get (&request->owner);
  AdwMessageDialog *dialog = imm_message_dialog_new (
      owner ? GTK_WINDOW (gtk_widget_get_root (owner)) : NULL, heading, NULL);

  adw_message_dialog_add_response (dialog, "close", _ ("_Cancel"));
  g_signal_connect_swapped (dialog, "response", answered, request);
  return dialog;
}

static void
confirm_replacing (Request *request)
{
  g_autofree char *name = g_filename_display_basename (request->path);
  AdwMessageDialog *dialog = ask (request, _ ("Replace File?"), G_CALLBACK (on_replace_answered));

  adw_message_dialog_format_body (dialog, _ ("A file named “%s” already exists."), name);
  adw_message_dialog_add_response (dialog, "replace", _ ("_Replace"));
  adw_message_dialog_set_response_appearance (dialog, "replace", ADW_RESPONSE_DESTRUCTIVE);
  gtk_window_present (GTK_WINDOW (dialog));
}

/* The chooser asked only about the name as it was typed. */
static void
accept_changed_name (Request *request)
{
  if (g_file_test (request->path, G_FILE_TEST_EXISTS))
    confirm_replacing (request);
  else
    finish_request (request, TRUE);
}

static void
on_name_answered (Request *request, const char *response)
{
  if (g_str_equal (response, "use"))
    accept_changed_name (request);
  else
    finish_request (request, FALSE);
}

static void
offer_changed_name (Request *request, const char *typed)
{
  g_autofree char *old = g_filename_display_basename (typed);
  g_autofree char *name = g_filename_display_basename (request->path);
  g_autofree char *listed = g_strjoinv (", .", request->suffixes);
  AdwMessageDialog *dialog = ask (request, _ ("Use Another Name?"), G_CALLBACK (on_name_answered));

  /* Translators: the second is a list of extensions, such as ".svg, .pdf, .png". */
  adw_message_dialog_format_body (
      dialog,
      _ ("The format of “%s” cannot be written here, only .%s. The file can be “%s” instead."), old,
      listed, name);
  adw_message_dialog_add_response (dialog, "use", _ ("_Use That Name"));
  adw_message_dialog_set_response_appearance (dialog, "use", ADW_RESPONSE_SUGGESTED);
  adw_message_dialog_set_default_response (dialog, "use");
  gtk_window_present (GTK_WINDOW (dialog));
}

/* Makes the name end in a suffix that can be written: its own, or that of the selected kind. */
static void
settle_name (Request *request, const char *suffix)
{
  g_autofree char *known = g_strjoinv (" ", request->suffixes), *typed = NULL, *stem = NULL;
  const char *dot = strrchr (strrchr (request->path, G_DIR_SEPARATOR), '.');
  /* The dot of "load 0.9" starts none. */
  gboolean has_suffix = dot && g_ascii_isalpha (dot[1]);

  if (imm_path_has_extension (request->path, known)) {
    finish_request (request, TRUE);
    return;
  }
  typed = request->path;
  stem = has_suffix ? g_strndup (typed, dot - typed) : g_strdup (typed);
  request->path = g_strconcat (stem, ".", suffix, NULL);
  if (has_suffix)
    offer_changed_name (request, typed);
  else
    accept_changed_name (request);
}

static void
on_response (GtkNativeDialog *dialog, int response, Request *request)
{
  GtkFileChooser *chooser = GTK_FILE_CHOOSER (dialog);
  GtkFileFilter *filter = gtk_file_chooser_get_filter (chooser);
  g_autoptr (GFile) file =
      response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_file (chooser) : NULL;

  request->path = file ? g_file_get_path (file) : NULL;
  if (request->path) {
    g_clear_object (&last_folder);
    last_folder = g_file_get_parent (file);
  }
  if (request->path && request->suffixes)
    settle_name (request,
                 filter ? g_object_get_data (G_OBJECT (filter), SUFFIX_KEY) : request->suffixes[0]);
  else
    finish_request (request, request->path != NULL);
  g_object_unref (dialog);
}

/* The suffix says what is written, so it follows the kind that is selected. */
static void
on_kind_selected (GtkFileChooser *chooser, GParamSpec *property, const char *known)
{
  GtkFileFilter *filter = gtk_file_chooser_get_filter (chooser);
  g_autofree char *name = gtk_file_chooser_get_current_name (chooser), *renamed = NULL;

  if (!filter || !name || !imm_path_has_extension (name, known) ||
      imm_path_has_extension (name, g_object_get_data (G_OBJECT (filter), SUFFIXES_KEY)))
    return;
  *strrchr (name, '.') = '\0';
  renamed = g_strconcat (name, ".", g_object_get_data (G_OBJECT (filter), SUFFIX_KEY), NULL);
  gtk_file_chooser_set_current_name (chooser, renamed);
}

static void
free_text (gpointer text, GClosure *closure)
{
  g_free (text);
}

/* A native chooser does not tell of a new selection, but the window that GTK shows for it does. */
static void
follow_kind (GtkFileChooser *native, const char *suffixes)
{
  g_autoptr (GList) windows = gtk_window_list_toplevels ();

  for (const GList *window = windows; window; window = window->next)
    if (GTK_IS_FILE_CHOOSER (window->data) &&
        gtk_file_chooser_get_filter (window->data) == gtk_file_chooser_get_filter (native))
      g_signal_connect_data (window->data, "notify::filter", G_CALLBACK (on_kind_selected),
                             g_strdup (suffixes), free_text, 0);
}

/* It is selected if it suits the file's name, which may be NULL. */
static void
add_filter (GtkFileChooser *chooser, const char *name, const char *suffix_list, const char *file)
{
  g_autoptr (GtkFileFilter) filter = gtk_file_filter_new ();
  g_auto (GStrv) suffixes = g_strsplit (suffix_list, " ", -1);

  gtk_file_filter_set_name (filter, name);
  for (GStrv suffix = suffixes; *suffix; suffix++)
    gtk_file_filter_add_suffix (filter, *suffix);
  if (!suffixes[0])
    gtk_file_filter_add_pattern (filter, "*");
  g_object_set_data_full (G_OBJECT (filter), SUFFIX_KEY, g_strdup (suffixes[0]), g_free);
  g_object_set_data_full (G_OBJECT (filter), SUFFIXES_KEY, g_strdup (suffix_list), g_free);
  gtk_file_chooser_add_filter (chooser, filter);
  if (file && imm_path_has_extension (file, suffix_list))
    gtk_file_chooser_set_filter (chooser, filter);
}

static void
choose (GtkWidget *owner, GtkFileChooserAction action, const char *title, const char *name,
        const ImmFileKind *kinds, ImmFileChosen chosen)
{
  GtkFileChooserNative *dialog = gtk_file_chooser_native_new (
      title, GTK_WINDOW (gtk_widget_get_root (owner)), action, NULL, NULL);
  GtkFileChooser *chooser = GTK_FILE_CHOOSER (dialog);
  g_autoptr (GString) suffixes = g_string_new (NULL);
  Request *request = g_new0 (Request, 1);

  g_weak_ref_init (&request->owner, owner);
  request->chosen = chosen;
  for (const ImmFileKind *kind = kinds; kind && kind->name; kind++) {
    add_filter (chooser, _ (kind->name), kind->suffixes, name);
    g_string_append_printf (suffixes, "%s%s", kind > kinds ? " " : "", kind->suffixes);
  }
  if (kinds && name)
    request->suffixes = g_strsplit (suffixes->str, " ", -1);
  if (kinds && !name)
    add_filter (chooser, _ ("All Files"), "", NULL);
  if (last_folder)
    gtk_file_chooser_set_current_folder (chooser, last_folder, NULL);
  if (name)
    gtk_file_chooser_set_current_name (chooser, name);
  gtk_native_dialog_set_modal (GTK_NATIVE_DIALOG (dialog), TRUE);
  g_signal_connect (dialog, "response", G_CALLBACK (on_response), request);
  if (request->suffixes)
    follow_kind (chooser, suffixes->str);
  gtk_native_dialog_show (GTK_NATIVE_DIALOG (dialog));
}

void
imm_choose_file_to_open (GtkWidget *owner, const char *title, const ImmFileKind *kinds,
                         ImmFileChosen chosen)
{
  choose (owner, GTK_FILE_CHOOSER_ACTION_OPEN, title, NULL, kinds, chosen);
}

void
imm_choose_folder (GtkWidget *owner, const char *title, ImmFileChosen chosen)
{
  choose (owner, GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER, title, NULL, NULL, chosen);
}

void
imm_choose_file_to_save (GtkWidget *owner, const char *title, const char *suggested_name,
                         const ImmFileKind *kinds, ImmFileChosen chosen)
{
  choose (owner, GTK_FILE_CHOOSER_ACTION_SAVE, title, suggested_name ? suggested_name : "", kinds,
          chosen);
}

void
imm_file_chooser_start_beside (const char *path)
{
  g_autoptr (GFile) file = g_file_new_for_path (path);

  g_clear_object (&last_folder);
  last_folder = g_file_get_parent (file);
}
