#include "app/panels/experiments/pick-lists.h"

#include <glib/gi18n.h>
#include <string.h>

#include "app/editors/apply-edit.h"
#include "app/widgets/context-menu.h"
#include "app/widgets/picker.h"
#include "build/build.h"
#include "dashboard/offers.h"
#include "study/results/quantities.h"
#include "study/sweep/varied.h"

#define MOST_ROWS 400
#define BUILD_PATIENCE_MS 1000

/* An open list. A row's id is its place in one of the arrays. */
typedef struct {
  ImmWorkbench *workbench;
  ImmProgram *program;
  const ImmStudy *study;
  ImmTree *tree; /* NULL if it could not be built in time */
  GPtrArray *varied;
  GPtrArray *measures; /* a name and an expression for each row */
  gboolean is_watch;
  GtkPopover *popover;
  ImmPicker *picker;
} List;

typedef struct {
  ImmProgram *program;
  const ImmStudy *study;
  ImmTree *tree;
} Build;

static gboolean
run_build (ImmJob *job, gpointer data, GError **error)
{
  Build *build = data;
  g_autoptr (ImmVm) vm = imm_vm_new (build->program);
  g_autoptr (ImmDiagnostics) ignored = imm_diagnostics_new ();
  ImmBuildOptions options = IMM_BUILD_OPTIONS_INIT;

  options.call = &build->study->root;
  options.chosen = build->study->choices;
  options.n_chosen = build->study->n_choices;
  options.cancelled = imm_job_get_cancelled (job);
  build->tree = imm_tree_new (build->program, vm, &options, ignored, NULL);
  return TRUE;
}

static void
finish_build (gpointer owner, gpointer data, const GError *error)
{
  ((List *) owner)->tree = g_steal_pointer (&((Build *) data)->tree);
}

static void
free_build (gpointer data)
{
  Build *build = data;

  g_clear_pointer (&build->tree, imm_tree_unref);
  imm_program_unref (build->program);
  g_free (build);
}

/* The experiment may be for another model than the one on show, or give it other arguments. */
static void
build_tree (List *self)
{
  Build *build = g_new (Build, 1);
  ImmJob *job = NULL;

  *build = (Build){ imm_program_ref (self->program), self->study, NULL };
  imm_job_start (&job, run_build, finish_build, self, build, free_build);
  if (!imm_job_wait (&job, BUILD_PATIENCE_MS))
    imm_job_abandon (&job);
  if (!self->tree)
    imm_shell_toast (self->workbench->shell,
                     _ ("The model is too large to list, or cannot be built. Type what you want."));
}

static void
free_list (gpointer data)
{
  List *self = data;

  g_clear_pointer (&self->varied, g_ptr_array_unref);
  g_clear_pointer (&self->measures, g_ptr_array_unref);
  g_clear_pointer (&self->tree, imm_tree_unref);
  imm_program_unref (self->program);
  g_free (self);
}

static List *
make_list (ImmWorkbench *workbench, const ImmStudy *study, const char *prompt)
{
  List *self = g_new (List, 1);

  *self = (List){ .workbench = workbench,
                  .program = imm_program_ref (imm_document_get_program (workbench->document)),
                  .study = study,
                  .picker = imm_picker_new (prompt, FALSE) };
  self->popover =
      g_object_new (GTK_TYPE_POPOVER, "child", self->picker, "position", GTK_POS_RIGHT, NULL);
  gtk_widget_set_size_request (GTK_WIDGET (self->picker), 380, 440);
  g_object_set_data_full (G_OBJECT (self->popover), "list", self, free_list);
  build_tree (self);
  return self;
}

static void
add_row (const List *self, const char *heading, guint place, const char *title, const char *about)
{
  g_autofree char *id = g_strdup_printf ("%u", place);

  imm_picker_add (self->picker, heading, id, NULL, title, about);
}

static gboolean
is_varied (const ImmStudy *study, const char *name)
{
  const ImmNode *clauses = imm_study_get_clauses (study);

  for (guint i = 0; i < clauses->n_children; i++)
    if (g_str_equal (clauses->children[i]->name, "vary") &&
        g_str_equal (clauses->children[i]->children[0]->name, name))
      return TRUE;
  return FALSE;
}

static void
on_variation_picked (List *self, const char *id)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (ImmPatch) patch = imm_edit_add_variation (
      self->program, self->study, self->varied->pdata[g_ascii_strtoull (id, NULL, 10)], &error);

  imm_apply_or_report (self->workbench, patch, error);
  gtk_popover_popdown (self->popover);
}

static void
on_variation_typed (List *self)
{
  const char *query = imm_picker_get_query (self->picker);
  g_autofree char *line =
      g_strconcat ("vary ", query, strchr (query, ' ') ? "" : " from 1 to 5", NULL);
  g_autoptr (GError) error = NULL;
  g_autoptr (ImmPatch) patch =
      imm_edit_set_study_line (self->program, self->study, NULL, line, &error);

  imm_apply_or_report (self->workbench, patch, error);
  gtk_popover_popdown (self->popover);
}

