#include "app/editors/block-editor.h"

#include "app/editors/completion.h"
#include "app/editors/declare-buttons.h"
#include "app/widgets/helpers.h"
#include "app/widgets/source-style.h"
#include "config.h"
#include "edit/assist/block-text.h"
#include "edit/nodes.h"

#include <glib/gi18n.h>
#include <string.h>

typedef enum {
  PLACE_NONE,    /* read-only: the code is in another file, or cannot be found in broken text */
  PLACE_MISSING, /* the end mark is at the model's closing brace */
  PLACE_FOUND,   /* the marks are just inside the block's braces */
} Place;

struct _ImmBlockEditor {
  AdwBin parent_instance;
  GtkSourceView *view;
  GtkLabel *placeholder;
  GtkLabel *problem;
  GtkBox *declare;

  ImmWorkbench *workbench;
  ImmDocument *document;
  GtkTextBuffer *whole; /* the document's buffer */
  GtkTextBuffer *part;  /* the view's */
  char *block;
  char *model; /* NULL if it is another file's */
  Place place;
  GtkTextMark *start;
  GtkTextMark *end;
  char *inside;   /* what was between the marks when the two buffers last agreed */
  gboolean busy;  /* copying one way or the other */
  gboolean typed; /* the document's last change was made here */
  guint catch_up;
  guint frames_to_scroll;
};

G_DEFINE_FINAL_TYPE (ImmBlockEditor, imm_block_editor, ADW_TYPE_BIN)

static void
get_bounds (ImmBlockEditor *self, GtkTextIter *start, GtkTextIter *end)
{
  gtk_text_buffer_get_iter_at_mark (self->whole, start, self->start);
  gtk_text_buffer_get_iter_at_mark (self->whole, end, self->end);
}

static char *
copy_code (ImmBlockEditor *self)
{
  GtkTextIter start, end;

  gtk_text_buffer_get_bounds (self->part, &start, &end);
  return gtk_text_iter_get_slice (&start, &end);
}

/* Changes only what differs, so that typing is undone by words and the cursor stays put. Gives the
 * end of the change. */
static GtkTextIter
rewrite (GtkTextIter start, GtkTextIter end, const char *text)
{
  GtkTextBuffer *buffer = gtk_text_iter_get_buffer (&start);
  const char *last = text + strlen (text);

  while (text < last && gtk_text_iter_compare (&start, &end) < 0 &&
         gtk_text_iter_get_char (&start) == g_utf8_get_char (text)) {
    gtk_text_iter_forward_char (&start);
    text = g_utf8_next_char (text);
  }
  while (text < last && gtk_text_iter_compare (&start, &end) < 0) {
    GtkTextIter before = end;

    gtk_text_iter_backward_char (&before);
    if (gtk_text_iter_get_char (&before) != g_utf8_get_char (g_utf8_prev_char (last)))
      break;
    end = before;
    last = g_utf8_prev_char (last);
  }
  gtk_text_buffer_delete (buffer, &start, &end);
  gtk_text_buffer_insert (buffer, &start, text, (int) (last - text));
  return start;
}

static void
show_inside (ImmBlockEditor *self, const char *inside)
{
  g_autofree char *code = imm_block_text_extract (inside);
  GtkTextIter start, end;

  gtk_text_view_set_editable (GTK_TEXT_VIEW (self->view), self->place != PLACE_NONE);
  if (g_strcmp0 (inside, self->inside) == 0)
    return;
  g_free (self->inside);
  self->inside = g_strdup (inside);
  self->busy = TRUE;
  gtk_text_buffer_get_bounds (self->part, &start, &end);
  end = rewrite (start, end, code);
  gtk_text_buffer_place_cursor (self->part, &end);
  self->busy = FALSE;
}

static gboolean
marks_hold (ImmBlockEditor *self)
{
  GtkTextIter start, end;

  get_bounds (self, &start, &end);
  return self->place != PLACE_NONE && gtk_text_iter_get_char (&end) == '}' &&
         (self->place == PLACE_MISSING ||
          (gtk_text_iter_backward_char (&start) && gtk_text_iter_get_char (&start) == '{'));
}

