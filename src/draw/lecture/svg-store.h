/* Keeps many SVG pictures that are much alike in little room, by holding each distinct element
 * once.
 *
 * The store is a text with one element on each line. In it, {7} stands for the element on line 7,
 * counted from 0. Cairo draws letters as outlines, so no user's text is in it. */
#pragma once

#include <cairo.h>
#include <glib.h>

typedef struct ImmSvgStore ImmSvgStore;

ImmSvgStore *imm_svg_store_new (void);
void imm_svg_store_free (ImmSvgStore *self);

/* Draw between these two. The second gives the line of the picture's <svg> element. */
cairo_t *imm_svg_store_begin (ImmSvgStore *self, double width, double height);
guint imm_svg_store_end (ImmSvgStore *self, cairo_t *cr);

gsize imm_svg_store_get_size (const ImmSvgStore *self);
/* The text, compressed with gzip, in Base64. NULL if a picture could not be drawn. */
char *imm_svg_store_pack (const ImmSvgStore *self, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmSvgStore, imm_svg_store_free)
