#include "edit/assist/completion.h"

#include "edit/assist/scope.h"
#include "edit/nodes.h"
#include "lang/builtins.h"
#include "lang/keywords.h"
#include "lang/ports.h"

#include <glib/gi18n.h>
#include <string.h>

#define EVERY_PLACE ((ImmKeywordPlaces) G_MAXINT)

typedef struct {
  const ImmScope *scope;
  GPtrArray *found;
  GHashTable *words;
} Search;

void
imm_suggestion_free (ImmSuggestion *self)
{
  g_free (self->word);
  g_free (self->signature);
  g_free (self->help);
  g_free (self);
}

static gboolean
is_one_of (const char *word, const char *words)
{
  g_auto (GStrv) listed = g_strsplit (words, " ", -1);

  return word != NULL && g_strv_contains ((const char *const *) listed, word);
}

/* A name that was offered before hides this one. */
static void
offer (Search *self, const char *word, const char *signature, const char *help)
{
  ImmSuggestion *suggestion;

  if (word == NULL || g_hash_table_contains (self->words, word))
    return;
  suggestion = g_new (ImmSuggestion, 1);
  *suggestion = (ImmSuggestion){ g_strdup (word), g_strdup (signature), g_strdup (help) };
  g_hash_table_add (self->words, suggestion->word);
  g_ptr_array_add (self->found, suggestion);
}

static char *
describe (const Search *self, const ImmNode *node)
{
  const GPtrArray *files = self->scope->program->files;

  for (guint i = 0; node != NULL && i < files->len; i++)
    if (((const ImmSyntax *) files->pdata[i])->source == node->span.source)
      return imm_syntax_describe (files->pdata[i], node);
  return NULL;
}

static void
offer_typed (Search *self, const char *keyword, const char *name, const ImmType *type,
             const ImmNode *node, const char *help)
{
  gboolean typed = type != NULL && type->kind > IMM_TYPE_NONE;
  g_autofree char *size = node != NULL ? imm_node_copy_text (imm_node_get_member (node)) : NULL;
  g_autofree char *sized = size != NULL ? g_strdup_printf ("%s[%s]", name, size) : g_strdup (name);
  g_autofree char *signature =
      g_strconcat (keyword, sized, typed ? ": " : NULL, typed ? type->name : NULL, NULL);
  g_autofree char *comment = node != NULL ? describe (self, node) : NULL;

  offer (self, name, signature, comment != NULL ? comment : help);
}

/* With its first line up to any brace as the signature. */
static void
offer_declared (Search *self, const ImmNode *node)
{
  const char *text = node->span.source->text + node->span.start;
  g_autofree char *heading =
      g_strndup (text, strcspn (text, node->kind == IMM_NODE_RECORD ? "#\n" : "{#\n"));
  g_autofree char *comment = describe (self, node);

  offer (self, node->name, g_strchomp (heading), comment);
}

static void
offer_keywords (Search *self, ImmKeywordPlaces places)
{
  for (const ImmKeyword *keyword = imm_keywords; keyword->word != NULL; keyword++)
    if ((keyword->places & places) || places == EVERY_PLACE)
      offer (self, keyword->word, keyword->form, _ (keyword->help));
}

static void
offer_ports (Search *self, const ImmModel *model, gboolean inputs)
{
  const ImmPort *ports = model == NULL ? NULL : inputs ? model->inputs : model->outputs;

  for (guint i = 0; ports != NULL && i < (inputs ? model->n_inputs : model->n_outputs); i++)
    offer_typed (self, inputs ? "inport " : "outport ", ports[i].name, ports[i].type, ports[i].node,
                 imm_port_is_array (&ports[i])
                     ? _ ("An array of ports. A member’s index goes in [ ].")
                 : inputs ? _ ("An input port.")
                          : _ ("An output port."));
}

static void
offer_members (Search *self, const ImmType *enumeration, const char *help)
{
  for (guint i = 0; enumeration != NULL && i < enumeration->n_members; i++)
    offer (self, enumeration->members[i], enumeration->members[i], help);
}

static gboolean
is_in (const Search *self, ImmModelKind kind)
{
  return self->scope->model != NULL && self->scope->model->kind == kind;
}

static void
offer_phases (Search *self)
{
  if (is_in (self, IMM_MODEL_ATOMIC))
    offer_members (self, self->scope->model->atomic.phases, _ ("A phase of this model."));
}

