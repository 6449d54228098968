/* Thin rectangles, gathered to be filled a colour at a time. A dense lane has thousands, and cairo
 * takes longer to set up a fill than to do one so small. */
#pragma once

#include "draw/theme.h"

typedef struct ImmHairlines ImmHairlines;

ImmHairlines *imm_hairlines_new (void);
void imm_hairlines_free (ImmHairlines *self);

void imm_hairlines_add (ImmHairlines *self, ImmColor color, cairo_rectangle_t line);
/* Fills them, in the order in which their colours first came, and forgets them. */
void imm_hairlines_flush (ImmHairlines *self, cairo_t *cr);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmHairlines, imm_hairlines_free)
