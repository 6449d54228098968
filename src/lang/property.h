/* Checked `property` blocks, and the lines with which a test repeats one behaviour of a model. */
#pragma once

#include "lang/study.h"

/* offer coin(5), coin(10) every 2 */
typedef struct {
  const ImmTestClause *values; /* each an IMM_TEST_SEND without a time */
  guint n_values;
  const ImmFunction *period; /* real */
} ImmInputOffer;

typedef enum {
  IMM_CLAIM_ALWAYS,
  IMM_CLAIM_POSSIBLY,
  IMM_CLAIM_LEADS_TO,
  IMM_CLAIM_SAME_AS,
} ImmClaimKind;

typedef struct {
  ImmClaimKind kind;
  const ImmNode *node;
  const ImmProbe *condition; /* bool: what must hold; NULL in `same as` */
  const ImmProbe *trigger;   /* bool: what leads to it, or NULL */
  const ImmFunction *within; /* real, or NULL */
} ImmClaim;

typedef struct {
  ImmStudy study;
  const ImmInputOffer *offers;
  guint n_offers;
  const ImmClaim *claims;
  guint n_claims;
  ImmModelCall other; /* of `same as`; without one, its model is NULL */
  gboolean any_order;
} ImmProperty;

/* `at 3 draw true, 2` has outcomes, and `at 3 select b, a` has winners. */
struct ImmScriptLine {
  const ImmFunction *time;            /* real */
  const ImmFunction *const *outcomes; /* bool, int or real */
  const char *const *winners;         /* paths */
  guint length;
};
