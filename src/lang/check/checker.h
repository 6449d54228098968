/* What the parts of the checker share. It declares every file's names, then checks all bodies,
 * and last works out what depends on who calls whom. A part that has an error gets the invalid
 * type, which fits everywhere, so that one mistake gives one message. */
#pragma once

#include <glib/gi18n.h>

#include "base/suggest.h"
#include "lang/program.h"

/* Of one enum, record or model, and the locals of one function. */
#define MAX_MEMBERS 10000
/* Of `extends`. */
#define MAX_ANCESTORS 50
/* How deep the checker recurses: one per expression, more per declaration that it needs first. */
#define MAX_CHECK_DEPTH 1500
#define DECLARATION_DEPTH 5

typedef struct Model Model;
typedef struct Layer Layer;
typedef struct Routine Routine;
typedef struct Symbol Symbol;
typedef struct Probe Probe;

typedef struct {
  ImmSyntax *syntax;
  gboolean is_library;
  GHashTable *symbols; /* Symbol by name */
  GHashTable *members; /* of its enums; namesakes are chained */
  GPtrArray *used;     /* File */
  GPtrArray *visible;  /* File, in the order in which names are looked up */
} File;

/* Where a piece of code was written. */
typedef struct {
  File *file;
  Layer *layer; /* NULL at top level */
} Home;

typedef enum {
  UNRESOLVED,
  RESOLVING,
  RESOLVED,
} Progress;

struct Symbol {
  ImmSymbolKind kind;
  const char *name;
  const ImmNode *node;
  Home home;
  const ImmType *type;
  int index;
  Symbol *next; /* the local declared before it, or an enum member's namesake */

  /* A constant, or the default of a field or a function's parameter. */
  Progress progress;
  const ImmNode *value;
  Home value_home;
  const ImmExpr *folded; /* if it needs no evaluation */
  Routine *routine;      /* also a function's own */
  GPtrArray *uses;       /* ImmExpr that wait for a constant's index, or for the type of a [] */
  guint n_dependencies;

  GPtrArray *parts; /* a function's parameters (Symbol), or a model's instances (Model) */

  gboolean is_read_only;
  gboolean holds_arrivals; /* a local's value came from a flow */
  gboolean holds_elapsed;  /* a local's value came from e */
};

/* Every enum and record type is one of these. */
typedef struct {
  ImmType type;
  Symbol **parts; /* members or fields; NULL if built in */
  Symbol *symbol;
  Routine *zero; /* makes a record's default value */
} Declared;

/* What a piece of code is for, which decides what it may do. */
typedef enum {
  PURPOSE_INIT,
  PURPOSE_EXTERNAL,
  PURPOSE_INTERNAL,
  PURPOSE_CONFLUENT,
  PURPOSE_OUTPUT,
  PURPOSE_RULE,
  N_BLOCKS,
  PURPOSE_FUNCTION = N_BLOCKS,
  PURPOSE_CONSTANT,
  PURPOSE_INITIAL,
  PURPOSE_PLAN,
  PURPOSE_CELL_INIT,
  PURPOSE_STEPPED_RULE,
  PURPOSE_BORDER,
  PURPOSE_QUANTUM,
  PURPOSE_PROBE,
} Purpose;

/* One declaration in a model's chain of `extends`. */
struct Layer {
  Model *model;
  File *file;
  const ImmNode *node;
  Layer *base;
  GHashTable *types;      /* Symbol by the name of a type parameter */
  GHashTable *parameters; /* Symbol */
  const ImmNode *blocks[N_BLOCKS];
  Routine *routines[N_BLOCKS];
};

/* Every ImmModel is one of these. */
struct Model {
  ImmModel public;
  Layer *layer;
  const ImmType *const *type_arguments;
  ImmSpan first_use;      /* of a generic's instance */
  GHashTable *members;    /* Symbol: variables, constants and functions */
  GPtrArray *variables;   /* Symbol */
  GPtrArray *constants;   /* Symbol: its own and its bases' parameters */
  GHashTable *components; /* Symbol; NULL until they are first needed */
  Routine *direction_tables[5];
};

/* A place in a routine that has an effect, calls, or reads a constant or a parameter. */
typedef struct Site Site;

struct Site {
  ImmEffects effects;
  ImmSpan span;
  Routine *caller;
  Routine *callee;
  Symbol *symbol;
  Site *next;
  Site *next_call; /* of the same callee */
};

