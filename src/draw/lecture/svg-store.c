#include "draw/lecture/svg-store.h"

#include <cairo-svg.h>
#include <gio/gio.h>
#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define UNKNOWN (-1)

struct ImmSvgStore {
  GString *text;
  GHashTable *lines; /* from an element without its id to its line */
  GString *svg;      /* as cairo writes the picture in hand */
  GError *error;
};

typedef struct Element Element;

struct Element {
  char *name;
  char **attributes;
  char **values;
  Element *parent;
  GPtrArray *children;
  int line; /* or UNKNOWN */
};

/* One picture, while it is taken apart. */
typedef struct {
  ImmSvgStore *store;
  GHashTable *by_id;
  Element *root;
  Element *open;
} Picture;

static void
free_element (gpointer element)
{
  Element *self = element;

  g_free (self->name);
  g_strfreev (self->attributes);
  g_strfreev (self->values);
  g_ptr_array_unref (self->children);
  g_free (self);
}

static void
open_element (GMarkupParseContext *context, const char *name, const char **attributes,
              const char **values, gpointer data, GError **error)
{
  Picture *self = data;
  Element *element = g_new (Element, 1);

  *element = (Element){ .name = g_strdup (name),
                        .attributes = g_strdupv ((char **) attributes),
                        .values = g_strdupv ((char **) values),
                        .parent = self->open,
                        .children = g_ptr_array_new_with_free_func (free_element),
                        .line = UNKNOWN };
  for (guint i = 0; attributes[i] != NULL; i++)
    if (g_str_equal (attributes[i], "id"))
      g_hash_table_insert (self->by_id, element->values[i], element);
  if (self->open != NULL)
    g_ptr_array_add (self->open->children, element);
  else
    self->root = element;
  self->open = element;
}

static void
close_element (GMarkupParseContext *context, const char *name, gpointer data, GError **error)
{
  Picture *self = data;

  self->open = self->open->parent;
}

static int add_element (Picture *self, Element *element);

/* Cairo numbers the glyphs and clips of each picture anew, so they are named after their lines. */
static void
append_value (Picture *self, GString *text, const char *value)
{
  for (const char *mark; (mark = strchr (value, '#')) != NULL;) {
    g_autofree char *id = g_strndup (mark + 1, strcspn (mark + 1, ")"));
    Element *target = g_hash_table_lookup (self->by_id, id);

    g_string_append_len (text, value, mark + 1 - value);
    value = mark + 1;
    if (target != NULL) {
      g_string_append_printf (text, "n%d", add_element (self, target));
      value += strlen (id);
    }
  }
  g_string_append (text, value);
}

static int
add_line (ImmSvgStore *self, const GString *text, gsize id_offset)
{
  gpointer found;
  int line = (int) g_hash_table_size (self->lines);

  if (g_hash_table_lookup_extended (self->lines, text->str, NULL, &found))
    return GPOINTER_TO_INT (found);
  g_hash_table_insert (self->lines, g_strdup (text->str), GINT_TO_POINTER (line));
  g_string_append_len (self->text, text->str, (gssize) id_offset);
  if (id_offset > 0)
    g_string_append_printf (self->text, "n%d", line);
  g_string_append (self->text, text->str + id_offset);
  g_string_append_c (self->text, '\n');
  return line;
}

static int
add_element (Picture *self, Element *element)
{
  g_autoptr (GString) text = NULL;
  gsize id_offset = 0;

  if (element->line != UNKNOWN)
    return element->line;
  text = g_string_new ("<");
  g_string_append (text, element->name);
  for (guint i = 0; element->attributes[i] != NULL; i++) {
    g_string_append_printf (text, " %s=\"", element->attributes[i]);
    if (g_str_equal (element->attributes[i], "id"))
      id_offset = text->len;
    else
      append_value (self, text, element->values[i]);
    g_string_append_c (text, '"');
  }
  g_string_append_c (text, '>');
  for (guint i = 0; i < element->children->len; i++)
    g_string_append_printf (text, "{%d}", add_element (self, element->children->pdata[i]));
  g_string_append_printf (text, "</%s>", element->name);
  element->line = add_line (self->store, text, id_offset);
  return element->line;
}

ImmSvgStore *
imm_svg_store_new (void)
{
  ImmSvgStore *self = g_new0 (ImmSvgStore, 1);

  self->text = g_string_new (NULL);
  self->svg = g_string_new (NULL);
  self->lines = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  return self;
}

void
imm_svg_store_free (ImmSvgStore *self)
{
  g_string_free (self->text, TRUE);
  g_string_free (self->svg, TRUE);
  g_hash_table_unref (self->lines);
  g_clear_error (&self->error);
  g_free (self);
}

static cairo_status_t
append_svg (void *svg, const unsigned char *data, unsigned int length)
{
  g_string_append_len (svg, (const char *) data, length);
  return CAIRO_STATUS_SUCCESS;
}

cairo_t *
imm_svg_store_begin (ImmSvgStore *self, double width, double height)
{
  cairo_surface_t *surface = cairo_svg_surface_create_for_stream (
      append_svg, g_string_truncate (self->svg, 0), MAX (1, ceil (width)), MAX (1, ceil (height)));
  cairo_t *cr = cairo_create (surface);

  cairo_surface_destroy (surface);
  return cr;
}

guint
imm_svg_store_end (ImmSvgStore *self, cairo_t *cr)
{
  static const GMarkupParser parser = { .start_element = open_element,
                                        .end_element = close_element };
  g_autoptr (GHashTable) by_id = g_hash_table_new (g_str_hash, g_str_equal);
  Picture picture = { .store = self, .by_id = by_id };
  g_autoptr (GMarkupParseContext) context = g_markup_parse_context_new (&parser, 0, &picture, NULL);
  cairo_status_t status = cairo_status (cr);
  int line = 0;

  cairo_surface_finish (cairo_get_target (cr));
  cairo_destroy (cr);
  if (self->error == NULL && status != CAIRO_STATUS_SUCCESS)
    g_set_error (&self->error, G_IO_ERROR, G_IO_ERROR_FAILED,
                 _ ("The picture could not be drawn: %s"), cairo_status_to_string (status));
  if (self->error == NULL &&
      g_markup_parse_context_parse (context, self->svg->str, (gssize) self->svg->len,
                                    &self->error) &&
      g_markup_parse_context_end_parse (context, &self->error))
    line = add_element (&picture, picture.root);
  g_clear_pointer (&picture.root, free_element);
  return (guint) line;
}

gsize
imm_svg_store_get_size (const ImmSvgStore *self)
{
  return self->text->len;
}

char *
imm_svg_store_pack (const ImmSvgStore *self, GError **error)
{
  g_autoptr (GZlibCompressor) gzip = g_zlib_compressor_new (G_ZLIB_COMPRESSOR_FORMAT_GZIP, -1);
  g_autoptr (GOutputStream) memory = g_memory_output_stream_new_resizable ();
  g_autoptr (GOutputStream) stream = g_converter_output_stream_new (memory, G_CONVERTER (gzip));

  if (self->error != NULL) {
    g_propagate_error (error, g_error_copy (self->error));
    return NULL;
  }
  if (!g_output_stream_write_all (stream, self->text->str, self->text->len, NULL, NULL, error) ||
      !g_output_stream_close (stream, NULL, error))
    return NULL;
  return g_base64_encode (g_memory_output_stream_get_data (G_MEMORY_OUTPUT_STREAM (memory)),
                          g_memory_output_stream_get_data_size (G_MEMORY_OUTPUT_STREAM (memory)));
}
