/* The loops that run a space's blocks over its planes. They are compiled twice: into the program,
 * around the interpreter, and into a model's generated code, where the shape is a constant and all
 * the tests of it fold away. The includer defines imm_cell_call () and IMM_UNROLL. */
#ifndef IMM_CELL_LOOPS_H
#define IMM_CELL_LOOPS_H

#define IMM_CELL_INLINE static inline __attribute__ ((always_inline))

static inline bool imm_cell_call (const ImmCellFrame *frame, int block, ImmValue *result);

/* One evaluation of one cell. */
typedef struct {
  const ImmCellShape *shape;
  const ImmCellArrays *arrays;
  const ImmCellFrame *frame;
  int64_t index;
  bool is_pending;  /* there is something to commit */
  bool is_replaced; /* which is not what there was before */
  bool is_stirred;  /* the next one could differ from this one, even with nothing to commit */
} ImmCellVisit;

IMM_CELL_INLINE ImmValue *
imm_visit_variables (const ImmCellVisit *self)
{
  return (ImmValue *) (self->frame->state + 1);
}

IMM_CELL_INLINE ImmValue
imm_visit_get (const ImmCellVisit *self, ImmCellStorage storage, int plane)
{
  return imm_cell_load (storage, self->arrays->now[plane], self->index);
}

IMM_CELL_INLINE void
imm_visit_put (const ImmCellVisit *self, ImmCellStorage storage, int plane, ImmValue value)
{
  imm_cell_store (self->arrays->setting, storage, self->arrays->next[plane], self->index, value);
}

IMM_CELL_INLINE bool
imm_visit_differs (const ImmCellVisit *self, int variable, ImmValue a, ImmValue b)
{
  return imm_cell_values_differ (self->arrays->setting, self->shape->slots[variable].storage,
                                 variable, a, b);
}

IMM_CELL_INLINE void
imm_visit_look_around (const ImmCellVisit *self, const int64_t place[3])
{
  const int64_t *size = self->arrays->setting->size;

  IMM_UNROLL
  for (int axis = 0; axis < 3; axis++)
    self->frame->cell->coordinates[axis] = place[axis];
  IMM_UNROLL
  for (int d = 0; d < self->shape->n_directions; d++) {
    const ImmCellDirection *to = &self->shape->directions[d];

    self->frame->inside[d] =
        !(imm_cell_find_crossings (size, place, to) & ~self->shape->wraps) &&
        !imm_cell_is_masked (self->shape, self->arrays,
                             self->index + imm_cell_distance (self->arrays, to, place[1]));
  }
}

IMM_CELL_INLINE ImmValue
imm_visit_read_neighbour (const ImmCellVisit *self, const ImmCellSlot *slot, int d, int64_t y)
{
  const ImmCellDirection *to = &self->shape->directions[d];
  bool is_var = slot->kind == IMM_SLOT_VAR;

  if (slot->arrivals != IMM_NO_PLANE)
    return imm_visit_get (self, slot->storage, slot->arrivals + d);
  if ((imm_cell_get_mirrors (self->shape, slot) || self->shape->has_walls) &&
      !self->frame->inside[d] &&
      imm_cell_sees_itself (self->shape, self->arrays, slot, self->frame->cell->coordinates,
                            self->index, to))
    return imm_visit_get (self, slot->storage, is_var ? slot->shown : slot->value + d);
  return imm_cell_load (slot->storage,
                        self->arrays->now[is_var ? slot->shown : slot->value + to->opposite],
                        self->index + imm_cell_distance (self->arrays, to, y));
}

IMM_CELL_INLINE void
imm_visit_gather (const ImmCellVisit *self, int v, int64_t y)
{
  const ImmCellSlot *slot = &self->shape->slots[v];
  int n = self->shape->n_directions;

  if (slot->is_watched) {
    IMM_UNROLL
    for (int d = 0; d < n; d++)
      self->frame->neighbours[v * n + d] = imm_visit_read_neighbour (self, slot, d, y);
  }
  if (slot->kind >= IMM_SLOT_FLOW) {
    IMM_UNROLL
    for (int d = 0; d < n; d++) {
      self->frame->cell->outflows[v * n + d] =
          slot->kind == IMM_SLOT_FLOW ? (ImmValue){ 0 }
                                      : imm_visit_get (self, slot->storage, slot->value + d);
      if (slot->kind == IMM_SLOT_LASTING_FLOW && slot->storage == IMM_STORED_OBJECT)
        self->arrays->setting->hold (self->frame->cell->outflows[v * n + d]);
    }
    return;
  }
  imm_visit_variables (self)[v] = imm_visit_get (self, slot->storage, slot->value);
  if (slot->storage == IMM_STORED_OBJECT)
    self->arrays->setting->hold (imm_visit_variables (self)[v]);
  if (slot->forced != IMM_NO_PLANE)
    self->frame->cell->republished[v] = false;
}

