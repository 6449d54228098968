/* What the readers of the several grid formats share. */
#pragma once

#include "base/decimal-marks.h"
#include "formats/grid.h"

/* What ESRI's format takes for no data when the header is silent. */
#define IMM_GRID_USUAL_NO_DATA (-9999)
/* RLE's states from 1 are the letters A to X, then the same after p, q and so on. */
#define IMM_RLE_LETTERS 24

typedef struct {
  ImmGrid *grid;
  const char *name;  /* of the file, as messages show it */
  ImmSource *source; /* NULL for a picture */
  ImmSpan named_at;
  ImmDiagnostics *diagnostics;
  /* Whether messages may show the file's text. A reader sets it once it has seen enough to know
   * that the file is a grid. */
  gboolean may_quote;
  ImmDecimalMarks marks;
  gint64 *needed_size; /* if the file is only being measured: gets its width and height */
} ImmGridReader;

/* Both report an error and give FALSE. The format's arguments must hold no text from the file. */
gboolean imm_grid_reader_fail (ImmGridReader *self, const char *format, ...) G_GNUC_PRINTF (2, 3);
gboolean imm_grid_reader_fail_at (ImmGridReader *self, ImmSpan span, const char *format, ...)
    G_GNUC_PRINTF (3, 4);
gboolean imm_grid_reader_fail_size (ImmGridReader *self, ImmSpan span, gint64 width, gint64 height);
void imm_grid_reader_note_size (ImmGridReader *self, gint64 width, gint64 height);
gboolean imm_grid_reader_fail_spreadsheet (ImmGridReader *self, ImmSpan span);
/* Names a choice between two readings. The span is nowhere for a picture. */
void imm_grid_reader_warn (ImmGridReader *self, ImmSpan span, const char *message);
/* At the end: refuses a mixture of decimal marks, and warns of one that could mark thousands. */
gboolean imm_grid_reader_check_marks (ImmGridReader *self, gboolean doubts_points);

ImmSpan imm_grid_reader_span (const ImmGridReader *self, const char *start, const char *end);
/* The rows of all slices, one below the other. */
gint64 imm_grid_reader_count_rows (const ImmGridReader *self);

/* Reads a field, in which a comma stands for the decimal point. */
gboolean imm_grid_parse_value (const ImmType *type, const char *text, ImmValue *value);
gboolean imm_grid_value_from_real (const ImmType *type, double real, ImmValue *value);
/* Whether a field is a word for no value, such as R's NA, and not a value of the grid's type. */
gboolean imm_grid_reader_is_missing (const ImmGridReader *self, const char *text);
/* Gives a cell its value, or reports why the field is not one. */
gboolean imm_grid_reader_store (ImmGridReader *self, gint64 cell, const char *text, ImmSpan span);

gboolean imm_grid_read_table (ImmGridReader *reader);
gboolean imm_grid_is_raster (const char *text);
gboolean imm_grid_read_raster (ImmGridReader *reader);
gboolean imm_grid_read_plaintext (ImmGridReader *reader);
gboolean imm_grid_read_rle (ImmGridReader *reader);
gboolean imm_grid_read_png (ImmGridReader *reader, GBytes *bytes);
