#include "study/explore/claims.h"

#include <glib/gi18n.h>

#include "study/explore/condition.h"
#include "study/testing/expectations.h"

typedef struct {
  const ImmClaim *claim;
  ImmCondition *condition; /* these two are among ImmClaims.conditions */
  ImmCondition *trigger;
  ImmTime within;
  ImmTime deadline; /* set by the earliest trigger that has had no answer */
  gboolean is_met;
} Judge;

struct ImmClaims {
  Judge *judges;
  guint n_judges;
  GPtrArray *conditions;
  ImmValueCode *values;
};

ImmClaims *
imm_claims_new (const ImmProgram *program, const ImmProperty *property, ImmVm *vm,
                ImmValueCode *values, ImmStep *step)
{
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  ImmClaims *self = g_new (ImmClaims, 1);

  *self =
      (ImmClaims){ g_new0 (Judge, property->n_claims), 0,
                   g_ptr_array_new_with_free_func ((GDestroyNotify) imm_condition_free), values };
  for (guint i = 0; i < property->n_claims; i++) {
    Judge judge = { .claim = &property->claims[i] };

    if (!imm_test_evaluate_time (program, vm, judge.claim->within, &judge.within, diagnostics)) {
      imm_step_fail (step, diagnostics);
      imm_claims_free (self);
      return NULL;
    }
    if (judge.claim->condition)
      self->judges[self->n_judges++] = judge;
  }
  return self;
}

void
imm_claims_free (ImmClaims *self)
{
  g_ptr_array_unref (self->conditions);
  g_free (self->judges);
  g_free (self);
}

gboolean
imm_claims_bind (ImmClaims *self, ImmRun *run, ImmModelCode *code, const ImmContext *context,
                 ImmStep *step)
{
  for (guint i = 0; i < self->n_judges; i++) {
    Judge *judge = &self->judges[i];
    const ImmProbe *probes[] = { judge->claim->condition, judge->claim->trigger };
    ImmCondition **bound[] = { &judge->condition, &judge->trigger };

    judge->deadline = IMM_TIME_NEVER;
    for (gsize k = 0; k < G_N_ELEMENTS (probes) && probes[k]; k++) {
      *bound[k] = imm_condition_new (probes[k], run, code, context, step);
      if (!*bound[k])
        return FALSE;
      g_ptr_array_add (self->conditions, *bound[k]);
    }
  }
  return TRUE;
}

void
imm_claims_unbind (ImmClaims *self)
{
  g_ptr_array_set_size (self->conditions, 0);
}

gboolean
imm_claims_read_now (const ImmClaims *self)
{
  for (guint i = 0; i < self->conditions->len; i++)
    if (imm_condition_reads_now (self->conditions->pdata[i]))
      return TRUE;
  return FALSE;
}

void
imm_claims_put (const ImmClaims *self, GString *out, ImmTime now)
{
  for (guint i = 0; i < self->conditions->len; i++)
    imm_condition_put (self->conditions->pdata[i], self->values, out);
  for (guint i = 0; i < self->n_judges; i++) {
    ImmTime deadline = self->judges[i].deadline;

    if (self->judges[i].trigger)
      imm_code_put_duration (self->values, out,
                             deadline == IMM_TIME_NEVER ? deadline : deadline - now);
  }
}

void
imm_claims_take (ImmClaims *self, const guint8 **cursor, ImmTime now)
{
  for (guint i = 0; i < self->conditions->len; i++)
    imm_condition_take (self->conditions->pdata[i], self->values, cursor);
  for (guint i = 0; i < self->n_judges; i++)
    if (self->judges[i].trigger)
      self->judges[i].deadline = imm_time_add (now, imm_code_take_duration (self->values, cursor));
}

static char *
spell_probe (const ImmProbe *probe)
{
  return g_strdelimit (imm_span_copy_text (probe->function->span), "\n", ' ');
}

char *
imm_claim_spell_condition (const ImmClaim *self)
{
  return spell_probe (self->condition);
}

static gboolean
report_broken (const ImmClaims *self, const Judge *judge, ImmTime now, ImmStep *step)
{
  const ImmClaim *claim = judge->claim;
  g_autofree char *condition = spell_probe (claim->condition), *trigger = NULL, *since = NULL;
  g_autofree char *time = imm_time_format (now, self->values->resolution);

  if (!claim->trigger)
    return imm_step_stop (step, IMM_STEP_FAILS, claim->node->span,
                          _ ("At time %s, “%s” does not hold."), time, condition);
  trigger = spell_probe (claim->trigger);
  since = imm_time_format (now - judge->within, self->values->resolution);
  return imm_step_stop (step, IMM_STEP_FAILS, claim->node->span,
                        _ ("“%s” is true at time %s, but “%s” has not followed by time %s."),
                        trigger, since, condition, time);
}

static gboolean
judge_one (const ImmClaims *self, Judge *judge, ImmTime now, ImmStep *step)
{
  gboolean holds = FALSE, is_triggered = FALSE;

  if (!imm_condition_judge (judge->condition, now, &holds, step) ||
      (judge->trigger && !imm_condition_judge (judge->trigger, now, &is_triggered, step)))
    return FALSE;
  judge->is_met |= holds;
  if (holds)
    judge->deadline = IMM_TIME_NEVER;
  else if (is_triggered)
    judge->deadline = MIN (judge->deadline, imm_time_add (now, judge->within));
  return holds || (judge->claim->kind != IMM_CLAIM_ALWAYS && judge->deadline > now) ||
         report_broken (self, judge, now, step);
}

gboolean
imm_claims_judge (ImmClaims *self, ImmTime now, ImmStep *step)
{
  for (guint i = 0; i < self->n_judges; i++)
    if (!judge_one (self, &self->judges[i], now, step)) {
      step->claim = self->judges[i].claim;
      return FALSE;
    }
  return TRUE;
}

ImmTime
imm_claims_get_deadline (const ImmClaims *self)
{
  ImmTime earliest = IMM_TIME_NEVER;

  for (guint i = 0; i < self->n_judges; i++)
    earliest = MIN (earliest, self->judges[i].deadline);
  return earliest;
}

const ImmClaim *
imm_claims_find_unmet (const ImmClaims *self)
{
  for (guint i = 0; i < self->n_judges; i++)
    if (self->judges[i].claim->kind == IMM_CLAIM_POSSIBLY && !self->judges[i].is_met)
      return self->judges[i].claim;
  return NULL;
}
