/* How the cells of a space lie in memory. Generated code includes this text too.
 *
 * A plane is one value for every cell of a box and of a margin around it. Each plane is reached
 * through `now`, the committed side, and `next`, the pending one; where only one side is needed
 * they are the same memory. An unchanged value has the same bits on both sides. */
#ifndef IMM_CELL_LAYOUT_H
#define IMM_CELL_LAYOUT_H

#include <stdbool.h>
#include <stdint.h>

#define IMM_NO_PLANE (-1)
#define IMM_TILE_WIDTH 64
#define IMM_WIDEST_SWEEP 1024
#define IMM_SWEEP_EXTENT (1 << 30) /* the most that vector code takes along an axis */

/* The cells from `start` up to `end`. */
typedef struct {
  int64_t start[3];
  int64_t end[3];
} ImmCellBox;

typedef enum {
  IMM_STORED_BYTE,
  IMM_STORED_INT,
  IMM_STORED_REAL,
  IMM_STORED_OBJECT,
} ImmCellStorage;

typedef enum {
  IMM_SLOT_STATE,
  IMM_SLOT_VAR,
  IMM_SLOT_FLOW,
  IMM_SLOT_LASTING_FLOW,
} ImmCellSlotKind;

/* A variable and its planes. Those of a flow are the first of one for each direction. */
typedef struct {
  ImmCellSlotKind kind;
  ImmCellStorage storage;
  bool is_assigned;       /* by the rule */
  bool is_watched;        /* read through nb */
  bool has_local_quantum; /* that must be worked out for each cell */
  int value;
  int shown;    /* what the neighbours see of a var: `value` itself, unless there is a quantum */
  int forced;   /* whether the rule said `publish` */
  int arrivals; /* when event-driven; a stepped cell reads its neighbours' outflows instead */
} ImmCellSlot;

typedef struct {
  int dx[2]; /* in even and in odd rows */
  int dy;
  int dz;
  int opposite;
} ImmCellDirection;

/* What follows from the model alone. In generated code it is a constant. */
typedef struct {
  const ImmCellSlot *slots;
  int n_slots;
  const ImmCellDirection *directions;
  int n_directions;
  bool is_stepped;
  bool is_transport;
  int n_turns;
  /* Sets of axes, with a bit for each. */
  unsigned wraps;
  unsigned reflects;
  unsigned mirrors;
  unsigned bounces; /* a flow over such an edge comes back, as over a mirror */
  int mask;         /* the plane that marks the cells that are outside */
  bool has_walls;   /* those act as a mirror, and not as a fixed border */
  bool has_init;
  bool sends;
  bool needs_place; /* the rule depends on the cell's coordinates */
  int stream;       /* the plane of the random streams' counters */
  int last_run;     /* the plane of the times of the last evaluations */
} ImmCellShape;

/* What follows from the parameters. */
typedef struct ImmCellSetting ImmCellSetting;
struct ImmCellSetting {
  int64_t size[3];
  double cell_size;
  uint64_t key;
  const ImmValue *initial; /* per variable */
  const double *quanta;    /* per variable, unless it is local */
  void (*hold) (ImmValue object);
  void (*drop) (ImmValue object);
  void (*keep_sent) (const ImmCellSetting *self, const int64_t place[3], ImmOutbox *outbox);
  bool (*equal) (const ImmCellSetting *self, int variable, ImmValue a, ImmValue b);
};

typedef struct {
  const ImmCellSetting *setting;
  uint8_t **now;
  uint8_t **next;
  int64_t corner[3]; /* the place of index 0 */
  int64_t row;       /* the distances between the indices of rows and of layers */
  int64_t layer;
} ImmCellArrays;

/* Room to run one block for one cell. `neighbours` and `inside` are the cell's. */
typedef struct {
  ImmState *state;
  ImmContext *context;
  ImmCell *cell;
  ImmValue *neighbours;
  bool *inside;
  ImmOutbox *outbox; /* the worker's own, even if the context is a copy */
  struct ImmNative *native;
  int turn; /* of the rules */
} ImmCellFrame;

/* Blocks are numbered by these, and a quantum by its variable. The rule of turn k is
 * IMM_BLOCK_RULE - k. */
enum {
  IMM_BLOCK_INIT = -1,
  IMM_BLOCK_BORDER = -2,
  IMM_BLOCK_RULE = -3,
};

/* What an event-driven rule gives in place of a duration when it does not set sigma. */
enum {
  IMM_WAIT_DELAY = -1,
  IMM_WAIT_AS_BEFORE = -2, /* the same thing was pending already */
};

#define IMM_NO_FAILURE (-1)

/* Steps a box without branches, and sets a bit for each `tile_width` of it in which a cell is not
 * at rest. False means that it has met an error, or a value too large for it, and that more general
 * code must do the box again. */
typedef bool (*ImmCellSweep) (const ImmCellArrays *arrays, const ImmCellFrame *frame,
                              const ImmCellBox *box, int32_t tile_width, uint32_t *changed);

