/* What the parts of the Rule pane share: the table of the block on show, the colours of its states,
 * and what the rule made of the sample cell.
 *
 * Signals: "changed" when there is another table, and every pointer into the old one is void;
 * "tried" when there is another outcome. */
#pragma once

#include "analysis/rule-trial.h"
#include "app/panels/space/shown-space.h"

#define IMM_TYPE_SHOWN_RULE (imm_shown_rule_get_type ())
G_DECLARE_FINAL_TYPE (ImmShownRule, imm_shown_rule, IMM, SHOWN_RULE, GObject)

/* In place of a rule's number. */
#define IMM_INIT_BLOCK (-1)

/* It lives as long as the workbench. */
ImmShownRule *imm_shown_rule_get (ImmWorkbench *workbench);
ImmShownSpace *imm_shown_rule_get_space (ImmShownRule *self);
ImmWorkbench *imm_shown_rule_get_workbench (ImmShownRule *self);

/* Which of the rules that take turns is on show, from 0; or IMM_INIT_BLOCK. */
int imm_shown_rule_get_block (ImmShownRule *self);
void imm_shown_rule_show_block (ImmShownRule *self, int block);

/* NULL unless a space is shown. */
const ImmRuleTable *imm_shown_rule_get_table (ImmShownRule *self);
const ImmProgram *imm_shown_rule_get_program (ImmShownRule *self);
/* It differs from one table to the next. */
guint imm_shown_rule_get_revision (ImmShownRule *self);

/* The cell and neighbours that hold their declared values. May be NULL. */
const ImmCellSample *imm_shown_rule_get_blank (ImmShownRule *self);
ImmColor imm_shown_rule_get_color (ImmShownRule *self, const ImmLayer *layer, double value);

/* NULL if the rule cannot be tried. */
ImmRuleOutcome *imm_shown_rule_try (ImmShownRule *self, const ImmCellSample *sample,
                                    gboolean is_lucky);
/* The outcome that the table marks. Either may be NULL; the first takes it over. */
void imm_shown_rule_set_outcome (ImmShownRule *self, ImmRuleOutcome *outcome);
const ImmRuleOutcome *imm_shown_rule_get_outcome (ImmShownRule *self);

/* FALSE, after telling why, unless the table of that revision is that of the text as it stands. */
gboolean imm_shown_rule_can_edit (ImmShownRule *self, guint revision);
