#include "lang/check/studies.h"

#include <string.h>

#include "lang/check/components.h"
#include "lang/check/diagnostics.h"
#include "lang/check/expressions.h"
#include "lang/check/functions.h"
#include "lang/check/models.h"
#include "lang/check/names.h"
#include "lang/check/space.h"
#include "lang/check/types.h"
#include "lang/parameter-path.h"

ProbeRoot
probe_root_of (ImmChecker *self, const ImmModel *model)
{
  ProbeRoot root = { .models = new_array (self) };

  g_ptr_array_add (root.models, (ImmModel *) model);
  return root;
}

/* The first child of a clause that may appear once. */
static const ImmNode *
find_setting (ImmChecker *self, const ImmNode *study, const char *keyword)
{
  const ImmNode *clauses = study->children[1], *found = NULL;

  for (guint i = 0; i < clauses->n_children; i++) {
    if (is_named (clauses->children[i], keyword) && found)
      check_duplicate (self, clauses->children[i], found);
    else if (is_named (clauses->children[i], keyword))
      found = clauses->children[i];
  }
  return found ? found->children[0] : NULL;
}

static const ImmFunction *
check_setting (ImmChecker *self, NameContext context, const ImmNode *study, const char *keyword,
               const ImmType *type)
{
  return check_lone_value (self, context, PURPOSE_CONSTANT, find_setting (self, study, keyword),
                           type);
}

gboolean
follow_written_path (ImmChecker *self, const ImmNode *path, GPtrArray *models, GPtrArray *labels)
{
  g_auto (GStrv) steps = g_strsplit (path->name, ".", -1);
  const char *text = path->span.source->text;
  ImmSpan span = { path->span.source, path->span.start, path->span.start };

  for (char **step = steps; *step; step++) {
    char *bracket = strchr (*step, '[');
    const ImmComponentName *component;
    const char *written;

    if (bracket)
      *bracket = '\0';
    written = g_strstr_len (text + span.end, path->span.end - span.end, *step);
    if (written) {
      span.start = written - text;
      span.end = span.start + strlen (*step);
    }
    g_ptr_array_set_size (labels, 0);
    component = enter_component (self, models, *step, span, labels);
    if (!component || !check_indexing (self, component, bracket != NULL, span))
      return FALSE;
  }
  return TRUE;
}

gboolean
check_study (ImmChecker *self, NameContext context, const ImmNode *node, ImmStudy *study)
{
  const ImmNode *clauses = node->children[1];
  ImmChosen *choices = CHECKER_NEW (self, ImmChosen, clauses->n_children);

  *study = (ImmStudy){
    .name = node->name,
    .node = node,
    .root = check_model_call (self, context, node->children[0], PURPOSE_CONSTANT, NULL),
    .choices = choices,
    .seed = check_setting (self, context, node, "seed", &imm_type_int),
    .until = check_setting (self, context, node, "until", &imm_type_real),
  };
  for (guint i = 0; study->root.model && i < clauses->n_children; i++) {
    const ImmNode *clause = clauses->children[i];
    g_autoptr (GPtrArray) labels = g_ptr_array_new ();

    if (is_named (clause, "choose") &&
        follow_written_path (self, clause->children[0],
                             probe_root_of (self, study->root.model).models, labels) &&
        check_label (self, labels, clause->children[1]))
      choices[study->n_choices++] =
          (ImmChosen){ clause->children[0]->name, clause->children[1]->name, clause };
  }
  return study->root.model != NULL;
}

gboolean
is_varied (const ImmNode *owner, const char *parameter)
{
  if (owner->kind != IMM_NODE_EXPERIMENT && owner->kind != IMM_NODE_SIMPLIFICATION)
    return FALSE;
  for (guint i = 0; i < owner->children[1]->n_children; i++) {
    const ImmNode *clause = owner->children[1]->children[i];

    if (is_named (clause, "vary") && is_named (clause->children[0], parameter))
      return TRUE;
  }
  return FALSE;
}

/* Moves the span on to the next place where the name is written. */
static void
seek_name (ImmSpan *span, const char *name)
{
  span->start = (guint32) (strstr (span->source->text + span->end, name) - span->source->text);
  span->end = span->start + (guint32) strlen (name);
}

