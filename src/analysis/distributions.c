#include "analysis/distributions.h"

#include <glib/gi18n.h>
#include <math.h>
#include <stdlib.h>

#include "vm/vm.h"

#define N_SAMPLES 4000
#define SAMPLE_ITERATIONS 200000
#define N_SAMPLE_BARS 24
/* The share of a sample that is left out of the picture at each end. */
#define TAIL 0.005

const ImmDistribution imm_distributions[] = {
  { N_ ("Exponential"), IMM_TYPE_REAL, IMM_OP_EXPONENTIAL, { N_ ("mean") }, FALSE },
  { N_ ("Uniform"), IMM_TYPE_REAL, IMM_OP_UNIFORM, { N_ ("lowest"), N_ ("highest") }, FALSE },
  { N_ ("Triangular"),
    IMM_TYPE_REAL,
    IMM_OP_TRIANGULAR,
    { N_ ("lowest"), N_ ("likeliest"), N_ ("highest") },
    FALSE },
  { N_ ("Normal, cut at 0"),
    IMM_TYPE_REAL,
    IMM_OP_NORMAL,
    { N_ ("mean"), N_ ("deviation") },
    TRUE },
  { N_ ("Normal"), IMM_TYPE_REAL, IMM_OP_NORMAL, { N_ ("mean"), N_ ("deviation") }, FALSE },
  { N_ ("Gamma (Erlang)"), IMM_TYPE_REAL, IMM_OP_GAMMA, { N_ ("shape"), N_ ("scale") }, FALSE },
  { N_ ("Lognormal"),
    IMM_TYPE_REAL,
    IMM_OP_LOGNORMAL,
    { N_ ("μ of the log"), N_ ("σ of the log") },
    FALSE },
  { N_ ("Weibull"), IMM_TYPE_REAL, IMM_OP_WEIBULL, { N_ ("shape"), N_ ("scale") }, FALSE },
  { N_ ("Uniform"), IMM_TYPE_INT, IMM_OP_RANDINT, { N_ ("lowest"), N_ ("highest") }, FALSE },
  { N_ ("Poisson"), IMM_TYPE_INT, IMM_OP_POISSON, { N_ ("mean") }, FALSE },
  { N_ ("Binomial"), IMM_TYPE_INT, IMM_OP_BINOMIAL, { N_ ("trials"), N_ ("chance") }, FALSE },
  { N_ ("By chance"), IMM_TYPE_BOOL, IMM_OP_BERNOULLI, { N_ ("chance") }, FALSE },
  { .title = NULL },
};

static guint
count_numbers (const ImmDistribution *self)
{
  guint count = 0;

  while (count < IMM_MOST_NUMBERS && self->labels[count])
    count++;
  return count;
}

/* The arguments, if it is a call of that name with so many of them. */
static const ImmNode *const *
match_call (const ImmNode *node, const char *name, guint n_arguments)
{
  gboolean matches = node->kind == IMM_NODE_CALL && g_str_equal (node->name, name) &&
                     node->children[1]->n_children == n_arguments;

  return matches ? node->children[1]->children : NULL;
}

const ImmDistribution *
imm_distribution_read (const char *text, GStrv *numbers)
{
  g_autoptr (ImmSource) source = imm_source_new ("", text);
  g_autoptr (ImmDiagnostics) problems = imm_diagnostics_new ();
  g_autoptr (ImmSyntax) syntax = imm_parse_expression (source, problems);

  if (problems->n_errors > 0 || syntax->root->n_children == 0)
    return NULL;

  const ImmNode *node = syntax->root->children[0];
  const ImmNode *const *cut = match_call (node, "max", 2);
  gboolean is_cut = cut && cut[0]->children[0]->kind == IMM_NODE_NUMBER &&
                    g_str_equal (cut[0]->children[0]->name, "0");

  for (const ImmDistribution *self = imm_distributions; self->title; self++) {
    guint count = count_numbers (self);
    const ImmNode *const *arguments =
        match_call (is_cut ? cut[1]->children[0] : node, imm_op_get (self->op)->name, count);

    if (!arguments || self->is_cut != is_cut)
      continue;
    *numbers = g_new0 (char *, count + 1);
    for (guint i = 0; i < count; i++)
      (*numbers)[i] = imm_span_copy_text (arguments[i]->span);
    return self;
  }
  return NULL;
}

