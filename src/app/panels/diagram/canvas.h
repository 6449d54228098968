/* The widget that shows the workbench's coupled model, live. It keeps the diagram, the view and the
 * selection; the files beside it add what the mouse, the keyboard and a screen reader do there.
 *
 * Signals, with no arguments:
 *   "diagram-changed"      every pointer into the old diagram is void
 *   "selection-changed" */
#pragma once

#include "app/workbench/workbench.h"
#include "draw/diagram/painter.h"

#define IMM_TYPE_DIAGRAM_CANVAS (imm_diagram_canvas_get_type ())
G_DECLARE_FINAL_TYPE (ImmDiagramCanvas, imm_diagram_canvas, IMM, DIAGRAM_CANVAS, GtkWidget)

typedef enum {
  IMM_DRAFT_NONE,
  IMM_DRAFT_BAND, /* a rectangle between the two points */
  IMM_DRAFT_WIRE,
  IMM_DRAFT_ROUTE,
} ImmDraftKind;

/* What a gesture under way has drawn, in the diagram's coordinates. A new diagram clears it. */
typedef struct {
  ImmDraftKind kind;
  ImmPoint from;
  ImmPoint to;
  const ImmPin *hovered_pin;
  GArray *corners;     /* ImmPoint of a route; the canvas frees it */
  GHashTable *fitting; /* ImmPin; the canvas frees it */
  char *refusal;       /* why a wire cannot end here; likewise */
  char *hint;          /* what it would couple, if that is not plain to see; likewise */
} ImmDraft;

ImmDiagramCanvas *imm_diagram_canvas_new (ImmWorkbench *workbench);
ImmWorkbench *imm_diagram_canvas_get_workbench (ImmDiagramCanvas *self);
/* NULL until there is one. */
const ImmDiagram *imm_diagram_canvas_get_diagram (ImmDiagramCanvas *self);
ImmLook imm_diagram_canvas_get_look (ImmDiagramCanvas *self);
void imm_diagram_canvas_toggle_expanded (ImmDiagramCanvas *self, const char *key);

/* Change it, then queue a draw. */
ImmDraft *imm_diagram_canvas_get_draft (ImmDiagramCanvas *self);
void imm_diagram_canvas_clear_draft (ImmDiagramCanvas *self);
/* Shows the selected boxes moved by that much, until the model next changes. */
void imm_diagram_canvas_preview_move (ImmDiagramCanvas *self, ImmPoint by);

/* The view. It fits the diagram by itself until it is zoomed, panned or held. */

double imm_diagram_canvas_get_zoom (ImmDiagramCanvas *self);
ImmPoint imm_diagram_canvas_to_diagram (ImmDiagramCanvas *self, double x, double y);
GdkRectangle imm_diagram_canvas_to_widget (ImmDiagramCanvas *self, ImmRect rect);
/* The part of the diagram that is in view. */
ImmRect imm_diagram_canvas_get_view (ImmDiagramCanvas *self);
/* Both in the widget's coordinates. */
void imm_diagram_canvas_zoom_at (ImmDiagramCanvas *self, double factor, double x, double y);
void imm_diagram_canvas_pan (ImmDiagramCanvas *self, double dx, double dy);
void imm_diagram_canvas_fit (ImmDiagramCanvas *self);
void imm_diagram_canvas_hold_view (ImmDiagramCanvas *self);
void imm_diagram_canvas_scroll_to (ImmDiagramCanvas *self, ImmRect rect);

/* The selection: the workbench's components, and ports, wires and annotations besides, all by key.
 */

gboolean imm_diagram_canvas_is_selected (ImmDiagramCanvas *self, const char *key);
/* These borrow from the diagram. */
GPtrArray *imm_diagram_canvas_list_selected_boxes (ImmDiagramCanvas *self);
GPtrArray *imm_diagram_canvas_list_selected_wires (ImmDiagramCanvas *self);
GPtrArray *imm_diagram_canvas_list_selected_annotations (ImmDiagramCanvas *self);
/* NULL unless one wire, or one annotation, is all that is selected. */
const ImmWire *imm_diagram_canvas_get_lone_wire (ImmDiagramCanvas *self);
const ImmAnnotation *imm_diagram_canvas_get_lone_annotation (ImmDiagramCanvas *self);
/* `keys` ends in NULL, or is NULL. With `toggle` each is added or taken out, and the rest stay. */
void imm_diagram_canvas_select (ImmDiagramCanvas *self, const char *const *keys, gboolean toggle);
void imm_diagram_canvas_select_one (ImmDiagramCanvas *self, const char *key);
/* Gives the keyboard to a box or wire, or with NULL to the canvas. */
void imm_diagram_canvas_focus (ImmDiagramCanvas *self, const char *key);
/* NULL if no box or wire has the keyboard. */
const char *imm_diagram_canvas_get_focused (ImmDiagramCanvas *self);
