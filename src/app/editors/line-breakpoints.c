#include "app/editors/line-breakpoints.h"

#include <glib/gi18n.h>

#include "base/system.h"
#include "debugger/breakpoints.h"

typedef struct {
  guint id;
  char *file; /* NULL in the window's own text */
  guint line; /* as the session knows it */
  /* The gutter shows only a mark at the start of a line, which stays behind when a line is typed
   * in above it. The anchor moves along, and the mark follows it. */
  GtkTextMark *anchor;
  GtkTextMark *mark;
} Item;

struct _ImmLineBreakpoints {
  GObject parent_instance;
  ImmWorkbench *workbench; /* which owns it */
  GtkTextBuffer *buffer;
  GArray *items;
  GPtrArray *stop_marks; /* of this window's run, in the text of any window */
};

G_DEFINE_FINAL_TYPE (ImmLineBreakpoints, imm_line_breakpoints, G_TYPE_OBJECT)

static GList *of_all_windows;

static Item *
get_item (ImmLineBreakpoints *self, guint position)
{
  return &g_array_index (self->items, Item, position);
}

static guint
get_line (ImmLineBreakpoints *self, const Item *item)
{
  GtkTextIter iter;

  if (item->mark == NULL)
    return item->line;
  gtk_text_buffer_get_iter_at_mark (self->buffer, &iter, item->mark);
  return (guint) gtk_text_iter_get_line (&iter) + 1;
}

static GtkTextMark *
mark_line (ImmLineBreakpoints *self, const char *category, guint line)
{
  GtkTextIter iter;

  gtk_text_buffer_get_iter_at_line (self->buffer, &iter, (int) line - 1);
  return GTK_TEXT_MARK (gtk_source_buffer_create_source_mark (GTK_SOURCE_BUFFER (self->buffer),
                                                              NULL, category, &iter));
}

static void
tell_session (ImmLineBreakpoints *self, Item *item)
{
  ImmSession *session = imm_runner_get_session (self->workbench->runner);

  imm_session_remove (session, item->id);
  item->id = imm_session_add_breakpoint (
      session, &(ImmBreakpoint){ .kind = IMM_BREAK_LINE, .path = item->file, .line = item->line });
}

static int
find_item (ImmLineBreakpoints *self, const char *file, guint line)
{
  for (guint i = 0; i < self->items->len; i++)
    if (g_strcmp0 (get_item (self, i)->file, file) == 0 &&
        get_line (self, get_item (self, i)) == line)
      return (int) i;
  return -1;
}

static void
add_item (ImmLineBreakpoints *self, const char *file, guint line)
{
  Item item = { .file = g_strdup (file), .line = line };

  if (file == NULL) {
    GtkTextIter start;

    gtk_text_buffer_get_iter_at_line (self->buffer, &start, (int) line - 1);
    item.anchor = gtk_text_buffer_create_mark (self->buffer, NULL, &start, FALSE);
    item.mark = mark_line (self, IMM_BREAKPOINT_MARK, line);
  }
  tell_session (self, &item);
  g_array_append_val (self->items, item);
}

static void
remove_item (ImmLineBreakpoints *self, guint position)
{
  const Item *item = get_item (self, position);

  imm_session_remove (imm_runner_get_session (self->workbench->runner), item->id);
  if (item->mark != NULL) {
    gtk_text_buffer_delete_mark (self->buffer, item->anchor);
    gtk_text_buffer_delete_mark (self->buffer, item->mark);
  }
  g_array_remove_index (self->items, position);
}

/* Deleting lines can leave several on one. */
static void
set_here (ImmLineBreakpoints *self, const char *file, guint line, gboolean breaks)
{
  if (breaks && find_item (self, file, line) < 0)
    add_item (self, file, line);
  for (int position; !breaks && (position = find_item (self, file, line)) >= 0;)
    remove_item (self, (guint) position);
  g_signal_emit_by_name (self, "changed");
}

/* The library opens as a copy that has no path. */
static gboolean
has_open (ImmLineBreakpoints *self, const ImmSource *source)
{
  const char *path = imm_document_get_path (self->workbench->document);
  g_autofree char *own = path != NULL ? imm_path_resolve (path) : NULL;
  g_autofree char *other = path != NULL ? imm_path_resolve (source->path) : NULL;
  g_autofree char *text = path == NULL ? imm_document_dup_text (self->workbench->document) : NULL;

  return path == NULL ? g_str_equal (text, source->text)
                      : own != NULL && g_strcmp0 (own, other) == 0;
}

static gboolean
is_closed (ImmLineBreakpoints *self)
{
  return imm_shell_get_window (self->workbench->shell) == NULL;
}

