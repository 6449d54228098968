/* The Exercise tab: the task, checks that run after each edit, hints, and the way through the
 * course. */
#include <glib/gi18n.h>

#include "app/document/course.h"
#include "app/panels/exercise/check-batch.h"
#include "app/panels/exercise/check-row.h"
#include "app/panels/exercise/handout-dialog.h"
#include "app/panels/exercise/prose.h"
#include "app/panels/exercise/quiz.h"
#include "app/panels/properties/failing-run.h"
#include "app/panels/tests/test-run.h"
#include "app/widgets/helpers.h"
#include "app/workbench/panel.h"
#include "config.h"

#define MARGIN_IN_SIGHT 18

#define IMM_TYPE_EXERCISE_PANE (imm_exercise_pane_get_type ())
G_DECLARE_FINAL_TYPE (ImmExercisePane, imm_exercise_pane, IMM, EXERCISE_PANE, GtkBox)

struct _ImmExercisePane {
  GtkBox parent_instance;
  GtkScrolledWindow *scroller;
  GtkLabel *place;
  GtkBox *task;
  ImmQuiz *quiz;
  GtkListBox *checks;
  GtkBox *hints;
  GtkButton *hint_button;
  GtkLabel *summary;
  GtkLevelBar *level;
  GtkWidget *course_buttons;
  GtkButton *next_button;

  ImmWorkbench *workbench;
  ImmProgram *program;  /* whose exercise is on show */
  ImmJob *checking;     /* of that program */
  ImmCheckBatch *batch; /* of the rows; it lags behind the program while that is being checked */
  GHashTable *answered; /* the titles of the predictions that the student has passed */
  guint n_hints;        /* on show */
  guint opened;         /* the check whose run was asked for last */
  gboolean is_opening;  /* its model is being built */
  gboolean resumes_quiz;
  GtkWidget *sought; /* the part that is about to be scrolled to */
  guint n_ticks;
};

G_DEFINE_FINAL_TYPE (ImmExercisePane, imm_exercise_pane, GTK_TYPE_BOX)

static const ImmLesson *
get_lesson (ImmExercisePane *self)
{
  return imm_course_find_lesson (imm_document_get_path (self->workbench->document));
}

static const ImmCheckOutcome *
get_outcome (ImmExercisePane *self, guint position)
{
  return self->batch->outcomes->pdata[position];
}

static ImmStanding
get_standing (ImmExercisePane *self, guint position)
{
  const ImmCheckOutcome *outcome = get_outcome (self, position);

  return outcome->questions && g_hash_table_contains (self->answered, outcome->check->node->name)
             ? IMM_STANDING_PASSED
             : outcome->standing;
}

static ImmProgress
count_progress (ImmExercisePane *self)
{
  ImmProgress progress = { 0, self->batch ? self->batch->outcomes->len : 0 };

  for (guint i = 0; i < progress.n_checks; i++)
    progress.n_passed += get_standing (self, i) == IMM_STANDING_PASSED;
  return progress;
}

/* Showing */

/* A tick comes before its frame's layout, so the second is the first to know the new sizes. */
static gboolean
scroll_to_sought (GtkWidget *widget, GdkFrameClock *clock, gpointer data)
{
  ImmExercisePane *self = IMM_EXERCISE_PANE (widget);
  graphene_rect_t place;

  if (++self->n_ticks < 2)
    return G_SOURCE_CONTINUE;
  if (gtk_widget_compute_bounds (self->sought, gtk_widget_get_parent (self->sought), &place))
    gtk_adjustment_clamp_page (gtk_scrolled_window_get_vadjustment (self->scroller), place.origin.y,
                               place.origin.y + place.size.height + MARGIN_IN_SIGHT);
  self->sought = NULL;
  return G_SOURCE_REMOVE;
}

static void
bring_into_sight (ImmExercisePane *self, GtkWidget *part)
{
  if (!self->sought)
    gtk_widget_add_tick_callback (GTK_WIDGET (self), scroll_to_sought, NULL, NULL);
  self->sought = part;
  self->n_ticks = 0;
}

static void
show_summary (ImmExercisePane *self)
{
  const ImmProgram *latest = imm_document_get_latest_program (self->workbench->document);
  ImmProgress progress = count_progress (self);
  gboolean is_done = imm_progress_is_complete (progress) && !latest->has_errors;
  g_autofree char *count = g_strdup_printf (
      ngettext ("%u of %u check passes", "%u of %u checks pass", progress.n_checks),
      progress.n_passed, progress.n_checks);

  gtk_label_set_text (self->summary, latest->has_errors
                                         ? _ ("The checks wait until the error is mended.")
                                     : !self->batch ? _ ("Checking…")
                                     : is_done      ? _ ("Solved. Well done!")
                                                    : count);
  gtk_level_bar_set_value (self->level, (double) progress.n_passed / MAX (progress.n_checks, 1));
  gtk_widget_set_sensitive (GTK_WIDGET (self->checks), !latest->has_errors);
  (is_done ? gtk_widget_add_css_class
           : gtk_widget_remove_css_class) (GTK_WIDGET (self->next_button), "suggested-action");
}

