/* What the worker has on show, as a frame. */
#include "debugger/worker.h"

#include <glib/gi18n.h>

#include "debugger/frame-sentence.h"
#include "debugger/narration.h"

static ImmMoment
get_moment (const ImmWorker *self)
{
  ImmMoment last = imm_simulator_get_moment (self->player->simulator);

  if (self->part != IMM_PART_NONE || self->player->state != IMM_PLAYER_BETWEEN_CYCLES)
    return imm_player_peek (self->player);
  return self->clock > last.time ? (ImmMoment){ self->clock, -1 } : last;
}

ImmTime
imm_worker_get_now (const ImmWorker *self)
{
  return get_moment (self).time;
}

static char *
describe_line (const ImmProgram *program, const ImmHalt *halt)
{
  g_autofree char *name = imm_instance_describe (halt->instance);
  g_autofree char *statement = imm_span_copy_text (halt->line);
  g_autofree char *file = imm_breakpoint_name_file (halt->line.source->path);
  const ImmSyntax *main_file = program->files->pdata[0];
  guint line = imm_source_locate (halt->line.source, halt->line.start).line;

  statement[strcspn (statement, "\n")] = '\0';
  if (halt->line.source != main_file->source)
    return g_strdup_printf (_ ("%s is about to run line %u of %s: %s"), name, line, file,
                            statement);
  return g_strdup_printf (_ ("%s is about to run line %u: %s"), name, line, statement);
}

static char *
describe (ImmWorker *self, ImmFramePrivate *private)
{
  const ImmFrame *frame = &private->public;
  const ImmSimulator *simulator = self->player->simulator;

  if (frame->status == IMM_FRAME_FAILED)
    return g_strdup (imm_simulator_get_error (simulator)->message);
  if (self->halt.line.source != NULL)
    return describe_line (imm_run_get_program (self->player->run), &self->halt);
  if (self->was_cut_short)
    return g_strdup (_ ("Stopped in the middle of a cycle. This is the state from before it."));

  if (self->part != IMM_PART_NONE && imm_simulator_is_change_next (simulator)) {
    g_autofree char *changes = imm_narrate_changes (frame, frame->now);

    if (changes == NULL)
      return g_strdup (_ ("Nothing is imminent or sent. This cycle only paints cells."));
    return g_strdup_printf (_ ("Nothing is imminent or sent. This cycle only sets %s."), changes);
  }
  switch (self->part) {
  case IMM_PART_IMMINENT:
    return imm_narrate_imminent (simulator);
  case IMM_PART_OUTPUTS:
    return imm_narrate_outputs (frame->history, frame->cycle + 1);
  case IMM_PART_ROUTING:
    return imm_narrate_routing (frame->history, frame->cycle + 1);
  default:
    return imm_narrate_frame (private, self->player, self->cell_changes, self->is_running,
                              frame->status == IMM_FRAME_RUNNING && self->travel_seconds == 0);
  }
}

static void
expose (ImmWorker *self, ImmFramePrivate *private, gboolean is_busy)
{
  ImmFrame *frame = &private->public;
  ImmMoment moment = get_moment (self);
  g_autofree char *sentence = NULL;

  frame->now = moment.time;
  frame->step = moment.step;
  frame->horizon = MAX (self->player->horizon, moment.time);
  frame->part = self->part;
  frame->selected = self->part != IMM_PART_NONE ? self->selected : NULL;
  frame->travel_seconds = self->travel_seconds;
  frame->breakpoint = self->halt.breakpoint;
  frame->stopped_in = self->halt.instance;
  frame->line = self->halt.line;
  private->trace = self->halt.line.source == NULL ? imm_tracer_dup_trace (self->tracer) : NULL;
  imm_subscriptions_fill_frame (self->subscriptions, self->player, private);

  if (self->player->state == IMM_PLAYER_FAILED) {
    const ImmRunError *error = imm_simulator_get_error (self->player->simulator);

    frame->status = IMM_FRAME_FAILED;
    frame->stopped_in = error->instance;
    frame->line = error->span;
    imm_run_report_error (self->player->run, frame->diagnostics);
  } else {
    frame->status = is_busy                         ? IMM_FRAME_RUNNING
                    : frame->next == IMM_TIME_NEVER ? IMM_FRAME_FINISHED
                                                    : IMM_FRAME_PAUSED;
  }
  sentence = describe (self, private);
  frame->sentence = g_string_chunk_insert (private->texts, sentence);
}

ImmFrame *
imm_worker_take_frame (ImmWorker *self, gboolean is_busy)
{
  ImmFramePrivate *private = imm_frame_new (is_busy ? IMM_FRAME_LOADING : IMM_FRAME_EMPTY);

  private->public.load = self->load;
  if (self->diagnostics != NULL)
    imm_diagnostics_append (private->public.diagnostics, self->diagnostics);
  if (self->player != NULL) {
    expose (self, private, is_busy);
    /* After any error, which a full list must not crowd out. */
    imm_diagnostics_append (private->public.diagnostics,
                            imm_simulator_get_warnings (self->player->simulator));
  }
  return &private->public;
}

void
imm_worker_publish (ImmWorker *self, gboolean is_busy)
{
  gint64 start = g_get_monotonic_time ();

  imm_mailbox_send_frame (self->mailbox, imm_worker_take_frame (self, is_busy));
  /* Frames of a large space get a third of the thread at most. */
  self->rested = start + 3 * (g_get_monotonic_time () - start);
  self->travel_seconds = 0;
  self->is_stale = FALSE;
}
