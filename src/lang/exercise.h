/* A checked `exercise` block. Its checks are about a model that the student has yet to make, so one
 * that does not fit the model is no error of the file. */
#pragma once

#include "lang/property.h"

typedef enum {
  IMM_CHECK_TEST,
  IMM_CHECK_PROPERTY,
  IMM_CHECK_PREDICTION, /* a test's run, of which the student is asked what comes next */
} ImmCheckKind;

typedef struct {
  ImmCheckKind kind;
  const ImmNode *node; /* its name is the title */
  /* One of these three is set. */
  const ImmTest *test; /* also of a prediction */
  const ImmProperty *property;
  const char *misfit; /* a sentence on why it cannot run yet */
} ImmCheck;

struct ImmExercise {
  const ImmNode *node;     /* its name is the title */
  const char *const *task; /* paragraphs; this and the hints end in NULL */
  const char *const *hints;
  const ImmCheck *checks;
  guint n_checks;
};
