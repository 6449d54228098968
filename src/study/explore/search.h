/* The search itself, for those who want to see its steps. */
#pragma once

#include "study/explore/explore.h"
#include "study/explore/step.h"

typedef struct ImmSearchObserver ImmSearchObserver;

/* Embed it at the start of your own struct. */
struct ImmSearchObserver {
  /* For each step that is fine or breaks a claim, with its happenings, while `run` is as the step
   * left it. States are numbered from 0 as they are found. The step from before the start has no
   * `from`, and one that breaks a claim no `to`: those are G_MAXUINT32. FALSE ends the search. */
  gboolean (*step) (ImmSearchObserver *self, guint32 from, guint32 to, const ImmStep *step,
                    const ImmRun *run);
};

/* With an observer, the search goes on along the other ways after a failure, and gives the first
 * one. FALSE in `is_complete` says that some way was left untried. */
ImmExploration *imm_search (const ImmProgram *program, const ImmProperty *property,
                            const ImmExploreOptions *options, ImmSearchObserver *observer,
                            gboolean *is_complete);
