/* A strip under the main view that tells of the first error, and that what is on screen is older
 * than the text. In the text view it tells of the problem on the cursor's line first. */
#pragma once

#include "app/workbench/workbench.h"

#define IMM_TYPE_PROBLEM_BAR (imm_problem_bar_get_type ())
G_DECLARE_FINAL_TYPE (ImmProblemBar, imm_problem_bar, IMM, PROBLEM_BAR, AdwBin)

GtkWidget *imm_problem_bar_new (ImmWorkbench *workbench);
