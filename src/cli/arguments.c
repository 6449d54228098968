/* The flags that several commands take. */
#include <glib/gi18n.h>
#include <string.h>

#include "cli/cli.h"
#include "config.h"
#include "run/spaces.h"

#define MAX_THREADS 1024

#define TIME_UNITS "seconds|minutes|hours|days"

/* The flags as typed. All are read as file names, which GLib passes on byte for byte. */
typedef struct {
  char **limits;
  char *seed;
  char *formalism;
  char *engine;
  char *threads;
  char *form;
  char *blocks;
  char *time_unit;
  char *start;
} Texts;

static void
clear_texts (Texts *texts)
{
  g_strfreev (texts->limits);
  g_free (texts->seed);
  g_free (texts->formalism);
  g_free (texts->engine);
  g_free (texts->threads);
  g_free (texts->form);
  g_free (texts->blocks);
  g_free (texts->time_unit);
  g_free (texts->start);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Texts, clear_texts)

static void
add_common_entries (GOptionContext *context, ImmCliFlags flags, ImmCliArguments *self, Texts *texts)
{
  const GOptionArg one = G_OPTION_ARG_FILENAME, many = G_OPTION_ARG_FILENAME_ARRAY;
  const struct {
    ImmCliFlags group;
    GOptionEntry entry;
  } rows[] = {
    { IMM_CLI_MODEL,
      { "model", 0, 0, one, &self->model, N_ ("The root model; by default the last"),
        N_ ("NAME") } },
    { IMM_CLI_MODEL,
      { "set", 0, 0, many, &self->settings, N_ ("Set a parameter of the root or of a component"),
        N_ ("NAME=VALUE") } },
    { IMM_CLI_CHANGES,
      { "change", 0, 0, many, &self->changes, N_ ("Change a parameter after the events at time T"),
        N_ ("T:NAME=VALUE") } },
    { IMM_CLI_MODEL,
      { "choose", 0, 0, many, &self->choices, N_ ("Choose an alternative in a family"),
        N_ ("PATH=NAME") } },
    { IMM_CLI_PRUNING,
      { "pruning", 0, 0, one, &self->pruning, N_ ("Use a pruning that is saved in the file"),
        N_ ("TITLE") } },
    { IMM_CLI_SIMULATION,
      { "until", 0, 0, one, &self->until, N_ ("Stop after the events at time T"), N_ ("T") } },
    { IMM_CLI_SIMULATION,
      { "seed", 0, 0, one, &texts->seed, N_ ("The seed of the random draws; by default 1"), "N" } },
    { IMM_CLI_INPUT | IMM_CLI_EVENTS,
      { "input", 0, 0, one, &self->input, N_ ("Events for the root's input ports"),
        N_ ("FILE.csv") } },
    { IMM_CLI_INPUT | IMM_CLI_EVENTS,
      { "time-unit", 0, 0, one, &texts->time_unit, N_ ("The model's unit, for dates in the input"),
        TIME_UNITS } },
    { IMM_CLI_INPUT | IMM_CLI_EVENTS,
      { "start", 0, 0, one, &texts->start, N_ ("The date of time 0; by default the earliest"),
        N_ ("DATE") } },
    { IMM_CLI_SIMULATION,
      { "formalism", 0, 0, one, &texts->formalism, N_ ("Override the root's formalism"),
        "parallel|classic" } },
    { IMM_CLI_SIMULATION,
      { "engine", 0, 0, one, &texts->engine, N_ ("Interpret the model or compile it"),
        "auto|interpret|native" } },
    { IMM_CLI_FORM,
      { "form", 0, 0, one, &texts->form, N_ ("A space as one model, or one per cell"),
        "fast|modular" } },
    { IMM_CLI_FORM,
      { "blocks", 0, 0, one, &texts->blocks, N_ ("A space as one model per block of cells"),
        "WxH" } },
    { IMM_CLI_SIMULATION,
      { "threads", 0, 0, one, &texts->threads, N_ ("By default one per core"), "N" } },
    { IMM_CLI_INPUT,
      { "load", 0, 0, many, &self->loads, N_ ("A space's initial values from a grid file"),
        N_ ("VAR=FILE") } },
    { IMM_CLI_MODEL,
      { "limit", 0, 0, many, &texts->limits, N_ ("Change a limit, such as micro-steps"),
        N_ ("NAME=N") } },
    { ~0, { G_OPTION_REMAINING, 0, 0, many, &self->files, NULL, NULL } },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (rows); i++)
    if (rows[i].group & (flags | IMM_CLI_MANY_FILES))
      g_option_context_add_main_entries (context, (GOptionEntry[]){ rows[i].entry, { 0 } },
                                         GETTEXT_PACKAGE);
}