/* The loops over cells. Those that give an index give that of the cell whose block failed. */
typedef struct {
  bool (*call) (const ImmCellFrame *frame, int block, ImmValue *result);
  int64_t (*start) (const ImmCellArrays *arrays, const ImmCellFrame *frame, const ImmCellBox *box);
  /* Stepped. `changed` is widened to hold each cell that is not at rest. */
  int64_t (*step) (const ImmCellArrays *arrays, const ImmCellFrame *frame, const ImmCellBox *box,
                   ImmCellBox *changed);
  /* Event-driven. It gives each cell's wait until its commit. */
  int64_t (*react) (const ImmCellArrays *arrays, const ImmCellFrame *frame, const uint32_t *cells,
                    int64_t n_cells, int64_t *waits);
  /* Either may be NULL. The second is for the compact plan, and small parameters. */
  ImmCellSweep sweep;
  ImmCellSweep compact_sweep;
} ImmCellLoops;

static inline int64_t
imm_cell_index (const ImmCellArrays *self, int64_t x, int64_t y, int64_t z)
{
  return x - self->corner[0] + (y - self->corner[1]) * self->row +
         (z - self->corner[2]) * self->layer;
}

/* No buffer has more than 2^32 places, and the shorter division is much the quicker. */
static inline void
imm_cell_locate (const ImmCellArrays *self, int64_t index, int64_t place[3])
{
  uint32_t in_layer = (uint32_t) index, z = 0;

  if (index >= self->layer) {
    z = (uint32_t) index / (uint32_t) self->layer;
    in_layer = (uint32_t) index % (uint32_t) self->layer;
  }
  place[0] = self->corner[0] + in_layer % (uint32_t) self->row;
  place[1] = self->corner[1] + in_layer / (uint32_t) self->row;
  place[2] = self->corner[2] + z;
}

static inline int64_t
imm_cell_distance (const ImmCellArrays *self, const ImmCellDirection *direction, int64_t y)
{
  return direction->dx[y & 1] + direction->dy * self->row + direction->dz * self->layer;
}

/* The axes along which a cell's neighbour is beyond the edge. */
static inline unsigned
imm_cell_find_crossings (const int64_t size[3], const int64_t place[3], const ImmCellDirection *to)
{
  return ((uint64_t) (place[0] + to->dx[place[1] & 1]) >= (uint64_t) size[0]) |
         ((uint64_t) (place[1] + to->dy) >= (uint64_t) size[1]) << 1 |
         ((uint64_t) (place[2] + to->dz) >= (uint64_t) size[2]) << 2;
}

/* The axes beyond whose edges a cell finds its own value of a variable. */
static inline unsigned
imm_cell_get_mirrors (const ImmCellShape *shape, const ImmCellSlot *slot)
{
  return slot->kind == IMM_SLOT_VAR ? shape->mirrors : shape->bounces;
}

static inline bool
imm_cell_is_masked (const ImmCellShape *shape, const ImmCellArrays *arrays, int64_t index)
{
  return shape->mask != IMM_NO_PLANE && arrays->now[shape->mask][index];
}

/* Whether the cell at `place` and `index` finds its own value of a variable in that direction. */
static inline bool
imm_cell_sees_itself (const ImmCellShape *shape, const ImmCellArrays *arrays,
                      const ImmCellSlot *slot, const int64_t place[3], int64_t index,
                      const ImmCellDirection *to)
{
  return (imm_cell_find_crossings (arrays->setting->size, place, to) &
          imm_cell_get_mirrors (shape, slot)) ||
         (shape->has_walls &&
          imm_cell_is_masked (shape, arrays, index + imm_cell_distance (arrays, to, place[1])));
}

/* A cell's random key is that of its x under this one. */
static inline uint64_t
imm_cell_derive_row_key (const ImmCellSetting *setting, int64_t y, int64_t z)
{
  return imm_random_key_for_index (imm_random_key_for_index (setting->key, z), y);
}

static inline uint64_t
imm_cell_derive_key (const ImmCellSetting *setting, const int64_t place[3])
{
  return imm_random_key_for_index (imm_cell_derive_row_key (setting, place[1], place[2]), place[0]);
}

static inline ImmValue
imm_cell_load (ImmCellStorage storage, const uint8_t *plane, int64_t index)
{
  return storage == IMM_STORED_BYTE ? (ImmValue){ .integer = plane[index] }
                                    : ((const ImmValue *) plane)[index];
}

/* The plane takes a reference of its own. */
static inline void
imm_cell_store (const ImmCellSetting *setting, ImmCellStorage storage, uint8_t *plane,
                int64_t index, ImmValue value)
{
  if (storage == IMM_STORED_OBJECT) {
    setting->hold (value);
    setting->drop (((ImmValue *) plane)[index]);
  }
  if (storage == IMM_STORED_BYTE)
    plane[index] = (uint8_t) value.integer;
  else
    ((ImmValue *) plane)[index] = value;
}

/* NaN does not differ from NaN, nor 0 from -0. */
static inline bool
imm_cell_reals_differ (double a, double b)
{
  return (a != b) & !(__builtin_isnan (a) & __builtin_isnan (b));
}

static inline bool
imm_cell_values_differ (const ImmCellSetting *setting, ImmCellStorage storage, int variable,
                        ImmValue a, ImmValue b)
{
  if (storage == IMM_STORED_REAL)
    return imm_cell_reals_differ (a.real, b.real);
  if (storage == IMM_STORED_OBJECT)
    return a.integer != b.integer && !setting->equal (setting, variable, a, b);
  return a.integer != b.integer;
}

/* Whether two different values are a quantum apart. NaN is far from any number. */
static inline bool
imm_cell_passes_quantum (double a, double b, double quantum)
{
  return !(__builtin_fabs (a - b) < quantum * (1 - 1e-9));
}

#endif
