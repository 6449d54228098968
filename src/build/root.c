#include "build/root.h"

#include <glib/gi18n.h>
#include <string.h>

#include "base/suggest.h"

const ImmModel *
imm_build_find_root (const ImmProgram *program, const ImmBuildOptions *options,
                     ImmDiagnostics *diagnostics, ImmFailure *failure)
{
  const ImmModel *root = options->call ? options->call->model : options->model;
  const ImmSyntax *file = program->files->pdata[0];
  ImmSuggestion suggestion = { .typed = options->model_name };
  g_autofree char *hint = NULL;

  if (root || (root = imm_program_find_model (program, options->model_name)))
    return root;
  if (failure)
    *failure = options->model_name ? IMM_FAILURE_USAGE : IMM_FAILURE_MODEL;
  if (!options->model_name) {
    imm_diagnostics_error (diagnostics, (ImmSpan){ file->source, 0, 0 },
                           _ ("This file has no atomic, coupled or space model to run."));
    return NULL;
  }
  for (guint i = 0; i < program->models->len; i++)
    imm_suggestion_consider (&suggestion, ((const ImmModel *) program->models->pdata[i])->name);
  hint = imm_suggestion_format (&suggestion);
  imm_diagnostics_error (diagnostics, (ImmSpan){ 0 }, _ ("There is no model named “%s”.%s"),
                         options->model_name, hint);
  return NULL;
}

gboolean
imm_read_value (const ImmProgram *program, ImmVm *vm, const char *origin, const char *text,
                const ImmType *type, ImmValue *value, ImmDiagnostics *diagnostics)
{
  g_autoptr (ImmSource) source = imm_source_new (origin, text);
  const ImmFunction *function =
      imm_program_check_value ((ImmProgram *) program, source, type, diagnostics);

  return function && imm_vm_evaluate (vm, function, NULL, value, diagnostics);
}

int
imm_find_root_parameter (const ImmModel *root, const char *name, ImmDiagnostics *diagnostics)
{
  int index = imm_model_find_parameter (root, name);
  ImmSuggestion suggestion = { .typed = name };
  g_autofree char *hint = NULL;

  if (index >= 0)
    return index;
  for (guint i = 0; i < root->n_declared_parameters; i++)
    imm_suggestion_consider (&suggestion, root->parameters[i].name);
  hint = imm_suggestion_format (&suggestion);
  imm_diagnostics_error (diagnostics, (ImmSpan){ 0 }, _ ("“%s” has no parameter “%s”.%s"),
                         root->name, name, hint);
  return -1;
}

static void
give (const ImmModel *root, int index, ImmValue value, ImmValue *values, gboolean *given)
{
  imm_value_unref (root->parameters[index].type, values[index]);
  values[index] = value;
  given[index] = TRUE;
}

static gboolean
apply_setting (ImmPlanner *planner, const ImmProgram *program, const ImmModel *root,
               const char *setting, ImmValue *values, gboolean *given)
{
  g_autofree char *valid = g_utf8_make_valid (setting, -1);
  g_auto (GStrv) sides = g_strsplit (valid, "=", 2);
  const ImmType *type;
  ImmValue value;
  int index;

  if (g_strv_length (sides) != 2)
    return imm_planner_fail (planner, (ImmSpan){ 0 },
                             _ ("The setting “%s” must have the form NAME=VALUE."), valid);
  index = imm_find_root_parameter (root, g_strstrip (sides[0]), planner->diagnostics);
  if (index < 0)
    return FALSE;
  type = root->parameters[index].type;
  /* A shell takes the quotes off text. */
  if (type->kind == IMM_TYPE_TEXT && sides[1][0] != '"')
    value.text = imm_text_new (sides[1]);
  else if (!imm_read_value (program, planner->vm, sides[0], sides[1], type, &value,
                            planner->diagnostics))
    return FALSE;
  give (root, index, value, values, given);
  return TRUE;
}

gboolean
imm_bind_root (ImmPlanner *planner, const ImmProgram *program, const ImmModel *root,
               const ImmBuildOptions *options, ImmValue *values, ImmFailure *failure)
{
  g_autofree gboolean *given = g_new0 (gboolean, root->n_parameters);
  const ImmModelCall *call = options->call ? options->call : &(ImmModelCall){ .model = root };

  for (guint i = 0; i < root->n_parameters; i++)
    values[i].integer = 0;
  for (const char *const *setting = options->settings; setting && *setting; setting++) {
    if (!apply_setting (planner, program, root, *setting, values, given)) {
      imm_parameters_clear (root, values);
      *failure = IMM_FAILURE_USAGE;
      return FALSE;
    }
  }
  for (guint i = 0; i < options->n_arguments; i++) {
    const ImmArgument *argument = &options->arguments[i];

    give (root, argument->parameter,
          imm_value_clone (root->parameters[argument->parameter].type, argument->value), values,
          given);
  }
  *failure = IMM_FAILURE_MODEL;
  return imm_planner_bind (planner, call, &(ImmPlanScope){ 0 }, given, values);
}