/* Leaves `value` pending in a plane, if it differs from what a commit would otherwise leave. */
IMM_CELL_INLINE void
imm_visit_propose (ImmCellVisit *self, int v, int plane, ImmValue otherwise, ImmValue value)
{
  ImmCellStorage storage = self->shape->slots[v].storage;
  bool differs = imm_visit_differs (self, v, value, otherwise);

  if (!differs)
    value = otherwise;
  self->is_pending |= differs;
  if (!self->shape->is_stepped)
    self->is_replaced |= imm_visit_differs (
        self, v, value, imm_cell_load (storage, self->arrays->next[plane], self->index));
  imm_visit_put (self, storage, plane, value);
}

IMM_CELL_INLINE void
imm_visit_scatter_flow (ImmCellVisit *self, int v)
{
  const ImmCellSlot *slot = &self->shape->slots[v];
  int n = self->shape->n_directions;

  IMM_UNROLL
  for (int d = 0; d < n; d++) {
    ImmValue sent = imm_visit_get (self, slot->storage, slot->value + d);

    imm_visit_propose (self, v, slot->value + d,
                       slot->kind == IMM_SLOT_FLOW ? (ImmValue){ 0 } : sent,
                       self->frame->cell->outflows[v * n + d]);
    self->is_stirred |= slot->kind == IMM_SLOT_FLOW && sent.integer != 0;
  }
}

IMM_CELL_INLINE bool
imm_visit_scatter_shown (ImmCellVisit *self, int v, bool is_forced)
{
  const ImmCellSlot *slot = &self->shape->slots[v];
  ImmValue value = imm_cell_load (slot->storage, self->arrays->next[slot->value], self->index);
  ImmValue shown = imm_visit_get (self, slot->storage, slot->shown);
  ImmValue quantum = { .real = self->arrays->setting->quanta[v] };

  if (!is_forced && imm_visit_differs (self, v, value, shown)) {
    bool is_real = slot->storage == IMM_STORED_REAL;

    if (slot->has_local_quantum && !imm_cell_call (self->frame, v, &quantum))
      return false;
    if (!imm_cell_passes_quantum (is_real ? value.real : (double) value.integer,
                                  is_real ? shown.real : (double) shown.integer, quantum.real))
      value = shown;
  }
  imm_visit_propose (self, v, slot->shown, shown, value);
  return true;
}

IMM_CELL_INLINE bool
imm_visit_scatter_var (ImmCellVisit *self, int v)
{
  const ImmCellSlot *slot = &self->shape->slots[v];
  bool is_forced = slot->forced != IMM_NO_PLANE && self->frame->cell->republished[v];

  imm_visit_propose (self, v, slot->value, imm_visit_get (self, slot->storage, slot->value),
                     imm_visit_variables (self)[v]);
  if (slot->forced != IMM_NO_PLANE) {
    bool was_forced = imm_visit_get (self, IMM_STORED_BYTE, slot->forced).integer != 0;

    self->is_pending |= is_forced;
    self->is_replaced |= is_forced != was_forced;
    self->is_stirred |= was_forced;
    imm_visit_put (self, IMM_STORED_BYTE, slot->forced, (ImmValue){ .integer = is_forced });
  }
  return slot->shown == slot->value || imm_visit_scatter_shown (self, v, is_forced);
}

IMM_CELL_INLINE bool
imm_visit_scatter (ImmCellVisit *self, int v)
{
  const ImmCellSlot *slot = &self->shape->slots[v];

  if (!slot->is_assigned)
    return true;
  if (slot->kind == IMM_SLOT_VAR)
    return imm_visit_scatter_var (self, v);
  if (slot->kind == IMM_SLOT_STATE) {
    ImmValue before = imm_visit_get (self, slot->storage, slot->value);
    bool differs = imm_visit_differs (self, v, imm_visit_variables (self)[v], before);

    self->is_stirred |= differs;
    imm_visit_put (self, slot->storage, slot->value,
                   differs ? imm_visit_variables (self)[v] : before);
  } else {
    imm_visit_scatter_flow (self, v);
  }
  return true;
}

