/* Lists the constants and functions that a space's rule can use, to be added, changed and removed.
 */
#pragma once

#include "app/panels/rule/shown-rule.h"

GtkWidget *imm_helpers_view_new (ImmShownRule *rule);
