/* What the form of an experiment edits: its lines one at a time, so that comments stay. Each patch
 * is NULL with an IMM_EDIT_ERROR if the result would have an error. */
#pragma once

#include "edit/study/studies.h"

static inline const ImmNode *
imm_study_get_clauses (const ImmStudy *self)
{
  return self->node->children[1];
}

/* After the last of its like. */
void imm_patch_add_clause (ImmPatch *patch, const ImmStudy *study, const char *lines);

/* Puts whole lines in place of `old`, or with none beside their like. No lines remove it. */
ImmPatch *imm_edit_set_study_line (const ImmProgram *program, const ImmStudy *study,
                                   const ImmNode *old, const char *lines, GError **error);
ImmPatch *imm_edit_set_study_title (const ImmProgram *program, const ImmStudy *study,
                                    const char *title, GError **error);
ImmPatch *imm_edit_set_study_call (const ImmProgram *program, const ImmStudy *study,
                                   const char *call, GError **error);
ImmPatch *imm_edit_remove_study (const ImmProgram *program, const ImmStudy *study);

/* In percent, as it is typed. NULL is none. `replications` becomes the most that may be done, so
 * that line changes when a precision comes or goes. */
char *imm_study_spell_precision (const ImmStudy *study);
ImmPatch *imm_edit_set_precision (const ImmProgram *program, const ImmStudy *study,
                                  const char *percent, GError **error);

/* Under that name, or one like it if it is taken. A watch brings the lines that it needs. */
ImmPatch *imm_edit_add_measure (const ImmProgram *program, const ImmStudy *study, gboolean is_watch,
                                const char *name, const char *expression, GError **error);
/* The line that has that expression, or NULL. */
const ImmNode *imm_study_find_measure (const ImmStudy *study, gboolean is_watch,
                                       const char *expression);
