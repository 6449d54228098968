/* Recognises the pieces of a rule table in code. Each reader gives NULL unless the code is of its
 * kind. */
#include <string.h>

#include "edit/nodes.h"
#include "edit/rule/neighbourhood.h"
#include "edit/rule/pieces.h"

static gboolean
is (const ImmNode *node, ImmNodeKind kind, const char *name)
{
  return node->kind == kind && g_strcmp0 (node->name, name) == 0;
}

/* The only argument of a call or a method of that name, or NULL. */
static const ImmNode *
get_argument (const ImmNode *node, ImmNodeKind kind, const char *name)
{
  if (!is (node, kind, name) || node->children[1]->n_children != 1)
    return NULL;
  return node->children[1]->children[0]->children[0];
}

static char *
copy_code (const ImmNode *node)
{
  return imm_unindent (imm_node_copy_text (node), node->span);
}

gboolean
imm_node_is_bracketed (const ImmNode *node)
{
  gboolean starts_with_child = node->kind == IMM_NODE_BINARY || node->kind == IMM_NODE_TERNARY ||
                               node->kind == IMM_NODE_FIELD || node->kind == IMM_NODE_INDEX ||
                               node->kind == IMM_NODE_METHOD;

  return starts_with_child ? node->span.start < node->children[0]->span.start
                           : node->span.source->text[node->span.start] == '(';
}

void
imm_list_operands (const ImmNode *node, const char *joint, GPtrArray *operands)
{
  if (!is (node, IMM_NODE_BINARY, joint)) {
    g_ptr_array_add (operands, (ImmNode *) node);
    return;
  }
  for (guint side = 0; side < 2; side++) {
    if (imm_node_is_bracketed (node->children[side]))
      g_ptr_array_add (operands, (ImmNode *) node->children[side]);
    else
      imm_list_operands (node->children[side], joint, operands);
  }
}

/* Readings of a variable */

enum {
  OWN = -1,
  EACH_NEIGHBOUR = -2,
};

typedef struct {
  const ImmVariable *variable;
  int owner; /* a direction, OWN or EACH_NEIGHBOUR */
  int state;
} Reading;

/* u, nb.u or nb[N].u */
static gboolean
read_variable (const ImmNode *node, const ImmModel *model, Reading *reading)
{
  const ImmNode *owner = node->kind == IMM_NODE_FIELD ? node->children[0] : NULL;

  if (node->kind == IMM_NODE_NAME) {
    reading->owner = OWN;
  } else if (owner && is (owner, IMM_NODE_NAME, "nb")) {
    reading->owner = EACH_NEIGHBOUR;
  } else {
    if (!owner || owner->kind != IMM_NODE_INDEX || !is (owner->children[0], IMM_NODE_NAME, "nb") ||
        !imm_space_can_be_pictured (&model->space))
      return FALSE;
    reading->owner = imm_direction_read (model, owner->children[1]);
    if (reading->owner < 0)
      return FALSE;
  }
  reading->variable = imm_rule_find_variable (model, node->name);
  return reading->variable != NULL && reading->variable->kind != IMM_VARIABLE_FLOW;
}

static int
read_state (const ImmNode *node, const ImmType *type)
{
  if (node->kind != IMM_NODE_NAME)
    return -1;
  if (type->kind == IMM_TYPE_BOOL)
    return g_str_equal (node->name, "true") ? 1 : g_str_equal (node->name, "false") ? 0 : -1;
  return type->kind == IMM_TYPE_ENUM ? imm_type_find_member (type, node->name) : -1;
}

/* v == member, or for a bool v and not v */
static gboolean
read_state_test (const ImmNode *node, const ImmModel *model, Reading *reading)
{
  if (is (node, IMM_NODE_BINARY, "==")) {
    if (!read_variable (node->children[0], model, reading))
      return FALSE;
    reading->state = read_state (node->children[1], reading->variable->type);
    return reading->state >= 0;
  }
  reading->state = !is (node, IMM_NODE_UNARY, "not");
  return read_variable (reading->state ? node : node->children[0], model, reading) &&
         reading->variable->type->kind == IMM_TYPE_BOOL;
}

/* Counts */

static gboolean
read_gathering (const ImmNode *node, const char *function, const ImmModel *model, Reading *reading)
{
  const ImmNode *test = get_argument (node, IMM_NODE_CALL, function);

  return test && read_state_test (test, model, reading) && reading->owner == EACH_NEIGHBOUR;
}

gboolean
imm_is_count_of_state (const ImmNode *node, const ImmRuleScope *scope)
{
  Reading reading;

  return read_gathering (node, "count", scope->model, &reading);
}

