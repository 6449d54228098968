/* What stands in the diagram's place for an atomic model: its phase graph and, beside it or in a
 * narrow window behind it, its form and its functions. */

#include "app/editors/apply-edit.h"
#include "app/editors/block-editor.h"
#include "app/editors/line-breakpoints.h"
#include "app/panels/atomic/code-marks.h"
#include "app/panels/atomic/form.h"
#include "app/panels/atomic/graph-view.h"
#include "app/panels/atomic/transition-card.h"
#include "app/widgets/helpers.h"
#include "app/workbench/exporting.h"
#include "app/workbench/panel.h"
#include "app/workbench/workbench.h"
#include "config.h"
#include "debugger/transition-trace.h"
#include "draw/phase-graph/figure.h"
#include "edit/atomic/template.h"
#include "lang/dashboard.h"

#include <glib/gi18n.h>

static const struct {
  const char *block;
  const char *symbol; /* markup */
  const char *title;
  const char *placeholder;
} functions[] = {
  { "init", "<i>s</i><sub>0</sub>", N_ ("Start"), N_ ("Starts in the first phase and waits") },
  { "external", "δ<sub>ext</sub>", N_ ("External transition"), N_ ("Ignores all inputs") },
  { "output", "λ", N_ ("Output"), N_ ("Sends nothing") },
  { "internal", "δ<sub>int</sub>", N_ ("Internal transition"),
    N_ ("Goes to the first phase and waits") },
  { "confluent", "δ<sub>con</sub>", N_ ("Confluent transition"),
    N_ ("Runs internal(), then external()") },
};

#define IMM_TYPE_ATOMIC_EDITOR (imm_atomic_editor_get_type ())
G_DECLARE_FINAL_TYPE (ImmAtomicEditor, imm_atomic_editor, IMM, ATOMIC_EDITOR, AdwBin)

struct _ImmAtomicEditor {
  AdwBin parent_instance;
  GtkStack *content;
  GtkWidget *foreign_bar;
  GtkLabel *foreign_note;
  AdwLeaflet *leaflet;
  GtkOverlay *graph_page;
  GtkBox *patterns;
  GtkStack *side;
  AdwClamp *form_holder;
  GtkBox *functions;
  GtkToggleButton *graph_tab;
  GtkToggleButton *form_tab;
  GtkToggleButton *functions_tab;

  ImmWorkbench *workbench;
  ImmGraphView *graph;
  ImmAtomicForm *form;
  GtkOverlay *overlay;
  GtkWidget *card;                                   /* NULL unless a transition is being edited */
  ImmBlockEditor *editors[G_N_ELEMENTS (functions)]; /* made when they are first shown */
  ImmCodeMarks *marks[G_N_ELEMENTS (functions)];
  char *traced; /* the path of the component whose transitions the session traces, or NULL */
  gboolean page_chosen;
  guint folding;
  ImmProgram *program;
  const ImmModel *model; /* NULL unless an atomic model is shown */
};

G_DEFINE_FINAL_TYPE (ImmAtomicEditor, imm_atomic_editor, ADW_TYPE_BIN)

static void
add_editor (ImmAtomicEditor *self, guint i)
{
  g_autofree char *title = g_markup_escape_text (_ (functions[i].title), -1);
  g_autofree char *markup = g_strdup_printf ("<b>%s</b>  %s", title, functions[i].symbol);
  GtkBox *heading = g_object_new (GTK_TYPE_BOX, "spacing", 12, "margin-top", i > 0 ? 8 : 0, NULL);

  self->editors[i] = IMM_BLOCK_EDITOR (imm_block_editor_new (
      self->workbench, functions[i].block, _ (functions[i].title), _ (functions[i].placeholder)));
  self->marks[i] = imm_code_marks_new (self->workbench, self->editors[i]);
  gtk_box_append (heading,
                  g_object_new (GTK_TYPE_LABEL, "label", markup, "use-markup", TRUE, NULL));
  gtk_box_append (heading, GTK_WIDGET (self->marks[i]));
  gtk_box_append (self->functions, GTK_WIDGET (heading));
  gtk_box_append (self->functions, GTK_WIDGET (self->editors[i]));
}

static void
show_functions (ImmAtomicEditor *self)
{
  if (self->model == NULL ||
      (self->editors[0] == NULL && !gtk_toggle_button_get_active (self->functions_tab)))
    return;
  for (guint i = 0; i < G_N_ELEMENTS (functions); i++) {
    if (self->editors[i] == NULL)
      add_editor (self, i);
    imm_block_editor_set_model (self->editors[i], self->model);
    imm_code_marks_set_code (
        self->marks[i],
        imm_block_editor_find_code (self->workbench->document, self->model, functions[i].block));
  }
}

