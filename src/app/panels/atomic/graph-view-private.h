/* Shared by the graph view's picture (graph-view.c) and its input (graph-gestures.c and
 * graph-dragging.c). */
#pragma once

#include "app/panels/atomic/graph-view.h"
#include "debugger/transition-trace.h"
#include "draw/phase-graph/figure.h"

/* A figure, or the order for one, with the program that it borrows from. */
typedef struct {
  ImmProgram *program;
  const ImmModel *model;
  ImmTheme theme;
  GHashTable *earlier; /* see imm_phase_figure_new () */
  ImmPhaseFigure *figure;
} ImmGraphState;

typedef enum {
  IMM_DRAG_NONE,
  IMM_DRAG_PAN,
  IMM_DRAG_PHASE,
  IMM_DRAG_TRANSITION,
  IMM_DRAG_BEND,
} ImmDragKind;

typedef struct {
  ImmDragKind kind;
  gboolean is_under_way;
  int part;             /* the phase or the edge that was taken */
  int target;           /* the phase that a new transition would lead to, or -1 */
  ImmFigurePoint home;  /* the phase's place or the edge's bend before */
  ImmFigurePoint start; /* these two in the widget */
  ImmFigurePoint point;
} ImmGraphDrag;

struct _ImmGraphView {
  GtkWidget parent_instance;
  ImmWorkbench *workbench;
  ImmGraphState *graph_state; /* on show; NULL at first */
  ImmGraphState *waiting;     /* to be laid out next */
  ImmJob *laying_out;
  GPtrArray *accessible_parts; /* GtkWidget: the phases, then the edges */
  GtkWidget *menu;
  GtkWidget *bar; /* buttons for what is selected */
  /* Where the phases without a place in the text were put, so that no edit moves them. */
  GHashTable *places;
  ImmPhaseMarks marks;
  ImmTransitionTrace *trace; /* whose edges are lit; it is only compared */

  gboolean fitted;  /* until the user zooms or pans */
  int fitted_width; /* of the widget at the time; 0 to fit afresh */
  int fitted_height;
  gboolean refits; /* the next figure is another arrangement */
  double zoom;
  ImmFigurePoint origin; /* of the figure, in the widget */

  ImmGraphDrag drag;
  int hovered_phase;
  gboolean pressed_selected_edge; /* the last press was on an edge that was selected already */
};

static inline ImmFigurePoint
imm_graph_view_to_figure (const ImmGraphView *self, ImmFigurePoint point)
{
  return (ImmFigurePoint){ (point.x - self->origin.x) / self->zoom,
                           (point.y - self->origin.y) / self->zoom };
}

/* Both may be -1. */
void imm_graph_view_select (ImmGraphView *self, int phase, int edge);
void imm_graph_view_move (ImmGraphView *self, double zoom, ImmFigurePoint origin);
char *imm_graph_view_describe_edge (ImmGraphView *self, int index);

gboolean imm_graph_view_is_editable (const ImmGraphView *self);

/* graph-gestures.c. Points are in the widget, and -1 is for none. */
int imm_graph_view_find_phase (const ImmGraphView *self, ImmFigurePoint point);
int imm_graph_view_find_edge (const ImmGraphView *self, ImmFigurePoint point);
/* Takes the patch, or with none reports the error. */
void imm_graph_view_apply (ImmGraphView *self, ImmPatch *patch, GError **error);
void imm_graph_view_ask_for_transition (ImmGraphView *self, int from, int to);
void imm_graph_view_update_bar (ImmGraphView *self);
void imm_graph_view_install_actions (GtkWidgetClass *class);
void imm_graph_view_add_gestures (ImmGraphView *self);

/* graph-dragging.c */
/* The phase whose outline is at that point of the widget, in a model that can be edited; or -1. */
int imm_graph_view_find_rim (const ImmGraphView *self, ImmFigurePoint in_widget);
/* Those of the phases, with room for one more. */
ImmFigurePoint *imm_graph_view_list_places (const ImmGraphView *self);
/* On the grid, or in line with another phase. */
ImmFigurePoint imm_graph_view_snap (const ImmGraphView *self, int phase, ImmFigurePoint point);
void imm_graph_view_place_phase (ImmGraphView *self, int phase, ImmFigurePoint place);
/* With no bend, the arrow finds its own way. */
void imm_graph_view_bend_edge (ImmGraphView *self, int edge, const ImmFigurePoint *bend);
void imm_graph_view_draw_drag (ImmGraphView *self, cairo_t *cr, const ImmTheme *theme);
void imm_graph_view_add_dragging (ImmGraphView *self);
