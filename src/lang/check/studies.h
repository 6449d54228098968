/* What all studies share, and experiments, saved prunings and simplifications. lang/parse/study.c
 * gives the children of each clause. */
#pragma once

#include "lang/check/probes.h"

ProbeRoot probe_root_of (ImmChecker *self, const ImmModel *model);
/* Leaves in `models` what the path leads to, and in `labels` its alternatives. */
gboolean follow_written_path (ImmChecker *self, const ImmNode *path, GPtrArray *models,
                              GPtrArray *labels);
/* FALSE if its model is unknown. */
gboolean check_study (ImmChecker *self, NameContext context, const ImmNode *node, ImmStudy *study);
/* The parameter at a path such as p[2].service. NULL after an error. */
const ImmParameter *check_parameter_path (ImmChecker *self, const ImmModel *root,
                                          const ImmNode *path);
gboolean is_varied (const ImmNode *owner, const char *parameter);
void check_experiment (ImmChecker *self, NameContext context, const ImmNode *node);
void check_pruning (ImmChecker *self, NameContext context, const ImmNode *node);
void check_simplification (ImmChecker *self, NameContext context, const ImmNode *node);
