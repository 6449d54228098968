/* The inspector's form for the cell space on show: its neighbours, variables and lattice. */
#include "app/panels/space/shown-space.h"

#include <glib/gi18n.h>

#include "app/editors/dashboard-menu.h"
#include "app/panels/space/neighbour-picker.h"
#include "app/panels/space/variable-dialog.h"
#include "app/widgets/field.h"
#include "app/widgets/helpers.h"
#include "app/widgets/long-text.h"
#include "app/workbench/panel.h"
#include "config.h"
#include "edit/space/shape.h"
#include "edit/space/variables.h"

/* The entries of the lists of borders. That of one axis stops short of the rule. */
static const ImmBorder listed_borders[] = { IMM_BORDER_FIXED, IMM_BORDER_WRAP, IMM_BORDER_MIRROR,
                                            IMM_BORDER_REFLECT, IMM_BORDER_RULE };
#define FOR_EACH_AXIS G_N_ELEMENTS (listed_borders)

#define IMM_TYPE_SPACE_FORM (imm_space_form_get_type ())
G_DECLARE_FINAL_TYPE (ImmSpaceForm, imm_space_form, IMM, SPACE_FORM, GtkBox)

struct _ImmSpaceForm {
  GtkBox parent_instance;
  GtkListBox *variables;
  GtkDropDown *dimensions;
  GtkSpinButton *width, *height, *depth;
  GtkDropDown *border;
  GtkDropDown *x_border, *y_border, *z_border;
  GtkDropDown *timing;
  GtkLabel *duration_label;
  GtkEditable *duration;
  GtkDropDown *neighbourhood;
  GtkSpinButton *radius;
  GtkOrientable *neighbours;
  AdwBin *picker;
  GtkCheckButton *mask;
  GtkWidget *map_note;

  ImmShownSpace *shown_space;
  gboolean is_updating;
  gboolean shows_axes; /* their borders, even while they are alike */
};

G_DEFINE_FINAL_TYPE (ImmSpaceForm, imm_space_form, GTK_TYPE_BOX)

static GtkSpinButton *
get_extent (ImmSpaceForm *self, guint axis)
{
  return axis == 0 ? self->width : axis == 1 ? self->height : self->depth;
}

static GtkDropDown *
get_border (ImmSpaceForm *self, guint axis)
{
  return axis == 0 ? self->x_border : axis == 1 ? self->y_border : self->z_border;
}

/* Rows are reused, so that the focus stays where it is. */
static void
set_row (ImmSpaceForm *self, guint index, const char *name, const char *details)
{
  GtkListBox *list = self->variables;
  g_autofree char *shortened = imm_shorten_text (details);
  GtkListBoxRow *row = gtk_list_box_get_row_at_index (list, (int) index);
  GtkWidget *box =
      row ? gtk_list_box_row_get_child (row) : gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 9);

  if (!row) {
    GtkLabel *first = imm_text_label_new ("", ""),
             *second = imm_text_label_new ("", "dim-label caption");

    gtk_label_set_ellipsize (first, PANGO_ELLIPSIZE_END);
    g_object_set (second, "ellipsize", PANGO_ELLIPSIZE_END, "hexpand", TRUE, "xalign", 1.0,
                  "max-width-chars", 1, NULL);
    gtk_box_append (GTK_BOX (box), GTK_WIDGET (first));
    gtk_box_append (GTK_BOX (box), GTK_WIDGET (second));
    gtk_list_box_append (list, box);
  }
  gtk_label_set_text (GTK_LABEL (gtk_widget_get_first_child (box)), name);
  gtk_label_set_text (GTK_LABEL (gtk_widget_get_last_child (box)), shortened);
  gtk_widget_set_tooltip_text (gtk_widget_get_parent (box), shortened);
  imm_widget_set_label (gtk_widget_get_parent (box), name);
  imm_dashboard_menu_attach (gtk_widget_get_parent (box),
                             imm_shown_space_get_workbench (self->shown_space),
                             imm_shown_space_get_path (self->shown_space), name);
}

static void
keep_rows (GtkListBox *list, guint count)
{
  GtkListBoxRow *row;

  while ((row = gtk_list_box_get_row_at_index (list, (int) count)))
    gtk_list_box_remove (list, GTK_WIDGET (row));
  gtk_widget_set_visible (GTK_WIDGET (list), count > 0);
}

