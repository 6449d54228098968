#include "edit/coupled/remedies.h"

#include "edit/coupled/inheritance.h"

#include <glib/gi18n.h>

/* Comparing every coupling with every other would hold the window up in a model beyond this. */
#define MOST_STEPS 1000
/* The width of a Dealer's box and of the wires after it. */
#define DEALER_ROOM 240

static gboolean
is_library (const ImmModel *model, const char *name)
{
  return model != NULL && g_str_equal (model->node->name, name) &&
         g_str_equal (model->node->span.source->path, IMM_LIBRARY_PATH);
}

/* Unless the file has no library, or hides the name. */
static gboolean
can_use (const ImmProgram *program, const char *name)
{
  return is_library (imm_program_find_model (program, name), name);
}

static gboolean
is_in_main_file (const ImmProgram *program, const ImmNode *node)
{
  return node->span.source == ((const ImmSyntax *) program->files->pdata[0])->source;
}

static gboolean
is_editable (const ImmProgram *program, const ImmModel *model)
{
  return !program->has_errors && model->kind == IMM_MODEL_COUPLED &&
         is_in_main_file (program, model->node);
}

/* A draw that is made once */

static ImmRemedyKind
choose_for_draw (const ImmProgram *program, const ImmModelCall *call, guint parameter)
{
  const ImmModel *type = call->model;
  const char *name = type->parameters[parameter].name;

  if (is_in_main_file (program, type->node))
    return IMM_REMEDY_RANDOM;
  /* A Station has another default for `room`. */
  if (g_str_equal (name, "service") && can_use (program, "Station") &&
      (is_library (type, "Processor") || is_library (type, "FifoProcessor") ||
       (is_library (type, "BalkingProcessor") && call->arguments[parameter + 1] != NULL)))
    return IMM_REMEDY_STATION;
  if (g_str_equal (name, "period") && can_use (program, "Source") &&
      (is_library (type, "Generator") || is_library (type, "RandomGenerator")))
    return IMM_REMEDY_SOURCE;
  return IMM_REMEDY_NONE;
}

static gboolean
find_draw (const ImmPlan *plan, ImmSpan span, ImmRemedy *remedy)
{
  for (guint i = 0; i < plan->length; i++) {
    const ImmPlanStep *step = remedy->step = plan->steps[i];
    const ImmModelCall *call =
        step->kind == IMM_PLAN_COMPONENT && step->n_calls == 1 ? step->calls : NULL;

    for (guint k = 0; call != NULL && k < call->model->n_declared_parameters; k++)
      if (call->arguments[k] != NULL && (call->arguments[k]->effects & IMM_EFFECT_DRAWS) &&
          imm_span_equal (call->arguments[k]->span, span)) {
        remedy->parameter = k;
        return TRUE;
      }
    if (step->kind != IMM_PLAN_BASE &&
        (find_draw (&step->body, span, remedy) || find_draw (&step->otherwise, span, remedy)))
      return TRUE;
  }
  return FALSE;
}

ImmRemedy
imm_remedy_for_warning (const ImmProgram *program, ImmSpan span)
{
  for (guint i = 0; i < program->models->len; i++) {
    ImmRemedy remedy = { .model = program->models->pdata[i] };

    if (is_editable (program, remedy.model) && imm_node_contains (remedy.model->node, span) &&
        find_draw (&remedy.model->coupled.plan, span, &remedy)) {
      remedy.kind = choose_for_draw (program, remedy.step->calls, remedy.parameter);
      return remedy;
    }
  }
  return (ImmRemedy){ .kind = IMM_REMEDY_NONE };
}

/* The two types take their arguments in the same order, but for those that have to be named. */
static void
change_type (ImmPatch *patch, const ImmRemedy *remedy)
{
  const ImmModelCall *call = remedy->step->calls;
  const ImmNode *argument = imm_call_find_argument (call, remedy->parameter)->parent;
  const ImmNode *room = is_library (call->model, "BalkingProcessor")
                            ? imm_call_find_argument (call, 1)->parent
                            : NULL;
  gboolean is_source = remedy->kind == IMM_REMEDY_SOURCE;

  imm_patch_replace (patch, call->node->name_span.start, call->node->name_span.end,
                     is_source ? "Source" : "Station");
  if (is_source && argument->name != NULL)
    imm_patch_replace (patch, argument->name_span.start, argument->name_span.end, "gap");
  if (room != NULL && room->name == NULL)
    imm_patch_insert (patch, room->span.start, "room: ");
}

/* Jobs that are copied */