static gboolean
refuse_value (const char *flag, const char *text, const char *wanted)
{
  /* Translators: "--seed takes a whole number from 0 up, not “x”." */
  imm_cli_fail (IMM_EXIT_USAGE, _ ("%s takes %s, not “%s”."), flag, wanted, text);
  return FALSE;
}

/* The position of the text among the words, counted from `first`. Without text it is 0. */
static gboolean
read_word (const char *flag, const char *text, const char *words, int first, int *choice)
{
  g_auto (GStrv) list = g_strsplit (words, "|", -1);

  *choice = 0;
  for (int i = 0; text && list[i]; i++) {
    if (g_str_equal (text, list[i])) {
      *choice = first + i;
      return TRUE;
    }
  }
  return !text || refuse_value (flag, text, words);
}

static gboolean
read_words (ImmRunOptions *options, const Texts *texts)
{
  int formalism, engine, form;

  if (!read_word ("--formalism", texts->formalism, "parallel|classic", IMM_FORMALISM_PARALLEL,
                  &formalism) ||
      !read_word ("--engine", texts->engine, "auto|interpret|native", IMM_ENGINE_AUTO, &engine) ||
      !read_word ("--form", texts->form, "fast|modular", 0, &form))
    return FALSE;
  options->formalism = (ImmFormalism) formalism;
  options->engine = (ImmEngine) engine;
  options->form = form ? IMM_CELL_FORM_MODULAR : IMM_CELL_FORM_FAST;
  return TRUE;
}

static gboolean
read_calendar (ImmCalendar *calendar, const Texts *texts)
{
  static const int seconds[] = { 0, 1, 60, 3600, 86400 };
  int unit;

  if (!read_word ("--time-unit", texts->time_unit, TIME_UNITS, 1, &unit))
    return FALSE;
  calendar->unit = seconds[unit];
  calendar->has_start = texts->start != NULL;
  if (texts->start && !imm_date_time_parse (texts->start, &calendar->start))
    return refuse_value ("--start", texts->start,
                         _ ("a date or a clock time, such as 2026-03-01T08:00"));
  if (!texts->start || texts->time_unit)
    return TRUE;
  imm_cli_fail (IMM_EXIT_USAGE, _ ("--start needs --time-unit."));
  return FALSE;
}

static gboolean
read_blocks (ImmRunOptions *options, const Texts *texts)
{
  if (!texts->blocks)
    return TRUE;
  if (texts->form) {
    imm_cli_fail (IMM_EXIT_USAGE, _ ("--blocks is a form of its own, so leave out --form."));
    return FALSE;
  }
  options->form = IMM_CELL_FORM_BLOCKS;
  return imm_block_size_parse (texts->blocks, options->block) ||
         refuse_value ("--blocks", texts->blocks, _ ("a width and a height, such as 32x32"));
}

static gboolean
read_numbers (ImmCliArguments *self, const Texts *texts)
{
  g_autoptr (GError) error = NULL;
  guint64 threads = 0;
  ImmTime until;

  self->has_seed = texts->seed != NULL;
  if (texts->seed && !g_ascii_string_to_unsigned (texts->seed, 10, 0, G_MAXUINT64,
                                                  &self->options.build.seed, NULL))
    return refuse_value ("--seed", texts->seed, _ ("a whole number from 0 up"));
  if (texts->threads &&
      !g_ascii_string_to_unsigned (texts->threads, 10, 1, MAX_THREADS, &threads, NULL))
    return refuse_value ("--threads", texts->threads, _ ("a whole number from 1 to 1024"));
  self->options.threads = (guint) threads;
  if (self->until && !imm_time_parse (self->until, 1, &until))
    return refuse_value ("--until", self->until, _ ("a time from 0 up, such as 2.5"));
  for (char **limit = texts->limits; limit && *limit; limit++) {
    if (!imm_limits_set (&self->limits, *limit, &error)) {
      imm_cli_fail (IMM_EXIT_USAGE, "%s", error->message);
      return FALSE;
    }
  }
  return TRUE;
}

