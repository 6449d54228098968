#include "app/panels/run-controls/narration-line.h"

#include <glib/gi18n.h>
#include <string.h>

#include "app/widgets/helpers.h"
#include "debugger/cycle-sentence.h"
#include "debugger/narration.h"

/* In a run whose cycles take less than this many seconds, a sentence stays for the reading time. */
#define READABLE_TRAVEL 0.6
#define READING_TIME (700 * G_TIME_SPAN_MILLISECOND)
#define MOST_IN_FULL 40

struct _ImmNarrationLine {
  GtkBox parent_instance;
  GtkLabel *time; /* of the cycle told, when the clock shows another */
  GtkLabel *sentence;
  GtkMenuButton *more;
  GtkWidget *inject;
  GtkBox *details;

  ImmWorkbench *workbench;
  ImmFrame *frame; /* the one told */
  gint64 told;     /* when, in monotonic time */
};

G_DEFINE_FINAL_TYPE (ImmNarrationLine, imm_narration_line, GTK_TYPE_BOX)

/* NULL unless the frame tells of a cycle. */
static GArray *
list_movers (ImmNarrationLine *self)
{
  const char *path = imm_selection_get_paths (self->workbench->selection)[0];

  if (!self->frame->tells_cycle)
    return NULL;
  if (path == NULL)
    path = imm_selection_get_shown_path (self->workbench->selection);
  return imm_cycle_list_movers (self->frame,
                                imm_instance_find (imm_tree_get_root (self->frame->tree), path));
}

static char *
compose (const ImmFrame *frame, const ImmMover *mover)
{
  g_autofree char *sentence =
      mover != NULL ? imm_mover_narrate (mover, frame) : g_strdup (frame->sentence);

  if (frame->status == IMM_FRAME_LOADING)
    return g_strdup (_ ("Building the model…"));
  if (frame->status == IMM_FRAME_EMPTY)
    return g_strdup (_ ("There is no model to run yet."));
  if (frame->status == IMM_FRAME_FAILED)
    return g_strdup (_ (
        "Stopped at an error, with the state as it was left. Step back to see how it came about."));
  if (frame->breakpoint != 0)
    return g_strdup_printf (_ ("Stopped at a breakpoint. %s"), sentence);
  return g_strjoin (" ", sentence, frame->remark, NULL);
}

/* The component's name is what the eye should find. */
static void
show_sentence (GtkLabel *label, const char *sentence, const ImmMover *mover)
{
  g_autoptr (PangoAttrList) attributes = pango_attr_list_new ();
  g_autofree char *name = mover != NULL ? imm_instance_describe (mover->instance) : NULL;
  g_autofree char *word = g_strconcat (name != NULL ? name : "", " ", NULL);
  const char *start = name != NULL ? strstr (sentence, word) : NULL;

  if (start != NULL && (start == sentence || start[-1] == ' ')) {
    PangoAttribute *bold = pango_attr_weight_new (PANGO_WEIGHT_BOLD);

    bold->start_index = (guint) (start - sentence);
    bold->end_index = bold->start_index + (guint) strlen (name);
    pango_attr_list_insert (attributes, bold);
  }
  if (!g_str_equal (gtk_label_get_text (label), sentence)) {
    gtk_label_set_text (label, sentence);
    gtk_label_set_attributes (label, attributes);
  }
}

static ImmTime
get_cycle_time (const ImmFrame *frame, const ImmMover *mover)
{
  return imm_history_get (frame->history, mover->transition)->time;
}

static void
show_time (ImmNarrationLine *self, const ImmMover *mover, gboolean is_held)
{
  gboolean is_needed =
      mover != NULL && imm_trace_is_atomic (mover->instance) && (is_held || self->frame->step < 0);
  g_autofree char *time = is_needed
                              ? imm_abbreviate_time (get_cycle_time (self->frame, mover),
                                                     self->frame->resolution, IMM_CLOCK_DIGITS)
                              : NULL;
  g_autofree char *text = is_needed ? g_strdup_printf (_ ("At t = %s"), time) : NULL;

  gtk_label_set_text (self->time, is_needed ? text : "");
  gtk_widget_set_visible (GTK_WIDGET (self->time), is_needed);
}

static gboolean
is_too_fast (const ImmFrame *frame)
{
  return frame->status == IMM_FRAME_RUNNING && frame->travel_seconds < READABLE_TRAVEL;
}

