/* Unpacks zip archives that other people have made. It writes only plain files and folders, only
 * below the folder that it is given, and counts bytes as they come, whatever an archive claims. */
#pragma once

#include <gio/gio.h>

/* What one archive and those inside it may still unpack. */
typedef struct {
  gint64 entries;
  gint64 bytes;
} ImmArchiveAllowance;

#define IMM_ARCHIVE_MAX_ENTRY_MIB 32
#define IMM_ARCHIVE_MAX_PATH_STEPS 32

typedef struct {
  char *name;    /* its path in the archive, as UTF-8 with "/" between folders */
  char *problem; /* why it was not unpacked */
} ImmRefusedEntry;

/* Unpacks into an empty folder that nobody else writes to, and takes what it wrote from the
 * allowance. Hidden files are left out. Gives the ImmRefusedEntry, which cost the others nothing.
 * NULL if the archive is unreadable, is past the allowance, or the atomic flag was set; what it
 * wrote is then still there. */
GArray *imm_archive_unpack (const char *path, const char *folder, ImmArchiveAllowance *allowance,
                            const gint *cancelled, GError **error);

/* Whether a file or folder of that name is hidden, or something that a system adds by itself. */
gboolean imm_file_name_is_hidden (const char *name);
