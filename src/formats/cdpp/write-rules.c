/* Writes a section's rules as a function, and decides whether the space can be a stepped one. */
#include "formats/cdpp/space.h"

#include <math.h>

/* Such a rule schedules nothing, whatever its delay. */
static gboolean
keeps_its_values (const CdppRule *rule)
{
  for (guint i = 0; i < rule->n_outputs; i++) {
    const CdppExpr *result = rule->outputs[i].value;

    if (result->kind != CDPP_CELL || !cdpp_place_equal (&result->place, &(CdppPlace){ 0 }) ||
        g_strcmp0 (result->name, rule->outputs[i].target.text) != 0)
      return FALSE;
  }
  return TRUE;
}

static gboolean
rule_has (const CdppRule *rule, gboolean (*test) (const CdppExpr *))
{
  for (guint i = 0; i < rule->n_outputs + rule->n_assignments; i++)
    if (test (i < rule->n_outputs ? rule->outputs[i].value
                                  : rule->assignments[i - rule->n_outputs].value))
      return TRUE;
  return test (rule->delay) || test (rule->condition);
}

static gboolean
mentions_inf (const CdppExpr *expr)
{
  return cdpp_mentions (expr, (const char *const[]){ "inf", NULL });
}

static gboolean
is_unrepeatable (const CdppExpr *expr)
{
  return expr->sends || cdpp_is_random (expr) ||
         cdpp_mentions (expr, (const char *const[]){ "time", NULL });
}

/* If every change takes the same time and a rule depends on its neighbours alone, evaluating a
 * quiet cell changes nothing. The space is then a stepped one, which runs much faster. */
void
cdpp_choose_timing (CdppSpace *self)
{
  gboolean can_step = self->input_links->len == 0 && self->output_links->len == 0;
  double step = 0;

  for (guint i = 0; i < self->rule_sets->len; i++) {
    const GArray *rules = ((const CdppRuleSet *) self->rule_sets->pdata[i])->rules;

    for (guint j = 0; j < rules->len; j++) {
      const CdppRule *rule = &g_array_index (rules, CdppRule, j);
      double delay = rule->delay->kind == CDPP_NUMBER ? trunc (rule->delay->number) : NAN;

      self->saturates |= rule_has (rule, mentions_inf);
      can_step &= rule->n_assignments == 0 && !rule_has (rule, is_unrepeatable) && !isnan (delay);
      if (!keeps_its_values (rule)) {
        can_step &= delay > 0 && (step == 0 || delay == step);
        step = delay;
      }
    }
  }
  self->step = can_step ? step : 0;
  self->is_inertial &= self->step == 0;
}

const char *
cdpp_write_delay (CdppSpace *self, const char *delay)
{
  return CDPP_PRINTF (self->translation, self->is_inertial ? "let delay = %s" : "sigma = %s",
                      delay);
}

const char *
cdpp_write_result (CdppSpace *self, const CdppValue *value, const char *result)
{
  if (self->is_inertial)
    return CDPP_PRINTF (self->translation, "%s(%s, delay)", value->accept, result);
  return CDPP_PRINTF (self->translation, "%s = settled(%s, %s)", value->name, result, value->name);
}

static void
add_delay (CdppContext *context, const CdppRule *rule, GPtrArray *statements)
{
  CdppSpace *space = context->space;
  const CdppExpr *delay = rule->delay;
  gboolean is_fixed = delay->kind == CDPP_NUMBER && !isnan (delay->number);
  const char *text;

  /* The space's own `delay` stands for the default one. */
  if (space->step > 0 ||
      (is_fixed && !space->is_inertial &&
       (trunc (delay->number) == space->default_delay || keeps_its_values (rule))))
    return;
  text = is_fixed ? cdpp_spell_number (space->translation, trunc (delay->number))
                  : CDPP_PRINTF (space->translation, "int(%s)", cdpp_write_number (context, delay));
  g_ptr_array_add (statements, (char *) cdpp_write_delay (space, text));
}

