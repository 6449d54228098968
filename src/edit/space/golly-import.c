#include "edit/space/golly-import.h"

#include <glib/gi18n.h>
#include <string.h>

#include "base/text-file.h"
#include "edit/space/life-rule.h"
#include "edit/space/painting.h"

#define MOST_CELLS 25000000
#define MOST_PAINT_BYTES (15 << 20)
#define LONGEST_TITLE 80
/* An endless plane becomes one with this much room on each side of the pattern. */
#define MARGIN_ACROSS 60
#define MARGIN_DOWN 40

/* What the lines above the cells say. */
typedef struct {
  ImmSpan name; /* each is empty if it is not given */
  ImmSpan rule;
  ImmSpan size_line;
  gint64 size[2];
} Header;

gboolean
imm_golly_is_pattern_path (const char *path)
{
  return imm_path_has_extension (path, "rle");
}

/* Finds the pattern's one group. */
static gboolean
find_in_line (ImmSpan line, const char *pattern, ImmSpan *found)
{
  g_autoptr (GRegex) regex = g_regex_new (pattern, 0, 0, NULL);
  g_autoptr (GMatchInfo) match = NULL;
  int start, end;

  if (!g_regex_match_full (regex, line.source->text + line.start, line.end - line.start, 0, 0,
                           &match, NULL) ||
      !g_match_info_fetch_pos (match, 1, &start, &end))
    return FALSE;
  *found = (ImmSpan){ line.source, line.start + (guint32) start, line.start + (guint32) end };
  return TRUE;
}

static Header
read_header (const ImmSource *source)
{
  static const char *const extents[] = { "(?i)^\\s*x\\s*=\\s*(\\d{1,9})",
                                         "(?i),\\s*y\\s*=\\s*(\\d{1,9})" };
  Header header = { .size_line = { source, 0, 0 } };
  ImmSpan found;

  for (guint number = 1; number <= source->line_starts->len; number++) {
    ImmSpan line = imm_source_get_line (source, number);
    const char *start = source->text + line.start + strspn (source->text + line.start, " \t");

    if (g_str_has_prefix (start, "#N") && !header.name.source)
      find_in_line (line, "#N\\s+(\\S.*)", &header.name);
    if (g_str_has_prefix (start, "#r") && !header.rule.source)
      find_in_line (line, "#r\\s+(\\S.*)", &header.rule);
    if (*start == '#' || *start == '\n')
      continue;
    for (int axis = 0; axis < 2 && find_in_line (line, extents[axis], &found); axis++) {
      header.size[axis] = g_ascii_strtoll (source->text + found.start, NULL, 10);
      header.size_line = line;
    }
    find_in_line (header.size_line, "(?i)\\brule\\s*=\\s*(\\S.*)", &header.rule);
    header.size_line.end = MAX (header.size_line.end, line.start);
    break;
  }
  return header;
}

static char *
make_title (const Header *header, const char *path)
{
  g_autofree char *name =
      header->name.source ? imm_span_copy_text (header->name) : g_filename_display_basename (path);
  char *title = g_utf8_substring (name, 0, MIN (g_utf8_strlen (name, -1), LONGEST_TITLE));

  for (char *c = title; *c; c++)
    *c = g_ascii_iscntrl (*c) ? ' ' : *c;
  return g_strstrip (title);
}

/* The reader's warnings about the header hold only for loading into a space that exists. */
static ImmGrid *
read_cells (const char *path, const ImmType *type, const gint64 size[3], const Header *header,
            ImmDiagnostics *diagnostics)
{
  g_autoptr (ImmDiagnostics) found = imm_diagnostics_new ();
  ImmGrid *grid = imm_grid_read (path, type, size, (ImmSpan){ 0 }, found);

  for (guint i = 0; i < found->items->len; i++) {
    const ImmDiagnostic *item = found->items->pdata[i];

    if (item->severity == IMM_SEVERITY_ERROR || item->span.start >= header->size_line.end)
      imm_diagnostics_add (diagnostics, item->severity, item->span, item->message);
  }
  return grid;
}

static char *
spell_cells (const ImmGrid *grid, const ImmLifeRule *rule)
{
  g_autoptr (GPtrArray) sets = g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref);
  GString *out = g_string_new (NULL);

  while (sets->len < rule->n_states)
    g_ptr_array_add (sets, imm_cell_set_new ());
  for (gint64 y = 0; y < grid->size[1]; y++) {
    const ImmValue *row = grid->values + y * grid->size[0];

    for (ImmPaintRun run = { 0, y, 0 }; run.x < grid->size[0]; run.x += run.length) {
      for (run.length = 1; run.x + run.length < grid->size[0] &&
                           row[run.x + run.length].integer == row[run.x].integer;)
        run.length++;
      if (row[run.x].integer > 0)
        g_array_append_val (sets->pdata[row[run.x].integer], run);
    }
  }
  for (guint state = 1; state < rule->n_states; state++) {
    g_autofree char *value = imm_life_rule_spell_state (rule, state);
    g_autofree char *paint =
        imm_spell_paint (imm_life_rule_get_variable (rule), 2, value, sets->pdata[state], 0);

    if (paint)
      g_string_append_printf (out, "%s%s", out->len > 0 ? "\n" : "", paint);
  }
  return g_string_free (out, FALSE);
}

static ImmSource *
translate (const char *path, const Header *header, const ImmLifeRule *rule, const char *rule_name,
           ImmDiagnostics *diagnostics)
{
  ImmType type = { .kind = IMM_TYPE_ENUM, .name = rule_name, .n_members = rule->n_states };
  gint64 size[3] = { rule->bounds ? rule->size[0] : header->size[0] + 2 * (gint64) MARGIN_ACROSS,
                     rule->bounds ? rule->size[1] : header->size[1] + 2 * (gint64) MARGIN_DOWN, 1 };
  g_autofree char *title = make_title (header, path), *cells = NULL, *text = NULL;
  g_autofree char *shown = g_strdup_printf (_ ("%s (as .devs)"), path);
  g_autoptr (ImmGrid) grid = NULL;

  if (size[0] * size[1] > MOST_CELLS) {
    imm_diagnostics_error (diagnostics, header->size_line,
                           _ ("The pattern needs a space of more than %d cells, which is too large "
                              "to import."),
                           MOST_CELLS);
    return NULL;
  }
  if (!(grid = read_cells (path, &type, size, header, diagnostics)))
    return NULL;
  cells = spell_cells (grid, rule);
  if (strlen (cells) > MOST_PAINT_BYTES) {
    imm_diagnostics_error (diagnostics, header->size_line,
                           _ ("The translation would be larger than a .devs file may be."));
    return NULL;
  }
  /* Where empty space gives birth, a dead edge would not be like the rest of it. */
  text = imm_life_rule_write_model (
      rule, title, size, rule->bounds ? rule->bounds == 'T' : (rule->births & 1) != 0, cells);
  return imm_source_new (shown, text);
}

ImmSource *
imm_golly_import (const char *path, ImmDiagnostics *diagnostics)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (ImmSource) source = imm_source_read (path, &error);
  Header header = source ? read_header (source) : (Header){ 0 };
  g_autofree char *name =
      header.rule.source ? g_strstrip (imm_span_copy_text (header.rule)) : g_strdup ("B3/S23");
  ImmLifeRule rule;

  if (source && imm_life_rule_parse (name, &rule, &error))
    return translate (path, &header, &rule, name, diagnostics);
  imm_diagnostics_add (diagnostics, IMM_SEVERITY_ERROR, header.rule, error->message);
  return NULL;
}
