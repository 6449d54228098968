/* What can be typed at a place in the text, and what a word there means. The text may be broken;
 * the programs, which may be NULL, are its latest check and the last one without errors. */
#pragma once

#include "lang/program.h"

typedef struct {
  char *word;
  char *signature;
  char *help; /* may be NULL */
} ImmSuggestion;

void imm_suggestion_free (ImmSuggestion *self);

/* ImmSuggestion, the nearest names first, whatever has been typed of the word so far. */
GPtrArray *imm_complete (const char *text, guint32 offset, const ImmProgram *latest,
                         const ImmProgram *last_good);
/* NULL if the offset is not in a word that is known. */
ImmSuggestion *imm_explain (const char *text, guint32 offset, const ImmProgram *latest,
                            const ImmProgram *last_good);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmSuggestion, imm_suggestion_free)
