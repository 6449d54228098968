/* The Ports view of a cell space: the table that maps ports to variables, a picture of one cell,
 * and what the cell becomes in the fast form. */
#include <glib/gi18n.h>

#include "app/panels/space/form-comparison.h"
#include "app/panels/space/mapping-table.h"
#include "app/panels/space/variable-dialog.h"
#include "app/widgets/helpers.h"
#include "app/workbench/panel.h"
#include "config.h"
#include "draw/lattice/cell-picture.h"

#define IMM_TYPE_MAPPING_VIEW (imm_mapping_view_get_type ())
G_DECLARE_FINAL_TYPE (ImmMappingView, imm_mapping_view, IMM, MAPPING_VIEW, GtkBox)

struct _ImmMappingView {
  GtkBox parent_instance;
  GtkWidget *content;
  GtkWidget *table_page;
  GtkViewport *table_place;
  GtkDrawingArea *picture;
  GtkLabel *caption;
  GtkWidget *forms_page;
  GtkViewport *comparison_place;

  ImmShownSpace *shown_space;
  ImmMappingTable *table;
  gint64 n_cells; /* that the comparison tells */
};

G_DEFINE_FINAL_TYPE (ImmMappingView, imm_mapping_view, GTK_TYPE_BOX)

static void
draw_cell (GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
  ImmMappingView *self = data;
  const ImmVariable *variable = imm_mapping_table_get_chosen (self->table);

  if (variable)
    imm_cell_picture_draw (
        cr, imm_shell_get_theme (imm_shown_space_get_workbench (self->shown_space)->shell),
        imm_shown_space_get_model (self->shown_space), variable, width, height);
}

static char *
explain (const ImmModel *model, const ImmVariable *variable)
{
  GString *text = g_string_new (NULL);
  guint n_drawn = imm_cell_picture_count_neighbours (model);

  if (variable->kind == IMM_VARIABLE_STATE) {
    g_string_printf (text, _ ("“%s” is private, so it has no ports to the neighbours."),
                     variable->name);
    return g_string_free (text, FALSE);
  }
  g_string_printf (text,
                   variable->kind == IMM_VARIABLE_VAR
                       ? _ ("“%s” has a single port: one output tells every neighbour the same "
                            "value, and an input from each brings theirs.")
                       : _ ("“%s” has a multi port: an output to each neighbour, so that each can "
                            "get something else, and an input from each."),
                   variable->name);
  if (n_drawn < model->space.n_directions) {
    g_string_append_c (text, ' ');
    g_string_append_printf (text, _ ("The picture shows %u of the %u neighbours."), n_drawn,
                            model->space.n_directions);
  }
  return g_string_free (text, FALSE);
}

static void
update_picture (ImmMappingView *self)
{
  const ImmVariable *variable = imm_mapping_table_get_chosen (self->table);
  g_autofree char *caption = variable
                                 ? explain (imm_shown_space_get_model (self->shown_space), variable)
                                 : g_strdup (_ ("Add a variable to see its ports."));

  gtk_label_set_text (self->caption, caption);
  gtk_widget_queue_draw (GTK_WIDGET (self->picture));
}

static gint64
count_cells (ImmMappingView *self)
{
  const ImmLattice *lattice = imm_shown_space_get_lattice (self->shown_space);

  return lattice ? lattice->size[0] * lattice->size[1] * lattice->size[2] : 0;
}

static void
update (ImmMappingView *self)
{
  gboolean has_space = imm_shown_space_get_model (self->shown_space) != NULL;

  gtk_widget_set_visible (self->content, has_space);
  if (has_space && gtk_widget_get_mapped (self->table_page)) {
    imm_mapping_table_update (self->table);
    update_picture (self);
  }
  if (has_space && gtk_widget_get_mapped (self->forms_page)) {
    self->n_cells = count_cells (self);
    gtk_viewport_set_child (self->comparison_place, imm_form_comparison_new (self->shown_space));
  }
}

