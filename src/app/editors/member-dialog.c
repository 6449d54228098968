#include "app/editors/member-dialog.h"

#include "app/editors/declare-buttons.h"
#include "app/widgets/long-text.h"
#include "config.h"
#include "edit/nodes.h"

#include <glib/gi18n.h>
#include <math.h>

struct _ImmMemberDialog {
  ImmEditDialog parent_instance;
  AdwEntryRow *name;
  AdwEntryRow *type;
  GMenu *types;
  AdwEntryRow *value;
  GtkWidget *color_row;
  GtkColorChooser *color;
  GtkCheckButton *automatic;

  const ImmModel *model;
  ImmMemberKind kind;
  char *old_name;
  ImmGraphPoint *places; /* of all phases, if a new one is to have one */
  char *color_text;      /* as it is written, until another is picked */
};

G_DEFINE_FINAL_TYPE (ImmMemberDialog, imm_member_dialog, IMM_TYPE_EDIT_DIALOG)

static const struct {
  const char *new_title;
  const char *title;
  const char *type; /* suggested for a new one */
  const char *value_title;
} kinds[] = {
  [IMM_MEMBER_INPUT] = { N_ ("New Input Port"), N_ ("Input Port"), "int",
                         N_ ("Size, for an array of ports (optional)") },
  [IMM_MEMBER_OUTPUT] = { N_ ("New Output Port"), N_ ("Output Port"), "int",
                          N_ ("Size, for an array of ports (optional)") },
  [IMM_MEMBER_PHASE] = { N_ ("New Phase"), N_ ("Phase"), NULL, NULL },
  [IMM_MEMBER_STATE] = { N_ ("New State Variable"), N_ ("State Variable"), "int",
                         N_ ("Initial value (optional)") },
  [IMM_MEMBER_PARAMETER] = { N_ ("New Parameter"), N_ ("Parameter"), "real", N_ ("Default value") },
};

static ImmPatch *
confirm (ImmEditDialog *dialog, const ImmProgram *program, GError **error)
{
  ImmMemberDialog *self = IMM_MEMBER_DIALOG (dialog);
  g_autofree char *name = imm_entry_row_dup_text (self->name);
  g_autofree char *type = imm_entry_row_dup_text (self->type);
  g_autofree char *value = imm_entry_row_dup_text (self->value);
  ImmMember member = { self->kind, name != NULL ? name : "", type, value };

  if (self->kind == IMM_MEMBER_PHASE && !gtk_check_button_get_active (self->automatic))
    member.value = self->color_text;
  if (self->places != NULL)
    return imm_edit_add_placed_phase (program, self->model, &member, self->places, error);
  if (self->old_name == NULL)
    return imm_edit_add_atomic_member (program, self->model, &member, error);
  return imm_edit_change_atomic_member (program, self->model, self->old_name, &member, error);
}

static ImmPatch *
remove_member (ImmEditDialog *dialog, const ImmProgram *program, GError **error)
{
  ImmMemberDialog *self = IMM_MEMBER_DIALOG (dialog);

  return imm_edit_remove_atomic_member (program, self->model, self->kind, self->old_name, error);
}

static void
read_color (ImmMemberDialog *self)
{
  GdkRGBA color;

  gtk_color_chooser_get_rgba (self->color, &color);
  g_free (self->color_text);
  self->color_text = g_strdup_printf ("#%02lx%02lx%02lx", lroundf (255 * color.red),
                                      lroundf (255 * color.green), lroundf (255 * color.blue));
}

static void
on_color_set (ImmMemberDialog *self)
{
  read_color (self);
  gtk_check_button_set_active (self->automatic, FALSE);
}

static void
pick_type (GtkWidget *widget, const char *action, GVariant *type)
{
  gtk_editable_set_text (GTK_EDITABLE (IMM_MEMBER_DIALOG (widget)->type),
                         g_variant_get_string (type, NULL));
}

static void
imm_member_dialog_finalize (GObject *object)
{
  g_free (IMM_MEMBER_DIALOG (object)->old_name);
  g_free (IMM_MEMBER_DIALOG (object)->places);
  g_free (IMM_MEMBER_DIALOG (object)->color_text);
  G_OBJECT_CLASS (imm_member_dialog_parent_class)->finalize (object);
}

static void
imm_member_dialog_class_init (ImmMemberDialogClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = imm_member_dialog_finalize;
  IMM_EDIT_DIALOG_CLASS (class)->confirm = confirm;
  IMM_EDIT_DIALOG_CLASS (class)->remove = remove_member;
  gtk_widget_class_set_template_from_resource (widget_class,
                                               IMM_RESOURCE_PREFIX "/ui/editors/member-dialog.ui");
  gtk_widget_class_bind_template_child (widget_class, ImmMemberDialog, name);
  gtk_widget_class_bind_template_child (widget_class, ImmMemberDialog, type);
  gtk_widget_class_bind_template_child (widget_class, ImmMemberDialog, types);
  gtk_widget_class_bind_template_child (widget_class, ImmMemberDialog, value);
  gtk_widget_class_bind_template_child (widget_class, ImmMemberDialog, color_row);
  gtk_widget_class_bind_template_child (widget_class, ImmMemberDialog, color);
  gtk_widget_class_bind_template_child (widget_class, ImmMemberDialog, automatic);
  gtk_widget_class_bind_template_callback (widget_class, on_color_set);
  gtk_widget_class_install_action (widget_class, "member.type", "s", pick_type);
}

