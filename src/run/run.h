/* One run of a model, as every front end starts it: the tree, the engines, the spaces and the
 * simulator together. One thread uses a run at a time, and many runs can share a program. */
#pragma once

#include "base/calendar.h"
#include "build/build.h"
#include "cells/reader.h"
#include "run/script.h"
#include "sim/simulator.h"

typedef struct ImmRun ImmRun;

typedef enum {
  IMM_ENGINE_AUTO, /* interprets at once, and changes to compiled code if the run is long */
  IMM_ENGINE_INTERPRET,
  IMM_ENGINE_NATIVE, /* compiles first, and fails if it cannot */
} ImmEngine;

/* A plain struct. What it points to is borrowed during imm_run_new (), except the cancel flag,
 * which must outlive the run. Start from IMM_RUN_OPTIONS_INIT. */
typedef struct {
  ImmBuildOptions build; /* root, parameters, choices, seed, limits and the cancel flag */
  ImmFormalism formalism;
  ImmEngine engine;
  ImmTime warmup; /* probes and observing models leave out the run up to then; 0 for none */

  /* For every space. Classic DEVS takes a space as one component, so it uses the fast form. */
  ImmCellForm form;
  gint64 block[2];

  guint threads; /* for large spaces and for slow simultaneous transitions; 0 for every core */

  /* Initial values, after the model's own. */
  const char *const *loads; /* "VAR=FILE" or "PATH.VAR=FILE", ending in NULL; may be NULL */
  const ImmPaint *paints;   /* for the root, which must be a space */
  guint n_paints;

  const char *const *changes; /* "T:NAME=VALUE", ending in NULL; may be NULL */

  ImmCalendar calendar; /* for the dates in files of events */

  const ImmNoteListener *listener; /* may be NULL, and must outlive the run */

  /* Either may be set, and must outlive the run, which is then interpreted on one thread. */
  const ImmScript *script;
  ImmChooser *chooser;
} ImmRunOptions;

#define IMM_RUN_OPTIONS_INIT                                                                       \
  {                                                                                                \
    .build = IMM_BUILD_OPTIONS_INIT                                                                \
  }

/* Stands at time 0, before the first cycle. NULL after an error, which is in the diagnostics
 * unless it is a cancellation. `failure` may be NULL. */
ImmRun *imm_run_new (const ImmProgram *program, const ImmRunOptions *options,
                     ImmDiagnostics *diagnostics, ImmFailure *failure);
void imm_run_free (ImmRun *self);

const ImmProgram *imm_run_get_program (const ImmRun *self);
ImmTime imm_run_get_warmup (const ImmRun *self);
const ImmTree *imm_run_get_tree (const ImmRun *self);
/* For observers, inputs, states, snapshots and single steps. */
ImmSimulator *imm_run_get_simulator (const ImmRun *self);
/* For evaluating values, such as inputs, on the run's thread. */
ImmVm *imm_run_get_vm (const ImmRun *self);

/* imm_simulator_run (), and the place where IMM_ENGINE_AUTO compiles and changes over. */
ImmStop imm_run_advance (ImmRun *self, ImmTime until, guint64 max_cycles);

/* imm_run_advance () calls it between cycles, about ten times a second. */
typedef void (*ImmProgressFunc) (ImmRun *run, gpointer data);
void imm_run_set_progress (ImmRun *self, ImmProgressFunc progress, gpointer data);

/* Adds the run-time error that the run has stopped at, if any. */
void imm_run_report_error (const ImmRun *self, ImmDiagnostics *diagnostics);

/* About how many microseconds of processor time imm_run_advance () has taken. */
gint64 imm_run_get_time_spent (const ImmRun *self);
/* The engine in use now: never IMM_ENGINE_AUTO. */
ImmEngine imm_run_get_engine (const ImmRun *self);
/* How many transitions of atomic models have been shared out among threads with this engine. */
guint64 imm_run_count_parallel_transitions (const ImmRun *self);
/* Why IMM_ENGINE_AUTO could not compile when it tried, or NULL. */
const char *imm_run_get_engine_note (const ImmRun *self);
/* While there is a hook, atomic models are interpreted and report each statement to it. */
void imm_run_set_statement_hook (ImmRun *self, ImmStatementHook hook, gpointer data);

/* A reader for an instance that is a space, in whatever form; NULL for any other. */
const ImmCellReader *imm_run_get_space (const ImmRun *self, const ImmInstance *instance);
/* With no path, the root if it is a space, or else the tree's only space. NULL if there is none. */
const ImmInstance *imm_run_find_space (const ImmRun *self, const char *path);
/* The space and the variable that "VAR" or "PATH.VAR" means. NULL after a diagnostic. */
const ImmInstance *imm_run_find_cell_variable (const ImmRun *self, const char *name, int *variable,
                                               ImmDiagnostics *diagnostics);

/* For the files of events that are read from here on. */
void imm_run_set_calendar (ImmRun *self, ImmCalendar calendar);
/* Before running: reads a file of events and schedules them on the root's inputs. */
gboolean imm_run_load_inputs (ImmRun *self, const char *path, ImmDiagnostics *diagnostics);
/* The same for a file that has been read. */
gboolean imm_run_read_inputs (ImmRun *self, const ImmSource *source, ImmDiagnostics *diagnostics);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmRun, imm_run_free)
