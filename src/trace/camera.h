/* Takes stills of a run, with what the panes have asked to have in them. It outlasts a run. */
#pragma once

#include "trace/player.h"
#include "trace/session.h"
#include "trace/still-private.h"

/* A watch has a path, and each other kind its function. The camera takes over what it holds. */
typedef struct {
  guint id;
  char *path;
  ImmCaptureFunc capture;
  GDestroyNotify free_result;
  ImmSampleFunc sample;
  ImmFollowFunc follow;
  gpointer data;
  GDestroyNotify free_data;
} ImmLens;

typedef struct ImmCamera ImmCamera;

void imm_lens_clear (ImmLens *self);

ImmCamera *imm_camera_new (void);
void imm_camera_free (ImmCamera *self);

void imm_camera_add (ImmCamera *self, ImmLens lens);
void imm_camera_remove (ImmCamera *self, guint id);

/* Between cycles: calls the followers, and adds to the series that are due. */
void imm_camera_sample (ImmCamera *self, const ImmPlayer *player);
/* The run is another from that cycle on, and its inputs may be too. */
void imm_camera_forget (ImmCamera *self, guint64 cycle);

/* Fills in all that is read from the run. The still's `part` must be set. */
void imm_camera_expose (ImmCamera *self, const ImmPlayer *player, ImmStillPrivate *still);
