#include "app/widgets/picker.h"

#include "app/widgets/helpers.h"
#include "app/widgets/type-icon.h"
#include "config.h"

typedef struct {
  char *heading;
  char *id;
  char *title;
  char *description;
  GStrv keywords;
  guint position;
} Item;

struct _ImmPicker {
  GtkBox parent_instance;

  GtkEditable *search;
  GtkListBox *list;
  GtkBox *content;
  GtkWidget *overview;
  Item *last_added;
  gboolean can_drag;
};

typedef enum {
  MATCH_NONE,
  MATCH_DESCRIPTION,
  MATCH_PART_OF_KEYWORD,
  MATCH_TITLE,
  MATCH_WHOLE_TITLE,
  MATCH_KEYWORD,
  MATCH_EXACT,
} Match;

G_DEFINE_FINAL_TYPE (ImmPicker, imm_picker, GTK_TYPE_BOX)

static void
free_item (gpointer data)
{
  Item *item = data;

  g_free (item->heading);
  g_free (item->id);
  g_free (item->title);
  g_free (item->description);
  g_strfreev (item->keywords);
  g_free (item);
}

static const Item *
get_item (GtkListBoxRow *row)
{
  return g_object_get_data (G_OBJECT (row), "item");
}

static Match
match (ImmPicker *self, const Item *item)
{
  const char *query = gtk_editable_get_text (self->search);
  g_autofree char *title = g_utf8_casefold (item->title, -1);
  g_autofree char *folded = g_utf8_casefold (query, -1);

  if (query[0] == '\0' || g_str_equal (item->title, query))
    return MATCH_EXACT;
  if (item->keywords != NULL && g_strv_contains ((const char *const *) item->keywords, folded))
    return MATCH_KEYWORD;
  if (g_str_equal (title, folded))
    return MATCH_WHOLE_TITLE;
  if (strstr (title, folded) != NULL || g_str_match_string (query, item->title, TRUE))
    return MATCH_TITLE;
  for (char **keyword = item->keywords; keyword != NULL && *keyword != NULL; keyword++)
    if (g_str_has_prefix (*keyword, folded))
      return MATCH_PART_OF_KEYWORD;
  if (item->description != NULL && g_str_match_string (query, item->description, TRUE))
    return MATCH_DESCRIPTION;
  return MATCH_NONE;
}

static gboolean
filter_row (GtkListBoxRow *row, gpointer self)
{
  return match (self, get_item (row)) != MATCH_NONE;
}

static int
compare_rows (GtkListBoxRow *a, GtkListBoxRow *b, gpointer self)
{
  int better = (int) match (self, get_item (b)) - (int) match (self, get_item (a));

  return better != 0 ? better : (int) get_item (a)->position - (int) get_item (b)->position;
}

static GtkWidget *
new_label (const char *text, const char *const *classes)
{
  return g_object_new (GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "ellipsize",
                       PANGO_ELLIPSIZE_END, "max-width-chars", 10, "css-classes", classes, NULL);
}

/* It wraps, since two titles may differ only at their ends. */
static GtkWidget *
new_title (const char *text)
{
  GtkWidget *label = new_label (text, NULL);

  g_object_set (label, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, "lines", 3, NULL);
  return label;
}

static void
update_heading (GtkListBoxRow *row, GtkListBoxRow *above, gpointer data)
{
  ImmPicker *self = data;
  const char *heading = get_item (row)->heading;
  gboolean has_heading = heading != NULL && gtk_editable_get_text (self->search)[0] == '\0' &&
                         (above == NULL || g_strcmp0 (get_item (above)->heading, heading) != 0);

  gtk_list_box_row_set_header (
      row, has_heading
               ? new_label (heading, (const char *[]){ "caption-heading", "dim-label", NULL })
               : NULL);
}

static void
on_row_activated (ImmPicker *self, GtkListBoxRow *row)
{
  /* A listener may refill the list. */
  g_autofree char *id = g_strdup (get_item (row)->id);

  g_signal_emit_by_name (self, "picked", id);
}

static void
on_search_changed (ImmPicker *self)
{
  gboolean is_searching = gtk_editable_get_text (self->search)[0] != '\0';

  if (self->overview != NULL) {
    gtk_widget_set_visible (self->overview, !is_searching);
    gtk_widget_set_visible (GTK_WIDGET (self->list), is_searching);
  }
  gtk_list_box_invalidate_sort (self->list);
  gtk_list_box_invalidate_filter (self->list);
}

static void
on_search_activated (ImmPicker *self)
{
  GtkListBoxRow *first = gtk_list_box_get_row_at_index (self->list, 0);

  if (first != NULL && filter_row (first, self))
    on_row_activated (self, first);
  else
    g_signal_emit_by_name (self, "unmatched");
}

