/* Translates expressions. An undefined number is nan. A condition has three values, so it becomes
 * a test for true or a test for false, and only where that will not do a number: 1, 0 or nan. */
#include "formats/cdpp/space.h"

#include <math.h>

/* How tightly a piece of code holds together. */
typedef enum {
  CHOICE,
  OR,
  AND,
  NOT,
  COMPARISON,
  SUM,
  PRODUCT,
  ATOM
} Binding;

typedef struct {
  const char *text;
  Binding binding;
  gboolean is_whole; /* an int, which is never undefined and compares exactly */
} Code;

#define TEXT(context, ...) CDPP_PRINTF ((context)->space->translation, __VA_ARGS__)

static const char *const random_functions[] = { "random", "randomsign",  "randint", "uniform",
                                                "normal", "exponential", "poisson", "binomial",
                                                "chi",    "beta",        "gamma",   "f",
                                                NULL };
static const char *const tests[] = { "even", "odd", "isint", "isprime", "isundefined", NULL };
static const char *const comparisons[] = { "=", "!=", "<", ">", "<=", ">=", NULL };
static const char *const connectives[] = { "and", "or", "imp", "xor", "eqv", NULL };

static Code write_number (CdppContext *context, const CdppExpr *expr);
static Code write_test (CdppContext *context, const CdppExpr *expr, gboolean outcome);

static gboolean
is_call (const CdppExpr *expr, const char *name)
{
  return expr->kind == CDPP_CALL && g_str_equal (expr->name, name);
}

static gboolean
is_among (const CdppExpr *expr, const char *const *names)
{
  return expr->kind == CDPP_CALL && g_strv_contains (names, expr->name);
}

gboolean
cdpp_mentions (const CdppExpr *expr, const char *const *names)
{
  for (guint i = 0; i < expr->n_operands; i++)
    if (cdpp_mentions (expr->operands[i], names))
      return TRUE;
  return is_among (expr, names);
}

gboolean
cdpp_is_random (const CdppExpr *expr)
{
  return cdpp_mentions (expr, random_functions);
}

static Code
atom (const char *text)
{
  return (Code){ text, ATOM, FALSE };
}

static Code
refuse (CdppContext *context, const CdppExpr *expr, const char *message)
{
  imm_diagnostics_add (context->space->document->diagnostics, IMM_SEVERITY_ERROR, expr->span,
                       message);
  return atom ("nan");
}

static gboolean
has_arity (CdppContext *context, const CdppExpr *expr, guint count)
{
  if (expr->n_operands != count)
    refuse (context, expr,
            TEXT (context, ngettext ("“%s” takes %u argument.", "“%s” takes %u arguments.", count),
                  expr->name, count));
  return expr->n_operands == count;
}

static const char *
within (CdppContext *context, Code code, Binding needed)
{
  return code.binding >= needed ? code.text : TEXT (context, "(%s)", code.text);
}

static Code
infix (CdppContext *context, Code left, const char *symbol, Code right, Binding binding)
{
  /* Regrouping changes the rounding of numbers, but no truth. */
  Binding on_right = binding <= AND ? binding : binding + 1;

  return (Code){ TEXT (context, "%s %s %s", within (context, left, binding), symbol,
                       within (context, right, on_right)),
                 binding, left.is_whole && right.is_whole };
}

static Code
call_with (CdppContext *context, const char *function, Code a, Code b)
{
  return atom (TEXT (context, "%s(%s, %s)", function, a.text, b.text));
}

static Code
negate_unless (CdppContext *context, Code code, gboolean keep)
{
  return keep ? code : (Code){ TEXT (context, "not %s", within (context, code, NOT)), NOT, FALSE };
}

static CdppValue *
find_value (CdppSpace *self, GHashTable *table, const char *name, ImmSpan span)
{
  CdppValue *value = g_hash_table_lookup (table, name);

  if (!value)
    imm_diagnostics_error (self->document->diagnostics, span, _ ("“%s” is not declared."), name);
  return value;
}

CdppValue *
cdpp_space_find_port (CdppSpace *self, const char *name, ImmSpan span)
{
  gboolean is_ordinary =
      !name || g_str_equal (name, "neighborchange") ||
      (g_str_equal (name, "out") && !g_hash_table_contains (self->by_port, name));

  return is_ordinary ? self->value : find_value (self, self->by_port, name, span);
}

