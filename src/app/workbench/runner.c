#include "app/workbench/runner.h"

#include "app/document/job.h"
#include "build/choices.h"
#include "edit/cosmetic.h"

#include <string.h>

#define BUILD_PATIENCE_MS 400

struct _ImmRunner {
  GObject parent_instance;
  ImmDocument *document;
  ImmSession *session;
  gboolean is_started;

  ImmRunOptions options;      /* owns its strings */
  ImmRunOptions good_options; /* those of the tree */
  const ImmProgram *program;  /* the last that a build began with; the options' call is its */
  ImmJob *build;
  gboolean builds_slowly;
  ImmTree *tree;
  ImmFrame *reported; /* the frame whose diagnostics the document has */
  gboolean session_is_current;
};

G_DEFINE_FINAL_TYPE (ImmRunner, imm_runner, G_TYPE_OBJECT)

static const char *const *
copy_strings (const char *const *strings)
{
  return (const char *const *) g_strdupv ((GStrv) strings);
}

static void
clear_options (ImmRunOptions *options)
{
  g_free ((char *) options->build.model_name);
  g_strfreev ((GStrv) options->build.settings);
  g_strfreev ((GStrv) options->build.choices);
  g_strfreev ((GStrv) options->loads);
  imm_script_unref ((ImmScript *) options->script);
  *options = (ImmRunOptions) IMM_RUN_OPTIONS_INIT;
}

/* The source may share strings with the target. */
static void
assign_options (ImmRunOptions *target, const ImmRunOptions *source)
{
  ImmRunOptions copy = *source;

  copy.build = (ImmBuildOptions){
    .call = source->build.call,
    .model_name = g_strdup (source->build.model_name),
    .settings = copy_strings (source->build.settings),
    .choices = copy_strings (source->build.choices),
    .seed = source->build.seed,
    .limits = source->build.limits,
  };
  copy.loads = copy_strings (source->loads);
  copy.script = imm_script_ref (copy.build.call ? source->script : NULL);
  /* Paints belong to the program, as a call does, and last as long. */
  if (!copy.build.call) {
    copy.paints = NULL;
    copy.n_paints = 0;
  }
  clear_options (target);
  *target = copy;
}

static gboolean
is_empty (const char *const *strings)
{
  return !strings || !strings[0];
}

static gboolean
strings_equal (const char *const *a, const char *const *b)
{
  return is_empty (a) || is_empty (b) ? is_empty (a) == is_empty (b) : g_strv_equal (a, b);
}

typedef struct {
  ImmProgram *program;
  ImmRunOptions options;
  ImmProgram *running; /* the session's program, if the options are still its own */
  gboolean is_cosmetic;
  ImmTree *tree;
  ImmDiagnostics *diagnostics;
  ImmFailure failure;
  gint64 microseconds;
} Build;

static void
free_build (gpointer data)
{
  Build *build = data;

  g_clear_pointer (&build->tree, imm_tree_unref);
  imm_diagnostics_free (build->diagnostics);
  clear_options (&build->options);
  g_clear_pointer (&build->running, imm_program_unref);
  imm_program_unref (build->program);
  g_free (build);
}

static gboolean
run_build (ImmJob *job, gpointer data, GError **error)
{
  Build *build = data;
  gint64 start = g_get_monotonic_time ();
  g_autoptr (ImmVm) vm = imm_vm_new (build->program);
  ImmBuildOptions options = build->options.build;

  options.cancelled = imm_job_get_cancelled (job);
  build->tree = imm_tree_new (build->program, vm, &options, build->diagnostics, &build->failure);
  build->is_cosmetic = build->running && imm_edit_is_cosmetic (build->running, build->program);
  build->microseconds = g_get_monotonic_time () - start;
  return TRUE;
}

/* A parameter or choice that does not fit would block every later build. If it is new, the last
 * good ones come back; if an edit has made it stale, they all go. FALSE if there are none. */
static gboolean
drop_unfit_options (ImmRunner *self, const ImmDiagnostic *error)
{
  ImmRunOptions options = self->options;
  const ImmBuildOptions *good = &self->good_options.build;

  if (is_empty (options.build.settings) && is_empty (options.build.choices))
    return FALSE;
  if (strings_equal (options.build.settings, good->settings) &&
      strings_equal (options.build.choices, good->choices)) {
    options.build.settings = options.build.choices = NULL;
  } else {
    options.build.model_name = good->model_name;
    options.build.settings = good->settings;
    options.build.choices = good->choices;
  }
  if (error)
    g_signal_emit_by_name (self, "refused", error->message);
  imm_runner_set_options (self, &options);
  return TRUE;
}

