/* A small picture of a distribution, with its range and its mean. */
#pragma once

#include "analysis/distributions.h"
#include "draw/theme.h"

/* Such as "mean 12". */
char *imm_density_describe_mean (const ImmDensity *self);
void imm_density_draw (const ImmDensity *self, cairo_t *cr, const ImmTheme *theme, double width,
                       double height);
