/* The one table of the language's keywords. The parser, completion and hover help read it, and
 * build-aux/write_highlighting.py makes the highlighting from it. A keyword counts only in its
 * places, so it stays free as a name. */
#pragma once

#include "lang/syntax.h"

typedef enum {
  IMM_PLACE_FILE = 1 << 0,
  IMM_PLACE_ATOMIC = 1 << 1,
  IMM_PLACE_COUPLED = 1 << 2,
  IMM_PLACE_STRUCTURE = 1 << 3, /* in a coupled model, and inside its `if` and `for` too */
  IMM_PLACE_SPACE = 1 << 4,
  IMM_PLACE_MODELS = IMM_PLACE_ATOMIC | IMM_PLACE_COUPLED | IMM_PLACE_SPACE,

  IMM_PLACE_STATEMENT = 1 << 5,
  IMM_PLACE_TRANSITION = 1 << 6, /* statements that may change an atomic model's state */
  IMM_PLACE_EXTERNAL = 1 << 7,
  IMM_PLACE_OUTPUT = 1 << 8,
  IMM_PLACE_RULE = 1 << 9,
  IMM_PLACE_CORE_STATEMENTS =
      IMM_PLACE_STATEMENT | IMM_PLACE_TRANSITION | IMM_PLACE_EXTERNAL | IMM_PLACE_OUTPUT,

  IMM_PLACE_TEST = 1 << 10,
  IMM_PLACE_EXPERIMENT = 1 << 11,
  IMM_PLACE_PRUNING = 1 << 12,
  IMM_PLACE_SIMPLIFICATION = 1 << 13,
  IMM_PLACE_PROPERTY = 1 << 25,
  IMM_PLACE_EXERCISE = 1 << 26,

  IMM_PLACE_DASHBOARD = 1 << 19,
  IMM_PLACE_FACE = 1 << 20,
  IMM_PLACE_SCENE = 1 << 21,

  /* Within a line */
  IMM_PLACE_OPERATOR = 1 << 14,
  IMM_PLACE_TYPE = 1 << 15,
  IMM_PLACE_NEIGHBORS = 1 << 16,
  IMM_PLACE_BORDER = 1 << 17,
  IMM_PLACE_COMPONENT = 1 << 18,     /* after the = */
  IMM_PLACE_COMPONENT_END = 1 << 27, /* after the model */
  IMM_PLACE_COUPLING_END = 1 << 28,  /* after the targets */
} ImmKeywordPlaces;

/* All but the last say where the word is highlighted. */
typedef enum {
  IMM_WORD_STARTS = 1 << 0, /* as the first of a statement */
  IMM_WORD_PREFIX = 1 << 1, /* before such a word */
  IMM_WORD_BLOCK = 1 << 2,  /* before a { */
  IMM_WORD_JOINS = 1 << 3,  /* between two things */
  IMM_WORD_ENDS = 1 << 4,   /* after something */
  IMM_WORD_ANYWHERE = 1 << 5,
  IMM_WORD_TYPE = 1 << 6,
  IMM_WORD_NAMES = 1 << 7, /* a new name follows, so there is nothing to complete */
} ImmKeywordFlags;

typedef struct ImmParser ImmParser;

/* A word that means different things in different places has a row for each. */
typedef struct {
  const char *word;
  ImmKeywordFlags flags;
  ImmKeywordPlaces places;             /* 0 if only another keyword's parser looks for it */
  ImmNode *(*parse) (ImmParser *self); /* called at the word; NULL if it starts no line */
  const char *form;
  const char *help; /* pass it through _() */
} ImmKeyword;

/* Ends with a NULL word. */
extern const ImmKeyword imm_keywords[];

/* NULL unless the word is a keyword in one of the places. */
const ImmKeyword *imm_keyword_find (const char *word, ImmKeywordPlaces places);
