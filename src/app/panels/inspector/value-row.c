#include "app/panels/inspector/value-row.h"

#include "app/panels/inspector/value-table.h"
#include "app/widgets/helpers.h"
#include "base/abbreviation.h"

#include <glib/gi18n.h>
#include <string.h>

/* A list that is spelled longer than this is told by its length. */
#define LONGEST_SHORT_LIST 16
#define LONGEST_NAME 14

struct _ImmValueRow {
  GtkBox parent_instance;
  GtkBox *line;
  GtkWidget *arrow;
  GtkLabel *name;
  GtkLabel *value;
  GtkWidget *parts; /* a box of rows or an ImmValueTable, while it is unfolded */
  char *exact;
  gsize length;
};

G_DEFINE_FINAL_TYPE (ImmValueRow, imm_value_row, GTK_TYPE_BOX)

/* A derived record has other fields, so rows stay only as long as their names do. */
static void
show_fields (GtkBox *fields, ImmSpelled record)
{
  GtkSizeGroup *names = g_object_get_data (G_OBJECT (fields), "names");
  GtkWidget *next = gtk_widget_get_first_child (GTK_WIDGET (fields));
  ImmSpelledPart part;

  for (gsize cursor = 0; imm_spelled_next_part (record, &cursor, &part) && part.label.length > 0;) {
    ImmValueRow *row = next != NULL ? IMM_VALUE_ROW (next) : NULL;

    if (row != NULL && imm_spelled_equals (part.label, gtk_label_get_text (row->name))) {
      next = gtk_widget_get_next_sibling (next);
    } else {
      g_autofree char *name = imm_spelled_copy (part.label);

      row = imm_value_row_new (name, NULL, names);
      gtk_widget_insert_before (GTK_WIDGET (row), GTK_WIDGET (fields), next);
    }
    imm_value_row_show (row, (ImmRowValue){ .exact = part.value });
  }
  while (next != NULL) {
    GtkWidget *stale = next;

    next = gtk_widget_get_next_sibling (stale);
    gtk_box_remove (fields, stale);
  }
}

static GtkWidget *
new_fields (void)
{
  GtkWidget *fields = gtk_box_new (GTK_ORIENTATION_VERTICAL, 0);

  g_object_set_data_full (G_OBJECT (fields), "names",
                          gtk_size_group_new (GTK_SIZE_GROUP_HORIZONTAL), g_object_unref);
  return fields;
}

static void
update_parts (ImmValueRow *self)
{
  ImmSpelled value = imm_spelled_from_text (self->exact);
  gboolean is_record = imm_spelled_get_constructor (value).length > 0;
  gboolean is_open = gtk_toggle_button_get_active (GTK_TOGGLE_BUTTON (self->arrow));

  if (!is_open && self->parts != NULL)
    gtk_box_remove (GTK_BOX (self), g_steal_pointer (&self->parts));
  if (!is_open)
    return;
  if (self->parts == NULL) {
    self->parts = is_record ? new_fields () : imm_value_table_new (gtk_label_get_text (self->name));
    gtk_widget_add_css_class (self->parts, "parts");
    gtk_box_append (GTK_BOX (self), self->parts);
  }
  if (IMM_IS_VALUE_TABLE (self->parts))
    imm_value_table_show (IMM_VALUE_TABLE (self->parts), value, self->length);
  else
    show_fields (GTK_BOX (self->parts), value);
}

static void
on_toggled (ImmValueRow *self)
{
  gboolean is_open = gtk_toggle_button_get_active (GTK_TOGGLE_BUTTON (self->arrow));

  gtk_button_set_icon_name (GTK_BUTTON (self->arrow),
                            is_open ? "pan-down-symbolic" : "pan-end-symbolic");
  update_parts (self);
}

static char *
summarise (ImmSpelled value, gsize length)
{
  g_autofree char *brief = imm_abbreviate_spelled (value);
  gulong count = length > 0 ? length : imm_spelled_count_parts (value);

  if (value.length == 0 || value.start[0] != '[' || strlen (brief) <= LONGEST_SHORT_LIST)
    return g_steal_pointer (&brief);
  if (length == 0 && imm_spelled_is_cut (value))
    return g_strdup_printf (ngettext ("over %lu item", "over %lu items", count), count);
  return g_strdup_printf (ngettext ("%lu item", "%lu items", count), count);
}

