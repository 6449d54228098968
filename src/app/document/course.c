#include "app/document/course.h"

#include <gio/gio.h>

#include "app/document/examples.h"
#include "base/output-file.h"
#include "config.h"
#include "edit/nodes.h"

#define LESSONS IMM_RESOURCE_PREFIX "/models/" IMM_COURSE_FOLDER

static ImmLesson
read_lesson (guint number, const char *file_name)
{
  g_autofree char *path = g_strconcat (LESSONS, file_name, NULL);
  g_autoptr (GBytes) bytes = g_resources_lookup_data (path, 0, NULL);
  const char *text = g_bytes_get_data (bytes, NULL);
  g_autoptr (ImmSource) source = imm_source_new (file_name, text);
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  g_autoptr (ImmSyntax) syntax = imm_parse (source, diagnostics);

  /* Without its number, a copy stays that of its exercise when the course gains another. */
  return (ImmLesson){ number, g_strdup (file_name + strspn (file_name, "0123456789-")),
                      g_strdup (imm_node_find_child (syntax->root, IMM_NODE_EXERCISE, NULL)->name),
                      text };
}

static const GArray *
get_lessons (void)
{
  static GArray *lessons;

  if (!lessons) {
    g_auto (GStrv) files = imm_list_resources (LESSONS);

    lessons = g_array_new (FALSE, FALSE, sizeof (ImmLesson));
    for (guint i = 0; files[i]; i++) {
      ImmLesson lesson = read_lesson (i + 1, files[i]);

      g_array_append_val (lessons, lesson);
    }
  }
  return lessons;
}

guint
imm_course_count_lessons (void)
{
  return get_lessons ()->len;
}

const ImmLesson *
imm_course_get_lesson (guint number)
{
  return number >= 1 && number <= imm_course_count_lessons ()
             ? &g_array_index (get_lessons (), ImmLesson, number - 1)
             : NULL;
}

static char *
get_folder (void)
{
  g_autofree char *folder = g_build_filename (g_get_user_data_dir (), "imminent", "course", NULL);

  return g_canonicalize_filename (folder, NULL);
}

static char *
make_path (const char *name)
{
  g_autofree char *folder = get_folder ();

  return g_build_filename (folder, name, NULL);
}

const ImmLesson *
imm_course_find_lesson (const char *path)
{
  g_autofree char *folder = get_folder ();

  if (!path || !g_str_has_prefix (path, folder))
    return NULL;
  for (guint number = 1; imm_course_get_lesson (number); number++) {
    g_autofree char *own = make_path (imm_course_get_lesson (number)->file_name);

    if (g_str_equal (own, path))
      return imm_course_get_lesson (number);
  }
  return NULL;
}

char *
imm_lesson_prepare (const ImmLesson *self, GError **error)
{
  g_autofree char *folder = get_folder ();
  g_autofree char *path = make_path (self->file_name);

  g_mkdir_with_parents (folder, 0700);
  return g_file_test (path, G_FILE_TEST_EXISTS) ||
                 imm_output_write (path, IMM_OUTPUT_SAVED, self->text, -1, error)
             ? g_steal_pointer (&path)
             : NULL;
}

/* Empty if there is no such file, or it is spoilt. */
static GKeyFile *
read_progress (const char *path)
{
  GKeyFile *keys = g_key_file_new ();

  if (g_key_file_load_from_file (keys, path, G_KEY_FILE_NONE, NULL))
    return keys;
  g_key_file_unref (keys);
  return g_key_file_new ();
}

ImmProgress
imm_lesson_get_progress (const ImmLesson *self)
{
  g_autofree char *path = make_path ("progress.ini");
  g_autoptr (GKeyFile) keys = read_progress (path);
  int n_passed = g_key_file_get_integer (keys, self->file_name, "passed", NULL);
  int n_checks = g_key_file_get_integer (keys, self->file_name, "checks", NULL);

  return (ImmProgress){ MAX (n_passed, 0), MAX (n_checks, 0) };
}

void
imm_lesson_set_progress (const ImmLesson *self, ImmProgress progress)
{
  ImmProgress old = imm_lesson_get_progress (self);
  g_autofree char *path = make_path ("progress.ini");
  g_autoptr (GKeyFile) keys = read_progress (path);

  if (old.n_passed == progress.n_passed && old.n_checks == progress.n_checks)
    return;
  g_key_file_set_integer (keys, self->file_name, "passed", (int) progress.n_passed);
  g_key_file_set_integer (keys, self->file_name, "checks", (int) progress.n_checks);
  g_key_file_save_to_file (keys, path, NULL);
}
