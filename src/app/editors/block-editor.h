/* Edits the statements of one block of a model, such as `internal` or `rule`. Each keystroke goes
 * straight into the document, on its undo stack, whether or not the text parses. A block that the
 * model lacks is made at the first keystroke. It is as tall as its text, so put it in something
 * that scrolls. */
#pragma once

#include "app/workbench/workbench.h"

#define IMM_TYPE_BLOCK_EDITOR (imm_block_editor_get_type ())
G_DECLARE_FINAL_TYPE (ImmBlockEditor, imm_block_editor, IMM, BLOCK_EDITOR, AdwBin)

/* The block goes by its keyword; "border" is a space's `border { }`. The label is the accessible
 * name, and the placeholder shows while there is no code. */
GtkWidget *imm_block_editor_new (ImmWorkbench *workbench, const char *block, const char *label,
                                 const char *placeholder);
/* Call it as often as you like; it keeps only the name. A model of another file is read-only. */
void imm_block_editor_set_model (ImmBlockEditor *self, const ImmModel *model);
/* Selects and focuses a span of the document. FALSE if that is not in this block. */
gboolean imm_block_editor_select (ImmBlockEditor *self, ImmSpan span);
/* Moves the cursor there and scrolls to it, but leaves the focus where it is. */
void imm_block_editor_scroll_to (ImmBlockEditor *self, const GtkTextIter *place);

/* What is between the braces of the block that an editor shows for the model. It has no source if
 * there is none. */
ImmSpan imm_block_editor_find_code (ImmDocument *document, const ImmModel *model,
                                    const char *block);
/* For marks. An overlay covers the view exactly. */
GtkSourceView *imm_block_editor_get_view (ImmBlockEditor *self);
void imm_block_editor_add_overlay (ImmBlockEditor *self, GtkWidget *overlay);
