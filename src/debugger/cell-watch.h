/* Follows one cell through a run, and keeps what its rule saw when it decided on the cell's last
 * change. Running the rule on that again tells why the cell changed. */
#pragma once

#include "analysis/cell-sample.h"
#include "run/run.h"

typedef struct ImmCellWatch ImmCellWatch;

/* It shares nothing with the run. */
typedef struct {
  guint64 serial;      /* two reports of one watch that have the same one are the same */
  ImmTime time;        /* of the last change; without one, since when the cell has been watched */
  ImmCellSample *cell; /* as the change left it; NULL if it has not changed */
  /* ImmCellSample, the latest first: the evaluations that can have caused the change, of which
   * there are several only under transport delay. Without a change, the latest evaluation. */
  GPtrArray *evaluations;
  guint turn; /* the rule that those ran */
} ImmCellReport;

/* Only changes of that var count, or those of any var if the variable is no var. It is shared, and
 * starts afresh whenever the run does, or jumps. */
ImmCellWatch *imm_cell_watch_new (const char *path, const gint64 place[3], int variable);
ImmCellWatch *imm_cell_watch_ref (ImmCellWatch *self);
void imm_cell_watch_unref (ImmCellWatch *self);

/* On the run's thread, at the start and after each cycle. */
void imm_cell_watch_follow (ImmCellWatch *self, ImmRun *run);
/* Likewise, at any time. NULL while it knows of no evaluation. */
ImmCellReport *imm_cell_watch_report (const ImmCellWatch *self);
void imm_cell_report_free (ImmCellReport *self);

/* Whether the rule, having left a cell like this, is what changed it. */
gboolean imm_cell_report_is_explained_by (const ImmCellReport *self, const ImmCellSample *after,
                                          int variable);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmCellWatch, imm_cell_watch_unref)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmCellReport, imm_cell_report_free)
