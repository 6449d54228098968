#include <glib/gi18n.h>
#include <stdio.h>

#include "base/text-file.h"
#include "cli/cli.h"
#include "dashboard/csv-export.h"
#include "debugger/subscriptions.h"
#include "draw/dashboard/whole-dashboard.h"
#include "draw/diagram/export.h"
#include "draw/diagram/space-pictures.h"
#include "draw/formal-page.h"
#include "draw/lattice/export.h"
#include "draw/lattice/layer-look.h"
#include "draw/lecture/lecture.h"
#include "draw/phase-graph/figure.h"
#include "draw/picture.h"
#include "draw/protocol/chart.h"
#include "draw/timing/timing.h"
#include "history/track-choice.h"
#include "native/cells/cell-code.h"
#include "native/writer.h"
#include "study/results/tally.h"

/* Where a timing diagram or a dashboard ends if the model does not, and --until is not given. */
#define MOST_CYCLES 1000
#define USUAL_STEPS G_MININT

extern const ImmCommand imm_export_command;

typedef struct {
  char *what;
  char *output;
  char *component;
  char **tracks;
  char *from;
  char *variable;
  char *warmup;
  int steps;
  gboolean dark;

  ImmRun *run;
  ImmPlayer *player; /* it owns the run, if there is one */
  const ImmInstance *instance;
  ImmTime until;
  ImmTime warmup_end;
  ImmTheme theme;
} Export;

static void
clear_export (Export *self)
{
  g_free (self->what);
  g_free (self->output);
  g_free (self->component);
  g_strfreev (self->tracks);
  g_free (self->from);
  g_free (self->variable);
  g_free (self->warmup);
  if (self->player != NULL)
    imm_player_free (self->player);
  else if (self->run != NULL)
    imm_run_free (self->run);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Export, clear_export)

static gboolean
is_named (const Export *self, const char *extensions)
{
  return self->output != NULL && imm_path_has_extension (self->output, extensions);
}

/* Takes over the error, if there is one. */
static ImmExit
conclude (GError *error)
{
  g_autoptr (GError) owned = error;

  return imm_cli_conclude_output (owned);
}

static ImmExit
write_text (const Export *self, const char *text)
{
  GError *error = NULL;

  if (self->output == NULL)
    imm_cli_print (text);
  else
    imm_output_write (self->output, IMM_OUTPUT_RESULT, text, -1, &error);
  return conclude (error);
}

static ImmExit
export_phases (Export *self)
{
  GError *error = NULL;

  if (!imm_trace_is_atomic (self->instance))
    return imm_cli_fail (
        IMM_EXIT_USAGE, _ ("“%s” has no phases. Name an atomic model with --component or --model."),
        self->instance->model->name);
  imm_phase_graph_write (self->instance->model, &self->theme, self->output, &error);
  return conclude (error);
}

static ImmExit
export_formal (Export *self)
{
  g_autoptr (ImmSpecification) specification =
      imm_specification_new (self->instance->model, self->instance);
  g_autofree char *text = self->output == NULL ? imm_specification_to_text (specification) : NULL;
  GError *error = NULL;

  if (text != NULL)
    return write_text (self, text);
  imm_specification_write (specification, &self->theme, self->output, &error);
  return conclude (error);
}

/* A run-time error is printed, and what came before it can still be drawn. */
static ImmExit
play (Export *self, ImmGoal goal, gboolean needs_readouts, ImmSpacePictures *pictures)
{
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();

  self->player = imm_player_new (self->run, IMM_DEFAULT_PLAYER_BUDGET);
  if (needs_readouts)
    imm_player_start_sampling (self->player,
                               goal.time != IMM_TIME_NEVER ? MAX (goal.time / MOST_CYCLES, 1) : 1);
  do {
    if (pictures != NULL)
      imm_space_pictures_follow (pictures, self->run);
    if (self->player->cycle % 1024 == 1023)
      imm_cli_show_progress (
          goal.time != IMM_TIME_NEVER ? (double) self->player->horizon / (double) goal.time : -1,
          "%s", _ ("Recording"));
  } while (imm_player_is_before (self->player, goal) && imm_player_step (self->player));
  imm_cli_hide_progress ();
  if (g_atomic_int_get (imm_cli_get_cancelled ()))
    return IMM_EXIT_INTERRUPTED;
  imm_run_report_error (self->run, diagnostics);
  return diagnostics->n_errors > 0 ? imm_cli_report (diagnostics, IMM_FAILURE_MODEL)
                                   : IMM_EXIT_SUCCESS;
}

