#include "app/panels/atomic/code-field.h"

#include "app/editors/completion.h"
#include "app/widgets/helpers.h"
#include "app/widgets/source-style.h"

#define PADDING 5

struct _ImmCodeField {
  AdwBin parent_instance;
  GtkTextView *view;
  GtkTextBuffer *buffer;
  GtkLabel *placeholder;
  ImmAssistant *assistant;
};

G_DEFINE_FINAL_TYPE (ImmCodeField, imm_code_field, ADW_TYPE_BIN)

void
imm_code_field_attach (ImmCodeField *self, ImmDocument *document, const char *label)
{
  imm_widget_set_label (GTK_WIDGET (self->view), label);
  self->assistant = imm_completion_attach (GTK_SOURCE_VIEW (self->view), document, NULL);
}

void
imm_code_field_set_context (ImmCodeField *self, const char *before)
{
  imm_assistant_set_context (self->assistant, before);
}

void
imm_code_field_set_placeholder (ImmCodeField *self, const char *placeholder)
{
  gtk_label_set_text (self->placeholder, placeholder);
}

void
imm_code_field_set_text (ImmCodeField *self, const char *text)
{
  gtk_text_buffer_set_text (self->buffer, text != NULL ? text : "", -1);
}

char *
imm_code_field_dup_text (ImmCodeField *self)
{
  g_autofree char *text = NULL;

  g_object_get (self->buffer, "text", &text, NULL);
  return *g_strstrip (text) != '\0' && gtk_widget_get_visible (GTK_WIDGET (self))
             ? g_steal_pointer (&text)
             : NULL;
}

void
imm_code_field_add_line (ImmCodeField *self, const char *start, const char *middle, const char *end)
{
  g_autofree char *line = g_strconcat (
      gtk_text_buffer_get_char_count (self->buffer) > 0 ? "\n" : "", start, middle, end, NULL);
  GtkTextIter from, to;

  gtk_text_buffer_get_end_iter (self->buffer, &to);
  gtk_text_buffer_insert (self->buffer, &to, line, -1);
  gtk_text_iter_backward_chars (&to, (int) g_utf8_strlen (end, -1));
  from = to;
  gtk_text_iter_backward_chars (&from, (int) g_utf8_strlen (middle, -1));
  gtk_widget_grab_focus (GTK_WIDGET (self->view));
  gtk_text_buffer_select_range (self->buffer, &to, &from);
}

void
imm_code_field_start_typing (ImmCodeField *self, gboolean replaces)
{
  GtkTextIter start, end;

  gtk_widget_grab_focus (GTK_WIDGET (self->view));
  gtk_text_buffer_get_bounds (self->buffer, &start, &end);
  gtk_text_buffer_select_range (self->buffer, &end, replaces ? &start : &end);
}

static void
on_changed (ImmCodeField *self)
{
  gtk_widget_set_visible (GTK_WIDGET (self->placeholder),
                          gtk_text_buffer_get_char_count (self->buffer) == 0);
  g_signal_emit_by_name (self, "changed");
}

static gboolean
on_key_pressed (ImmCodeField *self, guint key, guint code, GdkModifierType modifiers)
{
  if ((key != GDK_KEY_Return && key != GDK_KEY_KP_Enter) || (modifiers & GDK_SHIFT_MASK))
    return GDK_EVENT_PROPAGATE;
  g_signal_emit_by_name (self, "activate");
  return GDK_EVENT_STOP;
}

static void
imm_code_field_class_init (ImmCodeFieldClass *class)
{
  g_signal_new ("changed", IMM_TYPE_CODE_FIELD, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                0);
  g_signal_new ("activate", IMM_TYPE_CODE_FIELD, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                G_TYPE_NONE, 0);
}

static void
imm_code_field_init (ImmCodeField *self)
{
  GtkEventController *keys = gtk_event_controller_key_new ();
  GtkOverlay *frame = g_object_new (GTK_TYPE_OVERLAY, "overflow", GTK_OVERFLOW_HIDDEN, NULL);

  self->view =
      g_object_new (GTK_SOURCE_TYPE_VIEW, "monospace", TRUE, "accepts-tab", FALSE, "wrap-mode",
                    GTK_WRAP_WORD_CHAR, "left-margin", PADDING + 2, "right-margin", PADDING,
                    "top-margin", PADDING, "bottom-margin", PADDING, "height-request", 26, NULL);
  self->buffer = gtk_text_view_get_buffer (self->view);
  self->placeholder = imm_text_label_new ("", "dim-label caption");
  g_object_set (self->placeholder, "can-target", FALSE, "margin-start", PADDING + 2, "ellipsize",
                PANGO_ELLIPSIZE_END, NULL);
  gtk_overlay_set_child (frame, GTK_WIDGET (self->view));
  gtk_overlay_add_overlay (frame, GTK_WIDGET (self->placeholder));
  gtk_widget_add_css_class (GTK_WIDGET (frame), "block-editor");
  g_object_set (self, "child", frame, "hexpand", TRUE, NULL);

  imm_source_buffer_style (GTK_SOURCE_BUFFER (self->buffer));
  imm_text_view_follow_height (self->view);
  g_signal_connect_object (self->buffer, "changed", G_CALLBACK (on_changed), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_swapped (keys, "key-pressed", G_CALLBACK (on_key_pressed), self);
  gtk_widget_add_controller (GTK_WIDGET (self->view), keys);
}
