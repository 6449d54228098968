#include "edit/atomic/branches.h"

#include "edit/atomic/statements.h"

#include <string.h>

enum {
  CONDITION,
  THEN,
  OTHERWISE
};

static gboolean
is_binary (const ImmNode *node, const char *sign)
{
  return node->kind == IMM_NODE_BINARY && g_str_equal (node->name, sign);
}

static gboolean
is_name (const ImmNode *node, const char *name)
{
  return node->kind == IMM_NODE_NAME && g_str_equal (node->name, name);
}

static const ImmNode *
get_phase_test (const ImmNode *branch)
{
  const ImmNode *test = branch->children[CONDITION];

  while (is_binary (test, "and") && test->span.start == test->children[0]->span.start)
    test = test->children[0];
  return test;
}

const char *
imm_branch_get_phase (const ImmNode *branch)
{
  const ImmNode *test =
      branch != NULL && branch->kind == IMM_NODE_IF ? get_phase_test (branch) : NULL;

  if (test == NULL || !is_binary (test, "==") || !is_name (test->children[0], "phase") ||
      test->children[1]->kind != IMM_NODE_NAME)
    return NULL;
  return test->children[1]->name;
}

char *
imm_branch_copy_guard (const ImmNode *branch)
{
  const ImmNode *test = get_phase_test (branch);
  ImmSpan guard = branch->children[CONDITION]->span;

  if (test->parent == branch)
    return NULL;
  guard.start = test->parent->children[1]->span.start;
  return imm_span_copy_text (guard);
}

static gboolean
binds_looser_than_and (const char *expression)
{
  g_autoptr (ImmSource) source = imm_source_new ("", expression);
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  g_autoptr (ImmSyntax) syntax = imm_parse_expression (source, diagnostics);
  const ImmNode *top = syntax->root->n_children > 0 ? syntax->root->children[0] : NULL;

  return top != NULL &&
         (top->kind == IMM_NODE_TERNARY || is_binary (top, "or") || is_binary (top, "implies")) &&
         top->span.start == top->children[0]->span.start;
}

char *
imm_branch_spell_condition (const char *phase, const char *guard)
{
  if (guard == NULL)
    return g_strconcat ("phase == ", phase, NULL);
  return g_strdup_printf (
      binds_looser_than_and (guard) ? "phase == %s and (%s)" : "phase == %s and %s", phase, guard);
}

const ImmNode *
imm_branch_of_statement (const ImmNode *statement, const char *phase)
{
  const ImmNode *branch = statement->parent->parent;

  return g_strcmp0 (imm_branch_get_phase (branch), phase) == 0 &&
                 branch->children[THEN] == statement->parent
             ? branch
             : NULL;
}

gboolean
imm_node_decides (const ImmNode *node)
{
  if (node == NULL)
    return FALSE;
  if (node->kind == IMM_NODE_HOLD || node->kind == IMM_NODE_PASSIVATE ||
      node->kind == IMM_NODE_SEND ||
      (node->kind == IMM_NODE_CALL && node->parent->kind == IMM_NODE_GROUP) ||
      (node->kind == IMM_NODE_ASSIGN &&
       (is_name (node->children[0], "phase") || is_name (node->children[0], "sigma"))))
    return TRUE;
  for (guint i = 0; i < node->n_children; i++)
    if (imm_node_decides (node->children[i]))
      return TRUE;
  return FALSE;
}

static const ImmNode *
get_next (const ImmNode *branch)
{
  const ImmNode *next = branch->children[OTHERWISE];

  return next != NULL && next->kind == IMM_NODE_IF ? next : NULL;
}

const ImmNode *
imm_body_find_chain (const ImmNode *body)
{
  const ImmNode *chain =
      body != NULL && body->n_children > 0 ? body->children[body->n_children - 1] : NULL;

  for (guint i = 0; chain != NULL && i + 1 < body->n_children; i++)
    if (imm_node_decides (body->children[i]))
      return NULL;
  for (const ImmNode *branch = chain; branch != NULL; branch = get_next (branch))
    if (imm_branch_get_phase (branch) == NULL)
      return NULL;
  return chain;
}

