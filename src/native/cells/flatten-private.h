/* What the parts of the flattener share. Those that give a term give NULL for what vector code
 * cannot do, except imm_flattener_evaluate (), which gives up for them. */
#pragma once

#include "native/cells/flatten.h"

static inline ImmTerm **
imm_flattener_value (ImmFlattener *self, guint index)
{
  return (ImmTerm **) &self->values->pdata[index];
}

/* flatten.c */
ImmTerm *imm_flattener_evaluate (ImmFlattener *self, const ImmExpr *expr);

/* flatten-cell.c */
/* A pattern for imm_terms_add (). */
ImmTerm imm_flattener_describe (const ImmType *type, ImmCellStorage storage);
/* What a constant of the file or of the model is defined as, or else the expression itself. */
const ImmExpr *imm_flattener_find_definition (const ImmFlattener *self, const ImmExpr *expr);
ImmTerm *imm_flattener_read (ImmFlattener *self, const ImmExpr *expr);
ImmTerm *imm_flattener_get_key (ImmFlattener *self);
ImmTerm *imm_flattener_test_int (ImmFlattener *self, ImmTerm *term, gint64 value);

/* flatten-list.c */
/* The ImmTerm of each item, or NULL unless the list is written out. */
GPtrArray *imm_flattener_list_items (ImmFlattener *self, const ImmExpr *list);
/* For an expression whose first operand is a list. */
ImmTerm *imm_flattener_consult_list (ImmFlattener *self, const ImmExpr *expr);
