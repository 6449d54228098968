#include "analysis/formal/cases.h"

#include "analysis/formal/terms.h"

#include <glib/gi18n.h>
#include <string.h>

#define MAX_RUNS 400
#define MAX_CALL_DEPTH 8
#define MAX_STEPS 20000
/* A longer state is written as the old one with some parts replaced. */
#define MAX_SPELLED_SLOTS 5

typedef struct Assumption Assumption;

struct Assumption {
  const ImmFormula *term;
  const Assumption *earlier;
};

typedef enum {
  RUNNING,
  LEFT_LOOP,
  RETURNED
} Exit;

typedef struct {
  ImmSymbols symbols;
  const Assumption *assumptions;
  const char *outputs;     /* single ones, with commas */
  const char *output_sets; /* from loops, with unions */
  const ImmFormula *result;
  gboolean set_sigma;
  Exit exit;
} Run;

typedef struct {
  ImmFormalWriter *writer;
  guint depth;
  guint steps;
  gboolean failed;
} Executor;

static void run_block (Executor *self, ImmBlock block, Run run, GArray *ends);

static GArray *
runs_new (void)
{
  return g_array_new (FALSE, FALSE, sizeof (Run));
}

static void
finish (Executor *self, Run run, GArray *ends)
{
  self->failed |= run.symbols.failed || ends->len == MAX_RUNS;
  if (!self->failed)
    g_array_append_val (ends, run);
}

static gboolean
is_equation (const ImmFormula *term)
{
  return term != NULL && term->precedence == IMM_BINDS_AS_COMPARISON && term->left != NULL;
}

/* Whether what has been assumed so far rules the condition out. */
static gboolean
is_refuted (Executor *self, const Run *run, const ImmFormula *term)
{
  const char *opposite = imm_formula_negate (self->writer, term)->math;

  if (term->is_constant)
    return !term->constant;
  if (term->precedence == IMM_BINDS_AS_AND)
    return is_refuted (self, run, term->left) || is_refuted (self, run, term->right);
  if (term->precedence == IMM_BINDS_AS_OR && is_refuted (self, run, term->left) &&
      is_refuted (self, run, term->right))
    return TRUE;
  for (const Assumption *known = run->assumptions; known != NULL; known = known->earlier)
    if (known->term->math == opposite ||
        (is_equation (term) && is_equation (known->term) &&
         known->term->left->math == term->left->math && known->term->math != term->math))
      return TRUE;
  return FALSE;
}

static void
assume (Executor *self, Run *run, const ImmFormula *term)
{
  Assumption *assumption;

  if (term->precedence == IMM_BINDS_AS_AND) {
    assume (self, run, term->left);
    assume (self, run, term->right);
  } else if (!is_refuted (self, run, imm_formula_negate (self->writer, term))) {
    assumption = g_new (Assumption, 1);
    g_ptr_array_add (self->writer->memory, assumption);
    *assumption = (Assumption){ term, run->assumptions };
    run->assumptions = assumption;
  }
}

static const ImmFormula *
evaluate (Executor *self, Run *run, const ImmExpr *expr)
{
  return imm_symbols_evaluate (&run->symbols, self->writer, expr);
}

static void
set_sigma (Executor *self, Run *run, const ImmFormula *value)
{
  imm_symbols_set_slot (&run->symbols, self->writer, IMM_SLOT_SIGMA, value);
  run->set_sigma = TRUE;
}

static void
subtract_elapsed (Executor *self, Run *run)
{
  const ImmFormula *sigma = run->symbols.state[IMM_SLOT_SIGMA];
  const ImmFormula *elapsed = run->symbols.elapsed;

  if (elapsed->math == sigma->math)
    sigma = imm_formula_new_constant (self->writer, &imm_type_int, 0);
  else if (!elapsed->is_constant)
    sigma =
        imm_formula_new (self->writer, IMM_BINDS_AS_SUM,
                         imm_formal_print (self->writer, "%s − %s", sigma->math, elapsed->math));
  set_sigma (self, run, sigma);
}

static void
run_function (Executor *self, const ImmFunction *function, const ImmFormula **locals, Run run,
              GArray *ends)
{
  const ImmFormula **callers = run.symbols.locals;
  guint first = ends->len;

  self->failed |= self->depth == MAX_CALL_DEPTH;
  if (function == NULL || self->failed) {
    finish (self, run, ends);
    return;
  }
  run.symbols.locals =
      locals != NULL ? locals : imm_formula_array_new (self->writer, function->n_locals);
  self->depth++;
  run_block (self, function->body, run, ends);
  self->depth--;
  for (guint i = first; i < ends->len; i++) {
    g_array_index (ends, Run, i).exit = RUNNING;
    g_array_index (ends, Run, i).symbols.locals = callers;
  }
}