static void
offer_variables (Search *self, gboolean of_neighbour)
{
  static const char *const keywords[] = { "state ", "var ", "flow " };
  const ImmModel *model = self->scope->model;

  for (guint i = 0; model != NULL && i < model->n_variables; i++) {
    const ImmVariable *variable = &model->variables[i];

    if (!of_neighbour || variable->kind != IMM_VARIABLE_STATE)
      offer_typed (self, keywords[variable->kind], variable->name, variable->type, variable->node,
                   _ ("A part of the state."));
  }
}

#define KIND(kind) (1U << (kind))
#define TYPES (KIND (IMM_NODE_RECORD) | KIND (IMM_NODE_ENUM))
#define MODELS (KIND (IMM_NODE_ATOMIC) | KIND (IMM_NODE_COUPLED) | KIND (IMM_NODE_SPACE))
#define VALUES (KIND (IMM_NODE_CONST) | KIND (IMM_NODE_FUNCTION) | KIND (IMM_NODE_RECORD))

static void
offer_declarations (Search *self, const ImmNode *group, guint kinds)
{
  for (guint i = 0; i < group->n_children; i++) {
    const ImmNode *node = group->children[i];

    if (node->kind <= IMM_NODE_SPACE && (kinds & KIND (node->kind)))
      offer_declared (self, node);
    for (guint k = 0;
         kinds == VALUES && node->kind == IMM_NODE_ENUM && k < node->children[0]->n_children; k++) {
      const char *member = node->children[0]->children[k]->name;
      g_autofree char *signature = g_strconcat (member, ": ", node->name, NULL);

      offer (self, member, signature, NULL);
    }
  }
}

static void
offer_globals (Search *self, guint kinds)
{
  for (guint i = 0; self->scope->program != NULL && i < self->scope->program->files->len; i++)
    offer_declarations (self, ((const ImmSyntax *) self->scope->program->files->pdata[i])->root,
                        kinds);
}

static gboolean
is_in_reach (const Search *self, const ImmBuiltin *builtin)
{
  gboolean atomic = g_strcmp0 (self->scope->declaration, "atomic") == 0;
  gboolean space = g_strcmp0 (self->scope->declaration, "space") == 0;

  if (is_one_of (builtin->name, "internal external"))
    return g_strcmp0 (self->scope->block, "confluent") == 0;
  return builtin->reach == IMM_REACH_ANYWHERE || (atomic && builtin->reach != IMM_REACH_SPACE) ||
         (space && builtin->reach != IMM_REACH_ATOMIC);
}

static void
offer_components_of (Search *self, const ImmModel *model)
{
  for (guint i = 0;
       model != NULL && model->kind == IMM_MODEL_COUPLED && i < model->coupled.n_components; i++)
    offer_declared (self, model->coupled.components[i].node);
}

static void
offer_parameters (Search *self, const ImmModel *model)
{
  for (guint i = 0; model != NULL && i < model->n_declared_parameters; i++)
    offer_typed (self, "", model->parameters[i].name, model->parameters[i].type, NULL,
                 _ ("A parameter of this model."));
}

static void
offer_values (Search *self)
{
  const ImmScope *scope = self->scope;

  for (guint i = scope->locals->len; i > 0; i--) {
    const ImmLocal *local = &g_array_index (scope->locals, ImmLocal, i - 1);

    offer_typed (self, "", local->name, local->type, NULL, _ ("A local name."));
  }
  offer_variables (self, FALSE);
  offer_parameters (self, scope->model);
  offer_phases (self);
  if (scope->is_in_study) {
    offer_components_of (self, scope->model);
    offer_ports (self, scope->model, FALSE);
  }
  if (is_one_of (scope->block, "external confluent"))
    offer_ports (self, scope->model, TRUE);
  for (const ImmModel *model = scope->model; model != NULL; model = model->base)
    offer_declarations (self, model->node->children[IMM_MODEL_NODE_MEMBERS], VALUES);
  if (is_in (self, IMM_MODEL_SPACE))
    offer_members (self, scope->model->space.direction_type, _ ("The direction of a neighbor."));
  offer_globals (self, VALUES);
  for (ImmBuiltinKind kind = IMM_BUILTIN_VALUE; kind <= IMM_BUILTIN_FUNCTION; kind++)
    for (const ImmBuiltin *builtin = imm_builtins; builtin->name != NULL; builtin++)
      if (builtin->kind == kind && is_in_reach (self, builtin))
        offer (self, builtin->name, builtin->signature, _ (builtin->help));
}

static gboolean
has_token (const ImmScope *scope, const char *text)
{
  for (guint i = 1; i <= scope->n_tokens; i++)
    if (g_str_equal (imm_scope_look_back (scope, i), text))
      return TRUE;
  return FALSE;
}

