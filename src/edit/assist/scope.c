#include "edit/assist/scope.h"

#include <string.h>

static gboolean
is (const ImmToken *token, const char *text)
{
  return (token->kind == IMM_TOKEN_NAME || token->kind == IMM_TOKEN_SYMBOL) &&
         g_str_equal (token->text, text);
}

static int
get_nesting (const ImmToken *token)
{
  return (is (token, "(") || is (token, "[")) - (is (token, ")") || is (token, "]"));
}

static const ImmType *
find_type (const ImmScope *self, const char *name)
{
  for (guint i = 0; self->program != NULL && i < self->program->references->len; i++) {
    const ImmReference *reference = &g_array_index (self->program->references, ImmReference, i);

    if (reference->type != NULL && g_strcmp0 (reference->type->name, name) == 0)
      return reference->type;
  }
  return NULL;
}

/* Of a variable, or what a function or a record's constructor gives. */
static const ImmType *
get_name_type (const ImmScope *self, const char *name)
{
  const ImmModel *model = self->model;
  int index;

  for (guint i = self->locals->len; i > 0; i--)
    if (g_str_equal (g_array_index (self->locals, ImmLocal, i - 1).name, name))
      return g_array_index (self->locals, ImmLocal, i - 1).type;
  if (model != NULL && (index = imm_model_find_variable (model, name)) >= 0)
    return model->variables[index].type;
  if (model != NULL && (index = imm_model_find_parameter (model, name)) >= 0)
    return model->parameters[index].type;
  for (guint i = 0; self->program != NULL && i < self->program->references->len; i++) {
    const ImmReference *reference = &g_array_index (self->program->references, ImmReference, i);

    if ((reference->kind == IMM_SYMBOL_CONSTANT || reference->kind == IMM_SYMBOL_FUNCTION) &&
        reference->declaration != NULL && g_strcmp0 (reference->declaration->name, name) == 0)
      return reference->type;
  }
  return find_type (self, name);
}

static const ImmType *
get_input_type (const ImmScope *self, const ImmToken *name)
{
  int index = self->model != NULL && name->kind == IMM_TOKEN_NAME
                  ? imm_model_find_input (self->model, name->text)
                  : -1;

  return index >= 0 ? self->model->inputs[index].type : NULL;
}

static const ImmToken *
skip_brackets (const ImmToken *token, const ImmToken *end)
{
  int depth = 0;

  do
    depth += get_nesting (token++);
  while (depth > 0 && token < end);
  return token;
}

const ImmToken *
imm_scope_skip_step (const ImmToken *name, const ImmToken *end)
{
  return (name + 1 < end && is (name + 1, "[") ? skip_brackets (name + 1, end) : name + 1) + 1;
}

const ImmType *
imm_scope_get_chain_type (const ImmScope *self, const ImmToken *start, const ImmToken *end)
{
  const ImmToken *token = start + 1;
  const ImmType *type;

  if (start >= end || start->kind != IMM_TOKEN_NAME)
    return NULL;
  type = get_name_type (self, start->text);
  if (type == NULL && token < end && is (token, "[")) {
    type = get_input_type (self, start);
    token = skip_brackets (token, end);
  }
  while (type != NULL && token < end) {
    if (get_nesting (token) > 0) {
      type = is (token, "[") ? type->element : type;
      token = skip_brackets (token, end);
    } else if (is (token, ".") && token + 1 < end && token[1].kind == IMM_TOKEN_NAME) {
      int field = imm_type_find_field (type, token[1].text);

      type = field >= 0 ? type->fields[field].type : type->element;
      token += 2;
    } else {
      break;
    }
  }
  return type;
}

const ImmToken *
imm_scope_find_chain (const ImmScope *self, const ImmToken *end)
{
  int depth = 0;

  for (const ImmToken *token = end; token > self->tokens;) {
    depth -= get_nesting (--token);
    if (depth == 0 && token->kind == IMM_TOKEN_NAME &&
        (token == self->tokens || !is (token - 1, ".")))
      return token;
  }
  return end;
}

static void
add_local (ImmScope *self, const ImmToken *name, const ImmType *type, guint depth)
{
  if (name->kind == IMM_TOKEN_NAME)
    g_array_append_vals (self->locals, &(ImmLocal){ name->text, type, depth }, 1);
}

