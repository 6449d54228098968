#include "app/panels/diagram/argument-controls.h"

#include "edit/nodes.h"

/* A switch or a list. Each has a few texts to choose from, by position. */
typedef struct {
  ImmDiagramSection *section;
  const ImmFieldKind *kind;
  guint index;
  GStrv texts;
  gboolean is_showing;
} Choice;

char *
imm_argument_or_default (const ImmParameter *parameter, const char *text)
{
  const ImmNode *fallback = parameter->node->children[1];

  return text[0] == '\0' && fallback != NULL ? imm_node_copy_text (fallback) : g_strdup (text);
}

/* -1 unless the text is plainly a bool or a member. */
static int
find_position (const ImmParameter *parameter, const char *argument)
{
  g_autofree char *text = imm_argument_or_default (parameter, argument);

  if (parameter->type->kind == IMM_TYPE_ENUM)
    return imm_type_find_member (parameter->type, text);
  return g_str_equal (text, "true") ? 1 : g_str_equal (text, "false") ? 0 : -1;
}

ImmArgumentControl
imm_argument_choose_control (const ImmParameter *parameter, const char *text)
{
  const ImmType *drawn = parameter->type->drawn;

  if (drawn != NULL && (imm_type_is_number (drawn) || drawn == &imm_type_bool))
    return IMM_CONTROL_DISTRIBUTION;
  if (find_position (parameter, text) < 0)
    return IMM_CONTROL_TEXT;
  return parameter->type == &imm_type_bool        ? IMM_CONTROL_SWITCH
         : parameter->type->kind == IMM_TYPE_ENUM ? IMM_CONTROL_LIST
                                                  : IMM_CONTROL_TEXT;
}

static void
free_choice (gpointer choice)
{
  g_strfreev (((Choice *) choice)->texts);
  g_free (choice);
}

static void
show_choice (GtkWidget *widget, const ImmInstance *subject, const char *text)
{
  Choice *self = g_object_get_data (G_OBJECT (widget), "choice");
  int position = find_position (&subject->model->parameters[self->index], text);

  self->is_showing = TRUE;
  if (GTK_IS_SWITCH (widget))
    gtk_switch_set_active (GTK_SWITCH (widget), position == 1);
  else
    gtk_drop_down_set_selected (GTK_DROP_DOWN (widget), (guint) MAX (position, 0));
  self->is_showing = FALSE;
}

static void
on_chosen (GtkWidget *widget, GParamSpec *property, Choice *self)
{
  guint position = GTK_IS_SWITCH (widget) ? (guint) gtk_switch_get_active (GTK_SWITCH (widget))
                                          : gtk_drop_down_get_selected (GTK_DROP_DOWN (widget));

  if (!self->is_showing && position < g_strv_length (self->texts))
    imm_diagram_section_write (self->section, self->kind, self->index, self->texts[position]);
}

static GtkWidget *
attach_choice (GtkWidget *widget, const char *signal, Choice choice)
{
  Choice *self = g_memdup2 (&choice, sizeof choice);

  g_object_set_data_full (G_OBJECT (widget), "choice", self, free_choice);
  g_signal_connect (widget, signal, G_CALLBACK (on_chosen), self);
  imm_diagram_section_watch (self->section, self->kind->read, self->index, widget, show_choice);
  return widget;
}

GtkWidget *
imm_argument_switch_new (ImmDiagramSection *section, const ImmFieldKind *kind,
                         const ImmParameter *parameter, guint index)
{
  GtkWidget *widget =
      g_object_new (GTK_TYPE_SWITCH, "halign", GTK_ALIGN_START, "valign", GTK_ALIGN_CENTER, NULL);

  imm_widget_set_label (widget, parameter->name);
  return attach_choice (
      widget, "notify::active",
      (Choice){ section, kind, index, g_strsplit ("false true", " ", -1), FALSE });
}

static void
set_up_item (GtkListItemFactory *factory, GtkListItem *item, gpointer is_short)
{
  gtk_list_item_set_child (
      item, g_object_new (GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize",
                          is_short != NULL ? PANGO_ELLIPSIZE_END : PANGO_ELLIPSIZE_NONE, NULL));
}

static void
bind_item (GtkListItemFactory *factory, GtkListItem *item)
{
  gtk_label_set_text (GTK_LABEL (gtk_list_item_get_child (item)),
                      gtk_string_object_get_string (gtk_list_item_get_item (item)));
}

static GtkListItemFactory *
new_factory (gboolean is_short)
{
  GtkListItemFactory *factory = gtk_signal_list_item_factory_new ();

  g_signal_connect (factory, "setup", G_CALLBACK (set_up_item), GINT_TO_POINTER (is_short));
  g_signal_connect (factory, "bind", G_CALLBACK (bind_item), NULL);
  return factory;
}

GtkDropDown *
imm_narrow_list_new (const char *const *items, const char *name)
{
  g_autoptr (GtkListItemFactory) closed = new_factory (TRUE);
  g_autoptr (GtkListItemFactory) open = new_factory (FALSE);
  GtkWidget *list = gtk_drop_down_new_from_strings (items);

  g_object_set (list, "factory", closed, "list-factory", open, "hexpand", TRUE, NULL);
  imm_widget_set_label (list, name);
  return GTK_DROP_DOWN (list);
}

GtkWidget *
imm_argument_list_new (ImmDiagramSection *section, const ImmFieldKind *kind,
                       const ImmParameter *parameter, guint index)
{
  GStrv members = g_new0 (char *, parameter->type->n_members + 1);

  for (guint i = 0; i < parameter->type->n_members; i++)
    members[i] = g_strdup (parameter->type->members[i]);
  return attach_choice (
      GTK_WIDGET (imm_narrow_list_new ((const char *const *) members, parameter->name)),
      "notify::selected", (Choice){ section, kind, index, members, FALSE });
}
