/* Whether a new path changes what a component does. Its random numbers follow from that path. */
#pragma once

#include "build/tree.h"

/* Whether it, or anything inside it, can draw. A branch that a bool parameter shuts does not count.
 */
gboolean imm_instance_draws (const ImmInstance *self);
/* Whether the model around it draws in order to give it its arguments. */
gboolean imm_instance_arguments_draw (const ImmInstance *self);
