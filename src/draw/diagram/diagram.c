#include "draw/diagram/diagram.h"

#include "build/couplings.h"
#include "dashboard/face-items.h"
#include "draw/diagram/annotations.h"
#include "draw/diagram/box-layout.h"
#include "draw/diagram/hand-routes.h"
#include "draw/diagram/layout.h"
#include "draw/diagram/pins.h"
#include "draw/diagram/wire-labels.h"
#include "lang/arrangement.h"

#include <glib/gi18n.h>
#include <math.h>

#define MAX_CALL_LENGTH 22
#define MAX_ANNOTATIONS 500
#define MAX_EXPANDED_DEPTH 12
#define FRAME_PADDING 20

typedef struct {
  const ImmDiagramOptions *options;
  const ImmTree *tree;
  guint n_boxes;
} Builder;

static void
free_box (gpointer data)
{
  ImmBox *box = data;

  g_free (box->key);
  g_free (box->name);
  g_free (box->type);
  g_free (box->condition);
  g_clear_pointer (&box->items, g_ptr_array_unref);
  for (guint i = 0; i < box->n_pins; i++)
    g_free (box->pins[i].name);
  g_free (box->pins);
  g_free (box);
}

static void
free_wire (gpointer data)
{
  ImmWire *wire = data;

  g_free (wire->key);
  g_strfreev (wire->clauses);
  g_array_unref (wire->points);
  g_array_unref (wire->own_points);
  g_free (wire);
}

static ImmDiagram *
empty_diagram (const ImmInstance *shown)
{
  ImmDiagram *diagram = g_new0 (ImmDiagram, 1);

  diagram->shown = shown;
  diagram->boxes = g_ptr_array_new_with_free_func (free_box);
  diagram->wires = g_ptr_array_new_with_free_func (free_wire);
  diagram->annotations = g_ptr_array_new_with_free_func ((GDestroyNotify) imm_annotation_free);
  return diagram;
}

void
imm_diagram_free (ImmDiagram *self)
{
  g_clear_pointer (&self->boxes, g_ptr_array_unref);
  g_clear_pointer (&self->wires, g_ptr_array_unref);
  g_ptr_array_unref (self->annotations);
  g_clear_pointer (&self->tree, imm_tree_unref);
  g_free (self);
}

static gboolean
is_in (GHashTable *set, const char *key)
{
  return set != NULL && g_hash_table_contains (set, key);
}

/* The call as it is written if that is short, else just the model's name. */
static char *
describe_type (const ImmBox *box)
{
  const ImmOrigin *origin = box->instance->origin;
  const char *name = box->instance->model->name;

  if (imm_box_is_placeholder (box))
    return g_strdup (_ ("No type yet"));
  if (origin->parent == NULL)
    return g_strdup (box->instance->model->kind == IMM_MODEL_SPACE ? _ ("Cell space")
                                                                   : _ ("Atomic model"));
  if (origin->call == NULL)
    return g_strdup (name);
  if (origin->call->label != NULL)
    return g_strconcat (origin->call->label, ": ", name, NULL);

  g_autofree char *call = imm_span_copy_text (origin->call->node->span);
  if (strlen (call) > MAX_CALL_LENGTH || strchr (call, '\n') != NULL ||
      g_str_has_suffix (call, "()"))
    return g_strdup (name);
  return g_steal_pointer (&call);
}

static void
add_pins (ImmBox *box, gboolean is_source)
{
  g_autoptr (GArray) pins = imm_list_pins (box->instance, !is_source);

  /* An empty box offers a pin on each side before any coupling names one. */
  if (pins->len == 0 && imm_box_is_placeholder (box))
    g_array_append_vals (pins,
                         &(ImmPin){ .name = g_strdup (is_source ? "out" : "in"),
                                    .type = &imm_type_none,
                                    .ports.count = 1 },
                         1);
  box->pins = g_renew (ImmPin, box->pins, box->n_pins + pins->len);
  for (guint i = 0; i < pins->len; i++) {
    ImmPin *pin = &box->pins[box->n_pins++];

    *pin = g_array_index (pins, ImmPin, i);
    pin->box = box;
    pin->is_source = is_source;
    pin->offset = IMM_BOX_HEADER + (i + 0.5) * IMM_PIN_PITCH;
  }
  if (!is_source)
    box->n_targets = box->n_pins;
}

