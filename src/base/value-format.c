/* Values as text, written without recursion. */
#include <float.h>
#include <math.h>

#include "base/value-object.h"

/* A record, list or map whose opening bracket has been written. */
typedef struct {
  const ImmType *type;
  ImmValue value;
  gsize n_written; /* a map's keys and values each count */
  gsize cursor;
  ImmValue entry_value;
  gboolean is_bracketed; /* a formula within a formula */
} Container;

static void
append_integer (GString *out, gint64 integer)
{
  char digits[24];
  char *first = digits + sizeof digits;
  guint64 rest = integer < 0 ? -(guint64) integer : (guint64) integer;

  do
    *--first = (char) ('0' + rest % 10);
  while ((rest /= 10) != 0);
  if (integer < 0)
    *--first = '-';
  g_string_append_len (out, first, digits + sizeof digits - first);
}

/* Appends significand × 10^exponent. */
static void
append_decimal (GString *out, gint64 significand, int exponent)
{
  gsize start = out->len;

  for (; significand % 10 == 0; significand /= 10)
    exponent++;
  append_integer (out, significand);

  int n_digits = (int) (out->len - start);
  int before_point = n_digits + exponent;

  if (before_point > 16 || before_point < -5) {
    if (n_digits > 1)
      g_string_insert_c (out, (gssize) start + 1, '.');
    g_string_append_c (out, 'e');
    append_integer (out, before_point - 1);
  } else if (exponent >= 0) {
    g_string_append_len (out, "0000000000000000", exponent);
  } else if (before_point > 0) {
    g_string_insert_c (out, (gssize) start + before_point, '.');
  } else {
    g_string_insert_len (out, (gssize) start, "0.00000", 2 - before_point);
  }
}

/* If a number reads back from 15 digits or fewer, its first 15 are those and zeros. That is not so
 * for the tiny ones that have lost precision. */
static void
append_shortest (GString *out, double magnitude)
{
  char text[G_ASCII_DTOSTR_BUF_SIZE];
  int decimals = magnitude < DBL_MIN ? 0 : 14;

  for (;; decimals++) {
    const char format[] = { '%', '.', '0' + decimals / 10, '0' + decimals % 10, 'e', '\0' };

    g_ascii_formatd (text, sizeof text, format, magnitude);
    if (decimals == 16 || g_ascii_strtod (text, NULL) == magnitude)
      break;
  }

  gint64 significand = 0;
  const char *next = text;

  for (; *next != 'e'; next++)
    if (*next != '.')
      significand = 10 * significand + (*next - '0');
  append_decimal (out, significand, (int) g_ascii_strtoll (next + 1, NULL, 10) - decimals);
}

void
imm_real_append (GString *out, double real)
{
  double magnitude = fabs (real);
  double millionths = rint (magnitude * 1e6);

  if (real < 0)
    g_string_append_c (out, '-');
  if (!isfinite (real) || real == 0)
    g_string_append (out, real == 0 ? "0" : isnan (real) ? "nan" : "inf");
  else if (millionths < 1e15 && millionths / 1e6 == magnitude)
    append_decimal (out, (gint64) millionths, -6);
  else
    append_shortest (out, magnitude);
}

static void
append_text (GString *out, const char *text, gboolean is_quoted, gsize end)
{
  static const char special[] = "\"\\\n\t";

  if (is_quoted)
    g_string_append_c (out, '"');
  for (; *text && (out->len < end || (*text & 0xc0) == 0x80); text++) {
    const char *found = is_quoted ? strchr (special, *text) : NULL;

    if (found)
      g_string_append_c (out, '\\');
    g_string_append_c (out, found ? "\"\\nt"[found - special] : *text);
  }
  if (*text)
    g_string_append (out, "…");
  else if (is_quoted)
    g_string_append_c (out, '"');
}

static void
append_scalar (GString *out, const ImmType *type, ImmValue value)
{
  if (type->kind == IMM_TYPE_BOOL)
    g_string_append (out, value.integer ? "true" : "false");
  else if (type->kind == IMM_TYPE_INT)
    append_integer (out, value.integer);
  else if (type->kind == IMM_TYPE_REAL)
    imm_real_append (out, value.real);
  else if (type->kind == IMM_TYPE_ENUM)
    g_string_append (out, type->members[value.integer]);
}

static Container
open_container (GString *out, const ImmType *type, ImmValue value, const ImmType *outer)
{
  if (type->drawn) {
    gboolean is_bracketed = outer && outer->drawn && value.record->type->argument->formula;

    g_string_append (out, is_bracketed ? "(" : "");
    return (Container){ .type = value.record->type, .value = value, .is_bracketed = is_bracketed };
  }
  if (type->kind == IMM_TYPE_RECORD) {
    type = value.record->type;
    g_string_append (out, type->constructor ? type->constructor : type->name);
  }
  g_string_append_c (out, type->kind == IMM_TYPE_RECORD ? '(' : '[');
  return (Container){ .type = type, .value = value };
}