/* Calls the function for each model that a path such as `a[i].b.` can lead to from that model. */
static void
offer_along_path (Search *self, const ImmModel *model, const ImmToken *name, const ImmToken *end,
                  void (*function) (Search *, const ImmModel *))
{
  const ImmToken *next;

  if (name >= end) {
    function (self, model);
    return;
  }
  next = imm_scope_skip_step (name, end);
  for (guint i = 0; model->kind == IMM_MODEL_COUPLED && i < model->coupled.n_components; i++) {
    const ImmComponentName *component = &model->coupled.components[i];

    for (guint k = 0; g_strcmp0 (component->name, name->text) == 0 && k < component->n_candidates;
         k++)
      offer_along_path (self, component->candidates[k], next, end, function);
  }
}

/* For the path whose last dot is that far back. */
static void
offer_of_component (Search *self, guint distance, void (*function) (Search *, const ImmModel *))
{
  const ImmScope *scope = self->scope;
  const ImmToken *dot = &scope->tokens[scope->n_tokens - MIN (distance, scope->n_tokens)];
  const ImmToken *start = imm_scope_find_chain (scope, dot);

  if (scope->model != NULL && start < dot)
    offer_along_path (self, scope->model, start, dot, function);
}

static void
offer_coupled_ports (Search *self, const ImmModel *model)
{
  offer_ports (self, model, has_token (self->scope, "->"));
}

static void
offer_state (Search *self, const ImmModel *model)
{
  if (model->kind != IMM_MODEL_ATOMIC)
    return;
  offer (self, "phase", "phase", _ ("The phase that the model is in."));
  for (guint i = 0; i < model->n_public_variables; i++)
    offer_typed (self, "state ", model->variables[i].name, model->variables[i].type,
                 model->variables[i].node, _ ("A part of the state."));
}

static void
offer_phases_of (Search *self, const ImmModel *model)
{
  if (model->kind == IMM_MODEL_ATOMIC)
    offer_members (self, model->atomic.phases, _ ("A phase of this model."));
}

static void
offer_readings (Search *self, const ImmModel *model)
{
  if (!g_str_equal (imm_scope_look_back (self->scope, self->scope->n_tokens), "vary")) {
    offer_state (self, model);
    offer_ports (self, model, FALSE);
  }
  offer_parameters (self, model);
  offer_components_of (self, model);
}

static gboolean
is_in_condition (const Search *self)
{
  const ImmScope *scope = self->scope;

  return is_in (self, IMM_MODEL_COUPLED) && has_token (scope, "while") &&
         is_one_of (imm_scope_look_back (scope, scope->n_tokens),
                    "component couple broadcast hypercube");
}

static void
offer_after_dot (Search *self)
{
  const ImmScope *scope = self->scope;
  const ImmToken *dot = &scope->tokens[scope->n_tokens - 1];
  const ImmToken *start = imm_scope_find_chain (scope, dot);
  const ImmType *type = imm_scope_get_chain_type (scope, start, dot);

  offer_of_component (self, 1,
                      scope->is_in_study       ? offer_readings
                      : is_in_condition (self) ? offer_state
                                               : offer_coupled_ports);
  if (is_in (self, IMM_MODEL_SPACE) && g_str_equal (start->text, "nb"))
    offer_variables (self, TRUE);
  for (guint i = 0; type != NULL && i < type->n_fields; i++)
    offer_typed (self, "", type->fields[i].name, type->fields[i].type, NULL, NULL);
  for (const ImmBuiltin *builtin = imm_builtins; type != NULL && builtin->name != NULL; builtin++)
    if (imm_builtin_is_method_of (builtin, type))
      offer (self, builtin->name, builtin->signature, _ (builtin->help));
}

