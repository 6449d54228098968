#include "draw/diagram/painter-private.h"

#include "draw/diagram/message-labels.h"
#include "draw/icons.h"

#include <math.h>

#define WIRE_RADIUS 6
#define ARROW_LENGTH 8

/* In pixels. Filling curves is most of a frame's work, and this error cannot be seen. */
#define CURVE_TOLERANCE 0.25

#define THUMBNAIL_NAMES_ZOOM 0.15
#define NAMES_ZOOM 0.24
#define FULL_ZOOM 0.46
#define MAX_NAMED_BOXES 260
#define MAX_FULL_BOXES 60

/* With more boxes than this in view, icons are copied from masks. That is far quicker than filling
 * their paths, but puts them on whole pixels. */
#define MAX_BOXES_WITHOUT_MASKS 20
#define MAX_ICON_MASKS 400
#define MAX_MASK_SIZE 64

ImmPainter *
imm_painter_new (void)
{
  ImmPainter *self = g_new0 (ImmPainter, 1);

  self->icon_masks = g_hash_table_new_full (g_str_hash, g_str_equal, g_free,
                                            (GDestroyNotify) cairo_surface_destroy);
  return self;
}

void
imm_painter_free (ImmPainter *self)
{
  g_hash_table_unref (self->icon_masks);
  g_free (self);
}

gboolean
imm_painter_is_selected (const ImmPainter *self, const char *key)
{
  return self->look->selected != NULL && g_hash_table_contains (self->look->selected, key);
}

void
imm_painter_trace (ImmPainter *self, ImmRect rect, double radius)
{
  if (self->detail == IMM_DETAIL_FULL && radius > 1.5 * self->pixel)
    imm_rounded_rectangle (self->cr, rect.x, rect.y, rect.width, rect.height, radius);
  else
    cairo_rectangle (self->cr, rect.x, rect.y, rect.width, rect.height);
}

void
imm_painter_fill (ImmPainter *self, ImmRect rect, double radius, ImmColor color)
{
  imm_painter_trace (self, rect, radius);
  imm_set_color (self->cr, color);
  cairo_fill (self->cr);
}

void
imm_painter_fill_circle (ImmPainter *self, ImmPoint middle, double radius, ImmColor color)
{
  imm_set_color (self->cr, color);
  cairo_new_sub_path (self->cr);
  cairo_arc (self->cr, middle.x, middle.y, radius, 0, 2 * G_PI);
  cairo_fill (self->cr);
}

void
imm_painter_stroke (ImmPainter *self, ImmColor color, double width)
{
  imm_set_color (self->cr, color);
  cairo_set_line_width (self->cr, MAX (width, self->pixel));
  cairo_stroke (self->cr);
}

void
imm_painter_fill_and_outline (ImmPainter *self, ImmColor fill, ImmColor outline, double width)
{
  imm_set_color (self->cr, fill);
  cairo_fill_preserve (self->cr);
  imm_painter_stroke (self, outline, width);
}

double
imm_painter_write (ImmPainter *self, ImmFont font, ImmColor color, const char *text,
                   ImmLabelPlace place)
{
  imm_set_color (self->cr, color);
  return imm_lettering_draw (self->cr, font, text, place);
}

void
imm_painter_write_value (ImmPainter *self, const char *brief, ImmLabelPlace place)
{
  g_autofree char *text = imm_lettering_shorten (brief, place.room);

  imm_painter_write (self, IMM_FONT_VALUE, self->theme->text, text, place);
}

static cairo_surface_t *
get_icon_mask (ImmPainter *self, const char *name, int size)
{
  g_autofree char *key = g_strdup_printf ("%s %d", name, size);
  cairo_surface_t *mask = g_hash_table_lookup (self->icon_masks, key);
  cairo_t *cr;

  if (mask != NULL)
    return mask;
  if (g_hash_table_size (self->icon_masks) >= MAX_ICON_MASKS)
    g_hash_table_remove_all (self->icon_masks);
  mask = cairo_image_surface_create (CAIRO_FORMAT_A8, size, size);
  cr = cairo_create (mask);
  imm_icon_draw (cr, name, size / 2.0, size / 2.0, size);
  cairo_destroy (cr);
  g_hash_table_insert (self->icon_masks, g_steal_pointer (&key), mask);
  return mask;
}

