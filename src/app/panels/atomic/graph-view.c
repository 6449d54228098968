#include "app/panels/atomic/graph-view-private.h"

#include "app/widgets/helpers.h"

#include <glib/gi18n.h>
#include <math.h>

#define MAX_PARTS 1200 /* that the keyboard and a screen reader can reach */
#define LARGEST_FIT 1.1
#define SMALLEST_KEY 0.6
#define BUTTONS_WIDTH 116
#define MARGIN 26.0 /* for a hint above and the key below */

G_DEFINE_FINAL_TYPE (ImmGraphView, imm_graph_view, GTK_TYPE_WIDGET)

static void
free_graph_state (ImmGraphState *graph_state)
{
  g_clear_pointer (&graph_state->figure, imm_phase_figure_free);
  g_clear_pointer (&graph_state->earlier, g_hash_table_unref);
  imm_program_unref (graph_state->program);
  g_free (graph_state);
}

static int
count_phases (const ImmGraphView *self)
{
  return (int) self->graph_state->figure->graph->phases->len;
}

gboolean
imm_graph_view_is_editable (const ImmGraphView *self)
{
  return self->graph_state != NULL &&
         imm_document_owns_span (self->workbench->document, self->graph_state->model->node->span);
}

static ImmFigureBox
locate_accessible_part (ImmGraphView *self, int index)
{
  const ImmPhaseFigure *figure = self->graph_state->figure;
  ImmFigureBox box = index < count_phases (self)
                         ? figure->bubbles[index]
                         : imm_phase_figure_locate_edge (figure, index - count_phases (self));

  return (ImmFigureBox){ self->origin.x + box.x * self->zoom, self->origin.y + box.y * self->zoom,
                         box.width * self->zoom, box.height * self->zoom };
}

