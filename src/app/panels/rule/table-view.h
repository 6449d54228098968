/* Draws the rule on show as a table whose every part can be clicked, and marks the rows that apply
 * to the sample cell. */
#pragma once

#include "app/panels/rule/shown-rule.h"

GtkWidget *imm_table_view_new (ImmShownRule *rule);