/* Every ImmFunction is one of these. */
struct Routine {
  ImmFunction function;
  Purpose purpose;
  Site *sites;
  Site *calls;
  guint visit;
  Progress sigma_progress;
  gboolean always_sets_sigma;
};

struct ImmChecker {
  ImmProgram *program;
  ImmArena *arena;
  ImmDiagnostics *diagnostics;
  GPtrArray *files;     /* File */
  GPtrArray *models;    /* Model */
  GPtrArray *routines;  /* Routine */
  guint n_settled;      /* routines whose effects are final */
  GPtrArray *constants; /* Symbol, top level */
  GHashTable *generic_types;
  GPtrArray *owned_tables;
  GPtrArray *owned_arrays;
  GPtrArray *snippets; /* ImmSyntax of text that was checked after the files */
  Model *current;      /* whose body is being checked */
  guint n_instances;
  guint depth;
  guint visit;
  gint64 walk_budget;
  gboolean has_syntax_errors;
  gboolean is_finished;
  GMutex lock;
};

/* The state of checking one routine. */
typedef struct {
  ImmChecker *checker;
  Home home;
  Model *model;
  Routine *routine;
  GArray *locals;      /* ImmField */
  Symbol *innermost;   /* the locals in reach */
  Symbol *outer_block; /* the innermost of those declared before this block */
  guint loops;
  gboolean in_on;
  int gather;         /* the local that bare nb means, or -1 */
  int variable_limit; /* an initial value reads only the variables before it; else -1 */
  Probe *probe;
  GArray *choice_tests; /* ImmChoiceTest, in a `require` */
  const Symbol *plan_stack;
} Scope;

#define CHECKER_NEW(checker, Type, count) IMM_ARENA_NEW ((checker)->arena, Type, count)

static inline gboolean
is_invalid (const ImmType *type)
{
  return type->kind == IMM_TYPE_INVALID;
}

static inline gboolean
is_named (const ImmNode *node, const char *name)
{
  return node->name && g_str_equal (node->name, name);
}

/* passes.c */
void check_program (ImmChecker *self);

/* report.c */
void check_error (ImmChecker *self, ImmSpan span, const char *format, ...) G_GNUC_PRINTF (3, 4);
/* The message is followed by "Did you mean". Silent if a syntax error may have hidden the name. */
void check_unknown (ImmChecker *self, ImmSpan span, const ImmSuggestion *suggestion,
                    const char *format, ...) G_GNUC_PRINTF (4, 5);
void check_warning (ImmChecker *self, ImmSpan span, const char *format, ...) G_GNUC_PRINTF (3, 4);
void check_duplicate (ImmChecker *self, const ImmNode *node, const ImmNode *earlier);
gboolean check_member_count (ImmChecker *self, const ImmNode *node, guint count);
gboolean check_depth (ImmChecker *self, ImmSpan span);
void suggest_from_table (ImmChecker *self, ImmSuggestion *suggestion, GHashTable *table);
void suggest_members (ImmSuggestion *suggestion, const ImmType *type);
void suggest_ports (ImmSuggestion *suggestion, const ImmPort *ports, guint n_ports);
void add_reference (ImmChecker *self, ImmSpan span, const ImmNode *declaration, ImmSymbolKind kind,
                    const ImmType *type);
void refer (ImmChecker *self, const ImmNode *use, const Symbol *symbol);

/* names.c */
GHashTable *new_table (ImmChecker *self);
GPtrArray *new_array (ImmChecker *self);
Symbol *new_symbol (ImmChecker *self, ImmSymbolKind kind, const ImmNode *node, Home home);
/* FALSE, with an error, if the table has that name already. */
gboolean declare (ImmChecker *self, GHashTable *table, Symbol *symbol);
/* Refuses or warns about a name that hides a built-in one. */
void check_hiding (ImmChecker *self, const Symbol *symbol, Purpose purpose);
Symbol *find_in_files (ImmChecker *self, const File *file, const ImmNode *use);
/* What a name means in a scope, other than a phase, a port or something built in. */
Symbol *find_symbol (Scope *scope, const ImmNode *use);
Symbol *find_in_model (const Scope *scope, const char *name);
ImmExpr *check_name (Scope *scope, const ImmNode *node, const ImmType *hint);
/* The port's index, or -1 after an error. */
int check_port (ImmChecker *self, const ImmModel *model, const ImmNode *use, gboolean is_input);

/* files.c */
void load_files (ImmChecker *self, ImmSource *source, ImmSource *stand_in);
gboolean check_relative_path (ImmChecker *self, const ImmNode *node);

