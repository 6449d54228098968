/* The commands of the Run menu. */
#include <glib/gi18n.h>

#include "app/panels/run-controls/breakpoints-dialog.h"
#include "app/panels/run-controls/formalism-switch.h"
#include "app/panels/run-controls/inject-dialog.h"
#include "app/panels/run-controls/input-files.h"
#include "app/panels/run-controls/lecture-dialog.h"
#include "app/panels/run-controls/narration-line.h"
#include "app/panels/run-controls/run-settings.h"
#include "app/widgets/file-chooser.h"
#include "app/widgets/helpers.h"
#include "app/workbench/exporting.h"
#include "app/workbench/panel.h"

#define BREAKPOINTS "breakpoints"

static ImmWorkbench *
get_workbench (gpointer bar)
{
  return imm_transport_bar_get_workbench (bar);
}

static ImmSession *
get_session (gpointer bar)
{
  return imm_runner_get_session (get_workbench (bar)->runner);
}

static void
on_run (GSimpleAction *action, GVariant *parameter, gpointer bar)
{
  imm_transport_bar_toggle_run (bar);
}

static void
on_run_until (GSimpleAction *action, GVariant *parameter, gpointer bar)
{
  imm_transport_bar_focus_until (bar);
}

static void
on_stop (GSimpleAction *action, GVariant *parameter, gpointer bar)
{
  imm_session_stop (get_session (bar));
}

static void
on_reset (GSimpleAction *action, GVariant *parameter, gpointer bar)
{
  imm_runner_start_again (get_workbench (bar)->runner, NULL, NULL);
}

static void
on_step (GSimpleAction *action, GVariant *parameter, gpointer bar)
{
  imm_transport_bar_step (bar, imm_transport_bar_get_stride (bar));
}

static void
on_step_instant (GSimpleAction *action, GVariant *parameter, gpointer bar)
{
  imm_transport_bar_step (bar, IMM_STRIDE_INSTANT);
}

static void
on_step_part (GSimpleAction *action, GVariant *parameter, gpointer bar)
{
  imm_transport_bar_step (bar, IMM_STRIDE_PART);
}

static void
on_step_back (GSimpleAction *action, GVariant *parameter, gpointer bar)
{
  imm_session_step_back (get_session (bar), imm_transport_bar_get_stride (bar));
}

static void
on_inject (GSimpleAction *action, GVariant *parameter, gpointer bar)
{
  imm_inject_dialog_show (get_workbench (bar));
}

static void
on_load_inputs (GSimpleAction *action, GVariant *parameter, gpointer bar)
{
  imm_input_files_load (bar);
}

static void
on_save_inputs (GSimpleAction *action, GVariant *parameter, gpointer bar)
{
  imm_input_files_save (bar);
}

static void
write_trace (GtkWidget *bar, const char *path)
{
  imm_session_write_trace (get_session (bar), path);
}

static void
on_export_trace (GSimpleAction *action, GVariant *parameter, gpointer bar)
{
  static const ImmFileKind kinds[] = {
    { N_ ("CSV"), "csv" },
    { N_ ("JSON Lines"), "jsonl" },
    { N_ ("Value Change Dump"), "vcd" },
    { 0 },
  };

  imm_choose_file_to_save (bar, _ ("Export Trace"), "trace.csv", kinds, write_trace);
}

static void
on_export_page (GSimpleAction *action, GVariant *parameter, gpointer bar)
{
  imm_lecture_dialog_show (bar, IMM_LECTURE_AS_PAGE);
}

static void
on_export_animation (GSimpleAction *action, GVariant *parameter, gpointer bar)
{
  imm_lecture_dialog_show (bar, IMM_LECTURE_AS_ANIMATION);
}

static void
on_breakpoints (GSimpleAction *action, GVariant *parameter, gpointer bar)
{
  imm_breakpoints_dialog_show (get_workbench (bar), g_object_get_data (bar, BREAKPOINTS));
}

static void
on_toggle_breakpoint (GSimpleAction *action, GVariant *parameter, gpointer bar)
{
  imm_breakpoint_list_toggle_line (g_object_get_data (bar, BREAKPOINTS));
}