/* The path under which `user` uses the text of `owner`, or NULL if it does not. */
static const char *
find_use (ImmLineBreakpoints *user, ImmLineBreakpoints *owner)
{
  const ImmProgram *program = imm_document_get_program (user->workbench->document);

  if (user == owner || program == NULL || is_closed (user) || is_closed (owner))
    return NULL;
  for (guint i = 1; i < program->files->len; i++) {
    const ImmSyntax *file = program->files->pdata[i];

    if (has_open (owner, file->source))
      return file->source->path;
  }
  return NULL;
}

static void
set_elsewhere (ImmLineBreakpoints *self, const char *file, guint line, gboolean breaks)
{
  for (GList *link = of_all_windows; link != NULL; link = link->next) {
    ImmLineBreakpoints *other = link->data;
    const char *use = file == NULL ? find_use (other, self) : find_use (self, other);

    if (use != NULL && (file == NULL || g_str_equal (use, file)))
      set_here (other, file == NULL ? use : NULL, line, breaks);
  }
}

gboolean
imm_line_breakpoints_have (ImmLineBreakpoints *self, const char *file, guint line)
{
  return find_item (self, file, line) >= 0;
}

/* TRUE also while the text has errors, and it cannot be told. */
static gboolean
can_stop_at (ImmLineBreakpoints *self, const char *file, guint line)
{
  ImmDocument *document = self->workbench->document;

  return !imm_document_is_current (document) ||
         imm_breakpoint_locate_line (imm_document_get_program (document), file, line).source !=
             NULL;
}

void
imm_line_breakpoints_set (ImmLineBreakpoints *self, const char *file, guint line, gboolean breaks)
{
  if (breaks && !can_stop_at (self, file, line))
    imm_shell_toast (self->workbench->shell, "%s",
                     _ ("Only a statement of an atomic model or a function can stop a run"));
  set_here (self, file, line, breaks);
  set_elsewhere (self, file, line, breaks);
}

void
imm_line_breakpoints_toggle (ImmLineBreakpoints *self, const char *file, guint line)
{
  imm_line_breakpoints_set (self, file, line, !imm_line_breakpoints_have (self, file, line));
}

guint
imm_line_breakpoints_count (ImmLineBreakpoints *self)
{
  return self->items->len;
}

char *
imm_line_breakpoints_describe (ImmLineBreakpoints *self, guint position)
{
  const Item *item = get_item (self, position);
  g_autofree char *name = item->file != NULL ? imm_breakpoint_name_file (item->file) : NULL;

  if (name == NULL)
    return g_strdup_printf (_ ("At line %u"), get_line (self, item));
  return g_strdup_printf (_ ("At line %u of %s"), item->line, name);
}

void
imm_line_breakpoints_remove (ImmLineBreakpoints *self, guint position)
{
  g_autofree char *file = g_strdup (get_item (self, position)->file);

  imm_line_breakpoints_set (self, file, get_line (self, get_item (self, position)), FALSE);
}

static void
on_text_changed (ImmLineBreakpoints *self)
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

/* All leave their old lines first, as one may have moved to where another was. */
static void
on_model_changed (ImmLineBreakpoints *self)
{
  for (guint i = 0; i < self->items->len; i++)
    if (get_item (self, i)->line != get_line (self, get_item (self, i)))
      set_elsewhere (self, NULL, get_item (self, i)->line, FALSE);
  for (guint i = 0; i < self->items->len; i++) {
    Item *item = get_item (self, i);

    if (item->line != get_line (self, item)) {
      item->line = get_line (self, item);
      tell_session (self, item);
      set_elsewhere (self, NULL, item->line, TRUE);
    }
  }
}

/* A window that has just opened gets those that others have in its text, or in files that it uses.
 */
static void
on_first_checked (ImmLineBreakpoints *self)
{
  g_signal_handlers_disconnect_by_func (self->workbench->document, on_first_checked, self);
  for (GList *link = of_all_windows; link != NULL; link = link->next) {
    ImmLineBreakpoints *other = link->data;

    for (guint i = 0; other != self && !is_closed (other) && i < other->items->len; i++)
      set_elsewhere (other, get_item (other, i)->file, get_item (other, i)->line, TRUE);
  }
}

static void
mark_stop (ImmLineBreakpoints *self, ImmLineBreakpoints *window, ImmSpan line)
{
  GtkTextMark *mark =
      mark_line (window, IMM_STOP_MARK, imm_source_locate (line.source, line.start).line);

  g_ptr_array_add (self->stop_marks, g_object_ref (mark));
  gtk_text_view_scroll_to_mark (GTK_TEXT_VIEW (imm_shell_get_text_view (window->workbench->shell)),
                                mark, 0.15, FALSE, 0, 0);
}

