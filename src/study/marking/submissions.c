#include "study/marking/submissions.h"

#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/system.h"
#include "base/text-file.h"
#include "study/marking/students.h"

/* A model's file that may be the one to mark. */
typedef struct {
  const ImmHandedFile *file;
  char *problem;
  GPtrArray *used_paths; /* resolved */
  GPtrArray *used;       /* Candidate */
  gboolean is_parsed;    /* without errors */
  guint n_declared;      /* of the models that the checks need */
  guint n_reached;       /* the same, with those of the files that it uses */
  gboolean is_passed_over;
} Candidate;

static void
free_candidate (Candidate *candidate)
{
  g_free (candidate->problem);
  g_ptr_array_unref (candidate->used_paths);
  g_ptr_array_unref (candidate->used);
  g_free (candidate);
}

static void
read_candidate (Candidate *self, const ImmMarkScheme *scheme)
{
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  g_autoptr (ImmSource) source = imm_source_read (self->file->path, NULL);
  g_autoptr (ImmSyntax) syntax = source ? imm_parse (source, diagnostics) : NULL;
  g_autofree char *folder = g_path_get_dirname (self->file->path);

  self->is_parsed = syntax && !syntax->has_errors;
  for (guint i = 0; syntax && i < syntax->root->n_children; i++) {
    const ImmNode *node = syntax->root->children[i];

    self->n_declared += imm_mark_scheme_needs (scheme, node);
    if (node->kind == IMM_NODE_USE && node->name && !(node->flags & IMM_FLAG_LIBRARY)) {
      g_autofree char *path = g_build_filename (folder, node->name, NULL);

      g_ptr_array_add (self->used_paths, imm_path_resolve (g_strdelimit (path, "\\", '/')));
    }
  }
}

static Candidate *
make_candidate (const ImmHandedFile *file, const ImmMarkScheme *scheme)
{
  Candidate *self = g_new (Candidate, 1);
  GStatBuf status;

  *self = (Candidate){ file, g_strdup (file->problem), g_ptr_array_new_with_free_func (free),
                       .used = g_ptr_array_new () };
  if (file->path && g_stat (file->path, &status) == 0 &&
      status.st_size > IMM_SUBMISSION_MAX_MIB << 20)
    self->problem =
        g_strdup_printf (_ ("It is larger than the limit of %d MiB."), IMM_SUBMISSION_MAX_MIB);
  if (!self->problem)
    read_candidate (self, scheme);
  return self;
}

static guint
count_reached (Candidate *start)
{
  g_autoptr (GPtrArray) reached = g_ptr_array_new ();
  g_autoptr (GHashTable) seen = g_hash_table_new (NULL, NULL);
  guint count = 0;

  g_ptr_array_add (reached, start);
  g_hash_table_add (seen, start);
  for (guint i = 0; i < reached->len; i++) {
    const Candidate *candidate = reached->pdata[i];

    count += candidate->n_declared;
    for (guint k = 0; k < candidate->used->len; k++)
      if (g_hash_table_add (seen, candidate->used->pdata[k]))
        g_ptr_array_add (reached, candidate->used->pdata[k]);
  }
  return count;
}

/* Also fills in `own_files`. */
static GPtrArray *
list_candidates (const ImmBundle *bundle, const ImmMarkScheme *scheme, GHashTable *own_files,
                 const gint *cancelled)
{
  GPtrArray *candidates = g_ptr_array_new_with_free_func ((GDestroyNotify) free_candidate);
  g_autoptr (GHashTable) by_path = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

  for (guint i = 0; i < bundle->files->len && !(cancelled && g_atomic_int_get (cancelled)); i++) {
    const ImmHandedFile *file = bundle->files->pdata[i];
    char *resolved = file->path ? imm_path_resolve (file->path) : NULL;

    if (resolved)
      g_hash_table_insert (own_files, g_strdup (resolved), g_strdup (file->name));
    if (file->path ? imm_path_has_extension (file->name, "devs") &&
                         !imm_path_is_same (file->path, scheme->syntax->source->path)
                   : file->problem && imm_path_has_extension (file->name, "devs zip")) {
      g_ptr_array_add (candidates, make_candidate (file, scheme));
      if (resolved)
        g_hash_table_insert (by_path, g_strdup (resolved), candidates->pdata[candidates->len - 1]);
    }
    free (resolved);
  }
  for (guint i = 0; i < candidates->len; i++) {
    Candidate *user = candidates->pdata[i];

    for (guint k = 0; k < user->used_paths->len; k++) {
      const char *path = user->used_paths->pdata[k];
      Candidate *used = path ? g_hash_table_lookup (by_path, path) : NULL;

      if (used && used != user)
        g_ptr_array_add (user->used, used);
    }
  }
  for (guint i = 0; i < candidates->len; i++)
    ((Candidate *) candidates->pdata[i])->n_reached = count_reached (candidates->pdata[i]);
  return candidates;
}

