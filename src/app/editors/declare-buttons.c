#include "app/editors/declare-buttons.h"

#include "app/editors/apply-edit.h"
#include "app/editors/remedy-button.h"
#include "app/widgets/helpers.h"

#include <glib/gi18n.h>

static const struct {
  ImmMemberKind kind;
  const char *label;
} offers[] = {
  { IMM_MEMBER_PARAMETER, N_ ("Declare as Parameter") },
  { IMM_MEMBER_STATE, N_ ("Declare as Variable") },
  { IMM_MEMBER_PHASE, N_ ("Declare as Phase") },
  { IMM_MEMBER_INPUT, N_ ("Declare as Input Port") },
  { IMM_MEMBER_OUTPUT, N_ ("Declare as Output Port") },
};

const char *
imm_declare_button_get_label (ImmMemberKind kind)
{
  guint i = 0;

  while (offers[i].kind != kind)
    i++;
  return _ (offers[i].label);
}

typedef struct {
  ImmWorkbench *workbench;
  ImmMemberKind kind;
  guint32 offset; /* of the name */
} Offer;

static void
free_offer (gpointer offer, GClosure *closure)
{
  g_free (offer);
}

/* The first that can be of that kind: in the model, or with none at the offset. */
static gboolean
find_undeclared (ImmDocument *document, ImmMemberKind kind, const ImmModel *model, guint32 offset,
                 ImmUndeclared *name)
{
  const GPtrArray *problems = imm_document_get_diagnostics (document)->items;

  for (guint i = 0; i < problems->len; i++)
    if (imm_undeclared_find (imm_document_get_latest_program (document), problems->pdata[i],
                             name) &&
        name->can_be[kind] &&
        (model != NULL ? name->model->node == model->node : name->use->name_span.start == offset))
      return TRUE;
  return FALSE;
}

ImmMember
imm_suggest_missing_member (ImmWorkbench *workbench, const ImmModel *model, ImmMemberKind kind)
{
  ImmUndeclared name;

  if (!find_undeclared (workbench->document, kind, model, 0, &name))
    return (ImmMember){ .kind = kind };
  return imm_undeclared_suggest (&name, imm_document_get_latest_program (workbench->document),
                                 kind);
}

static void
on_clicked (GtkButton *button, const Offer *offer)
{
  /* The edit takes the button and its offer away. */
  ImmWorkbench *workbench = offer->workbench;
  g_autoptr (ImmProgram) program =
      imm_program_ref (imm_document_get_latest_program (workbench->document));
  g_autoptr (GError) error = NULL;
  ImmUndeclared name;

  if (!find_undeclared (workbench->document, offer->kind, NULL, offer->offset, &name))
    return;

  ImmMember member = imm_undeclared_suggest (&name, program, offer->kind);
  g_autoptr (ImmPatch) patch = imm_edit_declare (program, name.model, &member, &error);
  g_autofree char *declaration = imm_member_spell (&member);
  if (imm_apply_or_report (workbench, patch, error))
    imm_shell_toast (workbench->shell, _ ("Declared “%s”."), declaration);
}

void
imm_declare_buttons_fill (GtkBox *box, ImmWorkbench *workbench, const ImmDiagnostic *problem)
{
  const ImmProgram *program = imm_document_get_latest_program (workbench->document);
  ImmUndeclared name;
  gboolean is_offered =
      problem != NULL && program != NULL && imm_undeclared_find (program, problem, &name);
  ImmRemedy remedy = problem != NULL && program != NULL
                         ? imm_remedy_for_warning (program, problem->span)
                         : (ImmRemedy){ .kind = IMM_REMEDY_NONE };

  imm_box_clear (box);
  gtk_widget_set_visible (GTK_WIDGET (box), is_offered || remedy.kind != IMM_REMEDY_NONE);
  if (remedy.kind != IMM_REMEDY_NONE)
    gtk_box_append (box, imm_remedy_button_new (workbench, &remedy));
  for (guint i = 0; is_offered && i < G_N_ELEMENTS (offers); i++) {
    if (!name.can_be[offers[i].kind])
      continue;

    GtkWidget *button = g_object_new (GTK_TYPE_BUTTON, "label", _ (offers[i].label), "valign",
                                      GTK_ALIGN_CENTER, "focus-on-click", FALSE, NULL);
    Offer offer = { workbench, offers[i].kind, name.use->name_span.start };
    gtk_label_set_ellipsize (GTK_LABEL (gtk_button_get_child (GTK_BUTTON (button))),
                             PANGO_ELLIPSIZE_START);
    g_signal_connect_data (button, "clicked", G_CALLBACK (on_clicked),
                           g_memdup2 (&offer, sizeof offer), free_offer, 0);
    gtk_box_append (box, button);
  }
}
