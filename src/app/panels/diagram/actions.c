/* The diagram's entries in the menus, and when each can be used. */
#include "app/panels/diagram/commands.h"
#include "app/panels/diagram/dashboard-entries.h"
#include "app/panels/diagram/input.h"
#include "app/panels/diagram/popovers.h"
#include "app/workbench/exporting.h"
#include "config.h"
#include "draw/diagram/export.h"

#include <glib/gi18n.h>

#define ZOOM_STEP 1.25

typedef enum {
  NEEDS_DIAGRAM,
  NEEDS_COUPLED_MODEL,
  NEEDS_SELECTION,
  NEEDS_ONE_ITEM,
  NEEDS_ONE_BOX,
  NEEDS_ONE_COMPONENT,
  NEEDS_ONE_COUPLED,
  NEEDS_ONE_REPLACEMENT,
  NEEDS_COMPONENTS,
  NEEDS_SEVERAL_COMPONENTS,
  NEEDS_SOMETHING_TO_COPY,
  NEEDS_TWO_TO_PLACE,
  NEEDS_THREE_TO_PLACE,
  NEEDS_PORTS_TO_ORDER,
  NEEDS_ONE_ANNOTATION,
  NEEDS_ONE_WIRE,
  NEEDS_ROUTED_WIRE,
  N_NEEDS,
} Need;

typedef struct {
  const char *name;
  const char *label;
  ImmMenu menu;
  int order;
  const char *keys;
  Need need;
  void (*run) (ImmDiagramCanvas *canvas);
} Command;

static void
cut (ImmDiagramCanvas *canvas)
{
  if (imm_diagram_copy (canvas))
    imm_diagram_delete (canvas);
}

static void
copy (ImmDiagramCanvas *canvas)
{
  imm_diagram_copy (canvas);
}

static void
select_all (ImmDiagramCanvas *canvas)
{
  const ImmDiagram *diagram = imm_diagram_canvas_get_diagram (canvas);
  g_autoptr (GPtrArray) keys = g_ptr_array_new_null_terminated (1, NULL, TRUE);

  for (guint i = 0; i < diagram->boxes->len; i++) {
    const ImmBox *box = diagram->boxes->pdata[i];
    if (box->kind == IMM_BOX_COMPONENT && box->parent == NULL)
      g_ptr_array_add (keys, box->key);
  }
  for (guint i = 0; i < diagram->annotations->len; i++) {
    const ImmAnnotation *annotation = diagram->annotations->pdata[i];
    if (annotation->inherited_from == NULL)
      g_ptr_array_add (keys, annotation->key);
  }
  imm_diagram_canvas_select (canvas, (const char *const *) keys->pdata, FALSE);
}

static void
add_component (ImmDiagramCanvas *canvas)
{
  imm_diagram_ask_for_type (canvas, TRUE);
}

static void
change_type (ImmDiagramCanvas *canvas)
{
  imm_diagram_ask_for_type (canvas, FALSE);
}

static void
add_input (ImmDiagramCanvas *canvas)
{
  imm_diagram_add_port (canvas, TRUE);
}

static void
add_output (ImmDiagramCanvas *canvas)
{
  imm_diagram_add_port (canvas, FALSE);
}

static void
couple (ImmDiagramCanvas *canvas)
{
  const ImmBox *box = imm_diagram_get_single (canvas);

  imm_diagram_offer_couplings (canvas, box, NULL, box->rect);
}

static void
expand (ImmDiagramCanvas *canvas)
{
  imm_diagram_canvas_toggle_expanded (canvas, imm_diagram_get_single (canvas)->key);
}

static void
align_left (ImmDiagramCanvas *canvas)
{
  imm_diagram_align (canvas, GTK_ORIENTATION_HORIZONTAL, 0);
}

static void
align_centres (ImmDiagramCanvas *canvas)
{
  imm_diagram_align (canvas, GTK_ORIENTATION_HORIZONTAL, 0.5);
}

static void
align_right (ImmDiagramCanvas *canvas)
{
  imm_diagram_align (canvas, GTK_ORIENTATION_HORIZONTAL, 1);
}

