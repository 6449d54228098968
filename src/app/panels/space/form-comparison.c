#include "app/panels/space/form-comparison.h"

#include <glib/gi18n.h>

#include "app/widgets/helpers.h"
#include "cells/translation.h"
#include "draw/lattice/cell-picture.h"

#define PICTURE_HEIGHT 104
/* A label lays out all of its text at once. */
#define MAX_RULE_CHARACTERS 20000

static const ImmCellForm forms[] = { IMM_CELL_FORM_MODULAR, IMM_CELL_FORM_FAST };

static GtkLabel *
new_text (const char *text, const char *classes)
{
  GtkLabel *label = imm_text_label_new (text, classes);

  g_object_set (label, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, "yalign", 0.0, "hexpand",
                TRUE, "max-width-chars", 20, NULL);
  return label;
}

static void
add_aspect (GtkBox *box, const char *title, GtkWidget *modular, GtkWidget *fast,
            GtkSizeGroup *titles)
{
  GtkWidget *row = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 18);
  GtkBox *sides = g_object_new (GTK_TYPE_BOX, "spacing", 24, "homogeneous", TRUE, NULL);
  GtkLabel *label = imm_text_label_new (title, "dim-label");

  gtk_label_set_yalign (label, 0);
  gtk_size_group_add_widget (titles, GTK_WIDGET (label));
  gtk_box_append (sides, modular);
  gtk_box_append (sides, fast);
  gtk_box_append (GTK_BOX (row), GTK_WIDGET (label));
  gtk_box_append (GTK_BOX (row), GTK_WIDGET (sides));
  if (*title)
    gtk_box_append (box, gtk_separator_new (GTK_ORIENTATION_HORIZONTAL));
  gtk_box_append (box, row);
}

static void
add_words (GtkBox *box, const char *title, const char *modular, const char *fast,
           GtkSizeGroup *titles)
{
  add_aspect (box, title, GTK_WIDGET (new_text (modular, "")), GTK_WIDGET (new_text (fast, "")),
              titles);
}

static void
draw_form (GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer shown_space)
{
  const ImmModel *model = imm_shown_space_get_model (shown_space);
  const ImmCellForm *form = g_object_get_data (G_OBJECT (area), "form");

  if (model)
    imm_form_picture_draw (cr,
                           imm_shell_get_theme (imm_shown_space_get_workbench (shown_space)->shell),
                           model, *form, width, height);
}

static GtkWidget *
new_head (ImmShownSpace *shown_space, const ImmCellForm *form, const char *title)
{
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_VERTICAL, 6);
  GtkWidget *area = g_object_new (GTK_TYPE_DRAWING_AREA, "content-height", PICTURE_HEIGHT,
                                  "content-width", 3 * PICTURE_HEIGHT, "halign", GTK_ALIGN_START,
                                  "accessible-role", GTK_ACCESSIBLE_ROLE_IMG, NULL);

  imm_widget_set_label (area, title);
  g_object_set_data (G_OBJECT (area), "form", (gpointer) form);
  gtk_drawing_area_set_draw_func (GTK_DRAWING_AREA (area), draw_form, shown_space, NULL);
  gtk_box_append (GTK_BOX (box), GTK_WIDGET (new_text (title, "heading")));
  gtk_box_append (GTK_BOX (box), area);
  return box;
}

static void
mark (PangoAttrList *list, PangoAttribute *attribute, const ImmTranslatedPart *part)
{
  attribute->start_index = part->start;
  attribute->end_index = part->end;
  pango_attr_list_insert (list, attribute);
}

