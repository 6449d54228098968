/* The row of a check: how it stands, and in a sentence why. */
#pragma once

#include <gtk/gtk.h>

#include "study/exercise/checks.h"

/* Gives the row its contents. The standing is the outcome's, unless the student has answered. */
void imm_check_row_fill (GtkListBoxRow *row, const ImmCheckOutcome *outcome, ImmStanding standing);
