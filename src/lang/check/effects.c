#include "lang/check/effects.h"

#include "lang/check/diagnostics.h"

enum {
  CHANGES = IMM_EFFECT_CHANGES_STATE | IMM_EFFECT_SETS_SIGMA,
  INPUTS = IMM_EFFECT_READS_ELAPSED | IMM_EFFECT_READS_INPUTS,
  RUNNING = CHANGES | INPUTS | IMM_EFFECT_SENDS | IMM_EFFECT_READS_NEIGHBOURS,
  CELL_START = INPUTS | IMM_EFFECT_SENDS | IMM_EFFECT_SETS_SIGMA | IMM_EFFECT_READS_NEIGHBOURS,
  EVERYTHING = RUNNING | IMM_EFFECT_DRAWS | IMM_EFFECT_READS_STATE | IMM_EFFECT_READS_NOW |
               IMM_EFFECT_READS_PLACE | IMM_EFFECT_READS_WARMUP,
};

static const struct {
  guint forbidden;
  const char *rule;
} purposes[] = {
  [PURPOSE_INIT] = { INPUTS | IMM_EFFECT_SENDS, NULL },
  [PURPOSE_EXTERNAL] = { IMM_EFFECT_SENDS, NULL },
  [PURPOSE_INTERNAL] = { INPUTS | IMM_EFFECT_SENDS, NULL },
  [PURPOSE_CONFLUENT] = { IMM_EFFECT_SENDS, NULL },
  [PURPOSE_OUTPUT] = { CHANGES | INPUTS | IMM_EFFECT_DRAWS,
                       N_ ("The output block only looks at the state and sends. Do that in a "
                           "transition: internal runs right after it.") },
  [PURPOSE_RULE] = { 0, NULL },
  [PURPOSE_FUNCTION] = { 0, NULL },
  [PURPOSE_CONSTANT] = { EVERYTHING,
                         N_ ("This value is fixed before the run starts, from constants and "
                             "parameters alone.") },
  [PURPOSE_INITIAL] = { RUNNING | IMM_EFFECT_READS_STATE,
                        N_ ("An initial value cannot do that. Use the init block.") },
  [PURPOSE_STRUCTURE] = { EVERYTHING & ~IMM_EFFECT_DRAWS,
                          N_ ("A coupled model is built before the run starts.") },
  [PURPOSE_RANDOM] = { EVERYTHING & ~(IMM_EFFECT_DRAWS | IMM_EFFECT_READS_NOW),
                       N_ ("The argument of a random parameter works only from draws, the clock, "
                           "parameters and constants.") },
  [PURPOSE_TRANSLATION] = { EVERYTHING,
                            N_ ("A coupling works only from the value that it carries, parameters, "
                                "constants and loop variables.") },
  [PURPOSE_CONDITION] = { EVERYTHING,
                          N_ ("A “while” works only from parameters, constants, loop variables and "
                              "the states of components.") },
  [PURPOSE_CELL_INIT] = { CELL_START, N_ ("A space’s init only sets the cell’s own variables.") },
  [PURPOSE_STEPPED_RULE] = { IMM_EFFECT_SETS_SIGMA | IMM_EFFECT_SENDS,
                             N_ ("In a stepped space every cell commits at each step. Remove "
                                 "“step” to let the rule choose its time.") },
  [PURPOSE_BORDER] = { CELL_START | IMM_EFFECT_DRAWS,
                       N_ ("A border’s block only sets values from the place and the time.") },
  [PURPOSE_QUANTUM] = { RUNNING | IMM_EFFECT_DRAWS | IMM_EFFECT_READS_NOW,
                        N_ ("A quantum comes from parameters, the place and the cell’s own "
                            "variables.") },
  [PURPOSE_PROBE] = { IMM_EFFECT_DRAWS, N_ ("Looking at a model must not change its run.") },
};

