/* What the dashboard shows of any cell space: the shown layer's total over time, and the timing
 * diagram of the chosen cell. */
#include "app/panels/space/cells-panel.h"

#include <glib/gi18n.h>

#include "app/widgets/helpers.h"
#include "app/workbench/exporting.h"
#include "app/workbench/panel.h"
#include "base/csv.h"
#include "base/output-file.h"
#include "draw/plot/plot.h"
#include "lang/dashboard.h"

#define PANE_KEY "cells-pane"
#define MAX_SERIES 8
#define PLOT_HEIGHT 190
#define LANE_HEIGHT 40
/* The title and the time axis. */
#define LANES_FRAME 56
/* Adding up more cells than this after a cycle would slow the run noticeably. */
#define MAX_CELLS_TO_TOTAL (1 << 16)

/* What one series reads. It is used on the run's thread. */
typedef struct {
  char *path;
  char *layer;
  int member; /* for a total: which one to count, or -1 to add up */
  gboolean is_cell;
  gint64 cell[3];
} Gauge;

typedef struct {
  GtkWidget *area;
  guint n_series;
  guint ids[MAX_SERIES];
  ImmLayer layers[MAX_SERIES];
} Chart;

#define IMM_TYPE_CELLS_PANE (imm_cells_pane_get_type ())
G_DECLARE_FINAL_TYPE (ImmCellsPane, imm_cells_pane, IMM, CELLS_PANE, GtkBox)

struct _ImmCellsPane {
  GtkBox parent_instance;
  ImmShownSpace *shown_space;
  Chart totals;
  Chart cell;
  GtkWidget *count_button;
  gboolean totals_anyway; /* the user has asked for those of a large space */
  gboolean has_pointer;   /* over the totals */
  double pointer_x;
  double pointer_y;
};

G_DEFINE_FINAL_TYPE (ImmCellsPane, imm_cells_pane, GTK_TYPE_BOX)

static void
free_gauge (gpointer data)
{
  Gauge *gauge = data;

  g_free (gauge->path);
  g_free (gauge->layer);
  g_free (gauge);
}

static gboolean
read_gauge (ImmRun *run, gpointer data, double *value)
{
  const Gauge *gauge = data;
  const ImmInstance *space = imm_run_find_space (run, gauge->path);
  const ImmCellReader *reader = space ? imm_run_get_space (run, space) : NULL;
  ImmCellBox box;
  ImmLayer layer;

  if (!reader || !imm_layer_find (space->model, gauge->layer, &layer))
    return FALSE;
  if (!gauge->is_cell) {
    *value = imm_layer_total (&layer, reader, gauge->member);
    return TRUE;
  }
  for (int axis = 0; axis < 3; axis++) {
    box.start[axis] = gauge->cell[axis];
    box.end[axis] = gauge->cell[axis] + 1;
    if (box.end[axis] > imm_cell_space_get_size (reader->space)[axis])
      return FALSE;
  }
  imm_layer_read (&layer, reader, &box, value);
  return TRUE;
}

static ImmWorkbench *
get_workbench (ImmCellsPane *self)
{
  return imm_shown_space_get_workbench (self->shown_space);
}

static void
clear_chart (ImmCellsPane *self, Chart *chart)
{
  for (; chart->n_series > 0; chart->n_series--)
    imm_session_remove (imm_runner_get_session (get_workbench (self)->runner),
                        chart->ids[chart->n_series - 1]);
  gtk_widget_queue_draw (chart->area);
}

static void
add_series (ImmCellsPane *self, Chart *chart, const ImmLayer *layer, int member, const gint64 *cell)
{
  Gauge *gauge = g_new (Gauge, 1);

  *gauge = (Gauge){ g_strdup (imm_shown_space_get_path (self->shown_space)),
                    imm_layer_get_name (layer),
                    member,
                    cell != NULL,
                    { 0 } };
  if (cell)
    memcpy (gauge->cell, cell, sizeof gauge->cell);
  chart->layers[chart->n_series] = *layer;
  chart->ids[chart->n_series++] = imm_session_add_series (
      imm_runner_get_session (get_workbench (self)->runner), read_gauge, gauge, free_gauge);
}

static gboolean
has_own_plot (ImmCellsPane *self)
{
  const ImmInstance *root = imm_runner_find (get_workbench (self)->runner, "");
  const ImmDashboard *dashboard = root ? root->model->dashboard : NULL;

  for (guint i = 0; dashboard && i < dashboard->n_items; i++)
    if (imm_item_is_chart (&dashboard->items[i]))
      return TRUE;
  return FALSE;
}

