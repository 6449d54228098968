/* A window with the graph of the states that a property's model can reach. */
#pragma once

#include "app/workbench/workbench.h"
#include "lang/property.h"

/* It opens once they have been found, or else a message says why there is none. */
void imm_show_reachable_states (ImmWorkbench *workbench, const ImmProgram *program,
                                const ImmProperty *property);