/* In the order in which they best explain a mistake. */
static const struct {
  ImmEffects effect;
  const char *here;
  const char *in_call;
  const char *rule; /* in an atomic model's blocks, instead of the purpose's */
} effects[] = {
  { IMM_EFFECT_SENDS, N_ ("This sends."), N_ ("“%s” sends."),
    N_ ("Only the output block can send. To answer at once, hold a phase for 0.") },
  { IMM_EFFECT_CHANGES_STATE, N_ ("This changes the state."), N_ ("“%s” changes the state."),
    NULL },
  { IMM_EFFECT_SETS_SIGMA, N_ ("This sets sigma."), N_ ("“%s” sets sigma."), NULL },
  { IMM_EFFECT_DRAWS, N_ ("This draws a random number."), N_ ("“%s” draws a random number."),
    NULL },
  { IMM_EFFECT_READS_INPUTS, N_ ("This reads an input port."), N_ ("“%s” reads an input port."),
    N_ ("Inputs are there only in the external and confluent blocks.") },
  { IMM_EFFECT_READS_ELAPSED, N_ ("This reads e."), N_ ("“%s” reads e."),
    N_ ("The elapsed time is known only in external, confluent and a space’s rule.") },
  { IMM_EFFECT_READS_NEIGHBOURS, N_ ("This involves the neighbours."),
    N_ ("“%s” involves the neighbours."), NULL },
  { IMM_EFFECT_READS_STATE, N_ ("This reads the state."), N_ ("“%s” reads the state."), NULL },
  { IMM_EFFECT_READS_NOW, N_ ("This reads the clock."), N_ ("“%s” reads the clock."), NULL },
  { IMM_EFFECT_READS_WARMUP, N_ ("This depends on the warm-up."),
    N_ ("“%s” depends on the warm-up."), NULL },
  { IMM_EFFECT_READS_PLACE, N_ ("This depends on the cell."), N_ ("“%s” depends on the cell."),
    NULL },
};

/* A constant's own faults are reported once, where it is defined. A random argument has its effects
 * where it is read. */
static ImmEffects
effects_of (const Site *site)
{
  if (site->callee && site->callee->purpose != PURPOSE_CONSTANT &&
      site->callee->purpose != PURPOSE_RANDOM)
    return site->callee->public.effects;
  return site->effects;
}

static void
check_site (ImmChecker *self, const Site *site)
{
  Purpose purpose = site->caller->purpose;
  guint forbidden = effects_of (site) & purposes[purpose].forbidden;

  for (gsize i = 0; forbidden && i < G_N_ELEMENTS (effects); i++) {
    if (forbidden & effects[i].effect) {
      g_autofree char *fact =
          site->callee ? g_strdup_printf (_ (effects[i].in_call), site->callee->public.name)
          : site->random_parameter
              ? g_strdup_printf (_ ("“%s” is random, so reading it draws a random number."),
                                 site->random_parameter->name)
              : g_strdup (_ (effects[i].here));

      gboolean is_own_rule = effects[i].rule && purpose < N_BLOCKS;

      check_error (self, site->span, "%s %s", fact,
                   _ (is_own_rule ? effects[i].rule : purposes[purpose].rule));
      return;
    }
  }
}

static void
pass_up (const Site *site, GPtrArray *changed)
{
  ImmFunction *caller = &site->caller->public;

  if (effects_of (site) & ~caller->effects) {
    caller->effects |= effects_of (site);
    g_ptr_array_add (changed, site->caller);
  }
}

void
settle_effects (ImmChecker *self)
{
  g_autoptr (GPtrArray) changed = g_ptr_array_new ();
  Function **functions = (Function **) self->functions->pdata;

  for (guint i = self->n_settled; i < self->functions->len; i++)
    for (const Site *site = functions[i]->sites; site; site = site->next)
      pass_up (site, changed);
  for (guint i = 0; i < changed->len; i++)
    for (const Site *site = ((Function *) changed->pdata[i])->calls; site; site = site->next_call)
      pass_up (site, changed);
  for (guint i = self->n_settled; i < self->functions->len; i++)
    for (const Site *site = functions[i]->sites; site; site = site->next)
      check_site (self, site);
  self->n_settled = self->functions->len;
}

GPtrArray *
list_reached (ImmChecker *self, Function *start)
{
  GPtrArray *reached = g_ptr_array_new ();

  self->visit++;
  for (guint i = 0; i <= reached->len && self->walk_budget >= 0; i++) {
    const Function *function = i == 0 ? start : reached->pdata[i - 1];

    for (const Site *site = function->sites; site; site = site->next) {
      if (site->callee && site->callee->visit != self->visit) {
        site->callee->visit = self->visit;
        g_ptr_array_add (reached, site->callee);
      }
      if (--self->walk_budget == -1)
        check_error (self, start->public.span, _ ("Too many values depend on one another."));
    }
  }
  return reached;
}