static void
on_lattice_changed (ImmMappingView *self)
{
  if (gtk_widget_get_mapped (self->forms_page) && count_cells (self) != self->n_cells)
    update (self);
}

static void
add_variable (ImmMappingView *self)
{
  imm_variable_dialog_present (imm_shown_space_get_workbench (self->shown_space),
                               imm_shown_space_get_model (self->shown_space), NULL);
}

static void
imm_mapping_view_dispose (GObject *object)
{
  gtk_widget_dispose_template (GTK_WIDGET (object), IMM_TYPE_MAPPING_VIEW);
  G_OBJECT_CLASS (imm_mapping_view_parent_class)->dispose (object);
}

static void
imm_mapping_view_class_init (ImmMappingViewClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = imm_mapping_view_dispose;
  gtk_widget_class_set_template_from_resource (widget_class,
                                               IMM_RESOURCE_PREFIX "/ui/space/mapping.ui");
  gtk_widget_class_bind_template_child (widget_class, ImmMappingView, content);
  gtk_widget_class_bind_template_child (widget_class, ImmMappingView, table_page);
  gtk_widget_class_bind_template_child (widget_class, ImmMappingView, table_place);
  gtk_widget_class_bind_template_child (widget_class, ImmMappingView, picture);
  gtk_widget_class_bind_template_child (widget_class, ImmMappingView, caption);
  gtk_widget_class_bind_template_child (widget_class, ImmMappingView, forms_page);
  gtk_widget_class_bind_template_child (widget_class, ImmMappingView, comparison_place);
  gtk_widget_class_bind_template_callback (widget_class, update);
  gtk_widget_class_bind_template_callback (widget_class, add_variable);
}

static void
imm_mapping_view_init (ImmMappingView *self)
{
  GtkWidget *note = imm_empty_note_new (_ ("Open a cell space in the diagram to see its ports."));

  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_widget_set_vexpand (note, TRUE);
  g_object_bind_property (self->content, "visible", note, "visible",
                          G_BINDING_INVERT_BOOLEAN | G_BINDING_SYNC_CREATE);
  gtk_box_append (GTK_BOX (self), note);
  imm_page_hide_when_behind (self->table_page);
  imm_page_hide_when_behind (self->forms_page);
  gtk_drawing_area_set_draw_func (self->picture, draw_cell, self, NULL);
}

static GtkWidget *
create (ImmWorkbench *workbench)
{
  ImmMappingView *self = g_object_new (IMM_TYPE_MAPPING_VIEW, NULL);

  self->shown_space = imm_shown_space_get (workbench);
  self->table = imm_mapping_table_new (self->shown_space);
  gtk_viewport_set_child (self->table_place, GTK_WIDGET (self->table));
  g_signal_connect_swapped (self->table, "chosen", G_CALLBACK (update_picture), self);
  g_signal_connect_object (self->shown_space, "space-changed", G_CALLBACK (update), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (self->shown_space, "lattice-changed", G_CALLBACK (on_lattice_changed),
                           self, G_CONNECT_SWAPPED);
  g_signal_connect_object (workbench->shell, "theme-changed", G_CALLBACK (update), self,
                           G_CONNECT_SWAPPED);
  return GTK_WIDGET (self);
}

static gboolean
has_space (ImmWorkbench *workbench)
{
  const ImmTree *tree = imm_runner_get_tree (workbench->runner);
  const GPtrArray *models = tree ? imm_tree_get_program (tree)->models : NULL;

  for (guint i = 0; models && i < models->len; i++) {
    if (((const ImmModel *) models->pdata[i])->kind == IMM_MODEL_SPACE)
      return TRUE;
  }
  return FALSE;
}

const ImmPanel imm_mapping_panel = { "mapping", N_ ("Ports"), .create = create,
                                     .is_of_use = has_space };
