/* What a frame holds besides its public fields. subscriptions.c fills it in. */
#pragma once

#include "debugger/frame.h"
#include "debugger/transition-trace.h"
#include "history/history.h"

/* What one watch, capture or series has put in a frame. */
typedef struct {
  guint id;
  const ImmInstance *instance; /* of a watch */
  gpointer data;               /* a GArray of ImmFrameVariable, a capture, or GBytes of samples */
  GDestroyNotify free_data;
} ImmFrameItem;

typedef struct {
  ImmFrame public;
  GArray *components; /* ImmFrameComponent, by leaf */
  GArray *outputs;    /* ImmFrameOutput, in the order of imm_frame_compare_outputs () */
  GArray *messages;
  GPtrArray *passages; /* the arrays that the messages point to */
  bool *conditions;    /* a copy of imm_simulator_get_conditions () */
  GArray *items;
  GArray *inputs;  /* shared with other frames; may be NULL */
  GArray *changes; /* likewise */
  GArray *parameters;
  ImmFrameSpace spaces[IMM_FRAME_MOST_SPACES];
  ImmTransitionTrace *trace; /* may be NULL */
  GStringChunk *texts;
} ImmFramePrivate;

/* Has no tree, an empty sentence and no diagnostics yet. */
ImmFramePrivate *imm_frame_new (ImmFrameStatus status);

int imm_frame_compare_outputs (gconstpointer first, gconstpointer second);
