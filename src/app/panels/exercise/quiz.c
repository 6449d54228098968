#include "app/panels/exercise/quiz.h"

#include <glib/gi18n.h>

#include "app/panels/exercise/prose.h"
#include "app/widgets/helpers.h"
#include "config.h"

struct _ImmQuiz {
  GtkBox parent_instance;
  GtkLabel *heading;
  GtkLabel *inputs;
  GtkWidget *form;
  GtkWidget *movers_section;
  GtkBox *movers;
  GtkEditable *time;
  GtkWidget *outputs_section;
  GtkBox *outputs;
  GtkLabel *feedback;
  GtkWidget *answer_buttons;
  GtkButton *go_on;

  ImmSession *session;
  const ImmQuestions *questions; /* NULL while it is suspended */
  guint position;
  guint n_shown;
};

G_DEFINE_FINAL_TYPE (ImmQuiz, imm_quiz, GTK_TYPE_BOX)

static const ImmQuestion *
get_question (ImmQuiz *self)
{
  return &g_array_index (self->questions->items, ImmQuestion, self->position);
}

static void
say (ImmQuiz *self, const char *text, const char *style)
{
  gtk_label_set_text (self->feedback, text);
  gtk_widget_set_css_classes (GTK_WIDGET (self->feedback), (const char *[]){ style, NULL });
  gtk_widget_set_visible (GTK_WIDGET (self->feedback), *text != '\0');
  g_signal_emit_by_name (self, "changed");
}

static void
fill_choices (GtkBox *box, GStrv choices, gboolean is_exclusive)
{
  imm_box_clear (box);
  for (GStrv choice = choices; *choice; choice++) {
    GtkWidget *button = gtk_check_button_new ();

    gtk_check_button_set_child (GTK_CHECK_BUTTON (button), imm_prose_new (*choice, ""));
    imm_widget_set_label (button, *choice);
    if (is_exclusive && choice != choices)
      gtk_check_button_set_group (GTK_CHECK_BUTTON (button),
                                  GTK_CHECK_BUTTON (gtk_widget_get_first_child (GTK_WIDGET (box))));
    gtk_box_append (box, button);
  }
}

/* A bit for each. The only choice needs no choosing. */
static guint32
read_choices (GtkBox *box)
{
  guint32 chosen = 0;
  guint count = 0;

  for (GtkWidget *button = gtk_widget_get_first_child (GTK_WIDGET (box)); button;
       button = gtk_widget_get_next_sibling (button))
    chosen |= (guint32) gtk_check_button_get_active (GTK_CHECK_BUTTON (button)) << count++;
  return count == 1 ? 1 : chosen;
}

static void
show_form (ImmQuiz *self, gboolean is_asking)
{
  gtk_widget_set_visible (self->form, is_asking);
  gtk_widget_set_visible (self->answer_buttons, is_asking);
  gtk_widget_set_visible (GTK_WIDGET (self->go_on), !is_asking);
}

static void
ask (ImmQuiz *self)
{
  g_autofree char *heading =
      g_strdup_printf (_ ("Question %u of %u"), self->position + 1, self->questions->items->len);

  imm_session_hold (self->session, NULL);
  imm_session_seek_cycle (self->session, get_question (self)->cycle);
  imm_session_hold (self->session, _ ("The run waits for your answer, beside the task."));
  gtk_label_set_text (self->heading, heading);
  fill_choices (self->movers, self->questions->candidates, FALSE);
  fill_choices (self->outputs, get_question (self)->choices, TRUE);
  gtk_widget_set_visible (self->movers_section, self->questions->candidates[1] != NULL);
  gtk_widget_set_visible (self->outputs_section, get_question (self)->choices[1] != NULL);
  gtk_editable_set_text (self->time, "");
  say (self, "", NULL);
  show_form (self, TRUE);
}

static const char *
conclude (ImmQuiz *self)
{
  gtk_button_set_label (self->go_on, _ ("Go Through It Again"));
  if (self->n_shown > 0)
    return _ ("That was the last question. To pass, answer them all without being shown.");
  g_signal_emit_by_name (self, "passed");
  return _ ("That was the last question.");
}

static void
reveal (ImmQuiz *self, gboolean is_right)
{
  g_autofree char *answer = imm_questions_tell (self->questions, self->position);
  gboolean is_last = self->position + 1 == self->questions->items->len;
  g_autofree char *text = NULL;

  self->n_shown += !is_right;
  imm_session_hold (self->session, NULL);
  imm_session_step (self->session, IMM_STRIDE_CYCLE);
  if (!is_last)
    imm_session_hold (self->session, _ ("Press Next Question, beside the task, to go on."));
  gtk_button_set_label (self->go_on, _ ("Next Question"));
  text =
      g_strjoin (" ", is_right ? _ ("Right.") : "", answer, is_last ? conclude (self) : NULL, NULL);
  say (self, g_strchug (text), is_right ? "success" : NULL);
  gtk_widget_show (GTK_WIDGET (self->go_on));
  gtk_widget_grab_focus (GTK_WIDGET (self->go_on));
  show_form (self, FALSE);
}

