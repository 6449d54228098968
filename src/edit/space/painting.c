#include "edit/space/painting.h"

#include <glib/gi18n.h>

#include "edit/space/member-order.h"

#define LINE_LENGTH 92
#define MAX_PAINT_BYTES (1 << 20)

static void
append_place (GString *out, guint n_dimensions, gint64 x, gint64 y, gint64 z)
{
  const gint64 place[3] = { x, y, z };

  for (guint axis = 0; axis < MIN (n_dimensions, 3); axis++)
    g_string_append_printf (out, "%s%" G_GINT64_FORMAT, axis ? ", " : " at (", place[axis]);
  g_string_append_c (out, ')');
}

typedef struct {
  GString *out;
  gsize line_start;
} Writer;

static void
append_repeat (Writer *self, gint64 count, char symbol)
{
  if (count == 0)
    return;
  if (self->out->len - self->line_start > LINE_LENGTH - 4) {
    g_string_append (self->out, "\",\n  \"");
    self->line_start = self->out->len - 3;
  }
  if (count > 1)
    g_string_append_printf (self->out, "%" G_GINT64_FORMAT, count);
  g_string_append_c (self->out, symbol);
}

char *
imm_spell_paint (const char *variable, guint n_dimensions, const char *value, const GArray *cells,
                 gint64 z)
{
  const ImmPaintRun *runs = (const ImmPaintRun *) cells->data;
  gint64 left = G_MAXINT64, x, y;
  Writer writer = { 0 };

  if (cells->len == 0)
    return NULL;
  for (guint i = 0; i < cells->len; i++)
    left = MIN (left, runs[i].x);
  x = left;
  y = runs[0].y;
  writer.out = g_string_new (NULL);
  g_string_printf (writer.out, "paint %s = %s", variable, value);
  append_place (writer.out, n_dimensions, x, y, z);
  g_string_append (writer.out, " \"");
  for (guint i = 0; i < cells->len; i++) {
    append_repeat (&writer, runs[i].y - y, '$');
    append_repeat (&writer, runs[i].x - (runs[i].y > y ? left : x), 'b');
    append_repeat (&writer, runs[i].length, 'o');
    x = runs[i].x + runs[i].length;
    y = runs[i].y;
  }
  return g_string_free (g_string_append_c (writer.out, '"'), FALSE);
}

static char *
spell_paint (const ImmModel *model, int variable, const char *value, const GArray *cells, gint64 z)
{
  return imm_spell_paint (model->variables[variable].name, model->space.n_dimensions, value, cells,
                          z);
}

/* FALSE unless the statement paints runs at a place that is plain numbers. */
static gboolean
read_place (const ImmPaint *paint, gint64 place[3])
{
  const ImmNode *numbers = paint->runs ? paint->node->children[1] : NULL;

  place[0] = place[1] = place[2] = 0;
  for (guint axis = 0; numbers && axis < MIN (numbers->n_children, 3); axis++) {
    const ImmNode *number = numbers->children[axis];

    if (number->kind != IMM_NODE_NUMBER ||
        !g_ascii_string_to_signed (number->name, 10, 0, G_MAXINT32, &place[axis], NULL))
      return FALSE;
  }
  return numbers != NULL;
}

static GArray *
read_cells (const ImmPaint *paint, const gint64 place[3])
{
  GArray *cells = imm_cell_set_new ();

  imm_cell_set_add (cells, paint->runs, paint->n_runs);
  for (guint i = 0; i < cells->len; i++) {
    g_array_index (cells, ImmPaintRun, i).x += place[0];
    g_array_index (cells, ImmPaintRun, i).y += place[1];
  }
  return cells;
}

/* Strokes can merge only into the statements after the last one whose cells are not known. */
static guint
find_first_mergeable (const ImmSpace *space, int variable)
{
  guint first = space->n_paints;
  gint64 place[3];

  while (first > 0 && (space->paints[first - 1].variable != variable ||
                       read_place (&space->paints[first - 1], place)))
    first--;
  return first;
}

