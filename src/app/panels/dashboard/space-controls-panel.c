/* A slider or a switch for each parameter of the shown space that the dashboard has none for. */
#include <glib/gi18n.h>
#include <math.h>

#include "app/panels/dashboard/control.h"
#include "app/widgets/helpers.h"
#include "app/workbench/panel.h"
#include "dashboard/offers.h"

/* A control, and the item that it would be if the text had it. */
typedef struct {
  ImmControl *control;
  ImmSubject subject;
  ImmItem item;
  ImmSubjectState state;
  ImmReadout readout;
} Knob;

#define IMM_TYPE_SPACE_CONTROLS (imm_space_controls_get_type ())
G_DECLARE_FINAL_TYPE (ImmSpaceControls, imm_space_controls, IMM, SPACE_CONTROLS, AdwBin)

struct _ImmSpaceControls {
  AdwBin parent_instance;
  ImmShownDashboard *shown;
  GtkExpander *heading;
  GtkBox *box;
  GtkSizeGroup *names;
  GPtrArray *knobs;
  char *listed; /* the space and the parameters that they are for */
};

G_DEFINE_FINAL_TYPE (ImmSpaceControls, imm_space_controls, ADW_TYPE_BIN)

static void
free_knob (gpointer data)
{
  Knob *knob = data;

  g_free ((char *) knob->subject.path);
  g_free ((char *) knob->subject.member);
  g_free ((char *) knob->state.exact);
  g_free (knob);
}

/* With no name, whether it has one for anything. */
static gboolean
has_control (const ImmDashboard *dashboard, const char *path, const char *name)
{
  for (guint i = 0; dashboard && i < dashboard->n_items; i++) {
    const ImmItem *item = &dashboard->items[i];

    if (imm_item_is_control (item) && item->n_subjects > 0 &&
        (!name || (g_strcmp0 (item->subjects->path, path) == 0 &&
                   g_strcmp0 (item->subjects->member, name) == 0)))
      return TRUE;
  }
  return FALSE;
}

static gboolean
is_extent (const ImmModel *model, guint parameter)
{
  for (guint axis = 0; axis < model->space.n_dimensions; axis++) {
    const ImmExpr *extent = model->space.size[axis]->body.statements[0]->value;

    if (extent->kind == IMM_EXPR_PARAMETER && extent->index == (int) parameter)
      return TRUE;
  }
  return FALSE;
}

/* Their positions. The extents come last, as they are the least likely to be moved. */
static GArray *
list_parameters (const ImmInstance *space, const char *path, const ImmDashboard *dashboard)
{
  GArray *positions = g_array_new (FALSE, FALSE, sizeof (guint));

  for (int pass = 0; space && space->model->kind == IMM_MODEL_SPACE && pass < 2; pass++) {
    for (guint i = 0; i < MIN (space->model->n_declared_parameters, IMM_MAX_DASHBOARD_ITEMS); i++) {
      const ImmParameter *parameter = &space->model->parameters[i];

      if ((imm_type_is_number (parameter->type) || parameter->type == &imm_type_bool) &&
          is_extent (space->model, i) == pass && !has_control (dashboard, path, parameter->name))
        g_array_append_val (positions, i);
    }
  }
  return positions;
}

static void
add_knob (ImmSpaceControls *self, const char *path, const ImmParameter *parameter)
{
  Knob *knob = g_new0 (Knob, 1);

  knob->subject = (ImmSubject){ .path = g_strdup (path), .member = g_strdup (parameter->name) };
  knob->item =
      (ImmItem){ .kind = parameter->type == &imm_type_bool ? IMM_ITEM_SWITCH : IMM_ITEM_SLIDER,
                 .title = knob->subject.member,
                 .subjects = &knob->subject,
                 .n_subjects = 1 };
  knob->readout =
      (ImmReadout){ .item = &knob->item, .subjects = &knob->state, .settings = { NAN, NAN, NAN } };
  knob->control = IMM_CONTROL (imm_control_new (self->shown, knob->item.kind, self->names));
  gtk_box_append (self->box, GTK_WIDGET (knob->control));
  g_ptr_array_add (self->knobs, knob);
}

