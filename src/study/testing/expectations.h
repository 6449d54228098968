/* The lines of a test with their values worked out, and the matching of outputs against them. */
#pragma once

#include "build/tree.h"
#include "run/script.h"
#include "study/testing/result.h"
#include "vm/vm.h"

typedef struct {
  const ImmTestClause *clause;
  ImmTime time;  /* IMM_TIME_NEVER for the end */
  ImmTime slack; /* how far an output's time may be off */
  gint64 step;   /* -1 for any, or for a state after the last */
  double tolerance;
  const ImmType *type; /* of its port or parameter, if it has one */
  ImmValue value;
  guint port; /* its number, once the line is bound to a run */
  gboolean is_met;
} ImmTestLine;

/* What a line sends, sets or paints, as a session or a run reads it. */
char *imm_test_line_spell_value (const ImmTestLine *line);

/* ImmTestLine, in the order of the text. NULL after an error. */
GArray *imm_test_evaluate_lines (const ImmProgram *program, const ImmTest *test, ImmVm *vm,
                                 ImmDiagnostics *diagnostics);
/* The `draw` and `select` lines. The script is NULL if there are none. FALSE after an error. */
gboolean imm_test_evaluate_script (const ImmProgram *program, const ImmTest *test, ImmVm *vm,
                                   ImmScript **script, ImmDiagnostics *diagnostics);
/* The path of the component that a `send` is for, which is "" for the root, and its port. */
char *imm_test_split_input (const ImmTestClause *clause, const char **port);
/* "NAME=VALUE" for each `set` without a time. */
GStrv imm_test_list_settings (const GArray *lines);
/* `function` may be NULL, which leaves the time as it is. */
gboolean imm_test_evaluate_time (const ImmProgram *program, ImmVm *vm, const ImmFunction *function,
                                 ImmTime *time, ImmDiagnostics *diagnostics);

/* Numbers may differ by the tolerance, also inside records and lists. */
gboolean imm_values_agree (const ImmType *type, ImmValue a, ImmValue b, double tolerance);

/* "5", or "5 (step 2)". */
char *imm_test_spell_moment (ImmMoment moment, gint64 resolution);

typedef struct ImmOutputMatcher ImmOutputMatcher;

/* FALSE, with an error at the span, unless the root has that port or array of ports. */
gboolean imm_test_find_ports (const ImmInstance *root, const char *name, gboolean is_input,
                              ImmSpan span, ImmPortRange *ports, ImmDiagnostics *diagnostics);

/* It borrows the lines, which are bound, and marks those that are met. */
ImmOutputMatcher *imm_output_matcher_new (const ImmTest *test, GArray *lines, const ImmTree *tree,
                                          ImmDiagnostics *diagnostics);
void imm_output_matcher_free (ImmOutputMatcher *self);
/* Gives the number of outputs so far that no line expects. */
guint imm_output_matcher_add (ImmOutputMatcher *self, ImmMoment moment, const ImmPortValue *output);
/* Reports what is different, unexpected, or missing by a time that the run has finished. */
void imm_output_matcher_report (ImmOutputMatcher *self, ImmTime finished, ImmTestResult *result);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmOutputMatcher, imm_output_matcher_free)
