/* Reads the shape, the neighbourhood and the values of a cell-space section. */
#include "formats/cdpp/space.h"

#include <math.h>

/* The language's limits, checked here so that the error is in the model's own file. */
#define MAX_NEIGHBOURS 1024
#define MAX_REACH 64
#define MAX_CELLS 1e12

gboolean
cdpp_place_equal (const CdppPlace *a, const CdppPlace *b)
{
  return memcmp (a->at, b->at, sizeof a->at) == 0;
}

gboolean
cdpp_space_contains (const CdppSpace *self, const CdppPlace *place)
{
  for (guint axis = 0; axis < self->size.n_dimensions; axis++)
    if (place->at[axis] < 0 || place->at[axis] >= self->size.at[axis])
      return FALSE;
  return TRUE;
}

gboolean
cdpp_space_has_neighbour (const CdppSpace *self, const CdppPlace *offset)
{
  for (guint i = 0; i < self->neighbours->len; i++)
    if (cdpp_place_equal (&g_array_index (self->neighbours, CdppPlace, i), offset))
      return TRUE;
  return FALSE;
}

static gint64
read_whole (CdppSpace *self, const char *name)
{
  const CdppKey *key = cdpp_section_require (self->document, self->section, name);
  double number = 0;

  if (key && (!cdpp_read_number (cdpp_key_word (key, 0).text, &number) || !(number >= 0) ||
              number > G_MAXINT32)) {
    imm_diagnostics_error (self->document->diagnostics, cdpp_key_word (key, 0).span,
                           _ ("A whole number is needed here."));
    return 0;
  }
  return (gint64) number;
}

static gboolean
read_size (CdppSpace *self)
{
  const CdppKey *dim = cdpp_section_find (self->section, "dim");
  ImmDiagnostics *diagnostics = self->document->diagnostics;
  guint n_errors = diagnostics->n_errors;
  CdppPlace *size = &self->size;
  double cells = 1;

  if (dim) {
    g_auto (CdppScanner) scanner = { 0 };

    cdpp_scanner_init (&scanner, self->document, (const CdppWord *) dim->words->data,
                       dim->words->len);
    *size = cdpp_scanner_read_place (&scanner, 0);
  } else {
    *size = (CdppPlace){ .n_dimensions = 2, .span = self->section->name.span };
    size->at[0] = read_whole (self, "height");
    size->at[1] = read_whole (self, "width");
  }
  if (diagnostics->n_errors > n_errors)
    return FALSE;
  for (guint axis = 0; axis < MIN (size->n_dimensions, 3); axis++)
    cells *= (double) MAX (size->at[axis], 0);
  if (size->n_dimensions != 2 && size->n_dimensions != 3)
    imm_diagnostics_error (diagnostics, size->span,
                           _ ("Only spaces of two or three dimensions are supported."));
  else if (cells < 1 || cells > MAX_CELLS)
    imm_diagnostics_error (diagnostics, size->span,
                           _ ("This space has no cells, or far too many."));
  return diagnostics->n_errors == n_errors;
}

static gboolean
read_choice (CdppSpace *self, const char *name, const char *word)
{
  const CdppKey *key = cdpp_section_require (self->document, self->section, name);

  return key && g_str_equal (cdpp_key_word (key, 0).text, word);
}

static void
read_neighbours (CdppSpace *self)
{
  const CdppKey *key = cdpp_section_require (self->document, self->section, "neighbors");
  g_auto (CdppScanner) scanner = { 0 };

  if (!key)
    return;
  cdpp_scanner_init (&scanner, self->document, (const CdppWord *) key->words->data,
                     key->words->len);
  while (!cdpp_scanner_at_end (&scanner)) {
    CdppPlace offset;

    if (!cdpp_scanner_at (&scanner, "(")) {
      cdpp_scanner_take (&scanner);
      continue;
    }
    offset = cdpp_scanner_read_place (&scanner, self->size.n_dimensions);
    if (MAX (MAX (ABS (offset.at[0]), ABS (offset.at[1])), ABS (offset.at[2])) > MAX_REACH)
      cdpp_scanner_fail (&scanner, offset.span, _ ("A neighbour can be at most %d cells away."),
                         MAX_REACH);
    if (!cdpp_space_has_neighbour (self, &offset))
      g_array_append_val (self->neighbours, offset);
    if (self->neighbours->len > MAX_NEIGHBOURS)
      cdpp_scanner_fail (&scanner, offset.span, _ ("A cell can have at most %d neighbours."),
                         MAX_NEIGHBOURS);
  }
  if (!cdpp_space_has_neighbour (self, &(CdppPlace){ 0 }))
    cdpp_scanner_fail (&scanner, key->name.span,
                       _ ("The neighbours must include the cell itself, at offset zero."));
}

static void
free_value (CdppValue *value)
{
  g_array_unref (value->cells);
  g_free (value);
}

static CdppValue *
add_value (CdppSpace *self, GPtrArray *values, const char *name)
{
  CdppValue *value = g_new0 (CdppValue, 1);

  value->name = cdpp_claim_name (self->translation, self->taken, name);
  value->initial = NAN;
  value->cells = g_array_new (FALSE, FALSE, sizeof (CdppCellValue));
  g_ptr_array_add (values, value);
  return value;
}

static void
add_values (CdppSpace *self, const CdppKey *names, GPtrArray *values, GHashTable *table)
{
  for (guint i = 0; names && i < names->words->len; i++) {
    const char *name = cdpp_key_word (names, i).text;

    if (!g_hash_table_contains (table, name))
      g_hash_table_insert (table, (char *) name, add_value (self, values, name));
  }
}

