/* Where a new atomic model comes from: a template that runs, or a copy of a library's. */
#pragma once

#include "edit/patch.h"
#include "lang/program.h"

#define IMM_ATOMIC_TEMPLATE_NAME "Ticker"

/* A declaration that needs nothing else, for imm_patch_add_declaration(). */
char *imm_atomic_template (const char *name);
/* The text of a new document that holds just that. */
char *imm_atomic_template_file (void);

/* Copies a model of a used file into the main file, under the name given back. A `call` of it in
 * the main file then calls the copy; with any other, or none, the copy goes last. */
ImmPatch *imm_edit_copy_model (const ImmProgram *program, const ImmModel *model,
                               const ImmNode *call, char **name, GError **error);
