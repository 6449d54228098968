/* Translates a pattern in Golly's RLE format to a .devs file with its rule and its cells. */
#pragma once

#include "base/diagnostics.h"

/* Whether it ends in .rle, in any letter case. */
gboolean imm_golly_is_pattern_path (const char *path);
/* NULL after an error. */
ImmSource *imm_golly_import (const char *path, ImmDiagnostics *diagnostics);
