#include "formats/cdpp/document.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/suggest.h"
#include "lang/lexer.h"

static void
free_key (CdppKey *key)
{
  g_array_unref (key->words);
  g_free (key);
}

static void
free_section (CdppSection *section)
{
  g_hash_table_unref (section->keys);
  g_free (section);
}

static CdppSection *
open_section (CdppDocument *self, CdppWord name)
{
  CdppSection *section = g_hash_table_lookup (self->sections, name.text);

  if (!section) {
    section = g_new (CdppSection, 1);
    section->name = name;
    section->keys =
        g_hash_table_new_full (g_str_hash, g_str_equal, NULL, (GDestroyNotify) free_key);
    g_hash_table_insert (self->sections, (char *) name.text, section);
  }
  return section;
}

static CdppKey *
open_key (CdppSection *section, CdppWord name)
{
  CdppKey *key = g_hash_table_lookup (section->keys, name.text);

  if (!key) {
    key = g_new (CdppKey, 1);
    *key = (CdppKey){ name, g_array_new (FALSE, FALSE, sizeof (CdppWord)) };
    g_hash_table_insert (section->keys, (char *) name.text, key);
  }
  return key;
}

static gboolean
is_followed_by_colon (const GArray *words, guint position)
{
  return position + 1 < words->len &&
         g_str_equal (g_array_index (words, CdppWord, position + 1).text, ":");
}

static gboolean
is_digits (const char *text)
{
  return text[strspn (text, "0123456789")] == '\0';
}

/* 00 : 00 : 01 : 000 */
static CdppWord
rejoin_time (CdppDocument *self, const GArray *words, guint *position)
{
  CdppWord time = g_array_index (words, CdppWord, *position);
  g_autoptr (GString) text = g_string_new (time.text);

  while (is_followed_by_colon (words, *position) && *position + 2 < words->len) {
    CdppWord field = g_array_index (words, CdppWord, *position += 2);

    g_string_append_printf (text, ":%s", field.text);
    if (field.span.source == time.span.source && field.span.end > time.span.end)
      time.span.end = field.span.end;
  }
  time.text = imm_arena_strndup (self->arena, text->str, text->len);
  return time;
}

static CdppWord
read_section_name (CdppDocument *self, const GArray *words, guint *position)
{
  CdppWord name = g_array_index (words, CdppWord, *position);

  name.text++;
  if (!*name.text && *position + 1 < words->len)
    name = g_array_index (words, CdppWord, ++*position);
  name.text = imm_arena_strndup (self->arena, name.text, strcspn (name.text, "]"));
  return name;
}

static gboolean
is_tuple (const GArray *words, guint position)
{
  const char *before = position > 0 ? g_array_index (words, CdppWord, position - 1).text : "";

  return g_str_has_suffix (before, "{") || g_str_equal (before, ":=");
}

static void
read_sections (CdppDocument *self, const GArray *words)
{
  CdppSection *section = NULL;
  CdppKey *key = NULL;

  for (guint i = 0; i < words->len; i++) {
    CdppWord word = g_array_index (words, CdppWord, i);

    if (word.text[0] == '[' && !is_tuple (words, i)) {
      section = open_section (self, read_section_name (self, words, &i));
      key = NULL;
    } else if (is_followed_by_colon (words, i) && !is_digits (word.text)) {
      key = section ? open_key (section, word) : NULL;
      i++;
    } else if (key) {
      if (is_followed_by_colon (words, i))
        word = rejoin_time (self, words, &i);
      g_array_append_val (key->words, word);
    }
  }
}

CdppDocument *
cdpp_document_new (ImmSource *model, ImmDiagnostics *diagnostics)
{
  CdppDocument *self = g_new (CdppDocument, 1);
  g_autoptr (GArray) words = NULL;

  *self = (CdppDocument){
    .model = imm_source_ref (model),
    .diagnostics = diagnostics,
    .arena = imm_arena_new (),
    .sources = g_ptr_array_new_with_free_func ((GDestroyNotify) imm_source_unref),
    .sections =
        g_hash_table_new_full (g_str_hash, g_str_equal, NULL, (GDestroyNotify) free_section),
  };
  words = cdpp_preprocess (self);
  read_sections (self, words);
  return self;
}

