#include "formats/archive.h"

#include <archive.h>
#include <archive_entry.h>
#include <errno.h>
#include <glib/gi18n.h>
#include <locale.h>
#include <string.h>

#include "base/output-file.h"

#define BLOCK_SIZE 65536
#define MAX_ENTRY_BYTES ((gint64) IMM_ARCHIVE_MAX_ENTRY_MIB << 20)

typedef struct {
  struct archive *archive;
  const char *folder;
  ImmArchiveAllowance left;
  const gint *cancelled;
} Reader;

gboolean
imm_file_name_is_hidden (const char *name)
{
  return name[0] == '.' || g_str_equal (name, "__MACOSX");
}

static gboolean
may_go_on (const Reader *self)
{
  return self->left.entries >= 0 && self->left.bytes >= 0 &&
         !(self->cancelled && g_atomic_int_get (self->cancelled));
}

/* A name that is not UTF-8 is in the format's own code page. macOS writes an accent apart from its
 * letter, where a model that names the file has the two as one character. */
static char *
decode_name (const char *bytes)
{
  g_autofree char *text = g_utf8_validate (bytes, -1, NULL)
                              ? g_strdup (bytes)
                              : g_convert (bytes, -1, "UTF-8", "CP437", NULL, NULL, NULL);

  if (!text)
    text = g_utf8_make_valid (bytes, -1);
  return g_strdelimit (g_utf8_normalize (text, -1, G_NORMALIZE_NFC), "\\", '/');
}

static gboolean
is_hidden (char **steps)
{
  for (; *steps; steps++)
    if (!g_str_equal (*steps, ".") && !g_str_equal (*steps, "..") &&
        imm_file_name_is_hidden (*steps))
      return TRUE;
  return FALSE;
}

static char *
explain_size (void)
{
  return g_strdup_printf (_ ("It is larger than the limit of %d MiB."), IMM_ARCHIVE_MAX_ENTRY_MIB);
}

/* NULL if nothing in its header speaks against it. */
static char *
find_objection (struct archive_entry *entry, const char *name, char **steps)
{
  if (name[0] == '/' || (g_ascii_isalpha (name[0]) && g_str_has_prefix (name + 1, ":/")) ||
      g_strv_contains ((const char *const *) steps, ".."))
    return g_strdup (_ ("Its path leads out of the archive."));
  if (g_strv_length (steps) > IMM_ARCHIVE_MAX_PATH_STEPS)
    return g_strdup_printf (_ ("It is more than %d folders deep."), IMM_ARCHIVE_MAX_PATH_STEPS);
  if (archive_entry_hardlink (entry) ||
      (archive_entry_filetype (entry) != AE_IFREG && archive_entry_filetype (entry) != AE_IFDIR))
    return g_strdup (_ ("It is a link, or something else that is not a plain file."));
  if (archive_entry_is_encrypted (entry))
    return g_strdup (_ ("It is locked with a password."));
  return archive_entry_size (entry) > MAX_ENTRY_BYTES ? explain_size () : NULL;
}

/* This and the next two give the problem, or NULL. */
static char *
copy_data (Reader *self, GOutputStream *stream)
{
  g_autofree char *block = g_malloc (BLOCK_SIZE);
  g_autoptr (GError) error = NULL;

  for (gint64 size = 0; may_go_on (self);) {
    la_ssize_t length = archive_read_data (self->archive, block, BLOCK_SIZE);

    if (length < 0)
      return g_strdup (_ ("It is damaged, or packed in a way that cannot be read."));
    if (length == 0)
      break;
    size += length;
    self->left.bytes -= length;
    if (size > MAX_ENTRY_BYTES)
      return explain_size ();
    if (!g_output_stream_write_all (stream, block, length, NULL, NULL, &error))
      return g_strdup (error->message);
  }
  return NULL;
}

static char *
write_file (Reader *self, const char *path)
{
  g_autoptr (GFile) file = g_file_new_for_path (path);
  g_autoptr (GError) error = NULL;
  g_autoptr (GFileOutputStream) stream = g_file_create (file, G_FILE_CREATE_PRIVATE, NULL, &error);
  char *problem;

  if (!stream)
    return g_strdup (error->code == G_IO_ERROR_EXISTS ? _ ("The archive has that name twice.")
                                                      : _ ("No file can have that name here."));
  problem = copy_data (self, G_OUTPUT_STREAM (stream));
  if (problem)
    g_file_delete (file, NULL, NULL);
  return problem;
}

