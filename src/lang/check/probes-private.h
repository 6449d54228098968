/* What probes.c shares with past-readings.c. */
#pragma once

#include "lang/check/probes.h"

struct Probe {
  ProbeRoot root;
  GArray *readings; /* ImmReading, one per local */
  guint n_reserved;
  GPtrArray *phases; /* the names that a phase read so far can have */
  /* Inside an aggregate, a reading of many things means the one at this position. */
  ImmExpr *position;
  const ImmExpr *first_list;
  gboolean asks_presence; /* the aggregate has a present (), so it goes over all the members */
};

ImmExpr *add_reading (Scope *scope, ImmReading reading);
/* `reading.type` is that of one value. */
ImmExpr *use_reading (Scope *scope, ImmReading reading, gboolean is_many);
gboolean is_local (const Scope *scope, const ImmNode *node);
gboolean reads_locals (const Scope *scope, const ImmNode *node);
/* FALSE unless the node is an output, such as `out` or `p[1].out`. Of an array of ports, `out[2]`
 * is one member, and the bare name is all of them. The reading's type is that of one value. */
gboolean describe_port (Scope *scope, const ImmNode *node, ImmReading *reading);
/* The same, or a field of its values, such as `out.size`. */
gboolean describe_sent (Scope *scope, const ImmNode *node, ImmReading *reading);