static void
set_tree (ImmRunner *self, ImmTree *tree)
{
  /* Listeners may still point into the old tree until they have heard of the new. */
  G_GNUC_UNUSED g_autoptr (ImmTree) old = self->tree;

  self->tree = imm_tree_ref (tree);
  g_signal_emit_by_name (self, "model-changed");
  g_object_notify (G_OBJECT (self), "tree");
}

static void
finish_build (gpointer owner, gpointer data, const GError *error)
{
  ImmRunner *self = IMM_RUNNER (owner);
  Build *build = data;

  self->builds_slowly = build->microseconds > BUILD_PATIENCE_MS * G_TIME_SPAN_MILLISECOND;
  if (!build->tree && build->failure == IMM_FAILURE_USAGE &&
      drop_unfit_options (self, imm_diagnostics_first_error (build->diagnostics)))
    return;
  if (imm_document_is_current (self->document))
    imm_document_set_run_diagnostics (self->document, build->diagnostics);
  if (!build->tree)
    return;
  assign_options (&self->good_options, &build->options);
  g_clear_pointer (&self->reported, imm_frame_unref);
  self->session_is_current = TRUE;
  if (build->is_cosmetic)
    imm_session_reload (self->session, build->program, &build->options);
  else
    imm_session_load (self->session, build->program, &build->options);
  set_tree (self, build->tree);
}

static void
rebuild (ImmRunner *self, gboolean has_same_options)
{
  Build *build;

  if (!self->program || !self->is_started)
    return;
  build = g_new0 (Build, 1);
  if (has_same_options && self->session_is_current)
    build->running = imm_program_ref (imm_tree_get_program (self->tree));
  self->session_is_current = FALSE;
  build->program = imm_program_ref (self->program);
  build->diagnostics = imm_diagnostics_new ();
  assign_options (&build->options, &self->options);
  imm_job_start (&self->build, run_build, finish_build, self, build, free_build);
  if (!self->builds_slowly)
    imm_job_wait (&self->build, BUILD_PATIENCE_MS);
}

static gboolean
names_choice (const ImmModel *root, const char *choice)
{
  g_autoptr (ImmDiagnostics) ignored = imm_diagnostics_new ();
  g_autoptr (GPtrArray) read = imm_choices_read (
      root, &(ImmBuildOptions){ .choices = (const char *const[]){ choice, NULL } }, ignored);

  return read != NULL;
}

static gboolean
names_parameter (const ImmModel *root, const char *setting)
{
  g_autofree char *name = g_strndup (setting, strcspn (setting, "="));

  return imm_model_find_parameter (root, g_strstrip (name)) >= 0;
}

/* Those of the "NAME=VALUE" that still name something in the root. */
static GStrv
keep_named (const ImmModel *root, const char *const *entries,
            gboolean (*names_something) (const ImmModel *root, const char *entry))
{
  g_autoptr (GStrvBuilder) kept = g_strv_builder_new ();

  for (; entries && *entries; entries++)
    if (!root || names_something (root, *entries))
      g_strv_builder_add (kept, *entries);
  return g_strv_builder_end (kept);
}

static void
on_checked (ImmRunner *self)
{
  ImmProgram *program = imm_document_get_program (self->document);
  ImmRunOptions options = self->options;

  if (program == self->program)
    return;
  g_clear_pointer ((ImmProgram **) &self->program, imm_program_unref);
  self->program = imm_program_ref (program);

  /* A choice or a setting goes with what it was for, and leaves the others alone. */
  const ImmModel *root =
      program ? imm_program_find_model (program, options.build.model_name) : NULL;
  g_auto (GStrv) choices = keep_named (root, options.build.choices, names_choice);
  g_auto (GStrv) settings = keep_named (root, options.build.settings, names_parameter);
  options.build.choices = (const char *const *) choices;
  options.build.settings = (const char *const *) settings;

  if (options.build.model_name && !root) {
    options.build.call = NULL;
    options.build.model_name = NULL;
    options.build.settings = options.build.choices = NULL;
    imm_runner_set_options (self, &options);
  } else if (options.build.call ||
             !strings_equal (options.build.choices, self->options.build.choices) ||
             !strings_equal (options.build.settings, self->options.build.settings)) {
    options.build.call = NULL;
    imm_runner_set_options (self, &options);
  } else {
    rebuild (self, TRUE);
  }
}

static gboolean
diagnostics_equal (const ImmDiagnostics *a, const ImmDiagnostics *b)
{
  if (a->items->len != b->items->len)
    return FALSE;
  for (guint i = 0; i < a->items->len; i++) {
    const ImmDiagnostic *one = a->items->pdata[i], *other = b->items->pdata[i];

    if (!g_str_equal (one->message, other->message))
      return FALSE;
  }
  return TRUE;
}

