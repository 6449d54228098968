#include "study/sweep/designs.h"

#include <glib/gi18n.h>
#include <math.h>

#include "study/family/family.h"

/* Designs times the choices in each. */
#define MAX_CHOICES 10000000

typedef struct {
  ImmSweep *sweep;
  GArray *levels;      /* of the axes */
  GHashTable *factors; /* from a path to its factor's position */
  gsize n_choices;
} Lister;

void
imm_factor_free (ImmFactor *self)
{
  g_clear_pointer (&self->numbers, g_array_unref);
  g_ptr_array_unref (self->levels);
  g_free (self->name);
  g_free (self);
}

void
imm_design_free (ImmDesign *self)
{
  g_array_unref (self->levels);
  g_strfreev (self->choices);
  g_free (self);
}

static ImmFactor *
add_factor (ImmSweep *sweep, const char *name, const ImmType *type)
{
  ImmFactor *factor = g_new (ImmFactor, 1);

  *factor = (ImmFactor){ g_strdup (name), type, g_ptr_array_new_with_free_func (g_free), NULL };
  g_ptr_array_add (sweep->factors, factor);
  return factor;
}

static void
add_axis_factor (ImmSweep *sweep, const ImmAxis *axis)
{
  ImmFactor *factor = add_factor (sweep, axis->name, axis->type);

  if (imm_type_is_number (imm_type_get_read (axis->type)))
    factor->numbers = g_array_new (FALSE, FALSE, sizeof (double));
  for (guint i = 0; i < axis->values->len; i++) {
    ImmValue value = g_array_index (axis->values, ImmValue, i);
    double number = imm_value_get_number (axis->type, value);

    g_ptr_array_add (factor->levels, imm_value_format (axis->type, value, IMM_SPELL_BARE));
    if (axis->type->drawn && isnan (number))
      g_clear_pointer (&factor->numbers, g_array_unref);
    if (factor->numbers)
      g_array_append_val (factor->numbers, number);
  }
}

const ImmAxis *
imm_sweep_find_form_axis (const ImmSweep *self)
{
  const ImmAxis *last = self->axes->len > 0 ? self->axes->pdata[self->axes->len - 1] : NULL;

  return last && imm_axis_is_form (last) ? last : NULL;
}

static guint
count_arguments (const ImmSweep *self)
{
  return self->axes->len - (imm_sweep_find_form_axis (self) != NULL);
}

ImmArgument *
imm_sweep_list_arguments (const ImmSweep *self, const GArray *levels)
{
  ImmArgument *arguments = g_new (ImmArgument, self->axes->len);

  for (guint i = 0; i < self->axes->len; i++)
    arguments[i] = imm_axis_get_argument (self->axes->pdata[i], g_array_index (levels, guint, i));
  return arguments;
}

ImmRunOptions
imm_sweep_get_options (const ImmSweep *self, guint run, const ImmArgument *arguments)
{
  const ImmDesign *design = self->designs->pdata[run / self->control.replications];
  ImmRunOptions options = self->options;
  const ImmAxis *forms = imm_sweep_find_form_axis (self);

  if (forms)
    imm_axis_get_form (forms, g_array_index (design->levels, guint, self->axes->len - 1), &options);
  options.build.arguments = arguments;
  options.build.n_arguments = count_arguments (self);
  options.build.choices = (const char *const *) design->choices;
  options.build.seed = imm_sweep_get_seed (self, run);
  if (self->n_runs > 1)
    options.threads = 1;
  return options;
}

/* With no pruning, it has the choices that the options make. */
static ImmDesign *
add_design (Lister *lister, const char *const *pruning)
{
  const ImmBuildOptions *options = &lister->sweep->options.build;
  g_autoptr (GStrvBuilder) choices = g_strv_builder_new ();
  ImmDesign *design = g_new (ImmDesign, 1);

  for (guint i = 0; !pruning && i < options->n_chosen; i++) {
    g_autofree char *choice =
        g_strconcat (options->chosen[i].path, "=", options->chosen[i].label, NULL);

    g_strv_builder_add (choices, choice);
  }
  if (pruning || options->choices)
    g_strv_builder_addv (choices, (const char **) (pruning ? pruning : options->choices));
  *design = (ImmDesign){ g_array_copy (lister->levels), g_strv_builder_end (choices) };
  g_ptr_array_add (lister->sweep->designs, design);
  return design;
}

