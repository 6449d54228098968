/* The lines of a coupled model that only say how it is drawn: title, note, frame, show and route.
 * They name boxes and ports as the diagram spells them, so they also reach what is inherited or
 * made by a loop. Of two lines about one thing the later counts, and a base's come first. */
#pragma once

#include "lang/model.h"

enum {
  IMM_ANNOTATION_NODE_TEXT = 0,
  IMM_ANNOTATION_NODE_SIZE = 1,
  IMM_SHOW_NODE_BOX = 0,
  IMM_SHOW_NODE_PORTS = 1,
  IMM_ROUTE_NODE_SOURCE = 0,
  IMM_ROUTE_NODE_TARGET = 1,
  IMM_ROUTE_NODE_POINTS = 2,
};

gboolean imm_node_is_arrangement (const ImmNode *node);
/* What a `show` or a `route` is about: "p[2]", or "a.out -> b.in". */
char *imm_arrangement_spell_subject (const ImmNode *line);
/* Whether a `show` or a `route` names a box or a coupling that the model does not have. */
gboolean imm_arrangement_is_stale (const ImmModel *model, const ImmNode *line);

typedef struct {
  GPtrArray *annotations; /* ImmNode; a model's titles replace its base's */
  /* From a subject to the line that counts: */
  GHashTable *shows;
  GHashTable *places; /* only the `show` lines with an @ */
  GHashTable *routes;
} ImmArrangement;

/* The model may be NULL, or of any kind. */
ImmArrangement *imm_arrangement_new (const ImmModel *model);
void imm_arrangement_free (ImmArrangement *self);
/* The `show` for a box such as "p[2]", or else for its whole array, or NULL. */
const ImmNode *imm_arrangement_find_show (const ImmArrangement *self, const char *box);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmArrangement, imm_arrangement_free)
