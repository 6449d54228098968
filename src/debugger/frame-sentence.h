/* What a frame between two cycles says about its moment. */
#pragma once

#include "debugger/cell-changes.h"
#include "debugger/frame-private.h"

/* Gives the sentence, and sets the frame's remark and what it says of spaces. In a hurry the latter
 * may be of a moment ago. */
char *imm_narrate_frame (ImmFramePrivate *private, const ImmPlayer *player, ImmCellChanges *cells,
                         gboolean is_running, gboolean is_hurried);
/* The changes of parameters at that time, as "period = 4, n = 2". */
char *imm_narrate_changes (const ImmFrame *frame, ImmTime time);