static ImmBox *
new_component (Builder *builder, const ImmInstance *instance)
{
  ImmBox *box = g_new0 (ImmBox, 1);

  box->instance = instance;
  box->node = imm_instance_get_node (instance);
  box->key = imm_instance_get_path (instance);
  box->name = imm_instance_get_name (instance);
  box->type = describe_type (box);
  if (instance->origin->step != NULL) {
    const ImmModel *network = imm_instance_get_parent (instance)->model;
    const ImmComponentName *name = &network->coupled.components[instance->origin->step->component];

    box->inherited_from = imm_model_find_base_with (network, box->node);
    box->is_replacement = box->inherited_from == NULL && name->original != name->node;
  }
  if (imm_instance_get_condition (instance) != NULL)
    box->condition = imm_clause_spell (box->node, IMM_CLAUSE_CONDITION);
  add_pins (box, FALSE);
  add_pins (box, TRUE);
  box->items = imm_face_list_items (builder->tree, instance);
  imm_box_size_component (box);
  builder->n_boxes++;
  return box;
}

static GPtrArray *
add_ports (ImmDiagram *diagram, ImmBoxKind kind)
{
  gboolean is_input = kind == IMM_BOX_INPUT;
  g_autoptr (GArray) pins = imm_list_pins (diagram->shown, is_input);
  g_autofree char *path = imm_instance_get_path (diagram->shown);
  GPtrArray *boxes = g_ptr_array_new ();

  for (guint i = 0; i < pins->len; i++) {
    const ImmPin *pin = &g_array_index (pins, ImmPin, i);
    const ImmPort *port =
        pin->array != NULL
            ? pin->array
            : imm_port_ref_get_port ((ImmPortRef){ diagram->shown, pin->ports.first, is_input });
    ImmBox *box = g_new0 (ImmBox, 1);
    *box = (ImmBox){ .kind = kind,
                     .instance = diagram->shown,
                     .node = port->node,
                     .key = g_strconcat (path, is_input ? ">" : "<", pin->name, NULL),
                     .name = g_strdup (pin->name),
                     .pins = g_memdup2 (pin, sizeof *pin),
                     .n_targets = is_input ? 0 : 1,
                     .n_pins = 1 };
    box->inherited_from = imm_model_find_base_with (diagram->shown->model, box->node);
    box->pins->box = box;
    box->pins->is_source = is_input;
    box->pins->offset = IMM_PIN_PITCH / 2.0;
    g_ptr_array_add (boxes, box);
    g_ptr_array_add (diagram->boxes, box);
  }
  imm_box_size_ports (boxes);
  return boxes;
}

/* Without arrays, a port's number is its pin's position, so the search starts there. */
static const ImmPin *
find_pin (GPtrArray *components, GPtrArray *ports, int position, guint port, gboolean is_source)
{
  const ImmBox *box = position != IMM_SELF && (guint) position < components->len
                          ? components->pdata[position]
                          : NULL;
  guint count = position == IMM_SELF ? ports->len
                : box == NULL        ? 0
                : is_source          ? box->n_pins - box->n_targets
                                     : box->n_targets;

  for (guint i = 0; i < count; i++) {
    guint at = (port + i) % count;
    const ImmPin *pin = box != NULL ? &box->pins[(is_source ? box->n_targets : 0) + at]
                                    : ((const ImmBox *) ports->pdata[at])->pins;

    if (imm_port_range_holds (pin->ports, port))
      return pin;
  }
  return NULL;
}

