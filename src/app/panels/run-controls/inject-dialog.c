#include "app/panels/run-controls/inject-dialog.h"

#include <glib/gi18n.h>

#include "app/panels/run-controls/run-dialog.h"
#include "app/widgets/helpers.h"
#include "base/example-value.h"
#include "config.h"
#include "debugger/narration.h"

#define MOST_ROWS 100

struct _ImmInjectDialog {
  AdwWindow parent_instance;
  GtkDropDown *port;
  GtkEditable *value;
  GtkEditable *time;
  GtkLabel *problem;
  GtkWidget *injected;
  GtkListBox *list;
  GtkLabel *more;
  ImmWorkbench *workbench;
  ImmFrame *listed; /* keeps the inputs that the rows show */
};

G_DEFINE_FINAL_TYPE (ImmInjectDialog, imm_inject_dialog, ADW_TYPE_WINDOW)

static void
list_inputs (const ImmInstance *instance, GPtrArray *names)
{
  imm_run_dialog_list_ports (instance, TRUE, FALSE, names);
}

static const ImmPort *
find_port (ImmInjectDialog *self)
{
  const char *name;
  g_autofree char *path = imm_run_dialog_read_choice (self->port, &name);
  const ImmInstance *instance =
      path != NULL ? imm_runner_find (self->workbench->runner, path) : NULL;
  int index = instance != NULL ? imm_instance_find_port (instance, name, TRUE) : -1;

  return index >= 0 ? imm_instance_get_input (instance, (guint) index) : NULL;
}

static void
on_port_chosen (ImmInjectDialog *self)
{
  const ImmPort *port = find_port (self);
  gboolean has_value = port != NULL && port->type->kind != IMM_TYPE_NONE;
  g_autofree char *example = imm_spell_example_value (has_value ? port->type : &imm_type_none);

  gtk_editable_set_text (self->value, example);
  gtk_widget_set_sensitive (GTK_WIDGET (self->value), has_value);
  gtk_entry_set_placeholder_text (GTK_ENTRY (self->value),
                                  has_value ? port->type->name : _ ("A signal has no value"));
}

static void
check_value (ImmInjectDialog *self, const ImmType *type, ImmDiagnostics *diagnostics)
{
  const ImmProgram *program = imm_tree_get_program (imm_runner_get_tree (self->workbench->runner));
  g_autoptr (ImmSource) source = imm_source_new ("value", gtk_editable_get_text (self->value));

  if (type->kind != IMM_TYPE_NONE)
    imm_program_check_value ((ImmProgram *) program, source, type, diagnostics);
}

static ImmTime
read_time (ImmInjectDialog *self, ImmDiagnostics *diagnostics)
{
  g_autofree char *text = g_strstrip (g_strdup (gtk_editable_get_text (self->time)));
  ImmTime time = IMM_TIME_NOW;

  if (*text != '\0' &&
      (!imm_time_parse (text, imm_runner_get_frame (self->workbench->runner)->resolution, &time) ||
       time == IMM_TIME_NEVER))
    imm_diagnostics_error (diagnostics, (ImmSpan){ 0 }, _ ("“%s” is not a time"), text);
  return time;
}

/* FALSE if the form has a mistake, which is then shown. */
static gboolean
inject (ImmInjectDialog *self)
{
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  const ImmPort *port = find_port (self);
  ImmTime time = read_time (self, diagnostics);
  const char *name;
  g_autofree char *path = imm_run_dialog_read_choice (self->port, &name);

  if (port != NULL)
    check_value (self, port->type, diagnostics);
  else
    imm_diagnostics_error (diagnostics, (ImmSpan){ 0 }, _ ("This model has no input ports."));
  if (!imm_run_dialog_report (self->problem, diagnostics))
    return FALSE;

  imm_session_inject (imm_runner_get_session (self->workbench->runner), time, path, name,
                      gtk_editable_get_text (self->value));
  if (time > imm_runner_get_frame (self->workbench->runner)->now)
    imm_shell_toast (self->workbench->shell, _ ("The input will arrive at t = %s"),
                     gtk_editable_get_text (self->time));
  return TRUE;
}

static void
on_inject (ImmInjectDialog *self)
{
  if (inject (self))
    gtk_window_close (GTK_WINDOW (self));
}

static void
focus_first_field (ImmInjectDialog *self)
{
  if (!gtk_widget_grab_focus (GTK_WIDGET (self->value)))
    gtk_widget_grab_focus (GTK_WIDGET (self->time));
}

static void
on_inject_another (ImmInjectDialog *self)
{
  if (inject (self))
    focus_first_field (self);
}

