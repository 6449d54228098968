/* Turns the .pal file beside a model into the colours and bounds of a `view`. */
#include "formats/cdpp/translation.h"

#include <math.h>

#include "base/text-file.h"

/* With a gap beside each, they stay within what a view can hold. */
#define MAX_RANGES 127
/* For values that no range covers. */
#define GAP_COLOR "#ffffff"

typedef struct {
  double low;
  double high;
  guint color;
} Range;

/* The model does not name its palette: it is the one of the same name, or the only one. */
static char *
find_palette (const char *model_path)
{
  g_autofree char *folder = g_path_get_dirname (model_path);
  g_autofree char *base = g_path_get_basename (model_path);
  g_autofree char *stem = g_ascii_strdown (base, (gssize) strcspn (base, "."));
  g_autoptr (GDir) listing = g_dir_open (folder, 0, NULL);
  g_autofree char *chosen = NULL;
  gsize best = 0, count = 0;
  const char *entry;

  while (listing && (entry = g_dir_read_name (listing))) {
    g_autofree char *name = g_ascii_strdown (entry, -1);
    gsize shared;

    if (!g_str_has_suffix (name, ".pal"))
      continue;
    name[strlen (name) - strlen (".pal")] = '\0';
    /* lifeMA.ma goes with life.pal. */
    shared = g_str_has_prefix (stem, name) ? strlen (name) : 0;
    if (count++ == 0 || shared > best) {
      g_free (chosen);
      chosen = g_strdup (entry);
      best = shared;
    }
  }
  return count == 1 || best > 0 ? g_build_filename (folder, chosen, NULL) : NULL;
}

static GArray *
list_numbers (const char *text)
{
  GArray *numbers = g_array_new (FALSE, FALSE, sizeof (double));

  while (*text && numbers->len <= 5 * MAX_RANGES) {
    double number;
    const char *end = cdpp_read_number (text, &number);

    if (end)
      g_array_append_val (numbers, number);
    text = end ? end : text + 1;
  }
  return numbers;
}

/* Either "[low;high] r g b" for each range, or all the colours and then all the ranges. */
static guint
read_ranges (const char *text, Range *ranges)
{
  g_autoptr (GArray) list = list_numbers (text);
  const double *numbers = (const double *) list->data;
  gboolean colors_come_first = strchr (text, '[') == NULL;
  guint count = list->len % 5 == 0 ? list->len / 5 : 0, n_kept = 0;

  for (guint i = 0; i < count; i++) {
    const double *ends = numbers + (colors_come_first ? 3 * count + 2 * i : 5 * i);
    const double *channels = numbers + (colors_come_first ? 3 * i : 5 * i + 2);
    Range range = { ends[0], MAX (ends[1], ends[0] + 1e-6), 0 };

    for (guint j = 0; j < 3; j++)
      range.color = range.color << 8 | (channels[j] > 0 ? (guint) MIN (channels[j], 255) : 0);
    if (ends[0] <= ends[1])
      ranges[n_kept++] = range;
  }
  return n_kept;
}

/* The least end of a range that is above the bound, or inf. */
static double
find_next_bound (const Range *ranges, guint count, double bound)
{
  double next = INFINITY;

  for (guint i = 0; i < count; i++)
    next = MIN (next, ranges[i].low > bound    ? ranges[i].low
                      : ranges[i].high > bound ? ranges[i].high
                                               : INFINITY);
  return next;
}

static const char *
write_view (CdppTranslation *self, const Range *ranges, guint count)
{
  double bound = find_next_bound (ranges, count, -INFINITY), next;
  g_autoptr (GString) colors = g_string_new (NULL);
  g_autoptr (GString) bounds = g_string_new (cdpp_spell_number (self, bound));

  while (isfinite (next = find_next_bound (ranges, count, bound))) {
    const char *color = GAP_COLOR;

    for (guint i = count; i-- > 0;)
      if (ranges[i].low <= bound && bound < ranges[i].high)
        color = CDPP_PRINTF (self, "#%06x", ranges[i].color);
    g_string_append_printf (colors, "%s\"%s\"", colors->len ? ", " : "", color);
    g_string_append_printf (bounds, ", %s", cdpp_spell_number (self, next));
    bound = next;
  }
  return colors->len
             ? CDPP_PRINTF (self, "colors: [%s],\n    bounds: [%s]", colors->str, bounds->str)
             : NULL;
}

const char *
cdpp_translate_palette (CdppTranslation *self)
{
  g_autofree char *path = find_palette (self->document->model->path);
  g_autofree char *text = path ? imm_text_file_read (path, NULL) : NULL;
  Range ranges[MAX_RANGES];
  guint count = text ? read_ranges (text, ranges) : 0;

  if (path && count == 0)
    imm_diagnostics_warn (
        self->diagnostics, (ImmSpan){ 0 },
        _ ("“%s” is not a palette of up to %d ranges, so the usual colours are used."), path,
        MAX_RANGES);
  return count > 0 ? write_view (self, ranges, count) : NULL;
}
