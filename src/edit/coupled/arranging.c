#include "edit/coupled/arranging.h"

#include "edit/coupled/inheritance.h"

#include <string.h>

static void
append_pair (GString *out, const char *before, const ImmPlace *pair)
{
  g_autofree char *place = imm_spell_place (pair);

  g_string_append (g_string_append (out, before), strchr (place, '('));
}

/* Replaces what lies between the offset and the end of a line. */
static void
replace_rest (ImmPatch *patch, const ImmNode *line, guint32 start, const char *text)
{
  ImmNode rest = { .span = { line->span.source, start, line->span.end } };

  imm_patch_replace_node (patch, &rest, text);
}

/* Annotations */

ImmPatch *
imm_edit_add_annotation (ImmEdit *self, const char *word, const char *text, const ImmPlace *place,
                         const ImmPlace *size, GError **error)
{
  ImmPatch *patch = imm_edit_begin (self, error);
  g_autofree char *quoted = imm_quote_text (text);
  g_autoptr (GString) line = g_string_new (NULL);

  if (patch == NULL)
    return NULL;
  g_string_printf (line, "%s %s", word, quoted);
  append_pair (line, " @ ", place);
  if (size != NULL)
    append_pair (line, " size ", size);
  imm_edit_insert_in_order (self, patch, IMM_NODE_ANNOTATION, line->str);
  return imm_edit_finish (self, patch, error);
}

ImmPatch *
imm_edit_set_annotation_text (ImmEdit *self, const ImmNode *annotation, const char *text,
                              GError **error)
{
  g_autoptr (ImmPatch) patch = imm_edit_begin (self, error);
  const ImmNode *old = annotation->children[IMM_ANNOTATION_NODE_TEXT];
  g_autofree char *quoted = imm_quote_text (text);

  if (patch == NULL || !imm_edit_check_own (self, annotation, error))
    return NULL;
  if (!g_str_equal (old->name, text))
    imm_patch_replace_node (patch, old, quoted);
  return imm_edit_finish (self, g_steal_pointer (&patch), error);
}

ImmPatch *
imm_edit_resize_annotation (ImmEdit *self, const ImmNode *annotation, double width, double height,
                            GError **error)
{
  g_autoptr (ImmPatch) patch = imm_edit_begin (self, error);
  const ImmNode *size = annotation->children[IMM_ANNOTATION_NODE_SIZE];
  g_autoptr (GString) text = g_string_new (NULL);

  if (patch == NULL || !imm_edit_check_own (self, annotation, error))
    return NULL;
  append_pair (text, " size ", &(ImmPlace){ .x = width, height });
  if (size != NULL)
    imm_patch_set_pair (patch, size, width, height);
  else
    imm_patch_insert (patch, annotation->span.end, text->str);
  return imm_edit_finish (self, g_steal_pointer (&patch), error);
}

/* Boxes */

/* The line about exactly that subject, if it is the model's own. */
static const ImmNode *
find_own (const ImmEdit *self, GHashTable *lines, const char *subject)
{
  const ImmNode *line = g_hash_table_lookup (lines, subject);

  return imm_node_is_within (line, self->model->node) ? line : NULL;
}

/* What follows the place in a `show` line. `ports` may be NULL, to keep those of `line`, which may
 * be NULL too. */
static char *
spell_look (const ImmNode *line, ImmNodeFlags flags, const char *const *ports)
{
  const ImmNode *list = line != NULL && ports == NULL ? line->children[IMM_SHOW_NODE_PORTS] : NULL;
  guint n_ports = list != NULL    ? list->n_children
                  : ports != NULL ? g_strv_length ((char **) ports)
                                  : 0;
  GString *look = g_string_new (flags & IMM_FLAG_FLIPPED ? " flipped" : "");

  g_string_append (look, flags & IMM_FLAG_COMPACT ? " compact" : "");
  for (guint i = 0; i < n_ports; i++)
    g_string_append_printf (look, i > 0 ? ", %s" : " ports %s",
                            list != NULL ? list->children[i]->name : ports[i]);
  return g_string_free (look, FALSE);
}

static char *
copy_look (const ImmNode *line)
{
  return spell_look (line, line != NULL ? line->flags : 0, NULL);
}

