/* Types as tiles with icons, under the headings of their topics. A click on a tile adds a component
 * to the diagram, and a tile can be dragged there. */
#pragma once

#include "app/editors/type-library.h"

/* The entries are ImmLibraryEntry. */
GtkWidget *imm_palette_new (const GPtrArray *entries);