static void
on_tab_toggled (ImmAtomicEditor *self, GtkToggleButton *tab)
{
  if (!gtk_toggle_button_get_active (tab))
    return;
  self->page_chosen = TRUE;
  gtk_widget_set_visible (GTK_WIDGET (self->side), tab != self->graph_tab);
  if (tab != self->graph_tab)
    gtk_stack_set_visible_child_name (self->side, tab == self->form_tab ? "form" : "functions");
  adw_leaflet_set_visible_child_name (self->leaflet, tab == self->graph_tab ? "graph" : "side");
  show_functions (self);
}

/* Where the graph and the form do not both fit, the graph comes first. */
static gboolean
prefer_graph (gpointer data)
{
  ImmAtomicEditor *self = data;

  self->folding = 0;
  if (adw_leaflet_get_folded (self->leaflet) && !self->page_chosen)
    gtk_toggle_button_set_active (self->graph_tab, TRUE);
  return G_SOURCE_REMOVE;
}

/* It folds while it is being allocated, when nothing may be shown or hidden. */
static void
on_folded (ImmAtomicEditor *self)
{
  if (self->folding == 0)
    self->folding = g_idle_add (prefer_graph, self);
}

static void
on_show_code (ImmAtomicEditor *self, const ImmSpan *span)
{
  gtk_toggle_button_set_active (self->functions_tab, TRUE);
  for (guint i = 0; i < G_N_ELEMENTS (functions); i++)
    if (span->source == NULL || imm_block_editor_select (self->editors[i], *span))
      return;
  imm_shell_reveal (self->workbench->shell, *span);
}

static void
close_card (ImmAtomicEditor *self)
{
  GtkWidget *card = g_steal_pointer (&self->card);

  if (card == NULL)
    return;
  if (gtk_widget_get_state_flags (card) & GTK_STATE_FLAG_FOCUS_WITHIN)
    gtk_widget_grab_focus (GTK_WIDGET (self->graph));
  gtk_overlay_remove_overlay (self->overlay, card);
}

/* It lies over the graph, which so stays where it is. `x` is the place there to keep in sight. */
static void
show_card (ImmAtomicEditor *self, GtkWidget *card, double x)
{
  int room = gtk_widget_get_width (GTK_WIDGET (self));
  gboolean has_side = gtk_widget_get_mapped (GTK_WIDGET (self->side));

  close_card (self);
  self->card = card;
  g_object_set (card, "halign", has_side || x < room * 0.55 ? GTK_ALIGN_END : GTK_ALIGN_START,
                "valign", has_side ? GTK_ALIGN_FILL : GTK_ALIGN_START, NULL);
  gtk_overlay_add_overlay (self->overlay, card);
  g_signal_connect_swapped (card, "done", G_CALLBACK (close_card), self);
  imm_transition_card_start (IMM_TRANSITION_CARD (card));
}

static void
use_pattern (GtkWidget *widget, const char *action, GVariant *pattern)
{
  ImmAtomicEditor *self = IMM_ATOMIC_EDITOR (widget);
  g_autoptr (GError) error = NULL;
  g_autoptr (ImmPatch) patch = NULL;

  if (self->model == NULL || !imm_check_editable (self->workbench, self->model))
    return;
  patch = imm_edit_use_pattern (self->program, self->model, g_variant_get_uint32 (pattern), &error);
  gtk_widget_grab_focus (GTK_WIDGET (self->graph));
  imm_apply_or_report (self->workbench, patch, error);
}

/* An edit may leave a model that checks but cannot be built, and must still show. */
static const ImmModel *
find_model (ImmAtomicEditor *self, const ImmProgram **program)
{
  const ImmInstance *shown = imm_selection_get_shown (self->workbench->selection);
  const ImmProgram *newest = imm_document_get_program (self->workbench->document);
  const ImmModel *model;

  if (shown == NULL || shown->model->kind != IMM_MODEL_ATOMIC || shown->model->node == NULL ||
      shown->model->node->kind != IMM_NODE_ATOMIC || shown->model->atomic.is_placeholder)
    return NULL;
  *program = imm_tree_get_program (imm_runner_get_tree (self->workbench->runner));
  model = newest != NULL && newest != *program ? imm_program_find_model (newest, shown->model->name)
                                               : NULL;
  if (model == NULL || model->kind != IMM_MODEL_ATOMIC)
    return shown->model;
  *program = newest;
  return model;
}

