/* Outcomes of draws and winners of ties, laid down in advance as a test's `draw` and `select` lines
 * do. Once it is filled it does not change, so runs on any thread can share it. */
#pragma once

#include "sim/chooser.h"

typedef struct ImmScript ImmScript;

ImmScript *imm_script_new (void);
/* Both accept NULL. */
ImmScript *imm_script_ref (const ImmScript *self);
void imm_script_unref (ImmScript *self);

/* The outcome of the next draw of that time. It is a bool, an int or a real. */
void imm_script_add_draw (ImmScript *self, ImmTime time, const ImmType *type, ImmValue outcome);
/* The winner of the next tie of that time. Once all have won, those from the last that
 * `starts_line` on win again in turn. One that is not among the tied leaves it to the model. */
void imm_script_add_winner (ImmScript *self, ImmTime time, const char *path, gboolean starts_line);

ImmChooser *imm_script_get_chooser (const ImmScript *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmScript, imm_script_unref)
