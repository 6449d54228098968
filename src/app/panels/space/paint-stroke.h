/* Turns a stroke of a tool over the lattice into a patch of the space's initial values, or once
 * the run has begun into a stroke of the run (run/stroke.h). */
#pragma once

#include "app/panels/space/shown-space.h"
#include "edit/space/cell-set.h"

typedef enum {
  IMM_TOOL_SELECT,
  IMM_TOOL_BRUSH,
  IMM_TOOL_LINE,
  IMM_TOOL_RECTANGLE,
  IMM_TOOL_FILL,
  IMM_TOOL_RANDOM,
  IMM_N_TOOLS,
} ImmTool;

typedef struct {
  ImmShownSpace *shown_space;
  ImmTool tool;
  char *value; /* an expression */
  int width;   /* of the brush and of lines */
  double density;

  GArray *cells; /* of the stroke under way, or of the last one until it shows; else NULL */
  gboolean is_down;
  gboolean erases;
  ImmCellPoint start;
  ImmCellPoint last;
} ImmPainter;

/* Only a whole variable that is no flow can be painted. */
gboolean imm_layer_can_be_painted (const ImmLayer *layer);

/* Whether a stroke made now would go to the run, and not to the text. */
gboolean imm_painter_touches_run (const ImmPainter *self);

/* The shown_space must have a lattice. To erase is to paint the variable's declared value. */
void imm_painter_press (ImmPainter *self, ImmCellPoint cell, gboolean erases);
void imm_painter_move (ImmPainter *self, ImmCellPoint cell);
void imm_painter_release (ImmPainter *self);
/* Drops the stroke. */
void imm_painter_lift (ImmPainter *self);
