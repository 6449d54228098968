/* What the parts of the painter share. painter.c draws a frame and its wires, paint-box.c a box,
 * paint-face.c the items of its face, and paint-miniature.c the picture of its inside. */
#pragma once

#include "draw/diagram/box-layout.h"
#include "draw/diagram/box-state.h"
#include "draw/diagram/painter.h"

#define IMM_PIN_RADIUS 3.5

/* How much is drawn depends on the zoom, and on how many boxes are in view. */
typedef enum {
  IMM_DETAIL_BLOCKS,
  IMM_DETAIL_NAMES,
  IMM_DETAIL_FULL,
} ImmDetail;

struct ImmPainter {
  GHashTable *icon_masks; /* from a name and a size to a cairo_surface_t */

  /* Of the frame being drawn: */
  cairo_t *cr;
  const ImmDiagram *diagram;
  const ImmLook *look;
  const ImmTheme *theme;
  ImmRect view;
  ImmDetail detail;
  double pixel;
  gboolean uses_masks;
};

/* painter.c */

gboolean imm_painter_is_selected (const ImmPainter *self, const char *key);
/* The corners are round only where that can be seen. */
void imm_painter_trace (ImmPainter *self, ImmRect rect, double radius);
void imm_painter_fill (ImmPainter *self, ImmRect rect, double radius, ImmColor color);
void imm_painter_fill_circle (ImmPainter *self, ImmPoint middle, double radius, ImmColor color);
/* These two paint the path. No line is thinner than a pixel. */
void imm_painter_stroke (ImmPainter *self, ImmColor color, double width);
void imm_painter_fill_and_outline (ImmPainter *self, ImmColor fill, ImmColor outline, double width);
double imm_painter_write (ImmPainter *self, ImmFont font, ImmColor color, const char *text,
                          ImmLabelPlace place);
void imm_painter_write_value (ImmPainter *self, const char *brief, ImmLabelPlace place);
void imm_painter_draw_icon (ImmPainter *self, const char *name, ImmPoint middle, double size,
                            ImmColor color);
/* The sign of inheritance, as in UML. */
void imm_painter_draw_hollow_arrow (ImmPainter *self, ImmPoint tip, double angle, ImmColor color);

/* paint-box.c */

void imm_paint_box (ImmPainter *self, const ImmBox *box);
/* What lies over the wires and the neighbours: its pins, and the badge of a problem. */
void imm_paint_trimmings (ImmPainter *self, const ImmBox *box);

/* paint-absent.c */

/* From 0 for absent to 1 for present. */
double imm_painter_get_box_presence (const ImmPainter *self, const ImmBox *box);
double imm_painter_get_wire_presence (const ImmPainter *self, const ImmWire *wire);
ImmColor imm_painter_fade (const ImmPainter *self, ImmColor color, double presence);
/* Paints the path. */
void imm_painter_stroke_absent (ImmPainter *self, ImmColor color);
void imm_paint_absent_box (ImmPainter *self, const ImmBox *box, double presence);
/* The line of its `while`, if it has one. */
void imm_paint_condition (ImmPainter *self, const ImmBox *box, ImmColor color);

/* paint-annotation.c */

void imm_paint_annotations (ImmPainter *self);

/* paint-wire-label.c */

/* The mark and the label of a wire that has clauses. */
void imm_paint_wire_label (ImmPainter *self, const ImmWire *wire);

/* paint-face.c */

void imm_paint_face (ImmPainter *self, const ImmBoxState *state);
/* From afar: its first tokens or gauge alone, as a bar in that place. FALSE if it has none. */
gboolean imm_paint_face_bar (ImmPainter *self, const ImmBoxState *state, ImmRect rect);

/* paint-miniature.c */

void imm_paint_miniature (ImmPainter *self, const ImmBoxState *state);