const ImmNode *
imm_chain_find_branch (const ImmNode *chain, const char *phase, gboolean unguarded)
{
  for (const ImmNode *branch = chain; branch != NULL; branch = get_next (branch))
    if (g_str_equal (imm_branch_get_phase (branch), phase) &&
        (!unguarded || get_phase_test (branch)->parent == branch))
      return branch;
  return NULL;
}

const ImmNode *
imm_branch_find_next (const ImmNode *branch)
{
  for (const ImmNode *next = get_next (branch); next != NULL; next = get_next (next))
    if (g_strcmp0 (imm_branch_get_phase (next), imm_branch_get_phase (branch)) == 0)
      return next;
  return NULL;
}

GPtrArray *
imm_chain_list_branches (const ImmNode *chain, const char *phase)
{
  GPtrArray *branches = g_ptr_array_new ();

  for (const ImmNode *branch = chain; branch != NULL; branch = get_next (branch))
    if (g_strcmp0 (imm_branch_get_phase (branch), phase) == 0)
      g_ptr_array_add (branches, (gpointer) branch);
  return branches;
}

const ImmNode *
imm_branch_get_chain (const ImmNode *branch)
{
  while (branch->parent->kind == IMM_NODE_IF)
    branch = branch->parent;
  return branch;
}

static gboolean
is_chance (const ImmNode *test)
{
  return test->kind == IMM_NODE_CALL && g_str_equal (test->name, "bernoulli") &&
         test->children[1]->n_children == 1;
}

gboolean
imm_branch_is_by_chance (const ImmNode *branch)
{
  const ImmNode *condition = branch->children[CONDITION];

  return is_binary (condition, "and") && is_chance (condition->children[1]);
}

void
imm_branch_split_guard (const ImmNode *branch, char **guard, char **chance)
{
  const ImmNode *condition = branch->children[CONDITION];
  const ImmNode *test = get_phase_test (branch);
  gboolean by_chance = imm_branch_is_by_chance (branch);
  const ImmNode *last = by_chance ? condition->children[0] : condition;
  ImmSpan span = last->span;

  *chance =
      by_chance ? imm_node_copy_text (condition->children[1]->children[1]->children[0]) : NULL;
  *guard = NULL;
  if (last == test)
    return;
  span.start = test->parent->children[1]->span.start;
  *guard = imm_span_copy_text (span);
}

char *
imm_guard_spell (const char *guard, const char *chance)
{
  gboolean enclose = guard != NULL && binds_looser_than_and (guard);
  GString *text = g_string_new (NULL);

  if (guard != NULL)
    g_string_append_printf (text, enclose ? "(%s)" : "%s", guard);
  if (chance != NULL)
    g_string_append_printf (text, "%sbernoulli(%s)", guard != NULL ? " and " : "", chance);
  return g_string_free (text, text->len == 0);
}

void
imm_patch_swap_branches (ImmPatch *self, const ImmNode *a, const ImmNode *b)
{
  ImmSpan spans[2] = { a->span, b->span };

  spans[0].end = a->children[THEN]->span.end;
  spans[1].end = b->children[THEN]->span.end;
  for (guint i = 0; i < 2; i++) {
    g_autofree char *other = imm_span_copy_text (spans[1 - i]);

    imm_patch_replace (self, spans[i].start, spans[i].end, other);
  }
}

static const ImmNode *
get_last (const ImmNode *chain)
{
  while (get_next (chain) != NULL)
    chain = get_next (chain);
  return chain;
}

const ImmNode *
imm_chain_get_otherwise (const ImmNode *chain)
{
  return get_last (chain)->children[OTHERWISE];
}

gboolean
imm_branch_hides_more (const ImmNode *branch)
{
  for (const ImmNode *next = get_next (branch); next != NULL; next = get_next (next))
    if (imm_branch_get_phase (next) == NULL ||
        g_str_equal (imm_branch_get_phase (next), imm_branch_get_phase (branch)))
      return TRUE;
  return imm_node_decides (imm_chain_get_otherwise (branch));
}

/* A line end and the indentation of the line on which the node starts. */
static char *
copy_line_break (const ImmNode *node)
{
  const ImmSource *source = node->span.source;
  const char *line =
      source->text +
      imm_source_get_line (source, imm_source_locate (source, node->span.start).line).start;

  return g_strdup_printf ("\n%.*s", (int) strspn (line, " \t"), line);
}

