/* What `run --watch` prints: the values of some expressions at regular times. */
#pragma once

#include "cli/cli.h"

typedef struct ImmTimeSeries ImmTimeSeries;

/* For a fresh run, from texts such as "NAME=EXPRESSION". NULL means IMM_EXIT_USAGE. */
ImmTimeSeries *imm_time_series_new (ImmRun *run, const char *const *texts);
void imm_time_series_free (ImmTimeSeries *self);
/* Advances the run as imm_cli_advance () does. */
ImmExit imm_time_series_print (ImmTimeSeries *self, ImmTime until, ImmTime every);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmTimeSeries, imm_time_series_free)
