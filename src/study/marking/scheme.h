/* The mark scheme: what a teacher's file asks of each student's. */
#pragma once

#include "lang/syntax.h"

/* It never changes, so threads may share it. */
typedef struct {
  ImmSyntax *syntax;     /* the teacher's file, on the same lines, without what students supply */
  GPtrArray *checks;     /* ImmNode: its tests and properties */
  GHashTable *needed;    /* the names that the checks mention and the file leaves to the student */
  GPtrArray *file_names; /* of the teacher's solution: what a student's file is likely called */
} ImmMarkScheme;

/* NULL, after an error, if the file cannot be parsed. A file that is complete in itself is taken
 * as the solution, so the models that its checks are for are the students' to supply. It warns of
 * each check that runs no model of theirs. */
ImmMarkScheme *imm_mark_scheme_new (ImmSource *source, ImmDiagnostics *diagnostics);
void imm_mark_scheme_free (ImmMarkScheme *self);

/* Whether a top-level node is a model that the checks need from the student. */
gboolean imm_mark_scheme_needs (const ImmMarkScheme *self, const ImmNode *node);

/* The scheme's text with only that check, and without the gaps that keep its lines in place. */
char *imm_mark_scheme_isolate (const ImmMarkScheme *self, guint check);

/* Leaves that part out of a text, and all else in its place. */
void imm_blank_out (char *text, ImmSpan span);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmMarkScheme, imm_mark_scheme_free)