static char *
describe_variable (const ImmModel *model, const ImmVariable *variable)
{
  static const char *const kinds[] = { "", "state ", "flow ", "lasting flow " };
  static const char *const signs[IMM_N_ROW_FIELDS] = {
    [IMM_ROW_TYPE] = "",     [IMM_ROW_INITIAL] = " = ", [IMM_ROW_QUANTUM] = " quantum ",
    [IMM_ROW_INPUT] = " ← ", [IMM_ROW_OUTPUT] = " → ",
  };
  g_auto (ImmVariableRow) row = imm_variable_row_read (model, variable);
  GString *text = g_string_new (kinds[row.kind]);

  for (ImmRowField field = 0; field < IMM_N_ROW_FIELDS; field++) {
    if (signs[field] && row.fields[field])
      g_string_append_printf (text, "%s%s", signs[field], row.fields[field]);
  }
  return g_string_free (text, FALSE);
}

static void
update_variables (ImmSpaceForm *self, const ImmModel *model)
{
  for (guint i = 0; i < model->n_variables; i++) {
    g_autofree char *details = describe_variable (model, &model->variables[i]);

    set_row (self, i, model->variables[i].name, details);
  }
  keep_rows (self->variables, model->n_variables);
}

/* The size of this instance, which may come from its arguments. 0 if it cannot be worked out. */
static gint64
evaluate_extent (ImmSpaceForm *self, guint axis)
{
  ImmWorkbench *workbench = imm_shown_space_get_workbench (self->shown_space);
  const ImmInstance *space = imm_selection_get_shown (workbench->selection);
  g_autoptr (ImmVm) vm =
      imm_vm_new (imm_tree_get_program (imm_runner_get_tree (workbench->runner)));
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  ImmValue extent;

  return imm_vm_evaluate (vm, space->model->space.size[axis], space->parameters, &extent,
                          diagnostics)
             ? extent.integer
             : 0;
}

/* Setting the same number again would wipe out what is being typed there. */
static void
show_number (GtkSpinButton *button, double number)
{
  if (gtk_spin_button_get_value (button) != number)
    gtk_spin_button_set_value (button, number);
}

static guint
find_listed_border (ImmBorder border)
{
  guint entry = 0;

  while (listed_borders[entry] != border)
    entry++;
  return entry;
}

static void
update_borders (ImmSpaceForm *self, const ImmSpace *space)
{
  for (guint axis = 1; axis < space->n_dimensions; axis++)
    self->shows_axes = self->shows_axes || space->borders[axis] != space->borders[0];
  gtk_drop_down_set_selected (
      self->border, self->shows_axes ? FOR_EACH_AXIS : find_listed_border (space->borders[0]));
  for (guint axis = 0; axis < 3; axis++) {
    gtk_widget_set_visible (GTK_WIDGET (get_border (self, axis)),
                            self->shows_axes && axis < space->n_dimensions);
    gtk_drop_down_set_selected (get_border (self, axis),
                                space->border_rule ? 0 : find_listed_border (space->borders[axis]));
  }
}

/* The variable whose grid tells which cells are outside, or else the first that has a grid; or -1.
 */
static int
find_map (const ImmSpace *space)
{
  for (guint i = 0; space->mask < 0 && i < space->n_paints; i++) {
    if (space->paints[i].file)
      return space->paints[i].variable;
  }
  return space->mask;
}

static void
update_neighbours (ImmSpaceForm *self, const ImmSpace *space)
{
  gtk_drop_down_set_selected (self->neighbourhood, space->neighbourhood);
  gtk_widget_set_visible (GTK_WIDGET (self->radius), space->neighbourhood != IMM_NEIGHBOURS_LISTED);
  show_number (self->radius, space->reach[0]);
  /* A wider picker does not fit beside the list. */
  gtk_orientable_set_orientation (self->neighbours, space->n_dimensions == 3 || space->reach[0] > 2
                                                        ? GTK_ORIENTATION_VERTICAL
                                                        : GTK_ORIENTATION_HORIZONTAL);
}

static void
update (ImmSpaceForm *self)
{
  const ImmModel *model = imm_shown_space_get_model (self->shown_space);
  g_autofree char *duration = NULL;
  const ImmSpace *space;

  gtk_widget_set_visible (GTK_WIDGET (self), model != NULL);
  if (!model)
    return;
  space = &model->space;
  self->is_updating = TRUE;
  update_variables (self, model);
  gtk_drop_down_set_selected (self->dimensions, space->n_dimensions - 1);
  for (guint axis = 0; axis < 3; axis++) {
    gtk_widget_set_visible (GTK_WIDGET (get_extent (self, axis)), axis < space->n_dimensions);
    if (axis < space->n_dimensions)
      show_number (get_extent (self, axis), (double) evaluate_extent (self, axis));
  }
  update_borders (self, space);
  gtk_drop_down_set_selected (self->timing, imm_space_read_timing (model, &duration));
  gtk_label_set_text (self->duration_label, space->step ? C_ ("duration", "Step") : _ ("Delay"));
  imm_field_show (self->duration, duration);
  update_neighbours (self, space);
  gtk_check_button_set_active (self->mask, space->mask >= 0);
  gtk_widget_set_visible (GTK_WIDGET (self->mask), find_map (space) >= 0);
  gtk_widget_set_visible (self->map_note, find_map (space) >= 0);
  self->is_updating = FALSE;
}

