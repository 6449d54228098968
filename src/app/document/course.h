/* The exercises that are built into the program, and what is remembered of them. A student works on
 * a copy of each, in a folder of their own data. */
#pragma once

#include <glib.h>

/* Among the examples' folders. */
#define IMM_COURSE_FOLDER "course/"

typedef struct {
  guint number; /* from 1 */
  char *file_name;
  char *title;
  const char *text; /* as it is handed out */
} ImmLesson;

typedef struct {
  guint n_passed;
  guint n_checks; /* 0 until it has been opened */
} ImmProgress;

/* NULL past the last. They last as long as the program. */
const ImmLesson *imm_course_get_lesson (guint number);
guint imm_course_count_lessons (void);
/* The one whose copy has that path, or NULL. The path may be NULL. */
const ImmLesson *imm_course_find_lesson (const char *path);

/* The path of the student's copy, which is made if it is not there. NULL if that fails. */
char *imm_lesson_prepare (const ImmLesson *self, GError **error);

ImmProgress imm_lesson_get_progress (const ImmLesson *self);
void imm_lesson_set_progress (const ImmLesson *self, ImmProgress progress);

static inline gboolean
imm_progress_is_complete (ImmProgress self)
{
  return self.n_checks > 0 && self.n_passed >= self.n_checks;
}
