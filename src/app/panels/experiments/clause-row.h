/* One `vary`, `choose`, `measure` or `watch` line of an experiment, as fields. */
#pragma once

#include <gtk/gtk.h>

#include "lang/syntax.h"

#define IMM_TYPE_CLAUSE_ROW (imm_clause_row_get_type ())
G_DECLARE_FINAL_TYPE (ImmClauseRow, imm_clause_row, IMM, CLAUSE_ROW, GtkBox)

/* Replaces the line at that position, or with NULL removes it. FALSE if that was refused. */
typedef gboolean (*ImmClauseWrite) (gpointer owner, guint position, const char *line);

ImmClauseRow *imm_clause_row_new (const ImmNode *clause, ImmClauseWrite write, gpointer owner);
/* Whether that line has the same fields. */
gboolean imm_clause_row_fits (ImmClauseRow *self, const ImmNode *clause);
void imm_clause_row_show (ImmClauseRow *self, const ImmNode *clause, guint position);
/* Before it is removed: what is being typed in it is dropped. */
void imm_clause_row_detach (ImmClauseRow *self);
