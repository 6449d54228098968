/* Run-time values: one untagged word, whose type the checker knows. Text, records, lists and maps
 * are counted objects that are copied when a shared one is changed. The counts are not atomic: an
 * object belongs to one thread at a time. A value must not outlive the program of its type. */
#pragma once

#include "base/type.h"

typedef struct ImmObject ImmObject;
typedef struct ImmText ImmText;
typedef struct ImmRecord ImmRecord;
typedef struct ImmList ImmList;
typedef struct ImmMap ImmMap;

/* All zero bits are 0, false, the first member, and the empty text, list or map. */
typedef union {
  gint64 integer; /* also a bool (0 or 1) and an enum member */
  double real;
  ImmObject *object;
  ImmText *text;
  ImmRecord *record;
  ImmList *list;
  ImmMap *map;
} ImmValue;

/* Both accept NULL. */
ImmObject *imm_object_ref (ImmObject *object);
void imm_object_unref (ImmObject *object);

static inline ImmValue
imm_value_ref (const ImmType *type, ImmValue value)
{
  if (imm_type_is_object (type))
    imm_object_ref (value.object);
  return value;
}

static inline void
imm_value_unref (const ImmType *type, ImmValue value)
{
  if (imm_type_is_object (type))
    imm_object_unref (value.object);
}

/* The language's ==, except that NaN equals NaN. */
gboolean imm_value_equal (const ImmType *type, ImmValue a, ImmValue b);
/* Equal values have equal hashes. */
guint64 imm_value_hash (const ImmType *type, ImmValue value);
/* About how many bytes the value holds, found without visiting all of it. */
gsize imm_value_estimate_size (const ImmType *type, ImmValue value);
/* The number in a scalar, or in a random argument that is just that. NaN for anything else. */
double imm_value_get_number (const ImmType *type, ImmValue value);
/* A copy that shares no object, for another thread. */
ImmValue imm_value_clone (const ImmType *type, ImmValue value);

#define IMM_LONGEST_SPELLING ((gsize) 32 << 20)

typedef enum {
  IMM_SPELL_BARE,   /* as text(v): text has no quotes, unless it is inside a record or list */
  IMM_SPELL_SOURCE, /* an expression that gives the value back */
} ImmSpelling;

/* Stops with "…" and gives FALSE once it has added about `max_bytes`. */
gboolean imm_value_append_limited (GString *out, const ImmType *type, ImmValue value,
                                   ImmSpelling spelling, gsize max_bytes);
/* These two stop at IMM_LONGEST_SPELLING. */
void imm_value_append (GString *out, const ImmType *type, ImmValue value, ImmSpelling spelling);
char *imm_value_format (const ImmType *type, ImmValue value, ImmSpelling spelling);
/* The shortest decimal that reads back the same, without ".0", whatever the locale. */
void imm_real_append (GString *out, double real);

/* Constructors take over the references of the values given; getters lend. */
ImmText *imm_text_new (const char *utf8);
const char *imm_text_get (const ImmText *self);

ImmRecord *imm_record_new (const ImmType *type, const ImmValue *fields);
const ImmType *imm_record_get_type (const ImmRecord *self);
ImmValue imm_record_get (const ImmRecord *self, guint field);

gsize imm_list_length (const ImmList *self);
ImmValue imm_list_get (const ImmList *self, gsize index);
void imm_list_push (ImmList **self, const ImmType *element, ImmValue item);

gsize imm_map_length (const ImmMap *self);
/* In insertion order. Start with *cursor at 0. */
gboolean imm_map_next (const ImmMap *self, gsize *cursor, ImmValue *key, ImmValue *value);
gboolean imm_map_lookup (const ImmMap *self, ImmValue key, ImmValue *value);
void imm_map_set (ImmMap **self, const ImmType *type, ImmValue key, ImmValue value);
