#include "lang/program.h"

#include "base/time.h"
#include "lang/check/effects.h"
#include "lang/check/functions.h"
#include "lang/check/models.h"
#include "lang/check/names.h"
#include "lang/check/passes.h"
#include "lang/check/probes.h"
#include "lang/check/random-parameters.h"
#include "lang/check/studies.h"
#include "lang/check/used-files.h"

/* Bounds the searches through who depends on whom. */
#define WALK_BUDGET 200000000

static ImmChecker *
checker_new (ImmProgram *program)
{
  ImmChecker *self = g_new0 (ImmChecker, 1);

  self->program = program;
  self->arena = imm_arena_new ();
  self->owned_tables = g_ptr_array_new_with_free_func ((GDestroyNotify) g_hash_table_unref);
  self->owned_arrays = g_ptr_array_new_with_free_func ((GDestroyNotify) g_ptr_array_unref);
  self->owned_objects = g_ptr_array_new_with_free_func ((GDestroyNotify) imm_object_unref);
  self->snippets = g_ptr_array_new_with_free_func ((GDestroyNotify) imm_syntax_free);
  self->generic_types = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  self->files = new_array (self);
  self->models = new_array (self);
  self->functions = new_array (self);
  self->constants = new_array (self);
  self->random_arguments = new_array (self);
  self->walk_budget = WALK_BUDGET;
  g_mutex_init (&self->lock);
  return self;
}

static void
checker_free (ImmChecker *self)
{
  g_mutex_clear (&self->lock);
  g_ptr_array_unref (self->owned_objects);
  g_hash_table_unref (self->generic_types);
  g_ptr_array_unref (self->snippets);
  g_ptr_array_unref (self->owned_arrays);
  g_ptr_array_unref (self->owned_tables);
  imm_arena_free (self->arena);
  g_free (self);
}

ImmProgram *
imm_program_new_with_stand_in (ImmSource *source, ImmSource *stand_in, ImmDiagnostics *diagnostics)
{
  ImmProgram *self = g_atomic_rc_box_new0 (ImmProgram);
  ImmChecker *checker = checker_new (self);
  g_autoptr (ImmDiagnostics) found = imm_diagnostics_new ();

  *self = (ImmProgram){
    .files = g_ptr_array_new_with_free_func ((GDestroyNotify) imm_syntax_free),
    .tables = g_ptr_array_new_with_free_func ((GDestroyNotify) imm_source_unref),
    .models = new_array (checker),
    .globals = new_array (checker),
    .tests = new_array (checker),
    .properties = new_array (checker),
    .experiments = new_array (checker),
    .prunings = new_array (checker),
    .simplifications = new_array (checker),
    .references = g_array_new (FALSE, FALSE, sizeof (ImmReference)),
    .resolution = IMM_DEFAULT_RESOLUTION,
    .checker = checker,
  };
  checker->diagnostics = found;
  load_files (checker, source, stand_in);
  check_program (checker);
  checker->diagnostics = NULL;
  self->has_errors = found->n_errors > 0;
  imm_diagnostics_sort (found);
  imm_diagnostics_append (diagnostics, found);
  return self;
}

ImmProgram *
imm_program_new (ImmSource *source, ImmDiagnostics *diagnostics)
{
  return imm_program_new_with_stand_in (source, NULL, diagnostics);
}

ImmProgram *
imm_program_ref (const ImmProgram *self)
{
  return g_atomic_rc_box_acquire ((ImmProgram *) self);
}

static void
clear_program (ImmProgram *self)
{
  checker_free (self->checker);
  g_array_unref (self->references);
  g_ptr_array_unref (self->files);
  g_ptr_array_unref (self->tables);
}

void
imm_program_unref (ImmProgram *self)
{
  g_atomic_rc_box_release_full (self, (GDestroyNotify) clear_program);
}

const ImmModel *
imm_program_find_model (const ImmProgram *self, const char *name)
{
  const File *main_file = self->checker->files->pdata[0];
  const ImmModel *found = NULL;

  for (guint i = 0; i < self->models->len; i++) {
    const ImmModel *model = self->models->pdata[i];

    if (name && (g_str_equal (model->name, name) || is_named (model->node, name)))
      return model;
    if (!name && model->node->span.source == main_file->syntax->source &&
        (!found || model->node->span.start > found->node->span.start))
      found = model;
  }
  return found;
}

/* Takes the lock. NULL if the text is no expression. */
static const ImmNode *
begin_snippet (ImmChecker *self, ImmSource *text)
{
  ImmSyntax *syntax;

  g_mutex_lock (&self->lock);
  self->diagnostics = imm_diagnostics_new ();
  syntax = imm_parse_expression (text, self->diagnostics);
  g_ptr_array_add (self->snippets, syntax);
  return syntax->root->n_children > 0 ? syntax->root->children[0] : NULL;
}

static gboolean
end_snippet (ImmChecker *self, ImmDiagnostics *diagnostics)
{
  g_autoptr (ImmDiagnostics) found = NULL;

  settle_effects (self);
  finish_random_arguments (self);
  found = g_steal_pointer (&self->diagnostics);
  g_mutex_unlock (&self->lock);
  imm_diagnostics_append (diagnostics, found);
  return found->n_errors == 0;
}

static NameContext
main_context (const ImmChecker *self)
{
  return (NameContext){ self->files->pdata[0], NULL };
}

const ImmFunction *
imm_program_check_value (ImmProgram *self, ImmSource *text, const ImmType *type,
                         ImmDiagnostics *diagnostics)
{
  return imm_program_check_argument (self, text, NULL, type, diagnostics);
}

const ImmFunction *
imm_program_check_argument (ImmProgram *self, ImmSource *text, const ImmModel *model,
                            const ImmType *type, ImmDiagnostics *diagnostics)
{
  ImmChecker *checker = self->checker;
  const ImmNode *node = begin_snippet (checker, text);
  const ImmFunction *value = check_lone_value (
      checker, model ? context_of (((const Model *) model)->layer) : main_context (checker),
      PURPOSE_CONSTANT, node, type);

  return end_snippet (checker, diagnostics) ? value : NULL;
}

const ImmProbe *
imm_program_check_probe (ImmProgram *self, ImmSource *text, const ImmModel *root,
                         const ImmType *type, ImmDiagnostics *diagnostics)
{
  ImmChecker *checker = self->checker;
  const ImmNode *node = begin_snippet (checker, text);
  const ImmProbe *probe = node ? check_probe (checker, main_context (checker),
                                              probe_root_of (checker, root), node, type)
                               : NULL;

  return end_snippet (checker, diagnostics) ? probe : NULL;
}
