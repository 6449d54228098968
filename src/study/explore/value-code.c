#include "study/explore/value-code.h"

#include <string.h>

/* Keeps the recursion within any thread's stack. */
#define MOST_DEPTH 500

/* 0 is never, an odd number counts whole units, and an even one ticks. */
void
imm_code_put_duration (const ImmValueCode *self, GString *out, ImmTime duration)
{
  if (duration == IMM_TIME_NEVER)
    imm_code_put_number (out, 0);
  else if (duration % self->resolution == 0)
    imm_code_put_number (out, 2 * (guint64) (duration / self->resolution) + 1);
  else
    imm_code_put_number (out, 2 * (guint64) duration);
}

ImmTime
imm_code_take_duration (const ImmValueCode *self, const guint8 **cursor)
{
  guint64 number = imm_code_take_number (cursor);

  return number == 0 ? IMM_TIME_NEVER
                     : (ImmTime) (number / 2) * (number % 2 ? self->resolution : 1);
}

static void put_value (ImmValueCode *self, GString *out, const ImmType *type, ImmValue value,
                       guint depth);

static void
put_record (ImmValueCode *self, GString *out, const ImmRecord *record, guint depth)
{
  const ImmType *type = imm_record_get_type (record);
  guint position = self->record_types->len;

  if (!g_ptr_array_find (self->record_types, type, &position))
    g_ptr_array_add (self->record_types, (ImmType *) type);
  imm_code_put_number (out, position);
  for (guint i = 0; i < type->n_fields; i++)
    put_value (self, out, type->fields[i].type, imm_record_get (record, i), depth);
}

static void
put_object (ImmValueCode *self, GString *out, const ImmType *type, ImmValue value, guint depth)
{
  ImmValue key, item;

  self->has_overflowed |= depth > MOST_DEPTH || out->len > self->most_bytes;
  if (self->has_overflowed)
    return;
  if (type->kind == IMM_TYPE_TEXT) {
    g_string_append (out, imm_text_get (value.text));
    g_string_append_c (out, '\0');
  } else if (type->kind == IMM_TYPE_RECORD) {
    put_record (self, out, value.record, depth);
  } else if (type->kind == IMM_TYPE_LIST) {
    gsize length = imm_list_length (value.list);

    imm_code_put_number (out, length);
    for (gsize i = 0; i < length; i++)
      put_value (self, out, type->element, imm_list_get (value.list, i), depth);
  } else {
    imm_code_put_number (out, imm_map_length (value.map));
    for (gsize cursor = 0; imm_map_next (value.map, &cursor, &key, &item);) {
      put_value (self, out, type->key, key, depth);
      put_value (self, out, type->element, item, depth);
    }
  }
}

/* A round real ends in zero bytes, which are put first. An int has its sign put last. */
static void
put_value (ImmValueCode *self, GString *out, const ImmType *type, ImmValue value, guint depth)
{
  guint64 bits = (guint64) value.integer;

  if (imm_type_is_object (type))
    put_object (self, out, type, value, depth + 1);
  else if (type->kind == IMM_TYPE_REAL)
    imm_code_put_number (out, GUINT64_SWAP_LE_BE (bits));
  else if (type->kind != IMM_TYPE_NONE)
    imm_code_put_number (out, (bits << 1) ^ -(bits >> 63));
}

void
imm_code_put_value (ImmValueCode *self, GString *out, const ImmType *type, ImmValue value)
{
  put_value (self, out, type, value, 0);
}

static ImmRecord *
take_record (const ImmValueCode *self, const guint8 **cursor)
{
  const ImmType *type = self->record_types->pdata[imm_code_take_number (cursor)];
  g_autofree ImmValue *fields = g_new (ImmValue, type->n_fields + 1);

  for (guint i = 0; i < type->n_fields; i++)
    fields[i] = imm_code_take_value (self, cursor, type->fields[i].type);
  return imm_record_new (type, fields);
}

static ImmValue
take_object (const ImmValueCode *self, const guint8 **cursor, const ImmType *type)
{
  ImmValue value = { 0 };

  if (type->kind == IMM_TYPE_TEXT) {
    value.text = imm_text_new ((const char *) *cursor);
    *cursor += strlen ((const char *) *cursor) + 1;
  } else if (type->kind == IMM_TYPE_RECORD) {
    value.record = take_record (self, cursor);
  } else if (type->kind == IMM_TYPE_LIST) {
    for (guint64 left = imm_code_take_number (cursor); left > 0; left--)
      imm_list_push (&value.list, type->element, imm_code_take_value (self, cursor, type->element));
  } else {
    for (guint64 left = imm_code_take_number (cursor); left > 0; left--) {
      ImmValue key = imm_code_take_value (self, cursor, type->key);

      imm_map_set (&value.map, type, key, imm_code_take_value (self, cursor, type->element));
    }
  }
  return value;
}

ImmValue
imm_code_take_value (const ImmValueCode *self, const guint8 **cursor, const ImmType *type)
{
  guint64 bits;

  if (imm_type_is_object (type))
    return take_object (self, cursor, type);
  bits = type->kind == IMM_TYPE_NONE ? 0 : imm_code_take_number (cursor);
  bits = type->kind == IMM_TYPE_REAL ? GUINT64_SWAP_LE_BE (bits) : (bits >> 1) ^ -(bits & 1);
  return (ImmValue){ .integer = (gint64) bits };
}
