/* One cell of the modular form: an ordinary atomic model that knows its neighbours only through
 * the messages they send. It is written straight from the language's definition, and shares no
 * storage or scheduling with the other forms, so that each is a check on the other. */
#pragma once

#include "cells/border.h"
#include "cells/outbox.h"
#include "cells/ports.h"

typedef enum {
  IMM_UPDATE_VALUE,       /* a var takes the value */
  IMM_UPDATE_PUBLICATION, /* the neighbours are told it */
  IMM_UPDATE_FLOW,
} ImmUpdateKind;

/* Something that a commit will do. */
typedef struct {
  ImmTime due;
  ImmUpdateKind kind;
  int variable;
  int direction;
  gboolean is_forced;
  ImmValue value;
} ImmUpdate;

typedef struct {
  ImmPartState part;
  gint64 place[3];
  ImmTime due;
  ImmTime last_run;
  GArray *updates; /* ImmUpdate, in order of time; they own their values */
  GArray *waiting; /* ImmCellInput, in a stepped space */
  GArray *unsent;
  gboolean is_restless; /* stepped: it must run at the next step, though it has no updates */
  int turns_left;       /* stepped: how many rules must leave it alone before it rests */
  ImmValue values[];
} ImmModularCell;

/* The sections of `values`. The last two are indexed [variable * n_directions + direction]. */
typedef struct {
  ImmValue *committed;
  ImmValue *published;
  ImmValue *received; /* the neighbours' vars, and the arrivals */
  ImmValue *sent;     /* the lasting flows */
} ImmModularValues;

static inline gsize
imm_modular_count_values (const ImmModel *model)
{
  return 2 * (gsize) model->n_variables * (1 + model->space.n_directions);
}

static inline ImmModularValues
imm_modular_get_values (const ImmModel *model, const ImmModularCell *cell)
{
  ImmValue *values = (ImmValue *) cell->values;
  gsize n = model->n_variables;

  return (ImmModularValues){ values, values + n, values + 2 * n,
                             values + n * (2 + model->space.n_directions) };
}

/* What a cell finds in one direction. */
typedef struct {
  gint64 place[3]; /* a cell, or a place in a fixed border */
  guint crossings; /* the axes whose edges lie between */
  guint flips;     /* those along which it is seen back to front */
  gboolean is_masked;
} ImmModularSight;

static inline ImmModularSight
imm_modular_look (const ImmCellSpace *space, const gint64 place[3], int direction)
{
  ImmModularSight sight;

  imm_place_go (place, &space->plan->shape.directions[direction], sight.place);
  sight.crossings = imm_border_list_crossings (space, sight.place);
  sight.flips = sight.crossings != 0 ? imm_border_fold (space, sight.place) : 0;
  sight.is_masked = imm_cell_space_is_masked (space, sight.place);
  return sight;
}

/* Whether what it finds there of a variable is its own. */
static inline gboolean
imm_modular_sees_itself (const ImmCellSpace *space, const ImmModularSight *sight, int variable)
{
  const ImmCellShape *shape = &space->plan->shape;

  return (sight->crossings & imm_cell_get_mirrors (shape, &shape->slots[variable])) ||
         (sight->is_masked && shape->has_walls);
}

/* Something that it reads has changed, so every rule must have a turn. */
static inline void
imm_modular_disturb (const ImmCellSpace *space, ImmModularCell *cell)
{
  cell->turns_left = space->plan->shape.n_turns;
}

/* Replaces an owned value by a reference to another. */
static inline void
imm_modular_set (const ImmCellSpace *space, int variable, ImmValue *target, ImmValue value)
{
  imm_value_ref (imm_cell_space_type_of (space, variable), value);
  imm_value_unref (imm_cell_space_type_of (space, variable), *target);
  *target = value;
}

void imm_modular_forget_updates (const ImmCellSpace *space, GArray *updates, guint first,
                                 guint count);

/* Runs the rule, and works out the cell's updates and when it is due. */
gboolean imm_modular_evaluate (const ImmCellSpace *space, ImmModularCell *cell,
                               ImmContext *context);
