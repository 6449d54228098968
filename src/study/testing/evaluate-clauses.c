/* Works out the times and values in a test's lines. */
#include "study/testing/expectations.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "lang/property.h"
#include "run/stroke.h"

/* Deeper values must be equal. */
#define MAX_COMPARED_DEPTH 8

gboolean
imm_test_evaluate_time (const ImmProgram *program, ImmVm *vm, const ImmFunction *function,
                        ImmTime *time, ImmDiagnostics *diagnostics)
{
  ImmValue value;

  if (!function)
    return TRUE;
  if (!imm_vm_evaluate (vm, function, NULL, &value, diagnostics))
    return FALSE;
  if (imm_time_from_real (value.real, program->resolution, time) && *time != IMM_TIME_NEVER)
    return TRUE;
  imm_diagnostics_error (diagnostics, function->span,
                         _ ("A time must be 0 or more, and within the clock’s range."));
  return FALSE;
}

static gboolean
evaluate_line (const ImmProgram *program, ImmVm *vm, ImmTestLine *line, ImmDiagnostics *diagnostics)
{
  const ImmTestClause *clause = line->clause;
  ImmValue step = { .integer = -1 }, tolerance = { .real = 0 };

  if (!imm_test_evaluate_time (program, vm, clause->time, &line->time, diagnostics) ||
      !imm_test_evaluate_time (program, vm, clause->time_tolerance, &line->slack, diagnostics) ||
      (clause->step && !imm_vm_evaluate (vm, clause->step, NULL, &step, diagnostics)) ||
      (clause->tolerance &&
       !imm_vm_evaluate (vm, clause->tolerance, NULL, &tolerance, diagnostics)))
    return FALSE;
  if ((clause->step && step.integer < 0) || !(tolerance.real >= 0)) {
    imm_diagnostics_error (diagnostics, clause->node->span,
                           _ ("A step or a tolerance must be 0 or more."));
    return FALSE;
  }
  line->step = step.integer;
  line->tolerance = tolerance.real;
  return !clause->value || imm_vm_evaluate (vm, clause->value, NULL, &line->value, diagnostics);
}

static void
clear_line (ImmTestLine *line)
{
  imm_value_unref (line->type, line->value);
}

GArray *
imm_test_evaluate_lines (const ImmProgram *program, const ImmTest *test, ImmVm *vm,
                         ImmDiagnostics *diagnostics)
{
  g_autoptr (GArray) lines = g_array_new (FALSE, FALSE, sizeof (ImmTestLine));
  const ImmModel *model = test->study.root.model;

  g_array_set_clear_func (lines, (GDestroyNotify) clear_line);
  for (guint i = 0; i < test->n_clauses; i++) {
    const ImmTestClause *clause = &test->clauses[i];
    ImmTestLine line = { .clause = clause, .time = IMM_TIME_NEVER, .type = &imm_type_none };

    if (clause->kind == IMM_TEST_EXPECT_OUTPUT)
      line.type = imm_model_find_declared_port (model, clause->port, FALSE)->type;
    else if (clause->value)
      line.type = clause->value->result;
    if (!evaluate_line (program, vm, &line, diagnostics))
      return NULL;
    g_array_append_val (lines, line);
  }
  return g_steal_pointer (&lines);
}

gboolean
imm_test_evaluate_script (const ImmProgram *program, const ImmTest *test, ImmVm *vm,
                          ImmScript **script, ImmDiagnostics *diagnostics)
{
  g_autoptr (ImmScript) filled = test->n_script_lines > 0 ? imm_script_new () : NULL;

  for (guint i = 0; i < test->n_script_lines; i++) {
    const ImmScriptLine *line = &test->script[i];
    ImmTime time = 0;
    ImmValue outcome;

    if (!imm_test_evaluate_time (program, vm, line->time, &time, diagnostics))
      return FALSE;
    for (guint k = 0; line->winners && k < line->length; k++)
      imm_script_add_winner (filled, time, line->winners[k], k == 0);
    for (guint k = 0; line->outcomes && k < line->length; k++) {
      if (!imm_vm_evaluate (vm, line->outcomes[k], NULL, &outcome, diagnostics))
        return FALSE;
      imm_script_add_draw (filled, time, line->outcomes[k]->result, outcome);
    }
  }
  *script = g_steal_pointer (&filled);
  return TRUE;
}