gboolean
function_reaches_itself (ImmChecker *self, Function *function)
{
  g_ptr_array_unref (list_reached (self, function));
  return function->visit == self->visit;
}

static int
compare_ranks (gconstpointer left, gconstpointer right)
{
  const Symbol *a = *(const Symbol *const *) left, *b = *(const Symbol *const *) right;

  return (a->rank > b->rank) - (a->rank < b->rank);
}

/* A number above the rank of every constant that this one reads, directly or not. */
static guint
find_rank (ImmChecker *self, const Symbol *constant)
{
  g_autoptr (GPtrArray) reached = NULL;
  const Site *site = constant->function->sites;
  guint rank = 1;

  /* If it reads only constants that have their ranks, there is no need to walk. */
  for (; site && (!site->callee || (site->symbol && site->symbol->rank > 0)); site = site->next)
    rank = MAX (rank, site->callee ? site->symbol->rank + 1 : 0);
  if (!site)
    return rank;
  reached = list_reached (self, constant->function);
  if (constant->function->visit == self->visit)
    check_error (self, constant->node->name_span, _ ("The value of “%s” depends on itself."),
                 constant->name);
  return reached->len + 1;
}

/* Leaves those that need a slot, each after the ones it reads. */
static void
order (ImmChecker *self, GPtrArray *constants, guint first_index)
{
  guint n_kept = 0;

  for (guint i = 0; i < constants->len; i++) {
    Symbol *constant = constants->pdata[i];

    if (!constant->uses)
      continue;
    constant->rank = find_rank (self, constant);
    constants->pdata[n_kept++] = constant;
  }
  g_ptr_array_set_size (constants, (int) n_kept);
  g_ptr_array_sort (constants, compare_ranks);
  for (guint i = 0; i < n_kept; i++) {
    Symbol *constant = constants->pdata[i];

    constant->index = (int) (first_index + i);
    for (guint j = 0; j < constant->uses->len; j++)
      ((ImmExpr *) constant->uses->pdata[j])->index = constant->index;
  }
}

static void
check_default_order (ImmChecker *self, const ImmParameter *parameter, int index)
{
  g_autoptr (GPtrArray) reached = list_reached (self, (Function *) parameter->value);

  g_ptr_array_add (reached, (Function *) parameter->value);
  for (guint i = 0; i < reached->len; i++)
    for (const Site *site = ((Function *) reached->pdata[i])->sites; site; site = site->next)
      if (site->symbol && site->symbol->context.layer && site->symbol->index >= index)
        check_error (self, parameter->value->span,
                     _ ("A default can only use the parameters before it, and “%s” is not one."),
                     site->symbol->name);
}

static void
order_model_constants (ImmChecker *self, Model *model)
{
  ImmModel *checked = &model->public;
  guint n_declared = checked->n_declared_parameters;
  ImmParameter *parameters;

  order (self, model->constants, n_declared);
  checked->n_parameters = n_declared + model->constants->len;
  parameters = CHECKER_NEW (self, ImmParameter, checked->n_parameters);
  for (guint i = 0; i < n_declared; i++) {
    parameters[i] = checked->parameters[i];
    if (parameters[i].value)
      check_default_order (self, &parameters[i], (int) i);
  }
  for (guint i = 0; i < model->constants->len; i++) {
    const Symbol *constant = model->constants->pdata[i];

    parameters[constant->index] = (ImmParameter){ constant->name, constant->type,
                                                  &constant->function->public, constant->node };
  }
  checked->parameters = parameters;
}

void
order_constants (ImmChecker *self)
{
  order (self, self->constants, 0);
  for (guint i = 0; i < self->constants->len; i++)
    g_ptr_array_add (self->program->globals, ((Symbol *) self->constants->pdata[i])->function);
  for (guint i = 0; i < self->models->len; i++)
    order_model_constants (self, self->models->pdata[i]);
}
