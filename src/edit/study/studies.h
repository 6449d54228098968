/* Patches that grow a family, and that save prunings and experiments in the main file. Each gives
 * NULL with an IMM_EDIT_ERROR if the result would have an error. */
#pragma once

#include "edit/names.h"

/* An empty patch of the main file; and the same patch, which it takes over, once it is checked. */
ImmPatch *imm_study_patch_start (const ImmProgram *program);
ImmPatch *imm_study_patch_finish (ImmPatch *made, const ImmProgram *program, GError **error);

/* `component` is the statement. One without a `choose` gets one, with its model as the first. */
ImmPatch *imm_edit_add_alternative (const ImmProgram *program, const ImmNode *component,
                                    const char *label, const char *call, GError **error);
/* Makes the members of an array with a `choose` choose alike, or each for itself. */
ImmPatch *imm_edit_set_alike (const ImmProgram *program, const ImmNode *component,
                              gboolean is_alike, GError **error);
ImmPatch *imm_edit_add_constraint (const ImmProgram *program, const ImmModel *model,
                                   const char *condition, GError **error);

typedef struct {
  const char *keyword; /* "pruning" or "experiment" */
  const char *title;
  const char *call;
  const char *const *clauses; /* lines, ending in NULL */
} ImmStudyText;

/* In place of `old`, or with none at the end of the file. */
ImmPatch *imm_edit_write_study (const ImmProgram *program, const ImmStudy *old,
                                const ImmStudyText *text, GError **error);

/* Among blocks that start with an ImmStudy; NULL if there is none. */
const ImmStudy *imm_find_study (const GPtrArray *studies, const char *title);

/* Between a call, "Line(n: 3)", and the settings that mean the same, "n=3". `settings` may be NULL.
 */
char *imm_spell_call (const ImmModel *model, const char *const *settings);
char **imm_call_list_settings (const ImmModelCall *call);
/* "choose PATH = NAME" for each "PATH=NAME". `choices` may be NULL. */
char **imm_spell_choices (const char *const *choices);
