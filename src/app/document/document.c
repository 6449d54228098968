#include "app/document/document.h"

#include "app/document/job.h"

#define TYPING_PAUSE_MS 50
#define CHECK_PATIENCE_MS 400

struct _ImmDocument {
  GObject parent_instance;
  GtkSourceBuffer *buffer;
  char *title;
  char *path;
  char *saved;      /* the text that is safe on disk, or NULL */
  int saved_length; /* in characters */
  gboolean modified;
  ImmSource *stand_in; /* or NULL */
  char *origin;        /* the path of the file that the text was taken from, or NULL */

  guint64 revision; /* counts changes to the buffer */
  guint pause;
  ImmJob *check;
  ImmProgram *program;
  gboolean current;
  ImmProgram *latest;
  ImmDiagnostics *from_check;
  ImmDiagnostics *diagnostics;
};

G_DEFINE_FINAL_TYPE (ImmDocument, imm_document, G_TYPE_OBJECT)

enum {
  PROP_TITLE = 1,
  PROP_PATH,
  PROP_MODIFIED,
  PROP_CURRENT,
  N_PROPERTIES
};
enum {
  CHECKED,
  DIAGNOSTICS_CHANGED,
  N_SIGNALS
};

static GParamSpec *properties[N_PROPERTIES];
static guint signals[N_SIGNALS];

typedef struct {
  ImmSource *source;
  ImmSource *stand_in;
  guint64 revision;
  ImmProgram *program;
  ImmDiagnostics *diagnostics;
} Check;

static void
free_check (gpointer data)
{
  Check *check = data;

  imm_source_unref (check->source);
  g_clear_pointer (&check->stand_in, imm_source_unref);
  g_clear_pointer (&check->program, imm_program_unref);
  g_clear_pointer (&check->diagnostics, imm_diagnostics_free);
  g_free (check);
}

static gboolean
run_check (ImmJob *job, gpointer data, GError **error)
{
  Check *check = data;

  check->diagnostics = imm_diagnostics_new ();
  check->program =
      imm_program_new_with_stand_in (check->source, check->stand_in, check->diagnostics);
  imm_diagnostics_sort (check->diagnostics);
  return TRUE;
}

static void
set_current (ImmDocument *self, gboolean current)
{
  if (self->current == current)
    return;
  self->current = current;
  g_object_notify_by_pspec (G_OBJECT (self), properties[PROP_CURRENT]);
}

static void
gather_diagnostics (ImmDocument *self, const ImmDiagnostics *from_run)
{
  ImmDiagnostics *all = imm_diagnostics_new ();

  imm_diagnostics_append (all, self->from_check);
  if (from_run)
    imm_diagnostics_append (all, from_run);
  imm_diagnostics_free (self->diagnostics);
  self->diagnostics = all;
}

static void
finish_check (gpointer owner, gpointer data, const GError *error)
{
  ImmDocument *self = IMM_DOCUMENT (owner);
  Check *check = data;
  /* Listeners may still point into the old ones until they have heard of the new. */
  g_autoptr (ImmProgram) old_latest = NULL;
  g_autoptr (ImmProgram) old_program = NULL;

  /* The text has moved on, and another check is due. */
  if (check->revision != self->revision)
    return;
  old_latest = self->latest;
  self->latest = g_steal_pointer (&check->program);
  if (!self->latest->has_errors) {
    old_program = self->program;
    self->program = imm_program_ref (self->latest);
  }
  imm_diagnostics_free (self->from_check);
  self->from_check = g_steal_pointer (&check->diagnostics);
  gather_diagnostics (self, NULL);
  set_current (self, !self->latest->has_errors);
  g_signal_emit (self, signals[CHECKED], 0);
  g_signal_emit (self, signals[DIAGNOSTICS_CHANGED], 0);
}

static const char *
get_source_path (ImmDocument *self)
{
  return self->path ? self->path : self->origin ? self->origin : self->title;
}

static void
start_check (ImmDocument *self)
{
  g_autofree char *text = imm_document_dup_text (self);
  Check *check = g_new0 (Check, 1);

  check->source = imm_source_new (get_source_path (self), text);
  check->stand_in = self->stand_in ? imm_source_ref (self->stand_in) : NULL;
  check->revision = self->revision;
  imm_job_start (&self->check, run_check, finish_check, self, check, free_check);
}

