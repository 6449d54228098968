/* The keys that work only while the canvas has the focus. */
#include "app/panels/diagram/commands.h"
#include "app/panels/diagram/input.h"

#include <glib/gi18n.h>
#include <math.h>

#define LONG_STEP 5

static ImmPoint
get_middle (ImmRect rect)
{
  return (ImmPoint){ rect.x + rect.width / 2, rect.y + rect.height / 2 };
}

static void
go_to (ImmDiagramCanvas *canvas, const char *key, ImmRect rect, gboolean extends)
{
  if (!extends || !imm_diagram_canvas_is_selected (canvas, key))
    imm_diagram_canvas_select (canvas, (const char *const[]){ key, NULL }, extends);
  imm_diagram_canvas_focus (canvas, key);
  imm_diagram_canvas_scroll_to (canvas, rect);
}

static const ImmBox *
get_current_box (ImmDiagramCanvas *canvas)
{
  const ImmDiagram *diagram = imm_diagram_canvas_get_diagram (canvas);
  const char *key = imm_diagram_canvas_get_focused (canvas);
  const ImmWire *wire = imm_diagram_find_wire (diagram, key);
  const ImmBox *box = wire != NULL ? wire->source->box : imm_diagram_find_box (diagram, key);

  return box != NULL ? box : imm_diagram_get_single (canvas);
}

/* To the nearest box that way, preferring one straight ahead; at first, to the first component. */
static void
go_toward (ImmDiagramCanvas *canvas, ImmPoint way, gboolean extends)
{
  const ImmDiagram *diagram = imm_diagram_canvas_get_diagram (canvas);
  const ImmBox *current = get_current_box (canvas);
  const ImmBox *best = NULL;
  double least = INFINITY;

  for (guint i = 0; i < diagram->boxes->len; i++) {
    const ImmBox *box = diagram->boxes->pdata[i];
    double cost = box->kind == IMM_BOX_COMPONENT ? 0 : 1;
    if (current != NULL) {
      double dx = get_middle (box->rect).x - get_middle (current->rect).x;
      double dy = get_middle (box->rect).y - get_middle (current->rect).y;
      double ahead = dx * way.x + dy * way.y;
      cost = ahead > IMM_DIAGRAM_GRID ? ahead + 2 * fabs (dx * way.y + dy * way.x) : INFINITY;
    }
    if (cost < least) {
      least = cost;
      best = box;
    }
  }
  if (best != NULL)
    go_to (canvas, best->key, best->rect, extends);
}

typedef struct {
  const char *key;
  ImmRect rect;
} Stop;

/* Through all the boxes, then the wires, and then the annotations. */
static void
go_in_order (ImmDiagramCanvas *canvas, gboolean forward)
{
  const ImmDiagram *diagram = imm_diagram_canvas_get_diagram (canvas);
  g_autoptr (GArray) stops = g_array_new (FALSE, FALSE, sizeof (Stop));
  const char *key = imm_diagram_canvas_get_focused (canvas);

  for (guint i = 0; i < diagram->boxes->len; i++) {
    const ImmBox *box = diagram->boxes->pdata[i];
    g_array_append_vals (stops, &(Stop){ box->key, box->rect }, 1);
  }
  for (guint i = 0; i < diagram->wires->len; i++) {
    const ImmWire *wire = diagram->wires->pdata[i];
    g_array_append_vals (stops, &(Stop){ wire->key, wire->bounds }, 1);
  }
  for (guint i = 0; i < diagram->annotations->len; i++) {
    const ImmAnnotation *annotation = diagram->annotations->pdata[i];
    g_array_append_vals (stops, &(Stop){ annotation->key, annotation->rect }, 1);
  }
  if (stops->len == 0)
    return;

  guint next = forward ? 0 : stops->len - 1;
  for (guint i = 0; i < stops->len; i++)
    if (g_strcmp0 (g_array_index (stops, Stop, i).key, key) == 0)
      next = (i + (forward ? 1 : stops->len - 1)) % stops->len;
  go_to (canvas, g_array_index (stops, Stop, next).key, g_array_index (stops, Stop, next).rect,
         FALSE);
}

