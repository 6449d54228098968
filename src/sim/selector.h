/* Classic DEVS's choice among imminent components. Choosing level by level by priority is the same
 * as one fixed order of all the leaves, so each gets its slot in the event list by that order. Only
 * `fair select` has more to do. */
#pragma once

#include "build/tree.h"
#include "sim/event-list.h"

typedef struct {
  const ImmTree *tree;
  guint32 *first_slot; /* by instance id; a network's leaves have consecutive slots */
  guint32 *leaves;     /* by slot */
  guint32 *turns; /* by instance id: the slot from which a fair network looks; NULL if none is */
} ImmSelector;

void imm_selector_init (ImmSelector *self, const ImmTree *tree);
void imm_selector_clear (ImmSelector *self);

/* The slot that moves next. The list's time must be finite. */
guint32 imm_selector_choose (const ImmSelector *self, const ImmEventList *events);
/* In each fair network in which the chosen slot won a tie, the turn passes to the next child. */
void imm_selector_pass_turns (ImmSelector *self, const ImmEventList *events, guint32 slot);
