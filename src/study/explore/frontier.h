/* The states whose next instants are still to be tried: the earliest instant first, and among those
 * the state that was found first. */
#pragma once

#include "base/time.h"

typedef struct {
  ImmTime instant;
  ImmTime reached;
  guint32 state;
} ImmFrontierEntry;

/* A binary heap of those. */
typedef GArray ImmFrontier;

ImmFrontier *imm_frontier_new (void);
void imm_frontier_push (ImmFrontier *self, ImmFrontierEntry entry);
/* It must not be empty. */
ImmFrontierEntry imm_frontier_pop (ImmFrontier *self);
