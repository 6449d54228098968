#include "app/panels/space/variable-dialog.h"

#include <glib/gi18n.h>

#include "app/editors/declare-buttons.h"
#include "app/panels/space/state-list.h"
#include "app/widgets/helpers.h"
#include "app/widgets/long-text.h"
#include "config.h"
#include "draw/lattice/layer-look.h"
#include "edit/space/variables.h"

#define MAX_SWATCHES 24

/* The entries of the colour list; the maps follow. */
enum {
  COLORS_DEFAULT,
  COLORS_CHOSEN,
  FIRST_MAP
};

struct _ImmVariableDialog {
  ImmEditDialog parent_instance;
  AdwEntryRow *name, *type, *initial, *quantum, *low, *high;
  AdwComboRow *kind;
  AdwComboRow *colors;
  GtkListBoxRow *state_row;
  ImmStateList *states; /* NULL unless the variable's enum can be edited */
  GtkWidget *swatch_row;
  GtkFlowBox *swatches;
  GtkWidget *relief_row;
  GtkSwitch *relief;

  const ImmModel *model;
  const ImmVariable *variable; /* NULL for a new one */
  ImmVariableRow old;
  char *old_colors; /* what the rows spelled at first */
};

G_DEFINE_FINAL_TYPE (ImmVariableDialog, imm_variable_dialog, IMM_TYPE_EDIT_DIALOG)

static AdwEntryRow *
get_entry (ImmVariableDialog *self, ImmRowField field)
{
  AdwEntryRow *const entries[IMM_N_ROW_FIELDS] = {
    [IMM_ROW_NAME] = self->name,       [IMM_ROW_TYPE] = self->type,
    [IMM_ROW_INITIAL] = self->initial, [IMM_ROW_QUANTUM] = self->quantum,
    [IMM_ROW_LOW] = self->low,         [IMM_ROW_HIGH] = self->high,
  };

  return entries[field];
}

static gboolean
shows_states (ImmVariableDialog *self)
{
  g_autofree char *type = imm_entry_row_dup_text (self->type);

  return self->states && g_strcmp0 (type, self->old.fields[IMM_ROW_TYPE]) == 0;
}

static void
update_rows (ImmVariableDialog *self)
{
  ImmRowKind kind = adw_combo_row_get_selected (self->kind);
  g_autofree char *type = g_strstrip (g_strdup (gtk_editable_get_text (GTK_EDITABLE (self->type))));
  gboolean is_number = g_str_equal (type, "int") || g_str_equal (type, "real");
  gboolean has_range = is_number || self->old.fields[IMM_ROW_LOW] || self->old.fields[IMM_ROW_HIGH];

  adw_preferences_row_set_title (ADW_PREFERENCES_ROW (self->type),
                                 kind <= IMM_ROW_STATE
                                     ? _ ("Type: bool, int, real, or names such as tree, fire, ash")
                                     : _ ("Type: int, real, or a list of things that move"));
  gtk_widget_set_visible (GTK_WIDGET (self->state_row), shows_states (self));
  gtk_widget_set_visible (GTK_WIDGET (self->initial), kind <= IMM_ROW_STATE);
  gtk_widget_set_visible (GTK_WIDGET (self->quantum), kind == IMM_ROW_VAR && is_number);
  gtk_widget_set_visible (GTK_WIDGET (self->low), has_range);
  gtk_widget_set_visible (GTK_WIDGET (self->high), has_range);
  gtk_widget_set_visible (self->relief_row, is_number);
  gtk_widget_set_visible (self->swatch_row, !self->states && adw_combo_row_get_selected (
                                                                 self->colors) == COLORS_CHOSEN);
}

static void
add_swatch (ImmVariableDialog *self, ImmColor color, const char *name)
{
  if (self->states)
    imm_state_list_add (self->states, name, color);
  else
    gtk_flow_box_append (self->swatches, imm_color_button_new (color, name));
}

static void
on_state_colored (ImmVariableDialog *self)
{
  adw_combo_row_set_selected (self->colors, COLORS_CHOSEN);
}

static void
offer_states (ImmVariableDialog *self, const ImmProgram *program)
{
  const ImmType *type = self->variable->type;

  if (!imm_enum_find_own (program, type) || type->n_members > MAX_SWATCHES)
    return;
  self->states = imm_state_list_new ();
  gtk_list_box_row_set_child (self->state_row, GTK_WIDGET (self->states));
  g_signal_connect_swapped (self->states, "colored", G_CALLBACK (on_state_colored), self);
}

