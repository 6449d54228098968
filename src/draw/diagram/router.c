/* Routes wires one by one. A wire may fork from an earlier one with the same source, before
 * anything has merged into that, and may merge into one with the same target, after its last fork.
 * Where several sources all feed two targets, the second forks from their merged line, as a bus.
 * So following the lines from a source never leads to a target that it is not coupled to. */
#include "draw/diagram/layout.h"
#include "draw/diagram/routing-grid.h"

#include <math.h>

#define STUB IMM_LAYOUT_STUB
#define MAX_RELATIVES 6
#define MAX_WIRES_FOR_BUSES 200

typedef struct {
  ImmWire *wire;
  GArray *nodes;     /* guint, from pin to pin */
  guint n_after_bus; /* if it leaves a bus: how many nodes it has from there on */
} Route;

typedef struct {
  ImmRoutingGrid *maze;
  guint8 *flags;
  GPtrArray *wires;
  GHashTable *routes_at; /* ImmPin to a GPtrArray of the Route that start or end there */
  GHashTable *n_feeds;   /* ImmPin to the number of wires that end there */
} Router;

static guint
node_at (const GArray *nodes, guint index)
{
  return g_array_index (nodes, guint, index);
}

static double
distance (ImmPoint a, ImmPoint b)
{
  return fabs (a.x - b.x) + fabs (a.y - b.y);
}

static gboolean
is_upright (guint from, guint to)
{
  return from != to + 1 && to != from + 1;
}

/* In the wire's direction. */
static GArray *
make_stub (const Router *self, const ImmPin *pin)
{
  GArray *nodes = g_array_new (FALSE, FALSE, sizeof (guint));
  int at_pin = (int) imm_routing_grid_find_node (self->maze, imm_pin_get_point (pin));

  for (int i = 0; i <= STUB; i++) {
    guint node = (guint) (at_pin + imm_pin_get_side (pin) * (pin->is_source ? i : STUB - i));

    g_array_append_val (nodes, node);
  }
  return nodes;
}

static void
reserve_stub (Router *self, const ImmPin *pin)
{
  g_autoptr (GArray) stub = make_stub (self, pin);

  for (guint i = 0; i < stub->len; i++)
    self->flags[node_at (stub, i)] |= IMM_ROUTING_GRID_ACROSS | IMM_ROUTING_GRID_UPRIGHT;
}

static int
compare_far_ends (gconstpointer a, gconstpointer b, gpointer data)
{
  const ImmPin *far = data;
  const ImmWire *wires[] = { (*(const Route *const *) a)->wire, (*(const Route *const *) b)->wire };
  double apart[2];

  for (guint i = 0; i < 2; i++)
    apart[i] = distance (imm_pin_get_point (far->is_source ? wires[i]->source : wires[i]->target),
                         imm_pin_get_point (far));
  return (apart[0] > apart[1]) - (apart[0] < apart[1]);
}

/* The stretches that a wire may share at one of its pins: the stub, and parts of the earlier wires
 * there that head most nearly the same way. Each is a GArray of nodes that touches the pin. */
static GPtrArray *
find_stretches (Router *self, const ImmPin *pin, const ImmPin *far)
{
  GPtrArray *stretches = g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref);
  GPtrArray *relatives = g_hash_table_lookup (self->routes_at, pin);

  g_ptr_array_add (stretches, make_stub (self, pin));
  if (relatives == NULL)
    return stretches;
  g_ptr_array_sort_with_data (relatives, compare_far_ends, (gpointer) far);
  for (guint i = 0; i < MIN (relatives->len, MAX_RELATIVES); i++) {
    const GArray *nodes = ((const Route *) relatives->pdata[i])->nodes;
    ImmRoutingGridFlags barrier = pin->is_source ? IMM_ROUTING_GRID_MERGE : IMM_ROUTING_GRID_FORK;
    guint length = 0;
    while (length + STUB + 1 < nodes->len &&
           !(self->flags[node_at (nodes, pin->is_source ? length : nodes->len - 1 - length)] &
             barrier))
      length++;

    GArray *stretch = g_array_new (FALSE, FALSE, sizeof (guint));
    g_array_append_vals (
        stretch, &g_array_index (nodes, guint, pin->is_source ? 0 : nodes->len - length), length);
    g_ptr_array_add (stretches, stretch);
  }
  return stretches;
}