/* The rows themselves stay, as one may have the keyboard. */
static void
show_checks (ImmExercisePane *self)
{
  const ImmLesson *lesson = get_lesson (self);
  guint n_checks = self->batch->outcomes->len;
  GtkListBoxRow *row;

  while ((row = gtk_list_box_get_row_at_index (self->checks, (int) n_checks)))
    gtk_list_box_remove (self->checks, GTK_WIDGET (row));
  for (guint i = 0; i < n_checks; i++) {
    if (!gtk_list_box_get_row_at_index (self->checks, (int) i))
      gtk_list_box_append (self->checks, gtk_list_box_row_new ());
    imm_check_row_fill (gtk_list_box_get_row_at_index (self->checks, (int) i),
                        get_outcome (self, i), get_standing (self, i));
  }
  show_summary (self);
  /* Playing with a solved exercise does not undo that. */
  if (lesson && !self->batch->program->has_errors &&
      !imm_progress_is_complete (imm_lesson_get_progress (lesson)))
    imm_lesson_set_progress (lesson, count_progress (self));
}

static void
show_hints (ImmExercisePane *self)
{
  const char *const *hints = self->program->exercise->hints;
  guint n_hints = g_strv_length ((GStrv) hints);
  g_autofree char *label = g_strdup_printf (_ ("Show Hint %u of %u"), self->n_hints + 1, n_hints);

  imm_box_clear (self->hints);
  for (guint i = 0; i < MIN (self->n_hints, n_hints); i++)
    gtk_box_append (self->hints, imm_prose_new (hints[i], "exercise-hint"));
  gtk_widget_set_visible (GTK_WIDGET (self->hints), MIN (self->n_hints, n_hints) > 0);
  gtk_button_set_label (self->hint_button, label);
  gtk_widget_set_visible (GTK_WIDGET (self->hint_button), self->n_hints < n_hints);
  imm_shell_enable_action (self->workbench->shell, "show-hint", self->n_hints < n_hints);
}

static void
show_course (ImmExercisePane *self)
{
  const ImmLesson *lesson = get_lesson (self);
  guint number = lesson ? lesson->number : 0, n_lessons = lesson ? imm_course_count_lessons () : 0;
  g_autofree char *place = g_strdup_printf (_ ("Exercise %u of %u"), number, n_lessons);

  gtk_label_set_text (self->place, place);
  gtk_widget_set_visible (GTK_WIDGET (self->place), lesson != NULL);
  gtk_widget_set_visible (self->course_buttons, lesson != NULL);
  gtk_button_set_label (self->next_button,
                        number < n_lessons ? _ ("Next Exercise") : _ ("Back to the Course"));
  imm_shell_enable_action (self->workbench->shell, "next-exercise", lesson != NULL);
  imm_shell_enable_action (self->workbench->shell, "restart-exercise", lesson != NULL);
}

static void
show_task (ImmExercisePane *self)
{
  const ImmExercise *exercise = self->program->exercise;

  imm_box_clear (self->task);
  gtk_box_append (self->task, imm_prose_new (exercise->node->name, "title-3"));
  for (const char *const *paragraph = exercise->task; *paragraph; paragraph++)
    gtk_box_append (self->task, imm_prose_new (*paragraph, ""));
  show_hints (self);
}

/* Opening a check's run */

static void
open_check (ImmExercisePane *self, guint position, gboolean resumes_quiz)
{
  const ImmCheckOutcome *outcome = get_outcome (self, position);

  if (self->batch->program != imm_document_get_program (self->workbench->document))
    return;
  (resumes_quiz ? imm_quiz_suspend : imm_quiz_leave) (self->quiz);
  self->opened = position;
  self->resumes_quiz = resumes_quiz;
  self->is_opening = TRUE;
  if (outcome->replay)
    imm_test_run_build (self->workbench, outcome->replay);
  else
    imm_failing_run_build (self->workbench, outcome->exploration);
}

static void
finish_opening (ImmExercisePane *self)
{
  const ImmCheckOutcome *outcome = self->is_opening ? get_outcome (self, self->opened) : NULL;
  const GArray *failures = outcome ? outcome->result->failures : NULL;

  self->is_opening = FALSE;
  if (!outcome)
    return;
  if (!outcome->replay) {
    imm_failing_run_show (self->workbench, outcome->exploration);
  } else if (!imm_test_run_show (self->workbench, outcome->replay, outcome->result,
                                 failures->len ? (const ImmTestFailure *) failures->data : NULL)) {
    return;
  } else if (outcome->questions) {
    imm_quiz_start (self->quiz, imm_runner_get_session (self->workbench->runner), outcome,
                    self->resumes_quiz);
  } else if (failures->len == 0) {
    imm_shell_toast (self->workbench->shell, "%s", _ ("Its inputs are loaded. Run it to watch."));
  }
}