static gboolean
is_server (const ImmModel *model, const ImmEndpoint *end)
{
  const ImmComponentName *component =
      end->component >= 0 ? &model->coupled.components[end->component] : NULL;

  if (component == NULL || component->n_candidates != 1 || !g_str_equal (end->port, "in"))
    return FALSE;
  for (const ImmModel *type = component->candidates[0];
       type != NULL && !is_library (type, "NamedProcessor"); type = type->base)
    if (is_library (type, "Station") || is_library (type, "Processor") ||
        is_library (type, "PriorityProcessor"))
      return TRUE;
  return FALSE;
}

static gboolean
is_unconditional (const ImmPlanStep *step)
{
  return step->kind == IMM_PLAN_COUPLE && !imm_coupling_has_clauses (step->node);
}

static gboolean
have_same_source (const ImmPlanStep *one, const ImmPlanStep *other)
{
  if (one->ends->component != other->ends->component ||
      !g_str_equal (one->ends->port, other->ends->port))
    return FALSE;

  g_autofree char *first = imm_node_copy_text (one->ends->node);
  g_autofree char *second = imm_node_copy_text (other->ends->node);
  return g_str_equal (first, second);
}

/* The ends (ImmNode) at servers of all the model's couplings from the same port as this one. */
static GPtrArray *
list_servers (const ImmModel *model, const ImmPlanStep *step)
{
  GPtrArray *ends = g_ptr_array_new ();

  for (guint i = 0; i < model->coupled.plan.length; i++) {
    const ImmPlanStep *other = model->coupled.plan.steps[i];

    for (guint k = 1; is_unconditional (other) && k < other->n_ends; k++)
      if (have_same_source (step, other) && is_server (model, &other->ends[k]))
        g_ptr_array_add (ends, (gpointer) other->ends[k].node);
  }
  return ends;
}

/* The one coupling of `for i in 0..n { couple source.out -> server[i].in }`, or NULL. */
static const ImmPlanStep *
match_copying_loop (const ImmModel *model, const ImmPlanStep *loop)
{
  const ImmPlanStep *step =
      loop->kind == IMM_PLAN_FOR && loop->limit != NULL && loop->body.length == 1
          ? loop->body.steps[0]
          : NULL;

  if (step == NULL || !is_unconditional (step) || step->n_ends != 2 ||
      step->ends[0].member != NULL || step->ends[0].port_member != NULL ||
      step->ends[1].member == NULL || !is_server (model, &step->ends[1]))
    return NULL;
  return g_strcmp0 (loop->node->children[0]->children[0]->name, "0") == 0 ? step : NULL;
}

/* Only the first coupling of a port to a server counts, so that each port is listed once. */
static gboolean
starts_copying (const ImmModel *model, const ImmPlanStep *step)
{
  gboolean has_server = FALSE;

  for (guint k = 1; is_unconditional (step) && k < step->n_ends; k++)
    has_server |= is_server (model, &step->ends[k]);

  g_autoptr (GPtrArray) servers = has_server ? list_servers (model, step) : NULL;
  return has_server && servers->len > 1 && imm_node_is_within (servers->pdata[0], step->node);
}

GArray *
imm_list_copied_jobs (const ImmProgram *program)
{
  GArray *remedies = g_array_new (FALSE, FALSE, sizeof (ImmRemedy));

  for (guint i = 0; i < program->models->len; i++) {
    const ImmModel *model = program->models->pdata[i];

    if (!is_editable (program, model) || model->coupled.plan.length > MOST_STEPS)
      continue;
    for (guint k = 0; k < model->coupled.plan.length; k++) {
      ImmRemedy remedy = { IMM_REMEDY_DEALER, model, model->coupled.plan.steps[k], 0 };

      if ((match_copying_loop (model, remedy.step) != NULL ||
           starts_copying (model, remedy.step)) &&
          can_use (program, "Dealer"))
        g_array_append_val (remedies, remedy);
    }
  }
  return remedies;
}

char *
imm_remedy_spell_source (const ImmRemedy *self)
{
  const ImmPlanStep *inner = match_copying_loop (self->model, self->step);

  return imm_node_copy_text ((inner != NULL ? inner : self->step)->ends->node);
}

/* Both give the number of the dealer's outputs, and add the couplings that are still to be made. */
static char *
deal_in_loop (ImmPatch *patch, const ImmRemedy *remedy, const char *dealer, GString *couplings)
{
  const ImmNode *loop = remedy->step->node;
  g_autofree char *source = imm_remedy_spell_source (remedy);
  g_autofree char *output = g_strdup_printf ("%s.out[%s]", dealer, loop->name);

  imm_patch_replace_node (patch, remedy->step->body.steps[0]->ends->node, output);
  g_string_append_printf (couplings, "couple %s -> %s.in", source, dealer);
  return imm_node_copy_text (loop->children[0]->children[1]);
}

