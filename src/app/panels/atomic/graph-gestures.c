#include "app/panels/atomic/graph-view-private.h"

#include "app/editors/member-dialog.h"
#include "app/panels/atomic/transition-card.h"
#include "app/widgets/helpers.h"

#include <glib/gi18n.h>
#include <math.h>

#define REACH 8.0
#define NUDGE 10.0
#define ZOOM_STEP 1.25
#define SMALLEST_ZOOM 0.05
#define LARGEST_ZOOM 4.0
#define SCROLL_STEP 40.0

static const ImmPhaseGraph *
get_graph (ImmGraphView *self)
{
  return self->graph_state->figure->graph;
}

static const char *
get_selected_phase (ImmGraphView *self)
{
  int phase = self->marks.selected_phase;

  return phase >= 0 ? imm_phase_graph_get_phase (get_graph (self), phase)->name : NULL;
}

/* Start arrows and confluent edges come from code that is not drawn. */
static gboolean
has_drawn_edge (ImmGraphView *self)
{
  int edge = self->marks.selected_edge;
  ImmPhaseEdgeKind kind =
      edge >= 0 ? imm_phase_graph_get_edge (get_graph (self), edge)->kind : IMM_PHASE_EDGE_INITIAL;

  return kind == IMM_PHASE_EDGE_INTERNAL || kind == IMM_PHASE_EDGE_EXTERNAL;
}

static void
show_code (GtkWidget *widget, const char *action, GVariant *parameter)
{
  ImmGraphView *self = IMM_GRAPH_VIEW (widget);
  ImmSpan span;

  if (self->marks.selected_edge < 0)
    return;
  span = imm_phase_graph_get_edge (get_graph (self), self->marks.selected_edge)->statement;
  g_signal_emit_by_name (self, "show-code", &span);
}

void
imm_graph_view_apply (ImmGraphView *self, ImmPatch *patch, GError **error)
{
  if (patch == NULL || patch->replacements->len > 0)
    imm_apply_or_report (self->workbench, patch, *error);
  g_clear_pointer (&patch, imm_patch_free);
}

/* `x` is the place in the figure that the card is about. */
static void
show_card (ImmGraphView *self, GtkWidget *card, double x)
{
  g_signal_emit_by_name (self, "show-card", card, self->origin.x + x * self->zoom);
}

void
imm_graph_view_ask_for_transition (ImmGraphView *self, int from, int to)
{
  const ImmFigureBox *bubbles = self->graph_state->figure->bubbles;

  if (imm_check_editable (self->workbench, self->graph_state->model))
    show_card (self,
               imm_transition_card_new (self->workbench, self->graph_state->program,
                                        get_graph (self), from, to),
               (bubbles[from].x + bubbles[to].x) / 2);
}

static void
edit_part (ImmGraphView *self, ImmLabelPart part)
{
  if (get_selected_phase (self) != NULL)
    imm_member_dialog_present (self->workbench, self->graph_state->model, IMM_MEMBER_PHASE,
                               get_selected_phase (self));
  else if (!has_drawn_edge (self))
    show_code (GTK_WIDGET (self), NULL, NULL);
  else if (imm_check_editable (self->workbench, self->graph_state->model))
    show_card (
        self,
        imm_transition_card_new_for_edge (self->workbench, self->graph_state->program,
                                          get_graph (self), self->marks.selected_edge, part),
        imm_phase_figure_locate_edge (self->graph_state->figure, self->marks.selected_edge).x);
}

/* A timed transition starts at its time, and another at the first part of its label. */
static void
edit_selected (GtkWidget *widget, const char *action, GVariant *parameter)
{
  ImmGraphView *self = IMM_GRAPH_VIEW (widget);
  int edge = self->marks.selected_edge;
  gboolean has_input = edge >= 0 && imm_phase_graph_get_edge (get_graph (self), edge)->input >= 0;
  g_autofree char *label =
      has_input ? imm_phase_graph_label_edge (get_graph (self), edge) : g_strdup ("");
  g_auto (GStrv) pieces = g_strsplit (label, IMM_PHASE_LABEL_GAP, -1);
  ImmLabelPart part = IMM_LABEL_TRIGGER;

  for (guint i = 0; pieces[i] != NULL && part == IMM_LABEL_TRIGGER; i++)
    part = imm_phase_label_classify (pieces[i], part);
  edit_part (self, part);
}

