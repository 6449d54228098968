/* Copies of unsaved work that outlive a crash. Each open document keeps one under a name of its
 * own, and holds a lock on it, so a draft whose lock is free has lost its program. */
#pragma once

#include "app/document/storage.h"

/* Signal "failed" (self, const char *message): the first time that a draft cannot be written. */
#define IMM_TYPE_DRAFT_KEEPER (imm_draft_keeper_get_type ())
G_DECLARE_FINAL_TYPE (ImmDraftKeeper, imm_draft_keeper, IMM, DRAFT_KEEPER, GObject)

ImmDraftKeeper *imm_draft_keeper_new (ImmStorage *storage);
/* Writes the draft now. TRUE if all unsaved work is then on disk. */
gboolean imm_draft_keeper_flush (ImmDraftKeeper *self);
/* The user has saved the work or given it up. Nothing else removes a draft. */
void imm_draft_keeper_discard (ImmDraftKeeper *self);

typedef struct {
  char *file; /* where the draft itself is */
  char *title;
  char *path; /* of its document; empty if that was never saved */
  char *base; /* see imm_storage_get_base() */
  char *text;
} ImmDraft;

/* The ImmDraft that crashed programs have left. */
GPtrArray *imm_drafts_find_orphans (void);
void imm_draft_delete (const ImmDraft *self);
