#include "debugger/run-setup.h"

#include <glib/gi18n.h>

#include "formats/events.h"
#include "run/changes.h"

struct ImmRunSetup {
  ImmProgram *program;
  ImmRunOptions options;
  ImmLimits limits;
  char *model_name;
  GStrv settings;
  GStrv choices;
  GStrv loads;
  GStrv changes;
};

ImmRunSetup *
imm_run_setup_new (const ImmProgram *program, const ImmRunOptions *options)
{
  ImmRunSetup *self = g_new0 (ImmRunSetup, 1);
  ImmBuildOptions *build = &self->options.build;

  self->program = imm_program_ref (program);
  self->options = *options;
  self->options.script = imm_script_ref (options->script);
  self->limits = build->limits != NULL ? *build->limits : imm_default_limits;
  self->model_name = g_strdup (build->model_name);
  self->settings = g_strdupv ((GStrv) build->settings);
  self->choices = g_strdupv ((GStrv) build->choices);
  self->loads = g_strdupv ((GStrv) options->loads);

  self->changes = g_strdupv ((GStrv) options->changes);
  self->options.changes = (const char *const *) self->changes;

  build->limits = &self->limits;
  build->model_name = self->model_name;
  build->settings = (const char *const *) self->settings;
  build->choices = (const char *const *) self->choices;
  build->arguments = NULL;
  build->n_arguments = 0;
  self->options.loads = (const char *const *) self->loads;
  return self;
}

void
imm_run_setup_free (ImmRunSetup *self)
{
  imm_program_unref (self->program);
  g_free (self->model_name);
  g_strfreev (self->settings);
  g_strfreev (self->choices);
  g_strfreev (self->loads);
  g_strfreev (self->changes);
  imm_script_unref ((ImmScript *) self->options.script);
  g_free (self);
}

void
imm_run_setup_set_formalism (ImmRunSetup *self, ImmFormalism formalism)
{
  self->options.formalism = formalism;
}

void
imm_run_setup_set_warmup (ImmRunSetup *self, ImmTime warmup)
{
  self->options.warmup = warmup;
}

ImmRun *
imm_run_setup_start (const ImmRunSetup *self, const gint *cancelled, ImmDiagnostics *diagnostics)
{
  ImmRunOptions options = self->options;

  options.build.cancelled = cancelled;
  return imm_run_new (self->program, &options, diagnostics, NULL);
}

static gboolean
evaluate (ImmRun *run, const char *text, const ImmType *type, ImmValue *value,
          ImmDiagnostics *diagnostics)
{
  g_autoptr (ImmSource) source = imm_source_new ("value", text);
  const ImmFunction *function =
      imm_program_check_value ((ImmProgram *) imm_run_get_program (run), source, type, diagnostics);

  return function != NULL &&
         imm_vm_evaluate (imm_run_get_vm (run), function, NULL, value, diagnostics);
}

gboolean
imm_input_parse (ImmRun *run, const char *path, const char *port, const char *value,
                 ImmInput *input, ImmDiagnostics *diagnostics)
{
  const ImmInstance *instance =
      imm_instance_find (imm_tree_get_root (imm_run_get_tree (run)), path);
  int index = instance != NULL ? imm_instance_find_port (instance, port, TRUE) : -1;
  const ImmType *type;

  if (index < 0) {
    imm_diagnostics_error (diagnostics, (ImmSpan){ 0 }, _ ("there is no input called “%s%s%s”"),
                           path, *path != '\0' ? "." : "", port);
    return FALSE;
  }
  *input = (ImmInput){ .instance = instance, .port = (guint) index };
  type = imm_instance_get_input (instance, index)->type;
  return type->kind == IMM_TYPE_NONE || evaluate (run, value, type, &input->value, diagnostics);
}

void
imm_inputs_carry_over (ImmRun *run, const ImmFrameInput *inputs, guint n_inputs)
{
  g_autoptr (ImmDiagnostics) ignored = imm_diagnostics_new ();

  for (guint i = 0; i < n_inputs; i++) {
    g_autofree char *path = imm_instance_get_path (inputs[i].instance);
    ImmInput input;

    if (!imm_input_parse (run, path, inputs[i].port->name, inputs[i].value, &input, ignored))
      continue;
    input.moment.time = inputs[i].time;
    input.follows_change = inputs[i].follows_change;
    imm_simulator_schedule_input (imm_run_get_simulator (run), input, ignored);
  }
}

void
imm_changes_carry_over (ImmRun *run, const ImmFrameChange *changes, guint n_changes)
{
  g_autoptr (ImmDiagnostics) ignored = imm_diagnostics_new ();

  for (guint i = 0; i < n_changes; i++)
    imm_run_schedule_change (run, changes[i].time, changes[i].parameter.name,
                             changes[i].parameter.value, ignored);
}

void
imm_frame_carry_over (const ImmFrame *frame, ImmRun *run)
{
  imm_inputs_carry_over (run, frame->inputs, frame->n_inputs);
  imm_changes_carry_over (run, frame->changes, frame->n_changes);
}

gboolean
imm_frame_has_strokes (const ImmFrame *frame)
{
  for (guint i = 0; i < frame->n_changes; i++)
    if (imm_change_name_is_stroke (frame->changes[i].parameter.name))
      return TRUE;
  return FALSE;
}

char *
imm_inputs_format (const ImmFrame *frame, char **caveat)
{
  GString *text = g_string_new (IMM_EVENTS_HEADER);
  gboolean has_late = FALSE;
  guint n_inner = 0;

  for (guint i = 0; i < frame->n_inputs; i++) {
    const ImmFrameInput *input = &frame->inputs[i];

    if (imm_instance_get_parent (input->instance) != NULL) {
      n_inner++;
      continue;
    }
    has_late |= input->step > 0;
    imm_time_append (text, input->time, frame->resolution);
    g_string_append_printf (text, ",%s,%s\n", input->port->name, input->field);
  }

  *caveat = NULL;
  if (imm_frame_has_strokes (frame))
    *caveat = g_strdup (_ ("What was painted during the run was left out, since a file reaches "
                           "only the model’s own input ports. “Make a Test from This Run” keeps "
                           "the strokes too."));
  else if (n_inner > 0)
    *caveat =
        g_strdup_printf (ngettext ("%u input went to a component inside the model and was left "
                                   "out. A file reaches only the model’s own input ports.",
                                   "%u inputs went to components inside the model and were left "
                                   "out. A file reaches only the model’s own input ports.",
                                   n_inner),
                         n_inner);
  else if (has_late)
    *caveat = g_strdup (_ ("An input was injected after other events at its time. Read from the "
                           "file, it arrives at the start of that instant."));
  return g_string_free (text, FALSE);
}
