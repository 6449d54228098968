/* A cell-space section, as it is read and as it is written again. */
#pragma once

#include "formats/cdpp/translation.h"

/* A value that every cell has: the ordinary one, a neighbour port or a state variable. */
typedef struct {
  const char *name;     /* in the translation */
  const char *accepted; /* inertial delay: the state that holds the latest result */
  const char *accept;   /* inertial delay: the function that takes a result */
  const char *counter;  /* the function behind statecount (), once it is needed */
  double initial;
  GArray *cells; /* CdppCellValue; a neighbour port has none of its own */
} CdppValue;

typedef struct {
  gint64 cell; /* x fastest, then y, then z */
  double value;
} CdppCellValue;

/* One port of one cell. */
typedef struct {
  const char *cell_port;
  CdppPlace place;
  const char *port;    /* the space's, in the translation */
  CdppWord transition; /* of an input; no text if it has none */
} CdppLink;

/* The states behind all the cells' input ports of one name. */
typedef struct {
  const char *cell_port;
  const char *arrived; /* -inf between arrivals */
  const char *last;
} CdppInput;

typedef struct {
  CdppWord section;
  GArray *corners; /* CdppPlace, two for each box */
} CdppZone;

typedef struct {
  const CdppSection *section;
  const char *function;
  GArray *rules; /* CdppRule */
} CdppRuleSet;

typedef struct {
  CdppTranslation *translation;
  CdppDocument *document;
  const CdppSection *section;
  GHashTable *taken; /* names */

  CdppPlace size;
  gboolean wraps;
  gboolean is_inertial;
  double default_delay;
  GArray *neighbours; /* CdppPlace */

  CdppValue *value;
  GPtrArray *visible;      /* CdppValue: the neighbour ports, then the ordinary one */
  GPtrArray *variables;    /* CdppValue */
  GHashTable *by_port;     /* CdppValue */
  GHashTable *by_variable; /* CdppValue */
  GArray *input_links;     /* CdppLink */
  GArray *output_links;    /* CdppLink */
  GArray *inputs;          /* CdppInput, by name */
  GArray *zones;           /* CdppZone */
  GPtrArray *rule_sets;    /* CdppRuleSet */
  GHashTable *by_section;  /* CdppRuleSet */

  double step;         /* above 0 if the space can be a stepped one */
  gboolean saturates;  /* its rules mention inf, so sums and products may overflow */
  GHashTable *senders; /* the function behind send (), by cell port */
  GString *helpers;    /* functions that the rules turned out to need */
} CdppSpace;

void cdpp_translate_space (CdppTranslation *translation, const CdppSection *section,
                           CdppModel *model);

/* space.c */
gboolean cdpp_space_contains (const CdppSpace *self, const CdppPlace *place);
gboolean cdpp_place_equal (const CdppPlace *a, const CdppPlace *b);
gboolean cdpp_space_has_neighbour (const CdppSpace *self, const CdppPlace *offset);
/* Parses the section's rules when they are first asked for. NULL after an error. */
const CdppRuleSet *cdpp_space_get_rules (CdppSpace *self, CdppWord name);

/* space-ports.c */
void cdpp_space_read_links (CdppSpace *self, CdppModel *model);
void cdpp_space_read_zones (CdppSpace *self);

/* initial-values.c, paints.c */
void cdpp_space_read_initial_values (CdppSpace *self);
void cdpp_write_paints (CdppSpace *self, const char *variable, const CdppValue *value,
                        GString *out);

/* write-expression.c */
typedef struct {
  CdppSpace *space;
  gboolean own_values_change; /* so (0,0) cannot be read from the variable itself */
} CdppContext;

const char *cdpp_write_number (CdppContext *context, const CdppExpr *expr);
/* A bool that tells whether the condition is true, or whether it is false: it may be neither. */
const char *cdpp_write_test (CdppContext *context, const CdppExpr *expr, gboolean outcome);
/* Whether the expression, or one in it, calls a function whose name is in the list. */
gboolean cdpp_mentions (const CdppExpr *expr, const char *const *names);
gboolean cdpp_is_random (const CdppExpr *expr);
/* NULL, with an error, for an unknown name. No name is the ordinary value. */
CdppValue *cdpp_space_find_port (CdppSpace *self, const char *name, ImmSpan span);
CdppValue *cdpp_space_find_variable (CdppSpace *self, const char *name, ImmSpan span);
const char *cdpp_write_cell_test (CdppSpace *self, const CdppPlace *low, const CdppPlace *high);

/* write-rules.c, write-space.c */
void cdpp_choose_timing (CdppSpace *self);
void cdpp_write_rule_set (CdppSpace *self, const CdppRuleSet *set, GString *out);
/* Statements that give a visible value its result after the delay. */
const char *cdpp_write_result (CdppSpace *self, const CdppValue *value, const char *result);
const char *cdpp_write_delay (CdppSpace *self, const char *delay);
void cdpp_write_space (CdppSpace *self, const char *type_name);
