/* The actions and outputs that can be picked for a transition, instead of being typed. */
#pragma once

#include "lang/model.h"

#include <gio/gio.h>

/* Each item activates the action with a "(sss)": a statement in three parts, whose middle one is
 * likely to be typed over. `received` names the transition's input, if that has a value. Its
 * type is NULL if the port is yet to be declared. */
GMenuModel *imm_action_menu_new (const ImmModel *model, const char *received,
                                 const ImmType *received_type, const char *action);
GMenuModel *imm_output_menu_new (const ImmModel *model, const char *action);
