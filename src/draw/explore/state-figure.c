#include "draw/explore/state-figure.h"

#include <glib/gi18n.h>
#include <math.h>

#include "draw/graphviz.h"

#define MARGIN 20.0
#define PADDING 9.0
#define LONGEST_LINE 340.0
#define ARROWHEAD 9.0

typedef struct {
  GStrv lines;
  pointf middle;
  double width;
  double height;
} Text;

typedef struct {
  Text text;
  gboolean is_start;
  gboolean fails;
} Box;

typedef struct {
  Text text;
  GArray *curve; /* pointf: a start, and three for each Bézier piece */
  pointf tip;
  gboolean fails;
} Arrow;

static void
clear_box (Box *box)
{
  g_strfreev (box->text.lines);
}

static void
clear_arrow (Arrow *arrow)
{
  g_strfreev (arrow->text.lines);
  g_array_unref (arrow->curve);
}

static double
get_line_height (const ImmTheme *theme)
{
  return 17 * theme->font_scale;
}

/* It takes the lines. */
static Text
measure_text (GStrv lines, ImmFont font, const ImmTheme *theme)
{
  Text text = { .lines = lines,
                .height = MAX (g_strv_length (lines), 1) * get_line_height (theme) };

  for (char **line = lines; *line; line++)
    text.width = fmax (text.width, fmin (imm_measure_label (theme, font, *line), LONGEST_LINE));
  return text;
}

/* That time passes is said only beside other causes. */
static GStrv
list_causes (const GPtrArray *causes)
{
  g_autoptr (GStrvBuilder) lines = g_strv_builder_new ();

  for (guint i = 0; i < causes->len; i++)
    if (*(const char *) causes->pdata[i] || causes->len > 1)
      g_strv_builder_add (lines,
                          *(const char *) causes->pdata[i] ? causes->pdata[i] : _ ("no input"));
  return g_strv_builder_end (lines);
}

static pointf
convert (Agraph_t *graph, pointf point)
{
  return (pointf){ MARGIN + point.x - GD_bb (graph).LL.x, MARGIN + GD_bb (graph).UR.y - point.y };
}

static void
read_arrow (Agraph_t *graph, Agedge_t *edge, Arrow *arrow)
{
  const bezier *spline = ED_spl (edge) ? &ED_spl (edge)->list[0] : NULL;

  for (int i = 0; spline && i < (int) spline->size; i++) {
    pointf point = convert (graph, spline->list[i]);

    g_array_append_val (arrow->curve, point);
    arrow->tip = spline->eflag ? convert (graph, spline->ep) : point;
  }
  if (ED_label (edge))
    arrow->text.middle = convert (graph, ED_label (edge)->pos);
}

static gboolean
lay_out (ImmStateFigure *self, const ImmStateGraph *states)
{
  GVC_t *context = imm_graphviz_lock ();
  Agraph_t *graph = agopen ("states", Agdirected, NULL);
  g_autofree Agnode_t **nodes = g_new (Agnode_t *, self->boxes->len);
  g_autofree Agedge_t **edges = g_new (Agedge_t *, self->arrows->len);
  gboolean is_done;

  imm_graphviz_set (graph, "nodesep", "6e-1");
  imm_graphviz_set (graph, "ranksep", "4e-1");
  for (guint i = 0; i < self->boxes->len; i++) {
    const Text *text = &g_array_index (self->boxes, Box, i).text;

    nodes[i] = imm_graphviz_add_node (graph, text->width + 2 * PADDING, text->height + PADDING);
    imm_graphviz_set (nodes[i], "shape", "box");
  }
  for (guint i = 0; i < self->arrows->len; i++) {
    const ImmStateEdge *edge = &g_array_index (states->edges, ImmStateEdge, i);
    const Text *text = &g_array_index (self->arrows, Arrow, i).text;

    edges[i] = agedge (graph, nodes[edge->from], nodes[edge->to], NULL, TRUE);
    if (text->lines[0])
      imm_graphviz_reserve_label (graph, edges[i], text->width + 2 * PADDING, text->height);
  }
  is_done = gvLayout (context, graph, "dot") == 0;
  if (is_done) {
    for (guint i = 0; i < self->boxes->len; i++)
      g_array_index (self->boxes, Box, i).text.middle = convert (graph, ND_coord (nodes[i]));
    for (guint i = 0; i < self->arrows->len; i++)
      read_arrow (graph, edges[i], &g_array_index (self->arrows, Arrow, i));
    self->width = GD_bb (graph).UR.x - GD_bb (graph).LL.x + 2 * MARGIN;
    self->height = GD_bb (graph).UR.y - GD_bb (graph).LL.y + 2 * MARGIN;
    gvFreeLayout (context, graph);
  }
  agclose (graph);
  imm_graphviz_unlock ();
  return is_done;
}