static gboolean
on_typing_paused (gpointer data)
{
  ImmDocument *self = data;

  /* A check cannot be interrupted, and those of a huge file must not pile up. */
  if (self->check)
    return G_SOURCE_CONTINUE;
  self->pause = 0;
  start_check (self);
  return G_SOURCE_REMOVE;
}

/* The buffer has a flag for this, but loses it whenever its undo stack is emptied. */
static void
update_modified (ImmDocument *self)
{
  gboolean may_be_same = self->saved && gtk_text_buffer_get_char_count (
                                            GTK_TEXT_BUFFER (self->buffer)) == self->saved_length;
  g_autofree char *text = may_be_same ? imm_document_dup_text (self) : NULL;
  gboolean modified = !text || !g_str_equal (text, self->saved);

  if (self->modified == modified)
    return;
  self->modified = modified;
  g_object_notify_by_pspec (G_OBJECT (self), properties[PROP_MODIFIED]);
}

static void
on_text_changed (ImmDocument *self)
{
  self->revision++;
  g_clear_handle_id (&self->pause, g_source_remove);
  self->pause = g_timeout_add (TYPING_PAUSE_MS, on_typing_paused, self);
  set_current (self, FALSE);
  update_modified (self);
}

/* Pasted text may bring other line ends, and a source has only "\n". */
static void
on_insert_text (GtkTextBuffer *buffer, GtkTextIter *place, const char *text, int length)
{
  g_autoptr (GString) clean = NULL;

  if (!memchr (text, '\r', length))
    return;
  clean = g_string_new_len (text, length);
  g_string_replace (clean, "\r\n", "\n", 0);
  g_strdelimit (clean->str, "\r", '\n');
  g_signal_stop_emission_by_name (buffer, "insert-text");
  gtk_text_buffer_insert (buffer, place, clean->str, -1);
}

static void
imm_document_get_property (GObject *object, guint id, GValue *value, GParamSpec *spec)
{
  ImmDocument *self = IMM_DOCUMENT (object);

  switch (id) {
  case PROP_TITLE:
    g_value_set_string (value, self->title);
    break;
  case PROP_PATH:
    g_value_set_string (value, self->path);
    break;
  case PROP_MODIFIED:
    g_value_set_boolean (value, imm_document_get_modified (self));
    break;
  case PROP_CURRENT:
    g_value_set_boolean (value, self->current);
    break;
  default:
    G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, spec);
  }
}

static void
imm_document_finalize (GObject *object)
{
  ImmDocument *self = IMM_DOCUMENT (object);

  imm_job_abandon (&self->check);
  g_clear_handle_id (&self->pause, g_source_remove);
  g_clear_object (&self->buffer);
  g_clear_pointer (&self->program, imm_program_unref);
  g_clear_pointer (&self->latest, imm_program_unref);
  imm_diagnostics_free (self->from_check);
  imm_diagnostics_free (self->diagnostics);
  g_free (self->title);
  g_free (self->path);
  g_free (self->saved);
  g_clear_pointer (&self->stand_in, imm_source_unref);
  g_free (self->origin);
  G_OBJECT_CLASS (imm_document_parent_class)->finalize (object);
}

static void
imm_document_class_init (ImmDocumentClass *class)
{
  GObjectClass *object_class = G_OBJECT_CLASS (class);
  GParamFlags flags = G_PARAM_READABLE | G_PARAM_STATIC_STRINGS;

  object_class->get_property = imm_document_get_property;
  object_class->finalize = imm_document_finalize;

  properties[PROP_TITLE] = g_param_spec_string ("title", NULL, NULL, NULL, flags);
  properties[PROP_PATH] = g_param_spec_string ("path", NULL, NULL, NULL, flags);
  properties[PROP_MODIFIED] = g_param_spec_boolean ("modified", NULL, NULL, FALSE, flags);
  properties[PROP_CURRENT] = g_param_spec_boolean ("current", NULL, NULL, FALSE, flags);
  g_object_class_install_properties (object_class, N_PROPERTIES, properties);

  signals[CHECKED] = g_signal_new ("checked", IMM_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                   NULL, G_TYPE_NONE, 0);
  signals[DIAGNOSTICS_CHANGED] =
      g_signal_new ("diagnostics-changed", IMM_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                    NULL, G_TYPE_NONE, 0);
}

