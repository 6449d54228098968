#include "native/cells/vector-loop.h"

#include "native/cells/flatten.h"

typedef struct {
  ImmTerm *row;
  ImmTerm *value;
} Store;

typedef struct {
  ImmFlattener flattener;
  GArray *stores;
  ImmTerm *is_active;    /* the cell is not at rest, */
  ImmTerm *changed_bits; /* or else this is not 0 */
} Sweep;

static ImmTerm *
get_working (const Sweep *self, int plane)
{
  return g_ptr_array_index (self->flattener.values, plane);
}

static ImmTerm *
test_difference (ImmAlgebra *algebra, ImmTerm *a, ImmTerm *b)
{
  if (a->kind != IMM_TERM_REAL)
    return imm_algebra_compare (algebra, IMM_OP_NOT_EQUAL, a, b);
  if (a == b)
    return imm_terms_truth (algebra->terms, FALSE);
  return imm_terms_add (algebra->terms, (ImmTerm){ .kind = IMM_TERM_TRUTH, .operands = { a, b } },
                        "imm_cell_reals_differ ($0, $1)");
}

static void
note_activity (Sweep *self, ImmTerm *condition)
{
  self->is_active = imm_algebra_or (&self->flattener.algebra, self->is_active, condition);
}

/* Stores a value as pending, with the very bits of `otherwise` if it is equal to that. */
static ImmTerm *
propose (Sweep *self, int plane, ImmTerm *otherwise, ImmTerm *value)
{
  ImmAlgebra *algebra = &self->flattener.algebra;
  Store store = { imm_flattener_point (&self->flattener, "next", plane, NULL), NULL };
  ImmTerm *differs;

  value = imm_algebra_to_int (algebra, value);
  if (self->flattener.plan->planes[plane].storage == IMM_STORED_BYTE)
    value = imm_algebra_confine (algebra, value, (ImmRange){ 0, G_MAXUINT8 });
  differs = test_difference (algebra, value, otherwise);
  if (self->flattener.plan->planes[plane].storage == IMM_STORED_BYTE)
    self->changed_bits =
        imm_algebra_apply (algebra, IMM_OP_BIT_OR, self->changed_bits,
                           imm_algebra_apply (algebra, IMM_OP_BIT_XOR, value, otherwise));
  else
    note_activity (self, differs);
  store.value = value->kind == IMM_TERM_REAL
                    ? imm_algebra_select (algebra, differs, value, otherwise)
                    : value;
  g_array_append_val (self->stores, store);
  return store.value;
}

static ImmTerm *
propose_working (Sweep *self, int plane)
{
  return propose (self, plane, imm_flattener_load (&self->flattener, plane),
                  get_working (self, plane));
}

/* For what is zero again after each commit. */
static void
propose_pulse (Sweep *self, int plane)
{
  ImmAlgebra *algebra = &self->flattener.algebra;
  ImmTerm *last = imm_flattener_load (&self->flattener, plane);
  ImmTerm *zero = last->kind == IMM_TERM_REAL ? imm_terms_real (algebra->terms, 0)
                                              : imm_terms_int (algebra->terms, 0);

  propose (self, plane, zero, get_working (self, plane));
  note_activity (self, imm_algebra_compare (algebra, IMM_OP_NOT_EQUAL, last, zero));
}

static ImmTerm *
to_real (ImmAlgebra *algebra, ImmTerm *term)
{
  return term->kind == IMM_TERM_REAL ? term
                                     : imm_algebra_apply (algebra, IMM_OP_TO_REAL, term, NULL);
}

static void
propose_shown (Sweep *self, int v, ImmTerm *value)
{
  ImmFlattener *flattener = &self->flattener;
  ImmAlgebra *algebra = &flattener->algebra;
  const ImmCellSlot *slot = &flattener->plan->shape.slots[v];
  ImmTerm *shown = imm_flattener_load (flattener, slot->shown), *quantum, *passes;
  ImmTerm *is_forced = slot->forced != IMM_NO_PLANE ? get_working (self, slot->forced)
                                                    : imm_terms_truth (algebra->terms, FALSE);

  if (slot->has_local_quantum)
    quantum = imm_flattener_run (flattener, flattener->model->variables[v].quantum,
                                 imm_algebra_and (algebra, imm_algebra_not (algebra, is_forced),
                                                  test_difference (algebra, value, shown)));
  else
    quantum = imm_terms_add (algebra->terms, (ImmTerm){ .kind = IMM_TERM_REAL },
                             "arrays->setting->quanta[%d]", v);
  passes = imm_terms_add (
      algebra->terms,
      (ImmTerm){ .kind = IMM_TERM_TRUTH,
                 .operands = { to_real (algebra, value), to_real (algebra, shown), quantum } },
      "imm_cell_passes_quantum ($0, $1, $2)");
  propose (self, slot->shown, shown,
           imm_algebra_select (algebra, imm_algebra_or (algebra, is_forced, passes), value, shown));
}

