/* What is absent is a dotted outline with nothing in it, so that colour is not needed. */
#include "draw/diagram/painter-private.h"

#include "draw/icons.h"

#include <glib/gi18n.h>

#define CORNER_RADIUS 8
#define FAINTNESS 0.55

double
imm_painter_get_box_presence (const ImmPainter *self, const ImmBox *box)
{
  double presence;

  if (imm_fades_get (self->look->fades, box->key, &presence))
    return presence;
  return imm_instance_is_absent (box->instance, self->look->frame) ? 0 : 1;
}

double
imm_painter_get_wire_presence (const ImmPainter *self, const ImmWire *wire)
{
  double presence;

  if (imm_tree_count_clauses (self->diagram->tree) == 0)
    return 1;
  if (imm_fades_get (self->look->fades, wire->key, &presence))
    return presence;
  return imm_wire_is_absent (wire, self->look->frame) ? 0 : 1;
}

ImmColor
imm_painter_fade (const ImmPainter *self, ImmColor color, double presence)
{
  return imm_color_mix (color, self->theme->background, FAINTNESS * (1 - presence));
}

void
imm_painter_stroke_absent (ImmPainter *self, ImmColor color)
{
  double dot = MAX (1, self->pixel);

  cairo_set_dash (self->cr, (const double[]){ 1.5 * dot, 3.5 * dot }, 2, 0);
  imm_painter_stroke (self, color, 1);
  cairo_set_dash (self->cr, NULL, 0, 0);
}

static void
draw_words (ImmPainter *self, const ImmBox *box, double presence)
{
  ImmColor faint = imm_color_mix (self->theme->dim_text, self->theme->background, 0.25);
  ImmRect r = imm_box_get_body (box);

  imm_painter_draw_icon (
      self, imm_icon_get_for_model (box->instance->model),
      (ImmPoint){ r.x + IMM_BOX_INDENT / 2.0 + 1, r.y + IMM_BOX_HEADER / 2.0 + 1 }, IMM_BOX_ICON,
      imm_painter_fade (self, self->theme->line, 0));
  imm_painter_write (self, IMM_FONT_HEADING, faint, box->name,
                     (ImmLabelPlace){ r.x + IMM_BOX_INDENT, r.y + 14, 0, 0 });
  if (self->detail < IMM_DETAIL_FULL)
    return;
  imm_painter_write (self, IMM_FONT_SMALL, faint, box->type,
                     (ImmLabelPlace){ r.x + IMM_BOX_INDENT, r.y + 30, 0, 0 });
  imm_paint_condition (self, box, faint);
  /* These would clash with the words of the box that is fading. */
  if (box->is_expanded || presence > 0)
    return;
  for (const ImmPin *pin = box->pins; pin < box->pins + box->n_pins; pin++)
    imm_painter_write (
        self, IMM_FONT_SMALL, faint, pin->name,
        (ImmLabelPlace){
            r.x + (imm_pin_get_side (pin) > 0 ? r.width - IMM_BOX_PADDING : IMM_BOX_PADDING),
            r.y + pin->offset - 0.5, imm_pin_get_side (pin) > 0, 0 });
  imm_painter_write (self, IMM_FONT_BODY, faint, _ ("absent"),
                     (ImmLabelPlace){ r.x + IMM_BOX_PADDING, r.y + r.height - 18, 0,
                                      r.width - 2 * IMM_BOX_PADDING });
}

void
imm_paint_absent_box (ImmPainter *self, const ImmBox *box, double presence)
{
  gboolean is_selected = imm_painter_is_selected (self, box->key);
  ImmRect r = box->rect;

  if (is_selected) {
    imm_painter_trace (self, imm_rect_grow (r, 4.5, 4.5), CORNER_RADIUS + 4);
    imm_painter_stroke (self, self->theme->accent, 2);
  }
  imm_painter_trace (self, r, CORNER_RADIUS);
  imm_painter_stroke_absent (self, imm_painter_fade (self, self->theme->line, 0.4));
  if (self->detail == IMM_DETAIL_BLOCKS)
    return;
  if (box->kind == IMM_BOX_COMPONENT)
    draw_words (self, box, presence);
  else
    imm_painter_write (self, IMM_FONT_SMALL, self->theme->dim_text, box->name,
                       (ImmLabelPlace){ r.x + 6, r.y + r.height / 2 - 0.5, 0, 0 });
}

void
imm_paint_condition (ImmPainter *self, const ImmBox *box, ImmColor color)
{
  ImmRect r = box->rect;
  double top = r.y + r.height - IMM_BOX_CONDITION;

  if (box->condition == NULL)
    return;
  cairo_move_to (self->cr, r.x + 1, top);
  cairo_rel_line_to (self->cr, r.width - 2, 0);
  imm_painter_stroke (self, imm_color_with_alpha (color, 0.2), 1);
  imm_painter_write (self, IMM_FONT_SMALL, color, box->condition,
                     (ImmLabelPlace){ r.x + IMM_BOX_PADDING, top + IMM_BOX_CONDITION / 2.0 - 0.5, 0,
                                      r.width - 2 * IMM_BOX_PADDING });
}
