#include "draw/diagram/box-layout.h"

#include <math.h>

#define MIN_BOX_WIDTH 120
#define MAX_CONDITION_WIDTH 160
#define EXPANDER_ROOM 18
#define HIDDEN_PINS_ROOM 24
#define PANEL_MARGIN 5
#define PANEL_PADDING 5
#define LABEL_GAP 8
#define VALUE_PADDING 3
#define VALUE_HEIGHT 17
#define TAG_POINT 9
#define SPACE_HEIGHT 78
#define MAX_TILES_HEIGHT 60

static double
round_up_to_grid (double value)
{
  return ceil (value / IMM_DIAGRAM_GRID) * IMM_DIAGRAM_GRID;
}

const char *
imm_face_get_title (const ImmItem *item)
{
  return item->title != NULL    ? item->title
         : item->n_subjects > 0 ? item->subjects->name
                                : item->node->name;
}

static double
get_item_height (const ImmItem *item)
{
  static const double below_line[] = {
    [IMM_ITEM_TOKENS] = 12, [IMM_ITEM_GAUGE] = 10, [IMM_ITEM_PLOT] = 30
  };

  return IMM_ITEM_LINE + (item->kind <= IMM_ITEM_PLOT ? below_line[item->kind] : 0);
}

static double
measure_item (const ImmItem *item)
{
  double title = imm_lettering_measure (IMM_FONT_SMALL, imm_face_get_title (item));

  if (item->kind == IMM_ITEM_LAMP || item->n_subjects == 0)
    return IMM_ITEM_SIGN + title;

  const ImmType *type = item->subjects->type;
  return title + LABEL_GAP + imm_lettering_reserve (type->element != NULL ? &imm_type_int : type);
}

static double
measure_footer (const ImmModel *model)
{
  double widest = 0;

  if (model->kind != IMM_MODEL_ATOMIC || model->atomic.phases == NULL)
    return 0;
  for (guint i = 0; i < model->atomic.phases->n_members; i++)
    widest = fmax (widest, imm_lettering_measure (IMM_FONT_BODY, model->atomic.phases->members[i]));
  return widest + 6 + imm_lettering_measure (IMM_FONT_SMALL, "σ = 0.0000");
}

static double
measure_value (const ImmPin *pin)
{
  return imm_lettering_reserve (pin->type) + 2 * VALUE_PADDING;
}

static double
measure_pins (const ImmBox *box, guint row)
{
  double width = 2 * LABEL_GAP;

  if (row < box->n_targets)
    width += imm_lettering_measure (IMM_FONT_SMALL, box->pins[row].name);
  if (box->n_targets + row < box->n_pins)
    width += imm_lettering_measure (IMM_FONT_SMALL, box->pins[box->n_targets + row].name) +
             box->value_width;
  return width;
}

static guint
count_pin_rows (const ImmBox *box)
{
  return MAX (box->n_targets, box->n_pins - box->n_targets);
}

gboolean
imm_box_is_space (const ImmBox *self)
{
  const ImmInstance *parent = imm_instance_get_parent (self->instance);

  return self->kind == IMM_BOX_COMPONENT && self->instance->model->kind == IMM_MODEL_SPACE &&
         (parent == NULL || parent->model->kind != IMM_MODEL_SPACE);
}

guint
imm_box_count_tiles (const ImmBox *self)
{
  return imm_box_can_expand (self) ? MIN (imm_instance_count_leaves (self->instance), IMM_MAX_TILES)
                                   : 0;
}

typedef struct {
  double pitch;
  guint n_columns;
  guint n_rows;
} Tiling;

/* The largest tiles that fit, in rows of about equal length. */
static Tiling
choose_tiling (const ImmBox *box)
{
  static const double pitches[] = { 28, 19, 14, 9.5, 7, 5 };
  double width = box->rect.width - 2 * (PANEL_MARGIN + PANEL_PADDING);
  guint count = imm_box_count_tiles (box);
  Tiling tiling = { 0 };

  for (guint i = 0; count > 0 && i < G_N_ELEMENTS (pitches); i++) {
    guint n_rows = (guint) ceil (count / floor (width / pitches[i]));

    tiling = (Tiling){ pitches[i], (count + n_rows - 1) / n_rows, n_rows };
    if (n_rows * pitches[i] <= MAX_TILES_HEIGHT)
      break;
  }
  return tiling;
}

static double
get_miniature_height (const ImmBox *box)
{
  Tiling tiling = choose_tiling (box);

  return imm_box_is_space (box) ? SPACE_HEIGHT : tiling.n_rows * tiling.pitch;
}

/* Of the miniature and the first so many items. */
static double
add_up_heights (const ImmBox *box, guint n_items)
{
  double height = get_miniature_height (box);

  for (guint i = 0; i < n_items; i++)
    height += get_item_height (box->items->pdata[i]);
  return height;
}