static void
on_row_activated (ImmExercisePane *self, GtkListBoxRow *row)
{
  open_check (self, (guint) gtk_list_box_row_get_index (row), FALSE);
}

/* An edit suspends the quiz, but the choice of another run ends it. */
static void
on_options_changed (ImmExercisePane *self)
{
  if (!self->is_opening && self->batch &&
      self->batch->program == imm_document_get_program (self->workbench->document))
    imm_quiz_leave (self->quiz);
}

static void
on_quiz_passed (ImmExercisePane *self)
{
  g_hash_table_add (self->answered, g_strdup (get_outcome (self, self->opened)->check->node->name));
  show_checks (self);
}

/* Following the document */

static void
recall_answers (ImmExercisePane *self)
{
  const ImmLesson *lesson = get_lesson (self);

  if (lesson && imm_progress_is_complete (imm_lesson_get_progress (lesson)))
    for (guint i = 0; i < self->batch->outcomes->len; i++)
      g_hash_table_add (self->answered, g_strdup (get_outcome (self, i)->check->node->name));
}

static void
finish_checking (gpointer owner, gpointer batch, const GError *error)
{
  ImmExercisePane *self = owner;
  gboolean is_first = self->batch == NULL;

  g_clear_pointer (&self->batch, imm_check_batch_unref);
  self->batch = imm_check_batch_ref (batch);
  if (is_first)
    recall_answers (self);
  show_checks (self);
  if (gtk_widget_get_visible (GTK_WIDGET (self->quiz)) &&
      self->opened < self->batch->outcomes->len && get_outcome (self, self->opened)->questions)
    open_check (self, self->opened, TRUE);
  else if (is_first && self->batch->outcomes->len > 0 &&
           get_standing (self, 0) == IMM_STANDING_TO_ANSWER)
    open_check (self, 0, FALSE);
  else
    imm_quiz_leave (self->quiz);
}

/* The last without errors, unless only a later one has the exercise. */
static const ImmProgram *
find_program (ImmDocument *document)
{
  const ImmProgram *good = imm_document_get_program (document);
  const ImmProgram *latest = imm_document_get_latest_program (document);

  return good && good->exercise ? good : latest->exercise ? latest : NULL;
}

static void
follow_program (ImmExercisePane *self, const ImmProgram *program)
{
  gboolean is_new = self->program == NULL;

  imm_job_abandon (&self->checking);
  (program ? imm_quiz_suspend : imm_quiz_leave) (self->quiz);
  self->is_opening = FALSE;
  g_clear_pointer (&self->program, imm_program_unref);
  gtk_widget_set_visible (GTK_WIDGET (self), program != NULL);
  imm_shell_enable_action (self->workbench->shell, "show-exercise", program != NULL);
  imm_shell_enable_action (self->workbench->shell, "show-hint", FALSE);
  if (!program)
    return;
  self->program = imm_program_ref (program);
  show_task (self);
  imm_job_start (&self->checking, (ImmJobWork) imm_check_batch_run, finish_checking, self,
                 imm_check_batch_new (program), (GDestroyNotify) imm_check_batch_unref);
  if (is_new)
    imm_shell_present_panel (self->workbench->shell, "exercise");
}

static void
on_checked (ImmExercisePane *self)
{
  const ImmProgram *program = find_program (self->workbench->document);

  if (program != self->program)
    follow_program (self, program);
  show_summary (self);
  show_course (self);
}

/* Actions */

static void
on_show_exercise (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  imm_shell_present_panel (IMM_EXERCISE_PANE (data)->workbench->shell, "exercise");
}

static void
on_show_hint (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  ImmExercisePane *self = data;

  self->n_hints++;
  show_hints (self);
  bring_into_sight (self, gtk_widget_get_visible (GTK_WIDGET (self->hint_button))
                              ? GTK_WIDGET (self->hint_button)
                              : GTK_WIDGET (self->hints));
  imm_shell_present_panel (self->workbench->shell, "exercise");
}

static void
on_next (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  ImmExercisePane *self = data;
  const ImmLesson *next =
      get_lesson (self) ? imm_course_get_lesson (get_lesson (self)->number + 1) : NULL;
  GtkWindow *window = imm_shell_get_window (self->workbench->shell);

  if (next)
    gtk_widget_activate_action (GTK_WIDGET (self), "app.open-exercise", "u", next->number);
  else
    gtk_widget_activate_action (GTK_WIDGET (self), "app.examples", NULL);
  gtk_window_close (window);
}

