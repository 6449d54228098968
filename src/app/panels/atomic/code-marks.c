#include "app/panels/atomic/code-marks.h"

#include "app/editors/line-breakpoints.h"
#include "debugger/transition-trace.h"
#include "edit/assist/block-text.h"

#include <glib/gi18n.h>
#include <string.h>

#define NOTE_GAP 12
#define NARROWEST_NOTE 36

struct _ImmCodeMarks {
  AdwBin parent_instance;
  ImmWorkbench *workbench;
  ImmLineBreakpoints *breakpoints;
  ImmBlockEditor *editor;
  GtkTextView *view;
  GtkTextBuffer *buffer;
  GtkTextTag *ran;
  GtkLabel *summary;
  GtkWidget *numbers;
  GtkWidget *notes_area;

  ImmSpan code;     /* it holds the source */
  guint first_line; /* of the file, at the top of the editor */
  GPtrArray *notes; /* for each line of the editor, what changed there or NULL */
  ImmTransitionTrace *trace;
  ImmSpan stop; /* the source is only compared */
  gboolean is_new_stop;
  guint update;
};

G_DEFINE_FINAL_TYPE (ImmCodeMarks, imm_code_marks, ADW_TYPE_BIN)

static const char *
get_file (ImmCodeMarks *self)
{
  return imm_document_owns_span (self->workbench->document, self->code) ? NULL
                                                                        : self->code.source->path;
}

static gboolean
holds (ImmCodeMarks *self, ImmSpan span)
{
  return span.source != NULL && span.source == self->code.source &&
         span.start >= self->code.start && span.start < self->code.end;
}

/* It is not while what was typed has errors, or is yet to be checked. */
static gboolean
is_current (ImmCodeMarks *self)
{
  g_autofree char *inside = self->code.source != NULL ? imm_span_copy_text (self->code) : NULL;
  g_autofree char *expected = inside != NULL ? imm_block_text_extract (inside) : NULL;
  g_autofree char *shown = NULL;

  g_object_get (self->buffer, "text", &shown, NULL);
  return g_strcmp0 (shown, expected) == 0;
}

/* The editor's lines are those of the file, less some of their indentation. */
static GtkTextIter
find_place (ImmCodeMarks *self, guint32 offset)
{
  const ImmSource *source = self->code.source;
  guint line = imm_source_locate (source, offset).line;
  const char *text =
      source->text + MAX (imm_source_get_line (source, line).start, self->code.start);
  GtkTextIter place;

  gtk_text_buffer_get_iter_at_line (self->buffer, &place, (int) (line - self->first_line));
  while (gtk_text_iter_get_char (&place) == ' ' || gtk_text_iter_get_char (&place) == '\t')
    gtk_text_iter_forward_char (&place);
  text += strspn (text, " \t");
  if (text < source->text + offset)
    gtk_text_iter_forward_chars (&place,
                                 (int) g_utf8_pointer_to_offset (text, source->text + offset));
  return place;
}

/* Of a statement with a body only the head, as its body may not have run. */
static void
mark_statement (ImmCodeMarks *self, ImmSpan span)
{
  const char *text = span.source->text;
  const char *brace = memchr (text + span.start, '{', span.end - span.start);
  guint32 last = brace != NULL ? (guint32) (brace - text) : span.end;
  GtkTextIter start = find_place (self, span.start), end;

  while (last > span.start && g_ascii_isspace (text[last - 1]))
    last--;
  end = find_place (self, last);
  gtk_text_buffer_apply_tag (self->buffer, self->ran, &start, &end);
}

/* FALSE if nothing here ran. */
static gboolean
mark_statements (ImmCodeMarks *self)
{
  g_autoptr (GHashTable) marked = g_hash_table_new (NULL, NULL);

  for (guint i = 0; i < self->trace->transitions->len; i++) {
    const GArray *ran = g_array_index (self->trace->transitions, ImmRanTransition, i).statements;

    for (guint k = 0; k < ran->len; k++) {
      ImmSpan span = g_array_index (ran, ImmRanStatement, k).span;

      if (holds (self, span) && g_hash_table_add (marked, GUINT_TO_POINTER (span.start)))
        mark_statement (self, span);
    }
  }
  return g_hash_table_size (marked) > 0;
}

