#include "cells/translation.h"

#include <string.h>

#include "edit/nodes.h"

#define AXES "xyz"

typedef struct {
  const ImmModel *model;
  gboolean is_fast;
  GHashTable *variable_uses; /* offsets of the names that mean a variable */
  const char *source;
  guint32 copied; /* up to this offset */
  gsize indent;   /* of the member that is being copied */
  ImmTranslatedRule result;
} Translator;

int
imm_modular_count_outputs (const ImmModel *model, const ImmVariable *variable)
{
  return variable->kind == IMM_VARIABLE_FLOW ? (int) model->space.n_directions
                                             : variable->kind == IMM_VARIABLE_VAR;
}

char *
imm_modular_name_input (const ImmModel *model, const ImmVariable *variable, int direction)
{
  return g_strconcat (variable->name, "_from_", model->space.direction_type->members[direction],
                      NULL);
}

char *
imm_modular_name_output (const ImmModel *model, const ImmVariable *variable, int direction)
{
  return g_strconcat (variable->name, variable->kind == IMM_VARIABLE_FLOW ? "_to_" : NULL,
                      model->space.direction_type->members[direction], NULL);
}

static void
copy_until (Translator *self, guint32 end)
{
  while (self->copied < end) {
    char next = self->source[self->copied++];

    g_string_append_c (self->result.text, next);
    if (next == '\n')
      self->copied += MIN (strspn (self->source + self->copied, " \t"), self->indent);
  }
}

/* -1 unless the indices name a direction, or are the numbers of one's offset. */
static int
find_direction (const ImmSpace *space, const ImmNode *indices)
{
  int offset[3] = { 0 };

  if (indices->n_children == 1 && indices->children[0]->kind == IMM_NODE_NAME)
    return imm_type_find_member (space->direction_type, indices->children[0]->name);
  for (guint axis = 0; axis < MIN (indices->n_children, 3); axis++) {
    g_autofree char *text = imm_node_copy_text (indices->children[axis]);
    gint64 number;

    if (!g_ascii_string_to_signed (text, 10, G_MININT, G_MAXINT, &number, NULL))
      return -1;
    offset[axis] = (int) number;
  }
  for (guint d = 0; d < space->n_directions; d++) {
    if (memcmp (space->directions[d].offset, offset, sizeof offset) == 0)
      return (int) d;
  }
  return -1;
}

static void
append_own_place (Translator *self)
{
  static const char *const places[] = { "[x]", "[x, y]", "[x, y, z]" };

  g_string_append (self->result.text, places[self->model->space.n_dimensions - 1]);
}

/* With no indices, each neighbour in turn. */
static void
append_neighbour_place (Translator *self, const ImmNode *indices)
{
  const ImmSpace *space = &self->model->space;
  int d =
      indices && space->neighbourhood != IMM_NEIGHBOURS_HEX ? find_direction (space, indices) : -1;
  GString *text = self->result.text;

  for (guint axis = 0; axis < MIN (space->n_dimensions, 3); axis++) {
    gboolean is_offset = indices && indices->n_children > 1;
    g_autofree char *index =
        indices ? imm_node_copy_text (indices->children[is_offset ? axis : 0]) : g_strdup ("*");
    int step = d >= 0 ? space->directions[d].offset[axis] : 0;

    g_string_append_printf (text, "%s%c", axis > 0 ? ", " : "[", AXES[axis]);
    if (step != 0)
      g_string_append_printf (text, " %c %d", step > 0 ? '+' : '-', ABS (step));
    else if (d < 0 && is_offset)
      g_string_append_printf (text, " + (%s)", index);
    else if (d < 0)
      g_string_append_printf (text, " + d%c(%s)", AXES[axis], index);
  }
  g_string_append_c (text, ']');
}

static void
append_port (Translator *self, const ImmVariable *variable, gboolean is_input,
             const ImmNode *indices)
{
  int d = indices ? find_direction (&self->model->space, indices) : -1;
  GString *text = self->result.text;

  if (d >= 0) {
    g_autofree char *name =
        (is_input ? imm_modular_name_input : imm_modular_name_output) (self->model, variable, d);

    g_string_append (text, name);
    return;
  }
  g_string_append_printf (text, "%s_%s_%s", variable->name, is_input ? "from" : "to",
                          indices ? "" : "*");
  for (guint i = 0; indices && i < indices->n_children; i++) {
    g_autofree char *index = imm_node_copy_text (indices->children[i]);

    g_string_append_printf (text, "%s%s%s", i == 0 ? "‹" : ", ", index,
                            i + 1 == indices->n_children ? "›" : "");
  }
}

