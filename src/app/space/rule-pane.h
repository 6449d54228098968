/* The bottom pane in which a cell space's rule, its init block and its border rule are edited. */
#pragma once

#include "app/space/viewer.h"

#define IMM_TYPE_RULE_PANE (imm_rule_pane_get_type ())
G_DECLARE_FINAL_TYPE (ImmRulePane, imm_rule_pane, IMM, RULE_PANE, GtkBox)

GtkWidget *imm_rule_pane_new (ImmViewer *viewer);
/* Brings the pane to the front, with the cursor in the rule. */
void imm_rule_pane_present (ImmRulePane *self);