static GPtrArray *
list_statements (CdppSpace *self, const CdppRule *rule)
{
  GPtrArray *statements = g_ptr_array_new_null_terminated (4, NULL, TRUE);
  CdppContext context = { self, FALSE };

  add_delay (&context, rule, statements);
  for (guint i = 0; i < rule->n_assignments; i++) {
    const CdppAssignment *assignment = &rule->assignments[i];
    const CdppValue *variable =
        cdpp_space_find_variable (self, assignment->target.text, assignment->target.span);

    if (variable)
      g_ptr_array_add (statements,
                       (char *) CDPP_PRINTF (self->translation, "%s = %s", variable->name,
                                             cdpp_write_number (&context, assignment->value)));
  }
  for (guint i = 0; i < rule->n_outputs; i++) {
    const CdppAssignment *output = &rule->outputs[i];
    const CdppValue *value = cdpp_space_find_port (self, output->target.text, output->target.span);

    if (value && (self->is_inertial || !keeps_its_values (rule)))
      g_ptr_array_add (statements, (char *) cdpp_write_result (
                                       self, value, cdpp_write_number (&context, output->value)));
    context.own_values_change = !self->is_inertial;
  }
  return statements;
}

/* TRUE if its condition always holds. */
static gboolean
write_rule (CdppSpace *self, const CdppRule *rule, GString *out)
{
  const char *condition = cdpp_write_test (&(CdppContext){ self, FALSE }, rule->condition, TRUE);
  g_autoptr (GPtrArray) statements = list_statements (self, rule);
  gboolean always_holds = g_str_equal (condition, "true");

  if (!always_holds) {
    g_string_append_printf (out, "    if %s {\n", condition);
    g_ptr_array_add (statements, (char *) "return");
  }
  for (guint i = 0; i < statements->len; i++)
    g_string_append_printf (out, "%s%s\n", always_holds ? "    " : "      ",
                            (char *) statements->pdata[i]);
  if (!always_holds)
    g_string_append (out, "    }\n");
  return always_holds;
}

/* CD++ stops when every condition is false, and carries on if one was undefined or random. */
static void
write_failure (CdppSpace *self, const CdppRuleSet *set, GString *out)
{
  g_autofree char *file = g_path_get_basename (set->section->name.span.source->path);
  guint line =
      imm_source_locate (set->section->name.span.source, set->section->name.span.start).line;

  for (guint i = 0; i < set->rules->len; i++) {
    const CdppExpr *condition = g_array_index (set->rules, CdppRule, i).condition;

    if (condition->sends || cdpp_is_random (condition))
      return;
  }
  for (guint i = 0; i < set->rules->len; i++) {
    const CdppExpr *condition = g_array_index (set->rules, CdppRule, i).condition;

    if (cdpp_mentions (condition, (const char *const[]){ "<", ">", "<=", ">=", NULL }))
      g_string_append_printf (out, "    if not (%s) { return }  # undefined, not false\n",
                              cdpp_write_test (&(CdppContext){ self, FALSE }, condition, FALSE));
  }
  g_string_append_printf (
      out, "    fail(%s)\n",
      cdpp_spell_text (self->translation,
                       CDPP_PRINTF (self->translation, "No rule of [%s] (%s:%u) is true.",
                                    set->section->name.text, file, line)));
}

void
cdpp_write_rule_set (CdppSpace *self, const CdppRuleSet *set, GString *out)
{
  const CdppKey *fallback = cdpp_section_find (set->section, "else");
  gboolean is_complete = FALSE;

  g_string_append_printf (out, "\n  fn %s() {\n", set->function);
  for (guint i = 0; i < set->rules->len && !is_complete && out->len < CDPP_MAX_TEXT; i++)
    is_complete = write_rule (self, &g_array_index (set->rules, CdppRule, i), out);
  if (!is_complete && fallback)
    g_string_append_printf (out, "    %s()\n",
                            cdpp_space_get_rules (self, cdpp_key_word (fallback, 0))->function);
  else if (!is_complete)
    write_failure (self, set, out);
  g_string_append (out, "  }\n");
}
