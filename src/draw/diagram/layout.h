/* Gives places to the boxes of one coupled model, and routes to its wires. */
#pragma once

#include "draw/diagram/diagram.h"

/* Boxes keep this far apart, which leaves their pins room for wires. */
#define IMM_LAYOUT_MIN_GAP_X 60
#define IMM_LAYOUT_MIN_GAP_Y 20

/* A wire leaves and enters a box straight, for this many steps of the grid. */
#define IMM_LAYOUT_STUB 2

/* A coordinate from the text, on the grid and within bounds. */
double imm_tame_place (double value);

/* The arrays hold ImmBox and ImmWire. */

/* A place for each component, from left to right along the wires, whatever its @ says. */
ImmPoint *imm_composition_arrange (GPtrArray *components, GPtrArray *wires);
/* Pushes boxes apart. Those with a place of their own give way last. */
void imm_composition_separate (GPtrArray *components);
/* Puts the model's own ports, all of one kind, on their side of `content`. */
void imm_composition_place_ports (GPtrArray *ports, GPtrArray *components, GPtrArray *wires,
                                  ImmRect content);
/* Right-angled routes around the boxes. Wires share a stretch only if they have the same source
 * or the same target, unless there is no other way. The effort is bounded. A wire that is routed by
 * hand comes with its points, and the others heed it. */
void imm_composition_route (GPtrArray *boxes, GPtrArray *wires);
