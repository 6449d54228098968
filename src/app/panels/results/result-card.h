/* The results of one component. Each number has buttons to plot it and to measure it. */
#pragma once

#include "app/workbench/workbench.h"
#include "study/results/results.h"

#define IMM_TYPE_RESULT_CARD (imm_result_card_get_type ())
G_DECLARE_FINAL_TYPE (ImmResultCard, imm_result_card, IMM, RESULT_CARD, GtkBox)

/* For the rows from `first` up to `end`. */
ImmResultCard *imm_result_card_new (ImmWorkbench *workbench, const ImmResults *results, guint first,
                                    guint end);
/* Results with the same rows, which it borrows until the next call. */
void imm_result_card_show (ImmResultCard *self, const ImmResults *results);
