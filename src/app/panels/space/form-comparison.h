/* The modular cell beside the fast form that it compiles to, aspect by aspect. */
#pragma once

#include "app/panels/space/shown-space.h"

/* Of the space on show, as it is now. */
GtkWidget *imm_form_comparison_new (ImmShownSpace *shown_space);
