/* The body of a document's window: sidebar, views, inspector, transport bar and bottom panes,
 * with their sizes remembered.
 *
 * Properties: "show-sidebar", "show-inspector" and "show-panes". */
#pragma once

#include "app/window/stage.h"

#define IMM_TYPE_WORKSPACE (imm_workspace_get_type ())
G_DECLARE_FINAL_TYPE (ImmWorkspace, imm_workspace, IMM, WORKSPACE, AdwBin)

ImmWorkspace *imm_workspace_new (ImmWorkbench *workbench);

ImmStage *imm_workspace_get_stage (ImmWorkspace *self);
AdwViewStack *imm_workspace_get_views (ImmWorkspace *self);

/* Each goes after those already there. */
void imm_workspace_add_view (ImmWorkspace *self, const char *name, const char *title,
                             const char *icon, GtkWidget *widget);
void imm_workspace_add_pane (ImmWorkspace *self, const char *name, const char *title,
                             GtkWidget *widget);
void imm_workspace_add_sidebar (ImmWorkspace *self, const char *title, GtkWidget *widget);
void imm_workspace_add_inspector (ImmWorkspace *self, GtkWidget *widget);
void imm_workspace_set_transport (ImmWorkspace *self, GtkWidget *widget);

/* Once everything has been added. The size is the one that the window will ask for. */
void imm_workspace_restore_layout (ImmWorkspace *self, int width, int height);
void imm_workspace_remember_layout (ImmWorkspace *self);
