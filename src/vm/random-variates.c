/* Random draws, with their arguments checked. */
#include <glib/gi18n.h>
#include <math.h>

#include "vm/runtime.h"

#define WEIGHTS_PER_FUEL 16
#define LONGEST_ARGUMENT 60

static inline gboolean
is_size (double x)
{
  return x >= 0 && x < INFINITY;
}

static inline gboolean
is_chance (double x)
{
  return x >= 0 && x <= 1;
}

static double
add_weights (const ImmList *weights)
{
  double total = 0;

  for (gsize i = 0; i < imm_list_length (weights); i++) {
    double weight = imm_list_slot (weights, i)->real;

    total += is_size (weight) ? weight : NAN;
  }
  return total;
}

/* NULL if the arguments are in the domain; otherwise what the distribution needs. */
static inline const char *
find_need (ImmOp op, const ImmValue *x)
{
  switch (op) {
  case IMM_OP_UNIFORM:
    return is_size (x[1].real - x[0].real) ? NULL
                                           : N_ ("uniform(a, b) needs finite numbers with a ≤ b");
  case IMM_OP_EXPONENTIAL:
    return is_size (x[0].real) ? NULL : N_ ("exponential(mean) needs a finite mean of 0 or more");
  case IMM_OP_NORMAL:
  case IMM_OP_LOGNORMAL:
    return isfinite (x[0].real) && is_size (x[1].real)
               ? NULL
               : N_ ("This draw needs a finite mean and a finite standard deviation of 0 or more");
  case IMM_OP_BERNOULLI:
    return is_chance (x[0].real) ? NULL : N_ ("bernoulli(p) needs a probability from 0 to 1");
  case IMM_OP_RANDINT:
    return x[0].integer <= x[1].integer ? NULL : N_ ("randint(a, b) needs a ≤ b");
  case IMM_OP_POISSON:
    return x[0].real >= 0 && x[0].real <= IMM_RANDOM_LARGEST_COUNT
               ? NULL
               : N_ ("poisson(mean) needs a mean from 0 to 1e15");
  case IMM_OP_BINOMIAL:
    return x[0].integer >= 0 && x[0].integer <= (gint64) IMM_RANDOM_LARGEST_COUNT &&
                   is_chance (x[1].real)
               ? NULL
               : N_ ("binomial(n, p) needs from 0 to 1e15 trials and a probability from 0 to 1");
  case IMM_OP_GAMMA:
  case IMM_OP_WEIBULL:
    return x[0].real > 0 && isfinite (x[0].real) && is_size (x[1].real)
               ? NULL
               : N_ ("This draw needs a finite shape above 0 and a finite scale of 0 or more");
  case IMM_OP_TRIANGULAR:
    return x[0].real <= x[1].real && x[1].real <= x[2].real && isfinite (x[2].real - x[0].real)
               ? NULL
               : N_ ("triangular(low, mode, high) needs finite numbers with low ≤ mode ≤ high");
  default: {
    double total = add_weights (x[0].list);

    return total > 0 && isfinite (total)
               ? NULL
               : N_ ("A weighted choice needs finite weights of 0 or more, not all of them 0");
  }
  }
}

static G_GNUC_NO_INLINE gboolean
refuse_arguments (ImmRuntime *self, const ImmExpr *site, const char *need, const ImmValue *operands)
{
  g_autoptr (GString) given = g_string_new (NULL);

  for (guint i = 0; i < site->n_operands; i++) {
    g_string_append (given, i > 0 ? ", " : "");
    imm_value_append_limited (given, site->operands[i]->type, operands[i], IMM_SPELL_SOURCE,
                              LONGEST_ARGUMENT);
  }
  /* Translators: the first is a sentence such as “randint(a, b) needs a ≤ b”. */
  return imm_context_fail (self->context, site->span, _ ("%s. It was given (%s)."), _ (need),
                           given->str);
}

static gint64
choose_weighted (ImmRandom *random, const ImmList *weights)
{
  double target = imm_random_unit (random) * add_weights (weights);
  double total = 0;
  gsize chosen = 0;

  for (gsize i = 0; i < weights->length && total <= target; i++) {
    double weight = imm_list_slot (weights, i)->real;

    total += weight;
    chosen = weight > 0 ? i : chosen;
  }
  return (gint64) chosen;
}

