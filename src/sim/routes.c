#include "sim/routes.h"

#include <glib/gi18n.h>
#include <string.h>

/* An edge that ends at a network's port, whose vertex is the address. */
#define TO_JUNCTION (1 << 15)

typedef enum {
  JUNCTION_UNSEEN,
  JUNCTION_OPEN,
  JUNCTION_DONE,
} JunctionState;

/* A network's port. Its targets are written out once, and copied when another path gets to it. */
typedef struct {
  guint32 first;
  guint32 count;
  JunctionState state;
} Junction;

typedef struct {
  guint32 vertex;
  guint32 edge;
} Visit;

/* The vertices are the networks' inputs and outputs, then the leaves' outputs. */
typedef struct {
  ImmRoutes *routes;
  ImmDiagnostics *diagnostics;
  GPtrArray *networks;   /* ImmInstance */
  guint32 *first_vertex; /* by instance id */
  gsize n_junctions;
  gsize n_vertices;
  guint32 *first_edge; /* by vertex, and one past the last */
  ImmTarget *edges;
  Junction *junctions;
  GArray *stack; /* Visit */
} Graph;

static void
clear_graph (Graph *graph)
{
  g_clear_pointer (&graph->networks, g_ptr_array_unref);
  g_clear_pointer (&graph->stack, g_array_unref);
  g_free (graph->first_vertex);
  g_free (graph->first_edge);
  g_free (graph->edges);
  g_free (graph->junctions);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Graph, clear_graph)

static ImmTarget
make_target (guint32 address, const ImmPort *ports, guint port, guint flags)
{
  if (ports[port].type->kind == IMM_TYPE_REAL)
    flags |= IMM_TARGET_REAL;
  return (ImmTarget){ address, (guint16) port, (guint16) flags };
}

static guint32
get_output_vertex (const Graph *graph, const ImmInstance *instance, guint port)
{
  return graph->first_vertex[instance->id] + port +
         (imm_instance_is_leaf (instance) ? 0 : instance->model->n_inputs);
}

static guint32
get_source (const Graph *graph, const ImmInstance *network, const ImmInstance *children,
            const ImmCoupling *coupling)
{
  if (coupling->source == IMM_SELF)
    return graph->first_vertex[network->id] + coupling->source_port;
  return get_output_vertex (graph, &children[coupling->source], coupling->source_port);
}

static ImmTarget
get_entrance (const Graph *graph, const ImmInstance *instance, guint port)
{
  if (imm_instance_is_leaf (instance))
    return make_target (graph->routes->addresses[instance->leaf], instance->model->inputs, port, 0);
  return (ImmTarget){ graph->first_vertex[instance->id] + port, 0, TO_JUNCTION };
}

static ImmTarget
get_edge (const Graph *graph, const ImmInstance *network, const ImmInstance *children,
          const ImmCoupling *coupling)
{
  if (coupling->target != IMM_SELF)
    return get_entrance (graph, &children[coupling->target], coupling->target_port);
  if (network->id == 0)
    return make_target (0, network->model->outputs, coupling->target_port, IMM_TARGET_ROOT);
  return (ImmTarget){ get_output_vertex (graph, network, coupling->target_port), 0, TO_JUNCTION };
}

static gboolean
refuse_size (const Graph *graph, const ImmInstance *instance)
{
  imm_diagnostics_error (graph->diagnostics, instance->model->node->name_span,
                         _ ("There are more than %lld paths between the model's ports. The limit "
                            "“couplings” allows more."),
                         (long long) graph->routes->max_targets);
  return FALSE;
}

static void
number_vertices (Graph *graph, const ImmTree *tree)
{
  const ImmInstance *root = imm_tree_get_root (tree);

  if (!imm_instance_is_leaf (root))
    g_ptr_array_add (graph->networks, (gpointer) root);
  for (guint i = 0; i < graph->networks->len; i++) {
    const ImmInstance *network = graph->networks->pdata[i];
    guint n_children = imm_instance_count_children (network);

    graph->first_vertex[network->id] = (guint32) graph->n_junctions;
    graph->n_junctions += network->model->n_inputs + network->model->n_outputs;
    for (guint k = 0; k < n_children; k++)
      if (!imm_instance_is_leaf (imm_instance_get_child (network, k)))
        g_ptr_array_add (graph->networks, (gpointer) imm_instance_get_child (network, k));
  }
  graph->n_vertices = graph->n_junctions;
  for (guint i = 0, n = imm_tree_count_leaves (tree); i < n; i++) {
    const ImmInstance *leaf = imm_tree_get_leaf (tree, i);

    graph->first_vertex[leaf->id] = (guint32) graph->n_vertices;
    graph->n_vertices += leaf->model->n_outputs;
  }
}

