/* The parameters of CD++'s generator, queue, cpu and transducer. */
#include "formats/cdpp/translation.h"

#include <math.h>

typedef struct {
  CdppTranslation *translation;
  const CdppSection *section; /* NULL if the component has none */
  GString *arguments;
} Call;

static void
add_argument (Call *self, const char *name, const char *value)
{
  g_string_append_printf (self->arguments, "%s%s: %s", self->arguments->len ? ", " : "", name,
                          value);
}

static void
add_number (Call *self, const char *name, const CdppKey *key, gboolean is_time)
{
  CdppWord word;
  const char *end = "";
  double number = 0;

  if (!key)
    return;
  word = cdpp_key_word (key, 0);
  if (is_time ? !cdpp_read_time (word.text, &number)
              : !(end = cdpp_read_number (word.text, &number)) || *end || isnan (number))
    imm_diagnostics_error (self->translation->diagnostics, word.span,
                           is_time ? _ ("Write a time as hours:minutes:seconds:milliseconds.")
                                   : _ ("A number is needed here."));
  add_argument (self, name, cdpp_spell_number (self->translation, number));
}

static void
add_optional (Call *self, const char *name, gboolean is_time)
{
  if (self->section)
    add_number (self, name, cdpp_section_find (self->section, name), is_time);
}

static gboolean
add_distribution (Call *self)
{
  static const char *const distributions[][3] = {
    { "constant", "value" }, { "normal", "mean", "deviation" }, { "exponential", "mean" },
    { "poisson", "mean" },   { "chi", "degreesFreedom" },
  };
  CdppDocument *document = self->translation->document;
  const CdppKey *key = self->section ? cdpp_section_find (self->section, "distribution") : NULL;

  for (gsize i = 0; key && i < G_N_ELEMENTS (distributions); i++) {
    if (!g_str_equal (cdpp_key_word (key, 0).text, distributions[i][0]))
      continue;
    add_argument (self, "distribution",
                  CDPP_PRINTF (self->translation, "%s_time", distributions[i][0]));
    for (guint j = 1; j < 3 && distributions[i][j]; j++)
      add_number (self, j == 1 ? "a" : "b",
                  cdpp_section_require (document, self->section, distributions[i][j]), FALSE);
    return TRUE;
  }
  if (key)
    imm_diagnostics_error (document->diagnostics, cdpp_key_word (key, 0).span,
                           _ ("This must be one of: %s."),
                           "constant, normal, exponential, poisson, chi");
  return FALSE;
}

const char *
cdpp_translate_built_in (CdppTranslation *self, CdppWord name, const char *class_name,
                         const ImmNode **declaration)
{
  g_autoptr (GString) arguments = g_string_new (NULL);
  Call call = { self, g_hash_table_lookup (self->document->sections, name.text), arguments };
  const char *type;

  /* Without a distribution it is somebody's own class of that name. */
  if (g_str_equal (class_name, "generator") && add_distribution (&call)) {
    type = "Generator";
    add_optional (&call, "initial", FALSE);
    add_optional (&call, "increment", FALSE);
  } else if (g_str_equal (class_name, "cpu") && add_distribution (&call)) {
    type = "Cpu";
  } else if (g_str_equal (class_name, "queue")) {
    type = "Queue";
    add_optional (&call, "preparation", TRUE);
  } else if (g_str_equal (class_name, "transducer")) {
    type = "Transducer";
    add_optional (&call, "frecuence", TRUE);
    add_optional (&call, "timeunit", TRUE);
  } else {
    return NULL;
  }
  *declaration = cdpp_library_find (self->library, type);
  return CDPP_PRINTF (self, "%s(%s)", type, arguments->str);
}