static gboolean
check_operands (const ImmCliArguments *self, const ImmCommand *command, ImmCliFlags flags)
{
  if (!self->files)
    imm_cli_fail (IMM_EXIT_USAGE, _ ("A file is missing. Usage: imminent-cli %s %s"), command->name,
                  _ (command->operands));
  else if (self->files[1] && !(flags & IMM_CLI_MANY_FILES))
    imm_cli_fail (IMM_EXIT_USAGE, _ ("“%s” takes one file, so “%s” is one too many."),
                  command->name, self->files[1]);
  else
    return TRUE;
  return FALSE;
}

/* They are read only when the run starts, after its outputs have been checked. */
static void
protect_inputs (const ImmCliArguments *self)
{
  if (self->input)
    imm_output_protect (self->input);
  for (char **load = self->loads; load && *load; load++)
    if (strchr (*load, '='))
      imm_output_protect (strchr (*load, '=') + 1);
}

gboolean
imm_cli_parse (ImmCliArguments *self, const ImmCommand *command, ImmCliFlags flags,
               const GOptionEntry *entries, int argc, char **argv)
{
  g_autoptr (GOptionContext) context = g_option_context_new (_ (command->operands));
  g_autofree char *name = g_strconcat ("imminent-cli ", command->name, NULL);
  g_autoptr (GError) error = NULL;
  g_auto (Texts) texts = { 0 };

  g_set_prgname (name);
  g_option_context_set_summary (context, _ (command->summary));
  if (entries)
    g_option_context_add_main_entries (context, entries, GETTEXT_PACKAGE);
  add_common_entries (context, flags, self, &texts);
  if (!g_option_context_parse (context, &argc, &argv, &error)) {
    imm_cli_fail (IMM_EXIT_USAGE, _ ("%s. “%s --help” lists the options."), error->message, name);
    return FALSE;
  }
  protect_inputs (self);
  self->limits = imm_default_limits;
  self->options = (ImmRunOptions) IMM_RUN_OPTIONS_INIT;
  self->options.build.model_name = self->model;
  self->options.build.settings = (const char *const *) self->settings;
  self->options.build.choices = (const char *const *) self->choices;
  self->options.build.limits = &self->limits;
  self->options.build.cancelled = imm_cli_get_cancelled ();
  self->options.changes = (const char *const *) self->changes;
  self->options.loads = (const char *const *) self->loads;
  return check_operands (self, command, flags) && read_words (&self->options, &texts) &&
         read_calendar (&self->options.calendar, &texts) && read_blocks (&self->options, &texts) &&
         read_numbers (self, &texts);
}

void
imm_cli_arguments_clear (ImmCliArguments *self)
{
  g_strfreev (self->files);
  g_free (self->until);
  g_free (self->input);
  g_free (self->model);
  g_free (self->pruning);
  g_strfreev (self->settings);
  g_strfreev (self->choices);
  g_strfreev (self->loads);
  g_strfreev (self->changes);
}

gboolean
imm_cli_get_until (const ImmCliArguments *self, const ImmProgram *program, ImmTime *until)
{
  g_autofree char *end = NULL;

  *until = IMM_TIME_NEVER;
  if (!self->until || imm_time_parse (self->until, program->resolution, until))
    return TRUE;
  end = imm_time_format (IMM_TIME_NEVER - 1, program->resolution);
  imm_cli_fail (IMM_EXIT_USAGE, _ ("--until %s is past the clock's range, which ends at %s."),
                self->until, end);
  return FALSE;
}

const ImmStudy *
imm_cli_find_study (const GPtrArray *studies, const char *flag, const char *title)
{
  g_autoptr (GString) titles = g_string_new (NULL);

  for (guint i = 0; i < studies->len; i++) {
    const ImmStudy *study = studies->pdata[i];

    if (g_str_equal (study->name, title))
      return study;
    g_string_append_printf (titles, "%s“%s”", i > 0 ? ", " : "", study->name);
  }
  if (studies->len > 0)
    imm_cli_fail (IMM_EXIT_USAGE, _ ("%s takes one of %s, not “%s”."), flag, titles->str, title);
  else
    imm_cli_fail (IMM_EXIT_USAGE, _ ("The file has nothing for %s to name."), flag);
  return NULL;
}

gboolean
imm_cli_apply_pruning (ImmCliArguments *self, const ImmProgram *program)
{
  const ImmStudy *study;

  if (!self->pruning)
    return TRUE;
  study = imm_cli_find_study (program->prunings, "--pruning", self->pruning);
  if (!study)
    return FALSE;
  self->options.build.call = &study->root;
  self->options.build.chosen = study->choices;
  self->options.build.n_chosen = study->n_choices;
  return TRUE;
}
