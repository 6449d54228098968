#include "app/panels/run-controls/input-files.h"

#include <glib/gi18n.h>
#include <string.h>

#include "app/widgets/helpers.h"
#include "app/workbench/exporting.h"
#include "base/output-file.h"
#include "base/text-file.h"
#include "debugger/run-setup.h"

#define LOADED "loaded-inputs"
#define BYTES_TO_LOOK_AT 2000
#define USUAL_UNIT 1

static const ImmFileKind input_kinds[] = { { N_ ("Inputs"), "csv" }, { 0 } };

static const struct {
  const char *name;
  int seconds;
} units[] = {
  { N_ ("One unit of time is a second"), 1 },
  { N_ ("One unit of time is a minute"), 60 },
  { N_ ("One unit of time is an hour"), 3600 },
  { N_ ("One unit of time is a day"), 86400 },
};

static void
load (ImmTransportBar *bar, ImmCalendar calendar)
{
  imm_session_load_inputs (imm_runner_get_session (imm_transport_bar_get_workbench (bar)->runner),
                           g_object_get_data (G_OBJECT (bar), LOADED), calendar);
}

/* FALSE if the start is neither empty nor a date. */
static gboolean
read_calendar (GObject *dialog, ImmCalendar *calendar)
{
  g_autofree char *start =
      g_strstrip (g_strdup (gtk_editable_get_text (g_object_get_data (dialog, "start"))));

  calendar->unit = units[gtk_drop_down_get_selected (g_object_get_data (dialog, "unit"))].seconds;
  calendar->has_start = *start != '\0';
  return !calendar->has_start || imm_date_time_parse (start, &calendar->start);
}

static void
on_start_changed (GtkWidget *entry, AdwMessageDialog *dialog)
{
  gboolean is_valid = read_calendar (G_OBJECT (dialog), &(ImmCalendar){ 0 });

  adw_message_dialog_set_response_enabled (dialog, "load", is_valid);
  (is_valid ? gtk_widget_remove_css_class : gtk_widget_add_css_class) (entry, "error");
}

static void
on_load (GObject *dialog, const char *response, ImmTransportBar *bar)
{
  ImmCalendar calendar = { 0 };

  if (read_calendar (dialog, &calendar))
    load (bar, calendar);
}

static void
ask_for_calendar (ImmTransportBar *bar)
{
  AdwMessageDialog *dialog = imm_message_dialog_new (
      imm_shell_get_window (imm_transport_bar_get_workbench (bar)->shell),
      _ ("The File Has Dates or Clock Times"),
      _ ("Say what the model’s unit of time is. Time 0 is the earliest row, unless you give a "
         "start such as 8:00 or 2026-03-01 08:00."));
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_VERTICAL, 8);
  GtkStringList *names = gtk_string_list_new (NULL);
  GtkWidget *unit = gtk_drop_down_new (G_LIST_MODEL (names), NULL);
  GtkWidget *start = g_object_new (GTK_TYPE_ENTRY, "placeholder-text", _ ("Start"),
                                   "activates-default", TRUE, NULL);

  for (gsize i = 0; i < G_N_ELEMENTS (units); i++)
    gtk_string_list_append (names, _ (units[i].name));
  gtk_drop_down_set_selected (GTK_DROP_DOWN (unit), USUAL_UNIT);
  imm_widget_set_label (unit, _ ("Unit of time"));
  imm_widget_set_label (start, _ ("Start"));
  gtk_box_append (GTK_BOX (box), unit);
  gtk_box_append (GTK_BOX (box), start);
  g_object_set_data (G_OBJECT (dialog), "unit", unit);
  g_object_set_data (G_OBJECT (dialog), "start", start);
  adw_message_dialog_set_extra_child (dialog, box);
  adw_message_dialog_add_responses (dialog, "cancel", _ ("_Cancel"), "load", _ ("_Load"), NULL);
  adw_message_dialog_set_response_appearance (dialog, "load", ADW_RESPONSE_SUGGESTED);
  adw_message_dialog_set_default_response (dialog, "load");
  g_signal_connect_object (start, "changed", G_CALLBACK (on_start_changed), dialog, 0);
  g_signal_connect_object (dialog, "response::load", G_CALLBACK (on_load), bar, 0);
  gtk_window_present (GTK_WINDOW (dialog));
}

/* A guess from the first rows. The reader tells what is wrong with a file. */
static gboolean
has_dates (const char *path)
{
  g_autofree char *text = imm_text_file_read (path, NULL);
  g_autofree char *top = g_strndup (text != NULL ? text : "", BYTES_TO_LOOK_AT);
  g_auto (GStrv) fields = g_strsplit_set (top, ",;\t\"\r\n", -1);

  for (char **field = fields; *field != NULL; field++)
    if (imm_date_time_parse (g_strstrip (*field), &(ImmDateTime){ 0 }))
      return TRUE;
  return FALSE;
}

static void
load_inputs (GtkWidget *bar, const char *path)
{
  g_object_set_data_full (G_OBJECT (bar), LOADED, g_strdup (path), g_free);
  if (has_dates (path))
    ask_for_calendar (IMM_TRANSPORT_BAR (bar));
  else
    load (IMM_TRANSPORT_BAR (bar), (ImmCalendar){ 0 });
}

void
imm_input_files_load (ImmTransportBar *bar)
{
  imm_choose_file_to_open (GTK_WIDGET (bar), _ ("Load Inputs"), input_kinds, load_inputs);
}

static void
save_inputs (GtkWidget *bar, const char *path)
{
  ImmWorkbench *workbench = imm_transport_bar_get_workbench (IMM_TRANSPORT_BAR (bar));
  g_autofree char *caveat = NULL;
  g_autofree char *text = imm_inputs_format (imm_runner_get_frame (workbench->runner), &caveat);
  const char *loaded = g_object_get_data (G_OBJECT (bar), LOADED);
  g_autoptr (GError) error = NULL;

  /* Inputs may go back into the file that they came from. */
  if (loaded != NULL && imm_output_is_shared (path, loaded))
    imm_output_unprotect (path);
  if (imm_output_write (path, IMM_OUTPUT_RESULT, text, -1, &error) && caveat != NULL)
    imm_show_message (imm_shell_get_window (workbench->shell),
                      _ ("The Saved Inputs May Give Another Run"), caveat);
  else
    imm_report_export (workbench, path, error);
}

void
imm_input_files_save (ImmTransportBar *bar)
{
  imm_choose_file_to_save (GTK_WIDGET (bar), _ ("Save Inputs"), "inputs.csv", input_kinds,
                           save_inputs);
}
