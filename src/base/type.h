/* The types of values. A program has one object per type, so they compare by address. */
#pragma once

#include <glib.h>

typedef enum {
  IMM_TYPE_INVALID, /* stands in after an error; never in a program that can run */
  IMM_TYPE_NONE,    /* a signal, or a function without a result */
  IMM_TYPE_BOOL,
  IMM_TYPE_INT,
  IMM_TYPE_REAL,
  IMM_TYPE_ENUM, /* also a model's phases and a space's directions */
  IMM_TYPE_TEXT,
  IMM_TYPE_RECORD,
  IMM_TYPE_LIST,
  IMM_TYPE_MAP,
} ImmTypeKind;

typedef struct ImmType ImmType;

typedef struct {
  const char *name;
  const ImmType *type;
} ImmField;

/* The value of a `random T` parameter is a record, whose type stands for the argument as it was
 * written. Its first field gives the form: one of these two, or else the ImmOp of a single draw. */
enum {
  IMM_RANDOM_FIXED = -1,   /* the value follows */
  IMM_RANDOM_FORMULA = -2, /* the formula's arguments follow, and then its model's parameters */
};

enum {
  IMM_RANDOM_FORM,
  IMM_RANDOM_FIRST_VALUE,
};

/* Text, and then the value of a field. The last piece has 0 for that. */
typedef struct {
  const char *text;
  guint field;
} ImmSpellingPiece;

typedef struct {
  const ImmSpellingPiece *pieces;
  const struct ImmExpr *draw; /* of a single draw, whose operands are the fields after the form */
  const struct ImmFunction *formula;
} ImmRandomArgument;

struct ImmType {
  ImmTypeKind kind;
  const char *name;        /* as declared: "list<Job>", "Cell<int>" */
  const char *constructor; /* record: how its values start, "Cell" for Cell<int> */
  const ImmType *element;  /* list, map */
  const ImmType *key;      /* map */
  const ImmType *base;     /* record: what it extends */
  const ImmField *fields;  /* record: the inherited ones first */
  guint n_fields;
  const char *const *members; /* enum */
  guint n_members;
  GHashTable *index; /* of the fields or members, or NULL; see base/name-index.h */
  /* Both are NULL except in `random T`, which is a record. */
  const ImmType *drawn; /* T */
  const ImmRandomArgument *argument;
};

extern const ImmType imm_type_invalid;
extern const ImmType imm_type_none;
extern const ImmType imm_type_bool;
extern const ImmType imm_type_int;
extern const ImmType imm_type_real;
extern const ImmType imm_type_text;

/* Whether its values live on the heap and are counted. */
static inline gboolean
imm_type_is_object (const ImmType *self)
{
  return self->kind >= IMM_TYPE_TEXT;
}

static inline gboolean
imm_type_is_number (const ImmType *self)
{
  return self->kind == IMM_TYPE_INT || self->kind == IMM_TYPE_REAL;
}

/* What reading a parameter of this type gives. */
static inline const ImmType *
imm_type_get_read (const ImmType *self)
{
  return self->drawn ? self->drawn : self;
}

/* The same type, a derived record, int into real, or anything into a signal. */
gboolean imm_type_fits (const ImmType *from, const ImmType *into);

/* Both give -1 for an unknown name. */
int imm_type_find_field (const ImmType *self, const char *name);
int imm_type_find_member (const ImmType *self, const char *name);