char *
imm_distribution_spell (const ImmDistribution *self, const char *const *numbers)
{
  GString *text = g_string_new (self->is_cut ? "max(0, " : "");

  g_string_append (text, imm_op_get (self->op)->name);
  for (guint i = 0; i < count_numbers (self); i++)
    g_string_append_printf (text, "%s%s", i == 0 ? "(" : ", ", numbers[i]);
  return g_string_free (g_string_append (text, self->is_cut ? "))" : ")"), FALSE);
}

static void
choose_numbers (ImmOp op, double mean, double *x)
{
  switch (op) {
  case IMM_OP_UNIFORM:
    x[0] = mean / 2, x[1] = mean * 3 / 2;
    break;
  case IMM_OP_TRIANGULAR:
    x[0] = mean / 2, x[1] = mean, x[2] = mean * 3 / 2;
    break;
  case IMM_OP_NORMAL:
    x[0] = mean, x[1] = mean / 4;
    break;
  case IMM_OP_GAMMA:
    x[0] = 2, x[1] = mean / 2;
    break;
  case IMM_OP_LOGNORMAL:
    x[0] = log (mean) - 0.125, x[1] = 0.5;
    break;
  case IMM_OP_WEIBULL:
    x[0] = 2, x[1] = mean / tgamma (1.5);
    break;
  case IMM_OP_RANDINT:
    x[0] = 0, x[1] = round (2 * mean);
    break;
  case IMM_OP_BINOMIAL:
    x[0] = round (2 * mean), x[1] = 0.5;
    break;
  default:
    x[0] = op == IMM_OP_BERNOULLI ? 0.5 : mean;
  }
}

char *
imm_distribution_spell_with_mean (const ImmDistribution *self, double mean)
{
  char texts[IMM_MOST_NUMBERS][G_ASCII_DTOSTR_BUF_SIZE];
  double x[IMM_MOST_NUMBERS] = { 0 };

  choose_numbers (self->op, mean > 0 && mean < 1e15 ? mean : 1, x);
  for (guint i = 0; i < IMM_MOST_NUMBERS; i++)
    g_ascii_formatd (texts[i], sizeof texts[i], fabs (x[i]) < 1e4 ? "%.5g" : "%.0f", x[i]);
  return imm_distribution_spell (self, (const char *[]){ texts[0], texts[1], texts[2] });
}

/* NaN where there is no formula. */
static double
find_mean (ImmOp op, const ImmValue *x)
{
  switch (op) {
  case IMM_OP_EXPONENTIAL:
  case IMM_OP_NORMAL:
  case IMM_OP_POISSON:
  case IMM_OP_BERNOULLI:
    return x[0].real;
  case IMM_OP_UNIFORM:
    return (x[0].real + x[1].real) / 2;
  case IMM_OP_TRIANGULAR:
    return (x[0].real + x[1].real + x[2].real) / 3;
  case IMM_OP_GAMMA:
    return x[0].real * x[1].real;
  case IMM_OP_LOGNORMAL:
    return exp (x[0].real + x[1].real * x[1].real / 2);
  case IMM_OP_WEIBULL:
    return x[1].real * tgamma (1 + 1 / x[0].real);
  case IMM_OP_RANDINT:
    return ((double) x[0].integer + (double) x[1].integer) / 2;
  case IMM_OP_BINOMIAL:
    return (double) x[0].integer * x[1].real;
  default:
    return NAN;
  }
}

/* The logarithm of the density at v, up to a constant. NaN where there is no formula. */
static double
find_log_density (ImmOp op, const ImmValue *x, double v)
{
  switch (op) {
  case IMM_OP_EXPONENTIAL:
    return -v / x[0].real;
  case IMM_OP_UNIFORM:
    return 0;
  case IMM_OP_NORMAL:
    return -pow ((v - x[0].real) / x[1].real, 2) / 2;
  case IMM_OP_TRIANGULAR:
    return log (v < x[1].real ? (v - x[0].real) / (x[1].real - x[0].real)
                              : (x[2].real - v) / (x[2].real - x[1].real));
  case IMM_OP_GAMMA:
    return (x[0].real - 1) * log (v) - v / x[1].real;
  case IMM_OP_LOGNORMAL:
    return -pow ((log (v) - x[0].real) / x[1].real, 2) / 2 - log (v);
  case IMM_OP_WEIBULL:
    return (x[0].real - 1) * log (v) - pow (v / x[1].real, x[0].real);
  default:
    return NAN;
  }
}