static gboolean
can_join (const Router *self, guint node)
{
  return !(self->flags[node] & IMM_ROUTING_GRID_CROSSING);
}

static ImmPoint
find_aim (const Router *self, GPtrArray *tails, ImmPoint from)
{
  ImmPoint aim = imm_routing_grid_get_point (self->maze, node_at (tails->pdata[0], 0));

  for (guint t = 1; t < tails->len; t++) {
    const GArray *tail = tails->pdata[t];
    for (guint i = 0; i + STUB < tail->len; i++) {
      ImmPoint point = imm_routing_grid_get_point (self->maze, node_at (tail, i));
      if (can_join (self, node_at (tail, i)) && distance (point, from) < distance (aim, from))
        aim = point;
    }
  }
  return aim;
}

static GArray *
search (Router *self, const ImmWire *wire, GPtrArray *heads, guint first_fork, GPtrArray *tails,
        gboolean may_overlap)
{
  imm_routing_grid_begin (self->maze, find_aim (self, tails, imm_pin_get_point (wire->source)));
  for (guint t = 0; t < tails->len; t++) {
    const GArray *tail = tails->pdata[t];
    for (guint i = 0; i + STUB < tail->len; i++)
      if (can_join (self, node_at (tail, i)))
        imm_routing_grid_add_goal (self->maze, node_at (tail, i));
  }
  for (guint h = 0; h < heads->len; h++) {
    const GArray *head = heads->pdata[h];
    /* A shared stretch is cheaper than a new one, but not free, or detours would be. */
    for (guint i = first_fork; i < head->len; i++)
      if (can_join (self, node_at (head, i)))
        imm_routing_grid_add_start (self->maze, node_at (head, i),
                                    is_upright (node_at (head, i - 1), node_at (head, i)),
                                    i * IMM_DIAGRAM_GRID / 3);
  }
  return imm_routing_grid_search (self->maze, may_overlap);
}

/* Appends what comes before the node, or after it, in the first stretch that has it. */
static void
append_shared (GArray *nodes, GPtrArray *stretches, guint node, gboolean before)
{
  for (guint s = 0; s < stretches->len; s++) {
    const GArray *stretch = stretches->pdata[s];
    for (guint i = 0; i < stretch->len; i++)
      if (node_at (stretch, i) == node) {
        g_array_append_vals (nodes, &g_array_index (stretch, guint, before ? 0 : i + 1),
                             before ? i : stretch->len - i - 1);
        return;
      }
  }
}

static void
occupy (Router *self, const GArray *fresh)
{
  for (guint i = 1; i + 1 < fresh->len; i++)
    if (self->flags[node_at (fresh, i)] & (IMM_ROUTING_GRID_ACROSS | IMM_ROUTING_GRID_UPRIGHT))
      self->flags[node_at (fresh, i)] |= IMM_ROUTING_GRID_CROSSING;
  for (guint i = 1; i < fresh->len; i++) {
    guint from = node_at (fresh, i - 1);
    guint to = node_at (fresh, i);
    ImmRoutingGridFlags axis =
        is_upright (from, to) ? IMM_ROUTING_GRID_UPRIGHT : IMM_ROUTING_GRID_ACROSS;
    self->flags[from] |= axis;
    self->flags[to] |= axis;
  }
}

static void
append_corners (const Router *self, GArray *points, const GArray *nodes, guint first, guint last)
{
  for (guint i = first; i <= last; i++)
    if (i == first || i == last ||
        is_upright (node_at (nodes, i - 1), node_at (nodes, i)) !=
            is_upright (node_at (nodes, i), node_at (nodes, i + 1))) {
      ImmPoint point = imm_routing_grid_get_point (self->maze, node_at (nodes, i));
      g_array_append_val (points, point);
    }
}

static void
remember (Router *self, const ImmPin *pin, Route *route)
{
  if (!g_hash_table_contains (self->routes_at, pin))
    g_hash_table_insert (self->routes_at, (gpointer) pin, g_ptr_array_new ());
  g_ptr_array_add (g_hash_table_lookup (self->routes_at, pin), route);
}

