#include <glib/gi18n.h>
#include <locale.h>
#include <signal.h>

#include "app/application.h"
#include "app/document/job.h"
#include "config.h"

int
main (int argc, char **argv)
{
  g_autoptr (ImmApplication) application = NULL;
  int status;

  setlocale (LC_ALL, "");
  bindtextdomain (GETTEXT_PACKAGE, IMM_LOCALE_DIR);
  bind_textdomain_codeset (GETTEXT_PACKAGE, "UTF-8");
  textdomain (GETTEXT_PACKAGE);
  /* Past a limit on the size of files, saving must fail instead of ending the program. */
  signal (SIGXFSZ, SIG_IGN);
  g_set_prgname ("imminent");
  g_set_application_name ("Imminent");

  application = imm_application_new ();
  status = g_application_run (G_APPLICATION (application), argc, argv);
  imm_job_drain ();
  return status;
}
