/* Reading one layer of a running space for a picture, and colouring it. */
#pragma once

#include "draw/lattice/lattice.h"
#include "run/run.h"

/* A layer, and the lowest and highest values that it has been seen to hold. */
typedef struct {
  ImmLayer layer;
  ImmLayerLook look;
  double least;
  double greatest;
} ImmLatticeSubject;

typedef enum {
  IMM_SAMPLE_VALUES,
  IMM_SAMPLE_MEMBERS,
  IMM_SAMPLE_ACTIVE,
} ImmSampleReading;

void imm_lattice_subject_aim (ImmLatticeSubject *subject, const ImmLayer *layer, ImmRun *run,
                              const ImmInstance *space);
/* A range that the view leaves open only ever grows, so that colours do not flicker. */
guint32 *imm_lattice_subject_colorize (ImmLatticeSubject *subject, const double *values,
                                       gsize length);
/* From 0, where the layer is at its lowest and what is under it shows, to 256. */
guint32 imm_lattice_subject_get_cover (const ImmLatticeSubject *subject, double value);

/* An array with a double or a byte for each sample of a plane. */
gpointer imm_lattice_read_samples (const ImmLattice *lattice, const ImmCellReader *reader,
                                   const ImmLayer *layer, ImmSampleReading reading);