/* A second coupling between the same two ports lies on the first. */
static gboolean
follow_twin (Router *self, ImmWire *wire)
{
  GPtrArray *relatives = g_hash_table_lookup (self->routes_at, wire->source);

  for (guint i = 0; relatives != NULL && i < relatives->len; i++) {
    const ImmWire *twin = ((const Route *) relatives->pdata[i])->wire;
    if (twin->target == wire->target) {
      g_array_append_vals (wire->points, twin->points->data, twin->points->len);
      return TRUE;
    }
  }
  return FALSE;
}

/* Forks from one of the heads, at that place in it or later. */
static gboolean
branch_off (Router *self, Route *route, GPtrArray *heads, guint first_fork)
{
  ImmWire *wire = route->wire;
  g_autoptr (GPtrArray) tails = find_stretches (self, wire->target, wire->source);
  g_autoptr (GArray) fresh = search (self, wire, heads, first_fork, tails, FALSE);

  if (fresh == NULL && (fresh = search (self, wire, heads, first_fork, tails, TRUE)) == NULL)
    return FALSE;

  GArray *nodes = route->nodes = g_array_new (FALSE, FALSE, sizeof (guint));
  append_shared (nodes, heads, node_at (fresh, 0), TRUE);
  guint fork = nodes->len;
  g_array_append_vals (nodes, fresh->data, fresh->len);
  guint merge = nodes->len - 1;
  append_shared (nodes, tails, node_at (nodes, merge), FALSE);

  wire->forks = g_hash_table_contains (self->routes_at, wire->source);
  route->n_after_bus = first_fork > STUB ? nodes->len - fork : 0;
  wire->merges = tails->len > 1;
  occupy (self, fresh);
  self->flags[node_at (nodes, fork)] |= wire->forks ? IMM_ROUTING_GRID_FORK : 0;
  self->flags[node_at (nodes, merge)] |= wire->merges ? IMM_ROUTING_GRID_MERGE : 0;
  append_corners (self, wire->points, nodes, 0, nodes->len - 1);
  append_corners (self, wire->own_points, nodes, wire->forks ? fork : 0,
                  wire->merges ? merge : nodes->len - 1);
  remember (self, wire->source, route);
  remember (self, wire->target, route);
  return TRUE;
}

static gboolean
find_route (Router *self, Route *route)
{
  g_autoptr (GPtrArray) heads = find_stretches (self, route->wire->source, route->wire->target);

  return branch_off (self, route, heads, STUB);
}

static guint
count_feeds (const Router *self, const ImmPin *target)
{
  return GPOINTER_TO_UINT (g_hash_table_lookup (self->n_feeds, target));
}

static gboolean
is_coupled (const Router *self, const ImmPin *source, const ImmPin *target)
{
  for (guint i = 0; i < self->wires->len; i++) {
    const ImmWire *wire = self->wires->pdata[i];
    if (wire->source == source && wire->target == target)
      return TRUE;
  }
  return FALSE;
}

/* How many of the last nodes of a route carry all the sources of `target`, and no others. */
static guint
measure_bus (const Router *self, const Route *route, const ImmPin *target)
{
  const GPtrArray *riders = g_hash_table_lookup (self->routes_at, route->wire->target);
  guint length = route->nodes->len;

  if (riders->len != count_feeds (self, route->wire->target) ||
      riders->len != count_feeds (self, target))
    return 0;
  for (guint i = 0; i < riders->len; i++) {
    const Route *rider = riders->pdata[i];
    guint shared = 0;
    if (!is_coupled (self, rider->wire->source, target))
      return 0;
    while (shared < MIN (length, rider->nodes->len) &&
           node_at (rider->nodes, rider->nodes->len - 1 - shared) ==
               node_at (route->nodes, route->nodes->len - 1 - shared))
      shared++;
    length = shared;
  }
  return length;
}

