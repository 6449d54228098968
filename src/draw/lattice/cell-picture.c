#include "draw/lattice/cell-picture.h"

#include <glib/gi18n.h>
#include <math.h>

#include "cells/translation.h"

/* In units of the picture, whose origin is the middle of the cell. */
#define PICTURE_WIDTH 860.0
#define PICTURE_HEIGHT 344.0
#define CELL_HALF_WIDTH 200.0
#define CELL_HALF_HEIGHT 80.0
#define PORT_PITCH 134.0
#define NEIGHBOUR_HALF 20.0
#define WIRE_LENGTH 36.0
#define WIRE_GAP 6.0
#define ARROW_LENGTH 8.0
#define SPACE_HALF_WIDTH 310.0
#define SPACE_PORT_Y (-44.0)
#define LINE_HEIGHT 15.0

#define FORM_WIDTH 330.0
#define FORM_HEIGHT 112.0
#define FORM_COLUMNS 5
#define FORM_ROWS 3
#define MAX_ARRAYS 3

/* The eight places around the cell, indexed [y + 1][x + 1]. */
typedef struct {
  int directions[3][3]; /* or -1 */
} Sides;

static int
sign_of (int number)
{
  return (number > 0) - (number < 0);
}

static int
measure (const ImmDirection *direction)
{
  return ABS (direction->offset[0]) + ABS (direction->offset[1]) + ABS (direction->offset[2]);
}

static Sides
find_sides (const ImmSpace *space)
{
  Sides sides = { { { -1, -1, -1 }, { -1, -1, -1 }, { -1, -1, -1 } } };

  for (guint d = 0; d < space->n_directions; d++) {
    const ImmDirection *direction = &space->directions[d];
    int x = sign_of (direction->offset[0] + direction->odd_row_dx);
    int y = sign_of (direction->offset[1]);
    int *side;

    /* Above and below go to two corners, as in a drawing of a cube. */
    if (x == 0 && y == 0) {
      y = sign_of (direction->offset[2]);
      x = -y;
    }
    side = &sides.directions[y + 1][x + 1];
    if ((x != 0 || y != 0) &&
        (*side < 0 || measure (direction) < measure (&space->directions[*side])))
      *side = (int) d;
  }
  return sides;
}

guint
imm_cell_picture_count_neighbours (const ImmModel *model)
{
  Sides sides = find_sides (&model->space);
  guint count = 0;

  for (int i = 0; i < 9; i++)
    count += sides.directions[i / 3][i % 3] >= 0;
  return count;
}

static void
fit (cairo_t *cr, const ImmTheme *theme, double scale, double width, double height)
{
  cairo_translate (cr, width / 2, height / 2);
  cairo_scale (cr, scale, scale);
  cairo_set_line_width (cr, theme->line_width);
}

static void
draw_box (cairo_t *cr, const ImmTheme *theme, double x, double y, double half_width,
          double half_height, ImmColor fill)
{
  imm_rounded_rectangle (cr, x - half_width, y - half_height, 2 * half_width, 2 * half_height,
                         MIN (half_height / 3, 8));
  imm_set_color (cr, fill);
  cairo_fill_preserve (cr);
  imm_set_color (cr, theme->line);
  cairo_stroke (cr);
}

static void
draw_arrow (cairo_t *cr, double from_x, double from_y, double to_x, double to_y)
{
  double angle = atan2 (to_y - from_y, to_x - from_x);

  cairo_move_to (cr, from_x, from_y);
  cairo_line_to (cr, to_x - 2 * cos (angle), to_y - 2 * sin (angle));
  cairo_stroke (cr);
  imm_draw_arrowhead (cr, to_x, to_y, angle, ARROW_LENGTH);
}

static void
draw_port_name (cairo_t *cr, const ImmTheme *theme, gboolean is_input, char *name, double x,
                double y, double x_align)
{
  g_autofree char *text = g_strdup_printf (is_input ? _ ("in %s") : _ ("out %s"), name);

  imm_set_color (cr, is_input ? theme->text : theme->accent);
  imm_draw_label (cr, theme, IMM_FONT_SMALL, text, x, y, x_align, PORT_PITCH - 8);
  g_free (name);
}

/* A cell hears from its neighbours, and tells those whose neighbour it is. The two differ only in
 * a lopsided neighbourhood. */
