/* The base of the diagram's sections in the inspector. A section is about one instance, by path,
 * and keeps its widgets, and with them the focus, while its outline stays the same. */
#pragma once

#include "app/panels/diagram/editing.h"
#include "app/widgets/helpers.h"

#define IMM_TYPE_DIAGRAM_SECTION (imm_diagram_section_get_type ())
G_DECLARE_FINAL_TYPE (ImmDiagramSection, imm_diagram_section, IMM, DIAGRAM_SECTION, AdwBin)

typedef struct {
  /* Text that differs whenever other widgets are needed; NULL if there is nothing to show. */
  char *(*outline) (ImmWorkbench *workbench, const ImmInstance *subject);
  /* Adds the widgets to a grid of three columns, of which the middle one stretches. */
  void (*build) (ImmDiagramSection *section, GtkGrid *grid, const ImmInstance *subject);
} ImmSectionKind;

GtkWidget *imm_diagram_section_new (ImmWorkbench *workbench, const ImmSectionKind *kind);
ImmWorkbench *imm_diagram_section_get_workbench (ImmDiagramSection *self);
/* NULL if it has gone. */
const ImmInstance *imm_diagram_section_get_subject (ImmDiagramSection *self);

/* A line of text that stands for something of the subject's, which the index tells apart. */
typedef char *(*ImmFieldRead) (ImmWorkbench *workbench, const ImmInstance *subject, guint index);

typedef struct {
  ImmFieldRead read;
  /* Called as app/widgets/field.h says. It tells the user if it refuses. */
  void (*write) (ImmWorkbench *workbench, const ImmInstance *subject, guint index,
                 const char *text);
} ImmFieldKind;

GtkWidget *imm_diagram_section_new_field (ImmDiagramSection *self, const ImmFieldKind *kind,
                                          guint index, const char *name, const char *placeholder);
/* The same as a label. */
GtkWidget *imm_diagram_section_new_readout (ImmDiagramSection *self, ImmFieldRead read,
                                            guint index);
/* For other controls: the section calls `show` with the text whenever that may have changed, and
 * the control writes. The result is FALSE if the text was not taken. */
typedef void (*ImmFieldShow) (GtkWidget *widget, const ImmInstance *subject, const char *text);
void imm_diagram_section_watch (ImmDiagramSection *self, ImmFieldRead read, guint index,
                                GtkWidget *widget, ImmFieldShow show);
gboolean imm_diagram_section_write (ImmDiagramSection *self, const ImmFieldKind *kind, guint index,
                                    const char *text);

/* Appends a row of one to three widgets, ending in NULL; the last takes the rest of the row. */
void imm_grid_append (GtkGrid *grid, GtkWidget *first, ...) G_GNUC_NULL_TERMINATED;
GtkWidget *imm_section_label_new (const char *text, const char *css_class);
GtkWidget *imm_section_note_new (const char *text);
/* With a button at its end, unless that is NULL. */
GtkWidget *imm_section_heading_new (const char *title, GtkWidget *button);