/* An expanded box has the pins of the ports inside it, so a `show` leaves it alone. */
static void
apply_shows (const ImmInstance *network, const ImmArrangement *arrangement, GPtrArray *components)
{
  gsize n_couplings = MIN (imm_instance_count_couplings (network), IMM_DIAGRAM_MAX_WIRES);
  g_autoptr (GHashTable) coupled = g_hash_table_new (NULL, NULL);
  g_autoptr (GPtrArray) no_ports = g_ptr_array_new ();

  if (g_hash_table_size (arrangement->shows) == 0)
    return;
  for (gsize i = 0; i < n_couplings; i++) {
    ImmCoupling coupling = imm_instance_get_coupling (network, i);

    g_hash_table_add (coupled, (gpointer) find_pin (components, no_ports, coupling.source,
                                                    coupling.source_port, TRUE));
    g_hash_table_add (coupled, (gpointer) find_pin (components, no_ports, coupling.target,
                                                    coupling.target_port, FALSE));
  }
  for (guint i = 0; i < components->len; i++) {
    ImmBox *box = components->pdata[i];
    const ImmNode *show = imm_arrangement_find_show (arrangement, box->name);

    if (show != NULL && !box->is_expanded)
      imm_box_apply_show (box, show, coupled);
  }
}

/* Two couplings may have the same ends, and differ in their clauses. */
static char *
make_unique_key (GHashTable *repeats, const ImmPin *source, const ImmPin *target)
{
  char *key = imm_wire_make_key (source, target);
  guint repeat = GPOINTER_TO_UINT (g_hash_table_lookup (repeats, key));
  char *unique = repeat > 0 ? g_strdup_printf ("%s %u", key, repeat) : g_strdup (key);

  g_hash_table_insert (repeats, key, GUINT_TO_POINTER (repeat + 1));
  return unique;
}

static void
add_wires (ImmDiagram *diagram, GPtrArray *components, GPtrArray *inputs, GPtrArray *outputs)
{
  gsize n_couplings = imm_instance_count_couplings (diagram->shown);
  g_autoptr (GHashTable) repeats = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

  for (gsize i = 0; i < n_couplings && diagram->wires->len < IMM_DIAGRAM_MAX_WIRES; i++) {
    ImmCoupling coupling = imm_instance_get_coupling (diagram->shown, i);
    const ImmPin *source =
        find_pin (components, inputs, coupling.source, coupling.source_port, TRUE);
    const ImmPin *target =
        find_pin (components, outputs, coupling.target, coupling.target_port, FALSE);
    if (source == NULL || target == NULL)
      continue;

    ImmWire *wire = g_new0 (ImmWire, 1);
    wire->kind = imm_coupling_get_kind (&coupling);
    wire->network = diagram->shown;
    wire->coupling = i;
    wire->inherited_from = imm_model_find_base_with (diagram->shown->model, coupling.node);
    wire->key = make_unique_key (repeats, source, target);
    wire->clauses = imm_coupling_spell_clauses (&coupling);
    wire->source = source;
    wire->target = target;
    wire->points = g_array_new (FALSE, FALSE, sizeof (ImmPoint));
    wire->own_points = g_array_new (FALSE, FALSE, sizeof (ImmPoint));
    g_ptr_array_add (diagram->wires, wire);
  }
  diagram->n_hidden_wires = n_couplings - diagram->wires->len;
}

static ImmRect
bound_boxes (GPtrArray *boxes)
{
  ImmRect bounds = boxes->len > 0 ? ((const ImmBox *) boxes->pdata[0])->rect : (ImmRect){ 0 };

  for (guint i = 1; i < boxes->len; i++)
    bounds = imm_rect_union (bounds, ((const ImmBox *) boxes->pdata[i])->rect);
  return bounds;
}

static void
update_bounds (ImmDiagram *diagram)
{
  diagram->bounds = bound_boxes (diagram->boxes);
  for (guint i = 0; i < diagram->boxes->len; i++)
    diagram->bounds =
        imm_rect_union (diagram->bounds, imm_box_get_extent (diagram->boxes->pdata[i]));
  for (guint i = 0; i < diagram->annotations->len; i++) {
    ImmRect rect = ((const ImmAnnotation *) diagram->annotations->pdata[i])->rect;

    diagram->bounds = i + diagram->boxes->len > 0 ? imm_rect_union (diagram->bounds, rect) : rect;
  }
  for (guint i = 0; i < diagram->wires->len; i++) {
    ImmWire *wire = diagram->wires->pdata[i];
    const ImmPoint *points = &g_array_index (wire->points, ImmPoint, 0);
    wire->bounds = imm_rect_around (points[0], points[0]);
    for (guint p = 1; p < wire->points->len; p++)
      wire->bounds = imm_rect_union (wire->bounds, imm_rect_around (points[p], points[p]));
    if (wire->label.width > 0)
      wire->bounds = imm_rect_union (wire->bounds, wire->label);
    diagram->bounds = imm_rect_union (diagram->bounds, wire->bounds);
  }
}