static void
imm_member_dialog_init (ImmMemberDialog *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

static void
offer_type (ImmMemberDialog *self, const char *type, const char *meaning)
{
  g_autoptr (GString) label = g_string_new (type);
  g_autoptr (GMenuItem) item = NULL;

  g_string_replace (label, "_", "__", 0);
  if (meaning != NULL)
    g_string_append_printf (label, *type != '\0' ? " — %s" : "%s", meaning);
  item = g_menu_item_new (label->str, NULL);
  g_menu_item_set_action_and_target (item, "member.type", "s", type);
  g_menu_append_item (self->types, item);
}

static void
offer_types (ImmMemberDialog *self, const ImmProgram *program)
{
  if (self->kind <= IMM_MEMBER_OUTPUT) {
    adw_preferences_row_set_title (ADW_PREFERENCES_ROW (self->type),
                                   _ ("Type (empty for a signal)"));
    offer_type (self, "", _ ("Signal, without a value"));
  }
  offer_type (self, "int", _ ("whole number"));
  offer_type (self, "real", _ ("number with a fraction"));
  offer_type (self, "bool", _ ("true or false"));
  offer_type (self, "text", NULL);
  offer_type (self, "list<int>", NULL);
  for (guint f = 0; f < program->files->len; f++) {
    const ImmNode *root = ((const ImmSyntax *) program->files->pdata[f])->root;

    for (guint i = 0; i < root->n_children; i++)
      if (root->children[i]->kind == IMM_NODE_RECORD || root->children[i]->kind == IMM_NODE_ENUM)
        offer_type (self, root->children[i]->name, NULL);
  }
}

static void
fill_row (AdwEntryRow *row, const ImmNode *node, const char *otherwise)
{
  g_autofree char *text = imm_node_copy_text (node);

  imm_entry_set_whole_text (GTK_EDITABLE (row), text != NULL        ? text
                                                : otherwise != NULL ? otherwise
                                                                    : "");
}

static void
fill_color (ImmMemberDialog *self, const ImmTheme *theme, const ImmNode *written)
{
  int phase = self->old_name != NULL
                  ? imm_type_find_member (self->model->atomic.phases, self->old_name)
                  : -1;
  ImmColor color = phase >= 0 ? imm_theme_phase_color (theme, self->model, (guint) phase)
                              : imm_theme_series_color (theme, 0);

  gtk_color_chooser_set_rgba (
      self->color, &(GdkRGBA){ (float) color.red, (float) color.green, (float) color.blue, 1 });
  gtk_check_button_set_active (self->automatic, written == NULL);
  if (written != NULL)
    self->color_text = g_strdup (written->name);
  else
    read_color (self);
}

static void
present (ImmWorkbench *workbench, const ImmModel *shown, ImmMemberKind kind,
         const char *member_name, const ImmGraphPoint *places)
{
  guint n_phases = places != NULL ? shown->atomic.phases->n_members : 0;
  g_autofree char *name = g_strdup (member_name);
  const ImmProgram *program;
  const ImmModel *model = imm_find_editable (workbench, shown, &program);

  if (model == NULL)
    return;

  ImmMember fresh = name == NULL ? imm_suggest_missing_member (workbench, model, kind)
                                 : (ImmMember){ .name = name };
  if (fresh.name == NULL)
    fresh = (ImmMember){ kind, NULL, kinds[kind].type, kind == IMM_MEMBER_PARAMETER ? "1" : NULL };

  ImmMemberDialog *self =
      g_object_new (IMM_TYPE_MEMBER_DIALOG, "title",
                    name != NULL ? _ (kinds[kind].title) : _ (kinds[kind].new_title), NULL);
  const ImmNode *node = name != NULL ? imm_member_find (model->node, kind, name) : NULL;
  const ImmNode *value = node != NULL ? imm_member_get_value (node) : NULL;

  self->model = model;
  self->kind = kind;
  self->old_name = g_strdup (name);
  if (places != NULL && model->atomic.phases->n_members == n_phases)
    self->places = g_memdup2 (places, (n_phases + 1) * sizeof *places);
  fill_row (self->name, NULL, fresh.name);
  fill_row (self->type, node != NULL ? imm_member_get_type (node) : NULL, fresh.type);
  fill_row (self->value, value, fresh.value);
  offer_types (self, program);
  if (kinds[kind].value_title != NULL)
    adw_preferences_row_set_title (ADW_PREFERENCES_ROW (self->value), _ (kinds[kind].value_title));
  if (kind == IMM_MEMBER_PHASE)
    fill_color (self, imm_shell_get_theme (workbench->shell), value);
  gtk_widget_set_visible (GTK_WIDGET (self->type), kind != IMM_MEMBER_PHASE);
  gtk_widget_set_visible (GTK_WIDGET (self->value), kinds[kind].value_title != NULL);
  gtk_widget_set_visible (self->color_row, kind == IMM_MEMBER_PHASE);
  gtk_widget_grab_focus (GTK_WIDGET (self->name));
  imm_edit_dialog_present (IMM_EDIT_DIALOG (self), workbench, program, model, name == NULL);
}

void
imm_member_dialog_present (ImmWorkbench *workbench, const ImmModel *shown, ImmMemberKind kind,
                           const char *name)
{
  present (workbench, shown, kind, name, NULL);
}

void
imm_member_dialog_present_new_phase (ImmWorkbench *workbench, const ImmModel *shown,
                                     const ImmGraphPoint *places)
{
  present (workbench, shown, IMM_MEMBER_PHASE, NULL, places);
}
