/* Finds what there is to mark: for each student, the file that has the model. */
#pragma once

#include "study/marking/handed-in.h"
#include "study/marking/scheme.h"

#define IMM_SUBMISSION_MAX_MIB 4

typedef struct {
  char *student; /* for people to read; not always unique */
  char *name;    /* the path in the class of the model's file, or else of what was handed in */
  char *path;    /* where the model can be read; NULL with a problem */
  char *problem; /* why there is nothing to mark, or NULL */
  gboolean is_unpacked; /* the path is that of a temporary copy */
  /* From the resolved path of each of the student's own files to its path in the class. */
  GHashTable *own_files;
} ImmSubmission;

/* ImmSubmission, in the order of their paths. Where it cannot tell which of a student's files is
 * meant, each is one. They can be read for as long as `handed_in` lives. */
GPtrArray *imm_submissions_find (ImmHandedIn *handed_in, const ImmMarkScheme *scheme,
                                 const gint *cancelled);
