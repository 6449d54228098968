/* The diagram of a coupled model. */
#include "app/panels/diagram/commands.h"
#include "app/panels/diagram/input.h"
#include "app/workbench/panel.h"
#include "config.h"

#include <glib/gi18n.h>

static void
update_hint (ImmDiagramCanvas *canvas, GtkWidget *hint)
{
  const ImmInstance *shown = imm_diagram_canvas_get_diagram (canvas)->shown;

  gtk_widget_set_visible (hint, shown->model->kind == IMM_MODEL_COUPLED &&
                                    imm_instance_count_children (shown) == 0 &&
                                    imm_diagram_canvas_get_diagram (canvas)->annotations->len == 0);
}

static void
on_insert_type (GSimpleAction *action, GVariant *id, gpointer canvas)
{
  imm_shell_present_panel (imm_diagram_canvas_get_workbench (canvas)->shell, "diagram");
  if (imm_diagram_canvas_get_diagram (canvas) != NULL)
    imm_diagram_add (canvas, g_variant_get_string (id, NULL), NULL);
}

static GtkWidget *
create (ImmWorkbench *workbench)
{
  static const ImmAction action = { "insert-type", .activate = on_insert_type,
                                    .parameter_type = "s" };
  g_autoptr (GtkBuilder) builder =
      gtk_builder_new_from_resource (IMM_RESOURCE_PREFIX "/ui/diagram/pane.ui");
  GtkOverlay *pane = GTK_OVERLAY (gtk_builder_get_object (builder, "pane"));
  ImmDiagramCanvas *canvas = imm_diagram_canvas_new (workbench);

  gtk_overlay_set_child (pane, GTK_WIDGET (canvas));
  g_signal_connect_object (canvas, "diagram-changed", G_CALLBACK (update_hint),
                           gtk_builder_get_object (builder, "hint"), 0);
  imm_shell_add_actions (workbench->shell, &action, 1, canvas);
  imm_diagram_attach_keys (canvas, workbench);
  imm_diagram_attach_pointer (canvas);
  imm_diagram_attach_actions (canvas, workbench);

  /* It outlives the builder. */
  g_object_force_floating (g_object_ref (G_OBJECT (pane)));
  return GTK_WIDGET (pane);
}

const ImmPanel imm_diagram_panel = { "diagram", .create = create };
