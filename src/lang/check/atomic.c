#include "lang/check/atomic.h"

#include "lang/check/diagnostics.h"
#include "lang/check/members.h"
#include "lang/check/models.h"
#include "lang/check/types.h"

static int
find_phase (const GPtrArray *nodes, const char *name)
{
  for (guint i = 0; i < nodes->len; i++)
    if (is_named (nodes->pdata[i], name))
      return (int) i;
  return -1;
}

/* A derived model adds to its base's phases. If it restates them all, its own order holds. */
static GPtrArray *
list_phases (ImmChecker *self, const Layer *layer)
{
  g_autoptr (GPtrArray) inherited =
      layer->base ? list_phases (self, layer->base) : g_ptr_array_new ();
  g_autoptr (GPtrArray) own = g_ptr_array_new ();
  g_autoptr (GPtrArray) added = g_ptr_array_new ();
  guint n_restated = 0;

  for (guint i = 0; i < members_of (layer)->n_children; i++) {
    const ImmNode *list = members_of (layer)->children[i];

    for (guint j = 0; list->kind == IMM_NODE_PHASES && j < list->n_children; j++)
      if (own->len <= MAX_MEMBERS)
        g_ptr_array_add (own, (ImmNode *) list->children[j]);
  }
  for (guint i = 0; i < own->len; i++) {
    const ImmNode *phase = own->pdata[i];
    int index = find_phase (inherited, phase->name);

    if (index < 0) {
      g_ptr_array_add (added, own->pdata[i]);
      continue;
    }
    add_reference (self, phase->name_span, inherited->pdata[index], IMM_SYMBOL_MEMBER, NULL);
    inherited->pdata[index] = own->pdata[i];
    n_restated++;
  }
  if (n_restated >= inherited->len)
    return g_steal_pointer (&own);
  g_ptr_array_extend (inherited, added, NULL, NULL);
  return g_steal_pointer (&inherited);
}

static const char *
check_color (ImmChecker *self, const ImmNode *color)
{
  if (!color)
    return NULL;
  if (color->name[0] == '#' && strlen (color->name) == 7 &&
      strspn (color->name + 1, "0123456789abcdefABCDEF") == 6)
    return color->name;
  check_error (self, color->span, _ ("Write a colour as \"#rrggbb\", such as \"#e69f00\"."));
  return NULL;
}

static void
check_place (ImmChecker *self, const ImmNode *node)
{
  double x, y;

  if (node->children[IMM_NODE_PLACE] && !imm_node_read_place (node, &x, &y))
    check_error (self, node->children[IMM_NODE_PLACE]->span,
                 _ ("A place in the phase graph is two numbers, as in “@ (0, 40)”."));
}

/* A bend only changes the picture, so one that names no phase does not stop the model. */
static void
check_bend (ImmChecker *self, const DeclaredType *phases, const ImmNode *bend)
{
  check_place (self, bend);
  for (guint end = 0; end < 2; end++) {
    const ImmNode *name = bend->children[end];
    int phase = imm_type_find_member (&phases->type, name->name);

    if (phase < 0)
      check_warning (self, name->span, _ ("There is no phase “%s”, so this bends nothing."),
                     name->name);
    else if (phases->parts)
      add_reference (self, name->span, phases->parts[phase]->node, IMM_SYMBOL_MEMBER, NULL);
  }
}

void
declare_phases (ImmChecker *self, Model *model)
{
  g_autoptr (GPtrArray) nodes = list_phases (self, model->layer);
  const DeclaredType *phases;
  const char **colors = CHECKER_NEW (self, const char *, nodes->len + 1);

  if (nodes->len > 0) {
    phases = declare_enum (self, "Phase", nodes, context_of (model->layer));
  } else {
    g_ptr_array_add (nodes, (char *) "passive");
    phases = new_enum (self, "Phase", nodes);
  }
  for (guint i = 0; phases->parts && i < phases->type.n_members; i++) {
    colors[i] = check_color (self, phases->parts[i]->node->children[0]);
    check_place (self, phases->parts[i]->node);
  }
  for (guint i = 0; i < members_of (model->layer)->n_children; i++)
    if (members_of (model->layer)->children[i]->kind == IMM_NODE_BEND)
      check_bend (self, phases, members_of (model->layer)->children[i]);
  model->public.atomic.phases = &phases->type;
  model->public.atomic.phase_colors = colors;
}

static const ImmFunction *
check_transition (ImmChecker *self, Model *model, Purpose block)
{
  return (const ImmFunction *) check_model_block (self, model->layer, block, block);
}

void
check_atomic (ImmChecker *self, Model *model)
{
  ImmAtomic *atomic = &model->public.atomic;

  atomic->init = check_transition (self, model, PURPOSE_INIT);
  atomic->external = check_transition (self, model, PURPOSE_EXTERNAL);
  atomic->output = check_transition (self, model, PURPOSE_OUTPUT);
  atomic->internal = check_transition (self, model, PURPOSE_INTERNAL);
  atomic->confluent = check_transition (self, model, PURPOSE_CONFLUENT);
}