/* Whether the box would look the same without the model's own line about it. */
static gboolean
is_needless (const ImmEdit *self, const ImmNode *line, const char *look)
{
  g_autoptr (ImmArrangement) base = imm_arrangement_new (self->model->base);
  g_autofree char *box = imm_arrangement_spell_subject (line);
  g_autofree char *inherited = copy_look (imm_arrangement_find_show (base, box));
  const ImmNode *body = line->parent;

  for (guint i = 0; i < body->n_children; i++) {
    const ImmNode *other = body->children[i];
    g_autofree char *subject =
        other->kind == IMM_NODE_SHOW ? imm_arrangement_spell_subject (other) : NULL;

    if (other != line && subject != NULL &&
        (g_str_equal (subject, box) || g_str_equal (subject, line->children[0]->name)))
      return FALSE;
  }
  return g_str_equal (inherited, look);
}

static void
put_look (ImmEdit *self, ImmPatch *patch, const ImmArrangement *arrangement, const char *box,
          const char *look)
{
  const ImmNode *line = find_own (self, arrangement->shows, box);
  const ImmNode *place = line != NULL ? line->children[IMM_NODE_PLACE] : NULL;
  g_autofree char *old = copy_look (imm_arrangement_find_show (arrangement, box));
  g_autofree char *text = g_strconcat ("show ", box, look, NULL);

  if (g_str_equal (old, look))
    return;
  if (line == NULL)
    imm_edit_insert_in_order (self, patch, IMM_NODE_SHOW, text);
  else if (place == NULL && is_needless (self, line, look))
    imm_patch_remove_statement (patch, line);
  else
    replace_rest (patch, line,
                  (place != NULL ? place : line->children[IMM_SHOW_NODE_BOX])->span.end, look);
}

ImmPatch *
imm_edit_set_box_flag (ImmEdit *self, const char *const *boxes, ImmNodeFlags flag, gboolean is_set,
                       GError **error)
{
  ImmPatch *patch = imm_edit_begin (self, error);
  g_autoptr (ImmArrangement) arrangement = imm_arrangement_new (self->model);

  for (guint i = 0; patch != NULL && boxes[i] != NULL; i++) {
    const ImmNode *line = imm_arrangement_find_show (arrangement, boxes[i]);
    ImmNodeFlags others = (line != NULL ? line->flags : 0) & ~flag;
    g_autofree char *look = spell_look (line, others | (is_set ? flag : 0), NULL);

    put_look (self, patch, arrangement, boxes[i], look);
  }
  return patch;
}

ImmPatch *
imm_edit_set_port_order (ImmEdit *self, const char *box, const char *const *ports, GError **error)
{
  ImmPatch *patch = imm_edit_begin (self, error);
  g_autoptr (ImmArrangement) arrangement = imm_arrangement_new (self->model);
  const ImmNode *line = imm_arrangement_find_show (arrangement, box);
  g_autofree char *look = spell_look (NULL, line != NULL ? line->flags : 0, ports);

  if (patch != NULL)
    put_look (self, patch, arrangement, box, look);
  return patch;
}

void
imm_edit_put_shown_places (ImmEdit *self, ImmPatch *patch, const ImmPlace *places, guint n_places)
{
  g_autoptr (ImmArrangement) arrangement = imm_arrangement_new (self->model);

  /* Lines that are there come first, as a new one may start where one of them ends. */
  for (gboolean adds = FALSE; adds <= TRUE; adds++)
    for (const ImmPlace *place = places; place < places + n_places; place++) {
      const ImmNode *line = find_own (self, arrangement->shows, place->name);
      g_autofree char *at = imm_spell_place (place);
      g_autofree char *look = copy_look (imm_arrangement_find_show (arrangement, place->name));
      g_autofree char *text = g_strconcat ("show ", place->name, at, look, NULL);

      if (line == NULL && adds)
        imm_edit_insert_in_order (self, patch, IMM_NODE_SHOW, text);
      else if (line != NULL && !adds)
        imm_patch_set_place (patch, line, place->x, place->y);
    }
}

/* Wires */

void
imm_edit_put_route (ImmEdit *self, ImmPatch *patch, const char *subject, const ImmPlace *points,
                    guint n_points)
{
  g_autoptr (ImmArrangement) arrangement = imm_arrangement_new (self->model);
  g_autoptr (ImmArrangement) base = imm_arrangement_new (self->model->base);
  const ImmNode *line = find_own (self, arrangement->routes, subject);
  const ImmNode *old = line != NULL ? line->children[IMM_ROUTE_NODE_POINTS] : NULL;
  g_autoptr (GString) list = g_string_new (NULL);

  for (guint i = 0; i < n_points; i++)
    append_pair (list, i > 0 ? ", " : " @ ", &points[i]);

  g_autofree char *text = g_strconcat ("route ", subject, list->str, NULL);
  if (n_points == 0 && !g_hash_table_contains (base->routes, subject)) {
    if (line != NULL)
      imm_patch_remove_statement (patch, line);
  } else if (line == NULL) {
    imm_edit_insert_in_order (self, patch, IMM_NODE_ROUTE, text);
  } else if (old != NULL && old->n_children == n_points) {
    for (guint i = 0; i < n_points; i++)
      imm_patch_set_pair (patch, old->children[i], points[i].x, points[i].y);
  } else {
    replace_rest (patch, line, line->children[IMM_ROUTE_NODE_TARGET]->span.end, list->str);
  }
}

