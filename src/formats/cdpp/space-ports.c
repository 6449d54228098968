/* Reads what singles out cells of a space: links, port transitions and zones. */
#include "formats/cdpp/space.h"

#define MAX_LINKS 5000

/* `port@space(i,j)`. FALSE after an error. */
static gboolean
read_cell_port (CdppSpace *self, CdppWord word, CdppLink *link)
{
  CdppEnd end = cdpp_split_end (self->translation, word);
  g_auto (CdppScanner) scanner = { 0 };

  if (!end.component.text) {
    imm_diagnostics_error (self->document->diagnostics, word.span,
                           _ ("A cell’s port is needed here, as in “in@%s(0,0)”."),
                           self->section->name.text);
    return FALSE;
  }
  cdpp_scanner_init (&scanner, self->document, &end.component, 1);
  while (!cdpp_scanner_at_end (&scanner) && !cdpp_scanner_at (&scanner, "("))
    cdpp_scanner_take (&scanner);
  *link = (CdppLink){ .cell_port = end.port.text,
                      .place = cdpp_scanner_read_place (&scanner, self->size.n_dimensions) };
  if (!cdpp_space_contains (self, &link->place))
    cdpp_scanner_fail (&scanner, link->place.span, _ ("This cell is outside the space."));
  return !scanner.failed;
}

static void
declare_ports (CdppSpace *self, const char *key_name, GHashTable *ports)
{
  const CdppKey *key = cdpp_section_find (self->section, key_name);

  for (guint i = 0; key && i < key->words->len; i++)
    g_hash_table_insert (ports, (char *) cdpp_key_word (key, i).text, g_ptr_array_new ());
}

static void
read_link (CdppSpace *self, CdppModel *model, GHashTable *taken, CdppWord from, CdppWord to)
{
  gboolean is_input = strchr (from.text, '(') == NULL;
  CdppWord own = cdpp_split_end (self->translation, is_input ? from : to).port;
  GHashTable *ports = is_input ? model->inputs : model->outputs;
  ImmDiagnostics *diagnostics = self->document->diagnostics;
  CdppLink link;

  if (!is_input && strchr (to.text, '(')) {
    imm_diagnostics_error (diagnostics, to.span,
                           _ ("A link from one cell to another is not supported."));
  } else if (!g_hash_table_contains (ports, own.text)) {
    imm_diagnostics_error (diagnostics, own.span,
                           is_input ? _ ("%s has no input port “%s”.")
                                    : _ ("%s has no output port “%s”."),
                           self->section->name.text, own.text);
  } else if (read_cell_port (self, is_input ? to : from, &link)) {
    link.port = cdpp_add_port (self->translation, ports, taken, own.text);
    g_array_append_val (is_input ? self->input_links : self->output_links, link);
  }
}

static void
read_transition (CdppSpace *self, CdppWord port, CdppWord section)
{
  gboolean is_linked = FALSE;
  CdppLink wanted;

  if (!read_cell_port (self, port, &wanted))
    return;
  for (guint i = 0; i < self->input_links->len; i++) {
    CdppLink *link = &g_array_index (self->input_links, CdppLink, i);

    if (cdpp_place_equal (&link->place, &wanted.place) &&
        g_str_equal (link->cell_port, wanted.cell_port)) {
      link->transition = section;
      is_linked = TRUE;
    }
  }
  if (!is_linked)
    imm_diagnostics_warn (self->document->diagnostics, port.span,
                          _ ("No link leads to this port, so its transition never runs."));
}

static int
compare_cell_ports (gconstpointer a, gconstpointer b)
{
  return strcmp (((const CdppLink *) a)->cell_port, ((const CdppLink *) b)->cell_port);
}

static void
declare_inputs (CdppSpace *self)
{
  CdppTranslation *translation = self->translation;
  CdppInput input = { .cell_port = "" };

  g_array_sort (self->input_links, compare_cell_ports);
  for (guint i = 0; i < self->input_links->len; i++) {
    const char *name = g_array_index (self->input_links, CdppLink, i).cell_port;

    if (i > 0 && g_str_equal (name, input.cell_port))
      continue;
    input.cell_port = name;
    input.arrived =
        cdpp_claim_name (translation, self->taken, CDPP_PRINTF (translation, "new_%s", name));
    input.last =
        cdpp_claim_name (translation, self->taken, CDPP_PRINTF (translation, "last_%s", name));
    g_array_append_val (self->inputs, input);
  }
}

static const CdppKey *
find_cell_pairs (CdppSpace *self, const char *name)
{
  const CdppKey *key = cdpp_section_find_pairs (self->document, self->section, name);

  if (!key || key->words->len <= 2 * MAX_LINKS)
    return key;
  imm_diagnostics_error (self->document->diagnostics, key->name.span,
                         _ ("A space can have at most %d of these."), MAX_LINKS);
  return NULL;
}

void
cdpp_space_read_links (CdppSpace *self, CdppModel *model)
{
  g_autoptr (GHashTable) taken = g_hash_table_new (g_str_hash, g_str_equal);
  const CdppKey *links = find_cell_pairs (self, "link");
  const CdppKey *transitions = find_cell_pairs (self, "portInTransition");

  declare_ports (self, "in", model->inputs);
  declare_ports (self, "out", model->outputs);
  for (guint i = 0; links && i < links->words->len; i += 2)
    read_link (self, model, taken, cdpp_key_word (links, i), cdpp_key_word (links, i + 1));
  for (guint i = 0; transitions && i < transitions->words->len; i += 2)
    read_transition (self, cdpp_key_word (transitions, i), cdpp_key_word (transitions, i + 1));
  declare_inputs (self);
}

/* "{" { cell [ ".." cell ] } "}" */
static gboolean
read_boxes (CdppSpace *self, const CdppWord *words, guint n_words, GArray *corners)
{
  g_auto (CdppScanner) scanner = { 0 };

  cdpp_scanner_init (&scanner, self->document, words, n_words);
  cdpp_scanner_expect (&scanner, "{");
  while (cdpp_scanner_at (&scanner, "(")) {
    CdppPlace corner = cdpp_scanner_read_place (&scanner, self->size.n_dimensions);

    g_array_append_val (corners, corner);
    if (cdpp_scanner_accept (&scanner, ".."))
      corner = cdpp_scanner_read_place (&scanner, self->size.n_dimensions);
    g_array_append_val (corners, corner);
    cdpp_scanner_accept (&scanner, ",");
  }
  cdpp_scanner_expect (&scanner, "}");
  return !scanner.failed;
}

void
cdpp_space_read_zones (CdppSpace *self)
{
  const CdppKey *key = cdpp_section_find (self->section, "zone");
  const CdppWord *words = key ? (const CdppWord *) key->words->data : NULL;

  for (guint first = 0, last; key && first < key->words->len; first = last + 1) {
    CdppZone zone = { words[first], g_array_new (FALSE, FALSE, sizeof (CdppPlace)) };

    for (last = first; last + 1 < key->words->len && !strchr (words[last].text, '}');)
      last++;
    g_array_append_val (self->zones, zone);
    if (!read_boxes (self, words + MIN (first + 1, last), MAX (last - first, 1), zone.corners))
      return;
  }
}