static void
run_internal (Executor *self, Run run, GArray *ends)
{
  const ImmAtomic *atomic = &self->writer->model->atomic;
  guint first = ends->len;

  if (atomic->internal == NULL) {
    imm_symbols_set_slot (&run.symbols, self->writer, IMM_SLOT_PHASE,
                          imm_formula_new_constant (self->writer, atomic->phases, 0));
    set_sigma (self, &run, imm_formula_new (self->writer, IMM_BINDS_AS_ATOM, "∞"));
  }
  run_function (self, atomic->internal, NULL, run, ends);
  for (guint i = first; i < ends->len; i++)
    g_array_index (ends, Run, i).symbols.elapsed =
        imm_formula_new_constant (self->writer, &imm_type_int, 0);
}

static void
run_external (Executor *self, Run run, GArray *ends)
{
  guint first = ends->len;

  run.set_sigma = FALSE;
  run_function (self, self->writer->model->atomic.external, NULL, run, ends);
  for (guint i = first; i < ends->len; i++)
    if (!g_array_index (ends, Run, i).set_sigma)
      subtract_elapsed (self, &g_array_index (ends, Run, i));
}

static void
run_call (Executor *self, const ImmExpr *call, Run run, GArray *ends)
{
  const ImmFormula **locals = imm_formula_array_new (self->writer, call->function->n_locals);

  for (guint i = 0; i < call->n_operands; i++)
    locals[i] = evaluate (self, &run, call->operands[i]);
  run_function (self, call->function, locals, run, ends);
}

static void
run_if (Executor *self, const ImmStmt *stmt, Run run, GArray *ends)
{
  const ImmFormula *holds = evaluate (self, &run, stmt->value);
  const ImmFormula *sides[] = { holds, imm_formula_negate (self->writer, holds) };

  for (int i = 0; i < 2; i++) {
    Run side = run;

    if (is_refuted (self, &run, sides[i]))
      continue;
    assume (self, &side, sides[i]);
    run_block (self, i == 0 ? stmt->body : stmt->otherwise, side, ends);
  }
}

/* The bag holds one value or none. */
static void
run_for_bag (Executor *self, const ImmStmt *stmt, int input, Run run, GArray *ends)
{
  ImmExpr local = { .kind = IMM_EXPR_LOCAL, .index = stmt->local };
  guint first = ends->len;

  self->failed |= run.symbols.input < 0;
  if (input != run.symbols.input) {
    finish (self, run, ends);
    return;
  }
  if (stmt->local >= 0)
    imm_symbols_assign (&run.symbols, self->writer, &local,
                        imm_formula_new (self->writer, IMM_BINDS_AS_ATOM, "v"));
  if (stmt->target != NULL)
    imm_symbols_assign (&run.symbols, self->writer, stmt->target,
                        imm_formula_new (self->writer, IMM_BINDS_AS_ATOM, "i"));
  run_block (self, stmt->body, run, ends);
  for (guint i = first; i < ends->len; i++)
    if (g_array_index (ends, Run, i).exit == LEFT_LOOP)
      g_array_index (ends, Run, i).exit = RUNNING;
}

static const char *
spell_output (Executor *self, const ImmStmt *send, Run *run)
{
  const char *member = send->limit != NULL ? evaluate (self, run, send->limit)->math : NULL;

  return imm_formal_print (
      self->writer, "(%s, %s)",
      imm_formal_port (self->writer, &self->writer->model->outputs[send->index], member),
      send->value != NULL ? evaluate (self, run, send->value)->math : "∗");
}

static const char *
extend (ImmFormalWriter *writer, const char *some, const char *separator, const char *more)
{
  if (some == NULL || more == NULL)
    return some != NULL ? some : more;
  return imm_formal_print (writer, "%s%s%s", some, separator, more);
}

static void
add_output_set (Executor *self, const ImmStmt *loop, Run *run)
{
  const ImmFormula *list = evaluate (self, run, loop->value);
  const char *set;

  imm_symbols_assign (&run->symbols, self->writer,
                      &(ImmExpr){ .kind = IMM_EXPR_LOCAL, .index = loop->local },
                      imm_formula_new (self->writer, IMM_BINDS_AS_ATOM, "u"));
  set = imm_formal_print (self->writer, "{%s ∣ u ∈ %s}",
                          spell_output (self, loop->body.statements[0], run), list->math);
  run->output_sets = extend (self->writer, run->output_sets, " ∪ ", set);
}

