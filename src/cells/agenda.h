/* The event list inside an event-driven sheet: a radix heap of numbered items. Moving an item takes
 * constant time, and so does taking each of many that tie. Items that tie come out in the order in
 * which they were put in, provided that none is ever moved. */
#pragma once

#include "base/time.h"

typedef struct ImmAgenda ImmAgenda;

ImmAgenda *imm_agenda_new (gsize n_items);
ImmAgenda *imm_agenda_copy (const ImmAgenda *self);
void imm_agenda_free (ImmAgenda *self);
gsize imm_agenda_measure (const ImmAgenda *self);

/* Makes room for items numbered below `n_items`. */
void imm_agenda_reserve (ImmAgenda *self, gsize n_items);

ImmTime imm_agenda_get (const ImmAgenda *self, guint32 item);
/* Asks for the items to be brought into the cache, ahead of their being set. */
void imm_agenda_prefetch (const ImmAgenda *self, const guint32 *items, gsize n_items);
/* IMM_TIME_NEVER removes it. No time may be before the last one taken. */
void imm_agenda_set (ImmAgenda *self, guint32 item, ImmTime time);

ImmTime imm_agenda_get_earliest (ImmAgenda *self);
/* Both list the items (guint32) that are due at the earliest time; the second removes them. */
void imm_agenda_peek (ImmAgenda *self, GArray *items);
void imm_agenda_take (ImmAgenda *self, GArray *items);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmAgenda, imm_agenda_free)