static const ImmType *
advance_in_argument (GString *out, const Container *self, gsize index, ImmValue *next)
{
  const ImmSpellingPiece *piece = &self->type->argument->pieces[index];

  g_string_append (out, piece->text);
  if (piece->field == 0) {
    g_string_append (out, self->is_bracketed ? ")" : "");
    return NULL;
  }
  *next = self->value.record->fields[piece->field];
  return self->type->fields[piece->field].type;
}

/* Writes what comes before the next value and gives its type, or closes the container. */
static const ImmType *
advance (GString *out, Container *self, ImmValue *next)
{
  const ImmType *type = self->type;
  gsize index = self->n_written++;
  const char *separator = index > 0 ? ", " : "";

  if (type->drawn)
    return advance_in_argument (out, self, index, next);
  if (type->kind == IMM_TYPE_RECORD && index < type->n_fields) {
    g_string_append (g_string_append (g_string_append (out, separator), type->fields[index].name),
                     ": ");
    *next = self->value.record->fields[index];
    return type->fields[index].type;
  }
  if (type->kind == IMM_TYPE_LIST && index < imm_list_length (self->value.list)) {
    g_string_append (out, separator);
    *next = imm_list_get (self->value.list, index);
    return type->element;
  }
  if (type->kind == IMM_TYPE_MAP && index % 2 == 1) {
    g_string_append (out, ": ");
    *next = self->entry_value;
    return type->element;
  }
  if (type->kind == IMM_TYPE_MAP &&
      imm_map_next (self->value.map, &self->cursor, next, &self->entry_value)) {
    g_string_append (out, separator);
    return type->key;
  }
  if (type->kind == IMM_TYPE_MAP && index == 0)
    g_string_append_c (out, ':');
  g_string_append_c (out, type->kind == IMM_TYPE_RECORD ? ')' : ']');
  return NULL;
}

static gboolean
append_container (GString *out, const ImmType *type, ImmValue value, gsize end)
{
  g_autoptr (GArray) outer = NULL;
  Container current = open_container (out, type, value, NULL);

  while (out->len < end) {
    type = advance (out, &current, &value);
    if (!type && (!outer || outer->len == 0))
      return TRUE;
    if (!type) {
      current = g_array_index (outer, Container, outer->len - 1);
      g_array_set_size (outer, outer->len - 1);
    } else if (type->kind == IMM_TYPE_TEXT) {
      append_text (out, imm_text_get (value.text), TRUE, end);
    } else if (imm_type_is_object (type)) {
      outer = outer ? outer : g_array_new (FALSE, FALSE, sizeof (Container));
      g_array_append_val (outer, current);
      current = open_container (out, type, value, current.type);
    } else {
      append_scalar (out, type, value);
    }
  }
  if (!g_str_has_suffix (out->str, "…"))
    g_string_append (out, "…");
  return FALSE;
}

gboolean
imm_value_append_limited (GString *out, const ImmType *type, ImmValue value, ImmSpelling spelling,
                          gsize max_bytes)
{
  gsize end = out->len + MIN (max_bytes, G_MAXSSIZE);

  if (type->kind > IMM_TYPE_TEXT)
    return append_container (out, type, value, end);
  if (type->kind == IMM_TYPE_TEXT) {
    append_text (out, imm_text_get (value.text), spelling == IMM_SPELL_SOURCE, end);
    return out->len <= end + 1;
  }
  append_scalar (out, type, value);
  return TRUE;
}

void
imm_value_append (GString *out, const ImmType *type, ImmValue value, ImmSpelling spelling)
{
  imm_value_append_limited (out, type, value, spelling, IMM_LONGEST_SPELLING);
}

char *
imm_value_format (const ImmType *type, ImmValue value, ImmSpelling spelling)
{
  GString *out = g_string_new (NULL);

  imm_value_append (out, type, value, spelling);
  return g_string_free (out, FALSE);
}

double
imm_value_get_number (const ImmType *type, ImmValue value)
{
  if (type->drawn && value.record &&
      value.record->fields[IMM_RANDOM_FORM].integer == IMM_RANDOM_FIXED)
    return imm_value_get_number (type->drawn, value.record->fields[IMM_RANDOM_FIRST_VALUE]);
  if (type->kind == IMM_TYPE_REAL)
    return value.real;
  return imm_type_is_object (type) ? NAN : (double) value.integer;
}
