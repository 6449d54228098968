/* The mean of independent observations, with its confidence interval. */
#pragma once

#include <glib.h>

/* All zero is empty. */
typedef struct {
  guint64 count;
  double mean;
  double squares; /* the sum of the squared deviations from the mean */
} ImmSummary;

void imm_summary_add (ImmSummary *self, double observation);
/* NaN without observations. */
double imm_summary_get_mean (const ImmSummary *self);
/* Of the sample. This and the next are NaN with fewer than two observations. */
double imm_summary_get_variance (const ImmSummary *self);
/* Half the width of the mean's 95% Student-t interval. */
double imm_summary_get_margin (const ImmSummary *self);

/* The t for which 95% of Student's distribution lies between -t and t. `degrees` is from 1 up. */
double imm_student_t95 (double degrees);
