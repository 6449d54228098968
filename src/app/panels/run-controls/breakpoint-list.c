#include "app/panels/run-controls/breakpoint-list.h"

#include <glib/gi18n.h>

#include "debugger/breakpoints.h"

#define BREAKPOINT_MARK "breakpoint"
#define STOP_MARK "stopped-here"

typedef struct {
  guint id;
  ImmBreakKind kind;
  char *path;
  char *text;
  guint line; /* as the session knows it */
  /* The gutter shows only a mark at the start of a line, which stays behind when a line is typed
   * in above it. The anchor moves along, and the mark follows it. */
  GtkTextMark *anchor;
  GtkTextMark *mark;
} Item;

struct _ImmBreakpointList {
  GObject parent_instance;
  ImmWorkbench *workbench;
  GtkTextBuffer *buffer;
  GArray *items;
  GtkTextMark *stop_mark;
  /* Where the run had stopped in the last frame; the source is only compared. */
  ImmSpan stop_line;
  guint64 stop_cycle;
  guint stop_breakpoint;
};

G_DEFINE_FINAL_TYPE (ImmBreakpointList, imm_breakpoint_list, G_TYPE_OBJECT)

static Item *
get_item (ImmBreakpointList *self, guint position)
{
  return &g_array_index (self->items, Item, position);
}

static void
clear_item (gpointer data)
{
  Item *item = data;

  g_free (item->path);
  g_free (item->text);
}

static guint
locate_mark (ImmBreakpointList *self, GtkTextMark *mark)
{
  GtkTextIter iter;

  gtk_text_buffer_get_iter_at_mark (self->buffer, &iter, mark);
  return (guint) gtk_text_iter_get_line (&iter) + 1;
}

static GtkTextMark *
mark_line (ImmBreakpointList *self, const char *category, guint line)
{
  GtkTextIter iter;

  gtk_text_buffer_get_iter_at_line (self->buffer, &iter, (int) line - 1);
  return GTK_TEXT_MARK (gtk_source_buffer_create_source_mark (GTK_SOURCE_BUFFER (self->buffer),
                                                              NULL, category, &iter));
}

static void
tell_session (ImmBreakpointList *self, Item *item)
{
  ImmSession *session = imm_runner_get_session (self->workbench->runner);

  imm_session_remove (session, item->id);
  item->id = imm_session_add_breakpoint (
      session, &(ImmBreakpoint){ item->kind, item->path, item->text, item->line });
}

/* TRUE also while the text has errors, and it cannot be told. */
static gboolean
can_stop_at (ImmBreakpointList *self, guint line)
{
  ImmDocument *document = self->workbench->document;

  return !imm_document_is_current (document) ||
         imm_breakpoint_locate_line (imm_document_get_program (document), line).source != NULL;
}

guint
imm_breakpoint_list_count (ImmBreakpointList *self)
{
  return self->items->len;
}

char *
imm_breakpoint_list_describe (ImmBreakpointList *self, guint position)
{
  const Item *item = get_item (self, position);
  const char *owner = item->path != NULL && *item->path != '\0' ? item->path : _ ("the model");

  switch (item->kind) {
  case IMM_BREAK_TIME:
    return g_strdup_printf (_ ("At t = %s"), item->text);
  case IMM_BREAK_PHASE:
    return g_strdup_printf (_ ("When %s enters %s"), owner, item->text);
  case IMM_BREAK_PORT:
    return g_strdup_printf (_ ("When a value passes %s of %s"), item->text, owner);
  case IMM_BREAK_LINE:
    return g_strdup_printf (_ ("At line %u"), locate_mark (self, item->mark));
  default:
    return g_strdup_printf (_ ("When %s"), item->text);
  }
}

void
imm_breakpoint_list_add (ImmBreakpointList *self, const ImmBreakpoint *breakpoint)
{
  Item item = { 0,
                breakpoint->kind,
                g_strdup (breakpoint->path),
                g_strdup (breakpoint->text),
                breakpoint->line,
                NULL,
                NULL };

  if (item.kind == IMM_BREAK_LINE) {
    GtkTextIter start;

    gtk_text_buffer_get_iter_at_line (self->buffer, &start, (int) item.line - 1);
    item.anchor = gtk_text_buffer_create_mark (self->buffer, NULL, &start, FALSE);
    item.mark = mark_line (self, BREAKPOINT_MARK, item.line);
    if (!can_stop_at (self, item.line))
      imm_shell_toast (self->workbench->shell, "%s",
                       _ ("Only a statement of an atomic model or a function can stop a run"));
  }
  tell_session (self, &item);
  g_array_append_val (self->items, item);
}

void
imm_breakpoint_list_remove (ImmBreakpointList *self, guint position)
{
  const Item *item = get_item (self, position);

  imm_session_remove (imm_runner_get_session (self->workbench->runner), item->id);
  if (item->mark != NULL) {
    gtk_text_buffer_delete_mark (self->buffer, item->anchor);
    gtk_text_buffer_delete_mark (self->buffer, item->mark);
  }
  g_array_remove_index (self->items, position);
}

static void
toggle (ImmBreakpointList *self, guint line)
{
  guint count = self->items->len;

  for (guint i = count; i-- > 0;)
    if (get_item (self, i)->mark != NULL && locate_mark (self, get_item (self, i)->mark) == line)
      imm_breakpoint_list_remove (self, i);
  if (self->items->len == count)
    imm_breakpoint_list_add (self, &(ImmBreakpoint){ .kind = IMM_BREAK_LINE, .line = line });
}

void
imm_breakpoint_list_toggle_line (ImmBreakpointList *self)
{
  imm_shell_present_panel (self->workbench->shell, "text");
  toggle (self, locate_mark (self, gtk_text_buffer_get_insert (self->buffer)));
}

