/* A widget for a cell and for each of its neighbours, laid out as they lie, and the coloured
 * squares that stand for states. */
#pragma once

#include "app/panels/rule/shown-rule.h"

/* The direction after the last is the cell itself. */
typedef GtkWidget *(*ImmMakeNeighbour) (guint direction, gpointer data);

/* The slices of three dimensions stand side by side. */
GtkWidget *imm_neighbourhood_grid_new (const ImmSpace *space, int spacing, ImmMakeNeighbour make,
                                       gpointer data);

/* It shows a question mark if it is large enough for a letter, until it is given a state. */
GtkWidget *imm_swatch_new (ImmShownRule *rule, int size);
/* The state may be IMM_ANY_STATE. */
void imm_swatch_show_state (GtkWidget *swatch, const ImmLayer *layer, int state);
/* A small swatch and the state's name. */
GtkWidget *imm_state_label_new (ImmShownRule *rule, const ImmVariable *variable, int state);

ImmLayer imm_layer_of_variable (const ImmModel *model, const ImmVariable *variable);