/* Neighbour ports choose their names first, since --dump knows them by those. */
static void
declare_values (CdppSpace *self)
{
  static const char *const internal[] = {
    "started", "due", "delay", "result", "arrival", "wanted"
  };

  for (gsize i = 0; i < G_N_ELEMENTS (internal); i++)
    cdpp_claim_name (self->translation, self->taken, internal[i]);
  add_values (self, cdpp_section_find (self->section, "neighborPorts"), self->visible,
              self->by_port);
  self->value = add_value (self, self->visible,
                           g_hash_table_contains (self->by_port, "value") ? "cell_value" : "value");
  add_values (self, cdpp_section_find (self->section, "stateVariables"), self->variables,
              self->by_variable);
}

static void
free_rule_set (CdppRuleSet *set)
{
  g_array_unref (set->rules);
  g_free (set);
}

const CdppRuleSet *
cdpp_space_get_rules (CdppSpace *self, CdppWord name)
{
  CdppRuleSet *set = g_hash_table_lookup (self->by_section, name.text);
  const CdppSection *section = cdpp_document_get_section (self->document, name);
  const CdppKey *rules;

  if (set || !section)
    return set;
  rules = cdpp_section_require (self->document, section, "rule");
  if (!rules)
    return NULL;
  set = g_new (CdppRuleSet, 1);
  *set = (CdppRuleSet){ section, cdpp_claim_name (self->translation, self->taken, name.text),
                        cdpp_parse_rules (self->document, rules) };
  g_hash_table_insert (self->by_section, (char *) name.text, set);
  g_ptr_array_add (self->rule_sets, set);
  return set;
}

static void
read_rules (CdppSpace *self)
{
  const CdppKey *local = cdpp_section_find (self->section, "localTransition");

  if (!local && self->zones->len == 0)
    cdpp_section_require (self->document, self->section, "localTransition");
  if (local)
    cdpp_space_get_rules (self, cdpp_key_word (local, 0));
  for (guint i = 0; i < self->zones->len; i++)
    cdpp_space_get_rules (self, g_array_index (self->zones, CdppZone, i).section);
  for (guint i = 0; i < self->input_links->len; i++)
    if (g_array_index (self->input_links, CdppLink, i).transition.text)
      cdpp_space_get_rules (self, g_array_index (self->input_links, CdppLink, i).transition);
  for (guint i = 0; i < self->rule_sets->len; i++) {
    const CdppRuleSet *set = self->rule_sets->pdata[i];
    const CdppKey *fallback = cdpp_section_find (set->section, "else");

    if (fallback)
      cdpp_space_get_rules (self, cdpp_key_word (fallback, 0));
  }
}

static void
clear_zone (CdppZone *zone)
{
  g_array_unref (zone->corners);
}

static void
space_clear (CdppSpace *self)
{
  GHashTable *tables[] = { self->taken, self->by_port, self->by_variable, self->by_section,
                           self->senders };
  GArray *arrays[] = { self->neighbours, self->input_links, self->output_links, self->inputs,
                       self->zones };

  for (gsize i = 0; i < G_N_ELEMENTS (tables); i++)
    g_hash_table_unref (tables[i]);
  for (gsize i = 0; i < G_N_ELEMENTS (arrays); i++)
    g_array_unref (arrays[i]);
  g_ptr_array_unref (self->visible);
  g_ptr_array_unref (self->variables);
  g_ptr_array_unref (self->rule_sets);
  g_string_free (self->helpers, TRUE);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (CdppSpace, space_clear)

void
cdpp_translate_space (CdppTranslation *translation, const CdppSection *section, CdppModel *model)
{
  g_auto (CdppSpace) self = {
    .translation = translation,
    .document = translation->document,
    .section = section,
    .taken = g_hash_table_new (g_str_hash, g_str_equal),
    .neighbours = g_array_new (FALSE, FALSE, sizeof (CdppPlace)),
    .visible = g_ptr_array_new_with_free_func ((GDestroyNotify) free_value),
    .variables = g_ptr_array_new_with_free_func ((GDestroyNotify) free_value),
    .by_port = g_hash_table_new (g_str_hash, g_str_equal),
    .by_variable = g_hash_table_new (g_str_hash, g_str_equal),
    .input_links = g_array_new (FALSE, FALSE, sizeof (CdppLink)),
    .output_links = g_array_new (FALSE, FALSE, sizeof (CdppLink)),
    .inputs = g_array_new (FALSE, FALSE, sizeof (CdppInput)),
    .zones = g_array_new (FALSE, FALSE, sizeof (CdppZone)),
    .rule_sets = g_ptr_array_new_with_free_func ((GDestroyNotify) free_rule_set),
    .by_section = g_hash_table_new (g_str_hash, g_str_equal),
    .senders = g_hash_table_new (g_str_hash, g_str_equal),
    .helpers = g_string_new (NULL),
  };

  g_array_set_clear_func (self.zones, (GDestroyNotify) clear_zone);
  if (!read_size (&self))
    return;
  self.is_inertial = read_choice (&self, "delay", "inertial");
  self.wraps = read_choice (&self, "border", "wrapped");
  self.default_delay = (double) read_whole (&self, "defaultDelayTime");
  read_neighbours (&self);
  declare_values (&self);
  cdpp_space_read_initial_values (&self);
  cdpp_space_read_links (&self, model);
  cdpp_space_read_zones (&self);
  read_rules (&self);
  if (translation->diagnostics->n_errors > 0)
    return;
  cdpp_choose_timing (&self);
  model->type_name = cdpp_claim_type_name (translation, section->name.text);
  cdpp_write_space (&self, model->type_name);
}