/* Going into the components first declares them, and notes where they are named. */
const ImmParameter *
check_parameter_path (ImmChecker *self, const ImmModel *root, const ImmNode *path)
{
  g_auto (GStrv) steps = g_strsplit (path->name, ".", -1);
  g_autoptr (GPtrArray) models = g_ptr_array_new ();
  g_autoptr (ImmDiagnostics) problems = imm_diagnostics_new ();
  g_autoptr (GPtrArray) found = NULL;
  ImmSpan span = { path->span.source, path->span.start, path->span.start };
  const ImmParameter *parameter;

  g_ptr_array_add (models, (gpointer) root);
  for (char **step = steps; step[1]; step++) {
    (*step)[strcspn (*step, "[")] = '\0';
    seek_name (&span, *step);
    if (!enter_component (self, models, *step, span, NULL) || models->len == 0)
      return NULL;
  }
  found = imm_find_parameters (root, path->name, path->span, problems);
  if (!found) {
    check_error (self, path->span, "%s", imm_diagnostics_first_error (problems)->message);
    return NULL;
  }
  parameter = found->pdata[0];
  seek_name (&span, parameter->name);
  add_reference (self, span, parameter->node, IMM_SYMBOL_PARAMETER, parameter->type);
  return parameter;
}

static ImmVariation
check_variation (ImmChecker *self, NameContext context, const ImmModel *model, const ImmNode *node)
{
  const ImmNode *name = node->children[0];
  gboolean is_form =
      is_named (name, IMM_VARY_FORM) && imm_model_find_parameter (model, IMM_VARY_FORM) < 0;
  const ImmParameter *parameter = is_form ? NULL : check_parameter_path (self, model, name);
  const ImmType *type = is_form ? &imm_type_text : parameter ? parameter->type : NULL;
  ImmVariation variation = { .name = name->name, .type = type, .node = node };

  if (!type)
    return variation;
  variation.values =
      check_lone_value (self, context, PURPOSE_CONSTANT, node->children[1], list_type (self, type));
  type = imm_type_get_read (type);
  if (node->children[2] && !imm_type_is_number (type) && !is_invalid (type))
    check_error (self, name->span, _ ("Only a number has a range. List the values: “in […]”."));
  variation.from = check_lone_value (self, context, PURPOSE_CONSTANT, node->children[2], type);
  variation.to = check_lone_value (self, context, PURPOSE_CONSTANT, node->children[3], type);
  variation.by = check_lone_value (self, context, PURPOSE_CONSTANT, node->children[4], type);
  return variation;
}

static ImmMeasure
check_watch (ImmChecker *self, NameContext context, ProbeRoot root, const ImmNode *clause)
{
  const ImmProbe *probe = check_probe (self, context, root, clause->children[1], NULL);
  const ImmType *type = probe->function->result;

  if (!imm_type_is_number (type) && type != &imm_type_bool && !is_invalid (type))
    check_error (self, clause->children[1]->span,
                 _ ("A time series needs a number or a condition, but this has the type %s."),
                 type->name);
  return (ImmMeasure){ clause->children[0]->name, probe, clause };
}

static ImmExperiment
check_runs (ImmChecker *self, NameContext context, const ImmStudy *study)
{
  g_autoptr (GHashTable) columns = g_hash_table_new (g_str_hash, g_str_equal);
  const ImmNode *node = study->node, *clauses = node->children[1];
  const ImmNode *stop = find_setting (self, node, "stop");
  ProbeRoot root = probe_root_of (self, study->root.model);
  ImmMeasure *measures = CHECKER_NEW (self, ImmMeasure, clauses->n_children);
  ImmMeasure *watches = CHECKER_NEW (self, ImmMeasure, clauses->n_children);
  ImmVariation *variations = CHECKER_NEW (self, ImmVariation, clauses->n_children);
  ImmExperiment runs = {
    .study = *study,
    .frame = { .replications = check_setting (self, context, node, "replications", &imm_type_int),
               .warmup = check_setting (self, context, node, "warmup", &imm_type_real),
               .stop = stop ? check_probe (self, context, root, stop, &imm_type_bool) : NULL,
               .measures = measures,
               .precision = check_setting (self, context, node, "precision", &imm_type_real),
               .every = check_setting (self, context, node, "every", &imm_type_real),
               .watches = watches },
    .variations = variations,
  };

  for (guint i = 0; i < clauses->n_children; i++) {
    const ImmNode *clause = clauses->children[i];

    if (!is_named (clause, "measure") && !is_named (clause, "watch") && !is_named (clause, "vary"))
      continue;
    declare (self, columns, new_symbol (self, IMM_SYMBOL_LOCAL, clause->children[0], context));
    if (is_named (clause, "measure"))
      measures[runs.frame.n_measures++] =
          (ImmMeasure){ clause->children[0]->name,
                        check_probe (self, context, root, clause->children[1], &imm_type_real),
                        clause };
    else if (is_named (clause, "watch"))
      watches[runs.frame.n_watches++] = check_watch (self, context, root, clause);
    else if (clause->children[1] || clause->children[2])
      variations[runs.n_variations++] = check_variation (self, context, study->root.model, clause);
    else
      runs.all_prunings = TRUE;
  }
  return runs;
}