/* Another window takes the keyboard, so only a breakpoint is reason enough to bring one up. */
void
imm_line_breakpoints_show_stop (ImmLineBreakpoints *self, const ImmFrame *frame, gboolean brings_up)
{
  ImmSpan line = frame->line;
  gboolean is_own = imm_document_owns_span (self->workbench->document, line);
  gboolean is_shown = !brings_up;

  g_ptr_array_set_size (self->stop_marks, 0);
  if (line.source == NULL)
    return;
  if (!is_shown)
    g_signal_emit_by_name (self, "show-stop", frame, &is_shown);
  if (!is_shown && is_own)
    imm_shell_present_panel (self->workbench->shell, "text");
  else if (!is_shown && frame->breakpoint != 0)
    imm_shell_reveal (self->workbench->shell, (ImmSpan){ line.source, line.start, line.start });
  for (GList *link = of_all_windows; link != NULL; link = link->next)
    if (link->data == self
            ? is_own
            : !is_own && !is_closed (link->data) && has_open (link->data, line.source))
      mark_stop (self, link->data, line);
}

static void
imm_line_breakpoints_finalize (GObject *object)
{
  ImmLineBreakpoints *self = IMM_LINE_BREAKPOINTS (object);

  of_all_windows = g_list_remove (of_all_windows, self);
  g_array_unref (self->items);
  g_ptr_array_unref (self->stop_marks);
  G_OBJECT_CLASS (imm_line_breakpoints_parent_class)->finalize (object);
}

static void
imm_line_breakpoints_class_init (ImmLineBreakpointsClass *class)
{
  G_OBJECT_CLASS (class)->finalize = imm_line_breakpoints_finalize;
  g_signal_new ("changed", IMM_TYPE_LINE_BREAKPOINTS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                G_TYPE_NONE, 0);
  g_signal_new ("show-stop", IMM_TYPE_LINE_BREAKPOINTS, G_SIGNAL_RUN_LAST, 0,
                g_signal_accumulator_true_handled, NULL, NULL, G_TYPE_BOOLEAN, 1, G_TYPE_POINTER);
}

static void
clear_item (gpointer item)
{
  g_free (((Item *) item)->file);
}

/* Its buffer may have gone with another window. */
static void
free_stop_mark (gpointer mark)
{
  if (!gtk_text_mark_get_deleted (mark))
    gtk_text_buffer_delete_mark (gtk_text_mark_get_buffer (mark), mark);
  g_object_unref (mark);
}

static void
imm_line_breakpoints_init (ImmLineBreakpoints *self)
{
  self->items = g_array_new (FALSE, FALSE, sizeof (Item));
  g_array_set_clear_func (self->items, clear_item);
  self->stop_marks = g_ptr_array_new_with_free_func (free_stop_mark);
  of_all_windows = g_list_prepend (of_all_windows, self);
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

void
imm_style_line_marks (GtkSourceView *view)
{
  style_marks (view, IMM_BREAKPOINT_MARK, "imm-breakpoint", (GdkRGBA){ 0.88F, 0.11F, 0.14F, 0.1F },
               10);
  style_marks (view, IMM_STOP_MARK, "imm-current-line", (GdkRGBA){ 0.96F, 0.76F, 0.07F, 0.2F }, 20);
}

static void
on_gutter_clicked (ImmLineBreakpoints *self, const GtkTextIter *iter, guint button)
{
  if (button == GDK_BUTTON_PRIMARY)
    imm_line_breakpoints_toggle (self, NULL, (guint) gtk_text_iter_get_line (iter) + 1);
}

static GObject *
create (ImmWorkbench *workbench)
{
  ImmLineBreakpoints *self = g_object_new (IMM_TYPE_LINE_BREAKPOINTS, NULL);
  GtkSourceView *view = imm_shell_get_text_view (workbench->shell);

  self->workbench = workbench;
  self->buffer = GTK_TEXT_BUFFER (imm_document_get_buffer (workbench->document));
  imm_style_line_marks (view);
  g_signal_connect_object (view, "line-mark-activated", G_CALLBACK (on_gutter_clicked), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (self->buffer, "changed", G_CALLBACK (on_text_changed), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (workbench->document, "checked", G_CALLBACK (on_first_checked), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (workbench->runner, "model-changed", G_CALLBACK (on_model_changed), self,
                           G_CONNECT_SWAPPED);
  return G_OBJECT (self);
}

ImmLineBreakpoints *
imm_line_breakpoints_get (ImmWorkbench *workbench)
{
  return IMM_LINE_BREAKPOINTS (imm_workbench_get_shared (workbench, create));
}