static void
translate_points (GArray *points, ImmPoint by)
{
  for (guint i = 0; i < points->len; i++) {
    g_array_index (points, ImmPoint, i).x += by.x;
    g_array_index (points, ImmPoint, i).y += by.y;
  }
}

/* An expanded box, and what it holds until it has its place. */
typedef struct {
  ImmBox *box;
  ImmRect collapsed;
  ImmDiagram *inside;
  ImmPoint corner; /* the box's, in the coordinates of the inside */
} Expansion;

static ImmDiagram *build_level (Builder *builder, const ImmInstance *network, guint depth);

/* The ports inside touch the frame, and the box's pins move to meet them. */
static Expansion
expand (Builder *builder, ImmBox *box, guint depth)
{
  ImmDiagram *inside = build_level (builder, box->instance, depth + 1);
  Expansion expansion = { box, box->rect, inside, { 0, 0 } };
  double left = box->n_targets > 0 ? 0 : FRAME_PADDING;
  double right = box->n_pins > box->n_targets ? 0 : FRAME_PADDING;

  box->is_expanded = TRUE;
  expansion.corner = (ImmPoint){ inside->bounds.x - left, inside->bounds.y - IMM_BOX_HEADER - 10 };
  box->rect.width = MAX (box->rect.width, inside->bounds.width + left + right);
  box->rect.height = inside->bounds.height + IMM_BOX_HEADER + 10 + FRAME_PADDING +
                     (box->condition != NULL ? IMM_BOX_CONDITION : 0);
  for (guint i = 0; i < box->n_pins; i++)
    box->pins[i].offset =
        imm_pin_get_point (((const ImmBox *) inside->boxes->pdata[i])->pins).y - expansion.corner.y;
  return expansion;
}

static void
absorb (ImmDiagram *diagram, Expansion *expansion)
{
  ImmDiagram *inside = expansion->inside;
  ImmPoint by = { expansion->box->rect.x - expansion->corner.x,
                  expansion->box->rect.y - expansion->corner.y };

  for (guint i = 0; i < inside->boxes->len; i++) {
    ImmBox *box = inside->boxes->pdata[i];
    box->rect.x += by.x;
    box->rect.y += by.y;
    box->shift.x += by.x;
    box->shift.y += by.y;
    if (box->parent == NULL)
      box->parent = expansion->box;
  }
  for (guint i = 0; i < inside->wires->len; i++) {
    ImmWire *wire = inside->wires->pdata[i];
    translate_points (wire->points, by);
    translate_points (wire->own_points, by);
    wire->mark = (ImmPoint){ wire->mark.x + by.x, wire->mark.y + by.y };
    wire->label.x += by.x;
    wire->label.y += by.y;
  }
  g_ptr_array_extend_and_steal (diagram->boxes, g_steal_pointer (&inside->boxes));
  g_ptr_array_extend_and_steal (diagram->wires, g_steal_pointer (&inside->wires));
  diagram->n_hidden_boxes += inside->n_hidden_boxes;
  diagram->n_hidden_wires += inside->n_hidden_wires;
  imm_diagram_free (inside);
}

/* Places were chosen for collapsed boxes, so what lies to the right or below makes way. */
static void
make_room (GPtrArray *components, const Expansion *expansion)
{
  const ImmBox *grown = expansion->box;

  for (guint i = 0; i < components->len; i++) {
    ImmBox *box = components->pdata[i];
    if (box == grown || !box->is_placed)
      continue;
    if (box->rect.x >= grown->rect.x + expansion->collapsed.width)
      box->shift.x += grown->rect.width - expansion->collapsed.width;
    else if (box->rect.y >= grown->rect.y + expansion->collapsed.height)
      box->shift.y += grown->rect.height - expansion->collapsed.height;
  }
}