/* The total gives way to the model's own plots. */
static void
update_visibility (ImmCellsPane *self)
{
  gtk_widget_set_visible (GTK_WIDGET (self), imm_shown_space_get_model (self->shown_space) &&
                                                 (!has_own_plot (self) ||
                                                  imm_shown_space_get_cell (self->shown_space)));
}

static void
update_totals (ImmCellsPane *self)
{
  const ImmLattice *lattice = imm_shown_space_get_lattice (self->shown_space);
  const ImmLayer *layer = imm_shown_space_get_layer (self->shown_space);
  gboolean is_large = lattice && !self->totals_anyway &&
                      lattice->size[0] * lattice->size[1] * lattice->size[2] > MAX_CELLS_TO_TOTAL;
  gboolean is_wanted = !has_own_plot (self);

  gtk_widget_set_visible (self->count_button, is_wanted && is_large);
  gtk_widget_set_visible (self->totals.area, is_wanted && !is_large);
  if (!is_wanted || is_large || !lattice || !layer) {
    clear_chart (self, &self->totals);
    return;
  }
  if (self->totals.n_series > 0)
    return;
  for (guint member = 0; member < MIN (layer->type->n_members, MAX_SERIES); member++)
    add_series (self, &self->totals, layer, (int) member, NULL);
  if (layer->type->n_members == 0)
    add_series (self, &self->totals, layer, -1, NULL);
}

static void
update_cell (ImmCellsPane *self)
{
  const ImmModel *model = imm_shown_space_get_model (self->shown_space);
  const gint64 *cell = model ? imm_shown_space_get_cell (self->shown_space) : NULL;
  g_autoptr (GArray) layers = cell ? imm_layers_list (model) : NULL;

  clear_chart (self, &self->cell);
  for (guint i = 0; cell && i < MIN (layers->len, MAX_SERIES); i++)
    add_series (self, &self->cell, &g_array_index (layers, ImmLayer, i), -1, cell);
  update_visibility (self);
  gtk_widget_set_visible (self->cell.area, cell != NULL);
  gtk_drawing_area_set_content_height (GTK_DRAWING_AREA (self->cell.area),
                                       LANES_FRAME + LANE_HEIGHT * (int) self->cell.n_series);
}

static void
on_space_changed (ImmCellsPane *self)
{
  clear_chart (self, &self->totals);
  update_totals (self);
  update_cell (self);
}

static void
on_chosen (ImmCellsPane *self)
{
  update_cell (self);
  if (imm_shown_space_get_cell (self->shown_space))
    imm_shell_present_panel (get_workbench (self)->shell, "cells");
}

static void
on_lattice_changed (ImmCellsPane *self)
{
  update_totals (self);
  gtk_widget_queue_draw (self->totals.area);
  gtk_widget_queue_draw (self->cell.area);
}

static void
on_count_clicked (ImmCellsPane *self)
{
  self->totals_anyway = TRUE;
  update_totals (self);
}

/* The last value is carried on to the present. `memory` keeps what the result borrows. */
static ImmPlotSeries
read_series (ImmCellsPane *self, const Chart *chart, guint index, GPtrArray *memory)
{
  const ImmFrame *frame = imm_runner_get_frame (get_workbench (self)->runner);
  guint n_samples = 0;
  const ImmSample *samples = imm_frame_get_series (frame, chart->ids[index], &n_samples);
  ImmPlotPoint *points = g_new0 (ImmPlotPoint, n_samples + 1);
  char *name = imm_layer_get_name (&chart->layers[index]);

  for (guint i = 0; n_samples > 0 && i <= n_samples; i++) {
    points[i].x =
        imm_time_to_real (i < n_samples ? samples[i].time : frame->now, frame->resolution);
    points[i].y = samples[MIN (i, n_samples - 1)].value;
  }
  g_ptr_array_add (memory, points);
  g_ptr_array_add (memory, name);
  return (ImmPlotSeries){ .name = name,
                          .points = points,
                          .n_points = n_samples +
                                      (n_samples > 0 && samples[n_samples - 1].time < frame->now) };
}

/* A member's own colour, moved toward the text's so that it shows on the background. */
static ImmColor
color_of_member (const ImmLattice *lattice, guint member, const ImmTheme *theme)
{
  ImmColor color = imm_color_from_rgb (lattice->look.scale.colors[member]);
  gboolean is_light = imm_color_contrasting (color).red == 0;

  return is_light == theme->is_dark ? color : imm_color_mix (color, theme->text, 0.25);
}

