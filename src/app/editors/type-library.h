/* The types that a component can have: the file's own, those of the files it uses, and the shipped
 * ones, whether or not it uses them yet. */
#pragma once

#include "app/widgets/picker.h"
#include "app/workbench/workbench.h"

/* A type's id is its name. These cannot be names. */
#define IMM_LIBRARY_EMPTY "(empty)"
#define IMM_LIBRARY_NEW_ATOMIC "(atomic)"
#define IMM_LIBRARY_NEW_COUPLED "(coupled)"

/* Its texts last as long as the program. The last two may be NULL. */
typedef struct {
  char *topic;
  const char *id;
  const char *icon;
  const char *title;
  const char *description;
  const char *keywords;
} ImmLibraryEntry;

/* ImmLibraryEntry, topic by topic: all, except those that hold the model that they would go into.
 */
GPtrArray *imm_library_list (const ImmProgram *program, const ImmModel *container);
void imm_library_fill (ImmPicker *picker, const ImmProgram *program, const ImmModel *container);
/* NULL if there is no such type. */
const ImmModel *imm_library_find (const ImmProgram *program, const char *id);

/* Text that changes whenever that list would. */
char *imm_library_summarise (const ImmProgram *program, const ImmModel *container);
