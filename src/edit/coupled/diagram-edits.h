/* The gestures of the diagram, each as a patch to a coupled model of the main file. Components go
 * by name, without an index; the ends of couplings are spelled as in the language.
 *
 * Each gives NULL with an IMM_EDIT_ERROR if it cannot be done. No patch adds an error that the
 * checker would find, or loses a comment. A new type or argument for an inherited component
 * restates it, and removing that replacement brings the inherited one back. */
#pragma once

#include "edit/names.h"

typedef struct {
  const ImmProgram *program;
  const ImmModel *model;
  gboolean is_classic;    /* it runs under Classic DEVS, so the select order is behaviour */
  GPtrArray *annotations; /* ImmNode that copying and grouping take along */

  /* Results */
  GPtrArray *made;    /* char *: the names of new components or ports */
  GPtrArray *broken;  /* char *: the couplings that had to go, as "a.out -> b.in" */
  GPtrArray *dropped; /* char *: the arguments that had to go, as "service: 12" */
  GPtrArray *brought; /* char *: the names of the declarations that came with pasted components */
} ImmEdit;

void imm_edit_init (ImmEdit *self, const ImmProgram *program, const ImmModel *model);
void imm_edit_clear (ImmEdit *self);

typedef struct {
  const char *name;
  double x;
  double y;
  const ImmNode *port; /* one of the model's own, or an annotation, in place of a name */
} ImmPlace;

/* A type is a model of the program or of the shipped library, whose `use` is added if need be. With
 * none, the box is empty. Parameters without a default get a plain value. `place` may be NULL, and
 * its name is not used. */
ImmPatch *imm_edit_add_component (ImmEdit *self, const ImmModel *type, const ImmPlace *place,
                                  GError **error);
/* Keeps the couplings and arguments that still fit, and lists the others in `broken` and `dropped`.
 */
ImmPatch *imm_edit_set_type (ImmEdit *self, const char *name, const ImmModel *type, GError **error);
/* Declares a new model, whose text is given, and makes it the type of the named component, or with
 * no name of a new one. */
ImmPatch *imm_edit_declare_type (ImmEdit *self, const char *name, const char *type_name,
                                 const char *declaration, const ImmPlace *place, GError **error);
/* With no text, back to the default. */
ImmPatch *imm_edit_set_argument (ImmEdit *self, const ImmModelCall *call, guint parameter,
                                 const char *text, GError **error);
/* The same for the types of a generic model. Couplings that no longer fit are listed in `broken`.
 */
ImmPatch *imm_edit_set_type_argument (ImmEdit *self, const ImmModelCall *call, guint position,
                                      const char *type, GError **error);
/* The expression that a call gives for a parameter, or NULL. */
const ImmNode *imm_call_find_argument (const ImmModelCall *call, guint parameter);

/* What is inherited gets its place in a `show` line, and may be one member, as in "p[2]". */
ImmPatch *imm_edit_move (ImmEdit *self, const ImmPlace *places, guint n_places, GError **error);
/* Takes away the @ of every box and wire, which leaves them to the automatic layout. */
ImmPatch *imm_edit_forget_places (ImmEdit *self, GError **error);

ImmPatch *imm_edit_couple (ImmEdit *self, const char *source, const char *target, GError **error);
/* Gives the coupling with that target another source or target. It keeps its clauses. */
ImmPatch *imm_edit_reconnect (ImmEdit *self, const ImmNode *target, gboolean changes_source,
                              const char *end, GError **error);
/* A `for` around one coupling. `loop` is as in "i in 0..n". */
ImmPatch *imm_edit_couple_each (ImmEdit *self, const char *loop, const char *source,
                                const char *target, GError **error);
/* A name for the variable of such a loop. */
char *imm_edit_name_index (const ImmModel *model);
/* Removes declarations of components and ports with their couplings, targets of couplings, and
 * annotations. */
ImmPatch *imm_edit_remove (ImmEdit *self, const ImmNode *const *nodes, guint n_nodes,
                           GError **error);
/* The ends that `select` is to list, ending in NULL. */
ImmPatch *imm_edit_set_select (ImmEdit *self, const char *const *order, GError **error);

/* The name is made unique. With no type it is a signal. It is coupled to `end` if that is given. */
ImmPatch *imm_edit_add_port (ImmEdit *self, gboolean is_input, const char *name, const char *type,
                             const char *end, GError **error);
ImmPatch *imm_edit_set_port_type (ImmEdit *self, const ImmPort *port, const char *type,
                                  GError **error);

/* With no size it is a plain port. */
ImmPatch *imm_edit_set_port_size (ImmEdit *self, const ImmPort *port, const char *size,
                                  GError **error);

/* `names` ends in NULL, here and below. The statements of those components and of the couplings
 * among them. If they need declarations of the user's, it is a whole file that ends with them. */
char *imm_edit_copy (ImmEdit *self, const char *const *names, GError **error);
/* Adds such statements under fresh names, with the declarations that the file lacks. With a place,
 * that is their top left corner. */
ImmPatch *imm_edit_paste (ImmEdit *self, const char *text, const ImmPlace *place, GError **error);

/* Both keep the order of every bag, the number of paths between any two ports, the values of
 * parameters and, under Classic DEVS, the order of selection; what would not is refused. Paths
 * change, and with them the components' random streams. */
ImmPatch *imm_edit_group (ImmEdit *self, const char *const *names, const char *type_name,
                          GError **error);
/* Also removes the declaration of the component's type if nothing else uses it. */
ImmPatch *imm_edit_ungroup (ImmEdit *self, const char *name, GError **error);

/* Adds a model that extends this one, which may be another file's, as the new root. It passes on
 * every parameter; `values` has an expression for each, for those that have no default. It
 * gets a copy of the dashboard. */
ImmPatch *imm_edit_extend (ImmEdit *self, const char *name, const char *const *values,
                           GError **error);

/* Whether the type is the model, or has it inside at any depth. */
gboolean imm_type_holds_model (const ImmModel *type, const ImmModel *model);
/* Why values cannot go from one port to the other, or NULL if they can. */
char *imm_explain_misfit (const char *source, const ImmType *from, const char *target,
                          const ImmType *into);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (ImmEdit, imm_edit_clear)