static void
draw_side (cairo_t *cr, const ImmTheme *theme, const ImmModel *model, const ImmVariable *variable,
           const Sides *sides, int x, int y)
{
  int d = sides->directions[y + 1][x + 1];
  gboolean tells = sides->directions[1 - y][1 - x] >= 0;
  double edge_x = x * (CELL_HALF_WIDTH - (y != 0 ? 4 : 0));
  double edge_y = y * (CELL_HALF_HEIGHT - (x != 0 ? 4 : 0));
  double far_x = edge_x + x * WIRE_LENGTH, far_y = edge_y + y * WIRE_LENGTH;
  double aside_x = y * WIRE_GAP / hypot (x, y), aside_y = -x * WIRE_GAP / hypot (x, y);
  double box_x = far_x + x * NEIGHBOUR_HALF, box_y = far_y + y * NEIGHBOUR_HALF;
  double name_x = x * (CELL_HALF_WIDTH - 10), name_y = y * (CELL_HALF_HEIGHT - LINE_HEIGHT - 6);

  if (d < 0 && !tells)
    return;
  draw_box (cr, theme, box_x, box_y, NEIGHBOUR_HALF, NEIGHBOUR_HALF, theme->surface);
  imm_set_color (cr, theme->text);
  if (d >= 0)
    imm_draw_label (cr, theme, IMM_FONT_SMALL, model->space.direction_type->members[d], box_x,
                    box_y, 0.5, 2 * NEIGHBOUR_HALF);
  if (variable->kind == IMM_VARIABLE_STATE)
    return;
  if (d >= 0) {
    draw_port_name (cr, theme, TRUE, imm_modular_name_input (model, variable, d), name_x,
                    name_y - LINE_HEIGHT / 2, (x + 1) / 2.0);
    draw_arrow (cr, far_x + aside_x, far_y + aside_y, edge_x + aside_x, edge_y + aside_y);
  }
  if (tells) {
    draw_port_name (cr, theme, FALSE, imm_modular_name_output (model, variable, MAX (d, 0)), name_x,
                    name_y + LINE_HEIGHT / 2, (x + 1) / 2.0);
    draw_arrow (cr, edge_x - aside_x, edge_y - aside_y, far_x - aside_x, far_y - aside_y);
  }
}

/* The inputs of the space come from the left, and its outputs leave to the right. */
static void
draw_space_ports (cairo_t *cr, const ImmTheme *theme, const ImmPort *ports, guint n_ports,
                  int variable, int side)
{
  double near = side * CELL_HALF_WIDTH, far = side * SPACE_HALF_WIDTH;
  int n_drawn = 0;

  imm_set_color (cr, theme->text);
  for (guint i = 0; i < n_ports; i++) {
    if (ports[i].variable == variable)
      imm_draw_label (cr, theme, IMM_FONT_VALUE, ports[i].name, far + side * 8,
                      SPACE_PORT_Y + LINE_HEIGHT * n_drawn++, side < 0 ? 1 : 0,
                      PICTURE_WIDTH / 2 - SPACE_HALF_WIDTH - 8);
  }
  if (n_drawn == 0)
    return;
  draw_arrow (cr, MIN (near, far), SPACE_PORT_Y, MAX (near, far), SPACE_PORT_Y);
  imm_set_color (cr, theme->dim_text);
  imm_draw_label (cr, theme, IMM_FONT_SMALL, side < 0 ? _ ("input port") : _ ("output port"),
                  far + side * 8, SPACE_PORT_Y - LINE_HEIGHT, side < 0 ? 1 : 0, 0);
}

void
imm_cell_picture_draw (cairo_t *cr, const ImmTheme *theme, const ImmModel *model,
                       const ImmVariable *variable, double width, double height)
{
  /* Its text grows with the picture instead. */
  ImmTheme plain = imm_theme_make (theme->kind, 1);
  Sides sides = find_sides (&model->space);
  int index = (int) (variable - model->variables);
  double half_height = PICTURE_HEIGHT / 2 - 2;

  plain.accent = theme->accent;
  cairo_save (cr);
  fit (cr, theme, MIN (width / PICTURE_WIDTH, height / PICTURE_HEIGHT), width, height);
  imm_set_color (cr, theme->dim_text);
  imm_rounded_rectangle (cr, -SPACE_HALF_WIDTH, -half_height, 2 * SPACE_HALF_WIDTH, 2 * half_height,
                         10);
  cairo_set_dash (cr, (double[]){ 5, 4 }, 2, 0);
  cairo_stroke (cr);
  cairo_set_dash (cr, NULL, 0, 0);
  imm_draw_label (cr, &plain, IMM_FONT_SMALL, model->name, -SPACE_HALF_WIDTH - 8, -half_height + 13,
                  1, PICTURE_WIDTH / 2 - SPACE_HALF_WIDTH - 8);

  draw_box (cr, theme, 0, 0, CELL_HALF_WIDTH, CELL_HALF_HEIGHT,
            imm_color_mix (theme->surface, theme->accent, 0.08));
  imm_set_color (cr, theme->dim_text);
  imm_draw_label (cr, &plain, IMM_FONT_SMALL, _ ("one cell"), 0, -10, 0.5, PORT_PITCH);
  imm_set_color (cr, theme->text);
  imm_draw_label (cr, &plain, IMM_FONT_HEADING, variable->name, 0, 8, 0.5, PORT_PITCH);
  for (int i = 0; i < 9; i++)
    draw_side (cr, &plain, model, variable, &sides, i % 3 - 1, i / 3 - 1);
  draw_space_ports (cr, &plain, model->inputs, model->n_inputs, index, -1);
  draw_space_ports (cr, &plain, model->outputs, model->n_outputs, index, 1);
  cairo_restore (cr);
}

