/* Writes any cairo drawing to an SVG, PDF or PNG file. */
#pragma once

#include <cairo.h>
#include <glib.h>

/* Draws from (0, 0) to the picture's width and height, background included. */
typedef void (*ImmDrawFunc) (cairo_t *cr, gpointer data);

/* Whether the name ends in .svg, .pdf or .png, in any letter case. */
gboolean imm_picture_is_known_format (const char *path);

/* The format follows the name. A PNG has two pixels to the unit, or fewer if it would be huge. The
 * file is replaced whole or not at all. */
gboolean imm_picture_write (const char *path, double width, double height, ImmDrawFunc draw,
                            gpointer data, GError **error);
