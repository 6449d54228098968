#include "app/panels/run-controls/lecture-dialog.h"

#include <glib/gi18n.h>

#include "app/widgets/helpers.h"
#include "app/workbench/exporting.h"
#include "debugger/narration.h"
#include "draw/lecture/lecture.h"

#define REQUEST "lecture-request"

static const struct {
  const char *heading;
  const char *body;
  ImmFileKind kinds[2];
  guint n_steps;
  gboolean (*write) (const ImmLecture *, ImmRun *, const char *, ImmDiagnostics *, GError **);
} forms[] = {
  [IMM_LECTURE_AS_PAGE] = { N_ ("Export as a Web Page"),
                            N_ ("One file that plays this run in any browser, forward and back. It "
                                "needs no network, and no Imminent."),
                            { { N_ ("Web page"), "html" } },
                            IMM_LECTURE_PAGE_STEPS,
                            imm_lecture_write_page },
  [IMM_LECTURE_AS_ANIMATION] = { N_ ("Export an Animated Diagram"),
                                 N_ ("A moving picture for slides, in which the messages travel."),
                                 { { N_ ("GIF animation"), "gif" } },
                                 IMM_LECTURE_ANIMATION_STEPS,
                                 imm_lecture_write_animation },
};

typedef struct {
  ImmLectureForm form;
  guint n_steps;
  guint64 last_cycle;
  char *shown;
} Request;

static void
free_request (gpointer request)
{
  g_free (((Request *) request)->shown);
  g_free (request);
}

static void
show_progress (double fraction, gpointer job)
{
  imm_job_set_progress (job, fraction);
}

static gboolean
write_lecture (ImmRun *run, ImmJob *job, const char *path, gpointer data, GError **error)
{
  const Request *request = data;
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  ImmTheme theme = imm_theme_make (IMM_THEME_LIGHT, 1);
  ImmLecture lecture = { .shown = request->shown,
                         .until = IMM_TIME_NEVER,
                         .last_cycle = request->last_cycle,
                         .n_steps = request->n_steps,
                         .theme = &theme,
                         .show_progress = show_progress,
                         .data = job };

  return forms[request->form].write (&lecture, run, path, diagnostics, error);
}

static void
on_chosen (GtkWidget *bar, const char *path)
{
  ImmWorkbench *workbench = imm_transport_bar_get_workbench (IMM_TRANSPORT_BAR (bar));
  Request *request = g_object_steal_data (G_OBJECT (bar), REQUEST);

  if (request == NULL)
    return;
  request->shown = g_strdup (imm_selection_get_shown_path (workbench->selection));
  imm_export_from_rerun (workbench, path, write_lecture, request, free_request);
}

static void
on_export (AdwMessageDialog *dialog, const char *response, ImmTransportBar *bar)
{
  ImmWorkbench *workbench = imm_transport_bar_get_workbench (bar);
  const ImmInstance *shown = imm_selection_get_shown (workbench->selection);
  GtkSpinButton *steps = g_object_get_data (G_OBJECT (dialog), "steps");
  Request *request = g_object_get_data (G_OBJECT (bar), REQUEST);
  g_autofree char *name = NULL;

  if (shown == NULL || request == NULL)
    return;
  gtk_spin_button_update (steps);
  request->n_steps = (guint) gtk_spin_button_get_value_as_int (steps);
  if (!gtk_check_button_get_active (g_object_get_data (G_OBJECT (dialog), "to-now")))
    request->last_cycle = 0;
  name = g_strdup_printf ("%s.%s", shown->model->name, forms[request->form].kinds->suffixes);
  imm_choose_file_to_save (GTK_WIDGET (bar), _ (forms[request->form].heading), name,
                           forms[request->form].kinds, on_chosen);
}

static GtkWidget *
make_choices (GObject *dialog, const ImmFrame *frame, guint n_steps)
{
  g_autofree char *now = imm_abbreviate_time (frame->now, frame->resolution, IMM_CLOCK_DIGITS);
  g_autofree char *spread = g_strdup_printf (_ ("Spread them over the run up to t = %s"), now);
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_VERTICAL, 8);
  GtkWidget *row = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 12);
  GtkWidget *label = GTK_WIDGET (imm_text_label_new (_ ("Steps to record"), ""));
  GtkWidget *steps = gtk_spin_button_new_with_range (1, IMM_LECTURE_MOST_STEPS, 10);
  GtkWidget *to_now = gtk_check_button_new_with_label (spread);

  gtk_spin_button_set_value (GTK_SPIN_BUTTON (steps), n_steps);
  imm_widget_set_label (steps, _ ("Steps to record"));
  gtk_widget_set_hexpand (label, TRUE);
  gtk_check_button_set_active (GTK_CHECK_BUTTON (to_now), frame->cycle > n_steps);
  gtk_widget_set_visible (to_now, frame->cycle > 0);
  gtk_box_append (GTK_BOX (row), label);
  gtk_box_append (GTK_BOX (row), steps);
  gtk_box_append (GTK_BOX (box), row);
  gtk_box_append (GTK_BOX (box), to_now);
  g_object_set_data (dialog, "steps", steps);
  g_object_set_data (dialog, "to-now", to_now);
  return box;
}

void
imm_lecture_dialog_show (ImmTransportBar *bar, ImmLectureForm form)
{
  ImmWorkbench *workbench = imm_transport_bar_get_workbench (bar);
  const ImmFrame *frame = imm_runner_get_frame (workbench->runner);
  AdwMessageDialog *dialog = imm_message_dialog_new (imm_shell_get_window (workbench->shell),
                                                     _ (forms[form].heading), _ (forms[form].body));
  Request *request = g_new (Request, 1);

  *request = (Request){ .form = form, .last_cycle = frame->cycle };
  g_object_set_data_full (G_OBJECT (bar), REQUEST, request, free_request);
  adw_message_dialog_set_extra_child (dialog,
                                      make_choices (G_OBJECT (dialog), frame, forms[form].n_steps));
  adw_message_dialog_add_responses (dialog, "cancel", _ ("_Cancel"), "export", _ ("_Export…"),
                                    NULL);
  adw_message_dialog_set_response_appearance (dialog, "export", ADW_RESPONSE_SUGGESTED);
  adw_message_dialog_set_default_response (dialog, "export");
  g_signal_connect_object (dialog, "response::export", G_CALLBACK (on_export), bar, 0);
  gtk_window_present (GTK_WINDOW (dialog));
}