static void
align_top (ImmDiagramCanvas *canvas)
{
  imm_diagram_align (canvas, GTK_ORIENTATION_VERTICAL, 0);
}

static void
align_middles (ImmDiagramCanvas *canvas)
{
  imm_diagram_align (canvas, GTK_ORIENTATION_VERTICAL, 0.5);
}

static void
align_bottom (ImmDiagramCanvas *canvas)
{
  imm_diagram_align (canvas, GTK_ORIENTATION_VERTICAL, 1);
}

static void
distribute_across (ImmDiagramCanvas *canvas)
{
  imm_diagram_distribute (canvas, GTK_ORIENTATION_HORIZONTAL);
}

static void
distribute_down (ImmDiagramCanvas *canvas)
{
  imm_diagram_distribute (canvas, GTK_ORIENTATION_VERTICAL);
}

static void
add_note (ImmDiagramCanvas *canvas)
{
  imm_diagram_ask_for_annotation (canvas, IMM_ANNOTATION_NOTE);
}

static void
add_frame (ImmDiagramCanvas *canvas)
{
  imm_diagram_ask_for_annotation (canvas, IMM_ANNOTATION_FRAME);
}

static void
add_title (ImmDiagramCanvas *canvas)
{
  imm_diagram_ask_for_annotation (canvas, IMM_ANNOTATION_TITLE);
}

static void
zoom (GtkWidget *widget, int direction)
{
  ImmDiagramCanvas *canvas = IMM_DIAGRAM_CANVAS (widget);

  if (direction == 0)
    imm_diagram_canvas_fit (canvas);
  else
    imm_diagram_canvas_zoom_at (canvas, direction > 0 ? ZOOM_STEP : 1 / ZOOM_STEP,
                                gtk_widget_get_width (widget) / 2.0,
                                gtk_widget_get_height (widget) / 2.0);
}

/* The picture has the moment on show, but no marks of editing. */
static void
write_picture (GtkWidget *owner, const char *path)
{
  ImmDiagramCanvas *canvas = IMM_DIAGRAM_CANVAS (owner);
  ImmLook shown = imm_diagram_canvas_get_look (canvas);
  ImmLook look = { .theme = imm_theme_make (IMM_THEME_PRINT, 1),
                   .frame = shown.frame,
                   .lattices = shown.lattices,
                   .travels = shown.travels,
                   .progress = 1 };
  g_autoptr (GError) error = NULL;

  imm_diagram_export (imm_diagram_canvas_get_diagram (canvas), &look, path, &error);
  imm_report_export (imm_diagram_canvas_get_workbench (canvas), path, error);
}

static void
export_picture (ImmDiagramCanvas *canvas)
{
  g_autofree char *name =
      g_strconcat (imm_diagram_canvas_get_diagram (canvas)->shown->model->node->name, ".svg", NULL);

  imm_choose_file_to_save (GTK_WIDGET (canvas), _ ("Export Diagram"), name, imm_picture_kinds,
                           write_picture);
}

