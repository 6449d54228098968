/* The pieces of a rule table, and what a rule made of a cell, in plain words. */
#pragma once

#include "analysis/rule-trial.h"

/* "burning", "alive" or "not alive" */
char *imm_state_describe (const ImmVariable *variable, int state);
/* Of a count: "at least". */
const char *imm_count_relation_describe (const char *relation);
/* "≥" for ">=" */
const char *imm_relation_get_sign (const char *relation);
/* Of an assignment: "rises by". */
const char *imm_assignment_describe (const char *relation);
/* "north-west", or the offsets of a neighbour that has no name. The last is the cell itself. */
const char *imm_direction_describe (const ImmSpace *space, guint direction);

char *imm_piece_describe (const ImmPiece *piece, const ImmRuleScope *scope);

/* The first row that applied and does more than name a value, or -1. */
int imm_outcome_find_row (const ImmRuleOutcome *outcome, const ImmRuleTable *table);
/* Which rows applied, why, and what they changed. `is_lucky` is as the trial was run. */
char *imm_outcome_describe (const ImmRuleOutcome *outcome, const ImmRuleTable *table,
                            const ImmCellSample *before, gboolean is_lucky);
