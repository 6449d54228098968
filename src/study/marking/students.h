/* Tells whose each handed-in file is, from the names that course systems give to files and folders.
 */
#pragma once

#include "study/marking/handed-in.h"

typedef enum {
  IMM_BUNDLE_LOOSE,  /* the files beside the folders; each model is another student's */
  IMM_BUNDLE_FOLDER, /* a folder or a zip: likely one student's, but perhaps a tutor's group */
  IMM_BUNDLE_NAMED,  /* a course system says that they are one student's */
} ImmBundleKind;

typedef struct {
  ImmBundleKind kind;
  char *student;    /* the name, or that of the folder */
  char *name;       /* the path in the class of its folder, or of its first file */
  GPtrArray *files; /* ImmHandedFile, borrowed */
} ImmBundle;

/* ImmBundle. Files that a course system has renamed are copied under their first names, and their
 * paths changed, so that a model finds the files that it uses. */
GPtrArray *imm_bundle_by_student (ImmHandedIn *handed_in);
