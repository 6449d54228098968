#include "app/panels/diagram/section.h"

#include "app/widgets/field.h"

struct _ImmDiagramSection {
  AdwBin parent_instance;

  ImmWorkbench *workbench;
  const ImmSectionKind *kind;
  char *path;
  char *outline;
  GPtrArray *fields;
  guint refreshing;
  gboolean is_replacing; /* its widgets, which lose the focus as they go */
};

typedef struct {
  ImmDiagramSection *section;
  ImmFieldKind kind;
  guint index;
  GtkWidget *widget;
  ImmFieldShow show; /* NULL for an entry or a label */
} Field;

G_DEFINE_FINAL_TYPE (ImmDiagramSection, imm_diagram_section, ADW_TYPE_BIN)

ImmWorkbench *
imm_diagram_section_get_workbench (ImmDiagramSection *self)
{
  return self->workbench;
}

const ImmInstance *
imm_diagram_section_get_subject (ImmDiagramSection *self)
{
  return self->path != NULL ? imm_runner_find (self->workbench->runner, self->path) : NULL;
}

static void
free_field (gpointer data)
{
  Field *field = data;

  if (GTK_IS_EDITABLE (field->widget))
    imm_field_detach (GTK_EDITABLE (field->widget));
  g_free (field);
}

static void
read_field (Field *field, const ImmInstance *subject)
{
  g_autofree char *text = field->kind.read (field->section->workbench, subject, field->index);

  if (field->show != NULL)
    field->show (field->widget, subject, text);
  else if (GTK_IS_LABEL (field->widget))
    gtk_label_set_label (GTK_LABEL (field->widget), text);
  else
    imm_field_show (GTK_EDITABLE (field->widget), text);
}

/* The subject, if it still has the parts that the fields stand for. */
static const ImmInstance *
get_unchanged_subject (ImmDiagramSection *self)
{
  const ImmInstance *subject = imm_diagram_section_get_subject (self);
  g_autofree char *outline =
      subject != NULL ? self->kind->outline (self->workbench, subject) : NULL;

  return g_strcmp0 (outline, self->outline) == 0 ? subject : NULL;
}

/* What is typed belongs to the old subject, and must reach it before its fields go. */
static void
commit_before_leaving (ImmDiagramSection *self)
{
  if (gtk_widget_get_focus_child (GTK_WIDGET (self)) != NULL &&
      imm_selection_get_subject (self->workbench->selection) !=
          imm_diagram_section_get_subject (self))
    imm_fields_commit (imm_shell_get_window (self->workbench->shell));
}

static gboolean
refresh (gpointer data)
{
  ImmDiagramSection *self = data;

  commit_before_leaving (self);

  const ImmInstance *subject = imm_selection_get_subject (self->workbench->selection);
  g_autofree char *outline =
      subject != NULL ? self->kind->outline (self->workbench, subject) : NULL;
  g_autofree char *path = subject != NULL ? imm_instance_get_path (subject) : NULL;

  self->refreshing = 0;
  if (g_strcmp0 (outline, self->outline) != 0 || g_strcmp0 (path, self->path) != 0) {
    GtkGrid *grid = g_object_new (GTK_TYPE_GRID, "row-spacing", 6, "column-spacing", 6, NULL);
    gboolean had_focus = gtk_widget_get_focus_child (GTK_WIDGET (self)) != NULL;
    g_ptr_array_set_size (self->fields, 0);
    self->is_replacing = TRUE;
    adw_bin_set_child (ADW_BIN (self), GTK_WIDGET (grid));
    self->is_replacing = FALSE;
    if (outline != NULL)
      self->kind->build (self, grid, subject);
    if (had_focus)
      gtk_widget_child_focus (GTK_WIDGET (grid), GTK_DIR_TAB_FORWARD);
  }
  for (guint i = 0; i < self->fields->len; i++)
    read_field (self->fields->pdata[i], subject);
  gtk_widget_set_visible (GTK_WIDGET (self), outline != NULL);
  g_free (self->outline);
  g_free (self->path);
  self->outline = g_steal_pointer (&outline);
  self->path = g_steal_pointer (&path);
  return G_SOURCE_REMOVE;
}

/* Later, since the change often comes from one of the widgets that would go. */
static void
queue_refresh (ImmDiagramSection *self)
{
  if (self->refreshing == 0)
    self->refreshing = g_idle_add_full (G_PRIORITY_HIGH_IDLE, refresh, self, NULL);
}

gboolean
imm_diagram_section_write (ImmDiagramSection *self, const ImmFieldKind *kind, guint index,
                           const char *text)
{
  ImmWorkbench *workbench = self->workbench;
  const ImmInstance *subject = get_unchanged_subject (self);
  gboolean was_current = subject != NULL && imm_runner_is_current (workbench->runner);

  if (subject == NULL || self->is_replacing || imm_shell_get_window (workbench->shell) == NULL)
    return FALSE;

  g_autofree char *before = kind->read (workbench, subject, index);
  kind->write (workbench, subject, index, text);
  queue_refresh (self);

  /* It was taken if the model reads otherwise, or is still being built anew. */
  subject = get_unchanged_subject (self);
  g_autofree char *after = subject != NULL ? kind->read (workbench, subject, index) : NULL;
  return g_strcmp0 (before, after) != 0 ||
         (was_current && !imm_runner_is_current (workbench->runner));
}

