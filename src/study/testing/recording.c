#include "study/testing/recording.h"

#include <glib/gi18n.h>
#include <string.h>

#include "build/settings.h"
#include "edit/names.h"
#include "history/history.h"
#include "run/stroke.h"

/* With more components than this, their phases would bury the rest of the test. */
#define MAX_PHASES 12

static gboolean
refuse (GError **error, const char *message)
{
  g_set_error_literal (error, IMM_EDIT_ERROR, IMM_EDIT_ERROR_REFUSED, message);
  return FALSE;
}

static gboolean
has_change_at (const ImmFrame *frame, ImmTime time)
{
  for (guint i = 0; i < frame->n_changes; i++)
    if (frame->changes[i].time == time)
      return TRUE;
  return FALSE;
}

static gboolean
check_run (const ImmFrame *frame, const ImmRunOptions *options, GError **error)
{
  const ImmModel *root = frame->tree ? imm_tree_get_root (frame->tree)->model : NULL;

  if (!root || !frame->history || (frame->cycle == 0 && frame->now == 0))
    return refuse (error, _ ("Run the model first. The test will expect what it has done."));
  if (frame->status == IMM_FRAME_FAILED)
    return refuse (error, _ ("A run that ends in an error cannot become a test."));
  if (!frame->history->is_whole)
    return refuse (error, _ ("This run is too long for a test."));
  if (frame->classic != (root->kind == IMM_MODEL_COUPLED && root->coupled.classic))
    return refuse (error, _ ("A test runs under the model’s own formalism. Switch back to it."));
  if (options->n_paints > 0 || (options->loads && options->loads[0]))
    return refuse (error, _ ("This run began from cell values that are not in the model."));
  for (guint i = 0; i < frame->n_inputs && frame->inputs[i].time <= frame->now; i++)
    if (frame->inputs[i].follows_change && has_change_at (frame, frame->inputs[i].time))
      return refuse (error,
                     _ ("An input was injected after a parameter had changed at the same time. In "
                        "a test, the change would come last. Inject the input a little later."));
  return TRUE;
}

static char *
make_title (const ImmProgram *program)
{
  for (guint number = 1;; number++) {
    g_autofree char *title = g_strdup_printf (_ ("recorded run %u"), number);
    gboolean is_taken = FALSE;

    for (guint i = 0; i < program->tests->len; i++)
      is_taken |= g_str_equal (((const ImmTest *) program->tests->pdata[i])->study.name, title);
    if (!is_taken)
      return imm_quote_text (title);
  }
}

static gboolean
is_given (const ImmBuildOptions *build, const ImmModel *model, guint parameter)
{
  g_autofree char *prefix = g_strconcat (model->parameters[parameter].name, "=", NULL);

  for (const char *const *setting = build->settings; setting && *setting; setting++)
    if (g_str_has_prefix (*setting, prefix))
      return TRUE;
  return build->call && build->call->arguments[parameter];
}

/* A call reaches only the root's parameters. The values are spelled anew, as what was typed may be
 * text without quotes. */
static void
append_inner_settings (GString *out, const ImmTree *tree, const ImmBuildOptions *build)
{
  const ImmProgram *program = imm_tree_get_program (tree);
  g_autoptr (ImmDiagnostics) none = imm_diagnostics_new ();
  g_autoptr (ImmVm) vm = imm_vm_new (program);
  g_autoptr (GPtrArray) settings =
      imm_settings_read (program, vm, imm_tree_get_root (tree)->model, build, none);

  for (guint i = 0; settings && i < settings->len; i++) {
    const ImmParameterSetting *setting = settings->pdata[i];

    if (!strchr (setting->name, '.'))
      continue;
    g_string_append_printf (out, "  set %s = ", setting->name);
    imm_setting_append_value (out, setting, IMM_LONGEST_SPELLING);
    g_string_append_c (out, '\n');
  }
}

static void
append_head (GString *out, const ImmTree *tree, const ImmBuildOptions *build)
{
  const ImmInstance *root = imm_tree_get_root (tree);
  g_autofree char *title = make_title (imm_tree_get_program (tree));
  const char *separator = "";

  g_string_append_printf (out, "test %s for %s(", title, root->model->name);
  for (guint i = 0; i < root->model->n_declared_parameters; i++) {
    if (!is_given (build, root->model, i))
      continue;
    g_string_append_printf (out, "%s%s: ", separator, root->model->parameters[i].name);
    imm_value_append (out, root->model->parameters[i].type, root->parameters[i], IMM_SPELL_SOURCE);
    separator = ", ";
  }
  g_string_append (out, ") {\n");
  for (const char *const *choice = build->choices; choice && *choice; choice++) {
    g_auto (GStrv) sides = g_strsplit (*choice, "=", 2);

    g_string_append_printf (out, "  choose %s = %s\n", sides[0], sides[1]);
  }
  append_inner_settings (out, tree, build);
  if (build->seed != ((ImmBuildOptions) IMM_BUILD_OPTIONS_INIT).seed)
    g_string_append_printf (out, "  seed %" G_GINT64_FORMAT "\n", (gint64) build->seed);
}

