/* The dashboard of the root model, and the commands that add to it. */
#include <glib/gi18n.h>

#include "app/panels/dashboard/add-popover.h"
#include "app/panels/dashboard/changes-button.h"
#include "app/panels/dashboard/columns.h"
#include "app/panels/dashboard/exports.h"
#include "app/panels/dashboard/item-card.h"
#include "app/panels/dashboard/item-dialog.h"
#include "app/workbench/panel.h"
#include "config.h"
#include "edit/dashboard/items.h"
#include "edit/dashboard/values.h"
#include "edit/nodes.h"

#define IMM_TYPE_DASHBOARD_PANEL (imm_dashboard_panel_get_type ())
G_DECLARE_FINAL_TYPE (ImmDashboardPanel, imm_dashboard_panel, IMM, DASHBOARD_PANEL, GtkBox)

struct _ImmDashboardPanel {
  GtkBox parent_instance;
  GtkBox *tools;
  GtkWidget *add;
  GtkWidget *hint;
  GtkWidget *faults;
  GtkLabel *fault_count;
  GtkWidget *items;

  ImmWorkbench *workbench;
  ImmShownDashboard *shown;
  GtkSizeGroup *names;
  GPtrArray *cards; /* one for each item; NULL for the scene that is shown elsewhere */
  ImmTree *tree;    /* that the cards were matched to */
};

G_DEFINE_FINAL_TYPE (ImmDashboardPanel, imm_dashboard_panel, GTK_TYPE_BOX)

/* Takes the card that shows that line out of the list, or with no line any card. */
static ImmItemCard *
take_card (GPtrArray *cards, const char *line)
{
  for (guint i = 0; i < cards->len; i++)
    if (cards->pdata[i] != NULL &&
        (line == NULL || g_strcmp0 (imm_item_card_get_line (cards->pdata[i]), line) == 0))
      return g_steal_pointer (&cards->pdata[i]);
  return NULL;
}

/* It has a place only after the next layout. */
static gboolean
scroll_to_card (GtkWidget *card, GdkFrameClock *clock, gpointer data)
{
  GtkWidget *viewport = gtk_widget_get_ancestor (card, GTK_TYPE_VIEWPORT);
  graphene_rect_t place;

  if (gtk_widget_get_width (card) == 0 && gtk_widget_get_mapped (card))
    return G_SOURCE_CONTINUE;
  if (viewport != NULL &&
      gtk_widget_compute_bounds (card, gtk_viewport_get_child (GTK_VIEWPORT (viewport)), &place))
    gtk_adjustment_clamp_page (gtk_scrollable_get_vadjustment (GTK_SCROLLABLE (viewport)),
                               place.origin.y, place.origin.y + place.size.height);
  return G_SOURCE_REMOVE;
}

/* A card stays with its line, or with the line that an edit has made of it. So it keeps the focus,
 * and a drag goes on. */
static void
match_cards (ImmDashboardPanel *self)
{
  const ImmDashboardView *view = self->shown->view;
  g_autoptr (GPtrArray) old = self->cards;
  GtkWidget *previous = NULL;
  ImmItemCard *spare;

  self->cards = g_ptr_array_new ();
  for (guint i = 0; i < view->n_readouts; i++) {
    g_autofree char *line = imm_node_copy_text (view->readouts[i].item->node);

    g_ptr_array_add (self->cards, (int) i == self->shown->scene ? NULL : take_card (old, line));
  }
  for (guint i = 0; i < view->n_readouts; i++) {
    if ((int) i == self->shown->scene)
      continue;
    if (self->cards->pdata[i] == NULL)
      self->cards->pdata[i] = take_card (old, NULL);
    if (self->cards->pdata[i] == NULL) {
      self->cards->pdata[i] = imm_item_card_new (self->shown, self->names);
      if (view->n_readouts == old->len + 1)
        gtk_widget_add_tick_callback (self->cards->pdata[i], scroll_to_card, NULL, NULL);
    }
    gtk_widget_insert_after (self->cards->pdata[i], self->items, previous);
    previous = self->cards->pdata[i];
    gtk_widget_set_vexpand (previous, imm_item_is_large (view->readouts[i].item));
  }
  while ((spare = take_card (old, NULL)) != NULL)
    gtk_widget_unparent (GTK_WIDGET (spare));
}

static void
show_faults (ImmDashboardPanel *self)
{
  const ImmDashboard *dashboard = imm_tree_get_root (self->tree)->model->dashboard;
  g_autoptr (GPtrArray) lines =
      dashboard != NULL ? imm_dashboard_list_faulty_lines (dashboard) : g_ptr_array_new ();
  g_autofree char *text =
      g_strdup_printf (ngettext ("%u line of the dashboard does not fit the model.",
                                 "%u lines of the dashboard do not fit the model.", lines->len),
                       lines->len);

  gtk_label_set_text (self->fault_count, text);
  gtk_widget_set_visible (self->faults, lines->len > 0);
  imm_shell_enable_action (self->workbench->shell, "remove-faulty-items", lines->len > 0);
}