static ImmPiece *
new_count (const Reading *reading, const char *relation, const char *value)
{
  ImmPiece *piece = imm_piece_new (IMM_PIECE_COUNT, NULL);

  piece->variable = g_strdup (reading->variable->name);
  piece->state = reading->state;
  piece->relation = g_strdup (relation);
  piece->value = g_strdup (value);
  return piece;
}

/* The numbers are ImmNode. */
static ImmPiece *
compare_count (const ImmNode *count, const char *relation, const ImmNode *const *numbers,
               guint n_numbers, const ImmRuleScope *scope)
{
  const ImmNode *call = count;
  g_autoptr (GString) list = g_string_new (NULL);
  Reading reading;
  ImmPiece *piece;

  for (guint i = 0; i < scope->named_counts->len; i++) {
    const ImmNode *let = scope->named_counts->pdata[i];

    if (is (count, IMM_NODE_NAME, let->name))
      call = let->children[1];
  }
  if (n_numbers == 0 || !read_gathering (call, "count", scope->model, &reading))
    return NULL;
  for (guint i = 0; i < n_numbers; i++) {
    g_autofree char *number = copy_code (numbers[i]);

    g_string_append_printf (list, "%s%s", i > 0 ? ", " : "", number);
  }
  piece = new_count (&reading, relation, list->str);
  piece->measure = count;
  return piece;
}

static gboolean
is_comparison (const ImmNode *node)
{
  return node->kind == IMM_NODE_BINARY && strchr ("=!<>", node->name[0]);
}

/* n == 2 or n == 3 */
static ImmPiece *
read_alternative_counts (const ImmNode *node, const ImmRuleScope *scope)
{
  g_autoptr (GPtrArray) operands = g_ptr_array_new ();
  g_autofree char *first = NULL;
  const ImmNode *count = NULL;

  imm_list_operands (node, "or", operands);
  for (guint i = 0; i < operands->len; i++) {
    const ImmNode *operand = operands->pdata[i];
    g_autofree char *left =
        is (operand, IMM_NODE_BINARY, "==") ? imm_node_copy_text (operand->children[0]) : NULL;

    if (!left || (first && !g_str_equal (first, left)))
      return NULL;
    if (!first)
      first = g_steal_pointer (&left);
    count = operand->children[0];
    operands->pdata[i] = (ImmNode *) operand->children[1];
  }
  return compare_count (count, "==", (const ImmNode *const *) operands->pdata, operands->len,
                        scope);
}

static ImmPiece *
read_count (const ImmNode *node, const ImmRuleScope *scope)
{
  gboolean is_negated = is (node, IMM_NODE_UNARY, "not");
  const ImmNode *inner = is_negated ? node->children[0] : node;
  const ImmNode *sought = get_argument (inner, IMM_NODE_METHOD, "has");
  Reading reading;

  if (read_gathering (inner, "any", scope->model, &reading))
    return new_count (&reading, is_negated ? "==" : ">=", is_negated ? "0" : "1");
  if (sought && inner->children[0]->kind == IMM_NODE_LIST)
    return compare_count (sought, is_negated ? "!=" : "==", inner->children[0]->children,
                          inner->children[0]->n_children, scope);
  if (is_comparison (node))
    return compare_count (node->children[0], node->name, &node->children[1], 1, scope);
  return is (node, IMM_NODE_BINARY, "or") ? read_alternative_counts (node, scope) : NULL;
}

/* Pictures */

/* Starts the picture if there is none yet. */
static gboolean
add_to_picture (ImmPiece **picture, const ImmNode *node, const ImmModel *model)
{
  Reading reading;

  if (!read_state_test (node, model, &reading) || reading.owner < 0)
    return FALSE;
  if (!*picture) {
    *picture = imm_piece_new (IMM_PIECE_PICTURE, model);
    (*picture)->variable = g_strdup (reading.variable->name);
  }
  if (!g_str_equal ((*picture)->variable, reading.variable->name) ||
      (*picture)->cells[reading.owner] != IMM_ANY_STATE)
    return FALSE;
  (*picture)->cells[reading.owner] = reading.state;
  return TRUE;
}

static ImmPiece *
read_one_rotation (const ImmNode *node, const ImmModel *model)
{
  g_autoptr (GPtrArray) tests = g_ptr_array_new ();
  g_autoptr (ImmPiece) picture = NULL;

  imm_list_operands (node, "and", tests);
  for (guint i = 0; i < tests->len; i++) {
    if (!add_to_picture (&picture, tests->pdata[i], model))
      return NULL;
  }
  return g_steal_pointer (&picture);
}

