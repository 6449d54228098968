/* Builds the instance tree of a checked program. */
#pragma once

#include "build/tree.h"
#include "vm/vm.h"

typedef enum {
  IMM_FAILURE_MODEL, /* an error in a model or a data file, or an invalid pruning */
  IMM_FAILURE_USAGE, /* an option names what does not exist, or its value cannot be read */
  IMM_FAILURE_CANCELLED,
} ImmFailure;

typedef struct ImmAssembly ImmAssembly;

/* Called for each space once it has its parameters and its place in the tree. To split the space,
 * add parts and couplings to the assembly; with none it stays a leaf. FALSE after a diagnostic. */
typedef gboolean (*ImmSpaceFunc) (ImmAssembly *assembly, const ImmInstance *space, gpointer data,
                                  ImmDiagnostics *diagnostics);

typedef struct {
  int parameter;
  ImmValue value; /* the tree makes a copy of its own */
  /* For a component's parameter, with -1 above: "p[2].service", and the type of the value. */
  const char *path;
  const ImmType *type;
} ImmArgument;

/* Everything is borrowed, and only while the tree is built. Start from IMM_BUILD_OPTIONS_INIT. */
typedef struct {
  /* The root: the first of these that is set, else the main file's last model. */
  const ImmModelCall *call;
  const ImmModel *model;
  const char *model_name;

  /* Its parameters: arguments win over settings, and settings over the call. A setting may also
   * name a component's parameter, as in "p[*].service=4". */
  const ImmArgument *arguments;
  guint n_arguments;
  const char *const *settings; /* "NAME=VALUE", ending in NULL; may be NULL */

  /* "[*]" stands for every member, and of two choices for one component the later wins. What is
   * left open takes the first valid pruning. */
  const ImmChosen *chosen;
  guint n_chosen;
  const char *const *choices; /* "PATH=NAME", ending in NULL; they come after `chosen` */

  guint64 seed;
  const ImmLimits *limits; /* NULL for the defaults */
  const gint *cancelled;   /* atomic; may be NULL */
  ImmSpaceFunc on_space;
  gpointer space_data;
} ImmBuildOptions;

#define IMM_BUILD_OPTIONS_INIT                                                                     \
  {                                                                                                \
    .seed = 1                                                                                      \
  }

/* NULL after an error, which is in the diagnostics unless it is a cancellation. `failure` may be
 * NULL. The tree keeps the program alive and does not need the interpreter. */
ImmTree *imm_tree_new (const ImmProgram *program, ImmVm *vm, const ImmBuildOptions *options,
                       ImmDiagnostics *diagnostics, ImmFailure *failure);

/* The root that the options mean, or NULL after a diagnostic. */
const ImmModel *imm_build_find_root (const ImmProgram *program, const ImmBuildOptions *options,
                                     ImmDiagnostics *diagnostics, ImmFailure *failure);

/* Once per space: its parts, x fastest, named like "cell[3,4]". They share the space's parameter
 * values, and `name` and `model`, of which only the kind, name, node and ports need be set, must
 * live as long as the tree. FALSE after a diagnostic about a limit. */
gboolean imm_assembly_add_parts (ImmAssembly *self, const char *name, const ImmModel *model,
                                 const gint64 shape[3]);
/* Between parts, by their numbers, and IMM_SELF. A part may be coupled to itself. */
gboolean imm_assembly_couple (ImmAssembly *self, int source, guint source_port, int target,
                              guint target_port);
/* The key of the space's random stream. */
guint64 imm_assembly_get_random_key (const ImmAssembly *self);
/* Hands the tree something to free with it, such as the parts' model. */
void imm_assembly_keep (ImmAssembly *self, gpointer data, GDestroyNotify destroy);
