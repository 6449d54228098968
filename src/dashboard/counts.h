/* The counts of a space's states, and the plot on the dashboard that gathers those that are picked.
 */
#pragma once

#include "build/tree.h"
#include "edit/patch.h"
#include "lang/dashboard.h"

typedef struct {
  char *name;          /* "burning", or "total depth" */
  char *expression;    /* "count(cover == burning)" */
  char *color;         /* from the variable's view; may be empty */
  char *layer;         /* "cover" */
  const ImmType *type; /* of the variable */
  guint member;
  char *peak_name; /* for a measure: "peak_burning" */
} ImmCount;

/* An ImmCount for each member of each enum, each bool and the sum of each number. */
GArray *imm_counts_list (const ImmInstance *space);

/* The plot with the title "Counts", or else the first of nothing but counts; or NULL. */
const ImmItem *imm_counts_find_plot (const ImmModel *root);
/* Its place among the curves of that plot, or -1. */
int imm_counts_find_curve (const ImmModel *root, const ImmCount *count);
gboolean imm_counts_is_plotted (const ImmModel *root, const ImmCount *count);
/* Adds its curve, or takes it away. The plot comes with the first and goes with the last. */
ImmPatch *imm_counts_toggle (const ImmProgram *program, const ImmModel *root, const ImmCount *count,
                             GError **error);
/* Gives a root that has no such plot one with those ImmCount, of which there is at least one. */
ImmPatch *imm_counts_add_plot (const ImmProgram *program, const ImmModel *root,
                               const GPtrArray *counts, GError **error);
