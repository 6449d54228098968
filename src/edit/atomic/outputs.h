/* What the timed arrows of one phase send. `output` runs before `internal` chooses an arrow, so it
 * asks the same guards in the same order, as far as the arrows differ in what they send. It cannot
 * draw, so all the arrows from the first one by chance onward send the same. */
#pragma once

#include "edit/staged-edit.h"

typedef struct {
  const char *phase;
  GHashTable *by_guard; /* the statements for each guard that `output` can ask; NULL for none */
  char *rest;           /* those of the other arrows */
  gboolean is_fixed;    /* `output` does not go by the arrows, so it has to stay as it is */
} ImmPhaseOutputs;

/* `node` is the model in the text as it stands. It borrows the phase. */
ImmPhaseOutputs imm_phase_outputs_read (const ImmNode *node, const ImmModel *model,
                                        const char *phase);
void imm_phase_outputs_clear (ImmPhaseOutputs *self);
/* The guard is the whole one of a branch, or NULL. */
const char *imm_phase_outputs_get (const ImmPhaseOutputs *self, const char *guard);

/* After `internal` has changed, gives each arrow what it had, and the one with the guard `changed`
 * the `statements`, unless `has_change` is FALSE. Refuses to lose an output behind a chance. */
gboolean imm_staged_edit_write_outputs (ImmStagedEdit *self, const ImmModel *model,
                                        const ImmPhaseOutputs *old, gboolean has_change,
                                        const char *changed, const char *statements,
                                        GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (ImmPhaseOutputs, imm_phase_outputs_clear)