void
imm_painter_draw_icon (ImmPainter *self, const char *name, ImmPoint middle, double size,
                       ImmColor color)
{
  double pixels = round (size / self->pixel);

  imm_set_color (self->cr, color);
  if (!self->uses_masks || pixels > MAX_MASK_SIZE) {
    imm_icon_draw (self->cr, name, middle.x, middle.y, size);
    return;
  }
  cairo_user_to_device (self->cr, &middle.x, &middle.y);
  cairo_save (self->cr);
  cairo_identity_matrix (self->cr);
  cairo_mask_surface (self->cr, get_icon_mask (self, name, (int) MAX (pixels, 1)),
                      round (middle.x - pixels / 2), round (middle.y - pixels / 2));
  cairo_restore (self->cr);
}

void
imm_wire_kind_set_dash (cairo_t *cr, ImmCouplingKind kind)
{
  static const double dashed[] = { 7, 4 };
  static const double dotted[] = { 2, 3 };

  cairo_set_dash (cr, kind == IMM_COUPLING_EXTERNAL_OUTPUT ? dotted : dashed,
                  kind == IMM_COUPLING_INTERNAL ? 0 : 2, 0);
}

void
imm_painter_draw_hollow_arrow (ImmPainter *self, ImmPoint tip, double angle, ImmColor color)
{
  cairo_save (self->cr);
  cairo_translate (self->cr, tip.x, tip.y);
  cairo_rotate (self->cr, angle);
  cairo_move_to (self->cr, 0, 0);
  cairo_line_to (self->cr, -ARROW_LENGTH, -4.5);
  cairo_line_to (self->cr, -ARROW_LENGTH, 4.5);
  cairo_close_path (self->cr);
  imm_painter_fill_and_outline (self, self->theme->background, color, 1.1);
  cairo_restore (self->cr);
}

static ImmPoint
step_toward (ImmPoint from, ImmPoint to, double length)
{
  double whole = fabs (to.x - from.x) + fabs (to.y - from.y);
  double part = whole > 0 ? MIN (length / whole, 0.5) : 0;

  return (ImmPoint){ from.x + (to.x - from.x) * part, from.y + (to.y - from.y) * part };
}

static void
trace_wire (ImmPainter *self, const GArray *corners, double short_by)
{
  const ImmPoint *points = &g_array_index (corners, ImmPoint, 0);
  guint last = corners->len - 1;

  cairo_move_to (self->cr, points[0].x, points[0].y);
  for (guint i = 1; i < last; i++) {
    double radius = self->detail == IMM_DETAIL_FULL ? WIRE_RADIUS : 0;
    ImmPoint in = step_toward (points[i], points[i - 1], radius);
    ImmPoint out = step_toward (points[i], points[i + 1], radius);
    cairo_line_to (self->cr, in.x, in.y);
    if (radius > 0)
      cairo_curve_to (self->cr, (in.x + points[i].x) / 2, (in.y + points[i].y) / 2,
                      (out.x + points[i].x) / 2, (out.y + points[i].y) / 2, out.x, out.y);
  }
  cairo_line_to (self->cr, points[last].x - short_by, points[last].y);
}

typedef enum {
  WIRE_OWN_PART,
  WIRE_WHOLE, /* as the wires that it shares a stretch with may be absent */
  WIRE_MARKED,
} WireStyle;

static void
draw_wire (ImmPainter *self, const ImmWire *wire, WireStyle style, double presence)
{
  gboolean is_marked = style == WIRE_MARKED;
  const GArray *points = style != WIRE_OWN_PART ? wire->points : wire->own_points;
  ImmColor color =
      imm_color_with_alpha (is_marked ? self->theme->accent : self->theme->line, presence);
  gboolean has_arrow =
      self->detail > IMM_DETAIL_BLOCKS && (style != WIRE_OWN_PART || !wire->merges);
  gboolean is_hollow = wire->inherited_from != NULL && self->detail > IMM_DETAIL_BLOCKS;
  double gap = wire->target->box->kind == IMM_BOX_COMPONENT || wire->target->box->parent == NULL
                   ? IMM_PIN_RADIUS
                   : 0;

  if (points->len == 0 || !imm_rect_intersects (self->view, imm_rect_grow (wire->bounds, 5, 5)))
    return;

  ImmPoint end = g_array_index (points, ImmPoint, points->len - 1);
  double way = -imm_pin_get_side (wire->target), angle = way > 0 ? 0 : G_PI;
  trace_wire (self, points, has_arrow ? way * (gap + ARROW_LENGTH - 1) : 0);
  imm_wire_kind_set_dash (self->cr,
                          self->detail > IMM_DETAIL_BLOCKS ? wire->kind : IMM_COUPLING_INTERNAL);
  imm_painter_stroke (self, color,
                      self->theme->line_width + (is_marked   ? 1.3
                                                 : is_hollow ? -0.3
                                                             : 0.4));
  cairo_set_dash (self->cr, NULL, 0, 0);
  if (has_arrow && is_hollow)
    imm_painter_draw_hollow_arrow (self, (ImmPoint){ end.x - way * (gap + 1), end.y }, angle,
                                   color);
  else if (has_arrow)
    imm_draw_arrowhead (self->cr, end.x - way * gap, end.y, angle,
                        ARROW_LENGTH + (is_marked ? 1 : 0));
}