static void
run_simple (Executor *self, const ImmStmt *stmt, Run *run)
{
  const ImmFormula *value =
      stmt->value != NULL && stmt->kind != IMM_STMT_SEND ? evaluate (self, run, stmt->value) : NULL;

  switch (stmt->kind) {
  case IMM_STMT_ASSIGN:
    imm_symbols_assign (&run->symbols, self->writer, stmt->target, value);
    run->set_sigma |= stmt->target->kind == IMM_EXPR_SIGMA;
    break;
  case IMM_STMT_HOLD:
    set_sigma (self, run, evaluate (self, run, stmt->limit));
    imm_symbols_set_slot (&run->symbols, self->writer, IMM_SLOT_PHASE, value);
    break;
  case IMM_STMT_SUBTRACT_ELAPSED:
    subtract_elapsed (self, run);
    break;
  case IMM_STMT_SEND:
    run->outputs = extend (self->writer, run->outputs, ", ", spell_output (self, stmt, run));
    break;
  case IMM_STMT_RETURN:
    run->result = value;
    run->exit = RETURNED;
    break;
  case IMM_STMT_BREAK:
  case IMM_STMT_CONTINUE:
    run->exit = LEFT_LOOP;
    break;
  default:
    self->failed |= stmt->kind != IMM_STMT_EVALUATE;
  }
}

static void
run_statement (Executor *self, const ImmStmt *stmt, Run run, GArray *ends)
{
  self->failed |= ++self->steps > MAX_STEPS;
  if (stmt->is_assertion) {
    finish (self, run, ends);
  } else if (stmt->kind == IMM_STMT_IF) {
    run_if (self, stmt, run, ends);
  } else if (stmt->kind == IMM_STMT_ON) {
    run_for_bag (self, stmt, stmt->index, run, ends);
  } else if (stmt->kind == IMM_STMT_FOR_LIST && stmt->value->kind == IMM_EXPR_BAG) {
    run_for_bag (self, stmt, stmt->value->index, run, ends);
  } else if (stmt->kind == IMM_STMT_FOR_LIST && stmt->body.length == 1 &&
             stmt->body.statements[0]->kind == IMM_STMT_SEND) {
    add_output_set (self, stmt, &run);
    finish (self, run, ends);
  } else if (stmt->kind == IMM_STMT_RUN_INTERNAL) {
    run_internal (self, run, ends);
  } else if (stmt->kind == IMM_STMT_RUN_EXTERNAL) {
    run_external (self, run, ends);
  } else if (stmt->kind == IMM_STMT_EVALUATE && stmt->value->kind == IMM_EXPR_CALL) {
    run_call (self, stmt->value, run, ends);
  } else {
    run_simple (self, stmt, &run);
    finish (self, run, ends);
  }
}

/* Runs that have left stay in line, so that the cases come in the order of the code. */
static void
run_block (Executor *self, ImmBlock block, Run run, GArray *ends)
{
  g_autoptr (GArray) runs = runs_new ();

  finish (self, run, runs);
  for (guint i = 0; i < block.length; i++) {
    g_autoptr (GArray) before = g_steal_pointer (&runs);

    runs = runs_new ();
    for (guint k = 0; k < before->len && !self->failed; k++)
      if (g_array_index (before, Run, k).exit == RUNNING)
        run_statement (self, block.statements[i], g_array_index (before, Run, k), runs);
      else
        finish (self, g_array_index (before, Run, k), runs);
  }
  for (guint k = 0; k < runs->len; k++)
    finish (self, g_array_index (runs, Run, k), ends);
}

static guint
count_slots (const ImmFormalWriter *writer)
{
  return IMM_SLOT_VARIABLES + writer->model->n_variables;
}

gboolean
imm_formal_cell_has_sigma (const ImmFormalWriter *self)
{
  return self->model->space.step == NULL &&
         (self->model->space.rule->effects & IMM_EFFECT_SETS_SIGMA);
}

static guint
get_first_slot (const ImmFormalWriter *writer)
{
  if (writer->model->kind != IMM_MODEL_SPACE)
    return IMM_SLOT_PHASE;
  return imm_formal_cell_has_sigma (writer) ? IMM_SLOT_SIGMA : IMM_SLOT_VARIABLES;
}

static Run
start_run (ImmFormalWriter *writer, GPtrArray *draws, int input)
{
  Run run = { .symbols = { .state = imm_formula_array_new (writer, count_slots (writer)),
                           .elapsed = imm_formula_new (writer, IMM_BINDS_AS_ATOM, "e"),
                           .input = input,
                           .draws = draws } };

  for (guint slot = 0; slot < count_slots (writer); slot++)
    run.symbols.state[slot] = imm_formula_new_slot (writer, slot);
  return run;
}

