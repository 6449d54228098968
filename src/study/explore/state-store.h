/* The states that a search has found: a set of byte strings, numbered as they came, each with the
 * number of the state from which it was first reached. */
#pragma once

#include <glib.h>

#define IMM_NO_STATE G_MAXUINT32
#define IMM_MOST_STATES (G_MAXUINT32 / 4)

typedef struct ImmStateStore ImmStateStore;

ImmStateStore *imm_state_store_new (void);
void imm_state_store_free (ImmStateStore *self);

/* Gives the state's number, which is the count so far if it is new. */
guint32 imm_state_store_add (ImmStateStore *self, const GString *state, guint32 parent);
/* The bytes stay where they are for the store's life. `length` may be NULL. */
const guint8 *imm_state_store_get (const ImmStateStore *self, guint32 number, gsize *length);
guint32 imm_state_store_get_parent (const ImmStateStore *self, guint32 number);

guint32 imm_state_store_count (const ImmStateStore *self);
/* The bytes that it has allocated. */
guint64 imm_state_store_measure (const ImmStateStore *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmStateStore, imm_state_store_free)
