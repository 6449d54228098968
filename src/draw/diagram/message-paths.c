#include "draw/diagram/message-paths.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "base/abbreviation.h"
#include "build/couplings.h"

#define MAX_TRAVELS 200
/* These two keep a frame quick in a huge model, whose messages then stay at their senders. */
#define MAX_PORTS_TRIED 100000
#define MAX_COUPLINGS 400000
#define ARROW_ROOM 12

typedef struct {
  const ImmDiagram *diagram;
  ImmCouplingWalk *walk;
  gsize tries_left;
} Search;

/* What a value is up to a distance along its way. */
typedef struct {
  double end;
  char *label;
} Stage;

static void
clear_stage (gpointer stage)
{
  g_free (((Stage *) stage)->label);
}

static void
free_travel (gpointer data)
{
  ImmTravel *travel = data;

  g_ptr_array_unref (travel->wires);
  g_array_unref (travel->points);
  g_array_unref (travel->stages);
  g_free (travel->label);
  g_string_free (travel->values, TRUE);
  g_free (travel);
}

static const ImmInstance *
find_counterpart (const ImmDiagram *diagram, const ImmInstance *instance)
{
  g_autofree char *path = imm_instance_get_path (instance);

  return imm_instance_find (imm_tree_get_root (diagram->tree), path);
}

static gboolean
is_inside (const ImmInstance *instance, const ImmInstance *network)
{
  do
    instance = imm_instance_get_parent (instance);
  while (instance != NULL && instance != network);
  return instance != NULL;
}

static void
list_wires (const Search *search, GPtrArray *wires)
{
  for (guint step = 0; step < imm_coupling_walk_get_length (search->walk); step++) {
    ImmCouplingRef coupling = imm_coupling_walk_get_coupling (search->walk, step);

    for (guint i = 0; i < search->diagram->wires->len; i++) {
      ImmWire *wire = search->diagram->wires->pdata[i];
      if (wire->network == coupling.network && wire->coupling == coupling.index)
        g_ptr_array_add (wires, wire);
    }
  }
}

/* A path enters only the networks that hold its receiver, and leaves only those that do not. */
static gboolean
may_lead_to (ImmPortRef port, const ImmInstance *receiver)
{
  const ImmInstance *network = imm_port_ref_get_next_network (port, IMM_WALK_TO_TARGETS);

  return network != NULL && imm_instance_count_couplings (network) <= MAX_COUPLINGS &&
         (receiver == network || is_inside (receiver, port.instance) == port.is_input);
}

static gboolean
find_port (const ImmInstance *instance, const ImmPort *like, gboolean is_input, ImmPortRef *port)
{
  int number = instance != NULL ? imm_instance_find_port (instance, like->name, is_input) : -1;

  *port = (ImmPortRef){ instance, (guint) number, is_input };
  return number >= 0;
}

/* NULL unless the message came to that gate. */
static const ImmFramePassage *
find_passage (const ImmFrameMessage *message, ImmCouplingRef gate)
{
  for (guint i = 0; i < message->n_passages; i++)
    if (message->passages[i].coupling.network->id == gate.network->id &&
        message->passages[i].coupling.index == gate.index)
      return &message->passages[i];
  return NULL;
}

static gboolean
is_stopped (const ImmFrameMessage *message)
{
  return message->n_passages > 0 && message->passages[message->n_passages - 1].after == NULL;
}

/* The visible wires of the first path that the message can have taken, to its receiver or to where
 * it was stopped. */
static void
find_wires (Search *search, const ImmInstance *sender, const ImmFrameMessage *message,
            GPtrArray *wires)
{
  const ImmInstance *receiver =
      message->receiver != NULL ? find_counterpart (search->diagram, message->receiver) : NULL;
  ImmPortRef at, goal = { 0 };

  if (!find_port (sender, message->sender_port, message->from_outside, &at) ||
      (message->receiver != NULL &&
       !find_port (receiver, message->receiver_port, message->receiver->id != 0, &goal)))
    return;
  imm_coupling_walk_start (search->walk, at);
  for (; search->tries_left > 0 && imm_coupling_walk_next (search->walk, &at);
       search->tries_left--) {
    gboolean is_at_gate = imm_coupling_walk_has_passed_gate (search->walk);
    const ImmFramePassage *passage =
        is_at_gate ? find_passage (message, imm_coupling_walk_get_coupling (
                                                search->walk,
                                                imm_coupling_walk_get_length (search->walk) - 1))
                   : NULL;

    if (is_at_gate && passage == NULL) {
      imm_coupling_walk_skip (search->walk);
      continue;
    }
    if (receiver != NULL ? imm_port_ref_get_key (at) == imm_port_ref_get_key (goal)
                         : passage != NULL && passage->after == NULL) {
      list_wires (search, wires);
      return;
    }
    if (receiver != NULL && !may_lead_to (at, receiver))
      imm_coupling_walk_skip (search->walk);
  }
}

