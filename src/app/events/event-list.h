/* The rows of the event list. Only those in view are ever put into words, so a million of them
 * scroll as well as ten.
 *
 * Signal "changed" (self): the number of rows, or which is selected. */
#pragma once

#include "app/workbench/workbench.h"
#include "trace/selection.h"

#define IMM_TYPE_EVENT_LIST (imm_event_list_get_type ())
G_DECLARE_FINAL_TYPE (ImmEventList, imm_event_list, IMM, EVENT_LIST, GtkDrawingArea)

ImmEventList *imm_event_list_new (ImmWorkbench *workbench);
/* For a scrollbar beside it. */
GtkAdjustment *imm_event_list_get_scroll (ImmEventList *self);

void imm_event_list_set_filter (ImmEventList *self, ImmEventKinds kinds, const char *words);
guint imm_event_list_count (ImmEventList *self);
/* The history that the selected event is in, or NULL if there is none. */
const ImmHistory *imm_event_list_get_selected (ImmEventList *self, guint64 *event);
/* Takes the run to just after an event's cycle, and selects its component. */
void imm_event_list_go_to (ImmEventList *self, guint64 event);
