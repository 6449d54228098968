/* The cell spaces of a run, and how they become part of its instance tree. */
#pragma once

#include "run/run.h"

typedef struct {
  const ImmInstance *instance;
  ImmCellSpace *cells;
  ImmCellReader reader;
  ImmSimulator *const *simulator;
} ImmRunSpace;

typedef struct {
  const ImmProgram *program;
  const ImmRunOptions *options; /* only while the tree is built */
  ImmCellForm form;
  ImmSimulator *simulator;
  GHashTable *by_instance; /* ImmRunSpace */
  GPtrArray *all;          /* ImmRunSpace, in order of declaration */
  gint64 n_cells;
} ImmRunSpaces;

void imm_run_spaces_init (ImmRunSpaces *self, const ImmProgram *program,
                          const ImmRunOptions *options, gboolean is_classic);
void imm_run_spaces_clear (ImmRunSpaces *self);

/* An ImmSpaceFunc, with the ImmRunSpaces as its data. */
gboolean imm_run_spaces_add (ImmAssembly *assembly, const ImmInstance *instance, gpointer data,
                             ImmDiagnostics *diagnostics);
/* Once the tree is built: FALSE, after a diagnostic, if an option found no space to apply to. */
gboolean imm_run_spaces_finish (ImmRunSpaces *self, const ImmTree *tree,
                                ImmDiagnostics *diagnostics);

/* The space that a leaf is, or is a part of; or NULL. */
const ImmRunSpace *imm_run_spaces_find_for_leaf (const ImmRunSpaces *self, const ImmInstance *leaf);
/* As imm_run_find_space () and imm_run_find_cell_variable (). */
const ImmInstance *imm_run_spaces_find (const ImmRunSpaces *self, const ImmTree *tree,
                                        const char *path);
const ImmInstance *imm_run_spaces_find_variable (const ImmRunSpaces *self, const ImmTree *tree,
                                                 const char *name, int *variable,
                                                 ImmDiagnostics *diagnostics);

/* From a width and a height, as in "32x32". */
gboolean imm_block_size_parse (const char *text, gint64 size[2]);