static const Command commands[] = {
  { "cut-components", N_ ("Cu_t"), IMM_MENU_EDIT, 200, "<Control>x", NEEDS_SOMETHING_TO_COPY, cut },
  { "copy-components", N_ ("_Copy"), IMM_MENU_EDIT, 201, "<Control>c", NEEDS_SOMETHING_TO_COPY,
    copy },
  { "paste-components", N_ ("_Paste"), IMM_MENU_EDIT, 202, "<Control>v", NEEDS_DIAGRAM,
    imm_diagram_paste },
  { "duplicate-components", N_ ("D_uplicate"), IMM_MENU_EDIT, 203, "<Control>d",
    NEEDS_SOMETHING_TO_COPY, imm_diagram_duplicate },
  { "delete-selection", N_ ("_Delete"), IMM_MENU_EDIT, 204, "Delete", NEEDS_SELECTION,
    imm_diagram_delete },
  { "select-all-components", N_ ("Select _All"), IMM_MENU_EDIT, 205, "<Control>a", NEEDS_DIAGRAM,
    select_all },

  { "add-component", N_ ("_Add Component…"), IMM_MENU_MODEL, 200, "<Control>k|Insert",
    NEEDS_DIAGRAM, add_component },
  { "add-input-port", N_ ("Add _Input Port"), IMM_MENU_MODEL, 201, NULL, NEEDS_DIAGRAM, add_input },
  { "add-output-port", N_ ("Add _Output Port"), IMM_MENU_MODEL, 202, NULL, NEEDS_DIAGRAM,
    add_output },
  { "arrange", N_ ("A_rrange Automatically"), IMM_MENU_MODEL, 203, "<Control><Shift>a",
    NEEDS_DIAGRAM, imm_diagram_arrange },
  { "extend-model", N_ ("Make a _Variant…"), IMM_MENU_MODEL, 204, NULL, NEEDS_COUPLED_MODEL,
    imm_diagram_ask_to_extend },
  { "add-note", N_ ("Add _Note…"), IMM_MENU_MODEL, 300, "<Control><Shift>m", NEEDS_COUPLED_MODEL,
    add_note },
  { "add-frame", N_ ("Add _Frame…"), IMM_MENU_MODEL, 301, NULL, NEEDS_COUPLED_MODEL, add_frame },
  { "add-title", N_ ("Add Tit_le…"), IMM_MENU_MODEL, 302, NULL, NEEDS_COUPLED_MODEL, add_title },
  { "reword", N_ ("Change the Words…"), IMM_MENU_EDIT, 207, NULL, NEEDS_ONE_ANNOTATION,
    imm_diagram_ask_to_reword },
  { "reconnect", N_ ("Reconnect…"), IMM_MENU_EDIT, 208, NULL, NEEDS_ONE_WIRE,
    imm_diagram_offer_reconnections },
  { "route-automatically", N_ ("Route Automatically"), IMM_MENU_EDIT, 209, NULL, NEEDS_ROUTED_WIRE,
    imm_diagram_route_automatically },
  { "align-left", N_ ("Align Left Edges"), IMM_MENU_EDIT, 300, NULL, NEEDS_TWO_TO_PLACE,
    align_left },
  { "align-centres", NULL, IMM_MENU_NONE, 0, NULL, NEEDS_TWO_TO_PLACE, align_centres },
  { "align-right", N_ ("Align Right Edges"), IMM_MENU_EDIT, 301, NULL, NEEDS_TWO_TO_PLACE,
    align_right },
  { "align-top", N_ ("Align Top Edges"), IMM_MENU_EDIT, 302, NULL, NEEDS_TWO_TO_PLACE, align_top },
  { "align-middles", NULL, IMM_MENU_NONE, 0, NULL, NEEDS_TWO_TO_PLACE, align_middles },
  { "align-bottom", N_ ("Align Bottom Edges"), IMM_MENU_EDIT, 303, NULL, NEEDS_TWO_TO_PLACE,
    align_bottom },
  { "distribute-across", N_ ("Distribute Across"), IMM_MENU_EDIT, 304, NULL, NEEDS_THREE_TO_PLACE,
    distribute_across },
  { "distribute-down", N_ ("Distribute Down"), IMM_MENU_EDIT, 305, NULL, NEEDS_THREE_TO_PLACE,
    distribute_down },
  { "flip", N_ ("_Flip"), IMM_MENU_COMPONENT, 300, "<Control><Shift>f", NEEDS_COMPONENTS,
    imm_diagram_flip },
  { "order-ports", N_ ("Reorder Ports…"), IMM_MENU_COMPONENT, 301, NULL, NEEDS_PORTS_TO_ORDER,
    imm_diagram_ask_for_port_order },
  { "hide-unused-ports", N_ ("Hide or Show Unused Ports"), IMM_MENU_COMPONENT, 302,
    "<Control><Shift>h", NEEDS_COMPONENTS, imm_diagram_toggle_unused_ports },

  { "open-component", N_ ("_Open"), IMM_MENU_COMPONENT, 49, NULL, NEEDS_ONE_COMPONENT,
    imm_diagram_open },
  { "expand-component", N_ ("_Expand or Collapse"), IMM_MENU_COMPONENT, 50, "<Control>Return",
    NEEDS_ONE_COUPLED, expand },
  { "couple", N_ ("Co_uple…"), IMM_MENU_COMPONENT, 200, "<Control>l", NEEDS_ONE_BOX, couple },
  { "rename", N_ ("_Rename…"), IMM_MENU_COMPONENT, 201, "F2", NEEDS_ONE_BOX,
    imm_diagram_ask_to_rename },
  { "change-type", N_ ("Change T_ype…"), IMM_MENU_COMPONENT, 202, NULL, NEEDS_ONE_COMPONENT,
    change_type },
  { "group", N_ ("_Group…"), IMM_MENU_COMPONENT, 203, "<Control>g", NEEDS_COMPONENTS,
    imm_diagram_ask_to_group },
  { "ungroup", N_ ("U_ngroup"), IMM_MENU_COMPONENT, 204, "<Control><Shift>g", NEEDS_ONE_COUPLED,
    imm_diagram_ungroup },
  { "take-back-replacement", N_ ("Take _Back Replacement"), IMM_MENU_EDIT, 206, NULL,
    NEEDS_ONE_REPLACEMENT, imm_diagram_take_back_replacement },
  { "show-item-text", N_ ("Show in Te_xt"), IMM_MENU_COMPONENT, 51, NULL, NEEDS_ONE_ITEM,
    imm_diagram_show_text },

  { "export-diagram", N_ ("_Diagram…"), IMM_MENU_EXPORT, 10, NULL, NEEDS_DIAGRAM, export_picture },
};