static ImmPatch *
make_patch (ImmSpaceForm *self, gpointer control, const ImmProgram *program, const ImmModel *model,
            GError **error)
{
  for (guint axis = 0; axis < model->space.n_dimensions; axis++) {
    if (control == get_extent (self, axis))
      return imm_edit_set_extent (program, model, axis, gtk_spin_button_get_value_as_int (control),
                                  error);
    if (control == get_border (self, axis))
      return imm_edit_set_axis_border (program, model, axis,
                                       listed_borders[gtk_drop_down_get_selected (control)], error);
  }
  if (control == self->mask)
    return imm_edit_set_mask (program, model,
                              gtk_check_button_get_active (control) ? find_map (&model->space) : -1,
                              error);
  if (control == self->dimensions)
    return imm_edit_set_dimensions (program, model, gtk_drop_down_get_selected (control) + 1,
                                    error);
  if (control == self->border)
    return imm_edit_set_border (program, model,
                                listed_borders[gtk_drop_down_get_selected (control)], error);
  if (control == self->neighbourhood || control == self->radius)
    return imm_edit_set_neighbours (program, model,
                                    gtk_drop_down_get_selected (self->neighbourhood),
                                    gtk_spin_button_get_value_as_int (self->radius), error);
  return imm_edit_set_timing (program, model, gtk_drop_down_get_selected (self->timing),
                              imm_entry_get_whole_text (self->duration), error);
}

static void
explain_fixed_extent (ImmSpaceForm *self, gpointer control, gint64 wanted)
{
  for (guint axis = 0; axis < imm_shown_space_get_model (self->shown_space)->space.n_dimensions;
       axis++) {
    if (control == get_extent (self, axis) && evaluate_extent (self, axis) != wanted)
      imm_shell_toast (imm_shown_space_get_workbench (self->shown_space)->shell,
                       _ ("The default has changed, but a parameter sets this instance’s size"));
  }
}

/* Whatever comes of it, the form ends up showing what the text says. */
static void
on_changed (ImmSpaceForm *self, GtkWidget *control)
{
  gint64 number = GTK_IS_SPIN_BUTTON (control)
                      ? gtk_spin_button_get_value_as_int (GTK_SPIN_BUTTON (control))
                      : 0;
  const ImmProgram *program;
  const ImmModel *model;
  GError *error = NULL;

  if (self->is_updating || !self->shown_space || !imm_shown_space_get_model (self->shown_space))
    return;
  model = imm_shown_space_begin_reshaping (self->shown_space, &program);
  if (model &&
      imm_shown_space_apply (self->shown_space, make_patch (self, control, program, model, &error),
                             &error) &&
      imm_runner_is_current (imm_shown_space_get_workbench (self->shown_space)->runner))
    explain_fixed_extent (self, control, number);
  update (self);
}

static void
on_selected (ImmSpaceForm *self, GParamSpec *property, GtkWidget *control)
{
  gboolean is_border = !self->is_updating && control == GTK_WIDGET (self->border);

  if (is_border && gtk_drop_down_get_selected (self->border) == FOR_EACH_AXIS) {
    self->shows_axes = TRUE;
    update (self);
    return;
  }
  on_changed (self, control);
  if (is_border) {
    self->shows_axes = FALSE;
    update (self);
  }
}

static gboolean
write_duration (gpointer owner, const char *text)
{
  ImmSpaceForm *self = owner;
  const ImmProgram *program;
  const ImmModel *model =
      self->is_updating ? NULL : imm_shown_space_begin_reshaping (self->shown_space, &program);
  GError *error = NULL;

  return model &&
         imm_shown_space_apply (self->shown_space,
                                make_patch (self, self->duration, program, model, &error), &error);
}

/* With no row, a new one. */
static void
edit_variable (ImmSpaceForm *self, GtkListBoxRow *row)
{
  const ImmModel *model = imm_shown_space_get_model (self->shown_space);

  imm_variable_dialog_present (imm_shown_space_get_workbench (self->shown_space), model,
                               row ? model->variables[gtk_list_box_row_get_index (row)].name
                                   : NULL);
}