/* NULL if all are known. */
static const char *
choose_tracks (const Export *self, ImmTracks *tracks)
{
  if (self->tracks == NULL && (imm_instance_get_parent (self->instance) != NULL ||
                               !imm_tracks_add_chosen (tracks, imm_run_get_tree (self->run))))
    imm_tracks_add_usual (tracks, imm_run_get_tree (self->run), self->instance);
  for (char **name = self->tracks; name != NULL && *name != NULL; name++) {
    ImmTrack *track = imm_tracks_add (tracks, *name);

    imm_track_bind (track, imm_run_get_tree (self->run));
    if (track->kind == IMM_TRACK_UNKNOWN)
      return *name;
  }
  return NULL;
}

static ImmExit
export_timing (Export *self)
{
  g_autoptr (ImmTracks) tracks = imm_tracks_new ();
  const char *unknown = choose_tracks (self, tracks);
  gint64 resolution = imm_run_get_program (self->run)->resolution;
  gboolean is_bounded = self->until != IMM_TIME_NEVER;
  GError *error = NULL;
  g_autoptr (ImmFrame) frame = NULL;
  ImmTime from = 0;
  ImmTiming timing;
  ImmExit status;

  if (unknown != NULL)
    return imm_cli_fail (IMM_EXIT_USAGE,
                         _ ("There is no track “%s”. Give a component’s path and one of its ports "
                            "or variables, or phase, e or sigma, as in p.phase."),
                         unknown);
  if (self->from != NULL &&
      (!imm_time_parse (self->from, resolution, &from) || !is_bounded || from >= self->until))
    return imm_cli_fail (IMM_EXIT_USAGE, _ ("--from needs a time before that of --until."));

  status = play (self, is_bounded ? IMM_GOAL_TIME (self->until) : IMM_GOAL_CYCLE (MOST_CYCLES),
                 FALSE, NULL);
  imm_tracks_update (tracks, imm_log_get_history (self->player->log));
  timing = imm_timing_make (tracks, &self->theme,
                            is_bounded && status == IMM_EXIT_SUCCESS ? self->until
                                                                     : self->player->horizon);
  frame = imm_player_take_frame (self->player, timing.horizon, NULL);
  timing.changes = frame->changes;
  timing.n_changes = frame->n_changes_made;
  if (from < timing.horizon && imm_time_to_real (from, resolution) > timing.start) {
    timing.start = imm_time_to_real (from, resolution);
    timing.end = imm_time_to_real (timing.horizon, resolution);
  } else if (!tracks->history->is_whole) {
    g_printerr ("%s\n", _ ("The run is too long to keep whole, so the diagram shows its end."));
  }
  if (!is_bounded && imm_player_is_before (self->player, IMM_GOAL_TIME (IMM_TIME_NEVER)))
    g_printerr ("%s\n",
                _ ("The model goes on after the end of the diagram. Choose the end with --until."));
  return imm_timing_write (&timing, self->output, &error) ? status : conclude (error);
}

static void
show_recording (double fraction, gpointer data)
{
  imm_cli_show_progress (fraction, "%s", _ ("Recording"));
}

/* A web page, or an animation of the diagram. */
static ImmExit
export_lecture (Export *self)
{
  gboolean is_page = !is_named (self, "gif");
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  ImmLecture lecture = { .shown = self->component != NULL ? self->component : "",
                         .until = self->until,
                         .n_steps = is_page ? IMM_LECTURE_PAGE_STEPS : IMM_LECTURE_ANIMATION_STEPS,
                         .theme = &self->theme,
                         .show_progress = show_recording };
  GError *error = NULL;

  if (self->steps != USUAL_STEPS)
    lecture.n_steps = (guint) self->steps;
  (is_page ? imm_lecture_write_page : imm_lecture_write_animation) (
      &lecture, g_steal_pointer (&self->run), self->output, diagnostics, &error);
  imm_cli_hide_progress ();
  return error != NULL || diagnostics->n_errors == 0
             ? conclude (error)
             : imm_cli_report (diagnostics, IMM_FAILURE_MODEL);
}

