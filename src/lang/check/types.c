#include "lang/check/types.h"

#include "lang/check/code-builder.h"
#include "lang/check/diagnostics.h"
#include "lang/check/effects.h"
#include "lang/check/functions.h"
#include "lang/check/names.h"
#include "lang/check/random-parameters.h"
#include "lang/keywords.h"

/* Bounds how far a generic model that contains itself can grow its types. */
#define MAX_TYPE_NAME 500

static const ImmType *const primitives[] = { &imm_type_bool, &imm_type_int, &imm_type_real,
                                             &imm_type_text };

DeclaredType *
intern_generic (ImmChecker *self, const char *generic, const ImmType *first, const ImmType *second)
{
  char *key = g_strdup_printf ("%s %p %p", generic, (gconstpointer) first, (gconstpointer) second);
  DeclaredType *declared = g_hash_table_lookup (self->generic_types, key);

  if (declared) {
    g_free (key);
    return declared;
  }
  declared = CHECKER_NEW (self, DeclaredType, 1);
  declared->type.name =
      imm_arena_printf (self->arena, "%s<%.*s%s%.*s>", generic, MAX_TYPE_NAME, first->name,
                        second ? ", " : "", MAX_TYPE_NAME, second ? second->name : "");
  g_hash_table_insert (self->generic_types, key, declared);
  return declared;
}

const ImmType *
list_type (ImmChecker *self, const ImmType *element)
{
  ImmType *type;

  if (is_invalid (element))
    return element;
  type = &intern_generic (self, "list", element, NULL)->type;
  if (!type->element) {
    type->kind = IMM_TYPE_LIST;
    type->element = element;
  }
  return type;
}

const ImmType *
map_type (ImmChecker *self, const ImmType *key, const ImmType *element)
{
  ImmType *type;

  if (is_invalid (key) || is_invalid (element))
    return &imm_type_invalid;
  type = &intern_generic (self, "map", key, element)->type;
  if (!type->element) {
    type->kind = IMM_TYPE_MAP;
    type->key = key;
    type->element = element;
  }
  return type;
}

const ImmType *
cell_type (ImmChecker *self, const ImmType *value)
{
  const ImmField fields[] = {
    { "x", &imm_type_int }, { "y", &imm_type_int }, { "z", &imm_type_int }, { "value", value }
  };
  ImmType *type;

  if (is_invalid (value))
    return value;
  type = &intern_generic (self, "Cell", value, NULL)->type;
  if (!type->fields) {
    type->kind = IMM_TYPE_RECORD;
    type->constructor = "Cell";
    type->fields = imm_arena_copy (self->arena, fields, sizeof fields);
    type->n_fields = G_N_ELEMENTS (fields);
  }
  return type;
}

static const ImmType *
check_generic_type (ImmChecker *self, NameContext context, const ImmNode *node)
{
  gboolean is_map = is_named (node, "map");
  const ImmType *first, *type;

  if (node->n_children != (is_map ? 2 : 1)) {
    check_error (self, node->span, _ ("Say what it holds, as in “%s<%s>”."), node->name,
                 is_map ? "text, int" : "int");
    return &imm_type_invalid;
  }
  first = check_type (self, context, node->children[0]);
  if (is_map)
    type = map_type (self, first, check_type (self, context, node->children[1]));
  else
    type = is_named (node, "list") ? list_type (self, first) : cell_type (self, first);
  if (strlen (type->name) <= MAX_TYPE_NAME)
    return type;
  check_error (self, node->span, _ ("This type is nested too deeply."));
  return &imm_type_invalid;
}

static void
report_unknown_type (ImmChecker *self, NameContext context, const ImmNode *node)
{
  ImmSuggestion suggestion = { .typed = node->name };

  for (guint i = 0; i < context.file->visible->len; i++)
    suggest_from_table (self, &suggestion, ((File *) context.file->visible->pdata[i])->symbols);
  for (const ImmKeyword *keyword = imm_keywords; keyword->word; keyword++)
    if (keyword->places & IMM_PLACE_TYPE)
      imm_suggestion_consider (&suggestion, keyword->word);
  suggest_advice (&suggestion, IMM_SLIP_TYPE);
  check_unknown (self, node->name_span, &suggestion, _ ("There is no type “%s”."), node->name);
}

