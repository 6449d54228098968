/* Where a place in the text is and which local names reach it. It goes by tokens alone, so it
 * works while the text does not parse. */
#pragma once

#include "lang/lexer.h"
#include "lang/program.h"

typedef struct {
  const char *name;
  const ImmType *type; /* NULL if it cannot be told */
  guint depth;
} ImmLocal;

typedef struct {
  const ImmProgram *program; /* the one that knows the model; may be NULL */
  const ImmModel *model;     /* NULL outside one, or if no program knows it */
  const char *declaration;   /* the keyword of the top-level declaration around it, or NULL */
  const char *block;         /* the first word of the member around it, or NULL */
  gboolean is_in_study; /* a test, an experiment or the like; the model is the one that it is for */
  gboolean in_brackets;
  gboolean in_literal; /* or in a comment */
  GArray *locals;      /* ImmLocal, outermost first */

  /* The tokens of its statement that come before the word being typed. */
  const ImmToken *tokens;
  guint n_tokens;

  /*< private >*/
  ImmArena *arena;
  GArray *all_tokens;
} ImmScope;

/* The programs, which may be NULL, are earlier checks of the text; the first is tried first. */
ImmScope *imm_scope_new (const char *text, guint32 offset, const ImmProgram *latest,
                         const ImmProgram *last_good);
void imm_scope_free (ImmScope *self);

/* Counting back from the last, which is 1. "" if there is none, or if it is a text. */
const char *imm_scope_look_back (const ImmScope *self, guint distance);
/* Where a chain such as `a.b[i].c` that ends just before the token starts; else that token. */
const ImmToken *imm_scope_find_chain (const ImmScope *self, const ImmToken *end);
/* The token after a name of such a chain, its index and the dot. */
const ImmToken *imm_scope_skip_step (const ImmToken *name, const ImmToken *end);
/* NULL if it cannot be told. */
const ImmType *imm_scope_get_chain_type (const ImmScope *self, const ImmToken *start,
                                         const ImmToken *end);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmScope, imm_scope_free)
