#include "study/sweep/sweep.h"

#include <glib/gi18n.h>
#include <string.h>

#include "study/family/explorer.h"
#include "study/sweep/axis.h"
#include "study/sweep/designs.h"
#include "study/sweep/table.h"

/* Over all runs and watches, so that they fit in memory. */
#define MAX_SAMPLES 20000000

typedef struct {
  ImmSweep *sweep;
  const ImmSweepRequest *request;
  const ImmModel *root;
  gboolean all_prunings;
  ImmDiagnostics *diagnostics;
  ImmFailure failure;
} Setup;

/* A later axis for one parameter takes the place of the earlier. That of the form stays last. */
static gboolean
add_axis (ImmSweep *self, ImmAxis *axis)
{
  guint position = 0;

  if (!axis)
    return FALSE;
  while (position < self->axes->len &&
         !g_str_equal (((const ImmAxis *) self->axes->pdata[position])->name, axis->name))
    position++;
  if (position < self->axes->len)
    g_ptr_array_remove_index (self->axes, position);
  else if (imm_sweep_find_form_axis (self))
    position--;
  /* Forms are compared by their times, so the engine must not change from one run to the next. */
  if (imm_axis_is_form (axis) && self->engine == IMM_ENGINE_AUTO)
    self->engine = IMM_ENGINE_NATIVE;
  g_ptr_array_insert (self->axes, (int) position, axis);
  return TRUE;
}

static gboolean
is_set (const char *const *settings, const char *name)
{
  for (; settings && *settings; settings++) {
    g_autofree char *typed = g_strndup (*settings, strcspn (*settings, "="));

    if (g_str_equal (g_strstrip (typed), name))
      return TRUE;
  }
  return FALSE;
}

static gboolean
read_experiment (Setup *setup, const ImmExperiment *experiment)
{
  ImmSweep *self = setup->sweep;

  setup->failure = IMM_FAILURE_MODEL;
  setup->all_prunings = experiment->all_prunings;
  if (!imm_run_control_read (&self->control, self->program, &experiment->study, &experiment->frame,
                             setup->diagnostics))
    return FALSE;
  g_array_append_vals (self->measures, self->control.measures, self->control.n_measures);
  g_array_append_vals (self->watches, self->control.watches, self->control.n_watches);
  for (guint i = 0; i < experiment->n_variations; i++) {
    const ImmVariation *variation = &experiment->variations[i];

    if (!is_set (self->options.build.settings, variation->name) &&
        !add_axis (self, imm_axis_new (self->program, setup->root, variation, setup->diagnostics)))
      return FALSE;
  }
  return TRUE;
}

static gboolean
read_stop (Setup *setup, const char *text)
{
  ImmSweep *self = setup->sweep;
  g_autofree char *valid = g_utf8_make_valid (text, -1);
  g_autoptr (ImmSource) source = imm_source_new ("--stop", valid);

  g_string_append_printf (self->typed_probes, "--stop %s\n", valid);
  self->control.stop = imm_program_check_probe (self->program, source, setup->root, &imm_type_bool,
                                                setup->diagnostics);
  return self->control.stop != NULL;
}

/* A later one takes the place of its namesake. With no type, a number or a bool will do. */
static gboolean
add_measure (Setup *setup, GArray *measures, const char *flag, const char *text,
             const ImmType *type)
{
  ImmSweep *self = setup->sweep;
  ImmMeasure measure = imm_measure_parse (self->program, setup->root, flag, text, type, self->texts,
                                          setup->diagnostics);

  if (!measure.probe)
    return FALSE;
  type = measure.probe->function->result;
  if (!imm_type_is_number (type) && type != &imm_type_bool) {
    imm_diagnostics_error (
        setup->diagnostics, measure.probe->function->span,
        _ ("A time series needs a number or a condition, but this has the type %s."), type->name);
    return FALSE;
  }
  g_string_append_printf (self->typed_probes, "%s %s\n", flag, text);
  for (guint i = measures->len; i-- > 0;)
    if (g_str_equal (g_array_index (measures, ImmMeasure, i).name, measure.name))
      g_array_remove_index (measures, i);
  g_array_append_val (measures, measure);
  return TRUE;
}

static gboolean
refuse (Setup *setup, const char *message)
{
  const ImmExperiment *experiment = setup->request->experiment;

  imm_diagnostics_add (setup->diagnostics, IMM_SEVERITY_ERROR,
                       experiment ? experiment->study.node->name_span : (ImmSpan){ 0 }, message);
  return FALSE;
}

