/* The hierarchy's couplings flattened: for each port that sends, the list of the ports that
 * receive, one entry per path and in the order of the couplings. */
#pragma once

#include "base/limits.h"
#include "build/tree.h"

enum {
  IMM_TARGET_ROOT = 1 << 0, /* an output of the root, which has no address */
  IMM_TARGET_REAL = 1 << 1, /* its type is real */
};

typedef struct {
  guint32 address; /* of a leaf */
  guint16 port;
  guint16 flags;
} ImmTarget;

/* Some of ImmRoutes.targets. The commonest route, which takes values as they are to one leaf, holds
 * its target itself. */
typedef union {
  struct {
    guint32 first;
    guint32 count : 30;
    guint32 sends_int : 1;
    guint32 is_direct : 1;
  };
  struct {
    guint32 address;
    guint32 port : 30;
  } direct;
} ImmRoute;

#define IMM_MOST_TARGETS ((1 << 30) - 1)

typedef struct {
  ImmTarget *targets;
  ImmRoute *outputs; /* leaf by leaf, port by port */
  ImmRoute *inputs;  /* of the root */

  /*< private >*/
  const ImmTree *tree;
  const guint32 *addresses;
  gsize n_targets;
  gsize capacity;
  gsize max_targets;
} ImmRoutes;

/* Borrows the tree and `addresses`, which holds a number of the caller's for each leaf. Clear the
 * routes whether or not it succeeds. */
gboolean imm_routes_init (ImmRoutes *self, const ImmTree *tree, const guint32 *addresses,
                          const ImmLimits *limits, ImmDiagnostics *diagnostics);
void imm_routes_clear (ImmRoutes *self);

/* Adds the route from an input of any instance. It can take as long as imm_routes_init (). */
gboolean imm_routes_add_input (ImmRoutes *self, const ImmInstance *instance, guint port,
                               ImmRoute *route, ImmDiagnostics *diagnostics);