static gboolean
may_assign (const ImmNode *node, const char *name)
{
  if (!node)
    return FALSE;
  /* A function could assign it too. */
  if (node->kind == IMM_NODE_CALL ||
      (node->kind == IMM_NODE_NAME && g_str_equal (node->name, name)))
    return TRUE;
  for (guint i = 0; i < node->n_children; i++) {
    if (may_assign (node->children[i], name))
      return TRUE;
  }
  return FALSE;
}

char *
imm_variable_spell_initial (const ImmVariable *variable)
{
  const ImmType *type = variable->type;

  if (variable->node->children[1])
    return imm_node_copy_text (variable->node->children[1]);
  return g_strdup (type->kind == IMM_TYPE_ENUM   ? type->members[0]
                   : type->kind == IMM_TYPE_BOOL ? "false"
                                                 : "0");
}

/* Whether the cells that no statement paints are sure to hold that value. */
static gboolean
is_background (const ImmModel *model, int variable, const char *value)
{
  g_autofree char *initial = imm_variable_spell_initial (&model->variables[variable]);

  return g_str_equal (value, initial) && find_first_mergeable (&model->space, variable) == 0 &&
         !may_assign (imm_model_node_find_block (model->node, "init"),
                      model->variables[variable].name);
}

static ImmPatch *
finish_painting (ImmStagedEdit *staged, GError **error)
{
  gsize length = 0;

  for (guint i = 0; i < staged->step->replacements->len; i++)
    length += strlen (g_array_index (staged->step->replacements, ImmReplacement, i).text);
  if (length <= MAX_PAINT_BYTES)
    return imm_staged_edit_finish (staged, error);
  g_set_error_literal (error, IMM_EDIT_ERROR, IMM_EDIT_ERROR_REFUSED,
                       _ ("That is too much detail to keep in the model’s text. Load a grid that "
                          "is in the model’s folder, or set the values in “init”."));
  return NULL;
}

ImmPatch *
imm_edit_paint (const ImmProgram *program, const ImmModel *model, int variable, const char *value,
                const GArray *cells, gint64 z, GError **error)
{
  g_autoptr (ImmStagedEdit) staged = imm_staged_edit_new (program, model->node, error);
  const ImmSpace *space = &model->space;
  gboolean is_placed = is_background (model, variable, value);

  if (!staged || !imm_check_expression (value, error))
    return NULL;
  for (guint i = find_first_mergeable (space, variable); i < space->n_paints; i++) {
    const ImmPaint *paint = &space->paints[i];
    g_autofree char *its_value = NULL, *text = NULL;
    g_autoptr (GArray) its_cells = NULL;
    gint64 place[3];

    if (paint->variable != variable || !read_place (paint, place) || place[2] != z)
      continue;
    its_value = imm_node_copy_text (paint->node->children[0]);
    its_cells = read_cells (paint, place);
    if (!is_placed && g_str_equal (its_value, value)) {
      imm_cell_set_add (its_cells, (const ImmPaintRun *) cells->data, cells->len);
      is_placed = TRUE;
    } else if (!imm_cell_set_remove (its_cells, cells)) {
      continue;
    }
    text = spell_paint (model, variable, its_value, its_cells, z);
    imm_staged_space_set (staged, paint->node, IMM_NODE_PAINT, text);
  }
  if (!is_placed) {
    g_autofree char *text = spell_paint (model, variable, value, cells, z);

    imm_staged_space_set (staged, NULL, IMM_NODE_PAINT, text);
  }
  return finish_painting (staged, error);
}