/* A swatch for each member; or for numbers, for each colour in the text and at least two. */
static void
add_swatches (ImmVariableDialog *self, const char *const *written, guint n_written)
{
  const ImmType *type = self->variable ? self->variable->type : &imm_type_bool;
  ImmColorScale scale;
  gboolean has_members;
  guint count;

  imm_color_scale_init (
      &scale, type->kind >= IMM_TYPE_BOOL && type->kind <= IMM_TYPE_ENUM ? type : &imm_type_real);
  has_members = scale.kind == IMM_SCALE_MEMBERS;
  count = MIN (has_members ? scale.n_colors : MAX (n_written, 2), MAX_SWATCHES);
  for (guint i = 0; i < count; i++) {
    g_autofree char *name =
        has_members ? imm_color_scale_spell (&scale, i) : g_strdup_printf (_ ("Colour %u"), i + 1);
    ImmColor color =
        imm_color_from_rgb (scale.colors[i * (scale.n_colors - 1) / MAX (count - 1, 1)]);

    if (i < n_written)
      imm_color_parse (written[i], &color);
    add_swatch (self, color, name);
  }
}

static void
show_colors (ImmVariableDialog *self)
{
  const char *expression = self->old.fields[IMM_ROW_COLORS];
  g_auto (GStrv) pieces = g_strsplit (expression ? expression : "", "\"", -1);
  g_autoptr (GPtrArray) texts = g_ptr_array_new ();
  guint selected = expression ? COLORS_CHOSEN : COLORS_DEFAULT;

  for (guint i = 1; i < g_strv_length (pieces); i += 2)
    g_ptr_array_add (texts, pieces[i]);
  for (guint i = 0; imm_color_map_names[i]; i++) {
    gtk_string_list_append (GTK_STRING_LIST (adw_combo_row_get_model (self->colors)),
                            imm_color_map_names[i]);
    if (texts->len == 1 && g_str_equal (texts->pdata[0], imm_color_map_names[i]))
      selected = FIRST_MAP + i;
  }
  add_swatches (self, (const char *const *) texts->pdata,
                selected == COLORS_CHOSEN ? texts->len : 0);
  adw_combo_row_set_selected (self->colors, selected);
}

static char *
spell_colors (ImmVariableDialog *self)
{
  guint selected = adw_combo_row_get_selected (self->colors);
  g_autoptr (GPtrArray) swatches = NULL;
  GtkFlowBoxChild *child;
  GString *list;

  if (selected != COLORS_CHOSEN)
    return selected == COLORS_DEFAULT ? NULL
                                      : imm_quote_text (imm_color_map_names[selected - FIRST_MAP]);
  swatches = self->states ? imm_state_list_get_swatches (self->states) : g_ptr_array_new ();
  for (int i = 0; (child = gtk_flow_box_get_child_at_index (self->swatches, i)); i++)
    g_ptr_array_add (swatches, gtk_flow_box_child_get_child (child));
  list = g_string_new ("[");
  for (guint i = 0; i < swatches->len; i++) {
    GdkRGBA color;

    gtk_color_chooser_get_rgba (swatches->pdata[i], &color);
    g_string_append_printf (
        list, "%s\"#%06x\"", i ? ", " : "",
        imm_pixel_from_color ((ImmColor){ color.red, color.green, color.blue, 1 }) & 0xffffff);
  }
  return g_string_free (g_string_append_c (list, ']'), FALSE);
}

static gboolean
was_terrain (ImmVariableDialog *self)
{
  return self->old.fields[IMM_ROW_RELIEF] &&
         !g_str_equal (self->old.fields[IMM_ROW_RELIEF], "false");
}

/* Colours and relief can be any expression in the text, which stays unless they are changed. */
static ImmPatch *
confirm (ImmEditDialog *dialog, const ImmProgram *program, GError **error)
{
  ImmVariableDialog *self = IMM_VARIABLE_DIALOG (dialog);
  g_autoptr (GArray) members = shows_states (self) ? imm_state_list_read (self->states) : NULL;
  g_auto (ImmVariableRow) row = { adw_combo_row_get_selected (self->kind), .members = members };
  g_autofree char *colors = spell_colors (self);
  gboolean is_terrain = gtk_switch_get_active (self->relief);

  for (ImmRowField field = 0; field < IMM_N_ROW_FIELDS; field++) {
    if (get_entry (self, field))
      row.fields[field] = imm_entry_row_dup_text (get_entry (self, field));
  }
  row.fields[IMM_ROW_INPUT] = g_strdup (self->old.fields[IMM_ROW_INPUT]);
  row.fields[IMM_ROW_OUTPUT] = g_strdup (self->old.fields[IMM_ROW_OUTPUT]);
  row.fields[IMM_ROW_COLORS] =
      g_strdup (g_strcmp0 (colors, self->old_colors) ? colors : self->old.fields[IMM_ROW_COLORS]);
  row.fields[IMM_ROW_RELIEF] =
      g_strdup (is_terrain == was_terrain (self) ? self->old.fields[IMM_ROW_RELIEF]
                : is_terrain                     ? "true"
                                                 : NULL);
  return imm_edit_set_cell_variable (program, self->model,
                                     self->variable ? self->variable->name : NULL, &row, error);
}

