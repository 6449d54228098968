/* Graphviz keeps its state in globals, so every use of it stands between these two. */
#pragma once

#include <gvc.h>

/* Gives the context, which lives as long as the process. */
GVC_t *imm_graphviz_lock (void);
void imm_graphviz_unlock (void);

/* Of a graph, a node or an edge. */
void imm_graphviz_set (void *object, const char *name, const char *value);
/* These two keep room of that size in points, so no text of the user's reaches Graphviz. */
Agnode_t *imm_graphviz_add_node (Agraph_t *graph, double width, double height);
void imm_graphviz_reserve_label (Agraph_t *graph, Agedge_t *edge, double width, double height);
