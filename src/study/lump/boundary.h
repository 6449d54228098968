/* The simulator routes values straight from leaf to leaf. This tells which ports of some chosen
 * components, at any level, a value passes on its way. */
#pragma once

#include "sim/observer.h"

typedef struct ImmBoundary ImmBoundary;

typedef struct {
  guint member; /* among the components */
  guint port;
  gboolean is_input;
} ImmCrossing;

/* `components` holds ImmInstance. */
ImmBoundary *imm_boundary_new (const ImmTree *tree, const GPtrArray *components);
void imm_boundary_free (ImmBoundary *self);

/* Lends the ImmCrossing of a value that ImmObserver.send reports, one for each copy. */
const GArray *imm_boundary_follow (ImmBoundary *self, const ImmPortValue *sent);
/* Which of the components is the instance or holds it, or -1. */
int imm_boundary_find_member (const ImmBoundary *self, const ImmInstance *instance);

/* Lends the value as a port of that type receives it. */
ImmValue imm_port_value_as (const ImmPortValue *sent, const ImmType *type);
