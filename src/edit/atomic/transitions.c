#include "edit/atomic/transitions.h"

#include "edit/atomic/branches.h"
#include "edit/atomic/by-phase.h"
#include "edit/atomic/durations.h"
#include "edit/atomic/outputs.h"
#include "edit/atomic/overriding.h"
#include "edit/atomic/statements.h"
#include "edit/declare.h"
#include "edit/names.h"
#include "edit/port-sizes.h"
#include "lang/ports.h"

#include <glib/gi18n.h>

void
imm_drawn_transition_clear (ImmDrawnTransition *self)
{
  char **texts[] = { &self->from,    &self->to,   &self->input, &self->guard,  &self->chance,
                     &self->actions, &self->stay, &self->after, &self->outputs };

  for (guint i = 0; i < G_N_ELEMENTS (texts); i++)
    g_clear_pointer (texts[i], g_free);
}

static gboolean
differ (const char *a, const char *b)
{
  return g_strcmp0 (a, b) != 0;
}

/* The code of an edge. Each part may be NULL. */
typedef struct {
  const ImmNode *move;   /* the `hold`, `passivate` or `phase =` that names its target outright */
  const ImmNode *body;   /* the statements around it, if they are only actions and then the move */
  const ImmNode *branch; /* for the edge's phase, which those stand directly in */
  const ImmNode *outer;  /* the outermost branch for that phase around them */
} Code;

static gboolean
names_target (const ImmModel *model, const ImmNode *statement, const ImmDrawnEdge *edge)
{
  if (statement->kind == IMM_NODE_PASSIVATE && statement->children[0] == NULL)
    return !differ (model->atomic.phases->members[0], edge->to);
  if (statement->kind == IMM_NODE_ASSIGN)
    return edge->input != NULL && !differ (imm_assignment_get_phase (statement), edge->to);
  return !differ (imm_hold_get_phase (statement), edge->to);
}

static Code
find_code (const ImmModel *model, const ImmDrawnEdge *edge)
{
  const ImmModel *author = imm_model_find_author (model, edge->statement);
  const ImmNode *statement =
      author != NULL ? imm_model_node_find_statement (author->node, edge->statement.start) : NULL;
  Code code = { 0 };

  if (statement == NULL)
    return code;
  for (const ImmNode *node = statement; node->parent->parent != NULL; node = node->parent)
    if (imm_branch_of_statement (node, edge->from) != NULL)
      code.outer = node->parent->parent;
  code.move = names_target (model, statement, edge) ? statement : NULL;
  code.branch = imm_branch_of_statement (statement, edge->from);
  if (code.move == NULL && (code.branch == NULL || edge->input == NULL))
    return (Code){ .outer = code.outer };

  code.body = statement->parent;
  for (guint i = 0; code.body != NULL && i < code.body->n_children; i++) {
    const ImmNode *other = code.body->children[i];

    if (other == code.move ? i + 1 < code.body->n_children : imm_node_moves_on (other))
      code.body = NULL;
  }
  if (code.body != NULL && imm_statements_hold_comment (code.body))
    code.body = NULL;
  return code.move != NULL || code.body != NULL ? code : (Code){ .outer = code.outer };
}

/* The nearest of the model and its bases that holds the phase for a time, or NULL. */
static const ImmModel *
find_timer (const ImmModel *model, const char *phase)
{
  while (model != NULL && imm_phase_find_duration (model->node, phase) == NULL)
    model = model->base;
  return model;
}

char *
imm_phase_copy_usual_time (const ImmModel *model, const char *phase)
{
  const ImmModel *timer = find_timer (model, phase);

  return timer != NULL ? imm_node_copy_text (imm_phase_find_duration (timer->node, phase)) : NULL;
}

static void
read_timed (ImmDrawnTransition *self, const ImmModel *model, const Code *code)
{
  g_auto (ImmPhaseOutputs) outputs = imm_phase_outputs_read (model->node, model, self->from);
  g_autofree char *guard = code->outer != NULL ? imm_branch_copy_guard (code->outer) : NULL;

  self->after = imm_phase_copy_usual_time (model, self->from);
  self->after_is_fixed = find_timer (model->base, self->from) != NULL;
  self->outputs_are_fixed = outputs.is_fixed;
  if (!outputs.is_fixed && (self->to != NULL || self->after != NULL))
    self->outputs = g_strdup (imm_phase_outputs_get (&outputs, guard));
}

