#include "draw/diagram/painter-private.h"

#include "base/abbreviation.h"
#include "draw/icons.h"
#include "history/history.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define CORNER_RADIUS 8
#define PANEL_RADIUS 5
#define LONGEST_SIGMA 7
#define RAIL_RADIUS 5.5
#define STACK_STEP 3.5

static void
draw_pin (ImmPainter *self, const ImmPin *pin, double presence)
{
  const ImmTheme *theme = self->theme;
  ImmPoint at = imm_pin_get_point (pin);
  gboolean fits = self->look->fitting != NULL && g_hash_table_contains (self->look->fitting, pin);

  if (fits || pin == self->look->hovered_pin) {
    ImmColor color = fits ? theme->success : theme->accent;
    imm_painter_fill_circle (self, at, 9, imm_color_with_alpha (color, 0.28));
    imm_painter_fill_circle (self, at, 5, color);
  } else if ((pin->box->kind == IMM_BOX_COMPONENT || pin->box->parent == NULL) &&
             self->detail == IMM_DETAIL_FULL) {
    /* The pin that members share is a stack. */
    for (int i = pin->ports.count > 1 ? -1 : 0; i <= (pin->ports.count > 1); i++) {
      ImmPoint layer = { at.x, at.y + i * STACK_STEP };

      imm_painter_fill_circle (
          self, layer, IMM_PIN_RADIUS + 0.5,
          imm_painter_fade (self, theme->line, pin->ports.count > 0 ? presence : 0));
      if (!pin->is_source)
        imm_painter_fill_circle (self, layer, IMM_PIN_RADIUS - 0.9, theme->surface);
    }
  }
}

/* A rail along the box's edge holds the pins of an array together. */
static void
draw_rail (ImmPainter *self, const ImmPin *first)
{
  const ImmPin *end = first->box->pins + first->box->n_pins, *last = first;
  ImmPoint top = imm_pin_get_point (first);

  while (last + 1 < end && last[1].array == first->array)
    last++;
  imm_painter_trace (self,
                     (ImmRect){ top.x - RAIL_RADIUS, top.y - RAIL_RADIUS - 1, 2 * RAIL_RADIUS,
                                last->offset - first->offset + 2 * RAIL_RADIUS + 2 },
                     RAIL_RADIUS);
  imm_painter_fill_and_outline (self, imm_color_mix (self->theme->surface, self->theme->line, 0.18),
                                imm_color_with_alpha (self->theme->line, 0.6), 0.8);
}

/* A signal has no value, so it shows how often it was sent. */
static void
draw_last_value (ImmPainter *self, const ImmFrameOutput *output, ImmRect r)
{
  g_autofree char *number =
      *output->value == '\0' ? imm_abbreviate_number ((double) output->count) : NULL;
  g_autofree char *count = number != NULL ? g_strconcat ("×", number, NULL) : NULL;

  imm_painter_write_value (
      self, count != NULL ? count : output->brief,
      (ImmLabelPlace){ r.x + r.width - 3, r.y + r.height / 2 - 0.3, 1, r.width - 5 });
}

/* A tag that points the way its values go. */
static void
draw_own_port (ImmPainter *self, const ImmBoxState *state)
{
  const ImmTheme *theme = self->theme;
  const ImmBox *box = state->box;
  const ImmFrameOutput *output = imm_box_state_get_output (state, box->pins);
  ImmRect r = imm_rect_grow (box->rect, 0, -1);
  gboolean selected = imm_painter_is_selected (self, box->key);
  ImmRect value;

  cairo_move_to (self->cr, r.x, r.y);
  cairo_line_to (self->cr, r.x + r.width - 9, r.y);
  cairo_line_to (self->cr, r.x + r.width, r.y + r.height / 2);
  cairo_line_to (self->cr, r.x + r.width - 9, r.y + r.height);
  cairo_line_to (self->cr, r.x, r.y + r.height);
  cairo_close_path (self->cr);
  imm_painter_fill_and_outline (
      self, imm_color_mix (theme->surface, theme->accent, output != NULL ? 0.14 : 0),
      selected ? theme->accent : theme->line, theme->line_width + (selected ? 1.5 : 0));
  if (self->detail == IMM_DETAIL_BLOCKS)
    return;
  imm_painter_write (self, IMM_FONT_SMALL, theme->text, box->name,
                     (ImmLabelPlace){ r.x + 6, r.y + r.height / 2 - 0.5, 0, 0 });
  if (output != NULL && imm_pin_get_value_rect (box->pins, &value))
    draw_last_value (self, output, value);
}

