#include "app/editors/completion.h"

#include "app/editors/completion-proposal.h"
#include "app/widgets/helpers.h"

#include <string.h>

#define HELP_WIDTH_CHARS 48

struct _ImmAssistant {
  GObject parent_instance;
  ImmDocument *document;
  GtkTextMark *start;
  char *context;
};

static void init_completion (GtkSourceCompletionProviderInterface *interface);
static void init_hover (GtkSourceHoverProviderInterface *interface);

G_DEFINE_FINAL_TYPE_WITH_CODE (ImmAssistant, imm_assistant, G_TYPE_OBJECT,
                               G_IMPLEMENT_INTERFACE (GTK_SOURCE_TYPE_COMPLETION_PROVIDER,
                                                      init_completion)
                                   G_IMPLEMENT_INTERFACE (GTK_SOURCE_TYPE_HOVER_PROVIDER,
                                                          init_hover))

static void
append_up_to (GString *text, const GtkTextIter *end)
{
  GtkTextIter start;
  g_autofree char *slice = NULL;

  gtk_text_buffer_get_start_iter (gtk_text_iter_get_buffer (end), &start);
  slice = gtk_text_iter_get_slice (&start, end);
  g_string_append (text, slice);
}

/* All the text of the document that comes before a place in the view. */
static GString *
copy_text_before (ImmAssistant *self, const GtkTextIter *place)
{
  GString *text = g_string_new (self->context);
  GtkTextIter start;

  if (self->start != NULL) {
    gtk_text_buffer_get_iter_at_mark (gtk_text_mark_get_buffer (self->start), &start, self->start);
    append_up_to (text, &start);
    g_string_append_c (text, '\n');
  }
  append_up_to (text, place);
  return text;
}

/* A word that is already complete needs no pop-up, which would only be in the way. */
static void
list_proposals (GtkSourceCompletionProvider *provider, GtkSourceCompletionContext *context,
                GListModel *model)
{
  ImmAssistant *self = IMM_ASSISTANT (provider);
  g_autofree char *typed = gtk_source_completion_context_get_word (context);
  g_autoptr (GPtrArray) proposals = g_ptr_array_new_with_free_func (g_object_unref);
  g_autoptr (GPtrArray) found = NULL;
  g_autoptr (GString) text = NULL;
  GtkTextIter start, end;

  gtk_source_completion_context_get_bounds (context, &start, &end);
  text = copy_text_before (self, &end);
  found = imm_complete (text->str, (guint32) text->len,
                        imm_document_get_latest_program (self->document),
                        imm_document_get_program (self->document));
  for (guint i = 0; i < found->len; i++) {
    const char *word = ((ImmSuggestion *) found->pdata[i])->word;

    if (g_ascii_strncasecmp (word, typed, strlen (typed)) == 0 && !g_str_equal (word, typed))
      g_ptr_array_add (proposals, imm_proposal_new (g_ptr_array_steal_index (found, i--)));
  }
  g_list_store_splice (G_LIST_STORE (model), 0, g_list_model_get_n_items (model), proposals->pdata,
                       proposals->len);
}

static GListModel *
populate (GtkSourceCompletionProvider *provider, GtkSourceCompletionContext *context,
          GError **error)
{
  GListModel *model = G_LIST_MODEL (g_list_store_new (IMM_TYPE_PROPOSAL));

  list_proposals (provider, context, model);
  return model;
}

/* After a dot, and after the words that only a port or a phase can follow. */
static gboolean
is_trigger (GtkSourceCompletionProvider *provider, const GtkTextIter *place, gunichar typed)
{
  GtkTextIter start = *place;
  g_autofree char *line = NULL;

  gtk_text_iter_set_line_offset (&start, 0);
  line = gtk_text_iter_get_slice (&start, place);
  return g_regex_match_simple ("([\\pL_\\])]\\.|\\b(send|on|hold|passivate in|phase ==) )$", line,
                               0, 0);
}

/* What follows the word in its signature, such as ": int". */
static const char *
find_remainder (const ImmSuggestion *suggestion)
{
  const char *signature = suggestion->signature;
  gsize length = strlen (suggestion->word);

  for (const char *at = signature; (at = strstr (at, suggestion->word)) != NULL; at++)
    if ((at == signature || at[-1] == ' ') && strchr (" :(<,[", at[length]) != NULL)
      return at + length;
  return NULL;
}

static void
display (GtkSourceCompletionProvider *provider, GtkSourceCompletionContext *context,
         GtkSourceCompletionProposal *proposal, GtkSourceCompletionCell *cell)
{
  const ImmSuggestion *suggestion = imm_proposal_get_suggestion (IMM_PROPOSAL (proposal));
  const char *text = NULL;

  switch (gtk_source_completion_cell_get_column (cell)) {
  case GTK_SOURCE_COMPLETION_COLUMN_TYPED_TEXT:
    text = suggestion->word;
    break;
  case GTK_SOURCE_COMPLETION_COLUMN_AFTER:
    text = find_remainder (suggestion);
    break;
  case GTK_SOURCE_COMPLETION_COLUMN_COMMENT:
    text = suggestion->help;
    break;
  default:
    break;
  }
  gtk_source_completion_cell_set_text (cell, text);
}

