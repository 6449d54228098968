/* Where the labels of travelling messages go. A label lies on its own wire only where it hides no
 * other wire, fork or crossing, as two wires would then look like one. */
#pragma once

#include "draw/diagram/message-paths.h"

typedef struct {
  char *text;
  ImmPoint anchor; /* where the message is, on its wire */
  ImmRect rect;    /* without a width if there is no room while it moves */
} ImmMessageLabel;

/* An ImmMessageLabel for each ImmTravel. */
GArray *imm_message_labels_new (const ImmDiagram *diagram, GPtrArray *travels, double progress);