static const ImmPin *
find_sender_pin (const ImmDiagram *diagram, const ImmInstance *sender,
                 const ImmFrameMessage *message)
{
  for (guint i = 0; i < diagram->boxes->len; i++) {
    const ImmBox *box = diagram->boxes->pdata[i];
    for (guint p = 0; box->kind == IMM_BOX_COMPONENT && box->instance == sender && p < box->n_pins;
         p++)
      if (box->pins[p].is_source != message->from_outside &&
          imm_port_range_holds (box->pins[p].ports,
                                (guint) imm_instance_find_port (sender, message->sender_port->name,
                                                                message->from_outside)))
        return &box->pins[p];
  }
  return NULL;
}

static const ImmFramePassage *
find_passage_on (const ImmFrameMessage *message, const ImmWire *wire)
{
  return find_passage (message, (ImmCouplingRef){ wire->network, wire->coupling });
}

/* The value as it enters the wire, or as it leaves it. A signal goes by its port, and a value that
 * only sets one off stays as it was. */
static const char *
spell_on (const ImmFrameMessage *message, const ImmWire *wire, gboolean is_leaving)
{
  const ImmFramePassage *passage = find_passage_on (message, wire);
  const char *value = passage == NULL ? ""
                      : is_leaving && passage->after != NULL && *passage->after != '\0'
                          ? passage->after
                          : passage->before;

  return *value != '\0' ? value : NULL;
}

/* As it is after the last of the wires. Without a gate among them, as it arrives. */
static const char *
spell (const ImmFrameMessage *message, GPtrArray *wires)
{
  const char *value = NULL;

  for (guint i = wires->len; value == NULL && i-- > 0;)
    value = spell_on (message, wires->pdata[i], TRUE);
  if (value == NULL && message->receiver != NULL && message->n_passages > 0)
    value = message->passages[message->n_passages - 1].after;
  if (value == NULL || *value == '\0')
    value = message->value;
  return *value != '\0' ? value : message->sender_port->name;
}

static char *
abbreviate (const char *value)
{
  return imm_abbreviate_spelled (imm_spelled_from_text (value));
}

static double
measure_step (const ImmPoint *points, guint to)
{
  return hypot (points[to].x - points[to - 1].x, points[to].y - points[to - 1].y);
}

static double
measure_way (const GArray *corners)
{
  double length = 0;

  for (guint i = 1; i < corners->len; i++)
    length += measure_step (&g_array_index (corners, ImmPoint, 0), i);
  return length;
}

/* How many of its corners come before its mark. */
static guint
count_before_mark (const ImmWire *wire)
{
  const ImmPoint *points = &g_array_index (wire->points, ImmPoint, 0);
  guint count = 1;

  while (
      count < wire->points->len - 1 &&
      !imm_rect_contains (
          imm_rect_grow (imm_rect_around (points[count - 1], points[count]), 0.5, 0.5), wire->mark))
    count++;
  return count;
}

static void
follow_wire (ImmTravel *travel, const ImmWire *wire, const ImmFrameMessage *message)
{
  const char *before = wire->clauses != NULL ? spell_on (message, wire, FALSE) : NULL;
  guint done = wire->clauses != NULL ? count_before_mark (wire) : 0;

  g_array_append_vals (travel->points, wire->points->data, done);
  if (wire->clauses != NULL)
    g_array_append_val (travel->points, wire->mark);
  if (wire == travel->stopped_on)
    return;
  if (wire->clauses != NULL && g_strcmp0 (before, spell_on (message, wire, TRUE)) != 0) {
    Stage stage = { measure_way (travel->points),
                    abbreviate (before != NULL ? before : message->sender_port->name) };

    g_array_append_val (travel->stages, stage);
  }
  g_array_append_vals (travel->points, &g_array_index (wire->points, ImmPoint, done),
                       wire->points->len - done);
}

static const ImmPin *
resting_pin (GPtrArray *wires, const ImmPin *sender)
{
  return wires->len > 0 ? ((const ImmWire *) wires->pdata[wires->len - 1])->target : sender;
}

/* NULL unless that is in sight. */
static const ImmWire *
find_stopping_wire (const ImmFrameMessage *message, GPtrArray *wires)
{
  const ImmWire *last = wires->len > 0 ? wires->pdata[wires->len - 1] : NULL;
  const ImmFramePassage *passage = last != NULL ? find_passage_on (message, last) : NULL;

  return passage != NULL && passage->after == NULL && last->clauses != NULL ? last : NULL;
}

