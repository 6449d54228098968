/* Puts cell spaces in the window: the lattice, the form, the panes and their commands. */
#include <glib/gi18n.h>

#include "app/panels/space/code-window.h"
#include "app/panels/space/paint-stroke.h"
#include "app/panels/space/space-canvas.h"
#include "app/panels/space/space-files.h"
#include "app/panels/space/verify-dialog.h"
#include "app/workbench/panel.h"
#include "edit/space/painting.h"

static void
on_verify (GSimpleAction *action, GVariant *parameter, gpointer canvas)
{
  imm_verify_dialog_present (imm_space_canvas_get_shown_space (canvas));
}

static void
on_show_code (GSimpleAction *action, GVariant *parameter, gpointer canvas)
{
  ImmShownSpace *shown_space = imm_space_canvas_get_shown_space (canvas);

  imm_code_window_present (imm_shown_space_get_workbench (shown_space),
                           imm_shown_space_get_model (shown_space));
}

static void
on_load_grid (GSimpleAction *action, GVariant *parameter, gpointer canvas)
{
  imm_space_load_grid (canvas);
}

static void
on_clear_painting (GSimpleAction *action, GVariant *parameter, gpointer canvas)
{
  ImmShownSpace *shown_space = imm_space_canvas_get_shown_space (canvas);
  const ImmProgram *program;
  const ImmModel *model = imm_shown_space_begin_edit (shown_space, &program);
  const ImmLayer *layer = imm_shown_space_get_layer (shown_space);
  GError *error = NULL;

  if (model && layer)
    imm_shown_space_apply (
        shown_space, imm_edit_clear_painting (program, model, layer->variable, &error), &error);
}

static void
on_export_picture (GSimpleAction *action, GVariant *parameter, gpointer canvas)
{
  imm_space_export_picture (canvas);
}

static void
on_export_values (GSimpleAction *action, GVariant *parameter, gpointer canvas)
{
  imm_space_export_values (canvas);
}

static void
on_export_animation (GSimpleAction *action, GVariant *parameter, gpointer canvas)
{
  imm_space_export_animation (canvas);
}

static gboolean
is_painted (const ImmLayer *layer)
{
  for (guint i = 0; layer && i < layer->model->space.n_paints; i++) {
    if (layer->model->space.paints[i].variable == layer->variable)
      return TRUE;
  }
  return FALSE;
}

static void
update_actions (ImmShownSpace *shown_space)
{
  ImmWorkbench *workbench = imm_shown_space_get_workbench (shown_space);
  const ImmLayer *layer = imm_shown_space_get_layer (shown_space);
  gboolean has_space = imm_shown_space_get_model (shown_space) != NULL;

  imm_shell_enable_action (workbench->shell, "verify-forms", has_space);
  imm_shell_enable_action (workbench->shell, "show-cell-code", has_space);
  imm_shell_enable_action (workbench->shell, "load-grid", imm_layer_can_be_painted (layer));
  imm_shell_enable_action (workbench->shell, "clear-painting", is_painted (layer));
  imm_shell_enable_action (workbench->shell, "export-lattice", layer != NULL);
  imm_shell_enable_action (workbench->shell, "export-cells", layer != NULL);
  imm_shell_enable_action (workbench->shell, "export-animation", layer != NULL);
}

static void
describe_keys (ImmWorkbench *workbench)
{
  imm_shell_describe_keys (workbench->shell, IMM_MENU_MODEL, _ ("Paint Cells with the Brush"), "b");
  imm_shell_describe_keys (workbench->shell, IMM_MENU_MODEL, _ ("Paint a Line or a Rectangle"),
                           "l|r");
  imm_shell_describe_keys (workbench->shell, IMM_MENU_MODEL, _ ("Fill, or Paint at Random"), "f|n");
  imm_shell_describe_keys (workbench->shell, IMM_MENU_MODEL,
                           _ ("Paint or Erase at the Cell Cursor"), "Return|Delete");
  imm_shell_describe_keys (workbench->shell, IMM_MENU_VIEW, _ ("Active Cells"), "a");
  imm_shell_describe_keys (workbench->shell, IMM_MENU_VIEW, _ ("Grid Lines"), "g");
  imm_shell_describe_keys (workbench->shell, IMM_MENU_VIEW, _ ("Hill Shading"), "h");
}

static GtkWidget *
create (ImmWorkbench *workbench)
{
  static const ImmAction actions[] = {
    { "load-grid", N_ ("Load _Grid…"), IMM_MENU_MODEL, 510, NULL, .activate = on_load_grid },
    { "clear-painting", N_ ("Clear Painting"), IMM_MENU_MODEL, 520, NULL,
      .activate = on_clear_painting },
    { "verify-forms", N_ ("_Verify Forms…"), IMM_MENU_MODEL, 530, NULL, .activate = on_verify },
    { "show-cell-code", N_ ("Show Generated C"), IMM_MENU_MODEL, 540, NULL,
      .activate = on_show_code },
    { "export-lattice", N_ ("_Lattice…"), IMM_MENU_EXPORT, 500, NULL,
      .activate = on_export_picture },
    { "export-cells", N_ ("Cell _Values…"), IMM_MENU_EXPORT, 510, NULL,
      .activate = on_export_values },
    { "export-animation", N_ ("_Animation…"), IMM_MENU_EXPORT, 520, NULL,
      .activate = on_export_animation },
  };
  ImmShownSpace *shown_space = imm_shown_space_get (workbench);
  GtkWidget *canvas = imm_space_canvas_new (shown_space);

  imm_shell_add_actions (workbench->shell, actions, G_N_ELEMENTS (actions), canvas);
  describe_keys (workbench);
  g_signal_connect (shown_space, "space-changed", G_CALLBACK (update_actions), NULL);
  update_actions (shown_space);
  return canvas;
}

const ImmPanel imm_space_panel = { "space", .create = create };
