#include "app/panels/experiments/clause-row.h"

#include <glib/gi18n.h>

#include "app/widgets/field.h"
#include "app/widgets/helpers.h"
#include "app/widgets/long-text.h"
#include "edit/nodes.h"

#define MOST_FIELDS 3

typedef enum {
  SHAPE_RANGE,
  SHAPE_LIST,       /* in [a, b] */
  SHAPE_EXPRESSION, /* in sizes */
  SHAPE_PRUNINGS,
  SHAPE_CHOICE,
  SHAPE_MEASURE,
  SHAPE_WATCH,
} Shape;

/* Each field's accessible name, with the line's name in it. */
static const char *const field_labels[][MOST_FIELDS] = {
  [SHAPE_RANGE] = { N_ ("%s from"), N_ ("%s to"), N_ ("Step of %s") },
  [SHAPE_LIST] = { N_ ("Values of %s") },
  [SHAPE_EXPRESSION] = { N_ ("Values of %s") },
  [SHAPE_CHOICE] = { N_ ("Choice for %s") },
  [SHAPE_MEASURE] = { N_ ("Name of %s"), N_ ("Expression of %s") },
  [SHAPE_WATCH] = { N_ ("Name of %s"), N_ ("Expression of %s") },
};

struct _ImmClauseRow {
  GtkBox parent_instance;
  Shape shape;
  guint position;
  char *name;
  char *reshaped; /* the line as a list in place of a range, or the reverse; or NULL */
  GtkLabel *title;
  GtkWidget *reshape;
  GtkWidget *remove;
  GtkEditable *fields[MOST_FIELDS];
  guint n_fields;
  ImmClauseWrite write;
  gpointer owner;
};

G_DEFINE_FINAL_TYPE (ImmClauseRow, imm_clause_row, GTK_TYPE_BOX)

static Shape
find_shape (const ImmNode *clause)
{
  if (g_str_equal (clause->name, "choose"))
    return SHAPE_CHOICE;
  if (!g_str_equal (clause->name, "vary"))
    return g_str_equal (clause->name, "watch") ? SHAPE_WATCH : SHAPE_MEASURE;
  if (clause->children[1])
    return clause->children[1]->kind == IMM_NODE_LIST ? SHAPE_LIST : SHAPE_EXPRESSION;
  return clause->children[2] ? SHAPE_RANGE : SHAPE_PRUNINGS;
}

static char *
spell_line (ImmClauseRow *self)
{
  g_auto (GStrv) texts = g_new0 (char *, MOST_FIELDS + 1);

  for (guint i = 0; i < self->n_fields; i++)
    texts[i] = g_strstrip (g_strdup (imm_entry_get_whole_text (self->fields[i])));
  switch (self->shape) {
  case SHAPE_RANGE:
    return g_strconcat ("vary ", self->name, " from ", texts[0], " to ", texts[1],
                        *texts[2] ? " by " : "", texts[2], NULL);
  case SHAPE_LIST:
    return g_strdup_printf ("vary %s in [%s]", self->name, texts[0]);
  case SHAPE_EXPRESSION:
    return g_strdup_printf ("vary %s in %s", self->name, texts[0]);
  case SHAPE_CHOICE:
    return g_strdup_printf ("choose %s = %s", self->name, texts[0]);
  default:
    return g_strdup_printf ("%s %s = %s", self->shape == SHAPE_WATCH ? "watch" : "measure",
                            g_strdelimit (texts[0], " ", '_'), texts[1]);
  }
}

static gboolean
write_field (gpointer owner, const char *text)
{
  ImmClauseRow *self = owner;
  g_autofree char *line = spell_line (self);

  return self->write (self->owner, self->position, line);
}

static void
on_reshape (ImmClauseRow *self)
{
  self->write (self->owner, self->position, self->reshaped);
}

static void
on_remove (ImmClauseRow *self)
{
  self->write (self->owner, self->position, NULL);
}

