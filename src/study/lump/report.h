/* The result of a simplification in words, the same for the command line and the window. */
#pragma once

#include "study/lump/lump.h"

/* The headings, and a measure's cells under them: its name, the base and the lumped mean with
 * their 95% intervals, and the relative error. */
GStrv imm_comparison_list_headings (void);
GStrv imm_comparison_list_cells (const ImmComparison *self);

/* The sentence that goes under those cells. */
const char *imm_comparison_get_caption (void);

/* How well it fits, in a sentence or two. */
char *imm_lumping_describe_fit (const ImmLumping *self);
/* Sentences on what was observed, the states, the unobserved situations and the speed-up. */
GStrv imm_lumping_list_facts (const ImmLumping *self);

/* To that many significant digits, whatever the locale. */
char *imm_lump_format_number (double number, int digits);
