#include "app/editors/remedy-button.h"

#include "app/editors/apply-edit.h"

typedef struct {
  ImmWorkbench *workbench;
  ImmProgram *program;
  ImmRemedy remedy;
} Offer;

static void
free_offer (gpointer offer, GClosure *closure)
{
  imm_program_unref (((Offer *) offer)->program);
  g_free (offer);
}

static void
on_clicked (GtkButton *button, const Offer *offer)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (ImmPatch) patch = NULL;

  if (!imm_check_editable (offer->workbench, offer->remedy.model))
    return;
  patch = imm_edit_remedy (offer->program, &offer->remedy, &error);
  /* This takes the button and its offer away. */
  imm_apply_or_report (offer->workbench, patch, error);
}

GtkWidget *
imm_remedy_button_new (ImmWorkbench *workbench, const ImmRemedy *remedy)
{
  g_autofree char *label = imm_remedy_get_label (remedy);
  GtkWidget *button = g_object_new (GTK_TYPE_BUTTON, "label", label, "valign", GTK_ALIGN_CENTER,
                                    "focus-on-click", FALSE, NULL);
  Offer offer = { workbench,
                  imm_program_ref (imm_document_get_latest_program (workbench->document)),
                  *remedy };

  g_signal_connect_data (button, "clicked", G_CALLBACK (on_clicked),
                         g_memdup2 (&offer, sizeof offer), free_offer, 0);
  return button;
}