/* With a word before it, unless that is NULL. */
static GtkWidget *
add_field (ImmClauseRow *self, GtkBox *line, const char *word, const char *placeholder)
{
  GtkWidget *entry = g_object_new (GTK_TYPE_ENTRY, "hexpand", TRUE, "width-chars", 4,
                                   "max-width-chars", 4, "placeholder-text", placeholder, NULL);

  if (word)
    gtk_box_append (line, GTK_WIDGET (imm_text_label_new (word, "dim-label")));
  gtk_box_append (line, entry);
  self->fields[self->n_fields++] = GTK_EDITABLE (entry);
  imm_field_attach (GTK_EDITABLE (entry), write_field, self);
  return entry;
}

/* An entry cannot wrap, so a label shows the whole expression until the entry has the focus. */
static void
add_expression (ImmClauseRow *self, GtkBox *line)
{
  GtkBox *box = g_object_new (GTK_TYPE_BOX, NULL);
  GtkWidget *layers = gtk_grid_new ();
  GtkWidget *label = g_object_new (
      GTK_TYPE_LABEL, "xalign", 0.0, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, "lines", 5,
      "ellipsize", PANGO_ELLIPSIZE_END, "max-width-chars", 4, "can-target", FALSE, NULL);

  g_object_bind_property (add_field (self, box, NULL, NULL), "text", label, "label",
                          G_BINDING_DEFAULT);
  gtk_grid_attach (GTK_GRID (layers), GTK_WIDGET (box), 0, 0, 1, 1);
  gtk_grid_attach (GTK_GRID (layers), label, 0, 0, 1, 1);
  gtk_widget_add_css_class (layers, "clause-expression");
  gtk_box_append (line, layers);
}

static void
add_title (ImmClauseRow *self, GtkBox *line)
{
  self->title = imm_text_label_new ("", "heading");
  g_object_set (self->title, "hexpand", TRUE, "ellipsize", PANGO_ELLIPSIZE_MIDDLE,
                "max-width-chars", 10, NULL);
  gtk_box_append (line, GTK_WIDGET (self->title));
  self->reshape = g_object_new (
      GTK_TYPE_BUTTON, "label", self->shape == SHAPE_RANGE ? _ ("List") : _ ("Range"),
      "tooltip-text",
      self->shape == SHAPE_RANGE ? _ ("Type Each Value Instead") : _ ("Give a Range Instead"),
      "has-frame", FALSE, "focus-on-click", FALSE, NULL);
  g_signal_connect_swapped (self->reshape, "clicked", G_CALLBACK (on_reshape), self);
  gtk_box_append (line, self->reshape);
}

ImmClauseRow *
imm_clause_row_new (const ImmNode *clause, ImmClauseWrite write, gpointer owner)
{
  ImmClauseRow *self = g_object_new (IMM_TYPE_CLAUSE_ROW, "orientation", GTK_ORIENTATION_VERTICAL,
                                     "spacing", 2, NULL);
  GtkBox *first = g_object_new (GTK_TYPE_BOX, "spacing", 2, NULL);
  GtkBox *second = g_object_new (GTK_TYPE_BOX, "spacing", 6, NULL);

  self->shape = find_shape (clause);
  self->write = write;
  self->owner = owner;
  if (self->shape >= SHAPE_MEASURE) {
    gtk_widget_add_css_class (add_field (self, first, NULL, NULL), "clause-name");
    add_expression (self, second);
  } else {
    add_title (self, first);
  }
  if (self->shape == SHAPE_RANGE) {
    add_field (self, second, _ ("from"), NULL);
    add_field (self, second, _ ("to"), NULL);
    add_field (self, second, _ ("step"), "1");
  } else if (self->shape != SHAPE_PRUNINGS && self->shape < SHAPE_MEASURE) {
    add_field (self, second, self->shape == SHAPE_CHOICE ? _ ("is always") : _ ("values"), NULL);
  }
  self->remove = imm_icon_button_new ("window-close-symbolic", _ ("Remove"), NULL);
  g_signal_connect_swapped (self->remove, "clicked", G_CALLBACK (on_remove), self);
  gtk_box_append (first, self->remove);
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (first));
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (second));
  return self;
}

