/* A claim's condition, bound to a run. What it reads of the run's past is part of each state. */
#pragma once

#include "study/explore/model-code.h"
#include "study/explore/step.h"

typedef struct ImmCondition ImmCondition;

/* Tells `code` what else it must keep. NULL, with the step stopped, if it cannot be judged. Free it
 * before the run. */
ImmCondition *imm_condition_new (const ImmProbe *probe, ImmRun *run, ImmModelCode *code,
                                 const ImmContext *context, ImmStep *step);
void imm_condition_free (ImmCondition *self);

gboolean imm_condition_reads_now (const ImmCondition *self);
void imm_condition_put (const ImmCondition *self, ImmValueCode *code, GString *out);
void imm_condition_take (ImmCondition *self, const ImmValueCode *code, const guint8 **cursor);

/* FALSE, with the step stopped, after an error. */
gboolean imm_condition_judge (ImmCondition *self, ImmTime now, gboolean *holds, ImmStep *step);