static gboolean
read_precision (Setup *setup, const char *text)
{
  const ImmExperiment *experiment = setup->request->experiment;
  ImmRunControl *control = &setup->sweep->control;
  char *end;
  double number = g_ascii_strtod (text, &end);

  control->precision = *end == '%' ? number / 100 : number;
  if (end[*end == '%'] || !(control->precision > 0 && control->precision < 1))
    return refuse (setup, _ ("“precision” takes a share between 0 and 1, such as 0.05 for 5%."));
  if (!setup->request->replications && !(experiment && experiment->frame.replications))
    control->replications = IMM_DEFAULT_MOST_REPLICATIONS;
  return TRUE;
}

static gboolean
read_numbers (Setup *setup)
{
  const ImmSweepRequest *request = setup->request;
  ImmRunControl *control = &setup->sweep->control;
  gint64 resolution = setup->sweep->program->resolution;
  guint64 replications = control->replications;

  if (request->replications &&
      !g_ascii_string_to_unsigned (request->replications, 10, 1, IMM_MAX_RUNS, &replications, NULL))
    return refuse (setup, _ ("“replications” takes a number from 1 to a million."));
  if ((request->until && !imm_time_parse (request->until, resolution, &control->until)) ||
      (request->warmup && !imm_time_parse (request->warmup, resolution, &control->warmup)) ||
      (request->every && !imm_time_parse (request->every, resolution, &control->every)))
    return refuse (
        setup, _ ("“until”, “warmup” and “every” take times from 0 up, within the clock’s range."));
  if (control->warmup > 0 && control->warmup >= control->until)
    return refuse (setup, _ ("The warm-up must end before the run does."));
  control->replications = (guint) replications;
  if (request->has_seed)
    control->seed = request->options.build.seed;
  return !request->precision || read_precision (setup, request->precision);
}

static gboolean
read_typed (Setup *setup)
{
  const ImmSweepRequest *request = setup->request;
  ImmSweep *self = setup->sweep;

  setup->failure = IMM_FAILURE_USAGE;
  for (const char *const *text = request->variations; text && *text; text++) {
    if (g_str_equal (*text, "prunings"))
      setup->all_prunings = TRUE;
    else if (!add_axis (self,
                        imm_axis_parse (self->program, setup->root, *text, setup->diagnostics)))
      return FALSE;
  }
  for (const char *const *text = request->measures; text && *text; text++)
    if (!add_measure (setup, self->measures, "--measure", *text, &imm_type_real))
      return FALSE;
  for (const char *const *text = request->watches; text && *text; text++)
    if (!add_measure (setup, self->watches, "--watch", *text, NULL))
      return FALSE;
  if (request->stop && !read_stop (setup, request->stop))
    return FALSE;
  self->control.measures = (const ImmMeasure *) self->measures->data;
  self->control.n_measures = self->measures->len;
  self->control.watches = (const ImmMeasure *) self->watches->data;
  self->control.n_watches = self->watches->len;
  return read_numbers (setup);
}

/* A sentence on what the lines and the flags together lack, or NULL. */
static const char *
find_lack (const ImmRunControl *control)
{
  if (control->n_measures + control->n_watches == 0)
    return _ ("The experiment needs something to measure.");
  if (control->precision > 0 && control->n_measures == 0)
    return _ ("“precision” is judged by the measures, so there must be one.");
  if (control->n_watches == 0)
    return control->every > 0 ? _ ("“every” needs something to watch.") : NULL;
  if (control->every == 0 || control->every == IMM_TIME_NEVER)
    return _ ("Say with “every” how much time passes between two looks at what is watched. It must "
              "be more than 0.");
  if (control->until == IMM_TIME_NEVER)
    return _ ("Say with “until” when the time series ends.");
  return NULL;
}

static gboolean
check_completeness (Setup *setup)
{
  const ImmSweepRequest *request = setup->request;
  const char *lack = find_lack (&setup->sweep->control);

  if (lack && request->experiment && !request->watches && !request->every && !request->precision)
    setup->failure = IMM_FAILURE_MODEL;
  return !lack || refuse (setup, lack);
}