static inline ImmValue
draw (ImmOp op, ImmRandom *random, const ImmValue *x)
{
  switch (op) {
  case IMM_OP_UNIFORM:
    return (ImmValue){ .real = imm_random_uniform (random, x[0].real, x[1].real) };
  case IMM_OP_EXPONENTIAL:
    return (ImmValue){ .real = imm_random_exponential (random, x[0].real) };
  case IMM_OP_NORMAL:
    return (ImmValue){ .real = imm_random_normal (random, x[0].real, x[1].real) };
  case IMM_OP_LOGNORMAL:
    return (ImmValue){ .real = imm_random_lognormal (random, x[0].real, x[1].real) };
  case IMM_OP_BERNOULLI:
    return (ImmValue){ imm_random_unit (random) < x[0].real };
  case IMM_OP_RANDINT:
    return (ImmValue){ imm_random_integer (random, x[0].integer, x[1].integer) };
  case IMM_OP_POISSON:
    return (ImmValue){ imm_random_poisson (random, x[0].real) };
  case IMM_OP_BINOMIAL:
    return (ImmValue){ imm_random_binomial (random, x[0].integer, x[1].real) };
  case IMM_OP_GAMMA:
    return (ImmValue){ .real = imm_random_gamma (random, x[0].real, x[1].real) };
  case IMM_OP_WEIBULL:
    return (ImmValue){ .real = imm_random_weibull (random, x[0].real, x[1].real) };
  case IMM_OP_TRIANGULAR:
    return (ImmValue){ .real = imm_random_triangular (random, x[0].real, x[1].real, x[2].real) };
  default:
    return (ImmValue){ choose_weighted (random, x[0].list) };
  }
}

/* Whether the draw has only one outcome. */
static gboolean
is_certain (ImmOp op, const ImmValue *x)
{
  gsize n_outcomes = 0;

  switch (op) {
  case IMM_OP_UNIFORM:
    return x[0].real == x[1].real;
  case IMM_OP_TRIANGULAR:
    return x[0].real == x[2].real;
  case IMM_OP_EXPONENTIAL:
  case IMM_OP_POISSON:
    return x[0].real == 0;
  case IMM_OP_BERNOULLI:
    return x[0].real == 0 || x[0].real == 1;
  case IMM_OP_RANDINT:
    return x[0].integer == x[1].integer;
  case IMM_OP_BINOMIAL:
    return x[0].integer == 0 || x[1].real == 0 || x[1].real == 1;
  case IMM_OP_WEIGHTED:
    for (gsize i = 0; i < x[0].list->length; i++)
      n_outcomes += imm_list_slot (x[0].list, i)->real > 0;
    return n_outcomes == 1;
  default:
    return x[1].real == 0;
  }
}

static ImmDraw
describe_draw (const ImmExpr *site, const ImmValue *x)
{
  switch (site->op) {
  case IMM_OP_BERNOULLI:
    return (ImmDraw){ site->span, site->type, TRUE, 0, 1, NULL };
  case IMM_OP_RANDINT:
    return (ImmDraw){ site->span, site->type, TRUE, x[0].integer, x[1].integer, NULL };
  case IMM_OP_BINOMIAL:
    return (ImmDraw){ site->span, site->type, TRUE, 0, x[0].integer, NULL };
  case IMM_OP_WEIGHTED:
    return (ImmDraw){ site->span, site->type, TRUE, 0, (gint64) x[0].list->length - 1, x[0].list };
  default:
    return (ImmDraw){ .span = site->span, .type = site->type };
  }
}

/* Replaces the outcome that chance has given, if the decider wants another. */
static gboolean
decide (ImmRuntime *self, const ImmDraw *draw, ImmValue *outcome)
{
  ImmDrawDecider *decider = self->context->decider;

  return decider->decide (decider, draw, outcome) != IMM_DRAW_IMPOSSIBLE ||
         imm_context_fail (
             self->context, draw->span,
             _ ("This draw cannot give the value that the test’s “draw” line names."));
}

static G_GNUC_NO_INLINE gboolean
review_draw (ImmRuntime *self, const ImmExpr *site, const ImmValue *operands, ImmValue *outcome)
{
  ImmDraw draw = describe_draw (site, operands);

  return site->index == IMM_DRAW_OF_KEY || is_certain (site->op, operands) ||
         decide (self, &draw, outcome);
}

gboolean
imm_runtime_draw_index (ImmRuntime *self, const ImmExpr *site, ImmRandom *random, gint64 high,
                        gint64 *index)
{
  ImmValue outcome = { imm_random_integer (random, 0, high) };
  gboolean ok =
      !self->context->decider ||
      decide (self, &(ImmDraw){ site->span, &imm_type_int, TRUE, 0, high, NULL }, &outcome);

  *index = outcome.integer;
  return ok;
}

gboolean
imm_runtime_draw (ImmRuntime *self, const ImmExpr *site, ImmRandom *random,
                  const ImmValue *operands, ImmValue *result)
{
  ImmOp op = site->op;
  guint64 start = random->counter;
  const char *need = find_need (op, operands);
  ImmValue outcome;

  if (G_UNLIKELY (need))
    return refuse_arguments (self, site, need, operands);
  if (op == IMM_OP_WEIGHTED)
    self->budget.fuel -= (gint64) operands[0].list->length / WEIGHTS_PER_FUEL;
  outcome = draw (op, random, operands);
  /* The first position is part of the draw's own cost. */
  self->budget.fuel -= (gint64) MAX (random->counter - start, 1) - 1;
  if (G_LIKELY (!self->context->decider))
    self->has_drawn_unasked = true;
  else if (!review_draw (self, site, operands, &outcome))
    return FALSE;
  *result = outcome;
  return TRUE;
}
