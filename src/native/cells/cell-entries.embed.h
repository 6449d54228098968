/* What generated code has between the loops and its sweeps. It follows the model's `shape`, the
 * numbers N_SLOTS, N_PAIRS, N_DIRECTIONS and N_PLANES, and IMM_HOT for the loop that runs most. */

/* A frame on the stack, which the C compiler can dissolve into registers. */
#define IMM_LOCAL_FRAME(shared)                                                                    \
  struct {                                                                                         \
    ImmState state;                                                                                \
    ImmValue variables[N_SLOTS];                                                                   \
  } working;                                                                                       \
  ImmValue neighbours[N_PAIRS], outflows[N_PAIRS];                                                 \
  bool inside[N_DIRECTIONS], republished[N_SLOTS];                                                 \
  const int64_t *size = (shared)->cell->extents;                                                   \
  ImmCell cell = { { 0 },                                                                          \
                   { size[0], size[1], size[2] },                                                  \
                   (shared)->cell->cell_size,                                                      \
                   neighbours,                                                                     \
                   outflows,                                                                       \
                   inside,                                                                         \
                   republished };                                                                  \
  ImmContext context;                                                                              \
  ImmCellFrame frame = { &working.state,   &context,         &cell,         neighbours, inside,    \
                         (shared)->outbox, (shared)->native, (shared)->turn };                     \
  working.state.parameters = (shared)->state->parameters;                                          \
  context.now = (shared)->context->now;                                                            \
  context.elapsed = (shared)->context->elapsed;                                                    \
  context.resolution = (shared)->context->resolution;                                              \
  context.limits = (shared)->context->limits;                                                      \
  context.cell = &cell;                                                                            \
  (shared)->native->runtime.context = (shared)->context

/* A store to a plane of bytes could change anything that is not local. */
#define IMM_LOCAL_ARRAYS(shared)                                                                   \
  uint8_t *now[N_PLANES], *next[N_PLANES];                                                         \
  ImmCellArrays arrays = *(shared);                                                                \
  IMM_UNROLL                                                                                       \
  for (int p = 0; p < N_PLANES; p++) {                                                             \
    now[p] = arrays.now[p];                                                                        \
    next[p] = arrays.next[p];                                                                      \
  }                                                                                                \
  arrays.now = now;                                                                                \
  arrays.next = next

static bool
call_block (const ImmCellFrame *frame, int block, ImmValue *result)
{
  frame->native->runtime.context = frame->context;
  return imm_cell_call (frame, block, result);
}

static int64_t
start_cells (const ImmCellArrays *arrays, const ImmCellFrame *shared, const ImmCellBox *box)
{
  IMM_LOCAL_FRAME (shared);
  return imm_cell_start (&shape, arrays, &frame, box);
}

IMM_HOT static inline int64_t
step_cells (const ImmCellArrays *shared_arrays, const ImmCellFrame *shared, const ImmCellBox *box,
            ImmCellBox *changed)
{
  IMM_LOCAL_FRAME (shared);
  IMM_LOCAL_ARRAYS (shared_arrays);
  return imm_cell_step (&shape, &arrays, &frame, box, changed);
}

IMM_HOT static inline int64_t
react_cells (const ImmCellArrays *arrays, const ImmCellFrame *shared, const uint32_t *cells,
             int64_t n_cells, int64_t *waits)
{
  IMM_LOCAL_FRAME (shared);
  return imm_cell_react (&shape, arrays, &frame, cells, n_cells, waits);
}

#if defined(__clang__)
#define IMM_INDEPENDENT _Pragma ("clang loop vectorize(assume_safety)")
#else
#define IMM_INDEPENDENT _Pragma ("GCC ivdep")
#endif

/* gcc would otherwise bring branches back before it vectorises, and use half-width registers. Its
 * search for the ranges of values can take exponential time over a chain of conditions. */
