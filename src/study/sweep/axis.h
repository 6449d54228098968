/* The values that an experiment gives to one parameter, of the root or of a component. */
#pragma once

#include "run/run.h"

/* Any thread may read it. */
typedef struct {
  int parameter; /* the root's, or -1 */
  char *name;
  const ImmType *type;
  GArray *values; /* ImmValue; never empty */
} ImmAxis;

/* A range is worked out in decimals, so 0 to 1 by 0.1 has eleven values and 0.3 among them. Both
 * give NULL after a diagnostic. */
ImmAxis *imm_axis_new (const ImmProgram *program, const ImmModel *root,
                       const ImmVariation *variation, ImmDiagnostics *diagnostics);
/* From "NAME=A,B,C", "NAME=FROM:TO" or "NAME=FROM:TO:BY". */
ImmAxis *imm_axis_parse (const ImmProgram *program, const ImmModel *root, const char *text,
                         ImmDiagnostics *diagnostics);
void imm_axis_free (ImmAxis *self);

/* Whether it varies the form of the spaces, and no parameter. */
gboolean imm_axis_is_form (const ImmAxis *self);
/* Sets the options' form. FALSE unless the level is "fast", "modular" or a size such as "8x8". */
gboolean imm_axis_get_form (const ImmAxis *self, guint level, ImmRunOptions *options);

/* It borrows from the axis. */
ImmArgument imm_axis_get_argument (const ImmAxis *self, guint level);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmAxis, imm_axis_free)
