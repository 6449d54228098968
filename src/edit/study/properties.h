/* What the form for a new property offers, and the patch that it makes. */
#pragma once

#include "edit/study/studies.h"

/* Values that could arrive at the model's inputs: "press", "coin(1)". */
GStrv imm_list_offerable_inputs (const ImmModel *model);
/* Conditions on the phases and variables of its components: "cars.phase == green", "n <= 3". */
GStrv imm_list_simple_conditions (const ImmModel *model);

typedef enum {
  IMM_DRAFT_NEVER,
  IMM_DRAFT_ALWAYS,
  IMM_DRAFT_POSSIBLY,
  IMM_DRAFT_LEADS_TO,
  IMM_DRAFT_SAME_AS,
} ImmDraftClaim;

/* As it is typed. What is left empty is NULL. */
typedef struct {
  const char *title; /* by default, the claim */
  const char *call;
  const char *inputs; /* "press, coin(5), coin(10)"; those of different ports can arrive together */
  const char *period;
  ImmDraftClaim claim;
  const char *trigger;
  const char *condition;
  const char *within;
  const char *other_call;
  const char *until;
  gboolean any_order;
} ImmPropertyDraft;

/* At the end of the file. NULL, with an IMM_EDIT_ERROR, if something is missing or wrong. */
ImmPatch *imm_edit_add_property (const ImmProgram *program, const ImmPropertyDraft *draft,
                                 GError **error);
