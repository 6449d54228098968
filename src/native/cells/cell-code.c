#include "native/cells/cell-code.h"

#include "config.h"
#include "core-resources.h"
#include "native/cells/vector-loop.h"

/* Past these sizes, unrolling and inlining cost the compiler more than they save. */
#define MOST_UNROLLED_ROUNDS 32
#define MOST_UNROLLED_PAIRS 256
#define MOST_INLINED_BYTES 30000

struct ImmCellCode {
  ImmNativeCode *native;
  const ImmCellLoops *loops;
};

static void
embed (GString *out, const char *name)
{
  g_autofree char *path = g_strconcat (IMM_RESOURCE_PREFIX "/src/native/cells/", name, NULL);
  g_autoptr (GBytes) bytes =
      g_resource_lookup_data (imm_core_get_resource (), path, G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);

  g_string_append_printf (out, "%s\n", (const char *) g_bytes_get_data (bytes, NULL));
}

/* Each table has a spare entry, since C has no empty arrays. */
static void
write_shape (const ImmCellPlan *plan, GString *out)
{
  const ImmCellShape *shape = &plan->shape;

  g_string_append (out, "static const ImmCellSlot slots[] = {\n");
  for (const ImmCellSlot *slot = shape->slots; slot < shape->slots + shape->n_slots; slot++)
    g_string_append_printf (out,
                            "  { .kind = %d, .storage = %d, .is_assigned = %d, .is_watched = %d,\n"
                            "    .has_local_quantum = %d, .value = %d, .shown = %d, .forced = %d,"
                            " .arrivals = %d },\n",
                            slot->kind, slot->storage, slot->is_assigned, slot->is_watched,
                            slot->has_local_quantum, slot->value, slot->shown, slot->forced,
                            slot->arrivals);
  g_string_append (out, "  { 0 },\n};\n\nstatic const ImmCellDirection directions[] = {\n");
  for (const ImmCellDirection *to = shape->directions; to < shape->directions + shape->n_directions;
       to++)
    g_string_append_printf (out, "  { .dx = { %d, %d }, .dy = %d, .dz = %d, .opposite = %d },\n",
                            to->dx[0], to->dx[1], to->dy, to->dz, to->opposite);
  g_string_append_printf (
      out,
      "  { { 0 } },\n};\n\n"
      "static const ImmCellShape shape = {\n"
      "  .slots = slots, .n_slots = %d, .directions = directions, .n_directions = %d,\n"
      "  .is_stepped = %d, .is_transport = %d, .n_turns = %d,\n"
      "  .wraps = %u, .reflects = %u, .mirrors = %u, .bounces = %u, .mask = %d, .has_walls = %d,\n"
      "  .has_init = %d, .sends = %d, .needs_place = %d, .stream = %d, .last_run = %d,\n"
      "};\n\n"
      "enum { N_SLOTS = %d, N_DIRECTIONS = %d, N_PAIRS = N_SLOTS * N_DIRECTIONS, N_PLANES = %d "
      "};\n\n",
      shape->n_slots, shape->n_directions, shape->is_stepped, shape->is_transport, shape->n_turns,
      shape->wraps, shape->reflects, shape->mirrors, shape->bounces, shape->mask, shape->has_walls,
      shape->has_init, shape->sends, shape->needs_place, shape->stream, shape->last_run,
      MAX (shape->n_slots, 1), MAX (shape->n_directions, 1), plan->n_planes);
}

static void
write_dispatch (ImmWriter *writer, const ImmModel *model, GString *out)
{
  g_string_append (out, "IMM_CELL_INLINE bool\n"
                        "imm_cell_call (const ImmCellFrame *frame, int block, ImmValue *result)\n"
                        "{\n"
                        "  ImmNative *run = frame->native;\n\n"
                        "  switch (block) {\n");
  for (int block = IMM_BLOCK_RULE + 1 - (int) model->space.n_turns;
       block < (int) model->n_variables; block++) {
    const ImmFunction *function = imm_cell_block_find (model, block);
    const char *name;

    if (function == NULL)
      continue;
    name = imm_writer_add_function (writer, function);
    g_string_append_printf (out, "  case %d:\n", block);
    if (imm_writer_can_fail (writer, function))
      g_string_append (out, "    imm_begin (run, run->runtime.context);\n");
    g_string_append_printf (out, "    return %s (run, frame->state, frame->context%s);\n", name,
                            block >= 0 ? ", result" : "");
  }
  g_string_append (out, "  }\n  return true;\n}\n\n");
}

