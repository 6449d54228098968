#include "build/path.h"

#include <string.h>

#include "build/tree-private.h"

static const char *
skip_spaces (const char *at)
{
  return at + strspn (at, " ");
}

/* From just after the bracket to just after its partner; NULL if they hold no indices. */
static const char *
parse_indices (const char *at, ImmPathStep *step)
{
  if (g_str_has_prefix (at, "*]")) {
    step->is_wildcard = TRUE;
    return at + 2;
  }
  while (step->n_indices < G_N_ELEMENTS (step->indices)) {
    char *end;

    step->indices[step->n_indices++] = g_ascii_strtoll (at, &end, 10);
    if (end == at)
      return NULL;
    at = skip_spaces (end);
    if (*at++ != ',')
      return at[-1] == ']' ? at : NULL;
  }
  return NULL;
}

GArray *
imm_path_parse (const char *text)
{
  g_autoptr (GArray) steps = g_array_new (FALSE, FALSE, sizeof (ImmPathStep));

  for (const char *at = text; *at;) {
    g_autofree char *name = g_strndup (at, strcspn (at, ".["));
    ImmPathStep step = { .name = g_intern_string (name) };

    at += strlen (name);
    if (*at == '[')
      at = parse_indices (at + 1, &step);
    if (!*name || !at || (*at && (*at++ != '.' || !*at)))
      return NULL;
    g_array_append_val (steps, step);
  }
  return g_steal_pointer (&steps);
}

static void
append_name (GString *out, const ImmInstance *instance)
{
  const ImmOrigin *origin = instance->origin;
  gint64 member = imm_instance_get_member (instance);

  g_string_append (out, origin->name);
  if (origin->shape) {
    for (guint axis = 0; axis < origin->parent->model->space.n_dimensions; axis++) {
      g_string_append_printf (out, "%c%" G_GINT64_FORMAT, axis == 0 ? '[' : ',',
                              member % origin->shape[axis]);
      member /= origin->shape[axis];
    }
    g_string_append_c (out, ']');
  } else if (origin->is_member) {
    g_string_append_printf (out, "[%" G_GINT64_FORMAT "]", member);
  }
}

char *
imm_instance_get_name (const ImmInstance *self)
{
  GString *name = g_string_new (NULL);

  append_name (name, self);
  return g_string_free (name, FALSE);
}

char *
imm_instance_get_path (const ImmInstance *self)
{
  g_autoptr (GPtrArray) line = g_ptr_array_new ();
  GString *path = g_string_new (NULL);

  for (; self->origin->parent; self = self->origin->parent)
    g_ptr_array_add (line, (gpointer) self);
  for (guint i = line->len; i-- > 0;) {
    append_name (path, line->pdata[i]);
    if (i > 0)
      g_string_append_c (path, '.');
  }
  return g_string_free (path, FALSE);
}

char *
imm_instance_describe (const ImmInstance *self)
{
  return self->origin->parent ? imm_instance_get_path (self) : imm_instance_get_name (self);
}

/* The member that a step means among the instances of an origin. */
static gboolean
get_member (const ImmOrigin *origin, const ImmPathStep *step, gint64 *member)
{
  *member = step->indices[0];
  if (!origin->shape)
    return step->n_indices == (origin->is_member ? 1 : 0);
  *member = 0;
  for (guint axis = step->n_indices; axis-- > 0;) {
    if (step->indices[axis] < 0 || step->indices[axis] >= origin->shape[axis])
      return FALSE;
    *member = *member * origin->shape[axis] + step->indices[axis];
  }
  return step->n_indices == origin->parent->model->space.n_dimensions;
}

static void
add_matches (const ImmNetwork *network, const ImmPathStep *step, GPtrArray *found)
{
  for (guint at = 0; at < network->n_children; at += network->children[at].origin->count) {
    ImmInstance *first = &network->children[at];
    const ImmOrigin *origin = first->origin;
    gint64 member;

    if (!g_str_equal (origin->name, step->name))
      continue;
    if (step->is_wildcard) {
      for (guint i = 0; origin->is_member && i < origin->count; i++)
        g_ptr_array_add (found, first + i);
    } else if (get_member (origin, step, &member) &&
               (guint64) member - (guint64) origin->first_member < origin->count) {
      g_ptr_array_add (found, first + (member - origin->first_member));
      return;
    }
  }
}

GPtrArray *
imm_instance_find_all (const ImmInstance *self, const char *path)
{
  g_autoptr (GArray) steps = imm_path_parse (path);
  GPtrArray *found = g_ptr_array_new ();

  if (!steps)
    return found;
  g_ptr_array_add (found, (gpointer) self);
  for (guint i = 0; i < steps->len; i++) {
    g_autoptr (GPtrArray) parents = found;

    found = g_ptr_array_new ();
    for (guint k = 0; k < parents->len; k++) {
      const ImmInstance *parent = parents->pdata[k];

      if (parent->origin->network)
        add_matches (parent->origin->network, &g_array_index (steps, ImmPathStep, i), found);
    }
  }
  return found;
}

const ImmInstance *
imm_instance_find (const ImmInstance *self, const char *path)
{
  g_autoptr (GPtrArray) found = imm_instance_find_all (self, path);

  return found->len > 0 ? found->pdata[0] : NULL;
}