gboolean
imm_test_find_ports (const ImmInstance *root, const char *name, gboolean is_input, ImmSpan span,
                     ImmPortRange *ports, ImmDiagnostics *diagnostics)
{
  g_autofree char *message = NULL;

  if (imm_instance_find_ports (root, name, is_input, ports))
    return TRUE;
  message = imm_instance_explain_missing_port (root, name, is_input);
  imm_diagnostics_error (diagnostics, span, "%s", message);
  return FALSE;
}

char *
imm_test_line_spell_value (const ImmTestLine *line)
{
  if (line->clause->kind == IMM_TEST_SET && imm_change_name_is_stroke (line->clause->parameter))
    return g_strdup (imm_text_get (line->value.text));
  return line->type == &imm_type_none
             ? g_strdup ("")
             : imm_value_format (line->type, line->value, IMM_SPELL_SOURCE);
}

char *
imm_test_split_input (const ImmTestClause *clause, const char **port)
{
  const char *dot = strrchr (clause->port, '.');

  *port = dot ? dot + 1 : clause->port;
  return g_strndup (clause->port, dot ? dot - clause->port : 0);
}

GStrv
imm_test_list_settings (const GArray *lines)
{
  g_autoptr (GStrvBuilder) settings = g_strv_builder_new ();

  for (guint i = 0; i < lines->len; i++) {
    const ImmTestLine *line = &g_array_index (lines, ImmTestLine, i);

    if (line->clause->kind == IMM_TEST_SET && !line->clause->time) {
      g_autofree char *value = imm_value_format (line->type, line->value, IMM_SPELL_SOURCE);
      g_autofree char *setting = g_strconcat (line->clause->parameter, "=", value, NULL);

      g_strv_builder_add (settings, setting);
    }
  }
  return g_strv_builder_end (settings);
}

static gboolean
agree (const ImmType *type, ImmValue a, ImmValue b, double tolerance, guint depth)
{
  gboolean all = tolerance > 0 && depth < MAX_COMPARED_DEPTH;

  if (imm_value_equal (type, a, b))
    return TRUE;
  if (type->kind == IMM_TYPE_REAL)
    return fabs (a.real - b.real) <= tolerance;
  if (type->kind == IMM_TYPE_INT)
    return all && fabs ((double) a.integer - (double) b.integer) <= tolerance;
  if (type->kind == IMM_TYPE_LIST && imm_list_length (a.list) == imm_list_length (b.list)) {
    for (gsize i = 0; all && i < imm_list_length (a.list); i++)
      all = agree (type->element, imm_list_get (a.list, i), imm_list_get (b.list, i), tolerance,
                   depth + 1);
    return all;
  }
  if (type->kind != IMM_TYPE_RECORD ||
      imm_record_get_type (a.record) != imm_record_get_type (b.record))
    return FALSE;
  type = imm_record_get_type (a.record);
  for (guint i = 0; all && i < type->n_fields; i++)
    all = agree (type->fields[i].type, imm_record_get (a.record, i), imm_record_get (b.record, i),
                 tolerance, depth + 1);
  return all;
}

gboolean
imm_values_agree (const ImmType *type, ImmValue a, ImmValue b, double tolerance)
{
  return agree (type, a, b, tolerance, 0);
}

char *
imm_test_spell_moment (ImmMoment moment, gint64 resolution)
{
  g_autofree char *time = imm_time_format (moment.time, resolution);
  g_autofree char *step = g_strdup_printf ("%" G_GINT64_FORMAT, moment.step);

  return moment.step < 0 ? g_steal_pointer (&time)
                         : g_strdup_printf (_ ("%s (step %s)"), time, step);
}
