#include "app/panels/space/space-canvas.h"

#include <glib/gi18n.h>

#include "app/panels/space/counts-popover.h"
#include "app/panels/space/lattice-view.h"
#include "app/panels/space/layers-popover.h"
#include "app/panels/space/name-drop-down.h"
#include "config.h"
#include "edit/space/variables.h"
#include "run/stroke.h"

#define ZOOM_STEP 1.5

struct _ImmSpaceCanvas {
  GtkBox parent_instance;
  GtkDropDown *layers;
  GtkWidget *tools;
  GtkWidget *paint_bar;
  GtkDropDown *member;
  GtkEditable *number;
  GtkSpinButton *brush_width;
  GtkSpinButton *density;
  GtkWidget *slice_bar;
  GtkAdjustment *slice;
  ImmLatticeView *view;
  GtkMenuButton *layers_button;
  GtkMenuButton *counts_button;
  GtkLabel *target;
  GtkButton *edges;
  GtkWidget *take_back;
  GtkLabel *status;
  GtkLabel *form;

  ImmShownSpace *shown_space;
  GSimpleActionGroup *actions;
  gboolean is_updating;
  gboolean has_fault;
};

G_DEFINE_FINAL_TYPE (ImmSpaceCanvas, imm_space_canvas, GTK_TYPE_BOX)

static const char *const tool_names[IMM_N_TOOLS + 1] = { "select",    "brush", "line",
                                                         "rectangle", "fill",  "random" };
/* Actions that are settings of a `view`. */
static const char *const view_flags[] = { "grid", "whole", NULL };
static const char *const form_names[] = { "fast", "blocks", "modular", NULL };

static ImmWorkbench *
get_workbench (ImmSpaceCanvas *self)
{
  return imm_shown_space_get_workbench (self->shown_space);
}

static void
show_state (ImmSpaceCanvas *self, const char *action, GVariant *state)
{
  g_simple_action_set_state (
      G_SIMPLE_ACTION (g_action_map_lookup_action (G_ACTION_MAP (self->actions), action)), state);
}

static void
append_value (GString *text, const char *separator, const ImmLayer *layer,
              const ImmColorScale *scale, double value)
{
  g_autofree char *name = imm_layer_get_name (layer);
  g_autofree char *spelled = imm_color_scale_spell (scale, value);

  g_string_append_printf (text, "%s%s = %s", separator, name, spelled);
}

static void
append_companions (GString *text, const ImmLattice *lattice, ImmCellPoint cell)
{
  gint64 sample = imm_lattice_find_sample (lattice, cell.x, cell.y);
  double value;

  for (guint i = 0; i < lattice->overlays->len; i++) {
    const ImmOverlay *overlay = &g_array_index (lattice->overlays, ImmOverlay, i);

    append_value (text, ", ", &overlay->layer, &overlay->scale, overlay->values[sample]);
  }
  for (guint i = 1; i < imm_lattice_count_panes (lattice) && lattice->row_time == 0; i++) {
    const ImmLattice *pane = imm_lattice_get_pane (lattice, i);

    if (!imm_lattice_is_solid (pane) && imm_lattice_get_value (pane, cell.x, cell.y, &value))
      append_value (text, ", ", &pane->layer, &pane->look.scale, value);
  }
}

static char *
describe_cell (const ImmLattice *lattice, ImmCellPoint cell)
{
  guint n_dimensions = lattice->layer.model->space.n_dimensions;
  GString *text = g_string_new (NULL);
  double value;

  g_string_printf (text, "x %" G_GINT64_FORMAT, cell.x);
  if (n_dimensions > 1)
    g_string_append_printf (text, ", y %" G_GINT64_FORMAT, cell.y);
  if (n_dimensions > 2)
    g_string_append_printf (text, ", z %" G_GINT64_FORMAT, lattice->slice);
  if (imm_lattice_get_value (lattice, cell.x, cell.y, &value)) {
    if (lattice->row_time > 0) {
      g_string_append (text, ", t ");
      imm_time_append (text, lattice->first_time + cell.y * lattice->row_time,
                       imm_tree_get_program (lattice->tree)->resolution);
    }
    append_value (text, ": ", &lattice->layer, &lattice->look.scale, value);
    append_companions (text, lattice, cell);
  }
  return g_string_free (text, FALSE);
}

