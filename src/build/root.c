#include "build/root.h"

#include <glib/gi18n.h>

#include "base/suggest.h"
#include "build/settings.h"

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

gboolean
imm_bind_root (ImmElaborator *planner, const ImmProgram *program, const ImmModel *root,
               const ImmBuildOptions *options, ImmValue *values, ImmFailure *failure)
{
  g_autoptr (GArray) path = imm_path_parse ("");
  const ImmModelCall *call = options->call ? options->call : &(ImmModelCall){ .model = root };

  if (!planner->settings)
    planner->settings =
        imm_settings_read (program, planner->vm, root, options, planner->diagnostics);
  *failure = planner->settings ? IMM_FAILURE_MODEL : IMM_FAILURE_USAGE;
  if (!planner->settings || !imm_settings_bind (planner, path, call, &(ImmPlanScope){ 0 }, values))
    return FALSE;
  if (imm_settings_follow_root (planner, values))
    return TRUE;
  imm_parameters_clear (root, values);
  return FALSE;
}
