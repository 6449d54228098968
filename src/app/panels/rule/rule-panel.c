/* The bottom pane in which a cell space's rules, its init block, its border rule and its functions
 * are edited, as a table or as code. */
#include <glib/gi18n.h>

#include "app/editors/block-editor.h"
#include "app/panels/rule/helpers-view.h"
#include "app/panels/rule/sample-view.h"
#include "app/panels/rule/table-commands.h"
#include "app/panels/rule/table-view.h"
#include "app/widgets/helpers.h"
#include "app/workbench/panel.h"

#define TAB_KEY "imm-tab"

/* A tab is one of these, IMM_INIT_BLOCK, or a rule's number. */
enum {
  TAB_BORDER = IMM_INIT_BLOCK - 1,
  TAB_HELPERS = IMM_INIT_BLOCK - 2,
};

#define IMM_TYPE_RULE_PANE (imm_rule_pane_get_type ())
G_DECLARE_FINAL_TYPE (ImmRulePane, imm_rule_pane, IMM, RULE_PANE, GtkBox)

struct _ImmRulePane {
  GtkBox parent_instance;
  ImmShownRule *rule;
  int tab;
  char *tab_titles; /* of those that there are, one a line */
  GtkBox *tabs;
  GtkWidget *adding;
  GtkWidget *modes;
  GtkToggleButton *as_code;
  GtkStack *stack;
  GtkWidget *sample;
};

G_DEFINE_FINAL_TYPE (ImmRulePane, imm_rule_pane, GTK_TYPE_BOX)

static const ImmModel *
get_model (ImmRulePane *self)
{
  return imm_shown_space_get_model (imm_shown_rule_get_space (self->rule));
}

/* NULL for a rule that has none. */
static const char *
get_rule_name (const ImmModel *model, int rule)
{
  g_autoptr (GPtrArray) rules = imm_space_list_rules (model);
  const ImmNode *label =
      rule < (int) rules->len ? imm_rule_node_get_label (rules->pdata[rule]) : NULL;

  return label ? label->name : NULL;
}

/* A block's editor is made when it is first shown. */
static void
show_code (ImmRulePane *self)
{
  const char *name = self->tab >= 0 ? get_rule_name (get_model (self), self->tab) : NULL;
  g_autofree char *block = self->tab == TAB_BORDER       ? g_strdup ("border")
                           : self->tab == IMM_INIT_BLOCK ? g_strdup ("init")
                                                         : g_strjoin (" ", "rule", name, NULL);
  GtkWidget *page = gtk_stack_get_child_by_name (self->stack, block), *editor;

  if (!page) {
    editor = imm_block_editor_new (
        imm_shown_rule_get_workbench (self->rule), block,
        self->tab == TAB_BORDER       ? _ ("Border Rule")
        : self->tab == IMM_INIT_BLOCK ? _ ("Initial State")
                                      : _ ("Local Transition"),
        self->tab == TAB_BORDER ? _ ("Set the variables of the place x, y just outside the space")
        : self->tab == IMM_INIT_BLOCK
            ? _ ("Runs once for each cell, as in u = uniform(0, 1)")
            : _ ("Give the variables their next values, as in u = mean(nb.u)"));
    page = g_object_new (GTK_TYPE_SCROLLED_WINDOW, "child", editor, "hscrollbar-policy",
                         GTK_POLICY_NEVER, NULL);
    gtk_widget_add_css_class (editor, "rule-editor");
    g_object_set_data (G_OBJECT (page), TAB_KEY, editor);
    gtk_stack_add_named (self->stack, page, block);
    imm_page_hide_when_behind (page);
  }
  imm_block_editor_set_model (g_object_get_data (G_OBJECT (page), TAB_KEY), get_model (self));
  gtk_stack_set_visible_child (self->stack, page);
}