static void
on_search_stopped (ImmPicker *self)
{
  GtkWidget *popover = gtk_widget_get_ancestor (GTK_WIDGET (self), GTK_TYPE_POPOVER);

  gtk_editable_set_text (self->search, "");
  if (popover != NULL)
    gtk_popover_popdown (GTK_POPOVER (popover));
}

static GtkWidget *
put_after_icon (GtkWidget *widget, const char *icon)
{
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 8);
  GtkImage *image = g_object_new (GTK_TYPE_IMAGE, "pixel-size", 20, "accessible-role",
                                  GTK_ACCESSIBLE_ROLE_PRESENTATION, NULL);

  imm_image_set_type_icon (image, icon);
  gtk_widget_set_hexpand (widget, TRUE);
  gtk_widget_set_hexpand (box, FALSE);
  gtk_box_append (GTK_BOX (box), GTK_WIDGET (image));
  gtk_box_append (GTK_BOX (box), widget);
  return box;
}

void
imm_picker_add (ImmPicker *self, const char *heading, const char *id, const char *icon,
                const char *title, const char *description)
{
  static guint n_added;
  GtkWidget *row = gtk_list_box_row_new ();
  GtkWidget *lines = gtk_box_new (GTK_ORIENTATION_VERTICAL, 0);
  Item *item = g_new (Item, 1);

  *item = (Item){ g_strdup (heading),     g_strdup (id), g_strdup (title),
                  g_strdup (description), NULL,          n_added++ };
  self->last_added = item;
  g_object_set_data_full (G_OBJECT (row), "item", item, free_item);
  gtk_box_append (GTK_BOX (lines), new_title (title));
  if (heading != NULL && description != NULL) {
    g_autofree char *summary = g_strndup (description, strcspn (description, "\n"));
    gtk_box_append (GTK_BOX (lines),
                    new_label (summary, (const char *[]){ "caption", "dim-label", NULL }));
  }
  gtk_list_box_row_set_child (GTK_LIST_BOX_ROW (row),
                              icon != NULL ? put_after_icon (lines, icon) : lines);
  gtk_widget_set_tooltip_text (row, description);
  gtk_accessible_update_property (GTK_ACCESSIBLE (row), GTK_ACCESSIBLE_PROPERTY_LABEL, title,
                                  GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                  description != NULL ? description : "", -1);
  if (self->can_drag)
    imm_widget_offer_drag (row, id, title);
  gtk_list_box_append (self->list, row);
}

void
imm_picker_set_keywords (ImmPicker *self, const char *keywords)
{
  g_strfreev (self->last_added->keywords);
  self->last_added->keywords = g_str_tokenize_and_fold (keywords, NULL, NULL);
}

void
imm_picker_set_overview (ImmPicker *self, GtkWidget *overview)
{
  if (self->overview != NULL)
    gtk_box_remove (self->content, self->overview);
  self->overview = overview;
  gtk_box_append (self->content, overview);
  on_search_changed (self);
}

const char *
imm_picker_get_query (ImmPicker *self)
{
  return gtk_editable_get_text (self->search);
}

void
imm_picker_clear (ImmPicker *self)
{
  GtkListBoxRow *row;

  while ((row = gtk_list_box_get_row_at_index (self->list, 0)) != NULL)
    gtk_list_box_remove (self->list, GTK_WIDGET (row));
}

static void
imm_picker_class_init (ImmPickerClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  g_signal_new ("unmatched", G_TYPE_FROM_CLASS (class), G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                G_TYPE_NONE, 0);
  g_signal_new ("picked", G_TYPE_FROM_CLASS (class), G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                G_TYPE_NONE, 1, G_TYPE_STRING);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               IMM_RESOURCE_PREFIX "/ui/widgets/picker.ui");
  gtk_widget_class_bind_template_child (widget_class, ImmPicker, search);
  gtk_widget_class_bind_template_child (widget_class, ImmPicker, list);
  gtk_widget_class_bind_template_child (widget_class, ImmPicker, content);
  gtk_widget_class_bind_template_callback (widget_class, on_search_changed);
  gtk_widget_class_bind_template_callback (widget_class, on_search_activated);
  gtk_widget_class_bind_template_callback (widget_class, on_search_stopped);
  gtk_widget_class_bind_template_callback (widget_class, on_row_activated);
}

static void
imm_picker_init (ImmPicker *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_list_box_set_filter_func (self->list, filter_row, self, NULL);
  gtk_list_box_set_sort_func (self->list, compare_rows, self, NULL);
  gtk_list_box_set_header_func (self->list, update_heading, self, NULL);
}

ImmPicker *
imm_picker_new (const char *prompt, gboolean can_drag)
{
  ImmPicker *self = g_object_new (IMM_TYPE_PICKER, NULL);

  self->can_drag = can_drag;
  gtk_list_box_set_activate_on_single_click (self->list, !can_drag);
  g_object_set (self->search, "placeholder-text", prompt, NULL);
  gtk_accessible_update_property (GTK_ACCESSIBLE (self->search), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                  prompt, -1);
  return self;
}