static const char *
get_hint (ImmSpaceCanvas *self)
{
  if (!imm_shown_space_get_layer (self->shown_space))
    return _ ("Add a variable that is a bool, a number or an enum to see the cells");
  if (imm_lattice_view_get_painter (self->view)->tool == IMM_TOOL_SELECT)
    return _ ("Click a cell for its timing diagram");
  if (imm_painter_touches_run (imm_lattice_view_get_painter (self->view)))
    return _ ("Strokes change this run from now on; reset to paint the start");
  return _ ("Paint the initial state; the right button erases");
}

/* FALSE if it had that text already. */
static gboolean
set_label (GtkLabel *label, const char *text)
{
  gboolean is_new = !g_str_equal (gtk_label_get_text (label), text);

  if (is_new)
    gtk_label_set_text (label, text);
  return is_new;
}

/* The last that was made, as its place among the frame's changes; or -1. */
static int
find_last_stroke (ImmSpaceCanvas *self)
{
  const ImmFrame *frame = imm_runner_get_frame (get_workbench (self)->runner);
  int last = (int) frame->n_changes_made - 1;

  while (last >= 0 && !imm_change_name_is_stroke (frame->changes[last].parameter.name))
    last--;
  return last;
}

static void
take_back_stroke (ImmSpaceCanvas *self)
{
  ImmRunner *runner = get_workbench (self)->runner;
  int last = find_last_stroke (self);
  ImmTime time;

  if (last < 0)
    return;
  time = imm_runner_get_frame (runner)->changes[last].time;
  /* The places of the other changes are void until the next frame. */
  gtk_widget_set_sensitive (self->take_back, FALSE);
  imm_session_remove_change (imm_runner_get_session (runner), (guint) last);
  imm_session_seek_time (imm_runner_get_session (runner), time);
}

static void
update_target (ImmSpaceCanvas *self)
{
  const ImmPainter *painter = imm_lattice_view_get_painter (self->view);
  gboolean touches_run = imm_painter_touches_run (painter);
  const char *style = self->has_fault ? "error" : touches_run ? "warning" : NULL;

  gtk_widget_set_visible (GTK_WIDGET (self->target),
                          self->has_fault || painter->tool != IMM_TOOL_SELECT);
  if (set_label (self->target, self->has_fault ? _ ("Error in the ringed cell")
                               : touches_run   ? _ ("Painting the run")
                                               : _ ("Painting the model")))
    gtk_widget_set_css_classes (GTK_WIDGET (self->target),
                                (const char *[]){ "caption-heading", style, NULL });
  gtk_widget_set_visible (self->take_back, find_last_stroke (self) >= 0);
  gtk_widget_set_sensitive (self->take_back, TRUE);
}

static void
update_status (ImmSpaceCanvas *self)
{
  const ImmLattice *lattice = imm_shown_space_get_lattice (self->shown_space);
  ImmCellPoint cell;
  g_autofree char *text = lattice && imm_lattice_view_get_pointed (self->view, &cell)
                              ? describe_cell (lattice, cell)
                              : NULL;

  set_label (self->status, text ? text : get_hint (self));
}

static void
on_lattice_changed (ImmSpaceCanvas *self)
{
  static const char *const notes[][2] = {
    [IMM_CELL_FORM_FAST] = { N_ ("Fast form, interpreted"), N_ ("Fast form, compiled") },
    [IMM_CELL_FORM_BLOCKS] = { N_ ("Blocks, interpreted"), N_ ("Blocks, compiled") },
    [IMM_CELL_FORM_MODULAR] = { N_ ("Modular form, interpreted"), N_ ("Modular form, compiled") },
  };
  const ImmLattice *lattice = imm_shown_space_get_lattice (self->shown_space);

  gtk_widget_set_visible (self->slice_bar, lattice && lattice->size[2] > 1);
  if (lattice) {
    gtk_adjustment_set_upper (self->slice, (double) lattice->size[2] - 1);
    if (lattice->has_fault && !self->has_fault)
      gtk_adjustment_set_value (self->slice, (double) lattice->fault[2]);
    set_label (self->form, _ (notes[lattice->form][lattice->is_native != FALSE]));
  }
  self->has_fault = lattice && lattice->has_fault;
  update_target (self);
  update_status (self);
}

