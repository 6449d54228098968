/* The controls that stand for an argument in place of a line of text: a switch for a bool, a list
 * for an enum, and a distribution with its numbers and its picture for a random parameter. */
#pragma once

#include "app/panels/diagram/section.h"

typedef enum {
  IMM_CONTROL_TEXT,
  IMM_CONTROL_SWITCH,
  IMM_CONTROL_LIST,
  IMM_CONTROL_DISTRIBUTION,
} ImmArgumentControl;

/* An empty text stands for the default. A bool or an enum that is computed stays text. */
ImmArgumentControl imm_argument_choose_control (const ImmParameter *parameter, const char *text);

/* `kind` reads and writes the text of the argument, and `index` is the parameter's. */
GtkWidget *imm_argument_switch_new (ImmDiagramSection *section, const ImmFieldKind *kind,
                                    const ImmParameter *parameter, guint index);
GtkWidget *imm_argument_list_new (ImmDiagramSection *section, const ImmFieldKind *kind,
                                  const ImmParameter *parameter, guint index);

/* The list of distributions. The caller puts it in a row, and then adds the rows that go below. */
GtkWidget *imm_distribution_list_new (ImmDiagramSection *section, const ImmFieldKind *kind,
                                      const ImmParameter *parameter, guint index);
void imm_distribution_list_append_rows (GtkWidget *list, GtkGrid *grid);

/* A drop-down list that can be as narrow as the inspector. */
GtkDropDown *imm_narrow_list_new (const char *const *items, const char *name);
/* The text, or if it is empty the parameter's default. */
char *imm_argument_or_default (const ImmParameter *parameter, const char *text);