/* Messages that come to rest at one place share a label, which follows the first. */
static ImmTravel *
add_travel (GPtrArray *travels, GPtrArray *wires, const ImmPin *sender,
            const ImmFrameMessage *message)
{
  const ImmWire *stopped_on = find_stopping_wire (message, wires);

  for (guint i = 0; i < travels->len; i++) {
    ImmTravel *travel = travels->pdata[i];
    if (travel->stopped_on == stopped_on &&
        resting_pin (travel->wires, travel->sender) == resting_pin (wires, sender)) {
      g_ptr_array_extend (wires, travel->wires, NULL, NULL);
      g_ptr_array_unref (travel->wires);
      travel->wires = g_ptr_array_ref (wires);
      return travel;
    }
  }

  ImmTravel *travel = g_new0 (ImmTravel, 1);
  travel->wires = g_ptr_array_ref (wires);
  travel->sender = sender;
  travel->stopped_on = stopped_on;
  travel->values = g_string_new (NULL);
  travel->points = g_array_new (FALSE, FALSE, sizeof (ImmPoint));
  travel->stages = g_array_new (FALSE, FALSE, sizeof (Stage));
  g_array_set_clear_func (travel->stages, clear_stage);
  for (guint i = 0; i < wires->len; i++)
    follow_wire (travel, wires->pdata[i], message);
  g_ptr_array_add (travels, travel);
  return travel;
}

GPtrArray *
imm_travels_new (const ImmDiagram *diagram, const ImmFrame *frame)
{
  GPtrArray *travels = g_ptr_array_new_with_free_func (free_travel);
  g_autoptr (ImmCouplingWalk) walk = imm_coupling_walk_new (IMM_WALK_TO_TARGETS);
  Search search = { diagram, walk, MAX_PORTS_TRIED };

  for (guint i = 0; i < frame->n_messages && travels->len < MAX_TRAVELS; i++) {
    const ImmFrameMessage *message = &frame->messages[i];
    const ImmInstance *sender = find_counterpart (diagram, message->sender);
    g_autoptr (GPtrArray) wires = g_ptr_array_new ();
    if (message->receiver != NULL || is_stopped (message))
      find_wires (&search, sender, message, wires);

    const ImmPin *pin = wires->len == 0 ? find_sender_pin (diagram, sender, message) : NULL;
    if (wires->len == 0 && pin == NULL)
      continue;

    const char *value = spell (message, wires);
    ImmTravel *travel = add_travel (travels, wires, pin, message);
    g_string_append (travel->values, travel->n_messages > 0 ? "\n" : "");
    g_string_append_printf (travel->values,
                            is_stopped (message) ? _ ("%s, stopped by a “when”") : "%s", value);
    if (travel->n_messages++ == 0)
      travel->label = abbreviate (value);
  }
  for (guint i = 0; i < travels->len; i++) {
    ImmTravel *travel = travels->pdata[i];
    if (travel->n_messages > 1) {
      g_autofree char *first = travel->label;
      g_autofree char *terse = imm_abbreviate_further (first);
      travel->label = g_strdup_printf ("%s +%u", terse, travel->n_messages - 1);
    }
  }
  return travels;
}

const char *
imm_travel_get_label (const ImmTravel *self, double progress)
{
  for (guint i = 0; i < self->stages->len; i++)
    if (progress * measure_way (self->points) < g_array_index (self->stages, Stage, i).end)
      return g_array_index (self->stages, Stage, i).label;
  return self->label;
}

ImmPoint
imm_travel_get_point (const ImmTravel *self, double progress, double width)
{
  double clearance = width / 2 + ARROW_ROOM;

  if (self->points->len == 0) {
    ImmPoint pin = imm_pin_get_point (self->sender);
    return (ImmPoint){ pin.x + imm_pin_get_side (self->sender) * clearance, pin.y };
  }

  const ImmPoint *points = &g_array_index (self->points, ImmPoint, 0);
  guint last = self->points->len - 1;
  double left = progress * measure_way (self->points);

  guint to = 1;
  for (; to < last && left > measure_step (points, to); to++)
    left -= measure_step (points, to);

  double part = left / MAX (measure_step (points, to), 1);
  ImmPoint point = { points[to - 1].x + (points[to].x - points[to - 1].x) * part,
                     points[to - 1].y + (points[to].y - points[to - 1].y) * part };
  /* It slides from clear of the sender's box to clear of the receiver's. */
  double leaves = copysign (1, points[1].x - points[0].x);
  double arrives = copysign (1, points[last].x - points[last - 1].x);
  point.x += clearance * (leaves * (1 - progress) - arrives * progress);
  return point;
}