static void
note_choice (Lister *lister, ImmDesign *design, const char *choice)
{
  const char *label = strchr (choice, '=') + 1;
  g_autofree char *path = g_strndup (choice, label - 1 - choice);
  GPtrArray *factors = lister->sweep->factors;
  ImmFactor *factor;
  gpointer position;
  guint level;

  if (!g_hash_table_lookup_extended (lister->factors, path, NULL, &position)) {
    position = GUINT_TO_POINTER (factors->len);
    factor = add_factor (lister->sweep, path, NULL);
    g_ptr_array_add (factor->levels, g_strdup (""));
    g_hash_table_insert (lister->factors, factor->name, position);
  }
  factor = factors->pdata[GPOINTER_TO_UINT (position)];
  if (!g_ptr_array_find_with_equal_func (factor->levels, label, g_str_equal, &level)) {
    level = factor->levels->len;
    g_ptr_array_add (factor->levels, g_strdup (label));
  }
  g_array_set_size (design->levels, factors->len);
  g_array_index (design->levels, guint, GPOINTER_TO_UINT (position)) = level;
}

static gboolean
has_room (const Lister *lister)
{
  return (guint64) lister->sweep->designs->len * lister->sweep->control.replications <=
             IMM_MAX_RUNS &&
         lister->n_choices <= MAX_CHOICES;
}

static gboolean
add_pruning (const char *const *choices, gpointer data)
{
  Lister *lister = data;
  ImmDesign *design = add_design (lister, choices);

  for (; *choices; choices++, lister->n_choices++)
    note_choice (lister, design, *choices);
  return has_room (lister);
}

static gboolean
refuse_size (ImmDiagnostics *diagnostics, ImmFailure *failure)
{
  *failure = IMM_FAILURE_MODEL;
  imm_diagnostics_error (diagnostics, (ImmSpan){ 0 },
                         _ ("The experiment is too large: it can have a million runs, and ten "
                            "million choices in all. Vary less, or make some of the choices."));
  return FALSE;
}

/* Parameter values that leave no valid pruning get one design, whose runs then say why. */
static gboolean
add_prunings (Lister *lister, ImmDiagnostics *diagnostics, ImmFailure *failure)
{
  ImmSweep *sweep = lister->sweep;
  g_autofree ImmArgument *arguments = imm_sweep_list_arguments (sweep, lister->levels);
  ImmBuildOptions options = sweep->options.build;
  g_autoptr (ImmBigInteger) count = NULL;

  options.arguments = arguments;
  options.n_arguments = count_arguments (sweep);
  count = imm_prunings_count (sweep->program, &options, diagnostics, failure);
  if (!count)
    return FALSE;
  if (imm_big_integer_exceeds (count, IMM_MAX_RUNS / sweep->control.replications))
    return refuse_size (diagnostics, failure);
  if (imm_big_integer_exceeds (count, 0))
    return imm_prunings_list (sweep->program, &options, add_pruning, lister, diagnostics, failure);
  add_design (lister, NULL);
  return TRUE;
}

static gboolean
next_combination (const GPtrArray *axes, GArray *levels)
{
  for (guint i = axes->len; i-- > 0;) {
    if (++g_array_index (levels, guint, i) < ((const ImmAxis *) axes->pdata[i])->values->len)
      return TRUE;
    g_array_index (levels, guint, i) = 0;
  }
  return FALSE;
}

gboolean
imm_sweep_add_designs (ImmSweep *self, gboolean all_prunings, ImmDiagnostics *diagnostics,
                       ImmFailure *failure)
{
  g_autoptr (GArray) levels = g_array_new (FALSE, TRUE, sizeof (guint));
  g_autoptr (GHashTable) factors = g_hash_table_new (g_str_hash, g_str_equal);
  Lister lister = { self, levels, factors, 0 };
  double n_runs = self->control.replications;

  for (guint i = 0; i < self->axes->len; i++) {
    add_axis_factor (self, self->axes->pdata[i]);
    n_runs *= ((const ImmAxis *) self->axes->pdata[i])->values->len;
  }
  if (n_runs > IMM_MAX_RUNS)
    return refuse_size (diagnostics, failure);
  g_array_set_size (levels, self->axes->len);
  do {
    if (!all_prunings)
      add_design (&lister, NULL);
    else if (!add_prunings (&lister, diagnostics, failure))
      return FALSE;
    if (!has_room (&lister))
      return refuse_size (diagnostics, failure);
  } while (next_combination (self->axes, levels));
  for (guint i = 0; i < self->designs->len; i++)
    g_array_set_size (((ImmDesign *) self->designs->pdata[i])->levels, self->factors->len);
  return TRUE;
}
