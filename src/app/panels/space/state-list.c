#include "app/panels/space/state-list.h"

#include <glib/gi18n.h>

#include "app/widgets/helpers.h"
#include "draw/lattice/color-scale.h"
#include "edit/space/enum-members.h"

typedef struct {
  GtkWidget *swatch;
  GtkEditable *name;
  GtkWidget *remove;
  int was; /* as in ImmEnumMember */
} State;

struct _ImmStateList {
  GtkBox parent_instance;
  GtkFlowBox *box;
  GtkWidget *add;
  GArray *states;
  guint n_added; /* also those that have been removed since */
};

G_DEFINE_FINAL_TYPE (ImmStateList, imm_state_list, GTK_TYPE_BOX)

static guint colored_signal;

GtkWidget *
imm_color_button_new (ImmColor color, const char *name)
{
  GtkWidget *button = gtk_color_button_new_with_rgba (
      &(GdkRGBA){ (float) color.red, (float) color.green, (float) color.blue, 1 });

  gtk_widget_set_tooltip_text (button, name);
  imm_widget_set_label (button, name);
  return button;
}

static void
on_colored (ImmStateList *self)
{
  g_signal_emit (self, colored_signal, 0);
}

static void
on_remove (ImmStateList *self, GtkWidget *button)
{
  guint index = 0;

  while (g_array_index (self->states, State, index).remove != button)
    index++;
  g_array_remove_index (self->states, index);
  gtk_widget_grab_focus (self->add);
  gtk_flow_box_remove (self->box, gtk_widget_get_parent (button));
}

static GtkWidget *
add_state (ImmStateList *self, const char *name, ImmColor color, int was)
{
  guint number = ++self->n_added;
  g_autofree char *label = g_strdup_printf (_ ("State %u"), number);
  g_autofree char *color_label = g_strdup_printf (_ ("Colour of State %u"), number);
  g_autofree char *remove_label = g_strdup_printf (_ ("Remove State %u"), number);
  GtkWidget *row = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 3);
  GtkWidget *entry =
      g_object_new (GTK_TYPE_ENTRY, "text", name, "width-chars", 6, "max-width-chars", 6, "hexpand",
                    TRUE, "activates-default", TRUE, NULL);
  State state = { imm_color_button_new (color, color_label), GTK_EDITABLE (entry),
                  imm_icon_button_new ("list-remove-symbolic", remove_label, NULL), was };

  imm_widget_set_label (entry, label);
  g_signal_connect_swapped (state.swatch, "color-set", G_CALLBACK (on_colored), self);
  g_signal_connect_swapped (state.remove, "clicked", G_CALLBACK (on_remove), self);
  gtk_box_append (GTK_BOX (row), state.swatch);
  gtk_box_append (GTK_BOX (row), entry);
  gtk_box_append (GTK_BOX (row), state.remove);
  gtk_flow_box_append (self->box, row);
  gtk_widget_set_focusable (gtk_widget_get_parent (row), FALSE);
  g_array_append_val (self->states, state);
  return entry;
}

void
imm_state_list_add (ImmStateList *self, const char *name, ImmColor color)
{
  add_state (self, name, color, (int) self->n_added);
}

static void
on_add (ImmStateList *self)
{
  guint index = MIN (self->states->len, IMM_MAX_COLORS - 1);
  ImmType longer = { .kind = IMM_TYPE_ENUM, .n_members = index + 1 };
  ImmColorScale usual;

  imm_color_scale_init (&usual, &longer);
  gtk_widget_grab_focus (add_state (self, "", imm_color_from_rgb (usual.colors[index]), -1));
}

/* NULL for a new state that has none. */
static char *
copy_name (const State *state)
{
  g_autofree char *name = g_strstrip (g_strdup (gtk_editable_get_text (state->name)));

  return *name || state->was >= 0 ? g_steal_pointer (&name) : NULL;
}

GArray *
imm_state_list_read (ImmStateList *self)
{
  GArray *members = imm_enum_members_new ();

  for (guint i = 0; i < self->states->len; i++) {
    const State *state = &g_array_index (self->states, State, i);
    ImmEnumMember member = { copy_name (state), state->was };

    g_array_append_vals (members, &member, member.name != NULL);
  }
  return members;
}

GPtrArray *
imm_state_list_get_swatches (ImmStateList *self)
{
  GPtrArray *swatches = g_ptr_array_new ();

  for (guint i = 0; i < self->states->len; i++) {
    const State *state = &g_array_index (self->states, State, i);
    g_autofree char *name = copy_name (state);

    if (name)
      g_ptr_array_add (swatches, state->swatch);
  }
  return swatches;
}

static void
imm_state_list_finalize (GObject *object)
{
  g_array_unref (IMM_STATE_LIST (object)->states);
  G_OBJECT_CLASS (imm_state_list_parent_class)->finalize (object);
}

static void
imm_state_list_class_init (ImmStateListClass *class)
{
  G_OBJECT_CLASS (class)->finalize = imm_state_list_finalize;
  colored_signal = g_signal_new ("colored", IMM_TYPE_STATE_LIST, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 0);
}

static void
imm_state_list_init (ImmStateList *self)
{
  self->states = g_array_new (FALSE, FALSE, sizeof (State));
  self->box = g_object_new (GTK_TYPE_FLOW_BOX, "selection-mode", GTK_SELECTION_NONE, "homogeneous",
                            TRUE, "min-children-per-line", 2, "max-children-per-line", 2,
                            "row-spacing", 6, "column-spacing", 6, NULL);
  self->add =
      g_object_new (GTK_TYPE_BUTTON, "label", _ ("Add State"), "halign", GTK_ALIGN_START, NULL);
  g_signal_connect_swapped (self->add, "clicked", G_CALLBACK (on_add), self);
  gtk_box_append (GTK_BOX (self),
                  GTK_WIDGET (imm_text_label_new (_ ("States"), "dim-label caption")));
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (self->box));
  gtk_box_append (GTK_BOX (self), self->add);
  gtk_widget_add_css_class (GTK_WIDGET (self), "state-list");
}

ImmStateList *
imm_state_list_new (void)
{
  return g_object_new (IMM_TYPE_STATE_LIST, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 6,
                       NULL);
}