static void
activate (GSimpleAction *action, GVariant *parameter, gpointer canvas)
{
  for (guint i = 0; i < G_N_ELEMENTS (commands); i++)
    if (g_str_equal (commands[i].name, g_action_get_name (G_ACTION (action))))
      commands[i].run (canvas);
}

static void
assess (ImmDiagramCanvas *canvas, gboolean met[N_NEEDS])
{
  g_autoptr (GPtrArray) boxes = imm_diagram_canvas_list_selected_boxes (canvas);
  g_autoptr (GPtrArray) wires = imm_diagram_canvas_list_selected_wires (canvas);
  g_autoptr (GPtrArray) annotations = imm_diagram_canvas_list_selected_annotations (canvas);
  const ImmBox *single = imm_diagram_get_single (canvas);
  guint n_components = 0;

  for (guint i = 0; i < boxes->len; i++)
    n_components += ((const ImmBox *) boxes->pdata[i])->kind == IMM_BOX_COMPONENT ? 1 : 0;
  met[NEEDS_DIAGRAM] = TRUE;
  met[NEEDS_COUPLED_MODEL] =
      imm_diagram_canvas_get_diagram (canvas)->shown->model->kind == IMM_MODEL_COUPLED;
  met[NEEDS_ONE_REPLACEMENT] =
      boxes->len == 1 && ((const ImmBox *) boxes->pdata[0])->is_replacement;
  met[NEEDS_SELECTION] = boxes->len + wires->len + annotations->len > 0;
  met[NEEDS_ONE_ANNOTATION] = imm_diagram_canvas_get_lone_annotation (canvas) != NULL;
  met[NEEDS_ONE_ITEM] =
      met[NEEDS_ONE_ANNOTATION] || boxes->len == 1 || (boxes->len == 0 && wires->len > 0);
  met[NEEDS_ONE_BOX] = boxes->len == 1;
  met[NEEDS_ONE_COMPONENT] = boxes->len == 1 && n_components == 1;
  met[NEEDS_ONE_COUPLED] = boxes->len == 1 && imm_box_can_expand (boxes->pdata[0]);
  met[NEEDS_COMPONENTS] = n_components > 0;
  met[NEEDS_SEVERAL_COMPONENTS] = n_components > 1;
  met[NEEDS_SOMETHING_TO_COPY] = n_components + annotations->len > 0;
  met[NEEDS_TWO_TO_PLACE] = boxes->len + annotations->len > 1;
  met[NEEDS_THREE_TO_PLACE] = boxes->len + annotations->len > 2;
  met[NEEDS_ONE_WIRE] = imm_diagram_canvas_get_lone_wire (canvas) != NULL;
  for (guint i = 0; i < wires->len; i++)
    met[NEEDS_ROUTED_WIRE] |= ((const ImmWire *) wires->pdata[i])->is_routed;
  for (guint i = 1; single != NULL && i < single->n_pins; i++)
    met[NEEDS_PORTS_TO_ORDER] |= imm_pins_can_trade_places (&single->pins[i - 1], &single->pins[i]);
}

