/* An open file: its text, which is the whole model, and what checking that text has found.
 *
 * Properties: "title", "path", "modified" and "current".
 * Signal "checked" (self): a check has ended; the diagnostics and perhaps the program are new.
 * Signal "diagnostics-changed" (self): follows "checked", and errors from building or running. */
#pragma once

#include <gtksourceview/gtksource.h>

#include "edit/patch.h"
#include "lang/program.h"

#define IMM_TYPE_DOCUMENT (imm_document_get_type ())
G_DECLARE_FINAL_TYPE (ImmDocument, imm_document, IMM, DOCUMENT, GObject)

/* A document that has no file yet. The name is what Save suggests, such as "gpt.devs". */
ImmDocument *imm_document_new (const char *name, const char *text);

/* Typing and gestures share its undo stack. */
GtkSourceBuffer *imm_document_get_buffer (ImmDocument *self);
char *imm_document_dup_text (ImmDocument *self);
const char *imm_document_get_title (ImmDocument *self);
/* NULL until it is first saved. */
const char *imm_document_get_path (ImmDocument *self);
void imm_document_set_path (ImmDocument *self, const char *path);
/* For a teacher's check on a student's model: the text uses `stand_in` in place of every file that
 * it names, and until it is saved finds its tables beside the file `origin`. It checks at once. */
void imm_document_set_stand_in (ImmDocument *self, ImmSource *stand_in, const char *origin);
/* Whether the text differs from what it was when this was last set to FALSE. */
gboolean imm_document_get_modified (ImmDocument *self);
void imm_document_set_modified (ImmDocument *self, gboolean modified);

/* The last program without errors, or NULL. Take a reference to keep it past the next "checked". */
ImmProgram *imm_document_get_program (ImmDocument *self);
/* Whether that program is the buffer's text, so that its spans can be patched. */
gboolean imm_document_is_current (ImmDocument *self);
/* The result of the last check, even if it has errors: for completion, hover and look-up. */
ImmProgram *imm_document_get_latest_program (ImmDocument *self);
/* From the last check, then from building and running. Never NULL. */
const ImmDiagnostics *imm_document_get_diagnostics (ImmDocument *self);
/* Replaces those from building and running; NULL clears them. */
void imm_document_set_run_diagnostics (ImmDocument *self, const ImmDiagnostics *diagnostics);

/* Checks at once instead of after a pause in typing. Unless the file is huge, "checked" is emitted
 * before this returns. */
void imm_document_check (ImmDocument *self);
/* Applies a patch as one undo step, then imm_document_check(). FALSE, and nothing changes, if the
 * patch was made from other text than the buffer's. */
gboolean imm_document_apply (ImmDocument *self, const ImmPatch *patch);

/* Replaces the whole text as one undo step, then imm_document_check(). */
void imm_document_replace_text (ImmDocument *self, const char *text);

/* Whether the span is in this document, at any revision, and not in a file that it uses. */
gboolean imm_document_owns_span (ImmDocument *self, ImmSpan span);
/* Between the buffer and byte offsets. The iters of a span from an earlier revision are placed by
 * line and column, so they are near but always valid. */
void imm_document_get_span_iters (ImmDocument *self, ImmSpan span, GtkTextIter *start,
                                  GtkTextIter *end);
guint32 imm_document_get_offset (ImmDocument *self, const GtkTextIter *iter);
