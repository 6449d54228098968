/* Chooses how each variable joins the picture. A choice is the `show` of its `view`. */
#pragma once

#include "app/panels/space/shown-space.h"

GtkWidget *imm_layers_popover_new (ImmShownSpace *shown_space);
