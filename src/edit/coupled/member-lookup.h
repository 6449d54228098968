/* What the gestures share: finding things among a coupled model's members, and refusing. */
#pragma once

#include "edit/coupled/diagram-edits.h"
#include "edit/nodes.h"

/* NULL, with an error, if the model is in another file. */
ImmPatch *imm_edit_begin (ImmEdit *self, GError **error);
/* Takes the patch, and gives it back unless it would add an error. */
ImmPatch *imm_edit_finish (ImmEdit *self, ImmPatch *patch, GError **error);
/* Both give FALSE. With a node, the error is IMM_EDIT_ERROR_TEXT_ONLY. */
gboolean imm_edit_refuse (ImmEdit *self, const ImmNode *obstacle, GError **error,
                          const char *format, ...) G_GNUC_PRINTF (4, 5);
gboolean imm_edit_refuse_generated (ImmEdit *self, const ImmNode *statement, GError **error);

const ImmSyntax *imm_edit_get_syntax (const ImmEdit *self);
const ImmNode *imm_model_get_body (const ImmModel *model);
const ImmComponentName *imm_model_find_component (const ImmModel *model, const char *name);
/* The statement of a component or a whole array that is not under a `for` or an `if`. */
const ImmNode *imm_edit_find_plain_component (ImmEdit *self, const char *name, GError **error);
/* Puts the text after the last member of that kind, or else where such members usually stand. */
void imm_edit_insert_in_order (const ImmEdit *self, ImmPatch *patch, ImmNodeKind kind,
                               const char *text);

/* A `couple` right in the body, not a `broadcast` or a `hypercube`. */
gboolean imm_is_plain_coupling (const ImmNode *statement, const ImmNode *body);

/* Whether a coupling names its value, translates it, or has a `when` or a `while`. */
gboolean imm_coupling_has_clauses (const ImmNode *statement);
/* What follows its last target: its `when` and its `while`, or nothing. */
ImmSpan imm_coupling_get_tail (const ImmNode *statement);
/* The `while` of a component or a coupling that the node is in, or NULL. */
const ImmNode *imm_node_find_condition (const ImmNode *node);
/* For a gesture that has failed: if a `while` reads that component, makes this the reason. */
void imm_edit_blame_condition (ImmEdit *self, const ImmNode *component, GError **error);
gboolean imm_edit_refuse_clauses (ImmEdit *self, const ImmNode *statement, GError **error);

/* The NAME that an end of a coupling, or an item of `select`, starts with. */
const ImmNode *imm_end_get_head (const ImmNode *end);
/* NULL for one of the model's own ports. */
const char *imm_end_get_component (const ImmNode *end);
/* NULL if any type fits there, or if it depends on a choice. */
const ImmType *imm_end_get_type (const ImmModel *model, const ImmNode *end, gboolean is_source);
/* Removes the ends and the items of `select` that are in the set, and the statements that this
 * leaves without a source or without any item. */
void imm_patch_remove_ends (ImmPatch *patch, const ImmNode *scope, GHashTable *ends);

/* FALSE unless the component has an @ of two plain numbers. */
gboolean imm_component_get_place (const ImmNode *component, ImmPlace *place);
/* The top left of such places among the members. */
gboolean imm_components_get_corner (GPtrArray *components, ImmPlace *corner);
/* Where what comes before the @ of a component or a port ends. */
guint32 imm_node_find_end_before_place (const ImmNode *node);
/* Changes those of the two numbers in the group that differ. */
void imm_patch_set_pair (ImmPatch *patch, const ImmNode *group, double x, double y);
/* Of a component, a port, an annotation or a `show`. */
void imm_patch_set_place (ImmPatch *patch, const ImmNode *component, double x, double y);
/* " @ (x, y)", or nothing for NULL. */
char *imm_spell_place (const ImmPlace *place);
/* A plain value of the type, as an expression. */
void imm_append_sample (GString *out, const ImmType *type);
/* "JobQueue" gives "job_queue". */
char *imm_name_for_component (const char *type_name);

/* A statement with the comment lines above it and the comment after it, if it has its lines to
 * itself; otherwise just the statement. */
ImmSpan imm_patch_find_annotated (const ImmPatch *patch, const ImmNode *statement);
/* Joins the texts with ", ". */
char *imm_join_items (GPtrArray *texts);