static void
append_line (GString *out, const ImmFrame *frame, ImmTime time, const char *verb, const char *path,
             const ImmPort *port, const char *value)
{
  g_autofree char *when = imm_time_format (time, frame->resolution);

  g_string_append_printf (out, "  at %s %s %s%s%s", when, verb, path, *path ? "." : "", port->name);
  if (*value)
    g_string_append_printf (out, "(%s)", value);
  g_string_append_c (out, '\n');
}

/* How many of each have been written. */
typedef struct {
  guint n_inputs;
  guint n_changes;
  guint n_outputs;
} Counts;

/* Goes on with the inputs up to `time`, and the changes before it. */
static void
append_inputs (GString *out, const ImmFrame *frame, Counts *counts, ImmTime time)
{
  for (;;) {
    const ImmFrameInput *input =
        counts->n_inputs < frame->n_inputs ? &frame->inputs[counts->n_inputs] : NULL;
    const ImmFrameChange *change =
        counts->n_changes < frame->n_changes ? &frame->changes[counts->n_changes] : NULL;

    if (change && change->time < time && (!input || change->time < input->time)) {
      g_autofree char *when = imm_time_format (change->time, frame->resolution);

      g_string_append_printf (out, "  at %s %s%s = %s\n", when,
                              imm_change_name_is_stroke (change->parameter.name) ? "" : "set ",
                              change->parameter.name, change->parameter.value);
      counts->n_changes++;
    } else if (input && input->time <= MIN (time, frame->now)) {
      g_autofree char *path = imm_instance_get_path (input->instance);

      append_line (out, frame, input->time, "send", path, input->port, input->value);
      counts->n_inputs++;
    } else {
      return;
    }
  }
}

static gboolean
append_events (GString *out, const ImmFrame *frame, GError **error)
{
  const ImmHistory *history = frame->history;
  guint64 end = imm_history_find_cycle (history, frame->cycle + 1);
  g_autoptr (GString) value = g_string_new (NULL);
  Counts counts = { 0 };

  for (guint64 i = history->first; i < end && counts.n_outputs <= IMM_RECORDING_MAX_LINES; i++) {
    const ImmTraceEvent *event = imm_history_get (history, i);

    if (event->kind != IMM_TRACE_RESULT)
      continue;
    append_inputs (out, frame, &counts, event->time);
    imm_history_append_value (history, event, g_string_truncate (value, 0));
    append_line (out, frame, event->time, "expect", "", imm_history_get_port (history, event),
                 value->str);
    counts.n_outputs++;
  }
  append_inputs (out, frame, &counts, frame->now + 1);
  return counts.n_inputs + counts.n_changes + counts.n_outputs <= IMM_RECORDING_MAX_LINES ||
         refuse (error, _ ("This run is too long for a test."));
}

static void
append_phase (GString *out, const ImmFrame *frame, const ImmInstance *instance)
{
  const ImmFrameComponent *component = imm_frame_get_instance (frame, instance);
  g_autofree char *path = imm_instance_get_path (instance);
  const ImmInstance *parent = imm_instance_get_parent (instance);

  /* The parts of a space have no names in the language. */
  if (component && imm_trace_is_atomic (instance) &&
      (!parent || parent->model->kind != IMM_MODEL_SPACE))
    g_string_append_printf (out, "  expect %s%sphase == %s\n", path, *path ? "." : "",
                            imm_trace_phase_name (instance, component->phase));
}

ImmPatch *
imm_test_record (const ImmFrame *frame, const ImmRunOptions *options, GError **error)
{
  g_autoptr (GString) text = g_string_new (NULL);
  g_autoptr (ImmPatch) patch = NULL;
  g_autoptr (ImmProgram) checked = NULL;
  g_autofree char *until = NULL;
  const ImmProgram *program;
  guint n_leaves;

  if (!check_run (frame, options, error))
    return NULL;
  append_head (text, frame->tree, &options->build);
  if (!append_events (text, frame, error))
    return NULL;
  n_leaves = imm_tree_count_leaves (frame->tree);
  for (guint i = 0; n_leaves <= MAX_PHASES && i < n_leaves; i++)
    append_phase (text, frame, imm_tree_get_leaf (frame->tree, i));
  until = imm_time_format (frame->now, frame->resolution);
  g_string_append_printf (text, "  until %s\n}", until);

  program = imm_tree_get_program (frame->tree);
  patch = imm_patch_new (program->files->pdata[0]);
  imm_patch_add_declaration (patch, NULL, text->str);
  checked = imm_patch_check (patch, program, error);
  return checked ? g_steal_pointer (&patch) : NULL;
}
