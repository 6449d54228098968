/* Makes the student's copy of a working model: parts are taken out, and an exercise is added. */
#pragma once

#include "edit/patch.h"
#include "lang/program.h"

typedef struct {
  const char *title;
  const char *task;        /* empty lines part its paragraphs */
  const char *hints;       /* one to a line */
  const GPtrArray *checks; /* ImmNode, from imm_handout_list_checks () */
  const GPtrArray *parts;  /* ImmNode to take out, from imm_handout_list_parts () */
  /* The ImmNode of the tests whose runs stop to ask what comes next. */
  const GPtrArray *predictions;
  gboolean predicts_root; /* the same for the root, without inputs */
} ImmHandout;

/* The ImmNode of the file's tests and properties, with those of an exercise that it has. */
GPtrArray *imm_handout_list_checks (const ImmProgram *program);
/* The ImmNode of the members of the file's models that can be taken out, model by model. */
GPtrArray *imm_handout_list_parts (const ImmProgram *program);

/* The text of the copy, which has no errors. Whatever needs a part that is taken out goes with it,
 * and so do their comments. Tests and properties that are not chosen are left out. */
char *imm_handout_write (const ImmHandout *self, const ImmProgram *program, GError **error);