void
check_experiment (ImmChecker *self, NameContext context, const ImmNode *node)
{
  ImmExperiment *experiment = CHECKER_NEW (self, ImmExperiment, 1);
  ImmStudy study;

  if (check_study (self, context, node, &study)) {
    *experiment = check_runs (self, context, &study);
    g_ptr_array_add (self->program->experiments, experiment);
  }
}

void
check_pruning (ImmChecker *self, NameContext context, const ImmNode *node)
{
  ImmPruning *pruning = CHECKER_NEW (self, ImmPruning, 1);

  if (check_study (self, context, node, &pruning->study))
    g_ptr_array_add (self->program->prunings, pruning);
}

static ImmMapping
check_mapping (ImmChecker *self, NameContext context, ProbeRoot component, const ImmNode *node)
{
  const ImmNode *port = node->children[0], *kept = node->children[2];
  const ImmModel *model = component.models->pdata[0];
  ImmMapping mapping = { .node = node };
  const ImmType *type;
  Scope scope;
  int index;

  if (!port) {
    mapping.state = check_probe (self, context, component, kept, NULL);
    return mapping;
  }
  mapping.port = port->name;
  mapping.is_output = imm_model_find_input (model, port->name) < 0;
  index = check_port (self, model, port, !mapping.is_output);
  type = index < 0 ? &imm_type_invalid
                   : (mapping.is_output ? model->outputs : model->inputs)[index].type;
  if (type == &imm_type_none) {
    check_error (self, port->span, _ ("“%s” is a signal and carries no value."), port->name);
    type = &imm_type_invalid;
  }
  scope_open_value (&scope, self, context, PURPOSE_CONSTANT, kept->span);
  declare_local (&scope, node->children[1], type);
  scope.function->public.n_arguments = 1;
  mapping.value = scope_close_value (&scope, check_expression (&scope, kept, NULL));
  return mapping;
}

void
check_simplification (ImmChecker *self, NameContext context, const ImmNode *node)
{
  static const char *const duration_kinds[] = { "mean", "observed", NULL };
  g_autoptr (GPtrArray) labels = g_ptr_array_new ();
  const ImmNode *clauses = node->children[1];
  const ImmNode *path = find_setting (self, node, "component");
  const ImmNode *durations = find_setting (self, node, "durations");
  ImmSimplification *result = CHECKER_NEW (self, ImmSimplification, 1);
  ImmMapping *mappings = CHECKER_NEW (self, ImmMapping, clauses->n_children);
  ImmExperiment runs;
  ProbeRoot component;

  if (!check_study (self, context, node, &result->study))
    return;
  if (!path && !self->has_syntax_errors)
    check_error (self, node->name_span, _ ("Say what to simplify, as in “component p”."));
  component = probe_root_of (self, result->study.root.model);
  if (!path || !follow_written_path (self, path, component.models, labels) ||
      component.models->len == 0)
    return;
  runs = check_runs (self, context, &result->study);
  if (runs.all_prunings)
    check_error (self, node->name_span, _ ("A simplification is of one pruning. Use “choose”."));
  if (runs.frame.n_watches > 0 || runs.frame.every || runs.frame.precision)
    check_error (self, node->name_span,
                 _ ("Only an experiment can have “watch”, “every” or “precision”."));
  /* The lumped file needs no flags, and only the root's defaults are rewritten for that. */
  for (guint i = 0; i < runs.n_variations; i++)
    if (strchr (runs.variations[i].name, '.'))
      check_error (self, runs.variations[i].node->children[0]->span,
                   _ ("A simplification can vary only the root’s parameters. Give the root one, "
                      "and pass it on."));
  result->frame = runs.frame;
  result->variations = runs.variations;
  result->n_variations = runs.n_variations;
  result->component = path->name;
  result->mappings = mappings;
  result->intervals = check_setting (self, context, node, "intervals", &imm_type_int);
  result->observed_durations = durations && check_keyword (self, durations, duration_kinds) == 1;
  for (guint i = 0; i < clauses->n_children; i++)
    if (is_named (clauses->children[i], "keep"))
      mappings[result->n_mappings++] =
          check_mapping (self, context, component, clauses->children[i]);
  g_ptr_array_add (self->program->simplifications, result);
}
