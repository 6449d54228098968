#include "app/panels/dashboard/control.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "app/widgets/helpers.h"
#include "base/abbreviation.h"
#include "config.h"
#include "dashboard/parameter-use.h"

/* A drag sends a value at most this often. */
#define TICK_MS 80
/* For so long, frames that are still on their way leave the control as the user put it. */
#define HOLD_TICKS 5

struct _ImmControl {
  GtkBox parent_instance;
  GtkBox *row;
  GtkLabel *name;
  GtkLabel *value;
  GtkWidget *restart;
  GtkLabel *restart_reason;
  GtkWidget *input; /* the widget of its kind */

  ImmShownDashboard *shown;
  ImmItemKind kind;
  int position;
  const ImmReadout *own; /* in place of one of the dashboard's */
  const ImmItem *item;   /* only compared, to tell when the text has changed */
  guint load;
  gboolean is_showing; /* so a signal is not the user's doing */
  char *parameter;     /* as for --set */
  char *wanted;        /* the value that is on show */
  gboolean is_unsent;
  char *refused; /* the value that needs a new run */
  guint timer;
  guint ticks_left;
};

G_DEFINE_FINAL_TYPE (ImmControl, imm_control, GTK_TYPE_BOX)

static const ImmReadout *
get_readout (ImmControl *self)
{
  return self->own != NULL ? self->own
                           : imm_shown_dashboard_get_readout (self->shown, self->position);
}

static gboolean
is_dragged (ImmControl *self)
{
  return gtk_widget_has_css_class (self->input, "dragging");
}

/* It frees the reason. */
static void
offer_restart (ImmControl *self, const char *value, char *reason)
{
  g_free (self->refused);
  self->refused = g_strdup (value);
  gtk_label_set_text (self->restart_reason, reason);
  gtk_widget_show (self->restart);
  g_free (reason);
}

static gboolean
is_read_only_at_start (ImmControl *self)
{
  const ImmSubject *subject = get_readout (self)->item->subjects;
  const ImmInstance *instance = imm_runner_find (self->shown->workbench->runner, subject->path);

  return instance != NULL && imm_parameter_is_read_only_at_start (instance, subject->member);
}

static void
send_wanted (ImmControl *self)
{
  g_autoptr (ImmFrame) frame = imm_frame_ref (self->shown->view->frame);

  self->is_unsent = FALSE;
  if (imm_runner_steer (self->shown->workbench->runner, frame, self->parameter, self->wanted) &&
      is_read_only_at_start (self))
    offer_restart (self, self->wanted,
                   g_strdup_printf (_ ("%s counts only at the start of a run."), self->parameter));
}

static gboolean
on_tick (gpointer data)
{
  ImmControl *self = data;

  if (self->is_unsent)
    send_wanted (self);
  else if (!is_dragged (self))
    self->ticks_left--;
  if (self->ticks_left > 0)
    return G_SOURCE_CONTINUE;
  self->timer = 0;
  imm_control_show (self, self->position);
  return G_SOURCE_REMOVE;
}

static void
want (ImmControl *self, const char *value)
{
  gboolean is_first = self->timer == 0;

  if (self->is_showing || g_strcmp0 (value, self->wanted) == 0)
    return;
  g_free (self->wanted);
  self->wanted = g_strdup (value);
  self->is_unsent = TRUE;
  self->ticks_left = HOLD_TICKS;
  if (is_first)
    self->timer = g_timeout_add (TICK_MS, on_tick, self);
  if (is_first || !is_dragged (self))
    send_wanted (self);
}

/* Sliders */

static gboolean
is_whole (const ImmReadout *readout)
{
  return imm_type_get_read (readout->item->subjects->type)->kind == IMM_TYPE_INT;
}

/* A slider moves the number in a random argument such as "exponential(12)". This gives the length
 * of what comes before that number. */
static int
measure_call (const char *value)
{
  const char *bracket = value != NULL ? strchr (value, '(') : NULL;

  return bracket != NULL ? (int) (bracket - value) + 1 : 0;
}

/* NaN unless the argument is a number, or a call with just one. */
static double
read_random_number (const char *value)
{
  const char *start = value + measure_call (value);
  char *end;
  double number = g_ascii_strtod (start, &end);

  return end > start && g_str_equal (end, start > value ? ")" : "") ? number : NAN;
}