/* The parameter is an ImmBreakKind, a path and a text. */
static void
on_add_breakpoint (GSimpleAction *action, GVariant *parameter, gpointer bar)
{
  ImmBreakpointList *list = g_object_get_data (bar, BREAKPOINTS);
  ImmBreakpoint breakpoint = { 0 };
  g_autofree char *description = NULL;
  guint kind;

  g_variant_get (parameter, "(u&s&s)", &kind, &breakpoint.path, &breakpoint.text);
  breakpoint.kind = MIN (kind, IMM_BREAK_CONDITION);
  description = imm_breakpoint_list_describe (list, imm_breakpoint_list_add (list, &breakpoint));
  imm_shell_toast (get_workbench (bar)->shell, _ ("Breakpoint added: %s"), description);
}

static void
on_switch_formalism (GSimpleAction *action, GVariant *parameter, gpointer bar)
{
  imm_switch_formalism (bar);
}

static void
on_run_settings (GSimpleAction *action, GVariant *parameter, gpointer bar)
{
  imm_run_settings_show (get_workbench (bar));
}

static const ImmAction actions[] = {
  { "run", N_ ("_Run or Pause"), IMM_MENU_RUN, 100, "space|<Control>r", .activate = on_run },
  { "run-until", N_ ("Run _Until…"), IMM_MENU_RUN, 110, "<Control>u", .activate = on_run_until },
  { "stop", N_ ("St_op"), IMM_MENU_RUN, 120, "<Shift>Escape", .activate = on_stop },
  { "reset", N_ ("R_eset"), IMM_MENU_RUN, 130, "<Control><Shift>r", .activate = on_reset },
  { "step", N_ ("_Step"), IMM_MENU_RUN, 200, "F4|period", .activate = on_step },
  { "step-back", N_ ("Step Bac_k"), IMM_MENU_RUN, 210, "F3|comma", .activate = on_step_back },
  { "step-instant", N_ ("Step a Whole I_nstant"), IMM_MENU_RUN, 220, "<Shift>F4",
    .activate = on_step_instant },
  { "step-part", N_ ("Step _Part of a Cycle"), IMM_MENU_RUN, 230, "<Control>F4|slash",
    .activate = on_step_part },
  { "breakpoints", N_ ("_Breakpoints…"), IMM_MENU_RUN, 400, "<Control><Shift>b",
    .activate = on_breakpoints },
  { "toggle-breakpoint", N_ ("Break at _This Line"), IMM_MENU_RUN, 410, "<Control>b",
    .activate = on_toggle_breakpoint },
  { "add-breakpoint", .activate = on_add_breakpoint, .parameter_type = "(uss)" },
  { "switch-formalism", N_ ("Switch For_malism"), IMM_MENU_RUN, 500,
    .activate = on_switch_formalism },
  { "run-settings", N_ ("Run Settin_gs…"), IMM_MENU_RUN, 510, .activate = on_run_settings },
  { "inject", N_ ("_Inject an Input…"), IMM_MENU_COMPONENT, 600, "<Control>i",
    .activate = on_inject },
  { "load-inputs", N_ ("Load Inputs…"), IMM_MENU_RUN, 420, .activate = on_load_inputs },
  { "save-inputs", N_ ("Save Inputs…"), IMM_MENU_RUN, 430, .activate = on_save_inputs },
  { "export-page", N_ ("Run as a _Web Page…"), IMM_MENU_EXPORT, 1, .activate = on_export_page },
  { "export-diagram-animation", N_ ("Animated Diagram…"), IMM_MENU_EXPORT, 11,
    .activate = on_export_animation },
  { "export-trace", N_ ("T_race…"), IMM_MENU_EXPORT, 600, .activate = on_export_trace },
};

static GtkWidget *
create (ImmWorkbench *workbench)
{
  ImmTransportBar *bar = imm_transport_bar_new (workbench);

  g_object_set_data_full (G_OBJECT (bar), BREAKPOINTS, imm_breakpoint_list_new (workbench),
                          g_object_unref);
  imm_shell_add_actions (workbench->shell, actions, G_N_ELEMENTS (actions), bar);
  return GTK_WIDGET (bar);
}

const ImmPanel imm_transport_panel = { "transport", .create = create };
const ImmPanel imm_narration_panel = { "narration", .create = imm_narration_line_new };