/* The type that is written from that token on. */
static const ImmType *
read_type (const ImmScope *self, const ImmToken *token, const ImmToken *end)
{
  g_autoptr (GString) name = g_string_new (NULL);
  int depth = 0;

  for (; token < end && token->text != NULL && (depth > 0 || name->len == 0 || is (token, "<"));
       token++) {
    depth += is (token, "<") - is (token, ">");
    g_string_append (g_string_append (name, token->text), is (token, ",") ? " " : "");
  }
  return find_type (self, name->str);
}

/* The names that a statement declares; those of one that opens a body belong to that body. */
static void
declare (ImmScope *self, const ImmToken *first, const ImmToken *end, guint depth)
{
  const ImmType *type;

  if (end - first < 4)
    return;
  if (is (first, "let")) {
    add_local (self, first + 1,
               is (first + 2, ":") ? read_type (self, first + 3, end)
                                   : imm_scope_get_chain_type (self, first + 3, end),
               depth);
  } else if (is (first, "on") && first + 6 < end && is (first + 2, "[")) {
    add_local (self, first + 3, &imm_type_int, depth);
    if (is (first + 5, "("))
      add_local (self, first + 6, get_input_type (self, first + 1), depth);
  } else if (is (first, "on")) {
    add_local (self, first + 3, get_input_type (self, first + 1), depth);
  } else if (is (first, "for")) {
    type = imm_scope_get_chain_type (self, first + 3, end);
    add_local (self, first + 1, type != NULL ? type->element : get_input_type (self, first + 3),
               depth);
  } else if (is (first, "fn")) {
    for (const ImmToken *token = first + 3; token + 2 < end; token++)
      if (is (token + 1, ":"))
        add_local (self, token, read_type (self, token + 2, end), depth);
  }
}

static void
forget_deeper_locals (ImmScope *self, guint depth)
{
  while (self->locals->len > 0 &&
         g_array_index (self->locals, ImmLocal, self->locals->len - 1).depth > depth)
    g_array_set_size (self->locals, self->locals->len - 1);
}

static const ImmModel *
find_model (const ImmProgram *program, const char *name)
{
  for (guint i = 0; program != NULL && i < program->models->len; i++) {
    const ImmModel *model = program->models->pdata[i];

    if (model->node != NULL && g_strcmp0 (model->node->name, name) == 0)
      return model;
  }
  return NULL;
}

static gboolean
starts_model (const ImmToken *token)
{
  return (is (token, "atomic") || is (token, "coupled") || is (token, "space")) &&
         token[1].kind == IMM_TOKEN_NAME;
}

static void
enter_model (ImmScope *self, const char *name, const ImmProgram *const programs[2])
{
  self->model = NULL;
  for (guint i = 0; i < 2 && self->model == NULL; i++) {
    self->model = find_model (programs[i], name);
    if (self->model != NULL)
      self->program = programs[i];
  }
}

/* The name after the `for` in the heading of a test, an experiment or the like; else NULL. */
static const char *
find_subject (const ImmToken *first, const ImmToken *end)
{
  return end - first > 3 && first[1].kind == IMM_TOKEN_TEXT && is (first + 2, "for") ? first[3].text
                                                                                     : NULL;
}

/* A model's heading starts afresh, whatever braces were left open above it. */
static void
scan (ImmScope *self, const ImmToken *token, const ImmToken *end,
      const ImmProgram *const programs[2])
{
  const ImmToken *first = token;
  guint depth = 0;
  int brackets = 0;

  for (; token < end; token++) {
    gboolean opens = is (token, "{");
    gboolean closes = is (token, "}");

    if (starts_model (token) &&
        (token == first || token[-1].kind == IMM_TOKEN_NEWLINE || is (first, "classic"))) {
      first = token;
      depth = 0;
      brackets = 0;
      enter_model (self, token[1].text, programs);
    }
    brackets = MAX (0, brackets + get_nesting (token));
    if (!opens && !closes && !is (token, ";") &&
        (token->kind != IMM_TOKEN_NEWLINE ||
         (brackets > 0 && (is (token - 1, ",") || get_nesting (token - 1) > 0))))
      continue;

    if (opens && depth == 0) {
      self->declaration = first->text;
      self->is_in_study = find_subject (first, token) != NULL;
      if (self->is_in_study)
        enter_model (self, find_subject (first, token), programs);
    }
    if (opens &&
        depth == (self->declaration != NULL && g_str_equal (self->declaration, "fn") ? 0 : 1))
      self->block = first->text;
    depth += opens;
    declare (self, first, token, depth);
    depth -= closes && depth > 0;
    forget_deeper_locals (self, depth);
    if (depth == 0 || (depth == 1 && g_strcmp0 (self->declaration, "fn") != 0))
      self->block = NULL;
    if (depth == 0) {
      self->declaration = NULL;
      self->is_in_study = FALSE;
      self->model = closes ? NULL : self->model;
    }
    first = token + 1;
    brackets = 0;
  }
  self->tokens = first;
  self->n_tokens = (guint) (end - first);
  self->in_brackets = brackets > 0;
}