static void
delete_selected (GtkWidget *widget, const char *action, GVariant *parameter)
{
  ImmGraphView *self = IMM_GRAPH_VIEW (widget);
  const char *phase = get_selected_phase (self);
  g_autoptr (ImmPatch) patch = NULL;
  g_autoptr (GError) error = NULL;
  ImmDrawnEdge edge;

  if ((phase == NULL && !has_drawn_edge (self)) ||
      !imm_check_editable (self->workbench, self->graph_state->model))
    return;
  if (phase != NULL) {
    patch = imm_edit_remove_atomic_member (self->graph_state->program, self->graph_state->model,
                                           IMM_MEMBER_PHASE, phase, &error);
  } else {
    edge = imm_phase_graph_get_drawn_edge (get_graph (self), self->marks.selected_edge);
    patch = imm_edit_remove_transition (self->graph_state->program, self->graph_state->model, &edge,
                                        &error);
  }
  imm_apply_or_report (self->workbench, patch, error);
  if (g_error_matches (error, IMM_EDIT_ERROR, IMM_EDIT_ERROR_TEXT_ONLY))
    show_code (widget, NULL, NULL);
}

static void
start_here (GtkWidget *widget, const char *action, GVariant *parameter)
{
  ImmGraphView *self = IMM_GRAPH_VIEW (widget);
  g_autoptr (ImmPatch) patch = NULL;
  g_autoptr (GError) error = NULL;

  if (get_selected_phase (self) == NULL ||
      !imm_check_editable (self->workbench, self->graph_state->model))
    return;
  patch = imm_edit_set_initial_phase (self->graph_state->program, self->graph_state->model,
                                      get_selected_phase (self), &error);
  imm_apply_or_report (self->workbench, patch, error);
}

static void
reorder (GtkWidget *widget, const char *action, GVariant *parameter)
{
  ImmGraphView *self = IMM_GRAPH_VIEW (widget);
  g_autoptr (GError) error = NULL;
  ImmDrawnEdge edge;

  if (!has_drawn_edge (self) || !imm_check_editable (self->workbench, self->graph_state->model))
    return;
  edge = imm_phase_graph_get_drawn_edge (get_graph (self), self->marks.selected_edge);
  imm_graph_view_apply (self,
                        imm_edit_reorder_transition (self->graph_state->program,
                                                     self->graph_state->model, &edge,
                                                     g_str_has_suffix (action, "earlier"), &error),
                        &error);
}

static gboolean
has_bent_edge (ImmGraphView *self)
{
  const ImmFigureArrow *arrow =
      self->marks.selected_edge >= 0
          ? imm_phase_figure_find_arrow (self->graph_state->figure, self->marks.selected_edge)
          : NULL;

  return arrow != NULL && arrow->is_bent;
}

static void
unbend (GtkWidget *widget, const char *action, GVariant *parameter)
{
  ImmGraphView *self = IMM_GRAPH_VIEW (widget);

  if (has_bent_edge (self))
    imm_graph_view_bend_edge (self, self->marks.selected_edge, NULL);
}