/* Without edges it counts them; with them it files them. Either way a vertex's entry, shifted up by
 * one, goes up by its number of edges. */
static void
visit_couplings (Graph *graph, guint32 *cursors)
{
  for (guint i = 0; i < graph->networks->len; i++) {
    const ImmInstance *network = graph->networks->pdata[i];
    const ImmInstance *children =
        imm_instance_count_children (network) > 0 ? imm_instance_get_child (network, 0) : network;
    ImmCouplingIter iter = { .instance = network };
    ImmCoupling coupling;

    while (imm_coupling_iter_next (&iter, &coupling)) {
      guint32 at = cursors[get_source (graph, network, children, &coupling)]++;

      if (graph->edges)
        graph->edges[at] = get_edge (graph, network, children, &coupling);
    }
  }
}

static gboolean
build_graph (Graph *graph)
{
  const ImmTree *tree = graph->routes->tree;

  graph->networks = g_ptr_array_new ();
  graph->stack = g_array_new (FALSE, FALSE, sizeof (Visit));
  graph->first_vertex = g_new (guint32, imm_tree_count_instances (tree));
  number_vertices (graph, tree);
  if (graph->n_vertices > MAX (graph->routes->max_targets, (gsize) imm_default_limits.couplings))
    return refuse_size (graph, imm_tree_get_root (tree));
  graph->junctions = g_new0 (Junction, graph->n_junctions);
  graph->first_edge = g_new0 (guint32, graph->n_vertices + 2);
  visit_couplings (graph, graph->first_edge + 2);
  for (gsize i = 2; i < graph->n_vertices + 2; i++)
    graph->first_edge[i] += graph->first_edge[i - 1];
  graph->edges = g_new (ImmTarget, graph->first_edge[graph->n_vertices + 1] + 1);
  visit_couplings (graph, graph->first_edge + 1);
  return TRUE;
}

static ImmTarget *
add_targets (ImmRoutes *self, gsize count)
{
  if (count > self->max_targets - self->n_targets)
    return NULL;
  self->n_targets += count;
  if (self->n_targets >= self->capacity) {
    self->capacity = 2 * self->n_targets + 1;
    self->targets = g_renew (ImmTarget, self->targets, self->capacity);
  }
  return self->targets + self->n_targets - count;
}

static gboolean
refuse_loop (const Graph *graph, guint32 vertex)
{
  const ImmInstance *network = NULL;
  g_autofree char *name = NULL;

  for (guint i = graph->networks->len; !network || graph->first_vertex[network->id] > vertex;)
    network = graph->networks->pdata[--i];
  name = imm_instance_describe (network);
  imm_diagnostics_error (
      graph->diagnostics, imm_instance_get_node (network)->span,
      _ ("Couplings run in a circle through “%s” without passing an atomic model, "
         "so a value would go round for ever."),
      name);
  return FALSE;
}

static gboolean
take_edge (Graph *graph, ImmTarget edge)
{
  ImmRoutes *routes = graph->routes;
  Junction *junction = edge.flags & TO_JUNCTION ? &graph->junctions[edge.address] : NULL;
  ImmTarget *added;

  if (junction && junction->state == JUNCTION_OPEN)
    return refuse_loop (graph, edge.address);
  if (junction && junction->state == JUNCTION_UNSEEN) {
    Visit visit = { edge.address, graph->first_edge[edge.address] };

    *junction = (Junction){ (guint32) routes->n_targets, 0, JUNCTION_OPEN };
    g_array_append_val (graph->stack, visit);
    return TRUE;
  }
  added = add_targets (routes, junction ? junction->count : 1);
  if (!added)
    return refuse_size (graph, imm_tree_get_root (routes->tree));
  if (junction)
    memcpy (added, routes->targets + junction->first, junction->count * sizeof (ImmTarget));
  else
    *added = edge;
  return TRUE;
}

static gboolean
follow_edge (Graph *graph, ImmTarget edge)
{
  if (!take_edge (graph, edge))
    return FALSE;
  while (graph->stack->len > 0) {
    Visit *visit = &g_array_index (graph->stack, Visit, graph->stack->len - 1);
    Junction *junction = &graph->junctions[visit->vertex];

    if (visit->edge == graph->first_edge[visit->vertex + 1]) {
      junction->count = (guint32) graph->routes->n_targets - junction->first;
      junction->state = JUNCTION_DONE;
      g_array_set_size (graph->stack, graph->stack->len - 1);
    } else if (!take_edge (graph, graph->edges[visit->edge++])) {
      return FALSE;
    }
  }
  return TRUE;
}

