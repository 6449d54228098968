/* The only file that knows MPI. */
#include "cli/cluster.h"

#include <glib/gi18n.h>
#include <stdio.h>

#include "config.h"
#include "study/sweep/journal.h"
#include "study/sweep/workers.h"

#if IMM_HAVE_MPI
#include <mpi.h>
#endif

#define PROGRESS_INTERVAL (G_USEC_PER_SEC / 10)

static ImmSlabLinks links = { .n_ranks = 1 };
static gboolean has_met;

const ImmSlabLinks *
imm_cluster_get_links (void)
{
  return &links;
}

gboolean
imm_cluster_meet (void)
{
  has_met = TRUE;
  if (links.n_ranks == 1 || links.find_least (TRUE))
    return TRUE;
  imm_cli_fail (
      IMM_EXIT_FAILURE,
      _ ("One of the ranks could not start. Each needs the same files at the same paths."));
  return FALSE;
}

static gboolean
is_launched (void)
{
  return g_getenv ("OMPI_COMM_WORLD_SIZE") || g_getenv ("PMI_SIZE") || g_getenv ("PMIX_RANK");
}

static void
sweep_alone (ImmSweep *sweep, void (*show_progress) (const ImmSweep *sweep))
{
  g_autoptr (ImmWorkers) workers = imm_workers_start (sweep, sweep->options.threads);

  while (!imm_workers_wait (workers, PROGRESS_INTERVAL))
    show_progress (sweep);
}

#if IMM_HAVE_MPI

#define POLL_INTERVAL 200 /* microseconds */
#define NO_RUN (-1)

enum {
  TAG_WORDS,
  TAG_RECORD, /* the last run's, or empty; it asks for another run */
  TAG_LEAVING,
  TAG_RUN,
};

static gint64
find_least (gint64 number)
{
  MPI_Allreduce (MPI_IN_PLACE, &number, 1, MPI_INT64_T, MPI_MIN, MPI_COMM_WORLD);
  return number;
}

static void
exchange (GArray *const *outgoing, GArray *const *incoming)
{
  g_autofree int *lengths = g_new (int, links.n_ranks);
  g_autofree MPI_Request *requests = g_new (MPI_Request, 2 * (gsize) links.n_ranks);
  int n_requests = 0;

  for (guint i = 0; i < links.n_ranks; i++)
    lengths[i] = (int) outgoing[i]->len;
  MPI_Alltoall (MPI_IN_PLACE, 1, MPI_INT, lengths, 1, MPI_INT, MPI_COMM_WORLD);
  for (int i = 0; i < (int) links.n_ranks; i++) {
    g_array_set_size (incoming[i], (guint) lengths[i]);
    if (lengths[i] > 0)
      MPI_Irecv (incoming[i]->data, lengths[i], MPI_INT64_T, i, TAG_WORDS, MPI_COMM_WORLD,
                 &requests[n_requests++]);
    if (outgoing[i]->len > 0)
      MPI_Isend (outgoing[i]->data, (int) outgoing[i]->len, MPI_INT64_T, i, TAG_WORDS,
                 MPI_COMM_WORLD, &requests[n_requests++]);
  }
  MPI_Waitall (n_requests, requests, MPI_STATUSES_IGNORE);
}

static void
work_for_leader (ImmSweep *sweep)
{
  g_autofree char *record = g_strdup ("");
  int run;

  while (record) {
    MPI_Send (record, (int) strlen (record) + 1, MPI_CHAR, 0, TAG_RECORD, MPI_COMM_WORLD);
    MPI_Recv (&run, 1, MPI_INT, 0, TAG_RUN, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    if (run == NO_RUN)
      return;
    g_free (record);
    record = imm_sweep_perform (sweep, (guint) run);
  }
  MPI_Send ("", 1, MPI_CHAR, 0, TAG_LEAVING, MPI_COMM_WORLD);
}

/* FALSE if the rank has nothing more to do. */
static gboolean
serve (ImmSweep *sweep, const MPI_Status *status)
{
  g_autofree char *record = NULL;
  int length, answer;
  guint run;

  MPI_Get_count (status, MPI_CHAR, &length);
  record = g_malloc ((gsize) length);
  MPI_Recv (record, length, MPI_CHAR, status->MPI_SOURCE, status->MPI_TAG, MPI_COMM_WORLD,
            MPI_STATUS_IGNORE);
  if (status->MPI_TAG == TAG_LEAVING)
    return FALSE;
  imm_sweep_accept (sweep, record);
  answer = imm_sweep_take_run (sweep, &run) ? (int) run : NO_RUN;
  MPI_Send (&answer, 1, MPI_INT, status->MPI_SOURCE, TAG_RUN, MPI_COMM_WORLD);
  return answer != NO_RUN;
}

/* The leader does its own share on a second thread, and sleeps between requests. */
static void
lead (ImmSweep *sweep, void (*show_progress) (const ImmSweep *sweep))
{
  g_autoptr (ImmWorkers) workers = imm_workers_start (sweep, 1);

  for (guint n_working = links.n_ranks - 1; n_working > 0; show_progress (sweep)) {
    MPI_Status status;
    int has_message;

    MPI_Iprobe (MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &has_message, &status);
    if (has_message)
      n_working -= !serve (sweep, &status);
    else
      g_usleep (POLL_INTERVAL);
  }
  while (!imm_workers_wait (workers, PROGRESS_INTERVAL))
    show_progress (sweep);
}

void
imm_cluster_sweep (ImmSweep *sweep, void (*show_progress) (const ImmSweep *sweep))
{
  if (links.n_ranks == 1)
    sweep_alone (sweep, show_progress);
  else if (links.rank == 0)
    lead (sweep, show_progress);
  else
    work_for_leader (sweep);
}

ImmExit
imm_cluster_run (ImmExit (*command) (int argc, char **argv), int argc, char **argv)
{
  int rank, n_ranks, threading;
  ImmExit status = IMM_EXIT_FAILURE;

  if (!is_launched ())
    return command (argc, argv);
  MPI_Init_thread (NULL, NULL, MPI_THREAD_FUNNELED, &threading);
  MPI_Comm_rank (MPI_COMM_WORLD, &rank);
  MPI_Comm_size (MPI_COMM_WORLD, &n_ranks);
  links = (ImmSlabLinks){ (guint) rank, (guint) n_ranks, find_least, exchange };
  if (rank == 0 || (freopen ("/dev/null", "w", stdout) && freopen ("/dev/null", "w", stderr)))
    status = command (argc, argv);
  if (!has_met)
    find_least (FALSE);
  fflush (stdout);
  MPI_Finalize ();
  return rank == 0 ? status : IMM_EXIT_SUCCESS;
}

#else

void
imm_cluster_sweep (ImmSweep *sweep, void (*show_progress) (const ImmSweep *sweep))
{
  sweep_alone (sweep, show_progress);
}

ImmExit
imm_cluster_run (ImmExit (*command) (int argc, char **argv), int argc, char **argv)
{
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();

  if (is_launched ())
    imm_diagnostics_warn (diagnostics, (ImmSpan){ 0 },
                          _ ("This imminent-cli was built without MPI, so each rank does all the "
                             "work by itself."));
  imm_cli_print_diagnostics (diagnostics);
  return command (argc, argv);
}

#endif
