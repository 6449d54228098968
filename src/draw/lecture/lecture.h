/* A run recorded for others to watch: as one web page, or as an animation of its diagram. Both run
 * the model, on the caller's thread. */
#pragma once

#include "draw/theme.h"
#include "run/run.h"

#define IMM_LECTURE_MOST_STEPS 2000
#define IMM_LECTURE_PAGE_STEPS 200
#define IMM_LECTURE_ANIMATION_STEPS 30

typedef struct {
  const char *shown; /* the path of the component in the main picture */
  /* It ends at whichever of these comes first. With neither, it ends after `n_steps` cycles. */
  ImmTime until;      /* or IMM_TIME_NEVER */
  guint64 last_cycle; /* or 0 */
  guint n_steps;      /* of a run of more cycles, so many evenly spaced ones are shown */
  const ImmTheme *theme;
  void (*show_progress) (double fraction, gpointer data); /* the fraction is negative if unknown */
  gpointer data;
} ImmLecture;

/* Both take over a run that has not begun. A run-time error ends the recording, which is still
 * written, and is added to the diagnostics. A cancellation is an error. */
gboolean imm_lecture_write_page (const ImmLecture *lecture, ImmRun *run, const char *path,
                                 ImmDiagnostics *diagnostics, GError **error);
gboolean imm_lecture_write_animation (const ImmLecture *lecture, ImmRun *run, const char *path,
                                      ImmDiagnostics *diagnostics, GError **error);
