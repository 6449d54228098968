/* A computed offset becomes a key: its position in a box one cell larger than the neighbourhood. A
 * search by halves finds the key's direction. It needs no list, so vector code can do it too. */
#include "lang/check/offsets.h"

#include "lang/check/code-builder.h"
#include "lang/check/diagnostics.h"
#include "lang/check/directions.h"
#include "lang/check/functions.h"

#define NO_DIRECTION (-1)

/* Keys that follow one another, and whose directions do too. */
typedef struct {
  gint64 key;
  gint64 direction;
  gint64 length;
} Run;

static ImmExpr *
make_int (Scope *scope, ImmSpan span, gint64 value)
{
  return make_integer (scope, &imm_type_int, span, value);
}

static ImmExpr *
apply (Scope *scope, ImmOp op, const ImmExpr *a, gint64 b)
{
  return make_operation (scope, op, op == IMM_OP_LESS ? &imm_type_bool : &imm_type_int, a->span, a,
                         make_int (scope, a->span, b));
}

static int
get_margin (const ImmSpace *space, guint axis)
{
  return space->reach[axis] + 1;
}

static int
compare_runs (gconstpointer a, gconstpointer b)
{
  const Run *first = a, *second = b;

  return (first->key > second->key) - (first->key < second->key);
}

static GArray *
list_runs (const ImmSpace *space)
{
  GArray *array = g_array_new (FALSE, FALSE, sizeof (Run));
  guint last = 0;
  Run *runs;

  for (guint d = 0; d < space->n_directions; d++) {
    Run run = { 0, d, 1 };

    for (guint axis = space->n_dimensions; axis-- > 0;)
      run.key = run.key * (2 * get_margin (space, axis) + 1) + space->directions[d].offset[axis];
    g_array_append_val (array, run);
  }
  g_array_sort (array, compare_runs);
  runs = (Run *) array->data;
  for (guint i = 1; i < array->len; i++)
    if (runs[i].key == runs[last].key + runs[last].length &&
        runs[i].direction == runs[last].direction + runs[last].length)
      runs[last].length++;
    else
      runs[++last] = runs[i];
  return g_array_set_size (array, last + 1);
}

static ImmExpr *
make_search (Scope *scope, const ImmExpr *key, const Run *runs, guint n_runs)
{
  guint half = n_runs / 2;
  const ImmExpr *none = make_int (scope, key->span, NO_DIRECTION);

  if (n_runs > 1)
    return make_choice (scope, apply (scope, IMM_OP_LESS, key, runs[half].key),
                        make_search (scope, key, runs, half),
                        make_search (scope, key, runs + half, n_runs - half));
  return make_choice (scope, apply (scope, IMM_OP_LESS, key, runs->key), none,
                      make_choice (scope, apply (scope, IMM_OP_LESS, key, runs->key + runs->length),
                                   apply (scope, IMM_OP_ADD, key, runs->direction - runs->key),
                                   none));
}

static const ImmExpr *
add_int (Scope *scope, const char *name, ImmSpan span)
{
  return make_leaf (scope, IMM_EXPR_LOCAL, &imm_type_int, span,
                    add_temporary (scope, name, &imm_type_int));
}

/* From a key to its direction's number, or NO_DIRECTION. All the uses in a space share it. */
static Function *
get_table (Scope *user, ImmSpan span)
{
  Function **table = &user->model->offset_table;
  g_autoptr (GArray) runs = NULL;
  Scope scope;

  if (*table)
    return *table;
  runs = list_runs (&user->model->public.space);
  scope_open_value (&scope, user->checker, user->context, PURPOSE_FUNCTION, span);
  *table = scope.function;
  (*table)->public.n_arguments = 1;
  scope_close_value (&scope, make_search (&scope, add_int (&scope, "key", span),
                                          (const Run *) runs->data, runs->len));
  return *table;
}

