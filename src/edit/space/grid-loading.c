#include "edit/space/grid-loading.h"

#include "edit/space/member-order.h"
#include "edit/space/shape.h"

/* Values that are copied into the text no longer have their file to tell it. */
static void
keep_cell_size (ImmStagedEdit *staged, double cell_size)
{
  g_autofree char *number =
      imm_value_format (&imm_type_real, (ImmValue){ .real = cell_size }, IMM_SPELL_SOURCE);
  g_autofree char *text = g_strconcat ("cell_size ", number, NULL);

  imm_staged_space_set (staged, imm_space_node_find (staged->model, IMM_NODE_CELL_SIZE, NULL),
                        IMM_NODE_CELL_SIZE, text);
}

ImmPatch *
imm_edit_take_grid (const ImmProgram *program, const ImmModel *model, const ImmGridLoading *loading,
                    GError **error)
{
  g_autoptr (ImmStagedEdit) staged = imm_staged_edit_new (program, model->node, error);
  const ImmGrid *grid = loading->grid;
  int variable = loading->variable;

  if (!staged)
    return NULL;
  if (loading->resizes &&
      !imm_staged_space_take (staged, imm_edit_resize_to_grid (program, model, grid->size, error)))
    return NULL;
  if (loading->masks != (model->space.mask == variable) &&
      !imm_staged_space_take (
          staged, imm_edit_set_mask (program, model, loading->masks ? variable : -1, error)))
    return NULL;
  if (!imm_staged_space_take (
          staged, loading->name
                      ? imm_edit_load_grid (program, model, variable, loading->name, error)
                      : imm_edit_embed_grid (program, model, variable, grid, error)))
    return NULL;
  imm_staged_edit_commit (staged);
  if (!loading->name && grid->place.cell_size[0] > 0)
    keep_cell_size (staged, grid->place.cell_size[0]);
  return imm_staged_edit_finish (staged, error);
}