ImmDrawnTransition
imm_drawn_transition_read (const ImmModel *model, const ImmDrawnEdge *edge)
{
  Code code = find_code (model, edge);
  gboolean has_code = edge->statement.source != NULL;
  ImmDrawnTransition read = {
    .from = g_strdup (edge->from),
    .to = g_strdup (edge->to),
    .input = g_strdup (edge->input),
    .is_inherited = has_code && !imm_node_contains (model->node, edge->statement),
  };

  read.target_is_fixed = has_code && !read.is_inherited && code.move == NULL && code.body == NULL;
  read.actions_are_fixed = has_code && !read.is_inherited && code.body == NULL;
  if (code.branch != NULL)
    imm_branch_split_guard (code.branch, &read.guard, &read.chance);
  if (code.body != NULL)
    read.actions = imm_statements_copy (code.body, code.body->n_children - (code.move != NULL));
  read.keeps_time = code.move != NULL ? code.move->kind == IMM_NODE_ASSIGN : code.body != NULL;
  if (code.move != NULL && !read.keeps_time) {
    g_autofree char *usual = imm_phase_copy_usual_time (model, edge->to);

    read.stay = code.move->kind == IMM_NODE_HOLD ? imm_node_copy_text (code.move->children[1])
                                                 : g_strdup (usual != NULL ? "inf" : NULL);
    if (edge->input == NULL && !differ (read.stay, usual))
      g_clear_pointer (&read.stay, g_free);
  }
  if (edge->input == NULL)
    read_timed (&read, model, &code);
  return read;
}

static const ImmNode *
find_handler (const ImmNode *model, const char *input)
{
  return imm_node_find_child (imm_model_node_find_block (model, "external"), IMM_NODE_ON, input);
}

static const ImmNode *
find_nearest_handler (const ImmModel *model, const char *input)
{
  while (model->base != NULL && find_handler (model->node, input) == NULL)
    model = model->base;
  return find_handler (model->node, input);
}

char *
imm_drawn_transition_name_value (const ImmModel *model, const char *input)
{
  const ImmNode *handler = find_nearest_handler (model, input);
  gboolean taken = imm_model_find_variable (model, "value") >= 0 ||
                   imm_model_find_parameter (model, "value") >= 0 ||
                   imm_model_find_input (model, "value") >= 0;

  if (handler != NULL && handler->children[0] != NULL)
    return g_strdup (handler->children[0]->name);
  return taken ? imm_unused_name (model->node, "value") : g_strdup ("value");
}

char *
imm_drawn_transition_name_index (const ImmModel *model, const char *input)
{
  const ImmNode *handler = find_nearest_handler (model, input);
  const ImmPort *port = imm_model_find_declared_port (model, input, TRUE);

  if (port == NULL || !imm_port_is_array (port))
    return NULL;
  if (handler != NULL && imm_node_get_member (handler) != NULL)
    return g_strdup (imm_node_get_member (handler)->name);
  return imm_unused_name (model->node, "i");
}

static gboolean
refuse_as_text_only (GError **error)
{
  g_set_error_literal (
      error, IMM_EDIT_ERROR, IMM_EDIT_ERROR_TEXT_ONLY,
      _ ("The code of this transition does more than a drawing can say. Change it in the code."));
  return FALSE;
}

/* A staged edit, with the program, the model and the edge as they are in its text when the edit
 * proper starts. */
typedef struct {
  ImmStagedEdit *staged;
  ImmProgram *program;
  const ImmModel *model;
  ImmDrawnEdge edge;
  Code code;
  ImmPhaseOutputs outputs; /* of the edge's phase, if it is timed */

  const ImmDrawnTransition *wanted; /* NULL unless one is added or changed; then these follow */
  char *guard;                      /* with the chance */
  char *actions;
  char *sends;
} Drawing;

static void
clear_drawing (Drawing *self)
{
  g_clear_pointer (&self->staged, imm_staged_edit_free);
  g_clear_pointer (&self->program, imm_program_unref);
  imm_phase_outputs_clear (&self->outputs);
  g_free (self->guard);
  g_free (self->actions);
  g_free (self->sends);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Drawing, clear_drawing)

static gboolean
take_texts (Drawing *self, GError **error)
{
  const ImmDrawnTransition *wanted = self->wanted;

  if (!imm_check_name (wanted->from, error) || !imm_check_name (wanted->to, error) ||
      (wanted->input != NULL && !imm_check_name (wanted->input, error)) ||
      !imm_check_expression (wanted->guard, error) ||
      !imm_check_expression (wanted->chance, error) ||
      !imm_check_expression (wanted->stay, error) || !imm_check_expression (wanted->after, error) ||
      !imm_check_statements (wanted->actions, &self->actions, error) ||
      !imm_check_statements (wanted->outputs, &self->sends, error))
    return FALSE;
  self->guard = imm_guard_spell (wanted->guard, wanted->chance);
  if (!wanted->keeps_time || self->actions != NULL || differ (wanted->from, wanted->to))
    return TRUE;
  g_set_error_literal (
      error, IMM_EDIT_ERROR, IMM_EDIT_ERROR_REFUSED,
      _ ("This transition would change nothing. Give it an action, or a new time."));
  return FALSE;
}

/* Whether the transition is a timed one, or gives a time to a phase that had none. */
static gboolean
changes_timing (const ImmModel *model, const ImmDrawnEdge *edge, const ImmDrawnTransition *wanted)
{
  return edge->input == NULL ||
         (wanted != NULL &&
          (wanted->keeps_time ? differ (wanted->from, wanted->to) : wanted->stay != NULL) &&
          imm_phase_find_duration (model->node, wanted->to) == NULL);
}

