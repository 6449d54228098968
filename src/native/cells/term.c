#include "native/cells/term.h"

#define LONGEST_LABEL 24

struct ImmTerms {
  ImmWriter *writer;
  GPtrArray *list;
  GHashTable *set;
  gboolean narrow;
};

static void
term_free (gpointer data)
{
  ImmTerm *self = data;

  g_free (self->code);
  g_free (self->label);
  g_free (self);
}

static guint
hash_term (gconstpointer data)
{
  const ImmTerm *self = data;
  guint hash = g_str_hash (self->code);

  for (int i = 0; i < IMM_TERM_OPERANDS && self->operands[i] != NULL; i++)
    hash = hash * 31 + self->operands[i]->number;
  return hash;
}

static gboolean
are_same_term (gconstpointer a, gconstpointer b)
{
  const ImmTerm *first = a, *second = b;

  return first->kind == second->kind && g_str_equal (first->code, second->code) &&
         first->range.low == second->range.low && first->range.high == second->range.high &&
         g_str_equal (first->type, second->type) &&
         memcmp (first->operands, second->operands, sizeof first->operands) == 0;
}

ImmTerms *
imm_terms_new (ImmWriter *writer, gboolean narrow)
{
  ImmTerms *self = g_new (ImmTerms, 1);

  self->list = g_ptr_array_new_with_free_func (term_free);
  self->set = g_hash_table_new (hash_term, are_same_term);
  self->writer = writer;
  self->narrow = narrow;
  return self;
}

void
imm_terms_free (ImmTerms *self)
{
  g_hash_table_unref (self->set);
  g_ptr_array_unref (self->list);
  g_free (self);
}

guint
imm_terms_count (const ImmTerms *self)
{
  return self->list->len;
}

const char *
imm_terms_choose_type (const ImmTerms *self, ImmRange range)
{
  static const struct {
    ImmRange range;
    const char *name;
  } types[] = {
    { { 0, G_MAXUINT8 }, "uint8_t" },          { { G_MININT8, G_MAXINT8 }, "int8_t" },
    { { G_MININT16, G_MAXINT16 }, "int16_t" }, { { 0, G_MAXUINT16 }, "uint16_t" },
    { { G_MININT32, G_MAXINT32 }, "int32_t" },
  };

  for (gsize i = 0; self->narrow && i < G_N_ELEMENTS (types); i++)
    if (imm_range_is_within (range, types[i].range))
      return types[i].name;
  return "int64_t";
}

/* Takes over the pattern's code. */
static ImmTerm *
intern (ImmTerms *self, ImmTerm pattern)
{
  ImmTerm *term;

  if (pattern.type == NULL && pattern.kind == IMM_TERM_INT)
    pattern.type = imm_terms_choose_type (self, pattern.range);
  else if (pattern.type == NULL)
    pattern.type = pattern.kind == IMM_TERM_REAL ? "double" : "bool";
  for (int i = 0; i < IMM_TERM_OPERANDS && pattern.operands[i] != NULL; i++)
    pattern.level = MAX (pattern.level, pattern.operands[i]->level);

  term = g_hash_table_lookup (self->set, &pattern);
  if (term != NULL) {
    g_free (pattern.code);
    return term;
  }
  pattern.number = self->list->len;
  term = g_memdup2 (&pattern, sizeof pattern);
  g_ptr_array_add (self->list, term);
  g_hash_table_add (self->set, term);
  return term;
}

static ImmTerm *
add_literal (ImmTerms *self, ImmTermKind kind, gint64 value, const char *code)
{
  return intern (self, (ImmTerm){ .kind = kind,
                                  .range = { value, value },
                                  .code = g_strdup (code),
                                  .is_literal = TRUE });
}

ImmTerm *
imm_terms_int (ImmTerms *self, gint64 value)
{
  return add_literal (
      self, IMM_TERM_INT, value,
      imm_writer_spell_constant (self->writer, &imm_type_int, (ImmValue){ .integer = value }));
}

ImmTerm *
imm_terms_truth (ImmTerms *self, gboolean value)
{
  return add_literal (self, IMM_TERM_TRUTH, !!value, value ? "true" : "false");
}

ImmTerm *
imm_terms_real (ImmTerms *self, double value)
{
  return add_literal (
      self, IMM_TERM_REAL, 0,
      imm_writer_spell_constant (self->writer, &imm_type_real, (ImmValue){ .real = value }));
}

ImmTerm *
imm_terms_operate (ImmTerms *self, ImmTerm pattern, ImmOp op)
{
  const ImmType *type = pattern.operands[0]->kind == IMM_TERM_REAL ? &imm_type_real : &imm_type_int;

  return imm_terms_add (self, pattern, "%s",
                        imm_writer_spell_operation (self->writer, op, type, "$0", "$1"));
}

ImmTerm *
imm_terms_add (ImmTerms *self, ImmTerm pattern, const char *format, ...)
{
  va_list arguments;

  if (pattern.kind == IMM_TERM_INT && pattern.range.low >= pattern.range.high)
    return imm_terms_int (self, pattern.range.low);
  if (pattern.kind == IMM_TERM_TRUTH)
    pattern.range = (ImmRange){ 0, 1 };
  va_start (arguments, format);
  pattern.code = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  return intern (self, pattern);
}

ImmTerm *
imm_term_label (ImmTerm *self, const char *name)
{
  if (self->label == NULL && g_ascii_isalpha (name[0]))
    self->label =
        g_strcanon (g_strndup (name, LONGEST_LABEL), G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS, '_');
  return self;
}

void
imm_terms_use (ImmTerm *term)
{
  if (term->is_used)
    return;
  term->is_used = TRUE;
  for (int i = 0; i < IMM_TERM_OPERANDS && term->operands[i] != NULL; i++)
    imm_terms_use (term->operands[i]);
}

/* The suffix keeps a name from the model apart from every name in C and in the prelude. */
void
imm_term_append_name (const ImmTerm *self, GString *out)
{
  if (self->is_literal)
    g_string_append (out, self->code);
  else if (self->label != NULL)
    g_string_append_printf (out, "%s_t%u", self->label, self->number);
  else
    g_string_append_printf (out, "t%u", self->number);
}

void
imm_terms_write (const ImmTerms *self, ImmTermLevel level, int indent, GString *out)
{
  for (guint i = 0; i < self->list->len; i++) {
    const ImmTerm *term = g_ptr_array_index (self->list, i);

    if (!term->is_used || term->is_literal || term->level != level)
      continue;
    g_string_append_printf (out, "%*s%s %s", indent, "", term->type,
                            term->kind == IMM_TERM_ROW ? "*" : "");
    imm_term_append_name (term, out);
    g_string_append (out, " = ");
    for (const char *c = term->code; *c != '\0'; c++)
      if (*c == '$')
        imm_term_append_name (term->operands[*++c - '0'], out);
      else
        g_string_append_c (out, *c);
    g_string_append (out, ";\n");
  }
}