static void
follow_drag (const Builder *builder, const char *key, ImmRect *rect)
{
  if (is_in (builder->options->dragged, key)) {
    rect->x += builder->options->drag.x;
    rect->y += builder->options->drag.y;
  }
}

static void
drag_boxes (const Builder *builder, GPtrArray *boxes)
{
  for (guint i = 0; i < boxes->len; i++) {
    ImmBox *box = boxes->pdata[i];

    follow_drag (builder, box->key, &box->rect);
  }
}

static gboolean
read_shown_place (const ImmArrangement *arrangement, const char *name, ImmPoint *place)
{
  const ImmNode *show = g_hash_table_lookup (arrangement->places, name);

  return show != NULL && imm_node_read_place (show, &place->x, &place->y);
}

static void
place_components (Builder *builder, const ImmArrangement *arrangement, GPtrArray *components,
                  GPtrArray *wires, GArray *expansions)
{
  g_autofree ImmPoint *arranged = NULL;

  for (guint i = 0; i < components->len; i++) {
    ImmBox *box = components->pdata[i];
    ImmPoint place;
    box->is_placed = read_shown_place (arrangement, box->name, &place) ||
                     imm_instance_get_place (box->instance, &place.x, &place.y);
    if (!box->is_placed) {
      if (arranged == NULL)
        arranged = imm_composition_arrange (components, wires);
      place = arranged[i];
    }
    box->rect.x = imm_tame_place (place.x);
    box->rect.y = imm_tame_place (place.y);
  }
  for (guint i = 0; i < expansions->len; i++)
    make_room (components, &g_array_index (expansions, Expansion, i));
  for (guint i = 0; i < components->len; i++) {
    ImmBox *box = components->pdata[i];
    box->rect.x += box->shift.x;
    box->rect.y += box->shift.y;
  }
  imm_composition_separate (components);
  drag_boxes (builder, components);
}

/* Those with an @ go there, the members of an array one below the other. */
static void
place_own_ports (Builder *builder, const ImmArrangement *arrangement, GPtrArray *ports,
                 GPtrArray *components, GPtrArray *wires, ImmRect content)
{
  g_autoptr (GPtrArray) unplaced = g_ptr_array_new ();

  for (guint i = 0; i < ports->len; i++) {
    ImmBox *box = ports->pdata[i];
    const ImmBox *above = i > 0 ? ports->pdata[i - 1] : NULL;
    ImmPoint place;

    box->is_placed =
        box->node != NULL && (read_shown_place (arrangement, box->node->name, &place) ||
                              imm_node_read_place (box->node, &place.x, &place.y));
    if (above != NULL && above->node == box->node)
      box->shift.y = above->shift.y + IMM_PIN_PITCH;
    if (box->is_placed) {
      box->rect.x = imm_tame_place (place.x);
      box->rect.y = imm_tame_place (place.y) + box->shift.y;
    } else {
      g_ptr_array_add (unplaced, box);
    }
  }
  imm_composition_place_ports (unplaced, components, wires, content);
  drag_boxes (builder, ports);
}

/* Inside an expanded box the model's own ports are elsewhere, so their routes do not hold. */
static void
apply_routes (const Builder *builder, const ImmArrangement *arrangement, ImmDiagram *diagram,
              gboolean is_inside)
{
  const GPtrArray *wires = diagram->wires;

  for (guint i = 0; g_hash_table_size (arrangement->routes) > 0 && i < wires->len; i++) {
    ImmWire *wire = wires->pdata[i];
    g_autofree char *subject = imm_wire_spell_for_route (wire);
    const ImmNode *route = g_hash_table_lookup (arrangement->routes, subject);

    if (route == NULL || (is_inside && wire->kind != IMM_COUPLING_INTERNAL))
      continue;

    g_autoptr (GArray) points = imm_route_read_points (route);
    if (is_in (builder->options->dragged, wire->source->box->key) &&
        is_in (builder->options->dragged, wire->target->box->key))
      translate_points (points, builder->options->drag);

    g_autoptr (GArray) corners = imm_route_trace (wire, points, diagram->boxes);
    wire->is_routed = corners != NULL;
    if (corners != NULL)
      g_array_append_vals (wire->points, corners->data, corners->len);
  }
}