/* The same model in a later version of the text. */
static const ImmModel *
find_again (const ImmProgram *program, const ImmModel *model)
{
  for (guint i = 0; i < program->models->len; i++) {
    const ImmModel *other = program->models->pdata[i];

    if (other->node->span.source == ((ImmSyntax *) program->files->pdata[0])->source &&
        g_str_equal (other->name, model->name))
      return other;
  }
  return model;
}

static gboolean
start_drawing (Drawing *self, const ImmProgram *program, const ImmModel *model,
               const ImmDrawnEdge *edge, const ImmDrawnTransition *wanted, GError **error)
{
  gboolean is_own = imm_node_contains (model->node, edge->statement);

  *self = (Drawing){ imm_staged_edit_new (program, model->node, error), .model = model,
                     .edge = *edge, .wanted = wanted };
  if (self->staged == NULL || (wanted != NULL && !take_texts (self, error)))
    return FALSE;
  if (changes_timing (model, edge, wanted) &&
      imm_staged_edit_separate_phases (self->staged, model, edge->input == NULL ? edge->from : NULL,
                                       &self->edge.statement))
    self->edge.shared = FALSE;
  self->program = self->staged->model == model->node ? imm_program_ref (program)
                                                     : imm_staged_edit_check (self->staged, error);
  if (self->program == NULL)
    return FALSE;
  self->model = find_again (self->program, model);
  if (edge->to == NULL) {
    self->edge.statement = (ImmSpan){ 0 };
  } else if (is_own || (model->base == NULL && self->edge.statement.source != NULL)) {
    self->edge.statement.source = self->model->node->span.source;
    self->edge.statement.end = self->edge.statement.start;
  }
  self->code = find_code (self->model, &self->edge);
  if (edge->input == NULL)
    self->outputs = imm_phase_outputs_read (self->model->node, self->model, edge->from);
  return TRUE;
}

static const ImmNode *
open_block (Drawing *self, const char *name)
{
  return imm_staged_edit_open_block (self->staged, name,
                                     imm_model_spell_missing_block (self->model, name));
}

static gboolean
is_signal (const Drawing *self, const char *input)
{
  int port = imm_model_find_input (self->model, input);

  for (guint i = 0; port < 0 && i < self->wanted->n_declared; i++)
    if (g_str_equal (self->wanted->declared[i].name, input))
      return self->wanted->declared[i].type == NULL;
  return port < 0 || self->model->inputs[port].type == &imm_type_none;
}

static const ImmNode *
open_handler (Drawing *self, const char *input)
{
  ImmStagedEdit *staged = self->staged;
  const ImmNode *body = open_block (self, "external");
  const ImmNode *handler = find_handler (staged->model, input);
  const ImmNode *last = imm_node_find_child (body, IMM_NODE_ON, NULL);
  g_autofree char *name = imm_drawn_transition_name_value (self->model, input);
  g_autofree char *value = is_signal (self, input) ? g_strdup ("") : g_strdup_printf ("(%s)", name);
  g_autofree char *index = imm_drawn_transition_name_index (self->model, input);
  g_autofree char *member = index != NULL ? g_strdup_printf ("[%s]", index) : g_strdup ("");
  g_autofree char *empty = g_strdup_printf ("on %s%s%s {\n}", input, member, value);

  if (handler == NULL) {
    imm_patch_insert_member (
        staged->step, body,
        last != NULL ? last : imm_node_find_child (body, IMM_NODE_CALL, "inherited"), empty);
  } else {
    g_autofree char *missing = g_strconcat (imm_node_get_member (handler) == NULL ? member : "",
                                            handler->children[0] == NULL ? value : "", NULL);

    imm_patch_insert (staged->step, imm_port_node_find_name_end (handler), missing);
    imm_patch_open_body (staged->step, handler->children[1]);
  }
  imm_staged_edit_commit (staged);
  return find_handler (staged->model, input)->children[1];
}

static char *
spell_hold (const ImmModel *model, const char *phase, const char *stay)
{
  g_autofree char *usual = imm_phase_copy_usual_time (model, phase);

  return imm_hold_spell (model->node, phase, stay != NULL ? stay : usual);
}

/* NULL where the phase and the time both stay. */
static char *
spell_move (const Drawing *self)
{
  const ImmDrawnTransition *wanted = self->wanted;

  if (!wanted->keeps_time)
    return spell_hold (self->model, wanted->to, wanted->stay);
  return differ (wanted->from, wanted->to) ? g_strconcat ("phase = ", wanted->to, NULL) : NULL;
}

static char *
join_lines (const char *first, const char *second)
{
  return first != NULL ? g_strjoin ("\n", first, second, NULL) : g_strdup (second);
}

/* Of two branches for a phase with the same guard, or with none, the second would never run.
 * `changed` is the branch that is to get the guard, or NULL for a new one. */