static void
read_from_marks (ImmBlockEditor *self)
{
  g_autofree char *inside = NULL;
  GtkTextIter start, end;

  get_bounds (self, &start, &end);
  inside = self->place == PLACE_FOUND ? gtk_text_iter_get_slice (&start, &end) : g_strdup ("");
  show_inside (self, inside);
}

static const ImmNode *
find_statements (const char *block, const ImmNode *model)
{
  const ImmNode *border =
      imm_node_find_child (imm_model_node_get_members (model), IMM_NODE_BORDER, NULL);

  if (g_str_equal (block, "border"))
    return border != NULL ? border->children[0] : NULL;
  return imm_model_node_find_block (model, block);
}

static ImmSpan
get_inside (const ImmNode *group)
{
  return (ImmSpan){ group->span.source, group->span.start + 1, group->span.end - 1 };
}

/* From the latest check. In broken text a block that is not found may be there all the same. */
static void
locate (ImmBlockEditor *self)
{
  const ImmProgram *program = imm_document_get_latest_program (self->document);
  const ImmNode *root =
      program != NULL ? ((const ImmSyntax *) program->files->pdata[0])->root : NULL;
  const ImmNode *model = imm_node_find_child (root, IMM_NODE_ATOMIC, self->model);
  const ImmNode *statements;
  GtkTextIter start, end;

  if (model == NULL)
    model = imm_node_find_child (root, IMM_NODE_SPACE, self->model);
  statements = model != NULL ? find_statements (self->block, model) : NULL;
  self->place = statements != NULL                      ? PLACE_FOUND
                : model != NULL && !program->has_errors ? PLACE_MISSING
                                                        : PLACE_NONE;
  if (self->place != PLACE_NONE) {
    imm_document_get_span_iters (
        self->document,
        get_inside (statements != NULL ? statements : imm_model_node_get_members (model)), &start,
        &end);
    gtk_text_buffer_move_mark (self->whole, self->start, statements != NULL ? &start : &end);
    gtk_text_buffer_move_mark (self->whole, self->end, &end);
  }
  if (!marks_hold (self))
    self->place = PLACE_NONE;
  read_from_marks (self);
}

static void
on_checked (ImmBlockEditor *self)
{
  gboolean typing = self->typed && gtk_widget_is_focus (GTK_WIDGET (self->view));

  g_clear_handle_id (&self->catch_up, g_source_remove);
  if (self->model == NULL)
    return;
  /* A brace typed here may end the block early, but what follows it must stay in sight. */
  if (marks_hold (self) && (typing || !imm_document_is_current (self->document)))
    read_from_marks (self);
  else
    locate (self);
}

static gboolean
catch_up (gpointer data)
{
  ImmBlockEditor *self = data;

  self->catch_up = 0;
  if (marks_hold (self))
    read_from_marks (self);
  else if (self->place != PLACE_NONE)
    gtk_text_view_set_editable (GTK_TEXT_VIEW (self->view), FALSE);
  return G_SOURCE_REMOVE;
}

/* It must catch up before the next key, or that would write stale code back. */
static void
on_document_changed (ImmBlockEditor *self)
{
  self->typed = self->busy;
  if (!self->busy && self->catch_up == 0 && self->model != NULL)
    self->catch_up = g_idle_add_full (G_PRIORITY_HIGH, catch_up, self, NULL);
}

static char *
copy_margin (GtkTextIter place)
{
  GtkTextIter start = place;
  char *line;

  gtk_text_iter_set_line_offset (&start, 0);
  line = gtk_text_iter_get_slice (&start, &place);
  line[strspn (line, " \t")] = '\0';
  return line;
}

static void
create_block (ImmBlockEditor *self)
{
  GtkTextIter start, end;
  g_autofree char *text = NULL;

  get_bounds (self, &start, &end);
  text =
      g_strdup_printf ("%s  %s { }\n", gtk_text_iter_starts_line (&end) ? "" : "\n", self->block);
  gtk_text_buffer_insert (self->whole, &end, text, -1);
  gtk_text_iter_backward_chars (&end, (int) strlen ("}\n"));
  gtk_text_buffer_move_mark (self->whole, self->end, &end);
  gtk_text_iter_backward_char (&end);
  gtk_text_buffer_move_mark (self->whole, self->start, &end);
  self->place = PLACE_FOUND;
}

