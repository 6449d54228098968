/* A document's file: reading it, writing it safely, and noticing when it or a file that it uses
 * is changed by another program.
 *
 * Signal "disk-changed" (self): imm_storage_get_disk_state() has another answer.
 * Signal "reloaded" (self): the file changed while the document had no edits, and was read. */
#pragma once

#include "app/document/document.h"

#define IMM_TYPE_STORAGE (imm_storage_get_type ())
G_DECLARE_FINAL_TYPE (ImmStorage, imm_storage, IMM, STORAGE, GObject)

typedef enum {
  IMM_DISK_SAME, /* as it was last read or written, or there is no file yet */
  IMM_DISK_CHANGED,
  IMM_DISK_GONE,
} ImmDiskState;

/* Whether the text is within the limits of the editor. */
gboolean imm_storage_can_edit (const char *text, GError **error);

/* With a new document that has no file. */
ImmStorage *imm_storage_new (const char *name, const char *text);
ImmStorage *imm_storage_open (const char *path, GError **error);
ImmDocument *imm_storage_get_document (ImmStorage *self);

/* The file is replaced whole or not at all. Text that was not edited is written as the very bytes
 * that were read; edited text as UTF-8, with the line ends that the file had. */
gboolean imm_storage_save (ImmStorage *self, const char *path, GError **error);
/* Takes the file's text, as a step that can be undone. */
gboolean imm_storage_reload (ImmStorage *self, GError **error);

/* Looks at the disk now, without waiting to be told of a change. */
void imm_storage_refresh (ImmStorage *self);
ImmDiskState imm_storage_get_disk_state (ImmStorage *self);

/* Names the file contents that the edits started from. Empty without a file. */
const char *imm_storage_get_base (ImmStorage *self);
/* Brings back edits that started from that base. If the file has moved on, it counts as changed. */
void imm_storage_restore (ImmStorage *self, const char *text, const char *base);