static gboolean
check_hides_nothing (const Drawing *self, const ImmNode *chain, const ImmNode *changed,
                     GError **error)
{
  g_autoptr (GPtrArray) rivals = imm_chain_list_branches (chain, self->wanted->from);
  gboolean hides = changed != NULL && self->guard == NULL && imm_branch_find_next (changed);

  for (guint i = 0; i < rivals->len && !hides && self->wanted->chance == NULL; i++) {
    g_autofree char *guard = imm_branch_copy_guard (rivals->pdata[i]);

    hides = rivals->pdata[i] != changed && !differ (guard, self->guard);
  }
  if (hides)
    g_set_error (error, IMM_EDIT_ERROR, IMM_EDIT_ERROR_REFUSED,
                 self->wanted->input == NULL
                     ? _ ("“%s” already has a timed transition. Change that one, or give this "
                          "one a condition of its own.")
                     : _ ("“%s” already has a transition for this input. Change that one, or "
                          "give this one a condition of its own."),
                 self->wanted->from);
  return !hides;
}

/* The copy that an override has made of an inherited branch, or NULL. */
static const ImmNode *
find_copied_branch (const Drawing *self, const ImmNode *body)
{
  g_autoptr (GPtrArray) branches =
      imm_chain_list_branches (imm_body_find_chain (body), self->wanted->from);
  g_autofree char *inherited =
      self->code.branch != NULL ? imm_branch_copy_guard (self->code.branch) : NULL;

  if (self->code.branch == NULL || self->edge.input == NULL ||
      imm_node_contains (self->model->node, self->edge.statement))
    return NULL;
  for (guint i = 0; i < branches->len; i++) {
    g_autofree char *guard = imm_branch_copy_guard (branches->pdata[i]);

    if (!differ (guard, inherited))
      return branches->pdata[i];
  }
  return NULL;
}

static gboolean
add_branch (Drawing *self, GError **error)
{
  const ImmDrawnTransition *wanted = self->wanted;
  gboolean timed = wanted->input == NULL;
  g_autofree char *move = spell_move (self);
  g_autofree char *statements = join_lines (self->actions, move);
  g_autofree char *condition = imm_branch_spell_condition (wanted->from, self->guard);
  const ImmNode *body, *copy;

  if (!timed && !imm_staged_edit_take_over_input (self->staged, self->model, wanted->input))
    return refuse_as_text_only (error);
  body = timed ? open_block (self, "internal") : open_handler (self, wanted->input);
  copy = find_copied_branch (self, body);
  if (!check_hides_nothing (self, imm_body_find_chain (body), copy, error))
    return FALSE;
  if (copy != NULL) {
    imm_patch_replace_node (self->staged->step, copy->children[0], condition);
    imm_patch_set_statements (self->staged->step, copy->children[1], statements);
  } else {
    imm_patch_add_branch (self->staged->step, body, wanted->from, self->guard, statements,
                          timed ? IMM_WAIT_STATEMENT : NULL);
  }
  imm_staged_edit_commit (self->staged);
  return TRUE;
}

static gboolean
changes_move (const ImmDrawnTransition *old, const ImmDrawnTransition *new)
{
  return differ (old->to, new->to) || differ (old->stay, new->stay) ||
         old->keeps_time != new->keeps_time;
}

static gboolean
changes_guard (const ImmDrawnTransition *old, const ImmDrawnTransition *new)
{
  return differ (old->guard, new->guard) || differ (old->chance, new->chance);
}

/* What follows the change of a branch. `old` is the transition as it was read. */
static gboolean
complete (Drawing *self, const ImmDrawnTransition *old, GError **error)
{
  const ImmDrawnTransition *wanted = self->wanted;
  gboolean is_nested = self->code.outer != self->code.branch && !old->is_inherited;
  g_autofree char *guard =
      is_nested ? imm_branch_copy_guard (self->code.outer) : g_strdup (self->guard);
  gboolean is_same =
      old->to != NULL && !changes_guard (old, wanted) && !differ (old->outputs, self->sends);

  if (!wanted->keeps_time)
    imm_staged_edit_drop_unused_duration (self->staged, wanted->to);
  if (!old->is_inherited)
    imm_staged_edit_preserve_duration (self->staged, self->program, self->code.move);
  if (wanted->input == NULL && !is_same &&
      !imm_staged_edit_write_outputs (self->staged, self->model, &self->outputs, TRUE, guard,
                                      self->sends, error))
    return FALSE;
  if (wanted->input == NULL && wanted->after != NULL && !old->after_is_fixed &&
      differ (old->after, wanted->after))
    imm_staged_edit_set_duration (self->staged, wanted->from, wanted->after);
  for (guint i = 0; i < wanted->n_declared; i++)
    if (!imm_staged_edit_declare (self->staged, self->model, &wanted->declared[i], error))
      return FALSE;
  return TRUE;
}

/* Whether the body is all that a block or a handler does when no branch is for the phase. */
static gboolean
is_default (const ImmNode *body)
{
  const ImmNode *owner = body->parent;

  if (owner->kind == IMM_NODE_IF && owner->children[2] == body) {
    owner = imm_branch_get_chain (owner)->parent;
    owner = imm_body_find_chain (owner) != NULL ? owner->parent : owner;
  }
  return owner->kind == IMM_NODE_BLOCK || owner->kind == IMM_NODE_ON;
}