static void
report_frame (ImmRunner *self, ImmFrame *frame)
{
  if (!imm_document_is_current (self->document) || frame->status == IMM_FRAME_LOADING ||
      (self->reported && diagnostics_equal (self->reported->diagnostics, frame->diagnostics)))
    return;
  g_clear_pointer (&self->reported, imm_frame_unref);
  self->reported = imm_frame_ref (frame);
  imm_document_set_run_diagnostics (self->document, frame->diagnostics);
}

static void
on_frame (ImmRunner *self)
{
  g_autoptr (ImmFrame) frame = imm_frame_ref (imm_session_get_frame (self->session));

  if (self->session_is_current) {
    report_frame (self, frame);
    /* Only a run splits its spaces into blocks or cells. */
    if (frame->tree && imm_tree_get_program (frame->tree) == imm_tree_get_program (self->tree) &&
        imm_tree_count_instances (frame->tree) != imm_tree_count_instances (self->tree))
      set_tree (self, frame->tree);
  }
  g_signal_emit_by_name (self, "frame");
}

static void
imm_runner_get_property (GObject *object, guint id, GValue *value, GParamSpec *spec)
{
  g_value_set_pointer (value, IMM_RUNNER (object)->tree);
}

static void
imm_runner_finalize (GObject *object)
{
  ImmRunner *self = IMM_RUNNER (object);

  g_object_unref (self->session);
  g_clear_pointer (&self->reported, imm_frame_unref);
  g_clear_pointer (&self->tree, imm_tree_unref);
  g_clear_pointer ((ImmProgram **) &self->program, imm_program_unref);
  clear_options (&self->options);
  clear_options (&self->good_options);
  g_object_unref (self->document);
  G_OBJECT_CLASS (imm_runner_parent_class)->finalize (object);
}

static void
imm_runner_class_init (ImmRunnerClass *class)
{
  GObjectClass *object_class = G_OBJECT_CLASS (class);

  object_class->get_property = imm_runner_get_property;
  object_class->finalize = imm_runner_finalize;
  g_object_class_install_property (
      object_class, 1,
      g_param_spec_pointer ("tree", NULL, NULL, G_PARAM_READABLE | G_PARAM_STATIC_STRINGS));
  g_signal_new ("model-changed", IMM_TYPE_RUNNER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                G_TYPE_NONE, 0);
  g_signal_new ("options-changed", IMM_TYPE_RUNNER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                G_TYPE_NONE, 0);
  g_signal_new ("frame", IMM_TYPE_RUNNER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  g_signal_new ("refused", IMM_TYPE_RUNNER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                G_TYPE_STRING);
}

static void
imm_runner_init (ImmRunner *self)
{
  self->session = imm_session_new ();
  self->options = self->good_options = (ImmRunOptions) IMM_RUN_OPTIONS_INIT;
}

ImmRunner *
imm_runner_new (ImmDocument *document)
{
  ImmRunner *self = g_object_new (IMM_TYPE_RUNNER, NULL);

  self->document = g_object_ref (document);
  return self;
}

void
imm_runner_start (ImmRunner *self)
{
  self->is_started = TRUE;
  g_signal_connect_object (self->document, "checked", G_CALLBACK (on_checked), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (self->session, "frame", G_CALLBACK (on_frame), self, G_CONNECT_SWAPPED);
  imm_document_check (self->document);
}

void
imm_runner_close (ImmRunner *self)
{
  self->is_started = FALSE;
  g_signal_handlers_disconnect_by_data (self->document, self);
  g_signal_handlers_disconnect_by_data (self->session, self);
  imm_job_abandon (&self->build);
  imm_session_stop (self->session);
}

ImmTree *
imm_runner_get_tree (ImmRunner *self)
{
  return self->tree;
}

const ImmInstance *
imm_runner_find (ImmRunner *self, const char *path)
{
  return self->tree ? imm_instance_find (imm_tree_get_root (self->tree), path) : NULL;
}

ImmSession *
imm_runner_get_session (ImmRunner *self)
{
  return self->session;
}

ImmFrame *
imm_runner_get_frame (ImmRunner *self)
{
  return imm_session_get_frame (self->session);
}

gboolean
imm_runner_is_current (ImmRunner *self)
{
  return self->tree && imm_document_is_current (self->document) &&
         imm_tree_get_program (self->tree) == imm_document_get_program (self->document);
}

const ImmRunOptions *
imm_runner_get_options (ImmRunner *self)
{
  return &self->options;
}

void
imm_runner_set_options (ImmRunner *self, const ImmRunOptions *options)
{
  assign_options (&self->options, options);
  g_signal_emit_by_name (self, "options-changed");
  rebuild (self, FALSE);
}

void
imm_runner_set_root (ImmRunner *self, const char *model_name)
{
  ImmRunOptions options = self->options;

  options.build.call = NULL;
  options.build.model_name = model_name;
  options.build.settings = options.build.choices = options.loads = NULL;
  imm_runner_set_options (self, &options);
}
