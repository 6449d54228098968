/* Choosing and changing names. */
#pragma once

#include "edit/patch.h"
#include "lang/program.h"

/* `stem`, or else stem2, stem3…: the first that nothing below the node is called. */
char *imm_unused_name (const ImmNode *scope, const char *stem);
/* The same among the top-level names of every file of the program. */
char *imm_unused_global_name (const ImmProgram *program, const char *stem);
/* The two halves of imm_unused_name(), for choosing several names. The set borrows its texts. */
GHashTable *imm_names_below (const ImmNode *scope);
char *imm_name_not_in (GHashTable *taken, const char *stem);

/* Refuses what cannot be a name, saying what can. */
gboolean imm_check_name (const char *name, GError **error);

/* Renames a declaration of the main file and every reference to it. Refuses a name that would
 * clash, or that would make any name in the file mean something else. */
ImmPatch *imm_edit_rename (const ImmProgram *program, const ImmNode *declaration, const char *name,
                           GError **error);

/* Checks the patched text. Refuses, with the checker's first new message, a patch that adds errors
 * to the program; otherwise gives the new program. */
ImmProgram *imm_patch_check (const ImmPatch *patch, const ImmProgram *program, GError **error);
