#include "app/panels/results/result-card.h"

#include <glib/gi18n.h>

#include "app/widgets/context-menu.h"
#include "app/widgets/helpers.h"
#include "draw/plot/plot.h"

#define MOST_ROWS 30
#define HISTOGRAM_HEIGHT 84

typedef enum {
  PART_TITLE,
  PART_NUMBER,
  PART_HISTOGRAM,
} PartKind;

/* A widget that shows something of one row. */
typedef struct {
  PartKind kind;
  ImmResultCard *card;
  guint row;
  ImmResultKind statistic;
  GtkWidget *widget;
  GtkLabel *number;
  const char *explanation;
  GtkWidget *uses; /* a number's buttons, made when they are first needed */
  GtkEventController *pointer;
  GtkEventController *focus;
} Part;

struct _ImmResultCard {
  GtkBox parent_instance;
  ImmWorkbench *workbench;
  const ImmResults *results;
  GPtrArray *parts;
};

G_DEFINE_FINAL_TYPE (ImmResultCard, imm_result_card, GTK_TYPE_BOX)

static const ImmResult *
get_row (const Part *part)
{
  return &g_array_index (part->card->results->rows, ImmResult, part->row);
}

static Part *
add_part (Part part)
{
  Part *kept = g_memdup2 (&part, sizeof part);

  g_ptr_array_add (part.card->parts, kept);
  return kept;
}

static GVariant *
spell_plot (const Part *part)
{
  return g_variant_new_take_string (imm_quantity_spell_plot (
      &get_row (part)->quantity, part->card->results->tree, part->statistic));
}

/* NULL if an experiment cannot measure it. */
static GVariant *
spell_measure (const Part *part)
{
  const ImmResults *results = part->card->results;
  const ImmQuantity *quantity = &get_row (part)->quantity;
  g_autofree char *measure = imm_quantity_spell_measure (quantity, results->tree, part->statistic);
  g_autofree char *name = imm_quantity_name_measure (quantity, part->statistic);
  g_autofree char *warmup =
      imm_time_format (results->warmup, imm_tree_get_program (results->tree)->resolution);

  return measure ? g_variant_new ("(sss)", name, measure, warmup) : NULL;
}

static const struct {
  const char *word;
  const char *icon;
  const char *title;
  const char *action;
  GVariant *(*spell) (const Part *part);
} uses[] = {
  { N_ ("Plot"), "imm-plot-symbolic", N_ ("Plot over Time"), "win.plot-result", spell_plot },
  { N_ ("Measure"), "imm-measure-symbolic", N_ ("Measure in an Experiment"), "win.add-measure",
    spell_measure },
};

static void
offer_uses (GtkWidget *button, const Part *part)
{
  g_autoptr (GMenu) menu = g_menu_new ();

  for (gsize i = 0; i < G_N_ELEMENTS (uses); i++) {
    GVariant *target = uses[i].spell (part);

    if (target)
      imm_menu_append_plain (menu, _ (uses[i].title), uses[i].action, target);
  }
  imm_pop_up_menu (button, NULL, G_MENU_MODEL (menu));
}

/* They lie over the words beside the number. Over "mean" or "max" there is room only for icons. */
static GtkWidget *
make_uses (const Part *part)
{
  gboolean is_large = imm_quantity_is_of_queue (&get_row (part)->quantity);
  gboolean has_words = is_large || part->statistic == IMM_RESULT_SHARE;
  GtkBox *box = g_object_new (GTK_TYPE_BOX, "spacing", 1, "halign",
                              has_words && !is_large ? GTK_ALIGN_END : GTK_ALIGN_START, "valign",
                              is_large ? GTK_ALIGN_END : GTK_ALIGN_CENTER, NULL);

  gtk_widget_add_css_class (GTK_WIDGET (box), "result-uses");
  for (gsize i = 0; i < G_N_ELEMENTS (uses); i++) {
    GtkWidget *button = has_words ? gtk_button_new_with_label (_ (uses[i].word))
                                  : gtk_button_new_from_icon_name (uses[i].icon);

    g_object_set (button, "tooltip-text", _ (uses[i].title), "focusable", FALSE, NULL);
    gtk_accessible_reset_relation (GTK_ACCESSIBLE (button), GTK_ACCESSIBLE_RELATION_LABELLED_BY);
    imm_widget_set_label (button, _ (uses[i].title));
    gtk_box_append (box, button);
  }
  return GTK_WIDGET (box);
}

