/* Highlighting for the language, in colours that follow the light or dark style. */
#pragma once

#include <gtksourceview/gtksource.h>

/* Gives the buffer the language "devs". Another may be set afterwards. */
void imm_source_buffer_style (GtkSourceBuffer *buffer);

/* The same colours for a label that shows this text. */
PangoAttrList *imm_source_highlight (const char *text);

/* For a view that does not scroll, and is as tall as its text. */
void imm_text_view_follow_height (GtkTextView *view);