static double
get_step (const ImmReadout *readout)
{
  double by = readout->settings[IMM_SETTING_BY];
  double range = readout->settings[IMM_SETTING_HIGH] - readout->settings[IMM_SETTING_LOW];

  if (is_whole (readout))
    return by >= 1 ? round (by) : 1;
  return by > 0 ? by : pow (10, floor (log10 (range / 50)));
}

static void
show_number (ImmControl *self, double number)
{
  g_autofree char *brief = imm_abbreviate_number (number);

  if (!g_str_equal (brief, gtk_label_get_text (self->value)))
    gtk_label_set_text (self->value, brief);
}

static void
on_slid (ImmControl *self)
{
  const ImmReadout *readout = get_readout (self);
  double step = get_step (readout), low = readout->settings[IMM_SETTING_LOW];
  double origin = readout->settings[IMM_SETTING_BY] > 0 ? low : 0;
  double steps = round ((gtk_range_get_value (GTK_RANGE (self->input)) - origin) / step);
  double number = origin + steps * step;
  char digits[G_ASCII_DTOSTR_BUF_SIZE];

  if (self->is_showing)
    return;
  /* What is left of a zero after rounding. */
  if (fabs (number) < step * 1e-9)
    number = 0;
  number = CLAMP (number, low, readout->settings[IMM_SETTING_HIGH]);
  if (is_whole (readout))
    number = round (number);
  show_number (self, number);
  g_ascii_formatd (digits, sizeof digits, "%.14g", number);

  int n_kept = measure_call (self->wanted);
  g_autofree char *value =
      n_kept > 0 ? g_strdup_printf ("%.*s%s)", n_kept, self->wanted, digits) : g_strdup (digits);
  want (self, value);
}

static void
show_slider (ImmControl *self, const ImmReadout *readout, double number)
{
  GtkAdjustment *adjustment = gtk_range_get_adjustment (GTK_RANGE (self->input));
  double low = readout->settings[IMM_SETTING_LOW], high = readout->settings[IMM_SETTING_HIGH];
  gboolean has_range = high > low && isfinite (high - low);

  if (readout->item->subjects->type->drawn != NULL) {
    number = self->wanted != NULL ? read_random_number (self->wanted) : NAN;
    has_range &= !isnan (number);
  }
  gtk_widget_set_sensitive (self->input, has_range);
  show_number (self, number);
  if (!has_range)
    return;
  number = isnan (number) ? low : CLAMP (number, low, high);
  if (number != gtk_adjustment_get_value (adjustment) ||
      low != gtk_adjustment_get_lower (adjustment) ||
      high != gtk_adjustment_get_upper (adjustment) ||
      get_step (readout) != gtk_adjustment_get_step_increment (adjustment))
    gtk_adjustment_configure (adjustment, number, low, high, get_step (readout),
                              MAX ((high - low) / 10, get_step (readout)), 0);
}

/* The wheel is left to scroll the dashboard, and must not steer by accident. */
static void
ignore_wheel (GtkWidget *widget)
{
  g_autoptr (GListModel) controllers = gtk_widget_observe_controllers (widget);

  for (guint i = 0; i < g_list_model_get_n_items (controllers); i++) {
    g_autoptr (GtkEventController) controller = g_list_model_get_item (controllers, i);

    if (GTK_IS_EVENT_CONTROLLER_SCROLL (controller))
      gtk_event_controller_set_propagation_phase (controller, GTK_PHASE_NONE);
  }
}

/* The other kinds */

static void
on_switched (ImmControl *self)
{
  want (self, gtk_switch_get_active (GTK_SWITCH (self->input)) ? "true" : "false");
}

static void
on_chosen (ImmControl *self)
{
  GtkStringObject *option = gtk_drop_down_get_selected_item (GTK_DROP_DOWN (self->input));

  if (option != NULL)
    want (self, gtk_string_object_get_string (option));
}

