/* A cell and its neighbours beside the rule table, and what the rule makes of them. Each can be
 * given another value. While a cell of the lattice is chosen, it shows what that cell saw when the
 * rule last changed it. */
#pragma once

#include "app/panels/rule/shown-rule.h"

GtkWidget *imm_sample_view_new (ImmShownRule *rule);
