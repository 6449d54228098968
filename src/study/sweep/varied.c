#include "study/sweep/varied.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "dashboard/offers.h"
#include "edit/coupled/diagram-edits.h"
#include "edit/nodes.h"

#define MOST_COMPONENTS 100
#define MOST_VARIED 500

static void
free_varied (gpointer data)
{
  ImmVaried *self = data;

  g_free (self->component);
  g_free (self->title);
  g_free (self->about);
  g_free (self->name);
  g_free (self->values);
  g_free (self);
}

/* A count goes up from what it is. Any other number goes from a half of it to one and a half times
 * it, or to 1 at most if it may well be a probability. */
static char *
guess_range (double value, gboolean is_whole)
{
  char from[G_ASCII_DTOSTR_BUF_SIZE], to[sizeof from], by[sizeof from];
  double step = is_whole ? MAX (floor (fabs (value) / 4), 1) : fabs (value) / 4;
  double first = is_whole && step == 1 ? value : value - 2 * step, last = value + 2 * step;

  if (!(fabs (value) < 1e9))
    return g_strdup ("from 1 to 5");
  if (!is_whole && fabs (value) < 1e-6)
    return g_strdup ("from 0 to 1 by 0.25");
  if (!is_whole && value < 1 && last > 1)
    last = value;
  return g_strdup_printf (step == 1 ? "from %s to %s" : "from %s to %s by %s",
                          g_ascii_formatd (from, sizeof from, "%.12g", first),
                          g_ascii_formatd (to, sizeof to, "%.12g", last),
                          g_ascii_formatd (by, sizeof by, "%.12g", step));
}

static char *
guess_values (const ImmType *type, ImmValue value, const char *spelled)
{
  double number = imm_value_get_number (type, value);
  GString *list;

  if (!isnan (number))
    return guess_range (number, imm_type_get_read (type)->kind == IMM_TYPE_INT || isinf (number));
  if (type->kind == IMM_TYPE_BOOL)
    return g_strdup ("in [false, true]");
  if (type->kind != IMM_TYPE_ENUM)
    return g_strdup_printf ("in [%s]", spelled);
  list = g_string_new ("in [");
  for (guint i = 0; i < type->n_members; i++)
    g_string_append_printf (list, "%s%s", i > 0 ? ", " : "", type->members[i]);
  return g_string_free (g_string_append_c (list, ']'), FALSE);
}

/* With "[*]" for each index. */
static char *
spell_path (const ImmInstance *instance)
{
  g_autofree char *outer = NULL;

  if (!imm_instance_get_parent (instance))
    return g_strdup ("");
  outer = spell_path (imm_instance_get_parent (instance));
  return g_strconcat (outer, instance->origin->name, instance->origin->is_member ? "[*]." : ".",
                      NULL);
}

static ImmVaried *
add_varied (GPtrArray *found, const ImmInstance *instance)
{
  ImmVaried *self = g_new0 (ImmVaried, 1);

  self->component = spell_path (instance);
  if (*self->component) {
    self->component[strlen (self->component) - 1] = '\0';
  } else {
    g_free (self->component);
    self->component = g_strdup (instance->model->name);
  }
  g_ptr_array_add (found, self);
  return self;
}

/* The 12 of exponential(12). Only the root's own text can name a parameter of the root. */
static void
add_inner_numbers (GPtrArray *found, const ImmTree *tree, const ImmInstance *instance,
                   guint parameter)
{
  const ImmNode *root = imm_tree_get_root (tree)->model->node;
  const ImmSyntax *file = imm_tree_get_program (tree)->files->pdata[0];
  const char *name = instance->model->parameters[parameter].name;
  const ImmNode *call =
      instance->origin->call ? imm_call_find_argument (instance->origin->call, parameter) : NULL;
  const ImmNode *arguments = call && call->kind == IMM_NODE_CALL ? call->children[1] : NULL;

  if (!arguments || root->span.source != file->source || !imm_node_is_within (call, root))
    return;
  for (guint i = 0; i < arguments->n_children; i++) {
    const ImmNode *number = arguments->children[i]->children[0];
    g_autofree char *whole = imm_node_copy_text (call);
    g_autofree char *stem = arguments->n_children > 1
                                ? g_strdup_printf ("%s_%s_%u", instance->origin->name, name, i + 1)
                                : g_strdup_printf ("%s_%s", instance->origin->name, name);
    ImmVaried *self;

    if (number->kind != IMM_NODE_NUMBER)
      continue;
    self = add_varied (found, instance);
    /* Translators: as in "service: the 12 of exponential(12)". */
    self->title =
        g_strdup_printf (_ ("%s.%s: the %s of %s"), self->component, name, number->name, whole);
    self->about = g_strdup (_ ("The number becomes a parameter of the model"));
    self->name = imm_unused_name (file->root, stem);
    self->number = number;
    self->values = guess_range (g_ascii_strtod (number->name, NULL), FALSE);
  }
}