static const ImmVariable *
find_variable (const Translator *self, const ImmNode *node)
{
  int index = node->kind == IMM_NODE_NAME || node->kind == IMM_NODE_FIELD
                  ? imm_model_find_variable (self->model, node->name)
                  : -1;

  return index >= 0 && g_hash_table_contains (self->variable_uses,
                                              GUINT_TO_POINTER (node->name_span.start))
             ? &self->model->variables[index]
             : NULL;
}

/* The variable that the node reads or writes, if this form spells that in its own way. */
static const ImmVariable *
find_translated (const Translator *self, const ImmNode *node)
{
  const ImmVariable *variable =
      find_variable (self, node->kind == IMM_NODE_INDEX ? node->children[0] : node);

  if (variable && node->kind == IMM_NODE_INDEX)
    return variable->kind == IMM_VARIABLE_FLOW && node->children[0]->kind == IMM_NODE_NAME
               ? variable
               : NULL;
  return node->kind == IMM_NODE_FIELD || self->is_fast ? variable : NULL;
}

static void
append_translation (Translator *self, const ImmNode *node, const ImmVariable *variable)
{
  const ImmNode *indexed = node->kind == IMM_NODE_FIELD ? node->children[0] : node;
  const ImmNode *indices = indexed->kind == IMM_NODE_INDEX ? indexed->children[1] : NULL;
  gboolean is_flow = variable->kind == IMM_VARIABLE_FLOW;

  if (is_flow || !self->is_fast)
    append_port (self, variable, node->kind == IMM_NODE_FIELD, indices);
  else
    g_string_append (self->result.text, variable->name);
  if (self->is_fast && (is_flow || node->kind == IMM_NODE_NAME))
    append_own_place (self);
  else if (self->is_fast)
    append_neighbour_place (self, indices);
}

static void
translate (Translator *self, const ImmNode *node)
{
  const ImmVariable *variable = find_translated (self, node);

  if (variable && node->span.start >= self->copied) {
    ImmTranslatedPart part;

    copy_until (self, node->span.start);
    part.start = self->result.text->len;
    append_translation (self, node, variable);
    part.end = self->result.text->len;
    g_array_append_val (self->result.parts, part);
    self->copied = node->span.end;
    return;
  }
  for (guint i = 0; i < node->n_children; i++) {
    if (node->children[i])
      translate (self, node->children[i]);
  }
}

static gboolean
is_part_of_rule (const ImmNode *member)
{
  return member->kind == IMM_NODE_FUNCTION || member->kind == IMM_NODE_ZONE ||
         (member->kind == IMM_NODE_BLOCK && g_str_equal (member->name, "rule"));
}

ImmTranslatedRule
imm_translate_rule (const ImmProgram *program, const ImmModel *model, ImmCellForm form)
{
  const ImmNode *members = imm_model_node_get_members (model->node);
  g_autoptr (GHashTable) uses = g_hash_table_new (NULL, NULL);
  Translator self = { model, form != IMM_CELL_FORM_MODULAR, uses, model->node->span.source->text,
                      .result = { g_string_new (NULL),
                                  g_array_new (FALSE, FALSE, sizeof (ImmTranslatedPart)) } };

  for (guint i = 0; i < program->references->len; i++) {
    const ImmReference *reference = &g_array_index (program->references, ImmReference, i);

    if (reference->kind == IMM_SYMBOL_VARIABLE && imm_node_contains (members, reference->span))
      g_hash_table_add (uses, GUINT_TO_POINTER (reference->span.start));
  }
  for (guint i = 0; i < members->n_children; i++) {
    const ImmNode *member = members->children[i];

    if (!is_part_of_rule (member))
      continue;
    if (self.result.text->len > 0)
      g_string_append (self.result.text, "\n\n");
    self.copied = member->span.start;
    self.indent = imm_source_locate (member->span.source, member->span.start).column - 1;
    translate (&self, member);
    copy_until (&self, member->span.end);
  }
  return self.result;
}

void
imm_translated_rule_clear (ImmTranslatedRule *self)
{
  g_string_free (self->text, TRUE);
  g_array_unref (self->parts);
}