static void
draw_totals (GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
  ImmCellsPane *self = data;
  const ImmTheme *theme = imm_shell_get_theme (get_workbench (self)->shell);
  const ImmLattice *lattice = imm_shown_space_get_lattice (self->shown_space);
  const ImmType *type = self->totals.layers[0].type;
  g_autoptr (GPtrArray) memory = g_ptr_array_new_with_free_func (g_free);
  ImmPlotSeries series[MAX_SERIES];
  g_autofree char *title = NULL;

  if (self->totals.n_series == 0)
    return;
  title = g_strdup_printf (imm_type_is_number (type)     ? _ ("Total of %s")
                           : type->kind == IMM_TYPE_BOOL ? _ ("Cells that are %s")
                                                         : _ ("Cells by %s"),
                           imm_shown_space_get_layer_name (self->shown_space));
  for (guint i = 0; i < self->totals.n_series; i++) {
    series[i] = read_series (self, &self->totals, i, memory);
    series[i].style = IMM_PLOT_STEPS;
    if (type->kind == IMM_TYPE_ENUM) {
      series[i].name = type->members[i];
      series[i].color = color_of_member (lattice, i, theme);
    }
  }
  imm_plot_draw (cr,
                 &(ImmPlot){ .title = title,
                             .series = series,
                             .n_series = self->totals.n_series,
                             .includes_zero = TRUE,
                             .has_pointer = self->has_pointer,
                             .pointer_x = self->pointer_x,
                             .pointer_y = self->pointer_y },
                 theme, width, height);
}

static void
on_motion (ImmCellsPane *self, double x, double y)
{
  if (self->has_pointer && x == self->pointer_x && y == self->pointer_y)
    return;
  self->has_pointer = TRUE;
  self->pointer_x = x;
  self->pointer_y = y;
  gtk_widget_queue_draw (self->totals.area);
}

static void
on_leave (ImmCellsPane *self)
{
  self->has_pointer = FALSE;
  gtk_widget_queue_draw (self->totals.area);
}

gboolean
imm_cells_panel_get_total (ImmShownSpace *shown_space, const ImmCount *count,
                           const ImmSample **samples, guint *n_samples)
{
  ImmCellsPane *self = g_object_get_data (G_OBJECT (shown_space), PANE_KEY);

  *n_samples = 0;
  if (!self || count->member >= self->totals.n_series ||
      g_strcmp0 (count->layer, imm_shown_space_get_layer_name (shown_space)) != 0)
    return FALSE;
  *samples = imm_frame_get_series (imm_runner_get_frame (get_workbench (self)->runner),
                                   self->totals.ids[count->member], n_samples);
  return TRUE;
}

/* There is a row for each sample of the first curve. The others hold their latest value. */
static void
write_totals (GtkWidget *pane, const char *path)
{
  ImmCellsPane *self = IMM_CELLS_PANE (pane);
  const ImmFrame *frame = imm_runner_get_frame (get_workbench (self)->runner);
  const Chart *chart = &self->totals;
  const ImmSample *samples[MAX_SERIES];
  guint n_samples[MAX_SERIES] = { 0 }, n_past[MAX_SERIES] = { 0 };
  g_autoptr (GString) table = g_string_new ("time");
  g_autoptr (GError) error = NULL;
  char number[G_ASCII_DTOSTR_BUF_SIZE];

  for (guint i = 0; i < chart->n_series; i++) {
    const ImmType *type = chart->layers[i].type;

    samples[i] = imm_frame_get_series (frame, chart->ids[i], &n_samples[i]);
    g_string_append_c (table, ',');
    imm_csv_append_text (table, type->kind == IMM_TYPE_ENUM
                                    ? type->members[i]
                                    : imm_shown_space_get_layer_name (self->shown_space));
  }
  for (guint row = 0; row < n_samples[0]; row = n_past[0]) {
    ImmTime time = samples[0][row].time;

    g_string_append_c (table, '\n');
    imm_time_append (table, time, frame->resolution);
    for (guint i = 0; i < chart->n_series; i++) {
      while (n_past[i] < n_samples[i] && samples[i][n_past[i]].time <= time)
        n_past[i]++;
      g_string_append_c (table, ',');
      if (n_past[i] > 0)
        g_string_append (table, g_ascii_formatd (number, sizeof number, "%.15g",
                                                 samples[i][n_past[i] - 1].value));
    }
  }
  g_string_append_c (table, '\n');
  imm_output_write (path, IMM_OUTPUT_RESULT, table->str, -1, &error);
  imm_report_export (get_workbench (self), path, error);
}

void
imm_cells_panel_ask_export (ImmShownSpace *shown_space)
{
  imm_choose_file_to_save (g_object_get_data (G_OBJECT (shown_space), PANE_KEY),
                           _ ("Export as CSV"), "counts.csv", imm_table_kinds, write_totals);
}

/* The two may be of different builds of the model. */
static gboolean
shares_colors (const ImmLayer *layer, const ImmLayer *shown)
{
  return g_str_equal (layer->type->name, shown->type->name) &&
         (layer->type->kind == IMM_TYPE_ENUM ||
          (layer->variable == shown->variable && layer->field == shown->field));
}