static ImmPatch *
remove_variable (ImmEditDialog *dialog, const ImmProgram *program, GError **error)
{
  ImmVariableDialog *self = IMM_VARIABLE_DIALOG (dialog);

  return imm_edit_remove_cell_variable (program, self->model, self->variable->name, error);
}

static void
imm_variable_dialog_finalize (GObject *object)
{
  ImmVariableDialog *self = IMM_VARIABLE_DIALOG (object);

  imm_variable_row_clear (&self->old);
  g_free (self->old_colors);
  G_OBJECT_CLASS (imm_variable_dialog_parent_class)->finalize (object);
}

static void
imm_variable_dialog_class_init (ImmVariableDialogClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = imm_variable_dialog_finalize;
  IMM_EDIT_DIALOG_CLASS (class)->confirm = confirm;
  IMM_EDIT_DIALOG_CLASS (class)->remove = remove_variable;
  gtk_widget_class_set_template_from_resource (widget_class,
                                               IMM_RESOURCE_PREFIX "/ui/space/variable-dialog.ui");
  gtk_widget_class_bind_template_child (widget_class, ImmVariableDialog, name);
  gtk_widget_class_bind_template_child (widget_class, ImmVariableDialog, kind);
  gtk_widget_class_bind_template_child (widget_class, ImmVariableDialog, type);
  gtk_widget_class_bind_template_child (widget_class, ImmVariableDialog, initial);
  gtk_widget_class_bind_template_child (widget_class, ImmVariableDialog, quantum);
  gtk_widget_class_bind_template_child (widget_class, ImmVariableDialog, state_row);
  gtk_widget_class_bind_template_child (widget_class, ImmVariableDialog, colors);
  gtk_widget_class_bind_template_child (widget_class, ImmVariableDialog, swatch_row);
  gtk_widget_class_bind_template_child (widget_class, ImmVariableDialog, swatches);
  gtk_widget_class_bind_template_child (widget_class, ImmVariableDialog, low);
  gtk_widget_class_bind_template_child (widget_class, ImmVariableDialog, high);
  gtk_widget_class_bind_template_child (widget_class, ImmVariableDialog, relief_row);
  gtk_widget_class_bind_template_child (widget_class, ImmVariableDialog, relief);
  gtk_widget_class_bind_template_callback (widget_class, update_rows);
}

static void
imm_variable_dialog_init (ImmVariableDialog *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
imm_variable_dialog_present (ImmWorkbench *workbench, const ImmModel *shown,
                             const char *variable_name)
{
  g_autofree char *name = g_strdup (variable_name);
  const ImmProgram *program;
  const ImmModel *model = imm_find_editable (workbench, shown, &program);

  if (!model)
    return;

  int index = name ? imm_model_find_variable (model, name) : -1;
  const ImmVariable *variable = index >= 0 ? &model->variables[index] : NULL;
  ImmVariableDialog *self = g_object_new (IMM_TYPE_VARIABLE_DIALOG, "title",
                                          variable ? _ ("Variable") : _ ("New Variable"), NULL);

  self->model = model;
  self->variable = variable;
  if (variable) {
    self->old = imm_variable_row_read (model, variable);
    offer_states (self, program);
  } else {
    ImmMember missing = imm_suggest_missing_member (workbench, model, IMM_MEMBER_STATE);

    self->old.fields[IMM_ROW_NAME] = g_strdup (name ? name : missing.name);
    self->old.fields[IMM_ROW_TYPE] = g_strdup (missing.name ? missing.type : "real");
  }
  for (ImmRowField field = 0; field < IMM_N_ROW_FIELDS; field++) {
    if (get_entry (self, field) && self->old.fields[field])
      imm_entry_set_whole_text (GTK_EDITABLE (get_entry (self, field)), self->old.fields[field]);
  }
  adw_combo_row_set_selected (self->kind, self->old.kind);
  gtk_switch_set_active (self->relief, was_terrain (self));
  show_colors (self);
  self->old_colors = spell_colors (self);
  update_rows (self);
  gtk_widget_grab_focus (GTK_WIDGET (self->name));
  imm_edit_dialog_present (IMM_EDIT_DIALOG (self), workbench, program, model, variable == NULL);
}
