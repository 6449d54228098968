/* The conditions and actions that the rows of a rule table are put together from, and the code that
 * stands for each. Whatever has no piece of its own is kept as code. */
#pragma once

#include "lang/model.h"

/* Each comment gives the code, with the fields that it uses. */
typedef enum {
  /* Conditions */
  IMM_PIECE_FROM,       /* SUBJECT == state */
  IMM_PIECE_COUNT,      /* count(nb.variable == state) relation value; == and != take a list */
  IMM_PIECE_COMPARISON, /* variable relation value, where both sides are any expression */
  IMM_PIECE_PICTURE,    /* nb[N].variable == cells[N] and …, perhaps in any rotation */
  IMM_PIECE_CHANCE,     /* bernoulli(value) */
  IMM_PIECE_TEST,       /* value */

  /* Actions */
  IMM_PIECE_TO,      /* SUBJECT = state */
  IMM_PIECE_SET,     /* variable relation value, where the relation is =, += and so on */
  IMM_PIECE_WEIGHTS, /* variable relation value * (cells[N] * nb[N].source + …); value may be NULL
                      */
  IMM_PIECE_FLOW,    /* for d in dirs { variable[d] = value; source -= that }; source may be NULL */
  IMM_PIECE_DELAY,   /* sigma = value */
  IMM_PIECE_LET,     /* let variable = value */
  IMM_PIECE_CODE,    /* value, which is any statements */
} ImmPieceKind;

#define IMM_ANY_STATE (-1)

/* It owns its texts and cells. */
typedef struct {
  ImmPieceKind kind;
  char *variable;
  char *relation;
  char *value;
  char *source;
  int state; /* a member's number; false is 0 and true is 1 */
  /* For each direction, and then for the cell itself: a weight, or a state or IMM_ANY_STATE. */
  double *cells;
  guint n_cells;
  gboolean in_any_rotation;

  /* Only of a piece that was read: */
  ImmSpan span;
  const ImmNode *measure; /* the count or the name that it compares, or the chance; or NULL */
} ImmPiece;

/* What the code of a rule can refer to. */
typedef struct {
  const ImmModel *model;
  const ImmVariable *subject; /* the bool or enum that "from" and "to" are about, or NULL */
  GPtrArray *named_counts;    /* ImmNode: each `let n = count(…)` that holds throughout */
} ImmRuleScope;

/* Pictures and weights start with every cell at IMM_ANY_STATE and at 0. */
ImmPiece *imm_piece_new (ImmPieceKind kind, const ImmModel *model);
ImmPiece *imm_piece_copy (const ImmPiece *self);
void imm_piece_free (ImmPiece *self);

/* An array that owns its ImmPiece, with copies of those of `original` unless that is NULL. */
GPtrArray *imm_pieces_new (const GPtrArray *original);
/* The position of the first of that kind, or -1. */
int imm_pieces_find (const GPtrArray *pieces, ImmPieceKind kind);

static inline gboolean
imm_piece_is_condition (const ImmPiece *self)
{
  return self->kind < IMM_PIECE_TO;
}

/* Refuses typed text that would spill over its place in the code. */
gboolean imm_piece_check (const ImmPiece *self, GError **error);
char *imm_piece_spell (const ImmPiece *self, const ImmRuleScope *scope);
/* A condition in brackets if it needs them beside an `and`. */
char *imm_bracket_condition (const char *text);

/* The pieces between the `and`s. NULL and `true` have none. */
GPtrArray *imm_conditions_read (const ImmNode *test, const ImmRuleScope *scope);
ImmPiece *imm_action_read (const ImmNode *statement, const ImmRuleScope *scope);
/* Whether it counts the neighbours in one state. */
gboolean imm_is_count_of_state (const ImmNode *node, const ImmRuleScope *scope);
/* Adds the operands of a chain of `and` or of `or`, without looking into inner brackets. */
void imm_list_operands (const ImmNode *node, const char *joint, GPtrArray *operands);
gboolean imm_node_is_bracketed (const ImmNode *node);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmPiece, imm_piece_free)
