/* What the canvas draws over the diagram. */
#pragma once

#include "app/panels/diagram/canvas.h"

/* These two are in the diagram's coordinates. */
void imm_draw_draft (cairo_t *cr, const ImmTheme *theme, const ImmDraft *draft, double zoom);
/* What a selected wire can be dragged by: its ends, and the middles of its segments. */
void imm_draw_wire_handles (cairo_t *cr, const ImmTheme *theme, const ImmWire *wire, double zoom);
void imm_draw_focus_ring (cairo_t *cr, const ImmTheme *theme, ImmRect around, double zoom);

/* These two are in the widget's, whose size is given. */
void imm_draw_draft_note (cairo_t *cr, const ImmTheme *theme, const ImmDraft *draft,
                          ImmPoint pointer, double width, double height);
/* The key to the kinds of wire, or else how much of a huge model is left out. */
void imm_draw_legend (cairo_t *cr, const ImmTheme *theme, const ImmDiagram *diagram, double height);
