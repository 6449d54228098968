/* All that is needed to start the same run again, on any thread: a program and options. */
#pragma once

#include "debugger/frame.h"
#include "run/run.h"

typedef struct ImmRunSetup ImmRunSetup;

/* It keeps the program, and copies what the options hold that is not the program's. */
ImmRunSetup *imm_run_setup_new (const ImmProgram *program, const ImmRunOptions *options);
void imm_run_setup_free (ImmRunSetup *self);

void imm_run_setup_set_formalism (ImmRunSetup *self, ImmFormalism formalism);
void imm_run_setup_set_warmup (ImmRunSetup *self, ImmTime warmup);
/* As imm_run_new (). The cancel flag must outlive the run. */
ImmRun *imm_run_setup_start (const ImmRunSetup *self, const gint *cancelled,
                             ImmDiagnostics *diagnostics);

/* An input, in words, that is known to fit a run. The caller owns the value. */
gboolean imm_input_parse (ImmRun *run, const char *path, const char *port, const char *value,
                          ImmInput *input, ImmDiagnostics *diagnostics);
/* Schedules the inputs of another run on one that has not begun, leaving out any that do not fit.
 */
void imm_inputs_carry_over (ImmRun *run, const ImmFrameInput *inputs, guint n_inputs);

/* The same for changes of parameters. */
void imm_changes_carry_over (ImmRun *run, const ImmFrameChange *changes, guint n_changes);
/* Both: all that was done to the frame's run from outside. */
void imm_frame_carry_over (const ImmFrame *frame, ImmRun *run);
/* Whether cells were painted in the frame's run. */
gboolean imm_frame_has_strokes (const ImmFrame *frame);
/* A frame's inputs as an --input file. `caveat` tells what such a file cannot hold, or is NULL. */
char *imm_inputs_format (const ImmFrame *frame, char **caveat);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmRunSetup, imm_run_setup_free)