static void
show_tree (ImmDashboardPanel *self)
{
  gboolean has_items = self->shown->view->n_readouts > 0;

  g_clear_pointer (&self->tree, imm_tree_unref);
  self->tree = imm_tree_ref (self->shown->view->frame->tree);
  match_cards (self);
  show_faults (self);
  gtk_widget_set_visible (self->hint, !has_items);
  gtk_button_set_has_frame (GTK_BUTTON (self->add), !has_items);
  imm_shell_enable_action (self->workbench->shell, "add-dashboard-item", TRUE);
  imm_shell_enable_action (self->workbench->shell, "export-dashboard", has_items);
  imm_shell_enable_action (self->workbench->shell, "export-dashboard-data", has_items);
  gtk_widget_show (GTK_WIDGET (self));
}

static void
on_changed (ImmDashboardPanel *self)
{
  int alone = self->shown->enlarged != self->shown->scene ? self->shown->enlarged : -1;

  if (self->shown->view == NULL)
    return;
  if (self->shown->view->frame->tree != self->tree)
    show_tree (self);
  for (guint i = 0; i < self->cards->len; i++) {
    if (self->cards->pdata[i] == NULL)
      continue;
    imm_item_card_show (self->cards->pdata[i], (int) i);
    /* The controls stay beside an enlarged chart. */
    gtk_widget_set_visible (self->cards->pdata[i],
                            alone < 0 || alone == (int) i ||
                                imm_item_is_control (self->shown->view->readouts[i].item));
  }
}

/* Commands */

static void
apply (ImmDashboardPanel *self, ImmPatch *made, GError **error)
{
  g_autoptr (ImmPatch) patch = made;

  if (imm_apply_or_report (self->workbench, patch, *error))
    imm_shell_present_panel (self->workbench->shell, "dashboard");
}

static gboolean
pop_up_additions (GtkWidget *widget, GdkFrameClock *clock, gpointer data)
{
  ImmDashboardPanel *self = data;

  if (gtk_widget_get_width (self->add) == 0)
    return G_SOURCE_CONTINUE;
  imm_pop_up_additions (self->workbench, self->add);
  return G_SOURCE_REMOVE;
}

static void
on_add (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  ImmDashboardPanel *self = data;

  imm_shell_present_panel (self->workbench->shell, "dashboard");
  gtk_widget_add_tick_callback (self->add, pop_up_additions, self, NULL);
}

static void
on_add_line (GSimpleAction *action, GVariant *line, gpointer data)
{
  ImmDashboardPanel *self = data;
  g_autoptr (GError) error = NULL;
  ImmDashboardEdit edit;

  if (imm_shown_dashboard_begin_edit (self->shown, -1, &edit))
    apply (self,
           imm_edit_dashboard_line (edit.program, edit.root, NULL,
                                    g_variant_get_string (line, NULL), &error),
           &error);
}

static void
on_add_curves (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  ImmDashboardPanel *self = data;
  g_autoptr (GStrvBuilder) builder = g_strv_builder_new ();
  g_autoptr (GError) error = NULL;
  g_auto (GStrv) added = NULL;
  ImmDashboardEdit edit;
  guint position;

  g_variant_get (parameter, "(u^as)", &position, &added);
  if (!imm_shown_dashboard_begin_edit (self->shown, (int) MIN (position, G_MAXINT), &edit))
    return;

  g_auto (GStrv) old = imm_line_list_subjects (edit.item->node);
  g_strv_builder_addv (builder, (const char **) old);
  g_strv_builder_addv (builder, (const char **) added);

  g_auto (GStrv) all = g_strv_builder_end (builder);
  apply (self,
         imm_edit_set_curves (edit.program, edit.item->node, (const char *const *) all, &error),
         &error);
}

static void
on_new_item (GSimpleAction *action, GVariant *draft, gpointer data)
{
  ImmDashboardPanel *self = data;

  imm_shell_present_panel (self->workbench->shell, "dashboard");
  imm_item_dialog_add (self->shown, g_variant_get_string (draft, NULL));
}

static void
on_remove_faulty (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  ImmDashboardPanel *self = data;
  g_autoptr (GPtrArray) lines = NULL;
  g_autoptr (GError) error = NULL;
  ImmDashboardEdit edit;

  if (!imm_shown_dashboard_begin_edit (self->shown, -1, &edit) || edit.root->dashboard == NULL)
    return;
  lines = imm_dashboard_list_faulty_lines (edit.root->dashboard);
  apply (self, imm_edit_dashboard_lines (edit.program, edit.root, lines, NULL, &error), &error);
}

static void
on_remove_changes (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  ImmRunner *runner = IMM_DASHBOARD_PANEL (self)->workbench->runner;

  imm_session_clear_changes (imm_runner_get_session (runner), NULL);
  imm_remove_parameter_changes (runner);
}