/* The buttons show with the pointer or the focus. Tab passes them by, since Enter lists the same.
 */
static void
show_uses (Part *part)
{
  gboolean is_wanted =
      gtk_event_controller_motion_contains_pointer (GTK_EVENT_CONTROLLER_MOTION (part->pointer)) ||
      gtk_event_controller_focus_contains_focus (GTK_EVENT_CONTROLLER_FOCUS (part->focus));
  GtkWidget *button;

  if (is_wanted && !part->uses) {
    part->uses = make_uses (part);
    gtk_overlay_add_overlay (GTK_OVERLAY (gtk_widget_get_parent (part->widget)), part->uses);
  }
  if (part->uses)
    gtk_widget_set_visible (part->uses, is_wanted);
  if (!is_wanted)
    return;
  button = gtk_widget_get_first_child (part->uses);
  for (gsize i = 0; i < G_N_ELEMENTS (uses); i++, button = gtk_widget_get_next_sibling (button)) {
    GVariant *target = uses[i].spell (part);

    gtk_widget_set_visible (button, target != NULL);
    if (target) {
      gtk_actionable_set_action_target_value (GTK_ACTIONABLE (button), target);
      gtk_actionable_set_action_name (GTK_ACTIONABLE (button), uses[i].action);
    }
  }
}

static GtkWidget *
make_cell (Part *part)
{
  GtkWidget *cell = g_object_new (GTK_TYPE_OVERLAY, "child", part->widget, NULL);

  part->pointer = gtk_event_controller_motion_new ();
  part->focus = gtk_event_controller_focus_new ();
  g_signal_connect_swapped (part->pointer, "notify::contains-pointer", G_CALLBACK (show_uses),
                            part);
  g_signal_connect_swapped (part->focus, "notify::contains-focus", G_CALLBACK (show_uses), part);
  gtk_widget_add_controller (cell, part->pointer);
  gtk_widget_add_controller (cell, part->focus);
  g_object_bind_property (part->widget, "visible", cell, "visible", G_BINDING_DEFAULT);
  return cell;
}

static const char *
explain_briefly (const ImmQuantity *of_queue, ImmResultKind statistic)
{
  if (statistic == IMM_RESULT_SHARE)
    return of_queue->detail >= 0 ? _ ("of the servers in use") : _ ("of the time busy");
  return statistic == IMM_RESULT_MEAN ? _ ("waiting on average") : _ ("waiting at once");
}

/* A queue's numbers are large and have their name below. The others follow a word. */
static GtkWidget *
make_number (ImmResultCard *self, guint row, ImmResultKind statistic)
{
  static const char *const words[] = { N_ ("of the time"), N_ ("mean"), N_ ("max"), N_ ("count"),
                                       N_ ("rate") };
  Part *part = add_part ((Part){ .kind = PART_NUMBER, self, row, statistic, gtk_button_new () });
  const ImmQuantity *quantity = &get_row (part)->quantity;
  gboolean is_large = imm_quantity_is_of_queue (quantity);
  g_autofree char *title = imm_quantity_describe_result (quantity, statistic);
  GtkBox *box = GTK_BOX (gtk_box_new (
      is_large ? GTK_ORIENTATION_VERTICAL : GTK_ORIENTATION_HORIZONTAL, is_large ? 0 : 5));
  GtkLabel *word = imm_text_label_new (is_large ? title : _ (words[statistic]),
                                       is_large ? "caption-heading" : "caption dim-label");

  part->number = imm_text_label_new ("", is_large ? "numeric title-2" : "numeric");
  g_object_set (part->number, "width-chars", 6, "ellipsize", PANGO_ELLIPSIZE_NONE, NULL);
  g_object_set (word, "ellipsize", PANGO_ELLIPSIZE_NONE, NULL);
  gtk_box_append (box, GTK_WIDGET (part->number));
  (is_large || statistic == IMM_RESULT_SHARE ? gtk_box_append
                                             : gtk_box_prepend) (box, GTK_WIDGET (word));
  if (is_large)
    gtk_box_append (box, GTK_WIDGET (imm_text_label_new (explain_briefly (quantity, statistic),
                                                         "caption dim-label")));
  g_object_set (part->widget, "child", box, "has-frame", FALSE, "focus-on-click", FALSE, NULL);
  g_signal_connect (part->widget, "clicked", G_CALLBACK (offer_uses), part);
  return make_cell (part);
}