/* Whether nothing will ever happen unless an input is injected. */
static gboolean
awaits_first_input (const ImmFrame *frame)
{
  if (frame->tree == NULL || frame->cycle > 0 || frame->next != IMM_TIME_NEVER ||
      frame->status == IMM_FRAME_FAILED)
    return FALSE;
  for (guint i = 0; i < imm_tree_count_instances (frame->tree); i++)
    if (imm_instance_count_inputs (imm_tree_get_instance (frame->tree, i)) > 0)
      return TRUE;
  return FALSE;
}

static void
tell (ImmNarrationLine *self)
{
  g_autoptr (GArray) movers = list_movers (self);
  const ImmMover *mover = movers != NULL ? &g_array_index (movers, ImmMover, 0) : NULL;
  guint n_more = movers != NULL ? movers->len - 1 : 0;
  g_autofree char *sentence = compose (self->frame, mover);
  /* Translators: transitions in the same cycle. */
  g_autofree char *more = g_strdup_printf (ngettext ("%u more", "%u more", n_more), n_more);

  show_time (self, mover, is_too_fast (self->frame));
  show_sentence (self->sentence, sentence, mover);
  gtk_widget_set_visible (self->inject, awaits_first_input (self->frame));
  gtk_menu_button_set_label (self->more, n_more > 0 ? more : _ ("Details"));
  gtk_widget_set_visible (GTK_WIDGET (self->more), self->frame->cycle > 0 ||
                                                       self->frame->part != IMM_PART_NONE ||
                                                       self->frame->status == IMM_FRAME_FAILED);
  if (self->frame->status == IMM_FRAME_FAILED)
    gtk_widget_add_css_class (GTK_WIDGET (self->sentence), "error");
  else
    gtk_widget_remove_css_class (GTK_WIDGET (self->sentence), "error");
}

static gboolean
is_open (ImmNarrationLine *self)
{
  return gtk_widget_get_visible (GTK_WIDGET (gtk_menu_button_get_popover (self->more)));
}

static void
on_frame (ImmNarrationLine *self)
{
  const ImmFrame *frame = imm_runner_get_frame (self->workbench->runner);
  gint64 now = g_get_monotonic_time ();

  if (is_open (self) || (is_too_fast (frame) && self->frame->status == IMM_FRAME_RUNNING &&
                         self->frame->tells_cycle && now - self->told < READING_TIME))
    return;
  imm_frame_unref (self->frame);
  self->frame = imm_frame_ref (frame);
  self->told = now;
  tell (self);
}

static GtkLabel *
add_detail (ImmNarrationLine *self, const char *text, const char *classes)
{
  GtkLabel *label = imm_text_label_new (text, classes);

  g_object_set (label, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, "max-width-chars", 80,
                "ellipsize", PANGO_ELLIPSIZE_NONE, NULL);
  gtk_box_append (self->details, GTK_WIDGET (label));
  return label;
}

static void
add_movers (ImmNarrationLine *self, const GArray *movers)
{
  const ImmFrame *frame = self->frame;
  g_autofree char *time = imm_format_time (
      get_cycle_time (frame, &g_array_index (movers, ImmMover, 0)), frame->resolution);
  g_autofree char *title = g_strdup_printf (_ ("At t = %s"), time);
  guint n_more = movers->len - MOST_IN_FULL;
  g_autofree char *more = g_strdup_printf (
      ngettext ("The Events pane has %u more.", "The Events pane has %u more.", n_more), n_more);

  add_detail (self, title, "heading");
  for (guint i = 0; i < MIN (movers->len, MOST_IN_FULL); i++) {
    const ImmMover *mover = &g_array_index (movers, ImmMover, i);
    g_autofree char *sentence = imm_mover_narrate (mover, frame);
    g_autofree char *particulars = imm_mover_narrate_in_full (mover, frame);

    show_sentence (add_detail (self, "", "transition"), sentence, mover);
    if (*particulars != '\0')
      add_detail (self, particulars, "particulars dim-label");
  }
  if (movers->len > MOST_IN_FULL)
    add_detail (self, more, "transition");
}

