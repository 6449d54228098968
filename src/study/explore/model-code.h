/* The state of a running model as bytes, without the clock and the random streams. Two states with
 * the same bytes have the same futures, shifted in time, unless the model reads `now`. */
#pragma once

#include "sim/simulator.h"
#include "study/explore/elapsed.h"
#include "study/explore/value-code.h"

typedef struct ImmModelCode ImmModelCode;

/* For any run of the same model, whose leaves must all be atomic models. It borrows `values`.
 * Whose turn it is under `fair select` does not matter where every order is tried. */
ImmModelCode *imm_model_code_new (const ImmTree *tree, ImmValueCode *values, gboolean keeps_turns);
void imm_model_code_free (ImmModelCode *self);

gboolean imm_model_code_reads_now (const ImmModelCode *self);
/* Keeps the elapsed times of an instance's leaves for a reader other than the model. */
void imm_model_code_keep_elapsed (ImmModelCode *self, const ImmInstance *instance,
                                  ImmElapsedUse use);

/* Between cycles. */
void imm_model_code_put (ImmModelCode *self, GString *out, const ImmSimulator *simulator);
/* Gives the simulator that state, as of `time`. */
void imm_model_code_take (ImmModelCode *self, const guint8 **cursor, ImmSimulator *simulator,
                          ImmTime time);