static void
on_gutter_clicked (ImmBreakpointList *self, const GtkTextIter *iter, guint button)
{
  if (button == GDK_BUTTON_PRIMARY)
    toggle (self, (guint) gtk_text_iter_get_line (iter) + 1);
}

static void
on_text_changed (ImmBreakpointList *self)
{
  for (guint i = 0; i < self->items->len; i++) {
    const Item *item = get_item (self, i);
    GtkTextIter start;

    if (item->mark == NULL)
      continue;
    gtk_text_buffer_get_iter_at_mark (self->buffer, &start, item->anchor);
    gtk_text_iter_set_line_offset (&start, 0);
    gtk_text_buffer_move_mark (self->buffer, item->mark, &start);
  }
}

static void
on_model_changed (ImmBreakpointList *self)
{
  for (guint i = 0; i < self->items->len; i++) {
    Item *item = get_item (self, i);

    if (item->mark != NULL && item->line != locate_mark (self, item->mark)) {
      item->line = locate_mark (self, item->mark);
      tell_session (self, item);
    }
  }
}

/* Its lattice stays in view, since that marks the cell at fault. NULL for any other stop. */
static const ImmInstance *
find_failed_space (const ImmFrame *frame)
{
  const ImmInstance *instance = frame->status == IMM_FRAME_FAILED ? frame->stopped_in : NULL;

  while (instance != NULL && instance->model->kind != IMM_MODEL_SPACE)
    instance = imm_instance_get_parent (instance);
  return instance;
}

/* Nothing is selected or focused, so that the keys which move the run do not edit the text. */
static void
show_stop (ImmBreakpointList *self, const ImmFrame *frame)
{
  const ImmInstance *space = find_failed_space (frame);
  ImmSpan line = frame->line;

  if (space != NULL) {
    g_autofree char *path = imm_instance_get_path (space);

    imm_selection_show (self->workbench->selection, path);
  } else if (frame->stopped_in != NULL) {
    g_autofree char *path = imm_instance_get_path (frame->stopped_in);

    imm_selection_select_one (self->workbench->selection, path, NULL);
  }
  if (line.source == NULL || !imm_document_owns_span (self->workbench->document, line))
    return;
  self->stop_mark = mark_line (self, STOP_MARK, imm_source_locate (line.source, line.start).line);
  if (space == NULL)
    imm_shell_present_panel (self->workbench->shell, "text");
  gtk_text_view_scroll_to_mark (GTK_TEXT_VIEW (imm_shell_get_text_view (self->workbench->shell)),
                                self->stop_mark, 0.15, FALSE, 0, 0);
}

static void
on_frame (ImmBreakpointList *self)
{
  const ImmFrame *frame = imm_runner_get_frame (self->workbench->runner);

  if (imm_span_equal (frame->line, self->stop_line) && frame->cycle == self->stop_cycle &&
      frame->breakpoint == self->stop_breakpoint)
    return;
  self->stop_line = frame->line;
  self->stop_cycle = frame->cycle;
  self->stop_breakpoint = frame->breakpoint;
  if (self->stop_mark != NULL)
    gtk_text_buffer_delete_mark (self->buffer, g_steal_pointer (&self->stop_mark));
  show_stop (self, frame);
}

static void
imm_breakpoint_list_finalize (GObject *object)
{
  ImmBreakpointList *self = IMM_BREAKPOINT_LIST (object);

  g_array_unref (self->items);
  g_object_unref (self->workbench);
  G_OBJECT_CLASS (imm_breakpoint_list_parent_class)->finalize (object);
}

static void
imm_breakpoint_list_class_init (ImmBreakpointListClass *class)
{
  G_OBJECT_CLASS (class)->finalize = imm_breakpoint_list_finalize;
}

static void
imm_breakpoint_list_init (ImmBreakpointList *self)
{
  self->items = g_array_new (FALSE, FALSE, sizeof (Item));
  g_array_set_clear_func (self->items, clear_item);
}

static void
style_marks (GtkSourceView *view, const char *category, const char *icon, GdkRGBA background,
             int priority)
{
  g_autoptr (GtkSourceMarkAttributes) attributes = gtk_source_mark_attributes_new ();

  gtk_source_mark_attributes_set_icon_name (attributes, icon);
  gtk_source_mark_attributes_set_background (attributes, &background);
  gtk_source_view_set_mark_attributes (view, category, attributes, priority);
}

ImmBreakpointList *
imm_breakpoint_list_new (ImmWorkbench *workbench)
{
  ImmBreakpointList *self = g_object_new (IMM_TYPE_BREAKPOINT_LIST, NULL);
  GtkSourceView *view = imm_shell_get_text_view (workbench->shell);

  self->workbench = g_object_ref (workbench);
  self->buffer = GTK_TEXT_BUFFER (imm_document_get_buffer (workbench->document));
  style_marks (view, BREAKPOINT_MARK, "imm-breakpoint", (GdkRGBA){ 0.88F, 0.11F, 0.14F, 0.1F }, 10);
  style_marks (view, STOP_MARK, "imm-current-line", (GdkRGBA){ 0.96F, 0.76F, 0.07F, 0.2F }, 20);
  g_signal_connect_object (view, "line-mark-activated", G_CALLBACK (on_gutter_clicked), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (self->buffer, "changed", G_CALLBACK (on_text_changed), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (workbench->runner, "model-changed", G_CALLBACK (on_model_changed), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (workbench->runner, "frame", G_CALLBACK (on_frame), self,
                           G_CONNECT_SWAPPED);
  return self;
}