/* Without --until it shows the state at the start. */
static ImmExit
export_diagram (Export *self)
{
  gboolean is_bounded = self->until != IMM_TIME_NEVER;
  g_autoptr (ImmDiagram) diagram =
      imm_diagram_new (imm_run_get_tree (self->run), self->instance, NULL);
  g_autoptr (ImmSpacePictures) pictures = imm_space_pictures_new (diagram);
  g_autofree char *path = imm_instance_get_path (self->instance);
  ImmExit status =
      play (self, is_bounded ? IMM_GOAL_TIME (self->until) : IMM_GOAL_CYCLE (0), TRUE, pictures);
  g_autoptr (GHashTable) lattices = NULL;
  g_autoptr (ImmFrame) frame = NULL;
  GError *error = NULL;

  if (status == IMM_EXIT_INTERRUPTED)
    return status;
  frame = imm_player_take_frame (
      self->player, is_bounded && status == IMM_EXIT_SUCCESS ? self->until : self->player->horizon,
      path);
  lattices = pictures != NULL ? imm_space_pictures_take (pictures, self->run) : NULL;
  imm_diagram_export (diagram, &(ImmLook){ self->theme, .frame = frame, .lattices = lattices },
                      self->output, &error);
  return error != NULL ? conclude (error) : status;
}

static ImmExit
export_protocol (Export *self)
{
  ImmExit status =
      play (self, self->until != IMM_TIME_NEVER ? IMM_GOAL_TIME (self->until) : IMM_GOAL_CYCLE (1),
            FALSE, NULL);
  g_autoptr (ImmFrame) frame = NULL;
  g_autoptr (ImmProtocol) protocol = NULL;
  GError *error = NULL;

  if (status != IMM_EXIT_SUCCESS)
    return status;
  frame = imm_player_take_frame (self->player, self->player->horizon, NULL);
  protocol = imm_protocol_new (frame);
  imm_sequence_chart_write (protocol, &self->theme, self->output, &error);
  return conclude (error);
}

static ImmExit
export_dashboard (Export *self)
{
  const ImmModel *root = imm_tree_get_root (imm_run_get_tree (self->run))->model;
  gboolean is_bounded = self->until != IMM_TIME_NEVER;
  g_autoptr (ImmFrame) frame = NULL;
  g_autoptr (ImmDashboardView) view = NULL;
  g_autofree char *table = NULL;
  GError *error = NULL;
  ImmExit status;

  if (root->dashboard == NULL || root->dashboard->n_items == 0)
    return imm_cli_fail (IMM_EXIT_USAGE, _ ("“%s” has no dashboard to show."), root->name);
  status = play (self, is_bounded ? IMM_GOAL_TIME (self->until) : IMM_GOAL_CYCLE (MOST_CYCLES),
                 TRUE, NULL);
  if (status == IMM_EXIT_INTERRUPTED)
    return status;
  if (!is_bounded && imm_player_is_before (self->player, IMM_GOAL_TIME (IMM_TIME_NEVER)))
    g_printerr ("%s\n", _ ("The model goes on after this moment. Choose the end with --until."));
  frame = imm_player_take_frame (
      self->player, is_bounded && status == IMM_EXIT_SUCCESS ? self->until : self->player->horizon,
      NULL);
  view = imm_dashboard_view_new (frame, &self->theme);
  if (self->output == NULL || is_named (self, "csv"))
    table = imm_readouts_format_csv (view->readouts, view->n_readouts, view->look.now);
  if (table != NULL)
    return write_text (self, table) == IMM_EXIT_SUCCESS ? status : IMM_EXIT_FAILURE;
  return imm_dashboard_export (view->readouts, view->n_readouts, &view->look, self->output, &error)
             ? status
             : conclude (error);
}

/* Without --until, the results are those up to the last event. */
static ImmExit
export_results (Export *self)
{
  g_autoptr (ImmTally) tally = NULL;
  g_autoptr (ImmResults) results = NULL;
  g_autofree char *table = NULL;
  ImmExit status;

  tally = imm_tally_new (self->run, self->instance, self->warmup_end);
  status = imm_cli_advance (self->run, self->until);
  if (status != IMM_EXIT_SUCCESS)
    return status;
  results =
      imm_tally_read (tally, imm_simulator_get_moment (imm_run_get_simulator (self->run)).time);
  if (results->n_left_out > 0)
    g_printerr ("%s\n", _ ("The model has too many components, so the results are those of the "
                           "first thousand. Choose others with --component."));
  table = imm_results_format_csv (results);
  return write_text (self, table);
}

