#include "run/stroke.h"

#include <glib/gi18n.h>
#include <string.h>

#include "build/root.h"
#include "edit/space/cell-set.h"
#include "lang/pattern.h"

/* Outside any space, and far from overflowing. */
#define FARTHEST (G_GINT64_CONSTANT (1) << 60)

enum {
  VALUE,
  PLACE,
  PATTERN
};

/* The `paint` of a text that holds one space with nothing else in it, or NULL. */
static const ImmNode *
find_statement (const ImmSyntax *syntax)
{
  const ImmNode *root = syntax->root;
  const ImmNode *members =
      root->n_children == 1 ? root->children[0]->children[IMM_MODEL_NODE_MEMBERS] : NULL;

  return members && members->n_children == 1 ? members->children[0] : NULL;
}

static gboolean
read_part (ImmRun *run, const char *name, const ImmNode *node, const ImmType *type, ImmValue *value,
           ImmDiagnostics *diagnostics)
{
  g_autofree char *text = imm_span_copy_text (node->span);

  return imm_read_value (imm_run_get_program (run), imm_run_get_vm (run), name, text, type, value,
                         diagnostics);
}

static gboolean
read_cells (ImmStroke *self, ImmRun *run, const ImmNode *statement, ImmDiagnostics *diagnostics)
{
  const gint64 *size = imm_cell_space_get_size (imm_run_get_space (run, self->space)->space);
  g_autoptr (GArray) runs = g_array_new (FALSE, FALSE, sizeof (ImmPaintRun));
  const ImmNode *numbers = statement->children[PLACE], *faulty;
  ImmValue place[3] = { 0 };

  if (numbers->n_children != self->space->model->space.n_dimensions) {
    imm_diagnostics_error (diagnostics, (ImmSpan){ 0 },
                           _ ("The place of “%s” needs one number for each dimension."),
                           self->name);
    return FALSE;
  }
  for (guint axis = 0; axis < numbers->n_children; axis++) {
    if (!read_part (run, self->name, numbers->children[axis], &imm_type_int, &place[axis],
                    diagnostics))
      return FALSE;
    place[axis].integer = CLAMP (place[axis].integer, -FARTHEST, FARTHEST);
  }
  if (!imm_pattern_read (statement->children[PATTERN], runs, &faulty)) {
    imm_diagnostics_error (diagnostics, (ImmSpan){ 0 }, "%s", imm_pattern_explain ());
    return FALSE;
  }
  for (guint i = 0; i < runs->len; i++) {
    g_array_index (runs, ImmPaintRun, i).x += place[0].integer;
    g_array_index (runs, ImmPaintRun, i).y += place[1].integer;
  }
  self->cells.z = place[2].integer;
  if (self->cells.z >= 0 && self->cells.z < size[2])
    imm_cell_set_add (self->cells.runs, (const ImmPaintRun *) runs->data, runs->len);
  imm_cell_set_clip (self->cells.runs, size[0], size[1]);
  return TRUE;
}

static const ImmVariable *
get_variable (const ImmStroke *self)
{
  return &self->space->model->variables[self->cells.variable];
}

static gboolean
read_text (ImmStroke *self, ImmRun *run, ImmDiagnostics *diagnostics)
{
  g_autofree char *wrapped = g_strdup_printf ("space S {\npaint u = %s\n}\n", self->text);
  g_autoptr (ImmSource) source = imm_source_new (self->name, wrapped);
  g_autoptr (ImmDiagnostics) mistakes = imm_diagnostics_new ();
  g_autoptr (ImmSyntax) syntax = imm_parse (source, mistakes);
  const ImmNode *statement = mistakes->n_errors == 0 ? find_statement (syntax) : NULL;

  if (get_variable (self)->kind == IMM_VARIABLE_FLOW) {
    imm_diagnostics_error (diagnostics, (ImmSpan){ 0 }, _ ("A flow cannot be painted."));
    return FALSE;
  }
  if (!statement) {
    imm_diagnostics_error (diagnostics, (ImmSpan){ 0 },
                           _ ("“%s” needs a value, a place and a pattern, as in %s."), self->name,
                           "1 at (3, 4) \"5o\"");
    return FALSE;
  }
  return read_cells (self, run, statement, diagnostics) &&
         read_part (run, self->name, statement->children[VALUE], get_variable (self)->type,
                    &self->cells.value, diagnostics);
}

ImmStroke *
imm_stroke_read (ImmRun *run, const char *name, const char *text, ImmDiagnostics *diagnostics)
{
  int variable;
  const ImmInstance *space =
      imm_run_find_cell_variable (run, name + strlen (IMM_STROKE_PREFIX), &variable, diagnostics);
  ImmStroke *self;

  if (!space)
    return NULL;
  self = g_new (ImmStroke, 1);
  *self = (ImmStroke){ g_strstrip (g_utf8_make_valid (name, -1)),
                       g_strstrip (g_utf8_make_valid (text, -1)),
                       space,
                       { .variable = variable, .runs = imm_cell_set_new () } };
  if (!read_text (self, run, diagnostics))
    g_clear_pointer (&self, imm_stroke_free);
  return self;
}

void
imm_stroke_free (ImmStroke *self)
{
  imm_value_unref (get_variable (self)->type, self->cells.value);
  g_array_unref (self->cells.runs);
  g_free (self->text);
  g_free (self->name);
  g_free (self);
}

char *
imm_stroke_abbreviate (const char *name, const char *text)
{
  const char *place = g_strrstr (text, " at ");

  return g_strdup_printf ("%s = %.*s", name, (int) (place ? (gsize) (place - text) : strlen (text)),
                          text);
}
