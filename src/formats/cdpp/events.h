/* CD++'s .ev files of input events. */
#pragma once

#include "formats/events.h"

/* Whether it ends in .ev, in any letter case. */
gboolean imm_cdpp_is_events_path (const char *path);

/* As imm_events_read (), for triples of time, port and value. */
GArray *imm_cdpp_read_events (const ImmSource *source, const ImmEventTarget *target,
                              ImmDiagnostics *diagnostics);
