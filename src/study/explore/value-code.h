/* Numbers and values as a few bytes. Two values have the same bytes only if no model can tell them
 * apart. */
#pragma once

#include "base/time.h"
#include "base/value.h"

typedef struct {
  gint64 resolution;
  GPtrArray *record_types; /* as they were met; a record is written with its type's position */
  gsize most_bytes;
  gboolean has_overflowed; /* a value was too long or too deep, so its bytes are cut short */
} ImmValueCode;

static inline void
imm_code_put_number (GString *out, guint64 number)
{
  for (; number >= 0x80; number >>= 7)
    g_string_append_c (out, (char) (number | 0x80));
  g_string_append_c (out, (char) number);
}

static inline guint64
imm_code_take_number (const guint8 **cursor)
{
  guint64 number = 0;

  for (guint shift = 0;; shift += 7) {
    guint8 byte = *(*cursor)++;

    number |= (guint64) (byte & 0x7f) << shift;
    if (byte < 0x80)
      return number;
  }
}

/* It may be IMM_TIME_NEVER. */
void imm_code_put_duration (const ImmValueCode *self, GString *out, ImmTime duration);
ImmTime imm_code_take_duration (const ImmValueCode *self, const guint8 **cursor);

void imm_code_put_value (ImmValueCode *self, GString *out, const ImmType *type, ImmValue value);
/* The caller owns the value. */
ImmValue imm_code_take_value (const ImmValueCode *self, const guint8 **cursor, const ImmType *type);