static void
write_through (ImmBlockEditor *self)
{
  g_autofree char *code = copy_code (self);
  g_autofree char *margin = NULL;
  g_autofree char *before = NULL;
  GtkTextIter start, end;

  if (self->busy || !marks_hold (self) || (self->place == PLACE_MISSING && *code == '\0'))
    return;
  self->busy = TRUE;
  gtk_text_buffer_begin_user_action (self->whole);
  if (self->place == PLACE_MISSING)
    create_block (self);
  get_bounds (self, &start, &end);
  margin = copy_margin (start);
  before = gtk_text_iter_get_slice (&start, &end);
  g_free (self->inside);
  self->inside = imm_block_text_embed (code, margin, before);
  rewrite (start, end, self->inside);
  gtk_text_buffer_end_user_action (self->whole);
  self->busy = FALSE;
}

static void
on_code_changed (ImmBlockEditor *self)
{
  gtk_widget_set_visible (GTK_WIDGET (self->placeholder),
                          gtk_text_buffer_get_char_count (self->part) == 0);
  write_through (self);
}

/* The same place in the editor: after as many characters that are not white space. */
static GtkTextIter
map_place (ImmBlockEditor *self, const GtkTextIter *place, gboolean is_start)
{
  GtkTextIter from, to;

  gtk_text_buffer_get_iter_at_mark (self->whole, &from, self->start);
  gtk_text_buffer_get_start_iter (self->part, &to);
  for (; gtk_text_iter_compare (&from, place) < 0; gtk_text_iter_forward_char (&from)) {
    if (g_unichar_isspace (gtk_text_iter_get_char (&from)))
      continue;
    while (g_unichar_isspace (gtk_text_iter_get_char (&to)))
      gtk_text_iter_forward_char (&to);
    gtk_text_iter_forward_char (&to);
  }
  while (is_start && g_unichar_isspace (gtk_text_iter_get_char (&to)))
    gtk_text_iter_forward_char (&to);
  return to;
}

/* The block's keyword counts as in it, since some messages are about the block as a whole. */
static gboolean
map_span (ImmBlockEditor *self, ImmSpan span, GtkTextIter *start, GtkTextIter *end)
{
  GtkTextIter first, last, from, to;

  if (self->place != PLACE_FOUND || !imm_document_owns_span (self->document, span))
    return FALSE;
  get_bounds (self, &first, &last);
  gtk_text_iter_backward_chars (&first, (int) strlen (self->block) + 2);
  imm_document_get_span_iters (self->document, span, &from, &to);
  if (gtk_text_iter_compare (&from, &first) < 0 || gtk_text_iter_compare (&from, &last) > 0)
    return FALSE;
  *start = map_place (self, &from, TRUE);
  *end = map_place (self, &to, FALSE);
  return TRUE;
}

/* An unmatched brace typed here is reported elsewhere, so the first error shows here anyway. */
static void
show_problems (ImmBlockEditor *self)
{
  const ImmDiagnostics *diagnostics = imm_document_get_diagnostics (self->document);
  const ImmDiagnostic *shown = NULL;
  GtkTextIter start, end;

  gtk_text_buffer_get_bounds (self->part, &start, &end);
  gtk_text_buffer_remove_tag_by_name (self->part, "problem", &start, &end);
  for (guint i = 0; i < diagnostics->items->len; i++) {
    const ImmDiagnostic *diagnostic = diagnostics->items->pdata[i];

    if (!map_span (self, diagnostic->span, &start, &end))
      continue;
    gtk_text_buffer_apply_tag_by_name (self->part, "problem", &start, &end);
    if (shown == NULL || diagnostic->severity > shown->severity)
      shown = diagnostic;
  }
  if (shown == NULL && self->typed)
    shown = imm_diagnostics_first_error (diagnostics);
  imm_declare_buttons_fill (self->declare, self->workbench, shown);
  gtk_label_set_text (self->problem, shown != NULL ? shown->message : "");
  gtk_widget_set_visible (GTK_WIDGET (self->problem), shown != NULL);
  gtk_widget_set_css_classes (
      GTK_WIDGET (self->problem),
      (const char *[]){
          "caption", shown != NULL && shown->severity == IMM_SEVERITY_ERROR ? "error" : "warning",
          NULL });
}