void
imm_value_row_show (ImmValueRow *self, ImmRowValue value)
{
  GtkWidget *label = GTK_WIDGET (self->value);
  gboolean is_nan = imm_spelled_equals (value.exact, "nan");
  g_autofree char *summary = NULL;
  g_autofree char *exact = NULL;
  g_autofree char *tooltip = NULL;
  g_autofree char *spoken = NULL;

  if (imm_spelled_equals (value.exact, self->exact) && value.length == self->length &&
      gtk_widget_has_css_class (label, "changed") == value.changed)
    return;
  g_free (self->exact);
  self->exact = imm_spelled_copy (value.exact);
  self->length = value.length;

  summary = value.brief != NULL ? g_strdup (value.brief) : summarise (value.exact, value.length);
  exact = imm_spell_for_tooltip (value.exact);
  tooltip = g_strjoin (
      "\n", is_nan ? _ ("Not a number (nan), as a mean is before its first value") : exact,
      gtk_widget_get_tooltip_text (GTK_WIDGET (self->name)), NULL);
  spoken = g_strdup_printf (value.changed ? _ ("%s = %s, just changed") : "%s = %s",
                            gtk_label_get_text (self->name), exact);
  gtk_label_set_text (self->value, is_nan ? "–" : summary);
  gtk_widget_set_tooltip_text (label, tooltip);
  imm_widget_set_label (label, spoken);
  if (value.changed)
    gtk_widget_add_css_class (label, "changed");
  else
    gtk_widget_remove_css_class (label, "changed");
  /* It keeps its room, so that the names line up. */
  gtk_widget_set_child_visible (self->arrow, imm_spelled_has_parts (value.exact));
  gtk_widget_set_sensitive (self->arrow, imm_spelled_has_parts (value.exact));
  update_parts (self);
}

void
imm_value_row_add_button (ImmValueRow *self, GtkWidget *button)
{
  gtk_box_append (self->line, button);
}

static void
imm_value_row_finalize (GObject *object)
{
  g_free (IMM_VALUE_ROW (object)->exact);
  G_OBJECT_CLASS (imm_value_row_parent_class)->finalize (object);
}

static void
imm_value_row_class_init (ImmValueRowClass *class)
{
  G_OBJECT_CLASS (class)->finalize = imm_value_row_finalize;
}

static void
imm_value_row_init (ImmValueRow *self)
{
  self->exact = g_strdup ("");
  self->line = GTK_BOX (gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 2));
  self->arrow = g_object_new (GTK_TYPE_TOGGLE_BUTTON, "icon-name", "pan-end-symbolic", "has-frame",
                              FALSE, "focus-on-click", FALSE, "sensitive", FALSE, NULL);
  self->name = imm_text_label_new ("", "name dim-label");
  self->value = imm_text_label_new ("", "value numeric");
  g_object_set (self->value, "hexpand", TRUE, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR,
                "max-width-chars", 1, NULL);
  gtk_widget_add_css_class (self->arrow, "arrow");
  g_signal_connect_swapped (self->arrow, "toggled", G_CALLBACK (on_toggled), self);
  gtk_box_append (self->line, self->arrow);
  gtk_box_append (self->line, GTK_WIDGET (self->name));
  gtk_box_append (self->line, GTK_WIDGET (self->value));
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (self->line));
  gtk_widget_set_child_visible (self->arrow, FALSE);
}

ImmValueRow *
imm_value_row_new (const char *name, const char *about, GtkSizeGroup *names)
{
  ImmValueRow *self =
      g_object_new (IMM_TYPE_VALUE_ROW, "orientation", GTK_ORIENTATION_VERTICAL, NULL);
  g_autofree char *unfold = g_strdup_printf (_ ("Show the Parts of %s"), name);

  g_object_set (self->name, "label", name, "tooltip-text", about, NULL);
  if (strlen (name) > LONGEST_NAME)
    g_object_set (self->name, "wrap", TRUE, "wrap-mode", PANGO_WRAP_CHAR, "width-chars", 10,
                  "max-width-chars", 10, NULL);
  gtk_size_group_add_widget (names, GTK_WIDGET (self->name));
  gtk_widget_set_tooltip_text (self->arrow, unfold);
  imm_widget_set_label (self->arrow, unfold);
  return self;
}