static void
nudge (GtkWidget *widget, const char *action, GVariant *direction)
{
  ImmGraphView *self = IMM_GRAPH_VIEW (widget);
  int phase = self->marks.selected_phase, edge = self->marks.selected_edge;
  int right, down;

  g_variant_get (direction, "(ii)", &right, &down);
  /* The picture is behind the text, as when a key repeats. */
  if (self->laying_out != NULL)
    return;
  if (phase >= 0) {
    ImmFigureBox bubble = self->graph_state->figure->bubbles[phase];

    imm_graph_view_place_phase (
        self, phase, (ImmFigurePoint){ bubble.x + NUDGE * right, bubble.y + NUDGE * down });
  } else if (edge >= 0 && imm_phase_graph_get_edge (get_graph (self), edge)->from >= 0) {
    ImmFigurePoint bend = imm_phase_figure_find_arrow (self->graph_state->figure, edge)->bend;

    imm_graph_view_bend_edge (self, edge,
                              &(ImmFigurePoint){ bend.x + NUDGE * right, bend.y + NUDGE * down });
  }
}

static void
arrange (GtkWidget *widget, const char *action, GVariant *parameter)
{
  ImmGraphView *self = IMM_GRAPH_VIEW (widget);
  const ImmGraphState *state = self->graph_state;
  g_autoptr (GError) error = NULL;

  if (state == NULL || !imm_check_editable (self->workbench, state->model))
    return;
  g_hash_table_remove_all (self->places);
  self->refits = TRUE;
  imm_graph_view_set_model (self, state->program, state->model);
  imm_graph_view_apply (self, imm_edit_forget_phase_places (state->program, state->model, &error),
                        &error);
}

/* The picture may be behind the text. */
static const ImmGraphState *
get_newest (ImmGraphView *self)
{
  return self->waiting != NULL ? self->waiting : self->graph_state;
}

void
imm_graph_view_add_transition (ImmGraphView *self)
{
  const ImmGraphState *graph_state = get_newest (self);
  g_autoptr (ImmPhaseGraph) graph =
      graph_state != NULL ? imm_phase_graph_new (graph_state->model) : NULL;
  int from = graph_state == self->graph_state ? MAX (0, self->marks.selected_phase) : 0;

  if (graph != NULL && imm_check_editable (self->workbench, graph_state->model))
    g_signal_emit_by_name (self, "show-card",
                           imm_transition_card_new (self->workbench, graph_state->program, graph,
                                                    from, (from + 1) % (int) graph->phases->len),
                           0.0);
}

static void
add_phase_at (ImmGraphView *self, ImmFigurePoint place)
{
  g_autofree ImmFigurePoint *places = imm_graph_view_list_places (self);

  places[get_graph (self)->phases->len] = place;
  imm_member_dialog_present_new_phase (self->workbench, self->graph_state->model, places);
}

void
imm_graph_view_add_phase (ImmGraphView *self)
{
  if (self->graph_state != NULL && self->waiting == NULL)
    add_phase_at (self, imm_phase_figure_find_free_place (self->graph_state->figure));
  else if (get_newest (self) != NULL)
    imm_member_dialog_present (self->workbench, get_newest (self)->model, IMM_MEMBER_PHASE, NULL);
}

static void
zoom_around (ImmGraphView *self, double factor)
{
  ImmFigurePoint middle = { gtk_widget_get_width (GTK_WIDGET (self)) / 2.0,
                            gtk_widget_get_height (GTK_WIDGET (self)) / 2.0 };
  ImmFigurePoint fixed = imm_graph_view_to_figure (self, middle);
  double zoom = CLAMP (self->zoom * factor, MIN (self->zoom, SMALLEST_ZOOM), LARGEST_ZOOM);

  imm_graph_view_move (self, zoom,
                       (ImmFigurePoint){ middle.x - fixed.x * zoom, middle.y - fixed.y * zoom });
}

static void
zoom (GtkWidget *widget, const char *action, GVariant *parameter)
{
  ImmGraphView *self = IMM_GRAPH_VIEW (widget);

  zoom_around (self, g_str_has_suffix (action, "-in") ? ZOOM_STEP : 1 / ZOOM_STEP);
  self->fitted = g_str_has_suffix (action, "-fit");
  self->fitted_width = 0;
}

typedef struct {
  const char *label;
  const char *action;
  gboolean applies;
  gboolean has_button;
} Command;

/* Whether the selected edge and the rival before or after it can change places. Rivals follow each
 * other, and one that is certain to be taken stays last. */