/* A model of another file cannot be given the block, so it shows the one that it inherits. */
ImmSpan
imm_block_editor_find_code (ImmDocument *document, const ImmModel *model, const char *block)
{
  gboolean own = imm_document_owns_span (document, model->node->span);
  const ImmNode *statements = NULL;

  for (; model != NULL && statements == NULL; model = own ? NULL : model->base)
    statements = find_statements (block, model->node);
  return statements != NULL ? get_inside (statements) : (ImmSpan){ 0 };
}

GtkSourceView *
imm_block_editor_get_view (ImmBlockEditor *self)
{
  return self->view;
}

void
imm_block_editor_add_overlay (ImmBlockEditor *self, GtkWidget *overlay)
{
  gtk_overlay_add_overlay (GTK_OVERLAY (gtk_widget_get_parent (GTK_WIDGET (self->view))), overlay);
}

void
imm_block_editor_set_model (ImmBlockEditor *self, const ImmModel *model)
{
  gboolean own = imm_document_owns_span (self->document, model->node->span);
  g_autofree char *inside = NULL;

  if (own && g_strcmp0 (self->model, model->node->name) == 0)
    return;
  g_free (self->model);
  self->model = own ? g_strdup (model->node->name) : NULL;
  self->place = PLACE_NONE;
  if (own) {
    locate (self);
  } else {
    ImmSpan code = imm_block_editor_find_code (self->document, model, self->block);

    inside = code.source != NULL ? imm_span_copy_text (code) : g_strdup ("");
    show_inside (self, inside);
  }
  show_problems (self);
}

/* A view that is as tall as its text cannot scroll to its cursor, so the viewport around it does.
 */
static gboolean
scroll_to_cursor (GtkWidget *widget, GdkFrameClock *clock, gpointer data)
{
  ImmBlockEditor *self = IMM_BLOCK_EDITOR (widget);
  GtkWidget *viewport = gtk_widget_get_ancestor (widget, GTK_TYPE_VIEWPORT);
  GdkRectangle cursor;
  double y;

  if (--self->frames_to_scroll > 0)
    return G_SOURCE_CONTINUE;
  gtk_text_view_get_cursor_locations (GTK_TEXT_VIEW (self->view), NULL, &cursor, NULL);
  if (viewport != NULL &&
      gtk_widget_translate_coordinates (GTK_WIDGET (self->view),
                                        gtk_viewport_get_child (GTK_VIEWPORT (viewport)), 0,
                                        cursor.y, NULL, &y))
    gtk_adjustment_clamp_page (gtk_scrollable_get_vadjustment (GTK_SCROLLABLE (viewport)),
                               y - cursor.height, y + 4 * cursor.height);
  return G_SOURCE_REMOVE;
}

/* Waits until new text has been laid out. */
static void
queue_scroll (ImmBlockEditor *self)
{
  if (self->frames_to_scroll == 0)
    gtk_widget_add_tick_callback (GTK_WIDGET (self), scroll_to_cursor, NULL, NULL);
  self->frames_to_scroll = 3;
}

static void
on_cursor_moved (ImmBlockEditor *self)
{
  if (gtk_widget_is_focus (GTK_WIDGET (self->view)))
    queue_scroll (self);
}

void
imm_block_editor_scroll_to (ImmBlockEditor *self, const GtkTextIter *place)
{
  gtk_text_buffer_place_cursor (self->part, place);
  queue_scroll (self);
}

gboolean
imm_block_editor_select (ImmBlockEditor *self, ImmSpan span)
{
  GtkTextIter start, end;

  if (!map_span (self, span, &start, &end))
    return FALSE;
  gtk_text_buffer_select_range (self->part, &start, &end);
  gtk_widget_grab_focus (GTK_WIDGET (self->view));
  on_cursor_moved (self);
  return TRUE;
}

