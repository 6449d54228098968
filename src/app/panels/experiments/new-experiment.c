#include "app/panels/experiments/new-experiment.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/editors/apply-edit.h"
#include "dashboard/offers.h"
#include "edit/study/studies.h"
#include "study/results/quantities.h"

#define MOST_MEASURES 4
#define MOST_COMPONENTS 100

static char *
choose_title (const ImmProgram *program)
{
  char *title = NULL;

  for (guint number = program->experiments->len + 1;
       !title || imm_find_study (program->experiments, title); number++) {
    g_free (title);
    title = g_strdup_printf (_ ("Experiment %u"), number);
  }
  return title;
}

/* FALSE if there is no queue. */
static gboolean
add_queue_measures (GStrvBuilder *clauses, const ImmTree *tree)
{
  g_autoptr (GPtrArray) components = imm_offers_list_components (tree, MOST_COMPONENTS);
  g_autoptr (GArray) quantities = g_array_new (FALSE, FALSE, sizeof (ImmQuantity));
  guint count = 0;

  for (guint i = 0; i < components->len; i++)
    imm_quantities_list (components->pdata[i], quantities);
  for (guint i = 0; i < quantities->len && count < MOST_MEASURES; i++) {
    const ImmQuantity *quantity = &g_array_index (quantities, ImmQuantity, i);
    ImmResultKind kind = quantity->kind == IMM_QUANTITY_LINE ? IMM_RESULT_MEAN : IMM_RESULT_SHARE;
    g_autofree char *name = NULL, *expression = NULL, *line = NULL;

    if (!imm_quantity_is_of_queue (quantity))
      continue;
    name = imm_quantity_name_measure (quantity, kind);
    expression = imm_quantity_spell_measure (quantity, tree, kind);
    line = g_strdup_printf ("measure %s = %s", name, expression);
    g_strv_builder_add (clauses, line);
    count++;
  }
  return count > 0;
}

/* A power of ten: about a thousand cycles at the pace of the run so far, and at least ten times the
 * warm-up. */
static char *
spell_until (const ImmFrame *frame, double usual, const char *warmup)
{
  double length =
      frame->cycle >= 20 && frame->now > 0
          ? 1000 * imm_time_to_real (frame->now, frame->resolution) / (double) frame->cycle
          : usual;

  length = MAX (length, warmup ? 10 * g_ascii_strtod (warmup, NULL) : 0);
  return g_strdup_printf ("until %.0f", pow (10, CLAMP (ceil (log10 (length)), 0, 9)));
}

gboolean
imm_add_experiment (ImmWorkbench *workbench, const char *warmup)
{
  const ImmProgram *program = imm_document_get_program (workbench->document);
  const ImmTree *tree = imm_runner_get_tree (workbench->runner);
  g_auto (GStrv) settings = imm_runner_list_set_values (workbench->runner);
  g_auto (GStrv) choices =
      imm_spell_choices (imm_runner_get_options (workbench->runner)->build.choices);
  g_autoptr (GStrvBuilder) builder = g_strv_builder_new ();
  g_autofree char *warmup_line = g_strconcat ("warmup ", warmup, NULL);
  g_autofree char *title = NULL, *call = NULL, *until = NULL;
  g_autoptr (ImmPatch) patch = NULL;
  g_autoptr (GError) error = NULL;
  g_auto (GStrv) clauses = NULL;

  if (!tree || !imm_document_is_current (workbench->document)) {
    imm_report_blocking_error (workbench);
    return FALSE;
  }
  title = choose_title (program);
  call = imm_spell_call (imm_tree_get_root (tree)->model, (const char *const *) settings);
  g_strv_builder_addv (builder, (const char **) choices);
  /* A queue takes long to settle. */
  until = spell_until (imm_runner_get_frame (workbench->runner),
                       add_queue_measures (builder, tree) ? 10000 : 1000, warmup);
  g_strv_builder_add (builder, "replications 10");
  if (warmup && !g_str_equal (warmup, "0"))
    g_strv_builder_add (builder, warmup_line);
  g_strv_builder_add (builder, until);
  clauses = g_strv_builder_end (builder);
  patch = imm_edit_write_study (
      program, NULL, &(ImmStudyText){ "experiment", title, call, (const char *const *) clauses },
      &error);
  return imm_apply_or_report (workbench, patch, error);
}
