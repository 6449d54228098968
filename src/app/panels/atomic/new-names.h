/* The names that a transition brings into its model: offers to declare an unknown one, and a row
 * for each that has been accepted, in which its type and its value can be changed.
 *
 * Signal "activate" (gboolean by_enter): Enter was pressed in a row, or else an offer accepted. */
#pragma once

#include "edit/atomic/members.h"

#include <gtk/gtk.h>

#define IMM_TYPE_NEW_NAMES (imm_new_names_get_type ())
G_DECLARE_FINAL_TYPE (ImmNewNames, imm_new_names, IMM, NEW_NAMES, GtkBox)

/* The ImmMember that one name can become. It keeps the array; their texts must be interned. */
void imm_new_names_offer (ImmNewNames *self, GArray *members);
/* Appends the accepted ImmMember, with interned texts. */
void imm_new_names_list (ImmNewNames *self, GArray *members);
/* What an entry holds, without blanks around it and interned; NULL if that is nothing. */
const char *imm_entry_intern_text (GtkEditable *entry);
