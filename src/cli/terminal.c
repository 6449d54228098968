/* Messages, progress and Ctrl+C. */
#include <glib/gi18n.h>
#include <signal.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "cli/cli.h"

#define PROGRESS_DELAY (G_USEC_PER_SEC / 2)
#define PROGRESS_INTERVAL (G_USEC_PER_SEC / 10)
/* `timeout` and the like signal a process and then its group; that is one request, not two. */
#define REPEAT_INTERVAL (G_USEC_PER_SEC / 5)
#define ERASE_LINE "\r\033[K"

static gint cancelled;
static gint64 next_progress;
static gboolean is_progress_shown;

static void
on_interrupt (int number)
{
  static gint64 first;
  gint64 now = g_get_monotonic_time ();

  if (!g_atomic_int_exchange (&cancelled, TRUE)) {
    first = now;
  } else if (now - first > REPEAT_INTERVAL) {
    signal (number, SIG_DFL);
    raise (number);
  }
}

void
imm_cli_catch_interrupts (void)
{
  struct sigaction action = { .sa_handler = on_interrupt, .sa_flags = SA_RESTART };

  sigaction (SIGINT, &action, NULL);
  sigaction (SIGTERM, &action, NULL);
  next_progress = isatty (STDERR_FILENO) ? g_get_monotonic_time () + PROGRESS_DELAY : G_MAXINT64;
}

const gint *
imm_cli_get_cancelled (void)
{
  return &cancelled;
}

void
imm_cli_show_progress (double fraction, const char *format, ...)
{
  gint64 now = g_get_monotonic_time ();
  g_autofree char *text = NULL;
  g_autofree char *line = NULL;
  struct winsize size = { 0 };
  va_list arguments;

  if (now < next_progress)
    return;
  next_progress = now + PROGRESS_INTERVAL;
  va_start (arguments, format);
  text = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  line = fraction < 0 ? g_strdup (text)
                      : g_strdup_printf ("%3d%%  %s", (int) (100 * MIN (fraction, 1)), text);
  /* A line that wraps could not be erased. */
  if (ioctl (STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 &&
      g_utf8_strlen (line, -1) >= size.ws_col)
    *g_utf8_offset_to_pointer (line, size.ws_col - 1) = '\0';
  fflush (stdout);
  fprintf (stderr, ERASE_LINE "%s", line);
  is_progress_shown = TRUE;
}

void
imm_cli_hide_progress (void)
{
  if (is_progress_shown)
    fputs (ERASE_LINE, stderr);
  is_progress_shown = FALSE;
}

void
imm_cli_print_diagnostics (const ImmDiagnostics *diagnostics)
{
  imm_cli_hide_progress ();
  fflush (stdout);
  for (guint i = 0; i < diagnostics->items->len; i++) {
    const ImmDiagnostic *diagnostic = diagnostics->items->pdata[i];
    g_autofree char *text = imm_diagnostic_format (diagnostic);

    fprintf (stderr, "%s%s", diagnostic->span.source ? "" : "imminent-cli: ", text);
  }
}

ImmExit
imm_cli_report (const ImmDiagnostics *diagnostics, ImmFailure failure)
{
  imm_cli_print_diagnostics (diagnostics);
  if (failure == IMM_FAILURE_CANCELLED)
    return IMM_EXIT_INTERRUPTED;
  return failure == IMM_FAILURE_USAGE ? IMM_EXIT_USAGE : IMM_EXIT_FAILURE;
}

ImmExit
imm_cli_fail (ImmExit status, const char *format, ...)
{
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  g_autofree char *message = NULL;
  va_list arguments;

  va_start (arguments, format);
  message = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  imm_diagnostics_add (diagnostics, IMM_SEVERITY_ERROR, (ImmSpan){ 0 }, message);
  imm_cli_print_diagnostics (diagnostics);
  return status;
}