static const ImmType *
find_builtin_type (NameContext context, const ImmNode *node)
{
  const ImmModel *model = context.layer ? &context.layer->model->public : NULL;

  for (gsize i = 0; i < G_N_ELEMENTS (primitives); i++)
    if (is_named (node, primitives[i]->name))
      return primitives[i];
  if (model && model->kind == IMM_MODEL_SPACE && is_named (node, "Dir"))
    return model->space.direction_type;
  if (model && model->kind == IMM_MODEL_ATOMIC && is_named (node, "Phase"))
    return model->atomic.phases;
  return NULL;
}

static const ImmType *
check_plain_type (ImmChecker *self, NameContext context, const ImmNode *node)
{
  Symbol *symbol = context.layer ? g_hash_table_lookup (context.layer->types, node->name) : NULL;
  const ImmType *type;

  if (!symbol)
    symbol = find_in_files (self, context.file, node);
  if (symbol && symbol->kind == IMM_SYMBOL_TYPE) {
    record_use (self, node, symbol);
    type = symbol->type;
  } else if (is_named (node, "list") || is_named (node, "map") || is_named (node, "Cell")) {
    return check_generic_type (self, context, node);
  } else {
    type = find_builtin_type (context, node);
  }
  if (!type && symbol)
    check_error (self, node->name_span, _ ("“%s” is not a type of value."), node->name);
  else if (!type && is_named (node, "random"))
    check_error (self, node->name_span, _ ("Say what it draws, as in “random real”."));
  else if (!type)
    report_unknown_type (self, context, node);
  else if (node->n_children > 0)
    check_error (self, node->span, _ ("“%s” takes no types."), node->name);
  return type ? type : &imm_type_invalid;
}

const ImmType *
check_type (ImmChecker *self, NameContext context, const ImmNode *node)
{
  const ImmType *type = check_plain_type (self, context, node);

  if (!(node->flags & IMM_FLAG_RANDOM))
    return type;
  if (context.layer && node->parent->parent->parent == context.layer->node)
    return random_type (self, type);
  check_error (self, node->span, _ ("Only a parameter of a model can be random."));
  return type;
}

DeclaredType *
new_enum (ImmChecker *self, const char *name, GPtrArray *names)
{
  DeclaredType *declared = CHECKER_NEW (self, DeclaredType, 1);

  declared->type =
      (ImmType){ .kind = IMM_TYPE_ENUM,
                 .name = name,
                 .members = imm_arena_copy_pointers (self->arena, names),
                 .n_members = names->len,
                 .index = new_index (self, names->pdata, names->len, sizeof (char *)) };
  return declared;
}

DeclaredType *
declare_enum (ImmChecker *self, const char *name, GPtrArray *nodes, NameContext context)
{
  g_autoptr (GHashTable) seen = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (GPtrArray) names = g_ptr_array_new ();
  Symbol **parts = CHECKER_NEW (self, Symbol *, nodes->len);
  DeclaredType *declared;

  for (guint i = 0; i < nodes->len && check_member_count (self, nodes->pdata[i], i + 1); i++) {
    Symbol *member = new_symbol (self, IMM_SYMBOL_MEMBER, nodes->pdata[i], context);

    if (declare (self, seen, member)) {
      member->index = (int) names->len;
      parts[member->index] = member;
      g_ptr_array_add (names, (char *) member->name);
    }
  }
  declared = new_enum (self, name, names);
  declared->parts = parts;
  for (guint i = 0; i < names->len; i++) {
    parts[i]->type = &declared->type;
    record_use (self, parts[i]->node, parts[i]);
    check_hiding (self, parts[i], PURPOSE_FUNCTION);
  }
  return declared;
}

static DeclaredType *
declare_top_enum (ImmChecker *self, Symbol *symbol)
{
  const ImmNode *members = symbol->node->children[0];
  g_autoptr (GPtrArray) nodes = g_ptr_array_new ();
  GHashTable *table = symbol->context.file->members;
  DeclaredType *declared;

  for (guint i = 0; i < members->n_children; i++)
    g_ptr_array_add (nodes, (ImmNode *) members->children[i]);
  if (nodes->len == 0 && !self->has_syntax_errors)
    check_error (self, symbol->node->name_span, _ ("An enum needs at least one member."));
  declared = declare_enum (self, symbol->name, nodes, symbol->context);
  for (guint i = 0; i < declared->type.n_members; i++) {
    Symbol *member = declared->parts[i];

    member->next = g_hash_table_lookup (table, member->name);
    g_hash_table_insert (table, (char *) member->name, member);
  }
  return declared;
}