static void
insert_lines (ImmPatch *self, guint32 offset, const ImmNode *level, const char *lines)
{
  g_autofree char *line_break = copy_line_break (level);
  g_autoptr (GString) text = g_string_new (lines);

  g_string_replace (text, "\n", line_break, 0);
  imm_patch_insert (self, offset, text->str);
}

const ImmNode *
imm_staged_edit_open_block (ImmStagedEdit *self, const char *name, const char *statement)
{
  g_autofree char *block = statement != NULL ? g_strdup_printf ("%s {\n  %s\n}", name, statement)
                                             : g_strconcat (name, " {\n}", NULL);

  if (imm_model_node_find_block (self->model, name) == NULL)
    imm_staged_edit_add_member (self, IMM_NODE_BLOCK, name, block);
  imm_patch_open_body (self->step, imm_model_node_find_block (self->model, name));
  imm_staged_edit_commit (self);
  return imm_model_node_find_block (self->model, name);
}

void
imm_staged_edit_drop_if_empty (ImmStagedEdit *self, const ImmNode *body)
{
  if (body != NULL && body->n_children == 0)
    imm_patch_remove_statement (self->step, body->parent);
  imm_staged_edit_commit (self);
}

static gboolean
has_line_end (const ImmSource *source, guint32 start, guint32 end)
{
  return memchr (source->text + start, '\n', end - start) != NULL;
}

void
imm_patch_open_body (ImmPatch *self, const ImmNode *body)
{
  g_autofree char *outer = copy_line_break (body);
  g_autofree char *inner = g_strconcat (outer, "  ", NULL);
  guint32 from = body->span.start + 1;

  for (guint i = 0; i <= body->n_children; i++) {
    gboolean last = i == body->n_children;
    guint32 to = last ? body->span.end - 1 : body->children[i]->span.start;

    if (!has_line_end (self->source, from, to) &&
        (i == 0 || last || !has_line_end (self->source, body->span.start, body->span.end)))
      imm_patch_replace (self, from, to, last ? outer : inner);
    from = last ? to : body->children[i]->span.end;
  }
}

/* Where the last line with something on it ends, before the closing brace of an open body. */
static guint32
find_content_end (const ImmNode *body)
{
  guint32 end = body->span.end - 1;

  while (g_ascii_isspace (body->span.source->text[end - 1]))
    end--;
  return end;
}

static void
wrap_body (ImmPatch *self, const ImmNode *body, const char *opening)
{
  const char *text = self->source->text;
  const ImmNode *first = body->children[0];
  guint32 start = body->span.start + (guint32) strcspn (text + body->span.start, "\n");
  guint32 end = find_content_end (body);
  g_autofree char *line = g_strconcat ("\n", opening, " {", NULL);

  insert_lines (self, start, first, line);
  for (guint32 at = start; at < end; at++)
    if (text[at] == '\n' && text[at + 1] != '\n')
      imm_patch_insert (self, at + 1, "  ");
  insert_lines (self, end, first, "\n}");
}

void
imm_patch_guard_default (ImmPatch *self, const ImmNode *body, const char *condition)
{
  const ImmNode *chain = imm_body_find_chain (body);
  g_autofree char *opening = g_strconcat (condition, " ", NULL);

  if (chain == NULL && imm_node_decides (body))
    wrap_body (self, body, condition);
  else if (chain != NULL && imm_chain_get_otherwise (chain) != NULL)
    imm_patch_insert (self, imm_chain_get_otherwise (chain)->span.start, opening);
}

void
imm_patch_add_otherwise (ImmPatch *self, const ImmNode *chain, const char *statement)
{
  g_autofree char *text = g_strdup_printf (" else {\n  %s\n}", statement);

  if (chain != NULL)
    insert_lines (self, chain->span.end, chain, text);
}

static char *
spell_branch (const char *phase, const char *guard, const char *statements)
{
  g_autofree char *condition = imm_branch_spell_condition (phase, guard);
  g_autoptr (GString) indented = g_string_new (statements);

  if (*statements == '\0')
    return g_strdup_printf ("if %s {\n}", condition);
  g_string_replace (indented, "\n", "\n  ", 0);
  return g_strdup_printf ("if %s {\n  %s\n}", condition, indented->str);
}