#if defined(__clang__)
#define IMM_SWEEP __attribute__ ((flatten)) static
#elif defined(__AVX512BW__)
#define IMM_SWEEP                                                                                  \
  __attribute__ ((flatten, IMM_WITHOUT_BRANCHES, target ("prefer-vector-width=512"))) static
#else
#define IMM_SWEEP __attribute__ ((flatten, IMM_WITHOUT_BRANCHES)) static
#endif
#define IMM_WITHOUT_BRANCHES                                                                       \
  optimize ("no-thread-jumps,no-tree-pre,no-tree-sink,no-split-paths,no-unswitch-loops,"           \
            "no-split-loops,no-tree-vrp,fp-contract=off")

#define IMM_SWEEP_IN_TWO_TRIES(name, first, second)                                                \
  static bool name (const ImmCellArrays *arrays, const ImmCellFrame *frame, const ImmCellBox *box, \
                    int32_t tile_width, uint32_t *changed)                                         \
  {                                                                                                \
    return first (arrays, frame, box, tile_width, changed) ||                                      \
           second (arrays, frame, box, tile_width, changed);                                       \
  }

#define IMM_SWEEP_BY_TURNS(name, ...)                                                              \
  static bool name (const ImmCellArrays *arrays, const ImmCellFrame *frame, const ImmCellBox *box, \
                    int32_t tile_width, uint32_t *changed)                                         \
  {                                                                                                \
    static const ImmCellSweep sweeps[] = { __VA_ARGS__ };                                          \
    return sweeps[frame->turn] && sweeps[frame->turn](arrays, frame, box, tile_width, changed);    \
  }

/* A tile's width more than the box, since its last tile may be cut short. */
#define IMM_CLEAR_ACTIVITY(active, width)                                                          \
  for (int32_t first = 0; first < (width) + IMM_TILE_WIDTH; first += IMM_TILE_WIDTH)               \
  __builtin_memset ((active) + first, 0, IMM_TILE_WIDTH * sizeof *(active))

#define IMM_FIND_ACTIVE_TILES(active, width, tile_width, changed)                                  \
  *(changed) = imm_find_active_tiles ((const uint8_t *) (active), (width) * sizeof *(active),      \
                                      (tile_width) * sizeof *(active))

static inline bool
imm_has_flags (const uint8_t *flags, size_t length)
{
  uint64_t any = 0, words[4];

  for (; length >= sizeof words; length -= sizeof words, flags += sizeof words) {
    __builtin_memcpy (words, flags, sizeof words);
    any |= words[0] | words[1] | words[2] | words[3];
  }
  while (length-- > 0)
    any |= flags[length];
  return any != 0;
}

static inline uint32_t
imm_find_active_tiles (const uint8_t *flags, size_t length, size_t tile_length)
{
  uint32_t tiles = 0;

  for (size_t at = 0, tile = 0; at < length; at += tile_length, tile++)
    tiles |= (uint32_t) imm_has_flags (flags + at, tile_length) << tile;
  return tiles;
}

static inline ImmValue
imm_item_or_zero (ImmValue list, int64_t position)
{
  return position < imm_list_length (list) ? *imm_item (list, position) : imm_int (0);
}

static inline bool
imm_has_integer (ImmValue list, int64_t integer)
{
  for (int64_t i = 0; i < imm_list_length (list); i++)
    if (imm_item (list, i)->integer == integer)
      return true;
  return false;
}

/* imm_integer_at () for 32-bit bounds, without the 128-bit product that no vector unit has. */
static inline int64_t
imm_small_integer_at (uint64_t key, uint64_t counter, int64_t low, int64_t high)
{
  ImmRandomBits bits = imm_bits_at (key, counter);
  uint64_t count = (uint64_t) (high - low + 1), carry = count * bits.d >> 32;

  carry = (count * bits.c + carry) >> 32;
  carry = (count * bits.b + carry) >> 32;
  return low + (int64_t) ((count * bits.a + carry) >> 32);
}