static void
imm_block_editor_dispose (GObject *object)
{
  ImmBlockEditor *self = IMM_BLOCK_EDITOR (object);

  g_clear_handle_id (&self->catch_up, g_source_remove);
  if (self->document != NULL) {
    g_signal_handlers_disconnect_by_data (self->whole, self);
    g_signal_handlers_disconnect_by_data (self->document, self);
    gtk_text_buffer_delete_mark (self->whole, self->start);
    gtk_text_buffer_delete_mark (self->whole, self->end);
  }
  g_clear_object (&self->document);
  g_clear_object (&self->workbench);
  g_clear_pointer (&self->block, g_free);
  g_clear_pointer (&self->model, g_free);
  g_clear_pointer (&self->inside, g_free);
  G_OBJECT_CLASS (imm_block_editor_parent_class)->dispose (object);
}

static void
imm_block_editor_class_init (ImmBlockEditorClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = imm_block_editor_dispose;
  g_type_ensure (GTK_SOURCE_TYPE_VIEW);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               IMM_RESOURCE_PREFIX "/ui/editors/block-editor.ui");
  gtk_widget_class_bind_template_child (widget_class, ImmBlockEditor, view);
  gtk_widget_class_bind_template_child (widget_class, ImmBlockEditor, placeholder);
  gtk_widget_class_bind_template_child (widget_class, ImmBlockEditor, problem);
  gtk_widget_class_bind_template_child (widget_class, ImmBlockEditor, declare);
}

static void
imm_block_editor_init (ImmBlockEditor *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  imm_text_view_follow_height (GTK_TEXT_VIEW (self->view));
  self->part = gtk_text_view_get_buffer (GTK_TEXT_VIEW (self->view));
  imm_source_buffer_style (GTK_SOURCE_BUFFER (self->part));
  gtk_text_buffer_set_enable_undo (self->part, FALSE);
  gtk_text_buffer_create_tag (self->part, "problem", "underline", PANGO_UNDERLINE_ERROR, NULL);
  g_signal_connect_object (self->part, "notify::cursor-position", G_CALLBACK (on_cursor_moved),
                           self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->part, "changed", G_CALLBACK (on_code_changed), self,
                           G_CONNECT_SWAPPED);
}

GtkWidget *
imm_block_editor_new (ImmWorkbench *workbench, const char *block, const char *label,
                      const char *placeholder)
{
  ImmBlockEditor *self = g_object_new (IMM_TYPE_BLOCK_EDITOR, NULL);
  GtkTextIter start;

  self->document = g_object_ref (workbench->document);
  self->whole = GTK_TEXT_BUFFER (imm_document_get_buffer (self->document));
  self->workbench = g_object_ref (workbench);
  self->block = g_strdup (block);
  gtk_text_buffer_get_start_iter (self->whole, &start);
  self->start = gtk_text_buffer_create_mark (self->whole, NULL, &start, TRUE);
  self->end = gtk_text_buffer_create_mark (self->whole, NULL, &start, FALSE);
  gtk_label_set_text (self->placeholder, placeholder);
  imm_widget_set_label (GTK_WIDGET (self->view), label);
  imm_completion_attach (self->view, self->document, self->start);

  g_signal_connect_swapped (self->whole, "changed", G_CALLBACK (on_document_changed), self);
  g_signal_connect_swapped (self->document, "checked", G_CALLBACK (on_checked), self);
  g_signal_connect_swapped (self->document, "diagnostics-changed", G_CALLBACK (show_problems),
                            self);
  /* One action here, such as typing over a selection, is one step there. */
  g_signal_connect_object (self->part, "begin-user-action",
                           G_CALLBACK (gtk_text_buffer_begin_user_action), self->whole,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (self->part, "end-user-action",
                           G_CALLBACK (gtk_text_buffer_end_user_action), self->whole,
                           G_CONNECT_SWAPPED);
  return GTK_WIDGET (self);
}