/* What other gestures do to these lines */

void
imm_edit_forget_arrangement (ImmEdit *self, ImmPatch *patch)
{
  const ImmNode *body = imm_model_get_body (self->model);

  for (guint i = 0; i < body->n_children; i++) {
    const ImmNode *line = body->children[i];
    gboolean has_place = line->kind == IMM_NODE_SHOW && line->children[IMM_NODE_PLACE] != NULL;
    g_autofree char *look = has_place ? copy_look (line) : NULL;

    if (line->kind == IMM_NODE_ROUTE || (has_place && is_needless (self, line, look)))
      imm_patch_remove_statement (patch, line);
    else if (has_place)
      replace_rest (patch, line, line->children[IMM_SHOW_NODE_BOX]->span.end, look);
  }
}

void
imm_patch_shift_arrangement (ImmPatch *patch, const ImmNode *line, double dx, double dy)
{
  const ImmNode *place = line->children[IMM_NODE_PLACE];
  gboolean is_list = line->kind == IMM_NODE_ROUTE;
  double x, y;

  for (guint i = 0; place != NULL && i < (is_list ? place->n_children : 1); i++) {
    const ImmNode *pair = is_list ? place->children[i] : place;

    if (imm_node_read_pair (pair, &x, &y))
      imm_patch_set_pair (patch, pair, x + dx, y + dy);
  }
}

gboolean
imm_edit_takes_along (const ImmEdit *self, const ImmNode *line, const char *const *names)
{
  if (line->kind == IMM_NODE_ANNOTATION)
    return g_ptr_array_find (self->annotations, line, NULL);
  if (line->kind == IMM_NODE_SHOW)
    return g_strv_contains (names, line->children[IMM_SHOW_NODE_BOX]->name);
  for (guint i = IMM_ROUTE_NODE_SOURCE; line->kind == IMM_NODE_ROUTE && i <= IMM_ROUTE_NODE_TARGET;
       i++) {
    const char *component = imm_end_get_component (line->children[i]);

    if (component == NULL || !g_strv_contains (names, component))
      return FALSE;
  }
  return line->kind == IMM_NODE_ROUTE;
}

/* From where they start, to the lines of the main file that are stale, or that are not. */
static GHashTable *
list_lines (const ImmProgram *program, gboolean stale)
{
  const ImmSource *source = ((const ImmSyntax *) program->files->pdata[0])->source;
  GHashTable *lines = g_hash_table_new (NULL, NULL);

  for (guint m = 0; m < program->models->len; m++) {
    const ImmModel *model = program->models->pdata[m];

    if (model->kind != IMM_MODEL_COUPLED || model->node->span.source != source)
      continue;
    for (guint i = 0; i < imm_model_get_body (model)->n_children; i++) {
      const ImmNode *line = imm_model_get_body (model)->children[i];

      if (imm_node_is_arrangement (line) && imm_arrangement_is_stale (model, line) == stale)
        g_hash_table_insert (lines, GUINT_TO_POINTER (line->span.start), (gpointer) line);
    }
  }
  return lines;
}

void
imm_patch_remove_stale_arrangement (ImmPatch *patch, const ImmProgram *before,
                                    const ImmProgram *after)
{
  g_autoptr (GHashTable) stale = list_lines (after, TRUE);
  g_autoptr (GHashTable) sound = list_lines (before, FALSE);
  g_autoptr (GPtrArray) lost = g_ptr_array_new ();
  const ImmSource *source = ((const ImmSyntax *) after->files->pdata[0])->source;

  /* In the order of the text, so that the patch does not depend on hashing. */
  for (guint32 offset = 0, old; g_hash_table_size (stale) > 0 && offset < source->length; offset++)
    if (g_hash_table_remove (stale, GUINT_TO_POINTER (offset)) &&
        imm_patch_unmap_offset (patch, offset, &old) &&
        g_hash_table_contains (sound, GUINT_TO_POINTER (old)))
      g_ptr_array_add (lost, g_hash_table_lookup (sound, GUINT_TO_POINTER (old)));
  for (guint i = 0; i < lost->len; i++)
    imm_patch_remove_statement (patch, lost->pdata[i]);
}