/* Of a file and one that it uses, the first is meant, unless it adds nothing that is checked. Loose
 * files may be different students', so one of those goes only if it can be nothing but a part. */
static void
pass_over_parts (Candidate *user, ImmBundleKind kind)
{
  for (guint i = 0; i < user->used->len; i++) {
    Candidate *used = user->used->pdata[i];

    if (kind == IMM_BUNDLE_LOOSE)
      used->is_passed_over |= used->is_parsed && used->n_reached == 0;
    else if (used->n_reached > 0 && used->n_reached == user->n_reached && user->n_declared == 0)
      user->is_passed_over = TRUE;
    else
      used->is_passed_over = TRUE;
  }
}

static gboolean
has_expected_name (const Candidate *self, const ImmMarkScheme *scheme)
{
  g_autofree char *name = self->file->path ? g_path_get_basename (self->file->path) : NULL;

  return name && g_ptr_array_find_with_equal_func (scheme->file_names, name, g_str_equal, NULL);
}

/* Among files that are surely one student's. */
static guint
rank (const Candidate *self, const ImmMarkScheme *scheme)
{
  if (self->n_reached > 0)
    return 2 + 2 * self->n_reached + has_expected_name (self, scheme);
  return has_expected_name (self, scheme) ? 2 : !self->is_parsed;
}

/* In a tutor's group every file counts. A folder without folders in it is one student's if a file
 * has the name that was asked for. */
static gboolean
is_one_students (const ImmBundle *bundle, const GPtrArray *candidates, const ImmMarkScheme *scheme)
{
  gboolean has_expected = FALSE;

  for (guint i = 0; bundle->kind == IMM_BUNDLE_FOLDER && i < candidates->len; i++) {
    const Candidate *candidate = candidates->pdata[i];

    if (candidate->is_passed_over)
      continue;
    if (strchr (candidate->file->name + strlen (bundle->name) + 1, '/'))
      return FALSE;
    has_expected |= has_expected_name (candidate, scheme);
  }
  return has_expected || bundle->kind == IMM_BUNDLE_NAMED;
}

/* Gives how many remain, which is not 0 unless there were none. */
static guint
choose_candidates (const ImmBundle *bundle, const GPtrArray *candidates,
                   const ImmMarkScheme *scheme)
{
  Candidate **all = (Candidate **) candidates->pdata;
  guint best = 0, n_left = 0;

  for (guint i = 0; i < candidates->len; i++)
    pass_over_parts (all[i], bundle->kind);
  gboolean is_ranked = is_one_students (bundle, candidates, scheme);

  for (guint i = 0; is_ranked && i < candidates->len; i++)
    if (!all[i]->is_passed_over)
      best = MAX (best, rank (all[i], scheme));
  for (guint i = 0; i < candidates->len; i++) {
    all[i]->is_passed_over |= rank (all[i], scheme) < best;
    n_left += !all[i]->is_passed_over;
  }
  /* Files that use one another in a circle. */
  if (n_left == 0 && candidates->len > 0) {
    all[0]->is_passed_over = FALSE;
    n_left = 1;
  }
  return n_left;
}

static void
free_submission (ImmSubmission *self)
{
  g_free (self->student);
  g_free (self->name);
  g_free (self->path);
  g_free (self->problem);
  g_hash_table_unref (self->own_files);
  g_free (self);
}

