/* The rows that tell how a test or a property has done. */
#pragma once

#include <gtk/gtk.h>

typedef enum {
  IMM_RESULT_NONE,
  IMM_RESULT_BAD,
  IMM_RESULT_GOOD,
  IMM_RESULT_DOUBTFUL,
} ImmResultLook;

/* The verdict is what a screen reader says for the icon. The row's child is a GtkBox. */
GtkWidget *imm_result_row_new (ImmResultLook look, const char *verdict, const char *title,
                               const char *detail, const char *tooltip);
/* Why it is bad or doubtful, under its row. `invitation` says what a click does, or is NULL. */
GtkWidget *imm_reason_row_new (ImmResultLook look, const char *message, const char *invitation,
                               const char *tooltip);