CdppValue *
cdpp_space_find_variable (CdppSpace *self, const char *name, ImmSpan span)
{
  return find_value (self, self->by_variable, name, span);
}

static Code
write_cell (CdppContext *context, const CdppExpr *expr)
{
  CdppSpace *space = context->space;
  const CdppValue *value = cdpp_space_find_port (space, expr->name, expr->span);

  if (!value)
    return atom ("nan");
  if (expr->place.n_dimensions != space->size.n_dimensions ||
      !cdpp_space_has_neighbour (space, &expr->place)) {
    g_autofree char *written = imm_span_copy_text (expr->span);

    imm_diagnostics_warn (
        space->document->diagnostics, expr->span,
        _ ("This offset is not among the neighbors, so the run stops if it is read."));
    return atom (
        TEXT (context, "not_a_neighbor(%s)", cdpp_spell_text (space->translation, written)));
  }
  if (cdpp_place_equal (&expr->place, &(CdppPlace){ 0 }) && !context->own_values_change)
    return atom (value->name);
  return atom (TEXT (context, "nb[%s].%s", cdpp_spell_place (space->translation, &expr->place),
                     value->name));
}

static Code
write_arithmetic (CdppContext *context, const CdppExpr *expr)
{
  Code left = write_number (context, expr->operands[0]), right, result;
  const CdppExpr *divisor = expr->operands[1];

  if (expr->n_operands == 1)
    return (Code){ TEXT (context, "-(%s)", left.text), ATOM, left.is_whole };
  right = write_number (context, divisor);
  result = infix (context, left, expr->name, right, strpbrk (expr->name, "+-") ? SUM : PRODUCT);
  if (is_call (expr, "/") && !(divisor->kind == CDPP_NUMBER && fabs (divisor->number) > 1e-8))
    result = call_with (context, "quotient", left, right);
  result.is_whole &= !is_call (expr, "/");
  return context->space->saturates && !result.is_whole
             ? atom (TEXT (context, "bounded(%s)", result.text))
             : result;
}

static Code
write_truth (CdppContext *context, const CdppExpr *expr)
{
  gboolean is_reversed = is_call (expr, ">") || is_call (expr, ">=");

  if (is_call (expr, "not") && expr->n_operands == 1)
    return infix (context, atom ("1"), "-", write_truth (context, expr->operands[0]), SUM);
  if (is_among (expr, connectives) && expr->n_operands == 2)
    return call_with (context, TEXT (context, "truth_%s", expr->name),
                      write_truth (context, expr->operands[0]),
                      write_truth (context, expr->operands[1]));
  if (is_reversed || is_call (expr, "<") || is_call (expr, "<="))
    return call_with (context, expr->name[1] ? "truth_at_most" : "truth_less",
                      write_number (context, expr->operands[is_reversed]),
                      write_number (context, expr->operands[!is_reversed]));
  if (expr->kind == CDPP_NUMBER && isnan (expr->number))
    return atom ("nan");
  return atom (TEXT (context, "int(%s)", write_test (context, expr, TRUE).text));
}

/* Nothing short-circuits in CD++, which shows only where something is sent. */
static Code
write_choice (CdppContext *context, const CdppExpr *expr)
{
  const CdppExpr *const *operands = expr->operands;
  gboolean has_third = is_call (expr, "ifu");
  Code yes, no;

  if (!has_arity (context, expr, has_third ? 4 : 3))
    return atom ("nan");
  yes = write_number (context, operands[1]);
  no = write_number (context, operands[2]);
  if (has_third)
    return atom (TEXT (context, "ifu(%s, %s, %s, %s)", write_truth (context, operands[0]).text,
                       yes.text, no.text, write_number (context, operands[3]).text));
  if (expr->sends)
    return atom (TEXT (context, "either(%s, %s, %s)", write_truth (context, operands[0]).text,
                       yes.text, no.text));
  return (Code){ TEXT (context, "%s ? %s : %s",
                       within (context, write_test (context, operands[0], TRUE), OR),
                       within (context, yes, OR), no.text),
                 CHOICE, yes.is_whole && no.is_whole };
}