gboolean
imm_clause_row_fits (ImmClauseRow *self, const ImmNode *clause)
{
  return self->shape == find_shape (clause);
}

static char *
reshape (const ImmNode *clause, Shape shape)
{
  const ImmNode *list = shape == SHAPE_LIST ? clause->children[1] : NULL;
  gboolean has_numbers = list && list->n_children > 0 &&
                         list->children[0]->kind == IMM_NODE_NUMBER &&
                         list->children[list->n_children - 1]->kind == IMM_NODE_NUMBER;
  g_autofree char *from = NULL, *to = NULL;

  if (shape != SHAPE_RANGE && !has_numbers)
    return NULL;
  from = imm_node_copy_text (list ? list->children[0] : clause->children[2]);
  to = imm_node_copy_text (list ? list->children[list->n_children - 1] : clause->children[3]);
  return g_strdup_printf (list ? "vary %s from %s to %s" : "vary %s in [%s, %s]",
                          clause->children[0]->name, from, to);
}

/* The part of the line that a field shows. */
static char *
copy_field (const ImmNode *clause, Shape shape, guint field)
{
  const ImmNode *node = clause->children[field + (shape == SHAPE_RANGE     ? 2
                                                  : shape >= SHAPE_MEASURE ? 0
                                                                           : 1)];

  if (shape != SHAPE_LIST)
    return node ? imm_node_copy_text (node) : g_strdup ("");
  return node->n_children == 0
             ? g_strdup ("")
             : imm_span_copy_text ((ImmSpan){ node->span.source, node->children[0]->span.start,
                                              node->children[node->n_children - 1]->span.end });
}

static void
label_with_name (GtkWidget *widget, const char *pattern, const char *name)
{
  g_autoptr (GString) label = g_string_new (pattern);

  g_string_replace (label, "%s", name, 1);
  imm_widget_set_label (widget, label->str);
}

void
imm_clause_row_show (ImmClauseRow *self, const ImmNode *clause, guint position)
{
  self->position = position;
  g_free (self->name);
  self->name = g_strdup (clause->children[0]->name);
  g_free (self->reshaped);
  self->reshaped = reshape (clause, self->shape);
  if (self->title) {
    gtk_label_set_text (self->title,
                        self->shape == SHAPE_PRUNINGS ? _ ("Every pruning") : self->name);
    gtk_widget_set_visible (self->reshape, self->reshaped != NULL);
  }
  label_with_name (self->remove, _ ("Remove %s"), self->name);
  for (guint i = 0; i < self->n_fields; i++) {
    g_autofree char *text = copy_field (clause, self->shape, i);

    imm_field_show (self->fields[i], text);
    label_with_name (GTK_WIDGET (self->fields[i]), _ (field_labels[self->shape][i]), self->name);
  }
}

void
imm_clause_row_detach (ImmClauseRow *self)
{
  for (guint i = 0; i < self->n_fields; i++)
    imm_field_detach (self->fields[i]);
}

static void
imm_clause_row_finalize (GObject *object)
{
  g_free (IMM_CLAUSE_ROW (object)->name);
  g_free (IMM_CLAUSE_ROW (object)->reshaped);
  G_OBJECT_CLASS (imm_clause_row_parent_class)->finalize (object);
}

static void
imm_clause_row_class_init (ImmClauseRowClass *class)
{
  G_OBJECT_CLASS (class)->finalize = imm_clause_row_finalize;
}

static void
imm_clause_row_init (ImmClauseRow *self)
{
  gtk_widget_add_css_class (GTK_WIDGET (self), "clause-row");
}
