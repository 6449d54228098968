/* The lists of what an experiment can vary and measure. Picking from one edits the text. */
#pragma once

#include "app/workbench/workbench.h"

/* The study is one of the document's program. */
void imm_pick_variation (ImmWorkbench *workbench, const ImmStudy *study, GtkWidget *anchor);
void imm_pick_measure (ImmWorkbench *workbench, const ImmStudy *study, gboolean is_watch,
                       GtkWidget *anchor);