static int
compare_numbers (gconstpointer left, gconstpointer right)
{
  double a = *(const double *) left, b = *(const double *) right;

  return (a > b) - (a < b);
}

/* In rising order. FALSE after an error, a value that is not finite, or too much work. */
static gboolean
draw_sample (const ImmProgram *program, const ImmType *type, ImmValue parameter, double *sample)
{
  g_autoptr (ImmVm) vm = imm_vm_new (program);
  ImmLimits limits = imm_default_limits;
  ImmContext context = { .resolution = program->resolution, .limits = &limits };
  ImmRandom random = { 0 };
  /* The original may belong to a run on another thread. */
  ImmValue own = imm_value_clone (type, parameter), value;
  guint count = 0;

  limits.iterations = SAMPLE_ITERATIONS;
  imm_runtime_begin (imm_vm_get_runtime (vm), &context);
  while (count < N_SAMPLES &&
         imm_vm_read_random (vm, imm_vm_get_runtime (vm), own, &random, &value) &&
         isfinite (imm_value_get_number (type->drawn, value)))
    sample[count++] = imm_value_get_number (type->drawn, value);
  imm_value_unref (type, own);
  imm_context_clear (&context);
  qsort (sample, count, sizeof *sample, compare_numbers);
  return count == N_SAMPLES;
}

static void
fill_from_formula (ImmDensity *self, ImmOp op, const ImmValue *x)
{
  double peak = -INFINITY;

  if (op == IMM_OP_UNIFORM || op == IMM_OP_TRIANGULAR) {
    self->low = x[0].real;
    self->high = x[op == IMM_OP_UNIFORM ? 1 : 2].real;
  } else if (op != IMM_OP_NORMAL && self->low < self->high / 4) {
    self->low = 0;
  }
  self->n_heights = IMM_DENSITY_POINTS;
  for (guint i = 0; i < self->n_heights; i++) {
    self->heights[i] = find_log_density (
        op, x, self->low + (self->high - self->low) * (i + 0.5) / self->n_heights);
    peak = fmax (peak, self->heights[i]);
  }
  for (guint i = 0; i < self->n_heights; i++)
    self->heights[i] = fmax (exp (self->heights[i] - peak), 0);
}

static void
fill_from_sample (ImmDensity *self, const double *sample)
{
  double width = self->high - self->low, peak = 1;
  gboolean is_whole = width < IMM_DENSITY_POINTS;

  for (guint i = 0; i < N_SAMPLES; i++)
    is_whole &= sample[i] == floor (sample[i]);
  self->is_stepped = TRUE;
  self->n_heights = is_whole ? (guint) width + 1 : N_SAMPLE_BARS;
  for (guint i = 0; i < N_SAMPLES; i++) {
    double place = (sample[i] - self->low) / (width + is_whole) * self->n_heights + is_whole / 2.0;

    if (sample[i] >= self->low && sample[i] <= self->high)
      peak = fmax (peak, ++self->heights[MIN ((guint) place, self->n_heights - 1)]);
  }
  for (guint i = 0; i < self->n_heights; i++)
    self->heights[i] /= peak;
}

ImmDensity
imm_density_find (const ImmProgram *program, const ImmType *type, ImmValue parameter)
{
  const ImmExpr *draw = parameter.record->type->argument->draw;
  const ImmValue *x = parameter.record->fields + IMM_RANDOM_FIRST_VALUE;
  g_autofree double *sample = g_new (double, N_SAMPLES);
  ImmDensity self = { .mean = NAN };

  if (imm_type_is_object (type->drawn) || !draw_sample (program, type, parameter, sample))
    return self;
  self.low = sample[(gsize) (N_SAMPLES * TAIL)];
  self.high = sample[(gsize) (N_SAMPLES * (1 - TAIL))];
  self.mean = draw ? find_mean (draw->op, x) : imm_value_get_number (type, parameter);
  self.is_exact = !isnan (self.mean);
  if (!self.is_exact) {
    self.mean = 0;
    for (guint i = 0; i < N_SAMPLES; i++)
      self.mean += sample[i] / N_SAMPLES;
  }
  if (self.low == self.high || isinf (self.high - self.low))
    return self;
  if (draw && draw->type == &imm_type_real)
    fill_from_formula (&self, draw->op, x);
  else
    fill_from_sample (&self, sample);
  return self;
}