IMM_CELL_INLINE void
imm_visit_drop_objects (const ImmCellVisit *self)
{
  IMM_UNROLL
  for (int v = 0; v < self->shape->n_slots; v++)
    if (self->shape->slots[v].storage == IMM_STORED_OBJECT &&
        self->shape->slots[v].kind < IMM_SLOT_FLOW)
      self->arrays->setting->drop (imm_visit_variables (self)[v]);
}

IMM_CELL_INLINE void
imm_visit_drop_outflows (const ImmCellVisit *self)
{
  int n = self->shape->n_directions;

  IMM_UNROLL
  for (int v = 0; v < self->shape->n_slots; v++) {
    const ImmCellSlot *slot = &self->shape->slots[v];

    for (int d = 0; slot->kind >= IMM_SLOT_FLOW && slot->storage == IMM_STORED_OBJECT && d < n; d++)
      if (self->frame->cell->outflows[v * n + d].integer != 0)
        self->arrays->setting->drop (self->frame->cell->outflows[v * n + d]);
  }
}

IMM_CELL_INLINE bool
imm_visit_run_rule (ImmCellVisit *self, const int64_t place[3])
{
  ImmState *state = self->frame->state;
  int stream = self->shape->stream;
  ImmValue nothing;
  bool succeeded;

  if (imm_cell_is_masked (self->shape, self->arrays, self->index))
    return true;
  if (self->shape->needs_place)
    imm_visit_look_around (self, place);
  if (stream != IMM_NO_PLANE) {
    state->random.key = imm_cell_derive_key (self->arrays->setting, place);
    state->random.counter = (uint64_t) imm_visit_get (self, IMM_STORED_INT, stream).integer;
  }
  IMM_UNROLL
  for (int v = 0; v < self->shape->n_slots; v++)
    imm_visit_gather (self, v, place[1]);

  succeeded = imm_cell_call (
      self->frame, IMM_BLOCK_RULE - (self->shape->n_turns > 1 ? self->frame->turn : 0), &nothing);
  if (self->shape->sends && self->frame->outbox->length > 0)
    self->arrays->setting->keep_sent (self->arrays->setting, place, self->frame->outbox);

  IMM_UNROLL
  for (int v = 0; v < self->shape->n_slots; v++)
    succeeded = succeeded && imm_visit_scatter (self, v);
  if (stream != IMM_NO_PLANE) {
    ImmValue counter = { .integer = (int64_t) state->random.counter };

    self->is_stirred |= counter.integer != imm_visit_get (self, IMM_STORED_INT, stream).integer;
    imm_visit_put (self, IMM_STORED_INT, stream, counter);
  }
  imm_visit_drop_objects (self);
  imm_visit_drop_outflows (self);
  return succeeded;
}

IMM_CELL_INLINE void
imm_cell_box_include (ImmCellBox *self, int axis, int64_t first, int64_t last)
{
  self->start[axis] = first < self->start[axis] ? first : self->start[axis];
  self->end[axis] = last >= self->end[axis] ? last + 1 : self->end[axis];
}

IMM_CELL_INLINE int64_t
imm_cell_step (const ImmCellShape *shape, const ImmCellArrays *arrays, const ImmCellFrame *frame,
               const ImmCellBox *box, ImmCellBox *changed)
{
  for (int64_t z = box->start[2]; z < box->end[2]; z++)
    for (int64_t y = box->start[1]; y < box->end[1]; y++) {
      int64_t row = imm_cell_index (arrays, 0, y, z), end = box->end[0], first = end, last = -1;

      for (int64_t x = box->start[0]; x < end; x++) {
        ImmCellVisit visit = { .shape = shape, .arrays = arrays, .frame = frame, .index = row + x };
        bool is_active;

        if (!imm_visit_run_rule (&visit, (const int64_t[]){ x, y, z }))
          return visit.index;
        is_active = visit.is_pending | visit.is_stirred;
        first = (is_active & (x < first)) ? x : first;
        last = is_active ? x : last;
      }
      if (last >= 0) {
        imm_cell_box_include (changed, 0, first, last);
        imm_cell_box_include (changed, 1, y, y);
        imm_cell_box_include (changed, 2, z, z);
      }
    }
  return IMM_NO_FAILURE;
}

IMM_CELL_INLINE int64_t
imm_visit_get_wait (const ImmCellVisit *self)
{
  bool is_transport = self->shape->is_transport;

  if (self->frame->context->sigma_set && (self->is_pending || !is_transport))
    return self->frame->state->sigma;
  if (!self->is_pending)
    return INT64_MAX;
  return self->is_replaced || is_transport ? IMM_WAIT_DELAY : IMM_WAIT_AS_BEFORE;
}