static void
show_tab (ImmRulePane *self)
{
  gboolean has_table = self->tab >= IMM_INIT_BLOCK;
  gboolean is_code = self->tab == TAB_BORDER || gtk_toggle_button_get_active (self->as_code);

  if (!get_model (self))
    return;
  for (GtkWidget *tab = gtk_widget_get_first_child (GTK_WIDGET (self->tabs)); tab;
       tab = gtk_widget_get_next_sibling (tab)) {
    if (GPOINTER_TO_INT (g_object_get_data (G_OBJECT (tab), TAB_KEY)) == self->tab)
      gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (tab), TRUE);
  }
  gtk_widget_set_visible (self->modes, has_table);
  gtk_widget_set_visible (self->adding, has_table && !is_code);
  gtk_widget_set_visible (self->sample, self->tab >= 0 && !is_code);
  if (self->tab != TAB_HELPERS && is_code)
    show_code (self);
  else
    gtk_stack_set_visible_child_name (self->stack, has_table ? "table" : "helpers");
}

static void
choose_tab (ImmRulePane *self, int tab)
{
  self->tab = tab;
  if (tab >= IMM_INIT_BLOCK)
    imm_shown_rule_show_block (self->rule, tab);
  show_tab (self);
}

static void
on_tab_clicked (ImmRulePane *self, GObject *button)
{
  choose_tab (self, GPOINTER_TO_INT (g_object_get_data (button, TAB_KEY)));
}

static void
add_tab (ImmRulePane *self, int tab, const char *title, const char *tooltip)
{
  GtkWidget *button =
      g_object_new (GTK_TYPE_TOGGLE_BUTTON, "label", title, "tooltip-text", tooltip, "group",
                    gtk_widget_get_first_child (GTK_WIDGET (self->tabs)), NULL);

  gtk_widget_add_css_class (button, "flat");
  g_object_set_data (G_OBJECT (button), TAB_KEY, GINT_TO_POINTER (tab));
  g_signal_connect_swapped (button, "clicked", G_CALLBACK (on_tab_clicked), self);
  gtk_box_append (self->tabs, button);
}

static void
renew_tabs (ImmRulePane *self, const ImmSpace *space)
{
  g_autoptr (GString) titles = g_string_new (space->border_rule ? "border\n" : "\n");

  for (guint i = 0; i < space->n_turns; i++)
    g_string_append_printf (titles, "%s\n", space->turns[i]->name);
  if (g_strcmp0 (titles->str, self->tab_titles) == 0)
    return;
  g_free (self->tab_titles);
  self->tab_titles = g_strdup (titles->str);
  imm_box_clear (self->tabs);
  for (int i = 0; i < (int) space->n_turns; i++) {
    const char *name = get_rule_name (get_model (self), i);
    g_autofree char *title = name ? g_strdup_printf (_ ("Rule %s"), name) : NULL;

    add_tab (self, i, name ? title : _ ("Transition"),
             name ? _ ("The rules take turns, one at each step") : _ ("How a cell changes"));
  }
  add_tab (self, IMM_INIT_BLOCK, _ ("At the Start"), _ ("What each cell starts as"));
  if (space->border_rule)
    add_tab (self, TAB_BORDER, _ ("Border"), _ ("What the places outside the space hold"));
  add_tab (self, TAB_HELPERS, _ ("Constants and Functions"), _ ("Names that the rows can use"));
}

static void
on_rule_changed (ImmRulePane *self)
{
  const ImmModel *model = get_model (self);

  gtk_widget_set_visible (GTK_WIDGET (self), model != NULL);
  imm_shell_enable_action (imm_shown_rule_get_workbench (self->rule)->shell, "edit-rule",
                           model != NULL);
  if (!model)
    return;
  renew_tabs (self, &model->space);
  if (self->tab >= IMM_INIT_BLOCK || (self->tab == TAB_BORDER && !model->space.border_rule))
    self->tab = imm_shown_rule_get_block (self->rule);
  show_tab (self);
}

static void
imm_rule_pane_finalize (GObject *object)
{
  g_free (IMM_RULE_PANE (object)->tab_titles);
  G_OBJECT_CLASS (imm_rule_pane_parent_class)->finalize (object);
}

static void
imm_rule_pane_class_init (ImmRulePaneClass *class)
{
  G_OBJECT_CLASS (class)->finalize = imm_rule_pane_finalize;
}

static void
imm_rule_pane_init (ImmRulePane *self)
{
}

static GtkWidget *
link_buttons (GtkWidget *first, GtkWidget *second)
{
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 0);

  gtk_widget_add_css_class (box, "linked");
  gtk_box_append (GTK_BOX (box), first);
  gtk_box_append (GTK_BOX (box), second);
  return box;
}

