/* The bottom pane in which a cell space's rule, its init block and its border rule are edited. */
#include "app/panels/space/shown-space.h"
#include "app/workbench/panel.h"

#include <glib/gi18n.h>

#include "app/editors/block-editor.h"

enum {
  RULE,
  INIT,
  BORDER,
  N_BLOCKS
};

static const struct {
  const char *keyword;
  const char *title;
  const char *placeholder;
} blocks[N_BLOCKS] = {
  { "rule", N_ ("Local Transition"),
    N_ ("Give the variables their next values, as in u = mean(nb.u)") },
  { "init", N_ ("Initial State"), N_ ("Runs once for each cell, as in u = uniform(0, 1)") },
  { "border", N_ ("Border Rule"),
    N_ ("Set the variables of the place x, y just outside the space") },
};

#define IMM_TYPE_RULE_PANE (imm_rule_pane_get_type ())
G_DECLARE_FINAL_TYPE (ImmRulePane, imm_rule_pane, IMM, RULE_PANE, GtkBox)

struct _ImmRulePane {
  GtkBox parent_instance;
  ImmShownSpace *shown_space;
  GtkStack *stack;
  GtkStackPage *border_page;
  GtkWidget *editors[N_BLOCKS];
};

G_DEFINE_FINAL_TYPE (ImmRulePane, imm_rule_pane, GTK_TYPE_BOX)

static void
on_space_changed (ImmRulePane *self)
{
  const ImmModel *model = imm_shown_space_get_model (self->shown_space);

  gtk_widget_set_visible (GTK_WIDGET (self), model != NULL);
  imm_shell_enable_action (imm_shown_space_get_workbench (self->shown_space)->shell, "edit-rule",
                           model != NULL);
  if (!model)
    return;
  for (int block = 0; block < N_BLOCKS; block++)
    imm_block_editor_set_model (IMM_BLOCK_EDITOR (self->editors[block]), model);
  gtk_stack_page_set_visible (self->border_page, model->space.border_rule != NULL);
}

static void
imm_rule_pane_class_init (ImmRulePaneClass *class)
{
}

static void
imm_rule_pane_init (ImmRulePane *self)
{
  self->stack = g_object_new (GTK_TYPE_STACK, "hexpand", TRUE, NULL);
  gtk_box_append (GTK_BOX (self), g_object_new (GTK_TYPE_STACK_SIDEBAR, "stack", self->stack,
                                                "width-request", 150, NULL));
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (self->stack));
}

static void
on_edit_rule (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  ImmRulePane *self = data;

  imm_shell_present_panel (imm_shown_space_get_workbench (self->shown_space)->shell, "rule");
  gtk_stack_set_visible_child_name (self->stack, blocks[RULE].keyword);
  gtk_widget_child_focus (self->editors[RULE], GTK_DIR_TAB_FORWARD);
}

static GtkWidget *
create (ImmWorkbench *workbench)
{
  static const ImmAction action = {
    "edit-rule", N_ ("Edit Cell _Rule"), IMM_MENU_MODEL, 500, NULL, .activate = on_edit_rule,
  };
  ImmShownSpace *shown_space = imm_shown_space_get (workbench);
  ImmRulePane *self = g_object_new (IMM_TYPE_RULE_PANE, "visible", FALSE, NULL);

  self->shown_space = shown_space;
  for (int block = 0; block < N_BLOCKS; block++) {
    GtkWidget *editor = imm_block_editor_new (
        workbench, blocks[block].keyword, _ (blocks[block].title), _ (blocks[block].placeholder));
    GtkWidget *scroller = g_object_new (GTK_TYPE_SCROLLED_WINDOW, "child", editor,
                                        "hscrollbar-policy", GTK_POLICY_NEVER, NULL);
    GtkStackPage *page = gtk_stack_add_titled (self->stack, scroller, blocks[block].keyword,
                                               _ (blocks[block].title));

    gtk_widget_add_css_class (editor, "rule-editor");
    self->editors[block] = editor;
    if (block == BORDER)
      self->border_page = page;
  }
  g_signal_connect_object (shown_space, "space-changed", G_CALLBACK (on_space_changed), self,
                           G_CONNECT_SWAPPED);
  imm_shell_add_actions (workbench->shell, &action, 1, self);
  imm_shell_enable_action (workbench->shell, "edit-rule", FALSE);
  return GTK_WIDGET (self);
}

const ImmPanel imm_rule_panel = { "rule", N_ ("Rule"), .create = create };
