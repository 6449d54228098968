/* Stops work that takes too long, even while a model is being built or is in the middle of a cycle.
 */
#pragma once

#include <glib.h>

typedef struct ImmDeadline ImmDeadline;

/* `cancelled` is atomic, and may be NULL. */
ImmDeadline *imm_deadline_new (double seconds, const gint *cancelled);
void imm_deadline_free (ImmDeadline *self);
/* An atomic flag, which is set once the time is up or `cancelled` is set. */
const gint *imm_deadline_get_flag (const ImmDeadline *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmDeadline, imm_deadline_free)
