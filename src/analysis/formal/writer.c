#include "analysis/formal/writer.h"

#include "lang/ports.h"

#include <glib/gi18n.h>
#include <math.h>

#define MAX_VALUE_LENGTH 200

const char *
imm_formal_print (ImmFormalWriter *self, const char *format, ...)
{
  g_autofree char *text = NULL;
  va_list arguments;

  va_start (arguments, format);
  text = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  return g_string_chunk_insert_const (self->specification->strings, text);
}

static const char *
quote (ImmFormalWriter *self, const char *style, const char *text)
{
  g_autofree char *quoted = imm_math_quote (style, text);

  return g_string_chunk_insert_const (self->specification->strings, quoted);
}

const char *
imm_formal_name (ImmFormalWriter *self, const char *name)
{
  return quote (self, IMM_MATH_ITALIC, name);
}

const char *
imm_formal_word (ImmFormalWriter *self, const char *word)
{
  return quote (self, IMM_MATH_UPRIGHT, word);
}

const char *
imm_formal_join (ImmFormalWriter *self, const GPtrArray *parts, const char *separator)
{
  g_autoptr (GString) out = g_string_new (NULL);

  for (guint i = 0; i < parts->len; i++)
    g_string_append (g_string_append (out, i > 0 ? separator : ""), parts->pdata[i]);
  return g_string_chunk_insert_const (self->specification->strings, out->str);
}

const char *
imm_formal_set (ImmFormalWriter *self, const GPtrArray *members)
{
  return members->len > 0 ? imm_formal_print (self, "{%s}", imm_formal_join (self, members, ", "))
                          : "∅";
}

const char *
imm_formal_members (ImmFormalWriter *self, const ImmType *enumeration)
{
  g_autoptr (GPtrArray) members = g_ptr_array_new ();

  for (guint i = 0; i < enumeration->n_members; i++)
    imm_formulas_add (members, imm_formal_word (self, enumeration->members[i]));
  return imm_formal_set (self, members);
}

const char *
imm_formal_domain (ImmFormalWriter *self, const ImmType *type)
{
  if (type->drawn != NULL)
    return imm_formal_print (self, IMM_WORD ("Distributions") "(%s)",
                             imm_formal_domain (self, type->drawn));
  switch (type->kind) {
  case IMM_TYPE_BOOL:
    return "{" IMM_WORD ("false") ", " IMM_WORD ("true") "}";
  case IMM_TYPE_INT:
    return "ℤ";
  case IMM_TYPE_REAL:
    return "ℝ";
  case IMM_TYPE_TEXT:
    return IMM_NAME ("Text");
  case IMM_TYPE_LIST:
    return imm_formal_print (
        self, type->element->kind == IMM_TYPE_LIST ? "(%s)" IMM_SUP ("∗") : "%s" IMM_SUP ("∗"),
        imm_formal_domain (self, type->element));
  case IMM_TYPE_MAP:
    return imm_formal_print (self, "(%s → %s)", imm_formal_domain (self, type->key),
                             imm_formal_domain (self, type->element));
  case IMM_TYPE_ENUM:
  case IMM_TYPE_RECORD:
    if (!g_ptr_array_find (self->types, type, NULL))
      g_ptr_array_add (self->types, (gpointer) type);
    return imm_formal_name (self, type->name);
  default:
    return "{∗}";
  }
}

const char *
imm_formal_value (ImmFormalWriter *self, const ImmType *type, ImmValue value)
{
  g_autofree char *text = imm_value_format (type, value, IMM_SPELL_SOURCE);
  g_autofree char *start =
      g_utf8_substring (text, 0, MIN (g_utf8_strlen (text, -1), MAX_VALUE_LENGTH));
  gboolean negative = *text == '-';

  if (type == &imm_type_real && isinf (value.real))
    return negative ? "−∞" : "∞";
  if (type == &imm_type_real && value.real == G_PI)
    return "π";
  if (type == &imm_type_real) {
    g_autoptr (GString) digits = g_string_new (NULL);

    imm_real_append (digits, fabs (value.real));
    return imm_formal_print (self, "%s%s", negative ? "−" : "",
                             imm_formal_word (self, digits->str));
  }
  if (type == &imm_type_int)
    return imm_formal_print (self, "%s%s", negative ? "−" : "",
                             imm_formal_word (self, text + negative));
  return imm_formal_print (self, "%s%s", imm_formal_word (self, start),
                           g_str_equal (start, text) ? "" : "…");
}