static ImmPatch *
replace_painting (const ImmProgram *program, const ImmModel *model, int variable, const char *text,
                  GError **error)
{
  g_autoptr (ImmStagedEdit) staged = imm_staged_edit_new (program, model->node, error);
  const char *name = model->variables[variable].name;
  const ImmNode *first = NULL;

  if (!staged)
    return NULL;
  for (guint i = 0; i < model->space.n_paints; i++) {
    const ImmPaint *paint = &model->space.paints[i];

    if (paint->variable == variable && first)
      imm_patch_remove_statement (staged->step, paint->node);
    else if (paint->variable == variable)
      first = paint->node;
  }
  imm_staged_edit_commit (staged);
  imm_staged_space_set (staged,
                        first ? imm_space_node_find (staged->model, first->kind, name) : NULL,
                        IMM_NODE_PAINT, text);
  return finish_painting (staged, error);
}

ImmPatch *
imm_edit_clear_painting (const ImmProgram *program, const ImmModel *model, int variable,
                         GError **error)
{
  return replace_painting (program, model, variable, NULL, error);
}

ImmPatch *
imm_edit_load_grid (const ImmProgram *program, const ImmModel *model, int variable,
                    const char *name, GError **error)
{
  g_autofree char *quoted = imm_quote_text (name);
  g_autofree char *text =
      g_strdup_printf ("load %s from %s", model->variables[variable].name, quoted);

  return replace_painting (program, model, variable, text, error);
}

static void
embed_member (GString *out, const ImmModel *model, int variable, const ImmGrid *grid, gint64 z,
              ImmValue member)
{
  g_autoptr (GArray) cells = imm_cell_set_new ();
  g_autofree char *value = imm_value_format (grid->type, member, IMM_SPELL_SOURCE), *text = NULL;
  gint64 cell = z * grid->size[0] * grid->size[1];

  for (gint64 y = 0; y < grid->size[1]; y++) {
    ImmPaintRun run = { 0, y, 0 };

    for (gint64 x = 0; x <= grid->size[0]; x++) {
      if (x < grid->size[0] && grid->given[cell + x] &&
          grid->values[cell + x].integer == member.integer) {
        run.length++;
        continue;
      }
      g_array_append_vals (cells, &run, run.length > 0);
      run = (ImmPaintRun){ x + 1, y, 0 };
    }
    cell += grid->size[0];
  }
  if ((text = spell_paint (model, variable, value, cells, z)))
    g_string_append_printf (out, "%s\n", text);
}

/* One statement for each stretch of a row that is given. */
static void
embed_numbers (GString *out, const ImmModel *model, int variable, const ImmGrid *grid, gint64 row)
{
  const guint8 *given = grid->given + row * grid->size[0];

  for (gint64 x = 0; x < grid->size[0]; x++) {
    if (!given[x])
      continue;
    if (x == 0 || !given[x - 1]) {
      g_string_append_printf (out, "paint %s", model->variables[variable].name);
      append_place (out, model->space.n_dimensions, x, row % grid->size[1], row / grid->size[1]);
      g_string_append (out, " [[");
    }
    imm_value_append (out, grid->type, grid->values[row * grid->size[0] + x], IMM_SPELL_SOURCE);
    g_string_append (out, x + 1 < grid->size[0] && given[x + 1] ? ", " : "]]\n");
  }
}

ImmPatch *
imm_edit_embed_grid (const ImmProgram *program, const ImmModel *model, int variable,
                     const ImmGrid *grid, GError **error)
{
  g_autoptr (GString) text = g_string_new (NULL);
  gint64 n_members = grid->type->kind == IMM_TYPE_BOOL ? 2 : grid->type->n_members;
  gint64 n_parts = grid->size[2] * (n_members ? n_members : grid->size[1]);

  for (gint64 part = 0; part < n_parts && text->len <= MAX_PAINT_BYTES + 1; part++) {
    if (n_members)
      embed_member (text, model, variable, grid, part / n_members,
                    (ImmValue){ .integer = part % n_members });
    else
      embed_numbers (text, model, variable, grid, part);
  }
  return replace_painting (program, model, variable, text->len ? g_strchomp (text->str) : NULL,
                           error);
}