/* Whether a test of the phase around the statement would single out this edge. */
static gboolean
can_single_out (const ImmNode *move, const ImmDrawnEdge *edge)
{
  return imm_node_find_ancestor (move, edge->input != NULL ? IMM_NODE_ON : IMM_NODE_BLOCK) != NULL;
}

static void
exclude_phase (Drawing *self, const ImmNode *body)
{
  imm_patch_exclude_phase (self->staged->step, body, self->model->atomic.phases, self->edge.from);
  imm_staged_edit_commit (self->staged);
}

/* Whether a new branch of the handler can stand for the body of an input's edge. */
static gboolean
can_leave_body (const Drawing *self)
{
  const ImmNode *body = self->code.body;
  const ImmNode *handler =
      body != NULL && self->edge.input != NULL ? imm_node_find_ancestor (body, IMM_NODE_ON) : NULL;

  return handler != NULL &&
         (is_default (body) ||
          imm_body_find_code_of_phase (handler->children[1], self->model->atomic.phases,
                                       self->edge.from) == body);
}

/* For a move that stands in no branch of its own, amid code that has to stay. */
static gboolean
split_move (Drawing *self, const char *move, gboolean acts, GError **error)
{
  const ImmNode *old = self->code.move;
  g_autofree char *condition = imm_branch_spell_condition (self->edge.from, self->guard);
  g_autofree char *before = imm_node_copy_text (old);
  g_autofree char *split = NULL;

  if (acts || move == NULL)
    return refuse_as_text_only (error);
  split = g_strdup_printf ("if %s { %s } else { %s }", condition, move, before);
  imm_patch_replace (self->staged->step, old->span.start, old->span.end, split);
  imm_staged_edit_commit (self->staged);
  return TRUE;
}

static gboolean
change_branch (Drawing *self, const ImmDrawnTransition *old, GError **error)
{
  const ImmDrawnTransition *new = self->wanted;
  const Code *code = &self->code;
  gboolean moves = changes_move (old, new);
  gboolean regards = changes_guard (old, new);
  gboolean acts = !old->actions_are_fixed && differ (old->actions, self->actions);
  gboolean needs_test = code->branch == NULL && (self->edge.shared || regards);
  g_autofree char *condition = imm_branch_spell_condition (self->edge.from, self->guard);
  g_autofree char *move = moves ? spell_move (self) : imm_node_copy_text (code->move);
  g_autofree char *statements = join_lines (self->actions, move);

  if (!moves && !regards && !acts)
    return TRUE;
  if (old->is_inherited || self->edge.statement.source == NULL)
    return add_branch (self, error);
  if (old->target_is_fixed || (move == NULL && (code->body == NULL || code->branch == NULL)) ||
      (self->edge.shared && code->move != NULL && !can_single_out (code->move, &self->edge)))
    return refuse_as_text_only (error);
  if (needs_test && !regards && code->body != NULL && is_default (code->body) &&
      can_single_out (code->move, &self->edge))
    return add_branch (self, error);
  if (needs_test && can_leave_body (self)) {
    exclude_phase (self, code->body);
    return add_branch (self, error);
  }
  /* The old code would still run wherever the new guard fails. */
  if (needs_test && regards)
    return refuse_as_text_only (error);
  if (needs_test)
    return split_move (self, move, acts, error);

  if (regards &&
      !check_hides_nothing (self, imm_branch_get_chain (code->branch), code->branch, error))
    return FALSE;
  if (regards)
    imm_patch_replace_node (self->staged->step, code->branch->children[0], condition);
  if (code->body != NULL)
    imm_patch_set_statements (self->staged->step, code->body, statements);
  else if (moves)
    imm_patch_replace_node (self->staged->step, code->move, move);
  imm_staged_edit_commit (self->staged);
  return TRUE;
}

/* Adds the transition if there is no edge. The result is not yet checked. */
static gboolean
draw (Drawing *self, const ImmProgram *program, const ImmModel *model, const ImmDrawnEdge *edge,
      const ImmDrawnTransition *wanted, GError **error)
{
  ImmDrawnEdge fresh = { .from = wanted->from, .input = wanted->input };

  if (!start_drawing (self, program, model, edge != NULL ? edge : &fresh, wanted, error))
    return FALSE;

  g_auto (ImmDrawnTransition) old = imm_drawn_transition_read (self->model, &self->edge);
  if (edge == NULL && wanted->input == NULL && wanted->after == NULL && old.after == NULL &&
      !imm_phase_takes_time_left (model->node, wanted->from)) {
    g_set_error (error, IMM_EDIT_ERROR, IMM_EDIT_ERROR_REFUSED,
                 _ ("Say after how much time “%s” is left."), wanted->from);
    return FALSE;
  }
  return (edge != NULL ? change_branch (self, &old, error) : add_branch (self, error)) &&
         complete (self, &old, error);
}