static void
on_opened (ImmNarrationLine *self)
{
  g_autoptr (GArray) movers = list_movers (self);

  imm_box_clear (self->details);
  if (movers != NULL)
    add_movers (self, movers);
  else
    add_detail (self,
                *self->frame->sentence != '\0' ? self->frame->sentence
                                               : gtk_label_get_text (self->sentence),
                "body");
  if (self->frame->remark != NULL)
    add_detail (self, self->frame->remark, "transition");
}

static void
open_details (ImmNarrationLine *self)
{
  if (gtk_widget_get_mapped (GTK_WIDGET (self->more)))
    gtk_menu_button_popup (self->more);
}

static void
on_explain (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  open_details (self);
}

static const ImmAction actions[] = {
  { "explain-cycle", N_ ("Tell This Cycle in Full"), IMM_MENU_RUN, 240, "<Control><Shift>n",
    .activate = on_explain },
};

static void
imm_narration_line_finalize (GObject *object)
{
  ImmNarrationLine *self = IMM_NARRATION_LINE (object);

  imm_frame_unref (self->frame);
  g_object_unref (self->workbench);
  G_OBJECT_CLASS (imm_narration_line_parent_class)->finalize (object);
}

static void
imm_narration_line_class_init (ImmNarrationLineClass *class)
{
  G_OBJECT_CLASS (class)->finalize = imm_narration_line_finalize;
}

static void
imm_narration_line_init (ImmNarrationLine *self)
{
  GtkGesture *click = gtk_gesture_click_new ();
  GtkWidget *scroller;
  GtkWidget *popover;

  self->details = g_object_new (GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, NULL);
  gtk_widget_add_css_class (GTK_WIDGET (self->details), "cycle-details");
  scroller = g_object_new (GTK_TYPE_SCROLLED_WINDOW, "child", self->details, "hscrollbar-policy",
                           GTK_POLICY_NEVER, "propagate-natural-width", TRUE,
                           "propagate-natural-height", TRUE, "max-content-height", 380, NULL);
  popover = g_object_new (GTK_TYPE_POPOVER, "child", scroller, NULL);
  self->more =
      g_object_new (GTK_TYPE_MENU_BUTTON, "popover", popover, "direction", GTK_ARROW_UP,
                    "has-frame", FALSE, "focus-on-click", FALSE, "valign", GTK_ALIGN_CENTER,
                    "visible", FALSE, "tooltip-text", _ ("Tell This Cycle in Full"), NULL);
  imm_widget_set_label (GTK_WIDGET (self->more), _ ("Tell This Cycle in Full"));
  self->inject =
      g_object_new (GTK_TYPE_BUTTON, "label", _ ("Inject…"), "action-name", "win.inject",
                    "tooltip-text", _ ("Give a Value to an Input Port"), "focus-on-click", FALSE,
                    "valign", GTK_ALIGN_CENTER, "visible", FALSE, NULL);
  gtk_widget_add_css_class (self->inject, "suggested-action");
  self->time = imm_text_label_new ("", "dim-label numeric");
  self->sentence = g_object_new (GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize", PANGO_ELLIPSIZE_END,
                                 "single-line-mode", TRUE, "wrap", TRUE, "lines", 2,
                                 "natural-wrap-mode", GTK_NATURAL_WRAP_NONE, NULL);

  gtk_widget_add_css_class (GTK_WIDGET (self), "narration");
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (self->time));
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (self->sentence));
  gtk_box_append (GTK_BOX (self), self->inject);
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (self->more));
  gtk_widget_add_controller (GTK_WIDGET (self->sentence), GTK_EVENT_CONTROLLER (click));
  g_signal_connect_object (click, "released", G_CALLBACK (open_details), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (popover, "show", G_CALLBACK (on_opened), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (popover, "closed", G_CALLBACK (on_frame), self, G_CONNECT_SWAPPED);
}

GtkWidget *
imm_narration_line_new (ImmWorkbench *workbench)
{
  ImmNarrationLine *self = g_object_new (IMM_TYPE_NARRATION_LINE, "spacing", 8, NULL);

  self->workbench = g_object_ref (workbench);
  self->frame = imm_frame_ref (imm_runner_get_frame (workbench->runner));
  imm_shell_add_actions (workbench->shell, actions, G_N_ELEMENTS (actions), self);
  g_signal_connect_object (workbench->runner, "frame", G_CALLBACK (on_frame), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (workbench->selection, "changed", G_CALLBACK (tell), self,
                           G_CONNECT_SWAPPED);
  return GTK_WIDGET (self);
}
