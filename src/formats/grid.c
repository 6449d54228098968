#include "formats/grid.h"

#include <glib/gi18n.h>
#include <string.h>

#include "base/system.h"
#include "base/text-file.h"
#include "formats/grid-reader.h"

#define PNG_SIGNATURE "\x89PNG"

ImmGrid *
imm_grid_new (const ImmType *type, const gint64 size[3])
{
  ImmGrid *self = g_new (ImmGrid, 1);
  gsize n_cells = (gsize) (size[0] * size[1] * size[2]);

  *self = (ImmGrid){ .type = type,
                     .size = { size[0], size[1], size[2] },
                     .values = g_new0 (ImmValue, n_cells),
                     .given = g_new0 (guint8, n_cells) };
  return self;
}

void
imm_grid_free (ImmGrid *self)
{
  g_free (self->values);
  g_free (self->given);
  g_free (self->path);
  g_free (self);
}

gboolean
imm_grid_has_known_extension (const char *path)
{
  return imm_path_has_extension (path, "csv tsv txt asc png rle cells");
}

static const char *
skip_comments (const char *text)
{
  for (;;) {
    text += strspn (text, " \t\n");
    if (*text != '#')
      return text;
    text += strcspn (text, "\n");
  }
}

static gboolean
read_text (ImmGridReader *reader, const char *path)
{
  const char *first = skip_comments (reader->source->text);

  if (g_str_has_prefix (reader->source->text, "#Life 1.0"))
    return imm_grid_reader_fail (reader, _ ("The formats Life 1.05 and 1.06 cannot be read. Save "
                                            "the pattern as .rle or .cells."));
  /* What looks like a comment may be a spreadsheet's error, which a table reports. */
  if (*first == '\0')
    return imm_grid_read_table (reader);
  if (imm_grid_is_raster (reader->source->text))
    return imm_grid_read_raster (reader);
  if (imm_path_has_extension (path, "cells") || g_str_has_prefix (first, "!Name:"))
    return imm_grid_read_plaintext (reader);
  if (imm_path_has_extension (path, "rle") ||
      (*first == 'x' && first[1 + strspn (first + 1, " ")] == '='))
    return imm_grid_read_rle (reader);
  return imm_grid_read_table (reader);
}

static gboolean
read_bytes (ImmGridReader *reader, const char *path, GBytes *bytes)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (ImmSource) source = NULL;
  g_autofree char *text = NULL;
  gsize length;
  const char *data = g_bytes_get_data (bytes, &length);

  if (length >= strlen (PNG_SIGNATURE) && memcmp (data, PNG_SIGNATURE, strlen (PNG_SIGNATURE)) == 0)
    return imm_grid_read_png (reader, bytes);
  if (imm_path_has_extension (path, "png"))
    return imm_grid_reader_fail (reader, _ ("This is not a PNG picture"));
  if (!(text = imm_text_decode (bytes, &error)))
    return imm_grid_reader_fail (reader, "%s", error->message);
  reader->source = source = imm_source_new (reader->name, text);
  return read_text (reader, path);
}

static ImmGrid *
read_file (const char *path, const ImmType *type, const gint64 size[3], ImmGridReader reader)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (GBytes) bytes = NULL;
  g_autoptr (ImmGrid) grid = NULL;
  g_autofree char *name = g_filename_display_name (path);

  if (type->kind < IMM_TYPE_BOOL || type->kind > IMM_TYPE_ENUM) {
    imm_diagnostics_error (reader.diagnostics, reader.named_at,
                           _ ("A grid can fill a bool, int, real or enum variable, not a “%s”"),
                           type->name);
    return NULL;
  }
  if (!(bytes = imm_file_read (path, &error))) {
    imm_diagnostics_add (reader.diagnostics, IMM_SEVERITY_ERROR, reader.named_at, error->message);
    return NULL;
  }
  reader.name = name;
  reader.grid = grid = imm_grid_new (type, size);
  grid->path = g_strdup (path);
  return read_bytes (&reader, path, bytes) ? g_steal_pointer (&grid) : NULL;
}

ImmGrid *
imm_grid_read (const char *path, const ImmType *type, const gint64 size[3], ImmSpan named_at,
               ImmDiagnostics *diagnostics)
{
  return read_file (
      path, type, size,
      (ImmGridReader){ .named_at = named_at, .diagnostics = diagnostics, .may_quote = TRUE });
}

/* Any reader knows the size by the time that it finds a single cell too small. */
gboolean
imm_grid_measure (const char *path, const ImmType *type, gint64 size[2])
{
  g_autoptr (ImmDiagnostics) unheard = imm_diagnostics_new ();
  ImmGrid *grid;

  size[0] = size[1] = 0;
  grid = read_file (path, type, (gint64[]){ 1, 1, 1 },
                    (ImmGridReader){ .diagnostics = unheard, .needed_size = size });
  if (grid) {
    size[0] = size[1] = 1;
    imm_grid_free (grid);
  }
  return size[0] > 0 && size[1] > 0;
}

ImmGrid *
imm_grid_read_for_model (const char *name, const ImmType *type, const gint64 size[3],
                         ImmSpan named_at, ImmDiagnostics *diagnostics)
{
  g_autofree char *folder = g_path_get_dirname (named_at.source->path);
  g_autofree char *path = g_build_filename (folder, name, NULL);
  g_autofree char *real_path = imm_path_resolve (path);

  if (!imm_grid_has_known_extension (name)) {
    imm_diagnostics_error (diagnostics, named_at,
                           _ ("A grid’s name must end in .csv, .tsv, .txt, .asc, .png, .rle or "
                              ".cells"));
    return NULL;
  }
  if (!imm_path_stays_below (name, folder) ||
      (real_path && !imm_grid_has_known_extension (real_path))) {
    imm_diagnostics_error (diagnostics, named_at,
                           _ ("A model can load only a grid that is in its own folder or below "
                              "it. Move the file there, and give its relative path."));
    return NULL;
  }
  return read_file (path, type, size,
                    (ImmGridReader){ .named_at = named_at, .diagnostics = diagnostics });
}
