/* Where a new atomic model comes from: a blank one, a pattern that runs, or a copy of a library's.
 */
#pragma once

#include "edit/patch.h"
#include "lang/program.h"

#define IMM_ATOMIC_TEMPLATE_NAME "Machine"

/* The declaration of a blank model, for imm_patch_add_declaration(). */
char *imm_atomic_template (const char *name);
/* The text of a new document that holds just that. */
char *imm_atomic_template_file (void);

typedef enum {
  IMM_PATTERN_GENERATOR,
  IMM_PATTERN_SERVER,
  IMM_PATTERN_TIMER,
  IMM_N_PATTERNS,
} ImmPattern;

const char *imm_pattern_get_title (ImmPattern pattern);
const char *imm_pattern_get_description (ImmPattern pattern);
/* The declaration. It has no description, which the first change would make untrue. */
char *imm_pattern_spell (ImmPattern pattern, const char *name);
/* Whether it has one phase and nothing else, so that a pattern would replace no work. */
gboolean imm_model_is_blank (const ImmModel *model);
/* For a blank model. */
ImmPatch *imm_edit_use_pattern (const ImmProgram *program, const ImmModel *model,
                                ImmPattern pattern, GError **error);

/* Copies a model of a used file into the main file, under the name given back. A `call` of it in
 * the main file then calls the copy; with any other, or none, the copy goes last. */
ImmPatch *imm_edit_copy_model (const ImmProgram *program, const ImmModel *model,
                               const ImmNode *call, char **name, GError **error);