static void
on_answered (ImmQuiz *self)
{
  int output = g_bit_nth_lsf (read_choices (self->outputs), -1);
  ImmAnswer answer = { read_choices (self->movers), gtk_editable_get_text (self->time), NULL };
  g_autoptr (GString) text = g_string_new (_ ("Not quite."));
  ImmWrongParts wrong;

  if (!self->questions)
    return;
  if (answer.movers == 0 || !*answer.time || output < 0) {
    say (self, _ ("Answer each part first."), NULL);
    return;
  }
  answer.outputs = get_question (self)->choices[output];
  wrong = imm_questions_judge (self->questions, self->position, &answer);
  if (wrong == 0) {
    reveal (self, TRUE);
    return;
  }
  if (wrong & IMM_WRONG_MOVERS)
    g_string_append_printf (text, " %s", _ ("Look again at who has the least time left."));
  if (wrong & IMM_WRONG_TIME)
    g_string_append_printf (text, " %s", _ ("The clock will show another time."));
  if (wrong & IMM_WRONG_OUTPUTS)
    g_string_append_printf (text, " %s", _ ("Look again at what is sent."));
  say (self, text->str, "error");
}

static void
on_given_up (ImmQuiz *self)
{
  if (self->questions)
    reveal (self, FALSE);
}

static void
on_going_on (ImmQuiz *self)
{
  if (!self->questions)
    return;
  if (++self->position == self->questions->items->len)
    self->position = self->n_shown = 0;
  gtk_widget_show (self->form);
  gtk_widget_grab_focus (GTK_WIDGET (self->time));
  ask (self);
}

static void
list_inputs (ImmQuiz *self, const ImmTestReplay *replay)
{
  g_autoptr (GString) text = g_string_new (NULL);

  for (guint i = 0; i < replay->inputs->len; i++) {
    const ImmTestInput *input = &g_array_index (replay->inputs, ImmTestInput, i);
    g_autofree char *line = imm_span_copy_text (input->clause->node->span);

    g_string_append_printf (text, "%s%s", i ? "; " : _ ("Inputs: "), line);
  }
  gtk_label_set_text (self->inputs, text->str);
  gtk_widget_set_visible (GTK_WIDGET (self->inputs), text->len > 0);
}

void
imm_quiz_start (ImmQuiz *self, ImmSession *session, const ImmCheckOutcome *outcome,
                gboolean goes_on)
{
  g_set_object (&self->session, session);
  self->questions = outcome->questions;
  if (!goes_on || self->position >= self->questions->items->len)
    self->position = self->n_shown = 0;
  list_inputs (self, outcome->replay);
  ask (self);
  gtk_widget_show (GTK_WIDGET (self));
}

void
imm_quiz_suspend (ImmQuiz *self)
{
  if (self->questions) {
    imm_session_hold (self->session, NULL);
    /* For a frame that conceals nothing. */
    imm_session_stop (self->session);
  }
  self->questions = NULL;
}

void
imm_quiz_leave (ImmQuiz *self)
{
  imm_quiz_suspend (self);
  gtk_widget_hide (GTK_WIDGET (self));
}

static void
imm_quiz_finalize (GObject *object)
{
  g_clear_object (&IMM_QUIZ (object)->session);
  G_OBJECT_CLASS (imm_quiz_parent_class)->finalize (object);
}

static void
imm_quiz_class_init (ImmQuizClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = imm_quiz_finalize;
  g_signal_new ("changed", IMM_TYPE_QUIZ, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  g_signal_new ("passed", IMM_TYPE_QUIZ, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               IMM_RESOURCE_PREFIX "/ui/exercise/quiz.ui");
  gtk_widget_class_bind_template_child (widget_class, ImmQuiz, heading);
  gtk_widget_class_bind_template_child (widget_class, ImmQuiz, inputs);
  gtk_widget_class_bind_template_child (widget_class, ImmQuiz, form);
  gtk_widget_class_bind_template_child (widget_class, ImmQuiz, time);
  gtk_widget_class_bind_template_child (widget_class, ImmQuiz, movers_section);
  gtk_widget_class_bind_template_child (widget_class, ImmQuiz, movers);
  gtk_widget_class_bind_template_child (widget_class, ImmQuiz, outputs_section);
  gtk_widget_class_bind_template_child (widget_class, ImmQuiz, outputs);
  gtk_widget_class_bind_template_child (widget_class, ImmQuiz, feedback);
  gtk_widget_class_bind_template_child (widget_class, ImmQuiz, answer_buttons);
  gtk_widget_class_bind_template_child (widget_class, ImmQuiz, go_on);
  gtk_widget_class_bind_template_callback (widget_class, on_answered);
  gtk_widget_class_bind_template_callback (widget_class, on_given_up);
  gtk_widget_class_bind_template_callback (widget_class, on_going_on);
  gtk_widget_class_bind_template_callback (widget_class, imm_quiz_leave);
}

static void
imm_quiz_init (ImmQuiz *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
