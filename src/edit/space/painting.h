/* Edits to the initial values of a space's variables, which are kept in the model as `paint` and
 * `load` statements. */
#pragma once

#include "edit/patch.h"
#include "edit/space/cell-set.h"
#include "formats/grid.h"
#include "lang/program.h"

/* Gives the cells of one slice a value, which is an expression. Strokes merge, so that the text
 * holds one statement for each value and slice, and nothing that has been painted over. */
ImmPatch *imm_edit_paint (const ImmProgram *program, const ImmModel *model, int variable,
                          const char *value, const GArray *cells, gint64 z, GError **error);

/* The statement that paints a set of cells. NULL if it is empty. */
char *imm_spell_paint (const char *variable, guint n_dimensions, const char *value,
                       const GArray *cells, gint64 z);

/* The value that erases: the declared one of a bool, number or enum variable. */
char *imm_variable_spell_initial (const ImmVariable *variable);

/* Each of these takes the place of all that was painted on or loaded into the variable. */

ImmPatch *imm_edit_clear_painting (const ImmProgram *program, const ImmModel *model, int variable,
                                   GError **error);
/* The name is relative to the model's file. */
ImmPatch *imm_edit_load_grid (const ImmProgram *program, const ImmModel *model, int variable,
                              const char *name, GError **error);
/* Writes the values themselves into the model. Refuses a grid that would swamp its text. */
ImmPatch *imm_edit_embed_grid (const ImmProgram *program, const ImmModel *model, int variable,
                               const ImmGrid *grid, GError **error);