/* Lies on `carrier` as far as the place where `leader` left their bus, and then on that. */
static gboolean
follow_leader (Router *self, Route *route, const Route *carrier, const Route *leader)
{
  guint turn = leader->nodes->len - leader->n_after_bus;

  for (guint i = 0; leader->n_after_bus > 0 && i < carrier->nodes->len; i++)
    if (node_at (carrier->nodes, i) == node_at (leader->nodes, turn)) {
      route->nodes = g_array_new (FALSE, FALSE, sizeof (guint));
      g_array_append_vals (route->nodes, carrier->nodes->data, i);
      g_array_append_vals (route->nodes, &g_array_index (leader->nodes, guint, turn),
                           leader->n_after_bus);
      append_corners (self, route->wire->points, route->nodes, 0, route->nodes->len - 1);
      remember (self, route->wire->source, route);
      remember (self, route->wire->target, route);
      return TRUE;
    }
  return FALSE;
}

static gboolean
take_bus (Router *self, Route *route)
{
  const ImmWire *wire = route->wire;
  const GPtrArray *carriers = g_hash_table_lookup (self->routes_at, wire->source);
  const GPtrArray *arrived = g_hash_table_lookup (self->routes_at, wire->target);

  if (carriers == NULL || count_feeds (self, wire->target) < 2 ||
      self->wires->len > MAX_WIRES_FOR_BUSES)
    return FALSE;
  for (guint i = 0; i < carriers->len; i++) {
    const Route *carrier = carriers->pdata[i];
    guint length = measure_bus (self, carrier, wire->target);
    if (length <= STUB + 1)
      continue;
    if (arrived != NULL)
      return follow_leader (self, route, carrier, arrived->pdata[0]);

    g_autoptr (GPtrArray) heads = g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref);
    g_ptr_array_add (heads,
                     g_array_set_size (g_array_copy (carrier->nodes), carrier->nodes->len - STUB));
    return branch_off (self, route, heads, MAX (carrier->nodes->len - length, STUB + 1));
  }
  return FALSE;
}

static GArray *
list_nodes (const Router *self, const GArray *corners)
{
  GArray *nodes = g_array_new (FALSE, FALSE, sizeof (guint));
  ImmPoint start = g_array_index (corners, ImmPoint, 0);
  guint node = imm_routing_grid_find_node (self->maze, start);
  guint row =
      imm_routing_grid_find_node (self->maze, (ImmPoint){ start.x, start.y + IMM_DIAGRAM_GRID }) -
      node;

  g_array_append_val (nodes, node);
  for (guint i = 1; i < corners->len; i++) {
    const ImmPoint *to = &g_array_index (corners, ImmPoint, i);
    guint goal = imm_routing_grid_find_node (self->maze, *to), step = to[-1].y == to->y ? 1 : row;

    while (node != goal) {
      node = node < goal ? node + step : node - step;
      g_array_append_val (nodes, node);
    }
  }
  return nodes;
}

/* The most nodes from a pin on that an earlier wire has too; 0 if none is there. */
static guint
measure_shared (const Router *self, const GArray *nodes, const ImmPin *pin)
{
  const GPtrArray *relatives = g_hash_table_lookup (self->routes_at, pin);
  guint most = 0;

  for (guint i = 0; relatives != NULL && i < relatives->len; i++) {
    const GArray *other = ((const Route *) relatives->pdata[i])->nodes;
    guint n = 0;

    while (n < MIN (nodes->len, other->len) &&
           node_at (nodes, pin->is_source ? n : nodes->len - 1 - n) ==
               node_at (other, pin->is_source ? n : other->len - 1 - n))
      n++;
    most = MAX (most, n);
  }
  return most;
}