static void
draw_histogram (GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
  const Part *part = data;
  const ImmBars *bars = &get_row (part)->histogram;
  gboolean is_whole = imm_quantity_is_whole (&get_row (part)->quantity);
  /* A whole number stands under the middle of its bar. */
  double middle = is_whole && bars->width == 1 ? 0 : 0.5;
  ImmPlotPoint points[IMM_MOST_BARS];
  ImmPlotSeries series = {
    .points = points, .n_points = bars->n_bars, .style = IMM_PLOT_BARS, .bar_width = bars->width
  };
  ImmPlot plot = {
    .series = &series,
    .n_series = 1,
    .includes_zero = TRUE,
    .has_whole_x = is_whole,
    .has_whole_y = TRUE,
    .x_limits = { TRUE, TRUE, bars->low + (middle - 0.5) * bars->width,
                  bars->low + (bars->n_bars + middle - 0.5) * bars->width },
  };

  for (guint i = 0; i < bars->n_bars; i++)
    points[i] =
        (ImmPlotPoint){ bars->low + (i + middle) * bars->width, (double) bars->counts[i], 0 };
  imm_plot_draw (cr, &plot, imm_shell_get_theme (part->card->workbench->shell), width, height);
}

static GtkWidget *
make_histogram (ImmResultCard *self, guint row, const char *title)
{
  GtkWidget *area = g_object_new (GTK_TYPE_DRAWING_AREA, "content-height", HISTOGRAM_HEIGHT,
                                  "accessible-role", GTK_ACCESSIBLE_ROLE_IMG, NULL);
  g_autofree char *label = g_strdup_printf (_ ("Histogram: %s"), title);

  imm_widget_set_label (area, label);
  gtk_widget_set_tooltip_text (area, label);
  gtk_drawing_area_set_draw_func (
      GTK_DRAWING_AREA (area), draw_histogram,
      add_part ((Part){ .kind = PART_HISTOGRAM, self, row, .widget = area }), NULL);
  g_signal_connect_object (self->workbench->shell, "theme-changed",
                           G_CALLBACK (gtk_widget_queue_draw), area, G_CONNECT_SWAPPED);
  return area;
}

static void
add_row (ImmResultCard *self, GtkGrid *grid, int line, guint row)
{
  const ImmQuantity *quantity = &g_array_index (self->results->rows, ImmResult, row).quantity;
  g_autofree char *title = imm_quantity_describe (quantity);
  GtkWidget *label = GTK_WIDGET (imm_text_label_new (title, "result-title"));
  int column = 1;

  g_object_set (label, "hexpand", TRUE, "ellipsize", PANGO_ELLIPSIZE_END, "max-width-chars", 19,
                "tooltip-text", title, NULL);
  add_part ((Part){ .kind = PART_TITLE, self, row, .widget = label });
  gtk_grid_attach (grid, label, 0, line, 1, 1);
  for (ImmResultKind statistic = 0; statistic < IMM_N_RESULT_KINDS; statistic++)
    if (imm_quantity_has (quantity, statistic))
      gtk_grid_attach (grid, make_number (self, row, statistic), column++, line,
                       statistic == IMM_RESULT_SHARE ? 2 : 1, 1);
  if (imm_quantity_is_sampled (quantity))
    gtk_grid_attach (grid, make_histogram (self, row, title), 0, line + 1, 3, 1);
}

static GtkWidget *
make_heading (const ImmInstance *instance, const char *name)
{
  GtkBox *box = g_object_new (GTK_TYPE_BOX, "spacing", 6, NULL);
  GtkLabel *labels[] = { imm_text_label_new (name, "heading result-title"),
                         imm_text_label_new (imm_instance_get_parent (instance)
                                                 ? instance->model->name
                                                 : _ ("the whole model"),
                                             "dim-label") };

  for (gsize i = 0; i < G_N_ELEMENTS (labels); i++) {
    g_object_set (labels[i], "ellipsize", PANGO_ELLIPSIZE_MIDDLE, "max-width-chars", 20, NULL);
    gtk_box_append (box, GTK_WIDGET (labels[i]));
  }
  return GTK_WIDGET (box);
}