void
imm_patch_add_branch (ImmPatch *self, const ImmNode *body, const char *phase, const char *guard,
                      const char *statements, const char *otherwise)
{
  const ImmNode *chain = imm_body_find_chain (body);
  const ImmNode *follower = imm_chain_find_branch (chain, phase, TRUE);
  g_autofree char *branch = spell_branch (phase, guard, statements);
  g_autofree char *text = NULL;

  for (const ImmNode *link = chain; link != NULL;
       link = link->kind == IMM_NODE_IF ? link->children[OTHERWISE] : NULL)
    imm_patch_open_body (self, link->kind == IMM_NODE_IF ? link->children[THEN] : link);
  if (chain != NULL && follower == NULL) {
    g_autoptr (GPtrArray) rivals = imm_chain_list_branches (chain, phase);

    follower = rivals->len > 0
                   ? ((const ImmNode *) rivals->pdata[rivals->len - 1])->children[OTHERWISE]
                   : imm_chain_get_otherwise (chain);
  }
  if (follower != NULL) {
    text = g_strconcat (branch, " else ", NULL);
    insert_lines (self, follower->span.start, chain, text);
  } else if (chain != NULL) {
    text = g_strconcat (" else ", branch, NULL);
    insert_lines (self, chain->span.end, chain, text);
  } else if (imm_node_decides (body)) {
    text = g_strconcat (branch, " else", NULL);
    wrap_body (self, body, text);
  } else {
    text = otherwise != NULL ? g_strdup_printf ("%s else {\n  %s\n}", branch, otherwise)
                             : g_strdup (branch);
    imm_patch_append_member (self, body, text);
  }
}

/* Comments in what is cut move above the chain. */
static void
cut (ImmPatch *self, const ImmNode *chain, guint32 start, guint32 end)
{
  for (guint i = 0; i < self->comments->len; i++) {
    ImmSpan comment = g_array_index (self->comments, ImmSpan, i);

    if (comment.start >= start && comment.start < end) {
      g_autofree char *line = g_strdup_printf ("%.*s\n", (int) (comment.end - comment.start),
                                               self->source->text + comment.start);

      insert_lines (self, chain->span.start, chain, line);
    }
  }
  imm_patch_replace (self, start, end, "");
}

/* Leaves only the statements after the `else`, one level further out. */
static void
unwrap (ImmPatch *self, const ImmNode *branch, const ImmNode *otherwise)
{
  guint32 start = otherwise->children[0]->span.start;
  guint32 end = otherwise->children[otherwise->n_children - 1]->span.end;

  cut (self, branch, branch->span.start, start);
  cut (self, branch, end, branch->span.end);
  for (guint32 at = start; at < end; at++)
    if (g_str_has_prefix (self->source->text + at, "\n  "))
      imm_patch_replace (self, at + 1, at + 3, "");
}

void
imm_patch_remove_branch (ImmPatch *self, const ImmNode *branch)
{
  const ImmNode *next = branch->children[OTHERWISE];
  const ImmNode *chain = imm_branch_get_chain (branch);

  if (branch == chain && (next == NULL || next->n_children == 0))
    imm_patch_remove_statement (self, branch);
  else if (branch == chain && next->kind == IMM_NODE_GROUP)
    unwrap (self, branch, next);
  else if (next != NULL)
    cut (self, chain, branch->span.start, next->span.start);
  else
    cut (self, chain, branch->parent->children[THEN]->span.end, branch->span.end);
}

/* Whether the condition can have that outcome in the phase. */
static gboolean
can_give (const ImmNode *test, const ImmType *phases, const char *phase, gboolean outcome)
{
  if (is_binary (test, "and") || is_binary (test, "or")) {
    gboolean left = can_give (test->children[0], phases, phase, outcome);
    gboolean right = can_give (test->children[1], phases, phase, outcome);

    return is_binary (test, "and") == outcome ? left && right : left || right;
  }
  if ((is_binary (test, "==") || is_binary (test, "!=")) && is_name (test->children[0], "phase") &&
      test->children[1]->kind == IMM_NODE_NAME &&
      imm_type_find_member (phases, test->children[1]->name) >= 0)
    return (is_name (test->children[1], phase) == is_binary (test, "==")) == outcome;
  return TRUE;
}

