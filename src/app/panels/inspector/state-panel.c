/* The inspector's section for the state of the selected component in the run. */
#include <glib/gi18n.h>

#include "app/editors/dashboard-menu.h"
#include "app/panels/inspector/pin-button.h"
#include "app/panels/inspector/value-row.h"
#include "app/widgets/helpers.h"
#include "app/workbench/panel.h"
#include "config.h"
#include "debugger/narration.h"
#include "history/history.h"

#define GAP 9
#define DURATION_DIGITS 4
#define CLOCK_DIGITS 6

#define IMM_TYPE_STATE_SECTION (imm_state_section_get_type ())
G_DECLARE_FINAL_TYPE (ImmStateSection, imm_state_section, IMM, STATE_SECTION, GtkBox)

struct _ImmStateSection {
  GtkBox parent_instance;
  GtkLabel *title;
  GtkWidget *inject;
  GtkBox *list;
  GtkWidget *hint;
  ImmWorkbench *workbench;
  char *path; /* of the watched component, or NULL */
  guint watch;
  GPtrArray *rows; /* ImmValueRow */
  GtkSizeGroup *names;
  char *summary; /* of the rows */
};

G_DEFINE_FINAL_TYPE (ImmStateSection, imm_state_section, GTK_TYPE_BOX)

typedef enum {
  ROW_PHASE,
  ROW_SIGMA,
  ROW_ELAPSED,
  ROW_LAST,
  ROW_NEXT,
  ROW_FIRST_VARIABLE,
} Row;

static const struct {
  const char *name;
  const char *meaning;
  const char *member; /* as an expression names it, or NULL */
} fixed_rows[] = {
  [ROW_PHASE] = { "phase", N_ ("The phase that it is in"), "phase" },
  [ROW_SIGMA] = { "σ", N_ ("Sigma: the time left until its next internal transition"), "sigma" },
  [ROW_ELAPSED] = { "e", N_ ("The time elapsed since its last transition"), "e" },
  [ROW_LAST] = { "tL", N_ ("The time of its last transition"), NULL },
  [ROW_NEXT] = { "tN", N_ ("The time of its next internal transition"), NULL },
};

static void
set_time_row (ImmStateSection *self, Row row, ImmTime time, gboolean changed)
{
  gint64 resolution = imm_runner_get_frame (self->workbench->runner)->resolution;
  g_autofree char *exact = imm_format_time (time, resolution);
  g_autofree char *brief =
      imm_abbreviate_time (time, resolution, row >= ROW_LAST ? CLOCK_DIGITS : DURATION_DIGITS);

  imm_value_row_show (self->rows->pdata[row],
                      (ImmRowValue){ imm_spelled_from_text (exact), brief, .changed = changed });
}

static void
show_absence (ImmStateSection *self, const ImmFrame *frame)
{
  const ImmInstance *instance =
      frame->tree != NULL ? imm_instance_find (imm_tree_get_root (frame->tree), self->path) : NULL;

  if (instance == NULL || imm_frame_is_present (frame, instance))
    return;
  for (guint i = 0; i < self->rows->len; i++) {
    const char *text = i == ROW_PHASE ? _ ("absent") : "—";

    imm_value_row_show (self->rows->pdata[i],
                        (ImmRowValue){ .exact = imm_spelled_from_text (text), .brief = text });
  }
}