static Code
count_cells (CdppContext *context, const CdppValue *value, const char *wanted)
{
  return (Code){ TEXT (context, "count(same(nb.%s, %s))", value->name, wanted), ATOM, TRUE };
}

static Code
write_statecount (CdppContext *context, const CdppExpr *expr)
{
  CdppSpace *space = context->space;
  const CdppExpr *port =
      expr->n_operands == 2 && expr->operands[1]->kind == CDPP_PORT_NAME ? expr->operands[1] : NULL;
  CdppValue *value = cdpp_space_find_port (space, port ? port->name : NULL, expr->span);
  Code wanted;

  if (!value || (!port && !has_arity (context, expr, 1)))
    return atom ("nan");
  wanted = write_number (context, expr->operands[0]);
  if (expr->operands[0]->kind != CDPP_CALL)
    return count_cells (context, value, wanted.text);
  /* Inside count () it would be worked out again for each neighbour. */
  if (!value->counter) {
    value->counter =
        cdpp_claim_name (space->translation, space->taken, TEXT (context, "count_%s", value->name));
    g_string_append_printf (space->helpers, "  fn %s(wanted: real) -> int { return %s }\n",
                            value->counter, count_cells (context, value, "wanted").text);
  }
  return (Code){ TEXT (context, "%s(%s)", value->counter, wanted.text), ATOM, TRUE };
}

const char *
cdpp_write_cell_test (CdppSpace *self, const CdppPlace *low, const CdppPlace *high)
{
  static const guint axes[] = { 1, 0, 2 };
  g_autoptr (GString) test = g_string_new (NULL);

  for (guint i = 0; i < self->size.n_dimensions; i++) {
    gint64 from = low->at[axes[i]], to = high->at[axes[i]];

    if (from > 0 || (from == to && self->size.at[axes[i]] > 1))
      g_string_append_printf (test, " and %c %s %" G_GINT64_FORMAT, "xyz"[i],
                              from == to ? "==" : ">=", from);
    if (to < self->size.at[axes[i]] - 1 && (from != to || to < 0))
      g_string_append_printf (test, " and %c <= %" G_GINT64_FORMAT, "xyz"[i], to);
  }
  return test->len ? CDPP_PRINTF (self->translation, "%s", test->str + strlen (" and ")) : "true";
}

static Code
write_send (CdppContext *context, const CdppExpr *expr)
{
  CdppSpace *space = context->space;
  const char *port, *sender;

  if (!has_arity (context, expr, 2))
    return atom ("nan");
  port = expr->operands[0]->name;
  sender = g_hash_table_lookup (space->senders, port);
  if (!sender) {
    sender = cdpp_claim_name (space->translation, space->taken, TEXT (context, "send_%s", port));
    g_hash_table_insert (space->senders, (char *) port, (char *) sender);
    g_string_append_printf (space->helpers, "  fn %s(result: real) -> real {\n", sender);
    for (guint i = 0; i < space->output_links->len; i++) {
      const CdppLink *link = &g_array_index (space->output_links, CdppLink, i);

      if (g_str_equal (link->cell_port, port))
        g_string_append_printf (space->helpers, "    if %s { send %s(result) }\n",
                                cdpp_write_cell_test (space, &link->place, &link->place),
                                link->port);
    }
    g_string_append (space->helpers, "    return 0\n  }\n");
  }
  return atom (TEXT (context, "%s(%s)", sender, write_number (context, expr->operands[1]).text));
}

static Code
write_portvalue (CdppContext *context, const CdppExpr *expr)
{
  const GArray *inputs = context->space->inputs;

  if (!has_arity (context, expr, 1) || inputs->len == 0)
    return atom ("nan");
  if (g_str_equal (expr->operands[0]->name, "thisport"))
    return atom ("arrival");
  for (guint i = 0; i < inputs->len; i++)
    if (g_str_equal (g_array_index (inputs, CdppInput, i).cell_port, expr->operands[0]->name))
      return atom (g_array_index (inputs, CdppInput, i).last);
  return atom ("nan");
}

