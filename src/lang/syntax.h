/* The syntax tree. Every node knows its exact bytes, and comments stay in the source between
 * them, so an edit can patch the text and leave the rest as it was typed. */
#pragma once

#include "base/diagnostics.h"
#include "lang/arena.h"

#define IMM_FORMAT_VERSION 1

/* Each comment gives the form, then the children in order. A child marked ? may be NULL, and one
 * marked * is an IMM_NODE_GROUP. "name" is the node's own name. */
typedef enum {
  IMM_NODE_GROUP, /* any number of children; its span includes its brackets, and is empty, at the
                   * place where they would stand, if there are none */

  /* Top level */
  IMM_NODE_VERSION,    /* devs 1: number */
  IMM_NODE_USE,        /* use "name", or use name with IMM_FLAG_LIBRARY */
  IMM_NODE_RESOLUTION, /* resolution 1000: expression */
  IMM_NODE_CONST,      /* const name: T = v: type?, value */
  IMM_NODE_FUNCTION,   /* fn name(…) -> T { }: parameters*, result type?, statements* */
  IMM_NODE_ENUM,       /* enum name { }: names* */
  IMM_NODE_RECORD,     /* record name extends B { }: base type?, fields* (IMM_NODE_PARAMETER) */
  IMM_NODE_ATOMIC,     /* these three: see IMM_MODEL_NODE_… */
  IMM_NODE_COUPLED,    /* IMM_FLAG_CLASSIC */
  IMM_NODE_SPACE,
  IMM_NODE_TYPE,           /* name<…>: its children are the type arguments */
  IMM_NODE_TYPE_PARAMETER, /* name = T: default type? */
  IMM_NODE_PARAMETER,      /* name: T = v: type, default? */

  /* Members of models */
  IMM_NODE_INPORT,  /* inport name: T, or in a space inport name -> v at (x, y):
                     * type?, variable name?, place*? (in a coupled model, after an @) */
  IMM_NODE_OUTPORT, /* the same with <-; IMM_FLAG_EVERYWHERE */
  IMM_NODE_PHASES,  /* phases a, b color "#e69f00": its children are IMM_NODE_PHASE */
  IMM_NODE_PHASE,   /* name color "…" @ (x, y): colour text?, NULL, place*? */
  IMM_NODE_BEND,    /* bend a -> b @ (x, y): name, name, place* */
  IMM_NODE_STATE,   /* state name: T = v: type, initial?, NULL */
  IMM_NODE_BLOCK,   /* name { } for init, external, internal, output, confluent and rule:
                     * statements*; a rule also has its label? */

  /* Members of coupled models, with IMM_NODE_IF, IMM_NODE_FOR and IMM_NODE_LET */
  IMM_NODE_COMPONENT, /* component name[i in a..b] = M(…) @ (x, y): see IMM_COMPONENT_NODE_… */
  IMM_NODE_INDEXER,   /* name in a..b: range */
  IMM_NODE_EMPTY,     /* empty: a box that has no type yet */
  IMM_NODE_CHOOSE,    /* choose { }, or choose alike { } with IMM_FLAG_ALIKE: alternatives* */
  IMM_NODE_ALTERNATIVE, /* name: M(…): call */
  IMM_NODE_COUPLE,  /* couple a -> b, c: see IMM_COUPLE_NODE_…. An end is a NAME, or a FIELD of
                     * a NAME or INDEX. Its name is "couple", "broadcast" or "hypercube"; the
                     * last two join the members of one array: broadcast p.out -> p.in */
  IMM_NODE_SELECT,  /* select a, p[1], or fair select … with IMM_FLAG_FAIR: components* */
  IMM_NODE_REQUIRE, /* require c: condition */

  /* How a coupled model is drawn; see lang/arrangement.h */
  IMM_NODE_ANNOTATION, /* name "…" @ (x, y) size (w, h), for title, note and frame:
                        * text, size*?, place* */
  IMM_NODE_SHOW,       /* show p @ (x, y) flipped compact ports a, b: box, ports*?, place*? */
  IMM_NODE_ROUTE,      /* route a -> b @ (x, y), (x, y): source, target, points*? */

  /* Members of spaces */
  IMM_NODE_SIZE,      /* size w, h: its children are the extents */
  IMM_NODE_NEIGHBORS, /* neighbors name radius 2, or with no name neighbors (-1, 0), (1, 0):
                       * radius?, offsets* (each a group) */
  IMM_NODE_BORDER,    /* border wrap, fixed, or border { }: statements*?, kinds* (each a NAME) */
  IMM_NODE_CELL_SIZE, /* cell_size 10: expression */
  IMM_NODE_MASK,      /* mask name */
  IMM_NODE_STEP,      /* step h: expression */
  IMM_NODE_DELAY,     /* delay d, or delay d transport with IMM_FLAG_TRANSPORT: expression */
  IMM_NODE_VAR,       /* var name: T = v quantum q: type, initial?, quantum? */
  IMM_NODE_FLOW,      /* flow name: T, or flow name: T lasting with IMM_FLAG_LASTING:
                       * type, NULL, NULL */
  IMM_NODE_ZONE,      /* zone c { }: condition, statements* */
  IMM_NODE_PAINT,     /* paint name = v at (x, y) "bo$2bo$3o", "…": value, place*, texts*
                       * paint name at (x, y) [[1, 2], [3, 4]]: NULL, place*, rows (a LIST) */
  IMM_NODE_LOAD,      /* load name from "file": text */
  IMM_NODE_VIEW,      /* view name(colors: "heat", low: 0): arguments* */

  /* Studies: a quoted name, then: model call, clauses*, cell place*? */
  IMM_NODE_TEST,           /* test "name" for M(…) cell (x, y) { } */
  IMM_NODE_PROPERTY,       /* property "name" for M(…) { } */
  IMM_NODE_EXPERIMENT,     /* experiment "name" for M(…) { } */
  IMM_NODE_PRUNING,        /* pruning "name" for M(…) { } */
  IMM_NODE_SIMPLIFICATION, /* simplification "name" for M(…) { } */
  IMM_NODE_CLAUSE,         /* named by its keyword; lang/parse/study.c gives the children */

  IMM_NODE_EXERCISE, /* exercise "name" { }: lines*. A line is a test, a property, or the clause
                      * `task` or `hint`, whose children are texts. */

  /* What the window shows */
  IMM_NODE_DASHBOARD, /* dashboard for name { }: items* */
  IMM_NODE_FACE,      /* face(icon: "tank") { }: arguments*, items* */
  IMM_NODE_ITEM,      /* name(…), or scene(…) { }: arguments*, statements*? */

  /* Statements; a call may stand as one too */
  IMM_NODE_LET,       /* let name: T = v: type?, value */
  IMM_NODE_ASSIGN,    /* its name is the operator: target, value */
  IMM_NODE_IF,        /* condition, statements*, else? (a group or another IF) */
  IMM_NODE_WHILE,     /* condition, statements* */
  IMM_NODE_FOR,       /* for name in v { }: range or list, statements* */
  IMM_NODE_ON,        /* on name(v) { }: value name?, statements* */
  IMM_NODE_HOLD,      /* hold p for t: phase, duration */
  IMM_NODE_PASSIVATE, /* passivate in p: phase? */
  IMM_NODE_SEND,      /* send name(v): value? */
  IMM_NODE_PUBLISH,   /* publish name */
  IMM_NODE_RETURN,    /* value? */
  IMM_NODE_BREAK,
  IMM_NODE_CONTINUE,

  /* Expressions; one in parentheses includes them in its span */
  IMM_NODE_NUMBER, /* its name is the digits */
  IMM_NODE_TEXT,   /* its name is the text, without quotes or escapes */
  IMM_NODE_NAME,
  IMM_NODE_UNARY,    /* its name is the operator: operand */
  IMM_NODE_BINARY,   /* its name is the operator, ".." included: left, right */
  IMM_NODE_TERNARY,  /* condition, then, otherwise */
  IMM_NODE_FIELD,    /* v.name: v */
  IMM_NODE_INDEX,    /* v[i], or nb[dx, dy]: v, indices* */
  IMM_NODE_CALL,     /* name<T>(…): type arguments*, arguments* */
  IMM_NODE_METHOD,   /* v.name(…): v, arguments* */
  IMM_NODE_ARGUMENT, /* name: v, with no name if it goes by position: value */
  IMM_NODE_LIST,     /* [a, b]: its children are the items */
  IMM_NODE_MAP,      /* ["a": 1] or [:]: its children are key, value, key, value… */
} ImmNodeKind;