static gboolean
press_arrow (ImmDiagramCanvas *canvas, guint key, GdkModifierType state)
{
  ImmPoint way = { (key == GDK_KEY_Right) - (key == GDK_KEY_Left),
                   (key == GDK_KEY_Down) - (key == GDK_KEY_Up) };
  double step = IMM_DIAGRAM_GRID * (state & GDK_SHIFT_MASK ? LONG_STEP : 1);
  const ImmWire *wire = imm_diagram_canvas_get_lone_wire (canvas);
  const ImmAnnotation *annotation = imm_diagram_canvas_get_lone_annotation (canvas);

  if ((way.x == 0 && way.y == 0) || (state & GDK_ALT_MASK))
    return GDK_EVENT_PROPAGATE;
  if ((state & GDK_CONTROL_MASK) && wire != NULL)
    imm_diagram_nudge_wire (canvas, wire, (ImmPoint){ way.x * step, way.y * step });
  else if (state & GDK_CONTROL_MASK)
    imm_diagram_move (canvas, (ImmPoint){ way.x * step, way.y * step }, TRUE);
  else if ((state & GDK_SHIFT_MASK) && annotation != NULL &&
           annotation->kind != IMM_ANNOTATION_TITLE)
    imm_diagram_resize (canvas, annotation,
                        (ImmPoint){ way.x * IMM_DIAGRAM_GRID, way.y * IMM_DIAGRAM_GRID });
  else
    go_toward (canvas, way, (state & GDK_SHIFT_MASK) != 0);
  return GDK_EVENT_STOP;
}

static gboolean
on_key_pressed (GtkEventControllerKey *keys, guint key, guint code, GdkModifierType state,
                ImmDiagramCanvas *canvas)
{
  const ImmDiagram *diagram = imm_diagram_canvas_get_diagram (canvas);

  /* The keys of a popover pass through its anchor. */
  if (diagram == NULL || (!gtk_widget_is_focus (GTK_WIDGET (canvas)) &&
                          imm_diagram_canvas_get_focused (canvas) == NULL))
    return GDK_EVENT_PROPAGATE;

  if ((key == GDK_KEY_Page_Down || key == GDK_KEY_Page_Up) && !(state & GDK_CONTROL_MASK)) {
    go_in_order (canvas, key == GDK_KEY_Page_Down);
  } else if ((key == GDK_KEY_Return || key == GDK_KEY_KP_Enter) && !(state & GDK_CONTROL_MASK)) {
    imm_diagram_open (canvas);
  } else if (key == GDK_KEY_Escape) {
    ImmSelection *selection = imm_diagram_canvas_get_workbench (canvas)->selection;
    gboolean had_components = imm_selection_get_paths (selection)[0] != NULL;

    /* Only a further press leaves the projector view or puts the diagram back. */
    imm_diagram_canvas_select (canvas, NULL, FALSE);
    return had_components;
  } else if (key == GDK_KEY_Menu || (key == GDK_KEY_F10 && (state & GDK_SHIFT_MASK))) {
    const ImmBox *box = get_current_box (canvas);
    ImmPoint middle = get_middle (box != NULL ? box->rect : diagram->bounds);
    GdkRectangle at = imm_diagram_point_at (canvas, imm_rect_around (middle, middle));
    imm_diagram_pop_up_menu (canvas, &at, FALSE);
  } else {
    return press_arrow (canvas, key, state);
  }
  return GDK_EVENT_STOP;
}

void
imm_diagram_attach_keys (ImmDiagramCanvas *canvas, ImmWorkbench *workbench)
{
  GtkEventController *keys = gtk_event_controller_key_new ();

  g_signal_connect (keys, "key-pressed", G_CALLBACK (on_key_pressed), canvas);
  gtk_widget_add_controller (GTK_WIDGET (canvas), keys);
  imm_shell_describe_keys (workbench->shell, IMM_MENU_COMPONENT, _ ("Select the next box that way"),
                           "Right");
  imm_shell_describe_keys (workbench->shell, IMM_MENU_COMPONENT,
                           _ ("Add the next box to the selection"), "<Shift>Right");
  imm_shell_describe_keys (workbench->shell, IMM_MENU_COMPONENT,
                           _ ("Select the next box or coupling"), "Page_Down");
  imm_shell_describe_keys (workbench->shell, IMM_MENU_COMPONENT, _ ("Move the selection"),
                           "<Control>Right");
  imm_shell_describe_keys (workbench->shell, IMM_MENU_COMPONENT, _ ("Resize a note or a frame"),
                           "<Shift>Down");
  imm_shell_describe_keys (workbench->shell, IMM_MENU_COMPONENT, _ ("Open the component"),
                           "Return");
}