static void
activate (GtkSourceCompletionProvider *provider, GtkSourceCompletionContext *context,
          GtkSourceCompletionProposal *proposal)
{
  GtkTextBuffer *buffer = GTK_TEXT_BUFFER (gtk_source_completion_context_get_buffer (context));
  GtkTextIter start, end;

  gtk_source_completion_context_get_bounds (context, &start, &end);
  gtk_text_buffer_begin_user_action (buffer);
  gtk_text_buffer_delete (buffer, &start, &end);
  gtk_text_buffer_insert (buffer, &start,
                          imm_proposal_get_suggestion (IMM_PROPOSAL (proposal))->word, -1);
  gtk_text_buffer_end_user_action (buffer);
}

static void
init_completion (GtkSourceCompletionProviderInterface *interface)
{
  interface->populate = populate;
  interface->refilter = list_proposals;
  interface->is_trigger = is_trigger;
  interface->display = display;
  interface->activate = activate;
}

static void
add_help_line (GtkSourceHoverDisplay *display, const char *text, const char *classes)
{
  GtkLabel *label = imm_text_label_new (text, classes);

  gtk_label_set_ellipsize (label, PANGO_ELLIPSIZE_NONE);
  gtk_label_set_wrap (label, TRUE);
  gtk_label_set_width_chars (label, (int) MIN (g_utf8_strlen (text, -1), HELP_WIDTH_CHARS));
  gtk_label_set_max_width_chars (label, HELP_WIDTH_CHARS);
  gtk_source_hover_display_append (display, GTK_WIDGET (label));
}

static gboolean
explain (GtkSourceHoverProvider *provider, GtkSourceHoverContext *context,
         GtkSourceHoverDisplay *display, GError **error)
{
  ImmAssistant *self = IMM_ASSISTANT (provider);
  g_autoptr (ImmSuggestion) meaning = NULL;
  g_autoptr (GString) text = NULL;
  g_autofree char *rest = NULL;
  GtkTextIter place, end;
  gsize offset;

  /* The pointer's timer runs on after another view has come to the front. */
  if (gtk_widget_get_mapped (GTK_WIDGET (gtk_source_hover_context_get_view (context))) &&
      gtk_source_hover_context_get_iter (context, &place)) {
    text = copy_text_before (self, &place);
    offset = text->len;
    end = place;
    gtk_text_iter_forward_line (&end);
    rest = gtk_text_iter_get_slice (&place, &end);
    meaning = imm_explain (g_string_append (text, rest)->str, (guint32) offset,
                           imm_document_get_latest_program (self->document),
                           imm_document_get_program (self->document));
  }
  if (meaning == NULL) {
    g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED, "No help here");
    return FALSE;
  }
  add_help_line (display, meaning->signature, "monospace hover-help");
  if (meaning->help != NULL)
    add_help_line (display, meaning->help, "hover-help");
  return TRUE;
}

static void
init_hover (GtkSourceHoverProviderInterface *interface)
{
  interface->populate = explain;
}

static void
imm_assistant_dispose (GObject *object)
{
  g_clear_object (&IMM_ASSISTANT (object)->start);
  g_clear_pointer (&IMM_ASSISTANT (object)->context, g_free);
  g_clear_object (&IMM_ASSISTANT (object)->document);
  G_OBJECT_CLASS (imm_assistant_parent_class)->dispose (object);
}

static void
imm_assistant_class_init (ImmAssistantClass *class)
{
  G_OBJECT_CLASS (class)->dispose = imm_assistant_dispose;
}

static void
imm_assistant_init (ImmAssistant *self)
{
}

void
imm_assistant_set_context (ImmAssistant *self, const char *before)
{
  g_free (self->context);
  self->context = g_strdup (before);
}

ImmAssistant *
imm_completion_attach (GtkSourceView *view, ImmDocument *document, GtkTextMark *start)
{
  g_autoptr (ImmAssistant) self = g_object_new (IMM_TYPE_ASSISTANT, NULL);
  GtkSourceCompletion *completion = gtk_source_view_get_completion (view);

  self->document = g_object_ref (document);
  g_set_object (&self->start, start);
  g_object_set (completion, "show-icons", FALSE, "page-size", 7, NULL);
  gtk_source_completion_add_provider (completion, GTK_SOURCE_COMPLETION_PROVIDER (self));
  gtk_source_hover_add_provider (gtk_source_view_get_hover (view),
                                 GTK_SOURCE_HOVER_PROVIDER (self));
  return self;
}
