/* The parameter values of the root, as the options give them. */
#pragma once

#include "build/build.h"
#include "build/elaborator.h"

/* Fills in one value per ImmModel.parameters; clear them with imm_parameters_clear (). A planner
 * without settings gets those of the options. */
gboolean imm_bind_root (ImmElaborator *planner, const ImmProgram *program, const ImmModel *root,
                        const ImmBuildOptions *options, ImmValue *values, ImmFailure *failure);

/* The value of an expression that a user typed, such as `Job(3)`. Messages call its source
 * `origin`. */
gboolean imm_read_value (const ImmProgram *program, ImmVm *vm, const char *origin, const char *text,
                         const ImmType *type, ImmValue *value, ImmDiagnostics *diagnostics);
