/* A list with a search field above it. Typing filters it, and Enter takes the first match.
 *
 * Signals: "picked" (self, const char *id), and "unmatched" (self) for Enter without a match. */
#pragma once

#include <gtk/gtk.h>

#define IMM_TYPE_PICKER (imm_picker_get_type ())
G_DECLARE_FINAL_TYPE (ImmPicker, imm_picker, IMM, PICKER, GtkBox)

/* The prompt also names it for screen readers. Rows that can be dragged carry their id as text,
 * and are picked by a double click. */
ImmPicker *imm_picker_new (const char *prompt, gboolean can_drag);
const char *imm_picker_get_query (ImmPicker *self);
void imm_picker_clear (ImmPicker *self);
/* The heading, the icon of a face and the description may be NULL. The description is the tooltip,
 * and under a heading its first line is shown too. */
void imm_picker_add (ImmPicker *self, const char *heading, const char *id, const char *icon,
                     const char *title, const char *description);
/* More words that find the row that was added last. One of them typed in full puts it first, unless
 * a title is typed exactly. */
void imm_picker_set_keywords (ImmPicker *self, const char *keywords);
/* What to show in place of the list while nothing is typed. */
void imm_picker_set_overview (ImmPicker *self, GtkWidget *overview);
