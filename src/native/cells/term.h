/* Branch-free code as a graph of terms, each computed once. Every int term knows the range of its
 * values and takes the narrowest C type that holds them, which decides how many cells fit into a
 * vector register. */
#pragma once

#include "native/writer.h"

#define IMM_TERM_OPERANDS 4

typedef struct ImmTerm ImmTerm;
typedef struct ImmTerms ImmTerms;

typedef enum {
  IMM_TERM_TRUTH, /* the result of a comparison; a stored bool is an int from 0 to 1 */
  IMM_TERM_INT,
  IMM_TERM_REAL,
  IMM_TERM_ROW, /* a pointer to the values of a row */
} ImmTermKind;

/* How often a term is computed. */
typedef enum {
  IMM_PER_BOX,
  IMM_PER_ROW,
  IMM_PER_CELL,
} ImmTermLevel;

typedef struct {
  gint64 low;
  gint64 high; /* included */
} ImmRange;

#define IMM_ANY_INT ((ImmRange){ G_MININT64, G_MAXINT64 })

struct ImmTerm {
  ImmTermKind kind;
  ImmTermLevel level;
  ImmRange range;   /* of an int or a truth */
  const char *type; /* in C */

  /*< private >*/
  guint number;
  char *code; /* "$0" and so on stand for the operands */
  char *label;
  ImmTerm *operands[IMM_TERM_OPERANDS];
  ImmTerm *converted; /* a truth as an int, or the reverse */
  gboolean is_sum;    /* of its two operands */
  gboolean is_literal;
  gboolean is_used;
};

/* With `narrow` unset, ints keep 64 bits, which suits loops over nothing but wide values. */
ImmTerms *imm_terms_new (ImmWriter *writer, gboolean narrow);
void imm_terms_free (ImmTerms *self);
guint imm_terms_count (const ImmTerms *self);

/* Finds or adds a term like `pattern`, which gives the kind, the range, the operands, the least
 * level and, unless the range is to decide it, the type. An int of only one value is a literal. */
ImmTerm *imm_terms_add (ImmTerms *self, ImmTerm pattern, const char *format, ...)
    G_GNUC_PRINTF (3, 4);
/* The same, for an operation as the writer spells it. */
ImmTerm *imm_terms_operate (ImmTerms *self, ImmTerm pattern, ImmOp op);
ImmTerm *imm_terms_int (ImmTerms *self, gint64 value);
ImmTerm *imm_terms_real (ImmTerms *self, double value);
ImmTerm *imm_terms_truth (ImmTerms *self, gboolean value);
const char *imm_terms_choose_type (const ImmTerms *self, ImmRange range);

/* Names the term's C variable after something in the model, unless it has a name. */
ImmTerm *imm_term_label (ImmTerm *self, const char *name);

static inline gboolean
imm_term_is_known (const ImmTerm *self)
{
  return self->kind <= IMM_TERM_INT && self->range.low == self->range.high;
}

static inline gboolean
imm_term_is (const ImmTerm *self, gint64 value)
{
  return imm_term_is_known (self) && self->range.low == value;
}

static inline gboolean
imm_range_is_within (ImmRange self, ImmRange bounds)
{
  return self.low >= bounds.low && self.high <= bounds.high;
}

static inline ImmRange
imm_range_join (ImmRange a, ImmRange b)
{
  return (ImmRange){ MIN (a.low, b.low), MAX (a.high, b.high) };
}

/* Says that a term is needed, and so is all that it is made from. */
void imm_terms_use (ImmTerm *term);
void imm_term_append_name (const ImmTerm *self, GString *out);
/* Declares the needed terms of one level. */
void imm_terms_write (const ImmTerms *self, ImmTermLevel level, int indent, GString *out);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmTerms, imm_terms_free)
