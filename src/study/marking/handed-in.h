/* The files that a class has handed in: those in a folder or a zip, and in the zips among them. */
#pragma once

#include <gio/gio.h>

typedef struct {
  char *name; /* its path in the class, in which a zip counts as a folder; "/" ends an empty one */
  char *path; /* where it can be read; NULL for an empty folder, or with a problem */
  char *problem; /* why it cannot be, or NULL */
} ImmHandedFile;

/* It is shared between threads once it is filled. What was unpacked goes with the last reference.
 */
typedef struct {
  GPtrArray *files; /* ImmHandedFile, folder by folder */
  char *scratch;    /* the folder of unpacked files and copies, or NULL */
  guint n_scratch_folders;
} ImmHandedIn;

/* `cancelled` is atomic, and may be NULL. */
ImmHandedIn *imm_handed_in_read (const char *path, const gint *cancelled, GError **error);
ImmHandedIn *imm_handed_in_ref (ImmHandedIn *self);
void imm_handed_in_unref (ImmHandedIn *self);

/* A new, empty folder in the scratch folder. */
char *imm_handed_in_make_folder (ImmHandedIn *self, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmHandedIn, imm_handed_in_unref)