/* Each alternative must be the one before it, turned, and one more turn must give the first. */
static ImmPiece *
read_rotations (const ImmNode *node, const ImmModel *model)
{
  g_autoptr (GPtrArray) rotations = g_ptr_array_new ();
  g_autoptr (ImmPiece) picture = NULL;

  imm_list_operands (node, "or", rotations);
  picture = rotations->len > 1 ? read_one_rotation (rotations->pdata[0], model) : NULL;
  for (guint i = 1; picture && i <= rotations->len; i++) {
    g_autoptr (ImmPiece) next = read_one_rotation (rotations->pdata[i % rotations->len], model);

    if (!next || !imm_neighbourhood_turn (&model->space, picture->cells) ||
        !g_str_equal (next->variable, picture->variable) ||
        memcmp (next->cells, picture->cells, next->n_cells * sizeof *next->cells) != 0)
      return NULL;
    picture->in_any_rotation = TRUE;
  }
  return g_steal_pointer (&picture);
}

/* Conditions */

static ImmPiece *
new_piece (ImmPieceKind kind, const ImmNode *value)
{
  ImmPiece *piece = imm_piece_new (kind, NULL);

  piece->value = value ? copy_code (value) : NULL;
  return piece;
}

/* Of a comparison or an assignment. */
static ImmPiece *
read_sides (ImmPieceKind kind, const ImmNode *node)
{
  ImmPiece *piece = new_piece (kind, node->children[1]);

  piece->variable = copy_code (node->children[0]);
  piece->relation = g_strdup (node->name);
  return piece;
}

static ImmPiece *
read_condition (const ImmNode *node, const ImmRuleScope *scope, const GPtrArray *earlier)
{
  const ImmNode *chance = get_argument (node, IMM_NODE_CALL, "bernoulli");
  ImmPiece *piece = NULL;
  Reading reading;

  if (imm_pieces_find (earlier, IMM_PIECE_FROM) < 0 &&
      read_state_test (node, scope->model, &reading) && reading.owner == OWN &&
      reading.variable == scope->subject) {
    piece = new_piece (IMM_PIECE_FROM, NULL);
    piece->state = reading.state;
  } else if (chance && imm_pieces_find (earlier, IMM_PIECE_CHANCE) < 0) {
    piece = new_piece (IMM_PIECE_CHANCE, chance);
    piece->measure = chance;
  } else if ((piece = read_count (node, scope)) || (piece = read_rotations (node, scope->model)) ||
             (piece = read_one_rotation (node, scope->model))) {
    return piece;
  } else if (is_comparison (node)) {
    piece = read_sides (IMM_PIECE_COMPARISON, node);
    piece->measure = node->children[0]->kind == IMM_NODE_NAME ? node->children[0] : NULL;
  } else {
    piece = new_piece (IMM_PIECE_TEST, node);
  }
  return piece;
}

GPtrArray *
imm_conditions_read (const ImmNode *test, const ImmRuleScope *scope)
{
  g_autoptr (GPtrArray) operands = g_ptr_array_new ();
  GPtrArray *pieces = imm_pieces_new (NULL);
  ImmPiece *last = NULL;

  if (test && !is (test, IMM_NODE_NAME, "true"))
    imm_list_operands (test, "and", operands);
  for (guint i = 0; i < operands->len; i++) {
    const ImmNode *node = operands->pdata[i];

    if (last && last->kind == IMM_PIECE_PICTURE && !last->in_any_rotation &&
        add_to_picture (&last, node, scope->model)) {
      last->span.end = node->span.end;
      continue;
    }
    last = read_condition (node, scope, pieces);
    last->span = node->span;
    g_ptr_array_add (pieces, last);
  }
  return pieces;
}

/* Actions */

/* Adds a sum of multiples of one variable, times a weight. */
static gboolean
add_terms (ImmPiece *piece, const ImmNode *node, double weight, const ImmModel *model)
{
  const ImmNode *summed = get_argument (node, IMM_NODE_CALL, "sum");
  guint n = model->space.n_directions;
  Reading reading;
  double factor;

  if (is (node, IMM_NODE_BINARY, "+") || is (node, IMM_NODE_BINARY, "-"))
    return add_terms (piece, node->children[0], weight, model) &&
           add_terms (piece, node->children[1], node->name[0] == '-' ? -weight : weight, model);
  if (is (node, IMM_NODE_UNARY, "-"))
    return add_terms (piece, node->children[0], -weight, model);
  if (is (node, IMM_NODE_BINARY, "*"))
    return imm_node_read_number (node->children[0], &factor) &&
           add_terms (piece, node->children[1], weight * factor, model);
  if (!read_variable (summed ? summed : node, model, &reading) ||
      (reading.owner == EACH_NEIGHBOUR) != (summed != NULL) ||
      !imm_type_is_number (reading.variable->type) ||
      (piece->source && !g_str_equal (piece->source, reading.variable->name)))
    return FALSE;
  if (!piece->source)
    piece->source = g_strdup (reading.variable->name);
  for (guint d = 0; d <= n; d++) {
    if (summed ? d < n : d == (reading.owner == OWN ? n : (guint) reading.owner))
      piece->cells[d] += weight;
  }
  return TRUE;
}