enum {
  IMM_MODEL_NODE_TYPE_PARAMETERS, /* group */
  IMM_MODEL_NODE_PARAMETERS,      /* group */
  IMM_MODEL_NODE_BASE,            /* call, or NULL */
  IMM_MODEL_NODE_MEMBERS,         /* group */
};

enum {
  IMM_COMPONENT_NODE_INDEX,     /* an indexer, an expression for one member (p[i]), or NULL */
  IMM_COMPONENT_NODE_MODEL,     /* call, choose or empty */
  IMM_COMPONENT_NODE_PLACE,     /* the group after the @, or NULL */
  IMM_COMPONENT_NODE_CONDITION, /* the expression after `while`, or NULL */
};

enum {
  IMM_COUPLE_NODE_SOURCE,
  IMM_COUPLE_NODE_TARGETS,   /* group */
  IMM_COUPLE_NODE_FILTER,    /* the expression after `when`, or NULL */
  IMM_COUPLE_NODE_CONDITION, /* the expression after `while`, or NULL */
};

/* A port, a phase and a bend have their @ at the same position as a component. */
#define IMM_NODE_PLACE IMM_COMPONENT_NODE_PLACE

typedef enum {
  IMM_FLAG_LIBRARY = 1 << 0,
  IMM_FLAG_CLASSIC = 1 << 1,
  IMM_FLAG_EVERYWHERE = 1 << 2,
  IMM_FLAG_ALIKE = 1 << 3,
  IMM_FLAG_FAIR = 1 << 4,
  IMM_FLAG_TRANSPORT = 1 << 5,
  IMM_FLAG_LASTING = 1 << 6,
  IMM_FLAG_PREDICT = 1 << 24, /* a test that starts with `predict` */
  /* An end of a coupling that is followed by (…). Its span includes that, and its second child is
   * the group of the one argument. */
  IMM_FLAG_CARRIES = 1 << 12,
  /* The node names a port, and has one more child: see imm_node_get_member (). */
  IMM_FLAG_MEMBER = 1 << 13,
  /* A type that has `random` before it. Its span includes that. */
  IMM_FLAG_RANDOM = 1 << 17,
  IMM_FLAG_FLIPPED = 1 << 20,
  IMM_FLAG_COMPACT = 1 << 21,
} ImmNodeFlags;

