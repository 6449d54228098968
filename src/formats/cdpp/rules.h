/* The rules of a section, as trees. */
#pragma once

#include "formats/cdpp/scanner.h"

typedef enum {
  CDPP_NUMBER,    /* NaN for ? */
  CDPP_CELL,      /* a neighbour; `name` is its port, or NULL */
  CDPP_VARIABLE,  /* $name */
  CDPP_PORT_NAME, /* as an argument of send, portvalue or statecount */
  CDPP_CALL,      /* a function, an operator or a constant, by `name` */
} CdppExprKind;

typedef struct CdppExpr CdppExpr;

struct CdppExpr {
  CdppExprKind kind;
  ImmSpan span;
  const char *name;
  double number;
  CdppPlace place;
  const CdppExpr *operands[4];
  guint n_operands;
  guint height;
  gboolean sends; /* it, or anything in it */
};

typedef struct {
  CdppWord target; /* with no text for the cell's ordinary value */
  const CdppExpr *value;
} CdppAssignment;

typedef struct {
  const CdppAssignment *outputs;
  guint n_outputs;
  const CdppAssignment *assignments;
  guint n_assignments;
  const CdppExpr *delay;
  const CdppExpr *condition;
} CdppRule;

/* CdppRule; those before the first error. */
GArray *cdpp_parse_rules (CdppDocument *document, const CdppKey *key);
