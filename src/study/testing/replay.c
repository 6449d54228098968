#include "study/testing/replay.h"

#include "study/testing/expectations.h"
#include "study/testing/runner.h"

static void
clear_input (ImmTestInput *input)
{
  g_free (input->value);
}

static GArray *
spell_inputs (const GArray *lines)
{
  GArray *inputs = g_array_new (FALSE, FALSE, sizeof (ImmTestInput));

  g_array_set_clear_func (inputs, (GDestroyNotify) clear_input);
  for (guint i = 0; i < lines->len; i++) {
    const ImmTestLine *line = &g_array_index (lines, ImmTestLine, i);
    ImmTestInput input = { .clause = line->clause, .time = line->time };

    if (line->clause->kind != IMM_TEST_SEND &&
        (line->clause->kind != IMM_TEST_SET || !line->clause->time))
      continue;
    input.value = imm_test_line_spell_value (line);
    g_array_append_val (inputs, input);
  }
  return inputs;
}

ImmTestReplay *
imm_test_replay_new (const ImmProgram *program, const ImmTest *test)
{
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  g_autoptr (ImmVm) vm = imm_vm_new (program);
  g_autoptr (GArray) lines = imm_test_evaluate_lines (program, test, vm, diagnostics);
  ImmRunOptions options = IMM_RUN_OPTIONS_INIT;
  ImmScript *script = NULL;
  ImmTestReplay *self;

  if (!lines || !imm_test_configure (test, vm, &options, diagnostics) ||
      !imm_test_evaluate_script (program, test, vm, &script, diagnostics))
    return NULL;
  self = g_new (ImmTestReplay, 1);
  *self = (ImmTestReplay){ test,
                           options.build.seed,
                           g_new0 (char *, test->study.n_choices + 1),
                           imm_test_list_settings (lines),
                           spell_inputs (lines),
                           script };
  for (guint i = 0; i < test->study.n_choices; i++)
    self->choices[i] =
        g_strconcat (test->study.choices[i].path, "=", test->study.choices[i].label, NULL);
  return self;
}

void
imm_test_replay_free (ImmTestReplay *self)
{
  g_strfreev (self->choices);
  g_strfreev (self->settings);
  g_array_unref (self->inputs);
  imm_script_unref (self->script);
  g_free (self);
}

ImmRunOptions
imm_test_replay_get_options (const ImmTestReplay *self, const ImmRunOptions *usual)
{
  return (ImmRunOptions){
    .build = { .call = &self->test->study.root,
               .model_name = usual->build.model_name,
               .settings = (const char *const *) self->settings,
               .choices = (const char *const *) self->choices,
               .seed = self->seed },
    .engine = usual->engine,
    .paints = self->test->givens,
    .n_paints = self->test->n_givens,
    .script = self->script,
  };
}

void
imm_test_replay_send (const ImmTestReplay *self, ImmSession *session)
{
  imm_session_clear_changes (session, NULL);
  for (guint i = 0; i < self->inputs->len; i++) {
    const ImmTestInput *input = &g_array_index (self->inputs, ImmTestInput, i);

    if (input->clause->kind == IMM_TEST_SET) {
      imm_session_change_parameter (session, input->time, input->clause->parameter, input->value);
    } else {
      const char *port;
      g_autofree char *path = imm_test_split_input (input->clause, &port);

      imm_session_inject (session, input->time, path, port, input->value);
    }
  }
}
