#include "run/spaces.h"

#include <glib/gi18n.h>
#include <string.h>

#include "base/suggest.h"

static void
free_space (ImmRunSpace *space)
{
  imm_cell_space_free (space->cells);
  g_free (space);
}

void
imm_run_spaces_init (ImmRunSpaces *self, const ImmProgram *program, const ImmRunOptions *options,
                     gboolean is_classic)
{
  *self = (ImmRunSpaces){
    .program = program,
    .options = options,
    .form = is_classic ? IMM_CELL_FORM_FAST : options->form,
    .by_instance = g_hash_table_new (NULL, NULL),
    .all = g_ptr_array_new_with_free_func ((GDestroyNotify) free_space),
  };
}

void
imm_run_spaces_clear (ImmRunSpaces *self)
{
  g_clear_pointer (&self->by_instance, g_hash_table_unref);
  g_clear_pointer (&self->all, g_ptr_array_unref);
}

/* Splits "PATH.VAR" or "VAR" in place, and gives the path or NULL. */
static const char *
split_variable (char *name, const char **variable)
{
  char *dot = strrchr (g_strstrip (name), '.');

  *variable = dot ? dot + 1 : name;
  if (dot)
    *dot = '\0';
  return dot ? name : NULL;
}

/* A load without a path goes to any space that has the variable; imm_run_spaces_finish () refuses
 * it if that was not the only space. */
static GArray *
select_loads (const ImmRunOptions *options, const ImmInstance *instance)
{
  GArray *loads = g_array_new (FALSE, FALSE, sizeof (ImmCellLoad));

  for (const char *const *text = options->loads; text && *text; text++) {
    const char *equals = *text + strcspn (*text, "="), *variable;
    g_autofree char *name = g_strndup (*text, equals - *text);
    g_autofree char *own_path = imm_instance_get_path (instance);
    const char *path = split_variable (name, &variable);
    ImmCellLoad load = { imm_model_find_variable (instance->model, variable), equals + 1 };

    if (*equals && load.variable >= 0 && (!path || g_str_equal (path, own_path)))
      g_array_append_val (loads, load);
  }
  return loads;
}

static const ImmState *
get_part_state (gconstpointer owner, gsize part)
{
  const ImmRunSpace *space = owner;

  return imm_simulator_get_state (*space->simulator,
                                  imm_instance_is_leaf (space->instance)
                                      ? space->instance
                                      : imm_instance_get_child (space->instance, (guint) part));
}

static ImmCellSpace *
make_cells (const ImmRunSpaces *self, ImmAssembly *assembly, const ImmInstance *instance,
            ImmDiagnostics *diagnostics)
{
  const ImmRunOptions *run = self->options;
  g_autoptr (GArray) loads = select_loads (run, instance);
  ImmCellOptions options = {
    .form = self->form,
    .block = { run->block[0], run->block[1] },
    .threads = run->threads,
    .loads = (const ImmCellLoad *) loads->data,
    .n_loads = loads->len,
    .paints = run->paints,
    .n_paints = instance->id == 0 ? run->n_paints : 0,
  };

  return imm_cell_space_new (self->program, instance->model, instance->parameters,
                             imm_assembly_get_random_key (assembly), &options, run->build.limits,
                             diagnostics);
}

/* The tree may outlive the run, so it gets copies of all that belongs to the space. */
static const ImmPort *
keep_ports (ImmAssembly *assembly, const ImmPort *ports, guint n_ports)
{
  ImmPort *copies = g_memdup2 (ports, n_ports * sizeof (ImmPort));

  for (guint i = 0; i < n_ports; i++)
    copies[i].name = g_intern_string (ports[i].name);
  imm_assembly_keep (assembly, copies, g_free);
  return copies;
}

static const ImmModel *
make_part_model (ImmAssembly *assembly, const ImmModel *space, const ImmCellParts *parts)
{
  ImmModel *model = g_new (ImmModel, 1);
  ImmType *phases = g_memdup2 (parts->phases, sizeof (ImmType));

  *model = (ImmModel){
    .kind = IMM_MODEL_ATOMIC,
    .name = space->name,
    .node = space->node,
    .inputs = keep_ports (assembly, parts->inputs, parts->n_inputs),
    .n_inputs = parts->n_inputs,
    .outputs = keep_ports (assembly, parts->outputs, parts->n_outputs),
    .n_outputs = parts->n_outputs,
    .atomic = { .phases = phases, .phase_colors = g_new0 (const char *, parts->phases->n_members) },
  };
  imm_assembly_keep (assembly, (gpointer) model->atomic.phase_colors, g_free);
  imm_assembly_keep (assembly, phases, g_free);
  imm_assembly_keep (assembly, model, g_free);
  return model;
}

static int
to_child (gsize part)
{
  return part == IMM_CELL_SPACE_ITSELF ? IMM_SELF : (int) part;
}

static gboolean
split (ImmAssembly *assembly, const ImmCellSpace *cells)
{
  const ImmCellParts *parts = imm_cell_space_get_parts (cells);
  const gint64 *size = imm_cell_space_get_size (cells);
  ImmCellBox first = imm_cell_space_get_part_box (cells, 0);
  g_autoptr (GArray) links = g_array_new (FALSE, FALSE, sizeof (ImmCellLink));
  gint64 shape[3];

  for (guint axis = 0; axis < 3; axis++)
    shape[axis] = (size[axis] + first.end[axis] - 1) / first.end[axis];
  if (!imm_assembly_add_parts (
          assembly, imm_cell_space_get_form (cells) == IMM_CELL_FORM_MODULAR ? "cell" : "block",
          make_part_model (assembly, imm_cell_space_get_model (cells), parts), shape))
    return FALSE;
  for (gsize part = 0; part < parts->n_parts; part++) {
    g_array_set_size (links, 0);
    imm_cell_space_list_links (cells, part, links);
    for (guint i = 0; i < links->len; i++) {
      const ImmCellLink *link = &g_array_index (links, ImmCellLink, i);

      if (!imm_assembly_couple (assembly, to_child (link->source), link->output,
                                to_child (link->target), link->input))
        return FALSE;
    }
  }
  return TRUE;
}

