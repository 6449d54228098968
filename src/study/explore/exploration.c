/* What came of a search: in words, as a mark, and as a test. */
#include "study/explore/explore.h"

#include <glib/gi18n.h>

#include "edit/patch.h"
#include "study/explore/claims.h"

void
imm_exploration_free (ImmExploration *self)
{
  g_clear_pointer (&self->counterexample, imm_counterexample_free);
  imm_program_unref (self->program);
  g_free (self->reason);
  g_free (self);
}

char *
imm_exploration_explain (const ImmExploration *self)
{
  const ImmCounterexample *run = self->counterexample;
  g_autofree char *cause = NULL;

  /* Where nothing is offered, that no input arrives goes without saying. */
  for (guint i = 0; run && !cause && i <= run->happenings->len; i++)
    if (i == run->happenings->len
            ? self->property->n_offers > 0 && (self->claim || run->time > 0)
            : g_array_index (run->happenings, ImmHappening, i).kind != IMM_HAPPENING_OUTPUT)
      cause = imm_counterexample_describe (run, self->program->resolution);
  return cause ? g_strconcat (cause, " ", self->reason, NULL) : g_strdup (self->reason);
}

ImmTestResult *
imm_exploration_to_test_result (const ImmExploration *self)
{
  const ImmStudy *study = &self->property->study;
  ImmTestResult *result = imm_test_result_new (study->name, study->node->span.source->path);
  g_autofree char *explanation = imm_exploration_explain (self);

  result->seconds = self->seconds;
  if (self->verdict != IMM_VERDICT_HOLDS)
    imm_test_result_add (
        result, (ImmTestFailure){
                    self->span,
                    { self->counterexample ? self->counterexample->time : 0, -1 },
                    .message = self->verdict == IMM_VERDICT_FAILS
                                   ? g_steal_pointer (&explanation)
                                   : g_strdup_printf (_ ("It is undecided. %s"), explanation) });
  return result;
}

static void
append_span (GString *out, const char *before, ImmSpan span, const char *after)
{
  g_string_append (out, before);
  g_string_append_len (out, span.source->text + span.start, span.end - span.start);
  g_string_append (out, after);
}

static void
append_time (GString *out, const ImmExploration *self, const char *before, ImmTime time)
{
  g_string_append (out, before);
  imm_time_append (out, time, self->program->resolution);
}

static void
append_happening (GString *out, const ImmExploration *self, const ImmHappening *happening)
{
  g_autofree char *message = imm_happening_spell_message (happening);

  append_time (out, self, "  at ", happening->time);
  if (happening->kind == IMM_HAPPENING_DRAW) {
    g_autofree char *draw = g_strdelimit (imm_span_copy_text (happening->span), "\n", ' ');

    g_string_append_printf (out, " draw %s  # %s: %s\n", happening->value, happening->name, draw);
  } else {
    g_string_append_printf (out, " %s %s\n",
                            happening->kind == IMM_HAPPENING_INPUT ? "send"
                            : happening->kind == IMM_HAPPENING_TIE ? "select"
                                                                   : "expect",
                            message);
  }
}

/* For `same as`, the other model's outputs are what is expected. */
static void
append_run (GString *out, const ImmExploration *self)
{
  const ImmCounterexample *run = self->counterexample;
  const ImmHappening *last = NULL;

  for (guint i = 0; i < run->happenings->len; i++) {
    const ImmHappening *happening = &g_array_index (run->happenings, ImmHappening, i);

    if (happening->kind == IMM_HAPPENING_OUTPUT
            ? !run->port || happening->side == run->side
            : happening->kind != IMM_HAPPENING_INPUT && happening->side != run->side)
      continue;
    if (last && last->kind == IMM_HAPPENING_TIE && happening->kind == IMM_HAPPENING_TIE &&
        last->time == happening->time && !happening->starts_loop)
      g_string_append_printf (g_string_truncate (out, out->len - 1), ", %s\n", happening->name);
    else
      append_happening (out, self, happening);
    last = happening;
  }
}

static void
append_ignore (GString *out, const ImmModel *model)
{
  for (guint i = 0; i < model->n_outputs; i++)
    g_string_append_printf (out, "%s%s%s", i == 0 ? "  ignore " : ", ", model->outputs[i].name,
                            i + 1 == model->n_outputs ? "\n" : "");
}

/* No run shows that a `possibly` fails, so its test expects the condition at time 0. */
char *
imm_exploration_write_test (const ImmExploration *self)
{
  const ImmStudy *study = &self->property->study;
  const ImmCounterexample *run = self->counterexample;
  gboolean is_own = !run || run->side == IMM_SIDE_OWN;
  const ImmModelCall *call = is_own ? &study->root : &self->property->other;
  g_autofree char *explanation = NULL, *title = NULL;
  GString *out;

  if (self->verdict != IMM_VERDICT_FAILS)
    return NULL;
  explanation = g_strdelimit (imm_exploration_explain (self), "\r\n", ' ');
  title = imm_quote_text (study->name);
  out = g_string_new (NULL);
  g_string_printf (out, "# %s\ntest %s", explanation, title);
  append_span (out, " for ", call->node->span, " {\n");
  for (guint i = 0; is_own && i < study->n_choices; i++)
    append_span (out, "  ", study->choices[i].node->span, "\n");
  if (!run || !run->port)
    append_ignore (out, call->model);
  if (run)
    append_run (out, self);
  if (self->claim && self->claim->condition) {
    const ImmProbe *trigger = self->claim->trigger;
    gboolean is_in_trigger = trigger && self->span.source == trigger->function->span.source &&
                             !imm_span_equal (self->span, self->claim->node->span) &&
                             self->span.start >= trigger->function->span.start &&
                             self->span.end <= trigger->function->span.end;

    append_time (out, self, "  at ", run ? run->time : 0);
    append_span (out, " expect ",
                 (is_in_trigger ? trigger : self->claim->condition)->function->span, "\n");
  }
  append_time (out, self, "  until ", run ? run->time : 0);
  return g_string_free (g_string_append (out, "\n}\n"), FALSE);
}