static gboolean
can_swap (ImmGraphView *self, int step)
{
  int later = self->marks.selected_edge + MAX (0, step);
  const ImmPhaseEdge *edge = has_drawn_edge (self) && later < (int) get_graph (self)->edges->len
                                 ? imm_phase_graph_get_edge (get_graph (self), later)
                                 : NULL;

  return edge != NULL && edge->turn > 1 && edge->is_conditional;
}

/* The Command for what is selected, or for the background. */
static GArray *
list_commands (ImmGraphView *self)
{
  gboolean has_phase = self->marks.selected_phase >= 0, has_edge = self->marks.selected_edge >= 0;
  const Command commands[] = {
    { _ ("_Edit…"), "graph.edit", has_phase || has_drawn_edge (self), TRUE },
    { _ ("Try E_arlier"), "graph.try-earlier", can_swap (self, -1), TRUE },
    { _ ("Try _Later"), "graph.try-later", can_swap (self, 1), TRUE },
    { _ ("_Unbend"), "graph.unbend", has_bent_edge (self), TRUE },
    { _ ("Show _Code"), "graph.show-code", has_edge, FALSE },
    { _ ("Add _Transition…"), "win.add-transition", !has_edge, FALSE },
    { _ ("_Start in This Phase"), "graph.start-here", has_phase, TRUE },
    { _ ("Add _Phase…"), "win.add-phase", !has_phase && !has_edge, FALSE },
    { _ ("_Arrange Automatically"), "graph.arrange", !has_phase && !has_edge, FALSE },
    { _ ("_Delete"), "graph.delete", has_phase || has_drawn_edge (self), TRUE },
  };
  GArray *list = g_array_new (FALSE, FALSE, sizeof (Command));

  for (guint i = 0; i < G_N_ELEMENTS (commands); i++)
    g_array_append_vals (list, &commands[i], commands[i].applies ? 1 : 0);
  return list;
}

void
imm_graph_view_update_bar (ImmGraphView *self)
{
  g_autoptr (GArray) commands = list_commands (self);

  imm_box_clear (GTK_BOX (self->bar));
  for (guint i = 0; i < commands->len && imm_graph_view_is_editable (self); i++) {
    const Command *command = &g_array_index (commands, Command, i);
    g_autoptr (GString) label = g_string_new (command->label);

    g_string_replace (label, "_", "", 0);
    if (command->has_button)
      gtk_box_append (GTK_BOX (self->bar),
                      g_object_new (GTK_TYPE_BUTTON, "label", label->str, "action-name",
                                    command->action, "focus-on-click", FALSE, NULL));
  }
  gtk_widget_set_visible (self->bar, gtk_widget_get_first_child (self->bar) != NULL);
}

static void
pop_up_menu (ImmGraphView *self, ImmFigurePoint point)
{
  g_autoptr (GArray) commands = list_commands (self);
  g_autoptr (GMenu) menu = g_menu_new ();

  for (guint i = 0; i < commands->len; i++)
    g_menu_append (menu, g_array_index (commands, Command, i).label,
                   g_array_index (commands, Command, i).action);
  gtk_popover_menu_set_menu_model (GTK_POPOVER_MENU (self->menu), G_MENU_MODEL (menu));
  gtk_popover_set_pointing_to (GTK_POPOVER (self->menu),
                               &(GdkRectangle){ (int) point.x, (int) point.y, 1, 1 });
  gtk_popover_popup (GTK_POPOVER (self->menu));
}

static void
show_menu (GtkWidget *widget, const char *action, GVariant *parameter)
{
  GtkWidget *focus = gtk_widget_get_focus_child (widget);
  GtkAllocation place = { 0, 0, gtk_widget_get_width (widget), gtk_widget_get_height (widget) };

  if (focus != NULL)
    gtk_widget_get_allocation (focus, &place);
  pop_up_menu (IMM_GRAPH_VIEW (widget),
               (ImmFigurePoint){ place.x + place.width / 2.0, place.y + place.height / 2.0 });
}

