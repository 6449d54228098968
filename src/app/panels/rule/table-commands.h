/* The menus of a rule table, and what their entries do. */
#pragma once

#include "app/panels/rule/shown-rule.h"

/* A row that changes a state, or else the form for a new formula. */
void imm_rule_add_row (ImmShownRule *rule, GtkWidget *anchor);

/* Each pops up at its anchor. */
void imm_rule_offer_rows (ImmShownRule *rule, GtkWidget *anchor);
void imm_rule_offer_conditions (ImmShownRule *rule, GtkWidget *anchor, guint row);
void imm_rule_offer_row_commands (ImmShownRule *rule, GtkWidget *anchor, guint index);

/* Up (-1) or down (1). Gives the row's new index, or -1 if it cannot go there. */
int imm_rule_move_row (ImmShownRule *rule, guint row, int direction);

/* Buttons that give an empty space states to write rules about. */
GtkWidget *imm_cell_kind_buttons_new (ImmShownRule *rule);