static ImmExit
export_lattice (Export *self)
{
  const ImmInstance *space = imm_run_find_space (self->run, self->component);
  ImmLatticeExport what = { self->component, self->variable, NULL, self->until, &self->theme };
  g_autoptr (GString) table = NULL;
  GError *error = NULL;
  ImmLayer layer;
  ImmExit status;

  if (space == NULL)
    return imm_cli_fail (IMM_EXIT_USAGE, _ ("Name a cell space with --component or --model."));
  if (!imm_layer_find (space->model, self->variable, &layer))
    return imm_cli_fail (IMM_EXIT_USAGE, _ ("“%s” has no such variable that can be shown."),
                         space->model->name);
  if (is_named (self, "svg pdf png gif")) {
    imm_lattice_export (self->run, &what, self->output, &error);
    return conclude (error);
  }
  if (self->until == IMM_TIME_NEVER)
    return imm_cli_fail (IMM_EXIT_USAGE, _ ("Give the time of the values with --until."));
  status = imm_cli_advance (self->run, self->until);
  if (status != IMM_EXIT_SUCCESS)
    return status;
  if (self->output != NULL) {
    imm_layer_write_values (&layer, imm_run_get_space (self->run, space), self->output, &error);
    return conclude (error);
  }
  table = imm_layer_write_csv (&layer, imm_run_get_space (self->run, space));
  return write_text (self, table->str);
}

static ImmExit
export_code (Export *self)
{
  const ImmProgram *program = imm_run_get_program (self->run);
  g_autoptr (ImmWriter) writer = NULL;
  g_autofree char *code = NULL;

  if (self->instance->model->kind == IMM_MODEL_SPACE) {
    code = imm_cell_code_write (program, self->instance->model);
    return write_text (self, code);
  }
  writer = imm_writer_new (program);
  for (guint i = 0; i < imm_instance_count_leaves (self->instance); i++) {
    const ImmInstance *leaf =
        imm_tree_get_leaf (imm_run_get_tree (self->run), self->instance->leaf + i);

    if (imm_trace_is_atomic (leaf))
      imm_writer_add_model (writer, leaf->model);
  }
  code = imm_writer_format (writer);
  return write_text (self, code);
}

typedef struct {
  const char *name;
  ImmExit (*write) (Export *self);
  const char *extensions;
  gboolean is_picture_only;
} Subject;

static const Subject subjects[] = {
  { "diagram", export_diagram, "svg pdf png", TRUE },
  { "lecture", export_lecture, "html htm gif", FALSE },
  { "phases", export_phases, "svg pdf png", TRUE },
  { "timing", export_timing, "svg pdf png", TRUE },
  { "protocol", export_protocol, "svg pdf png", TRUE },
  { "dashboard", export_dashboard, "svg pdf png csv", FALSE },
  { "results", export_results, "csv", FALSE },
  { "formal", export_formal, "svg pdf png tex txt", FALSE },
  { "lattice", export_lattice, "svg pdf png gif csv asc rle", FALSE },
  { "c", export_code, "c", FALSE },
};

static const Subject *
find_subject (const char *name)
{
  for (gsize i = 0; i < G_N_ELEMENTS (subjects); i++)
    if (g_str_equal (subjects[i].name, name))
      return &subjects[i];
  return NULL;
}

/* What the window shows for the model, unless the options or the file's name tell otherwise. */
static const char *
guess_subject (const Export *self)
{
  static const char *const by_kind[] = {
    [IMM_MODEL_ATOMIC] = "phases", [IMM_MODEL_COUPLED] = "diagram", [IMM_MODEL_SPACE] = "lattice"
  };

  if (is_named (self, "html htm") ||
      (is_named (self, "gif") && imm_run_find_space (self->run, self->component) == NULL))
    return "lecture";
  if (self->tracks != NULL || self->from != NULL)
    return "timing";
  if (self->warmup != NULL)
    return "results";
  if (self->variable != NULL || is_named (self, "gif csv"))
    return "lattice";
  if (is_named (self, "c"))
    return "c";
  if (self->output == NULL || is_named (self, "tex txt"))
    return "formal";
  return by_kind[self->instance->model->kind];
}

