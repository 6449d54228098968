/* Sections that couple components. */
#include "formats/cdpp/space.h"

#define MAX_NESTING 200

typedef struct {
  const char *name; /* in the translation */
  CdppWord word;
  const char *class_name;  /* NULL for another section */
  const CdppModel *model;  /* of another section */
  const ImmNode *built_in; /* its declaration in the library */
  const char *call;        /* NULL for an empty box */
} Component;

typedef struct {
  CdppTranslation *translation;
  const CdppSection *section;
  CdppModel *model;
  GHashTable *taken;
  GHashTable *by_name; /* Component */
  GPtrArray *components;
  GString *ports;
  GString *couplings;
  GHashTable *port_names[2]; /* those taken by outputs, and by inputs */
} Coupler;

void
cdpp_model_free (CdppModel *model)
{
  g_hash_table_unref (model->inputs);
  g_hash_table_unref (model->outputs);
  g_free (model);
}

static void
declare_port (Coupler *self, const char *name, gboolean is_input)
{
  GHashTable *ports = is_input ? self->model->inputs : self->model->outputs;

  if (!g_hash_table_contains (ports, name))
    g_string_append_printf (
        self->ports, "  %s %s: real\n", is_input ? "inport" : "outport",
        cdpp_add_port (self->translation, ports, self->port_names[is_input], name));
}

static void
declare_ports (Coupler *self, gboolean is_input)
{
  const CdppKey *key = cdpp_section_find (self->section, is_input ? "in" : "out");

  for (guint i = 0; key && i < key->words->len; i++)
    declare_port (self, cdpp_key_word (key, i).text, is_input);
}

static void
declare_component (Coupler *self, CdppWord word)
{
  CdppTranslation *translation = self->translation;
  CdppEnd parts = cdpp_split_end (translation, word);
  Component *component = IMM_ARENA_NEW (translation->document->arena, Component, 1);

  if (g_hash_table_contains (self->by_name, parts.port.text)) {
    imm_diagnostics_error (translation->diagnostics, word.span, _ ("“%s” is given twice."),
                           parts.port.text);
    return;
  }
  component->name = cdpp_claim_name (translation, self->taken, parts.port.text);
  component->word = word;
  component->class_name = parts.component.text;
  if (component->class_name)
    component->call = cdpp_translate_built_in (translation, parts.port, component->class_name,
                                               &component->built_in);
  else if ((component->model = cdpp_translate_section (translation, word)))
    component->call = CDPP_PRINTF (translation, "%s()", component->model->type_name);
  g_hash_table_insert (self->by_name, (char *) parts.port.text, component);
  g_ptr_array_add (self->components, component);
}

static gboolean
declares_port (const ImmNode *model, const char *name, gboolean is_input)
{
  const ImmNode *members = model->children[IMM_MODEL_NODE_MEMBERS];

  for (guint i = 0; i < members->n_children; i++)
    if (members->children[i]->kind == (is_input ? IMM_NODE_INPORT : IMM_NODE_OUTPORT) &&
        g_str_equal (members->children[i]->name, name))
      return TRUE;
  return FALSE;
}

/* Adds the ends that stand for it in the translation, and gives its component. */
static Component *
resolve_end (Coupler *self, CdppWord word, gboolean is_source, GPtrArray *ends)
{
  CdppTranslation *translation = self->translation;
  CdppEnd end = cdpp_split_end (translation, word);
  gboolean is_own =
      !end.component.text || g_str_equal (end.component.text, self->section->name.text);
  Component *component = is_own ? NULL : g_hash_table_lookup (self->by_name, end.component.text);
  const CdppModel *model = component ? component->model : self->model;
  gboolean is_input = is_own == is_source;
  const GPtrArray *names;

  if (!is_own && !component) {
    imm_diagnostics_error (translation->diagnostics, end.component.span,
                           _ ("%s has no component “%s”."), self->section->name.text,
                           end.component.text);
    return NULL;
  }
  if (!model) {
    g_autofree char *port = cdpp_make_name (end.port.text);

    /* Other ports show that it is somebody's own class of the same name. */
    if (component->built_in && !declares_port (component->built_in, port, is_input))
      component->call = NULL;
    g_ptr_array_add (ends, (char *) CDPP_PRINTF (translation, "%s.%s", component->name, port));
    return component;
  }
  /* CD++ finds a port by its name alone, and published models declare some the wrong way round. */
  if (is_own && g_hash_table_contains (is_input ? model->outputs : model->inputs, end.port.text))
    declare_port (self, end.port.text, is_input);
  names = g_hash_table_lookup (is_input ? model->inputs : model->outputs, end.port.text);
  if (!names)
    imm_diagnostics_error (translation->diagnostics, word.span,
                           is_input ? _ ("%s has no input port “%s”.")
                                    : _ ("%s has no output port “%s”."),
                           is_own ? self->section->name.text : end.component.text, end.port.text);
  for (guint i = 0; names && i < names->len; i++)
    g_ptr_array_add (ends, is_own ? names->pdata[i]
                                  : (char *) CDPP_PRINTF (translation, "%s.%s", component->name,
                                                          (char *) names->pdata[i]));
  return component;
}

