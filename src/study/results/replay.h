/* The results for the frames of a session. It runs the model a second time, with a tally, so the
 * session pays nothing for them. One thread uses it at a time. */
#pragma once

#include "debugger/run-setup.h"
#include "study/results/results.h"

typedef struct ImmResultsReplay ImmResultsReplay;

/* The options are those of the frame's run, and `scope` is the path of what to tally. It builds
 * nothing until it is first asked for results. */
ImmResultsReplay *imm_results_replay_new (const ImmFrame *frame, const ImmRunOptions *options,
                                          const char *scope, ImmTime warmup);
ImmResultsReplay *imm_results_replay_ref (ImmResultsReplay *self);
void imm_results_replay_unref (ImmResultsReplay *self);

/* These two are for any thread. */

/* Whether the frame is of the same run, with the same injections and changes of parameters. */
gboolean imm_results_replay_fits (const ImmResultsReplay *self, const ImmFrame *frame,
                                  const char *scope, ImmTime warmup);
/* For good. */
void imm_results_replay_cancel (ImmResultsReplay *self);

/* Goes forward or back to a frame that fits, for about that long at most. If it is not there by
 * then, the results are those of an earlier time, and `is_there` is FALSE. NULL if it was cancelled
 * or the run cannot be made again. */
ImmResults *imm_results_replay_follow (ImmResultsReplay *self, const ImmFrame *frame,
                                       gint64 microseconds, gboolean *is_there);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmResultsReplay, imm_results_replay_unref)
