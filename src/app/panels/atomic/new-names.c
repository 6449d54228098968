#include "app/panels/atomic/new-names.h"

#include "app/editors/declare-buttons.h"
#include "app/widgets/helpers.h"

#include <glib/gi18n.h>

typedef struct {
  ImmMember member;
  GtkWidget *box; /* hidden once the user has taken it back */
  GtkEditable *type;
  GtkEditable *value;
} Row;

struct _ImmNewNames {
  GtkBox parent_instance;
  GArray *rows; /* Row */
  GArray *offered;
  GtkBox *buttons;
};

G_DEFINE_FINAL_TYPE (ImmNewNames, imm_new_names, GTK_TYPE_BOX)

const char *
imm_entry_intern_text (GtkEditable *entry)
{
  g_autofree char *text = g_strstrip (g_strdup (gtk_editable_get_text (entry)));

  return *text != '\0' ? g_intern_string (text) : NULL;
}

void
imm_new_names_list (ImmNewNames *self, GArray *members)
{
  for (guint i = 0; i < self->rows->len; i++) {
    const Row *row = &g_array_index (self->rows, Row, i);
    ImmMember member = row->member;

    member.type = imm_entry_intern_text (row->type);
    member.value = imm_entry_intern_text (row->value);
    if (gtk_widget_get_visible (row->box))
      g_array_append_val (members, member);
  }
}

static void
on_entry_activated (ImmNewNames *self)
{
  g_signal_emit_by_name (self, "activate", TRUE);
}

static GtkEditable *
add_entry (ImmNewNames *self, const Row *row, const char *text, const char *placeholder,
           const char *label_format)
{
  GtkWidget *entry = g_object_new (GTK_TYPE_ENTRY, "text", text != NULL ? text : "", "width-chars",
                                   7, "max-width-chars", 7, "placeholder-text", placeholder, NULL);
  g_autofree char *label = g_strdup_printf (label_format, row->member.name);

  imm_widget_set_label (entry, label);
  gtk_widget_set_tooltip_text (entry, label);
  g_signal_connect_swapped (entry, "activate", G_CALLBACK (on_entry_activated), self);
  gtk_box_append (GTK_BOX (row->box), entry);
  return GTK_EDITABLE (entry);
}

static void
accept (GtkWidget *widget, const char *action, GVariant *index)
{
  static const char *const titles[] = {
    [IMM_MEMBER_INPUT] = N_ ("New port %s"),          [IMM_MEMBER_OUTPUT] = N_ ("New port %s"),
    [IMM_MEMBER_PHASE] = N_ ("New phase %s"),         [IMM_MEMBER_STATE] = N_ ("New variable %s"),
    [IMM_MEMBER_PARAMETER] = N_ ("New parameter %s"),
  };
  ImmNewNames *self = IMM_NEW_NAMES (widget);
  Row row = { g_array_index (self->offered, ImmMember, g_variant_get_uint32 (index)),
              .box = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 4) };
  g_autofree char *title = g_strdup_printf (_ (titles[row.member.kind]), row.member.name);
  GtkLabel *label = imm_text_label_new (title, "caption");
  GtkWidget *drop = imm_icon_button_new ("window-close-symbolic", _ ("Do Not Declare"), NULL);

  g_object_set (label, "hexpand", TRUE, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR,
                "ellipsize", PANGO_ELLIPSIZE_NONE, NULL);
  gtk_box_append (GTK_BOX (row.box), GTK_WIDGET (label));
  row.type = add_entry (self, &row, row.member.type, _ ("no type"), _ ("Type of %s"));
  row.value = add_entry (self, &row, row.member.value, _ ("value"), _ ("Value of %s"));
  gtk_widget_set_visible (GTK_WIDGET (row.value), row.member.kind >= IMM_MEMBER_STATE);
  gtk_box_append (GTK_BOX (row.box), drop);
  g_signal_connect_swapped (drop, "clicked", G_CALLBACK (gtk_widget_hide), row.box);
  gtk_box_append (GTK_BOX (self), row.box);
  g_array_append_val (self->rows, row);
  gtk_widget_grab_focus (
      GTK_WIDGET (row.member.kind == IMM_MEMBER_PARAMETER ? row.value : row.type));
  g_signal_emit_by_name (self, "activate", FALSE);
}

void
imm_new_names_offer (ImmNewNames *self, GArray *members)
{
  g_clear_pointer (&self->offered, g_array_unref);
  self->offered = g_array_ref (members);
  imm_box_clear (self->buttons);
  for (guint i = 0; i < members->len; i++) {
    GtkWidget *button = gtk_button_new_with_label (
        imm_declare_button_get_label (g_array_index (members, ImmMember, i).kind));

    gtk_actionable_set_action_target (GTK_ACTIONABLE (button), "u", i);
    gtk_actionable_set_action_name (GTK_ACTIONABLE (button), "names.accept");
    gtk_box_append (self->buttons, button);
    if (i == 0)
      gtk_widget_grab_focus (button);
  }
}

static void
imm_new_names_finalize (GObject *object)
{
  g_array_unref (IMM_NEW_NAMES (object)->rows);
  g_clear_pointer (&IMM_NEW_NAMES (object)->offered, g_array_unref);
  G_OBJECT_CLASS (imm_new_names_parent_class)->finalize (object);
}

static void
imm_new_names_class_init (ImmNewNamesClass *class)
{
  G_OBJECT_CLASS (class)->finalize = imm_new_names_finalize;
  gtk_widget_class_install_action (GTK_WIDGET_CLASS (class), "names.accept", "u", accept);
  g_signal_new ("activate", IMM_TYPE_NEW_NAMES, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                1, G_TYPE_BOOLEAN);
}

static void
imm_new_names_init (ImmNewNames *self)
{
  self->rows = g_array_new (FALSE, FALSE, sizeof (Row));
  self->buttons = g_object_new (GTK_TYPE_BOX, "spacing", 4, "homogeneous", TRUE, NULL);
  gtk_widget_add_css_class (GTK_WIDGET (self->buttons), "graph-bar");
  g_object_set (self, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 3, NULL);
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (self->buttons));
}
