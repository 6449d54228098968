#include "draw/diagram/annotations.h"
#include "draw/diagram/painter-private.h"

#define NOTE_COLOR 0xf6d32d

static void
draw_text (ImmPainter *self, const ImmAnnotation *annotation)
{
  g_autoptr (PangoLayout) text = imm_annotation_wrap_text (annotation);
  ImmRect r = annotation->rect;

  imm_set_color (self->cr, self->theme->text);
  if (annotation->kind == IMM_ANNOTATION_NOTE) {
    imm_label_draw (self->cr, text, r.x + IMM_NOTE_PADDING, r.y + IMM_NOTE_PADDING, 0, 0);
    return;
  }
  cairo_save (self->cr);
  cairo_translate (self->cr, r.x, r.y + r.height / 2);
  cairo_scale (self->cr, IMM_TITLE_SCALE, IMM_TITLE_SCALE);
  imm_label_draw (self->cr, text, 0, 0, 0, 0.5);
  cairo_restore (self->cr);
}

static void
draw_selection (ImmPainter *self, const ImmAnnotation *annotation)
{
  ImmRect grip;

  imm_painter_trace (self, imm_rect_grow (annotation->rect, 3, 3), 8);
  imm_painter_stroke (self, self->theme->accent, 2);
  if (imm_annotation_get_grip (annotation, &grip)) {
    imm_painter_trace (self, (ImmRect){ grip.x + 6, grip.y + 6, grip.width - 2, grip.height - 2 },
                       2);
    imm_painter_fill_and_outline (self, self->theme->surface, self->theme->accent, 2);
  }
}

static void
draw_annotation (ImmPainter *self, const ImmAnnotation *annotation)
{
  const ImmTheme *theme = self->theme;
  ImmColor yellow = imm_color_from_rgb (NOTE_COLOR);
  ImmRect r = annotation->rect;

  /* A frame has no outline of a wire's strength, or it would be read as one. */
  if (annotation->kind == IMM_ANNOTATION_FRAME) {
    imm_painter_trace (self, r, 10);
    imm_painter_fill_and_outline (self, imm_color_with_alpha (theme->line, 0.09),
                                  imm_color_with_alpha (theme->line, 0.3), theme->line_width);
    imm_painter_write (
        self, IMM_FONT_HEADING, theme->dim_text, annotation->text,
        (ImmLabelPlace){ r.x + 12, r.y + IMM_FRAME_HEADER / 2.0 + 1, 0, r.width - 24 });
  } else if (annotation->kind == IMM_ANNOTATION_NOTE) {
    imm_painter_trace (self, r, 3);
    imm_painter_fill_and_outline (
        self, imm_color_mix (theme->background, yellow, theme->is_dark ? 0.14 : 0.22),
        imm_color_mix (theme->background, yellow, 0.55), theme->line_width);
  }
  if (annotation->kind != IMM_ANNOTATION_FRAME && self->detail > IMM_DETAIL_BLOCKS)
    draw_text (self, annotation);
  if (imm_painter_is_selected (self, annotation->key))
    draw_selection (self, annotation);
}

void
imm_paint_annotations (ImmPainter *self)
{
  const GPtrArray *annotations = self->diagram->annotations;

  for (ImmAnnotationKind kind = IMM_ANNOTATION_FRAME; kind <= IMM_ANNOTATION_TITLE; kind++)
    for (guint i = 0; i < annotations->len; i++) {
      const ImmAnnotation *annotation = annotations->pdata[i];

      if (annotation->kind == kind &&
          imm_rect_intersects (self->view, imm_rect_grow (annotation->rect, 8, 8)))
        draw_annotation (self, annotation);
    }
}
