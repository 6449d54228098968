/* Holds a run before each event, asks what comes next, and then shows it. It is visible from its
 * start until the student leaves it.
 *
 * Signal "changed" (self): it shows something new.
 * Signal "passed" (self): the student has answered every question without being shown. */
#pragma once

#include "app/workbench/workbench.h"
#include "study/exercise/checks.h"

#define IMM_TYPE_QUIZ (imm_quiz_get_type ())
G_DECLARE_FINAL_TYPE (ImmQuiz, imm_quiz, IMM, QUIZ, GtkBox)

/* The session must have the prediction's run. The outcome is borrowed until the quiz is suspended.
 * After an edit, it can go on at the question that it had reached. */
void imm_quiz_start (ImmQuiz *self, ImmSession *session, const ImmCheckOutcome *outcome,
                     gboolean goes_on);
/* Lets go of the run and the outcome, and stays in sight. */
void imm_quiz_suspend (ImmQuiz *self);
void imm_quiz_leave (ImmQuiz *self);
