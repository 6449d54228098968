/* A slider, switch, chooser or button of the dashboard. */
#pragma once

#include "app/panels/dashboard/shown-dashboard.h"

#define IMM_TYPE_CONTROL (imm_control_get_type ())
G_DECLARE_FINAL_TYPE (ImmControl, imm_control, IMM, CONTROL, GtkBox)

/* The group gives the names of all controls one width. */
GtkWidget *imm_control_new (ImmShownDashboard *shown, ImmItemKind kind, GtkSizeGroup *names);
ImmItemKind imm_control_get_kind (ImmControl *self);
/* Call it for each new view, with an item of its kind that has no error. */
void imm_control_show (ImmControl *self, int position);
/* The same for a control that is no item of the dashboard. It borrows the readout. */
void imm_control_show_own (ImmControl *self, const ImmReadout *readout);
