#include "edit/space/shape.h"

#include <glib/gi18n.h>
#include <math.h>

#include "edit/space/member-order.h"

#define NEW_EXTENT "16"
#define OFFSETS_PER_LINE 8

static const char *const neighbourhood_names[] = {
  [IMM_NEIGHBOURS_MOORE] = "moore",
  [IMM_NEIGHBOURS_VON_NEUMANN] = "von_neumann",
  [IMM_NEIGHBOURS_HEX] = "hex",
};

typedef struct {
  int along[3];
} Offset;

static ImmPatch *
set_member (const ImmProgram *program, const ImmModel *model, const ImmNode *old, ImmNodeKind kind,
            const char *text, GError **error)
{
  g_autoptr (ImmStagedEdit) staged = imm_staged_edit_new (program, model->node, error);

  if (!staged)
    return NULL;
  imm_staged_space_set (staged, old, kind, text);
  return imm_staged_edit_finish (staged, error);
}

gboolean
imm_space_can_reshape (const ImmModel *model)
{
  return model->space.n_dimensions > 0 && model->space.n_directions > 0 &&
         imm_space_node_find (model->node, IMM_NODE_SIZE, NULL);
}

static ImmPatch *
refuse (GError **error, const char *message)
{
  g_set_error_literal (error, IMM_EDIT_ERROR, IMM_EDIT_ERROR_REFUSED, message);
  return NULL;
}

/* Directly, or through the defaults of the parameters before `limit`. */
static gboolean
reads_parameter (const ImmModel *model, const ImmNode *node, int parameter, int limit)
{
  int named = node->kind == IMM_NODE_NAME ? imm_model_find_parameter (model, node->name) : -1;

  if (named == parameter)
    return TRUE;
  if (named > parameter && named < limit && model->parameters[named].value)
    return reads_parameter (model, model->parameters[named].node->children[1], parameter, named);
  for (guint i = 0; i < node->n_children; i++) {
    if (node->children[i] && reads_parameter (model, node->children[i], parameter, limit))
      return TRUE;
  }
  return FALSE;
}

/* The default of the extent's parameter, unless another extent would change with it; or else the
 * extent itself. */
static const ImmNode *
find_extent_source (const ImmModel *model, guint axis, gboolean is_alone)
{
  const ImmNode *size = imm_space_node_find (model->node, IMM_NODE_SIZE, NULL);
  const ImmNode *node = size->children[axis];
  int parameter = node->kind == IMM_NODE_NAME ? imm_model_find_parameter (model, node->name) : -1;

  if (parameter < 0 || !model->parameters[parameter].value)
    return node;
  for (guint other = 0; other < size->n_children; other++) {
    if (other != axis &&
        reads_parameter (model, size->children[other], parameter, is_alone ? G_MAXINT : 0))
      return node;
  }
  return model->parameters[parameter].node->children[1];
}

static ImmPatch *
set_extents (const ImmProgram *program, const ImmModel *model, guint first_axis, guint n_axes,
             const gint64 *extents, GError **error)
{
  g_autoptr (ImmStagedEdit) staged = imm_staged_edit_new (program, model->node, error);

  if (!staged)
    return NULL;
  for (guint i = 0; i < n_axes; i++) {
    g_autofree char *number = g_strdup_printf ("%" G_GINT64_FORMAT, extents[i]);

    imm_patch_replace_node (staged->step, find_extent_source (model, first_axis + i, n_axes == 1),
                            number);
  }
  return imm_staged_edit_finish (staged, error);
}

ImmPatch *
imm_edit_set_extent (const ImmProgram *program, const ImmModel *model, guint axis, gint64 extent,
                     GError **error)
{
  return set_extents (program, model, axis, 1, &extent, error);
}

ImmPatch *
imm_edit_resize_to_grid (const ImmProgram *program, const ImmModel *model, const gint64 size[2],
                         GError **error)
{
  if (model->space.n_dimensions == 2)
    return set_extents (program, model, 0, 2, size, error);
  if (model->space.n_dimensions == 1 && MIN (size[0], size[1]) == 1)
    return imm_edit_set_extent (program, model, 0, MAX (size[0], size[1]), error);
  return refuse (error, _ ("Only a space of two dimensions can take the size of this grid."));
}

static char *
spell_borders (const ImmBorder borders[3], guint n_dimensions)
{
  static const char *const kinds[] = {
    [IMM_BORDER_FIXED] = "fixed",     [IMM_BORDER_WRAP] = "wrap", [IMM_BORDER_MIRROR] = "mirror",
    [IMM_BORDER_REFLECT] = "reflect", [IMM_BORDER_RULE] = "{\n}",
  };
  GString *text = g_string_new ("border");
  guint n_kinds = 1;

  for (guint axis = 1; axis < n_dimensions; axis++)
    if (borders[axis] != borders[0])
      n_kinds = n_dimensions;
  for (guint axis = 0; axis < n_kinds; axis++)
    g_string_append_printf (text, "%s %s", axis > 0 ? "," : "", kinds[borders[axis]]);
  return g_string_free (text, FALSE);
}