static ImmExit export(Export *self)
{
  const Subject *subject;

  self->theme = imm_theme_make (self->dark ? IMM_THEME_DARK : IMM_THEME_PRINT, 1);
  self->instance = imm_instance_find (imm_tree_get_root (imm_run_get_tree (self->run)),
                                      self->component != NULL ? self->component : "");
  if (self->instance == NULL)
    return imm_cli_fail (IMM_EXIT_USAGE, _ ("The model has no component “%s”."), self->component);
  subject = find_subject (self->what != NULL ? self->what : guess_subject (self));
  if (subject->write == export_diagram && is_named (self, "gif"))
    subject = find_subject ("lecture");
  if (subject->write == export_lecture && self->output == NULL)
    return imm_cli_fail (IMM_EXIT_USAGE,
                         _ ("A lecture needs --output with a name that ends in .html or .gif."));
  if (subject->is_picture_only &&
      (self->output == NULL || !imm_picture_is_known_format (self->output)))
    return imm_cli_fail (
        IMM_EXIT_USAGE,
        _ ("A picture needs --output with a name that ends in .svg, .pdf or .png."));
  if (!imm_cli_check_format ("--output", self->output, subject->extensions))
    return IMM_EXIT_USAGE;
  return subject->write (self);
}

static ImmExit
run (int argc, char **argv)
{
  g_auto (ImmCliArguments) arguments = { 0 };
  g_autoptr (ImmProgram) program = NULL;
  g_auto (Export) self = { .steps = USUAL_STEPS };
  const GOptionEntry entries[] = {
    { "what", 0, 0, G_OPTION_ARG_STRING, &self.what,
      N_ ("diagram, dashboard, results, phases, timing, protocol, formal, lattice, lecture or c"),
      N_ ("KIND") },
    { "output", 'o', 0, G_OPTION_ARG_FILENAME, &self.output,
      N_ ("The file to write; its name tells the format"), N_ ("FILE") },
    { "component", 0, 0, G_OPTION_ARG_STRING, &self.component,
      N_ ("A part of the model instead of the root"), N_ ("PATH") },
    { "track", 0, 0, G_OPTION_ARG_STRING_ARRAY, &self.tracks,
      N_ ("A track of a timing diagram, such as p.phase; repeatable"), N_ ("NAME") },
    { "from", 0, 0, G_OPTION_ARG_STRING, &self.from, N_ ("Where a timing diagram begins"), "T" },
    { "var", 0, 0, G_OPTION_ARG_STRING, &self.variable, N_ ("The variable that a lattice shows"),
      N_ ("VAR") },
    { "warmup", 0, 0, G_OPTION_ARG_STRING, &self.warmup,
      N_ ("The results leave out what happens up to this time"), "T" },
    { "steps", 0, 0, G_OPTION_ARG_INT, &self.steps, N_ ("How many steps a lecture shows"), "N" },
    { "dark", 0, 0, G_OPTION_ARG_NONE, &self.dark, N_ ("Draw on a dark background"), NULL },
    { 0 },
  };
  ImmExit status = IMM_EXIT_FAILURE;

  if (!imm_cli_parse (&arguments, &imm_export_command,
                      IMM_CLI_MODEL | IMM_CLI_SIMULATION | IMM_CLI_INPUT | IMM_CLI_CHANGES |
                          IMM_CLI_FORM,
                      entries, argc, argv))
    return IMM_EXIT_USAGE;
  if (self.what != NULL && find_subject (self.what) == NULL)
    return imm_cli_fail (IMM_EXIT_USAGE, _ ("--what takes diagram, dashboard, results, phases, "
                                            "timing, protocol, formal, lattice, lecture or c."));
  if (self.steps != USUAL_STEPS && (self.steps < 1 || self.steps > IMM_LECTURE_MOST_STEPS))
    return imm_cli_fail (IMM_EXIT_USAGE, _ ("--steps takes a number from 1 to %d."),
                         IMM_LECTURE_MOST_STEPS);
  program = imm_cli_load_program (arguments.files[0]);
  if (program == NULL)
    return IMM_EXIT_FAILURE;
  if (!imm_cli_check_output ("--output", self.output, IMM_OUTPUT_RESULT) ||
      !imm_cli_get_until (&arguments, program, &self.until))
    return IMM_EXIT_USAGE;
  if (self.warmup != NULL &&
      (!imm_time_parse (self.warmup, program->resolution, &self.warmup_end) ||
       self.warmup_end >= self.until))
    return imm_cli_fail (IMM_EXIT_USAGE, _ ("--warmup needs a time before that of --until."));
  arguments.options.warmup = self.warmup_end;
  self.run = imm_cli_start_run (&arguments, program, &status);
  return self.run != NULL ? export(&self) : status;
}

const ImmCommand imm_export_command = {
  .name = "export",
  .operands = N_ ("FILE"),
  .summary = N_ ("Write a picture, a run’s results, a specification, a lattice or C"),
  .run = run,
};