/* The ends stay while the value is between them, so that a drag does not move them. */
static void
show_knob (Knob *knob, const ImmType *type, ImmValue value)
{
  double *settings = knob->readout.settings, number = imm_value_get_number (type, value);

  knob->subject.type = type;
  knob->state.number = number;
  g_free ((char *) knob->state.exact);
  knob->state.exact = imm_value_format (type, value, IMM_SPELL_SOURCE);
  if (!(number >= settings[IMM_SETTING_LOW] && number <= settings[IMM_SETTING_HIGH])) {
    ImmSliderRange range = imm_slider_range_suggest (number, type->kind == IMM_TYPE_INT);

    settings[IMM_SETTING_LOW] = range.low;
    settings[IMM_SETTING_HIGH] = range.high;
    settings[IMM_SETTING_BY] = range.by;
  }
  imm_control_show_own (knob->control, &knob->readout);
}

static char *
spell_list (const ImmInstance *space, const char *path, const GArray *positions)
{
  GString *text = g_string_new (path);

  for (guint i = 0; i < positions->len; i++) {
    const ImmParameter *parameter = &space->model->parameters[g_array_index (positions, guint, i)];

    g_string_append_printf (text, " %s.%s: %s", space->model->name, parameter->name,
                            parameter->type->name);
  }
  return g_string_free (text, FALSE);
}

static void
update (ImmSpaceControls *self)
{
  const char *path = imm_selection_get_shown_path (self->shown->workbench->selection);
  const ImmInstance *root, *space;
  g_autoptr (GArray) positions = NULL;
  g_autofree char *listed = NULL;

  if (self->shown->view == NULL)
    return;
  root = imm_tree_get_root (self->shown->view->frame->tree);
  space = imm_instance_find (root, path);
  positions = list_parameters (space, path, root->model->dashboard);
  listed = spell_list (space, path, positions);
  if (g_strcmp0 (self->listed, listed) != 0) {
    gboolean has_others = has_control (root->model->dashboard, NULL, NULL);

    g_free (self->listed);
    self->listed = g_steal_pointer (&listed);
    imm_box_clear (self->box);
    g_ptr_array_set_size (self->knobs, 0);
    for (guint i = 0; i < positions->len; i++)
      add_knob (self, path, &space->model->parameters[g_array_index (positions, guint, i)]);
    gtk_expander_set_label (self->heading, has_others ? _ ("Other Parameters") : _ ("Parameters"));
    gtk_expander_set_expanded (self->heading, !has_others);
  }
  for (guint i = 0; i < positions->len; i++) {
    guint position = g_array_index (positions, guint, i);

    show_knob (self->knobs->pdata[i], space->model->parameters[position].type,
               space->parameters[position]);
  }
  gtk_widget_set_visible (GTK_WIDGET (self), positions->len > 0);
}

static void
imm_space_controls_finalize (GObject *object)
{
  ImmSpaceControls *self = IMM_SPACE_CONTROLS (object);

  g_ptr_array_unref (self->knobs);
  g_object_unref (self->names);
  g_free (self->listed);
  G_OBJECT_CLASS (imm_space_controls_parent_class)->finalize (object);
}

static void
imm_space_controls_class_init (ImmSpaceControlsClass *class)
{
  G_OBJECT_CLASS (class)->finalize = imm_space_controls_finalize;
}

static void
imm_space_controls_init (ImmSpaceControls *self)
{
  self->knobs = g_ptr_array_new_with_free_func (free_knob);
  self->names = gtk_size_group_new (GTK_SIZE_GROUP_HORIZONTAL);
  self->box = GTK_BOX (gtk_box_new (GTK_ORIENTATION_VERTICAL, 0));
  self->heading = g_object_new (GTK_TYPE_EXPANDER, "child", self->box, "focus-on-click", FALSE,
                                "margin-start", 6, "margin-bottom", 3, NULL);
  adw_bin_set_child (ADW_BIN (self), GTK_WIDGET (self->heading));
}

static GtkWidget *
create (ImmWorkbench *workbench)
{
  ImmSpaceControls *self = g_object_new (IMM_TYPE_SPACE_CONTROLS, "visible", FALSE, NULL);

  self->shown = imm_shown_dashboard_get (workbench);
  g_signal_connect_object (self->shown, "changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (workbench->selection, "shown-changed", G_CALLBACK (update), self,
                           G_CONNECT_SWAPPED);
  return GTK_WIDGET (self);
}

const ImmPanel imm_space_controls_panel = { "space-controls", .create = create };
