/* How the modular and the fast form each spell a cell: the ports of the one, and the rule in the
 * terms of either. The rule's spellings are for reading, and are not code of the language. */
#pragma once

#include "cells/cell-space.h"

/* A var has one output for all directions. A state has no ports. */
int imm_modular_count_outputs (const ImmModel *model, const ImmVariable *variable);
char *imm_modular_name_input (const ImmModel *model, const ImmVariable *variable, int direction);
char *imm_modular_name_output (const ImmModel *model, const ImmVariable *variable, int direction);

typedef struct {
  guint start;
  guint end;
} ImmTranslatedPart;

typedef struct {
  GString *text;
  GArray *parts; /* ImmTranslatedPart: the bytes of the text that differ from the model's */
} ImmTranslatedRule;

/* The space's functions, rules and zones. In the modular form `nb[N].u` is the port `u_from_N`, and
 * in the fast form it is the element `u[x, y - 1]`. */
ImmTranslatedRule imm_translate_rule (const ImmProgram *program, const ImmModel *model,
                                      ImmCellForm form);
void imm_translated_rule_clear (ImmTranslatedRule *self);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (ImmTranslatedRule, imm_translated_rule_clear)