gboolean
imm_run_spaces_add (ImmAssembly *assembly, const ImmInstance *instance, gpointer data,
                    ImmDiagnostics *diagnostics)
{
  ImmRunSpaces *self = data;
  ImmCellSpace *cells = make_cells (self, assembly, instance, diagnostics);
  gint64 limit = self->options->build.limits->cells;
  ImmRunSpace *space;
  const gint64 *size;

  if (!cells)
    return FALSE;
  space = g_new (ImmRunSpace, 1);
  *space = (ImmRunSpace){ instance, cells, { cells, get_part_state, space }, &self->simulator };
  g_ptr_array_add (self->all, space);
  g_hash_table_insert (self->by_instance, (gpointer) instance, space);
  size = imm_cell_space_get_size (cells);
  self->n_cells += size[0] * size[1] * size[2];
  if (self->n_cells > limit) {
    imm_diagnostics_error (diagnostics, imm_instance_get_node (instance)->span,
                           _ ("Together the model's spaces have more than %lld cells. The limit "
                              "“cells” allows more."),
                           (long long) limit);
    return FALSE;
  }
  return self->form == IMM_CELL_FORM_FAST || split (assembly, cells);
}

gboolean
imm_run_spaces_finish (ImmRunSpaces *self, const ImmTree *tree, ImmDiagnostics *diagnostics)
{
  for (const char *const *text = g_steal_pointer (&self->options)->loads; text && *text; text++) {
    const char *equals = strchr (*text, '=');
    g_autofree char *name = equals ? g_strndup (*text, equals - *text) : NULL;
    int variable;

    if (!name)
      imm_diagnostics_error (diagnostics, (ImmSpan){ 0 }, _ ("“%s” must have the form VAR=FILE."),
                             *text);
    if (!name || !imm_run_spaces_find_variable (self, tree, name, &variable, diagnostics))
      return FALSE;
  }
  return TRUE;
}

const ImmRunSpace *
imm_run_spaces_find_for_leaf (const ImmRunSpaces *self, const ImmInstance *leaf)
{
  if (self->all->len == 0)
    return NULL;
  return g_hash_table_lookup (self->by_instance, leaf->model->kind == IMM_MODEL_SPACE
                                                     ? leaf
                                                     : imm_instance_get_parent (leaf));
}

const ImmInstance *
imm_run_spaces_find (const ImmRunSpaces *self, const ImmTree *tree, const char *path)
{
  const ImmInstance *found = path ? imm_instance_find (imm_tree_get_root (tree), path) : NULL;

  if (!path && self->all->len == 1)
    return ((const ImmRunSpace *) self->all->pdata[0])->instance;
  return found && found->model->kind == IMM_MODEL_SPACE && !strchr (path, '*') ? found : NULL;
}

static void
report_missing_space (const ImmRunSpaces *self, const char *path, const char *variable,
                      ImmDiagnostics *diagnostics)
{
  g_autofree char *example = NULL;

  if (path) {
    imm_diagnostics_error (diagnostics, (ImmSpan){ 0 }, _ ("The model has no space “%s”."), path);
  } else if (self->all->len == 0) {
    imm_diagnostics_error (diagnostics, (ImmSpan){ 0 },
                           _ ("The model has no cell space, so it has no variable “%s”."),
                           variable);
  } else {
    example = imm_instance_get_path (((const ImmRunSpace *) self->all->pdata[0])->instance);
    imm_diagnostics_error (diagnostics, (ImmSpan){ 0 },
                           _ ("The model has several spaces. Say which one, as in “%s.%s”."),
                           example, variable);
  }
}

const ImmInstance *
imm_run_spaces_find_variable (const ImmRunSpaces *self, const ImmTree *tree, const char *name,
                              int *variable, ImmDiagnostics *diagnostics)
{
  g_autofree char *copy = g_utf8_make_valid (name, -1);
  ImmSuggestion suggestion = { 0 };
  const char *path = split_variable (copy, &suggestion.typed);
  const ImmInstance *space = imm_run_spaces_find (self, tree, path);
  g_autofree char *hint = NULL;

  if (!space) {
    report_missing_space (self, path, suggestion.typed, diagnostics);
    return NULL;
  }
  *variable = imm_model_find_variable (space->model, suggestion.typed);
  if (*variable >= 0)
    return space;
  for (guint i = 0; i < space->model->n_variables; i++)
    imm_suggestion_consider (&suggestion, space->model->variables[i].name);
  hint = imm_suggestion_format (&suggestion);
  imm_diagnostics_error (diagnostics, (ImmSpan){ 0 }, _ ("“%s” has no variable “%s”.%s"),
                         space->model->name, suggestion.typed, hint);
  return NULL;
}

gboolean
imm_block_size_parse (const char *text, gint64 size[2])
{
  g_auto (GStrv) sides = g_strsplit_set (text, "xX", -1);

  return g_strv_length (sides) == 2 &&
         g_ascii_string_to_signed (sides[0], 10, 1, G_MAXINT32, &size[0], NULL) &&
         g_ascii_string_to_signed (sides[1], 10, 1, G_MAXINT32, &size[1], NULL);
}