void
imm_formal_mention_function (ImmFormalWriter *self, const ImmFunction *function)
{
  if (!g_ptr_array_find (self->functions, function, NULL))
    g_ptr_array_add (self->functions, (gpointer) function);
}

void
imm_formal_add_text (ImmFormalWriter *self, ImmFormalKind kind, const char *text)
{
  ImmFormalLine line = { .kind = kind, .text = imm_formal_print (self, "%s", text) };

  g_array_append_val (self->specification->lines, line);
}

static void
add_line (ImmFormalWriter *self, const char *left, const char *relation, GArray *cases)
{
  ImmFormalLine line = {
    .kind = IMM_FORMAL_EQUATION, .left = left, .relation = relation, .cases = cases
  };

  g_array_append_val (self->specification->lines, line);
}

void
imm_formal_add_cases (ImmFormalWriter *self, const char *left, GArray *cases)
{
  add_line (self, left, "=", cases);
}

void
imm_formal_add_relation (ImmFormalWriter *self, const char *left, const char *relation,
                         const char *right)
{
  GArray *cases = g_array_new (FALSE, FALSE, sizeof (ImmFormalCase));

  add_line (self, left, relation, g_array_append_vals (cases, &(ImmFormalCase){ right, NULL }, 1));
}

void
imm_formal_add_equation (ImmFormalWriter *self, const char *left, const char *right)
{
  imm_formal_add_relation (self, left, "=", right);
}

const char *
imm_formal_port (ImmFormalWriter *self, const ImmPort *port, const char *member)
{
  const char *name = imm_formal_word (self, port->name);

  return port->size ? imm_formal_print (self, "%s[%s]", name, member) : name;
}

static const char *
spell_size (ImmFormalWriter *self, const ImmPort *array)
{
  g_autofree char *size = imm_span_copy_text (imm_node_get_member (array->node)->span);

  return imm_formal_name (self, size);
}

static const char *
spell_events (ImmFormalWriter *self, const ImmPort *ports, guint n_ports)
{
  g_autoptr (GPtrArray) sets = g_ptr_array_new ();

  for (guint i = 0; i < n_ports; i++) {
    const char *name = imm_formal_port (self, &ports[i], "i");
    const char *members =
        ports[i].size ? imm_formal_print (self, "0 ≤ i < %s", spell_size (self, &ports[i])) : NULL;

    if (ports[i].type != &imm_type_none)
      imm_formulas_add (sets, imm_formal_print (self, "{(%s, v) ∣ %s%sv ∈ %s}", name,
                                                members ? members : "", members ? ", " : "",
                                                imm_formal_domain (self, ports[i].type)));
    else
      imm_formulas_add (sets, members ? imm_formal_print (self, "{(%s, ∗) ∣ %s}", name, members)
                                      : imm_formal_print (self, "{(%s, ∗)}", name));
  }
  return n_ports > 0 ? imm_formal_join (self, sets, " ∪ ") : "∅";
}

void
imm_formal_add_ports (ImmFormalWriter *self)
{
  imm_formal_add_text (self, IMM_FORMAL_HEADING, _ ("Inputs and Outputs"));
  imm_formal_add_equation (self, "X",
                           spell_events (self, self->model->inputs, self->model->n_inputs));
  imm_formal_add_equation (self, "Y",
                           spell_events (self, self->model->outputs, self->model->n_outputs));
}
