/* Takes a gesture to the document, and tells the user what came of it. */
#pragma once

#include "app/editors/apply-edit.h"
#include "edit/coupled/diagram-edits.h"

/* Start from { 0 }, and pass `edit` and `error` to one of the gestures. */
typedef struct {
  ImmWorkbench *workbench;
  ImmTree *tree; /* keeps the edit's program alive after the document has changed */
  char *path;    /* of the coupled model */
  ImmEdit edit;
  GError *error;
} ImmEditing;

/* FALSE, after saying so, if the text has changed since `network` was built. */
gboolean imm_editing_begin (ImmEditing *self, ImmWorkbench *workbench, const ImmInstance *network);
/* Applies the patch, which it takes, and selects the components that it made. With NULL it shows
 * the error, and the text that is in the way. */
gboolean imm_editing_commit (ImmEditing *self, ImmPatch *patch);
void imm_editing_clear (ImmEditing *self);

/* These take a component's path, and an id from the library. */
void imm_change_type (ImmWorkbench *workbench, const char *path, const char *id);
/* Adds a component, or with a name changes that one's type. `place` may be NULL. */
ImmPatch *imm_editing_use_type (ImmEditing *self, const char *name, const char *id,
                                const ImmPlace *place);
/* The selection follows a renamed component. */
gboolean imm_rename_component (ImmWorkbench *workbench, const char *path, const char *name,
                               GError **error);
gboolean imm_rename_declaration (ImmWorkbench *workbench, const ImmNode *declaration,
                                 const char *name, GError **error);

/* The sentence for a component that draws, and has got another path. */
char *imm_warn_of_draws (const char *component);

/* Whether the run is under Classic DEVS. */
gboolean imm_runs_classic (ImmWorkbench *workbench);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (ImmEditing, imm_editing_clear)
