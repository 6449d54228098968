/* The choices that a user makes in a family of models, checked against the names in it. */
#pragma once

#include "build/build.h"
#include "build/path.h"

typedef struct {
  char *text;   /* the path as it was written */
  GArray *path; /* ImmPathStep */
  char *label;
  gboolean has_wildcard;
  ImmSpan span;
} ImmChoice;

/* The ImmChoice in the options, in order. NULL, after a diagnostic, if one names a component or an
 * alternative that no member of the family has. */
GPtrArray *imm_choices_read (const ImmModel *root, const ImmBuildOptions *options,
                             ImmDiagnostics *diagnostics);

/* The set of the ImmModel, the root and below, that hold a `choose` or a `require` at any depth. */
GHashTable *imm_find_families (const ImmModel *root);
