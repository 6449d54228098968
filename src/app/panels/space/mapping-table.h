/* The table of a space's variables and the ports that map to them, edited in place.
 *
 * Signal: "chosen" when another variable is chosen. */
#pragma once

#include "app/panels/space/shown-space.h"

#define IMM_TYPE_MAPPING_TABLE (imm_mapping_table_get_type ())
G_DECLARE_FINAL_TYPE (ImmMappingTable, imm_mapping_table, IMM, MAPPING_TABLE, GtkGrid)

ImmMappingTable *imm_mapping_table_new (ImmShownSpace *shown_space);
void imm_mapping_table_update (ImmMappingTable *self);
/* The variable of the row that is ticked; NULL if there is none. */
const ImmVariable *imm_mapping_table_get_chosen (ImmMappingTable *self);
