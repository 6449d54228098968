/* A drawing gives each phase one duration, but code states it in every `hold` that leads there.
 * While nothing leads to a phase, its duration is unused, and kept in a function called PHASE_time.
 */
#pragma once

#include "edit/staged-edit.h"

/* The expression, from the first `hold` of the phase; NULL if it is never held for a time. */
const ImmNode *imm_phase_find_duration (const ImmNode *model, const char *phase);
/* The same for all phases at once, from their names. */
GHashTable *imm_phases_find_durations (const ImmNode *model);
/* The phase that a hold names outright, or NULL. `passivate` counts as a hold for ever. */
const char *imm_hold_get_phase (const ImmNode *statement);
/* The phase that a `phase = name` names, or NULL. Such a statement keeps the time that is left. */
const char *imm_assignment_get_phase (const ImmNode *statement);
gboolean imm_phase_takes_time_left (const ImmNode *model, const char *phase);
/* The holds at or below a node, in order. With no phase, those into any. */
GPtrArray *imm_node_list_holds (const ImmNode *node, const char *phase);
/* The statement that goes to a phase for a time, or with none for ever. */
char *imm_hold_spell (const ImmNode *model, const char *phase, const char *duration);

/* Rewrites the ways into the phase that have no time of their own. NULL is for ever, for all. */
void imm_staged_edit_set_duration (ImmStagedEdit *self, const char *phase, const char *duration);
/* After a `hold` of the program has been taken out: if it was the last, PHASE_time is added. */
void imm_staged_edit_preserve_duration (ImmStagedEdit *self, const ImmProgram *program,
                                        const ImmNode *hold);
void imm_staged_edit_rename_unused_duration (ImmStagedEdit *self, const char *phase,
                                             const char *new_phase);
void imm_staged_edit_drop_unused_duration (ImmStagedEdit *self, const char *phase);
