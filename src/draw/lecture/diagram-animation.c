/* A lecture as an animated GIF: the diagram, with messages that travel and a line of narration. */
#include <gio/gio.h>
#include <glib/gi18n.h>
#include <math.h>

#include "draw/lattice/animation.h"
#include "draw/lecture/playback.h"

#define LEAST_WIDTH 720.0
#define MOST_SIDE 1400.0
#define CAPTION_HEIGHT 36
#define CAPTION_MARGIN 16
#define TRAVEL_FRAMES 6
#define TRAVEL_MILLISECONDS 90
#define REST_MILLISECONDS 1100
#define ARRIVED 2.0

typedef struct {
  ImmPlayback *playback;
  ImmAnimation *animation;
  double zoom;
  int width;
  int height;
} Film;

static void
add_frame (const Film *self, double progress, guint milliseconds)
{
  const ImmPlayback *playback = self->playback;
  const ImmTheme *theme = playback->lecture->theme;
  cairo_surface_t *surface =
      cairo_image_surface_create (CAIRO_FORMAT_RGB24, self->width, self->height);
  cairo_t *cr = cairo_create (surface);
  double middle = self->height - CAPTION_HEIGHT / 2.0, left = CAPTION_MARGIN;

  imm_set_color (cr, theme->background);
  cairo_paint (cr);
  imm_set_color (cr, theme->text);
  left += imm_draw_label (cr, theme, IMM_FONT_HEADING, playback->clock, left, middle, 0, 0);
  imm_draw_label (cr, theme, IMM_FONT_BODY, playback->sentence, left + CAPTION_MARGIN, middle, 0,
                  self->width - left - 2 * CAPTION_MARGIN);
  cairo_translate (
      cr, floor ((self->width - imm_playback_get_bounds (playback).width * self->zoom) / 2), 0);
  cairo_scale (cr, self->zoom, self->zoom);
  imm_playback_draw_diagram (playback, cr, progress);
  cairo_destroy (cr);
  imm_animation_add (self->animation, surface, milliseconds);
  cairo_surface_destroy (surface);
}

gboolean
imm_lecture_write_animation (const ImmLecture *lecture, ImmRun *run, const char *path,
                             ImmDiagnostics *diagnostics, GError **error)
{
  g_autoptr (ImmPlayback) playback = imm_playback_new (lecture, run, diagnostics);
  g_autoptr (ImmAnimation) animation = NULL;
  Film film = { .playback = playback };
  ImmRect bounds;

  if (playback->diagram == NULL) {
    g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED,
                         _ ("A cell space has no diagram. Export its lattice instead."));
    return FALSE;
  }
  bounds = imm_playback_get_bounds (playback);
  film.zoom = MIN (1, MOST_SIDE / MAX (bounds.width, bounds.height));
  film.width = (int) ceil (MAX (bounds.width * film.zoom, LEAST_WIDTH));
  film.height = (int) ceil (bounds.height * film.zoom) + CAPTION_HEIGHT;
  film.animation = animation = imm_animation_new (film.width, film.height);
  while (imm_playback_next (playback)) {
    for (int i = 0; playback->travels->len > 0 && i <= TRAVEL_FRAMES; i++)
      add_frame (&film, (double) i / TRAVEL_FRAMES, TRAVEL_MILLISECONDS);
    add_frame (&film, ARRIVED, REST_MILLISECONDS);
  }
  return imm_playback_finish (playback, error) && imm_animation_write (animation, path, error);
}
