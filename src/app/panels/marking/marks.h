/* The marks of one class, which jobs fill in a student at a time. */
#pragma once

#include "app/document/job.h"
#include "study/marking/grading.h"

typedef struct {
  ImmSource *teacher; /* the file of checks, as it was when marking began */
  char *path;         /* the folder or the zip */
  double seconds;     /* for each check */

  /* From imm_marks_read () on: */
  ImmMarkScheme *scheme;
  ImmHandedIn *handed_in;
  GPtrArray *submissions;
} ImmMarks;

/* References are taken and dropped on the window's thread. */
ImmMarks *imm_marks_new (ImmSource *teacher, const char *path, double seconds);
ImmMarks *imm_marks_ref (ImmMarks *self);
void imm_marks_unref (ImmMarks *self);
/* An ImmJobWork. It fails if there is nothing to mark, or nothing to mark with. */
gboolean imm_marks_read (ImmJob *job, ImmMarks *self, GError **error);

#define IMM_TYPE_MARKED (imm_marked_get_type ())
G_DECLARE_FINAL_TYPE (ImmMarked, imm_marked, IMM, MARKED, GObject)

/* One submission's row. */
struct _ImmMarked {
  GObject parent_instance;
  ImmMarks *marks;
  const ImmSubmission *submission;
  GPtrArray *results; /* ImmTestResult, from imm_marked_run () on */
};

ImmMarked *imm_marked_new (ImmMarks *marks, guint submission);
/* An ImmJobWork. */
gboolean imm_marked_run (ImmJob *job, ImmMarked *self, GError **error);
/* The first failure of that check; NULL if it passed. */
const ImmTestFailure *imm_marked_get_failure (const ImmMarked *self, guint check);

/* The columns of `test --students`, after one for the student. The rows are ImmMarked. */
char *imm_marks_write_csv (const ImmMarks *self, GListModel *rows);
