#include "study/exercise/questions.h"

#include <glib/gi18n.h>
#include <string.h>

#include "run/changes.h"
#include "study/testing/expectations.h"
#include "study/testing/runner.h"

#define MOST_CHOICES 4
#define MOST_OUTPUT_BYTES 300
#define MOST_VALUE_BYTES 60

typedef struct {
  ImmObserver observer;
  guint32 movers;
  GString *outputs;
} Listener;

static void
note_output (ImmObserver *observer, const ImmPortValue *sent)
{
  Listener *self = (Listener *) observer;
  g_autofree char *sender = NULL;
  g_autoptr (GString) message = NULL;

  if (sent->is_input || self->outputs->len > MOST_OUTPUT_BYTES)
    return;
  sender = imm_instance_describe (sent->instance);
  message = g_string_new (imm_instance_get_output (sent->instance, sent->port)->name);
  if (sent->type != &imm_type_none) {
    g_string_append_c (message, '(');
    imm_value_append_limited (message, sent->type, sent->value, IMM_SPELL_SOURCE, MOST_VALUE_BYTES);
    g_string_append_c (message, ')');
  }
  g_string_append (self->outputs, self->outputs->len > 0 ? ", " : "");
  g_string_append_printf (self->outputs, _ ("%s sends %s"), sender, message->str);
  if (self->outputs->len > MOST_OUTPUT_BYTES)
    g_string_append (self->outputs, "…");
}

static void
note_transition (ImmObserver *observer, const ImmTransition *transition)
{
  if (transition->kind != IMM_TRANSITION_EXTERNAL)
    ((Listener *) observer)->movers |= 1U << transition->instance->leaf;
}

static const char *
spell_silence (void)
{
  return _ ("nothing is sent");
}

static void
clear_question (ImmQuestion *question)
{
  g_free (question->outputs);
  g_strfreev (question->choices);
}

static void
schedule_lines (ImmRun *run, const GArray *lines, ImmDiagnostics *diagnostics)
{
  const ImmInstance *root = imm_tree_get_root (imm_run_get_tree (run));

  for (guint i = 0; i < lines->len; i++) {
    const ImmTestLine *line = &g_array_index (lines, ImmTestLine, i);
    const ImmTestClause *clause = line->clause;
    ImmPortRange ports;

    if (clause->kind == IMM_TEST_SEND &&
        imm_test_find_ports (root, clause->port, TRUE, clause->node->span, &ports, diagnostics)) {
      imm_simulator_schedule (imm_run_get_simulator (run), line->time, root, ports.first,
                              imm_value_ref (line->type, line->value), diagnostics);
    } else if (clause->kind == IMM_TEST_SET && clause->time) {
      g_autofree char *value = imm_value_format (line->type, line->value, IMM_SPELL_SOURCE);

      imm_run_schedule_change (run, line->time, clause->parameter, value, diagnostics);
    }
  }
}

/* FALSE if it was cancelled. */
static gboolean
gather (ImmQuestions *self, ImmRun *run, ImmTime until)
{
  ImmSimulator *simulator = imm_run_get_simulator (run);
  g_autoptr (GString) outputs = g_string_new (NULL);
  Listener listener = { { .send = note_output, .after_transition = note_transition }, 0, outputs };
  ImmStop stop = IMM_STOP_CYCLES;

  imm_simulator_add_observer (simulator, &listener.observer);
  for (guint64 cycle = 0; stop == IMM_STOP_CYCLES && self->items->len < IMM_MOST_QUESTIONS;
       cycle++) {
    ImmQuestion question = { cycle, .time = imm_simulator_peek (simulator).time };

    listener.movers = 0;
    g_string_truncate (outputs, 0);
    stop = imm_run_advance (run, until, 1);
    if (listener.movers == 0)
      continue;
    question.movers = listener.movers;
    question.outputs = g_strdup (outputs->len > 0 ? outputs->str : spell_silence ());
    g_array_append_val (self->items, question);
  }
  imm_simulator_remove_observer (simulator, &listener.observer);
  return stop != IMM_STOP_PAUSED && stop != IMM_STOP_CANCELLED;
}

static void
offer (GPtrArray *choices, const char *outputs)
{
  if (choices->len < MOST_CHOICES &&
      !g_ptr_array_find_with_equal_func (choices, outputs, g_str_equal, NULL))
    g_ptr_array_add (choices, g_strdup (outputs));
}

static int
compare_choices (gconstpointer a, gconstpointer b)
{
  return strcmp (*(const char *const *) a, *(const char *const *) b);
}

/* What is sent just before and just after is the easiest to mistake for the answer. */
static GStrv
list_choices (const GArray *items, guint position)
{
  const ImmQuestion *all = (const ImmQuestion *) items->data;
  GPtrArray *choices = g_ptr_array_new ();

  offer (choices, all[position].outputs);
  offer (choices, spell_silence ());
  for (guint distance = 1; distance < items->len; distance++) {
    if (position + distance < items->len)
      offer (choices, all[position + distance].outputs);
    if (distance <= position)
      offer (choices, all[position - distance].outputs);
  }
  g_ptr_array_sort (choices, compare_choices);
  g_ptr_array_add (choices, NULL);
  return (GStrv) g_ptr_array_free (choices, FALSE);
}