static void
draw_junctions (ImmPainter *self, const ImmWire *wire, ImmColor color)
{
  const GArray *points = wire->own_points;

  if (points->len == 0 || self->detail == IMM_DETAIL_BLOCKS ||
      !imm_rect_intersects (self->view, imm_rect_grow (wire->bounds, 5, 5)))
    return;
  if (wire->forks)
    imm_painter_fill_circle (self, g_array_index (points, ImmPoint, 0), 3.2, color);
  if (wire->merges)
    imm_painter_fill_circle (self, g_array_index (points, ImmPoint, points->len - 1), 3.2, color);
}

/* FALSE if all are fully there. */
static gboolean
draw_absent_wires (ImmPainter *self, const ImmDiagram *diagram)
{
  ImmColor color = imm_painter_fade (self, self->theme->line, 0);
  gboolean has_any = FALSE;

  for (guint i = 0; i < diagram->wires->len; i++) {
    const ImmWire *wire = diagram->wires->pdata[i];

    if (imm_painter_get_wire_presence (self, wire) >= 1)
      continue;
    has_any = TRUE;
    if (wire->own_points->len > 0 &&
        imm_rect_intersects (self->view, imm_rect_grow (wire->bounds, 5, 5))) {
      trace_wire (self, wire->own_points, 0);
      imm_painter_stroke_absent (self, color);
    }
  }
  return has_any;
}

static void
draw_selected_wire (ImmPainter *self, const ImmWire *wire)
{
  if (imm_painter_get_wire_presence (self, wire) > 0) {
    draw_wire (self, wire, WIRE_MARKED, 1);
    return;
  }
  trace_wire (self, wire->points, 0);
  imm_painter_stroke (self, imm_color_with_alpha (self->theme->accent, 0.2), 6);
  trace_wire (self, wire->points, 0);
  imm_painter_stroke_absent (self, self->theme->accent);
}

static void
draw_wires (ImmPainter *self, const ImmDiagram *diagram)
{
  GPtrArray *travels = self->look->travels;
  WireStyle style = draw_absent_wires (self, diagram) ? WIRE_WHOLE : WIRE_OWN_PART;

  for (guint i = 0; i < diagram->wires->len; i++) {
    const ImmWire *wire = diagram->wires->pdata[i];
    double presence = imm_painter_get_wire_presence (self, wire);

    if (presence <= 0)
      continue;
    draw_wire (self, wire, style, presence);
    draw_junctions (self, wire, imm_color_with_alpha (self->theme->line, presence));
  }
  for (guint i = 0; i < diagram->wires->len; i++)
    if (imm_painter_is_selected (self, ((const ImmWire *) diagram->wires->pdata[i])->key))
      draw_selected_wire (self, diagram->wires->pdata[i]);
  for (guint i = 0; travels != NULL && i < travels->len; i++) {
    const ImmTravel *travel = travels->pdata[i];
    for (guint w = 0; w < travel->wires->len; w++)
      if (travel->wires->pdata[w] != travel->stopped_on)
        draw_wire (self, travel->wires->pdata[w], WIRE_MARKED, 1);
    if (travel->stopped_on != NULL) {
      trace_wire (self, travel->points, 0);
      imm_painter_stroke (self, self->theme->accent, self->theme->line_width + 1.3);
    }
  }
}

static void
draw_stop_sign (ImmPainter *self, ImmPoint at)
{
  imm_painter_fill_circle (self, at, 7.5, self->theme->error);
  imm_painter_fill (self, (ImmRect){ at.x - 4.5, at.y - 1.3, 9, 2.6 }, 0, self->theme->background);
}

