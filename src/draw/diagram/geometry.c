/* Questions about a finished diagram. */
#include "draw/diagram/diagram.h"

#include <math.h>

/* Above a box, for the words that say where it is inherited from. */
#define ORIGIN_LINE 20

double
imm_snap_to_grid (double value)
{
  return floor (value / IMM_DIAGRAM_GRID + 0.5) * IMM_DIAGRAM_GRID;
}

ImmRect
imm_rect_around (ImmPoint a, ImmPoint b)
{
  return (ImmRect){ MIN (a.x, b.x), MIN (a.y, b.y), fabs (a.x - b.x), fabs (a.y - b.y) };
}

ImmRect
imm_rect_union (ImmRect a, ImmRect b)
{
  return imm_rect_around (
      (ImmPoint){ MIN (a.x, b.x), MIN (a.y, b.y) },
      (ImmPoint){ MAX (a.x + a.width, b.x + b.width), MAX (a.y + a.height, b.y + b.height) });
}

ImmRect
imm_rect_grow (ImmRect rect, double dx, double dy)
{
  return (ImmRect){ rect.x - dx, rect.y - dy, rect.width + 2 * dx, rect.height + 2 * dy };
}

gboolean
imm_rect_intersects (ImmRect a, ImmRect b)
{
  return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
}

gboolean
imm_rect_contains (ImmRect rect, ImmPoint point)
{
  return point.x >= rect.x && point.x <= rect.x + rect.width && point.y >= rect.y &&
         point.y <= rect.y + rect.height;
}

gboolean
imm_box_is_placeholder (const ImmBox *self)
{
  const ImmModel *model = self->instance->model;

  return model->kind == IMM_MODEL_ATOMIC && model->atomic.is_placeholder;
}

gboolean
imm_box_can_expand (const ImmBox *self)
{
  return self->kind == IMM_BOX_COMPONENT && self->instance->model->kind == IMM_MODEL_COUPLED;
}

ImmRect
imm_box_get_extent (const ImmBox *self)
{
  ImmRect r = self->rect;

  if (self->kind == IMM_BOX_COMPONENT && (self->inherited_from != NULL || self->is_replacement))
    return (ImmRect){ r.x, r.y - ORIGIN_LINE, r.width, r.height + ORIGIN_LINE };
  return r;
}

ImmRect
imm_box_get_body (const ImmBox *self)
{
  ImmRect body = self->rect;

  body.height -= self->condition != NULL ? IMM_BOX_CONDITION : 0;
  return body;
}

ImmRect
imm_box_get_expander (const ImmBox *self)
{
  return (ImmRect){ self->rect.x + self->rect.width - 26, self->rect.y + 4, 22, 22 };
}

int
imm_pin_get_side (const ImmPin *self)
{
  return self->is_source != self->box->is_flipped ? 1 : -1;
}

ImmPoint
imm_pin_get_point (const ImmPin *self)
{
  const ImmRect *rect = &self->box->rect;

  return (ImmPoint){ rect->x + (imm_pin_get_side (self) > 0 ? rect->width : 0),
                     rect->y + self->offset };
}

char *
imm_pin_spell (const ImmPin *self)
{
  if (self->box->kind != IMM_BOX_COMPONENT)
    return g_strdup (self->name);
  return g_strconcat (self->box->name, ".", self->name, NULL);
}

char *
imm_wire_make_key (const ImmPin *source, const ImmPin *target)
{
  return g_strjoin (" ", source->box->key, source->name, target->box->key, target->name, NULL);
}

const ImmBox *
imm_diagram_find_box (const ImmDiagram *self, const char *key)
{
  for (guint i = 0; i < self->boxes->len; i++)
    if (g_strcmp0 (((const ImmBox *) self->boxes->pdata[i])->key, key) == 0)
      return self->boxes->pdata[i];
  return NULL;
}

const ImmWire *
imm_diagram_find_wire (const ImmDiagram *self, const char *key)
{
  for (guint i = 0; i < self->wires->len; i++)
    if (g_strcmp0 (((const ImmWire *) self->wires->pdata[i])->key, key) == 0)
      return self->wires->pdata[i];
  return NULL;
}

const ImmBox *
imm_diagram_pick_box (const ImmDiagram *self, ImmPoint point)
{
  for (guint i = self->boxes->len; i-- > 0;)
    if (imm_rect_contains (((const ImmBox *) self->boxes->pdata[i])->rect, point))
      return self->boxes->pdata[i];
  return NULL;
}

const ImmPin *
imm_diagram_pick_pin (const ImmDiagram *self, ImmPoint point, double reach)
{
  const ImmPin *nearest = NULL;

  for (guint i = 0; i < self->boxes->len; i++) {
    const ImmBox *box = self->boxes->pdata[i];
    for (guint p = 0; p < box->n_pins; p++) {
      ImmPoint at = imm_pin_get_point (&box->pins[p]);
      double distance = MAX (fabs (at.x - point.x), fabs (at.y - point.y));
      if (distance < reach) {
        reach = distance;
        nearest = &box->pins[p];
      }
    }
  }
  return nearest;
}

const ImmWire *
imm_diagram_pick_wire (const ImmDiagram *self, ImmPoint point, double reach)
{
  const ImmWire *nearest = NULL;

  for (guint i = 0; i < self->wires->len; i++) {
    const ImmWire *wire = self->wires->pdata[i];
    const ImmPoint *points = &g_array_index (wire->own_points, ImmPoint, 0);
    if (wire->clauses != NULL &&
        (hypot (wire->mark.x - point.x, wire->mark.y - point.y) < reach ||
         (wire->label.width > 0 && imm_rect_contains (wire->label, point))))
      return wire;
    for (guint p = 1; p < wire->own_points->len; p++) {
      ImmRect run = imm_rect_around (points[p - 1], points[p]);
      double distance = MAX (MAX (run.x - point.x, point.x - run.x - run.width),
                             MAX (run.y - point.y, point.y - run.y - run.height));
      if (distance < reach) {
        reach = distance;
        nearest = wire;
      }
    }
  }
  return nearest;
}
