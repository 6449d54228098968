#include "lang/check/passes.h"

#include "lang/check/control-flow.h"
#include "lang/check/dashboards.h"
#include "lang/check/diagnostics.h"
#include "lang/check/effects.h"
#include "lang/check/exercises.h"
#include "lang/check/functions.h"
#include "lang/check/likely-mistakes.h"
#include "lang/check/models.h"
#include "lang/check/names.h"
#include "lang/check/properties.h"
#include "lang/check/random-parameters.h"
#include "lang/check/studies.h"
#include "lang/check/tests.h"
#include "lang/check/types.h"

#define MAX_RESOLUTION G_GINT64_CONSTANT (1000000000000000)

static gboolean
is_model (const ImmNode *node)
{
  return node->kind == IMM_NODE_ATOMIC || node->kind == IMM_NODE_COUPLED ||
         node->kind == IMM_NODE_SPACE;
}

/* NULL for what declares no name, or one that is taken. */
static Symbol *
declare_top_level (ImmChecker *self, File *file, const ImmNode *node)
{
  ImmSymbolKind kind;
  Symbol *symbol;

  if (is_model (node))
    kind = IMM_SYMBOL_MODEL;
  else if (node->kind == IMM_NODE_ENUM || node->kind == IMM_NODE_RECORD)
    kind = IMM_SYMBOL_TYPE;
  else if (node->kind == IMM_NODE_FUNCTION || node->kind == IMM_NODE_CONST)
    kind = node->kind == IMM_NODE_CONST ? IMM_SYMBOL_CONSTANT : IMM_SYMBOL_FUNCTION;
  else
    return NULL;
  symbol = new_symbol (self, kind, node, (NameContext){ file, NULL });
  if (!declare (self, file->symbols, symbol))
    return NULL;
  check_hiding (self, symbol, PURPOSE_FUNCTION);
  if (kind == IMM_SYMBOL_TYPE) {
    declare_type (self, symbol);
    record_use (self, node, symbol);
  } else if (kind == IMM_SYMBOL_MODEL) {
    symbol->parts = new_array (self);
    record_use (self, node, symbol);
  } else if (kind == IMM_SYMBOL_CONSTANT) {
    symbol->value = node->children[1];
    g_ptr_array_add (self->constants, symbol);
  }
  return symbol;
}

static GPtrArray *
declare_files (ImmChecker *self)
{
  GPtrArray *symbols = g_ptr_array_new ();

  for (guint i = 0; i < self->files->len; i++) {
    File *file = self->files->pdata[i];

    for (guint j = 0; j < file->syntax->root->n_children; j++) {
      Symbol *symbol = declare_top_level (self, file, file->syntax->root->children[j]);

      if (symbol)
        g_ptr_array_add (symbols, symbol);
    }
  }
  return symbols;
}

/* The nearest file's holds. */
static void
check_resolution (ImmChecker *self)
{
  for (guint i = self->files->len; i-- > 0;) {
    File *file = self->files->pdata[i];

    for (guint j = 0; j < file->syntax->root->n_children; j++) {
      const ImmNode *node = file->syntax->root->children[j];
      gint64 resolution;

      if (node->kind != IMM_NODE_RESOLUTION ||
          !check_lone_fixed_int (self, (NameContext){ file, NULL }, node->children[0], &resolution))
        continue;
      if (resolution < 1 || resolution > MAX_RESOLUTION)
        check_error (self, node->children[0]->span,
                     _ ("The resolution goes from 1 to 10¹⁵ ticks per time unit."));
      else
        self->program->resolution = resolution;
    }
  }
}

static void
check_studies (ImmChecker *self, File *file)
{
  NameContext context = { file, NULL };

  for (guint i = 0; i < file->syntax->root->n_children; i++) {
    const ImmNode *node = file->syntax->root->children[i];

    if (node->kind == IMM_NODE_TEST)
      check_test (self, context, node);
    else if (node->kind == IMM_NODE_PROPERTY)
      check_property (self, context, node);
    else if (node->kind == IMM_NODE_EXPERIMENT)
      check_experiment (self, context, node);
    else if (node->kind == IMM_NODE_PRUNING)
      check_pruning (self, context, node);
    else if (node->kind == IMM_NODE_SIMPLIFICATION)
      check_simplification (self, context, node);
  }
}

void
check_program (ImmChecker *self)
{
  g_autoptr (GPtrArray) declared = declare_files (self);
  Symbol **symbols = (Symbol **) declared->pdata;

  for (guint i = 0; i < declared->len; i++)
    if (symbols[i]->node->kind == IMM_NODE_RECORD)
      resolve_record (self, symbols[i], 0);
  for (guint i = 0; i < self->constants->len; i++)
    resolve_constant (self, self->constants->pdata[i]);
  for (guint i = 0; i < declared->len; i++) {
    if (symbols[i]->node->kind == IMM_NODE_RECORD)
      check_record (self, symbols[i]);
    else if (symbols[i]->kind == IMM_SYMBOL_FUNCTION)
      check_function (self, symbols[i]);
    else if (symbols[i]->kind == IMM_SYMBOL_MODEL)
      instantiate (self, symbols[i], NULL, symbols[i]->context);
  }
  check_resolution (self);
  check_studies (self, self->files->pdata[0]);
  instantiate_for_exercise (self);
  /* Checking one model can add instances of generic ones. */
  for (guint i = 0; i < self->models->len; i++)
    check_model (self, self->models->pdata[i]);
  settle_effects (self);
  order_constants (self);
  finish_random_arguments (self);
  for (guint i = 0; i < self->models->len && !self->has_syntax_errors; i++) {
    const ImmModel *model = self->models->pdata[i];

    if (model->kind == IMM_MODEL_ATOMIC)
      check_sigma_is_set (self, &model->atomic);
  }
  if (self->diagnostics->n_errors == 0)
    check_faces_and_dashboards (self);
  finish_random_arguments (self);
  warn_of_slips (self);
  self->is_finished = TRUE;
  check_exercise (self);
}
