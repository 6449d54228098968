/* A stack of panels with a row of tabs. A panel has a tab while it is of use or in front. */
#pragma once

#include "app/workbench/panel.h"

#define IMM_TYPE_PAGES (imm_pages_get_type ())
G_DECLARE_FINAL_TYPE (ImmPages, imm_pages, IMM, PAGES, AdwBin)

/* Property: "front", the name of the panel in front, or NULL; it cannot be set.
 * Signal: "tab-clicked", even on the one in front. */
ImmPages *imm_pages_new (ImmWorkbench *workbench);
/* For the caller to place. */
GtkWidget *imm_pages_get_tabs (ImmPages *self);

void imm_pages_add (ImmPages *self, const ImmPanel *panel, GtkWidget *widget);
/* FALSE if it has no such panel. */
gboolean imm_pages_show (ImmPages *self, const char *name);
gboolean imm_pages_has_tab (ImmPages *self, const char *name);
const char *imm_pages_get_front (ImmPages *self);
