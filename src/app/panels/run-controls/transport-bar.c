#include "app/panels/run-controls/transport-bar.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/panels/run-controls/clock.h"
#include "app/panels/run-controls/speed-control.h"
#include "app/widgets/helpers.h"
#include "config.h"
#include "debugger/run-setup.h"
#include "edit/dashboard/lines.h"

/* A step that takes longer turns the Run button into Stop. */
#define STEP_PATIENCE_MS 250

/* As step(…) spells them. */
static const char *const stride_names[] = {
  [IMM_STRIDE_CYCLE] = "cycle", [IMM_STRIDE_INSTANT] = "instant", [IMM_STRIDE_PART] = "part"
};

struct _ImmTransportBar {
  GtkBox parent_instance;
  GtkWidget *notice_area;
  GtkLabel *notice;
  GtkBox *buttons;
  GtkWidget *run;
  GtkDropDown *stride;
  AdwBin *clock;
  GtkRange *scrubber;
  GtkEditable *until;
  AdwBin *speed_place;
  GtkButton *formalism;
  GtkBox *tools;

  ImmWorkbench *workbench;
  gboolean is_moving;
  ImmSpeedControl *speed;
  ImmStride opening_stride; /* the text's */
  guint patience;
};

G_DEFINE_FINAL_TYPE (ImmTransportBar, imm_transport_bar, GTK_TYPE_BOX)

static ImmSession *
get_session (ImmTransportBar *self)
{
  return imm_runner_get_session (self->workbench->runner);
}

static void
set_moving (ImmTransportBar *self, gboolean is_moving)
{
  const char *name = is_moving ? _ ("Pause") : _ ("Run");

  if (is_moving == self->is_moving)
    return;
  self->is_moving = is_moving;
  gtk_button_set_icon_name (GTK_BUTTON (self->run), is_moving ? "media-playback-pause-symbolic"
                                                              : "media-playback-start-symbolic");
  gtk_widget_set_tooltip_text (self->run, name);
  imm_widget_set_label (self->run, name);
}

static void
move_scrubber (ImmTransportBar *self, const ImmFrame *frame)
{
  double horizon = imm_time_to_real (frame->horizon, frame->resolution);

  gtk_widget_set_sensitive (GTK_WIDGET (self->scrubber), horizon > 0);
  gtk_adjustment_configure (gtk_range_get_adjustment (self->scrubber),
                            imm_time_to_real (frame->now, frame->resolution), 0,
                            horizon > 0 ? horizon : 1, horizon / 100, horizon / 10, 0);
}

static void
enable_actions (ImmTransportBar *self, const ImmFrame *frame)
{
  static const char *const forward[] = { "step", "step-instant", "step-part" };
  static const char *const with_run[] = {
    "inject",          "load-inputs", "export-trace", "export-page", "export-diagram-animation",
    "switch-formalism"
  };
  gboolean has_run = frame->tree != NULL;
  gboolean has_begun = has_run && (frame->cycle > 0 || frame->now > 0 || frame->step >= 0 ||
                                   frame->part != IMM_PART_NONE);

  for (gsize i = 0; i < G_N_ELEMENTS (forward); i++)
    imm_shell_enable_action (self->workbench->shell, forward[i],
                             frame->status != IMM_FRAME_FAILED &&
                                 frame->status != IMM_FRAME_FINISHED);
  for (gsize i = 0; i < G_N_ELEMENTS (with_run); i++)
    imm_shell_enable_action (self->workbench->shell, with_run[i], has_run);
  imm_shell_enable_action (self->workbench->shell, "step-back", has_begun);
  imm_shell_enable_action (self->workbench->shell, "reset", has_begun);
  imm_shell_enable_action (self->workbench->shell, "save-inputs",
                           frame->n_inputs > 0 || imm_frame_has_strokes (frame));
}

static void
mention_engine_once (ImmTransportBar *self, const ImmFrame *frame)
{
  static gboolean is_mentioned;
  g_autofree char *text = NULL;

  if (frame->engine_note == NULL || is_mentioned)
    return;
  is_mentioned = TRUE;
  text = g_strdup_printf (_ ("This model could run faster. %s"), frame->engine_note);
  imm_transport_bar_show_notice (self, text);
}

static void
on_frame (ImmTransportBar *self)
{
  const ImmFrame *frame = imm_runner_get_frame (self->workbench->runner);

  if (frame->status == IMM_FRAME_RUNNING || imm_session_is_settled (get_session (self)))
    set_moving (self, frame->status == IMM_FRAME_RUNNING);
  if (frame->tree != NULL)
    gtk_button_set_label (self->formalism, frame->classic ? _ ("Classic") : _ ("Parallel"));
  move_scrubber (self, frame);
  enable_actions (self, frame);
  mention_engine_once (self, frame);
}

static void
hide_notice (ImmTransportBar *self)
{
  gtk_widget_hide (self->notice_area);
}

static const ImmDashboard *
get_dashboard (ImmTransportBar *self)
{
  const ImmInstance *root = imm_runner_find (self->workbench->runner, "");

  return root != NULL ? root->model->dashboard : NULL;
}

