/* The checker's data, which all its parts share. It declares every file's names, then checks all
 * bodies, and last works out what depends on who calls whom. A part that has an error gets the
 * invalid type, which fits everywhere, so that one mistake gives one message. */
#pragma once

#include <glib/gi18n.h>

#include "base/suggest.h"
#include "lang/program.h"

/* The most names in one enum, record or model, and the most locals in one function. */
#define MAX_MEMBERS 10000
/* The longest chain of `extends`. */
#define MAX_ANCESTORS 50
/* How deep the checker recurses: one per expression, more per declaration that it needs first. */
#define MAX_CHECK_DEPTH 1500
#define DECLARATION_DEPTH 5

typedef struct Model Model;
typedef struct Layer Layer;
typedef struct Function Function;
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

/* Where a piece of code was written, which decides the names that it sees. */
typedef struct {
  File *file;
  Layer *layer; /* NULL at top level */
} NameContext;

typedef enum {
  UNRESOLVED,
  RESOLVING,
  RESOLVED,
} Progress;

struct Symbol {
  ImmSymbolKind kind;
  const char *name;
  const ImmNode *node;
  NameContext context;
  const ImmType *type;
  int index;
  Symbol *next; /* the local declared before it, or an enum member's namesake */

  /* A constant, or the default of a field or a function's parameter. */
  Progress progress;
  const ImmNode *value;
  NameContext value_context;
  const ImmExpr *folded; /* if it needs no evaluation */
  Function *function;    /* computes the value; for a declared function, that function */
  GPtrArray *uses;       /* ImmExpr that wait for a constant's index, or for the type of a [] */
  guint rank;            /* above that of the constants that it reads; 0 until they are ordered */

  GPtrArray *parts; /* a function's parameters (Symbol), or a model's instances (Model) */

  gboolean is_read_only;
  gboolean may_be_absent;  /* a component */
  gboolean holds_arrivals; /* a local's value came from a flow */
  gboolean holds_elapsed;  /* a local's value came from e */
};

/* Every enum and record type is one of these. */
typedef struct {
  ImmType type;
  Symbol **parts; /* members or fields; NULL if built in */
  Symbol *symbol;
  Function *zero; /* makes a record's default value */
} DeclaredType;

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
  PURPOSE_STRUCTURE,
  PURPOSE_RANDOM, /* the argument of a random parameter */
  PURPOSE_TRANSLATION,
  PURPOSE_CONDITION,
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
  Function *functions[N_BLOCKS];
};

/* Every ImmModel is one of these. */
struct Model {
  ImmModel public;
  Layer *layer;
  const ImmType *const *type_arguments;
  ImmSpan first_use;           /* of a generic's instance */
  GHashTable *members;         /* Symbol: variables, constants and functions */
  GHashTable *private_members; /* those that only the library sees */
  GPtrArray *variables;        /* Symbol */
  GPtrArray *constants;        /* Symbol: its own and its bases' parameters */
  GPtrArray *port_sizes;       /* Symbol: the nameless constants that size its arrays of ports */
  GHashTable *components;      /* Symbol; NULL until they are first needed */
  Function *direction_tables[5];
  Function *offset_table;
};

/* A place in a function that has an effect, calls, or reads a constant or a parameter. */
typedef struct Site Site;

struct Site {
  ImmEffects effects;
  ImmSpan span;
  Function *caller;
  Function *callee;
  Symbol *symbol;
  Symbol *random_parameter; /* whose reading is the draw */
  Site *next;
  Site *next_call; /* of the same callee */
};

/* Every ImmFunction is one of these. */
struct Function {
  ImmFunction public;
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
  GPtrArray *files;            /* File */
  GPtrArray *models;           /* Model */
  GPtrArray *functions;        /* Function */
  guint n_settled;             /* functions whose effects are final */
  GPtrArray *constants;        /* Symbol, top level */
  GPtrArray *random_arguments; /* that are not finished */
  GHashTable *generic_types;
  GPtrArray *owned_tables;
  GPtrArray *owned_arrays;
  GPtrArray *owned_objects; /* ImmObject, in tables */
  gsize table_bytes;        /* read so far */
  GPtrArray *snippets;      /* ImmSyntax of text that was checked after the files */
  Model *current;           /* whose body is being checked */
  guint n_instances;
  guint n_unknown; /* uses of names that were not found */
  guint depth;
  guint visit;
  gint64 walk_budget;
  gboolean has_syntax_errors;
  gboolean is_finished;
  GMutex lock;
};

/* The state of checking one function. */
typedef struct {
  ImmChecker *checker;
  NameContext context;
  Model *model;
  Function *function;
  GArray *locals;      /* ImmField */
  Symbol *innermost;   /* the locals in reach */
  Symbol *outer_block; /* the innermost of those declared before this block */
  guint loops;
  gboolean in_on;
  int gather;         /* the local that bare nb means, or -1 */
  int variable_limit; /* an initial value reads only the variables before it; else -1 */
  Probe *probe;
  const ImmExpr *shapes; /* in a scene, the list of those drawn so far */
  GArray *choice_tests;  /* ImmChoiceTest, in a `require` */
  const Symbol *structure_locals;
  GHashTable *condition_readings; /* in a `while`: from a node such as boss.phase to its ImmExpr */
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