static void
draw_ports (ImmPainter *self, const ImmBoxState *state)
{
  const ImmTheme *theme = self->theme;
  ImmRect r = state->box->rect;

  for (guint i = 0; i < state->box->n_pins; i++) {
    const ImmPin *pin = &state->box->pins[i];
    gboolean is_right = imm_pin_get_side (pin) > 0;
    ImmLabelPlace place = { is_right ? r.x + r.width - IMM_BOX_PADDING : r.x + IMM_BOX_PADDING,
                            r.y + pin->offset - 0.5, is_right, 0 };
    ImmRect value;

    if (imm_pin_get_value_rect (pin, &value)) {
      const ImmFrameOutput *output = imm_box_state_get_output (state, pin);

      place.x = is_right ? value.x - 4 : value.x + value.width + 4;
      imm_painter_fill (self, value, 4,
                        output != NULL && state->atomic != NULL
                            ? theme->surface
                            : imm_color_with_alpha (theme->text, 0.06));
      if (output != NULL)
        draw_last_value (self, output, value);
    }
    imm_painter_write (self, IMM_FONT_SMALL, theme->text, pin->name, place);
  }
}

static void
draw_phase (ImmPainter *self, ImmRect r, const ImmFrameComponent *state, ImmColor color)
{
  const ImmTheme *theme = self->theme;
  const ImmFrame *frame = self->look->frame;
  ImmRect bar = { r.x + IMM_BOX_PADDING, r.y + r.height - 8, r.width - 2 * IMM_BOX_PADDING, 3.5 };
  double line = r.y + r.height - 18;
  g_autofree char *time = imm_abbreviate_number (
      imm_time_to_real (imm_frame_get_time_left (frame, state), frame->resolution));
  g_autofree char *terse = strlen (time) > LONGEST_SIGMA ? imm_abbreviate_further (time) : NULL;
  g_autofree char *sigma = g_strconcat ("σ = ", terse != NULL ? terse : time, NULL);
  double width = imm_painter_write (self, IMM_FONT_BODY, theme->text,
                                    imm_trace_phase_name (state->instance, state->phase),
                                    (ImmLabelPlace){ bar.x, line, 0, 0 });

  imm_painter_write (
      self, IMM_FONT_SMALL, theme->dim_text, sigma,
      (ImmLabelPlace){ bar.x + bar.width, line + 0.7, 1, MAX (bar.width - width - 4, 1) });
  if (state->next == IMM_TIME_NEVER)
    return;

  double done = state->next > state->last
                    ? (double) (frame->now - state->last) / (double) (state->next - state->last)
                    : 1;
  imm_painter_fill (self, bar, 0, imm_color_with_alpha (theme->text, 0.13));
  bar.width *= CLAMP (done, 0, 1);
  imm_painter_fill (self, bar, 0, imm_color_mix (color, theme->text, 0.2));
}

static void
draw_expander (ImmPainter *self, const ImmBox *box)
{
  ImmRect r = imm_rect_grow (imm_box_get_expander (box), -5, -5);

  imm_rounded_rectangle (self->cr, r.x, r.y, r.width, r.height, 2.5);
  cairo_move_to (self->cr, r.x + 3, r.y + r.height / 2);
  cairo_rel_line_to (self->cr, r.width - 6, 0);
  if (!box->is_expanded) {
    cairo_move_to (self->cr, r.x + r.width / 2, r.y + 3);
    cairo_rel_line_to (self->cr, 0, r.height - 6);
  }
  imm_painter_stroke (self, self->theme->dim_text, 1.1);
}

