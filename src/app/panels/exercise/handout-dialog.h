/* Make an Exercise: a teacher turns the working model into a student's copy, which is saved as a
 * file of its own and opened. */
#pragma once

#include "app/workbench/workbench.h"

void imm_handout_dialog_present (ImmWorkbench *workbench);