static int
count_rows (const ImmModel *model)
{
  return model->space.n_dimensions == 1 ? 1 : FORM_ROWS;
}

static void
draw_coupled_cells (cairo_t *cr, const ImmTheme *theme, const ImmModel *model)
{
  const ImmSpace *space = &model->space;
  double pitch_x = FORM_WIDTH / FORM_COLUMNS, pitch_y = FORM_HEIGHT / FORM_ROWS + 3;
  int n_rows = count_rows (model);

  cairo_translate (cr, -pitch_x * (FORM_COLUMNS - 1) / 2, -pitch_y * (n_rows - 1) / 2);
  imm_set_color (cr, theme->accent);
  for (int i = 0; i < FORM_COLUMNS * n_rows; i++) {
    int x = i % FORM_COLUMNS, y = i / FORM_COLUMNS;

    for (guint d = 0; d < space->n_directions; d++) {
      const ImmDirection *direction = &space->directions[d];
      int to_x = x + (y % 2 ? direction->odd_row_dx : direction->offset[0]);
      int to_y = y + direction->offset[1];

      if (to_x >= 0 && to_x < FORM_COLUMNS && to_y >= 0 && to_y < n_rows) {
        cairo_move_to (cr, x * pitch_x, y * pitch_y);
        cairo_line_to (cr, to_x * pitch_x, to_y * pitch_y);
      }
    }
  }
  cairo_stroke (cr);
  for (int y = 0; y < n_rows; y++) {
    for (int x = 0; x < FORM_COLUMNS; x++)
      draw_box (cr, theme, x * pitch_x, y * pitch_y, 16, 11, theme->surface);
  }
}

static void
draw_arrays (cairo_t *cr, const ImmTheme *theme, const ImmModel *model)
{
  ImmTheme plain = imm_theme_make (theme->kind, 1);
  guint n_arrays = MIN (model->n_variables, MAX_ARRAYS);
  double side = 17, pitch = FORM_WIDTH / MAX_ARRAYS - 6;

  draw_box (cr, theme, 0, 0, FORM_WIDTH / 2 - 2, FORM_HEIGHT / 2 - 4, theme->surface);
  for (guint v = 0; v < n_arrays; v++) {
    double middle = (v - (n_arrays - 1) / 2.0) * pitch;
    gboolean is_rest = v + 1 == n_arrays && model->n_variables > n_arrays;

    imm_set_color (cr, theme->text);
    imm_draw_label (cr, &plain, IMM_FONT_MONO, is_rest ? "…" : model->variables[v].name, middle,
                    -30, 0.5, pitch - 6);
    for (int y = 0; y < count_rows (model); y++) {
      for (int x = 0; x < FORM_COLUMNS; x++)
        cairo_rectangle (cr, middle + (x - FORM_COLUMNS / 2.0) * side, y * side - 16, side, side);
    }
    imm_set_color (cr, imm_theme_tint (theme, theme->accent));
    cairo_fill_preserve (cr);
    imm_set_color (cr, theme->accent);
    cairo_stroke (cr);
  }
}

void
imm_form_picture_draw (cairo_t *cr, const ImmTheme *theme, const ImmModel *model, ImmCellForm form,
                       double width, double height)
{
  cairo_save (cr);
  fit (cr, theme, MIN (width / FORM_WIDTH, height / FORM_HEIGHT), width, height);
  (form == IMM_CELL_FORM_MODULAR ? draw_coupled_cells : draw_arrays) (cr, theme, model);
  cairo_restore (cr);
}