/* Puts a wire that has its points on the grid, so that others can avoid it or join it. */
static void
follow_hand (Router *self, Route *route)
{
  ImmWire *wire = route->wire;

  if (self->maze == NULL) {
    g_array_append_vals (wire->own_points, wire->points->data, wire->points->len);
    return;
  }

  GArray *nodes = route->nodes = list_nodes (self, wire->points);
  guint head = measure_shared (self, nodes, wire->source);
  guint tail = measure_shared (self, nodes, wire->target);
  guint fork = MAX (head, 1) - 1, merge = nodes->len - MAX (tail, 1);
  if (fork < merge) {
    g_autoptr (GArray) fresh = g_array_new (FALSE, FALSE, sizeof (guint));

    occupy (self,
            g_array_append_vals (fresh, &g_array_index (nodes, guint, fork), merge - fork + 1));
    wire->forks = head > 0;
    wire->merges = tail > 0;
    self->flags[node_at (nodes, fork)] |= wire->forks ? IMM_ROUTING_GRID_FORK : 0;
    self->flags[node_at (nodes, merge)] |= wire->merges ? IMM_ROUTING_GRID_MERGE : 0;
    append_corners (self, wire->own_points, nodes, fork, merge);
  } else if (head < nodes->len) {
    append_corners (self, wire->own_points, nodes, 0, nodes->len - 1);
  }
  remember (self, wire->source, route);
  remember (self, wire->target, route);
}

/* The last resort, which heeds nothing but the wire's own two boxes. */
static void
route_plainly (ImmWire *wire)
{
  ImmPoint from = imm_pin_get_point (wire->source);
  ImmPoint to = imm_pin_get_point (wire->target);
  double stub = STUB * IMM_DIAGRAM_GRID;
  double out = from.x + stub * imm_pin_get_side (wire->source);
  double in = to.x + stub * imm_pin_get_side (wire->target);
  double lane = wire->target->box->rect.y - stub;
  const ImmPoint points[] = {
    from, { out, from.y }, { out, lane }, { in, lane }, { in, to.y }, to,
  };

  g_array_append_vals (wire->points, points, G_N_ELEMENTS (points));
  g_array_append_vals (wire->own_points, points, G_N_ELEMENTS (points));
}

/* Short forward wires get the straight lanes. Internal ones go first, so that a trunk that they
 * share with an external one is drawn solid. */
static double
rank_wire (const ImmWire *wire)
{
  ImmPoint from = imm_pin_get_point (wire->source);
  ImmPoint to = imm_pin_get_point (wire->target);

  if (wire->is_routed)
    return -1;
  return distance (from, to) + ((to.x - from.x) * imm_pin_get_side (wire->source) < 0 ? 1e7 : 0) +
         (wire->kind != IMM_COUPLING_INTERNAL ? 1e8 : 0);
}

static int
compare_routes (gconstpointer a, gconstpointer b)
{
  double first = rank_wire (((const Route *) a)->wire);
  double second = rank_wire (((const Route *) b)->wire);

  return (first > second) - (first < second);
}

static void
clear_route (gpointer route)
{
  g_clear_pointer (&((Route *) route)->nodes, g_array_unref);
}

void
imm_composition_route (GPtrArray *boxes, GPtrArray *wires)
{
  g_autoptr (ImmRoutingGrid) maze = wires->len > 0 ? imm_routing_grid_new (boxes, wires) : NULL;
  g_autoptr (GArray) routes = g_array_new (FALSE, FALSE, sizeof (Route));
  g_autoptr (GHashTable) routes_at =
      g_hash_table_new_full (NULL, NULL, NULL, (GDestroyNotify) g_ptr_array_unref);
  g_autoptr (GHashTable) n_feeds = g_hash_table_new (NULL, NULL);
  Router self = { maze, maze != NULL ? imm_routing_grid_get_flags (maze) : NULL, wires, routes_at,
                  n_feeds };

  g_array_set_clear_func (routes, clear_route);
  for (guint i = 0; i < wires->len; i++) {
    Route route = { .wire = wires->pdata[i] };
    g_array_append_val (routes, route);
    g_hash_table_insert (n_feeds, (gpointer) route.wire->target,
                         GUINT_TO_POINTER (count_feeds (&self, route.wire->target) + 1));
    if (maze != NULL) {
      reserve_stub (&self, route.wire->source);
      reserve_stub (&self, route.wire->target);
    }
  }
  g_array_sort (routes, compare_routes);
  for (guint i = 0; i < routes->len; i++) {
    Route *route = &g_array_index (routes, Route, i);
    if (route->wire->is_routed)
      follow_hand (&self, route);
    else if (maze == NULL || !(follow_twin (&self, route->wire) || take_bus (&self, route) ||
                               find_route (&self, route)))
      route_plainly (route->wire);
  }
}
