/* The common cases of the language's operations; the simulator has the rest. A helper that gives
 * false has recorded a fault. */

ImmSupport imm_support;

#define IMM_INLINE static inline __attribute__ ((always_inline))
#define IMM_LIKELY(condition) __builtin_expect (!!(condition), 1)
#define IMM_UNLIKELY(condition) __builtin_expect (!!(condition), 0)
#define IMM_STACK_ALLOWANCE (256 << 10)

#define VARIABLE(index, name) ((ImmValue *) (state + 1))[index]
#define PARAMETER(index, name) state->parameters[index]
#define LIBM(op, name) imm_support.libm[op]
#define VALUES(...) ((const ImmValue[]){ __VA_ARGS__ })
#define TRY(action)                                                                                \
  if (IMM_UNLIKELY (!(action)))                                                                    \
  goto fail

IMM_INLINE ImmValue
imm_int (int64_t integer)
{
  return (ImmValue){ .integer = integer };
}

IMM_INLINE ImmValue
imm_real (double real)
{
  return (ImmValue){ .real = real };
}

/* Not a bare cast, since gcc turns 0.0 - (double) i into a negation, which gives -0. */
IMM_INLINE double
imm_to_real (int64_t integer)
{
  return (double) integer;
}

/* Limits and errors */

IMM_INLINE void
imm_set_context (ImmNative *run, ImmContext *context)
{
  run->runtime.context = context;
  run->runtime.n_indexed_ports = 0;
  run->runtime.n_sorted = 0;
}

IMM_INLINE void
imm_begin (ImmNative *run, ImmContext *context)
{
  imm_set_context (run, context);
  run->runtime.budget.fuel = 0;
  run->runtime.budget.reserve = context->limits->iterations;
  run->runtime.budget.calls_left = context->limits->recursion;
  run->runtime.budget.suspect = NULL;
  run->stack_floor = (uintptr_t) __builtin_frame_address (0) - IMM_STACK_ALLOWANCE;
}

IMM_INLINE bool
imm_refuse (ImmNative *run, int site, ImmValue a, ImmValue b)
{
  imm_support.refuse (&run->runtime, run->sites[site].expr, VALUES (a, b));
  return false;
}

IMM_INLINE bool
imm_fail (ImmNative *run, int site, ImmValue text)
{
  imm_support.fail (&run->runtime, run->sites[site].span, text);
  return false;
}

IMM_INLINE bool
imm_burn (ImmNative *run, int site, int64_t fuel)
{
  return IMM_LIKELY ((run->runtime.budget.fuel -= fuel) >= 0) ||
         imm_support.refuel (&run->runtime, run->sites[site].span);
}

IMM_INLINE bool
imm_enter (ImmNative *run, int site, int64_t fuel)
{
  return imm_burn (run, site, fuel) && (IMM_LIKELY (--run->runtime.budget.calls_left >= 0) ||
                                        imm_refuse (run, site, imm_int (0), imm_int (0)));
}

IMM_INLINE void
imm_leave (ImmNative *run)
{
  run->runtime.budget.calls_left++;
}

IMM_INLINE bool
imm_has_stack (const ImmNative *run)
{
  return IMM_LIKELY ((uintptr_t) __builtin_frame_address (0) > run->stack_floor);
}

IMM_INLINE bool
imm_interpret (ImmNative *run, int site, ImmState *state, ImmContext *context,
               const ImmValue *arguments, ImmValue *result)
{
  return imm_support.interpret (run, run->sites[site].block, state, context, arguments, result);
}

IMM_INLINE bool
imm_know_global (ImmNative *run, int site)
{
  return IMM_LIKELY (run->sites[site].is_known) ||
         imm_support.evaluate_global (run, &run->sites[site]);
}

/* Objects */

IMM_INLINE ImmValue
imm_retain (ImmValue value)
{
  if (value.object)
    value.object->references++;
  return value;
}

IMM_INLINE void
imm_release (ImmValue value)
{
  if (value.object && --value.object->references == 0)
    imm_support.destroy (value.object);
}