static void
propose_variable (Sweep *self, int v)
{
  const ImmCellShape *shape = &self->flattener.plan->shape;
  const ImmCellSlot *slot = &shape->slots[v];
  ImmTerm *value;

  if (slot->kind >= IMM_SLOT_FLOW) {
    for (int d = 0; d < shape->n_directions; d++)
      if (slot->kind == IMM_SLOT_FLOW)
        propose_pulse (self, slot->value + d);
      else
        propose_working (self, slot->value + d);
    return;
  }
  value = propose_working (self, slot->value);
  if (slot->forced != IMM_NO_PLANE)
    propose_pulse (self, slot->forced);
  if (slot->kind == IMM_SLOT_VAR && slot->shown != slot->value)
    propose_shown (self, v, value);
}

static gboolean
flatten (Sweep *self, guint turn)
{
  ImmFlattener *flattener = &self->flattener;
  const ImmCellShape *shape = &flattener->plan->shape;
  ImmAlgebra *algebra = &flattener->algebra;
  ImmTerm *runs = algebra->reached;

  if (shape->mask != IMM_NO_PLANE)
    runs = imm_algebra_compare (algebra, IMM_OP_EQUAL, imm_flattener_load (flattener, shape->mask),
                                imm_terms_int (algebra->terms, 0));
  imm_flattener_run (flattener, flattener->model->space.turns[turn], runs);
  for (int v = 0; v < shape->n_slots && imm_flattener_has_succeeded (flattener); v++)
    if (shape->slots[v].is_assigned)
      propose_variable (self, v);
  if (shape->stream != IMM_NO_PLANE && imm_flattener_has_succeeded (flattener))
    propose_working (self, shape->stream);
  return imm_flattener_has_succeeded (flattener);
}

static void
write_line (GString *out, const char *before, const ImmTerm *term, const char *after)
{
  g_string_append (out, before);
  imm_term_append_name (term, out);
  g_string_append (out, after);
}

static void
write_cell (const Sweep *self, GString *out)
{
  const ImmAlgebra *algebra = &self->flattener.algebra;

  imm_terms_write (algebra->terms, IMM_PER_CELL, 8, out);
  for (guint i = 0; i < self->stores->len; i++) {
    const Store *store = &g_array_index (self->stores, Store, i);

    write_line (out, "        ", store->row, "[i] = ");
    write_line (out, "", store->value, ";\n");
  }
  write_line (out, "        active[i] |= ", self->is_active, " | ");
  write_line (out, "", self->changed_bits, ";\n");
  if (!imm_term_is (algebra->refused, FALSE))
    write_line (out, "        refused |= ", algebra->refused, ";\n");
}

/* Activity is gathered per column, which needs no work across the lanes of a vector. */
static void
write_function (const Sweep *self, const char *name, GString *out)
{
  const ImmAlgebra *algebra = &self->flattener.algebra;
  const char *flag = imm_terms_choose_type (algebra->terms, (ImmRange){ 0, 1 });

  g_string_append_printf (
      out,
      "IMM_SWEEP bool\n"
      "%s (const ImmCellArrays *arrays, const ImmCellFrame *frame, const ImmCellBox *box,\n"
      "    int32_t tile_width, uint32_t *changed)\n"
      "{\n"
      "  int32_t left = box->start[0], width = box->end[0] - box->start[0];\n"
      "  _Alignas (64) %s active[IMM_WIDEST_SWEEP + IMM_TILE_WIDTH];\n"
      "  %s refused = 0;\n",
      name, flag, flag);
  imm_terms_write (algebra->terms, IMM_PER_BOX, 2, out);
  if (!imm_term_is (algebra->box_refused, FALSE))
    write_line (out, "\n  if (", algebra->box_refused, ")\n    return false;");
  g_string_append (out, "\n  IMM_CLEAR_ACTIVITY (active, width);\n"
                        "  for (int64_t z = box->start[2]; z < box->end[2]; z++)\n"
                        "    for (int64_t y = box->start[1]; y < box->end[1]; y++) {\n"
                        "      int64_t row = imm_cell_index (arrays, left, y, z);\n");
  imm_terms_write (algebra->terms, IMM_PER_ROW, 6, out);
  g_string_append (out, "\n      IMM_INDEPENDENT\n"
                        "      for (int32_t i = 0; i < width; i++) {\n");
  write_cell (self, out);
  g_string_append (out, "      }\n");
  if (!imm_term_is (algebra->refused, FALSE))
    g_string_append (out, "      if (refused)\n        return false;\n");
  g_string_append (out, "    }\n"
                        "  IMM_FIND_ACTIVE_TILES (active, width, tile_width, changed);\n"
                        "  return true;\n"
                        "}\n\n");
}

