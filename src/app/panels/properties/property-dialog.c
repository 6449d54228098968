#include "app/panels/properties/property-dialog.h"

#include <glib/gi18n.h>
#include <string.h>

#include "app/editors/edit-dialog.h"
#include "app/widgets/helpers.h"
#include "app/widgets/picker.h"
#include "config.h"
#include "edit/study/properties.h"

#define IMM_TYPE_PROPERTY_DIALOG (imm_property_dialog_get_type ())
G_DECLARE_FINAL_TYPE (ImmPropertyDialog, imm_property_dialog, IMM, PROPERTY_DIALOG, ImmEditDialog)

typedef enum {
  LIST_MODEL,
  LIST_INPUTS,
  LIST_TRIGGER,
  LIST_CONDITION,
  LIST_OTHER,
  N_LISTS,
} ListKind;

/* The list that fills in one row. */
typedef struct {
  AdwEntryRow *row;
  ImmPicker *picker;
  GtkMenuButton *button;
  const char *joint; /* between what the row has and what is picked; NULL replaces it */
} PickList;

struct _ImmPropertyDialog {
  ImmEditDialog parent_instance;
  AdwEntryRow *title_row, *model, *inputs, *period, *trigger, *condition, *within, *other, *until;
  AdwComboRow *claim;
  GtkWidget *order_row;
  GtkSwitch *any_order;

  const ImmProgram *program;
  const ImmModel *listed; /* whose inputs and conditions the lists have */
  PickList lists[N_LISTS];
};

G_DEFINE_FINAL_TYPE (ImmPropertyDialog, imm_property_dialog, IMM_TYPE_EDIT_DIALOG)

static void
on_picked (PickList *list, const char *text)
{
  g_autofree char *old = list->joint ? imm_entry_row_dup_text (list->row) : NULL;
  g_autofree char *whole = old ? g_strconcat (old, list->joint, text, NULL) : g_strdup (text);

  gtk_menu_button_popdown (list->button);
  gtk_editable_set_text (GTK_EDITABLE (list->row), whole);
  gtk_widget_grab_focus (GTK_WIDGET (list->row));
  gtk_editable_set_position (GTK_EDITABLE (list->row), -1);
}

static void
add_list (PickList *list, AdwEntryRow *row, const char *prompt, const char *joint)
{
  GtkWidget *popover = gtk_popover_new ();

  *list = (PickList){ row, imm_picker_new (prompt, FALSE),
                      g_object_new (GTK_TYPE_MENU_BUTTON, "label", _ ("Pick"), "popover", popover,
                                    "valign", GTK_ALIGN_CENTER, "tooltip-text", prompt, NULL),
                      joint };
  gtk_popover_set_child (GTK_POPOVER (popover), GTK_WIDGET (list->picker));
  gtk_widget_set_size_request (GTK_WIDGET (list->picker), 320, 260);
  imm_widget_set_label (GTK_WIDGET (list->button), prompt);
  g_signal_connect_swapped (list->picker, "picked", G_CALLBACK (on_picked), list);
  adw_entry_row_add_suffix (row, GTK_WIDGET (list->button));
}

static void
fill_list (PickList *list, char **texts)
{
  imm_picker_clear (list->picker);
  for (char **text = texts; text && *text; text++)
    imm_picker_add (list->picker, NULL, *text, NULL, *text, NULL);
  gtk_widget_set_visible (GTK_WIDGET (list->button), texts && *texts);
}

static const ImmModel *
find_model (ImmPropertyDialog *self)
{
  const char *call = gtk_editable_get_text (GTK_EDITABLE (self->model));
  g_autofree char *name = g_strstrip (g_strndup (call, strcspn (call, "(")));

  return imm_program_find_model (self->program, name);
}

static void
update (ImmPropertyDialog *self)
{
  const ImmModel *model = self->program ? find_model (self) : NULL;
  ImmDraftClaim claim = adw_combo_row_get_selected (self->claim);
  gboolean has_inputs = !model || model->n_inputs > 0;

  if (model && model != self->listed) {
    g_auto (GStrv) inputs = imm_list_offerable_inputs (model);
    g_auto (GStrv) conditions = imm_list_simple_conditions (model);

    self->listed = model;
    fill_list (&self->lists[LIST_INPUTS], inputs);
    fill_list (&self->lists[LIST_TRIGGER], conditions);
    fill_list (&self->lists[LIST_CONDITION], conditions);
  }
  gtk_widget_set_visible (GTK_WIDGET (self->inputs), has_inputs);
  gtk_widget_set_visible (GTK_WIDGET (self->period), has_inputs);
  gtk_widget_set_visible (GTK_WIDGET (self->trigger), claim == IMM_DRAFT_LEADS_TO);
  gtk_widget_set_visible (GTK_WIDGET (self->within), claim == IMM_DRAFT_LEADS_TO);
  gtk_widget_set_visible (GTK_WIDGET (self->condition), claim != IMM_DRAFT_SAME_AS);
  gtk_widget_set_visible (GTK_WIDGET (self->other), claim == IMM_DRAFT_SAME_AS);
  gtk_widget_set_visible (self->order_row,
                          model && imm_formalism_is_classic (IMM_FORMALISM_DEFAULT, model));
  adw_preferences_row_set_title (ADW_PREFERENCES_ROW (self->condition), claim == IMM_DRAFT_LEADS_TO
                                                                            ? _ ("This must follow")
                                                                            : _ ("Condition"));
}