static ImmKeywordPlaces
get_places (const ImmScope *scope)
{
  const char *declaration = scope->declaration;
  ImmKeywordPlaces places = IMM_PLACE_STATEMENT;

  if (declaration == NULL)
    return IMM_PLACE_FILE;
  if (g_str_equal (declaration, "exercise"))
    return scope->block == NULL                     ? IMM_PLACE_EXERCISE
           : g_str_equal (scope->block, "property") ? IMM_PLACE_PROPERTY
                                                    : IMM_PLACE_TEST;
  if (g_strcmp0 (scope->block, "face") == 0)
    return IMM_PLACE_FACE;
  if (g_str_equal (declaration, "dashboard"))
    return scope->block == NULL ? IMM_PLACE_DASHBOARD : places | IMM_PLACE_SCENE;
  if (g_str_equal (declaration, "coupled"))
    return IMM_PLACE_COUPLED | IMM_PLACE_STRUCTURE;
  if (g_str_equal (declaration, "test"))
    return IMM_PLACE_TEST;
  if (g_str_equal (declaration, "property"))
    return IMM_PLACE_PROPERTY;
  if (g_str_equal (declaration, "experiment"))
    return IMM_PLACE_EXPERIMENT;
  if (g_str_equal (declaration, "pruning"))
    return IMM_PLACE_PRUNING;
  if (g_str_equal (declaration, "simplification"))
    return IMM_PLACE_SIMPLIFICATION | IMM_PLACE_EXPERIMENT;
  if (g_str_equal (declaration, "space"))
    return scope->block == NULL ? IMM_PLACE_SPACE : places | IMM_PLACE_RULE;
  if (!g_str_equal (declaration, "atomic"))
    return scope->block != NULL ? places : 0;
  if (scope->block == NULL)
    return IMM_PLACE_ATOMIC;
  if (is_one_of (scope->block, "output fn"))
    places |= IMM_PLACE_OUTPUT;
  if (is_one_of (scope->block, "external confluent fn"))
    places |= IMM_PLACE_EXTERNAL;
  return g_str_equal (scope->block, "output") ? places : places | IMM_PLACE_TRANSITION;
}

static gboolean
wants_type (const ImmScope *scope, const char *first, const char *last)
{
  if (g_str_equal (last, "<"))
    return is_one_of (imm_scope_look_back (scope, 2), "list map");
  if (g_str_equal (last, "->"))
    return g_str_equal (first, "fn");
  return g_str_equal (last, ":") &&
         (g_strcmp0 (scope->declaration, "record") == 0 ||
          is_one_of (first, "atomic coupled space fn") ||
          (scope->n_tokens == 3 && is_one_of (first, "inport outport state var flow let const")));
}

/* What must follow a statement's first word. FALSE if any expression may. */
static gboolean
offer_after_keyword (Search *self, const char *first, const char *last)
{
  const ImmScope *scope = self->scope;
  const ImmKeyword *keyword = imm_keyword_find (first, EVERY_PLACE);
  gboolean second = scope->n_tokens == 1;

  if (second && is_one_of (first, "send on"))
    offer_ports (self, scope->model, g_str_equal (first, "on"));
  else if ((second && g_str_equal (first, "hold")) ||
           (g_str_equal (first, "passivate") && g_str_equal (last, "in")))
    offer_phases (self);
  else if (scope->n_tokens == 2 && g_str_equal (first, "hold"))
    offer (self, "for", "hold phase for time", NULL);
  else if (second && g_str_equal (first, "passivate"))
    offer (self, "in", "passivate in phase", NULL);
  else if ((second && is_one_of (first, "neighbors border")) ||
           (g_str_equal (first, "border") && g_str_equal (last, ",")))
    offer_keywords (self, g_str_equal (first, "border") ? IMM_PLACE_BORDER : IMM_PLACE_NEIGHBORS);
  else if (second && g_str_equal (first, "use"))
    offer (self, "std", "use std", _ ("The library of models that comes with the program."));
  else /* A new name is being made up. */
    return g_str_equal (first, "phases") || (g_str_equal (first, "on") && scope->in_brackets) ||
           (second && keyword != NULL && (keyword->flags & IMM_WORD_NAMES));
  return TRUE;
}

static gboolean
follows_operand (const ImmScope *scope, const char *last)
{
  const ImmToken *token = &scope->tokens[scope->n_tokens - 1];

  if (token->kind == IMM_TOKEN_NAME)
    return scope->n_tokens > 1 &&
           !is_one_of (last, "and or not implies div in for if when while") &&
           !(scope->is_in_study && is_one_of (last, "expect to"));
  return token->kind != IMM_TOKEN_SYMBOL || is_one_of (last, ") ]");
}

static void
offer_in_condition (Search *self, const char *last)
{
  const ImmScope *scope = self->scope;

  if (is_one_of (last, "== !=") && g_str_equal (imm_scope_look_back (scope, 2), "phase")) {
    offer_of_component (self, 3, offer_phases_of);
  } else if (follows_operand (scope, last)) {
    offer_keywords (self, IMM_PLACE_OPERATOR);
  } else {
    offer_components_of (self, self->scope->model);
    offer_values (self);
  }
}