static void
on_model_changed (ImmTransportBar *self)
{
  const ImmDashboard *dashboard = get_dashboard (self);
  ImmStride stride = IMM_STRIDE_CYCLE;

  hide_notice (self);
  for (guint i = 0; dashboard != NULL && i < G_N_ELEMENTS (stride_names); i++)
    if (g_strcmp0 (dashboard->step, stride_names[i]) == 0)
      stride = i;
  if (stride != self->opening_stride)
    gtk_drop_down_set_selected (self->stride, stride);
  self->opening_stride = stride;
}

/* Nothing is written if the text has an error, or the root is in another file. */
static void
write_setting (ImmTransportBar *self, const ImmNode *line, const char *text)
{
  const ImmTree *tree = imm_runner_get_tree (self->workbench->runner);
  g_autoptr (GError) error = NULL;
  g_autoptr (ImmPatch) patch = NULL;

  if (text == NULL || !imm_runner_is_current (self->workbench->runner))
    return;
  patch = imm_edit_dashboard_line (imm_tree_get_program (tree), imm_tree_get_root (tree)->model,
                                   line, text, &error);
  if (patch != NULL)
    imm_document_apply (self->workbench->document, patch);
}

/* Not before, so that watching at another speed is no edit. */
static void
on_saving (ImmTransportBar *self)
{
  g_autofree char *speed = NULL;
  g_autofree char *step = NULL;

  if (!imm_document_is_current (self->workbench->document))
    imm_document_check (self->workbench->document);
  speed = imm_speed_control_spell_change (self->speed);
  if (imm_transport_bar_get_stride (self) != self->opening_stride)
    step = g_strdup_printf ("step(%s)", stride_names[imm_transport_bar_get_stride (self)]);
  write_setting (self, get_dashboard (self) ? get_dashboard (self)->speed_node : NULL, speed);
  write_setting (self, get_dashboard (self) ? get_dashboard (self)->step_node : NULL, step);
}

static gboolean
on_scrubbed (ImmTransportBar *self, GtkScrollType scroll, double value)
{
  const ImmFrame *frame = imm_runner_get_frame (self->workbench->runner);
  double horizon = imm_time_to_real (frame->horizon, frame->resolution);
  double grain = pow (10, floor (log10 (horizon / 100)));
  ImmTime time;

  if (value <= 0)
    imm_session_reset (get_session (self));
  else if (value >= horizon)
    imm_session_seek_time (get_session (self), frame->horizon);
  else if (imm_time_from_real (round (value / grain) * grain, frame->resolution, &time))
    imm_session_seek_time (get_session (self), MIN (time, frame->horizon));
  return TRUE;
}

static gboolean
read_until (ImmTransportBar *self, ImmTime *until)
{
  g_autofree char *text = g_strstrip (g_strdup (gtk_editable_get_text (self->until)));

  *until = IMM_TIME_NEVER;
  return *text == '\0' ||
         imm_time_parse (text, imm_runner_get_frame (self->workbench->runner)->resolution, until);
}

ImmTime
imm_transport_bar_get_until (ImmTransportBar *self)
{
  ImmTime until;

  return read_until (self, &until) ? until : IMM_TIME_NEVER;
}

static void
on_until_changed (ImmTransportBar *self)
{
  ImmTime until;

  if (read_until (self, &until))
    gtk_widget_remove_css_class (GTK_WIDGET (self->until), "error");
  else
    gtk_widget_add_css_class (GTK_WIDGET (self->until), "error");
}

static void
start_run (ImmTransportBar *self)
{
  const ImmFrame *frame = imm_runner_get_frame (self->workbench->runner);
  ImmTime until;

  if (!read_until (self, &until)) {
    imm_shell_toast (self->workbench->shell,
                     _ ("“%s” is not a time. Give a number such as 100, or none."),
                     gtk_editable_get_text (self->until));
    return;
  }
  if (imm_session_is_settled (get_session (self)) &&
      (frame->status == IMM_FRAME_FAILED || (frame->now >= until && frame->next > until) ||
       (frame->status == IMM_FRAME_FINISHED &&
        !(imm_speed_control_keeps_to_clock (self->speed) &&
          imm_instance_count_inputs (imm_tree_get_root (frame->tree)) > 0))))
    imm_runner_start_again (self->workbench->runner, NULL, NULL);
  imm_session_run (get_session (self), until);
  set_moving (self, TRUE);
}

static void
on_until_activated (ImmTransportBar *self)
{
  ImmTime until;

  if (!read_until (self, &until)) {
    start_run (self);
    return;
  }
  if (until <= imm_runner_get_frame (self->workbench->runner)->now)
    imm_session_seek_time (get_session (self), until);
  else
    start_run (self);
  gtk_widget_grab_focus (self->run);
}

void
imm_transport_bar_toggle_run (ImmTransportBar *self)
{
  if (self->is_moving)
    imm_session_stop (get_session (self));
  else
    start_run (self);
}

static gboolean
lose_patience (gpointer data)
{
  ImmTransportBar *self = data;

  self->patience = 0;
  if (!imm_session_is_settled (get_session (self)))
    set_moving (self, TRUE);
  return G_SOURCE_REMOVE;
}