static ImmPiece *
read_weights (const ImmNode *assignment, const ImmModel *model)
{
  const ImmNode *value = assignment->children[1];
  gboolean has_factor =
      is (value, IMM_NODE_BINARY, "*") && imm_node_is_bracketed (value->children[1]);
  const ImmNode *terms = has_factor ? value->children[1] : value;
  g_autoptr (GPtrArray) neighbours = imm_node_collect (terms, IMM_NODE_FIELD);
  g_autoptr (ImmPiece) piece = imm_piece_new (IMM_PIECE_WEIGHTS, model);

  if (!imm_space_can_be_pictured (&model->space) || neighbours->len == 0 ||
      !add_terms (piece, terms, 1, model))
    return NULL;
  piece->variable = copy_code (assignment->children[0]);
  piece->relation = g_strdup (assignment->name);
  piece->value = has_factor ? copy_code (value->children[0]) : NULL;
  return g_steal_pointer (&piece);
}

static gboolean
have_same_text (const ImmNode *a, const ImmNode *b)
{
  g_autofree char *first = imm_node_copy_text (a), *second = imm_node_copy_text (b);

  return g_str_equal (first, second);
}

static ImmPiece *
read_flow (const ImmNode *loop, const ImmModel *model)
{
  const ImmNode *body = loop->children[1], *sending, *target, *taking;
  const ImmVariable *flow;
  ImmPiece *piece;

  if (!is (loop, IMM_NODE_FOR, "d") || !is (loop->children[0], IMM_NODE_NAME, "dirs") ||
      body->n_children < 1 || body->n_children > 2 || !is (body->children[0], IMM_NODE_ASSIGN, "="))
    return NULL;
  sending = body->children[0];
  target = sending->children[0];
  taking = body->n_children == 2 ? body->children[1] : NULL;
  if (target->kind != IMM_NODE_INDEX || target->children[0]->kind != IMM_NODE_NAME ||
      !is (target->children[1]->children[0], IMM_NODE_NAME, "d"))
    return NULL;
  flow = imm_rule_find_variable (model, target->children[0]->name);
  if (!flow || flow->kind != IMM_VARIABLE_FLOW ||
      (taking &&
       (!is (taking, IMM_NODE_ASSIGN, "-=") || taking->children[0]->kind != IMM_NODE_NAME ||
        !have_same_text (taking->children[1], target))))
    return NULL;
  piece = new_piece (IMM_PIECE_FLOW, sending->children[1]);
  piece->variable = g_strdup (flow->name);
  piece->source = taking ? g_strdup (taking->children[0]->name) : NULL;
  return piece;
}

static ImmPiece *
read_assignment (const ImmNode *node, const ImmRuleScope *scope)
{
  const ImmNode *target = node->children[0], *value = node->children[1];
  gboolean is_plain = g_str_equal (node->name, "=");
  ImmPiece *piece;

  if (is_plain && is (target, IMM_NODE_NAME, "sigma"))
    return new_piece (IMM_PIECE_DELAY, value);
  if (is_plain && scope->subject && is (target, IMM_NODE_NAME, scope->subject->name) &&
      read_state (value, scope->subject->type) >= 0) {
    piece = new_piece (IMM_PIECE_TO, NULL);
    piece->state = read_state (value, scope->subject->type);
    return piece;
  }
  piece = read_weights (node, scope->model);
  return piece ? piece : read_sides (IMM_PIECE_SET, node);
}

ImmPiece *
imm_action_read (const ImmNode *statement, const ImmRuleScope *scope)
{
  ImmPiece *piece = NULL;

  if (statement->kind == IMM_NODE_ASSIGN) {
    piece = read_assignment (statement, scope);
  } else if (statement->kind == IMM_NODE_FOR) {
    piece = read_flow (statement, scope->model);
  } else if (statement->kind == IMM_NODE_LET && !statement->children[0]) {
    piece = new_piece (IMM_PIECE_LET, statement->children[1]);
    piece->variable = g_strdup (statement->name);
  }
  if (!piece)
    piece = new_piece (IMM_PIECE_CODE, statement);
  piece->span = statement->span;
  return piece;
}
