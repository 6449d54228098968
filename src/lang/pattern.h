/* The patterns of `paint`, such as "bo$2bo$3o". */
#pragma once

#include "lang/model.h"

/* Appends the ImmPaintRun of a group of texts, by row and column. After FALSE, `faulty` is the
 * text that is no pattern. */
gboolean imm_pattern_read (const ImmNode *texts, GArray *runs, const ImmNode **faulty);

/* What to say of a text that is no pattern. */
const char *imm_pattern_explain (void);