static ImmQuestions *
ask_of_run (ImmRun *run, ImmTime until, ImmSpan span, ImmDiagnostics *diagnostics)
{
  const ImmTree *tree = imm_run_get_tree (run);
  guint n_leaves = imm_tree_count_leaves (tree);
  g_autoptr (ImmQuestions) self = NULL;

  if (n_leaves > IMM_MOST_CANDIDATES) {
    imm_diagnostics_error (diagnostics, span,
                           _ ("Questions can be asked of at most %d atomic components."),
                           IMM_MOST_CANDIDATES);
    return NULL;
  }
  self = g_new (ImmQuestions, 1);
  *self = (ImmQuestions){ g_new0 (char *, n_leaves + 1),
                          g_array_new (FALSE, FALSE, sizeof (ImmQuestion)),
                          imm_run_get_program (run)->resolution };
  g_array_set_clear_func (self->items, (GDestroyNotify) clear_question);
  for (guint i = 0; i < n_leaves; i++)
    self->candidates[i] = imm_instance_describe (imm_tree_get_leaf (tree, i));
  if (!gather (self, run, until))
    return NULL;
  imm_run_report_error (run, diagnostics);
  if (self->items->len == 0 && diagnostics->n_errors == 0)
    imm_diagnostics_error (diagnostics, span,
                           _ ("No component’s time is ever up, so there is nothing to ask."));
  for (guint i = 0; i < self->items->len; i++)
    g_array_index (self->items, ImmQuestion, i).choices = list_choices (self->items, i);
  return diagnostics->n_errors == 0 ? g_steal_pointer (&self) : NULL;
}

ImmQuestions *
imm_questions_new (const ImmProgram *program, const ImmTest *prediction, const gint *cancelled,
                   ImmDiagnostics *diagnostics)
{
  g_autoptr (ImmVm) vm = imm_vm_new (program);
  g_autoptr (GArray) lines = imm_test_evaluate_lines (program, prediction, vm, diagnostics);
  g_auto (GStrv) settings = lines ? imm_test_list_settings (lines) : NULL;
  g_autoptr (ImmScript) script = NULL;
  g_autoptr (ImmRun) run = NULL;
  ImmRunOptions options = IMM_RUN_OPTIONS_INIT;
  ImmTime until = IMM_TIME_NEVER;

  if (!lines ||
      !imm_test_evaluate_time (program, vm, prediction->study.until, &until, diagnostics) ||
      !imm_test_configure (prediction, vm, &options, diagnostics) ||
      !imm_test_evaluate_script (program, prediction, vm, &script, diagnostics))
    return NULL;
  options.engine = IMM_ENGINE_INTERPRET;
  options.build.cancelled = cancelled;
  options.build.settings = (const char *const *) settings;
  options.script = script;
  run = imm_run_new (program, &options, diagnostics, NULL);
  if (!run)
    return NULL;
  schedule_lines (run, lines, diagnostics);
  return ask_of_run (run, until, prediction->study.node->name_span, diagnostics);
}

void
imm_questions_free (ImmQuestions *self)
{
  g_strfreev (self->candidates);
  g_array_unref (self->items);
  g_free (self);
}

ImmWrongParts
imm_questions_judge (const ImmQuestions *self, guint position, const ImmAnswer *answer)
{
  const ImmQuestion *question = &g_array_index (self->items, ImmQuestion, position);
  g_autofree char *typed = g_strdelimit (g_strstrip (g_strdup (answer->time)), ",", '.');
  ImmTime time;
  gboolean is_on_time = imm_time_parse (typed, self->resolution, &time) &&
                        ABS (time - question->time) <= self->resolution / 2000;

  return (answer->movers == question->movers ? 0 : IMM_WRONG_MOVERS) |
         (is_on_time ? 0 : IMM_WRONG_TIME) |
         (g_strcmp0 (answer->outputs, question->outputs) == 0 ? 0 : IMM_WRONG_OUTPUTS);
}

char *
imm_questions_tell (const ImmQuestions *self, guint position)
{
  const ImmQuestion *question = &g_array_index (self->items, ImmQuestion, position);
  g_autofree char *time = imm_time_format (question->time, self->resolution);
  g_autoptr (GString) movers = g_string_new (NULL);

  for (guint i = 0; self->candidates[i]; i++)
    if (question->movers & (1U << i))
      g_string_append_printf (movers, "%s%s", movers->len ? _ (" and ") : "", self->candidates[i]);
  return g_strdup_printf (_ ("At %s the time is up for %s, and %s."), time, movers->str,
                          question->outputs);
}