void
declare_type (ImmChecker *self, Symbol *symbol)
{
  DeclaredType *declared;

  if (find_builtin_type (symbol->context, symbol->node))
    check_error (self, symbol->node->name_span, _ ("“%s” is a built-in type. Choose another name."),
                 symbol->name);
  if (symbol->node->kind == IMM_NODE_ENUM) {
    declared = declare_top_enum (self, symbol);
  } else {
    declared = CHECKER_NEW (self, DeclaredType, 1);
    declared->type =
        (ImmType){ .kind = IMM_TYPE_RECORD, .name = symbol->name, .constructor = symbol->name };
  }
  declared->symbol = symbol;
  symbol->type = &declared->type;
}

static const DeclaredType *
resolve_base (ImmChecker *self, Symbol *symbol, guint depth)
{
  const ImmNode *node = symbol->node->children[0];
  const ImmType *type = node ? check_type (self, symbol->context, node) : &imm_type_invalid;
  const DeclaredType *base = (const DeclaredType *) type;

  if (is_invalid (type))
    return NULL;
  if (type->kind != IMM_TYPE_RECORD || !base->symbol) {
    check_error (self, node->span, _ ("A record can only extend a declared record."));
    return NULL;
  }
  if (base->symbol->progress == RESOLVING || depth >= MAX_ANCESTORS) {
    check_error (self, node->span, _ ("“%s” extends itself, or more than %d others."), symbol->name,
                 MAX_ANCESTORS);
    return NULL;
  }
  resolve_record (self, base->symbol, depth + 1);
  return base;
}

void
resolve_record (ImmChecker *self, Symbol *symbol, guint depth)
{
  DeclaredType *record = (DeclaredType *) symbol->type;
  const ImmNode *nodes = symbol->node->children[1];
  g_autoptr (GHashTable) seen = g_hash_table_new (g_str_hash, g_str_equal);
  const DeclaredType *base;
  guint n_inherited, n_fields;
  ImmField *fields;

  if (symbol->progress != UNRESOLVED)
    return;
  symbol->progress = RESOLVING;
  base = resolve_base (self, symbol, depth);
  symbol->progress = RESOLVED;
  n_inherited = base ? base->type.n_fields : 0;
  n_fields = n_inherited + nodes->n_children;
  if (!check_member_count (self, symbol->node, n_fields))
    return;
  fields = CHECKER_NEW (self, ImmField, n_fields);
  record->parts = CHECKER_NEW (self, Symbol *, n_fields);
  for (guint i = 0; i < n_fields; i++) {
    Symbol *field;

    if (i < n_inherited) {
      field = base->parts[i];
    } else {
      field =
          new_symbol (self, IMM_SYMBOL_FIELD, nodes->children[i - n_inherited], symbol->context);
      field->type = check_type (self, symbol->context, field->node->children[0]);
      field->value = field->node->children[1];
      record_use (self, field->node, field);
    }
    declare (self, seen, field);
    record->parts[i] = field;
    fields[i] = (ImmField){ field->name, field->type };
  }
  record->type.base = base ? &base->type : NULL;
  record->type.fields = fields;
  record->type.n_fields = n_fields;
  record->type.index = new_index (self, fields, n_fields, sizeof *fields);
}

void
check_record (ImmChecker *self, Symbol *symbol)
{
  DeclaredType *record = (DeclaredType *) symbol->type;
  Scope scope;

  for (guint i = 0; i < record->type.n_fields; i++)
    if (record->parts[i]->value)
      resolve_constant (self, record->parts[i]);
  scope_open_value (&scope, self, symbol->context, PURPOSE_CONSTANT, symbol->node->name_span);
  scope_close_value (&scope, make_zero (&scope, &record->type, symbol->node->name_span));
  if (record->zero && function_reaches_itself (self, record->zero))
    check_error (self, symbol->node->name_span,
                 _ ("“%s” contains itself, so it would never end. Hold the inner ones in a list."),
                 symbol->name);
}

gboolean
type_accepts (const ImmType *into, const ImmType *from)
{
  if (is_invalid (into) || is_invalid (from))
    return TRUE;
  /* Lists are copies, so one of derived records can stand in for one of their base. */
  if (into->kind == IMM_TYPE_LIST && from->kind == IMM_TYPE_LIST &&
      from->element->kind == IMM_TYPE_RECORD)
    return imm_type_fits (from->element, into->element);
  return into->kind != IMM_TYPE_NONE && imm_type_fits (from, into);
}

const ImmType *
common_type (const ImmType *a, const ImmType *b)
{
  if (is_invalid (a) || is_invalid (b))
    return &imm_type_invalid;
  for (const ImmType *wider = a; wider; wider = wider->base)
    if (type_accepts (wider, b))
      return wider;
  return type_accepts (b, a) ? b : NULL;
}