void
imm_pick_variation (ImmWorkbench *workbench, const ImmStudy *study, GtkWidget *anchor)
{
  List *self = make_list (workbench, study, _ ("Find a parameter"));

  self->varied = self->tree ? imm_list_varied (self->tree) : g_ptr_array_new ();
  for (guint i = 0; i < self->varied->len; i++) {
    const ImmVaried *varied = self->varied->pdata[i];

    if (!is_varied (study, varied->name))
      add_row (self, varied->component, i, varied->title, varied->about);
  }
  g_signal_connect_swapped (self->picker, "picked", G_CALLBACK (on_variation_picked), self);
  g_signal_connect_swapped (self->picker, "unmatched", G_CALLBACK (on_variation_typed), self);
  imm_pop_up (self->popover, anchor, NULL);
}

static void
add_measure (List *self, const char *name, const char *expression)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (ImmPatch) patch =
      imm_edit_add_measure (self->program, self->study, self->is_watch, name, expression, &error);

  imm_apply_or_report (self->workbench, patch, error);
  gtk_popover_popdown (self->popover);
}

static void
on_measure_picked (List *self, const char *id)
{
  guint64 place = g_ascii_strtoull (id, NULL, 10);

  add_measure (self, self->measures->pdata[place], self->measures->pdata[place + 1]);
}

static void
on_measure_typed (List *self)
{
  const char *query = imm_picker_get_query (self->picker);

  add_measure (self, "result", *query ? query : "now");
}

/* Takes over the texts. The expression may be NULL. */
static void
offer_measure (List *self, const ImmQuantity *quantity, char *words, char *name, char *expression)
{
  g_autofree char *component = imm_instance_describe (quantity->instance);
  g_autofree char *title = g_strdup_printf ("%s: %s", component, words);

  if (expression && !imm_study_find_measure (self->study, self->is_watch, expression))
    add_row (self, imm_quantity_is_of_queue (quantity) ? _ ("Queues") : component,
             self->measures->len, title, expression);
  g_ptr_array_add (self->measures, name);
  g_ptr_array_add (self->measures, expression);
  g_free (words);
}

/* Over time, it is the present value of what is held that is of interest. */
static void
offer_quantity (List *self, const ImmQuantity *quantity)
{
  if (self->is_watch && imm_quantity_is_held (quantity)) {
    offer_measure (self, quantity, imm_quantity_describe (quantity),
                   imm_quantity_name_watch (quantity), imm_quantity_spell (quantity));
    return;
  }
  for (ImmResultKind kind = 0; kind < IMM_N_RESULT_KINDS; kind++)
    if (imm_quantity_has (quantity, kind))
      offer_measure (self, quantity, imm_quantity_describe_result (quantity, kind),
                     imm_quantity_name_measure (quantity, kind),
                     imm_quantity_spell_measure (quantity, self->tree, kind));
}

void
imm_pick_measure (ImmWorkbench *workbench, const ImmStudy *study, gboolean is_watch,
                  GtkWidget *anchor)
{
  List *self = make_list (workbench, study, _ ("Find a result, or type an expression"));
  g_autoptr (GPtrArray) components =
      self->tree ? imm_offers_list_components (self->tree, MOST_ROWS / 4) : g_ptr_array_new ();
  g_autoptr (GArray) quantities = g_array_new (FALSE, FALSE, sizeof (ImmQuantity));
  GtkWidget *other = gtk_button_new_with_mnemonic (_ ("Any _Expression"));

  self->is_watch = is_watch;
  self->measures = g_ptr_array_new_with_free_func (g_free);
  for (guint i = 0; i < components->len; i++)
    imm_quantities_list (components->pdata[i], quantities);
  for (int of_queues = 1; of_queues >= 0; of_queues--)
    for (guint i = 0; i < quantities->len && self->measures->len < 2 * MOST_ROWS; i++)
      if (imm_quantity_is_of_queue (&g_array_index (quantities, ImmQuantity, i)) == of_queues)
        offer_quantity (self, &g_array_index (quantities, ImmQuantity, i));
  gtk_widget_set_tooltip_text (other, _ ("Add a measure, and type what it is"));
  gtk_widget_set_margin_top (other, 6);
  gtk_box_append (GTK_BOX (self->picker), other);
  g_signal_connect_swapped (other, "clicked", G_CALLBACK (on_measure_typed), self);
  g_signal_connect_swapped (self->picker, "picked", G_CALLBACK (on_measure_picked), self);
  g_signal_connect_swapped (self->picker, "unmatched", G_CALLBACK (on_measure_typed), self);
  imm_pop_up (self->popover, anchor, NULL);
}