ImmStateFigure *
imm_state_figure_new (const ImmStateGraph *graph, const ImmTheme *theme)
{
  ImmStateFigure *self = g_new0 (ImmStateFigure, 1);

  self->boxes = g_array_new (FALSE, FALSE, sizeof (Box));
  self->arrows = g_array_new (FALSE, FALSE, sizeof (Arrow));
  g_array_set_clear_func (self->boxes, (GDestroyNotify) clear_box);
  g_array_set_clear_func (self->arrows, (GDestroyNotify) clear_arrow);
  for (guint i = 0; i < graph->nodes->len; i++) {
    const ImmStateNode *node = &g_array_index (graph->nodes, ImmStateNode, i);
    Box box = { measure_text (g_strsplit (node->text, "\n", -1), IMM_FONT_BODY, theme),
                node->is_start, node->fails };

    g_array_append_val (self->boxes, box);
  }
  for (guint i = 0; i < graph->edges->len; i++) {
    const ImmStateEdge *edge = &g_array_index (graph->edges, ImmStateEdge, i);
    Arrow arrow = { measure_text (list_causes (edge->causes), IMM_FONT_MONO, theme),
                    g_array_new (FALSE, FALSE, sizeof (pointf)), .fails = edge->fails };

    g_array_append_val (self->arrows, arrow);
  }
  if (!lay_out (self, graph))
    g_clear_pointer (&self, imm_state_figure_free);
  return self;
}

void
imm_state_figure_free (ImmStateFigure *self)
{
  g_array_unref (self->boxes);
  g_array_unref (self->arrows);
  g_free (self);
}

static void
draw_text (cairo_t *cr, const Text *text, ImmFont font, const ImmTheme *theme)
{
  double height = get_line_height (theme), y = text->middle.y - (text->height - height) / 2;

  for (guint i = 0; text->lines[i]; i++)
    imm_draw_label (cr, theme, font, text->lines[i], text->middle.x, y + i * height, 0.5,
                    LONGEST_LINE);
}

static void
draw_arrow (cairo_t *cr, const Arrow *arrow, const ImmTheme *theme)
{
  const pointf *points = (const pointf *) arrow->curve->data;
  guint count = arrow->curve->len;

  if (count == 0)
    return;
  imm_set_color (cr, arrow->fails ? theme->error : theme->line);
  cairo_set_line_width (cr, theme->line_width * (arrow->fails ? 2 : 1));
  cairo_move_to (cr, points[0].x, points[0].y);
  for (guint i = 1; i + 2 < count; i += 3)
    cairo_curve_to (cr, points[i].x, points[i].y, points[i + 1].x, points[i + 1].y, points[i + 2].x,
                    points[i + 2].y);
  cairo_stroke (cr);
  imm_draw_arrowhead (
      cr, arrow->tip.x, arrow->tip.y,
      atan2 (arrow->tip.y - points[count - 1].y, arrow->tip.x - points[count - 1].x),
      ARROWHEAD + 2);
  imm_set_color (cr, arrow->fails ? theme->error : theme->text);
  draw_text (cr, &arrow->text, IMM_FONT_MONO, theme);
}

static void
draw_box (cairo_t *cr, const Box *box, const ImmTheme *theme)
{
  const Text *text = &box->text;
  ImmColor color = box->fails ? theme->error : box->is_start ? theme->accent : theme->line;
  gboolean stands_out = box->fails || box->is_start;

  imm_rounded_rectangle (cr, text->middle.x - text->width / 2 - PADDING,
                         text->middle.y - (text->height + PADDING) / 2, text->width + 2 * PADDING,
                         text->height + PADDING, 7);
  imm_set_color (cr, stands_out ? imm_theme_tint (theme, color) : theme->surface);
  cairo_fill_preserve (cr);
  imm_set_color (cr, color);
  cairo_set_line_width (cr, theme->line_width * (stands_out ? 2 : 1));
  cairo_stroke (cr);
  imm_set_color (cr, theme->text);
  draw_text (cr, text, IMM_FONT_BODY, theme);
}

void
imm_state_figure_draw (const ImmStateFigure *self, cairo_t *cr, const ImmTheme *theme)
{
  for (guint i = 0; i < self->arrows->len; i++)
    draw_arrow (cr, &g_array_index (self->arrows, Arrow, i), theme);
  for (guint i = 0; i < self->boxes->len; i++)
    draw_box (cr, &g_array_index (self->boxes, Box, i), theme);
}