/* types.c */
const ImmType *check_type (ImmChecker *self, Home home, const ImmNode *node);
const ImmType *list_type (ImmChecker *self, const ImmType *element);
const ImmType *map_type (ImmChecker *self, const ImmType *key, const ImmType *element);
const ImmType *cell_type (ImmChecker *self, const ImmType *value);
/* `names` are strings that outlive the checker. */
Declared *new_enum (ImmChecker *self, const char *name, GPtrArray *names);
/* `nodes` are the members' declarations. */
Declared *declare_enum (ImmChecker *self, const char *name, GPtrArray *nodes, Home home);
void declare_type (ImmChecker *self, Symbol *symbol);
void resolve_record (ImmChecker *self, Symbol *symbol, guint depth);
void check_record (ImmChecker *self, Symbol *symbol);
/* Whether a value can be used as it is, or after widening an int. */
gboolean type_accepts (const ImmType *into, const ImmType *from);
/* NULL if there is none. */
const ImmType *common_type (const ImmType *a, const ImmType *b);

/* make.c */
ImmExpr *make_expr (Scope *scope, ImmExprKind kind, const ImmType *type, ImmSpan span,
                    const ImmExpr *const *operands, guint n_operands);
ImmExpr *make_leaf (Scope *scope, ImmExprKind kind, const ImmType *type, ImmSpan span, int index);
ImmExpr *make_invalid (Scope *scope, ImmSpan span);
ImmExpr *make_integer (Scope *scope, const ImmType *type, ImmSpan span, gint64 value);
ImmExpr *make_real (Scope *scope, ImmSpan span, double value);
ImmExpr *make_text (Scope *scope, ImmSpan span, const char *text);
/* `b` is NULL for one operand. Arithmetic on constants is done at once. */
ImmExpr *make_operation (Scope *scope, ImmOp op, const ImmType *type, ImmSpan span,
                         const ImmExpr *a, const ImmExpr *b);
ImmExpr *make_choice (Scope *scope, const ImmExpr *condition, const ImmExpr *then,
                      const ImmExpr *otherwise);
ImmExpr *make_call (Scope *scope, Routine *callee, ImmSpan span, const ImmExpr *const *arguments);
ImmExpr *make_zero (Scope *scope, const ImmType *type, ImmSpan span);
ImmStmt *add_statement (Scope *scope, GPtrArray *block, ImmStmtKind kind, ImmSpan span,
                        const ImmExpr *value);
ImmBlock make_block (Scope *scope, GPtrArray *statements);

/* routines.c */
Routine *new_routine (ImmChecker *self, Home home, Purpose purpose, const char *name, ImmSpan span);
void scope_open (Scope *scope, ImmChecker *self, Home home, Routine *routine);
/* A new routine for one expression. */
void scope_open_value (Scope *scope, ImmChecker *self, Home home, Purpose purpose, ImmSpan span);
const ImmFunction *scope_close (Scope *scope, ImmBlock body);
const ImmFunction *scope_close_value (Scope *scope, const ImmExpr *value);
int add_temporary (Scope *scope, const char *name, const ImmType *type);
Symbol *declare_local (Scope *scope, const ImmNode *node, const ImmType *type);
Site *add_site (Scope *scope, ImmSpan span, ImmEffects effects, Routine *callee);
/* NULL for no node. */
const ImmFunction *check_lone_value (ImmChecker *self, Home home, Purpose purpose,
                                     const ImmNode *node, const ImmType *type);
/* FALSE, with an error, unless it is an int that is known without running anything. */
gboolean check_fixed_int (Scope *scope, const ImmNode *node, gint64 *value);
gboolean check_lone_fixed_int (ImmChecker *self, Home home, const ImmNode *node, gint64 *value);
void resolve_constant (ImmChecker *self, Symbol *symbol);
ImmExpr *use_constant (Scope *scope, Symbol *symbol, ImmSpan span);
void resolve_signature (ImmChecker *self, Symbol *function);
void check_function (ImmChecker *self, Symbol *function);

/* effects.c */
void settle_effects (ImmChecker *self);
void order_constants (ImmChecker *self);
gboolean routine_reaches_itself (ImmChecker *self, Routine *routine);

/* paths.c */
gboolean block_always_returns (ImmBlock block);
void check_sigma_is_set (ImmChecker *self, const ImmAtomic *atomic);
void check_cell_assignment (Scope *scope, const ImmStmt *assignment);
void track_origin (Scope *scope, Symbol *local, const ImmExpr *value);