static void
show_model (ImmAtomicEditor *self)
{
  ImmDocument *document = self->workbench->document;
  gboolean own = self->model != NULL && imm_document_owns_span (document, self->model->node->span);
  g_autofree char *note = NULL;

  imm_shell_enable_action (self->workbench->shell, "add-phase", own);
  imm_shell_enable_action (self->workbench->shell, "add-transition", own);
  imm_shell_enable_action (self->workbench->shell, "copy-atomic", self->model != NULL && !own);
  imm_shell_enable_action (self->workbench->shell, "export-phase-graph", self->model != NULL);
  gtk_stack_set_visible_child_name (self->content, self->model != NULL ? "editor" : "empty");
  if (self->model == NULL)
    return;
  note = g_strdup_printf (g_str_equal (self->model->node->span.source->path, "<std>")
                              ? _ ("“%s” is part of the standard library and is read-only.")
                              : _ ("“%s” belongs to another file and is read-only."),
                          self->model->node->name);
  gtk_label_set_text (self->foreign_note, note);
  gtk_widget_set_visible (self->foreign_bar, !own);
  gtk_widget_set_visible (GTK_WIDGET (self->patterns), own && imm_model_is_blank (self->model));
  imm_graph_view_set_model (self->graph, self->program, self->model);
  imm_atomic_form_set_model (self->form, self->program, self->model);
  show_functions (self);
}

/* A root with a dashboard is there to be watched, and the inspector has its parameters. */
static gboolean
is_for_watching (ImmAtomicEditor *self)
{
  return *imm_selection_get_shown_path (self->workbench->selection) == '\0' &&
         self->model->dashboard != NULL && self->model->dashboard->n_items > 0;
}

/* The session traces only what is in sight. */
static void
ask_for_trace (ImmAtomicEditor *self)
{
  const char *path = self->model != NULL && gtk_widget_get_mapped (GTK_WIDGET (self))
                         ? imm_selection_get_shown_path (self->workbench->selection)
                         : NULL;

  if (self->workbench == NULL || imm_shell_get_window (self->workbench->shell) == NULL ||
      g_strcmp0 (path, self->traced) == 0)
    return;
  g_free (self->traced);
  self->traced = g_strdup (path);
  imm_session_trace (imm_runner_get_session (self->workbench->runner), path);
}

static gboolean
has_line (ImmAtomicEditor *self, const ImmModel *model, ImmSpan line)
{
  for (guint i = 0; model->kind == IMM_MODEL_ATOMIC && model->node != NULL &&
                    model->node->kind == IMM_NODE_ATOMIC && i < G_N_ELEMENTS (functions);
       i++) {
    ImmSpan code =
        imm_block_editor_find_code (self->workbench->document, model, functions[i].block);

    if (code.source == line.source && line.start >= code.start && line.start < code.end)
      return TRUE;
  }
  return FALSE;
}

/* The Code pane keeps a stop if it is in sight, and takes a breakpoint that the text cannot show.
 */
static gboolean
show_stop (ImmAtomicEditor *self, const ImmFrame *frame)
{
  gboolean is_wanted =
      gtk_widget_get_mapped (GTK_WIDGET (self->functions)) ||
      (frame->breakpoint != 0 && !imm_document_owns_span (self->workbench->document, frame->line));
  g_autofree char *path = NULL;

  if (!is_wanted || frame->stopped_in == NULL ||
      !has_line (self, frame->stopped_in->model, frame->line))
    return FALSE;
  path = imm_instance_get_path (frame->stopped_in);
  imm_selection_show (self->workbench->selection, path);
  imm_shell_present_panel (self->workbench->shell, "diagram");
  gtk_toggle_button_set_active (self->functions_tab, TRUE);
  return TRUE;
}

static void
follow_workbench (ImmAtomicEditor *self)
{
  const ImmProgram *program = NULL;
  const ImmModel *model = find_model (self, &program);
  g_autoptr (ImmProgram) old = NULL;

  if (model != NULL && model == self->model)
    return;
  if (self->model == NULL || model == NULL || !g_str_equal (model->name, self->model->name) ||
      !g_str_equal (model->node->span.source->text, self->model->node->span.source->text))
    close_card (self);
  old = self->program;
  self->program = model != NULL ? imm_program_ref (program) : NULL;
  self->model = model;
  if (old == NULL && model != NULL && !self->page_chosen && is_for_watching (self))
    gtk_toggle_button_set_active (self->graph_tab, TRUE);
  show_model (self);
}

