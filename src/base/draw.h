/* A random draw whose outcome may be decided from outside, by a test or by a search through every
 * behaviour. Only the interpreter asks. */
#pragma once

#include "base/source.h"
#include "base/value.h"

typedef struct {
  ImmSpan span;
  const ImmType *type;
  /* The outcomes are the whole numbers from low to high, as 0 and 1 for a bool. Otherwise they are
   * too many to list. */
  gboolean is_finite;
  gint64 low;
  gint64 high;
  const ImmList *weights; /* of each of those, or NULL if all have a chance */
} ImmDraw;

static inline gboolean
imm_draw_can_give (const ImmDraw *self, gint64 outcome)
{
  return outcome >= self->low && outcome <= self->high &&
         (!self->weights || imm_list_get (self->weights, (gsize) outcome).real > 0);
}

typedef enum {
  IMM_DRAW_LEFT_TO_CHANCE,
  IMM_DRAW_DECIDED,
  IMM_DRAW_IMPOSSIBLE, /* it was to give what it cannot */
} ImmDrawDecision;

typedef struct ImmDrawDecider ImmDrawDecider;

/* It is not asked about a draw that has only one outcome. */
struct ImmDrawDecider {
  ImmDrawDecision (*decide) (ImmDrawDecider *self, const ImmDraw *draw, ImmValue *outcome);
};
