/* The table of students by checks. */
#pragma once

#include "app/panels/marking/marks.h"
#include "app/workbench/workbench.h"

/* The rows are ImmMarked, and more may come. Its model is a GtkSingleSelection. */
GtkColumnView *imm_marks_table_new (ImmWorkbench *workbench, const ImmMarkScheme *scheme,
                                    GListModel *rows);