static void
on_remove (GtkWidget *button, ImmInjectDialog *self)
{
  gtk_widget_set_sensitive (GTK_WIDGET (self->list), FALSE);
  imm_session_remove_input (imm_runner_get_session (self->workbench->runner),
                            imm_run_dialog_get_position (button));
}

static void
on_clear (ImmInjectDialog *self)
{
  imm_session_clear_inputs (imm_runner_get_session (self->workbench->runner));
}

static char *
describe_input (const ImmFrameInput *input, gint64 resolution)
{
  g_autofree char *time = imm_format_time (input->time, resolution);
  g_autofree char *name = imm_instance_describe (input->instance);

  return g_strdup_printf (_ ("t = %s: %s on %s.%s"), time,
                          *input->value != '\0' ? input->value : _ ("a signal"), name,
                          input->port->name);
}

static void
on_frame (ImmInjectDialog *self)
{
  const ImmFrame *frame = imm_runner_get_frame (self->workbench->runner);
  guint more = frame->n_inputs - MIN (frame->n_inputs, MOST_ROWS);
  g_autofree char *more_text = NULL;

  if (self->listed != NULL && self->listed->inputs == frame->inputs)
    return;
  g_clear_pointer (&self->listed, imm_frame_unref);
  self->listed = imm_frame_ref (frame);

  imm_list_box_clear (self->list);
  for (guint i = 0; i < frame->n_inputs - more; i++) {
    g_autofree char *text = describe_input (&frame->inputs[i], frame->resolution);

    gtk_list_box_append (self->list, imm_run_dialog_make_row (text, G_CALLBACK (on_remove), self));
  }
  more_text = g_strdup_printf (ngettext ("and %u more", "and %u more", more), more);
  gtk_label_set_text (self->more, more > 0 ? more_text : "");
  gtk_widget_set_sensitive (GTK_WIDGET (self->list), TRUE);
  gtk_widget_set_visible (self->injected, frame->n_inputs > 0);
}

static void
imm_inject_dialog_finalize (GObject *object)
{
  ImmInjectDialog *self = IMM_INJECT_DIALOG (object);

  g_clear_pointer (&self->listed, imm_frame_unref);
  g_object_unref (self->workbench);
  G_OBJECT_CLASS (imm_inject_dialog_parent_class)->finalize (object);
}

static void
imm_inject_dialog_class_init (ImmInjectDialogClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = imm_inject_dialog_finalize;
  gtk_widget_class_set_template_from_resource (widget_class, IMM_RESOURCE_PREFIX
                                               "/ui/run-controls/inject-dialog.ui");
  gtk_widget_class_bind_template_child (widget_class, ImmInjectDialog, port);
  gtk_widget_class_bind_template_child (widget_class, ImmInjectDialog, value);
  gtk_widget_class_bind_template_child (widget_class, ImmInjectDialog, time);
  gtk_widget_class_bind_template_child (widget_class, ImmInjectDialog, problem);
  gtk_widget_class_bind_template_child (widget_class, ImmInjectDialog, injected);
  gtk_widget_class_bind_template_child (widget_class, ImmInjectDialog, list);
  gtk_widget_class_bind_template_child (widget_class, ImmInjectDialog, more);
  gtk_widget_class_bind_template_callback (widget_class, on_inject);
  gtk_widget_class_bind_template_callback (widget_class, on_inject_another);
  gtk_widget_class_bind_template_callback (widget_class, on_clear);
}

static void
imm_inject_dialog_init (ImmInjectDialog *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
imm_inject_dialog_show (ImmWorkbench *workbench)
{
  ImmInjectDialog *self = g_object_new (IMM_TYPE_INJECT_DIALOG, NULL);
  g_autoptr (GListModel) ports = imm_run_dialog_list_choices (workbench, list_inputs);
  const ImmInstance *subject = imm_selection_get_subject (workbench->selection);
  const char *selected = imm_selection_get_port (workbench->selection);

  self->workbench = g_object_ref (workbench);
  gtk_drop_down_set_model (self->port, ports);
  if (subject != NULL && selected != NULL)
    gtk_drop_down_set_selected (self->port,
                                (guint) MAX (imm_instance_find_port (subject, selected, TRUE), 0));
  on_port_chosen (self);
  on_frame (self);
  g_signal_connect_object (self->port, "notify::selected", G_CALLBACK (on_port_chosen), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (workbench->runner, "frame", G_CALLBACK (on_frame), self,
                           G_CONNECT_SWAPPED);
  imm_run_dialog_present (GTK_WINDOW (self), workbench);
  focus_first_field (self);
}