static const ImmExpr *
make_key (Scope *scope, const ImmSpace *space, const ImmExpr *const *offset)
{
  const ImmExpr *key = NULL;

  for (guint axis = space->n_dimensions; axis-- > 0;) {
    int margin = get_margin (space, axis);
    const ImmExpr *step =
        apply (scope, IMM_OP_MAX, apply (scope, IMM_OP_MIN, offset[axis], margin), -margin);

    key = key ? make_operation (scope, IMM_OP_ADD, &imm_type_int, step->span,
                                apply (scope, IMM_OP_MULTIPLY, key, 2 * margin + 1), step)
              : step;
  }
  return key;
}

static const ImmExpr *
join (Scope *scope, const ImmExpr *text, const ImmExpr *more)
{
  return make_operation (scope, IMM_OP_JOIN, &imm_type_text, text->span, text, more);
}

static const ImmExpr *
make_complaint (Scope *scope, guint n_dimensions, const ImmExpr *const *offset, ImmSpan span)
{
  const ImmExpr *text = make_text (scope, span, _ ("This offset is not among the neighbors: "));

  for (guint axis = 0; axis < n_dimensions; axis++) {
    if (axis > 0)
      text = join (scope, text, make_text (scope, span, ", "));
    text = join (scope, text,
                 make_operation (scope, IMM_OP_TO_TEXT, &imm_type_text, span, offset[axis], NULL));
  }
  return text;
}

/* Each use has a function of its own, so that its error has the right place. */
static Function *
make_lookup (Scope *user, const ImmSpace *space, ImmSpan span)
{
  static const char *const names[] = { "dx", "dy", "dz" };
  g_autoptr (GPtrArray) body = g_ptr_array_new (), failure = g_ptr_array_new ();
  Function *table = get_table (user, span);
  const ImmExpr *offset[3] = { NULL }, *key, *found;
  ImmStmt *test;
  Scope scope;

  scope_open (&scope, user->checker, user->context,
              new_function (user->checker, user->context, PURPOSE_FUNCTION, "direction", span));
  for (guint axis = 0; axis < MIN (space->n_dimensions, G_N_ELEMENTS (names)); axis++)
    offset[axis] = add_int (&scope, names[axis], span);
  scope.function->public.n_arguments = space->n_dimensions;
  scope.function->public.result = space->direction_type;
  key = make_key (&scope, space, offset);
  found = add_int (&scope, "d", span);

  add_statement (&scope, body, IMM_STMT_ASSIGN, span, make_call (&scope, table, span, &key))
      ->target = found;
  add_statement (&scope, failure, IMM_STMT_FAIL, span,
                 make_complaint (&scope, space->n_dimensions, offset, span));
  test = add_statement (&scope, body, IMM_STMT_IF, span, apply (&scope, IMM_OP_LESS, found, 0));
  test->body = make_block (&scope, failure);
  test->is_assertion = TRUE;
  add_statement (&scope, body, IMM_STMT_RETURN, span,
                 make_leaf (&scope, IMM_EXPR_LOCAL, space->direction_type, span, found->index));
  scope.function->public.is_offset = TRUE;
  return (Function *) scope_close (&scope, make_block (&scope, body));
}

ImmExpr *
make_direction_at (Scope *scope, const ImmSpace *space, const ImmExpr *const *offset, ImmSpan span)
{
  gint64 steps[3] = { 0 };
  gboolean is_fixed = TRUE;
  int index;

  for (guint axis = 0; axis < space->n_dimensions; axis++) {
    if (is_invalid (offset[axis]->type))
      return make_invalid (scope, span);
    is_fixed &= offset[axis]->kind == IMM_EXPR_CONSTANT;
    steps[axis] = offset[axis]->constant.integer;
  }
  if (!is_fixed && scope->model && space == &scope->model->public.space)
    return make_call (scope, make_lookup (scope, space, span), span, offset);
  index = is_fixed ? find_offset (space->directions, space->n_directions, steps) : NO_DIRECTION;
  if (index != NO_DIRECTION)
    return make_integer (scope, space->direction_type, span, index);
  check_error (scope->checker, span,
               is_fixed ? _ ("This offset is not among the neighbors.")
                        : _ ("Name one direction here, such as N."));
  return make_invalid (scope, span);
}