static ImmRoute
make_route (const ImmRoutes *routes, guint32 first, guint32 count, gboolean sends_int)
{
  guint indirect = IMM_TARGET_ROOT | (sends_int ? IMM_TARGET_REAL : 0);
  ImmRoute route = { .is_direct = TRUE };

  if (count != 1 || (routes->targets[first].flags & indirect))
    return (ImmRoute){ .first = first, .count = count, .sends_int = sends_int };
  route.direct.address = routes->targets[first].address;
  route.direct.port = routes->targets[first].port;
  return route;
}

static gboolean
flatten (Graph *graph, const ImmTarget *edges, guint n_edges, const ImmPort *port, ImmRoute *route)
{
  const Junction *only =
      n_edges == 1 && edges->flags & TO_JUNCTION ? &graph->junctions[edges->address] : NULL;
  guint32 first = (guint32) graph->routes->n_targets;
  gboolean sends_int = port->type->kind == IMM_TYPE_INT;

  /* Many senders into one port share its list. */
  if (only && only->state == JUNCTION_DONE) {
    *route = make_route (graph->routes, only->first, only->count, sends_int);
    return TRUE;
  }
  for (guint i = 0; i < n_edges; i++)
    if (!follow_edge (graph, edges[i]))
      return FALSE;
  *route = make_route (graph->routes, first, (guint32) graph->routes->n_targets - first, sends_int);
  return TRUE;
}

static gboolean
flatten_input (Graph *graph, const ImmInstance *instance, guint port, ImmRoute *route)
{
  ImmTarget entrance = get_entrance (graph, instance, port);

  return flatten (graph, &entrance, 1, &instance->model->inputs[port], route);
}

static gboolean
flatten_outputs (Graph *graph, const ImmInstance *leaf)
{
  const ImmPort *ports = leaf->model->outputs;

  for (guint port = 0; port < leaf->model->n_outputs; port++) {
    guint32 vertex = get_output_vertex (graph, leaf, port), first = graph->first_edge[vertex];
    ImmRoute *route = &graph->routes->outputs[vertex - graph->n_junctions];
    ImmTarget way_out = make_target (0, ports, port, IMM_TARGET_ROOT);

    if (!(leaf->id == 0 ? flatten (graph, &way_out, 1, &ports[port], route)
                        : flatten (graph, &graph->edges[first],
                                   graph->first_edge[vertex + 1] - first, &ports[port], route)))
      return FALSE;
  }
  return TRUE;
}

gboolean
imm_routes_init (ImmRoutes *self, const ImmTree *tree, const guint32 *addresses,
                 const ImmLimits *limits, ImmDiagnostics *diagnostics)
{
  const ImmInstance *root = imm_tree_get_root (tree);
  g_auto (Graph) graph = { .routes = self, .diagnostics = diagnostics };

  *self = (ImmRoutes){ .tree = tree,
                       .addresses = addresses,
                       .max_targets = (gsize) MIN (limits->couplings, IMM_MOST_TARGETS) };
  if (MAX (root->model->n_inputs, root->model->n_outputs) > G_MAXINT16) {
    imm_diagnostics_error (diagnostics, root->model->node->name_span,
                           _ ("A model can have at most %d ports."), G_MAXINT16);
    return FALSE;
  }
  if (!build_graph (&graph))
    return FALSE;
  self->inputs = g_new (ImmRoute, root->model->n_inputs);
  self->outputs = g_new (ImmRoute, graph.n_vertices - graph.n_junctions);
  for (guint port = 0; port < root->model->n_inputs; port++)
    if (!flatten_input (&graph, root, port, &self->inputs[port]))
      return FALSE;
  for (guint i = 0, n = imm_tree_count_leaves (tree); i < n; i++)
    if (!flatten_outputs (&graph, imm_tree_get_leaf (tree, i)))
      return FALSE;
  return TRUE;
}

void
imm_routes_clear (ImmRoutes *self)
{
  g_clear_pointer (&self->targets, g_free);
  g_clear_pointer (&self->outputs, g_free);
  g_clear_pointer (&self->inputs, g_free);
}

gboolean
imm_routes_add_input (ImmRoutes *self, const ImmInstance *instance, guint port, ImmRoute *route,
                      ImmDiagnostics *diagnostics)
{
  g_auto (Graph) graph = { .routes = self, .diagnostics = diagnostics };

  return build_graph (&graph) && flatten_input (&graph, instance, port, route);
}