/* expressions.c, operators.c */
ImmExpr *check_expression (Scope *scope, const ImmNode *node, const ImmType *hint);
/* The same, and it may be a call without a result. */
ImmExpr *check_any_expression (Scope *scope, const ImmNode *node, const ImmType *hint);
ImmExpr *check_as (Scope *scope, const ImmNode *node, const ImmType *type);
ImmExpr *convert (Scope *scope, ImmExpr *value, const ImmType *type);
/* Checks two expressions so that either helps to read the other. */
void check_pair (Scope *scope, const ImmNode *const *nodes, const ImmType *hint, ImmExpr **values);
/* Converts them all to one type. Invalid, with an error, if they have none. */
const ImmType *unify (Scope *scope, ImmExpr **values, guint n_values);
gboolean require_number (Scope *scope, const ImmExpr *value);
/* Gives the type to a local that started as [], if the expression is one. */
void decide_empty (Scope *scope, const ImmExpr *value, const ImmType *type);
gboolean is_undecided (Scope *scope, const ImmExpr *value);
ImmExpr *check_unary (Scope *scope, const ImmNode *node, const ImmType *hint);
ImmExpr *check_binary (Scope *scope, const ImmNode *node);
ImmExpr *make_arithmetic (Scope *scope, const char *operator_name, ImmSpan span, ImmExpr *left,
                          ImmExpr *right);

/* calls.c, builtin-calls.c, methods.c, aggregates.c */
/* Puts each argument's node at its parameter's position. NULL if one has no place. */
const ImmNode **match_arguments (ImmChecker *self, const ImmNode *call, const ImmNode *arguments,
                                 const ImmParameter *parameters, guint n_parameters);
void check_missing_argument (ImmChecker *self, const ImmNode *call, const char *name);
/* FALSE, with an error, unless the call has that many arguments, all by position. */
gboolean check_arity (Scope *scope, const ImmNode *call, guint count, const char *signature);
const ImmNode *argument_at (const ImmNode *call, guint position);
gboolean is_callable (const Symbol *symbol);
ImmExpr *check_call (Scope *scope, const ImmNode *node, const ImmType *hint);
/* NULL if there is no such function. */
ImmExpr *check_builtin_call (Scope *scope, const ImmNode *node);
ImmExpr *check_aggregate (Scope *scope, const ImmNode *node, const char *signature);
ImmExpr *check_method (Scope *scope, const ImmNode *node);

/* statements.c, assignments.c */
ImmBlock check_block (Scope *scope, const ImmNode *statements);
gboolean is_range (const ImmNode *node);
/* FALSE, with an error, unless it can be changed. */
gboolean check_place (Scope *scope, const ImmExpr *place);
void check_assignment (Scope *scope, const ImmNode *node, GPtrArray *out);
void check_let (Scope *scope, const ImmNode *node, GPtrArray *out);

/* models.c, members.c, atomic.c */
/* With no arguments, a generic takes its defaults. NULL after an error. */
Model *instantiate (ImmChecker *self, Symbol *declaration, const ImmNode *type_arguments,
                    Home home);
Model *find_called_model (ImmChecker *self, Home home, const ImmNode *call);
/* `stack` is the innermost local of a coupled model's plan. */
ImmModelCall check_model_call (ImmChecker *self, Home home, const ImmNode *call, Purpose purpose,
                               const Symbol *stack);
void check_model (ImmChecker *self, Model *model);
void declare_members (ImmChecker *self, Model *model);
Home home_of (Layer *layer);
const ImmNode *members_of (const Layer *layer);
/* The block that is in force from this layer down; NULL if there is none. */
Routine *check_model_block (ImmChecker *self, Layer *layer, Purpose block, Purpose purpose);
void declare_phases (ImmChecker *self, Model *model);
void check_atomic (ImmChecker *self, Model *model);

/* components.c, couplings.c, plan.c */
void declare_components (ImmChecker *self, Model *model);
/* NULL, with an error, unless one of the models has that component. Otherwise `models` becomes
 * what the component can be, and `labels`, if given, gains its alternatives. */
const ImmComponentName *enter_component (ImmChecker *self, GPtrArray *models, const char *name,
                                         ImmSpan span, GPtrArray *labels);
gboolean has_component (ImmChecker *self, GPtrArray *models, const char *name);
/* The name in `p` or `p[i]`; NULL for anything else. */
const ImmNode *component_of_end (const ImmNode *end);
gboolean check_indexing (ImmChecker *self, const ImmComponentName *component, gboolean has_index,
                         ImmSpan span);
