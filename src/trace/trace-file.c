#include "trace/trace-file.h"

#include <errno.h>
#include <fcntl.h>
#include <gio/gio.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>

#include "trace/trace-format.h"

#define BUFFER_SIZE 65536

typedef struct {
  const char *suffix;
  ImmTraceFormat *(*create) (const ImmSimulator *simulator, GString *out);
} Kind;

static const Kind kinds[] = {
  { ".csv", imm_trace_format_new_csv },
  { ".jsonl", imm_trace_format_new_json_lines },
  { ".vcd", imm_trace_format_new_vcd },
};

struct ImmTraceFile {
  ImmObserver observer;
  ImmSimulator *simulator;
  ImmTraceFormat *format;
  GString *buffer;
  char *path;
  char *draft; /* where it is written until it is finished */
  FILE *stream;
  int failure; /* the first errno */
};

static const Kind *
find_kind (const char *path)
{
  const char *suffix = strrchr (path, '.');

  for (gsize i = 0; suffix != NULL && i < G_N_ELEMENTS (kinds); i++)
    if (g_ascii_strcasecmp (suffix, kinds[i].suffix) == 0)
      return &kinds[i];
  return NULL;
}

gboolean
imm_trace_file_is_known_format (const char *path)
{
  return find_kind (path) != NULL;
}

static void
report_failure (const char *path, int number, GError **error)
{
  g_autofree char *name = g_filename_display_name (path);

  g_set_error (error, G_IO_ERROR, g_io_error_from_errno (number), _ ("Cannot write “%s”: %s"), name,
               g_strerror (number));
}

static void
flush (ImmTraceFile *self)
{
  if (self->failure == 0 && self->buffer->len > 0 &&
      fwrite (self->buffer->str, self->buffer->len, 1, self->stream) != 1)
    self->failure = errno;
  g_string_truncate (self->buffer, 0);
}

static void
after_transition (ImmObserver *observer, const ImmTransition *transition)
{
  ImmTraceFile *self = (ImmTraceFile *) observer;

  if (self->buffer->len >= BUFFER_SIZE)
    flush (self);
}

ImmTraceFile *
imm_trace_file_new (const char *path, ImmSimulator *simulator, GError **error)
{
  const Kind *kind = find_kind (path);
  g_autofree char *draft = g_strconcat (path, ".XXXXXX", NULL);
  ImmTraceFile *self;
  int descriptor;

  if (kind == NULL) {
    g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED,
                         _ ("The name of a trace must end in .csv, .jsonl or .vcd"));
    return NULL;
  }
  descriptor = g_mkstemp_full (draft, O_WRONLY | O_CLOEXEC, 0666);
  if (descriptor < 0) {
    report_failure (path, errno, error);
    return NULL;
  }

  self = g_new0 (ImmTraceFile, 1);
  self->observer.after_transition = after_transition;
  self->simulator = simulator;
  self->path = g_strdup (path);
  self->draft = g_steal_pointer (&draft);
  self->stream = fdopen (descriptor, "w");
  self->buffer = g_string_sized_new (BUFFER_SIZE);
  self->format = kind->create (simulator, self->buffer);
  imm_simulator_add_observer (simulator, &self->format->observer);
  imm_simulator_add_observer (simulator, &self->observer);
  return self;
}

gboolean
imm_trace_file_finish (ImmTraceFile *self, GError **error)
{
  flush (self);
  if (fclose (g_steal_pointer (&self->stream)) != 0 && self->failure == 0)
    self->failure = errno;
  if (self->failure == 0 && g_rename (self->draft, self->path) != 0)
    self->failure = errno;
  if (self->failure != 0) {
    report_failure (self->path, self->failure, error);
    return FALSE;
  }
  g_clear_pointer (&self->draft, g_free);
  return TRUE;
}

void
imm_trace_file_free (ImmTraceFile *self)
{
  imm_simulator_remove_observer (self->simulator, &self->observer);
  imm_simulator_remove_observer (self->simulator, &self->format->observer);
  self->format->free (self->format);
  g_clear_pointer (&self->stream, fclose);
  if (self->draft != NULL)
    g_unlink (self->draft);
  g_string_free (self->buffer, TRUE);
  g_free (self->draft);
  g_free (self->path);
  g_free (self);
}