/* A border with a kind for each axis must have as many kinds as there will be axes. */
static void
fit_borders (ImmStagedEdit *staged, const ImmModel *model, guint n_dimensions)
{
  const ImmNode *border = imm_space_node_find (model->node, IMM_NODE_BORDER, NULL);
  g_autofree char *text = spell_borders (model->space.borders, MIN (n_dimensions, 3));

  if (border && border->children[1]->n_children > 1)
    imm_staged_space_set (staged, border, IMM_NODE_BORDER, text);
}

ImmPatch *
imm_edit_set_dimensions (const ImmProgram *program, const ImmModel *model, guint n_dimensions,
                         GError **error)
{
  static const char *const usual_names[] = { "width", "height", "depth" };
  g_autoptr (ImmStagedEdit) staged = imm_staged_edit_new (program, model->node, error);
  const ImmNode *size = imm_space_node_find (model->node, IMM_NODE_SIZE, NULL);

  if (!staged)
    return NULL;
  if (n_dimensions < size->n_children)
    imm_patch_replace (staged->step, size->children[n_dimensions - 1]->span.end, size->span.end,
                       "");
  for (guint axis = size->n_children; axis < MIN (n_dimensions, 3); axis++)
    imm_patch_append_item (
        staged->step, size,
        imm_model_find_parameter (model, usual_names[axis]) >= 0 ? usual_names[axis] : NEW_EXTENT);
  fit_borders (staged, model, n_dimensions);
  return imm_staged_edit_finish (staged, error);
}

static GArray *
list_offsets (const ImmSpace *space)
{
  GArray *offsets = g_array_new (FALSE, FALSE, sizeof (Offset));

  for (guint i = 0; i < space->n_directions; i++)
    g_array_append_vals (offsets, space->directions[i].offset, 1);
  return offsets;
}

static char *
spell_offsets (const GArray *offsets, guint n_dimensions)
{
  GString *text = g_string_new ("neighbors ");

  for (guint i = 0; i < offsets->len; i++) {
    g_string_append (text, i == 0 ? "(" : i % OFFSETS_PER_LINE ? ", (" : ",\n  (");
    for (guint axis = 0; axis < n_dimensions; axis++)
      g_string_append_printf (text, "%s%d", axis ? ", " : "",
                              g_array_index (offsets, Offset, i).along[axis]);
    g_string_append_c (text, ')');
  }
  return g_string_free (text, FALSE);
}

static char *
spell_named (ImmNeighbourhood neighbourhood, int radius)
{
  if (radius > 1)
    return g_strdup_printf ("neighbors %s radius %d", neighbourhood_names[neighbourhood], radius);
  return g_strconcat ("neighbors ", neighbourhood_names[neighbourhood], NULL);
}

static ImmPatch *
set_neighbours (const ImmProgram *program, const ImmModel *model, const char *text, GError **error)
{
  return set_member (program, model, imm_space_node_find (model->node, IMM_NODE_NEIGHBORS, NULL),
                     IMM_NODE_NEIGHBORS, text, error);
}

ImmPatch *
imm_edit_set_neighbours (const ImmProgram *program, const ImmModel *model,
                         ImmNeighbourhood neighbourhood, int radius, GError **error)
{
  g_autoptr (GArray) offsets = list_offsets (&model->space);
  g_autofree char *text = neighbourhood == IMM_NEIGHBOURS_LISTED
                              ? spell_offsets (offsets, model->space.n_dimensions)
                              : spell_named (neighbourhood, radius);

  return set_neighbours (program, model, text, error);
}

static int
measure_offset (const int along[3], ImmNeighbourhood neighbourhood)
{
  if (neighbourhood == IMM_NEIGHBOURS_MOORE)
    return MAX (ABS (along[0]), MAX (ABS (along[1]), ABS (along[2])));
  return ABS (along[0]) + ABS (along[1]) + ABS (along[2]);
}

/* The radius at which the offsets are all of that neighbourhood, or 0. */
static int
find_radius (const GArray *offsets, guint n_dimensions, ImmNeighbourhood neighbourhood)
{
  int radius = 0;
  double r, n_cells;

  for (guint i = 0; i < offsets->len; i++) {
    int distance = measure_offset (g_array_index (offsets, Offset, i).along, neighbourhood);

    if (distance == 0)
      return 0;
    radius = MAX (radius, distance);
  }
  r = radius;
  if (neighbourhood == IMM_NEIGHBOURS_MOORE || n_dimensions == 1)
    n_cells = pow (2 * r + 1, n_dimensions);
  else
    n_cells = n_dimensions == 2 ? 2 * r * (r + 1) + 1 : (2 * r + 1) * (2 * r * (r + 1) + 3) / 3;
  return offsets->len + 1 == n_cells ? radius : 0;
}