static char *
unpack_entry (Reader *self, struct archive_entry *entry, const char *name)
{
  g_auto (GStrv) steps = g_strsplit (name, "/", -1);
  g_autofree char *path = g_build_filename (self->folder, name, NULL);
  g_autofree char *folder =
      archive_entry_filetype (entry) == AE_IFDIR ? g_strdup (path) : g_path_get_dirname (path);
  char *objection;

  if (is_hidden (steps))
    return NULL;
  objection = find_objection (entry, name, steps);
  if (objection)
    return objection;
  if (g_mkdir_with_parents (folder, 0700) != 0)
    return g_strconcat (g_strerror (errno), ".", NULL);
  return archive_entry_filetype (entry) == AE_IFDIR ? NULL : write_file (self, path);
}

/* FALSE if it stopped before the end. */
static gboolean
unpack_entries (Reader *self, GArray *refused)
{
  for (;;) {
    struct archive_entry *entry;
    int status = archive_read_next_header (self->archive, &entry);
    g_autofree char *name = NULL;
    char *problem;

    if (status == ARCHIVE_EOF)
      return TRUE;
    self->left.entries--;
    if (status == ARCHIVE_FATAL || !may_go_on (self))
      return FALSE;
    name = decode_name (archive_entry_pathname (entry) ? archive_entry_pathname (entry) : "?");
    problem = status < ARCHIVE_WARN || !archive_entry_pathname (entry)
                  ? g_strdup (_ ("It is damaged, or packed in a way that cannot be read."))
                  : unpack_entry (self, entry, name);
    if (problem)
      g_array_append_vals (refused, &(ImmRefusedEntry){ g_steal_pointer (&name), problem }, 1);
    if (!may_go_on (self))
      return FALSE;
  }
}

static void
explain_stop (const Reader *self, const ImmArchiveAllowance *allowance, GError **error)
{
  if (self->left.entries < 0)
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_MESSAGE_TOO_LARGE,
                 _ ("It holds more than the %u files that are allowed."),
                 (guint) allowance->entries);
  else if (self->left.bytes < 0)
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_MESSAGE_TOO_LARGE,
                 _ ("It unpacks to more than the %u MiB that are allowed."),
                 (guint) (allowance->bytes >> 20));
  else if (!may_go_on (self))
    g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_CANCELLED, _ ("It was cancelled."));
  else
    g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA,
                         _ ("It is not a zip archive, or it is damaged."));
}

static void
clear_refused (ImmRefusedEntry *entry)
{
  g_free (entry->name);
  g_free (entry->problem);
}

GArray *
imm_archive_unpack (const char *path, const char *folder, ImmArchiveAllowance *allowance,
                    const gint *cancelled, GError **error)
{
  /* libarchive drops a name that the thread's locale cannot spell. */
  locale_t unicode = newlocale (LC_CTYPE_MASK, "C.UTF-8", (locale_t) 0);
  locale_t usual = uselocale (unicode);
  Reader self = { archive_read_new (), folder, *allowance, cancelled };
  g_autoptr (GArray) refused = g_array_new (FALSE, FALSE, sizeof (ImmRefusedEntry));
  gboolean is_whole;

  g_array_set_clear_func (refused, (GDestroyNotify) clear_refused);
  imm_output_protect (path);
  archive_read_support_format_zip_seekable (self.archive);
  is_whole = g_file_test (path, G_FILE_TEST_IS_REGULAR) &&
             archive_read_open_filename (self.archive, path, BLOCK_SIZE) == ARCHIVE_OK &&
             unpack_entries (&self, refused);
  archive_read_free (self.archive);
  uselocale (usual);
  if (unicode)
    freelocale (unicode);
  if (!is_whole) {
    explain_stop (&self, allowance, error);
    return NULL;
  }
  *allowance = self.left;
  return g_steal_pointer (&refused);
}