static const char *
spell_state (ImmFormalWriter *writer, const Run *run, gboolean in_full)
{
  g_autoptr (GPtrArray) parts = g_ptr_array_new ();

  in_full |= count_slots (writer) - get_first_slot (writer) <= MAX_SPELLED_SLOTS;
  for (guint slot = get_first_slot (writer); slot < count_slots (writer); slot++) {
    const char *before = imm_formula_new_slot (writer, slot)->math;
    const char *after = run->symbols.state[slot]->math;

    if (in_full)
      imm_formulas_add (parts, after);
    else if (after != before)
      imm_formulas_add (parts, imm_formal_print (writer, "%s ↦ %s", before, after));
  }
  if (!in_full && parts->len == 0)
    return imm_formal_print (writer, "s");
  return imm_formal_print (writer,
                           !in_full          ? "s[%s]"
                           : parts->len == 1 ? "%s"
                                             : "(%s)",
                           imm_formal_join (writer, parts, ", "));
}

const char *
imm_formal_state (ImmFormalWriter *self)
{
  Run run = start_run (self, NULL, -1);

  return spell_state (self, &run, TRUE);
}

static const char *
spell_value (ImmFormalWriter *writer, ImmDefinition definition, const Run *run)
{
  if (definition == IMM_DEFINES_RESULT)
    return run->result != NULL ? run->result->math : "…";
  if (definition == IMM_DEFINES_OUTPUT && run->outputs != NULL)
    return extend (writer, imm_formal_print (writer, "{%s}", run->outputs), " ∪ ",
                   run->output_sets);
  if (definition == IMM_DEFINES_OUTPUT)
    return run->output_sets != NULL ? run->output_sets : "∅";
  return spell_state (writer, run, definition == IMM_DEFINES_INITIAL_STATE);
}

/* Leaves out what a later assumption implies, as phase ≠ idle before phase = busy. */
static const char *
spell_condition (Executor *self, const Run *run)
{
  g_autoptr (GPtrArray) kept = g_ptr_array_new ();
  Run later = { 0 };

  for (const Assumption *known = run->assumptions; known != NULL; known = known->earlier) {
    const Assumption *before = later.assumptions;

    assume (self, &later, known->term);
    if (later.assumptions != before)
      g_ptr_array_insert (kept, 0,
                          (gpointer) imm_formula_enclose (self->writer, known->term,
                                                          run->assumptions->earlier != NULL
                                                              ? IMM_BINDS_AS_AND
                                                              : IMM_BINDS_AS_OR));
  }
  return imm_formal_print (
      self->writer, "%s%s",
      imm_formal_word (self->writer, imm_formal_print (self->writer, "%s ", C_ ("formula", "if"))),
      imm_formal_join (self->writer, kept, " ∧ "));
}

/* The cases exclude each other, so all that agree with the last can go under "otherwise". */
static GArray *
collect_cases (Executor *self, ImmDefinition definition, const GArray *ends)
{
  GArray *cases = g_array_new (FALSE, FALSE, sizeof (ImmFormalCase));
  ImmFormalCase last = { spell_value (self->writer, definition,
                                      &g_array_index (ends, Run, ends->len - 1)),
                         imm_formal_word (self->writer, C_ ("formula", "otherwise")) };

  for (guint i = 0; i < ends->len; i++) {
    const Run *run = &g_array_index (ends, Run, i);
    const char *value = spell_value (self->writer, definition, run);

    if (!g_str_equal (value, last.value))
      g_array_append_vals (cases, &(ImmFormalCase){ value, spell_condition (self, run) }, 1);
  }
  return g_array_append_val (cases, last);
}

static const ImmFormula *
evaluate_function (Executor *self, const ImmFunction *function, Run *run)
{
  g_autoptr (GArray) ends = runs_new ();

  run_function (self, function, NULL, *run, ends);
  self->failed |= ends->len != 1 || g_array_index (ends, Run, 0).result == NULL;
  if (self->failed)
    return imm_formula_new (self->writer, IMM_BINDS_AS_ATOM, "…");
  *run = g_array_index (ends, Run, 0);
  return run->result;
}

static void
run_init (Executor *self, const ImmFunction *init, Run run, GArray *ends)
{
  const ImmModel *model = self->writer->model;

  if (model->kind == IMM_MODEL_ATOMIC)
    run.symbols.state[IMM_SLOT_PHASE] =
        imm_formula_new_constant (self->writer, model->atomic.phases, 0);
  run.symbols.state[IMM_SLOT_SIGMA] = imm_formula_new (self->writer, IMM_BINDS_AS_ATOM, "∞");
  for (guint i = 0; i < model->n_variables; i++) {
    const ImmFormula *initial = evaluate_function (self, model->variables[i].initial, &run);

    imm_symbols_set_slot (&run.symbols, self->writer, IMM_SLOT_VARIABLES + i, initial);
  }
  run_function (self, init, NULL, run, ends);
}

