/* What the forms of a space share: its measures, its initial values and its engine. They share
 * nothing that decides when a cell runs. */
#pragma once

#include "cells/box.h"
#include "cells/reader.h"

typedef struct ImmCellEvaluator ImmCellEvaluator;
typedef struct ImmSteppedLattice ImmSteppedLattice;
typedef struct ImmCellBuffer ImmCellBuffer;
typedef struct ImmSubdomain ImmSubdomain;

/* The start of every part's state. */
typedef struct {
  ImmState base;
  gsize part;
  guint64 n_evaluations;
} ImmPartState;

/* Where values that are read go: one of the arrays, which covers the box. */
typedef struct {
  ImmCellBox box;
  ImmValue *values;
  guint8 *bytes;
  const int *direction; /* of a flow: only what arrived from there; NULL for all */
} ImmCellSink;

/* One way to run a space. The boxes and places given are within the part. */
typedef struct {
  ImmBehaviour behaviour;
  const char *const *phases; /* up to a NULL */
  /* Adds the inner ports, and adapts the space's copy of the behaviour. */
  void (*set_up) (ImmCellSpace *space);
  void (*list_links) (const ImmCellSpace *space, gsize part, GArray *links);
  void (*read) (const ImmCellSpace *space, const ImmState *state, int variable,
                const ImmCellBox *box, const ImmCellSink *sink);
  void (*read_active) (const ImmCellSpace *space, const ImmState *state, const ImmCellBox *box,
                       const ImmCellSink *sink);
  ImmTime (*get_due) (const ImmCellSpace *space, const ImmState *state, const gint64 place[3]);
} ImmCellMethod;

extern const ImmCellMethod imm_stepped_method;
extern const ImmCellMethod imm_event_method;
extern const ImmCellMethod imm_modular_method;

/* The cell of a port with `at`. */
typedef struct {
  gboolean is_set;
  gint64 place[3];
} ImmPortPlace;

/* Room for evaluating the blocks of a stepped space together. */
typedef struct {
  ImmPartState **whole_blocks; /* per part; NULL between steps */
  GPtrArray *tiled_blocks;
  GArray *jobs;
} ImmSteppedBatch;

struct ImmCellSpace {
  ImmBehaviour behaviour;
  ImmProgram *program;
  const ImmModel *model;
  const ImmValue *parameters;
  ImmCellPlan *plan;
  ImmCellPlan *compact_plan;
  ImmCellSetting setting;
  ImmValue *initial; /* the setting's */
  double *quanta;
  ImmCellBox whole;
  ImmTime step;
  ImmTime delay;
  gboolean has_moving_border; /* it is worked out anew at each step */
  ImmPortPlace *input_places;
  ImmPortPlace *output_places;
  gint64 max_unsent;
  GArray *fills;       /* the paints and loads */
  const ImmGrid *mask; /* among them: the cells that it does not give are outside. May be NULL. */
  const ImmGrid *map;  /* likewise: the last that has a place on the ground */

  ImmCellForm form;
  const ImmCellMethod *method;
  gint64 part_size[3];
  ImmCellBox part_grid; /* has a cell for each part */
  ImmCellParts parts;
  ImmType phases;
  GArray *inputs; /* ImmPort, of the parts */
  GArray *outputs;
  GStringChunk *names;
  ImmSubdomain *subdomains;          /* per part, except in the modular form */
  ImmSubdomain *torus;               /* if they are stepped: that of all the cells as one block */
  ImmSteppedLattice *const *lattice; /* likewise: in the state of the first */
  ImmCellBuffer *start;              /* the initial values, while parts are being initialised */
  ImmCellEvaluator *evaluator;

  /* Scratch */
  gboolean has_new_parameters; /* these three are for the transitions of a cycle of changes */
  gboolean has_new_border;
  GPtrArray *strokes; /* ImmCellStroke; may be NULL */
  char *blame;        /* the last fault that named a cell, which is this one */
  gint64 blamed_place[3];
  ImmSteppedBatch stepped_batch;
  GPtrArray **lent_lists; /* per variable: the joined arrivals of a flow, until it is read again */
  GArray *unsent;         /* from the evaluations under way */
  gint64 n_unsent;        /* of all parts, since the last output */
  struct {
    const GArray *unsent;
    const ImmOutbox *outbox;
    guint first;
  } last_sent;
  struct {
    ImmTime time;
    guint64 micro_step;
    gint64 evaluations;
  } instant; /* the work of all parts, for noticing a zero-time loop */
};

/* The scratch memory of a space changes during a run, though what it means does not. */
static inline ImmCellSpace *
imm_cell_space_of (const ImmBehaviour *behaviour)
{
  return (ImmCellSpace *) behaviour;
}

static inline const ImmType *
imm_cell_space_type_of (const ImmCellSpace *self, int variable)
{
  return self->model->variables[variable].type;
}

/* Whether a stepped space that has slept through to this cycle would have committed in it. */
static inline gboolean
imm_cell_space_is_at_commit (const ImmCellSpace *self, const ImmContext *context)
{
  return context->micro_step == 0 && context->now > 0 && context->now % self->step == 0;
}

/* Whether a place is within the edges, and outside the space all the same. */
static inline gboolean
imm_cell_space_is_masked (const ImmCellSpace *self, const gint64 place[3])
{
  return self->mask != NULL && imm_box_contains (&self->whole, place) &&
         !self->mask->given[imm_box_rank (&self->whole, place)];
}

gsize imm_cell_space_find_part (const ImmCellSpace *self, const gint64 place[3]);
/* Makes the context's fault name the cell. Always FALSE. */
gboolean imm_cell_space_blame (const ImmCellSpace *self, ImmContext *context,
                               const gint64 place[3]);
gboolean imm_cell_space_fail_no_memory (const ImmCellSpace *self, ImmContext *context);
gboolean imm_cell_space_fail_too_late (const ImmCellSpace *self, ImmContext *context);
void imm_cell_space_add_port (ImmCellSpace *self, GArray *ports, const ImmType *type,
                              const char *format, ...) G_GNUC_PRINTF (4, 5);

/* The time after a wait, which may be endless. FALSE if that is past the clock's range. */
static inline gboolean
imm_cell_space_add_wait (const ImmCellSpace *self, ImmContext *context, ImmTime wait, ImmTime *due)
{
  gboolean is_in_range = wait < IMM_TIME_NEVER - context->now;

  *due = is_in_range ? context->now + wait : IMM_TIME_NEVER;
  return is_in_range || wait == IMM_TIME_NEVER || imm_cell_space_fail_too_late (self, context);
}

static inline void
imm_cell_sink_put (const ImmCellSink *self, const gint64 place[3], ImmValue value)
{
  gint64 rank = imm_box_rank (&self->box, place);

  if (self->bytes != NULL)
    self->bytes[rank] = (guint8) value.integer;
  else
    self->values[rank] = value;
}

/* Adds an amount to an owned total, or things to the end of an owned list. */
static inline void
imm_flow_add (const ImmType *type, ImmValue *total, ImmValue more)
{
  if (type->kind == IMM_TYPE_REAL)
    total->real += more.real;
  else if (type->kind == IMM_TYPE_INT)
    total->integer = (gint64) ((guint64) total->integer + (guint64) more.integer);
  else
    for (gsize i = 0; i < imm_list_length (more.list); i++)
      imm_list_push (&total->list, type->element,
                     imm_value_ref (type->element, imm_list_get (more.list, i)));
}

/* Takes over the total of a flow's arrivals, which lasts until that flow is read again. */
ImmValue imm_cell_space_lend_total (const ImmCellSpace *self, int variable, ImmValue total);