ImmPatch *
imm_edit_add_transition (const ImmProgram *program, const ImmModel *model,
                         const ImmDrawnTransition *transition, GError **error)
{
  return imm_edit_change_transition (program, model, NULL, transition, error);
}

static gboolean
changes_occasion (const ImmDrawnEdge *edge, const ImmDrawnTransition *wanted)
{
  return edge != NULL && (differ (edge->from, wanted->from) || differ (edge->input, wanted->input));
}

static gboolean
is_as_read (const ImmModel *model, const ImmDrawnEdge *edge, const ImmDrawnTransition *new)
{
  g_auto (ImmDrawnTransition) old = imm_drawn_transition_read (model, edge);

  return !changes_occasion (edge, new) && !changes_move (&old, new) && !changes_guard (&old, new) &&
         !differ (old.actions, new->actions) && !differ (old.after, new->after) &&
         !differ (old.outputs, new->outputs) && new->n_declared == 0;
}

/* Makes a finished edit of the text as it stands the next step. It takes the patch. */
static gboolean
take_step (ImmStagedEdit *staged, ImmPatch *patch)
{
  if (patch == NULL)
    return FALSE;
  imm_patch_free (staged->step);
  staged->step = patch;
  return TRUE;
}

/* Its code belongs in another place, so it is removed and drawn anew. */
static ImmPatch *
redraw (const ImmProgram *program, const ImmModel *model, const ImmDrawnEdge *edge,
        const ImmDrawnTransition *wanted, GError **error)
{
  g_autoptr (ImmStagedEdit) staged = imm_staged_edit_new (program, model->node, error);
  g_autoptr (ImmProgram) without = NULL;

  if (staged == NULL ||
      !take_step (staged, imm_edit_remove_transition (program, model, edge, error)))
    return NULL;
  without = imm_staged_edit_check (staged, error);
  return without != NULL &&
                 take_step (staged, imm_edit_add_transition (without, find_again (without, model),
                                                             wanted, error))
             ? imm_staged_edit_finish (staged, error)
             : NULL;
}

ImmPatch *
imm_edit_change_transition (const ImmProgram *program, const ImmModel *model,
                            const ImmDrawnEdge *edge, const ImmDrawnTransition *transition,
                            GError **error)
{
  g_auto (Drawing) drawing = { 0 };

  if (edge != NULL && is_as_read (model, edge, transition))
    return imm_patch_new (program->files->pdata[0]);
  if (changes_occasion (edge, transition))
    return redraw (program, model, edge, transition, error);
  return draw (&drawing, program, model, edge, transition, error)
             ? imm_staged_edit_finish (drawing.staged, error)
             : NULL;
}

GArray *
imm_drawn_transition_suggest_members (const ImmProgram *program, const ImmModel *model,
                                      const ImmDrawnEdge *edge,
                                      const ImmDrawnTransition *transition)
{
  GArray *members = g_array_new (FALSE, FALSE, sizeof (ImmMember));
  g_autoptr (ImmDiagnostics) problems = imm_diagnostics_new ();
  g_auto (Drawing) drawing = { 0 };
  ImmUndeclared name;

  if (!draw (&drawing, program, model, changes_occasion (edge, transition) ? NULL : edge,
             transition, NULL))
    return members;

  g_autoptr (ImmProgram) drawn = imm_program_new (drawing.staged->step->source, problems);
  imm_diagnostics_sort (problems);
  for (guint i = 0; i < problems->items->len && members->len == 0; i++) {
    gboolean is_unknown = imm_undeclared_find (drawn, problems->items->pdata[i], &name);

    for (ImmMemberKind kind = 0; is_unknown && kind < IMM_N_MEMBER_KINDS; kind++)
      if (name.can_be[kind]) {
        ImmMember member = imm_undeclared_suggest (&name, drawn, kind);

        member = (ImmMember){ kind, g_intern_string (member.name), g_intern_string (member.type),
                              g_intern_string (member.value) };
        g_array_append_val (members, member);
      }
  }
  return members;
}

static gboolean
check_own (const ImmModel *model, const ImmDrawnEdge *edge, GError **error)
{
  const ImmModel *author = imm_model_find_author (model, edge->statement);

  if (author == NULL || author == model)
    return TRUE;
  g_set_error (error, IMM_EDIT_ERROR, IMM_EDIT_ERROR_REFUSED,
               _ ("This transition is inherited from “%s”. Edit it to override it."), author->name);
  return FALSE;
}

/* Whether the edge is all that its input does in its phase, and the input's handler does it. */
static gboolean
fills_handler (const Drawing *self, const ImmNode *statement)
{
  const ImmNode *handler = find_handler (self->model->node, self->edge.input);

  if (!self->edge.alone || handler == NULL || statement == NULL)
    return FALSE;
  if (imm_node_contains (handler, statement->span))
    return TRUE;
  for (guint i = 0; i < handler->parent->n_children; i++)
    if (handler->parent->children[i]->kind != IMM_NODE_ON)
      return FALSE;
  return TRUE;
}

