/* What the commands of imminent-cli share. Every function that can fail prints why itself. */
#pragma once

#include "base/output-file.h"
#include "run/run.h"

typedef enum {
  IMM_EXIT_SUCCESS = 0,
  IMM_EXIT_FAILURE = 1, /* a model or data file, a test, a verification or a pruning is wrong */
  IMM_EXIT_USAGE = 2,
  IMM_EXIT_INTERRUPTED = 130,
} ImmExit;

/* src/cli/NAME-command.c declares (extern) and defines `const ImmCommand imm_NAME_command`. */
typedef struct {
  const char *name;
  const char *operands;                   /* marked with N_ (): "FILE…" */
  const char *summary;                    /* marked with N_ (): one short line */
  ImmExit (*run) (int argc, char **argv); /* argv[0] is the name */
  gboolean uses_mpi;
} ImmCommand;

/* The common flags that a command takes. */
typedef enum {
  IMM_CLI_MODEL = 1 << 0,      /* --model, --set, --choose, --limit */
  IMM_CLI_SIMULATION = 1 << 1, /* --until, --seed, --formalism, --engine, --threads */
  IMM_CLI_INPUT = 1 << 2,      /* --load, and those of IMM_CLI_EVENTS */
  IMM_CLI_FORM = 1 << 3,       /* --form, --blocks */
  IMM_CLI_MANY_FILES = 1 << 4, /* one or more operands instead of exactly one */
  IMM_CLI_PRUNING = 1 << 5,    /* --pruning */
  IMM_CLI_CHANGES = 1 << 6,    /* --change */
  IMM_CLI_EVENTS = 1 << 10,    /* --input, --time-unit, --start */
} ImmCliFlags;

/* Declare it as `g_auto (ImmCliArguments) arguments = { 0 }`. */
typedef struct {
  char **files;
  ImmRunOptions options; /* cancelled by Ctrl+C; it borrows from this struct */
  gboolean has_seed;
  char *until; /* as typed, or NULL */
  char *input;

  /*< private >*/
  ImmLimits limits;
  char *model;
  char *pruning;
  char **settings;
  char **choices;
  char **loads;
  char **changes;
} ImmCliArguments;

/* Reads the common flags and the command's own `entries`, which may be NULL, and answers --help.
 * FALSE means IMM_EXIT_USAGE. */
gboolean imm_cli_parse (ImmCliArguments *self, const ImmCommand *command, ImmCliFlags flags,
                        const GOptionEntry *entries, int argc, char **argv);
void imm_cli_arguments_clear (ImmCliArguments *self);
/* IMM_TIME_NEVER without --until. FALSE means IMM_EXIT_USAGE. */
gboolean imm_cli_get_until (const ImmCliArguments *self, const ImmProgram *program, ImmTime *until);

/* Adds the saved pruning that --pruning names to the options. FALSE means IMM_EXIT_USAGE. */
gboolean imm_cli_apply_pruning (ImmCliArguments *self, const ImmProgram *program);
/* Among blocks that start with an ImmStudy. NULL means IMM_EXIT_USAGE. */
const ImmStudy *imm_cli_find_study (const GPtrArray *studies, const char *flag, const char *title);

/* Reads a model file as .devs text. */
ImmSource *imm_cli_read_source (const char *path);
/* Reads and checks it, and prints errors and warnings. NULL means IMM_EXIT_FAILURE. */
ImmProgram *imm_cli_load_program (const char *path);
/* A run by self->options, with the --input events scheduled. NULL sets `status`. */
ImmRun *imm_cli_start_run (const ImmCliArguments *self, const ImmProgram *program, ImmExit *status);
/* imm_run_advance () with progress; it prints a run-time error. */
ImmExit imm_cli_advance (ImmRun *run, ImmTime until);
/* The same, and it calls `look` after the events at each multiple of `every`, until that gives
 * FALSE. With no `until`, the last is the first multiple at which nothing is scheduled. */
ImmExit imm_cli_advance_looking (ImmRun *run, ImmTime until, ImmTime every,
                                 gboolean (*look) (gpointer data), gpointer data);

/* Whether a flag may write to the path, which may be NULL. Ask once the model is loaded, and before
 * it is built. FALSE means IMM_EXIT_USAGE. */
gboolean imm_cli_check_output (const char *flag, const char *path, ImmOutputKind kind);
/* The same for a name that promises another format than those of the `extensions`. */
gboolean imm_cli_check_format (const char *flag, const char *path, const char *extensions);
/* Keeps outputs from replacing the grids that a program names, whether or not they get loaded. */
void imm_cli_protect_grids (const ImmProgram *program);
/* Prints why an output was not written, and gives the exit status. The error may be NULL. */
ImmExit imm_cli_conclude_output (const GError *error);

/* Standard output. If it cannot be written, they give FALSE and cancel the work. */
gboolean imm_cli_print (const char *text);
void imm_cli_printf (const char *format, ...) G_GNUC_PRINTF (1, 2);
gboolean imm_cli_flush (void);
/* At the very end: says why, if standard output was not written, and gives the final status. */
ImmExit imm_cli_finish_printing (ImmExit status);

/* From now on diagnostics and errors are added to `messages` instead of being printed. */
void imm_cli_collect_messages (GString *messages);
void imm_cli_print_diagnostics (const ImmDiagnostics *diagnostics);
/* Puts what a model prints and warns of on standard error. */
extern const ImmNoteListener imm_cli_note_listener;
/* Prints them, and gives the exit status for the failure. */
ImmExit imm_cli_report (const ImmDiagnostics *diagnostics, ImmFailure failure);
/* Prints "imminent-cli: error: …" and gives `status` back. */
ImmExit imm_cli_fail (ImmExit status, const char *format, ...) G_GNUC_PRINTF (2, 3);

/* From now on the first Ctrl+C sets the flag, and the second ends the program at once. */
void imm_cli_catch_interrupts (void);
const gint *imm_cli_get_cancelled (void);

/* Shows a line in place of the last, if standard error is a terminal and the work has taken a
 * while. Call it as often as you like, from one thread. A negative fraction means unknown. */
void imm_cli_show_progress (double fraction, const char *format, ...) G_GNUC_PRINTF (2, 3);
/* Call it before printing a result; the functions here that print do. */
void imm_cli_hide_progress (void);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (ImmCliArguments, imm_cli_arguments_clear)