static Code
write_cellpos (CdppContext *context, const CdppExpr *expr)
{
  static const char *const axes[] = { "y", "x", "z" };
  const CdppExpr *axis = expr->operands[0];

  if (!has_arity (context, expr, 1))
    return atom ("nan");
  if (axis->kind != CDPP_NUMBER)
    return atom (TEXT (context, "[y, x, z][int(%s)]", write_number (context, axis).text));
  if (!(axis->number >= 0 && axis->number < context->space->size.n_dimensions))
    return refuse (context, axis, _ ("The space has no such axis."));
  return (Code){ axes[(guint) axis->number], ATOM, TRUE };
}

static const char *
find_constant (const char *name)
{
  static const char *const constants[][2] = {
    { "time", "now" },
    { "pi", "pi" },
    { "inf", "largest" },
    { "e", "2.718281828459045" },
    { "golden", "1.618033988749895" },
    { "catalan", "0.9159655941772" },
    { "euler_gamma", "0.5772156649015329" },
    { "accel", "9.80665" },
    { "grav", "6.67258e-11" },
    { "light", "299792458.0" },
    { "planck", "6.6260755e-34" },
    { "avogadro", "6.0221367e23" },
    { "boltzmann", "1.380658e-23" },
    { "faraday", "96485.309" },
    { "rydberg", "10973731.534" },
    { "ideal_gas", "22.4141" },
    { "stefan_boltzmann", "5.67051e-8" },
    { "bohr_radius", "0.529177249e-10" },
    { "bohr_magneton", "9.2740154e-24" },
    { "electron_charge", "1.60217733e-19" },
    { "electron_mass", "9.1093898e-28" },
    { "proton_mass", "1.6726231e-24" },
    { "neutron_mass", "1.6749286e-24" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (constants); i++)
    if (g_str_equal (name, constants[i][0]))
      return constants[i][1];
  return NULL;
}

/* One that the language or the library has, under its CD++ name or another. */
static Code
write_function (CdppContext *context, const CdppExpr *expr)
{
  static const char *const built_in[] = { "abs",  "sqrt", "sin",  "cos",    "tan",
                                          "asin", "acos", "atan", "is_nan", NULL };
  static const char *const renamed[][2] = {
    { "min", "smaller" },     { "max", "larger" }, { "round", "round_to_even" },
    { "exp", "bounded_exp" }, { "log", "log10" },  { "isundefined", "is_nan" }
  };
  const char *name =
      is_among (expr, random_functions) ? TEXT (context, "draw_%s", expr->name) : expr->name;
  g_autoptr (GString) call = NULL;
  const ImmNode *declaration;

  for (gsize i = 0; i < G_N_ELEMENTS (renamed); i++)
    if (is_call (expr, renamed[i][0]))
      name = renamed[i][1];
  declaration = cdpp_library_find (context->space->translation->library, name);
  if (declaration ? declaration->kind != IMM_NODE_FUNCTION : !g_strv_contains (built_in, name))
    return refuse (context, expr,
                   TEXT (context, _ ("CD++ has no function or constant “%s”."), expr->name));
  if (!has_arity (context, expr, declaration ? declaration->children[0]->n_children : 1))
    return atom ("nan");
  call = g_string_new (NULL);
  for (guint i = 0; i < expr->n_operands; i++)
    g_string_append_printf (call, "%s%s", i > 0 ? ", " : "",
                            write_number (context, expr->operands[i]).text);
  return atom (TEXT (context, "%s(%s)", name, call->str));
}

static Code
write_call (CdppContext *context, const CdppExpr *expr)
{
  static const char *const counts[][2] = { { "truecount", "1" },
                                           { "falsecount", "0" },
                                           { "undefcount", "nan" } };
  static const struct {
    const char *name;
    Code (*write) (CdppContext *context, const CdppExpr *expr);
  } special[] = {
    { "+", write_arithmetic },          { "-", write_arithmetic }, { "*", write_arithmetic },
    { "/", write_arithmetic },          { "if", write_choice },    { "ifu", write_choice },
    { "statecount", write_statecount }, { "send", write_send },    { "portvalue", write_portvalue },
    { "cellpos", write_cellpos },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (special); i++)
    if (is_call (expr, special[i].name))
      return special[i].write (context, expr);
  for (gsize i = 0; i < G_N_ELEMENTS (counts); i++)
    if (is_call (expr, counts[i][0]) && has_arity (context, expr, 0))
      return count_cells (context, context->space->value, counts[i][1]);
  if (find_constant (expr->name) && has_arity (context, expr, 0))
    return atom (find_constant (expr->name));
  if (is_among (expr, tests) || is_among (expr, comparisons) || is_among (expr, connectives) ||
      is_call (expr, "not") || is_call (expr, "t"))
    return refuse (context, expr, _ ("This is a condition, and a number is needed here."));
  return write_function (context, expr);
}

static Code
write_number (CdppContext *context, const CdppExpr *expr)
{
  const CdppValue *variable;
  const char *digits;

  switch (expr->kind) {
  case CDPP_NUMBER:
    digits = cdpp_spell_number (context->space->translation, expr->number);
    return (Code){ digits, ATOM, strpbrk (digits, ".en") == NULL };
  case CDPP_CELL:
    return write_cell (context, expr);
  case CDPP_VARIABLE:
    variable = cdpp_space_find_variable (context->space, expr->name, expr->span);
    return atom (variable ? variable->name : "nan");
  case CDPP_CALL:
    return write_call (context, expr);
  default:
    return refuse (context, expr, _ ("A number is needed here."));
  }
}

static Code
write_comparison (CdppContext *context, const CdppExpr *expr, gboolean outcome)
{
  /* The operator and its opposite for ints; the tests for true and for false otherwise. */
  static const char *const forms[][5] = {
    { "=", "==", "!=", "same", NULL },        { "!=", "!=", "==", NULL, "same" },
    { "<", "<", ">=", NULL, "not_less" },     { ">", ">", "<=", NULL, "not_less" },
    { "<=", "<=", ">", "at_most", "beyond" }, { ">=", ">=", "<", "at_least", "beyond" },
  };
  Code left = write_number (context, expr->operands[0]),
       right = write_number (context, expr->operands[1]);
  const char *const *form = forms[0];
  const char *function;

  for (gsize i = 1; !is_call (expr, form[0]); i++)
    form = forms[i];
  function = form[outcome ? 3 : 4];
  if ((left.is_whole && right.is_whole) || (!function && strpbrk (expr->name, "<>")))
    return infix (context, left, form[outcome ? 1 : 2], right, COMPARISON);
  if (!strpbrk (expr->name, "<>"))
    return negate_unless (context,
                          g_str_equal (right.text, "nan")
                              ? atom (TEXT (context, "is_nan(%s)", left.text))
                              : call_with (context, "same", left, right),
                          function != NULL);
  return !outcome && expr->name[0] == '>' ? call_with (context, function, right, left)
                                          : call_with (context, function, left, right);
}

static Code
write_connective (CdppContext *context, const CdppExpr *expr, gboolean outcome)
{
  gboolean needs_both = is_call (expr, "and") == outcome;

  if (expr->sends || is_call (expr, "xor") || is_call (expr, "eqv"))
    return infix (context, write_truth (context, expr), "==", atom (outcome ? "1" : "0"),
                  COMPARISON);
  return infix (context, write_test (context, expr->operands[0], is_call (expr, "imp") != outcome),
                needs_both ? "and" : "or", write_test (context, expr->operands[1], outcome),
                needs_both ? AND : OR);
}

static Code
write_test (CdppContext *context, const CdppExpr *expr, gboolean outcome)
{
  if (is_call (expr, "t"))
    return atom (outcome ? "true" : "false");
  if (expr->kind == CDPP_NUMBER && isnan (expr->number))
    return atom ("false");
  if (is_among (expr, tests))
    return negate_unless (context, write_function (context, expr), outcome);
  if (is_among (expr, comparisons))
    return write_comparison (context, expr, outcome);
  if (is_call (expr, "not") && has_arity (context, expr, 1))
    return write_test (context, expr->operands[0], !outcome);
  if (is_among (expr, connectives) && has_arity (context, expr, 2))
    return write_connective (context, expr, outcome);
  return refuse (context, expr, _ ("A condition is needed here."));
}

const char *
cdpp_write_number (CdppContext *context, const CdppExpr *expr)
{
  return write_number (context, expr).text;
}

const char *
cdpp_write_test (CdppContext *context, const CdppExpr *expr, gboolean outcome)
{
  return write_test (context, expr, outcome).text;
}