static void
draw_cell (GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
  static const char *const truths[] = { "false", "true" };
  ImmCellsPane *self = data;
  const gint64 *cell = imm_shown_space_get_cell (self->shown_space);
  const ImmLattice *lattice = imm_shown_space_get_lattice (self->shown_space);
  g_autoptr (GPtrArray) memory = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GString) place = g_string_new (NULL);
  ImmPlotSeries series[MAX_SERIES];
  g_autofree char *title = NULL;

  if (self->cell.n_series == 0)
    return;
  for (guint axis = 0; axis < imm_shown_space_get_model (self->shown_space)->space.n_dimensions;
       axis++)
    g_string_append_printf (place, "%s%" G_GINT64_FORMAT, axis ? ", " : "", cell[axis]);
  title = g_strdup_printf (_ ("Cell (%s)"), place->str);
  for (guint i = 0; i < self->cell.n_series; i++) {
    const ImmType *type = self->cell.layers[i].type;

    series[i] = read_series (self, &self->cell, i, memory);
    series[i].style = IMM_PLOT_STEPS;
    if (lattice && shares_colors (&self->cell.layers[i], &lattice->layer))
      series[i].scale = &lattice->look.scale;
    series[i].value_names = type->kind == IMM_TYPE_BOOL ? truths : type->members;
    series[i].n_value_names = type->kind == IMM_TYPE_BOOL ? 2 : type->n_members;
  }
  imm_plot_draw_lanes (
      cr, &(ImmPlot){ .title = title, .series = series, .n_series = self->cell.n_series },
      imm_shell_get_theme (get_workbench (self)->shell), width, height);
}

static GtkWidget *
add_area (ImmCellsPane *self, const char *label, GtkDrawingAreaDrawFunc draw)
{
  GtkWidget *area =
      g_object_new (GTK_TYPE_DRAWING_AREA, "accessible-role", GTK_ACCESSIBLE_ROLE_IMG, NULL);

  imm_widget_set_label (area, label);
  gtk_drawing_area_set_draw_func (GTK_DRAWING_AREA (area), draw, self, NULL);
  gtk_box_append (GTK_BOX (self), area);
  return area;
}

static void
imm_cells_pane_class_init (ImmCellsPaneClass *class)
{
}

static void
imm_cells_pane_init (ImmCellsPane *self)
{
  GtkEventController *motion = gtk_event_controller_motion_new ();

  self->totals.area = add_area (self, _ ("Plot of the total"), draw_totals);
  g_signal_connect_object (motion, "motion", G_CALLBACK (on_motion), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (motion, "leave", G_CALLBACK (on_leave), self, G_CONNECT_SWAPPED);
  gtk_widget_add_controller (self->totals.area, motion);
  self->count_button = g_object_new (GTK_TYPE_BUTTON, "label", _ ("Plot the Total"), "tooltip-text",
                                     _ ("Adding up this many cells slows the run down"), "halign",
                                     GTK_ALIGN_CENTER, "valign", GTK_ALIGN_CENTER, NULL);
  g_signal_connect_swapped (self->count_button, "clicked", G_CALLBACK (on_count_clicked), self);
  gtk_box_append (GTK_BOX (self), self->count_button);
  self->cell.area = add_area (self, _ ("Timing diagram of the cell"), draw_cell);
  gtk_drawing_area_set_content_height (GTK_DRAWING_AREA (self->totals.area), PLOT_HEIGHT);
  gtk_widget_set_vexpand (self->totals.area, TRUE);
  gtk_widget_add_css_class (GTK_WIDGET (self), "cells");
}

static GtkWidget *
create (ImmWorkbench *workbench)
{
  ImmShownSpace *shown_space = imm_shown_space_get (workbench);
  ImmCellsPane *self = g_object_new (IMM_TYPE_CELLS_PANE, "orientation", GTK_ORIENTATION_VERTICAL,
                                     "visible", FALSE, NULL);

  self->shown_space = shown_space;
  g_object_set_data (G_OBJECT (shown_space), PANE_KEY, self);
  g_signal_connect_object (shown_space, "space-changed", G_CALLBACK (on_space_changed), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (shown_space, "chosen", G_CALLBACK (on_chosen), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (shown_space, "lattice-changed", G_CALLBACK (on_lattice_changed), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (get_workbench (self)->shell, "theme-changed",
                           G_CALLBACK (on_lattice_changed), self, G_CONNECT_SWAPPED);
  return GTK_WIDGET (self);
}

const ImmPanel imm_cells_panel = { "cells", N_ ("Cells"), .create = create };
