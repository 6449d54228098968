/* The geometry of a diagram: boxes with their pins, and the wires between them. A diagram does not
 * change once it is built, and any thread may build or read one. */
#pragma once

#include "build/tree.h"

/* Every box, pin and wire lies on this grid. */
#define IMM_DIAGRAM_GRID 10
#define IMM_BOX_HEADER 40
#define IMM_BOX_FOOTER 30
#define IMM_BOX_CONDITION 20
#define IMM_BOX_PADDING 10
#define IMM_PIN_PITCH 20

/* Of one coupled model; the rest is counted but not shown. */
#define IMM_DIAGRAM_MAX_BOXES 2000
#define IMM_DIAGRAM_MAX_WIRES 6000

typedef struct {
  double x;
  double y;
} ImmPoint;

typedef struct {
  double x;
  double y;
  double width;
  double height;
} ImmRect;

typedef struct ImmBox ImmBox;

/* Where wires start or end. The model's own input is a source, as is a component's output.
 * A short array of ports has a pin for each member. In a long one the middle members share a pin,
 * and an empty one has a pin that stands for none. */
typedef struct {
  const ImmBox *box;
  char *name; /* "out", "out[2]", "out[3…998]" or "out[ ]" */
  const ImmType *type;
  gboolean is_source;
  double offset;        /* from the top of its box */
  ImmPortRange ports;   /* of the box's instance */
  const ImmPort *array; /* that they are members of, or NULL */
  guint member;         /* the first one's index in it */
} ImmPin;

typedef enum {
  IMM_BOX_COMPONENT,
  IMM_BOX_INPUT, /* a port of the coupled model itself */
  IMM_BOX_OUTPUT,
} ImmBoxKind;

struct ImmBox {
  ImmBoxKind kind;
  const ImmInstance *instance; /* for a port, the coupled model */
  const ImmNode *node;         /* its declaration, if it has one */
  const ImmBox *parent;        /* the expanded box that it is in */
  char *key;                   /* a component's path; unique, and the same in the next diagram */
  char *name;
  char *type;
  char *condition;    /* "while i < boss.machines", or NULL */
  GPtrArray *items;   /* the ImmItem of a component's face */
  double value_width; /* of the last value at each output; 0 if none is shown */
  ImmRect rect;
  ImmPoint shift; /* how far expanded neighbours have pushed it from its own place */
  gboolean is_placed;
  gboolean is_expanded;
  gboolean is_flipped; /* its inputs are on the right */
  gboolean is_compact; /* it has only the pins that are coupled */
  guint n_hidden_pins;
  const ImmModel *inherited_from; /* the base that declares it, or NULL */
  gboolean is_replacement;        /* of a component that would be inherited */
  ImmPin *pins;                   /* targets, then sources */
  guint n_targets;
  guint n_pins;
};

typedef struct {
  ImmCouplingKind kind;
  const ImmInstance *network;
  gsize coupling;
  const ImmModel *inherited_from;
  char *key;
  const ImmPin *source;
  const ImmPin *target;
  GArray *points; /* ImmPoint: its corners, from pin to pin */
  /* The part that it does not share with earlier wires of the same source or target. A dot marks
   * each end of it that lies on such a wire. */
  GArray *own_points;
  gboolean forks;
  gboolean merges;
  gboolean is_routed; /* by hand */
  GStrv clauses;      /* "when v > 1" and the like; NULL if it has none */
  ImmPoint mark;      /* where on it they act */
  ImmRect label;      /* where they are written; without a width if they are not */
  ImmRect bounds;     /* with its label */
} ImmWire;

typedef enum {
  IMM_ANNOTATION_FRAME,
  IMM_ANNOTATION_NOTE,
  IMM_ANNOTATION_TITLE,
} ImmAnnotationKind;

/* Words on the canvas, which mean nothing to a run. */
typedef struct {
  ImmAnnotationKind kind;
  const ImmNode *node;
  const ImmModel *inherited_from;
  char *key;
  const char *text;
  ImmRect rect;
} ImmAnnotation;

typedef struct {
  ImmTree *tree;
  const ImmInstance *shown;
  GPtrArray *boxes;       /* ImmBox; an expanded one comes before those inside it */
  GPtrArray *wires;       /* ImmWire */
  GPtrArray *annotations; /* ImmAnnotation, of the shown model only */
  ImmRect bounds;
  ImmPoint drag; /* as in its options */
  guint n_hidden_boxes;
  gsize n_hidden_wires;
} ImmDiagram;

/* Each may be NULL or zero. The tables are sets of keys. */
typedef struct {
  GHashTable *expanded;
  GHashTable *dragged;
  ImmPoint drag;
} ImmDiagramOptions;

/* The inside of a coupled instance, or any other as one box. `options` may be NULL. */
ImmDiagram *imm_diagram_new (const ImmTree *tree, const ImmInstance *shown,
                             const ImmDiagramOptions *options);
void imm_diagram_free (ImmDiagram *self);

const ImmBox *imm_diagram_find_box (const ImmDiagram *self, const char *key);
const ImmWire *imm_diagram_find_wire (const ImmDiagram *self, const char *key);

/* The innermost box, or the nearest pin or wire within reach. Each may give NULL. */
const ImmBox *imm_diagram_pick_box (const ImmDiagram *self, ImmPoint point);
const ImmPin *imm_diagram_pick_pin (const ImmDiagram *self, ImmPoint point, double reach);
const ImmWire *imm_diagram_pick_wire (const ImmDiagram *self, ImmPoint point, double reach);

gboolean imm_box_is_placeholder (const ImmBox *self);
gboolean imm_box_can_expand (const ImmBox *self);
/* With the words above it, if it has any. */
ImmRect imm_box_get_extent (const ImmBox *self);
/* All of it but the line of its condition. */
ImmRect imm_box_get_body (const ImmBox *self);
/* The corner of a box that expands or collapses it. */
ImmRect imm_box_get_expander (const ImmBox *self);
ImmPoint imm_pin_get_point (const ImmPin *self);
/* The way that leads from the pin out of its box: 1 for right, -1 for left. */
int imm_pin_get_side (const ImmPin *self);
/* As a coupling spells it: "p[2].out", or "in" for the model's own. */
char *imm_pin_spell (const ImmPin *self);

/* The key of the first wire between the two. */
char *imm_wire_make_key (const ImmPin *source, const ImmPin *target);

double imm_snap_to_grid (double value);
ImmRect imm_rect_around (ImmPoint a, ImmPoint b);
ImmRect imm_rect_union (ImmRect a, ImmRect b);
ImmRect imm_rect_grow (ImmRect rect, double dx, double dy);
gboolean imm_rect_intersects (ImmRect a, ImmRect b);
gboolean imm_rect_contains (ImmRect rect, ImmPoint point);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmDiagram, imm_diagram_free)
