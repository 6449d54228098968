#include "study/marking/students.h"

#include <glib/gstdio.h>
#include <string.h>

#include "base/text-file.h"
#include "formats/archive.h"

/* `key` is the same for all of a student's files, and `file` is what the student called this one.
 */
static const char course_patterns[] =
    /* Moodle: Ana Ruiz_1234_assignsubmission_file_server.devs, or a folder without the last part */
    "^(?<key>(?<student>.+?)_\\d+)_assign(?:submission|feedback)_[a-z]+_?(?<file>.*)$|"
    /* Blackboard: Lab 1_aruiz_attempt_2025-03-01-09-30-00_server.devs */
    "^(?<key>.+_(?<student>[^_]+)_attempt_[-\\d]{19})_?(?<file>.*)$|"
    /* Canvas: ruizana_LATE_1234_56789_server.devs */
    "^(?<key>(?<student>\\D.*?)_(?:LATE_|late_)?\\d{3,})_\\d{3,}_(?<file>.+)$";

typedef struct {
  ImmHandedIn *handed_in;
  GRegex *patterns;
  gsize shared; /* the length of the folders that are around the whole class */
  GPtrArray *bundles;
  GHashTable *by_key;
  GHashTable *copies; /* from ImmBundle to the folder of its renamed files */
} Sorter;

static void
free_bundle (ImmBundle *bundle)
{
  g_free (bundle->student);
  g_free (bundle->name);
  g_ptr_array_unref (bundle->files);
  g_free (bundle);
}

static gboolean
leads_out (const char *name)
{
  return name[0] == '/' || g_str_has_prefix (name, "../");
}

/* A list of marks or an index page beside a class's folder does not make that a student's. */
static gsize
measure_shared_folders (const GPtrArray *files)
{
  const char *first = NULL;
  gsize shared = 0;

  for (;;) {
    gsize step = 0;

    for (guint i = 0; i < files->len; i++) {
      const char *name = ((const ImmHandedFile *) files->pdata[i])->name, *slash;

      if (leads_out (name) || (first && strncmp (name, first, shared) != 0))
        continue;
      slash = strchr (name + shared, '/');
      if (!slash && imm_path_has_extension (name, "devs zip"))
        return shared;
      if (slash && step == 0) {
        first = name;
        step = slash + 1 - name;
      } else if (slash && strncmp (name, first, step) != 0) {
        return shared;
      }
    }
    if (step == 0)
      return shared;
    shared = step;
  }
}

static ImmBundle *
add_to_bundle (Sorter *self, ImmHandedFile *file, const char *key, ImmBundleKind kind,
               const char *student, gsize name_length)
{
  ImmBundle *bundle = g_hash_table_lookup (self->by_key, key);

  if (!bundle) {
    bundle = g_new (ImmBundle, 1);
    *bundle = (ImmBundle){ kind, g_strdup (student), g_strndup (file->name, name_length),
                           g_ptr_array_new () };
    g_hash_table_insert (self->by_key, g_strdup (key), bundle);
    g_ptr_array_add (self->bundles, bundle);
  }
  g_ptr_array_add (bundle->files, file);
  return bundle;
}

/* FALSE if the name is taken, or the file is not fit to be copied. */
static gboolean
copy_as (Sorter *self, ImmBundle *bundle, ImmHandedFile *file, const char *name)
{
  char *folder = g_hash_table_lookup (self->copies, bundle);
  g_autoptr (GFile) from = g_file_new_for_path (file->path);
  g_autoptr (GFile) to = NULL;
  GStatBuf status;

  if (imm_file_name_is_hidden (name) || g_stat (file->path, &status) != 0 ||
      !S_ISREG (status.st_mode) || status.st_size > IMM_ARCHIVE_MAX_ENTRY_MIB << 20)
    return FALSE;
  if (!folder && (folder = imm_handed_in_make_folder (self->handed_in, NULL)))
    g_hash_table_insert (self->copies, bundle, folder);
  to = folder ? g_file_new_build_filename (folder, name, NULL) : NULL;
  if (!to || !g_file_copy (from, to, G_FILE_COPY_NONE, NULL, NULL, NULL, NULL))
    return FALSE;
  g_free (file->path);
  file->path = g_file_get_path (to);
  return TRUE;
}

/* Canvas calls a file that is handed in again "parts-1.devs", which the model still uses as
 * "parts.devs". So it gets both names, where they are free. */
static void
restore_name (Sorter *self, ImmBundle *bundle, ImmHandedFile *file, const char *name)
{
  g_autoptr (GRegex) number = g_regex_new ("-\\d{1,2}(?=\\.\\w+$)", 0, 0, NULL);
  g_autofree char *first_name = g_regex_replace_literal (number, name, -1, 0, "", 0, NULL);
  g_autoptr (GFile) link = NULL;

  if (!copy_as (self, bundle, file, name) || g_str_equal (first_name, name))
    return;
  link = g_file_new_build_filename (g_hash_table_lookup (self->copies, bundle), first_name, NULL);
  g_file_make_symbolic_link (link, name, NULL, NULL);
}

static gboolean
sort_by_course_name (Sorter *self, ImmHandedFile *file)
{
  g_auto (GStrv) steps = g_strsplit (file->name, "/", -1);
  gsize start = 0;

  for (char **step = steps; *step; start += strlen (*step++) + 1) {
    g_autoptr (GMatchInfo) match = NULL;

    if (!g_regex_match (self->patterns, *step, 0, &match))
      continue;
    g_autofree char *own_key = g_match_info_fetch_named (match, "key");
    g_autofree char *key = g_strdup_printf ("%.*s%s", (int) start, file->name, own_key);
    g_autofree char *student = g_match_info_fetch_named (match, "student");
    g_autofree char *name = g_match_info_fetch_named (match, "file");
    ImmBundle *bundle =
        add_to_bundle (self, file, key, IMM_BUNDLE_NAMED, student, start + strlen (*step));

    if (!step[1] && file->path && name && *name)
      restore_name (self, bundle, file, name);
    return TRUE;
  }
  return FALSE;
}

static void
sort_by_folder (Sorter *self, ImmHandedFile *file)
{
  const char *rest = file->name + MIN (self->shared, strlen (file->name));
  const char *slash = leads_out (file->name) ? NULL : strchr (rest, '/');
  g_autofree char *key = slash ? g_strndup (file->name, slash + 1 - file->name) : NULL;
  g_autofree char *student = slash ? g_strndup (rest, slash - rest) : NULL;

  if (!slash) {
    add_to_bundle (self, file, "", IMM_BUNDLE_LOOSE, "", 0);
    return;
  }
  if (imm_path_has_extension (student, "zip"))
    *strrchr (student, '.') = '\0';
  add_to_bundle (self, file, key, IMM_BUNDLE_FOLDER, student, slash - file->name);
}

GPtrArray *
imm_bundle_by_student (ImmHandedIn *handed_in)
{
  g_autoptr (GRegex) patterns = g_regex_new (course_patterns, G_REGEX_DUPNAMES, 0, NULL);
  g_autoptr (GHashTable) by_key = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GHashTable) copies = g_hash_table_new_full (NULL, NULL, NULL, g_free);
  Sorter self = { handed_in,
                  patterns,
                  measure_shared_folders (handed_in->files),
                  g_ptr_array_new_with_free_func ((GDestroyNotify) free_bundle),
                  by_key,
                  copies };

  for (guint i = 0; i < handed_in->files->len; i++)
    if (!sort_by_course_name (&self, handed_in->files->pdata[i]))
      sort_by_folder (&self, handed_in->files->pdata[i]);
  return self.bundles;
}