/* Whether it is an `if` whose way the phase alone decides. */
static gboolean
is_settled (const ImmNode *node, const ImmType *phases, const char *phase)
{
  return node->kind == IMM_NODE_IF &&
         can_give (node->children[CONDITION], phases, phase, TRUE) !=
             can_give (node->children[CONDITION], phases, phase, FALSE);
}

const ImmNode *
imm_body_find_code_of_phase (const ImmNode *body, const ImmType *phases, const char *phase)
{
  const ImmNode *found = NULL;

  for (guint i = 0; i < body->n_children; i++) {
    const ImmNode *code = body->children[i];

    while (code != NULL && is_settled (code, phases, phase))
      code = code->children[can_give (code->children[CONDITION], phases, phase, TRUE) ? THEN
                                                                                      : OTHERWISE];
    if (code != NULL && code->kind == IMM_NODE_GROUP)
      code = imm_body_find_code_of_phase (code, phases, phase);
    if (code == NULL || code->kind == IMM_NODE_LET)
      continue;
    if (found != NULL || code->kind != IMM_NODE_GROUP)
      return body;
    found = code;
  }
  return found;
}

static gboolean
can_run_in (const ImmNode *node, const ImmType *phases, const char *phase)
{
  for (; node->parent != NULL; node = node->parent)
    if (node->parent->kind == IMM_NODE_IF &&
        !can_give (node->parent->children[CONDITION], phases, phase,
                   node == node->parent->children[THEN]))
      return FALSE;
  return TRUE;
}

static void
remove_body (ImmPatch *self, const ImmNode *body)
{
  const ImmNode *owner = body->parent;

  if (owner->kind == IMM_NODE_IF && owner->children[OTHERWISE] == body)
    cut (self, imm_branch_get_chain (owner), owner->children[THEN]->span.end, body->span.end);
  else if (owner->kind == IMM_NODE_IF && owner->children[OTHERWISE] == NULL)
    imm_patch_remove_branch (self, owner);
  else
    imm_patch_set_statements (self, body, NULL);
}

static void
guard_body (ImmPatch *self, const ImmNode *body, const char *condition)
{
  guint32 start = body->children[0]->span.start;
  guint32 end = body->children[body->n_children - 1]->span.end;
  g_autofree char *opening = g_strconcat ("if ", condition, NULL);
  g_autofree char *in_line = g_strconcat (opening, " { ", NULL);

  if (has_line_end (self->source, body->span.start, start) &&
      has_line_end (self->source, end, body->span.end)) {
    wrap_body (self, body, opening);
  } else {
    imm_patch_insert (self, start, in_line);
    imm_patch_insert (self, end, " }");
  }
}

void
imm_patch_exclude_phase (ImmPatch *self, const ImmNode *body, const ImmType *phases,
                         const char *phase)
{
  const ImmNode *owner = body->parent;
  gboolean is_else = owner->kind == IMM_NODE_IF && owner->children[OTHERWISE] == body;
  /* An `if` that asks for nothing but the phase can be made to ask for fewer. */
  gboolean has_test = owner->kind == IMM_NODE_IF && owner->children[OTHERWISE] == NULL;
  g_autoptr (GString) condition = g_string_new (NULL);
  const char *other = NULL;
  guint n_others = 0;

  for (guint i = 0; i < phases->n_members; i++)
    has_test = has_test && is_settled (owner, phases, phases->members[i]);
  for (guint i = 0; i < phases->n_members; i++) {
    const char *name = phases->members[i];

    if (!g_str_equal (name, phase) && can_run_in (body, phases, name)) {
      other = name;
      n_others++;
    } else if (has_test || g_str_equal (name, phase)) {
      g_string_append_printf (condition, "%sphase != %s", condition->len > 0 ? " and " : "", name);
    }
  }
  if (n_others == 1)
    g_string_printf (condition, "phase == %s", other);

  if (n_others == 0) {
    remove_body (self, body);
  } else if (has_test) {
    imm_patch_replace_node (self, owner->children[CONDITION], condition->str);
  } else if (is_else && n_others == 1) {
    g_autofree char *opening = g_strdup_printf ("if %s ", condition->str);

    imm_patch_insert (self, body->span.start, opening);
  } else {
    guard_body (self, body, condition->str);
  }
}