static GtkWidget *
make_toolbar (ImmRulePane *self)
{
  GtkBox *bar = GTK_BOX (gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 9));
  GtkWidget *add = gtk_button_new_with_label (_ ("Add Row"));
  GtkWidget *others = g_object_new (GTK_TYPE_BUTTON, "icon-name", "pan-down-symbolic",
                                    "tooltip-text", _ ("Other Kinds of Row"), NULL);
  GtkWidget *as_table =
      g_object_new (GTK_TYPE_TOGGLE_BUTTON, "label", _ ("Table"), "active", TRUE, NULL);

  self->as_code = g_object_new (GTK_TYPE_TOGGLE_BUTTON, "label", _ ("Code"), "group", as_table,
                                "tooltip-text", _ ("The same rule as text"), NULL);
  self->tabs = GTK_BOX (gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 3));
  self->adding = link_buttons (add, others);
  self->modes = link_buttons (as_table, GTK_WIDGET (self->as_code));
  imm_widget_set_label (others, _ ("Other Kinds of Row"));
  gtk_widget_add_css_class (add, "suggested-action");
  gtk_widget_add_css_class (others, "suggested-action");
  g_signal_connect_swapped (add, "clicked", G_CALLBACK (imm_rule_add_row), self->rule);
  g_signal_connect_swapped (others, "clicked", G_CALLBACK (imm_rule_offer_rows), self->rule);
  g_signal_connect_swapped (self->as_code, "toggled", G_CALLBACK (show_tab), self);
  gtk_box_append (bar, g_object_new (GTK_TYPE_SCROLLED_WINDOW, "child", self->tabs, "hexpand", TRUE,
                                     "vscrollbar-policy", GTK_POLICY_NEVER, "hscrollbar-policy",
                                     GTK_POLICY_EXTERNAL, NULL));
  gtk_box_append (bar, self->adding);
  gtk_box_append (bar, self->modes);
  gtk_widget_add_css_class (GTK_WIDGET (bar), "rule-toolbar");
  return GTK_WIDGET (bar);
}

static void
add_page (ImmRulePane *self, const char *name, GtkWidget *page)
{
  gtk_stack_add_named (self->stack, page, name);
  imm_page_hide_when_behind (page);
}

static void
on_edit_rule (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  ImmRulePane *self = data;

  imm_shell_present_panel (imm_shown_rule_get_workbench (self->rule)->shell, "rule");
  choose_tab (self, MAX (self->tab, 0));
  gtk_widget_child_focus (gtk_widget_get_visible (self->adding) ? self->adding
                                                                : GTK_WIDGET (self->stack),
                          GTK_DIR_TAB_FORWARD);
}

static GtkWidget *
create (ImmWorkbench *workbench)
{
  static const ImmAction action = {
    "edit-rule", N_ ("Edit Cell _Rule"), IMM_MENU_MODEL, 500, NULL, .activate = on_edit_rule,
  };
  ImmRulePane *self = g_object_new (IMM_TYPE_RULE_PANE, "visible", FALSE, NULL);
  GtkBox *editing = g_object_new (GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, NULL);

  self->rule = imm_shown_rule_get (workbench);
  self->stack = g_object_new (GTK_TYPE_STACK, "hexpand", TRUE, "vexpand", TRUE, NULL);
  self->sample = imm_sample_view_new (self->rule);
  add_page (self, "table", imm_table_view_new (self->rule));
  add_page (self, "helpers", imm_helpers_view_new (self->rule));
  gtk_box_append (editing, make_toolbar (self));
  gtk_box_append (editing, GTK_WIDGET (self->stack));
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (editing));
  gtk_box_append (GTK_BOX (self), self->sample);
  gtk_widget_add_css_class (self->sample, "rule-side");

  g_signal_connect_object (self->rule, "changed", G_CALLBACK (on_rule_changed), self,
                           G_CONNECT_SWAPPED);
  imm_shell_add_actions (workbench->shell, &action, 1, self);
  imm_shell_enable_action (workbench->shell, "edit-rule", FALSE);
  imm_shell_describe_keys (workbench->shell, IMM_MENU_MODEL, _ ("Move a Row of the Rule"),
                           "<Alt>Up|<Alt>Down");
  return GTK_WIDGET (self);
}

const ImmPanel imm_rule_panel = { "rule", N_ ("Rule"), .create = create };