static char *
deal_to_each (ImmPatch *patch, const ImmRemedy *remedy, const char *dealer, GString *couplings)
{
  g_autoptr (GPtrArray) servers = list_servers (remedy->model, remedy->step);
  g_autoptr (GHashTable) others = g_hash_table_new (NULL, NULL);
  g_autofree char *input = g_strconcat (dealer, ".in", NULL);

  imm_patch_replace_node (patch, servers->pdata[0], input);
  for (guint i = 0; i < servers->len; i++) {
    g_autofree char *server = imm_node_copy_text (servers->pdata[i]);

    g_string_append_printf (couplings, "%scouple %s.out[%u] -> %s", i > 0 ? "\n" : "", dealer, i,
                            server);
    if (i > 0)
      g_hash_table_add (others, servers->pdata[i]);
  }
  imm_patch_remove_ends (patch, remedy->model->node, others);
  return g_strdup_printf ("%u", servers->len);
}

/* Moves the servers and all to their right out of the way. FALSE unless they have places. */
static gboolean
make_room (ImmPatch *patch, const ImmRemedy *remedy, ImmPlace *room)
{
  g_autoptr (GPtrArray) servers = list_servers (remedy->model, remedy->step);
  g_autoptr (GPtrArray) components = imm_node_collect (remedy->model->node, IMM_NODE_COMPONENT);
  ImmPlace place;

  *room = (ImmPlace){ .x = G_MAXDOUBLE };
  for (guint i = 0; i < servers->len; i++) {
    const char *name = imm_end_get_component (servers->pdata[i]);

    if (!imm_component_get_place (imm_model_find_component (remedy->model, name)->node, &place))
      return FALSE;
    room->x = MIN (room->x, place.x);
    room->y += place.y / servers->len;
  }
  for (guint i = 0; i < components->len; i++)
    if (imm_component_get_place (components->pdata[i], &place) && place.x >= room->x)
      imm_patch_set_place (patch, components->pdata[i], place.x + DEALER_ROOM, place.y);
  return TRUE;
}

static void
add_dealer (ImmEdit *edit, ImmPatch *patch, const ImmRemedy *remedy)
{
  g_autofree char *dealer = imm_edit_choose_name (edit, "dealer");
  g_autoptr (GString) couplings = g_string_new (NULL);
  g_autofree char *count = (remedy->step->kind == IMM_PLAN_FOR ? deal_in_loop : deal_to_each) (
      patch, remedy, dealer, couplings);
  ImmPlace room;
  g_autofree char *at = imm_spell_place (
      remedy->step->kind != IMM_PLAN_FOR && make_room (patch, remedy, &room) ? &room : NULL);
  g_autofree char *component =
      g_strdup_printf ("component %s = Dealer(n: %s)%s", dealer, count, at);

  imm_edit_insert_in_order (edit, patch, IMM_NODE_COMPONENT, component);
  imm_patch_insert_member (patch, imm_model_get_body (edit->model), remedy->step->node,
                           couplings->str);
}

char *
imm_remedy_get_label (const ImmRemedy *self)
{
  if (self->kind == IMM_REMEDY_DEALER)
    return g_strdup (_ ("Add a Dealer"));
  if (self->kind == IMM_REMEDY_RANDOM)
    return g_strdup_printf (_ ("Make “%s” Random"),
                            self->step->calls->model->parameters[self->parameter].name);
  return g_strdup_printf (_ ("Change to %s"),
                          self->kind == IMM_REMEDY_SOURCE ? "Source" : "Station");
}

ImmPatch *
imm_edit_remedy (const ImmProgram *program, const ImmRemedy *remedy, GError **error)
{
  g_auto (ImmEdit) edit = { 0 };
  ImmPatch *patch;

  imm_edit_init (&edit, program, remedy->model);
  patch = imm_edit_begin (&edit, error);
  if (patch == NULL)
    return NULL;
  if (remedy->kind == IMM_REMEDY_DEALER)
    add_dealer (&edit, patch, remedy);
  else if (remedy->kind == IMM_REMEDY_RANDOM)
    imm_patch_insert (
        patch,
        remedy->step->calls->model->parameters[remedy->parameter].node->children[0]->span.start,
        "random ");
  else
    change_type (patch, remedy);
  return imm_edit_finish (&edit, patch, error);
}