static void
draw_own_icon (ImmPainter *self, const ImmBox *box, ImmPoint at, double size, ImmColor color)
{
  imm_painter_draw_icon (self, imm_icon_get_for_model (box->instance->model), at, size,
                         imm_color_mix (color, self->theme->text, 0.5));
}

static void
draw_header (ImmPainter *self, const ImmBox *box, ImmColor color)
{
  ImmRect r = box->rect;

  draw_own_icon (self, box,
                 (ImmPoint){ r.x + IMM_BOX_INDENT / 2.0 + 1, r.y + IMM_BOX_HEADER / 2.0 + 1 },
                 IMM_BOX_ICON, color);
  imm_painter_write (self, IMM_FONT_HEADING, self->theme->text, box->name,
                     (ImmLabelPlace){ r.x + IMM_BOX_INDENT, r.y + 14, 0, 0 });
  imm_painter_write (self, IMM_FONT_SMALL, self->theme->dim_text, box->type,
                     (ImmLabelPlace){ r.x + IMM_BOX_INDENT, r.y + 30, 0, 0 });
  if (box->n_hidden_pins > 0) {
    g_autofree char *count = g_strdup_printf ("+%u", box->n_hidden_pins);

    imm_painter_write (self, IMM_FONT_SMALL, self->theme->dim_text, count,
                       (ImmLabelPlace){ r.x + r.width - 7, r.y + 32, 1, 20 });
  }
  if (imm_box_can_expand (box))
    draw_expander (self, box);
}

static void
draw_contents (ImmPainter *self, const ImmBoxState *state, ImmColor color)
{
  const ImmBox *box = state->box;
  ImmRect r = imm_box_get_body (box);
  ImmRect panel = imm_box_get_panel (box);

  draw_ports (self, state);
  if (box->items->len > 0)
    imm_painter_fill (self, panel, PANEL_RADIUS, self->theme->surface);
  imm_paint_miniature (self, state);
  imm_paint_face (self, state);
  if (state->atomic != NULL) {
    draw_phase (self, r, state->atomic, color);
  } else if (box->instance->model->kind != IMM_MODEL_ATOMIC) {
    g_autofree char *summary = imm_box_state_summarise_inside (state);

    imm_painter_write (self, IMM_FONT_SMALL, self->theme->dim_text, summary,
                       (ImmLabelPlace){ r.x + IMM_BOX_PADDING, r.y + r.height - 15, 0,
                                        r.width - 2 * IMM_BOX_PADDING });
  }
}

static void
write_large (ImmPainter *self, ImmFont font, const char *text, ImmRect line, double most)
{
  /* In steps, as each size has glyphs of its own to make. */
  double scale = CLAMP (floor (4 * line.width / imm_lettering_measure (font, text)) / 4, 1, most);

  cairo_save (self->cr);
  cairo_translate (self->cr, line.x + line.width / 2, line.y + line.height / 2);
  cairo_scale (self->cr, scale, scale);
  imm_painter_write (self, font, self->theme->text, text, (ImmLabelPlace){ 0, 0, 0.5, 0 });
  cairo_restore (self->cr);
}

static ImmRect
take_bottom (ImmRect *room, double height)
{
  room->height -= height;
  return (ImmRect){ room->x, room->y + room->height, room->width, height };
}