static void
read_paint_settings (ImmSpaceCanvas *self)
{
  ImmPainter *painter = imm_lattice_view_get_painter (self->view);
  gboolean is_member = gtk_widget_get_visible (GTK_WIDGET (self->member));

  g_free (painter->value);
  painter->value = g_strstrip (
      g_strdup (is_member ? imm_choices_get (self->member) : gtk_editable_get_text (self->number)));
  painter->width = gtk_spin_button_get_value_as_int (self->brush_width);
  painter->density = gtk_spin_button_get_value (self->density) / 100;
}

static void
set_tool (ImmSpaceCanvas *self, ImmTool tool)
{
  imm_lattice_view_set_tool (self->view, tool);
  show_state (self, "tool", g_variant_new_string (tool_names[tool]));
  gtk_widget_set_visible (self->paint_bar, tool != IMM_TOOL_SELECT);
  gtk_widget_set_visible (GTK_WIDGET (self->brush_width),
                          tool == IMM_TOOL_BRUSH || tool == IMM_TOOL_LINE);
  gtk_widget_set_visible (GTK_WIDGET (self->density), tool == IMM_TOOL_RANDOM);
  update_target (self);
  update_status (self);
}

static void
list_layers (ImmSpaceCanvas *self, const ImmModel *model)
{
  g_autoptr (GArray) layers = imm_layers_list (model);
  g_auto (GStrv) names = g_new0 (char *, layers->len + 1);

  for (guint i = 0; i < layers->len; i++)
    names[i] = imm_layer_get_name (&g_array_index (layers, ImmLayer, i));
  imm_choices_set (self->layers, (const char *const *) names, layers->len);
  imm_choices_select (self->layers, imm_shown_space_get_layer_name (self->shown_space));
}

static void
list_members (ImmSpaceCanvas *self, const ImmType *type)
{
  static const char *const truths[] = { "false", "true" };
  gboolean is_bool = type->kind == IMM_TYPE_BOOL;

  if (imm_choices_set (self->member, is_bool ? truths : type->members,
                       is_bool ? 2 : type->n_members))
    gtk_drop_down_set_selected (self->member, 1);
  gtk_widget_set_visible (GTK_WIDGET (self->member), !imm_type_is_number (type));
  read_paint_settings (self);
}

static void
update_edges (ImmSpaceCanvas *self, const ImmModel *model)
{
  guint n_axes = model ? model->space.n_dimensions : 0, n_joined = 0;

  for (guint axis = 0; axis < n_axes; axis++)
    n_joined += model->space.borders[axis] == IMM_BORDER_WRAP;
  gtk_widget_set_visible (GTK_WIDGET (self->edges), n_joined > 0);
  gtk_button_set_label (self->edges,
                        n_joined == n_axes ? _ ("The edges join") : _ ("Some edges join"));
}

static void
show_border (ImmSpaceCanvas *self)
{
  imm_shell_present_panel (get_workbench (self)->shell, "space-form");
  g_signal_emit_by_name (self->shown_space, "border-wanted");
}

static void
on_space_changed (ImmSpaceCanvas *self)
{
  const ImmModel *model = imm_shown_space_get_model (self->shown_space);
  const ImmLayer *layer = imm_shown_space_get_layer (self->shown_space);
  ImmShot shot = imm_shown_space_get_shot (self->shown_space);

  self->is_updating = TRUE;
  if (model)
    list_layers (self, model);
  if (layer)
    list_members (self, layer->type);
  gtk_adjustment_set_value (self->slice, (double) shot.slice);
  self->is_updating = FALSE;
  update_edges (self, model);
  show_state (self, "shading", g_variant_new_boolean (shot.is_shaded));
  for (const char *const *flag = view_flags; *flag; flag++)
    show_state (self, *flag,
                g_variant_new_boolean (model && imm_space_find_view_flag (model, *flag)));
  show_state (self, "form",
              g_variant_new_string (
                  form_names[imm_runner_get_options (get_workbench (self)->runner)->form]));
  gtk_widget_set_sensitive (self->tools, imm_layer_can_be_painted (layer));
  if (!imm_layer_can_be_painted (layer))
    set_tool (self, IMM_TOOL_SELECT);
  update_status (self);
}