static void
add_variable (ImmSpaceForm *self)
{
  edit_variable (self, NULL);
}

static void
imm_space_form_dispose (GObject *object)
{
  IMM_SPACE_FORM (object)->is_updating = TRUE;
  gtk_widget_dispose_template (GTK_WIDGET (object), IMM_TYPE_SPACE_FORM);
  G_OBJECT_CLASS (imm_space_form_parent_class)->dispose (object);
}

static void
imm_space_form_class_init (ImmSpaceFormClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = imm_space_form_dispose;
  gtk_widget_class_set_template_from_resource (widget_class,
                                               IMM_RESOURCE_PREFIX "/ui/space/form.ui");
  gtk_widget_class_bind_template_child (widget_class, ImmSpaceForm, variables);
  gtk_widget_class_bind_template_child (widget_class, ImmSpaceForm, dimensions);
  gtk_widget_class_bind_template_child (widget_class, ImmSpaceForm, width);
  gtk_widget_class_bind_template_child (widget_class, ImmSpaceForm, height);
  gtk_widget_class_bind_template_child (widget_class, ImmSpaceForm, depth);
  gtk_widget_class_bind_template_child (widget_class, ImmSpaceForm, border);
  gtk_widget_class_bind_template_child (widget_class, ImmSpaceForm, x_border);
  gtk_widget_class_bind_template_child (widget_class, ImmSpaceForm, y_border);
  gtk_widget_class_bind_template_child (widget_class, ImmSpaceForm, z_border);
  gtk_widget_class_bind_template_child (widget_class, ImmSpaceForm, timing);
  gtk_widget_class_bind_template_child (widget_class, ImmSpaceForm, duration_label);
  gtk_widget_class_bind_template_child (widget_class, ImmSpaceForm, duration);
  gtk_widget_class_bind_template_child (widget_class, ImmSpaceForm, neighbourhood);
  gtk_widget_class_bind_template_child (widget_class, ImmSpaceForm, radius);
  gtk_widget_class_bind_template_child (widget_class, ImmSpaceForm, neighbours);
  gtk_widget_class_bind_template_child (widget_class, ImmSpaceForm, picker);
  gtk_widget_class_bind_template_child (widget_class, ImmSpaceForm, mask);
  gtk_widget_class_bind_template_child (widget_class, ImmSpaceForm, map_note);
  gtk_widget_class_bind_template_callback (widget_class, on_changed);
  gtk_widget_class_bind_template_callback (widget_class, on_selected);
  gtk_widget_class_bind_template_callback (widget_class, edit_variable);
  gtk_widget_class_bind_template_callback (widget_class, add_variable);
}

/* Scrolling the inspector must not change the model. */
static void
ignore_wheel (GtkSpinButton *button)
{
  g_autoptr (GListModel) controllers = gtk_widget_observe_controllers (GTK_WIDGET (button));

  for (guint i = 0; i < g_list_model_get_n_items (controllers); i++) {
    g_autoptr (GObject) controller = g_list_model_get_item (controllers, i);

    if (GTK_IS_EVENT_CONTROLLER_SCROLL (controller))
      gtk_event_controller_set_propagation_phase (GTK_EVENT_CONTROLLER (controller),
                                                  GTK_PHASE_NONE);
  }
}

static void
imm_space_form_init (ImmSpaceForm *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  for (guint axis = 0; axis < 3; axis++)
    ignore_wheel (get_extent (self, axis));
  ignore_wheel (self->radius);
}

static void
focus_border (ImmSpaceForm *self)
{
  if (gtk_widget_grab_focus (GTK_WIDGET (self->border)))
    gtk_window_set_focus_visible (GTK_WINDOW (gtk_widget_get_root (GTK_WIDGET (self))), TRUE);
}

static GtkWidget *
create (ImmWorkbench *workbench)
{
  ImmShownSpace *shown_space = imm_shown_space_get (workbench);
  ImmSpaceForm *self = g_object_new (IMM_TYPE_SPACE_FORM, NULL);

  self->shown_space = shown_space;
  adw_bin_set_child (self->picker, imm_neighbour_picker_new (shown_space));
  imm_field_attach (self->duration, write_duration, self);
  g_signal_connect_object (shown_space, "space-changed", G_CALLBACK (update), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (shown_space, "border-wanted", G_CALLBACK (focus_border), self,
                           G_CONNECT_SWAPPED);
  return GTK_WIDGET (self);
}

const ImmPanel imm_space_form_panel = { "space-form", .create = create };
