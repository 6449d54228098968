/* The pins that stand for the ports of an instance. */
#pragma once

#include "draw/diagram/diagram.h"

/* An ImmPin for each input, or for each output, in the order in which they are declared. The caller
 * owns their names, and fills in their box, side and offset. */
GArray *imm_list_pins (const ImmInstance *instance, gboolean is_input);
/* As a `route` spells it: a pin that members share goes by the first of them. */
char *imm_pin_spell_for_route (const ImmPin *self);
char *imm_wire_spell_for_route (const ImmWire *self);
/* Its port's, without a member. */
const char *imm_pin_get_port_name (const ImmPin *self);
/* Flips a component's box, and orders and hides its pins, as a `show` line says. Pointers to its
 * pins are void afterwards. `coupled` is a set of ImmPin. */
void imm_box_apply_show (ImmBox *self, const ImmNode *show, GHashTable *coupled);
