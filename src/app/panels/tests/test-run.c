#include "app/panels/tests/test-run.h"

#include "draw/timing/timing.h"

void
imm_test_run_build (ImmWorkbench *workbench, const ImmTestReplay *replay)
{
  ImmRunOptions options =
      imm_test_replay_get_options (replay, imm_runner_get_options (workbench->runner));

  imm_session_clear_inputs (imm_runner_get_session (workbench->runner));
  imm_runner_set_options (workbench->runner, &options);
}

static void
mark_failures (ImmWorkbench *workbench, const ImmTestResult *result)
{
  g_autoptr (GArray) marks = g_array_new (FALSE, FALSE, sizeof (ImmTimingMark));

  for (guint i = 0; i < result->failures->len; i++) {
    const ImmTestFailure *failure = &g_array_index (result->failures, ImmTestFailure, i);
    ImmTimingMark expected = { failure->subject, failure->moment.time, failure->expected, TRUE };
    ImmTimingMark actual = { failure->subject, failure->moment.time, failure->actual, FALSE };

    if (failure->subject && failure->expected)
      g_array_append_val (marks, expected);
    if (failure->subject && failure->actual)
      g_array_append_val (marks, actual);
  }
  imm_selection_mark (workbench->selection, marks);
}

gboolean
imm_test_run_show (ImmWorkbench *workbench, const ImmTestReplay *replay,
                   const ImmTestResult *result, const ImmTestFailure *failure)
{
  ImmSession *session = imm_runner_get_session (workbench->runner);

  if (imm_runner_get_options (workbench->runner)->build.call != &replay->test->study.root)
    return FALSE;
  imm_test_replay_send (replay, session);
  mark_failures (workbench, result);
  if (failure) {
    imm_session_seek_time (session, failure->moment.time);
    imm_shell_present_panel (workbench->shell, "timing");
  }
  return TRUE;
}
