/* Wires that are led by hand. A `route` lists points, and the wire goes across and then up or down
 * to each in turn, and last to its target. All arrays hold ImmPoint. */
#pragma once

#include "draw/diagram/diagram.h"

#define IMM_ROUTE_MAX_POINTS 40

/* The points of a `route` line; none if it leaves the wire to the router. */
GArray *imm_route_read_points (const ImmNode *route);
/* The corners of a wire through the points, from pin to pin. The first and the last give way to
 * boxes that have moved. NULL if the wire could not leave and enter its boxes straight, or would
 * pass under one of the ImmBox. */
GArray *imm_route_trace (const ImmWire *wire, const GArray *points, const GPtrArray *boxes);
/* The points for the wire with one segment moved across its own direction. Segment 0 starts at the
 * source. One that ends at a pin leaves a short piece there. */
GArray *imm_route_move_segment (const ImmWire *wire, guint segment, ImmPoint by);

ImmRect imm_wire_get_segment (const ImmWire *self, guint segment);
guint imm_wire_find_nearest_segment (const ImmWire *self, ImmPoint point);
