/* Graphviz keeps its state in globals, so every use of it stands between these two. */
#pragma once

#include <gvc.h>

/* Gives the context, which lives as long as the process. */
GVC_t *imm_graphviz_lock (void);
void imm_graphviz_unlock (void);
