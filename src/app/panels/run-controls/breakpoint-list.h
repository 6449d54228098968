/* The breakpoints of a window. The list also shows where a run has stopped. */
#pragma once

#include "app/workbench/workbench.h"

#define IMM_TYPE_BREAKPOINT_LIST (imm_breakpoint_list_get_type ())
G_DECLARE_FINAL_TYPE (ImmBreakpointList, imm_breakpoint_list, IMM, BREAKPOINT_LIST, GObject)

ImmBreakpointList *imm_breakpoint_list_new (ImmWorkbench *workbench);

guint imm_breakpoint_list_count (ImmBreakpointList *self);
char *imm_breakpoint_list_describe (ImmBreakpointList *self, guint position);
/* Gives its position. */
guint imm_breakpoint_list_add (ImmBreakpointList *self, const ImmBreakpoint *breakpoint);
void imm_breakpoint_list_remove (ImmBreakpointList *self, guint position);
/* On the line of the text's cursor. */
void imm_breakpoint_list_toggle_line (ImmBreakpointList *self);