IMM_INLINE ImmValue
imm_take (ImmValue *slot)
{
  ImmValue value = *slot;

  slot->object = NULL;
  return value;
}

IMM_INLINE void
imm_replace (ImmValue *slot, ImmValue value)
{
  ImmValue old = *slot;

  *slot = value;
  imm_release (old);
}

IMM_INLINE bool
imm_operate (ImmNative *run, int site, ImmValue *place, const ImmValue *operands, ImmValue *result)
{
  return run->sites[site].operation (&run->runtime, run->sites[site].expr, place, operands, result);
}

/* A cell kernel keeps the place in a context of its own, which the operation does not see. */
IMM_INLINE bool
imm_make_note (ImmNative *run, int site, const ImmContext *context, const ImmValue *operands,
               ImmValue *result)
{
  for (int axis = 0; context->cell && axis < 3; axis++)
    run->runtime.context->cell->coordinates[axis] = context->cell->coordinates[axis];
  return imm_operate (run, site, NULL, operands, result);
}

IMM_INLINE int64_t
imm_text_length (ImmValue value)
{
  return value.text ? (int64_t) value.text->n_characters : 0;
}

IMM_INLINE int64_t
imm_list_length (ImmValue value)
{
  return value.list ? (int64_t) value.list->length : 0;
}

IMM_INLINE int64_t
imm_map_length (ImmValue value)
{
  return value.map ? (int64_t) value.map->length : 0;
}

IMM_INLINE ImmValue *
imm_item (ImmValue list, int64_t position)
{
  return &list.list->items[(list.list->head + (size_t) position) & list.list->mask];
}

IMM_INLINE ImmValue *
imm_reach_item (ImmValue list, int64_t position)
{
  size_t n_after = list.list->length - (size_t) position - 1;

  if (IMM_UNLIKELY (list.list->n_ordered > n_after))
    list.list->n_ordered = (uint32_t) n_after;
  return imm_item (list, position);
}

/* Before imm_item () reads any item of a list. */
IMM_INLINE void
imm_settle (ImmValue list)
{
  if (IMM_UNLIKELY (list.list && list.list->n_unsettled > 0))
    imm_support.settle (list.list);
}

IMM_INLINE bool
imm_check_position (ImmNative *run, int site, ImmValue list, int64_t position)
{
  if (IMM_LIKELY (list.list && (uint64_t) position < list.list->length - list.list->n_unsettled))
    return true;
  imm_settle (list);
  return (uint64_t) position < (uint64_t) imm_list_length (list) ||
         imm_refuse (run, site, list, imm_int (position));
}

IMM_INLINE bool
imm_make_writable (ImmNative *run, int site, ImmValue *place)
{
  return IMM_LIKELY (place->object->references == 1) ||
         imm_support.unshare (&run->runtime, run->sites[site].expr, place);
}

IMM_INLINE ImmValue *
imm_reach_entry (ImmNative *run, int site, ImmValue *place, ImmValue key, bool may_add)
{
  return imm_support.reach_entry (&run->runtime, run->sites[site].expr, place, key, may_add);
}

IMM_INLINE bool
imm_push (ImmNative *run, int site, ImmValue *place, ImmValue item, bool is_object)
{
  ImmList *list = place->list;

  if (IMM_UNLIKELY (!list || list->object.references > 1 || list->length > list->mask ||
                    list->n_unsettled > 0))
    return imm_operate (run, site, place, VALUES (item), NULL);
  list->n_ordered = 0;
  *imm_item (*place, (int64_t) list->length++) = is_object ? imm_retain (item) : item;
  return true;
}

IMM_INLINE bool
imm_pop_front (ImmNative *run, int site, ImmValue *place, ImmValue *item)
{
  ImmList *list = place->list;

  if (IMM_UNLIKELY (!list || list->object.references > 1 || list->length == list->n_unsettled))
    return imm_operate (run, site, place, NULL, item);
  *item = list->items[list->head];
  list->head = (list->head + 1) & list->mask;
  list->length--;
  return true;
}