static void
imm_document_init (ImmDocument *self)
{
  self->buffer = gtk_source_buffer_new (NULL);
  self->from_check = imm_diagnostics_new ();
  self->diagnostics = imm_diagnostics_new ();
  gtk_text_buffer_set_max_undo_levels (GTK_TEXT_BUFFER (self->buffer), 0);
  g_signal_connect (self->buffer, "insert-text", G_CALLBACK (on_insert_text), NULL);
  g_signal_connect_object (self->buffer, "changed", G_CALLBACK (on_text_changed), self,
                           G_CONNECT_SWAPPED);
}

ImmDocument *
imm_document_new (const char *name, const char *text)
{
  ImmDocument *self = g_object_new (IMM_TYPE_DOCUMENT, NULL);
  GtkTextBuffer *buffer = GTK_TEXT_BUFFER (self->buffer);
  GtkTextIter start;

  self->title = g_strdup (name);
  gtk_text_buffer_begin_irreversible_action (buffer);
  gtk_text_buffer_set_text (buffer, text, -1);
  gtk_text_buffer_end_irreversible_action (buffer);
  imm_document_set_modified (self, FALSE);
  gtk_text_buffer_get_start_iter (buffer, &start);
  gtk_text_buffer_place_cursor (buffer, &start);
  return self;
}

GtkSourceBuffer *
imm_document_get_buffer (ImmDocument *self)
{
  return self->buffer;
}

char *
imm_document_dup_text (ImmDocument *self)
{
  GtkTextIter start, end;

  gtk_text_buffer_get_bounds (GTK_TEXT_BUFFER (self->buffer), &start, &end);
  return gtk_text_iter_get_slice (&start, &end);
}

const char *
imm_document_get_title (ImmDocument *self)
{
  return self->title;
}

const char *
imm_document_get_path (ImmDocument *self)
{
  return self->path;
}

void
imm_document_set_path (ImmDocument *self, const char *path)
{
  if (g_strcmp0 (self->path, path) == 0)
    return;
  g_free (self->path);
  g_free (self->title);
  self->path = g_strdup (path);
  self->title = g_filename_display_basename (path);
  g_object_notify_by_pspec (G_OBJECT (self), properties[PROP_PATH]);
  g_object_notify_by_pspec (G_OBJECT (self), properties[PROP_TITLE]);
  /* `use` and `load` are relative to the file. */
  on_text_changed (self);
}

void
imm_document_set_stand_in (ImmDocument *self, ImmSource *stand_in, const char *origin)
{
  g_return_if_fail (!self->stand_in);
  self->stand_in = imm_source_ref (stand_in);
  self->origin = g_strdup (origin);
  on_text_changed (self);
  imm_document_check (self);
}

gboolean
imm_document_get_modified (ImmDocument *self)
{
  return self->modified;
}

void
imm_document_set_modified (ImmDocument *self, gboolean modified)
{
  g_free (self->saved);
  self->saved = modified ? NULL : imm_document_dup_text (self);
  self->saved_length = gtk_text_buffer_get_char_count (GTK_TEXT_BUFFER (self->buffer));
  update_modified (self);
}

ImmProgram *
imm_document_get_program (ImmDocument *self)
{
  return self->program;
}

gboolean
imm_document_is_current (ImmDocument *self)
{
  return self->current;
}

ImmProgram *
imm_document_get_latest_program (ImmDocument *self)
{
  return self->latest;
}

const ImmDiagnostics *
imm_document_get_diagnostics (ImmDocument *self)
{
  return self->diagnostics;
}

void
imm_document_set_run_diagnostics (ImmDocument *self, const ImmDiagnostics *diagnostics)
{
  gboolean had_some = self->diagnostics->items->len > self->from_check->items->len;

  if (!had_some && (!diagnostics || diagnostics->items->len == 0))
    return;
  gather_diagnostics (self, diagnostics);
  g_signal_emit (self, signals[DIAGNOSTICS_CHANGED], 0);
}

void
imm_document_check (ImmDocument *self)
{
  g_clear_handle_id (&self->pause, g_source_remove);
  start_check (self);
  imm_job_wait (&self->check, CHECK_PATIENCE_MS);
}

