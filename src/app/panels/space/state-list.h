/* The members of an enum, each with its colour and name, to be renamed, added and removed.
 *
 * Signal: "colored" when the user picks a colour. */
#pragma once

#include <gtk/gtk.h>

#include "draw/theme.h"

#define IMM_TYPE_STATE_LIST (imm_state_list_get_type ())
G_DECLARE_FINAL_TYPE (ImmStateList, imm_state_list, IMM, STATE_LIST, GtkBox)

ImmStateList *imm_state_list_new (void);
/* For each member that the enum has, in order. */
void imm_state_list_add (ImmStateList *self, const char *name, ImmColor color);
/* Both leave out a new state that has no name. The first gives ImmEnumMember, and the second
 * GtkColorChooser. */
GArray *imm_state_list_read (ImmStateList *self);
GPtrArray *imm_state_list_get_swatches (ImmStateList *self);

/* A GtkColorChooser with that accessible name. */
GtkWidget *imm_color_button_new (ImmColor color, const char *name);
