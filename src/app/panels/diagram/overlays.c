#include "app/panels/diagram/overlays.h"

#include "draw/diagram/hand-routes.h"

#include <glib/gi18n.h>

#define MARGIN 12
#define PADDING 8
#define SAMPLE_LENGTH 22

void
imm_draw_draft (cairo_t *cr, const ImmTheme *theme, const ImmDraft *draft, double zoom)
{
  if (draft->kind == IMM_DRAFT_BAND) {
    ImmRect band = imm_rect_around (draft->from, draft->to);
    cairo_rectangle (cr, band.x, band.y, band.width, band.height);
    imm_set_color (cr, imm_color_with_alpha (theme->accent, 0.12));
    cairo_fill_preserve (cr);
    cairo_set_line_width (cr, 1 / zoom);
  } else if (draft->kind == IMM_DRAFT_WIRE) {
    double middle = (draft->from.x + draft->to.x) / 2;
    cairo_move_to (cr, draft->from.x, draft->from.y);
    cairo_curve_to (cr, middle, draft->from.y, middle, draft->to.y, draft->to.x, draft->to.y);
    cairo_set_line_width (cr, 2 / zoom);
  }
  for (guint i = 0; draft->corners != NULL && i < draft->corners->len; i++) {
    cairo_line_to (cr, g_array_index (draft->corners, ImmPoint, i).x,
                   g_array_index (draft->corners, ImmPoint, i).y);
    cairo_set_line_width (cr, 2 / zoom);
  }
  imm_set_color (cr, draft->refusal != NULL ? theme->error : theme->accent);
  cairo_stroke (cr);
}

void
imm_draw_wire_handles (cairo_t *cr, const ImmTheme *theme, const ImmWire *wire, double zoom)
{
  const ImmPoint ends[] = { imm_pin_get_point (wire->source), imm_pin_get_point (wire->target) };
  double half = 3.5 / zoom;

  for (guint i = 0; i < G_N_ELEMENTS (ends); i++) {
    cairo_new_sub_path (cr);
    cairo_arc (cr, ends[i].x, ends[i].y, 5 / zoom, 0, 2 * G_PI);
  }
  for (guint i = 0; i + 1 < wire->points->len; i++) {
    ImmRect run = imm_wire_get_segment (wire, i);
    ImmPoint middle = { run.x + run.width / 2, run.y + run.height / 2 };

    if ((run.width + run.height) * zoom > 28 &&
        (wire->clauses == NULL ||
         !imm_rect_contains (imm_rect_grow (imm_rect_around (middle, middle), 12, 12), wire->mark)))
      cairo_rectangle (cr, middle.x - half, middle.y - half, 2 * half, 2 * half);
  }
  imm_set_color (cr, theme->surface);
  cairo_fill_preserve (cr);
  imm_set_color (cr, theme->accent);
  cairo_set_line_width (cr, 1.8 / zoom);
  cairo_stroke (cr);
}

void
imm_draw_focus_ring (cairo_t *cr, const ImmTheme *theme, ImmRect around, double zoom)
{
  ImmRect ring = imm_rect_grow (around, 8, 8);

  imm_rounded_rectangle (cr, ring.x, ring.y, ring.width, ring.height, 14);
  imm_set_color (cr, imm_color_with_alpha (theme->accent, 0.5));
  cairo_set_line_width (cr, 2 / zoom);
  cairo_stroke (cr);
}