gboolean check_label (ImmChecker *self, GPtrArray *labels, const ImmNode *label);
void scope_open_in_plan (Scope *scope, ImmChecker *self, Home home, Purpose purpose, ImmSpan span,
                         const Symbol *stack);
const ImmFunction *check_plan_value (ImmChecker *self, Home home, Purpose purpose,
                                     const ImmNode *node, const ImmType *type, const Symbol *stack);
/* NULL unless it compares a component with an alternative. */
ImmExpr *check_choice_test (Scope *scope, const ImmNode *comparison);
void check_couplings (ImmChecker *self, Model *model, ImmPlanStep *step, const Symbol *stack);
void check_select (ImmChecker *self, Model *model, ImmPlanStep *step, const Symbol *stack);
void check_coupled (ImmChecker *self, Model *model);

/* space.c, directions.c, neighbours.c, pictures.c */
void declare_shape (ImmChecker *self, Model *model);
void declare_space_ports (ImmChecker *self, Model *model);
/* The position of the node's name among the keywords; 0 after an error. */
guint check_keyword (ImmChecker *self, const ImmNode *node, const char *const *keywords);
gboolean check_dimensions (ImmChecker *self, const ImmSpace *space, const ImmNode *place);
gboolean check_fixed_place (Scope *scope, const ImmSpace *space, const ImmNode *place,
                            gint64 *coordinates);
gboolean check_symmetry (ImmChecker *self, const ImmSpace *space, ImmSpan span);
int find_offset (const ImmDirection *directions, guint n_directions, const gint64 *offset);
void check_space (ImmChecker *self, Model *model);
int check_space_variable (ImmChecker *self, const Model *model, const ImmNode *use);
void check_cell_place (ImmChecker *self, Home home, const ImmSpace *space, const ImmNode *place,
                       const ImmFunction **coordinates);
void declare_directions (ImmChecker *self, Model *model, const ImmNode *node);
/* The direction in nb[d] or nb[dx, dy]. */
ImmExpr *check_direction (Scope *scope, const ImmSpace *space, const ImmNode *indices);
/* Each gives NULL unless the node is about neighbours or flows. */
ImmExpr *check_neighbour (Scope *scope, const ImmNode *field);
ImmExpr *check_outflow (Scope *scope, const ImmNode *index);
gboolean is_builtin_name (Scope *scope, const ImmNode *node, const char *name);
ImmExpr *make_direction_property (Scope *scope, const ImmNode *call, ImmExpr *direction);
void check_pictures (ImmChecker *self, Model *model);

/* probes.c, tests.c, studies.c */
typedef struct {
  GPtrArray *models;  /* what the root of the probe can be */
  const gint64 *cell; /* the cell that a space's variables mean, or NULL */
} ProbeRoot;

ProbeRoot probe_root_of (ImmChecker *self, const ImmModel *model);
void scope_open_probe (Scope *scope, ImmChecker *self, Home home, ProbeRoot root, ImmSpan span);
const ImmProbe *scope_close_probe (Scope *scope, const ImmExpr *value);
/* Lets one side of a comparison name the phases that the other reads. */
void share_phases (Scope *scope, const Scope *other);
/* With no type, any will do. */
const ImmProbe *check_probe (ImmChecker *self, Home home, ProbeRoot root, const ImmNode *node,
                             const ImmType *type);
/* NULL unless the node reads the running model. */
ImmExpr *check_reading (Scope *scope, const ImmNode *node, const ImmType *hint);
void suggest_readings (Scope *scope, ImmSuggestion *suggestion);
/* A list of the expression's values for each of the members, cells or outputs that it reads. */
ImmExpr *check_over_readings (Scope *user, const ImmNode *node);
/* FALSE unless the node names a cell: u, u[x, y] or nb[d].u. */
gboolean check_cell_target (Scope *scope, const ImmNode *node, int *variable, const gint64 **cell);
/* FALSE if its model is unknown. */
gboolean check_study (ImmChecker *self, Home home, const ImmNode *node, ImmStudy *study);
gboolean is_varied (const ImmNode *owner, const char *parameter);
void check_test (ImmChecker *self, Home home, const ImmNode *node);
void check_experiment (ImmChecker *self, Home home, const ImmNode *node);
void check_pruning (ImmChecker *self, Home home, const ImmNode *node);
void check_simplification (ImmChecker *self, Home home, const ImmNode *node);
