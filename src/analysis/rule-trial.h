/* Runs a rule on one cell, and tells which rows of its table applied and why. The interpreter runs
 * a copy of the program in which every row and condition reports itself, so the answer is the
 * engine's own, also for code that the table cannot draw. */
#pragma once

#include "analysis/cell-sample.h"
#include "edit/rule/table.h"

typedef struct ImmRuleTrial ImmRuleTrial;

typedef enum {
  IMM_VERDICT_NOT_TRIED,
  IMM_VERDICT_FAILS,
  IMM_VERDICT_HOLDS,
} ImmVerdict;

typedef struct {
  ImmVerdict verdict;
  char *measure; /* the count, the compared value, the chance, or a `let`'s value; or NULL */
} ImmFinding;

typedef struct {
  ImmCellSample *after; /* the cell as the rule left it */
  ImmTime delay;        /* as the rule set it, or -1 */
  char *error;          /* what stopped the rule, or NULL */

  /*< private >*/
  GArray *findings;
  GArray *firsts;
  ImmProgram *program; /* whose types the new values have */
} ImmRuleOutcome;

/* It keeps neither argument. NULL if the model is another file's, or hides a name that is needed.
 */
ImmRuleTrial *imm_rule_trial_new (const ImmProgram *program, const ImmRuleTable *table);
void imm_rule_trial_free (ImmRuleTrial *self);

/* With `is_lucky` every chance above 0 comes true; otherwise the sample's stream decides. */
ImmRuleOutcome *imm_rule_trial_run (ImmRuleTrial *self, const ImmCellSample *sample,
                                    gboolean is_lucky);
void imm_rule_outcome_free (ImmRuleOutcome *self);

/* A row holds if it applied. */
const ImmFinding *imm_rule_outcome_get_row (const ImmRuleOutcome *self, guint row);
const ImmFinding *imm_rule_outcome_get_condition (const ImmRuleOutcome *self, guint row,
                                                  guint condition);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmRuleTrial, imm_rule_trial_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmRuleOutcome, imm_rule_outcome_free)
