/* The words of the language, with where each may stand and what it is for. */
#pragma once

#include <glib.h>

typedef enum {
  IMM_PLACE_FILE = 1 << 0,
  IMM_PLACE_ATOMIC = 1 << 1,
  IMM_PLACE_COUPLED = 1 << 2,
  IMM_PLACE_SPACE = 1 << 3,
  IMM_PLACE_STATEMENT = 1 << 4,
  IMM_PLACE_TRANSITION = 1 << 5, /* statements that may change an atomic model's state */
  IMM_PLACE_EXTERNAL = 1 << 6,
  IMM_PLACE_OUTPUT = 1 << 7,
  IMM_PLACE_RULE = 1 << 8,
  IMM_PLACE_TEST = 1 << 9,
  IMM_PLACE_OPERATOR = 1 << 10,
  IMM_PLACE_TYPE = 1 << 11,
  IMM_PLACE_NEIGHBORS = 1 << 12,
  IMM_PLACE_BORDER = 1 << 13,
} ImmKeywordPlaces;

typedef struct {
  const char *word;
  ImmKeywordPlaces places;
  const char *form;
  const char *help; /* pass it through _() */
} ImmKeyword;

/* Ends with a NULL word. */
extern const ImmKeyword imm_keywords[];
