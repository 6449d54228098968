#include "app/panels/rule/neighbourhood-grid.h"

#include <string.h>

#include "app/panels/rule/rule-words.h"
#include "app/widgets/helpers.h"
#include "edit/rule/neighbourhood.h"

#define SMALL_SWATCH 13
#define LEAST_SIZE_FOR_LETTERS 18

/* A cell takes two columns, so that rows of hexagons can stand half a cell apart. */
GtkWidget *
imm_neighbourhood_grid_new (const ImmSpace *space, int spacing, ImmMakeNeighbour make,
                            gpointer data)
{
  GtkGrid *grid = g_object_new (GTK_TYPE_GRID, "row-spacing", spacing, "column-spacing", spacing,
                                "column-homogeneous", TRUE, "halign", GTK_ALIGN_CENTER, "valign",
                                GTK_ALIGN_CENTER, "hexpand", FALSE, NULL);
  int slice_width = 4 * space->reach[0] + 3;

  for (guint d = 0; d <= space->n_directions; d++) {
    ImmDirection to = d < space->n_directions ? space->directions[d] : (ImmDirection){ 0 };
    int column = imm_direction_get_across (&to) + slice_width * to.offset[2];

    /* A listed neighbourhood may hold the cell itself. */
    if (gtk_grid_get_child_at (grid, column, to.offset[1]))
      gtk_grid_attach (grid, make (d, data), 2 * space->reach[0] + 3, 0, 2, 1);
    else
      gtk_grid_attach (grid, make (d, data), column, to.offset[1], 2, 1);
  }
  return GTK_WIDGET (grid);
}

#define IMM_TYPE_SWATCH (imm_swatch_get_type ())
G_DECLARE_FINAL_TYPE (ImmSwatch, imm_swatch, IMM, SWATCH, GtkDrawingArea)

struct _ImmSwatch {
  GtkDrawingArea parent_instance;
  ImmShownRule *rule;
  gboolean has_state;
  ImmColor color;
  char letters[2 * 6 + 1]; /* a character of UTF-8, and a number */
};

G_DEFINE_FINAL_TYPE (ImmSwatch, imm_swatch, GTK_TYPE_DRAWING_AREA)

static void
draw (GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
  ImmSwatch *self = IMM_SWATCH (area);
  const ImmTheme *theme = imm_shell_get_theme (imm_shown_rule_get_workbench (self->rule)->shell);

  imm_rounded_rectangle (cr, 0.5, 0.5, width - 1, height - 1, width / 6.0);
  if (self->has_state) {
    imm_set_color (cr, self->color);
    cairo_fill_preserve (cr);
  }
  imm_set_color (cr, imm_color_with_alpha (theme->text, 0.3));
  cairo_set_line_width (cr, 1);
  cairo_stroke (cr);
  if (width < LEAST_SIZE_FOR_LETTERS)
    return;
  imm_set_color (cr, self->has_state ? imm_color_contrasting (self->color) : theme->dim_text);
  imm_draw_label (cr, theme, IMM_FONT_SMALL, self->has_state ? self->letters : "?", width / 2.0,
                  height / 2.0, 0.5, 0);
}

static void
imm_swatch_class_init (ImmSwatchClass *class)
{
}

static void
imm_swatch_init (ImmSwatch *self)
{
  gtk_drawing_area_set_draw_func (GTK_DRAWING_AREA (self), draw, NULL, NULL);
}

GtkWidget *
imm_swatch_new (ImmShownRule *rule, int size)
{
  ImmSwatch *self = g_object_new (IMM_TYPE_SWATCH, "content-width", size, "content-height", size,
                                  "halign", GTK_ALIGN_CENTER, "valign", GTK_ALIGN_CENTER, NULL);

  self->rule = rule;
  return GTK_WIDGET (self);
}

/* The capital initial, with the state's number if another has the same. */
static void
abbreviate (const ImmType *type, guint state, char *letters, gsize size)
{
  gunichar initial = g_unichar_toupper (g_utf8_get_char (type->members[state]));
  gsize length = (gsize) g_unichar_to_utf8 (initial, letters);

  letters[length] = '\0';
  for (guint other = 0; other < type->n_members; other++)
    if (other != state && g_unichar_toupper (g_utf8_get_char (type->members[other])) == initial)
      g_snprintf (letters + length, size - length, "%u", state + 1);
}

void
imm_swatch_show_state (GtkWidget *swatch, const ImmLayer *layer, int state)
{
  ImmSwatch *self = IMM_SWATCH (swatch);

  self->has_state = state != IMM_ANY_STATE;
  if (self->has_state) {
    self->color = imm_shown_rule_get_color (self->rule, layer, state);
    if (layer->type->kind == IMM_TYPE_ENUM)
      abbreviate (layer->type, (guint) state, self->letters, sizeof self->letters);
    else
      g_utf8_strncpy (self->letters, state ? "●" : "", 1);
  }
  gtk_widget_queue_draw (swatch);
}

ImmLayer
imm_layer_of_variable (const ImmModel *model, const ImmVariable *variable)
{
  return (ImmLayer){ model, (int) (variable - model->variables), -1, variable->type };
}

GtkWidget *
imm_state_label_new (ImmShownRule *rule, const ImmVariable *variable, int state)
{
  ImmLayer layer = imm_layer_of_variable (imm_shown_rule_get_table (rule)->scope.model, variable);
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 6);
  GtkWidget *swatch = imm_swatch_new (rule, SMALL_SWATCH);
  g_autofree char *name = imm_state_describe (variable, state);

  imm_swatch_show_state (swatch, &layer, state);
  gtk_box_append (GTK_BOX (box), swatch);
  gtk_box_append (GTK_BOX (box), GTK_WIDGET (imm_text_label_new (name, "")));
  return box;
}