static void
draw_message (ImmPainter *self, const ImmTravel *travel, const ImmMessageLabel *label)
{
  const ImmTheme *theme = self->theme;
  ImmRect r = label->rect;
  ImmPoint middle = { r.x + r.width / 2, r.y + r.height / 2 };
  gboolean has_stopped = travel->stopped_on != NULL && self->look->progress >= 1;

  /* An open ring, as a dot would read as a junction. */
  if (r.width == 0) {
    cairo_new_sub_path (self->cr);
    cairo_arc (self->cr, label->anchor.x, label->anchor.y, 5, 0, 2 * G_PI);
    imm_painter_stroke (self, theme->accent, 2);
  } else {
    if (fabs (label->anchor.y - middle.y) > r.height / 2) {
      cairo_move_to (self->cr, label->anchor.x, label->anchor.y);
      cairo_line_to (self->cr,
                     CLAMP (label->anchor.x, r.x + r.height / 2, r.x + r.width - r.height / 2),
                     middle.y);
      imm_painter_stroke (self, theme->accent, 1);
    }
    imm_painter_trace (self, r, r.height);
    imm_painter_fill_and_outline (self, has_stopped ? theme->surface : theme->accent,
                                  has_stopped ? theme->error : theme->accent, 1);
    imm_painter_write (self, IMM_FONT_VALUE, has_stopped ? theme->text : theme->on_accent,
                       label->text, (ImmLabelPlace){ middle.x, middle.y, 0.5, r.width - 9.5 });
  }
  if (has_stopped)
    draw_stop_sign (self, travel->stopped_on->mark);
}

static void
draw_messages (ImmPainter *self, GPtrArray *travels)
{
  double progress = self->look->progress;
  g_autoptr (GArray) labels = self->detail == IMM_DETAIL_FULL
                                  ? imm_message_labels_new (self->diagram, travels, progress)
                                  : NULL;

  for (guint i = 0; i < travels->len; i++)
    if (labels != NULL)
      draw_message (self, travels->pdata[i], &g_array_index (labels, ImmMessageLabel, i));
    else
      imm_painter_fill_circle (self, imm_travel_get_point (travels->pdata[i], progress, 0),
                               4 * self->pixel, self->theme->accent);
}

/* Gives the boxes in view. */
static GPtrArray *
begin_frame (ImmPainter *self, cairo_t *cr, const ImmDiagram *diagram, const ImmLook *look)
{
  GPtrArray *boxes = g_ptr_array_new ();
  gboolean on_paper = look->theme.kind == IMM_THEME_PRINT;
  cairo_surface_type_t surface = cairo_surface_get_type (cairo_get_target (cr));
  ImmPoint first;
  ImmPoint last;
  cairo_matrix_t matrix;

  cairo_clip_extents (cr, &first.x, &first.y, &last.x, &last.y);
  cairo_get_matrix (cr, &matrix);
  self->cr = cr;
  self->diagram = diagram;
  self->look = look;
  self->theme = &look->theme;
  self->view = imm_rect_around (first, last);
  self->pixel = 1 / fabs (matrix.xx);
  for (guint i = 0; i < diagram->boxes->len; i++) {
    ImmBox *box = diagram->boxes->pdata[i];
    if (imm_rect_intersects (self->view, imm_rect_grow (box->rect, 15, 15)))
      g_ptr_array_add (boxes, box);
  }

  self->uses_masks = boxes->len > MAX_BOXES_WITHOUT_MASKS && surface != CAIRO_SURFACE_TYPE_SVG &&
                     surface != CAIRO_SURFACE_TYPE_PDF;
  if (look->is_thumbnail)
    self->detail = matrix.xx >= THUMBNAIL_NAMES_ZOOM ? IMM_DETAIL_NAMES : IMM_DETAIL_BLOCKS;
  else if (on_paper || matrix.xx >= 1 || (matrix.xx >= FULL_ZOOM && boxes->len <= MAX_FULL_BOXES))
    self->detail = IMM_DETAIL_FULL;
  else if (matrix.xx >= NAMES_ZOOM && boxes->len <= MAX_NAMED_BOXES)
    self->detail = IMM_DETAIL_NAMES;
  else
    self->detail = IMM_DETAIL_BLOCKS;
  return boxes;
}

void
imm_painter_draw (ImmPainter *self, cairo_t *cr, const ImmDiagram *diagram, const ImmLook *look)
{
  g_autoptr (GPtrArray) boxes = begin_frame (self, cr, diagram, look);

  cairo_save (cr);
  cairo_set_tolerance (cr, CURVE_TOLERANCE);
  imm_paint_annotations (self);
  for (guint i = 0; i < boxes->len; i++)
    if (((const ImmBox *) boxes->pdata[i])->is_expanded)
      imm_paint_box (self, boxes->pdata[i]);
  draw_wires (self, diagram);
  for (guint i = 0; i < boxes->len; i++)
    if (!((const ImmBox *) boxes->pdata[i])->is_expanded)
      imm_paint_box (self, boxes->pdata[i]);
  for (guint i = 0; i < diagram->wires->len; i++)
    imm_paint_wire_label (self, diagram->wires->pdata[i]);
  for (guint i = 0; i < boxes->len; i++)
    imm_paint_trimmings (self, boxes->pdata[i]);
  if (look->travels != NULL)
    draw_messages (self, look->travels);
  cairo_restore (cr);
}
