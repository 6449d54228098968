/* Painting on a space in mid-run. A stroke is a change (run/changes.h) that is spelled as the two
 * sides of a `paint` statement: its name is `paint cover` or `paint forest.cover`, and its value
 * `ash at (3, 4) "5o$5o"`. */
#pragma once

#include "cells/stroke.h"
#include "run/run.h"

#define IMM_STROKE_PREFIX "paint "

static inline gboolean
imm_change_name_is_stroke (const char *name)
{
  return g_str_has_prefix (name, IMM_STROKE_PREFIX);
}

/* It holds a counted value, so it belongs to the run's thread. */
typedef struct {
  char *name;
  char *text;
  const ImmInstance *space;
  ImmCellStroke cells;
} ImmStroke;

/* What falls outside the space is dropped. NULL after a diagnostic. */
ImmStroke *imm_stroke_read (ImmRun *run, const char *name, const char *text,
                            ImmDiagnostics *diagnostics);
void imm_stroke_free (ImmStroke *self);

/* A stroke in a few words: "paint cover = ash". */
char *imm_stroke_abbreviate (const char *name, const char *text);
