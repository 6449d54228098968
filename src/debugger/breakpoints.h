/* The breakpoints of a session, and the tests that tell when one is hit. They outlast a run. */
#pragma once

#include "debugger/session.h"

typedef struct ImmBreakpoints ImmBreakpoints;

/* A breakpoint on a line has the path of its file's ImmSource, or none for the main file. */

/* NULL if the program has no such file. */
const ImmSyntax *imm_breakpoint_find_file (const ImmProgram *program, const char *path);
/* The line at which a breakpoint on that line stops: itself, or if it only opens a block, that of
 * the block's first statement. It has no source if nothing there can stop a run. */
ImmSpan imm_breakpoint_locate_line (const ImmProgram *program, const char *path, guint line);
/* "std.devs" for the library. */
char *imm_breakpoint_name_file (const char *path);

ImmBreakpoints *imm_breakpoints_new (void);
void imm_breakpoints_free (ImmBreakpoints *self);

/* One that does not fit the run is reported and kept, as a later run may suit it. */
void imm_breakpoints_add (ImmBreakpoints *self, guint id, const ImmBreakpoint *breakpoint,
                          ImmDiagnostics *diagnostics);
void imm_breakpoints_remove (ImmBreakpoints *self, guint id);
/* Give NULL before the present run is freed. */
void imm_breakpoints_set_run (ImmBreakpoints *self, ImmRun *run);

/* Call it before moving forward, between cycles or their halves: a phase or a condition that
 * already holds is not a hit. */
void imm_breakpoints_arm (ImmBreakpoints *self);
/* After a cycle: the one that it hit, or 0, with the component concerned, if any. */
guint imm_breakpoints_check (ImmBreakpoints *self, const ImmInstance **instance);
/* The first breakpoint on a time after `now`, or 0 and IMM_TIME_NEVER. */
guint imm_breakpoints_find_time (const ImmBreakpoints *self, ImmTime now, ImmTime *time);
gboolean imm_breakpoints_have_lines (const ImmBreakpoints *self);
/* The one on the line where a statement starts, or 0. */
guint imm_breakpoints_find_line (const ImmBreakpoints *self, ImmSpan statement);