static gsize
measure (const ImmWriter *writer)
{
  g_autofree char *text = imm_writer_format (writer);

  return strlen (text);
}

static void
write_tuning (const ImmCellShape *shape, gboolean should_inline, GString *out)
{
  g_string_append (out, "#define IMM_UNROLL");
  if (MAX (shape->n_slots, shape->n_directions) <= MOST_UNROLLED_ROUNDS &&
      shape->n_slots * shape->n_directions <= MOST_UNROLLED_PAIRS)
    g_string_append_printf (out, " _Pragma (\"GCC unroll %d\")", MOST_UNROLLED_ROUNDS);
  g_string_append_printf (out, "\n#define IMM_HOT %s\n\n",
                          should_inline ? "__attribute__ ((flatten))" : "");
}

static ImmWriter *
write_space (const ImmProgram *program, const ImmModel *model)
{
  g_autoptr (ImmCellPlan) plan = imm_cell_plan_new (model);
  g_autoptr (GString) out = g_string_new (NULL), dispatch = g_string_new (NULL);
  g_autoptr (GString) sweeps = g_string_new (NULL);
  ImmWriter *writer = imm_writer_new (program);
  gsize prelude_bytes = measure (writer);
  gboolean is_stepped = plan->shape.is_stepped;
  gboolean has_sweep = is_stepped && imm_sweep_write (writer, program, model, plan, sweeps);
  gboolean has_compact = has_sweep && imm_sweep_write_compact (writer, program, model, sweeps);

  write_dispatch (writer, model, dispatch);
  embed (out, "cell-layout.embed.h");
  write_shape (plan, out);
  write_tuning (&plan->shape, !has_sweep && measure (writer) - prelude_bytes <= MOST_INLINED_BYTES,
                out);
  embed (out, "cell-loops.embed.h");
  g_string_append (out, dispatch->str);
  embed (out, "cell-entries.embed.h");
  g_string_append_printf (out,
                          "%s"
                          "const ImmCellLoops *\n"
                          "imm_get_cell_loops (void)\n"
                          "{\n"
                          "  static const ImmCellLoops loops = {\n"
                          "    .call = call_block, .start = start_cells, %s,%s%s\n"
                          "  };\n\n"
                          "  return &loops;\n"
                          "}\n",
                          sweeps->str, is_stepped ? ".step = step_cells" : ".react = react_cells",
                          has_sweep ? "\n    .sweep = sweep," : "",
                          has_compact ? " .compact_sweep = compact_sweep," : "");
  imm_writer_append (writer, out->str);
  return writer;
}

char *
imm_cell_code_write (const ImmProgram *program, const ImmModel *model)
{
  g_autoptr (ImmWriter) writer = write_space (program, model);

  return imm_writer_format (writer);
}

static void
raise_flag (GCancellable *cancellable, gint *flag)
{
  g_atomic_int_set (flag, TRUE);
}

static ImmNativeCode *
compile (const ImmWriter *writer, GCancellable *cancellable, GError **error)
{
  gint cancelled = FALSE;
  gulong handler =
      cancellable != NULL
          ? g_cancellable_connect (cancellable, G_CALLBACK (raise_flag), &cancelled, NULL)
          : 0;
  ImmNativeCode *native = imm_native_code_new (writer, &cancelled, error);

  g_cancellable_disconnect (cancellable, handler);
  return native;
}

ImmCellCode *
imm_cell_code_new (const ImmProgram *program, const ImmModel *model, GCancellable *cancellable,
                   GError **error)
{
  g_autoptr (ImmWriter) writer = write_space (program, model);
  ImmNativeCode *native = compile (writer, cancellable, error);
  const ImmCellLoops *(*get_loops) (void);
  ImmCellCode *self;

  if (native == NULL)
    return NULL;
  get_loops =
      (const ImmCellLoops *(*) (void) ) imm_native_code_lookup (native, "imm_get_cell_loops");
  self = g_atomic_rc_box_new (ImmCellCode);
  *self = (ImmCellCode){ native, get_loops () };
  return self;
}

ImmCellCode *
imm_cell_code_ref (ImmCellCode *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
clear (gpointer data)
{
  imm_native_code_unref (((ImmCellCode *) data)->native);
}

void
imm_cell_code_unref (ImmCellCode *self)
{
  g_atomic_rc_box_release_full (self, clear);
}

const ImmCellLoops *
imm_cell_code_get_loops (const ImmCellCode *self)
{
  return self->loops;
}

ImmNative *
imm_cell_code_start (const ImmCellCode *self)
{
  return imm_native_new (self->native);
}