static void
show_trace (ImmCodeMarks *self, gboolean fits)
{
  g_autofree char *changes = NULL;
  g_autofree char *summary = NULL;
  GtkTextIter start, end;

  gtk_text_buffer_get_bounds (self->buffer, &start, &end);
  gtk_text_buffer_remove_tag (self->buffer, self->ran, &start, &end);
  g_ptr_array_set_size (self->notes, 0);
  if (fits && self->trace != NULL && mark_statements (self)) {
    changes = imm_transition_trace_describe (self->trace, self->code);
    /* Translators: of a block of code; %s is such as "n = 2, phase = busy". */
    summary = changes != NULL ? g_strdup_printf (_ ("Ran: %s"), changes) : g_strdup (_ ("Ran"));
  }
  for (int i = 0; changes != NULL && i < gtk_text_buffer_get_line_count (self->buffer); i++) {
    ImmSpan line = imm_source_get_line (self->code.source, self->first_line + (guint) i);

    line.start = MAX (line.start, self->code.start);
    line.end = MIN (line.end, self->code.end);
    g_ptr_array_add (self->notes, imm_transition_trace_describe (self->trace, line));
  }
  gtk_label_set_text (self->summary, summary != NULL ? summary : "");
  gtk_widget_set_tooltip_text (GTK_WIDGET (self->summary), summary);
  gtk_widget_queue_draw (self->notes_area);
}

static void
add_mark (ImmCodeMarks *self, const char *category, int line)
{
  GtkTextIter place;

  gtk_text_buffer_get_iter_at_line (self->buffer, &place, line);
  gtk_source_buffer_create_source_mark (GTK_SOURCE_BUFFER (self->buffer), NULL, category, &place);
}

static void
show_stop (ImmCodeMarks *self)
{
  GtkTextIter place = find_place (self, self->stop.start);
  int line = gtk_text_iter_get_line (&place);
  g_autofree char *text =
      g_strdup_printf (_ ("Stopped at line %u"), self->first_line + (guint) line);

  add_mark (self, IMM_STOP_MARK, line);
  gtk_label_set_text (self->summary, text);
  if (self->is_new_stop)
    imm_block_editor_scroll_to (self->editor, &place);
  self->is_new_stop = FALSE;
}

static gboolean
update (gpointer data)
{
  ImmCodeMarks *self = data;
  gboolean fits = is_current (self);
  gboolean has_code = gtk_text_buffer_get_char_count (self->buffer) > 0;
  GtkTextIter start, end;

  self->update = 0;
  gtk_source_view_set_show_line_marks (GTK_SOURCE_VIEW (self->view), has_code);
  gtk_widget_set_visible (self->numbers, has_code);
  gtk_widget_queue_draw (self->numbers);
  show_trace (self, fits);
  gtk_text_buffer_get_bounds (self->buffer, &start, &end);
  gtk_source_buffer_remove_source_marks (GTK_SOURCE_BUFFER (self->buffer), &start, &end,
                                         fits || !has_code ? NULL : IMM_STOP_MARK);
  for (int i = 0; fits && i < gtk_text_buffer_get_line_count (self->buffer); i++)
    if (imm_line_breakpoints_have (self->breakpoints, get_file (self),
                                   self->first_line + (guint) i))
      add_mark (self, IMM_BREAKPOINT_MARK, i);
  if (fits && holds (self, self->stop))
    show_stop (self);
  return G_SOURCE_REMOVE;
}

/* After the editor has caught up with the text, and before it is drawn. */
static void
queue_update (ImmCodeMarks *self)
{
  if (self->update == 0)
    self->update = g_idle_add_full (G_PRIORITY_HIGH_IDLE, update, self, NULL);
}

static void
follow_run (ImmCodeMarks *self)
{
  const ImmFrame *frame = imm_runner_get_frame (self->workbench->runner);
  const ImmTransitionTrace *trace = imm_frame_get_trace (frame);

  if (!gtk_widget_get_mapped (GTK_WIDGET (self)) ||
      (trace == self->trace && imm_span_equal (frame->line, self->stop)))
    return;
  g_clear_pointer (&self->trace, imm_transition_trace_unref);
  self->trace = trace != NULL ? imm_transition_trace_ref (trace) : NULL;
  self->is_new_stop |= !imm_span_equal (frame->line, self->stop);
  self->stop = frame->line;
  queue_update (self);
}

