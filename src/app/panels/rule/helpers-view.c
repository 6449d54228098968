#include "app/panels/rule/helpers-view.h"

#include <glib/gi18n.h>
#include <string.h>

#include "app/panels/rule/popover-form.h"
#include "app/widgets/helpers.h"
#include "app/widgets/source-style.h"
#include "edit/names.h"
#include "edit/nodes.h"
#include "edit/rule/declarations.h"

#define NODE_KEY "imm-node"
#define MOST_HELPERS 200

/* The form for one */

#define IMM_TYPE_HELPER_FORM (imm_helper_form_get_type ())
G_DECLARE_FINAL_TYPE (ImmHelperForm, imm_helper_form, IMM, HELPER_FORM, ImmPopoverForm)

struct _ImmHelperForm {
  ImmPopoverForm parent_instance;
  const ImmNode *node; /* NULL for a new one */
  char *name;          /* these two for a plain constant */
  char *value;
  char *code; /* for anything else */
};

G_DEFINE_FINAL_TYPE (ImmHelperForm, imm_helper_form, IMM_TYPE_POPOVER_FORM)

static ImmPatch *
set_helper (ImmPopoverForm *form, const char *text, GError **error)
{
  ImmShownRule *rule = imm_popover_form_get_rule (form);

  return imm_edit_set_helper (imm_shown_rule_get_program (rule),
                              imm_shown_rule_get_table (rule)->scope.model,
                              IMM_HELPER_FORM (form)->node, text, error);
}

static ImmPatch *
confirm (ImmPopoverForm *form, GError **error)
{
  ImmHelperForm *self = IMM_HELPER_FORM (form);
  g_autofree char *constant =
      self->code ? NULL : g_strdup_printf ("const %s = %s", self->name, self->value);

  if (constant && !imm_check_name (self->name, error))
    return NULL;
  return set_helper (form, constant ? constant : self->code, error);
}

static ImmPatch *
remove_helper (ImmPopoverForm *form, GError **error)
{
  return set_helper (form, NULL, error);
}

static void
imm_helper_form_finalize (GObject *object)
{
  ImmHelperForm *self = IMM_HELPER_FORM (object);

  g_free (self->name);
  g_free (self->value);
  g_free (self->code);
  G_OBJECT_CLASS (imm_helper_form_parent_class)->finalize (object);
}

static void
imm_helper_form_class_init (ImmHelperFormClass *class)
{
  G_OBJECT_CLASS (class)->finalize = imm_helper_form_finalize;
  IMM_POPOVER_FORM_CLASS (class)->confirm = confirm;
  IMM_POPOVER_FORM_CLASS (class)->remove = remove_helper;
}

static void
imm_helper_form_init (ImmHelperForm *self)
{
}

static char *
copy_code (const ImmNode *node)
{
  return imm_unindent (imm_node_copy_text (node), node->span);
}

static void
pop_up_form (ImmShownRule *rule, GtkWidget *anchor, ImmNodeKind kind, const ImmNode *node)
{
  ImmHelperForm *self = g_object_new (IMM_TYPE_HELPER_FORM, NULL);
  ImmPopoverForm *form = IMM_POPOVER_FORM (self);
  g_autofree char *name =
      imm_unused_name (imm_shown_rule_get_table (rule)->scope.model->node->parent,
                       kind == IMM_NODE_CONST ? "limit" : "twice");
  g_autofree char *code =
      node ? copy_code (node)
           : g_strdup_printf ("fn %s(value: real) -> real {\n  return 2 * value\n}", name);

  imm_popover_form_set_rule (form, rule);
  self->node = node;
  if (kind == IMM_NODE_FUNCTION || (node && (node->children[0] || strchr (code, '\n')))) {
    self->code = g_steal_pointer (&code);
    imm_popover_form_add_code (form, _ ("Declaration"), &self->code);
  } else {
    self->name = g_strdup (node ? node->name : name);
    self->value = node ? imm_node_copy_text (node->children[1]) : g_strdup ("1");
    imm_popover_form_add (form, _ ("Name"),
                          imm_popover_form_make_entry (form, _ ("Name"), &self->name, NULL));
    imm_popover_form_add (form, _ ("Value"),
                          imm_popover_form_make_entry (form, _ ("Value"), &self->value, NULL));
  }
  imm_popover_form_present (form, anchor, node ? IMM_FORM_CHANGES : IMM_FORM_ADDS);
}

/* The list */

#define IMM_TYPE_HELPERS_VIEW (imm_helpers_view_get_type ())
G_DECLARE_FINAL_TYPE (ImmHelpersView, imm_helpers_view, IMM, HELPERS_VIEW, GtkBox)

struct _ImmHelpersView {
  GtkBox parent_instance;
  ImmShownRule *rule;
  GtkBox *list;
  guint revision; /* of the table that the list is for */
  guint drawing;  /* an idle source */
};

G_DEFINE_FINAL_TYPE (ImmHelpersView, imm_helpers_view, GTK_TYPE_BOX)

