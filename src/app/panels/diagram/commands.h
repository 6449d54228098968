/* What can be done on the canvas, whether by the mouse, a key or a menu. Those without a subject
 * act on the selection. */
#pragma once

#include "app/panels/diagram/array-wires.h"
#include "app/panels/diagram/canvas.h"
#include "app/panels/diagram/editing.h"

/* The coupled model that a box is a component or a port of. */
const ImmInstance *imm_box_get_network (const ImmBox *box);

/* Places */

/* Adds a type from the library around a point of the diagram, or with NULL wherever there is room.
 * An empty or inherited box at the point takes the type instead. */
void imm_diagram_add (ImmDiagramCanvas *canvas, const char *id, const ImmPoint *at);
/* Boxes that were placed stay where they are, so the selection lands at the nearest free spot; with
 * `goes_on`, at the next one in its direction. */
void imm_diagram_move (ImmDiagramCanvas *canvas, ImmPoint by, gboolean goes_on);
/* `part` is 0 for the left or top edges, 0.5 for the middles and 1 for the others. */
void imm_diagram_align (ImmDiagramCanvas *canvas, GtkOrientation axis, double part);
/* Evens out the gaps between the first and the last. */
void imm_diagram_distribute (ImmDiagramCanvas *canvas, GtkOrientation axis);
void imm_diagram_arrange (ImmDiagramCanvas *canvas);
/* Adds to a patch, which it takes and which may be NULL, the present places of the boxes that have
 * none, so that they stay where they are beside those that have. */
ImmPatch *imm_diagram_keep_places (ImmDiagramCanvas *canvas, ImmEditing *editing, ImmPatch *patch,
                                   gboolean adds_a_place);
/* Commits, and zooms out if the diagram has outgrown the view. */
gboolean imm_diagram_commit (ImmDiagramCanvas *canvas, ImmEditing *editing, ImmPatch *patch);

/* Couplings. The pins may come in either order. */

/* NULL if they can be coupled. */
char *imm_explain_pins (const ImmPin *a, const ImmPin *b);
/* With `to_new_port`, the second pin is an empty box's, and the box gets another like it. */
void imm_diagram_couple (ImmDiagramCanvas *canvas, const ImmPin *a, const ImmPin *b,
                         ImmWireExtent extent, gboolean to_new_port);
/* Offers the couplings that a box can take part in, or only one of its pins. */
void imm_diagram_offer_couplings (ImmDiagramCanvas *canvas, const ImmBox *box, const ImmPin *only,
                                  ImmRect near);
void imm_diagram_add_port (ImmDiagramCanvas *canvas, gboolean is_input);

/* Routes */

/* Moves a segment of a wire across its own direction. */
void imm_diagram_move_segment (ImmDiagramCanvas *canvas, const ImmWire *wire, guint segment,
                               ImmPoint by);
/* The same for the middlemost segment that can go that way. */
void imm_diagram_nudge_wire (ImmDiagramCanvas *canvas, const ImmWire *wire, ImmPoint by);
/* Adds to a patch that the wires between the ImmBox go along with them. */
void imm_diagram_carry_routes (ImmDiagramCanvas *canvas, ImmEditing *editing, ImmPatch *patch,
                               GPtrArray *boxes, ImmPoint by);
void imm_diagram_route_automatically (ImmDiagramCanvas *canvas);
/* The pin takes the place of the wire's source, or of its target. */
void imm_diagram_reconnect (ImmDiagramCanvas *canvas, const ImmWire *wire, const ImmPin *pin);
void imm_diagram_offer_reconnections (ImmDiagramCanvas *canvas);

/* The looks of boxes */

void imm_diagram_flip (ImmDiagramCanvas *canvas);
void imm_diagram_toggle_unused_ports (ImmDiagramCanvas *canvas);
/* Whether they are different ports on one side of a component. */
gboolean imm_pins_can_trade_places (const ImmPin *a, const ImmPin *b);
/* Puts the port of the first pin where that of the second is. */
void imm_diagram_move_port (ImmDiagramCanvas *canvas, const ImmPin *pin, const ImmPin *to);
void imm_diagram_ask_for_port_order (ImmDiagramCanvas *canvas);

/* Annotations */

void imm_diagram_ask_for_annotation (ImmDiagramCanvas *canvas, ImmAnnotationKind kind);
void imm_diagram_ask_to_reword (ImmDiagramCanvas *canvas);
void imm_diagram_resize (ImmDiagramCanvas *canvas, const ImmAnnotation *annotation, ImmPoint by);

/* The selection */

void imm_diagram_delete (ImmDiagramCanvas *canvas);
gboolean imm_diagram_copy (ImmDiagramCanvas *canvas);
void imm_diagram_paste (ImmDiagramCanvas *canvas);
void imm_diagram_duplicate (ImmDiagramCanvas *canvas);
void imm_diagram_ungroup (ImmDiagramCanvas *canvas);
void imm_diagram_ask_to_group (ImmDiagramCanvas *canvas);
void imm_diagram_ask_to_rename (ImmDiagramCanvas *canvas);
void imm_diagram_ask_for_type (ImmDiagramCanvas *canvas, gboolean for_new_component);
void imm_diagram_open (ImmDiagramCanvas *canvas);
void imm_diagram_show_text (ImmDiagramCanvas *canvas);

/* Inheritance */

void imm_diagram_ask_to_extend (ImmDiagramCanvas *canvas);
void imm_diagram_take_back_replacement (ImmDiagramCanvas *canvas);

/* The only selected box, or NULL. */
const ImmBox *imm_diagram_get_single (ImmDiagramCanvas *canvas);
/* Where a popover about a part of the diagram points: always within the widget. */
GdkRectangle imm_diagram_point_at (ImmDiagramCanvas *canvas, ImmRect rect);
