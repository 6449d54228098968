/* One behaviour of a property's model, from the start up to a failure. */
#pragma once

#include "lang/property.h"
#include "run/run.h"

/* The property's own model, and that of its `same as`. */
typedef enum {
  IMM_SIDE_OWN,
  IMM_SIDE_OTHER,
  IMM_N_SIDES,
} ImmSide;

typedef enum {
  IMM_HAPPENING_INPUT, /* to both sides */
  IMM_HAPPENING_DRAW,
  IMM_HAPPENING_TIE,
  IMM_HAPPENING_OUTPUT,
} ImmHappeningKind;

typedef struct {
  ImmHappeningKind kind;
  ImmSide side;
  ImmTime time;
  char *name;  /* the port, or the component that draws or wins */
  char *value; /* an expression; NULL for a signal or a tie */
  /* Of a draw. The outcome is a number or a bool. */
  ImmSpan span;
  const ImmType *type;
  ImmValue outcome;
  /* Of a tie: from this one on, the winners go round for ever. */
  gboolean starts_loop;
} ImmHappening;

typedef struct {
  GArray *happenings; /* ImmHappening, in order of time */
  ImmTime time;       /* of the failure */
  ImmSide side;       /* whose run shows it: the other only if that has a run-time error */
  char *port;         /* where the sides' outputs differ, or NULL */
} ImmCounterexample;

GArray *imm_happenings_new (void);
/* "coin(5)", or for a signal "press". */
char *imm_happening_spell_message (const ImmHappening *self);

void imm_counterexample_free (ImmCounterexample *self);
/* Its draws and ties, for ImmRunOptions.script. NULL if it has none. */
ImmScript *imm_counterexample_make_script (const ImmCounterexample *self, ImmSide side);
/* "It fails if press arrives at 0 and again at 1." */
char *imm_counterexample_describe (const ImmCounterexample *self, gint64 resolution);