/* Outside any brackets of a coupling's line. */
static void
offer_in_coupling (Search *self, const char *first, const char *last)
{
  const ImmScope *scope = self->scope;

  if (has_token (scope, "when") && follows_operand (scope, last)) {
    offer_keywords (self, IMM_PLACE_OPERATOR | IMM_PLACE_COMPONENT_END);
  } else if (has_token (scope, "when")) {
    offer_values (self);
  } else if (has_token (scope, "->") && !is_one_of (last, "-> ,")) {
    offer_keywords (self, IMM_PLACE_COUPLING_END);
  } else {
    offer_components_of (self, self->scope->model);
    offer_ports (self, g_str_equal (first, "couple") ? scope->model : NULL,
                 !has_token (scope, "->"));
  }
}

static void
search (Search *self)
{
  const ImmScope *scope = self->scope;
  const char *first = imm_scope_look_back (scope, scope->n_tokens);
  const char *last = imm_scope_look_back (scope, 1);

  if (scope->n_tokens == 0) {
    offer_keywords (self, get_places (scope));
    if (get_places (scope) & IMM_PLACE_STATEMENT)
      offer_values (self);
  } else if (g_str_equal (last, ".")) {
    offer_after_dot (self);
  } else if (is_in_condition (self)) {
    offer_in_condition (self, last);
  } else if (g_str_equal (first, "component") && !scope->in_brackets && g_str_equal (last, ")")) {
    offer_keywords (self, IMM_PLACE_COMPONENT_END);
  } else if (wants_type (scope, first, last)) {
    offer_globals (self, TYPES);
    offer_keywords (self, IMM_PLACE_TYPE);
  } else if (g_str_equal (last, "extends") ||
             (!scope->in_brackets && is_one_of (last, "= : for") &&
              (is_one_of (first, "component test property experiment pruning simplification") ||
               g_strcmp0 (scope->block, "component") == 0))) {
    offer_globals (self, g_str_equal (first, "record") ? TYPES : MODELS);
    if (g_str_equal (first, "component") && g_str_equal (last, "="))
      offer_keywords (self, IMM_PLACE_COMPONENT);
  } else if (!scope->in_brackets && is_one_of (first, "couple broadcast hypercube select fair")) {
    offer_in_coupling (self, first, last);
  } else if (is_one_of (last, "== != =") && g_str_equal (imm_scope_look_back (scope, 2), "phase")) {
    if (g_str_equal (imm_scope_look_back (scope, 3), "."))
      offer_of_component (self, 3, offer_phases_of);
    else
      offer_phases (self);
  } else if (!offer_after_keyword (self, first, last)) {
    if (follows_operand (scope, last))
      offer_keywords (self, IMM_PLACE_OPERATOR | (get_places (scope) & IMM_PLACE_TEST));
    else
      offer_values (self);
  }
}

/* A word that is declared rather than used, or that stands where it should not. */
static void
search_everywhere (Search *self)
{
  search (self);
  offer_values (self);
  offer_ports (self, self->scope->model, TRUE);
  offer_ports (self, self->scope->model, FALSE);
  offer_components_of (self, self->scope->model);
  offer_globals (self, TYPES | MODELS);
  offer_keywords (self, get_places (self->scope));
  offer_keywords (self, EVERY_PLACE);
}

static GPtrArray *
run_search (const ImmScope *scope, void (*function) (Search *))
{
  g_autoptr (GHashTable) words = g_hash_table_new (g_str_hash, g_str_equal);
  Search state = { scope, g_ptr_array_new_with_free_func ((GDestroyNotify) imm_suggestion_free),
                   words };

  if (!scope->in_literal)
    function (&state);
  return state.found;
}

GPtrArray *
imm_complete (const char *text, guint32 offset, const ImmProgram *latest,
              const ImmProgram *last_good)
{
  g_autoptr (ImmScope) scope = imm_scope_new (text, offset, latest, last_good);

  return run_search (scope, search);
}

ImmSuggestion *
imm_explain (const char *text, guint32 offset, const ImmProgram *latest,
             const ImmProgram *last_good)
{
  const char *start = text + offset;
  const char *end = start;
  g_autofree char *word = NULL;
  g_autoptr (ImmScope) scope = NULL;
  g_autoptr (GPtrArray) found = NULL;

  while (imm_is_name_part (g_utf8_get_char (end)))
    end = g_utf8_next_char (end);
  if (end == start)
    return NULL;
  while (start > text && imm_is_name_part (g_utf8_get_char (g_utf8_prev_char (start))))
    start = g_utf8_prev_char (start);
  word = g_strndup (start, (gsize) (end - start));
  scope = imm_scope_new (text, (guint32) (end - text), latest, last_good);
  found = run_search (scope, search_everywhere);
  for (guint i = 0; i < found->len; i++)
    if (g_str_equal (((ImmSuggestion *) found->pdata[i])->word, word))
      return g_ptr_array_steal_index (found, i);
  return NULL;
}