/* A value that is none of the options is listed after them. */
static void
show_chooser (ImmControl *self, const ImmReadout *readout, const char *value)
{
  GtkStringList *list = GTK_STRING_LIST (gtk_drop_down_get_model (GTK_DROP_DOWN (self->input)));
  guint n_listed = g_list_model_get_n_items (G_LIST_MODEL (list)), chosen = 0;
  g_autoptr (GPtrArray) options = g_ptr_array_new_null_terminated (0, NULL, TRUE);
  gboolean is_same;

  for (const char *const *option = readout->options; *option != NULL; option++)
    g_ptr_array_add (options, (gpointer) *option);
  if (!g_ptr_array_find_with_equal_func (options, value, g_str_equal, &chosen)) {
    chosen = options->len;
    g_ptr_array_add (options, (gpointer) value);
  }
  is_same = options->len == n_listed;
  for (guint i = 0; is_same && i < n_listed; i++)
    is_same = g_str_equal (gtk_string_list_get_string (list, i), options->pdata[i]);
  if (!is_same)
    gtk_string_list_splice (list, 0, n_listed, (const char *const *) options->pdata);
  gtk_drop_down_set_selected (GTK_DROP_DOWN (self->input), chosen);
}

static void
on_clicked (ImmControl *self)
{
  const ImmSubject *port = get_readout (self)->item->subjects;

  imm_session_inject (imm_runner_get_session (self->shown->workbench->runner), IMM_TIME_NOW,
                      port->path, port->member, port->value);
}

static GtkWidget *
make_input (ImmControl *self)
{
  GtkWidget *input;

  switch (self->kind) {
  case IMM_ITEM_SLIDER:
    input = g_object_new (GTK_TYPE_SCALE, "hexpand", TRUE, "valign", GTK_ALIGN_CENTER,
                          "round-digits", -1, NULL);
    ignore_wheel (input);
    g_signal_connect_swapped (input, "value-changed", G_CALLBACK (on_slid), self);
    return input;
  case IMM_ITEM_SWITCH:
    input = g_object_new (GTK_TYPE_SWITCH, "halign", GTK_ALIGN_END, NULL);
    g_signal_connect_swapped (input, "notify::active", G_CALLBACK (on_switched), self);
    break;
  case IMM_ITEM_CHOOSER:
    input = gtk_drop_down_new (G_LIST_MODEL (gtk_string_list_new (NULL)), NULL);
    gtk_widget_set_focus_on_click (gtk_widget_get_first_child (input), FALSE);
    g_signal_connect_swapped (input, "notify::selected", G_CALLBACK (on_chosen), self);
    break;
  default:
    input = gtk_button_new_with_label ("");
    gtk_label_set_ellipsize (GTK_LABEL (gtk_button_get_child (GTK_BUTTON (input))),
                             PANGO_ELLIPSIZE_END);
    g_signal_connect_swapped (input, "clicked", G_CALLBACK (on_clicked), self);
  }
  /* After a click, Space must still run and pause. */
  g_object_set (input, "hexpand", TRUE, "valign", GTK_ALIGN_CENTER, "focus-on-click", FALSE, NULL);
  return input;
}

/* A change of the structure */

static void
on_restart_needed (ImmControl *self, const char *message, const char *setting)
{
  g_autofree char *prefix = g_strconcat (self->parameter, "=", NULL);

  if (self->parameter == NULL || !g_str_has_prefix (setting, prefix))
    return;
  setting += strlen (prefix);
  offer_restart (
      self, setting,
      /* Translators: a parameter and its new value. */
      g_strdup_printf (_ ("%s = %s alters the model’s structure, so it needs a new run."),
                       self->parameter, setting));
}

static void
on_dismiss (ImmControl *self)
{
  gtk_widget_hide (self->restart);
}

static void
on_start_again (ImmControl *self)
{
  on_dismiss (self);
  imm_runner_start_again (self->shown->workbench->runner, self->parameter, self->refused);
}

static gboolean
query_tooltip (GtkWidget *widget, int x, int y, gboolean by_keyboard, GtkTooltip *tooltip)
{
  ImmControl *self = IMM_CONTROL (widget);
  const ImmSubject *subject = get_readout (self)->item->subjects;
  g_autofree char *text = self->kind == IMM_ITEM_BUTTON
                              ? g_strdup_printf (_ ("Inject %s"), subject->name)
                              : g_strdup_printf ("%s = %s", self->parameter, self->wanted);

  gtk_tooltip_set_text (tooltip, text);
  return !is_dragged (self) && !gtk_widget_get_visible (self->restart);
}

static void
imm_control_unroot (GtkWidget *widget)
{
  g_clear_handle_id (&IMM_CONTROL (widget)->timer, g_source_remove);
  GTK_WIDGET_CLASS (imm_control_parent_class)->unroot (widget);
}