static void
update_actions (ImmDiagramCanvas *canvas)
{
  ImmWorkbench *workbench = imm_diagram_canvas_get_workbench (canvas);
  const ImmDiagram *diagram = imm_diagram_canvas_get_diagram (canvas);
  gboolean met[N_NEEDS] = { FALSE };

  if (diagram != NULL && !imm_instance_is_leaf (diagram->shown) &&
      gtk_widget_get_mapped (GTK_WIDGET (canvas)))
    assess (canvas, met);
  for (guint i = 0; workbench != NULL && i < G_N_ELEMENTS (commands); i++)
    imm_shell_enable_action (workbench->shell, commands[i].name, met[commands[i].need]);
}

void
imm_diagram_attach_actions (ImmDiagramCanvas *canvas, ImmWorkbench *workbench)
{
  static ImmAction actions[G_N_ELEMENTS (commands)];
  const char *const signals[] = { "diagram-changed", "selection-changed", "map", "unmap" };

  for (guint i = 0; i < G_N_ELEMENTS (commands); i++) {
    const Command *command = &commands[i];
    actions[i] = (ImmAction){ .name = command->name,
                              .label = command->label,
                              .menu = command->menu,
                              .order = command->order,
                              .keys = command->keys,
                              .activate = activate };
  }
  imm_shell_add_actions (workbench->shell, actions, G_N_ELEMENTS (actions), canvas);
  for (guint i = 0; i < G_N_ELEMENTS (signals); i++)
    g_signal_connect_after (canvas, signals[i], G_CALLBACK (update_actions), NULL);
  update_actions (canvas);
  imm_shell_offer_zoom (workbench->shell, GTK_WIDGET (canvas), zoom);
}

void
imm_diagram_pop_up_menu (ImmDiagramCanvas *canvas, const GdkRectangle *at, gboolean is_pointed)
{
  g_autoptr (GtkBuilder) builder =
      gtk_builder_new_from_resource (IMM_RESOURCE_PREFIX "/ui/diagram/menus.ui");
  ImmPoint point = imm_diagram_canvas_to_diagram (canvas, at->x, at->y);
  g_autoptr (GMenuModel) port_menu = is_pointed ? imm_diagram_make_port_menu (canvas, point) : NULL;
  gboolean met[N_NEEDS] = { FALSE };

  if (port_menu != NULL) {
    imm_pop_up_menu (GTK_WIDGET (canvas), at, port_menu);
    return;
  }
  assess (canvas, met);

  const char *name = met[NEEDS_SEVERAL_COMPONENTS]  ? "several"
                     : met[NEEDS_COMPONENTS]        ? "component"
                     : met[NEEDS_SOMETHING_TO_COPY] ? "annotation"
                     : met[NEEDS_SELECTION]         ? "wire-or-port"
                                                    : "background";
  GMenu *menu = G_MENU (gtk_builder_get_object (builder, name));
  if (met[NEEDS_COMPONENTS] && !met[NEEDS_SEVERAL_COMPONENTS])
    g_menu_prepend_section (
        menu, NULL,
        imm_shell_get_component_menu (imm_diagram_canvas_get_workbench (canvas)->shell));
  imm_diagram_add_dashboard_entries (canvas, is_pointed ? &point : NULL, menu);
  imm_pop_up_menu (GTK_WIDGET (canvas), at, G_MENU_MODEL (menu));
}
