#include "study/marking/handed-in.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <string.h>

#include "base/text-file.h"
#include "formats/archive.h"

#define MAX_ZIP_DEPTH 3

static const ImmArchiveAllowance class_allowance = { 20000, (gint64) 1024 << 20 };
/* For a zip in the class, together with those inside it, so that one cannot use up the others'. */
static const ImmArchiveAllowance student_allowance = { 2000, (gint64) 128 << 20 };

typedef struct {
  ImmHandedIn *handed_in;
  const gint *cancelled;
  ImmArchiveAllowance left;         /* for the class */
  ImmArchiveAllowance *for_student; /* NULL outside a student's zip */
  guint depth;                      /* of zips */
} Walk;

static void add_path (Walk *self, const char *name, const char *path);

static void
free_file (ImmHandedFile *file)
{
  g_free (file->name);
  g_free (file->path);
  g_free (file->problem);
  g_free (file);
}

static void
add_file (Walk *self, const char *name, const char *path, const char *problem)
{
  ImmHandedFile *file = g_new (ImmHandedFile, 1);

  *file = (ImmHandedFile){ g_utf8_make_valid (name, -1), g_strdup (path), g_strdup (problem) };
  g_ptr_array_add (self->handed_in->files, file);
}

/* Only for the scratch folder, which has no links to folders. */
static void
remove_tree (const char *path)
{
  g_autoptr (GDir) folder = g_dir_open (path, 0, NULL);

  for (const char *name; folder && (name = g_dir_read_name (folder));) {
    g_autofree char *child = g_build_filename (path, name, NULL);

    remove_tree (child);
  }
  g_remove (path);
}

char *
imm_handed_in_make_folder (ImmHandedIn *self, GError **error)
{
  g_autofree char *folder = NULL;

  if (!self->scratch && !(self->scratch = g_dir_make_tmp ("imminent-marking-XXXXXX", error)))
    return NULL;
  folder = g_strdup_printf ("%s/%u", self->scratch, self->n_scratch_folders++);
  if (g_mkdir (folder, 0700) == 0)
    return g_steal_pointer (&folder);
  g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_FAILED, g_strerror (errno));
  return NULL;
}

static int
compare_names (gconstpointer a, gconstpointer b)
{
  return strcmp (*(const char *const *) a, *(const char *const *) b);
}

/* The prefix is empty, or ends in "/". */
static void
add_folder (Walk *self, const char *prefix, const char *path)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (GDir) folder = g_dir_open (path, 0, &error);
  g_autoptr (GPtrArray) names = g_ptr_array_new_with_free_func (g_free);

  for (const char *name; folder && (name = g_dir_read_name (folder));)
    if (!imm_file_name_is_hidden (name))
      g_ptr_array_add (names, g_strdup (name));
  if (names->len == 0 && *prefix)
    add_file (self, prefix, NULL, error ? error->message : NULL);
  g_ptr_array_sort (names, compare_names);
  for (guint i = 0; i < names->len && !(self->cancelled && g_atomic_int_get (self->cancelled));
       i++) {
    g_autofree char *name = g_strconcat (prefix, names->pdata[i], NULL);
    g_autofree char *child = g_build_filename (path, names->pdata[i], NULL);

    add_path (self, name, child);
  }
}

static void
spend (ImmArchiveAllowance *allowance, ImmArchiveAllowance before, ImmArchiveAllowance after)
{
  allowance->entries -= before.entries - after.entries;
  allowance->bytes -= before.bytes - after.bytes;
}

static gboolean
add_zip (Walk *self, const char *prefix, const char *path, GError **error)
{
  ImmArchiveAllowance *own = self->for_student ? self->for_student : &self->left;
  const ImmArchiveAllowance before = { MIN (own->entries, self->left.entries),
                                       MIN (own->bytes, self->left.bytes) };
  ImmArchiveAllowance after = before;
  g_autofree char *folder = imm_handed_in_make_folder (self->handed_in, error);
  g_autoptr (GArray) refused =
      folder ? imm_archive_unpack (path, folder, &after, self->cancelled, error) : NULL;

  if (!refused) {
    if (folder)
      remove_tree (folder);
    return FALSE;
  }
  spend (&self->left, before, after);
  if (self->for_student)
    spend (self->for_student, before, after);
  self->depth++;
  add_folder (self, prefix, folder);
  self->depth--;
  for (guint i = 0; i < refused->len; i++) {
    const ImmRefusedEntry *entry = &g_array_index (refused, ImmRefusedEntry, i);
    g_autofree char *name = g_strconcat (prefix, entry->name, NULL);

    add_file (self, name, NULL, entry->problem);
  }
  return TRUE;
}

static void
add_inner_zip (Walk *self, const char *name, const char *path)
{
  g_autofree char *prefix = g_strconcat (name, "/", NULL);
  g_autoptr (GError) error = NULL;
  ImmArchiveAllowance fresh = student_allowance, *outer = self->for_student;

  self->for_student = outer ? outer : &fresh;
  if (self->depth >= MAX_ZIP_DEPTH)
    g_set_error (&error, G_IO_ERROR, G_IO_ERROR_FAILED,
                 _ ("Zips are unpacked only %d deep inside one another."), MAX_ZIP_DEPTH);
  if (error || !add_zip (self, prefix, path, &error))
    add_file (self, name, NULL, error->message);
  self->for_student = outer;
}

static void
add_path (Walk *self, const char *name, const char *path)
{
  g_autofree char *prefix = g_strconcat (name, "/", NULL);

  if (!g_file_test (path, G_FILE_TEST_IS_DIR)) {
    if (imm_path_has_extension (path, "zip"))
      add_inner_zip (self, name, path);
    else
      add_file (self, name, path, NULL);
  } else if (!g_file_test (path, G_FILE_TEST_IS_SYMLINK)) {
    /* A link to a folder could lead in a circle. */
    add_folder (self, prefix, path);
  }
}

ImmHandedIn *
imm_handed_in_read (const char *path, const gint *cancelled, GError **error)
{
  g_autoptr (ImmHandedIn) self = g_atomic_rc_box_new0 (ImmHandedIn);
  g_autofree char *shown = g_filename_display_basename (path);
  Walk walk = { self, cancelled, class_allowance, NULL, 0 };

  self->files = g_ptr_array_new_with_free_func ((GDestroyNotify) free_file);
  if (g_file_test (path, G_FILE_TEST_IS_DIR)) {
    add_folder (&walk, "", path);
  } else if (!add_zip (&walk, "", path, error)) {
    g_prefix_error (error, _ ("Cannot unpack “%s”: "), shown);
    return NULL;
  }
  return g_steal_pointer (&self);
}

ImmHandedIn *
imm_handed_in_ref (ImmHandedIn *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
clear_handed_in (ImmHandedIn *self)
{
  if (self->scratch)
    remove_tree (self->scratch);
  g_free (self->scratch);
  g_ptr_array_unref (self->files);
}

void
imm_handed_in_unref (ImmHandedIn *self)
{
  g_atomic_rc_box_release_full (self, (GDestroyNotify) clear_handed_in);
}
