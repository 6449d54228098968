#include "native/toolchain.h"

#include <errno.h>
#include <fcntl.h>
#include <glib-unix.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <spawn.h>
#include <sys/wait.h>

#define POLL_MILLISECONDS 20
#define LONGEST_COMPLAINT 2000
#define LONGEST_COMPILATION (300 * G_TIME_SPAN_SECOND)

static const char *const flags[] = {
  "-std=gnu11",
  "-O3",
#if defined(__x86_64__) || defined(__aarch64__)
  "-march=native",
#endif
  /* These leave every result as IEEE arithmetic gives it. */
  "-ffp-contract=off",
  "-fno-math-errno",
  "-fno-trapping-math",
  /* gcc 12 adds comparisons up as -1 each when it vectorises straight-line code. */
  "-fno-tree-slp-vectorize",
  /* Nothing but the compiler's own headers is needed; the program supplies the C library. */
  "-nostdlib",
  "-ffreestanding",
  "-fbuiltin",
  "-fno-stack-protector",
  "-fno-semantic-interposition",
  "-fPIC",
  "-shared",
  "-pipe",
  "-w",
};

char *
imm_toolchain_find (void)
{
  static const char *const names[] = { "cc", "gcc", "clang" };
  const char *chosen = g_getenv ("IMMINENT_CC");
  char *path = NULL;

  if (chosen && *chosen)
    return g_find_program_in_path (chosen);
  for (gsize i = 0; !path && i < G_N_ELEMENTS (names); i++)
    path = g_find_program_in_path (names[i]);
  return path;
}

/* The first processor's model and features, or failing that the machine's name. A home folder can
 * be shared between machines. */
static char *
describe_processor (void)
{
  static const char *const keys[] = { "vendor_id", "model", "flags", "Features", "CPU ", "isa" };
  GString *description = g_string_new (NULL);
  FILE *file = fopen ("/proc/cpuinfo", "re");
  char line[8192];

  while (file && fgets (line, sizeof line, file) && line[0] != '\n')
    for (gsize i = 0; i < G_N_ELEMENTS (keys); i++)
      if (g_str_has_prefix (line, keys[i]))
        g_string_append (description, line);
  if (file)
    fclose (file);
  if (description->len == 0)
    g_string_append (description, g_get_host_name ());
  return g_string_free (description, FALSE);
}

static void
add_text (GChecksum *checksum, const char *text)
{
  g_checksum_update (checksum, (const guchar *) text, (gssize) strlen (text) + 1);
}

void
imm_toolchain_identify (const char *compiler, GChecksum *checksum)
{
  g_autofree char *processor = describe_processor ();
  GStatBuf status = { 0 };

  g_stat (compiler, &status);

  const gint64 version[] = { status.st_size, status.st_mtime };

  add_text (checksum, compiler);
  g_checksum_update (checksum, (const guchar *) version, sizeof version);
  for (gsize i = 0; i < G_N_ELEMENTS (flags); i++)
    add_text (checksum, flags[i]);
  add_text (checksum, processor);
}

/* In a process group of its own, so that cancelling also reaches the compiler's helpers. Gives an
 * errno code. */
static int
spawn (char **arguments, char **environment, int output, pid_t *process)
{
  posix_spawn_file_actions_t actions;
  posix_spawnattr_t attributes;
  sigset_t no_signals;

  sigemptyset (&no_signals);
  posix_spawn_file_actions_init (&actions);
  posix_spawn_file_actions_adddup2 (&actions, output, STDOUT_FILENO);
  posix_spawn_file_actions_adddup2 (&actions, output, STDERR_FILENO);
  posix_spawn_file_actions_addopen (&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawnattr_init (&attributes);
  posix_spawnattr_setsigmask (&attributes, &no_signals);
  posix_spawnattr_setflags (&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK);

  int code = posix_spawn (process, arguments[0], &actions, &attributes, arguments, environment);

  posix_spawnattr_destroy (&attributes);
  posix_spawn_file_actions_destroy (&actions);
  return code;
}

/* Reads until the compiler closes its output. FALSE if it must be stopped instead. */
static gboolean
collect_output (int descriptor, GString *output, const gint *cancelled, GError **error)
{
  gint64 deadline = g_get_monotonic_time () + LONGEST_COMPILATION;

  while (g_get_monotonic_time () < deadline) {
    GPollFD readable = { .fd = descriptor, .events = G_IO_IN };
    char buffer[4096];

    if (cancelled && g_atomic_int_get (cancelled)) {
      g_set_error_literal (error, IMM_NATIVE_ERROR, IMM_NATIVE_ERROR_CANCELLED,
                           _ ("Compiling was cancelled."));
      return FALSE;
    }
    if (g_poll (&readable, 1, POLL_MILLISECONDS) <= 0)
      continue;

    gssize length = read (descriptor, buffer, sizeof buffer);

    if (length == 0)
      return TRUE;
    if (length > 0)
      g_string_append_len (output, buffer, MIN (length, LONGEST_COMPLAINT - (gssize) output->len));
  }
  g_set_error_literal (error, IMM_NATIVE_ERROR, IMM_NATIVE_ERROR_FAILED,
                       _ ("The C compiler took too long, and was stopped."));
  return FALSE;
}

static gboolean
await (pid_t process, int descriptor, const char *compiler, const gint *cancelled, GError **error)
{
  g_autoptr (GString) output = g_string_new (NULL);
  gboolean has_ended = collect_output (descriptor, output, cancelled, error);
  int status = 0;

  if (!has_ended)
    kill (-process, SIGKILL);
  while (waitpid (process, &status, 0) < 0 && errno == EINTR)
    continue;
  if (has_ended && status != 0) {
    g_autofree char *complaint = g_utf8_make_valid (output->str, -1);

    g_set_error (error, IMM_NATIVE_ERROR, IMM_NATIVE_ERROR_FAILED,
                 _ ("The C compiler “%s” failed. %s"), compiler, g_strchomp (complaint));
  }
  return has_ended && status == 0;
}

gboolean
imm_toolchain_compile (const char *compiler, const char *source_path, const char *library_path,
                       const gint *cancelled, GError **error)
{
  g_autoptr (GStrvBuilder) builder = g_strv_builder_new ();
  int ends[2];
  pid_t process;

  g_strv_builder_add (builder, compiler);
  for (gsize i = 0; i < G_N_ELEMENTS (flags); i++)
    g_strv_builder_add (builder, flags[i]);
  g_strv_builder_add_many (builder, "-o", library_path, source_path, NULL);

  g_auto (GStrv) arguments = g_strv_builder_end (builder);
  /* What a stopped compiler leaves behind is then removed with the rest. */
  g_autofree char *folder = g_path_get_dirname (library_path);
  g_auto (GStrv) environment = g_environ_setenv (g_get_environ (), "TMPDIR", folder, TRUE);

  if (!g_unix_open_pipe (ends, FD_CLOEXEC, error))
    return FALSE;

  int code = spawn (arguments, environment, ends[1], &process);

  close (ends[1]);
  if (code != 0)
    g_set_error (error, IMM_NATIVE_ERROR, IMM_NATIVE_ERROR_FAILED,
                 _ ("The C compiler “%s” cannot be started: %s"), compiler, g_strerror (code));

  gboolean succeeded = code == 0 && await (process, ends[0], compiler, cancelled, error);

  close (ends[0]);
  return succeeded;
}
