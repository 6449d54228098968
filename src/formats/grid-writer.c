#include "formats/grid-writer.h"

#include <gio/gio.h>
#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "base/text-file.h"
#include "formats/grid-reader.h"

#define LAST_STATE 255
#define LONGEST_RLE_LINE 70

static double
get_number (const ImmGrid *self, gint64 cell)
{
  if (!self->given[cell])
    return NAN;
  return self->type->kind == IMM_TYPE_REAL ? self->values[cell].real
                                           : (double) self->values[cell].integer;
}

static void
add_setting (GString *out, const char *key, double number)
{
  g_string_append_printf (out, "%s ", key);
  imm_real_append (out, number);
  g_string_append_c (out, '\n');
}

static void
add_header (GString *out, const ImmGrid *self, double no_data)
{
  const ImmGridPlace *place = &self->place;

  add_setting (out, "ncols", (double) self->size[0]);
  add_setting (out, "nrows", (double) (self->size[1] * self->size[2]));
  add_setting (out, place->is_centred[0] ? "xllcenter" : "xllcorner", place->origin[0]);
  add_setting (out, place->is_centred[1] ? "yllcenter" : "yllcorner", place->origin[1]);
  if (place->cell_size[0] == place->cell_size[1]) {
    add_setting (out, "cellsize", place->cell_size[0] > 0 ? place->cell_size[0] : 1);
  } else {
    add_setting (out, "dx", place->cell_size[0]);
    add_setting (out, "dy", place->cell_size[1]);
  }
  add_setting (out, "NODATA_value", no_data);
}

GString *
imm_grid_write_raster (const ImmGrid *self)
{
  double no_data = self->place.has_no_data ? self->place.no_data : IMM_GRID_USUAL_NO_DATA;
  gint64 n_cells = self->size[0] * self->size[1] * self->size[2];
  GString *out = g_string_new (NULL);

  add_header (out, self, no_data);
  for (gint64 cell = 0; cell < n_cells; cell++) {
    double number = get_number (self, cell);

    if (self->type->kind == IMM_TYPE_INT && self->given[cell])
      imm_value_append (out, self->type, self->values[cell], IMM_SPELL_BARE);
    else
      imm_real_append (out, isnan (number) ? no_data : number);
    g_string_append_c (out, (cell + 1) % self->size[0] == 0 ? '\n' : ' ');
  }
  return out;
}

char *
imm_grid_name_projection (const char *path)
{
  const char *dot = strrchr (path, '.');
  gboolean has_extension = dot && !strchr (dot, G_DIR_SEPARATOR);

  return g_strdup_printf ("%.*s.prj", (int) (has_extension ? (gsize) (dot - path) : strlen (path)),
                          path);
}

/* The grid may come from a stranger, whose link could lead to any file. */
char *
imm_grid_find_projection (const ImmGrid *self)
{
  g_autofree char *path = self->path ? imm_grid_name_projection (self->path) : NULL;
  g_autoptr (GBytes) bytes = NULL;

  if (!path || g_file_test (path, G_FILE_TEST_IS_SYMLINK) ||
      !g_file_test (path, G_FILE_TEST_IS_REGULAR))
    return NULL;
  bytes = imm_file_read (path, NULL);
  return bytes ? imm_text_decode (bytes, NULL) : NULL;
}

typedef struct {
  GString *out;
  gsize line_start;
} Encoder;

static void
add_run (Encoder *self, gint64 count, const char *symbol)
{
  char run[32];

  if (count == 0)
    return;
  if (count == 1)
    g_strlcpy (run, symbol, sizeof run);
  else
    g_snprintf (run, sizeof run, "%" G_GINT64_FORMAT "%s", count, symbol);
  if (self->out->len - self->line_start + strlen (run) > LONGEST_RLE_LINE)
    self->line_start = g_string_append_c (self->out, '\n')->len;
  g_string_append (self->out, run);
}

static void
add_states (Encoder *self, gint64 count, int state, gboolean has_two_states)
{
  char letters[] = { (char) ('p' + (state - 1) / IMM_RLE_LETTERS - 1),
                     (char) ('A' + (state - 1) % IMM_RLE_LETTERS), '\0' };

  if (has_two_states)
    add_run (self, count, state > 0 ? "o" : "b");
  else
    add_run (self, count, state == 0 ? "." : letters + (state <= IMM_RLE_LETTERS));
}

static int
get_state (const ImmGrid *self, gint64 cell)
{
  return self->given[cell] ? (int) get_number (self, cell) : 0;
}

/* -1 after an error. */
static int
find_last_state (const ImmGrid *self, GError **error)
{
  int last = 0;

  for (gint64 cell = 0; cell < self->size[0] * self->size[1]; cell++) {
    double number = self->given[cell] ? get_number (self, cell) : 0;

    if (!(number >= 0 && number <= LAST_STATE && number == floor (number))) {
      g_autofree char *value = imm_value_format (self->type, self->values[cell], IMM_SPELL_BARE);

      g_set_error (
          error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA,
          _ ("An .rle file holds whole numbers from 0 to 255, but cell (%lld, %lld) has %s. "
             "Export it as .csv or .asc."),
          (long long) (cell % self->size[0]), (long long) (cell / self->size[0]), value);
      return -1;
    }
    last = MAX (last, (int) number);
  }
  return last;
}

GString *
imm_grid_write_rle (const ImmGrid *self, GError **error)
{
  gint64 width = self->size[0], last_row = 0;
  Encoder encoder;
  int last_state;

  if (self->size[2] > 1) {
    g_set_error_literal (
        error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA,
        _ ("An .rle file is flat, and this space has three dimensions. Export it as .csv."));
    return NULL;
  }
  if ((last_state = find_last_state (self, error)) < 0)
    return NULL;
  encoder.out = g_string_new (NULL);
  g_string_printf (encoder.out, "x = %lld, y = %lld\n", (long long) width,
                   (long long) self->size[1]);
  encoder.line_start = encoder.out->len;
  for (gint64 y = 0; y < self->size[1]; y++)
    for (gint64 x = 0, end; x < width; x = end) {
      int state = get_state (self, y * width + x);

      for (end = x + 1; end < width && get_state (self, y * width + end) == state; end++)
        continue;
      if (state == 0 && end == width)
        break;
      add_run (&encoder, y - last_row, "$");
      last_row = y;
      add_states (&encoder, end - x, state, last_state <= 1);
    }
  add_run (&encoder, 1, "!");
  return g_string_append_c (encoder.out, '\n');
}
