/* Takes pictures of one layer of a running space, on the thread that runs it. It remembers what a
 * single moment cannot tell: the range of the values so far, and the history of a line. */
#pragma once

#include "draw/lattice/lattice.h"
#include "run/run.h"

typedef struct ImmLatticeCapture ImmLatticeCapture;

/* A plane with more cells than this is sampled. */
#define IMM_LATTICE_MAX_SAMPLES (1 << 21)

typedef struct {
  gint64 slice;
  gboolean shows_active; /* cells that have an event due stand out, and the others fade */
  gboolean is_shaded;    /* by the model's terrain, or else by the layer itself */
  ImmCellBox region;     /* of a huge plane, the part that matters; all of it if empty */
  gint64
      max_samples; /* for a small picture, with nothing beside it; 0 for IMM_LATTICE_MAX_SAMPLES */
} ImmShot;

/* The path is as for imm_run_find_space (), and the layer as for imm_layer_find (). It can be
 * shared, and starts afresh whenever it is given another run. */
ImmLatticeCapture *imm_lattice_capture_new (const char *path, const char *layer);
ImmLatticeCapture *imm_lattice_capture_ref (ImmLatticeCapture *self);
void imm_lattice_capture_unref (ImmLatticeCapture *self);

/* For a space of one dimension, call it at the start and after each cycle. */
void imm_lattice_capture_follow (ImmLatticeCapture *self, ImmRun *run);
/* NULL if the run has no such space or layer. */
ImmLattice *imm_lattice_capture_take (ImmLatticeCapture *self, ImmRun *run, const ImmShot *shot);

/* Whether a variable's `view` has a `relief`. */
gboolean imm_space_has_terrain (const ImmModel *model);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmLatticeCapture, imm_lattice_capture_unref)
