/* Expressions over a running model. Each thing that one reads becomes an argument of its function.
 */
#pragma once

#include "lang/check/checker.h"

typedef struct {
  GPtrArray *models;    /* what the root of the probe can be */
  const gint64 *cell;   /* the cell that a space's variables mean, or NULL */
  const Layer *layer;   /* of a face, which sees the constants and parameters there too */
  gboolean keeps_lists; /* an aggregate over a port reads the list of all that it has sent */
} ProbeRoot;

void scope_open_probe (Scope *scope, ImmChecker *self, NameContext context, ProbeRoot root,
                       ImmSpan span);
const ImmProbe *scope_close_probe (Scope *scope, const ImmExpr *value);
/* For a probe with locals of its own: keeps the first ones for that many readings. Close it with
 * scope_close () and finish_probe (). */
void reserve_readings (Scope *scope, guint count);
const ImmProbe *finish_probe (Scope *scope);
/* NULL unless the value is one reading. */
const ImmReading *find_reading (const Scope *scope, const ImmExpr *value);
/* The ImmModel that a path of components can lead to, or NULL if the node is no such path. No node
 * is the root. */
GPtrArray *follow_components (ImmChecker *self, NameContext context, ProbeRoot root,
                              const ImmNode *node, const char **path);
/* Lets one side of a comparison name the phases that the other reads. */
void share_phases (Scope *scope, const Scope *other);
/* With no type, any will do. */
const ImmProbe *check_probe (ImmChecker *self, NameContext context, ProbeRoot root,
                             const ImmNode *node, const ImmType *type);
/* NULL unless the node reads the running model. */
ImmExpr *check_reading (Scope *scope, const ImmNode *node, const ImmType *hint);
/* NULL unless the name is that of one of the run's costs. */
ImmExpr *use_cost (Scope *scope, const ImmNode *node);
void suggest_readings (Scope *scope, ImmSuggestion *suggestion);
/* A list of the expression's values for each of the members, cells or outputs that it reads. */
ImmExpr *check_over_readings (Scope *user, const ImmNode *node);
/* The same, unless the statistic of that list can be kept up as values are sent. Then it is the
 * reading of the statistic, and sets `is_summed_up`. */
ImmExpr *check_for_statistic (Scope *user, const ImmNode *node, const ImmAggregate *statistic,
                              gboolean *is_summed_up);
/* FALSE unless the node names a cell: u, u[x, y] or nb[d].u. */
gboolean check_cell_target (Scope *scope, const ImmNode *node, int *variable, const gint64 **cell);