static void
on_restart (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  ImmExercisePane *self = data;
  const ImmLesson *lesson = get_lesson (self);

  if (!lesson)
    return;
  self->n_hints = 0;
  g_hash_table_remove_all (self->answered);
  imm_quiz_leave (self->quiz);
  imm_lesson_set_progress (lesson, (ImmProgress){ 0, 0 });
  imm_document_replace_text (self->workbench->document, lesson->text);
  imm_shell_show_toast (
      self->workbench->shell,
      &(ImmToast){ _ ("The exercise is as it was at the start."), _ ("_Undo"), "win.undo" });
}

static void
on_make (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  imm_handout_dialog_present (IMM_EXERCISE_PANE (data)->workbench);
}

static void
imm_exercise_pane_dispose (GObject *object)
{
  imm_job_abandon (&IMM_EXERCISE_PANE (object)->checking);
  G_OBJECT_CLASS (imm_exercise_pane_parent_class)->dispose (object);
}

static void
imm_exercise_pane_finalize (GObject *object)
{
  ImmExercisePane *self = IMM_EXERCISE_PANE (object);

  g_clear_pointer (&self->batch, imm_check_batch_unref);
  g_clear_pointer (&self->program, imm_program_unref);
  g_hash_table_unref (self->answered);
  G_OBJECT_CLASS (imm_exercise_pane_parent_class)->finalize (object);
}

static void
imm_exercise_pane_class_init (ImmExercisePaneClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = imm_exercise_pane_dispose;
  G_OBJECT_CLASS (class)->finalize = imm_exercise_pane_finalize;
  g_type_ensure (IMM_TYPE_QUIZ);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               IMM_RESOURCE_PREFIX "/ui/exercise/pane.ui");
  gtk_widget_class_bind_template_child (widget_class, ImmExercisePane, scroller);
  gtk_widget_class_bind_template_child (widget_class, ImmExercisePane, place);
  gtk_widget_class_bind_template_child (widget_class, ImmExercisePane, task);
  gtk_widget_class_bind_template_child (widget_class, ImmExercisePane, quiz);
  gtk_widget_class_bind_template_child (widget_class, ImmExercisePane, checks);
  gtk_widget_class_bind_template_child (widget_class, ImmExercisePane, hints);
  gtk_widget_class_bind_template_child (widget_class, ImmExercisePane, hint_button);
  gtk_widget_class_bind_template_child (widget_class, ImmExercisePane, summary);
  gtk_widget_class_bind_template_child (widget_class, ImmExercisePane, level);
  gtk_widget_class_bind_template_child (widget_class, ImmExercisePane, course_buttons);
  gtk_widget_class_bind_template_child (widget_class, ImmExercisePane, next_button);
  gtk_widget_class_bind_template_callback (widget_class, on_row_activated);
  gtk_widget_class_bind_template_callback (widget_class, on_quiz_passed);
  gtk_widget_class_bind_template_callback (widget_class, bring_into_sight);
}

static void
imm_exercise_pane_init (ImmExercisePane *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  self->answered = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
}

static GtkWidget *
create (ImmWorkbench *workbench)
{
  static const ImmAction actions[] = {
    { "make-exercise", N_ ("Make an E_xercise…"), IMM_MENU_MODEL, 640, .activate = on_make },
    { "show-exercise", N_ ("Exercise"), IMM_MENU_PANELS, 100, .activate = on_show_exercise },
    { "show-hint", N_ ("Show a Hint"), IMM_MENU_PANELS, 300, .activate = on_show_hint },
    { "next-exercise", N_ ("Next Exercise"), IMM_MENU_PANELS, 301, .activate = on_next },
    { "restart-exercise", N_ ("Start the Exercise Again"), IMM_MENU_PANELS, 302,
      .activate = on_restart },
  };
  ImmExercisePane *self = g_object_new (IMM_TYPE_EXERCISE_PANE, NULL);

  self->workbench = workbench;
  imm_shell_add_actions (workbench->shell, actions, G_N_ELEMENTS (actions), self);
  follow_program (self, NULL);
  g_signal_connect_object (workbench->document, "checked", G_CALLBACK (on_checked), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (workbench->runner, "options-changed", G_CALLBACK (on_options_changed),
                           self, G_CONNECT_SWAPPED);
  g_signal_connect_object (workbench->runner, "model-changed", G_CALLBACK (finish_opening), self,
                           G_CONNECT_SWAPPED | G_CONNECT_AFTER);
  return GTK_WIDGET (self);
}

const ImmPanel imm_exercise_panel = { "exercise", N_ ("Exercise"), .create = create };
