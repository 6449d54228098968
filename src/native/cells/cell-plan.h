/* Which planes a space needs, worked out from what its rule reads and assigns. */
#pragma once

#include "base/behaviour.h"
#include "lang/model.h"
#include "native/cells/cell-layout.embed.h"

typedef enum {
  IMM_PLANE_OWN,   /* the value of a var with a quantum */
  IMM_PLANE_SHOWN, /* what the neighbours see of a var */
  IMM_PLANE_OUTFLOW,
  IMM_PLANE_LASTING_OUTFLOW,
  IMM_PLANE_PRIVATE, /* anything that is not committed */
} ImmPlaneRole;

typedef struct {
  ImmPlaneRole role;
  ImmCellStorage storage;
  int variable; /* or -1 */
  int direction;
  bool has_two_sides;
  bool is_exchanged; /* the rule changes it, and the neighbours read it */
} ImmPlane;

typedef struct {
  ImmCellShape shape;
  const ImmPlane *planes;
  int n_planes;
  int reach[3];
  int (*flipped)[3];  /* per direction and axis: its mirror image, where flows are reflected */
  ImmEffects effects; /* of the rule and the quanta */
  bool has_objects;
  bool has_bytes;
  bool has_compact_ints;
} ImmCellPlan;

ImmCellPlan *imm_cell_plan_new (const ImmModel *model);
/* The same planes with a byte for each int, which serves vector code while the values allow. */
ImmCellPlan *imm_cell_plan_new_compact (const ImmModel *model);
void imm_cell_plan_free (ImmCellPlan *self);

/* NULL if the model lacks it. */
const ImmFunction *imm_cell_block_find (const ImmModel *model, int block);

static inline gsize
imm_cell_storage_get_size (ImmCellStorage storage)
{
  return storage == IMM_STORED_BYTE ? 1 : sizeof (ImmValue);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmCellPlan, imm_cell_plan_free)
