/* Goes through the steps of a lecture. The run is made once beforehand, so that every step can be
 * drawn on the axes of the whole. */
#pragma once

#include "debugger/cell-changes.h"
#include "draw/diagram/painter.h"
#include "draw/diagram/space-pictures.h"
#include "draw/lecture/lecture.h"

typedef struct {
  const ImmLecture *lecture;
  ImmPlayer *player;
  const ImmInstance *shown;
  ImmDiagram *diagram; /* NULL if a space is shown */
  guint64 n_cycles;
  guint n_steps; /* after the initial state */

  /* The step on show. */
  ImmFrame *frame;
  ImmMoment moment;
  char *clock; /* "t = 12.5" */
  char *sentence;
  ImmLattice *lattice; /* of the space that is shown, or the only one of the run; or NULL */
  GPtrArray *travels;

  /*< private >*/
  guint n_taken;
  char *failure;
  ImmCellChanges *cells;
  ImmLatticeCapture *capture;
  ImmSpacePictures *pictures;
  GHashTable *lattices;
  ImmPainter *painter;
} ImmPlayback;

/* Takes over the run. If the lecture's `shown` is not in it, the root is shown. */
ImmPlayback *imm_playback_new (const ImmLecture *lecture, ImmRun *run, ImmDiagnostics *diagnostics);
void imm_playback_free (ImmPlayback *self);

/* Moves to the next step, of which the first is the initial state. FALSE after the last. */
gboolean imm_playback_next (ImmPlayback *self);
/* FALSE with an error if it was cancelled before its last step. */
gboolean imm_playback_finish (const ImmPlayback *self, GError **error);

/* The room that the diagram takes, with a margin. */
ImmRect imm_playback_get_bounds (const ImmPlayback *self);
/* From (0, 0), with the step's messages so far along their wires; above 1 without them. */
void imm_playback_draw_diagram (const ImmPlayback *self, cairo_t *cr, double progress);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmPlayback, imm_playback_free)