static void
add_phase (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  imm_graph_view_add_phase (IMM_ATOMIC_EDITOR (data)->graph);
}

static void
add_transition (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  imm_graph_view_add_transition (IMM_ATOMIC_EDITOR (data)->graph);
}

static void
copy_model (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  ImmAtomicEditor *self = data;
  const ImmInstance *shown = imm_selection_get_shown (self->workbench->selection);
  const ImmNode *call;
  g_autoptr (ImmPatch) patch = NULL;
  g_autoptr (GError) error = NULL;
  g_autofree char *name = NULL;
  gboolean called_here;

  if (self->model == NULL || !imm_runner_is_current (self->workbench->runner)) {
    imm_report_blocking_error (self->workbench);
    return;
  }
  call = shown->origin->call != NULL ? shown->origin->call->node : NULL;
  called_here = call != NULL && imm_document_owns_span (self->workbench->document, call->span);
  patch = imm_edit_copy_model (self->program, self->model, call, &name, &error);
  if (!imm_apply_or_report (self->workbench, patch, error))
    return;
  if (!called_here)
    imm_runner_set_root (self->workbench->runner, name);
  imm_shell_toast (self->workbench->shell, _ ("Copied into this file as “%s”."), name);
}

typedef struct {
  ImmProgram *program;
  const ImmModel *model;
  char *path;
} Export;

static void
free_export (gpointer data)
{
  Export *export = data;

  imm_program_unref (export->program);
  g_free (export->path);
  g_free (export);
}

static void
report_export (gpointer owner, gpointer data, const GError *error)
{
  ImmWorkbench *workbench = owner;
  if (error == NULL)
    imm_report_export (workbench, ((const Export *) data)->path, NULL);
}

static gboolean
write_export (ImmJob *job, gpointer data, GError **error)
{
  const Export *export = data;
  ImmTheme theme = imm_theme_make (IMM_THEME_PRINT, 1);

  return imm_phase_graph_write (export->model, &theme, export->path, error);
}

static void
on_export_chosen (GtkWidget *owner, const char *path)
{
  ImmAtomicEditor *self = IMM_ATOMIC_EDITOR (owner);
  Export *export;

  if (self->model == NULL)
    return;
  export = g_new (Export, 1);
  *export = (Export){ imm_program_ref (self->program), self->model, g_strdup (path) };
  imm_shell_run_job (self->workbench->shell, _ ("Exporting the phase graph"), write_export,
                     report_export, self->workbench, export, free_export);
}

static void
export_graph (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  ImmAtomicEditor *self = data;
  g_autofree char *name =
      self->model != NULL ? g_strconcat (self->model->node->name, "-phases.svg", NULL) : NULL;

  if (name != NULL)
    imm_choose_file_to_save (GTK_WIDGET (self), _ ("Export Phase Graph"), name, imm_picture_kinds,
                             on_export_chosen);
}

static void
zoom (GtkWidget *graph, int direction)
{
  static const char *const actions[] = { "graph.zoom-out", "graph.zoom-fit", "graph.zoom-in" };

  gtk_widget_activate_action (graph, actions[direction + 1], NULL);
}

static void
imm_atomic_editor_dispose (GObject *object)
{
  ImmAtomicEditor *self = IMM_ATOMIC_EDITOR (object);

  self->model = NULL;
  g_clear_handle_id (&self->folding, g_source_remove);
  g_clear_pointer (&self->program, imm_program_unref);
  g_clear_pointer (&self->traced, g_free);
  g_clear_object (&self->workbench);
  G_OBJECT_CLASS (imm_atomic_editor_parent_class)->dispose (object);
}

