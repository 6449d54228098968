/* Making a model that extends the one on show, and undoing a replacement in such a model. */
#include "app/panels/diagram/commands.h"
#include "app/panels/diagram/popovers.h"

#include <glib/gi18n.h>

static GPtrArray *
spell_parameters (const ImmInstance *instance)
{
  GPtrArray *values = g_ptr_array_new_with_free_func (g_free);

  for (guint i = 0; i < instance->model->n_declared_parameters; i++)
    g_ptr_array_add (values, imm_value_format (instance->model->parameters[i].type,
                                               instance->parameters[i], IMM_SPELL_SOURCE));
  return values;
}

static gboolean
on_variant_named (GtkWidget *anchor, const char *subject, const char *name, GError **error)
{
  ImmDiagramCanvas *canvas = IMM_DIAGRAM_CANVAS (anchor);
  const ImmInstance *shown = imm_diagram_canvas_get_diagram (canvas)->shown;
  g_autoptr (GPtrArray) values = spell_parameters (shown);
  g_auto (ImmEditing) editing = { 0 };
  ImmPatch *patch;

  if (!imm_editing_begin (&editing, imm_diagram_canvas_get_workbench (canvas), shown))
    return TRUE;
  patch = imm_edit_extend (&editing.edit, name, (const char *const *) values->pdata, error);
  if (patch != NULL && imm_editing_commit (&editing, patch))
    gtk_widget_activate_action (anchor, "win.open-model", "s", name);
  return patch != NULL;
}

void
imm_diagram_ask_to_extend (ImmDiagramCanvas *canvas)
{
  const ImmDiagram *diagram = imm_diagram_canvas_get_diagram (canvas);
  g_autofree char *stem = g_strconcat (diagram->shown->model->node->name, "Variant", NULL);
  g_autofree char *name = imm_unused_global_name (imm_tree_get_program (diagram->tree), stem);
  GdkRectangle at = { gtk_widget_get_width (GTK_WIDGET (canvas)) / 2, 4, 1, 1 };

  imm_pop_up_name (GTK_WIDGET (canvas), &at,
                   &(ImmNameQuestion){ _ ("Name the Model That Extends This One"), _ ("Create"),
                                       name, on_variant_named, NULL, NULL });
}

/* One member stands for its whole array. */
void
imm_diagram_take_back_replacement (ImmDiagramCanvas *canvas)
{
  const ImmBox *box = imm_diagram_get_single (canvas);
  g_auto (ImmEditing) editing = { 0 };

  if (imm_editing_begin (&editing, imm_diagram_canvas_get_workbench (canvas),
                         imm_box_get_network (box)))
    imm_editing_commit (&editing, imm_edit_remove (&editing.edit, &box->node, 1, &editing.error));
}