static void
on_layer_chosen (ImmSpaceCanvas *self)
{
  if (!self->is_updating)
    imm_shown_space_show_layer (self->shown_space, imm_choices_get (self->layers));
}

static void
on_slice_changed (ImmSpaceCanvas *self)
{
  ImmShot shot = imm_shown_space_get_shot (self->shown_space);

  shot.slice = (gint64) (gtk_adjustment_get_value (self->slice) + 0.5);
  imm_shown_space_set_shot (self->shown_space, shot);
}

static guint
find_name (const char *const *names, GVariant *name)
{
  guint index = 0;

  while (names[index + 1] && !g_str_equal (names[index], g_variant_get_string (name, NULL)))
    index++;
  return index;
}

static void
change_tool (GSimpleAction *action, GVariant *state, gpointer data)
{
  ImmSpaceCanvas *self = data;
  ImmTool tool = find_name (tool_names, state);

  if (!imm_layer_can_be_painted (imm_shown_space_get_layer (self->shown_space)))
    return;
  set_tool (self, tool);
  gtk_widget_grab_focus (GTK_WIDGET (self->view));
}

static void
change_form (GSimpleAction *action, GVariant *state, gpointer data)
{
  ImmSpaceCanvas *self = data;
  ImmRunOptions options =
      imm_shown_space_get_options_for (self->shown_space, find_name (form_names, state));

  g_simple_action_set_state (action, state);
  imm_runner_set_options (get_workbench (self)->runner, &options);
}

static void
change_overlay (GSimpleAction *action, GVariant *state, gpointer data)
{
  ImmSpaceCanvas *self = data;
  ImmShot shot = imm_shown_space_get_shot (self->shown_space);

  if (g_str_equal (g_action_get_name (G_ACTION (action)), "shading"))
    shot.is_shaded = g_variant_get_boolean (state);
  else
    shot.shows_active = g_variant_get_boolean (state);
  g_simple_action_set_state (action, state);
  imm_shown_space_set_shot (self->shown_space, shot);
}

static void
change_view_flag (GSimpleAction *action, GVariant *state, gpointer data)
{
  ImmSpaceCanvas *self = data;
  const char *flag = g_action_get_name (G_ACTION (action));
  const ImmProgram *program;
  const ImmModel *model = imm_shown_space_begin_edit (self->shown_space, &program);
  const ImmVariable *holder = model ? imm_space_find_view_flag (model, flag) : NULL;
  GError *error = NULL;
  ImmLayer usual;

  /* A view on any other variable could make that the one to open with. */
  if (model && !holder && imm_layer_find (model, NULL, &usual))
    holder = &model->variables[usual.variable];
  if (holder)
    imm_shown_space_apply (
        self->shown_space,
        imm_edit_set_view_argument (program, model, holder->name, flag,
                                    g_variant_get_boolean (state) ? "true" : NULL, &error),
        &error);
}

static void
zoom (GtkWidget *widget, int direction)
{
  ImmSpaceCanvas *self = IMM_SPACE_CANVAS (widget);

  if (direction == 0)
    imm_lattice_view_fit (self->view);
  else
    imm_lattice_view_zoom (self->view, direction > 0 ? ZOOM_STEP : 1 / ZOOM_STEP);
}

static void
on_zoom (GSimpleAction *action, GVariant *direction, gpointer canvas)
{
  zoom (canvas, g_variant_get_int32 (direction));
}

static gboolean
imm_space_canvas_grab_focus (GtkWidget *widget)
{
  return gtk_widget_grab_focus (GTK_WIDGET (IMM_SPACE_CANVAS (widget)->view));
}

static void
imm_space_canvas_dispose (GObject *object)
{
  ImmSpaceCanvas *self = IMM_SPACE_CANVAS (object);

  gtk_widget_dispose_template (GTK_WIDGET (self), IMM_TYPE_SPACE_CANVAS);
  g_clear_object (&self->actions);
  G_OBJECT_CLASS (imm_space_canvas_parent_class)->dispose (object);
}