static void
imm_control_finalize (GObject *object)
{
  ImmControl *self = IMM_CONTROL (object);

  g_free (self->parameter);
  g_free (self->wanted);
  g_free (self->refused);
  g_object_unref (self->shown);
  G_OBJECT_CLASS (imm_control_parent_class)->finalize (object);
}

static void
imm_control_class_init (ImmControlClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = imm_control_finalize;
  widget_class->unroot = imm_control_unroot;
  widget_class->query_tooltip = query_tooltip;
  gtk_widget_class_set_template_from_resource (widget_class,
                                               IMM_RESOURCE_PREFIX "/ui/dashboard/control.ui");
  gtk_widget_class_bind_template_child (widget_class, ImmControl, row);
  gtk_widget_class_bind_template_child (widget_class, ImmControl, name);
  gtk_widget_class_bind_template_child (widget_class, ImmControl, value);
  gtk_widget_class_bind_template_child (widget_class, ImmControl, restart);
  gtk_widget_class_bind_template_child (widget_class, ImmControl, restart_reason);
  gtk_widget_class_bind_template_callback (widget_class, on_start_again);
  gtk_widget_class_bind_template_callback (widget_class, on_dismiss);
}

static void
imm_control_init (ImmControl *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

GtkWidget *
imm_control_new (ImmShownDashboard *shown, ImmItemKind kind, GtkSizeGroup *names)
{
  ImmControl *self = g_object_new (IMM_TYPE_CONTROL, NULL);

  self->shown = g_object_ref (shown);
  self->kind = kind;
  self->input = make_input (self);
  gtk_box_insert_child_after (self->row, self->input, GTK_WIDGET (self->name));
  gtk_widget_set_visible (GTK_WIDGET (self->name), kind != IMM_ITEM_BUTTON);
  gtk_widget_set_visible (GTK_WIDGET (self->value), kind == IMM_ITEM_SLIDER);
  if (kind == IMM_ITEM_SLIDER || kind == IMM_ITEM_CHOOSER)
    gtk_size_group_add_widget (names, GTK_WIDGET (self->name));
  else
    gtk_label_set_max_width_chars (self->name, -1);
  g_signal_connect_object (imm_runner_get_session (shown->workbench->runner), "restart-needed",
                           G_CALLBACK (on_restart_needed), self, G_CONNECT_SWAPPED);
  return GTK_WIDGET (self);
}

ImmItemKind
imm_control_get_kind (ImmControl *self)
{
  return self->kind;
}

static void
show_item (ImmControl *self, const ImmItem *item)
{
  const ImmSubject *subject = item->subjects;

  g_free (self->parameter);
  self->parameter =
      self->kind == IMM_ITEM_BUTTON
          ? NULL
          : g_strconcat (subject->path, *subject->path != '\0' ? "." : "", subject->member, NULL);
  gtk_label_set_text (self->name, item->title);
  imm_widget_set_label (self->input, item->title);
  if (self->kind == IMM_ITEM_BUTTON)
    gtk_label_set_text (GTK_LABEL (gtk_button_get_child (GTK_BUTTON (self->input))), item->title);
  on_dismiss (self);
}

void
imm_control_show (ImmControl *self, int position)
{
  const ImmFrame *frame = self->shown->view->frame;
  const ImmReadout *readout;
  const ImmFrameParameter *changed;
  double number;

  self->position = position;
  readout = get_readout (self);
  if (readout->item != self->item || frame->load != self->load)
    show_item (self, readout->item);
  self->item = readout->item;
  self->load = frame->load;
  if (self->kind == IMM_ITEM_BUTTON || self->timer != 0 || is_dragged (self))
    return;

  changed = imm_frame_find_parameter (frame, self->parameter);
  number = changed != NULL ? changed->number : readout->subjects->number;
  g_free (self->wanted);
  self->wanted = g_strdup (changed != NULL ? changed->value : readout->subjects->exact);
  self->is_showing = TRUE;
  if (self->kind == IMM_ITEM_SLIDER)
    show_slider (self, readout, number);
  else if (self->kind == IMM_ITEM_SWITCH)
    gtk_switch_set_active (GTK_SWITCH (self->input), number != 0);
  else
    show_chooser (self, readout, self->wanted);
  self->is_showing = FALSE;
}

void
imm_control_show_own (ImmControl *self, const ImmReadout *readout)
{
  self->own = readout;
  imm_control_show (self, -1);
}