static void
exclude_from_handler (Drawing *self)
{
  ImmStagedEdit *staged = self->staged;
  const ImmNode *branch = self->code.branch;
  const ImmNode *handler, *rest;

  if (branch != NULL && can_single_out (branch, &self->edge))
    imm_patch_remove_branch (staged->step, branch);
  imm_staged_edit_commit (staged);
  handler = find_handler (staged->model, self->edge.input);
  rest = handler != NULL ? imm_body_find_code_of_phase (handler->children[1],
                                                        self->model->atomic.phases, self->edge.from)
                         : NULL;
  if (rest != NULL)
    exclude_phase (self, rest);
}

/* Whether the statements around it are in a block, and make no other edge from the same phase. */
static gboolean
stands_among_actions (const ImmNode *statement)
{
  const ImmNode *body = statement->parent;

  for (guint i = 0; i < body->n_children; i++)
    if (body->children[i] != statement && imm_node_moves_on (body->children[i]))
      return FALSE;
  return imm_node_find_ancestor (statement, IMM_NODE_BLOCK) != NULL;
}

static gboolean
remove_input_edge (Drawing *self, GError **error)
{
  ImmStagedEdit *staged = self->staged;
  const Code *code = &self->code;
  const ImmNode *statement =
      self->edge.statement.source != NULL
          ? imm_model_node_find_statement (self->model->node, self->edge.statement.start)
          : NULL;
  gboolean is_separable = statement != NULL && (code->move != NULL || code->body != NULL) &&
                          (!self->edge.shared || can_single_out (statement, &self->edge));
  const ImmNode *handler;

  if (fills_handler (self, statement))
    exclude_from_handler (self);
  else if (is_separable && code->branch != NULL &&
           (imm_chain_get_otherwise (code->branch) == NULL ||
            imm_branch_find_next (code->branch) != NULL))
    imm_patch_remove_branch (staged->step, code->branch);
  else if (is_separable &&
           (code->branch != NULL ? code->body != NULL : stands_among_actions (statement)))
    exclude_phase (self, statement->parent);
  else
    return refuse_as_text_only (error);
  imm_staged_edit_commit (staged);
  handler = find_handler (staged->model, self->edge.input);
  imm_staged_edit_drop_if_empty (staged, handler != NULL ? handler->children[1] : NULL);
  if (self->model->base == NULL)
    imm_staged_edit_drop_if_empty (staged, imm_model_node_find_block (staged->model, "external"));
  return TRUE;
}

static gboolean
remove_timed_edge (Drawing *self, GError **error)
{
  ImmStagedEdit *staged = self->staged;
  const ImmDrawnEdge *edge = &self->edge;
  const ImmModel *base = self->model->base;
  /* What was overridden comes back, with its outputs. */
  gboolean uncovers = base != NULL && find_timer (base, edge->from) != NULL;

  if (self->code.branch == NULL &&
      (!edge->alone || uncovers || imm_phase_find_duration (staged->model, edge->from) == NULL))
    return refuse_as_text_only (error);
  if (self->code.branch != NULL)
    imm_patch_remove_branch (staged->step, self->code.branch);
  imm_staged_edit_commit (staged);
  imm_staged_edit_drop_if_empty (staged, imm_model_node_find_block (staged->model, "internal"));
  if (self->code.branch != NULL &&
      !imm_staged_edit_write_outputs (staged, self->model, &self->outputs,
                                      base != NULL && edge->alone, NULL,
                                      imm_model_spell_missing_block (self->model, "output"), error))
    return FALSE;
  if (edge->alone && !uncovers)
    imm_staged_edit_set_duration (staged, edge->from, NULL);
  return TRUE;
}

ImmPatch *
imm_edit_remove_transition (const ImmProgram *program, const ImmModel *model,
                            const ImmDrawnEdge *edge, GError **error)
{
  g_auto (Drawing) drawing = { 0 };

  if (!check_own (model, edge, error) ||
      !start_drawing (&drawing, program, model, edge, NULL, error) ||
      !(edge->input != NULL ? remove_input_edge : remove_timed_edge) (&drawing, error))
    return NULL;
  if (edge->input != NULL || differ (edge->from, edge->to) || !edge->alone)
    imm_staged_edit_preserve_duration (drawing.staged, drawing.program, drawing.code.move);
  return imm_staged_edit_finish (drawing.staged, error);
}

/* The branch for the same phase before or after this one, or NULL. */
static const ImmNode *
find_rival (const ImmNode *branch, gboolean earlier)
{
  g_autoptr (GPtrArray) rivals =
      imm_chain_list_branches (imm_branch_get_chain (branch), imm_branch_get_phase (branch));
  guint position = 0;

  g_ptr_array_find (rivals, branch, &position);
  position = earlier ? position - 1 : position + 1;
  return position < rivals->len ? rivals->pdata[position] : NULL;
}