static gboolean
count_samples (Setup *setup)
{
  ImmSweep *self = setup->sweep;
  ImmRunControl *control = &self->control;
  gint64 count = control->n_watches > 0 ? control->until / control->every + 1 : 0;

  setup->failure = IMM_FAILURE_MODEL;
  if ((double) count * control->n_watches * self->n_runs > MAX_SAMPLES)
    return refuse (setup, _ ("The time series are too long: all the runs together can have twenty "
                             "million values. Raise “every”, or do fewer runs."));
  control->n_samples = (guint) count;
  return TRUE;
}

/* A mistake in the file would fail every run alike, so it is tried on the first design. If that
 * cannot be built, its runs say why. */
static gboolean
read_input (Setup *setup, const char *path)
{
  ImmSweep *self = setup->sweep;
  const ImmDesign *design = self->designs->pdata[0];
  g_autofree ImmArgument *arguments = imm_sweep_list_arguments (self, design->levels);
  ImmRunOptions options = imm_sweep_get_options (self, 0, arguments);
  g_autoptr (ImmDiagnostics) ignored = imm_diagnostics_new ();
  g_autoptr (GError) error = NULL;
  g_autoptr (ImmRun) run = NULL;

  setup->failure = IMM_FAILURE_MODEL;
  self->input = imm_source_read (path, &error);
  if (!self->input) {
    imm_diagnostics_add (setup->diagnostics, IMM_SEVERITY_ERROR, (ImmSpan){ 0 }, error->message);
    return FALSE;
  }
  options.engine = IMM_ENGINE_INTERPRET;
  run = imm_run_new (self->program, &options, ignored, NULL);
  return !run || imm_run_read_inputs (run, self->input, setup->diagnostics);
}

/* A mistyped setting or choice would fail every run alike, so it is refused here. */
static gboolean
check_options (Setup *setup)
{
  const ImmSweep *self = setup->sweep;
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  g_auto (ImmExplorer) explorer = { 0 };

  if (imm_explorer_open (&explorer, self->program, &self->options.build, diagnostics) ||
      explorer.failure != IMM_FAILURE_USAGE)
    return TRUE;
  imm_diagnostics_append (setup->diagnostics, diagnostics);
  return FALSE;
}

static gboolean
check_measure_names (Setup *setup)
{
  g_autoptr (GHashTable) names = g_hash_table_new (g_str_hash, g_str_equal);
  const ImmRunControl *control = &setup->sweep->control;

  for (guint i = 0; i < control->n_measures + control->n_watches; i++) {
    const ImmMeasure *measure = i < control->n_measures
                                    ? &control->measures[i]
                                    : &control->watches[i - control->n_measures];

    if (g_hash_table_add (names, (char *) measure->name) &&
        !imm_sweep_has_column (setup->sweep, measure->name))
      continue;
    setup->failure = measure->node ? IMM_FAILURE_MODEL : IMM_FAILURE_USAGE;
    imm_diagnostics_error (setup->diagnostics, measure->node ? measure->node->span : (ImmSpan){ 0 },
                           _ ("The results already have a column “%s”. Give the measure another "
                              "name."),
                           measure->name);
    return FALSE;
  }
  return TRUE;
}

static gboolean
set_up (Setup *setup)
{
  const ImmExperiment *experiment = setup->request->experiment;
  ImmSweep *self = setup->sweep;

  if (experiment) {
    self->options.build.call = &experiment->study.root;
    self->options.build.chosen = experiment->study.choices;
    self->options.build.n_chosen = experiment->study.n_choices;
  }
  setup->root = imm_build_find_root (self->program, &self->options.build, setup->diagnostics,
                                     &setup->failure);
  if (!setup->root || (experiment && !read_experiment (setup, experiment)) || !read_typed (setup) ||
      !check_completeness (setup) || !check_options (setup) ||
      !imm_sweep_add_designs (self, setup->all_prunings, setup->diagnostics, &setup->failure) ||
      !check_measure_names (setup))
    return FALSE;
  self->options.warmup = self->control.warmup;
  self->options.build.model = setup->root;
  self->options.build.n_chosen = 0;
  self->title = g_strdup (experiment ? experiment->study.name : setup->root->name);
  self->n_runs = self->designs->len * self->control.replications;
  if (!count_samples (setup))
    return FALSE;
  self->outcomes = g_new0 (guint8, self->n_runs);
  self->values = g_new0 (double, (gsize) self->n_runs * self->control.n_measures);
  self->reasons = g_new0 (const char *, (gsize) self->n_runs * self->control.n_measures);
  self->samples = g_new0 (GArray *, self->n_runs);
  self->errors = g_new0 (char *, self->n_runs);
  if (self->control.precision > 0) {
    self->n_judged = g_new0 (guint, self->designs->len);
    self->judged = g_new0 (ImmSummary, (gsize) self->designs->len * self->control.n_measures);
  }
  return !setup->request->input || read_input (setup, setup->request->input);
}

