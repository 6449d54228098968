/* Reads values spelled as `run` prints them, without the cost of checking and running code. */
#pragma once

#include "base/value.h"

/* FALSE for anything else, which may still be a sound expression. `records` lists the ImmType of
 * derived records that may stand in for their bases. */
gboolean imm_literal_read (const char *text, const ImmType *type, const GPtrArray *records,
                           ImmValue *value);