ImmPatch *
imm_edit_reorder_transition (const ImmProgram *program, const ImmModel *model,
                             const ImmDrawnEdge *edge, gboolean earlier, GError **error)
{
  g_auto (Drawing) drawing = { 0 };

  if (!check_own (model, edge, error) ||
      !start_drawing (&drawing, program, model, edge, NULL, error))
    return NULL;

  const ImmNode *branch = drawing.code.outer;
  const ImmNode *rival = branch != NULL ? find_rival (branch, earlier) : NULL;
  g_autofree char *guard = rival != NULL ? imm_branch_copy_guard (earlier ? branch : rival) : NULL;
  if (branch == NULL || (edge->input == NULL && drawing.outputs.is_fixed)) {
    refuse_as_text_only (error);
    return NULL;
  }
  if (guard == NULL) {
    g_set_error_literal (error, IMM_EDIT_ERROR, IMM_EDIT_ERROR_REFUSED,
                         rival != NULL
                             ? _ ("A transition without a condition is always tried last.")
                         : earlier ? _ ("This transition is already tried first.")
                                   : _ ("This transition is already tried last."));
    return NULL;
  }
  imm_patch_swap_branches (drawing.staged->step, branch, rival);
  imm_staged_edit_commit (drawing.staged);
  if (edge->input == NULL &&
      !imm_staged_edit_write_outputs (drawing.staged, drawing.model, &drawing.outputs, FALSE, NULL,
                                      NULL, error))
    return NULL;
  return imm_staged_edit_finish (drawing.staged, error);
}

ImmPatch *
imm_edit_set_initial_phase (const ImmProgram *program, const ImmModel *model, const char *phase,
                            GError **error)
{
  g_autoptr (ImmStagedEdit) staged = imm_staged_edit_new (program, model->node, error);
  g_autofree char *hold = spell_hold (model, phase, NULL);
  g_autofree char *block = g_strdup_printf (imm_model_spell_missing_block (model, "init") != NULL
                                                ? "init { inherited(); %s }"
                                                : "init { %s }",
                                            hold);
  const ImmNode *init = imm_model_node_find_block (model->node, "init");
  const ImmNode *last =
      init != NULL && init->n_children > 0 ? init->children[init->n_children - 1] : NULL;

  if (staged == NULL)
    return NULL;
  if (init == NULL)
    imm_staged_edit_add_member (staged, IMM_NODE_BLOCK, "init", block);
  else if (last != NULL && imm_hold_get_phase (last) != NULL)
    imm_patch_replace_node (staged->step, last, hold);
  else
    imm_patch_append_member (staged->step, init, hold);
  imm_staged_edit_commit (staged);
  imm_staged_edit_drop_unused_duration (staged, phase);
  imm_staged_edit_preserve_duration (staged, program, last);
  return imm_staged_edit_finish (staged, error);
}

char *
imm_model_name_answering_phase (const ImmModel *model)
{
  char *name = g_strdup ("answering");

  for (guint n = 2; imm_type_find_member (model->atomic.phases, name) >= 0; n++) {
    g_free (name);
    name = g_strdup_printf ("answering%u", n);
  }
  return name;
}

ImmPatch *
imm_edit_answer_input (const ImmProgram *program, const ImmModel *model, const ImmDrawnEdge *edge,
                       const ImmDrawnTransition *transition, GError **error)
{
  g_autofree char *phase = imm_model_name_answering_phase (model);
  g_autoptr (GArray) declared = g_array_new (FALSE, FALSE, sizeof (ImmMember));
  g_autoptr (ImmStagedEdit) staged = NULL;
  g_autoptr (ImmProgram) halfway = NULL;
  char no_time[] = "0";
  /* Both borrow their texts. */
  ImmDrawnTransition arrival = *transition;
  ImmDrawnTransition answer = { .from = phase,
                                .to = transition->to,
                                .stay = transition->stay,
                                .after = no_time,
                                .outputs = transition->outputs };

  if (transition->keeps_time) {
    g_set_error_literal (error, IMM_EDIT_ERROR, IMM_EDIT_ERROR_REFUSED,
                         _ ("Sending takes a phase of its own, so the remaining time cannot be "
                            "kept. Give a next time instead."));
    return NULL;
  }
  g_array_append_vals (declared, transition->declared, transition->n_declared);
  g_array_append_vals (declared, &(ImmMember){ .kind = IMM_MEMBER_PHASE, .name = phase }, 1);
  arrival.to = phase;
  arrival.stay = no_time;
  arrival.outputs = NULL;
  arrival.declared = (const ImmMember *) (gconstpointer) declared->data;
  arrival.n_declared = declared->len;

  staged = imm_staged_edit_new (program, model->node, error);
  if (staged == NULL ||
      !take_step (staged, imm_edit_change_transition (program, model, edge, &arrival, error)))
    return NULL;
  halfway = imm_staged_edit_check (staged, error);
  return halfway != NULL &&
                 take_step (staged, imm_edit_add_transition (halfway, find_again (halfway, model),
                                                             &answer, error))
             ? imm_staged_edit_finish (staged, error)
             : NULL;
}
