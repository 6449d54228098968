/* Completion and hover help for a view of the document's text, or of a part of it. */
#pragma once

#include "app/document/document.h"

#define IMM_TYPE_ASSISTANT (imm_assistant_get_type ())
G_DECLARE_FINAL_TYPE (ImmAssistant, imm_assistant, IMM, ASSISTANT, GObject)

/* For a view with a buffer of its own, `start` is the mark in the document's buffer at which that
 * text stands; otherwise it is NULL. The view owns the result. */
ImmAssistant *imm_completion_attach (GtkSourceView *view, ImmDocument *document,
                                     GtkTextMark *start);
/* For a view whose text is not in the document: what is taken to come before it. */
void imm_assistant_set_context (ImmAssistant *self, const char *before);
