/* The commands that change how a box shows its ports. */
#include "app/panels/diagram/commands.h"
#include "app/widgets/context-menu.h"
#include "app/widgets/helpers.h"
#include "draw/diagram/pins.h"
#include "edit/coupled/arranging.h"

#include <glib/gi18n.h>

static gboolean
has_flag (const ImmBox *box, ImmNodeFlags flag)
{
  return flag == IMM_FLAG_FLIPPED ? box->is_flipped : box->is_compact;
}

/* All the selected components get it, unless all have it. */
static void
toggle_flag (ImmDiagramCanvas *canvas, ImmNodeFlags flag)
{
  ImmWorkbench *workbench = imm_diagram_canvas_get_workbench (canvas);
  g_autoptr (GPtrArray) boxes = imm_diagram_canvas_list_selected_boxes (canvas);
  g_autoptr (GPtrArray) names = g_ptr_array_new_null_terminated (1, NULL, TRUE);
  g_auto (ImmEditing) editing = { 0 };
  const ImmInstance *network = NULL;
  gboolean is_set = FALSE;

  for (guint i = 0; i < boxes->len; i++) {
    const ImmBox *box = boxes->pdata[i];

    if (box->kind != IMM_BOX_COMPONENT || box->is_expanded ||
        (network != NULL && network != imm_box_get_network (box)))
      continue;
    network = imm_box_get_network (box);
    is_set |= !has_flag (box, flag);
    g_ptr_array_add (names, box->name);
  }
  if (network == NULL) {
    imm_shell_toast (workbench->shell, _ ("Collapse the box first."));
  } else if (imm_editing_begin (&editing, workbench, network)) {
    imm_diagram_canvas_hold_view (canvas);
    imm_editing_commit (&editing,
                        imm_edit_set_box_flag (&editing.edit, (const char *const *) names->pdata,
                                               flag, is_set, &editing.error));
  }
}

void
imm_diagram_flip (ImmDiagramCanvas *canvas)
{
  toggle_flag (canvas, IMM_FLAG_FLIPPED);
}

void
imm_diagram_toggle_unused_ports (ImmDiagramCanvas *canvas)
{
  toggle_flag (canvas, IMM_FLAG_COMPACT);
}

/* The order of ports */

gboolean
imm_pins_can_trade_places (const ImmPin *a, const ImmPin *b)
{
  return a->box == b->box && a->box->kind == IMM_BOX_COMPONENT && !a->box->is_expanded &&
         a->is_source == b->is_source &&
         !g_str_equal (imm_pin_get_port_name (a), imm_pin_get_port_name (b));
}

/* The names of the ports on one side, from the top. */
static GPtrArray *
list_ports (const ImmBox *box, gboolean is_source)
{
  GPtrArray *names = g_ptr_array_new_null_terminated (1, NULL, TRUE);

  for (const ImmPin *pin = box->pins; pin < box->pins + box->n_pins; pin++)
    if (pin->is_source == is_source && pin->member == 0)
      g_ptr_array_add (names, (gpointer) imm_pin_get_port_name (pin));
  return names;
}

static gboolean
is_as_declared (const ImmBox *box, gboolean is_source, const GPtrArray *names)
{
  g_autoptr (GPtrArray) ports = imm_model_list_ports_as_declared (box->instance->model, !is_source);
  guint n_found = 0;

  for (guint i = 0; i < ports->len && n_found < names->len; i++)
    n_found +=
        (guint) g_str_equal (((const ImmPort *) ports->pdata[i])->name, names->pdata[n_found]);
  return n_found == names->len;
}

/* A side that has the order of its declarations is left out of the text. */
static gboolean
move_port (ImmDiagramCanvas *canvas, const ImmBox *box, gboolean is_source, guint from, guint to)
{
  g_autoptr (GPtrArray) order = g_ptr_array_new_null_terminated (1, NULL, TRUE);
  g_auto (ImmEditing) editing = { 0 };

  for (gboolean side = FALSE; side <= TRUE; side++) {
    g_autoptr (GPtrArray) names = list_ports (box, side);

    if (side == is_source && MAX (from, to) >= names->len)
      return FALSE;
    if (side == is_source)
      g_ptr_array_insert (names, (int) to, g_ptr_array_steal_index (names, from));
    if (!is_as_declared (box, side, names))
      g_ptr_array_extend (order, names, NULL, NULL);
  }
  if (!imm_editing_begin (&editing, imm_diagram_canvas_get_workbench (canvas),
                          imm_box_get_network (box)))
    return FALSE;
  imm_diagram_canvas_hold_view (canvas);
  return imm_editing_commit (&editing, imm_edit_set_port_order (&editing.edit, box->name,
                                                                (const char *const *) order->pdata,
                                                                &editing.error));
}