/* From afar a few large things are of more use than everything. */
static void
draw_from_afar (ImmPainter *self, const ImmBoxState *state, ImmColor color)
{
  const ImmBox *box = state->box;
  ImmRect r = box->rect;
  ImmRect room = { r.x + 6, r.y + IMM_BOX_HEADER, r.width - 12, r.height - IMM_BOX_HEADER - 6 };
  ImmRect bar = { room.x + 2, room.y + room.height - 20, room.width - 4, 18 };
  gboolean has_miniature = imm_box_get_miniature (box).height > 0;

  if (self->detail == IMM_DETAIL_NAMES)
    write_large (self, IMM_FONT_HEADING, box->name,
                 (ImmRect){ room.x, r.y + 2, room.width, IMM_BOX_HEADER }, 2);
  if (box->is_expanded)
    return;
  if (has_miniature)
    imm_paint_miniature (self, state);
  if (imm_paint_face_bar (self, state, bar))
    take_bottom (&room, 22);
  if (has_miniature || self->detail == IMM_DETAIL_BLOCKS)
    return;
  if (state->atomic != NULL)
    write_large (self, IMM_FONT_BODY, imm_trace_phase_name (state->instance, state->atomic->phase),
                 take_bottom (&room, 32), 1.75);
  if (room.height >= 28)
    draw_own_icon (self, box, (ImmPoint){ room.x + room.width / 2, room.y + room.height / 2 },
                   MIN (room.height, 54), color);
}

/* Its second phase, which is seldom the passive one; of a coupled model, its first component's. */
static ImmColor
find_typical_color (const ImmTheme *theme, const ImmInstance *instance)
{
  while (imm_instance_count_children (instance) > 0)
    instance = imm_instance_get_child (instance, 0);

  const ImmModel *model = instance->model;
  if (model->kind != IMM_MODEL_ATOMIC || model->atomic.phases == NULL)
    return theme->passive;
  return imm_theme_phase_color (theme, model, MIN (1, model->atomic.phases->n_members - 1));
}

static void
draw_body (ImmPainter *self, const ImmBoxState *state, ImmColor color)
{
  const ImmTheme *theme = self->theme;
  const ImmBox *box = state->box;
  ImmRect r = box->rect;
  gboolean imminent = state->atomic != NULL && state->atomic->imminent;
  ImmColor fill = state->atomic != NULL || self->look->is_thumbnail ? imm_theme_tint (theme, color)
                  : box->is_expanded ? imm_color_mix (theme->background, theme->line, 0.06)
                                     : theme->surface;

  if (imm_painter_is_selected (self, box->key)) {
    imm_painter_trace (self, imm_rect_grow (r, 4.5, 4.5), CORNER_RADIUS + 4);
    imm_painter_fill_and_outline (self, imm_color_with_alpha (theme->accent, 0.15), theme->accent,
                                  2);
  }
  /* A second sheet behind it says that there is more inside. */
  if (imm_box_can_expand (box) && !box->is_expanded && self->detail == IMM_DETAIL_FULL) {
    imm_painter_trace (self, (ImmRect){ r.x + 5, r.y + 4, r.width - 10, r.height }, CORNER_RADIUS);
    imm_painter_fill_and_outline (self, fill, theme->line, theme->line_width);
  }
  imm_painter_trace (self, r, CORNER_RADIUS);
  if (imm_box_is_placeholder (box))
    imm_wire_kind_set_dash (self->cr, IMM_COUPLING_EXTERNAL_INPUT);
  imm_painter_fill_and_outline (self, fill, imminent ? theme->text : theme->line,
                                theme->line_width + (imminent ? 1.8 : 0));
  cairo_set_dash (self->cr, NULL, 0, 0);
}

static void
draw_component (ImmPainter *self, const ImmBoxState *state)
{
  const ImmBox *box = state->box;
  ImmColor color =
      state->atomic != NULL
          ? imm_theme_phase_color (self->theme, state->instance->model, state->atomic->phase)
      : self->look->is_thumbnail ? find_typical_color (self->theme, box->instance)
                                 : self->theme->passive;

  draw_body (self, state, color);
  if (self->detail < IMM_DETAIL_FULL) {
    draw_from_afar (self, state, color);
    return;
  }
  draw_header (self, box, color);
  imm_paint_condition (self, box, self->theme->dim_text);
  if (!box->is_expanded)
    draw_contents (self, state, color);
}

