#include "draw/lecture/playback.h"

#include <gio/gio.h>
#include <glib/gi18n.h>

#include "debugger/frame-sentence.h"
#include "debugger/narration.h"
#include "debugger/subscriptions.h"

#define MARGIN 20
#define CYCLES_PER_REPORT 1024

static void
run_to_end (ImmPlayback *self)
{
  const ImmLecture *lecture = self->lecture;
  ImmGoal goal = { lecture->last_cycle > 0 ? lecture->last_cycle : G_MAXUINT64, lecture->until };

  if (lecture->last_cycle == 0 && lecture->until == IMM_TIME_NEVER)
    goal.cycle = lecture->n_steps;
  imm_player_start_sampling (
      self->player, goal.time != IMM_TIME_NEVER ? MAX (goal.time / lecture->n_steps, 1) : 1);
  while (imm_player_is_before (self->player, goal) && imm_player_step (self->player))
    if (self->player->cycle % CYCLES_PER_REPORT == 0)
      lecture->show_progress (-1, lecture->data);
  self->n_cycles = self->player->cycle;
  self->n_steps = (guint) MIN (self->n_cycles, lecture->n_steps);
}

static void
follow_spaces (ImmPlayback *self)
{
  imm_lattice_capture_follow (self->capture, self->player->run);
  if (self->pictures != NULL)
    imm_space_pictures_follow (self->pictures, self->player->run);
}

ImmPlayback *
imm_playback_new (const ImmLecture *lecture, ImmRun *run, ImmDiagnostics *diagnostics)
{
  ImmPlayback *self = g_new0 (ImmPlayback, 1);
  const ImmTree *tree = imm_run_get_tree (run);

  self->lecture = lecture;
  self->player = imm_player_new (run, IMM_DEFAULT_PLAYER_BUDGET);
  self->shown = imm_instance_find (imm_tree_get_root (tree), lecture->shown);
  if (self->shown == NULL)
    self->shown = imm_tree_get_root (tree);
  if (self->shown->model->kind != IMM_MODEL_SPACE) {
    self->diagram = imm_diagram_new (tree, self->shown, NULL);
    self->pictures = imm_space_pictures_new (self->diagram);
  }
  self->capture = imm_lattice_capture_new (self->diagram == NULL ? lecture->shown : NULL, NULL);
  self->painter = imm_painter_new ();
  self->cells = imm_cell_changes_new ();

  run_to_end (self);
  if (self->player->state == IMM_PLAYER_CANCELLED)
    return self;
  if (self->player->state == IMM_PLAYER_FAILED) {
    self->failure = g_strdup (imm_simulator_get_error (self->player->simulator)->message);
    imm_run_report_error (run, diagnostics);
  }
  imm_player_seek (self->player, IMM_GOAL_CYCLE (0));
  imm_cell_changes_start (self->cells, self->player);
  follow_spaces (self);
  return self;
}

static void
clear_step (ImmPlayback *self)
{
  g_clear_pointer (&self->travels, g_ptr_array_unref);
  g_clear_pointer (&self->lattices, g_hash_table_unref);
  g_clear_pointer (&self->lattice, imm_lattice_unref);
  g_clear_pointer (&self->frame, imm_frame_unref);
  g_clear_pointer (&self->clock, g_free);
  g_clear_pointer (&self->sentence, g_free);
}

void
imm_playback_free (ImmPlayback *self)
{
  clear_step (self);
  g_free (self->failure);
  imm_cell_changes_free (self->cells);
  imm_painter_free (self->painter);
  imm_lattice_capture_unref (self->capture);
  g_clear_pointer (&self->pictures, imm_space_pictures_unref);
  g_clear_pointer (&self->diagram, imm_diagram_free);
  imm_player_free (self->player);
  g_free (self);
}

static void
narrate (ImmPlayback *self)
{
  g_autofree char *time =
      imm_abbreviate_time (self->frame->now, self->frame->resolution, IMM_CLOCK_DIGITS);
  g_autofree char *sentence =
      imm_narrate_frame ((ImmFramePrivate *) self->frame, self->player, self->cells, FALSE, FALSE);
  g_autofree char *failure =
      self->failure != NULL && self->n_taken == self->n_steps
          ? g_strdup_printf (_ ("The next step stops at an error. %s"), self->failure)
          : NULL;

  self->clock = g_strdup_printf ("t = %s", time);
  self->sentence = g_strjoin (" ", sentence, failure != NULL ? failure : self->frame->remark, NULL);
}

static void
capture_spaces (ImmPlayback *self)
{
  ImmRun *run = self->player->run;
  const ImmInstance *space = self->diagram == NULL ? self->shown : imm_run_find_space (run, NULL);

  if (self->pictures != NULL)
    self->lattices = imm_space_pictures_take (self->pictures, run);
  if (space != NULL)
    self->lattice = imm_lattice_capture_take (
        self->capture, run,
        &(ImmShot){ .slice = imm_cell_space_get_size (imm_run_get_space (run, space)->space)[2] / 2,
                    .is_shaded = imm_space_has_terrain (space->model) });
}

gboolean
imm_playback_next (ImmPlayback *self)
{
  guint64 cycle = self->n_cycles * self->n_taken / MAX (self->n_steps, 1);

  if (self->n_taken > self->n_steps || self->player->state == IMM_PLAYER_CANCELLED)
    return FALSE;
  clear_step (self);
  imm_cell_changes_remember (self->cells, self->player);
  while (self->player->cycle < cycle) {
    if (!imm_player_step (self->player))
      return FALSE;
    follow_spaces (self);
  }
  self->moment = imm_simulator_get_moment (self->player->simulator);
  self->frame = imm_player_take_frame (self->player, self->moment.time, self->lecture->shown);
  self->frame->step = self->moment.step;
  narrate (self);
  capture_spaces (self);
  if (self->diagram != NULL)
    self->travels = imm_travels_new (self->diagram, self->frame);
  self->n_taken++;
  self->lecture->show_progress (self->n_taken / (self->n_steps + 1.0), self->lecture->data);
  return TRUE;
}

gboolean
imm_playback_finish (const ImmPlayback *self, GError **error)
{
  if (self->n_taken > self->n_steps)
    return TRUE;
  g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_CANCELLED, _ ("The export was cancelled"));
  return FALSE;
}

ImmRect
imm_playback_get_bounds (const ImmPlayback *self)
{
  return imm_rect_grow (self->diagram->bounds, MARGIN, MARGIN);
}

void
imm_playback_draw_diagram (const ImmPlayback *self, cairo_t *cr, double progress)
{
  ImmRect bounds = imm_playback_get_bounds (self);

  cairo_save (cr);
  cairo_translate (cr, -bounds.x, -bounds.y);
  imm_painter_draw (self->painter, cr, self->diagram,
                    &(ImmLook){ .theme = *self->lecture->theme,
                                .frame = self->frame,
                                .travels = progress <= 1 ? self->travels : NULL,
                                .progress = MIN (progress, 1),
                                .lattices = self->lattices });
  cairo_restore (cr);
}
