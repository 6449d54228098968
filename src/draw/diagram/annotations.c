#include "draw/diagram/annotations.h"

#include "draw/diagram/layout.h"
#include "draw/diagram/lettering.h"
#include "lang/arrangement.h"

#include <math.h>

#define NOTE_WIDTH 200
#define FRAME_WIDTH 300
#define FRAME_HEIGHT 200
#define TITLE_HEIGHT 40
#define MAX_TITLE_WIDTH 1200
#define MAX_SIZE 20000
#define MAX_CHARACTERS 2000
#define GRIP 14

PangoLayout *
imm_annotation_wrap_text (const ImmAnnotation *self)
{
  static const ImmTheme theme = { .font_scale = 1 };
  gboolean is_title = self->kind == IMM_ANNOTATION_TITLE;
  g_autofree char *text =
      g_utf8_substring (self->text, 0, MIN (g_utf8_strlen (self->text, -1), MAX_CHARACTERS));
  PangoLayout *layout =
      imm_label_new (&theme, is_title ? IMM_FONT_HEADING : IMM_FONT_BODY, "",
                     is_title ? MAX_TITLE_WIDTH : self->rect.width - 2 * IMM_NOTE_PADDING);

  pango_layout_set_single_paragraph_mode (layout, FALSE);
  pango_layout_set_ellipsize (layout, PANGO_ELLIPSIZE_NONE);
  pango_layout_set_wrap (layout, PANGO_WRAP_WORD_CHAR);
  pango_layout_set_text (layout, text, -1);
  return layout;
}

static double
round_up (double length, double least)
{
  return ceil (CLAMP (length, least, MAX_SIZE) / IMM_DIAGRAM_GRID) * IMM_DIAGRAM_GRID;
}

ImmAnnotation *
imm_annotation_new (const ImmInstance *shown, const ImmNode *node, guint number)
{
  ImmAnnotation *self = g_new0 (ImmAnnotation, 1);
  g_autofree char *path = imm_instance_get_path (shown);
  g_autoptr (PangoLayout) text = NULL;
  ImmRect *rect = &self->rect;

  self->kind = g_str_equal (node->name, "frame")  ? IMM_ANNOTATION_FRAME
               : g_str_equal (node->name, "note") ? IMM_ANNOTATION_NOTE
                                                  : IMM_ANNOTATION_TITLE;
  self->node = node;
  self->inherited_from = imm_model_find_base_with (shown->model, node);
  self->key = g_strdup_printf ("%s\"%u", path, number);
  self->text = node->children[IMM_ANNOTATION_NODE_TEXT]->name;
  *rect = self->kind == IMM_ANNOTATION_FRAME ? (ImmRect){ 0, 0, FRAME_WIDTH, FRAME_HEIGHT }
                                             : (ImmRect){ 0, 0, NOTE_WIDTH, 0 };
  imm_node_read_place (node, &rect->x, &rect->y);
  imm_node_read_pair (node->children[IMM_ANNOTATION_NODE_SIZE], &rect->width, &rect->height);
  *rect = (ImmRect){ imm_tame_place (rect->x), imm_tame_place (rect->y),
                     round_up (rect->width, IMM_ANNOTATION_LEAST_WIDTH),
                     round_up (rect->height, IMM_ANNOTATION_LEAST_HEIGHT) };
  if (self->kind == IMM_ANNOTATION_FRAME)
    return self;
  text = imm_annotation_wrap_text (self);
  if (self->kind == IMM_ANNOTATION_NOTE) {
    rect->height = round_up (imm_label_height (text) + 1.5 * IMM_NOTE_PADDING, rect->height);
  } else {
    rect->width = round_up (imm_label_width (text) * IMM_TITLE_SCALE, IMM_ANNOTATION_LEAST_WIDTH);
    rect->height = round_up (imm_label_height (text) * IMM_TITLE_SCALE, TITLE_HEIGHT);
  }
  return self;
}

void
imm_annotation_free (ImmAnnotation *self)
{
  g_free (self->key);
  g_free (self);
}

gboolean
imm_annotation_get_grip (const ImmAnnotation *self, ImmRect *grip)
{
  *grip = (ImmRect){ self->rect.x + self->rect.width - GRIP,
                     self->rect.y + self->rect.height - GRIP, GRIP, GRIP };
  return self->kind != IMM_ANNOTATION_TITLE;
}

const ImmAnnotation *
imm_diagram_find_annotation (const ImmDiagram *self, const char *key)
{
  for (guint i = 0; i < self->annotations->len; i++)
    if (g_strcmp0 (((const ImmAnnotation *) self->annotations->pdata[i])->key, key) == 0)
      return self->annotations->pdata[i];
  return NULL;
}

const ImmAnnotation *
imm_diagram_pick_annotation (const ImmDiagram *self, ImmPoint point, double reach)
{
  const ImmAnnotation *frame = NULL;

  for (guint i = self->annotations->len; i-- > 0;) {
    const ImmAnnotation *annotation = self->annotations->pdata[i];
    ImmRect grip;

    if (!imm_rect_contains (imm_rect_grow (annotation->rect, reach, reach), point))
      continue;
    if (annotation->kind != IMM_ANNOTATION_FRAME)
      return annotation;
    imm_annotation_get_grip (annotation, &grip);
    if (frame == NULL &&
        (point.y < annotation->rect.y + IMM_FRAME_HEADER || imm_rect_contains (grip, point) ||
         !imm_rect_contains (imm_rect_grow (annotation->rect, -reach, -reach), point)))
      frame = annotation;
  }
  return frame;
}