static gboolean
write_field (gpointer owner, const char *text)
{
  const Field *field = owner;

  return imm_diagram_section_write (field->section, &field->kind, field->index, text);
}

void
imm_diagram_section_watch (ImmDiagramSection *self, ImmFieldRead read, guint index,
                           GtkWidget *widget, ImmFieldShow show)
{
  Field *field = g_new (Field, 1);

  *field = (Field){ self, { read, NULL }, index, widget, show };
  g_ptr_array_add (self->fields, field);
}

GtkWidget *
imm_diagram_section_new_field (ImmDiagramSection *self, const ImmFieldKind *kind, guint index,
                               const char *name, const char *placeholder)
{
  GtkWidget *entry = g_object_new (GTK_TYPE_ENTRY, "hexpand", TRUE, "width-chars", 5,
                                   "max-width-chars", 5, "placeholder-text", placeholder, NULL);
  Field *field = g_new (Field, 1);

  *field = (Field){ self, *kind, index, entry, NULL };
  g_ptr_array_add (self->fields, field);
  imm_widget_set_label (entry, name);
  imm_field_attach (GTK_EDITABLE (entry), write_field, field);
  return entry;
}

GtkWidget *
imm_diagram_section_new_readout (ImmDiagramSection *self, ImmFieldRead read, guint index)
{
  GtkWidget *label = imm_section_label_new ("", NULL);

  imm_diagram_section_watch (self, read, index, label, NULL);
  gtk_widget_set_hexpand (label, TRUE);
  return label;
}

void
imm_grid_append (GtkGrid *grid, GtkWidget *first, ...)
{
  GtkWidget *last = gtk_widget_get_last_child (GTK_WIDGET (grid));
  int row = -1;
  int column = 0;
  va_list widgets;

  if (last != NULL)
    gtk_grid_query_child (grid, last, NULL, &row, NULL, NULL);
  va_start (widgets, first);
  for (GtkWidget *widget = first, *next; widget != NULL; widget = next, column++) {
    next = va_arg (widgets, GtkWidget *);
    gtk_grid_attach (grid, widget, column, row + 1, next != NULL ? 1 : 3 - column, 1);
  }
  va_end (widgets);
}

GtkWidget *
imm_section_label_new (const char *text, const char *css_class)
{
  GtkWidget *label =
      g_object_new (GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "ellipsize", PANGO_ELLIPSIZE_END,
                    "width-chars", (int) MIN (g_utf8_strlen (text, -1), 12), NULL);

  if (css_class != NULL)
    gtk_widget_add_css_class (label, css_class);
  return label;
}

GtkWidget *
imm_section_heading_new (const char *title, GtkWidget *button)
{
  GtkWidget *row = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 0);
  GtkWidget *label = imm_section_label_new (title, "heading");

  gtk_widget_set_hexpand (label, TRUE);
  gtk_box_append (GTK_BOX (row), label);
  if (button != NULL)
    gtk_box_append (GTK_BOX (row), button);
  return row;
}

GtkWidget *
imm_section_note_new (const char *text)
{
  return g_object_new (GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "wrap", TRUE, "wrap-mode",
                       PANGO_WRAP_WORD_CHAR, "max-width-chars", 20, "css-classes",
                       (const char *[]){ "caption", "dim-label", NULL }, NULL);
}

static void
dispose (GObject *object)
{
  ImmDiagramSection *self = IMM_DIAGRAM_SECTION (object);

  g_clear_handle_id (&self->refreshing, g_source_remove);
  g_clear_pointer (&self->fields, g_ptr_array_unref);
  g_clear_pointer (&self->path, g_free);
  g_clear_pointer (&self->outline, g_free);
  if (self->workbench != NULL) {
    g_signal_handlers_disconnect_by_data (self->workbench->selection, self);
    g_signal_handlers_disconnect_by_data (self->workbench->runner, self);
  }
  g_clear_object (&self->workbench);
  G_OBJECT_CLASS (imm_diagram_section_parent_class)->dispose (object);
}

static void
imm_diagram_section_class_init (ImmDiagramSectionClass *class)
{
  G_OBJECT_CLASS (class)->dispose = dispose;
}

static void
imm_diagram_section_init (ImmDiagramSection *self)
{
  self->fields = g_ptr_array_new_with_free_func (free_field);
}

GtkWidget *
imm_diagram_section_new (ImmWorkbench *workbench, const ImmSectionKind *kind)
{
  ImmDiagramSection *self = g_object_new (IMM_TYPE_DIAGRAM_SECTION, "visible", FALSE, NULL);

  self->workbench = g_object_ref (workbench);
  self->kind = kind;
  g_signal_connect_swapped (workbench->selection, "shown-changed", G_CALLBACK (queue_refresh),
                            self);
  g_signal_connect_swapped (workbench->selection, "changed", G_CALLBACK (queue_refresh), self);
  g_signal_connect_swapped (workbench->runner, "options-changed", G_CALLBACK (queue_refresh), self);
  return GTK_WIDGET (self);
}
