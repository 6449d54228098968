/* Collects pictures of one size into an animated GIF. */
#pragma once

#include <cairo.h>
#include <glib.h>

typedef struct ImmAnimation ImmAnimation;

ImmAnimation *imm_animation_new (int width, int height);
void imm_animation_free (ImmAnimation *self);

/* The frame is an opaque image surface. */
void imm_animation_add (ImmAnimation *self, cairo_surface_t *frame, guint milliseconds);
/* Ends it. The file is replaced whole or not at all. */
gboolean imm_animation_write (ImmAnimation *self, const char *path, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmAnimation, imm_animation_free)