static GtkWidget *
new_rule (ImmShownSpace *shown_space, ImmCellForm form)
{
  ImmWorkbench *workbench = imm_shown_space_get_workbench (shown_space);
  g_auto (ImmTranslatedRule) rule =
      imm_translate_rule (imm_tree_get_program (imm_runner_get_tree (workbench->runner)),
                          imm_shown_space_get_model (shown_space), form);
  g_autoptr (PangoAttrList) marks = pango_attr_list_new ();
  ImmColor color = imm_shell_get_theme (workbench->shell)->accent;
  GtkLabel *label;

  if (g_utf8_strlen (rule.text->str, -1) > MAX_RULE_CHARACTERS) {
    g_string_truncate (rule.text, g_utf8_offset_to_pointer (rule.text->str, MAX_RULE_CHARACTERS) -
                                      rule.text->str);
    g_string_append (rule.text, "…");
  }
  for (guint i = 0; i < rule.parts->len; i++) {
    const ImmTranslatedPart *part = &g_array_index (rule.parts, ImmTranslatedPart, i);

    if (part->end > rule.text->len)
      break;
    mark (marks, pango_attr_weight_new (PANGO_WEIGHT_BOLD), part);
    mark (marks,
          pango_attr_foreground_new ((guint16) (color.red * G_MAXUINT16),
                                     (guint16) (color.green * G_MAXUINT16),
                                     (guint16) (color.blue * G_MAXUINT16)),
          part);
  }
  label = new_text (rule.text->str, "monospace caption");
  gtk_label_set_attributes (label, marks);
  return GTK_WIDGET (label);
}

static char *
describe_ports (const ImmModel *model)
{
  guint n_inputs = 0, n_outputs = 0;

  for (guint v = 0; v < model->n_variables; v++) {
    n_inputs += model->variables[v].kind != IMM_VARIABLE_STATE ? model->space.n_directions : 0;
    n_outputs += (guint) imm_modular_count_outputs (model, &model->variables[v]);
  }
  return g_strdup_printf (_ ("Ports to its neighbours, on each cell: %u in and %u out. Each input "
                             "is coupled to a neighbour’s output."),
                          n_inputs, n_outputs);
}

static char *
describe_modular (const ImmLattice *lattice)
{
  gulong n_cells = lattice ? (gulong) (lattice->size[0] * lattice->size[1] * lattice->size[2]) : 0;

  if (n_cells == 0)
    return g_strdup (_ ("Modular: an atomic model for each cell"));
  return g_strdup_printf (ngettext ("Modular: %lu atomic model",
                                    "Modular: %lu atomic models, one for each cell", n_cells),
                          n_cells);
}

GtkWidget *
imm_form_comparison_new (ImmShownSpace *shown_space)
{
  const ImmModel *model = imm_shown_space_get_model (shown_space);
  GtkBox *box =
      g_object_new (GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 7, NULL);
  g_autoptr (GtkSizeGroup) titles = gtk_size_group_new (GTK_SIZE_GROUP_HORIZONTAL);
  g_autofree char *modular = describe_modular (imm_shown_space_get_lattice (shown_space));
  g_autofree char *ports = describe_ports (model);

  add_aspect (box, "", new_head (shown_space, &forms[0], modular),
              new_head (shown_space, &forms[1], _ ("Fast: one atomic model for all cells")),
              titles);
  add_words (box, _ ("State"),
             _ ("A cell has its own variables, and a copy of what each neighbour last sent."),
             _ ("Each variable is an array. There are no copies for the neighbours."), titles);
  add_words (box, _ ("Ports"), ports,
             _ ("None between cells: a neighbour is the next element of an array. The space keeps "
                "its own ports."),
             titles);
  add_words (box, _ ("A change"),
             _ ("λ sends it as a message. Each neighbour’s δext keeps it and runs the rule."),
             _ ("δint writes it into the array, and runs the rule of the cells that see it."),
             titles);
  add_words (
      box, _ ("Time"), _ ("Each cell has its own σ in the simulator’s event list."),
      model->space.step
          ? _ ("One σ, which is the step. Cells at rest are skipped.")
          : _ ("The model keeps its own list of cells that are due. σ is the first of them."),
      titles);
  add_aspect (box, _ ("Rule"), new_rule (shown_space, forms[0]), new_rule (shown_space, forms[1]),
              titles);
  gtk_widget_add_css_class (GTK_WIDGET (box), "comparison");
  return GTK_WIDGET (box);
}