static void
on_frame (ImmStateSection *self)
{
  const ImmFrame *frame = imm_runner_get_frame (self->workbench->runner);
  const ImmFrameComponent *component;
  const ImmFrameVariable *variables;
  guint n_variables;

  if (self->rows->len == 0 || !gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;
  component = imm_frame_get_component (frame, self->path);
  if (component == NULL) {
    show_absence (self, frame);
    return;
  }

  imm_value_row_show (
      self->rows->pdata[ROW_PHASE],
      (ImmRowValue){
          imm_spelled_from_text (imm_trace_phase_name (component->instance, component->phase)),
          .changed = component->moved && component->previous_phase != component->phase });
  set_time_row (self, ROW_SIGMA, imm_frame_get_time_left (frame, component), FALSE);
  set_time_row (self, ROW_ELAPSED, frame->now - component->last, FALSE);
  set_time_row (self, ROW_LAST, component->last, component->moved);
  if (frame->conceals_next)
    imm_value_row_show (self->rows->pdata[ROW_NEXT],
                        (ImmRowValue){ imm_spelled_from_text ("?"), .changed = FALSE });
  else
    set_time_row (self, ROW_NEXT, component->next, component->moved && component->is_rescheduled);

  variables = imm_frame_get_variables (frame, self->path, &n_variables);
  for (guint i = 0; i < MIN (n_variables, self->rows->len - ROW_FIRST_VARIABLE); i++)
    imm_value_row_show (self->rows->pdata[ROW_FIRST_VARIABLE + i],
                        (ImmRowValue){ imm_spelled_from_text (variables[i].value), NULL,
                                       variables[i].length, variables[i].changed });
}

/* It changes whenever the rows must. Keeping them otherwise keeps the focus, and what is unfolded.
 */
static char *
summarise_rows (const ImmStateSection *self, const ImmInstance *subject)
{
  GString *summary;

  if (subject == NULL || !imm_trace_is_atomic (subject))
    return NULL;
  summary = g_string_new (self->path);
  for (guint i = 0; i < subject->model->n_public_variables; i++)
    g_string_append_printf (summary, "\n%s: %s", subject->model->variables[i].name,
                            subject->model->variables[i].type->name);
  return g_string_free (summary, FALSE);
}

static ImmValueRow *
make_row (ImmStateSection *self, const char *name, const char *about, const char *member,
          GtkSizeGroup *names)
{
  ImmValueRow *row = imm_value_row_new (name, about, names);

  if (self->rows->len == ROW_FIRST_VARIABLE)
    gtk_widget_set_margin_top (GTK_WIDGET (row), GAP);
  if (member != NULL)
    imm_dashboard_menu_attach (GTK_WIDGET (row), self->workbench, self->path, member);
  g_ptr_array_add (self->rows, row);
  return row;
}

static GtkWidget *
make_fixed_row (ImmStateSection *self, Row row, GtkSizeGroup *names)
{
  return GTK_WIDGET (make_row (self, fixed_rows[row].name, _ (fixed_rows[row].meaning),
                               fixed_rows[row].member, names));
}

/* Two to a line, which leaves room for the parameters below. */
static GtkWidget *
make_times (ImmStateSection *self)
{
  GtkGrid *grid = g_object_new (GTK_TYPE_GRID, "column-homogeneous", TRUE, NULL);
  g_autoptr (GtkSizeGroup) names = gtk_size_group_new (GTK_SIZE_GROUP_HORIZONTAL);

  for (int i = 0; i <= ROW_NEXT - ROW_SIGMA; i++)
    gtk_grid_attach (grid, make_fixed_row (self, ROW_SIGMA + i, names), i % 2, i / 2, 1, 1);
  return GTK_WIDGET (grid);
}

static void
make_rows (ImmStateSection *self, const ImmInstance *subject)
{
  g_autofree char *old_summary = self->summary;

  self->summary = summarise_rows (self, subject);
  if (g_strcmp0 (old_summary, self->summary) == 0)
    return;
  g_ptr_array_set_size (self->rows, 0);
  imm_box_clear (self->list);
  if (self->summary == NULL)
    return;
  gtk_box_append (self->list, make_fixed_row (self, ROW_PHASE, self->names));
  gtk_box_append (self->list, make_times (self));
  for (guint i = 0; i < subject->model->n_public_variables; i++) {
    const ImmVariable *variable = &subject->model->variables[i];
    ImmValueRow *row =
        make_row (self, variable->name, variable->type->name, variable->name, self->names);

    imm_value_row_add_button (row,
                              imm_pin_button_new (self->workbench, self->path, variable->name));
    gtk_box_append (self->list, GTK_WIDGET (row));
  }
}

static void
watch (ImmStateSection *self, const ImmInstance *subject)
{
  ImmSession *session = imm_runner_get_session (self->workbench->runner);
  g_autofree char *path = subject != NULL ? imm_instance_get_path (subject) : NULL;

  if (g_strcmp0 (path, self->path) == 0)
    return;
  imm_session_remove (session, self->watch);
  self->watch = path != NULL ? imm_session_add_watch (session, path) : 0;
  g_free (self->path);
  self->path = g_steal_pointer (&path);
}

static void
on_subject_changed (ImmStateSection *self)
{
  const ImmInstance *subject = imm_selection_get_subject (self->workbench->selection);
  g_autofree char *name = NULL;
  g_autofree char *title = NULL;

  /* A space has a form of its own. */
  if (subject != NULL && subject->model->kind != IMM_MODEL_COUPLED &&
      !imm_trace_is_atomic (subject))
    subject = NULL;
  gtk_widget_set_visible (GTK_WIDGET (self), subject != NULL);
  watch (self, subject);
  make_rows (self, subject);
  if (subject == NULL)
    return;

  name = imm_instance_get_name (subject);
  title = imm_instance_get_parent (subject) != NULL
              ? g_strdup_printf ("%s : %s", name, subject->model->name)
              : g_strdup (name);
  gtk_label_set_text (self->title, title);
  gtk_widget_set_visible (self->inject, imm_instance_count_inputs (subject) > 0);
  gtk_widget_set_visible (GTK_WIDGET (self->list), self->rows->len > 0);
  gtk_widget_set_visible (self->hint,
                          self->rows->len == 0 && imm_instance_count_children (subject) > 0);
  on_frame (self);
}

static void
imm_state_section_finalize (GObject *object)
{
  ImmStateSection *self = IMM_STATE_SECTION (object);

  g_free (self->path);
  g_free (self->summary);
  g_ptr_array_unref (self->rows);
  g_object_unref (self->names);
  g_object_unref (self->workbench);
  G_OBJECT_CLASS (imm_state_section_parent_class)->finalize (object);
}

static void
imm_state_section_class_init (ImmStateSectionClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = imm_state_section_finalize;
  gtk_widget_class_set_template_from_resource (widget_class,
                                               IMM_RESOURCE_PREFIX "/ui/inspector/state.ui");
  gtk_widget_class_bind_template_child (widget_class, ImmStateSection, title);
  gtk_widget_class_bind_template_child (widget_class, ImmStateSection, inject);
  gtk_widget_class_bind_template_child (widget_class, ImmStateSection, list);
  gtk_widget_class_bind_template_child (widget_class, ImmStateSection, hint);
}

static void
imm_state_section_init (ImmStateSection *self)
{
  self->rows = g_ptr_array_new ();
  self->names = gtk_size_group_new (GTK_SIZE_GROUP_HORIZONTAL);
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_widget_hide (GTK_WIDGET (self));
  g_signal_connect (self, "map", G_CALLBACK (on_frame), NULL);
}

static GtkWidget *
create (ImmWorkbench *workbench)
{
  ImmStateSection *self = g_object_new (IMM_TYPE_STATE_SECTION, NULL);

  self->workbench = g_object_ref (workbench);
  g_signal_connect_object (workbench->selection, "shown-changed", G_CALLBACK (on_subject_changed),
                           self, G_CONNECT_SWAPPED);
  g_signal_connect_object (workbench->selection, "changed", G_CALLBACK (on_subject_changed), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (workbench->runner, "frame", G_CALLBACK (on_frame), self,
                           G_CONNECT_SWAPPED);
  return GTK_WIDGET (self);
}

const ImmPanel imm_state_panel = { "state", .create = create };