void
imm_graph_view_install_actions (GtkWidgetClass *class)
{
  static const struct {
    const char *name;
    GtkWidgetActionActivateFunc activate;
    guint keys[2];
  } actions[] = {
    { "graph.edit", edit_selected, { GDK_KEY_F2, GDK_KEY_Return } },
    { "graph.delete", delete_selected, { GDK_KEY_BackSpace, GDK_KEY_Delete } },
    { "graph.show-code", show_code, { 0 } },
    { "graph.start-here", start_here, { 0 } },
    { "graph.try-earlier", reorder, { GDK_KEY_Page_Up } },
    { "graph.try-later", reorder, { GDK_KEY_Page_Down } },
    { "graph.unbend", unbend, { 0 } },
    { "graph.arrange", arrange, { 0 } },
    { "graph.menu", show_menu, { GDK_KEY_Menu } },
    { "graph.zoom-in", zoom, { GDK_KEY_plus, GDK_KEY_equal } },
    { "graph.zoom-out", zoom, { GDK_KEY_minus } },
    { "graph.zoom-fit", zoom, { GDK_KEY_0 } },
  };

  for (guint i = 0; i < G_N_ELEMENTS (actions); i++) {
    gtk_widget_class_install_action (class, actions[i].name, NULL, actions[i].activate);
    for (guint k = 0; k < G_N_ELEMENTS (actions[i].keys) && actions[i].keys[k] != 0; k++)
      gtk_widget_class_add_binding_action (class, actions[i].keys[k], 0, actions[i].name, NULL);
  }
  gtk_widget_class_add_binding_action (class, GDK_KEY_F10, GDK_SHIFT_MASK, "graph.menu", NULL);
  gtk_widget_class_install_action (class, "graph.nudge", "(ii)", nudge);
  for (guint key = GDK_KEY_Left; key <= GDK_KEY_Down; key++)
    gtk_widget_class_add_binding_action (class, key, GDK_CONTROL_MASK, "graph.nudge", "(ii)",
                                         (key == GDK_KEY_Right) - (key == GDK_KEY_Left),
                                         (key == GDK_KEY_Down) - (key == GDK_KEY_Up));
}

int
imm_graph_view_find_phase (const ImmGraphView *self, ImmFigurePoint point)
{
  return self->graph_state != NULL
             ? imm_phase_figure_find_phase (self->graph_state->figure,
                                            imm_graph_view_to_figure (self, point))
             : -1;
}

int
imm_graph_view_find_edge (const ImmGraphView *self, ImmFigurePoint point)
{
  if (self->graph_state == NULL || imm_graph_view_find_phase (self, point) >= 0)
    return -1;
  return imm_phase_figure_find_edge (self->graph_state->figure,
                                     imm_graph_view_to_figure (self, point), REACH / self->zoom);
}

static gboolean
is_on_bar (ImmGraphView *self, double x, double y)
{
  return gtk_widget_pick (GTK_WIDGET (self), x, y, GTK_PICK_DEFAULT) != GTK_WIDGET (self);
}

static void
on_pressed (GtkGestureClick *click, int n_presses, double x, double y, ImmGraphView *self)
{
  ImmFigurePoint point = { x, y };

  if (is_on_bar (self, x, y))
    return;
  self->pressed_selected_edge =
      has_drawn_edge (self) && imm_graph_view_find_edge (self, point) == self->marks.selected_edge;
  imm_graph_view_select (self, imm_graph_view_find_phase (self, point),
                         imm_graph_view_find_edge (self, point));
  if (gtk_gesture_single_get_current_button (GTK_GESTURE_SINGLE (click)) == GDK_BUTTON_SECONDARY) {
    /* The release goes to the menu, so the gesture would wait for it for ever. */
    gtk_event_controller_reset (GTK_EVENT_CONTROLLER (click));
    pop_up_menu (self, point);
  }
}

