/* Translates CD++ models to .devs text that stands alone. */
#pragma once

#include "base/diagnostics.h"

/* Whether it ends in .ma, in any letter case. */
gboolean imm_cdpp_is_model_path (const char *path);

/* Reads the model with the files that it names, and its palette. NULL after an error. */
ImmSource *imm_cdpp_import (const char *path, ImmDiagnostics *diagnostics);
/* The same for a model that is already read. */
ImmSource *imm_cdpp_translate (ImmSource *model, ImmDiagnostics *diagnostics);
