#include "lang/check/paint-load-view.h"

#include "lang/check/calls.h"
#include "lang/check/diagnostics.h"
#include "lang/check/functions.h"
#include "lang/check/models.h"
#include "lang/check/space.h"
#include "lang/check/types.h"
#include "lang/check/used-files.h"
#include "lang/pattern.h"
#include "lang/view.h"

static void
check_mask (ImmChecker *self, const ImmNode *texts, ImmPaint *paint)
{
  g_autoptr (GArray) runs = g_array_new (FALSE, FALSE, sizeof (ImmPaintRun));
  const ImmNode *faulty;

  if (!imm_pattern_read (texts, runs, &faulty))
    check_error (self, faulty->span, "%s", imm_pattern_explain ());
  paint->runs = imm_arena_copy_array (self->arena, runs);
  paint->n_runs = runs->len;
}

static ImmPaint
check_paint (ImmChecker *self, Model *model, const ImmNode *node)
{
  ImmPaint paint = { .variable = check_space_variable (self, model, node), .node = node };
  const ImmVariable *variable =
      paint.variable < 0 ? NULL : &model->public.variables[paint.variable];
  const ImmType *type = variable ? variable->type : &imm_type_invalid;
  NameContext context = context_of (model->layer);

  if (variable && variable->kind == IMM_VARIABLE_FLOW)
    check_error (self, node->name_span, _ ("A flow has no initial values."));
  if (node->kind == IMM_NODE_LOAD) {
    if (check_relative_path (self, node->children[0]))
      paint.file = node->children[0]->name;
    return paint;
  }
  check_cell_place (self, context, &model->public.space, node->children[1], paint.place);
  paint.value = check_lone_value (self, context, PURPOSE_CONSTANT, node->children[0], type);
  if (paint.value)
    check_mask (self, node->children[2], &paint);
  else
    paint.rows = check_lone_value (self, context, PURPOSE_CONSTANT, node->children[2],
                                   list_type (self, list_type (self, type)));
  return paint;
}

static void
check_show (ImmChecker *self, const ImmModel *model, const ImmVariable *variable,
            const ImmNode *node)
{
  ImmShow show = imm_variable_get_show (variable);

  if (show == IMM_SHOW_NOT)
    check_error (self, node->span, _ ("Write show: \"over\", \"dots\", \"arrows\" or \"beside\"."));
  else if (!imm_variable_can_show (model, variable, show))
    check_warning (self, node->span,
                   _ ("“%s” cannot be shown like that. Arrows need a flow. A record, and any "
                      "variable of a line of cells, can only be shown beside."),
                   variable->name);
}

static void
check_flag (ImmChecker *self, const ImmNode *node, const char *name)
{
  g_autofree char *text = node ? imm_span_copy_text (node->span) : NULL;

  if (node && (!node->parent->name || !(g_str_equal (text, "true") || g_str_equal (text, "false"))))
    check_error (self, node->span, _ ("Write “%s: true” or “%s: false”."), name, name);
}

static void
check_view (ImmChecker *self, Model *model, const ImmNode *node)
{
  static const ImmParameter settings[] = {
    { .name = "colors" }, { .name = "bounds" }, { .name = "low" },  { .name = "high" },
    { .name = "relief" }, { .name = "show" },   { .name = "grid" }, { .name = "whole" },
  };
  const ImmNode **given =
      match_arguments (self, node, node->children[0], settings, G_N_ELEMENTS (settings));
  const ImmType *texts = list_type (self, &imm_type_text);
  int index = check_space_variable (self, model, node);
  NameContext context = context_of (model->layer);
  ImmView *view;

  if (index < 0 || !given)
    return;
  view = (ImmView *) &model->public.variables[index].view;
  if (view->node)
    check_duplicate (self, node, view->node);
  *view = (ImmView){
    .node = node,
    .colors = check_lone_value (self, context, PURPOSE_CONSTANT, given[0], NULL),
    .bounds = check_lone_value (self, context, PURPOSE_CONSTANT, given[1],
                                list_type (self, &imm_type_real)),
    .low = check_lone_value (self, context, PURPOSE_CONSTANT, given[2], &imm_type_real),
    .high = check_lone_value (self, context, PURPOSE_CONSTANT, given[3], &imm_type_real),
    .relief = check_lone_value (self, context, PURPOSE_CONSTANT, given[4], &imm_type_bool),
  };
  if (given[5])
    check_show (self, &model->public, &model->public.variables[index], given[5]);
  check_flag (self, given[6], "grid");
  check_flag (self, given[7], "whole");
  if (view->colors && view->colors->result != &imm_type_text &&
      !type_accepts (texts, view->colors->result))
    check_error (self, given[0]->span, _ ("Give the name of a colour map, or a list of colours."));
}

void
check_paint_load_view (ImmChecker *self, Model *model)
{
  g_autoptr (GArray) paints = g_array_new (FALSE, FALSE, sizeof (ImmPaint));
  const ImmNode *members = members_of (model->layer);

  for (guint i = 0; i < members->n_children; i++) {
    const ImmNode *node = members->children[i];

    if (node->kind == IMM_NODE_PAINT || node->kind == IMM_NODE_LOAD) {
      ImmPaint paint = check_paint (self, model, node);

      g_array_append_val (paints, paint);
    } else if (node->kind == IMM_NODE_VIEW) {
      check_view (self, model, node);
    }
  }
  model->public.space.paints = imm_arena_copy_array (self->arena, paints);
  model->public.space.n_paints = paints->len;
}
