#include "edit/study/experiments.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "edit/nodes.h"

void
imm_patch_add_clause (ImmPatch *patch, const ImmStudy *study, const char *lines)
{
  const ImmNode *clauses = imm_study_get_clauses (study);
  g_autofree char *keyword = g_strndup (lines, strcspn (lines, " "));
  const ImmNode *like = imm_node_find_child (clauses, IMM_NODE_CLAUSE, NULL);
  const ImmNode *after = g_str_equal (keyword, "vary") ? NULL : like;

  for (guint i = 0; i < clauses->n_children; i++)
    if (g_str_equal (clauses->children[i]->name, keyword))
      after = clauses->children[i];
  imm_patch_insert_member (patch, clauses, after, lines);
}

static const ImmNode *
find_clause (const ImmStudy *study, const char *keyword)
{
  return imm_node_find_child (imm_study_get_clauses (study), IMM_NODE_CLAUSE, keyword);
}

/* The last watch takes the `every` with it. */
static void
remove_clause (ImmPatch *patch, const ImmStudy *study, const ImmNode *old)
{
  const ImmNode *clauses = imm_study_get_clauses (study), *every = find_clause (study, "every");
  guint n_watches = 0;

  for (guint i = 0; i < clauses->n_children; i++)
    n_watches += g_str_equal (clauses->children[i]->name, "watch");
  imm_patch_remove_statement (patch, old);
  if (every && n_watches == 1 && g_str_equal (old->name, "watch"))
    imm_patch_remove_statement (patch, every);
}

static void
put_clause (ImmPatch *patch, const ImmStudy *study, const char *keyword, const char *value)
{
  const ImmNode *old = find_clause (study, keyword);
  g_autofree char *line = g_strconcat (keyword, " ", value, NULL);

  if (old)
    imm_patch_replace_node (patch, old, line);
  else
    imm_patch_add_clause (patch, study, line);
}

/* NaN unless the line is there with a plain number. */
static double
read_setting (const ImmStudy *study, const char *keyword)
{
  const ImmNode *clause = find_clause (study, keyword);

  return clause && clause->children[0]->kind == IMM_NODE_NUMBER
             ? g_ascii_strtod (clause->children[0]->name, NULL)
             : (double) NAN;
}

static char *
spell_number (double number)
{
  char text[G_ASCII_DTOSTR_BUF_SIZE];

  return g_strdup (g_ascii_formatd (text, sizeof text, "%.12g", number));
}

ImmPatch *
imm_edit_set_study_line (const ImmProgram *program, const ImmStudy *study, const ImmNode *old,
                         const char *lines, GError **error)
{
  ImmPatch *patch = imm_study_patch_start (program);

  if (old && lines)
    imm_patch_replace_node (patch, old, lines);
  else if (old)
    remove_clause (patch, study, old);
  else if (lines)
    imm_patch_add_clause (patch, study, lines);
  return imm_study_patch_finish (patch, program, error);
}

ImmPatch *
imm_edit_set_study_title (const ImmProgram *program, const ImmStudy *study, const char *title,
                          GError **error)
{
  const ImmStudy *namesake = imm_find_study (program->experiments, title);
  g_autofree char *quoted = imm_quote_text (title);
  ImmPatch *patch;

  if (!*title || (namesake && namesake != study)) {
    g_set_error_literal (error, IMM_EDIT_ERROR, IMM_EDIT_ERROR_REFUSED,
                         _ ("Give the experiment a title of its own."));
    return NULL;
  }
  patch = imm_study_patch_start (program);
  imm_patch_replace (patch, study->node->name_span.start, study->node->name_span.end, quoted);
  return imm_study_patch_finish (patch, program, error);
}

ImmPatch *
imm_edit_set_study_call (const ImmProgram *program, const ImmStudy *study, const char *call,
                         GError **error)
{
  ImmPatch *patch = imm_study_patch_start (program);

  imm_patch_replace_node (patch, study->node->children[0], call);
  return imm_study_patch_finish (patch, program, error);
}

ImmPatch *
imm_edit_remove_study (const ImmProgram *program, const ImmStudy *study)
{
  ImmPatch *patch = imm_study_patch_start (program);

  imm_patch_remove_statement (patch, study->node);
  return patch;
}

char *
imm_study_spell_precision (const ImmStudy *study)
{
  double precision = read_setting (study, "precision");

  if (!find_clause (study, "precision"))
    return NULL;
  return isnan (precision) ? g_strdup ("") : spell_number (100 * precision);
}

ImmPatch *
imm_edit_set_precision (const ImmProgram *program, const ImmStudy *study, const char *percent,
                        GError **error)
{
  const ImmNode *old = find_clause (study, "precision");
  char *end = NULL;
  double number = percent ? g_ascii_strtod (percent, &end) : 0;
  g_autofree char *share = spell_number (number / 100);
  ImmPatch *patch;

  if (percent && (end[strspn (end, " %")] != '\0' || !(number > 0 && number < 100))) {
    g_set_error_literal (error, IMM_EDIT_ERROR, IMM_EDIT_ERROR_REFUSED,
                         _ ("Give a percentage between 0 and 100, such as 5."));
    return NULL;
  }
  patch = imm_study_patch_start (program);
  if (!old != !percent)
    put_clause (patch, study, "replications", percent ? "1000" : "10");
  if (percent)
    put_clause (patch, study, "precision", share);
  else if (old)
    imm_patch_remove_statement (patch, old);
  return imm_study_patch_finish (patch, program, error);
}

ImmPatch *
imm_edit_add_measure (const ImmProgram *program, const ImmStudy *study, gboolean is_watch,
                      const char *name, const char *expression, GError **error)
{
  g_autofree char *unused = imm_unused_name (study->node, name);
  g_autofree char *line =
      g_strdup_printf ("%s %s = %s", is_watch ? "watch" : "measure", unused, expression);
  double until = read_setting (study, "until");
  g_autofree char *every = spell_number (until > 0 ? until / 100 : 10);
  ImmPatch *patch = imm_study_patch_start (program);

  imm_patch_add_clause (patch, study, line);
  if (is_watch && !find_clause (study, "every"))
    put_clause (patch, study, "every", every);
  if (is_watch && !find_clause (study, "until"))
    put_clause (patch, study, "until", "1000");
  return imm_study_patch_finish (patch, program, error);
}

const ImmNode *
imm_study_find_measure (const ImmStudy *study, gboolean is_watch, const char *expression)
{
  const ImmNode *clauses = imm_study_get_clauses (study);

  for (guint i = 0; i < clauses->n_children; i++) {
    const ImmNode *clause = clauses->children[i];
    g_autofree char *text = g_str_equal (clause->name, is_watch ? "watch" : "measure")
                                ? imm_node_copy_text (clause->children[1])
                                : NULL;

    if (g_strcmp0 (text, expression) == 0)
      return clause;
  }
  return NULL;
}
