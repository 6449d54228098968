/* The popover in which one condition or action of a row is chosen or changed. */
#pragma once

#include "app/panels/rule/shown-rule.h"

/* Where a piece is, or is to go. */
typedef struct {
  int row;      /* -1 for a new row at the end, which the piece is the action of */
  int position; /* among the row's conditions or actions, or -1 for a new piece */
  ImmPieceKind kind;
} ImmPiecePlace;

/* Whether the space has what a new piece of that kind needs. */
gboolean imm_piece_can_be_made (ImmPieceKind kind, const ImmRuleScope *scope);
void imm_piece_editor_pop_up (ImmShownRule *rule, GtkWidget *anchor, ImmPiecePlace place);
