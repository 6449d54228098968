/* A family as a system entity structure: the tree of its entities, with the choices made so far and
 * the alternatives that those rule out. */
#pragma once

#include "build/build.h"

/* An entity's child is of one of the other kinds, and their children are entities. */
typedef enum {
  IMM_BRANCH_ENTITY,
  IMM_BRANCH_ASPECT,         /* the components of a coupled model */
  IMM_BRANCH_SPECIALIZATION, /* the alternatives of a `choose` */
  IMM_BRANCH_MULTI_ASPECT,   /* the members of an array */
} ImmBranchKind;

/* It borrows from the program. */
typedef struct {
  ImmBranchKind kind;
  char *name;
  char *path; /* "[*]" stands for every member */
  ImmSpan span;
  GPtrArray *children;
  gboolean is_cut;    /* children are left out, as the tree would be too large */
  gboolean is_active; /* it is part of the pruning that runs */

  const ImmModel *model;   /* an entity's, or the one that holds an aspect or a `choose` */
  char *variables;         /* of an entity: a line "name = value" for each parameter; or NULL */
  const ImmPlanStep *step; /* of a specialization */
  GPtrArray *constraints;  /* of an aspect: the ImmNode of each `require` */
  gboolean can_spread;     /* of a multi-aspect: its members hold choices */
  gboolean is_spread;      /* they are shown one by one, and not as one that stands for all */

  /* Of an alternative: */
  char **choices;     /* all "PATH=NAME" after a click, which makes this choice or takes it back */
  gboolean is_chosen; /* by the user */
  char *obstacle;     /* why it is ruled out, or NULL */
} ImmBranch;

/* Small arrays are spread, and large ones not; `flipped` lists the paths of those that are to be
 * the other way, and may be NULL. NULL after a diagnostic or a cancellation. */
ImmBranch *imm_branch_new_outline (const ImmProgram *program, const ImmBuildOptions *options,
                                   const char *const *flipped, ImmDiagnostics *diagnostics,
                                   ImmFailure *failure);
void imm_branch_free (ImmBranch *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmBranch, imm_branch_free)