static void
imm_space_canvas_class_init (ImmSpaceCanvasClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = imm_space_canvas_dispose;
  widget_class->grab_focus = imm_space_canvas_grab_focus;
  g_type_ensure (IMM_TYPE_LATTICE_VIEW);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               IMM_RESOURCE_PREFIX "/ui/space/canvas.ui");
  gtk_widget_class_bind_template_child (widget_class, ImmSpaceCanvas, layers);
  gtk_widget_class_bind_template_child (widget_class, ImmSpaceCanvas, tools);
  gtk_widget_class_bind_template_child (widget_class, ImmSpaceCanvas, paint_bar);
  gtk_widget_class_bind_template_child (widget_class, ImmSpaceCanvas, member);
  gtk_widget_class_bind_template_child (widget_class, ImmSpaceCanvas, number);
  gtk_widget_class_bind_template_child (widget_class, ImmSpaceCanvas, brush_width);
  gtk_widget_class_bind_template_child (widget_class, ImmSpaceCanvas, density);
  gtk_widget_class_bind_template_child (widget_class, ImmSpaceCanvas, slice_bar);
  gtk_widget_class_bind_template_child (widget_class, ImmSpaceCanvas, slice);
  gtk_widget_class_bind_template_child (widget_class, ImmSpaceCanvas, view);
  gtk_widget_class_bind_template_child (widget_class, ImmSpaceCanvas, layers_button);
  gtk_widget_class_bind_template_child (widget_class, ImmSpaceCanvas, counts_button);
  gtk_widget_class_bind_template_child (widget_class, ImmSpaceCanvas, target);
  gtk_widget_class_bind_template_child (widget_class, ImmSpaceCanvas, edges);
  gtk_widget_class_bind_template_child (widget_class, ImmSpaceCanvas, take_back);
  gtk_widget_class_bind_template_child (widget_class, ImmSpaceCanvas, status);
  gtk_widget_class_bind_template_child (widget_class, ImmSpaceCanvas, form);
  gtk_widget_class_bind_template_callback (widget_class, on_layer_chosen);
  gtk_widget_class_bind_template_callback (widget_class, on_slice_changed);
  gtk_widget_class_bind_template_callback (widget_class, read_paint_settings);
  gtk_widget_class_bind_template_callback (widget_class, show_border);
  gtk_widget_class_bind_template_callback (widget_class, take_back_stroke);
  gtk_widget_class_bind_template_callback (widget_class, update_status);
}

static void
imm_space_canvas_init (ImmSpaceCanvas *self)
{
  static const GActionEntry entries[] = {
    { "tool", .parameter_type = "s", .state = "'select'", .change_state = change_tool },
    { "form", .parameter_type = "s", .state = "'fast'", .change_state = change_form },
    { "active", .state = "false", .change_state = change_overlay },
    { "shading", .state = "false", .change_state = change_overlay },
    { "grid", .state = "false", .change_state = change_view_flag },
    { "whole", .state = "false", .change_state = change_view_flag },
    { "zoom", .activate = on_zoom, .parameter_type = "i" },
  };

  self->actions = g_simple_action_group_new ();
  g_action_map_add_action_entries (G_ACTION_MAP (self->actions), entries, G_N_ELEMENTS (entries),
                                   self);
  gtk_widget_insert_action_group (GTK_WIDGET (self), "lattice", G_ACTION_GROUP (self->actions));
  gtk_widget_init_template (GTK_WIDGET (self));
}

GtkWidget *
imm_space_canvas_new (ImmShownSpace *shown_space)
{
  ImmSpaceCanvas *self = g_object_new (IMM_TYPE_SPACE_CANVAS, NULL);

  self->shown_space = shown_space;
  imm_lattice_view_set_shown_space (self->view, shown_space);
  gtk_menu_button_set_popover (self->layers_button, imm_layers_popover_new (shown_space));
  gtk_menu_button_set_popover (self->counts_button, imm_counts_popover_new (shown_space));
  imm_shell_offer_zoom (imm_shown_space_get_workbench (shown_space)->shell, GTK_WIDGET (self),
                        zoom);
  g_signal_connect_object (shown_space, "space-changed", G_CALLBACK (on_space_changed), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (shown_space, "lattice-changed", G_CALLBACK (on_lattice_changed), self,
                           G_CONNECT_SWAPPED);
  return GTK_WIDGET (self);
}

ImmShownSpace *
imm_space_canvas_get_shown_space (ImmSpaceCanvas *self)
{
  return self->shown_space;
}
