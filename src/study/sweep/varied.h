/* What an experiment can vary in a model, with a first guess at the values, for a pick-list. */
#pragma once

#include "build/tree.h"
#include "edit/study/experiments.h"

typedef struct {
  char *component; /* as messages name it */
  char *title;     /* "station.servers", or "station.service: the 12 of exponential(12)" */
  char *about;     /* a line more, such as its present value */
  char *name;      /* in a `vary` line */
  char *values;    /* a first guess: "from 2 to 4" */
  /* A number inside the argument of one of the root's components, or NULL. It has to become a
   * parameter of the root, which is then called `name`. */
  const ImmNode *number;
} ImmVaried;

/* The ImmVaried of the first components of a tree. Those of an array reach every member. */
GPtrArray *imm_list_varied (const ImmTree *tree);
ImmPatch *imm_edit_add_variation (const ImmProgram *program, const ImmStudy *study,
                                  const ImmVaried *what, GError **error);