static double
get_panel_height (const ImmBox *box)
{
  double height = add_up_heights (box, box->items->len);

  return height > 0 ? round_up_to_grid (height + 2) : 0;
}

void
imm_box_size_component (ImmBox *self)
{
  double name = imm_lettering_measure (IMM_FONT_HEADING, self->name) +
                (imm_box_can_expand (self) ? EXPANDER_ROOM : 0);
  double header = fmax (name, imm_lettering_measure (IMM_FONT_SMALL, self->type) +
                                  (self->n_hidden_pins > 0 ? HIDDEN_PINS_ROOM : 0));
  double width =
      fmax (header + IMM_BOX_INDENT - IMM_BOX_PADDING - 3, measure_footer (self->instance->model));

  self->value_width = 0;
  for (guint i = self->n_targets; i < self->n_pins && !imm_box_is_placeholder (self); i++)
    self->value_width = fmax (self->value_width, measure_value (&self->pins[i]));
  for (guint row = 0; row < count_pin_rows (self); row++)
    width = fmax (width, measure_pins (self, row));
  for (guint i = 0; i < self->items->len; i++)
    width = fmax (width, measure_item (self->items->pdata[i]));
  if (self->condition != NULL)
    width = fmax (
        width, fmin (imm_lettering_measure (IMM_FONT_SMALL, self->condition), MAX_CONDITION_WIDTH));
  self->rect.width = fmax (MIN_BOX_WIDTH, round_up_to_grid (width + 2 * IMM_BOX_PADDING));
  self->rect.height =
      IMM_BOX_HEADER + IMM_BOX_FOOTER + (self->condition != NULL ? IMM_BOX_CONDITION : 0) +
      fmax (IMM_PIN_PITCH, count_pin_rows (self) * IMM_PIN_PITCH + get_panel_height (self));
}

void
imm_box_size_ports (GPtrArray *ports)
{
  double name = 20;
  double value = 0;

  for (guint i = 0; i < ports->len; i++) {
    const ImmBox *port = ports->pdata[i];

    name = fmax (name, imm_lettering_measure (IMM_FONT_SMALL, port->name));
    if (port->kind == IMM_BOX_OUTPUT)
      value = fmax (value, measure_value (port->pins));
  }
  for (guint i = 0; i < ports->len; i++) {
    ImmBox *port = ports->pdata[i];

    port->value_width = value;
    port->rect = (ImmRect){ 0, 0, round_up_to_grid (name + value + 2 * TAG_POINT), IMM_PIN_PITCH };
  }
}

gboolean
imm_pin_get_value_rect (const ImmPin *self, ImmRect *rect)
{
  const ImmBox *box = self->box;
  gboolean is_tag = box->kind == IMM_BOX_OUTPUT;
  double right = box->rect.x + box->rect.width - (is_tag ? TAG_POINT - 2 : PANEL_MARGIN + 1);

  if (box->is_flipped)
    right = box->rect.x + PANEL_MARGIN + 1 + box->value_width;
  *rect = (ImmRect){ right - box->value_width, box->rect.y + self->offset - VALUE_HEIGHT / 2.0,
                     box->value_width, VALUE_HEIGHT };
  return box->value_width > 0 && !box->is_expanded && self->ports.count == 1 &&
         (is_tag || self->is_source);
}

ImmRect
imm_box_get_panel (const ImmBox *self)
{
  return (ImmRect){ self->rect.x + PANEL_MARGIN,
                    self->rect.y + IMM_BOX_HEADER + count_pin_rows (self) * IMM_PIN_PITCH + 1.5,
                    self->rect.width - 2 * PANEL_MARGIN, get_panel_height (self) };
}

/* What the panel holds is in the middle of it. */
static ImmRect
get_panel_row (const ImmBox *box, double above, double height)
{
  ImmRect panel = imm_box_get_panel (box);
  double top = panel.y + floor ((panel.height - add_up_heights (box, box->items->len)) / 2);

  return (ImmRect){ panel.x + PANEL_PADDING, top + above, panel.width - 2 * PANEL_PADDING, height };
}

ImmRect
imm_box_get_miniature (const ImmBox *self)
{
  return get_panel_row (self, 0, get_miniature_height (self));
}

ImmRect
imm_box_get_item_rect (const ImmBox *self, guint item)
{
  return get_panel_row (self, add_up_heights (self, item),
                        get_item_height (self->items->pdata[item]));
}

ImmRect
imm_box_get_tile (const ImmBox *self, guint tile)
{
  ImmRect area = imm_box_get_miniature (self);
  Tiling tiling = choose_tiling (self);
  double left = area.x + (area.width - tiling.n_columns * tiling.pitch) / 2;
  guint row = tile / MAX (tiling.n_columns, 1);
  guint column = tile - row * tiling.n_columns;
  double gap = tiling.pitch / 14;

  return imm_rect_grow ((ImmRect){ left + column * tiling.pitch, area.y + row * tiling.pitch,
                                   tiling.pitch, tiling.pitch },
                        -gap, -gap);
}
