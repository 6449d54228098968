#include "edit/atomic/places.h"

#include "edit/coupled/member-lookup.h"

#include <math.h>

#define FARTHEST 1e5

static gboolean
read_place (const ImmNode *node, ImmGraphPoint *place)
{
  if (node == NULL || !imm_node_read_place (node, &place->x, &place->y))
    return FALSE;
  *place = (ImmGraphPoint){ CLAMP (place->x, -FARTHEST, FARTHEST),
                            CLAMP (place->y, -FARTHEST, FARTHEST) };
  return TRUE;
}

gboolean
imm_phase_find_place (const ImmModel *model, const char *phase, ImmGraphPoint *place)
{
  for (; model != NULL && model->node->kind == IMM_NODE_ATOMIC; model = model->base)
    if (read_place (imm_member_find (model->node, IMM_MEMBER_PHASE, phase), place))
      return TRUE;
  return FALSE;
}

static const ImmNode *
find_bend (const ImmNode *model, const char *from, const char *to)
{
  const ImmNode *members = imm_model_node_get_members (model);

  for (guint i = 0; i < members->n_children; i++) {
    const ImmNode *bend = members->children[i];

    if (bend->kind == IMM_NODE_BEND && g_str_equal (bend->children[0]->name, from) &&
        g_str_equal (bend->children[1]->name, to))
      return bend;
  }
  return NULL;
}

gboolean
imm_arrow_find_bend (const ImmModel *model, const char *from, const char *to, ImmGraphPoint *bend)
{
  for (; model != NULL && model->node->kind == IMM_NODE_ATOMIC; model = model->base)
    if (read_place (find_bend (model->node, from, to), bend))
      return TRUE;
  return FALSE;
}

/* Only a phase that the model names itself can have a place. One that restates them all sets their
 * order, so they are written in the order that they have, with their colours. */
static void
restate_phases (ImmStagedEdit *staged, const ImmModel *model)
{
  const ImmType *phases = model->atomic.phases;
  g_autoptr (GPtrArray) lines = imm_node_collect (staged->model, IMM_NODE_PHASES);
  g_autoptr (GString) line = g_string_new ("phases");
  gboolean is_complete = TRUE;

  for (guint i = 0; i < phases->n_members; i++) {
    ImmMember phase = { IMM_MEMBER_PHASE, phases->members[i], NULL, model->atomic.phase_colors[i] };
    g_autofree char *spelled = imm_member_spell (&phase);

    is_complete &= imm_member_find (staged->model, IMM_MEMBER_PHASE, phase.name) != NULL;
    g_string_append_printf (line, "%s %s", i > 0 ? "," : "", spelled);
  }
  if (is_complete)
    return;
  for (guint i = 1; i < lines->len; i++)
    imm_patch_remove_statement (staged->step, lines->pdata[i]);
  if (lines->len > 0)
    imm_patch_replace_node (staged->step, lines->pdata[0], line->str);
  else
    imm_staged_edit_add_member (staged, IMM_NODE_PHASES, NULL, line->str);
  imm_staged_edit_commit (staged);
}

static gboolean
is_same_place (ImmGraphPoint a, ImmGraphPoint b)
{
  return fabs (a.x - b.x) < 0.5 && fabs (a.y - b.y) < 0.5;
}

static void
set_place (ImmStagedEdit *staged, const ImmNode *node, ImmGraphPoint place)
{
  ImmGraphPoint old;

  if (node != NULL && (!read_place (node, &old) || !is_same_place (old, place)))
    imm_patch_set_place (staged->step, node, place.x, place.y);
}

static void
place_phases (ImmStagedEdit *staged, const ImmModel *model, const ImmGraphPoint *places)
{
  const ImmType *phases = model->atomic.phases;
  gboolean all_stay = TRUE;
  ImmGraphPoint old;

  for (guint i = 0; i < phases->n_members && all_stay; i++)
    all_stay =
        imm_phase_find_place (model, phases->members[i], &old) && is_same_place (old, places[i]);
  if (all_stay)
    return;
  restate_phases (staged, model);
  for (guint i = 0; i < phases->n_members; i++)
    set_place (staged, imm_member_find (staged->model, IMM_MEMBER_PHASE, phases->members[i]),
               places[i]);
  imm_staged_edit_commit (staged);
}

ImmPatch *
imm_edit_place_phases (const ImmProgram *program, const ImmModel *model,
                       const ImmGraphPoint *places, GError **error)
{
  g_autoptr (ImmStagedEdit) staged = imm_staged_edit_new (program, model->node, error);

  if (staged == NULL)
    return NULL;
  place_phases (staged, model, places);
  return imm_staged_edit_finish (staged, error);
}

ImmPatch *
imm_edit_add_placed_phase (const ImmProgram *program, const ImmModel *model, const ImmMember *phase,
                           const ImmGraphPoint *places, GError **error)
{
  g_autoptr (ImmStagedEdit) staged = imm_staged_edit_new (program, model->node, error);

  if (staged == NULL)
    return NULL;
  place_phases (staged, model, places);
  if (!imm_staged_edit_declare (staged, model, phase, error))
    return NULL;
  set_place (staged, imm_member_find (staged->model, IMM_MEMBER_PHASE, phase->name),
             places[model->atomic.phases->n_members]);
  return imm_staged_edit_finish (staged, error);
}

ImmPatch *
imm_edit_bend_arrow (const ImmProgram *program, const ImmModel *model, const char *from,
                     const char *to, const ImmGraphPoint *bend, const ImmGraphPoint *places,
                     GError **error)
{
  g_autoptr (ImmStagedEdit) staged = imm_staged_edit_new (program, model->node, error);
  g_autofree char *line = g_strdup_printf ("bend %s -> %s @ (0, 0)", from, to);

  if (staged == NULL)
    return NULL;
  if (bend != NULL) {
    place_phases (staged, model, places);
    if (find_bend (staged->model, from, to) == NULL)
      imm_staged_edit_add_member (staged, IMM_NODE_BEND, NULL, line);
    set_place (staged, find_bend (staged->model, from, to), *bend);
  } else if (find_bend (staged->model, from, to) != NULL) {
    imm_patch_remove_statement (staged->step, find_bend (staged->model, from, to));
  }
  return imm_staged_edit_finish (staged, error);
}

void
imm_staged_edit_drop_bends (ImmStagedEdit *self, const char *phase)
{
  g_autoptr (GPtrArray) bends = imm_node_collect (self->model, IMM_NODE_BEND);

  for (guint i = 0; i < bends->len; i++)
    if (phase == NULL || imm_node_find_child (bends->pdata[i], IMM_NODE_NAME, phase) != NULL)
      imm_patch_remove_statement (self->step, bends->pdata[i]);
  imm_staged_edit_commit (self);
}

ImmPatch *
imm_edit_forget_phase_places (const ImmProgram *program, const ImmModel *model, GError **error)
{
  g_autoptr (ImmStagedEdit) staged = imm_staged_edit_new (program, model->node, error);
  g_autoptr (GPtrArray) phases = imm_node_collect (model->node, IMM_NODE_PHASE);

  if (staged == NULL)
    return NULL;
  for (guint i = 0; i < phases->len; i++) {
    const ImmNode *phase = phases->pdata[i];
    ImmNode place = { .span = phase->span };

    place.span.start = imm_node_find_end_before_place (phase);
    if (phase->children[IMM_NODE_PLACE] != NULL)
      imm_patch_replace_node (staged->step, &place, "");
  }
  imm_staged_edit_drop_bends (staged, NULL);
  return imm_staged_edit_finish (staged, error);
}
