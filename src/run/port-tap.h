/* Hears each value that leaves by an output port of any component, after the warm-up. The kernel
 * flattens the hierarchy, so the port of a coupled model is heard where its values set out. */
#pragma once

#include "run/run.h"

typedef struct ImmPortTap ImmPortTap;

/* The value is borrowed, and has the port's type; a signal gives true. */
typedef void (*ImmTapFunc) (ImmValue value, ImmTime time, gpointer data);

/* For the reading's path and name. NULL, with a diagnostic, if this tree has no such port. */
ImmPortTap *imm_port_tap_new (ImmRun *run, const ImmReading *reading, const ImmInstance *scope,
                              ImmTapFunc take, gpointer data, ImmDiagnostics *diagnostics);
void imm_port_tap_free (ImmPortTap *self);

/* A sentence on why it has heard nothing in a run that has ended. */
char *imm_port_tap_explain_silence (const ImmPortTap *self);
/* "p.out" */
char *imm_port_tap_get_name (const ImmPortTap *self);
