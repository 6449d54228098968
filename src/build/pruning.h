/* Finds the valid prunings of a family, in order. */
#pragma once

#include "build/family.h"

/* `leaders` are the ImmSlot that the pruning decides, in order of declaration. TRUE asks for the
 * next pruning. */
typedef gboolean (*ImmFoundFunc) (const GPtrArray *leaders, gpointer data);

/* Decides every choice that a pruning has, in agreement with the user's. Without `on_found` it
 * stays at the first. If there is none, the diagnostic quotes a requirement or a choice that stands
 * in the way. */
gboolean imm_family_search (ImmFamily *self, ImmFoundFunc on_found, gpointer data,
                            ImmFailure *failure);