typedef struct ImmNode ImmNode;

struct ImmNode {
  ImmNodeKind kind;
  ImmNodeFlags flags;
  ImmSpan span; /* from its first token to its last */
  const char *name;
  ImmSpan name_span;
  const ImmNode *parent;
  const ImmNode *const *children;
  guint n_children;
  guint height; /* of the tree below; the parser caps it, so walking by recursion is safe */
};

/* In an end of a coupling: the name that a source gives to its value, or a target's expression.
 * NULL if it has none. */
static inline const ImmNode *
imm_end_get_value (const ImmNode *end)
{
  return end->flags & IMM_FLAG_CARRIES ? end->children[1]->children[0]->children[0] : NULL;
}

/* The NAME in `rule move { }`. NULL for any other block. */
static inline const ImmNode *
imm_rule_node_get_label (const ImmNode *block)
{
  return block->n_children > 1 ? block->children[1] : NULL;
}

/* What stands in [ ] after a port's name, or NULL: the size in its declaration, the index's name in
 * an `on`, and the index in a `send`, a coupling's end, an `ignore` and `in[1](v)`. */
static inline const ImmNode *
imm_node_get_member (const ImmNode *self)
{
  return self->flags & IMM_FLAG_MEMBER ? self->children[self->n_children - 1] : NULL;
}

typedef struct {
  ImmSource *source;
  const ImmNode *root; /* a group of the top-level declarations */
  GArray *comments;    /* ImmSpan, each from its # to the end of its line */
  /* The names in statements that were left out, so that their users are not blamed too. */
  GHashTable *skipped_names;
  gboolean has_errors;
  ImmArena *arena;
} ImmSyntax;

/* Never NULL: a statement that has an error is reported and left out. */
ImmSyntax *imm_parse (ImmSource *source, ImmDiagnostics *diagnostics);
/* The root's only child is the expression; it has none after an error. */
ImmSyntax *imm_parse_expression (ImmSource *source, ImmDiagnostics *diagnostics);
void imm_syntax_free (ImmSyntax *self);

/* The innermost node that holds the offset. */
const ImmNode *imm_syntax_find_node (const ImmSyntax *self, guint32 offset);
/* The comment lines right above a node, or else the comment after it on its line, without their
 * #. NULL if there are none. */
char *imm_syntax_describe (const ImmSyntax *self, const ImmNode *node);

/* Whether the text can be declared as a name. */
gboolean imm_is_valid_name (const char *text);

/* Whether it is that node or lies below it. */
gboolean imm_node_is_within (const ImmNode *self, const ImmNode *outer);

/* FALSE unless it is a group of two plain numbers. It may be NULL. */
gboolean imm_node_read_pair (const ImmNode *self, double *x, double *y);
/* FALSE unless a component, a port, a phase or a bend has an @ of two plain numbers. */
gboolean imm_node_read_place (const ImmNode *self, double *x, double *y);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmSyntax, imm_syntax_free)
