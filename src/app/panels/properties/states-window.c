#include "app/panels/properties/states-window.h"

#include <glib/gi18n.h>

#include "app/widgets/helpers.h"
#include "draw/explore/state-figure.h"

#define LEAST_WIDTH 520
#define MOST_WIDTH 960
#define MOST_HEIGHT 500

typedef struct {
  ImmProgram *program;
  const ImmProperty *property;
  ImmTheme theme;
  ImmStateGraph *graph;
  ImmStateFigure *figure; /* NULL if there is nothing to draw */
} States;

static void
clear_states (States *self)
{
  g_clear_pointer (&self->figure, imm_state_figure_free);
  g_clear_pointer (&self->graph, imm_state_graph_free);
  imm_program_unref (self->program);
}

static void
release_states (States *self)
{
  g_rc_box_release_full (self, (GDestroyNotify) clear_states);
}

static gboolean
find_states (ImmJob *job, States *self, GError **error)
{
  self->graph = imm_state_graph_new (self->program, self->property, imm_job_get_cancelled (job));
  if (self->graph && self->graph->nodes->len > 0)
    self->figure = imm_state_figure_new (self->graph, &self->theme);
  return !g_cancellable_set_error_if_cancelled (imm_job_get_cancellable (job), error);
}

static void
draw (GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
  const States *self = data;

  imm_set_color (cr, self->theme.background);
  cairo_paint (cr);
  cairo_translate (cr, (width - self->figure->width) / 2, (height - self->figure->height) / 2);
  imm_state_figure_draw (self->figure, cr, &self->theme);
}

static GtkWidget *
make_picture (States *self)
{
  guint n_nodes = self->graph->nodes->len;
  g_autofree char *label =
      g_strdup_printf (ngettext ("Graph of %u state", "Graph of %u states", n_nodes), n_nodes);
  GtkWidget *area = g_object_new (GTK_TYPE_DRAWING_AREA, "content-width", (int) self->figure->width,
                                  "content-height", (int) self->figure->height, "accessible-role",
                                  GTK_ACCESSIBLE_ROLE_IMG, NULL);

  imm_widget_set_label (area, label);
  gtk_drawing_area_set_draw_func (GTK_DRAWING_AREA (area), draw, g_rc_box_acquire (self),
                                  (GDestroyNotify) release_states);
  return g_object_new (GTK_TYPE_SCROLLED_WINDOW, "child", area, "vexpand", TRUE,
                       "overlay-scrolling", FALSE, "propagate-natural-height", TRUE,
                       "max-content-height", MOST_HEIGHT, NULL);
}

static GtkWidget *
make_caption (const ImmStateGraph *graph)
{
  g_autofree char *text = g_strjoin (
      " ",
      graph->shows_variables ? _ ("Each box is a state, whatever the time left in it.")
                             : _ ("Each box stands for all the states with those phases."),
      _ ("Runs start in blue, and go wrong in red. On an arrow, “?” marks an input and “!” an "
         "output."),
      graph->is_complete ? NULL : _ ("Not every run was followed, so there may be more."), NULL);
  GtkLabel *label = imm_text_label_new (text, "dim-label");

  g_object_set (label, "wrap", TRUE, "margin-start", 12, "margin-end", 12, "margin-top", 9,
                "margin-bottom", 9, NULL);
  return GTK_WIDGET (label);
}

static void
present (gpointer shell, gpointer data, const GError *error)
{
  States *self = data;
  g_autofree char *title =
      g_strdup_printf (_ ("States of %s"), self->property->study.root.model->name);
  GtkWidget *window, *box;
  GtkEventController *keys;

  if (error)
    return;
  if (!self->figure) {
    imm_show_message (
        imm_shell_get_window (shell), _ ("No Graph to Draw"),
        _ ("The states are drawn for a model that can be explored and has up to 8 atomic "
           "components and 30 combinations of phases. Try a property of one component."));
    return;
  }
  box = gtk_box_new (GTK_ORIENTATION_VERTICAL, 0);
  gtk_box_append (GTK_BOX (box), adw_header_bar_new ());
  gtk_box_append (GTK_BOX (box), make_picture (self));
  gtk_box_append (GTK_BOX (box), make_caption (self->graph));
  window = g_object_new (ADW_TYPE_WINDOW, "title", title, "content", box, "transient-for",
                         imm_shell_get_window (shell), "destroy-with-parent", TRUE, "default-width",
                         CLAMP ((int) self->figure->width + 30, LEAST_WIDTH, MOST_WIDTH), NULL);
  keys = gtk_shortcut_controller_new ();
  gtk_shortcut_controller_add_shortcut (
      GTK_SHORTCUT_CONTROLLER (keys), gtk_shortcut_new (gtk_keyval_trigger_new (GDK_KEY_Escape, 0),
                                                        gtk_named_action_new ("window.close")));
  gtk_widget_add_controller (window, keys);
  gtk_window_present (GTK_WINDOW (window));
}

void
imm_show_reachable_states (ImmWorkbench *workbench, const ImmProgram *program,
                           const ImmProperty *property)
{
  States *self = g_rc_box_new0 (States);

  self->program = imm_program_ref (program);
  self->property = property;
  self->theme = *imm_shell_get_theme (workbench->shell);
  imm_shell_run_job (workbench->shell, _ ("Finding the states"), (ImmJobWork) find_states, present,
                     workbench->shell, self, (GDestroyNotify) release_states);
}