static void
on_helper_clicked (ImmHelpersView *self, GtkWidget *button)
{
  const ImmNode *node = g_object_get_data (G_OBJECT (button), NODE_KEY);

  if (imm_shown_rule_can_edit (self->rule, self->revision))
    pop_up_form (self->rule, button, node->kind, node);
}

static void
on_add_constant (ImmHelpersView *self, GtkWidget *button)
{
  if (imm_shown_rule_can_edit (self->rule, self->revision))
    pop_up_form (self->rule, button, IMM_NODE_CONST, NULL);
}

static void
on_add_function (ImmHelpersView *self, GtkWidget *button)
{
  if (imm_shown_rule_can_edit (self->rule, self->revision))
    pop_up_form (self->rule, button, IMM_NODE_FUNCTION, NULL);
}

static void
add_helper (ImmHelpersView *self, const ImmNode *node)
{
  g_autofree char *code = copy_code (node);
  g_autofree char *name = g_strdup_printf (
      node->kind == IMM_NODE_CONST ? _ ("Constant %s") : _ ("Function %s"), node->name);
  g_autoptr (PangoAttrList) colors = imm_source_highlight (code);
  GtkLabel *label = imm_text_label_new (code, "monospace");
  GtkWidget *button = g_object_new (GTK_TYPE_BUTTON, "child", label, NULL);

  g_object_set (label, "attributes", colors, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
  imm_widget_set_label (button, name);
  g_object_set_data (G_OBJECT (button), NODE_KEY, (ImmNode *) node);
  g_signal_connect_swapped (button, "clicked", G_CALLBACK (on_helper_clicked), self);
  gtk_box_append (self->list, button);
}

static gboolean
draw_list (gpointer data)
{
  ImmHelpersView *self = data;
  const ImmRuleTable *table = imm_shown_rule_get_table (self->rule);
  g_autoptr (GPtrArray) helpers =
      table ? imm_space_list_helpers (table->scope.model) : g_ptr_array_new ();

  self->drawing = 0;
  self->revision = imm_shown_rule_get_revision (self->rule);
  imm_box_clear (self->list);
  for (guint i = 0; i < MIN (helpers->len, MOST_HELPERS); i++)
    add_helper (self, helpers->pdata[i]);
  if (helpers->len == 0 || helpers->len > MOST_HELPERS)
    gtk_box_append (self->list,
                    imm_empty_note_new (
                        helpers->len > 0 ? _ ("The others are in the Text view.")
                                         : _ ("A constant names a number, and a function names a "
                                              "formula. Any row can then use the name.")));
  return G_SOURCE_REMOVE;
}

/* Not at once, since the edit may have come from a button in the list. */
static void
on_changed (ImmHelpersView *self)
{
  if (!self->drawing && gtk_widget_get_mapped (GTK_WIDGET (self)))
    self->drawing = g_idle_add_full (G_PRIORITY_HIGH_IDLE, draw_list, self, NULL);
}

static void
imm_helpers_view_dispose (GObject *object)
{
  g_clear_handle_id (&IMM_HELPERS_VIEW (object)->drawing, g_source_remove);
  G_OBJECT_CLASS (imm_helpers_view_parent_class)->dispose (object);
}

static void
imm_helpers_view_class_init (ImmHelpersViewClass *class)
{
  G_OBJECT_CLASS (class)->dispose = imm_helpers_view_dispose;
}

static void
imm_helpers_view_init (ImmHelpersView *self)
{
  GtkBox *buttons = GTK_BOX (gtk_box_new (GTK_ORIENTATION_VERTICAL, 6));
  GtkWidget *constant = gtk_button_new_with_label (_ ("Add Constant"));
  GtkWidget *function = gtk_button_new_with_label (_ ("Add Function"));

  self->list = GTK_BOX (gtk_box_new (GTK_ORIENTATION_VERTICAL, 3));
  gtk_widget_add_css_class (GTK_WIDGET (self->list), "rule-table");
  gtk_widget_add_css_class (GTK_WIDGET (self), "rule-helpers");
  gtk_box_append (buttons, constant);
  gtk_box_append (buttons, function);
  gtk_box_append (GTK_BOX (self), g_object_new (GTK_TYPE_SCROLLED_WINDOW, "child", self->list,
                                                "hexpand", TRUE, NULL));
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (buttons));
  g_signal_connect_swapped (constant, "clicked", G_CALLBACK (on_add_constant), self);
  g_signal_connect_swapped (function, "clicked", G_CALLBACK (on_add_function), self);
  g_signal_connect (self, "map", G_CALLBACK (on_changed), NULL);
}

GtkWidget *
imm_helpers_view_new (ImmShownRule *rule)
{
  ImmHelpersView *self = g_object_new (IMM_TYPE_HELPERS_VIEW, "spacing", 9, NULL);

  self->rule = rule;
  g_signal_connect_object (rule, "changed", G_CALLBACK (on_changed), self, G_CONNECT_SWAPPED);
  return GTK_WIDGET (self);
}
