#include "app/panels/space/layers-popover.h"

#include <glib/gi18n.h>

#include "app/panels/space/picker-popover.h"
#include "app/widgets/helpers.h"
#include "edit/space/variables.h"

#define MOST_ROWS 60

#define IMM_TYPE_LAYERS_POPOVER (imm_layers_popover_get_type ())
G_DECLARE_FINAL_TYPE (ImmLayersPopover, imm_layers_popover, IMM, LAYERS_POPOVER, GtkPopover)

struct _ImmLayersPopover {
  GtkPopover parent_instance;
  ImmShownSpace *shown_space;
  GtkGrid *table;
};

G_DEFINE_FINAL_TYPE (ImmLayersPopover, imm_layers_popover, GTK_TYPE_POPOVER)

/* The button is named after its variable. */
static void
on_toggled (GtkToggleButton *button, ImmLayersPopover *self)
{
  ImmShow show = GPOINTER_TO_UINT (g_object_get_data (G_OBJECT (button), "show"));
  g_autofree char *value = show != IMM_SHOW_NOT ? imm_quote_text (imm_show_get_word (show)) : NULL;
  const ImmProgram *program;
  const ImmModel *model = gtk_toggle_button_get_active (button)
                              ? imm_shown_space_begin_edit (self->shown_space, &program)
                              : NULL;
  GError *error = NULL;

  if (!gtk_toggle_button_get_active (button))
    return;
  if (!model ||
      !imm_shown_space_apply (self->shown_space,
                              imm_edit_set_view_argument (program, model,
                                                          gtk_widget_get_name (GTK_WIDGET (button)),
                                                          "show", value, &error),
                              &error))
    gtk_popover_popdown (GTK_POPOVER (self));
}

static GtkWidget *
make_choices (ImmLayersPopover *self, const ImmModel *model, const ImmVariable *variable)
{
  static const char *const words[IMM_N_SHOWS][2] = {
    { N_ ("Off"), N_ ("Leave %s out") },
    { N_ ("Over"), N_ ("Colour the cells that have %s") },
    { N_ ("Dots"), N_ ("Show %s as dots") },
    { N_ ("Arrows"), N_ ("Show %s as arrows") },
    { N_ ("Beside"), N_ ("Show %s in a lattice of its own") },
  };
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 0);

  gtk_widget_add_css_class (box, "linked");
  for (ImmShow show = 0; show < IMM_N_SHOWS; show++) {
    g_autofree char *sentence = g_strdup_printf (_ (words[show][1]), variable->name);
    GtkWidget *button = g_object_new (
        GTK_TYPE_TOGGLE_BUTTON, "child", gtk_label_new (_ (words[show][0])), "name", variable->name,
        "tooltip-text", sentence, "group", gtk_widget_get_first_child (box), "sensitive",
        imm_variable_can_show (model, variable, show), NULL);

    gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (button),
                                  imm_variable_get_show (variable) == show);
    imm_widget_set_label (button, sentence);
    g_object_set_data (G_OBJECT (button), "show", GUINT_TO_POINTER (show));
    g_signal_connect (button, "toggled", G_CALLBACK (on_toggled), self);
    gtk_box_append (GTK_BOX (box), button);
  }
  return box;
}

static void
fill (ImmLayersPopover *self)
{
  const ImmModel *model = imm_shown_space_get_model (self->shown_space);
  const char *shown = imm_shown_space_get_layer_name (self->shown_space);

  imm_grid_clear_children (self->table);
  for (int v = 0; model && v < (int) MIN (model->n_variables, MOST_ROWS); v++) {
    const ImmVariable *variable = &model->variables[v];
    GtkLabel *name;

    if (!imm_variable_can_show (model, variable, IMM_SHOW_NOT))
      continue;
    name = imm_text_label_new (variable->name, "");
    g_object_set (name, "ellipsize", PANGO_ELLIPSIZE_END, "max-width-chars", 16, "hexpand", TRUE,
                  NULL);
    gtk_grid_attach (self->table, GTK_WIDGET (name), 0, v, 1, 1);
    gtk_grid_attach (self->table,
                     g_strcmp0 (shown, variable->name) == 0 && variable->kind != IMM_VARIABLE_FLOW
                         ? GTK_WIDGET (imm_text_label_new (_ ("The lowest layer"), "dim-label"))
                         : make_choices (self, model, variable),
                     1, v, 1, 1);
  }
}

static void
imm_layers_popover_show (GtkWidget *widget)
{
  fill (IMM_LAYERS_POPOVER (widget));
  GTK_WIDGET_CLASS (imm_layers_popover_parent_class)->show (widget);
}

static void
imm_layers_popover_class_init (ImmLayersPopoverClass *class)
{
  GTK_WIDGET_CLASS (class)->show = imm_layers_popover_show;
}

static void
imm_layers_popover_init (ImmLayersPopover *self)
{
  self->table = imm_picker_popover_fill (
      GTK_POPOVER (self),
      _ ("Draw other variables on the lattice, or beside it. The model keeps what you choose."),
      g_object_new (GTK_TYPE_CHECK_BUTTON, "label", _ ("Grid lines"), "action-name", "lattice.grid",
                    NULL));
}

GtkWidget *
imm_layers_popover_new (ImmShownSpace *shown_space)
{
  ImmLayersPopover *self = g_object_new (IMM_TYPE_LAYERS_POPOVER, NULL);

  self->shown_space = shown_space;
  return GTK_WIDGET (self);
}