static void
replace_characters (GtkTextBuffer *buffer, long first, long count, const char *text, gssize length)
{
  GtkTextIter start, end;

  gtk_text_buffer_get_iter_at_offset (buffer, &start, (int) first);
  gtk_text_buffer_get_iter_at_offset (buffer, &end, (int) (first + count));
  gtk_text_buffer_delete (buffer, &start, &end);
  gtk_text_buffer_insert (buffer, &start, text, (int) length);
}

/* GTK joins a step that is one insertion or deletion to the typing next to it. A step of several
 * stays by itself, so this one begins with two that cancel. */
static void
begin_step (GtkTextBuffer *buffer, long place)
{
  gtk_text_buffer_begin_user_action (buffer);
  replace_characters (buffer, place, 0, " ", 1);
  replace_characters (buffer, place, 1, "", 0);
}

gboolean
imm_document_apply (ImmDocument *self, const ImmPatch *patch)
{
  GtkTextBuffer *buffer = GTK_TEXT_BUFFER (self->buffer);
  g_autofree char *text = imm_document_dup_text (self);
  const char *at = text + strlen (text);
  long place = gtk_text_buffer_get_char_count (buffer);

  if (!g_str_equal (text, patch->source->text))
    return FALSE;
  if (patch->replacements->len == 0)
    return TRUE;
  for (guint i = patch->replacements->len; i-- > 0;) {
    const ImmReplacement *change = &g_array_index (patch->replacements, ImmReplacement, i);
    const char *start = text + change->start;

    place -= g_utf8_pointer_to_offset (start, at);
    at = start;
    if (i + 1 == patch->replacements->len)
      begin_step (buffer, place);
    replace_characters (buffer, place, g_utf8_pointer_to_offset (start, text + change->end),
                        change->text, -1);
  }
  gtk_text_buffer_end_user_action (buffer);
  imm_document_check (self);
  return TRUE;
}

static gboolean
is_inside_character (const char *byte)
{
  return ((guchar) *byte & 0xc0) == 0x80;
}

/* Only the part that differs is replaced, so the cursor and the marks elsewhere stay put. */
void
imm_document_replace_text (ImmDocument *self, const char *text)
{
  GtkTextBuffer *buffer = GTK_TEXT_BUFFER (self->buffer);
  g_autofree char *old = imm_document_dup_text (self);
  gsize same = 0, old_end = strlen (old), new_end = strlen (text);
  long place;

  if (g_str_equal (old, text))
    return;
  while (old[same] == text[same])
    same++;
  while (is_inside_character (old + same))
    same--;
  while (old_end > same && new_end > same && old[old_end - 1] == text[new_end - 1])
    old_end--, new_end--;
  while (is_inside_character (old + old_end))
    old_end++, new_end++;

  place = g_utf8_pointer_to_offset (old, old + same);
  begin_step (buffer, place);
  replace_characters (buffer, place, g_utf8_pointer_to_offset (old + same, old + old_end),
                      text + same, (gssize) (new_end - same));
  gtk_text_buffer_end_user_action (buffer);
  imm_document_check (self);
}

gboolean
imm_document_owns_span (ImmDocument *self, ImmSpan span)
{
  return span.source && g_str_equal (span.source->path, get_source_path (self));
}

static void
get_iter (ImmDocument *self, const ImmSource *source, guint32 offset, GtkTextIter *iter)
{
  ImmPosition position = imm_source_locate (source, offset);

  gtk_text_buffer_get_iter_at_line_offset (GTK_TEXT_BUFFER (self->buffer), iter,
                                           (int) position.line - 1, (int) position.column - 1);
}

void
imm_document_get_span_iters (ImmDocument *self, ImmSpan span, GtkTextIter *start, GtkTextIter *end)
{
  get_iter (self, span.source, span.start, start);
  get_iter (self, span.source, span.end, end);
}

guint32
imm_document_get_offset (ImmDocument *self, const GtkTextIter *iter)
{
  g_autofree char *before = NULL;
  GtkTextIter start;

  gtk_text_buffer_get_start_iter (GTK_TEXT_BUFFER (self->buffer), &start);
  before = gtk_text_iter_get_slice (&start, iter);
  return strlen (before);
}