typedef enum {
  PLAIN,
  COMPACT,
  GUESSING, /* compact too */
} Kind;

/* What is being written. */
typedef struct {
  ImmWriter *writer;
  const ImmProgram *program;
  const ImmModel *model;
  const ImmCellPlan *plan;
  guint turn;
} Subject;

/* Whether it would differ from the kind before it. */
static gboolean
is_new (const Sweep *self, Kind kind)
{
  const ImmAlgebra *algebra = &self->flattener.algebra;

  if (kind == GUESSING)
    return algebra->has_guessed;
  return kind == PLAIN || self->flattener.plan->has_compact_ints || algebra->has_assumed;
}

static gboolean
write_sweep (const Subject *subject, Kind kind, const char *name, GString *out)
{
  g_autoptr (GArray) stores = g_array_new (FALSE, FALSE, sizeof (Store));
  Sweep self = { .stores = stores };
  const ImmAlgebra *algebra = &self.flattener.algebra;
  gboolean is_wanted;

  imm_flattener_init (&self.flattener, subject->writer, subject->program, subject->model,
                      subject->plan, kind != PLAIN);
  self.flattener.algebra.may_guess = kind == GUESSING;
  self.is_active = imm_terms_truth (algebra->terms, FALSE);
  self.changed_bits = imm_terms_int (algebra->terms, 0);
  is_wanted = flatten (&self, subject->turn) && is_new (&self, kind);
  if (is_wanted) {
    for (guint i = 0; i < stores->len; i++) {
      imm_terms_use (g_array_index (stores, Store, i).row);
      imm_terms_use (g_array_index (stores, Store, i).value);
    }
    imm_terms_use (self.is_active);
    imm_terms_use (self.changed_bits);
    imm_terms_use (algebra->refused);
    imm_terms_use (algebra->box_refused);
    write_function (&self, name, out);
  }
  imm_flattener_clear (&self.flattener);
  return is_wanted;
}

static gboolean
write_compact (const Subject *subject, const char *name, GString *out)
{
  g_autofree char *guessing = g_strconcat (name, "_guessing", NULL),
                  *exact = g_strconcat (name, "_exact", NULL);
  g_autoptr (GString) first_try = g_string_new (NULL);

  if (!write_sweep (subject, GUESSING, guessing, first_try))
    return write_sweep (subject, COMPACT, name, out);
  if (!write_sweep (subject, COMPACT, exact, out))
    return FALSE;
  g_string_append_printf (out, "%sIMM_SWEEP_IN_TWO_TRIES (%s, %s, %s)\n\n", first_try->str, name,
                          guessing, exact);
  return TRUE;
}

static gboolean
write_turn (const Subject *subject, gboolean is_compact, const char *name, GString *out)
{
  return is_compact ? write_compact (subject, name, out) : write_sweep (subject, PLAIN, name, out);
}

/* Each turn has a sweep of its own, so a step computes only its rule. A turn that has none is
 * refused, and left to more general code. Compact code must have them all, since to leave it is
 * costly; where ints are stored alike, it can borrow the plain ones. */
static gboolean
write_turns (Subject subject, gboolean is_compact, GString *out)
{
  const char *name = is_compact ? "compact_sweep" : "sweep";
  guint n_turns = subject.model->space.n_turns, n_written = 0;
  g_autoptr (GString) sweeps = g_string_new (NULL), table = g_string_new (NULL);

  if (n_turns == 1)
    return write_turn (&subject, is_compact, name, out);
  for (subject.turn = 0; subject.turn < n_turns; subject.turn++) {
    g_autofree char *own_name = g_strdup_printf ("%s_%u", name, subject.turn);
    g_autoptr (GString) unused = g_string_new (NULL);

    if (write_turn (&subject, is_compact, own_name, sweeps)) {
      g_string_append_printf (table, ", %s", own_name);
      n_written++;
    } else if (!is_compact) {
      g_string_append (table, ", NULL");
    } else if (!subject.plan->has_compact_ints && write_sweep (&subject, PLAIN, name, unused)) {
      g_string_append (table, ", sweep");
    } else {
      return FALSE;
    }
  }
  if (n_written > 0)
    g_string_append_printf (out, "%sIMM_SWEEP_BY_TURNS (%s%s)\n\n", sweeps->str, name, table->str);
  return n_written > 0;
}

gboolean
imm_sweep_write (ImmWriter *writer, const ImmProgram *program, const ImmModel *model,
                 const ImmCellPlan *plan, GString *out)
{
  return write_turns ((Subject){ writer, program, model, plan, 0 }, FALSE, out);
}

gboolean
imm_sweep_write_compact (ImmWriter *writer, const ImmProgram *program, const ImmModel *model,
                         GString *out)
{
  g_autoptr (ImmCellPlan) plan = imm_cell_plan_new_compact (model);

  return write_turns ((Subject){ writer, program, model, plan, 0 }, TRUE, out);
}