static char *
explain_unread (const char *name, const char *problem)
{
  return g_strdup_printf (_ ("“%s” was not read. %s"), name, problem);
}

static char *
explain_no_model (const ImmBundle *bundle)
{
  const ImmHandedFile *first = bundle->files->pdata[0];
  g_autofree char *name = g_path_get_basename (first->path ? first->path : first->name);

  for (guint i = 0; i < bundle->files->len; i++) {
    const ImmHandedFile *file = bundle->files->pdata[i];

    if (file->problem)
      return explain_unread (file->name, file->problem);
  }
  return first->path
             ? g_strdup_printf (_ ("No .devs file was handed in, only others such as “%s”."), name)
             : g_strdup (_ ("No .devs file was handed in."));
}

static char *
name_student (const ImmBundle *bundle, const ImmHandedFile *file, gboolean is_alone)
{
  g_autofree char *stem = g_path_get_basename (file->path ? file->path : file->name);

  if (bundle->kind == IMM_BUNDLE_LOOSE)
    return g_utf8_make_valid (stem, strrchr (stem, '.') - stem);
  if (is_alone)
    return g_strdup (bundle->student);
  return g_strdup_printf (
      "%s: %s", bundle->student,
      bundle->kind == IMM_BUNDLE_NAMED ? stem : file->name + strlen (bundle->name) + 1);
}

static void
add_submissions (GPtrArray *submissions, const ImmBundle *bundle, const ImmMarkScheme *scheme,
                 const gint *cancelled)
{
  g_autoptr (GHashTable) own = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  g_autoptr (GPtrArray) candidates = list_candidates (bundle, scheme, own, cancelled);
  guint n_left = choose_candidates (bundle, candidates, scheme);
  ImmSubmission found;

  if (n_left == 0 && bundle->kind != IMM_BUNDLE_LOOSE) {
    found = (ImmSubmission){ g_strdup (bundle->student), g_strdup (bundle->name), NULL,
                             explain_no_model (bundle), .own_files = g_hash_table_ref (own) };
    g_ptr_array_add (submissions, g_memdup2 (&found, sizeof found));
  }
  for (guint i = 0; i < candidates->len; i++) {
    const Candidate *candidate = candidates->pdata[i];
    const ImmHandedFile *file = candidate->file;

    if (candidate->is_passed_over)
      continue;
    found = (ImmSubmission){ name_student (bundle, file, n_left == 1), g_strdup (file->name),
                             .own_files = g_hash_table_ref (own) };
    if (candidate->problem)
      found.problem = explain_unread (file->name, candidate->problem);
    else
      found.path = g_strdup (file->path);
    g_ptr_array_add (submissions, g_memdup2 (&found, sizeof found));
  }
}

/* Folder by folder: the end of a folder's name comes before any character. */
static int
compare_submissions (gconstpointer left, gconstpointer right)
{
  g_autofree char *a = g_strdup ((*(const ImmSubmission *const *) left)->name);
  g_autofree char *b = g_strdup ((*(const ImmSubmission *const *) right)->name);

  return strcmp (g_strdelimit (a, "/", '\1'), g_strdelimit (b, "/", '\1'));
}

GPtrArray *
imm_submissions_find (ImmHandedIn *handed_in, const ImmMarkScheme *scheme, const gint *cancelled)
{
  g_autoptr (GPtrArray) bundles = imm_bundle_by_student (handed_in);
  GPtrArray *submissions = g_ptr_array_new_with_free_func ((GDestroyNotify) free_submission);

  for (guint i = 0; i < bundles->len; i++)
    add_submissions (submissions, bundles->pdata[i], scheme, cancelled);
  for (guint i = 0; handed_in->scratch && i < submissions->len; i++) {
    ImmSubmission *submission = submissions->pdata[i];

    submission->is_unpacked =
        submission->path && g_str_has_prefix (submission->path, handed_in->scratch);
  }
  g_ptr_array_sort (submissions, compare_submissions);
  return submissions;
}
