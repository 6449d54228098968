/* The examples that are built into the program, by topic and in the order of a course. */
#pragma once

#include <glib.h>

typedef struct {
  char *name;      /* "gpt" */
  char *file_name; /* "gpt.devs" */
  char *title;
  char *summary; /* the first sentence under the title */
  const char *text;
} ImmExample;

typedef struct {
  char *title;
  GArray *examples; /* ImmExample */
} ImmTopic;

/* ImmTopic. They last as long as the program. */
const GArray *imm_examples_get_topics (void);
const ImmExample *imm_example_find (const char *name);
/* With commas between. */
char *imm_examples_list_names (void);

/* The names in a folder of the program's resources, sorted. */
GStrv imm_list_resources (const char *folder);
