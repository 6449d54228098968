/* The types to put on a diagram, as a palette or as what a search finds. It hides while no coupled
 * model is shown. */
#include <glib/gi18n.h>

#include "app/panels/library/palette.h"
#include "app/workbench/panel.h"

#define IMM_TYPE_LIBRARY_PANEL (imm_library_panel_get_type ())
G_DECLARE_FINAL_TYPE (ImmLibraryPanel, imm_library_panel, IMM, LIBRARY_PANEL, AdwBin)

struct _ImmLibraryPanel {
  AdwBin parent_instance;
  ImmWorkbench *workbench;
  ImmPicker *picker;
  char *summary; /* of what is listed */
};

G_DEFINE_FINAL_TYPE (ImmLibraryPanel, imm_library_panel, ADW_TYPE_BIN)

static void
refresh (ImmLibraryPanel *self)
{
  const ImmInstance *shown = imm_selection_get_shown (self->workbench->selection);
  gboolean is_of_use = shown != NULL && shown->model->kind == IMM_MODEL_COUPLED;

  gtk_widget_set_visible (GTK_WIDGET (self), is_of_use);
  if (!is_of_use)
    return;

  const ImmProgram *program = imm_tree_get_program (imm_runner_get_tree (self->workbench->runner));
  g_autofree char *summary = imm_library_summarise (program, shown->model);
  if (g_strcmp0 (summary, self->summary) == 0)
    return;
  g_free (self->summary);
  self->summary = g_steal_pointer (&summary);
  imm_picker_clear (self->picker);
  imm_library_fill (self->picker, program, shown->model);

  g_autoptr (GPtrArray) entries = imm_library_list (program, shown->model);
  imm_picker_set_overview (self->picker, imm_palette_new (entries));
}

static void
on_picked (GtkWidget *picker, const char *id)
{
  gtk_widget_activate_action (picker, "win.insert-type", "s", id);
}

static void
imm_library_panel_finalize (GObject *object)
{
  g_free (IMM_LIBRARY_PANEL (object)->summary);
  G_OBJECT_CLASS (imm_library_panel_parent_class)->finalize (object);
}

static void
imm_library_panel_class_init (ImmLibraryPanelClass *class)
{
  G_OBJECT_CLASS (class)->finalize = imm_library_panel_finalize;
}

static void
imm_library_panel_init (ImmLibraryPanel *self)
{
  self->picker = imm_picker_new (_ ("Search types"), TRUE);
  adw_bin_set_child (ADW_BIN (self), GTK_WIDGET (self->picker));
  g_signal_connect (self->picker, "picked", G_CALLBACK (on_picked), NULL);
}

static GtkWidget *
create (ImmWorkbench *workbench)
{
  ImmLibraryPanel *self = g_object_new (IMM_TYPE_LIBRARY_PANEL, NULL);

  self->workbench = workbench;
  g_signal_connect_object (workbench->selection, "shown-changed", G_CALLBACK (refresh), self,
                           G_CONNECT_SWAPPED);
  return GTK_WIDGET (self);
}

const ImmPanel imm_library_panel = { "library", N_ ("Library"), .create = create };