void
imm_code_marks_set_code (ImmCodeMarks *self, ImmSpan code)
{
  const char *text = code.source != NULL ? code.source->text + code.start : NULL;

  if (code.source != NULL) {
    imm_source_ref (code.source);
    self->first_line =
        imm_source_locate (code.source, code.start).line + (text[strspn (text, " \t")] == '\n');
  }
  if (self->code.source != NULL)
    imm_source_unref ((ImmSource *) self->code.source);
  self->code = code;
  /* What these borrow from may have gone. */
  g_clear_pointer (&self->trace, imm_transition_trace_unref);
  self->stop = (ImmSpan){ 0 };
  follow_run (self);
  queue_update (self);
}

/* After the end of its line, as far as there is room; the summary has all of it. */
static void
draw_notes (GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
  ImmCodeMarks *self = data;
  const ImmTheme *theme = imm_shell_get_theme (self->workbench->shell);

  imm_set_color (cr, theme->accent);
  for (guint i = 0; i < self->notes->len; i++) {
    GtkTextIter end;
    GdkRectangle place;
    int x, y;

    if (self->notes->pdata[i] == NULL)
      continue;
    gtk_text_buffer_get_iter_at_line_offset (self->buffer, &end, (int) i, G_MAXINT);
    gtk_text_view_get_iter_location (self->view, &end, &place);
    gtk_text_view_buffer_to_window_coords (self->view, GTK_TEXT_WINDOW_WIDGET, place.x + NOTE_GAP,
                                           place.y + place.height / 2, &x, &y);
    if (width - x >= NARROWEST_NOTE)
      imm_draw_label (cr, theme, IMM_FONT_SMALL, self->notes->pdata[i], x, y, 0, width - x - 4);
  }
}

static void
toggle_at (ImmCodeMarks *self, const GtkTextIter *place)
{
  if (is_current (self))
    imm_line_breakpoints_toggle (self->breakpoints, get_file (self),
                                 self->first_line + (guint) gtk_text_iter_get_line (place));
  else
    imm_shell_toast (self->workbench->shell, "%s", _ ("Mend the errors in this code first."));
}

static void
on_pressed (ImmCodeMarks *self, int n_presses, double x, double y, GtkGesture *click)
{
  GtkTextIter place;
  int buffer_y;

  if (x >= gtk_widget_get_width (gtk_text_view_get_gutter (self->view, GTK_TEXT_WINDOW_LEFT)))
    return;
  gtk_gesture_set_state (click, GTK_EVENT_SEQUENCE_CLAIMED);
  gtk_text_view_window_to_buffer_coords (self->view, GTK_TEXT_WINDOW_WIDGET, 0, (int) y, NULL,
                                         &buffer_y);
  gtk_text_view_get_line_at_y (self->view, &place, buffer_y, NULL);
  toggle_at (self, &place);
}

static gboolean
toggle_at_cursor (GtkWidget *view, GVariant *arguments, gpointer data)
{
  ImmCodeMarks *self = data;
  GtkTextIter cursor;

  gtk_text_buffer_get_iter_at_mark (self->buffer, &cursor,
                                    gtk_text_buffer_get_insert (self->buffer));
  if (gtk_text_buffer_get_char_count (self->buffer) > 0)
    toggle_at (self, &cursor);
  return TRUE;
}

static void
number_line (ImmCodeMarks *self, GObject *lines, guint line)
{
  g_autofree char *text =
      self->code.source != NULL ? g_strdup_printf ("%u", self->first_line + line) : g_strdup ("");

  gtk_source_gutter_renderer_text_set_text (GTK_SOURCE_GUTTER_RENDERER_TEXT (self->numbers), text,
                                            -1);
}