static void
add_annotations (const Builder *builder, const ImmArrangement *arrangement, ImmDiagram *diagram)
{
  for (guint i = 0; i < MIN (arrangement->annotations->len, MAX_ANNOTATIONS); i++) {
    ImmAnnotation *annotation =
        imm_annotation_new (diagram->shown, arrangement->annotations->pdata[i], i);

    follow_drag (builder, annotation->key, &annotation->rect);
    g_ptr_array_add (diagram->annotations, annotation);
  }
}

/* Its boxes start with the inputs and the outputs, in the order of a component's pins. */
static ImmDiagram *
build_level (Builder *builder, const ImmInstance *network, guint depth)
{
  ImmDiagram *diagram = empty_diagram (network);
  g_autoptr (GPtrArray) inputs = add_ports (diagram, IMM_BOX_INPUT);
  g_autoptr (GPtrArray) outputs = add_ports (diagram, IMM_BOX_OUTPUT);
  g_autoptr (GPtrArray) components = g_ptr_array_new ();
  g_autoptr (GArray) expansions = g_array_new (FALSE, FALSE, sizeof (Expansion));
  g_autoptr (ImmArrangement) arrangement = imm_arrangement_new (network->model);
  guint n_children = imm_instance_count_children (network);

  for (guint i = 0; i < MIN (n_children, IMM_DIAGRAM_MAX_BOXES); i++) {
    ImmBox *box = new_component (builder, imm_instance_get_child (network, i));
    if (imm_box_can_expand (box) && is_in (builder->options->expanded, box->key) &&
        depth < MAX_EXPANDED_DEPTH && builder->n_boxes < IMM_DIAGRAM_MAX_BOXES) {
      Expansion expansion = expand (builder, box, depth);
      g_array_append_val (expansions, expansion);
    }
    g_ptr_array_add (components, box);
    g_ptr_array_add (diagram->boxes, box);
  }
  diagram->n_hidden_boxes = n_children - components->len;

  apply_shows (network, arrangement, components);
  add_wires (diagram, components, inputs, outputs);
  place_components (builder, arrangement, components, diagram->wires, expansions);
  ImmRect content = components->len > 0 ? bound_boxes (components) : (ImmRect){ 0, 0, 200, 100 };
  for (guint side = 0; side < 2; side++) {
    GPtrArray *ports = side == 0 ? inputs : outputs;

    /* Inside an expanded box they touch its frame. */
    if (depth == 0 && network->model->kind == IMM_MODEL_COUPLED)
      place_own_ports (builder, arrangement, ports, components, diagram->wires, content);
    else
      imm_composition_place_ports (ports, components, diagram->wires, content);
  }
  /* An expanded box pushes its neighbours away from their routes. */
  if (expansions->len == 0)
    apply_routes (builder, arrangement, diagram, depth > 0);
  if (depth == 0)
    add_annotations (builder, arrangement, diagram);
  imm_composition_route (diagram->boxes, diagram->wires);
  imm_composition_label_wires (diagram->boxes, diagram->wires);
  for (guint i = 0; i < expansions->len; i++)
    absorb (diagram, &g_array_index (expansions, Expansion, i));
  update_bounds (diagram);
  return diagram;
}

ImmDiagram *
imm_diagram_new (const ImmTree *tree, const ImmInstance *shown, const ImmDiagramOptions *options)
{
  static const ImmDiagramOptions defaults = { 0 };
  Builder builder = { .options = options != NULL ? options : &defaults, .tree = tree };
  ImmDiagram *diagram;

  if (shown->model->kind == IMM_MODEL_COUPLED || !imm_instance_is_leaf (shown)) {
    diagram = build_level (&builder, shown, 0);
  } else {
    diagram = empty_diagram (shown);
    g_ptr_array_add (diagram->boxes, new_component (&builder, shown));
    update_bounds (diagram);
  }
  diagram->tree = imm_tree_ref (tree);
  diagram->drag = builder.options->drag;
  return diagram;
}
