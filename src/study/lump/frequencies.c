#include "study/lump/frequencies.h"

#include <math.h>

#include "edit/patch.h"

#define MAX_LITERAL_BYTES 16384
#define MAX_LITERAL_DEPTH 100

static ImmBin *
get_bin (const ImmHistogram *self, guint index)
{
  return &g_array_index (self->bins, ImmBin, index);
}

static void
absorb (ImmBin *bin, const ImmBin *other)
{
  bin->least = MIN (bin->least, other->least);
  bin->most = MAX (bin->most, other->most);
  bin->sum += other->sum;
  bin->count += other->count;
}

/* The variance that is hidden by joining them. */
static double
cost_of_joining (const ImmBin *a, const ImmBin *b)
{
  double n = (double) a->count, m = (double) b->count, gap = a->sum / n - b->sum / m;

  return n * m / (n + m) * gap * gap;
}

static void
add_bin (ImmHistogram *self, const ImmBin *bin)
{
  guint at = 0, cheapest = 0;

  if (!self->bins)
    self->bins = g_array_new (FALSE, FALSE, sizeof (ImmBin));
  while (at < self->bins->len && get_bin (self, at)->most < bin->least)
    at++;
  if (at < self->bins->len && get_bin (self, at)->least <= bin->least &&
      bin->most <= get_bin (self, at)->most) {
    absorb (get_bin (self, at), bin);
    return;
  }
  g_array_insert_vals (self->bins, at, bin, 1);
  if (self->bins->len <= IMM_HISTOGRAM_BINS)
    return;
  for (guint i = 1; i + 1 < self->bins->len; i++)
    if (cost_of_joining (get_bin (self, i), get_bin (self, i + 1)) <
        cost_of_joining (get_bin (self, cheapest), get_bin (self, cheapest + 1)))
      cheapest = i;
  absorb (get_bin (self, cheapest), get_bin (self, cheapest + 1));
  g_array_remove_index (self->bins, cheapest + 1);
}

void
imm_histogram_add (ImmHistogram *self, double number)
{
  add_bin (self, &(ImmBin){ number, number, number, 1 });
  imm_summary_add (&self->summary, number);
}

void
imm_histogram_merge (ImmHistogram *self, const ImmHistogram *more)
{
  ImmSummary *summary = &self->summary;
  double gap = more->summary.mean - summary->mean, share;

  if (!more->bins)
    return;
  for (guint i = 0; i < more->bins->len; i++)
    add_bin (self, get_bin (more, i));
  share = (double) more->summary.count / (double) (summary->count + more->summary.count);
  summary->squares += more->summary.squares + gap * gap * (double) summary->count * share;
  summary->mean += gap * share;
  summary->count += more->summary.count;
}

gboolean
imm_histogram_varies (const ImmHistogram *self)
{
  return self->bins && self->bins->len > 1;
}

void
imm_histogram_clear (ImmHistogram *self)
{
  g_clear_pointer (&self->bins, g_array_unref);
}

static gboolean append_literal (GString *out, const ImmType *type, ImmValue value, guint depth);

static gboolean
append_record (GString *out, const ImmRecord *record, guint depth)
{
  const ImmType *type = imm_record_get_type (record);

  g_string_append_printf (out, "%s(", type->constructor ? type->constructor : type->name);
  for (guint i = 0; i < type->n_fields; i++) {
    g_string_append_printf (out, "%s%s: ", i > 0 ? ", " : "", type->fields[i].name);
    if (!append_literal (out, type->fields[i].type, imm_record_get (record, i), depth))
      return FALSE;
  }
  g_string_append_c (out, ')');
  return TRUE;
}

static gboolean
append_list (GString *out, const ImmType *element, const ImmList *list, guint depth)
{
  g_string_append_c (out, '[');
  for (gsize i = 0; i < imm_list_length (list); i++)
    if (!append_literal (g_string_append (out, i > 0 ? ", " : ""), element, imm_list_get (list, i),
                         depth))
      return FALSE;
  g_string_append_c (out, ']');
  return TRUE;
}

static gboolean
append_map (GString *out, const ImmType *type, const ImmMap *map, guint depth)
{
  const char *separator = "";
  ImmValue key, value;

  g_string_append (out, imm_map_length (map) == 0 ? "[:" : "[");
  for (gsize cursor = 0; imm_map_next (map, &cursor, &key, &value); separator = ", ")
    if (!append_literal (g_string_append (out, separator), type->key, key, depth) ||
        !append_literal (g_string_append (out, ": "), type->element, value, depth))
      return FALSE;
  g_string_append_c (out, ']');
  return TRUE;
}

