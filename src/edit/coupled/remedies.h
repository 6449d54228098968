/* Two slips that make a queueing model give wrong numbers, and the edits that mend them: a draw
 * that is made only once, and jobs that are copied to several servers. */
#pragma once

#include "edit/coupled/diagram-edits.h"

typedef enum {
  IMM_REMEDY_NONE,
  IMM_REMEDY_STATION,
  IMM_REMEDY_SOURCE,
  IMM_REMEDY_RANDOM, /* declares the parameter so */
  IMM_REMEDY_DEALER,
} ImmRemedyKind;

/* It points into a program. */
typedef struct {
  ImmRemedyKind kind;
  const ImmModel *model; /* the coupled one, of the main file */
  const ImmPlanStep *step;
  guint parameter;
} ImmRemedy;

/* For the warning at that span that an argument is drawn once. */
ImmRemedy imm_remedy_for_warning (const ImmProgram *program, ImmSpan span);
/* ImmRemedy, one for each port that sends every job to more than one of the library's servers. */
GArray *imm_list_copied_jobs (const ImmProgram *program);
/* The port whose jobs are copied, as in "source.out". */
char *imm_remedy_spell_source (const ImmRemedy *self);

/* The words of a button. */
char *imm_remedy_get_label (const ImmRemedy *self);
ImmPatch *imm_edit_remedy (const ImmProgram *program, const ImmRemedy *remedy, GError **error);
