#include "app/panels/properties/failing-run.h"

#include "draw/timing/timing.h"

static const ImmModelCall *
get_call (const ImmExploration *result)
{
  return result->counterexample->side == IMM_SIDE_OWN ? &result->property->study.root
                                                      : &result->property->other;
}

void
imm_failing_run_build (ImmWorkbench *workbench, const ImmExploration *result)
{
  const ImmCounterexample *run = result->counterexample;
  const ImmStudy *study = &result->property->study;
  const ImmRunOptions *usual = imm_runner_get_options (workbench->runner);
  g_autoptr (ImmScript) script = imm_counterexample_make_script (run, run->side);
  g_auto (GStrv) choices = g_new0 (char *, study->n_choices + 1);
  ImmRunOptions options = IMM_RUN_OPTIONS_INIT;

  for (guint i = 0; run->side == IMM_SIDE_OWN && i < study->n_choices; i++)
    choices[i] = g_strconcat (study->choices[i].path, "=", study->choices[i].label, NULL);
  options.build.call = get_call (result);
  options.build.model_name = usual->build.model_name;
  options.build.choices = (const char *const *) choices;
  options.engine = usual->engine;
  options.script = script;
  imm_session_clear_inputs (imm_runner_get_session (workbench->runner));
  imm_runner_set_options (workbench->runner, &options);
}

/* What each model of a `same as` sends where they first differ. */
static void
mark_difference (ImmWorkbench *workbench, const ImmCounterexample *run)
{
  g_autoptr (GArray) marks = g_array_new (FALSE, FALSE, sizeof (ImmTimingMark));
  g_autoptr (GPtrArray) texts = g_ptr_array_new_with_free_func (g_free);

  for (guint i = 0; run->port && i < run->happenings->len; i++) {
    const ImmHappening *output = &g_array_index (run->happenings, ImmHappening, i);
    ImmTimingMark mark = { output->name, output->time, NULL, output->side == IMM_SIDE_OTHER };

    if (output->kind != IMM_HAPPENING_OUTPUT || output->time != run->time ||
        !g_str_equal (output->name, run->port))
      continue;
    g_ptr_array_add (texts, imm_happening_spell_message (output));
    mark.text = texts->pdata[texts->len - 1];
    g_array_append_val (marks, mark);
  }
  imm_selection_mark (workbench->selection, marks);
}

void
imm_failing_run_show (ImmWorkbench *workbench, const ImmExploration *result)
{
  ImmSession *session = imm_runner_get_session (workbench->runner);
  const ImmCounterexample *run = result->counterexample;

  if (imm_runner_get_options (workbench->runner)->build.call != get_call (result))
    return;
  imm_session_clear_changes (session, NULL);
  for (guint i = 0; i < run->happenings->len; i++) {
    const ImmHappening *input = &g_array_index (run->happenings, ImmHappening, i);

    if (input->kind == IMM_HAPPENING_INPUT)
      imm_session_inject (session, input->time, "", input->name, input->value ? input->value : "");
  }
  imm_session_seek_time (session, run->time);
  mark_difference (workbench, run);
  imm_shell_present_panel (workbench->shell, "timing");
  imm_shell_toast (workbench->shell, "%s", result->reason);
}