static gboolean
keep_values (ImmDashboardPanel *self)
{
  ImmRunner *runner = self->workbench->runner;
  g_auto (GStrv) values = imm_runner_list_set_values (runner);
  g_autoptr (ImmPatch) patch = NULL;
  g_autoptr (GError) error = NULL;

  if (values[0] == NULL ||
      !imm_check_editable (self->workbench,
                           imm_tree_get_root (imm_runner_get_tree (runner))->model))
    return FALSE;
  patch = imm_edit_keep_values (imm_runner_get_tree (runner), (const char *const *) values, &error);
  if (!imm_apply_or_report (self->workbench, patch, error))
    return FALSE;
  imm_remove_parameter_changes (runner);
  return TRUE;
}

static void
on_keep_values (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  keep_values (self);
}

static void
on_save_values (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  if (keep_values (self))
    gtk_widget_activate_action (self, "win.save", NULL);
}

static void
on_export (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  imm_dashboard_ask_export (
      IMM_DASHBOARD_PANEL (self)->shown, -1,
      g_str_equal (g_action_get_name (G_ACTION (action)), "export-dashboard"));
}

static void
add_actions (ImmDashboardPanel *self)
{
  static const ImmAction actions[] = {
    { "add-dashboard-item", N_ ("Add to the _Dashboard…"), IMM_MENU_MODEL, 100, "<Control><Shift>k",
      .activate = on_add },
    { "remove-faulty-items", N_ ("Remove Faulty Dashboard Lines"), IMM_MENU_MODEL, 110,
      .activate = on_remove_faulty },
    { "remove-changes", N_ ("Remove Changes and Strokes"), IMM_MENU_RUN, 440,
      .activate = on_remove_changes },
    { "keep-values", N_ ("Keep _Values in the Model"), IMM_MENU_RUN, 441,
      .activate = on_keep_values },
    { "save-values", .activate = on_save_values },
    { "export-dashboard", N_ ("Dash_board…"), IMM_MENU_EXPORT, 110, .activate = on_export },
    { "export-dashboard-data", N_ ("Dashboard Data…"), IMM_MENU_EXPORT, 111,
      .activate = on_export },
    { "add-to-dashboard", .activate = on_add_line, .parameter_type = "s" },
    { "add-curves", .activate = on_add_curves, .parameter_type = "(uas)" },
    { "new-dashboard-item", .activate = on_new_item, .parameter_type = "s" },
  };
  ImmShell *shell = self->workbench->shell;

  imm_shell_add_actions (shell, actions, G_N_ELEMENTS (actions), self);
  imm_shell_enable_action (shell, "add-dashboard-item", FALSE);
  imm_shell_enable_action (shell, "export-dashboard", FALSE);
  imm_shell_enable_action (shell, "export-dashboard-data", FALSE);
  imm_shell_describe_keys (shell, IMM_MENU_MODEL, _ ("Move a Dashboard Item"),
                           "<Control>Up|<Control>Down");
}

static void
imm_dashboard_panel_finalize (GObject *object)
{
  ImmDashboardPanel *self = IMM_DASHBOARD_PANEL (object);

  g_clear_pointer (&self->tree, imm_tree_unref);
  g_ptr_array_unref (self->cards);
  g_object_unref (self->names);
  g_object_unref (self->workbench);
  G_OBJECT_CLASS (imm_dashboard_panel_parent_class)->finalize (object);
}

static void
imm_dashboard_panel_class_init (ImmDashboardPanelClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = imm_dashboard_panel_finalize;
  gtk_widget_class_set_template_from_resource (widget_class,
                                               IMM_RESOURCE_PREFIX "/ui/dashboard/panel.ui");
  gtk_widget_class_bind_template_child (widget_class, ImmDashboardPanel, tools);
  gtk_widget_class_bind_template_child (widget_class, ImmDashboardPanel, add);
  gtk_widget_class_bind_template_child (widget_class, ImmDashboardPanel, hint);
  gtk_widget_class_bind_template_child (widget_class, ImmDashboardPanel, faults);
  gtk_widget_class_bind_template_child (widget_class, ImmDashboardPanel, fault_count);
  gtk_widget_class_bind_template_child (widget_class, ImmDashboardPanel, items);
}

static void
imm_dashboard_panel_init (ImmDashboardPanel *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  self->cards = g_ptr_array_new ();
  self->names = gtk_size_group_new (GTK_SIZE_GROUP_HORIZONTAL);
}

static GtkWidget *
create (ImmWorkbench *workbench)
{
  ImmDashboardPanel *self = g_object_new (IMM_TYPE_DASHBOARD_PANEL, NULL);

  self->workbench = g_object_ref (workbench);
  self->shown = imm_shown_dashboard_get (workbench);
  gtk_widget_set_layout_manager (self->items,
                                 imm_columns_layout_new (imm_shell_get_theme (workbench->shell)));
  gtk_box_append (self->tools, imm_changes_button_new (self->shown));
  add_actions (self);
  g_signal_connect_object (self->shown, "changed", G_CALLBACK (on_changed), self,
                           G_CONNECT_SWAPPED);
  return GTK_WIDGET (self);
}

const ImmPanel imm_dashboard_panel = { "dashboard", N_ ("Dashboard"), .create = create };
