#include "app/panels/run-controls/breakpoint-list.h"

#include <glib/gi18n.h>

#include "app/editors/line-breakpoints.h"

typedef struct {
  guint id;
  ImmBreakKind kind;
  char *path;
  char *text;
} Item;

struct _ImmBreakpointList {
  GObject parent_instance;
  ImmWorkbench *workbench;
  GArray *items; /* those on lines come after them */
  ImmLineBreakpoints *lines;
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

guint
imm_breakpoint_list_count (ImmBreakpointList *self)
{
  return self->items->len + imm_line_breakpoints_count (self->lines);
}

char *
imm_breakpoint_list_describe (ImmBreakpointList *self, guint position)
{
  if (position >= self->items->len)
    return imm_line_breakpoints_describe (self->lines, position - self->items->len);

  const Item *item = get_item (self, position);
  const char *owner = item->path != NULL && *item->path != '\0' ? item->path : _ ("the model");

  switch (item->kind) {
  case IMM_BREAK_TIME:
    return g_strdup_printf (_ ("At t = %s"), item->text);
  case IMM_BREAK_PHASE:
    return g_strdup_printf (_ ("When %s enters %s"), owner, item->text);
  case IMM_BREAK_PORT:
    return g_strdup_printf (_ ("When a value passes %s of %s"), item->text, owner);
  default:
    return g_strdup_printf (_ ("When %s"), item->text);
  }
}

guint
imm_breakpoint_list_add (ImmBreakpointList *self, const ImmBreakpoint *breakpoint)
{
  Item item;

  if (breakpoint->kind == IMM_BREAK_LINE) {
    imm_line_breakpoints_set (self->lines, NULL, breakpoint->line, TRUE);
    return imm_breakpoint_list_count (self) - 1;
  }
  item = (Item){ imm_session_add_breakpoint (imm_runner_get_session (self->workbench->runner),
                                             breakpoint),
                 breakpoint->kind, g_strdup (breakpoint->path), g_strdup (breakpoint->text) };
  g_array_append_val (self->items, item);
  return self->items->len - 1;
}

void
imm_breakpoint_list_remove (ImmBreakpointList *self, guint position)
{
  if (position >= self->items->len) {
    imm_line_breakpoints_remove (self->lines, position - self->items->len);
    return;
  }
  imm_session_remove (imm_runner_get_session (self->workbench->runner),
                      get_item (self, position)->id);
  g_array_remove_index (self->items, position);
}

void
imm_breakpoint_list_toggle_line (ImmBreakpointList *self)
{
  GtkTextBuffer *buffer = GTK_TEXT_BUFFER (imm_document_get_buffer (self->workbench->document));
  GtkTextIter cursor;

  gtk_text_buffer_get_iter_at_mark (buffer, &cursor, gtk_text_buffer_get_insert (buffer));
  imm_shell_present_panel (self->workbench->shell, "text");
  imm_line_breakpoints_toggle (self->lines, NULL, (guint) gtk_text_iter_get_line (&cursor) + 1);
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

  if (space != NULL) {
    g_autofree char *path = imm_instance_get_path (space);

    imm_selection_show (self->workbench->selection, path);
  } else if (frame->stopped_in != NULL) {
    g_autofree char *path = imm_instance_get_path (frame->stopped_in);

    imm_selection_select_one (self->workbench->selection, path, NULL);
  }
  imm_line_breakpoints_show_stop (self->lines, frame, space == NULL);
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

ImmBreakpointList *
imm_breakpoint_list_new (ImmWorkbench *workbench)
{
  ImmBreakpointList *self = g_object_new (IMM_TYPE_BREAKPOINT_LIST, NULL);

  self->workbench = g_object_ref (workbench);
  self->lines = imm_line_breakpoints_get (workbench);
  g_signal_connect_object (workbench->runner, "frame", G_CALLBACK (on_frame), self,
                           G_CONNECT_SWAPPED);
  return self;
}