static ImmPatch *
confirm (ImmEditDialog *dialog, const ImmProgram *program, GError **error)
{
  ImmPropertyDialog *self = IMM_PROPERTY_DIALOG (dialog);
  g_autofree char *title = imm_entry_row_dup_text (self->title_row);
  g_autofree char *call = imm_entry_row_dup_text (self->model);
  g_autofree char *inputs = imm_entry_row_dup_text (self->inputs);
  g_autofree char *period = imm_entry_row_dup_text (self->period);
  g_autofree char *trigger = imm_entry_row_dup_text (self->trigger);
  g_autofree char *condition = imm_entry_row_dup_text (self->condition);
  g_autofree char *within = imm_entry_row_dup_text (self->within);
  g_autofree char *other = imm_entry_row_dup_text (self->other);
  g_autofree char *until = imm_entry_row_dup_text (self->until);
  ImmPropertyDraft draft = { title,
                             call,
                             inputs,
                             period,
                             adw_combo_row_get_selected (self->claim),
                             trigger,
                             condition,
                             within,
                             other,
                             until,
                             gtk_widget_get_visible (self->order_row) &&
                                 gtk_switch_get_active (self->any_order) };

  return imm_edit_add_property (program, &draft, error);
}

static void
imm_property_dialog_class_init (ImmPropertyDialogClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  IMM_EDIT_DIALOG_CLASS (class)->confirm = confirm;
  gtk_widget_class_set_template_from_resource (widget_class,
                                               IMM_RESOURCE_PREFIX "/ui/properties/dialog.ui");
  gtk_widget_class_bind_template_child (widget_class, ImmPropertyDialog, title_row);
  gtk_widget_class_bind_template_child (widget_class, ImmPropertyDialog, model);
  gtk_widget_class_bind_template_child (widget_class, ImmPropertyDialog, inputs);
  gtk_widget_class_bind_template_child (widget_class, ImmPropertyDialog, period);
  gtk_widget_class_bind_template_child (widget_class, ImmPropertyDialog, claim);
  gtk_widget_class_bind_template_child (widget_class, ImmPropertyDialog, trigger);
  gtk_widget_class_bind_template_child (widget_class, ImmPropertyDialog, condition);
  gtk_widget_class_bind_template_child (widget_class, ImmPropertyDialog, within);
  gtk_widget_class_bind_template_child (widget_class, ImmPropertyDialog, other);
  gtk_widget_class_bind_template_child (widget_class, ImmPropertyDialog, until);
  gtk_widget_class_bind_template_child (widget_class, ImmPropertyDialog, order_row);
  gtk_widget_class_bind_template_child (widget_class, ImmPropertyDialog, any_order);
}

static void
imm_property_dialog_init (ImmPropertyDialog *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  add_list (&self->lists[LIST_MODEL], self->model, _ ("Pick a Model"), NULL);
  add_list (&self->lists[LIST_INPUTS], self->inputs, _ ("Pick an Input"), ", ");
  add_list (&self->lists[LIST_TRIGGER], self->trigger, _ ("Pick What Comes First"), " and ");
  add_list (&self->lists[LIST_CONDITION], self->condition, _ ("Pick a Condition"), " and ");
  add_list (&self->lists[LIST_OTHER], self->other, _ ("Pick the Other Model"), NULL);
  g_signal_connect_object (self->model, "changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->claim, "notify::selected", G_CALLBACK (update), self,
                           G_CONNECT_SWAPPED);
}

/* Those of the user's files. */
static GStrv
list_calls (const ImmProgram *program)
{
  g_autoptr (GStrvBuilder) calls = g_strv_builder_new ();

  for (guint i = 0; i < program->models->len; i++) {
    const ImmModel *model = program->models->pdata[i];
    g_autofree char *call = imm_spell_call (model, NULL);

    if (model->kind != IMM_MODEL_SPACE && model->node &&
        !g_str_equal (model->node->span.source->path, IMM_LIBRARY_PATH) &&
        !(model->kind == IMM_MODEL_ATOMIC && model->atomic.is_placeholder))
      g_strv_builder_add (calls, call);
  }
  return g_strv_builder_end (calls);
}

GtkWindow *
imm_property_dialog_present (ImmWorkbench *workbench)
{
  ImmPropertyDialog *self = g_object_new (IMM_TYPE_PROPERTY_DIALOG, NULL);
  const ImmProgram *program = imm_document_get_program (workbench->document);
  const ImmBuildOptions *build = &imm_runner_get_options (workbench->runner)->build;
  const ImmModel *root = imm_program_find_model (program, build->model_name);
  g_autofree char *call = root ? imm_spell_call (root, NULL) : g_strdup ("");
  g_auto (GStrv) calls = list_calls (program);

  self->program = program;
  fill_list (&self->lists[LIST_MODEL], calls);
  fill_list (&self->lists[LIST_OTHER], calls);
  gtk_editable_set_text (GTK_EDITABLE (self->model), call);
  update (self);
  imm_edit_dialog_present (IMM_EDIT_DIALOG (self), workbench, program, NULL, TRUE);
  return GTK_WINDOW (self);
}
