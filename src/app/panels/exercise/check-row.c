#include "app/panels/exercise/check-row.h"

#include <glib/gi18n.h>

#include "app/panels/exercise/prose.h"
#include "app/widgets/helpers.h"

static const struct {
  const char *icon, *style, *verdict;
} looks[] = {
  [IMM_STANDING_NOT_YET] = { "radio-symbolic", "dim-label", N_ ("Not yet") },
  [IMM_STANDING_FAILED] = { "dialog-error-symbolic", "error", N_ ("Failed") },
  [IMM_STANDING_PASSED] = { "object-select-symbolic", "success", N_ ("Passed") },
  [IMM_STANDING_TO_ANSWER] = { "dialog-question-symbolic", "accent", N_ ("To answer") },
};

/* What a click does; NULL if there is no run to show. */
static const char *
invite (const ImmCheckOutcome *outcome)
{
  if (outcome->questions)
    return _ ("Answer the Questions");
  if (!outcome->replay && !(outcome->exploration && outcome->exploration->counterexample))
    return NULL;
  return outcome->standing == IMM_STANDING_FAILED ? _ ("Show That Moment") : _ ("Load Its Run");
}

void
imm_check_row_fill (GtkListBoxRow *row, const ImmCheckOutcome *outcome, ImmStanding standing)
{
  const GArray *failures = outcome->result->failures;
  const char *reason = failures->len ? g_array_index (failures, ImmTestFailure, 0).message : NULL;
  const char *title = outcome->check->node->name, *invitation = invite (outcome);
  g_autofree char *name = g_strconcat (_ (looks[standing].verdict), ": ", title, NULL);
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 9);
  GtkBox *lines = GTK_BOX (gtk_box_new (GTK_ORIENTATION_VERTICAL, 2));
  GtkWidget *icon = g_object_new (GTK_TYPE_IMAGE, "icon-name", looks[standing].icon, "valign",
                                  GTK_ALIGN_START, "margin-top", 2, NULL);

  gtk_widget_add_css_class (icon, looks[standing].style);
  gtk_box_append (lines, imm_prose_new (title, ""));
  if (reason)
    gtk_box_append (lines, imm_prose_new (reason, "caption"));
  if (invitation && standing != IMM_STANDING_PASSED)
    gtk_box_append (lines, imm_prose_new (invitation, "caption-heading accent"));
  gtk_box_append (GTK_BOX (box), icon);
  gtk_box_append (GTK_BOX (box), GTK_WIDGET (lines));
  gtk_list_box_row_set_child (row, box);
  gtk_list_box_row_set_activatable (row, invitation != NULL);
  gtk_widget_set_tooltip_text (GTK_WIDGET (row),
                               standing == IMM_STANDING_PASSED ? invitation : NULL);
  imm_widget_set_label (GTK_WIDGET (row), name);
  gtk_accessible_update_property (GTK_ACCESSIBLE (row), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                  reason ? reason : "", -1);
}
