#include "app/panels/marking/failure-window.h"

#include <glib/gi18n.h>

#include "app/panels/properties/failing-run.h"
#include "app/panels/tests/test-run.h"

#define OPENING_KEY "imm-marked-failure"

/* It belongs to the new window, and keeps the student's unpacked files for it. */
typedef struct {
  ImmMarked *marked;
  guint check;
  ImmProgram *program; /* once the text has been checked */
  /* One of these, while the model is being built. */
  ImmTestReplay *replay;
  ImmExploration *exploration;
} Opening;

typedef struct {
  ImmProgram *program;
  double seconds;
  ImmExploration *result;
} Search;

static void
free_opening (Opening *self)
{
  g_clear_pointer (&self->replay, imm_test_replay_free);
  g_clear_pointer (&self->exploration, imm_exploration_free);
  g_clear_pointer (&self->program, imm_program_unref);
  g_object_unref (self->marked);
  g_free (self);
}

static Opening *
get_opening (ImmWorkbench *workbench)
{
  return g_object_get_data (G_OBJECT (workbench), OPENING_KEY);
}

static void
on_model_changed (ImmWorkbench *workbench)
{
  Opening *self = get_opening (workbench);
  g_autoptr (ImmTestReplay) replay = g_steal_pointer (&self->replay);
  g_autoptr (ImmExploration) exploration = g_steal_pointer (&self->exploration);
  const ImmTestFailure *failure = imm_marked_get_failure (self->marked, self->check);

  if (exploration || replay)
    imm_shell_present_panel (workbench->shell, "diagram");
  if (exploration)
    imm_failing_run_show (workbench, exploration);
  else if (replay && imm_test_run_show (workbench, replay,
                                        self->marked->results->pdata[self->check], failure))
    imm_shell_toast (workbench->shell, "%s", failure->message);
}

static void
free_search (Search *self)
{
  g_clear_pointer (&self->result, imm_exploration_free);
  imm_program_unref (self->program);
  g_free (self);
}

/* Marking keeps no failing runs, as each would hold a whole program. */
static gboolean
search (ImmJob *job, Search *self, GError **error)
{
  self->result = imm_explore (
      self->program, self->program->properties->pdata[0],
      &(ImmExploreOptions){ .cancelled = imm_job_get_cancelled (job), .seconds = self->seconds });
  return !g_cancellable_set_error_if_cancelled (imm_job_get_cancellable (job), error);
}

static void
on_searched (gpointer owner, gpointer data, const GError *error)
{
  ImmWorkbench *workbench = owner;
  Opening *self = get_opening (workbench);
  Search *done = data;

  if (error || done->program != imm_document_get_program (workbench->document))
    return;
  if (done->result->counterexample) {
    self->exploration = g_steal_pointer (&done->result);
    imm_failing_run_build (workbench, self->exploration);
  } else {
    imm_shell_present_panel (workbench->shell, "tests");
    imm_shell_toast (workbench->shell, "%s",
                     imm_marked_get_failure (self->marked, self->check)->message);
  }
}

static void
on_checked (ImmWorkbench *workbench)
{
  Opening *self = get_opening (workbench);

  if (self->program || !imm_document_is_current (workbench->document))
    return;
  self->program = imm_program_ref (imm_document_get_program (workbench->document));
  if (self->program->tests->len > 0) {
    self->replay = imm_test_replay_new (self->program, self->program->tests->pdata[0]);
    if (self->replay)
      imm_test_run_build (workbench, self->replay);
  } else if (self->program->properties->len > 0) {
    Search *work = g_new (Search, 1);

    *work = (Search){ imm_program_ref (self->program), self->marked->marks->seconds, NULL };
    imm_shell_run_job (workbench->shell, _ ("Finding the failing run"), (ImmJobWork) search,
                       on_searched, workbench, work, (GDestroyNotify) free_search);
  }
}

static ImmWorkbench *
open_check (ImmWorkbench *teacher, const ImmMarked *marked, guint check)
{
  const ImmTestResult *result = marked->results->pdata[check];
  g_autofree char *title = g_strdup_printf ("%s – %s", marked->submission->student, result->name);
  g_autofree char *note =
      g_strdup_printf (_ ("Your check, with the models of “%s”."), marked->submission->name);
  g_autofree char *checks = imm_mark_scheme_isolate (marked->marks->scheme, check);
  g_autofree char *text = g_strdup_printf ("# %s\n%s", g_strdelimit (note, "\n\r", ' '), checks);

  return imm_shell_open_text (teacher->shell, g_strdelimit (title, "/\n\r", ' '), text);
}

gboolean
imm_failure_has_run (const ImmMarked *marked, guint check)
{
  return ((const ImmTestResult *) marked->results->pdata[check])->seconds > 0;
}

void
imm_failure_open (ImmWorkbench *teacher, ImmMarked *marked, guint check)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (ImmSource) student = NULL;
  ImmWorkbench *workbench;
  Opening *self;

  if (!imm_failure_has_run (marked, check)) {
    imm_shell_reveal (teacher->shell, imm_marked_get_failure (marked, check)->span);
    return;
  }
  student = imm_source_read (marked->submission->path, &error);
  if (!student) {
    imm_shell_toast (teacher->shell, "%s", error->message);
    return;
  }
  workbench = open_check (teacher, marked, check);
  self = g_new (Opening, 1);
  *self = (Opening){ g_object_ref (marked), .check = check };
  g_object_set_data_full (G_OBJECT (workbench), OPENING_KEY, self, (GDestroyNotify) free_opening);
  g_signal_connect_object (workbench->document, "checked", G_CALLBACK (on_checked), workbench,
                           G_CONNECT_SWAPPED | G_CONNECT_AFTER);
  g_signal_connect_object (workbench->runner, "model-changed", G_CALLBACK (on_model_changed),
                           workbench, G_CONNECT_SWAPPED | G_CONNECT_AFTER);
  imm_document_set_stand_in (workbench->document, student, marked->marks->teacher->path);
}