/* An input that nothing reaches, and a field that is always the same, would only be clutter. */
static gboolean
is_dull (const ImmResult *row)
{
  switch (row->quantity.kind) {
  case IMM_QUANTITY_INPUT:
    return row->values[IMM_RESULT_COUNT] == 0;
  case IMM_QUANTITY_SENT:
    return row->quantity.detail >= 0 && row->histogram.n_bars < 2;
  case IMM_QUANTITY_AGE:
    return !(row->values[IMM_RESULT_MAXIMUM] > 1e-9);
  default:
    return FALSE;
  }
}

static void
show_number (Part *part)
{
  const ImmResult *row = get_row (part);
  const char *explanation = imm_results_explain (part->card->results, row, part->statistic);
  g_autofree char *text = imm_result_format (row, part->statistic);

  if (explanation != part->explanation)
    gtk_widget_set_tooltip_text (part->widget, part->explanation = explanation);
  if (!g_str_equal (text, gtk_label_get_text (part->number))) {
    g_autofree char *component = imm_instance_describe (row->quantity.instance);
    g_autofree char *title = imm_quantity_describe_result (&row->quantity, part->statistic);
    g_autofree char *label = g_strdup_printf ("%s: %s %s", component, title, text);

    gtk_label_set_text (part->number, text);
    gtk_accessible_reset_relation (GTK_ACCESSIBLE (part->widget),
                                   GTK_ACCESSIBLE_RELATION_LABELLED_BY);
    imm_widget_set_label (part->widget, label);
  }
}

void
imm_result_card_show (ImmResultCard *self, const ImmResults *results)
{
  self->results = results;
  for (guint i = 0; i < self->parts->len; i++) {
    Part *part = self->parts->pdata[i];
    const ImmResult *row = get_row (part);

    gtk_widget_set_visible (part->widget, !is_dull (row) && (part->kind != PART_HISTOGRAM ||
                                                             row->histogram.n_bars > 1));
    if (part->kind == PART_NUMBER)
      show_number (part);
    else if (part->kind == PART_HISTOGRAM)
      gtk_widget_queue_draw (part->widget);
    /* A measure includes the warm-up, which may have changed. */
    if (part->uses)
      show_uses (part);
  }
}

static void
imm_result_card_finalize (GObject *object)
{
  g_ptr_array_unref (IMM_RESULT_CARD (object)->parts);
  G_OBJECT_CLASS (imm_result_card_parent_class)->finalize (object);
}

static void
imm_result_card_class_init (ImmResultCardClass *class)
{
  G_OBJECT_CLASS (class)->finalize = imm_result_card_finalize;
}

static void
imm_result_card_init (ImmResultCard *self)
{
  self->parts = g_ptr_array_new_with_free_func (g_free);
  gtk_widget_add_css_class (GTK_WIDGET (self), "result-card");
}

ImmResultCard *
imm_result_card_new (ImmWorkbench *workbench, const ImmResults *results, guint first, guint end)
{
  ImmResultCard *self = g_object_new (IMM_TYPE_RESULT_CARD, "orientation", GTK_ORIENTATION_VERTICAL,
                                      "valign", GTK_ALIGN_START, NULL);
  const ImmInstance *instance = g_array_index (results->rows, ImmResult, first).quantity.instance;
  g_autofree char *name = imm_instance_describe (instance);
  GtkBox *large = g_object_new (GTK_TYPE_BOX, "homogeneous", TRUE, NULL);
  GtkGrid *grid = GTK_GRID (gtk_grid_new ());

  self->workbench = workbench;
  self->results = results;
  gtk_box_append (GTK_BOX (self), make_heading (instance, name));
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (large));
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (grid));
  for (guint row = first; row < MIN (end, first + MOST_ROWS); row++) {
    const ImmQuantity *quantity = &g_array_index (results->rows, ImmResult, row).quantity;

    if (!imm_quantity_is_of_queue (quantity))
      add_row (self, grid, 2 * (int) (row - first), row);
    for (ImmResultKind statistic = 0; statistic < IMM_N_RESULT_KINDS; statistic++)
      if (imm_quantity_is_of_queue (quantity) && imm_quantity_has (quantity, statistic))
        gtk_box_append (large, make_number (self, row, statistic));
  }
  if (end > first + MOST_ROWS)
    gtk_box_append (GTK_BOX (self), GTK_WIDGET (imm_text_label_new (_ ("The export has more rows."),
                                                                    "dim-label result-title")));
  imm_result_card_show (self, results);
  return self;
}
