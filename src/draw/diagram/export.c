#include "draw/diagram/export.h"

#include "draw/diagram/message-labels.h"
#include "draw/picture.h"

#define LEAST_THUMBNAIL_WIDTH 380
#define MARGIN 20

typedef struct {
  const ImmDiagram *diagram;
  const ImmLook *look;
  ImmRect area;
} Page;

static void
draw_diagram (cairo_t *cr, const ImmDiagram *diagram, const ImmLook *look, ImmRect area)
{
  g_autoptr (ImmPainter) painter = imm_painter_new ();

  cairo_translate (cr, -area.x, -area.y);
  imm_painter_draw (painter, cr, diagram, look);
}

static void
draw_page (cairo_t *cr, gpointer data)
{
  const Page *page = data;

  imm_set_color (cr, page->look->theme.background);
  cairo_paint (cr);
  draw_diagram (cr, page->diagram, page->look, page->area);
}

gboolean
imm_diagram_export (const ImmDiagram *diagram, const ImmLook *look, const char *path,
                    GError **error)
{
  Page page = { diagram, look, imm_rect_grow (diagram->bounds, MARGIN, MARGIN) };
  g_autoptr (GArray) labels = look->travels != NULL
                                  ? imm_message_labels_new (diagram, look->travels, look->progress)
                                  : NULL;

  for (guint i = 0; labels != NULL && i < labels->len; i++)
    if (g_array_index (labels, ImmMessageLabel, i).rect.width > 0)
      page.area = imm_rect_union (
          page.area, imm_rect_grow (g_array_index (labels, ImmMessageLabel, i).rect, 2, 2));
  return imm_picture_write (path, page.area.width, page.area.height, draw_page, &page, error);
}

gboolean
imm_diagram_export_root (const ImmTree *tree, const ImmTheme *theme, const char *path,
                         GError **error)
{
  g_autoptr (ImmDiagram) diagram = imm_diagram_new (tree, imm_tree_get_root (tree), NULL);

  return imm_diagram_export (diagram, &(ImmLook){ .theme = *theme }, path, error);
}

cairo_surface_t *
imm_diagram_thumbnail (const ImmTree *tree, const ImmTheme *theme, int width, int height)
{
  g_autoptr (ImmDiagram) diagram = imm_diagram_new (tree, imm_tree_get_root (tree), NULL);
  cairo_surface_t *surface = cairo_image_surface_create (CAIRO_FORMAT_ARGB32, width, height);
  cairo_t *cr = cairo_create (surface);
  ImmRect size = imm_rect_grow (diagram->bounds, MARGIN, MARGIN);
  /* A lone box would fill the picture. */
  double zoom = MIN (width / MAX (size.width, LEAST_THUMBNAIL_WIDTH), height / size.height);

  cairo_translate (cr, (width - size.width * zoom) / 2, (height - size.height * zoom) / 2);
  cairo_scale (cr, zoom, zoom);
  draw_diagram (cr, diagram, &(ImmLook){ .theme = *theme, .is_thumbnail = TRUE }, size);
  cairo_destroy (cr);
  return surface;
}
