/* Changing the members of an enum where it is declared. */
#pragma once

#include "edit/staged-edit.h"

typedef struct {
  char *name;
  int was; /* its number before the edit, or -1 if it is new */
} ImmEnumMember;

/* An empty array of ImmEnumMember, which owns their names. */
GArray *imm_enum_members_new (void);
/* From names between commas. Those that `old` has too, if there is one, are the same members. */
GArray *imm_enum_members_read (const char *list, const ImmType *old);
gboolean imm_enum_check_members (const GArray *members, GError **error);
char *imm_enum_spell (const char *name, const GArray *members);

/* The type's declaration, if it is an enum of the main file. */
const ImmNode *imm_enum_find_own (const ImmProgram *program, const ImmType *type);
/* Whether to change this type instead of declaring another: it is an enum of the main file, and it
 * keeps a member or is named in one place only. */
gboolean imm_enum_can_become (const ImmProgram *program, const ImmType *type,
                              const GArray *members);
/* Adds, removes and orders the members, with commits. Those that stay have their new names by now.
 */
void imm_staged_enum_set_members (ImmStagedEdit *staged, const char *name, const GArray *members);
/* A list of one colour for each old member, spelled for the new ones. NULL if it is no such list,
 * or needs no change. */
char *imm_enum_move_colors (const ImmType *old, const ImmNode *colors, const GArray *members);