/* Of the port that a coupling's source names; it ends before that token. */
static const ImmType *
get_source_type (const ImmScope *self, const ImmToken *source, const ImmToken *end)
{
  const ImmToken *dot = is (source + 1, "[") ? skip_brackets (source + 1, end) : source + 1;

  if (dot + 1 >= end || !is (dot, ".") || dot[1].kind != IMM_TOKEN_NAME)
    return get_input_type (self, source);
  for (guint i = 0; i < self->model->coupled.n_components; i++) {
    const ImmComponentName *component = &self->model->coupled.components[i];

    for (guint k = 0; is (source, component->name) && k < component->n_candidates; k++) {
      int port = imm_model_find_output (component->candidates[k], dot[1].text);

      if (port >= 0)
        return component->candidates[k]->outputs[port].type;
    }
  }
  return NULL;
}

/* An array's index and a coupling's value are names within their own line. */
static void
declare_within_line (ImmScope *self)
{
  const ImmToken *first = self->tokens, *end = first + self->n_tokens;

  if (self->model == NULL || self->model->kind != IMM_MODEL_COUPLED || self->n_tokens < 5)
    return;
  if (is (first, "component") && is (first + 2, "[") && is (first + 4, "in"))
    add_local (self, first + 3, &imm_type_int, 0);
  for (const ImmToken *token = first + 5; token < end && !is (first, "fn"); token++)
    if (is (token, "->") && is (token - 1, ")") && is (token - 3, "("))
      add_local (self, token - 2, get_source_type (self, first + 1, token - 3), 0);
}

ImmScope *
imm_scope_new (const char *text, guint32 offset, const ImmProgram *latest,
               const ImmProgram *last_good)
{
  ImmScope *self = g_new0 (ImmScope, 1);
  g_autofree char *before = g_strndup (text, offset);
  g_autoptr (ImmSource) source = imm_source_new ("", before);
  g_autoptr (GArray) comments = g_array_new (FALSE, FALSE, sizeof (ImmSpan));
  const ImmToken *first;
  const ImmToken *end;

  self->program = latest != NULL ? latest : last_good;
  self->locals = g_array_new (FALSE, FALSE, sizeof (ImmLocal));
  self->arena = imm_arena_new ();
  self->all_tokens = imm_lex (source, self->arena, comments);
  first = &g_array_index (self->all_tokens, ImmToken, 0);
  end = first + self->all_tokens->len - 1;
  self->in_literal =
      comments->len > 0 && g_array_index (comments, ImmSpan, comments->len - 1).end == offset;
  if (end > first && end[-1].end == offset) {
    self->in_literal |= end[-1].kind == IMM_TOKEN_ERROR || end[-1].kind == IMM_TOKEN_NUMBER;
    end -= end[-1].kind == IMM_TOKEN_NAME;
  }
  scan (self, first, end, (const ImmProgram *const[]){ latest, last_good });
  declare_within_line (self);
  return self;
}

void
imm_scope_free (ImmScope *self)
{
  g_array_unref (self->locals);
  g_array_unref (self->all_tokens);
  imm_arena_free (self->arena);
  g_free (self);
}

const char *
imm_scope_look_back (const ImmScope *self, guint distance)
{
  const ImmToken *token =
      distance >= 1 && distance <= self->n_tokens ? &self->tokens[self->n_tokens - distance] : NULL;

  return token != NULL && (token->kind == IMM_TOKEN_NAME || token->kind == IMM_TOKEN_SYMBOL)
             ? token->text
             : "";
}