/* Random draws */

/* Philox4x32-10, in lanes of one width so that it can be vectorised. */
IMM_INLINE ImmRandomBits
imm_bits_at (uint64_t key, uint64_t counter)
{
  const uint64_t low = UINT32_MAX;
  ImmRandomBits x = { counter & low, counter >> 32, 0, 0 };

#pragma GCC unroll 10
  for (uint64_t round = 0; round < 10; round++) {
    uint64_t first = x.a * 0xd2511f53u, second = x.c * 0xcd9e8d57u;

    x.a = (second >> 32 ^ x.b ^ (key + round * 0x9e3779b9u)) & low;
    x.b = second & low;
    x.c = (first >> 32 ^ x.d ^ ((key >> 32) + round * 0xbb67ae85u)) & low;
    x.d = first & low;
  }
  return x;
}

IMM_INLINE double
imm_unit_at (uint64_t key, uint64_t counter)
{
  return imm_bits_to_unit (imm_bits_at (key, counter));
}

IMM_INLINE int64_t
imm_integer_at (uint64_t key, uint64_t counter, int64_t low, int64_t high)
{
  return imm_bits_to_integer (imm_bits_at (key, counter), low, high);
}

IMM_INLINE double
imm_exponential_at (uint64_t key, uint64_t counter, double mean)
{
  return imm_bits_to_exponential (imm_bits_at (key, counter), mean);
}

/* Works on a copy of the stream, so that the state can stay in registers. */
IMM_INLINE bool
imm_draw (ImmNative *run, int site, ImmState *state, const ImmValue *operands, ImmValue *result)
{
  ImmRandom random = { state->random.key, state->random.counter };
  bool drawn = imm_support.draw (&run->runtime, run->sites[site].expr, &random, operands, result);

  state->random.counter = random.counter;
  return drawn;
}

IMM_INLINE bool
imm_draw_bernoulli (ImmNative *run, int site, ImmState *state, const ImmValue *operands,
                    ImmValue *result)
{
  if (IMM_UNLIKELY (!(operands[0].real >= 0 && operands[0].real <= 1)))
    return imm_draw (run, site, state, VALUES (operands[0]), result);
  result->integer = imm_unit_at (state->random.key, state->random.counter++) < operands[0].real;
  return true;
}

IMM_INLINE bool
imm_draw_exponential (ImmNative *run, int site, ImmState *state, const ImmValue *operands,
                      ImmValue *result)
{
  if (IMM_UNLIKELY (!(operands[0].real >= 0 && operands[0].real < __builtin_inf ())))
    return imm_draw (run, site, state, VALUES (operands[0]), result);
  result->real = imm_exponential_at (state->random.key, state->random.counter++, operands[0].real);
  return true;
}

__attribute__ ((noinline, unused)) static double
imm_standard_exponential_at (uint64_t key, uint64_t counter)
{
  return imm_exponential_at (key, counter, 1);
}

/* The next event waits for this number, which takes long to work out. So while a component draws
 * nothing else, each draw starts on the next one, which the processor finishes beside other work.
 */
IMM_INLINE bool
imm_draw_exponential_ahead (ImmNative *run, int site, ImmState *state, int n_variables,
                            const ImmValue *operands, ImmValue *result)
{
  ImmValue *position = &VARIABLE (n_variables, position), *ahead = position + 1;
  uint64_t key = state->random.key, counter = state->random.counter;
  bool is_in_turn = (uint64_t) position->integer == counter;

  if (IMM_UNLIKELY (!(operands[0].real >= 0 && operands[0].real < __builtin_inf ())))
    return imm_draw (run, site, state, VALUES (operands[0]), result);
  result->real =
      operands[0].real *
      (is_in_turn && ahead->real > 0 ? ahead->real : imm_standard_exponential_at (key, counter));
  position->integer = (int64_t) (state->random.counter = counter + 1);
  ahead->real = is_in_turn ? imm_standard_exponential_at (key, counter + 1) : 0;
  return true;
}

