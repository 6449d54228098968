/* One of a property's models as it is explored: its run, which plays one instant at a time with the
 * draws and ties that the branches give. */
#pragma once

#include "study/explore/branches.h"
#include "study/explore/claims.h"

/* How a play goes on. */
typedef enum {
  IMM_PLAY_BRANCHING,
  /* These two leave the rest to chance, to see whether the instant ever ends. */
  IMM_PLAY_LOOPING,
  IMM_PLAY_TOO_LONG,
} ImmPlayMode;

typedef struct {
  /* Set these, and zero the rest. All are borrowed. */
  ImmSide side;
  const ImmProperty *property;
  ImmValueCode *values;
  ImmBranches *branches;
  ImmStep *step;
  guint64 most_outcomes;   /* of one draw */
  gboolean keeps_outputs;  /* for a `same as` */
  const ImmClaims *claims; /* that are bound to its run, or NULL */

  ImmRun *run;
  ImmSimulator *simulator;
  ImmModelCode *code;
  GArray *outputs; /* ImmPortValue, of the instant last played */

  /*< private >*/
  ImmChooser chooser;
  ImmObserver observer;
  ImmPlayMode mode;
  guint n_unbranched; /* draws and ties since the play stopped branching */
  GArray *winners;    /* int: of this play's ties */
  guint n_looping;    /* so many of the last winners go round for ever */
  GString *scratch;
} ImmSubject;

/* Starts a new run, which may draw. FALSE with the step stopped. */
gboolean imm_subject_start (ImmSubject *self, const ImmProgram *program,
                            const ImmRunOptions *options);
void imm_subject_clear (ImmSubject *self);

/* Runs the instant's cycles, once its inputs are scheduled. FALSE with the step stopped. */
gboolean imm_subject_play (ImmSubject *self, ImmTime time);
/* Whether both have sent the same in that instant, in any order. FALSE with the step stopped. */
gboolean imm_subject_compare (const ImmSubject *self, const ImmSubject *other, ImmTime time);
/* NULL for a signal. */
char *imm_port_value_spell (const ImmPortValue *self);