void
imm_draw_draft_note (cairo_t *cr, const ImmTheme *theme, const ImmDraft *draft, ImmPoint pointer,
                     double width, double height)
{
  const char *text = draft->refusal != NULL ? draft->refusal : draft->hint;
  ImmColor color = draft->refusal != NULL ? theme->error : theme->accent;
  g_autoptr (PangoLayout) label =
      imm_label_new (theme, IMM_FONT_BODY, text, MIN (360, width - 4 * PADDING));

  pango_layout_set_ellipsize (label, PANGO_ELLIPSIZE_NONE);
  ImmRect card = { 0, pointer.y + 22, imm_label_width (label) + 2 * PADDING,
                   imm_label_height (label) + PADDING };
  card.x = MAX (PADDING, MIN (pointer.x - card.width / 2, width - card.width - PADDING));
  if (card.y + card.height > height)
    card.y = pointer.y - 22 - card.height;
  imm_rounded_rectangle (cr, card.x, card.y, card.width, card.height, 7);
  imm_set_color (cr, color);
  cairo_fill (cr);
  imm_set_color (cr, imm_color_contrasting (color));
  imm_label_draw (cr, label, card.x + PADDING, card.y + PADDING / 2.0, 0, 0);
}

static char *
describe_omissions (const ImmDiagram *diagram)
{
  if (diagram->n_hidden_boxes > 0)
    return g_strdup_printf (ngettext ("%u more component is not drawn",
                                      "%u more components are not drawn", diagram->n_hidden_boxes),
                            diagram->n_hidden_boxes);
  if (diagram->n_hidden_wires > 0)
    return g_strdup_printf (ngettext ("%zu more coupling is not drawn",
                                      "%zu more couplings are not drawn", diagram->n_hidden_wires),
                            diagram->n_hidden_wires);
  return NULL;
}

static void
draw_backing (cairo_t *cr, const ImmTheme *theme, double x, double y, double width)
{
  cairo_rectangle (cr, x - PADDING, y - 10 * theme->font_scale, width + 2 * PADDING,
                   20 * theme->font_scale);
  imm_set_color (cr, theme->background);
  cairo_fill (cr);
  imm_set_color (cr, theme->dim_text);
}

void
imm_draw_legend (cairo_t *cr, const ImmTheme *theme, const ImmDiagram *diagram, double height)
{
  /* Translators: the kinds of coupling */
  const char *const names[] = { [IMM_COUPLING_EXTERNAL_INPUT] = _ ("External input"),
                                [IMM_COUPLING_EXTERNAL_OUTPUT] = _ ("External output"),
                                [IMM_COUPLING_INTERNAL] = _ ("Internal") };
  g_autofree char *omissions = describe_omissions (diagram);
  gboolean is_used[G_N_ELEMENTS (names)] = { FALSE };
  double x = MARGIN;
  double y = height - MARGIN - 4;

  if (omissions != NULL) {
    draw_backing (cr, theme, x, y, imm_measure_label (theme, IMM_FONT_SMALL, omissions));
    imm_draw_label (cr, theme, IMM_FONT_SMALL, omissions, x, y, 0, 0);
    return;
  }
  for (guint i = 0; i < diagram->wires->len; i++) {
    ImmCouplingKind kind = ((const ImmWire *) diagram->wires->pdata[i])->kind;
    is_used[kind != IMM_COUPLING_FEEDTHROUGH ? kind : IMM_COUPLING_EXTERNAL_INPUT] = TRUE;
  }
  if (!is_used[IMM_COUPLING_EXTERNAL_INPUT] && !is_used[IMM_COUPLING_EXTERNAL_OUTPUT])
    return;
  for (guint kind = 0; kind < G_N_ELEMENTS (names); kind++) {
    double width = SAMPLE_LENGTH + 5 + imm_measure_label (theme, IMM_FONT_SMALL, names[kind]);
    if (!is_used[kind])
      continue;
    draw_backing (cr, theme, x, y, width);
    imm_wire_kind_set_dash (cr, kind);
    cairo_set_line_width (cr, 1.4);
    cairo_move_to (cr, x, y);
    cairo_rel_line_to (cr, SAMPLE_LENGTH, 0);
    cairo_stroke (cr);
    imm_draw_label (cr, theme, IMM_FONT_SMALL, names[kind], x + width, y, 1, 0);
    x += width + 2 * PADDING;
  }
}