static void
run_definition (Executor *self, ImmDefinition definition, const ImmFunction *function, Run run,
                GArray *ends)
{
  const ImmFormula **locals =
      imm_formula_array_new (self->writer, function != NULL ? function->n_locals : 0);

  for (guint i = 0; function != NULL && i < function->n_arguments; i++)
    locals[i] = imm_formula_new (self->writer, IMM_BINDS_AS_ATOM,
                                 imm_formal_name (self->writer, function->locals[i].name));
  if (definition == IMM_DEFINES_CONFLUENT)
    run.symbols.elapsed = run.symbols.state[IMM_SLOT_SIGMA];

  if (definition == IMM_DEFINES_INITIAL_STATE)
    run_init (self, function, run, ends);
  else if (definition == IMM_DEFINES_INTERNAL)
    run_internal (self, run, ends);
  else if (definition == IMM_DEFINES_EXTERNAL)
    run_external (self, run, ends);
  else
    run_function (self, function, locals, run, ends);
}

static void
add_draws (ImmFormalWriter *self, const GPtrArray *draws)
{
  for (guint i = 0; i < draws->len; i++)
    imm_formal_add_relation (self, imm_formal_draw_name (self, i), "∼", draws->pdata[i]);
}

gboolean
imm_formal_try_define (ImmFormalWriter *self, const char *left, ImmDefinition definition,
                       const ImmFunction *function, int input)
{
  g_autoptr (GPtrArray) draws = g_ptr_array_new ();
  g_autoptr (GArray) ends = runs_new ();
  Executor executor = { .writer = self };

  run_definition (&executor, definition, function, start_run (self, draws, input), ends);
  if (executor.failed || ends->len == 0)
    return FALSE;
  imm_formal_add_cases (self, left, collect_cases (&executor, definition, ends));
  add_draws (self, draws);
  return TRUE;
}

const char *
imm_formal_expression (ImmFormalWriter *self, const ImmFunction *function)
{
  g_autoptr (GPtrArray) draws = g_ptr_array_new ();
  Executor executor = { .writer = self };
  Run run = start_run (self, draws, -1);

  return evaluate_function (&executor, function, &run)->math;
}

static void
mention_calls (ImmFormalWriter *self, const ImmExpr *expr)
{
  if (expr != NULL && expr->kind == IMM_EXPR_CALL && !expr->function->is_offset)
    imm_formal_mention_function (self, expr->function);
  for (guint i = 0; expr != NULL && i < expr->n_operands; i++)
    mention_calls (self, expr->operands[i]);
}

/* Widens the span to the statements that are in its file. */
static void
survey (ImmFormalWriter *self, ImmBlock block, ImmSpan *span)
{
  for (guint i = 0; i < block.length; i++) {
    const ImmStmt *stmt = block.statements[i];

    if (span->source == NULL)
      *span = stmt->span;
    if (stmt->span.source == span->source) {
      span->start = MIN (span->start, stmt->span.start);
      span->end = MAX (span->end, stmt->span.end);
    }
    mention_calls (self, stmt->value);
    mention_calls (self, stmt->limit);
    survey (self, stmt->body, span);
    survey (self, stmt->otherwise, span);
  }
}

void
imm_formal_add_listing (ImmFormalWriter *self, const char *left, const ImmFunction *function)
{
  g_autoptr (GString) code = g_string_new (NULL);
  g_autofree char *text = NULL;
  g_autofree char *margin = NULL;
  ImmSpan span = { 0 };

  if (function != NULL)
    survey (self, function->body, &span);
  imm_formal_add_equation (self, left, imm_formal_word (self, _ ("what this code computes:")));
  if (span.source == NULL)
    return;
  text = imm_span_copy_text (span);
  margin =
      g_strdup_printf ("\n%*s", (int) imm_source_locate (span.source, span.start).column - 1, "");
  g_string_replace (g_string_append (code, text), margin, "\n", 0);
  imm_formal_add_text (self, IMM_FORMAL_LISTING, code->str);
}

void
imm_formal_define (ImmFormalWriter *self, const char *left, ImmDefinition definition,
                   const ImmFunction *function)
{
  if (!imm_formal_try_define (self, left, definition, function, -1))
    imm_formal_add_listing (self, left, function);
}
