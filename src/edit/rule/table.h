/* A block of a space, read as a table. Each branch of an `if` is a row, and so is each other
 * statement. The table is only a view: the code is all that is kept. */
#pragma once

#include "edit/rule/pieces.h"
#include "lang/program.h"

typedef enum {
  IMM_RULE_ROW_BRANCH,    /* of an `if` */
  IMM_RULE_ROW_STATEMENT, /* it has one action, and no conditions */
  /* `alive = a or b` is read as if a, else if b, else, which set true, true and false. */
  IMM_RULE_ROW_ALTERNATIVE,
} ImmRuleRowForm;

typedef struct {
  GPtrArray *conditions; /* ImmPiece; all must hold */
  GPtrArray *actions;    /* ImmPiece */
  gboolean is_otherwise; /* it is tried only if the rows that it is chained to have not applied */
  gboolean has_rows;     /* instead of actions; they follow it in the table */
  int parent;            /* the row that it is inside, or -1 */
  guint depth;

  ImmRuleRowForm form;
  const ImmNode *statement; /* for a chain, its first `if` */
  const ImmNode *test;      /* may be NULL */
  const ImmNode *body;      /* of a branch */
} ImmRuleRow;

typedef struct {
  ImmRuleScope scope;
  const char *keyword;  /* "rule" or "init" */
  const ImmNode *block; /* the member of the model, or NULL if it has none yet */
  GArray *rows;         /* ImmRuleRow, in the order of the text */
} ImmRuleTable;

/* The ImmNode of the model's rule blocks, in order. */
GPtrArray *imm_space_list_rules (const ImmModel *model);

/* It borrows the model, the block and the keyword. */
ImmRuleTable *imm_rule_table_new (const ImmModel *model, const char *keyword, const ImmNode *block);
void imm_rule_table_free (ImmRuleTable *self);

static inline const ImmRuleRow *
imm_rule_table_get_row (const ImmRuleTable *self, guint index)
{
  return &g_array_index (self->rows, ImmRuleRow, index);
}

/* The row before (-1) or after (1) this one that has the same parent, or -1. */
int imm_rule_table_find_sibling (const ImmRuleTable *self, guint index, int direction);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmRuleTable, imm_rule_table_free)
