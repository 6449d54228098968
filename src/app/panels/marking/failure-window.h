/* Shows why a student failed a check. */
#pragma once

#include "app/panels/marking/marks.h"
#include "app/workbench/workbench.h"

/* Whether the check got as far as running, so that its failure has a moment. */
gboolean imm_failure_has_run (const ImmMarked *marked, guint check);
/* If so, opens a window in which the student's model stands at that moment. Otherwise shows the
 * line at fault, if there is one. */
void imm_failure_open (ImmWorkbench *teacher, ImmMarked *marked, guint check);