void
imm_diagram_move_port (ImmDiagramCanvas *canvas, const ImmPin *pin, const ImmPin *to)
{
  g_autoptr (GPtrArray) names = list_ports (pin->box, pin->is_source);
  guint positions[2] = { 0, 0 };

  g_ptr_array_find (names, imm_pin_get_port_name (pin), &positions[0]);
  g_ptr_array_find (names, imm_pin_get_port_name (to), &positions[1]);
  move_port (canvas, pin->box, pin->is_source, positions[0], positions[1]);
}

/* A button of the popover. It holds no pointer into the diagram, which each press replaces. */
typedef struct {
  ImmDiagramCanvas *canvas;
  gboolean is_source;
  gboolean goes_up;
} Step;

static void
on_step (GtkWidget *button, Step *step)
{
  GtkWidget *row = gtk_widget_get_parent (button);
  GtkWidget *other =
      step->goes_up ? gtk_widget_get_prev_sibling (row) : gtk_widget_get_next_sibling (row);
  const ImmBox *box = imm_diagram_get_single (step->canvas);
  guint position = 0;

  for (GtkWidget *above = row; (above = gtk_widget_get_prev_sibling (above)) != NULL;)
    position++;
  if (other != NULL && box != NULL &&
      move_port (step->canvas, box, step->is_source, position,
                 step->goes_up ? position - 1 : position + 1))
    gtk_box_reorder_child_after (GTK_BOX (gtk_widget_get_parent (row)), step->goes_up ? other : row,
                                 step->goes_up ? row : other);
}

static void
free_step (gpointer step, GClosure *closure)
{
  g_free (step);
}

static GtkWidget *
make_row (ImmDiagramCanvas *canvas, const char *port, gboolean is_source)
{
  GtkBox *row = g_object_new (GTK_TYPE_BOX, NULL);

  gtk_box_append (row, g_object_new (GTK_TYPE_LABEL, "label", port, "xalign", 0.0, "hexpand", TRUE,
                                     "width-chars", 12, NULL));
  for (int goes_up = TRUE; goes_up >= FALSE; goes_up--) {
    GtkWidget *button =
        gtk_button_new_from_icon_name (goes_up ? "go-up-symbolic" : "go-down-symbolic");
    g_autofree char *label =
        g_strdup_printf (goes_up ? _ ("Move %s Up") : _ ("Move %s Down"), port);

    gtk_widget_add_css_class (button, "flat");
    gtk_widget_set_tooltip_text (button, label);
    imm_widget_set_label (button, label);
    g_signal_connect_data (button, "clicked", G_CALLBACK (on_step),
                           g_memdup2 (&(Step){ canvas, is_source, goes_up }, sizeof (Step)),
                           free_step, 0);
    gtk_box_append (row, button);
  }
  return GTK_WIDGET (row);
}

void
imm_diagram_ask_for_port_order (ImmDiagramCanvas *canvas)
{
  const ImmBox *box = imm_diagram_get_single (canvas);
  GdkRectangle at = imm_diagram_point_at (canvas, box->rect);
  GtkBox *sides =
      g_object_new (GTK_TYPE_BOX, "spacing", 18, "margin-start", 6, "margin-top", 6, NULL);

  for (gboolean is_source = FALSE; is_source <= TRUE; is_source++) {
    g_autoptr (GPtrArray) names = list_ports (box, is_source);

    if (names->len < 2)
      continue;

    GtkBox *side = g_object_new (GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, NULL);
    GtkBox *rows = g_object_new (GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, NULL);
    GtkWidget *heading = g_object_new (
        GTK_TYPE_LABEL, "label", is_source ? _ ("Outputs") : _ ("Inputs"), "xalign", 0.0, NULL);
    gtk_widget_add_css_class (heading, "heading");
    for (guint i = 0; i < names->len; i++)
      gtk_box_append (rows, make_row (canvas, names->pdata[i], is_source));
    gtk_box_append (side, heading);
    gtk_box_append (side, GTK_WIDGET (rows));
    gtk_box_append (sides, GTK_WIDGET (side));
  }
  imm_pop_up (g_object_new (GTK_TYPE_POPOVER, "child",
                            g_object_new (GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy",
                                          GTK_POLICY_NEVER, "propagate-natural-height", TRUE,
                                          "max-content-height", 300, "child", sides, NULL),
                            NULL),
              GTK_WIDGET (canvas), &at);
}
