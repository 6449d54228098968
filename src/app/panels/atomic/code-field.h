/* A field for an expression or a few statements, with highlighting and completion. It grows with
 * its text.
 *
 * Signals: "changed"; and "activate" at Enter, while Shift+Enter starts a new line. */
#pragma once

#include "app/document/document.h"

#include <adwaita.h>

#define IMM_TYPE_CODE_FIELD (imm_code_field_get_type ())
G_DECLARE_FINAL_TYPE (ImmCodeField, imm_code_field, IMM, CODE_FIELD, AdwBin)

/* Call it once. The label is the accessible name. */
void imm_code_field_attach (ImmCodeField *self, ImmDocument *document, const char *label);
/* Completion takes the field's text to follow this one. */
void imm_code_field_set_context (ImmCodeField *self, const char *before);
void imm_code_field_set_placeholder (ImmCodeField *self, const char *placeholder);

/* NULL stands for none, in both. A hidden field has none. */
void imm_code_field_set_text (ImmCodeField *self, const char *text);
char *imm_code_field_dup_text (ImmCodeField *self);
/* Adds a line, and selects its middle part to be typed over. */
void imm_code_field_add_line (ImmCodeField *self, const char *start, const char *middle,
                              const char *end);
/* Takes the focus, with all the text selected or else with the cursor at its end. */
void imm_code_field_start_typing (ImmCodeField *self, gboolean replaces);
