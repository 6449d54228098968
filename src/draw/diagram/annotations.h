/* The titles, notes and frames of a diagram: their sizes, and finding them. */
#pragma once

#include "draw/diagram/diagram.h"
#include "draw/theme.h"

#define IMM_NOTE_PADDING 10
#define IMM_FRAME_HEADER 30
#define IMM_TITLE_SCALE 1.6
#define IMM_ANNOTATION_LEAST_WIDTH 60
#define IMM_ANNOTATION_LEAST_HEIGHT 40

/* `number` counts those of the shown model. */
ImmAnnotation *imm_annotation_new (const ImmInstance *shown, const ImmNode *node, guint number);
void imm_annotation_free (ImmAnnotation *self);
/* A note's text, broken into lines that fit it. */
PangoLayout *imm_annotation_wrap_text (const ImmAnnotation *self);
/* The corner by which it is resized; a title has none, and gives FALSE. */
gboolean imm_annotation_get_grip (const ImmAnnotation *self, ImmRect *grip);

const ImmAnnotation *imm_diagram_find_annotation (const ImmDiagram *self, const char *key);
/* A frame is taken by its header or its outline, which leaves its floor to what stands on it. */
const ImmAnnotation *imm_diagram_pick_annotation (const ImmDiagram *self, ImmPoint point,
                                                  double reach);