void
imm_transport_bar_step (ImmTransportBar *self, ImmStride stride)
{
  imm_session_step (get_session (self), stride);
  g_clear_handle_id (&self->patience, g_source_remove);
  self->patience = g_timeout_add (STEP_PATIENCE_MS, lose_patience, self);
}

ImmStride
imm_transport_bar_get_stride (ImmTransportBar *self)
{
  return (ImmStride) gtk_drop_down_get_selected (self->stride);
}

void
imm_transport_bar_focus_until (ImmTransportBar *self)
{
  gtk_widget_grab_focus (GTK_WIDGET (self->until));
}

void
imm_transport_bar_show_notice (ImmTransportBar *self, const char *text)
{
  gtk_label_set_text (self->notice, text);
  gtk_widget_show (self->notice_area);
}

ImmWorkbench *
imm_transport_bar_get_workbench (ImmTransportBar *self)
{
  return self->workbench;
}

static void
on_notice (ImmTransportBar *self, const char *message)
{
  imm_shell_toast (self->workbench->shell, "%s", message);
}

static void
imm_transport_bar_dispose (GObject *object)
{
  ImmTransportBar *self = IMM_TRANSPORT_BAR (object);

  g_clear_handle_id (&self->patience, g_source_remove);
  g_clear_object (&self->workbench);
  G_OBJECT_CLASS (imm_transport_bar_parent_class)->dispose (object);
}

static void
imm_transport_bar_class_init (ImmTransportBarClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = imm_transport_bar_dispose;
  gtk_widget_class_set_template_from_resource (widget_class,
                                               IMM_RESOURCE_PREFIX "/ui/run-controls/bar.ui");
  gtk_widget_class_bind_template_child (widget_class, ImmTransportBar, notice_area);
  gtk_widget_class_bind_template_child (widget_class, ImmTransportBar, notice);
  gtk_widget_class_bind_template_child (widget_class, ImmTransportBar, buttons);
  gtk_widget_class_bind_template_child (widget_class, ImmTransportBar, stride);
  gtk_widget_class_bind_template_child (widget_class, ImmTransportBar, clock);
  gtk_widget_class_bind_template_child (widget_class, ImmTransportBar, scrubber);
  gtk_widget_class_bind_template_child (widget_class, ImmTransportBar, until);
  gtk_widget_class_bind_template_child (widget_class, ImmTransportBar, speed_place);
  gtk_widget_class_bind_template_child (widget_class, ImmTransportBar, formalism);
  gtk_widget_class_bind_template_child (widget_class, ImmTransportBar, tools);
  gtk_widget_class_bind_template_callback (widget_class, hide_notice);
  gtk_widget_class_bind_template_callback (widget_class, on_scrubbed);
  gtk_widget_class_bind_template_callback (widget_class, on_until_activated);
  gtk_widget_class_bind_template_callback (widget_class, on_until_changed);
}

static void
imm_transport_bar_init (ImmTransportBar *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));

  self->run = imm_icon_button_new ("media-playback-start-symbolic", _ ("Run"), "win.run");
  gtk_button_set_has_frame (GTK_BUTTON (self->run), TRUE);
  gtk_widget_add_css_class (self->run, "suggested-action");
  gtk_widget_add_css_class (self->run, "circular");
  gtk_box_append (self->buttons,
                  imm_icon_button_new ("media-skip-backward-symbolic", _ ("Reset"), "win.reset"));
  gtk_box_append (self->buttons,
                  imm_icon_button_new ("imm-step-back-symbolic", _ ("Step Back"), "win.step-back"));
  gtk_box_append (self->buttons, self->run);
  gtk_box_append (self->buttons, imm_icon_button_new ("imm-step-symbolic", _ ("Step"), "win.step"));

  gtk_box_append (self->tools,
                  imm_icon_button_new ("imm-inject-symbolic", _ ("Inject an Input"), "win.inject"));
  gtk_box_append (self->tools, imm_icon_button_new ("imm-breakpoint-symbolic", _ ("Breakpoints"),
                                                    "win.breakpoints"));
  gtk_box_append (self->tools, imm_icon_button_new ("imm-settings-symbolic", _ ("Run Settings"),
                                                    "win.run-settings"));
}

ImmTransportBar *
imm_transport_bar_new (ImmWorkbench *workbench)
{
  ImmTransportBar *self = g_object_new (IMM_TYPE_TRANSPORT_BAR, NULL);

  self->workbench = g_object_ref (workbench);
  self->speed = imm_speed_control_new (workbench);
  adw_bin_set_child (self->speed_place, GTK_WIDGET (self->speed));
  adw_bin_set_child (self->clock, imm_clock_new (workbench));
  g_signal_connect_object (workbench->runner, "frame", G_CALLBACK (on_frame), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (workbench->runner, "model-changed", G_CALLBACK (on_model_changed), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (workbench->shell, "saving", G_CALLBACK (on_saving), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (get_session (self), "notice", G_CALLBACK (on_notice), self,
                           G_CONNECT_SWAPPED);
  return self;
}
