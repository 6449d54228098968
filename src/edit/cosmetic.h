/* Tells the edits that cannot change a run from those that can. */
#pragma once

#include "lang/program.h"

/* Whether two programs differ at most in comments, white space, places, bends, experiments,
 * dashboards and faces. */
gboolean imm_edit_is_cosmetic (const ImmProgram *before, const ImmProgram *after);
