/* What the form of an atomic model edits: its parameters, ports, state and phases. */
#pragma once

#include "edit/staged-edit.h"

typedef enum {
  IMM_MEMBER_INPUT,
  IMM_MEMBER_OUTPUT,
  IMM_MEMBER_PHASE,
  IMM_MEMBER_STATE,
  IMM_MEMBER_PARAMETER,
  IMM_N_MEMBER_KINDS,
} ImmMemberKind;

/* As typed; NULL for what is left out. A port without a type is a signal. */
typedef struct {
  ImmMemberKind kind;
  const char *name;
  const char *type;
  /* A default, an initial value, a phase's colour without quotes, or the size of an array of ports.
   */
  const char *value;
} ImmMember;

/* The node of a member that the model itself declares, or NULL. */
const ImmNode *imm_member_find (const ImmNode *model, ImmMemberKind kind, const char *name);
/* The nodes of its type and value; each may be NULL. */
const ImmNode *imm_member_get_type (const ImmNode *member);
const ImmNode *imm_member_get_value (const ImmNode *member);

/* As it is declared, without its keyword: "out[n]: int", "count: int = 0". */
char *imm_member_spell (const ImmMember *self);

/* One step of a longer edit. */
gboolean imm_staged_edit_declare (ImmStagedEdit *staged, const ImmModel *model,
                                  const ImmMember *member, GError **error);

/* Each refuses what would put an error in the program. */
ImmPatch *imm_edit_add_atomic_member (const ImmProgram *program, const ImmModel *model,
                                      const ImmMember *member, GError **error);
/* Every reference follows a new name. */
ImmPatch *imm_edit_change_atomic_member (const ImmProgram *program, const ImmModel *model,
                                         const char *name, const ImmMember *member, GError **error);
/* The refusal says what still uses it. */
ImmPatch *imm_edit_remove_atomic_member (const ImmProgram *program, const ImmModel *model,
                                         ImmMemberKind kind, const char *name, GError **error);