static void
imm_atomic_editor_class_init (ImmAtomicEditorClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = imm_atomic_editor_dispose;
  gtk_widget_class_set_template_from_resource (widget_class,
                                               IMM_RESOURCE_PREFIX "/ui/atomic/editor.ui");
  gtk_widget_class_bind_template_child (widget_class, ImmAtomicEditor, content);
  gtk_widget_class_bind_template_child (widget_class, ImmAtomicEditor, foreign_bar);
  gtk_widget_class_bind_template_child (widget_class, ImmAtomicEditor, foreign_note);
  gtk_widget_class_bind_template_child (widget_class, ImmAtomicEditor, leaflet);
  gtk_widget_class_bind_template_child (widget_class, ImmAtomicEditor, graph_page);
  gtk_widget_class_bind_template_child (widget_class, ImmAtomicEditor, side);
  gtk_widget_class_bind_template_child (widget_class, ImmAtomicEditor, patterns);
  gtk_widget_class_bind_template_child (widget_class, ImmAtomicEditor, overlay);
  gtk_widget_class_bind_template_child (widget_class, ImmAtomicEditor, form_holder);
  gtk_widget_class_bind_template_child (widget_class, ImmAtomicEditor, functions);
  gtk_widget_class_bind_template_child (widget_class, ImmAtomicEditor, graph_tab);
  gtk_widget_class_bind_template_child (widget_class, ImmAtomicEditor, form_tab);
  gtk_widget_class_bind_template_child (widget_class, ImmAtomicEditor, functions_tab);
  gtk_widget_class_bind_template_callback (widget_class, on_tab_toggled);
  gtk_widget_class_bind_template_callback (widget_class, on_folded);
  gtk_widget_class_install_action (widget_class, "atomic.use-pattern", "u", use_pattern);
}

static void
imm_atomic_editor_init (ImmAtomicEditor *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  for (ImmPattern pattern = 0; pattern < IMM_N_PATTERNS; pattern++)
    gtk_box_append (self->patterns,
                    g_object_new (GTK_TYPE_BUTTON, "label", imm_pattern_get_title (pattern),
                                  "tooltip-text", imm_pattern_get_description (pattern),
                                  "action-target", g_variant_new_uint32 (pattern), "action-name",
                                  "atomic.use-pattern", NULL));
}

static GtkWidget *
create (ImmWorkbench *workbench)
{
  static const ImmAction actions[] = {
    { .name = "add-phase",
      N_ ("Add _Phase…"),
      IMM_MENU_MODEL,
      400,
      "<Control><Shift>p",
      add_phase },
    { .name = "add-transition",
      N_ ("Add _Transition…"),
      IMM_MENU_MODEL,
      401,
      "<Control><Shift>t",
      add_transition },
    { .name = "copy-atomic",
      N_ ("Copy Atomic Model into This _File"),
      IMM_MENU_MODEL,
      402,
      NULL,
      copy_model },
    { .name = "export-phase-graph", N_ ("_Phase Graph…"), IMM_MENU_EXPORT, 20, NULL, export_graph },
  };
  ImmAtomicEditor *self = g_object_new (IMM_TYPE_ATOMIC_EDITOR, NULL);

  self->workbench = g_object_ref (workbench);
  self->graph = imm_graph_view_new (workbench);
  self->form = imm_atomic_form_new (workbench);
  gtk_overlay_set_child (self->graph_page, GTK_WIDGET (self->graph));
  adw_clamp_set_child (self->form_holder, GTK_WIDGET (self->form));
  imm_shell_add_actions (workbench->shell, actions, G_N_ELEMENTS (actions), self);
  imm_shell_describe_keys (workbench->shell, IMM_MENU_MODEL,
                           _ ("Edit the Selected Phase or Transition"), "Return");
  imm_shell_describe_keys (workbench->shell, IMM_MENU_MODEL,
                           _ ("Delete the Selected Phase or Transition"), "Delete");
  imm_shell_offer_zoom (workbench->shell, GTK_WIDGET (self->graph), zoom);

  g_signal_connect_swapped (self->graph, "show-card", G_CALLBACK (show_card), self);
  g_signal_connect_swapped (self->form, "show-code", G_CALLBACK (on_show_code), self);
  g_signal_connect_swapped (self->graph, "show-code", G_CALLBACK (on_show_code), self);
  g_signal_connect_object (workbench->selection, "shown-changed", G_CALLBACK (follow_workbench),
                           self, G_CONNECT_SWAPPED);
  g_signal_connect_object (workbench->document, "checked", G_CALLBACK (follow_workbench), self,
                           G_CONNECT_SWAPPED | G_CONNECT_AFTER);
  g_signal_connect_object (workbench->shell, "theme-changed", G_CALLBACK (show_model), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (workbench->selection, "shown-changed", G_CALLBACK (ask_for_trace), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_after (self, "map", G_CALLBACK (ask_for_trace), NULL);
  g_signal_connect_after (self, "unmap", G_CALLBACK (ask_for_trace), NULL);
  g_signal_connect_object (imm_line_breakpoints_get (workbench), "show-stop",
                           G_CALLBACK (show_stop), self, G_CONNECT_SWAPPED);
  show_model (self);
  return GTK_WIDGET (self);
}

const ImmPanel imm_atomic_panel = { "atomic", .create = create };
