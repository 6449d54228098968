/* A small form in a popover, which makes one edit of the rule on show. What is entered counts at
 * Done, at Enter, or at a click outside; Escape drops it. */
#pragma once

#include "app/panels/rule/shown-rule.h"

#define IMM_TYPE_POPOVER_FORM (imm_popover_form_get_type ())
G_DECLARE_DERIVABLE_TYPE (ImmPopoverForm, imm_popover_form, IMM, POPOVER_FORM, GtkPopover)

struct _ImmPopoverFormClass {
  GtkPopoverClass parent_class;

  ImmPatch *(*confirm) (ImmPopoverForm *self, GError **error);
  ImmPatch *(*remove) (ImmPopoverForm *self, GError **error);
};

ImmShownRule *imm_popover_form_get_rule (ImmPopoverForm *self);
/* Call it before anything is added. */
void imm_popover_form_set_rule (ImmPopoverForm *self, ImmShownRule *rule);

typedef enum {
  IMM_FORM_CHANGES, /* it has Remove and Done */
  IMM_FORM_ADDS,    /* it has only Done */
  IMM_FORM_PICKS,   /* it has neither, since its own buttons confirm it */
} ImmFormPurpose;

void imm_popover_form_present (ImmPopoverForm *self, GtkWidget *anchor, ImmFormPurpose purpose);

/* The label may be NULL. */
void imm_popover_form_add (ImmPopoverForm *self, const char *label, GtkWidget *widget);

/* These keep a text of the caller's up to date, which must last as long as the form. */

/* The caller adds it. */
GtkWidget *imm_popover_form_make_entry (ImmPopoverForm *self, const char *label, char **text,
                                        const char *placeholder);
void imm_popover_form_add_code (ImmPopoverForm *self, const char *label, char **text);
/* One button for each value; `describe` gives its label, and may be NULL. */
void imm_popover_form_add_choices (ImmPopoverForm *self, const char *label, char **text,
                                   const char *const *values,
                                   const char *(*describe) (const char *value));

/* For other controls: something has been entered. */
void imm_popover_form_touch (ImmPopoverForm *self);
/* As Done does. If the edit is refused, the form stays and shows why. */
void imm_popover_form_confirm (ImmPopoverForm *self);

/* Buttons that stand in rows of at most that many. */
GtkWidget *imm_button_grid_new (void);
void imm_button_grid_add (GtkWidget *grid, GtkWidget *button, int n_columns);
