/* The grid on which wires are routed, and the search for one cheap path through it. Only the lines
 * near boxes exist, so empty space costs nothing. Nodes are numbered row by row. */
#pragma once

#include "draw/diagram/diagram.h"

typedef enum {
  IMM_ROUTING_GRID_ACROSS =
      1 << 0, /* a wire runs through it from side to side; a corner has both */
  IMM_ROUTING_GRID_UPRIGHT = 1 << 1,
  IMM_ROUTING_GRID_CROSSING = 1 << 2, /* of two wires that do not meet */
  IMM_ROUTING_GRID_FORK = 1 << 3,
  IMM_ROUTING_GRID_MERGE = 1 << 4,
  IMM_ROUTING_GRID_BOX = 1 << 5,
  IMM_ROUTING_GRID_BESIDE_BOX = 1 << 6,
  IMM_ROUTING_GRID_APPROACH = 1 << 7, /* in front of a box's inputs, where messages come to rest */
} ImmRoutingGridFlags;

typedef struct ImmRoutingGrid ImmRoutingGrid;

/* It also has lines for the points that the wires have so far. NULL if the boxes are spread over
 * too many lines. */
ImmRoutingGrid *imm_routing_grid_new (GPtrArray *boxes, GPtrArray *wires);
void imm_routing_grid_free (ImmRoutingGrid *self);

guint imm_routing_grid_find_node (const ImmRoutingGrid *self, ImmPoint point);
ImmPoint imm_routing_grid_get_point (const ImmRoutingGrid *self, guint node);
/* ImmRoutingGridFlags, by node. */
guint8 *imm_routing_grid_get_flags (ImmRoutingGrid *self);

/* A search starts afresh, heads for `aim`, and ends at whichever goal is cheapest. */
void imm_routing_grid_begin (ImmRoutingGrid *self, ImmPoint aim);
void imm_routing_grid_add_start (ImmRoutingGrid *self, guint node, gboolean upright, guint cost);
void imm_routing_grid_add_goal (ImmRoutingGrid *self, guint node);
/* The guint nodes from a start to a goal; NULL if there is no way or the effort is used up. */
GArray *imm_routing_grid_search (ImmRoutingGrid *self, gboolean may_overlap);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmRoutingGrid, imm_routing_grid_free)