static void
add_margin (ImmCodeMarks *self)
{
  GtkEventController *keys = gtk_shortcut_controller_new ();
  GtkGesture *click = gtk_gesture_click_new ();

  self->numbers = g_object_new (GTK_SOURCE_TYPE_GUTTER_RENDERER_TEXT, "width-request", 34, "xalign",
                                1.0F, "yalign", 0.5F, "alignment-mode",
                                GTK_SOURCE_GUTTER_RENDERER_ALIGNMENT_MODE_FIRST, "tooltip-text",
                                _ ("Set or Remove a Breakpoint (Ctrl+B)"), NULL);
  gtk_widget_set_cursor_from_name (self->numbers, "pointer");
  gtk_source_gutter_insert (
      gtk_source_view_get_gutter (GTK_SOURCE_VIEW (self->view), GTK_TEXT_WINDOW_LEFT),
      GTK_SOURCE_GUTTER_RENDERER (self->numbers), GTK_SOURCE_VIEW_GUTTER_POSITION_LINES);
  gtk_text_view_set_left_margin (self->view, 5);
  imm_style_line_marks (GTK_SOURCE_VIEW (self->view));
  g_signal_connect_object (self->numbers, "query-data", G_CALLBACK (number_line), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (click, "pressed", G_CALLBACK (on_pressed), self, G_CONNECT_SWAPPED);
  gtk_event_controller_set_propagation_phase (GTK_EVENT_CONTROLLER (click), GTK_PHASE_CAPTURE);
  gtk_widget_add_controller (GTK_WIDGET (self->view), GTK_EVENT_CONTROLLER (click));
  gtk_shortcut_controller_add_shortcut (
      GTK_SHORTCUT_CONTROLLER (keys),
      gtk_shortcut_new (gtk_keyval_trigger_new (GDK_KEY_b, GDK_CONTROL_MASK),
                        gtk_callback_action_new (toggle_at_cursor, self, NULL)));
  gtk_widget_add_controller (GTK_WIDGET (self->view), keys);
}

static void
imm_code_marks_dispose (GObject *object)
{
  ImmCodeMarks *self = IMM_CODE_MARKS (object);

  g_clear_handle_id (&self->update, g_source_remove);
  g_clear_pointer (&self->trace, imm_transition_trace_unref);
  g_clear_pointer (&self->notes, g_ptr_array_unref);
  if (self->code.source != NULL)
    imm_source_unref ((ImmSource *) g_steal_pointer (&self->code.source));
  g_clear_object (&self->workbench);
  G_OBJECT_CLASS (imm_code_marks_parent_class)->dispose (object);
}

static void
imm_code_marks_class_init (ImmCodeMarksClass *class)
{
  G_OBJECT_CLASS (class)->dispose = imm_code_marks_dispose;
}

static void
imm_code_marks_init (ImmCodeMarks *self)
{
  self->notes = g_ptr_array_new_with_free_func (g_free);
  self->summary = g_object_new (GTK_TYPE_LABEL, "ellipsize", PANGO_ELLIPSIZE_END, "xalign", 1.0F,
                                "hexpand", TRUE, "max-width-chars", 1, "css-classes",
                                (const char *[]){ "caption", "accent", NULL }, NULL);
  adw_bin_set_child (ADW_BIN (self), GTK_WIDGET (self->summary));
}

ImmCodeMarks *
imm_code_marks_new (ImmWorkbench *workbench, ImmBlockEditor *editor)
{
  static const GdkRGBA wash = { 0.21F, 0.52F, 0.89F, 0.22F };
  ImmCodeMarks *self = g_object_new (IMM_TYPE_CODE_MARKS, NULL);

  self->workbench = g_object_ref (workbench);
  self->breakpoints = imm_line_breakpoints_get (workbench);
  self->editor = editor;
  self->view = GTK_TEXT_VIEW (imm_block_editor_get_view (editor));
  self->buffer = gtk_text_view_get_buffer (self->view);
  self->ran = gtk_text_buffer_create_tag (self->buffer, NULL, "background-rgba", &wash, NULL);
  self->notes_area = g_object_new (GTK_TYPE_DRAWING_AREA, "can-target", FALSE, "accessible-role",
                                   GTK_ACCESSIBLE_ROLE_PRESENTATION, NULL);
  gtk_drawing_area_set_draw_func (GTK_DRAWING_AREA (self->notes_area), draw_notes, self, NULL);
  imm_block_editor_add_overlay (editor, self->notes_area);
  add_margin (self);
  g_signal_connect_after (self, "map", G_CALLBACK (follow_run), NULL);
  g_signal_connect_object (workbench->runner, "frame", G_CALLBACK (follow_run), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (self->buffer, "changed", G_CALLBACK (queue_update), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (self->breakpoints, "changed", G_CALLBACK (queue_update), self,
                           G_CONNECT_SWAPPED);
  return self;
}