IMM_CELL_INLINE int64_t
imm_cell_react (const ImmCellShape *shape, const ImmCellArrays *arrays, const ImmCellFrame *frame,
                const uint32_t *cells, int64_t n_cells, int64_t *waits)
{
  ImmContext *context = frame->context;

  for (int64_t i = 0; i < n_cells; i++) {
    ImmCellVisit visit = { .shape = shape, .arrays = arrays, .frame = frame, .index = cells[i] };
    int64_t place[3] = { 0 };

    if (shape->needs_place)
      imm_cell_locate (arrays, visit.index, place);
    if (shape->last_run != IMM_NO_PLANE) {
      context->elapsed =
          context->now - imm_visit_get (&visit, IMM_STORED_INT, shape->last_run).integer;
      imm_visit_put (&visit, IMM_STORED_INT, shape->last_run,
                     (ImmValue){ .integer = context->now });
    }
    frame->state->sigma = INT64_MAX;
    context->sigma_set = false;
    if (!imm_visit_run_rule (&visit, place))
      return visit.index;
    waits[i] = imm_visit_get_wait (&visit);
  }
  return IMM_NO_FAILURE;
}

IMM_CELL_INLINE void
imm_visit_put_both (const ImmCellVisit *self, ImmCellStorage storage, int plane, ImmValue value)
{
  imm_cell_store (self->arrays->setting, storage, self->arrays->now[plane], self->index, value);
  imm_visit_put (self, storage, plane, value);
}

IMM_CELL_INLINE void
imm_visit_declare (const ImmCellVisit *self, int v)
{
  const ImmCellSetting *setting = self->arrays->setting;

  imm_visit_variables (self)[v] = setting->initial[v];
  if (self->shape->slots[v].storage == IMM_STORED_OBJECT)
    setting->hold (setting->initial[v]);
}

IMM_CELL_INLINE void
imm_visit_keep_initial (const ImmCellVisit *self, int v)
{
  const ImmCellSlot *slot = &self->shape->slots[v];

  if (slot->kind < IMM_SLOT_FLOW)
    imm_visit_put_both (self, slot->storage, slot->value, imm_visit_variables (self)[v]);
  if (slot->kind == IMM_SLOT_VAR && slot->shown != slot->value)
    imm_visit_put_both (self, slot->storage, slot->shown, imm_visit_variables (self)[v]);
}

IMM_CELL_INLINE bool
imm_visit_run_init (const ImmCellVisit *self, const int64_t place[3], uint64_t row_key)
{
  const ImmCellShape *shape = self->shape;
  ImmState *state = self->frame->state;
  ImmValue nothing;
  bool succeeded = true;

  state->random = (ImmRandom){ imm_random_key_for_index (row_key, place[0]), 0 };
  IMM_UNROLL
  for (int v = 0; v < shape->n_slots; v++)
    imm_visit_declare (self, v);
  if (shape->has_init && !imm_cell_is_masked (shape, self->arrays, self->index)) {
    imm_visit_look_around (self, place);
    succeeded = imm_cell_call (self->frame, IMM_BLOCK_INIT, &nothing);
  }
  IMM_UNROLL
  for (int v = 0; v < shape->n_slots; v++)
    imm_visit_keep_initial (self, v);
  if (shape->stream != IMM_NO_PLANE)
    imm_visit_put_both (self, IMM_STORED_INT, shape->stream,
                        (ImmValue){ .integer = (int64_t) state->random.counter });
  imm_visit_drop_objects (self);
  return succeeded;
}

IMM_CELL_INLINE int64_t
imm_cell_start (const ImmCellShape *shape, const ImmCellArrays *arrays, const ImmCellFrame *frame,
                const ImmCellBox *box)
{
  for (int64_t z = box->start[2]; z < box->end[2]; z++)
    for (int64_t y = box->start[1]; y < box->end[1]; y++) {
      uint64_t row_key = imm_cell_derive_row_key (arrays->setting, y, z);

      for (int64_t x = box->start[0]; x < box->end[0]; x++) {
        ImmCellVisit visit = { .shape = shape, .arrays = arrays, .frame = frame };

        visit.index = imm_cell_index (arrays, x, y, z);
        if (!imm_visit_run_init (&visit, (const int64_t[]){ x, y, z }, row_key))
          return visit.index;
      }
    }
  return IMM_NO_FAILURE;
}

#endif
