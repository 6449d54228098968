/* Finds the first valid pruning of a family. */
#pragma once

#include "build/family.h"

/* Decides every choice that the pruning has, in agreement with the user's. If there is no such
 * pruning, the diagnostic quotes a requirement or a choice that stands in the way. */
gboolean imm_family_prune (ImmFamily *self, ImmFailure *failure);
