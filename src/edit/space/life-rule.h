/* Life and its relatives, from the names that Golly gives their rules: B3/S23, and for Generations
 * B2/S345/C4 or 345/2/4. */
#pragma once

#include <glib.h>

#define IMM_MOST_GENERATIONS 256

typedef struct {
  guint births; /* bit n is set if n live neighbours do */
  guint survivals;
  guint n_states;     /* a live cell that does not survive goes through those after the second */
  char neighbourhood; /* 'M' for Moore's, 'V' for von Neumann's, 'H' for Golly's hexagons */
  char bounds;        /* 'T' for a torus, 'P' for a plane with edges, or 0 for an endless one */
  gint64 size[2];     /* of those two */
} ImmLifeRule;

/* The error says what kinds of rule can be read. */
gboolean imm_life_rule_parse (const char *text, ImmLifeRule *rule, GError **error);

/* The name of the cells' variable, and of one of its values. */
const char *imm_life_rule_get_variable (const ImmLifeRule *self);
char *imm_life_rule_spell_state (const ImmLifeRule *self, guint state);

/* A whole file. `start` is its paint statements; with none, the cells start at random. */
char *imm_life_rule_write_model (const ImmLifeRule *self, const char *title, const gint64 size[2],
                                 gboolean wraps, const char *start);
/* The same for the rule's own size, or else for a torus that fits the window. */
char *imm_life_rule_write_soup (const ImmLifeRule *self);
