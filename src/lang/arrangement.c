#include "lang/arrangement.h"

#include <string.h>

gboolean
imm_node_is_arrangement (const ImmNode *node)
{
  return node->kind == IMM_NODE_ANNOTATION || node->kind == IMM_NODE_SHOW ||
         node->kind == IMM_NODE_ROUTE;
}

static void
append_part (GString *out, const ImmNode *part)
{
  if (part->kind == IMM_NODE_FIELD) {
    append_part (out, part->children[0]);
    g_string_append_c (out, '.');
  }
  g_string_append (out, part->name);
  if (imm_node_get_member (part) != NULL)
    g_string_append_printf (out, "[%s]", imm_node_get_member (part)->name);
}

char *
imm_arrangement_spell_subject (const ImmNode *line)
{
  GString *subject = g_string_new (NULL);

  append_part (subject, line->children[0]);
  if (line->kind == IMM_NODE_ROUTE)
    append_part (g_string_append (subject, " -> "), line->children[IMM_ROUTE_NODE_TARGET]);
  return g_string_free (subject, FALSE);
}

/* Which members there are is known only when the model is built, so they are not compared. */
static gboolean
names_end (const ImmNode *part, const ImmNode *end)
{
  if (end->kind == IMM_NODE_INDEX)
    end = end->children[0];
  return part->kind == end->kind && g_strcmp0 (part->name, end->name) == 0 &&
         (part->kind != IMM_NODE_FIELD || names_end (part->children[0], end->children[0]));
}

static gboolean
holds_coupling (const ImmNode *node, const ImmNode *route)
{
  gboolean is_coupling = node->kind == IMM_NODE_COUPLE;
  const ImmNode *list = is_coupling ? node->children[IMM_COUPLE_NODE_TARGETS] : node;

  if (is_coupling
          ? !names_end (route->children[IMM_ROUTE_NODE_SOURCE],
                        node->children[IMM_COUPLE_NODE_SOURCE])
          : node->kind != IMM_NODE_GROUP && node->kind != IMM_NODE_IF && node->kind != IMM_NODE_FOR)
    return FALSE;
  for (guint i = 0; i < list->n_children; i++)
    if (is_coupling ? names_end (route->children[IMM_ROUTE_NODE_TARGET], list->children[i])
                    : list->children[i] != NULL && holds_coupling (list->children[i], route))
      return TRUE;
  return FALSE;
}

gboolean
imm_arrangement_is_stale (const ImmModel *model, const ImmNode *line)
{
  const char *name = line->children[0]->name;

  if (line->kind == IMM_NODE_ROUTE) {
    while (model != NULL && !holds_coupling (model->node->children[IMM_MODEL_NODE_MEMBERS], line))
      model = model->base;
    return model == NULL;
  }
  for (guint i = 0; line->kind == IMM_NODE_SHOW && i < model->coupled.n_components; i++)
    if (g_strcmp0 (model->coupled.components[i].name, name) == 0)
      return FALSE;
  return line->kind == IMM_NODE_SHOW && imm_model_find_input (model, name) < 0 &&
         imm_model_find_output (model, name) < 0;
}

static void
drop_titles (GPtrArray *annotations)
{
  for (guint i = annotations->len; i-- > 0;)
    if (g_str_equal (((const ImmNode *) annotations->pdata[i])->name, "title"))
      g_ptr_array_remove_index (annotations, i);
}

static void
add_lines (ImmArrangement *self, const ImmModel *model)
{
  const ImmNode *body = model->node->children[IMM_MODEL_NODE_MEMBERS];
  gboolean has_title = FALSE;

  if (model->base != NULL)
    add_lines (self, model->base);
  for (guint i = 0; i < body->n_children; i++) {
    ImmNode *line = (ImmNode *) body->children[i];

    if (line->kind == IMM_NODE_ANNOTATION) {
      if (!has_title && (has_title = g_str_equal (line->name, "title")))
        drop_titles (self->annotations);
      g_ptr_array_add (self->annotations, line);
    } else if (imm_node_is_arrangement (line)) {
      g_hash_table_insert (line->kind == IMM_NODE_SHOW ? self->shows : self->routes,
                           imm_arrangement_spell_subject (line), line);
      if (line->kind == IMM_NODE_SHOW && line->children[IMM_NODE_PLACE] != NULL)
        g_hash_table_insert (self->places, imm_arrangement_spell_subject (line), line);
    }
  }
}

ImmArrangement *
imm_arrangement_new (const ImmModel *model)
{
  ImmArrangement *self = g_new (ImmArrangement, 1);

  self->annotations = g_ptr_array_new ();
  self->shows = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  self->places = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  self->routes = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  if (model != NULL && model->kind == IMM_MODEL_COUPLED)
    add_lines (self, model);
  return self;
}

void
imm_arrangement_free (ImmArrangement *self)
{
  g_ptr_array_unref (self->annotations);
  g_hash_table_unref (self->shows);
  g_hash_table_unref (self->places);
  g_hash_table_unref (self->routes);
  g_free (self);
}

const ImmNode *
imm_arrangement_find_show (const ImmArrangement *self, const char *box)
{
  const ImmNode *line = g_hash_table_lookup (self->shows, box);
  g_autofree char *array = g_strndup (box, strcspn (box, "["));

  return line != NULL ? line : g_hash_table_lookup (self->shows, array);
}