void
imm_paint_box (ImmPainter *self, const ImmBox *box)
{
  ImmBoxState state = imm_box_get_state (box, self->look->frame);
  double presence = imm_painter_get_box_presence (self, box);
  ImmRect r = imm_rect_grow (box->rect, 8, 8);

  if (presence < 1)
    imm_paint_absent_box (self, box, presence);
  if (presence <= 0)
    return;
  if (presence < 1) {
    cairo_save (self->cr);
    cairo_rectangle (self->cr, r.x, r.y, r.width, r.height);
    cairo_clip (self->cr);
    cairo_push_group (self->cr);
  }
  if (box->kind == IMM_BOX_COMPONENT)
    draw_component (self, &state);
  else
    draw_own_port (self, &state);
  if (presence < 1) {
    cairo_pop_group_to_source (self->cr);
    cairo_paint_with_alpha (self->cr, presence);
    cairo_restore (self->cr);
  }
}

/* An error is a disc and a warning a triangle. */
static void
draw_badge (ImmPainter *self, const ImmBox *box, const ImmDiagnostic *problem)
{
  ImmPoint at = { box->rect.x + box->rect.width - 3, box->rect.y - 2 };

  if (problem->severity == IMM_SEVERITY_ERROR) {
    imm_painter_fill_circle (self, at, 9.5, self->theme->error);
  } else {
    imm_set_color (self->cr, self->theme->warning);
    cairo_move_to (self->cr, at.x, at.y - 12);
    cairo_rel_line_to (self->cr, 11, 20);
    cairo_rel_line_to (self->cr, -22, 0);
    cairo_fill (self->cr);
  }
  imm_painter_write (self, IMM_FONT_HEADING, self->theme->background, "!",
                     (ImmLabelPlace){ at.x, at.y, 0.5, 0 });
}

static void
draw_origin (ImmPainter *self, const ImmBox *box)
{
  ImmRect r = box->rect;
  ImmColor color = self->theme->dim_text;
  g_autofree char *words = NULL;

  if (box->kind != IMM_BOX_COMPONENT) {
    imm_painter_draw_hollow_arrow (
        self, (ImmPoint){ box->kind == IMM_BOX_INPUT ? r.x - 8 : r.x + r.width + 6, r.y + 6 },
        -G_PI / 2, color);
    return;
  }
  if (box->is_replacement) {
    words = g_strdup_printf (_ ("replaces the one from %s"),
                             imm_instance_get_parent (box->instance)->model->base->name);
  } else {
    words = g_strdup_printf (_ ("from %s"), box->inherited_from->name);
    imm_painter_draw_hollow_arrow (self, (ImmPoint){ r.x + 11, r.y - 15 }, -G_PI / 2, color);
    r.x += 14;
  }
  if (self->detail == IMM_DETAIL_FULL)
    imm_painter_write (self, IMM_FONT_SMALL, color, words,
                       (ImmLabelPlace){ r.x + 6, r.y - 11, 0, r.width });
}

void
imm_paint_trimmings (ImmPainter *self, const ImmBox *box)
{
  GHashTable *problems = self->look->problems;
  const ImmDiagnostic *problem = problems != NULL ? g_hash_table_lookup (problems, box->key) : NULL;
  double presence = imm_painter_get_box_presence (self, box);

  for (guint i = 0; i < box->n_pins; i++) {
    if (box->pins[i].array != NULL && box->pins[i].member == 0 && box->kind == IMM_BOX_COMPONENT &&
        !box->is_expanded && self->detail == IMM_DETAIL_FULL && presence > 0)
      draw_rail (self, &box->pins[i]);
    draw_pin (self, &box->pins[i], presence);
  }
  if ((box->inherited_from != NULL || box->is_replacement) && self->detail > IMM_DETAIL_BLOCKS)
    draw_origin (self, box);
  if (problem != NULL)
    draw_badge (self, box, problem);
}
