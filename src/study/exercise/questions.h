/* The questions of a `predict` block, whose answers come from its run. There is one for each cycle
 * in which a component's time is up. */
#pragma once

#include "base/time.h"
#include "lang/program.h"

#define IMM_MOST_QUESTIONS 20
#define IMM_MOST_CANDIDATES 16

typedef struct {
  guint64 cycle; /* how many are complete when it is asked */
  ImmTime time;
  guint32 movers; /* a bit for each candidate whose time is up */
  char *outputs;  /* "bell sends ring(2)", or a phrase that says that nothing is sent */
  GStrv choices;  /* that and a few from other questions, in the order of the alphabet */
} ImmQuestion;

/* It holds no ImmValue, so it may pass to another thread. */
typedef struct {
  GStrv candidates; /* the atomic components */
  GArray *items;    /* ImmQuestion; never empty */
  gint64 resolution;
} ImmQuestions;

/* NULL after an error, which is in the diagnostics unless it is a cancellation. */
ImmQuestions *imm_questions_new (const ImmProgram *program, const ImmTest *prediction,
                                 const gint *cancelled, ImmDiagnostics *diagnostics);
void imm_questions_free (ImmQuestions *self);

typedef struct {
  guint32 movers;
  const char *time; /* as it was typed */
  const char *outputs;
} ImmAnswer;

typedef enum {
  IMM_WRONG_MOVERS = 1 << 0,
  IMM_WRONG_TIME = 1 << 1,
  IMM_WRONG_OUTPUTS = 1 << 2,
} ImmWrongParts;

/* 0 if the answer is right. A time may be off by half of its third decimal. */
ImmWrongParts imm_questions_judge (const ImmQuestions *self, guint position,
                                   const ImmAnswer *answer);
/* The right answer as a sentence. */
char *imm_questions_tell (const ImmQuestions *self, guint position);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmQuestions, imm_questions_free)