ImmSweep *
imm_sweep_new (const ImmProgram *program, const ImmSweepRequest *request,
               ImmDiagnostics *diagnostics, ImmFailure *failure)
{
  g_autoptr (ImmSweep) self = g_new (ImmSweep, 1);
  Setup setup = { .sweep = self, .request = request, .diagnostics = diagnostics };

  *self = (ImmSweep){
    .program = imm_program_ref (program),
    .options = request->options,
    .control = IMM_RUN_CONTROL_INIT,
    .factors = g_ptr_array_new_with_free_func ((GDestroyNotify) imm_factor_free),
    .designs = g_ptr_array_new_with_free_func ((GDestroyNotify) imm_design_free),
    .axes = g_ptr_array_new_with_free_func ((GDestroyNotify) imm_axis_free),
    .measures = g_array_new (FALSE, FALSE, sizeof (ImmMeasure)),
    .watches = g_array_new (FALSE, FALSE, sizeof (ImmMeasure)),
    .texts = g_string_chunk_new (256),
    .typed_probes = g_string_new (NULL),
    .warnings = imm_diagnostics_new (),
    .engine = request->options.engine,
  };
  g_mutex_init (&self->lock);
  if (set_up (&setup))
    return g_steal_pointer (&self);
  if (failure)
    *failure = setup.failure;
  return NULL;
}

void
imm_sweep_free (ImmSweep *self)
{
  g_clear_pointer (&self->journal, fclose);
  g_free (self->journal_path);
  imm_diagnostics_free (self->warnings);
  g_clear_pointer (&self->run_warnings, imm_diagnostics_free);
  for (guint run = 0; self->samples && run < self->n_runs; run++)
    g_clear_pointer (&self->samples[run], g_array_unref);
  g_free (self->samples);
  g_free (self->reasons);
  g_free (self->n_judged);
  g_free (self->judged);
  g_clear_pointer (&self->input, imm_source_unref);
  g_free (self->errors);
  g_free (self->values);
  g_free (self->outcomes);
  g_free (self->title);
  g_ptr_array_unref (self->factors);
  g_ptr_array_unref (self->designs);
  g_ptr_array_unref (self->axes);
  g_array_unref (self->measures);
  g_array_unref (self->watches);
  g_string_chunk_free (self->texts);
  g_string_free (self->typed_probes, TRUE);
  g_mutex_clear (&self->lock);
  imm_program_unref (self->program);
  g_free (self);
}

guint64
imm_sweep_get_seed (const ImmSweep *self, guint run)
{
  return self->control.seed + run % self->control.replications;
}

char **
imm_sweep_list_settings (const ImmSweep *self, guint design)
{
  g_autofree ImmArgument *arguments =
      imm_sweep_list_arguments (self, ((const ImmDesign *) self->designs->pdata[design])->levels);
  g_autoptr (GStrvBuilder) settings = g_strv_builder_new ();

  if (self->options.build.settings)
    g_strv_builder_addv (settings, (const char **) self->options.build.settings);
  for (guint i = 0; i < self->axes->len && !imm_axis_is_form (self->axes->pdata[i]); i++) {
    const ImmAxis *axis = self->axes->pdata[i];
    g_autofree char *value = imm_value_format (axis->type, arguments[i].value, IMM_SPELL_SOURCE);
    g_autofree char *setting = g_strconcat (axis->name, "=", value, NULL);

    g_strv_builder_add (settings, setting);
  }
  return g_strv_builder_end (settings);
}

const char *
imm_sweep_get_level (const ImmSweep *self, guint design, guint factor)
{
  const GArray *levels = ((const ImmDesign *) self->designs->pdata[design])->levels;

  return ((const ImmFactor *) self->factors->pdata[factor])
      ->levels->pdata[g_array_index (levels, guint, factor)];
}

gboolean
imm_sweep_varies (const ImmSweep *self, guint factor)
{
  for (guint design = 1; design < self->designs->len; design++)
    if (imm_sweep_get_level (self, design, factor) != imm_sweep_get_level (self, 0, factor))
      return TRUE;
  return FALSE;
}