static void
add_parameters (GPtrArray *found, const ImmTree *tree, const ImmInstance *instance)
{
  g_autofree char *path = spell_path (instance);

  for (guint i = 0; i < instance->model->n_declared_parameters && found->len < MOST_VARIED; i++) {
    const ImmParameter *parameter = &instance->model->parameters[i];
    g_autoptr (GString) value = g_string_new (NULL);
    ImmVaried *self;

    if (!imm_value_append_limited (value, parameter->type, instance->parameters[i],
                                   IMM_SPELL_SOURCE, 200))
      continue;
    add_inner_numbers (found, tree, instance, i);
    self = add_varied (found, instance);
    self->name = g_strconcat (path, parameter->name, NULL);
    self->title = g_strdup (self->name);
    self->about = g_strdup_printf (_ ("It is %s"), value->str);
    self->values = guess_values (parameter->type, instance->parameters[i], value->str);
  }
}

static gboolean
has_choices (const GPtrArray *components)
{
  for (guint i = 0; i < components->len; i++) {
    const ImmModelCall *call = ((const ImmInstance *) components->pdata[i])->origin->call;

    if (call && call->label)
      return TRUE;
  }
  return FALSE;
}

GPtrArray *
imm_list_varied (const ImmTree *tree)
{
  GPtrArray *found = g_ptr_array_new_with_free_func (free_varied);
  g_autoptr (GPtrArray) components = imm_offers_list_components (tree, MOST_COMPONENTS);

  if (has_choices (components)) {
    ImmVaried *self = add_varied (found, imm_tree_get_root (tree));

    self->name = g_strdup ("prunings");
    self->title = g_strdup (_ ("Every pruning"));
    self->about = g_strdup (_ ("Each model of the family"));
    self->values = g_strdup ("");
  }
  for (guint i = 0; i < components->len; i++)
    add_parameters (found, tree, components->pdata[i]);
  return found;
}

static ImmPatch *
make_parameter (const ImmProgram *program, const ImmStudy *study, const ImmVaried *what,
                gboolean is_whole, GError **error)
{
  const char *digits = what->number->name;
  g_autofree char *values = guess_range (g_ascii_strtod (digits, NULL), is_whole);
  g_autofree char *line = g_strdup_printf ("vary %s %s", what->name, values);
  g_autofree char *parameter =
      g_strdup_printf ("%s: %s = %s", what->name, is_whole ? "int" : "real", digits);
  ImmPatch *patch = imm_study_patch_start (program);

  imm_patch_append_item (patch, study->root.model->node->children[IMM_MODEL_NODE_PARAMETERS],
                         parameter);
  imm_patch_replace_node (patch, what->number, what->name);
  imm_patch_add_clause (patch, study, line);
  return imm_study_patch_finish (patch, program, error);
}

ImmPatch *
imm_edit_add_variation (const ImmProgram *program, const ImmStudy *study, const ImmVaried *what,
                        GError **error)
{
  g_autofree char *line = g_strchomp (g_strdup_printf ("vary %s %s", what->name, what->values));
  ImmPatch *patch;

  if (!what->number)
    return imm_edit_set_study_line (program, study, NULL, line, error);
  /* Some distributions take only whole numbers. */
  patch = make_parameter (program, study, what, FALSE, NULL);
  return patch ? patch : make_parameter (program, study, what, TRUE, error);
}