void
cdpp_document_free (CdppDocument *self)
{
  g_hash_table_unref (self->sections);
  g_ptr_array_unref (self->sources);
  imm_arena_free (self->arena);
  imm_source_unref (self->model);
  g_free (self);
}

const CdppSection *
cdpp_document_get_section (CdppDocument *self, CdppWord name)
{
  const CdppSection *section = g_hash_table_lookup (self->sections, name.text);
  ImmSuggestion suggestion = { .typed = name.text };
  g_autofree char *hint = NULL;
  GHashTableIter iter;
  gpointer other;

  if (section)
    return section;
  g_hash_table_iter_init (&iter, self->sections);
  while (self->diagnostics->n_errors == 0 && g_hash_table_iter_next (&iter, &other, NULL))
    imm_suggestion_consider (&suggestion, other);
  hint = imm_suggestion_format (&suggestion);
  imm_diagnostics_error (self->diagnostics, name.span, _ ("There is no section [%s].%s"), name.text,
                         hint);
  return NULL;
}

const CdppKey *
cdpp_section_find (const CdppSection *self, const char *key)
{
  g_autofree char *lower = g_ascii_strdown (key, -1);
  const CdppKey *found = g_hash_table_lookup (self->keys, lower);

  return found && found->words->len > 0 ? found : NULL;
}

const CdppKey *
cdpp_section_require (CdppDocument *document, const CdppSection *self, const char *key)
{
  const CdppKey *found = cdpp_section_find (self, key);

  if (!found)
    imm_diagnostics_error (document->diagnostics, self->name.span, _ ("[%s] needs “%s : …”."),
                           self->name.text, key);
  return found;
}

const CdppKey *
cdpp_section_find_pairs (CdppDocument *document, const CdppSection *self, const char *key)
{
  const CdppKey *found = cdpp_section_find (self, key);

  if (!found || found->words->len % 2 == 0)
    return found;
  imm_diagnostics_error (document->diagnostics, found->name.span,
                         _ ("Each “%s” takes two words, with no spaces inside them."), key);
  return NULL;
}

const char *
cdpp_read_number (const char *text, double *value)
{
  const char *digits = text + (*text == '-' || *text == '+');
  char *end;

  if (*text == '?') {
    *value = NAN;
    return text + 1;
  }
  if (!g_ascii_isdigit (digits[*digits == '.']))
    return NULL;
  *value = g_ascii_strtod (text, &end);
  *value = CLAMP (*value, -G_MAXDOUBLE, G_MAXDOUBLE);
  return end;
}

gboolean
cdpp_read_time (const char *text, double *milliseconds)
{
  static const double units[] = { 3600000, 60000, 1000, 1, 1 };
  g_auto (GStrv) fields = g_strsplit (text, ":", 6);
  guint count = g_strv_length (fields);

  *milliseconds = 0;
  if (count != 4 && count != 5)
    return FALSE;
  for (guint i = 0; i < count; i++) {
    double value;
    const char *end = cdpp_read_number (fields[i], &value);

    if (!end || *end || !(value >= 0) || (i < 4 && !is_digits (fields[i])))
      return FALSE;
    *milliseconds += value * units[i];
  }
  return TRUE;
}

char *
cdpp_make_name (const char *name)
{
  GString *out = g_string_new (imm_is_name_start (g_utf8_get_char (name)) ? "" : "_");

  for (const char *at = name; *at; at = g_utf8_next_char (at))
    g_string_append_unichar (out,
                             imm_is_name_part (g_utf8_get_char (at)) ? g_utf8_get_char (at) : '_');
  return g_string_free (out, FALSE);
}