static void
add_link (Coupler *self, CdppWord from, CdppWord to)
{
  g_autoptr (GPtrArray) sources = g_ptr_array_new ();
  g_autoptr (GPtrArray) targets = g_ptr_array_new_null_terminated (1, NULL, TRUE);
  const Component *sender = resolve_end (self, from, TRUE, sources);
  const Component *receiver = resolve_end (self, to, FALSE, targets);
  g_autofree char *joined = g_strjoinv (", ", (char **) targets->pdata);
  const char *target = joined;

  if (targets->len == 0)
    return;
  if (sender && sender == receiver) {
    const char *loop = cdpp_claim_name (self->translation, self->taken, "loop");

    g_string_append_printf (self->couplings, "  component %s = Loop()\n  couple %s.out -> %s\n",
                            loop, loop, joined);
    target = CDPP_PRINTF (self->translation, "%s.in", loop);
  }
  for (guint i = 0; i < sources->len && self->couplings->len < CDPP_MAX_TEXT; i++)
    g_string_append_printf (self->couplings, "  couple %s -> %s\n", (char *) sources->pdata[i],
                            target);
}

static void
write_components (const Coupler *self, GString *out)
{
  for (guint i = 0; i < self->components->len; i++) {
    const Component *component = self->components->pdata[i];

    if (!component->call && component->class_name) {
      imm_diagnostics_warn (
          self->translation->diagnostics, component->word.span,
          _ ("The class “%s” is written in C++, so this component becomes an empty box."),
          component->class_name);
      g_string_append_printf (out,
                              "  # CD++ has this as the C++ class %s. Give it a type of its own.\n",
                              cdpp_spell_text (self->translation, component->class_name));
    }
    g_string_append_printf (out, "  component %s = %s\n", component->name,
                            component->call ? component->call : "empty");
  }
}

static void
translate_coupled (CdppTranslation *translation, const CdppSection *section, CdppModel *model)
{
  g_autoptr (GHashTable) taken = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (GHashTable) by_name = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (GHashTable) input_names = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (GHashTable) output_names = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (GHashTable) linked = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (GPtrArray) components = g_ptr_array_new ();
  g_autoptr (GString) ports = g_string_new (NULL);
  g_autoptr (GString) couplings = g_string_new (NULL);
  Coupler self = { translation, section,   model,
                   taken,       by_name,   components,
                   ports,       couplings, { output_names, input_names } };
  const CdppKey *names = cdpp_section_require (translation->document, section, "components");
  const CdppKey *links = cdpp_section_find_pairs (translation->document, section, "link");

  declare_ports (&self, TRUE);
  declare_ports (&self, FALSE);
  for (guint i = 0; names && i < names->words->len; i++)
    declare_component (&self, cdpp_key_word (names, i));
  for (guint i = 0; links && i < links->words->len; i += 2) {
    CdppWord from = cdpp_key_word (links, i), to = cdpp_key_word (links, i + 1);

    if (g_hash_table_add (linked, (char *) CDPP_PRINTF (translation, "%s %s", from.text, to.text)))
      add_link (&self, from, to);
  }
  model->type_name = cdpp_claim_type_name (translation, section->name.text);
  g_string_append_printf (translation->out, "\ncoupled %s {\n%s", model->type_name, ports->str);
  write_components (&self, translation->out);
  g_string_append_printf (translation->out, "%s}\n", couplings->str);
}

const CdppModel *
cdpp_translate_section (CdppTranslation *self, CdppWord name)
{
  const CdppSection *section = cdpp_document_get_section (self->document, name);
  CdppModel *model = g_hash_table_lookup (self->models, name.text);
  const CdppKey *type = section ? cdpp_section_find (section, "type") : NULL;
  const char *kind = type ? cdpp_key_word (type, 0).text : "";

  if (!section || (model && model->type_name))
    return model;
  if (model || self->depth >= MAX_NESTING) {
    if (self->diagnostics->n_errors == 0)
      imm_diagnostics_error (self->diagnostics, name.span,
                             _ ("[%s] contains itself, or lies more than %d levels deep."),
                             name.text, MAX_NESTING);
    return NULL;
  }
  model = g_new0 (CdppModel, 1);
  model->inputs =
      g_hash_table_new_full (g_str_hash, g_str_equal, NULL, (GDestroyNotify) g_ptr_array_unref);
  model->outputs =
      g_hash_table_new_full (g_str_hash, g_str_equal, NULL, (GDestroyNotify) g_ptr_array_unref);
  g_hash_table_insert (self->models, (char *) name.text, model);
  self->depth++;
  if (g_str_equal (kind, "cell") || g_str_equal (kind, "flat"))
    cdpp_translate_space (self, section, model);
  else
    translate_coupled (self, section, model);
  self->depth--;
  return model->type_name ? model : NULL;
}
