/* Splits a source into tokens. Keywords are names here: only the parser knows their context. */
#pragma once

#include "base/source.h"
#include "lang/arena.h"

typedef enum {
  IMM_TOKEN_END,
  IMM_TOKEN_NEWLINE,
  IMM_TOKEN_NAME,
  IMM_TOKEN_NUMBER,
  IMM_TOKEN_TEXT,
  IMM_TOKEN_SYMBOL,
  IMM_TOKEN_ERROR, /* its text is the message */
} ImmTokenKind;

typedef struct {
  ImmTokenKind kind;
  guint32 start;
  guint32 end;
  const char *text; /* a TEXT has lost its quotes and escapes */
} ImmToken;

/* An array of ImmToken that ends with IMM_TOKEN_END. Comments go to `comments` as ImmSpan. */
GArray *imm_lex (const ImmSource *source, ImmArena *arena, GArray *comments);

gboolean imm_is_name_start (gunichar character);
gboolean imm_is_name_part (gunichar character);
