/* The states and the directions of a space, as a rule table names and turns them. */
#pragma once

#include "lang/model.h"

/* A larger neighbourhood has no pictures and no grids of weights. */
#define IMM_MOST_PICTURED_NEIGHBOURS 48

/* 2 for a bool, the members of an enum, and 0 for any other type. */
guint imm_count_states (const ImmType *type);
/* NULL unless the model has that variable. */
const ImmVariable *imm_rule_find_variable (const ImmModel *model, const char *name);

gboolean imm_space_can_be_pictured (const ImmSpace *space);
/* Twice a direction's distance to the right, which is a whole number on hexagons too. */
int imm_direction_get_across (const ImmDirection *self);
/* What stands between the brackets of nb[…]. */
char *imm_direction_spell (const ImmModel *model, guint direction);
/* The reverse, from the group of indices. -1 unless it is one fixed direction. */
int imm_direction_read (const ImmModel *model, const ImmNode *indices);

/* Turns a value for each direction clockwise: by a quarter on squares, by a sixth on hexagons, and
 * by half on a line. FALSE, with nothing changed, if the neighbourhood does not turn into itself.
 */
gboolean imm_neighbourhood_turn (const ImmSpace *space, double *cells);

/* FALSE unless it is a number, perhaps after a minus. */
gboolean imm_node_read_number (const ImmNode *node, double *number);