static gboolean
append_literal (GString *out, const ImmType *type, ImmValue value, guint depth)
{
  g_autofree char *quoted = NULL;

  if (depth > MAX_LITERAL_DEPTH || out->len > MAX_LITERAL_BYTES)
    return FALSE;
  if (type->drawn)
    return imm_value_append_limited (out, type, value, IMM_SPELL_SOURCE, MAX_LITERAL_BYTES);
  switch (type->kind) {
  case IMM_TYPE_RECORD:
    return append_record (out, value.record, depth + 1);
  case IMM_TYPE_LIST:
    return append_list (out, type->element, value.list, depth + 1);
  case IMM_TYPE_MAP:
    return append_map (out, type, value.map, depth + 1);
  case IMM_TYPE_TEXT:
    quoted = imm_quote_text (imm_text_get (value.text));
    return g_string_append (out, quoted)->len <= MAX_LITERAL_BYTES;
  case IMM_TYPE_ENUM:
    g_string_append_printf (out, "%s.%s", type->name, type->members[value.integer]);
    return TRUE;
  default:
    if (type->kind == IMM_TYPE_INT && value.integer == G_MININT64)
      g_string_append (out, "-9223372036854775807 - 1");
    else
      imm_value_append (out, type, value, IMM_SPELL_SOURCE);
    return TRUE;
  }
}

char *
imm_spell_literal (const ImmType *type, ImmValue value)
{
  GString *out = g_string_new (NULL);

  return g_string_free (out, !append_literal (out, type, value, 0));
}

static ImmValueCount *
get_value (const ImmFrequencies *self, guint index)
{
  return &g_array_index (self->values, ImmValueCount, index);
}

static void
clear_value_count (gpointer counted)
{
  g_free (((ImmValueCount *) counted)->text);
}

static GArray *
new_values (void)
{
  GArray *values = g_array_new (FALSE, FALSE, sizeof (ImmValueCount));

  g_array_set_clear_func (values, clear_value_count);
  return values;
}

/* The values stay sorted by their text, so that equal sets are equal lists. */
static void
count_text (ImmFrequencies *self, const char *text, guint64 count)
{
  guint at = 0;

  if (!self->values)
    self->values = new_values ();
  while (at < self->values->len && strcmp (get_value (self, at)->text, text) < 0)
    at++;
  if (at == self->values->len || !g_str_equal (get_value (self, at)->text, text))
    g_array_insert_vals (self->values, at, &(ImmValueCount){ g_strdup (text), 0 }, 1);
  get_value (self, at)->count += count;
}

/* Takes evenly spaced observations, each of which then counts once. */
static void
turn_into_sample (ImmFrequencies *self)
{
  GArray *sample = new_values ();
  guint64 passed = 0;

  for (guint i = 0; i < self->values->len; i++) {
    passed += get_value (self, i)->count;
    while ((2 * sample->len + 1) * self->total <= 2 * IMM_MOST_COUNTED_VALUES * passed)
      g_array_append_vals (sample, &(ImmValueCount){ g_strdup (get_value (self, i)->text), 1 }, 1);
  }
  g_array_unref (self->values);
  self->values = sample;
  self->is_sample = TRUE;
}

gboolean
imm_frequencies_add (ImmFrequencies *self, const ImmType *type, ImmValue value, GRand *random)
{
  g_autofree char *text = NULL;
  guint64 place = 0;

  self->total++;
  if (type->kind == IMM_TYPE_REAL && isfinite (value.real))
    imm_histogram_add (&self->reals, value.real);
  if (self->is_sample)
    place = (guint64) (g_rand_double (random) * (double) self->total);
  if (place >= IMM_MOST_COUNTED_VALUES)
    return TRUE;
  text = imm_spell_literal (type, value);
  if (!text)
    return FALSE;
  if (self->is_sample) {
    g_free (get_value (self, (guint) place)->text);
    get_value (self, (guint) place)->text = g_steal_pointer (&text);
    return TRUE;
  }
  count_text (self, text, 1);
  if (self->values->len > IMM_MOST_COUNTED_VALUES)
    turn_into_sample (self);
  return TRUE;
}

void
imm_frequencies_merge (ImmFrequencies *self, const ImmFrequencies *more)
{
  for (guint i = 0; more->values && i < more->values->len; i++)
    count_text (self, get_value (more, i)->text, get_value (more, i)->count);
  self->total += more->total;
  self->is_sample |= more->is_sample;
  imm_histogram_merge (&self->reals, &more->reals);
}

void
imm_frequencies_clear (ImmFrequencies *self)
{
  g_clear_pointer (&self->values, g_array_unref);
  imm_histogram_clear (&self->reals);
}