IMM_INLINE bool
imm_draw_integer (ImmNative *run, int site, ImmState *state, const ImmValue *operands,
                  ImmValue *result)
{
  if (IMM_UNLIKELY (operands[0].integer > operands[1].integer))
    return imm_draw (run, site, state, VALUES (operands[0], operands[1]), result);
  result->integer = imm_integer_at (state->random.key, state->random.counter++, operands[0].integer,
                                    operands[1].integer);
  return true;
}

/* A random parameter. A fixed number and an exponential draw have quicker ways. */
IMM_INLINE bool
imm_read_random (ImmNative *run, ImmState *state, ImmValue parameter, ImmValue *result)
{
  ImmRandom random = { state->random.key, state->random.counter };
  ImmValue value = { 0 };
  bool drawn = imm_support.read_random (run->vm, &run->runtime, parameter, &random, &value);

  state->random.counter = random.counter;
  *result = value;
  return drawn;
}

/* Time and ports */

IMM_INLINE double
imm_time_to_real (ImmTime time, int64_t resolution)
{
  if (IMM_LIKELY (time < INT64_C (1) << 53))
    return (double) time / (double) resolution;
  if (time == IMM_TIME_NEVER)
    return __builtin_inf ();
  return (double) (time / resolution) + (double) (time % resolution) / (double) resolution;
}

IMM_INLINE void
imm_set_ticks (ImmState *state, ImmContext *context, ImmTime sigma)
{
  state->sigma = sigma;
  context->sigma_set = true;
}

IMM_INLINE bool
imm_set_sigma (ImmNative *run, int site, ImmState *state, ImmContext *context, double units)
{
  int64_t resolution = context->resolution;
  ImmTime large;

  if (IMM_LIKELY (units >= 0 && units * (double) resolution < 0x1p62)) {
    int64_t whole = (int64_t) units;

    imm_set_ticks (state, context,
                   whole * resolution +
                       (int64_t) ((units - (double) whole) * (double) resolution + 0.5));
    return true;
  }
  if (!imm_support.time_from_large_real (units, resolution, &large))
    return imm_support.refuse_duration (&run->runtime, run->sites[site].span, units);
  imm_set_ticks (state, context, large);
  return true;
}

IMM_INLINE ImmTime
imm_remaining (const ImmState *state, const ImmContext *context)
{
  return state->sigma == IMM_TIME_NEVER ? IMM_TIME_NEVER : state->sigma - context->elapsed;
}

IMM_INLINE bool
imm_subtract_elapsed (ImmNative *run, int site, ImmState *state, ImmContext *context)
{
  ImmTime remaining = imm_remaining (state, context);

  if (IMM_UNLIKELY (remaining < 0))
    return imm_support.refuse_duration (&run->runtime, run->sites[site].span,
                                        -imm_time_to_real (-remaining, context->resolution));
  imm_set_ticks (state, context, remaining);
  return true;
}

IMM_INLINE void
imm_keep_deadline (ImmState *state, ImmContext *context)
{
  if (!context->sigma_set)
    imm_set_ticks (state, context, imm_remaining (state, context));
}

IMM_INLINE bool
imm_require_sigma (ImmNative *run, int site, const ImmContext *context)
{
  return IMM_LIKELY (context->sigma_set) ||
         imm_support.refuse_unset_sigma (&run->runtime, run->sites[site].block);
}

IMM_INLINE int64_t
imm_bag_size (const ImmContext *context, uint32_t port)
{
  int64_t size = 0;

  for (uint32_t i = 0; i < context->n_inputs; i++)
    size += context->inputs[i].port == port;
  return size;
}

IMM_INLINE int
imm_make_room_to_send (ImmContext *context)
{
  return !IMM_UNLIKELY (context->outbox.length == context->outbox.capacity) ||
         imm_support.grow_outbox (context);
}

IMM_INLINE void
imm_send (ImmContext *context, uint32_t port, ImmValue value, bool is_object)
{
  context->outbox.messages[context->outbox.length++] = (ImmMessage){ port, is_object, value };
}
