#include "app/panels/diagram/popovers.h"

#include "config.h"

#include <adwaita.h>

typedef struct {
  GtkPopover *popover;
  GtkWidget *anchor;
  char *subject;
  ImmPicked picked;
  ImmNamed named;
  GtkEditable *entry;
  GtkLabel *problem;
} Question;

static void
free_question (gpointer question)
{
  g_free (((Question *) question)->subject);
  g_free (question);
}

static Question *
add_question (GtkPopover *popover, GtkWidget *anchor, const char *subject)
{
  Question *question = g_new (Question, 1);

  *question = (Question){ .popover = popover, .anchor = anchor, .subject = g_strdup (subject) };
  g_object_set_data_full (G_OBJECT (popover), "question", question, free_question);
  return question;
}

static void
on_picked (Question *question, const char *id)
{
  gtk_popover_popdown (question->popover);
  question->picked (question->anchor, question->subject, id);
}

ImmPicker *
imm_pop_up_picker (GtkWidget *anchor, const GdkRectangle *at, const char *prompt, ImmPicked picked,
                   const char *subject)
{
  ImmPicker *picker = imm_picker_new (prompt, FALSE);
  GtkPopover *popover = g_object_new (GTK_TYPE_POPOVER, "child", picker, NULL);
  Question *question = add_question (popover, anchor, subject);

  question->picked = picked;
  gtk_widget_set_size_request (GTK_WIDGET (picker), 300, 280);
  g_signal_connect_swapped (picker, "picked", G_CALLBACK (on_picked), question);
  imm_pop_up (popover, anchor, at);
  return picker;
}

static void
on_named (Question *question)
{
  g_autofree char *name = g_strstrip (g_strdup (gtk_editable_get_text (question->entry)));
  g_autoptr (GError) error = NULL;

  if (question->named (question->anchor, question->subject, name, &error)) {
    gtk_popover_popdown (question->popover);
    return;
  }
  gtk_label_set_text (question->problem, error->message);
  gtk_widget_show (GTK_WIDGET (question->problem));
}

void
imm_pop_up_name (GtkWidget *anchor, const GdkRectangle *at, const ImmNameQuestion *asked)
{
  g_autoptr (GtkBuilder) builder =
      gtk_builder_new_from_resource (IMM_RESOURCE_PREFIX "/ui/diagram/name-popover.ui");
  GtkPopover *popover = GTK_POPOVER (gtk_builder_get_object (builder, "popover"));
  GObject *button = gtk_builder_get_object (builder, "button");
  Question *question = add_question (popover, anchor, asked->subject);

  question->named = asked->named;
  question->entry = GTK_EDITABLE (gtk_builder_get_object (builder, "entry"));
  question->problem = GTK_LABEL (gtk_builder_get_object (builder, "problem"));
  gtk_label_set_text (GTK_LABEL (gtk_builder_get_object (builder, "title")), asked->title);
  g_object_set (gtk_builder_get_object (builder, "warning"), "label", asked->warning, "visible",
                asked->warning != NULL, NULL);
  gtk_button_set_label (GTK_BUTTON (button), asked->verb);
  gtk_editable_set_text (question->entry, asked->name);
  g_signal_connect_swapped (question->entry, "activate", G_CALLBACK (on_named), question);
  g_signal_connect_swapped (button, "clicked", G_CALLBACK (on_named), question);
  imm_pop_up (popover, anchor, at);
}