void
imm_graph_view_move (ImmGraphView *self, double zoom, ImmFigurePoint origin)
{
  self->fitted = FALSE;
  self->zoom = zoom;
  self->origin = origin;
  gtk_widget_queue_allocate (GTK_WIDGET (self));
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

void
imm_graph_view_select (ImmGraphView *self, int phase, int edge)
{
  int index = edge >= 0 ? count_phases (self) + edge : phase;

  self->marks.selected_phase = phase;
  self->marks.selected_edge = edge;
  gtk_widget_grab_focus (index >= 0 && index < (int) self->accessible_parts->len
                             ? self->accessible_parts->pdata[index]
                             : GTK_WIDGET (self));
  imm_graph_view_update_bar (self);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

static void
on_accessible_part_focused (GtkWidget *accessible_part, GParamSpec *property, ImmGraphView *self)
{
  GtkWidget *widget = GTK_WIDGET (self);
  ImmFigurePoint middle = { gtk_widget_get_width (widget) / 2.0,
                            gtk_widget_get_height (widget) / 2.0 };
  ImmFigureBox box;
  guint position;
  int index;

  if (!gtk_widget_has_focus (accessible_part) ||
      !g_ptr_array_find (self->accessible_parts, accessible_part, &position))
    return;
  index = (int) position;
  self->marks.selected_phase = index < count_phases (self) ? index : -1;
  self->marks.selected_edge = MAX (-1, index - count_phases (self));
  imm_graph_view_update_bar (self);
  box = locate_accessible_part (self, index);
  if (!self->fitted && !gtk_widget_contains (widget, box.x, box.y))
    imm_graph_view_move (
        self, self->zoom,
        (ImmFigurePoint){ self->origin.x + middle.x - box.x, self->origin.y + middle.y - box.y });
  gtk_widget_queue_draw (widget);
}

char *
imm_graph_view_describe_edge (ImmGraphView *self, int index)
{
  static const char *const formats[] = {
    [IMM_PHASE_EDGE_INTERNAL] = N_ ("Internal transition from %s to %s"),
    [IMM_PHASE_EDGE_EXTERNAL] = N_ ("External transition from %s to %s"),
    [IMM_PHASE_EDGE_CONFLUENT] = N_ ("Confluent transition from %s to %s"),
  };
  const ImmPhaseGraph *graph = self->graph_state->figure->graph;
  const ImmPhaseEdge *edge = imm_phase_graph_get_edge (graph, index);
  const char *to = imm_phase_graph_get_phase (graph, edge->to)->name;
  g_autofree char *label = imm_phase_graph_label_edge (graph, index);
  g_autofree char *kind =
      edge->from < 0 ? g_strdup_printf (_ ("Starts in %s"), to)
                     : g_strdup_printf (_ (formats[edge->kind]),
                                        imm_phase_graph_get_phase (graph, edge->from)->name, to);

  return g_strconcat (kind, *label != '\0' ? ": " : "", label, NULL);
}

static void
describe_phase (ImmGraphView *self, int phase)
{
  g_autofree char *label = NULL;

  if (phase < 0 || phase >= MIN (count_phases (self), MAX_PARTS))
    return;
  label =
      g_strdup_printf (phase == self->marks.phase ? _ ("Phase %s, current") : _ ("Phase %s"),
                       imm_phase_graph_get_phase (self->graph_state->figure->graph, phase)->name);
  imm_widget_set_label (self->accessible_parts->pdata[phase], label);
}

static void
make_accessible_parts (ImmGraphView *self)
{
  const ImmPhaseFigure *figure = self->graph_state->figure;
  int count = count_phases (self) + (figure->arrows->len > 0 ? (int) figure->graph->edges->len : 0);

  for (int i = 0; i < MIN (count, MAX_PARTS); i++) {
    GtkWidget *accessible_part =
        g_object_new (ADW_TYPE_BIN, "accessible-role", GTK_ACCESSIBLE_ROLE_BUTTON, "focusable",
                      TRUE, "can-target", FALSE, NULL);
    g_autofree char *label = i >= count_phases (self)
                                 ? imm_graph_view_describe_edge (self, i - count_phases (self))
                                 : NULL;

    g_ptr_array_add (self->accessible_parts, accessible_part);
    gtk_widget_set_parent (accessible_part, GTK_WIDGET (self));
    g_signal_connect (accessible_part, "notify::has-focus", G_CALLBACK (on_accessible_part_focused),
                      self);
    if (label != NULL)
      imm_widget_set_label (accessible_part, label);
    else
      describe_phase (self, i);
  }
  for (guint i = 0; i < figure->remarks->len; i++) {
    const ImmFigureRow *remark = &g_array_index (figure->remarks, ImmFigureRow, i);

    gtk_accessible_update_property (self->accessible_parts->pdata[remark->edge],
                                    GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, remark->text, -1);
  }
}

static void
label_edges (ImmGraphView *self, const GArray *edges, gboolean are_taken)
{
  for (guint i = 0; edges != NULL && i < edges->len; i++) {
    int edge = g_array_index (edges, int, i);
    g_autofree char *plain = imm_graph_view_describe_edge (self, edge);
    /* Translators: %s describes a transition. */
    g_autofree char *label = g_strdup_printf (are_taken ? _ ("%s, just taken") : "%s", plain);

    if (count_phases (self) + edge < (int) self->accessible_parts->len)
      imm_widget_set_label (self->accessible_parts->pdata[count_phases (self) + edge], label);
  }
}

static void
forget_trace (ImmGraphView *self)
{
  g_clear_pointer (&self->marks.taken, g_array_unref);
  g_clear_pointer (&self->trace, imm_transition_trace_unref);
}

static void
show_trace (ImmGraphView *self, const ImmTransitionTrace *trace)
{
  if (trace == self->trace)
    return;
  label_edges (self, self->marks.taken, FALSE);
  forget_trace (self);
  if (trace == NULL)
    return;
  self->trace = imm_transition_trace_ref (trace);
  self->marks.taken = imm_transition_trace_list_edges (trace, self->graph_state->figure->graph);
  label_edges (self, self->marks.taken, TRUE);
}

/* The run's program may be another than the figure's, so phases go by name. */
static int
match_phase (ImmGraphView *self, const ImmFrameComponent *component, guint phase)
{
  return imm_type_find_member (self->graph_state->model->atomic.phases,
                               component->instance->model->atomic.phases->members[phase]);
}

static void
follow_run (ImmGraphView *self)
{
  const ImmFrame *frame = imm_runner_get_frame (self->workbench->runner);
  const ImmTransitionTrace *trace = imm_frame_get_trace (frame);
  const ImmFrameComponent *component;
  ImmPhaseMarks *marks = &self->marks;
  int before = marks->phase;

  if (self->graph_state == NULL || !gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;
  component =
      imm_frame_get_component (frame, imm_selection_get_shown_path (self->workbench->selection));
  if (component != NULL && component->instance->model->kind != IMM_MODEL_ATOMIC)
    component = NULL;
  marks->phase = component != NULL ? match_phase (self, component, component->phase) : -1;
  marks->progress = component != NULL && component->sigma > 0 && component->sigma != IMM_TIME_NEVER
                        ? (double) (frame->now - component->last) / (double) component->sigma
                        : 0;
  show_trace (self, component != NULL && trace != NULL && trace->instance == component->instance
                        ? trace
                        : NULL);
  if (marks->phase != before) {
    describe_phase (self, before);
    describe_phase (self, marks->phase);
  }
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

/* A model that has been renamed still has all its phases. */
static gboolean
is_same_model (const ImmGraphState *a, const ImmGraphState *b)
{
  const ImmType *phases = b->model->atomic.phases;

  if (a == NULL || g_str_equal (a->model->name, b->model->name))
    return a != NULL;
  for (guint i = 0; i < phases->n_members; i++)
    if (imm_type_find_member (a->model->atomic.phases, phases->members[i]) < 0)
      return FALSE;
  return imm_program_find_model (b->program, a->model->name) == NULL;
}

static GHashTable *
new_places (void)
{
  return g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
}

static void
add_place (GHashTable *places, const char *phase, ImmFigurePoint place)
{
  g_hash_table_insert (places, g_strdup (phase), g_memdup2 (&place, sizeof place));
}

/* The places for the next figure. Where one name has given way to another, that is a renaming. */
static GHashTable *
recall_places (ImmGraphView *self, const ImmGraphState *next)
{
  const ImmType *phases = next->model->atomic.phases;
  const ImmType *old =
      is_same_model (self->graph_state, next) ? self->graph_state->model->atomic.phases : NULL;
  GHashTable *places = new_places ();

  for (guint i = 0; old != NULL && i < phases->n_members; i++) {
    const ImmFigurePoint *place = g_hash_table_lookup (self->places, phases->members[i]);

    if (old->n_members == phases->n_members && imm_type_find_member (phases, old->members[i]) < 0)
      place = g_hash_table_lookup (self->places, old->members[i]);
    if (place != NULL)
      add_place (places, phases->members[i], *place);
  }
  return places;
}

static void
remember_places (ImmGraphView *self)
{
  const ImmPhaseFigure *figure = self->graph_state->figure;
  ImmFigurePoint written;

  for (int i = 0; i < count_phases (self); i++) {
    const char *name = imm_phase_graph_get_phase (figure->graph, i)->name;

    if (!imm_phase_find_place (self->graph_state->model, name, &written))
      add_place (self->places, name,
                 (ImmFigurePoint){ figure->bubbles[i].x, figure->bubbles[i].y });
  }
}

/* The edge that the selected one has become, or -1. Its number may have changed with its turn. */
static int
find_selected_edge (ImmGraphView *self, const ImmPhaseGraph *next)
{
  if (self->marks.selected_edge < 0)
    return -1;

  const ImmPhaseEdge *old =
      imm_phase_graph_get_edge (self->graph_state->figure->graph, self->marks.selected_edge);
  for (int i = 0; i < (int) next->edges->len; i++) {
    const ImmPhaseEdge *edge = imm_phase_graph_get_edge (next, i);

    if (edge->kind == old->kind && edge->from == old->from && edge->to == old->to &&
        edge->input == old->input && g_strcmp0 (edge->own_guard, old->own_guard) == 0)
      return i;
  }
  return -1;
}

static void
show_graph_state (ImmGraphView *self, ImmGraphState *graph_state)
{
  GtkRoot *root = gtk_widget_get_root (GTK_WIDGET (self));
  GtkWidget *focus = root != NULL ? gtk_root_get_focus (root) : NULL;
  gboolean had_focus = focus != NULL && gtk_widget_is_ancestor (focus, GTK_WIDGET (self));
  gboolean same_model = is_same_model (self->graph_state, graph_state);
  gboolean same_phases =
      same_model && count_phases (self) == (int) graph_state->figure->graph->phases->len;
  int phase = same_phases ? self->marks.selected_phase : -1;
  int edge = same_phases ? find_selected_edge (self, graph_state->figure->graph) : -1;

  if (had_focus)
    gtk_widget_grab_focus (GTK_WIDGET (self));
  gtk_popover_popdown (GTK_POPOVER (self->menu));
  g_ptr_array_set_size (self->accessible_parts, 0);
  g_clear_pointer (&self->graph_state, free_graph_state);
  self->graph_state = graph_state;
  forget_trace (self);
  self->marks = IMM_PHASE_MARKS_NONE;
  self->drag = (ImmGraphDrag){ IMM_DRAG_NONE };
  self->hovered_phase = -1;
  if (!same_model || self->refits) {
    g_hash_table_remove_all (self->places);
    self->refits = FALSE;
    self->fitted = TRUE;
    self->fitted_width = 0;
  }
  remember_places (self);
  make_accessible_parts (self);
  if (had_focus)
    imm_graph_view_select (self, phase, edge);
  imm_graph_view_update_bar (self);
  follow_run (self);
  gtk_widget_queue_allocate (GTK_WIDGET (self));
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

static void lay_out_next (ImmGraphView *self);

static gboolean
lay_out (ImmJob *job, gpointer data, GError **error)
{
  ImmGraphState *graph_state = data;

  graph_state->figure =
      imm_phase_figure_new (graph_state->model, &graph_state->theme, graph_state->earlier);
  return TRUE;
}

static void
on_laid_out (gpointer self, gpointer data, const GError *error)
{
  ImmGraphState *laid_out = data, *kept = g_memdup2 (laid_out, sizeof *kept);

  imm_program_ref (kept->program);
  laid_out->figure = NULL;
  laid_out->earlier = NULL;
  /* One that is out of date would show a dragged phase back in its old place for a moment. */
  if (IMM_GRAPH_VIEW (self)->waiting != NULL && IMM_GRAPH_VIEW (self)->graph_state != NULL)
    free_graph_state (kept);
  else
    show_graph_state (self, kept);
  lay_out_next (self);
}

/* One at a time, and only in sight: dot cannot be interrupted. */
static void
lay_out_next (ImmGraphView *self)
{
  if (self->laying_out || self->waiting == NULL || !gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;
  self->waiting->theme = *imm_shell_get_theme (self->workbench->shell);
  self->waiting->earlier = recall_places (self, self->waiting);
  imm_job_start (&self->laying_out, lay_out, on_laid_out, self, g_steal_pointer (&self->waiting),
                 (GDestroyNotify) free_graph_state);
}

void
imm_graph_view_set_model (ImmGraphView *self, const ImmProgram *program, const ImmModel *model)
{
  ImmGraphState *graph_state = g_new0 (ImmGraphState, 1);

  graph_state->program = imm_program_ref (program);
  graph_state->model = model;
  g_clear_pointer (&self->waiting, free_graph_state);
  self->waiting = graph_state;
  lay_out_next (self);
}

/* It shrinks rather than run under the zoom buttons. */
static void
draw_key (ImmGraphView *self, cairo_t *cr, const ImmTheme *theme)
{
  cairo_surface_t *trial = cairo_recording_surface_create (CAIRO_CONTENT_COLOR_ALPHA, NULL);
  cairo_t *trial_cr = cairo_create (trial);
  double room = gtk_widget_get_width (GTK_WIDGET (self)) - BUTTONS_WIDTH;
  double width, scale;

  imm_phase_figure_draw_key (self->graph_state->figure, trial_cr, theme, 0, 0);
  cairo_recording_surface_ink_extents (trial, NULL, NULL, &width, NULL);
  cairo_destroy (trial_cr);
  cairo_surface_destroy (trial);
  scale = MIN (1, room / MAX (width, 1));
  if (scale < SMALLEST_KEY)
    return;
  cairo_save (cr);
  cairo_translate (cr, 12, gtk_widget_get_height (GTK_WIDGET (self)) - MARGIN / 2);
  cairo_scale (cr, scale, scale);
  imm_phase_figure_draw_key (self->graph_state->figure, cr, theme, 0, 0);
  cairo_restore (cr);
}

static void
draw_margins (ImmGraphView *self, cairo_t *cr, const ImmTheme *theme)
{
  GtkWidget *widget = GTK_WIDGET (self);

  draw_key (self, cr, theme);
  imm_set_color (cr, theme->dim_text);
  if (imm_graph_view_is_editable (self) && !gtk_widget_get_visible (self->bar))
    imm_draw_label (cr, theme, IMM_FONT_SMALL,
                    count_phases (self) > 1
                        ? _ ("Drag a phase to move it, or from its rim to draw a transition.")
                        : _ ("Double-click the background to add a phase."),
                    12, MARGIN / 2, 0, gtk_widget_get_width (widget) - 24);
}

static void
imm_graph_view_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  ImmGraphView *self = IMM_GRAPH_VIEW (widget);
  const ImmTheme *theme = imm_shell_get_theme (self->workbench->shell);
  double width = gtk_widget_get_width (widget);
  double height = gtk_widget_get_height (widget);
  cairo_t *cr = gtk_snapshot_append_cairo (snapshot, &GRAPHENE_RECT_INIT (0, 0, width, height));
  ImmPhaseMarks marks = self->marks;

  imm_set_color (cr, theme->background);
  cairo_paint (cr);
  if (self->graph_state == NULL) {
    imm_set_color (cr, theme->dim_text);
    imm_draw_label (cr, theme, IMM_FONT_BODY, _ ("Laying out the phase graph…"), width / 2,
                    height / 2, 0.5, 0);
    cairo_destroy (cr);
    return;
  }
  if (self->fitted)
    draw_margins (self, cr, theme);
  cairo_translate (cr, self->origin.x, self->origin.y);
  cairo_scale (cr, self->zoom, self->zoom);
  if (self->drag.is_under_way && self->drag.target >= 0)
    marks.selected_phase = self->drag.target;
  marks.shows_remarks = TRUE;
  imm_phase_figure_draw (self->graph_state->figure, cr, theme, &marks);
  imm_graph_view_draw_drag (self, cr, theme);
  cairo_destroy (cr);
  gtk_widget_snapshot_child (widget, self->bar, snapshot);
}

/* After an edit the picture stays where it is, and gives way only as far as it must to be seen. */
static void
fit (ImmGraphView *self, int width, int height)
{
  const ImmPhaseFigure *figure = self->graph_state->figure;
  double margin = 0.75 * MARGIN;
  double zoom = MIN (MAX (1, width) / figure->width, MAX (1, height - 2 * margin) / figure->height);
  gboolean is_afresh = width != self->fitted_width || height != self->fitted_height;
  ImmFigurePoint least, most;

  self->zoom = MIN (zoom, is_afresh ? LARGEST_FIT : self->zoom);
  least = (ImmFigurePoint){ -figure->left * self->zoom, margin - figure->top * self->zoom };
  most = (ImmFigurePoint){ width - (figure->left + figure->width) * self->zoom,
                           height - margin - (figure->top + figure->height) * self->zoom };
  /* A lone phase leaves room for the next. */
  if (is_afresh)
    self->origin =
        (ImmFigurePoint){ least.x + (most.x - least.x) * (count_phases (self) > 1 ? 0.5 : 0.2),
                          (least.y + most.y) / 2 };
  else
    self->origin = (ImmFigurePoint){ CLAMP (self->origin.x, least.x, most.x),
                                     CLAMP (self->origin.y, least.y, most.y) };
  self->fitted_width = width;
  self->fitted_height = height;
}

static void
imm_graph_view_size_allocate (GtkWidget *widget, int width, int height, int baseline)
{
  ImmGraphView *self = IMM_GRAPH_VIEW (widget);
  GtkRequisition bar;

  if (self->graph_state != NULL && self->fitted && !self->drag.is_under_way)
    fit (self, width, height);
  gtk_widget_get_preferred_size (self->bar, NULL, &bar);
  if (gtk_widget_get_visible (self->bar))
    gtk_widget_size_allocate (self->bar, &(GtkAllocation){ 4, 3, bar.width, bar.height }, -1);
  for (guint i = 0; i < self->accessible_parts->len; i++) {
    ImmFigureBox box = locate_accessible_part (self, (int) i);

    gtk_widget_measure (self->accessible_parts->pdata[i], GTK_ORIENTATION_HORIZONTAL, -1, NULL,
                        NULL, NULL, NULL);
    gtk_widget_size_allocate (self->accessible_parts->pdata[i],
                              &(GtkAllocation){ (int) (box.x - box.width / 2),
                                                (int) (box.y - box.height / 2),
                                                (int) ceil (box.width), (int) ceil (box.height) },
                              -1);
  }
  gtk_popover_present (GTK_POPOVER (self->menu));
}

static void
imm_graph_view_map (GtkWidget *widget)
{
  GTK_WIDGET_CLASS (imm_graph_view_parent_class)->map (widget);
  lay_out_next (IMM_GRAPH_VIEW (widget));
  follow_run (IMM_GRAPH_VIEW (widget));
}

static void
imm_graph_view_dispose (GObject *object)
{
  ImmGraphView *self = IMM_GRAPH_VIEW (object);

  g_clear_pointer (&self->accessible_parts, g_ptr_array_unref);
  forget_trace (self);
  imm_job_abandon (&self->laying_out);
  g_clear_pointer (&self->menu, gtk_widget_unparent);
  g_clear_pointer (&self->bar, gtk_widget_unparent);
  g_clear_pointer (&self->places, g_hash_table_unref);
  g_clear_pointer (&self->graph_state, free_graph_state);
  g_clear_pointer (&self->waiting, free_graph_state);
  g_clear_object (&self->workbench);
  G_OBJECT_CLASS (imm_graph_view_parent_class)->dispose (object);
}

static void
imm_graph_view_class_init (ImmGraphViewClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = imm_graph_view_dispose;
  widget_class->snapshot = imm_graph_view_snapshot;
  widget_class->size_allocate = imm_graph_view_size_allocate;
  widget_class->map = imm_graph_view_map;
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
  g_signal_new ("show-code", IMM_TYPE_GRAPH_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                G_TYPE_NONE, 1, G_TYPE_POINTER);
  g_signal_new ("show-card", IMM_TYPE_GRAPH_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                G_TYPE_NONE, 2, G_TYPE_POINTER, G_TYPE_DOUBLE);
  imm_graph_view_install_actions (widget_class);
}

static void
imm_graph_view_init (ImmGraphView *self)
{
  self->accessible_parts = g_ptr_array_new_with_free_func ((GDestroyNotify) gtk_widget_unparent);
  self->marks = IMM_PHASE_MARKS_NONE;
  self->fitted = TRUE;
  self->zoom = 1;
  self->hovered_phase = -1;
  self->places = new_places ();
  g_object_set (self, "focusable", TRUE, "hexpand", TRUE, "vexpand", TRUE, "overflow",
                GTK_OVERFLOW_HIDDEN, NULL);
  imm_widget_set_label (GTK_WIDGET (self), _ ("Phase graph"));
  imm_graph_view_add_gestures (self);
  imm_graph_view_add_dragging (self);
}

ImmGraphView *
imm_graph_view_new (ImmWorkbench *workbench)
{
  ImmGraphView *self = g_object_new (IMM_TYPE_GRAPH_VIEW, NULL);

  self->workbench = g_object_ref (workbench);
  g_signal_connect_object (workbench->runner, "frame", G_CALLBACK (follow_run), self,
                           G_CONNECT_SWAPPED);
  return self;
}