static void
on_released (GtkGestureClick *click, int n_presses, double x, double y, ImmGraphView *self)
{
  ImmFigurePoint point = imm_graph_view_to_figure (self, (ImmFigurePoint){ x, y });
  ImmLabelPart part =
      has_drawn_edge (self)
          ? imm_phase_figure_find_label_part (self->graph_state->figure,
                                              imm_shell_get_theme (self->workbench->shell),
                                              self->marks.selected_edge, point)
          : IMM_LABEL_TRIGGER;
  gboolean is_on_field = part != IMM_LABEL_TRIGGER && self->pressed_selected_edge &&
                         !self->drag.is_under_way && imm_graph_view_is_editable (self);

  if ((n_presses != 2 && !is_on_field) || is_on_bar (self, x, y) ||
      gtk_gesture_single_get_current_button (GTK_GESTURE_SINGLE (click)) != GDK_BUTTON_PRIMARY)
    return;
  if (self->marks.selected_phase >= 0 || self->marks.selected_edge >= 0)
    edit_part (self, part);
  else if (imm_graph_view_is_editable (self))
    add_phase_at (self, imm_graph_view_snap (self, -1, point));
}

static gboolean
on_scroll (GtkEventController *controller, double dx, double dy, ImmGraphView *self)
{
  if (gtk_event_controller_get_current_event_state (controller) & GDK_CONTROL_MASK)
    zoom_around (self, pow (ZOOM_STEP, -CLAMP (dy, -1, 1)));
  else if (!self->fitted)
    imm_graph_view_move (self, self->zoom,
                         (ImmFigurePoint){ self->origin.x - SCROLL_STEP * CLAMP (dx, -1, 1),
                                           self->origin.y - SCROLL_STEP * CLAMP (dy, -1, 1) });
  return GDK_EVENT_STOP;
}

static gboolean
on_query_tooltip (ImmGraphView *self, int x, int y, gboolean keyboard, GtkTooltip *tooltip)
{
  ImmFigurePoint point = { x, y };
  int edge = keyboard ? self->marks.selected_edge : imm_graph_view_find_edge (self, point);
  g_autofree char *text = edge >= 0 ? imm_graph_view_describe_edge (self, edge) : NULL;

  gtk_tooltip_set_text (
      tooltip, text != NULL ? text : _ ("Drag from the rim to a phase to add a transition"));
  return !self->drag.is_under_way &&
         (edge >= 0 || (!keyboard && imm_graph_view_find_phase (self, point) >= 0));
}

void
imm_graph_view_add_gestures (ImmGraphView *self)
{
  GtkWidget *widget = GTK_WIDGET (self);
  GtkGesture *click = gtk_gesture_click_new ();
  GtkEventController *scroll =
      gtk_event_controller_scroll_new (GTK_EVENT_CONTROLLER_SCROLL_BOTH_AXES);

  self->menu = gtk_popover_menu_new_from_model (NULL);
  gtk_popover_set_has_arrow (GTK_POPOVER (self->menu), FALSE);
  gtk_widget_set_halign (self->menu, GTK_ALIGN_START);
  gtk_widget_set_parent (self->menu, widget);
  self->bar = g_object_new (GTK_TYPE_BOX, "spacing", 3, "visible", FALSE, "can-focus", FALSE, NULL);
  gtk_widget_add_css_class (self->bar, "graph-bar");
  gtk_widget_set_parent (self->bar, widget);

  gtk_gesture_single_set_button (GTK_GESTURE_SINGLE (click), 0);
  g_signal_connect (click, "pressed", G_CALLBACK (on_pressed), self);
  g_signal_connect (click, "released", G_CALLBACK (on_released), self);
  g_signal_connect (scroll, "scroll", G_CALLBACK (on_scroll), self);
  gtk_widget_add_controller (widget, GTK_EVENT_CONTROLLER (click));
  gtk_widget_add_controller (widget, scroll);
  gtk_widget_set_has_tooltip (widget, TRUE);
  g_signal_connect (self, "query-tooltip", G_CALLBACK (on_query_tooltip), NULL);
}
