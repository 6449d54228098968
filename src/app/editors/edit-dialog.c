#include "app/editors/edit-dialog.h"

#include "app/widgets/long-text.h"
#include "config.h"
#include "edit/refusal.h"

#include <glib/gi18n.h>

/* What a screen of 768 pixels leaves beside its panels. */
#define MAX_HEIGHT 680
#define LEAST_ROWS_HEIGHT 120

typedef struct {
  GtkButton *confirm;
  GtkWidget *remove;
  GtkScrolledWindow *scroller;
  GtkListBox *rows;
  GtkLabel *refusal;
  GtkWidget *show_obstacle;
  GtkWidget *apply_remedy;
  GError *error; /* the refusal on show */
  ImmWorkbench *workbench;
  ImmProgram *program;
} ImmEditDialogPrivate;

static void init_buildable (GtkBuildableIface *interface);
static GtkBuildableIface *parent_buildable;

G_DEFINE_ABSTRACT_TYPE_WITH_CODE (ImmEditDialog, imm_edit_dialog, ADW_TYPE_WINDOW,
                                  G_ADD_PRIVATE (ImmEditDialog)
                                      G_IMPLEMENT_INTERFACE (GTK_TYPE_BUILDABLE, init_buildable));

static int
measure_height (GtkWidget *widget)
{
  int height;

  gtk_widget_measure (widget, GTK_ORIENTATION_VERTICAL, -1, NULL, &height, NULL, NULL);
  return height;
}

/* The rows scroll, so that the buttons and a refusal stay on the screen. */
static void
limit_height (ImmEditDialog *self)
{
  ImmEditDialogPrivate *private = imm_edit_dialog_get_instance_private (self);
  int rest = measure_height (adw_window_get_content (ADW_WINDOW (self))) -
             measure_height (GTK_WIDGET (private->scroller));

  gtk_scrolled_window_set_max_content_height (private->scroller,
                                              MAX (MAX_HEIGHT - rest, LEAST_ROWS_HEIGHT));
}

static void
carry_out (ImmEditDialog *self,
           ImmPatch *(*make_patch) (ImmEditDialog *, const ImmProgram *, GError **) )
{
  ImmEditDialogPrivate *private = imm_edit_dialog_get_instance_private (self);
  g_autoptr (GError) error = NULL;
  g_autoptr (ImmPatch) patch = make_patch (self, private->program, &error);

  if (patch == NULL) {
    gtk_label_set_text (private->refusal, error->message);
    gtk_widget_show (GTK_WIDGET (private->refusal));
    gtk_widget_set_visible (private->show_obstacle,
                            imm_edit_error_get_obstacle (error).source != NULL);
    gtk_widget_set_visible (private->apply_remedy, imm_edit_error_get_remedy (error) != NULL);
    g_clear_error (&private->error);
    private->error = g_steal_pointer (&error);
    limit_height (self);
    return;
  }
  imm_apply_or_report (private->workbench, patch, NULL);
  gtk_window_close (GTK_WINDOW (self));
}

static void
on_way_on_clicked (ImmEditDialog *self, GtkWidget *button)
{
  ImmEditDialogPrivate *private = imm_edit_dialog_get_instance_private (self);

  if (button == private->show_obstacle)
    imm_shell_reveal (private->workbench->shell, imm_edit_error_get_obstacle (private->error));
  else
    imm_apply_or_report (private->workbench, imm_edit_error_get_remedy (private->error), NULL);
  gtk_window_close (GTK_WINDOW (self));
}

static void
on_confirm (ImmEditDialog *self)
{
  carry_out (self, IMM_EDIT_DIALOG_GET_CLASS (self)->confirm);
}

static void
on_remove (ImmEditDialog *self)
{
  carry_out (self, IMM_EDIT_DIALOG_GET_CLASS (self)->remove);
}

static void
add_child (GtkBuildable *buildable, GtkBuilder *builder, GObject *child, const char *type)
{
  ImmEditDialogPrivate *private =
      imm_edit_dialog_get_instance_private (IMM_EDIT_DIALOG (buildable));

  if (ADW_IS_ENTRY_ROW (child)) {
    imm_entry_allow_long_text (GTK_EDITABLE (child));
    g_signal_connect_swapped (child, "entry-activated", G_CALLBACK (on_confirm), buildable);
  }
  if (GTK_IS_LIST_BOX_ROW (child))
    gtk_list_box_append (private->rows, GTK_WIDGET (child));
  else
    parent_buildable->add_child (buildable, builder, child, type);
}

static void
init_buildable (GtkBuildableIface *interface)
{
  parent_buildable = g_type_interface_peek_parent (interface);
  interface->add_child = add_child;
}

static void
imm_edit_dialog_finalize (GObject *object)
{
  ImmEditDialogPrivate *private = imm_edit_dialog_get_instance_private (IMM_EDIT_DIALOG (object));

  g_clear_error (&private->error);
  g_clear_object (&private->workbench);
  g_clear_pointer (&private->program, imm_program_unref);
  G_OBJECT_CLASS (imm_edit_dialog_parent_class)->finalize (object);
}

static void
imm_edit_dialog_class_init (ImmEditDialogClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = imm_edit_dialog_finalize;
  gtk_widget_class_set_template_from_resource (widget_class,
                                               IMM_RESOURCE_PREFIX "/ui/editors/edit-dialog.ui");
  gtk_widget_class_bind_template_child_private (widget_class, ImmEditDialog, confirm);
  gtk_widget_class_bind_template_child_private (widget_class, ImmEditDialog, remove);
  gtk_widget_class_bind_template_child_private (widget_class, ImmEditDialog, scroller);
  gtk_widget_class_bind_template_child_private (widget_class, ImmEditDialog, rows);
  gtk_widget_class_bind_template_child_private (widget_class, ImmEditDialog, refusal);
  gtk_widget_class_bind_template_child_private (widget_class, ImmEditDialog, show_obstacle);
  gtk_widget_class_bind_template_child_private (widget_class, ImmEditDialog, apply_remedy);
  gtk_widget_class_bind_template_callback (widget_class, on_way_on_clicked);
  gtk_widget_class_bind_template_callback (widget_class, on_confirm);
  gtk_widget_class_bind_template_callback (widget_class, on_remove);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void
imm_edit_dialog_init (ImmEditDialog *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
imm_edit_dialog_present (ImmEditDialog *self, ImmWorkbench *workbench, const ImmProgram *program,
                         const ImmModel *model, gboolean is_new)
{
  ImmEditDialogPrivate *private = imm_edit_dialog_get_instance_private (self);

  if (model != NULL && !imm_check_editable (workbench, model)) {
    gtk_window_destroy (GTK_WINDOW (self));
    return;
  }
  private->workbench = g_object_ref (workbench);
  private->program = imm_program_ref (program);
  gtk_button_set_label (private->confirm, is_new ? _ ("_Add") : _ ("_Apply"));
  gtk_widget_set_visible (private->remove, !is_new);
  limit_height (self);
  gtk_window_set_default_widget (GTK_WINDOW (self), GTK_WIDGET (private->confirm));
  gtk_window_set_transient_for (GTK_WINDOW (self), imm_shell_get_window (workbench->shell));
  gtk_window_present (GTK_WINDOW (self));
}

char *
imm_entry_row_dup_text (AdwEntryRow *row)
{
  g_autofree char *text = g_strstrip (g_strdup (imm_entry_get_whole_text (GTK_EDITABLE (row))));

  return *text != '\0' && gtk_widget_get_visible (GTK_WIDGET (row)) ? g_steal_pointer (&text)
                                                                    : NULL;
}