static void
toggle_offset (GArray *offsets, Offset offset)
{
  for (guint i = 0; i < offsets->len; i++) {
    if (memcmp (&g_array_index (offsets, Offset, i), &offset, sizeof offset) == 0) {
      g_array_remove_index (offsets, i);
      return;
    }
  }
  g_array_append_val (offsets, offset);
}

ImmPatch *
imm_edit_toggle_neighbour (const ImmProgram *program, const ImmModel *model, const int offset[3],
                           GError **error)
{
  g_autoptr (GArray) offsets = list_offsets (&model->space);
  guint n_dimensions = model->space.n_dimensions;
  g_autofree char *text = NULL;
  int radius;

  if (model->space.neighbourhood == IMM_NEIGHBOURS_HEX)
    return refuse (error, _ ("Single neighbours can be picked only among square cells."));
  toggle_offset (offsets, (Offset){ { offset[0], offset[1], offset[2] } });
  if (imm_space_node_find (model->node, IMM_NODE_FLOW, NULL) &&
      measure_offset (offset, IMM_NEIGHBOURS_MOORE) > 0)
    toggle_offset (offsets, (Offset){ { -offset[0], -offset[1], -offset[2] } });
  if (offsets->len == 0)
    return refuse (error, _ ("A cell needs at least one neighbour."));
  if ((radius = find_radius (offsets, n_dimensions, IMM_NEIGHBOURS_MOORE)))
    text = spell_named (IMM_NEIGHBOURS_MOORE, radius);
  else if ((radius = find_radius (offsets, n_dimensions, IMM_NEIGHBOURS_VON_NEUMANN)))
    text = spell_named (IMM_NEIGHBOURS_VON_NEUMANN, radius);
  else
    text = spell_offsets (offsets, n_dimensions);

  ImmPatch *patch = set_neighbours (program, model, text, error);
  if (!patch && error && offsets->len < model->space.n_directions &&
      imm_edit_error_get_users (*error))
    imm_edit_error_reword (error, _ ("That neighbour is still used by %s."),
                           imm_edit_error_get_users (*error));
  return patch;
}

static ImmPatch *
set_borders (const ImmProgram *program, const ImmModel *model, const ImmBorder borders[3],
             GError **error)
{
  g_autofree char *text = spell_borders (borders, model->space.n_dimensions);
  g_autofree char *before = spell_borders (model->space.borders, model->space.n_dimensions);

  if (g_str_equal (text, before))
    return set_member (program, model, NULL, IMM_NODE_BORDER, NULL, error);
  return set_member (program, model, imm_space_node_find (model->node, IMM_NODE_BORDER, NULL),
                     IMM_NODE_BORDER, text, error);
}

ImmPatch *
imm_edit_set_border (const ImmProgram *program, const ImmModel *model, ImmBorder border,
                     GError **error)
{
  return set_borders (program, model, (ImmBorder[]){ border, border, border }, error);
}

ImmPatch *
imm_edit_set_axis_border (const ImmProgram *program, const ImmModel *model, guint axis,
                          ImmBorder border, GError **error)
{
  ImmBorder borders[3];

  for (guint other = 0; other < 3; other++)
    borders[other] = other == axis || border == IMM_BORDER_RULE ? border
                     : model->space.border_rule                 ? IMM_BORDER_FIXED
                                                                : model->space.borders[other];
  return set_borders (program, model, borders, error);
}

ImmPatch *
imm_edit_set_mask (const ImmProgram *program, const ImmModel *model, int variable, GError **error)
{
  g_autofree char *text =
      variable >= 0 ? g_strconcat ("mask ", model->variables[variable].name, NULL) : NULL;

  return set_member (program, model, imm_space_node_find (model->node, IMM_NODE_MASK, NULL),
                     IMM_NODE_MASK, text, error);
}

static const ImmNode *
find_timing (const ImmModel *model)
{
  return imm_space_node_find (model->node, model->space.step ? IMM_NODE_STEP : IMM_NODE_DELAY,
                              NULL);
}

ImmSpaceTiming
imm_space_read_timing (const ImmModel *model, char **duration)
{
  const ImmNode *node = find_timing (model);

  *duration = node ? imm_node_copy_text (node->children[0]) : g_strdup ("1");
  if (model->space.step)
    return IMM_TIMING_STEPPED;
  return model->space.transport ? IMM_TIMING_TRANSPORT : IMM_TIMING_INERTIAL;
}

ImmPatch *
imm_edit_set_timing (const ImmProgram *program, const ImmModel *model, ImmSpaceTiming timing,
                     const char *duration, GError **error)
{
  g_autofree char *text = g_strconcat (timing == IMM_TIMING_STEPPED ? "step " : "delay ", duration,
                                       timing == IMM_TIMING_TRANSPORT ? " transport" : "", NULL);

  if (!imm_check_expression (duration, error))
    return NULL;
  return set_member (program, model, find_timing (model), IMM_NODE_STEP, text, error);
}
