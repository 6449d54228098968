/* The course's atomic exercises can be solved by drawing what their hints say. */
#include "analysis/phase-graph/graph.h"
#include "edit/atomic/confluent.h"
#include "study/exercise/checks.h"
#include "support/programs.h"

static ImmProgram *program;
static GError *error;

static void
begin (const char *name)
{
  g_autofree char *text = NULL;

  g_assert_true (g_file_get_contents (
      g_test_get_filename (G_TEST_DIST, "models", "course", name, NULL), &text, NULL, NULL));
  program = test_program_new (text);
}

static const ImmModel *
get_model (void)
{
  return imm_program_find_model (program, NULL);
}

static void
apply (ImmPatch *made)
{
  g_autoptr (ImmPatch) patch = made;
  g_autofree char *text = NULL;

  g_assert_no_error (error);
  text = imm_patch_apply (patch);
  imm_program_unref (program);
  program = test_program_new (text);
}

static void
declare (ImmMemberKind kind, const char *name, const char *type)
{
  apply (imm_edit_add_atomic_member (program, get_model (), &(ImmMember){ kind, name, type, NULL },
                                     &error));
}

static void
draw (ImmDrawnTransition transition)
{
  apply (imm_edit_add_transition (program, get_model (), &transition, &error));
}

/* With no actions, it is deleted. */
static void
change_input_loop (const char *actions)
{
  g_autoptr (ImmPhaseGraph) graph = imm_phase_graph_new (get_model ());

  for (int i = 0; i < (int) graph->edges->len; i++) {
    const ImmPhaseEdge *found = imm_phase_graph_get_edge (graph, i);

    if (found->from == found->to && found->input >= 0) {
      ImmDrawnEdge edge = imm_phase_graph_get_drawn_edge (graph, i);
      g_auto (ImmDrawnTransition) transition = imm_drawn_transition_read (get_model (), &edge);

      g_free (transition.actions);
      transition.actions = g_strdup (actions);
      apply (actions
                 ? imm_edit_change_transition (program, get_model (), &edge, &transition, &error)
                 : imm_edit_remove_transition (program, get_model (), &edge, &error));
      return;
    }
  }
}

static void
assert_solved (void)
{
  g_test_message ("%s", ((const ImmSyntax *) program->files->pdata[0])->source->text);
  for (guint i = 0; i < program->exercise->n_checks; i++) {
    g_autoptr (ImmCheckOutcome) outcome = imm_check_run (program, &program->exercise->checks[i],
                                                         &(ImmTestOptions) IMM_TEST_OPTIONS_INIT);
    g_autofree char *failures = imm_test_result_describe (outcome->result);

    g_assert_cmpstr (failures, ==, "");
  }
  g_clear_pointer (&program, imm_program_unref);
}

static void
test_first_models (void)
{
  begin ("01-doorbell.devs");
  declare (IMM_MEMBER_PHASE, "winding", NULL);
  draw ((ImmDrawnTransition){ "quiet", "winding", "press", .stay = "2" });
  draw ((ImmDrawnTransition){ "winding", "quiet", .after = "2", .outputs = "send ring" });
  assert_solved ();

  begin ("02-lighthouse.devs");
  declare (IMM_MEMBER_PHASE, "lit", NULL);
  declare (IMM_MEMBER_OUTPUT, "flash", NULL);
  draw ((ImmDrawnTransition){ "dark", "lit", .after = "4", .outputs = "send flash" });
  draw ((ImmDrawnTransition){ "lit", "dark", .after = "1" });
  assert_solved ();

  begin ("04-locker.devs");
  declare (IMM_MEMBER_STATE, "kept", "int");
  declare (IMM_MEMBER_PHASE, "answering", NULL);
  draw ((ImmDrawnTransition){ "idle", "idle", "store", .actions = "kept = value" });
  draw ((ImmDrawnTransition){ "idle", "answering", "ask", .stay = "1" });
  draw ((ImmDrawnTransition){ "answering", "idle", .after = "1", .outputs = "send answer(kept)" });
  assert_solved ();

  begin ("05-egg-box.devs");
  declare (IMM_MEMBER_PHASE, "closing", NULL);
  draw ((ImmDrawnTransition){ "filling", "filling", "egg", "eggs < 2", .actions = "eggs += 1" });
  draw ((ImmDrawnTransition){ "filling", "closing", "egg", .actions = "eggs = 0", .stay = "0" });
  draw ((ImmDrawnTransition){ "closing", "filling", .after = "0", .outputs = "send full" });
  assert_solved ();

  begin ("06-bath.devs");
  change_input_loop ("litres += flow * e\nflow = value");
  assert_solved ();
}

static void
test_processors (void)
{
  begin ("07-printer.devs");
  change_input_loop (NULL);
  assert_solved ();

  begin ("08-print-queue.devs");
  draw ((ImmDrawnTransition){ "busy", "busy", "in", .actions = "jobs.push(value)",
                              .keeps_time = TRUE });
  draw ((ImmDrawnTransition){ "busy", "busy", .guard = "len(jobs) > 1", .after = "5",
                              .outputs = "send out(jobs[0])", .actions = "jobs.pop_front()" });
  assert_solved ();

  begin ("09-oven.devs");
  apply (imm_edit_set_confluent_rule (program, get_model (), IMM_CONFLUENT_INTERNAL_FIRST, &error));
  assert_solved ();
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/course/first-models", test_first_models);
  g_test_add_func ("/course/processors", test_processors);
  return g_test_run ();
}
