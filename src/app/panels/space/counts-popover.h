/* Picks the states whose counts are plotted together, or whose peak an experiment measures. */
#pragma once

#include "app/panels/space/shown-space.h"

GtkWidget *imm_counts_popover_new (ImmShownSpace *shown_space);
