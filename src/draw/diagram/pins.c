#include "draw/diagram/pins.h"

#include "draw/diagram/box-layout.h"
#include "lang/arrangement.h"

/* Of one array. A longer one shows the first few members, the rest as one, and the last. */
#define MOST_PINS 8
#define FIRST_PINS 3

static void
add_members (GArray *pins, const ImmPort *array, ImmPortRange all, guint member, guint count)
{
  ImmPin pin = { .name = count == 0   ? g_strdup_printf ("%s[ ]", array->name)
                         : count == 1 ? g_strdup_printf ("%s[%u]", array->name, member)
                                      : g_strdup_printf ("%s[%u…%u]", array->name, member,
                                                         member + count - 1),
                 .type = array->type,
                 .ports = { all.first + member, count },
                 .array = array,
                 .member = member };

  g_array_append_val (pins, pin);
}

static void
add_port (GArray *pins, const ImmPort *port, ImmPortRange all)
{
  if (port->size == NULL) {
    g_array_append_vals (
        pins, &(ImmPin){ .name = g_strdup (port->name), .type = port->type, .ports = all }, 1);
    return;
  }
  for (guint i = 0; i < (all.count > MOST_PINS ? FIRST_PINS : all.count); i++)
    add_members (pins, port, all, i, 1);
  if (all.count == 0)
    add_members (pins, port, all, 0, 0);
  if (all.count > MOST_PINS) {
    add_members (pins, port, all, FIRST_PINS, all.count - FIRST_PINS - 1);
    add_members (pins, port, all, all.count - 1, 1);
  }
}

GArray *
imm_list_pins (const ImmInstance *instance, gboolean is_input)
{
  const ImmModel *model = instance->model;
  g_autoptr (GPtrArray) ports = imm_model_list_ports_as_declared (model, is_input);
  GArray *pins = g_array_new (FALSE, FALSE, sizeof (ImmPin));

  for (guint i = 0; i < ports->len; i++) {
    const ImmPort *port = ports->pdata[i];
    guint position = (guint) (port - (is_input ? model->inputs : model->outputs));

    add_port (pins, port, imm_model_number_port (model, instance->parameters, position, is_input));
  }
  return pins;
}

const char *
imm_pin_get_port_name (const ImmPin *self)
{
  return self->array != NULL ? self->array->name : self->name;
}

char *
imm_pin_spell_for_route (const ImmPin *self)
{
  GString *end = g_string_new (NULL);

  if (self->box->kind == IMM_BOX_COMPONENT)
    g_string_printf (end, "%s.", self->box->name);
  g_string_append (end, imm_pin_get_port_name (self));
  if (self->array != NULL)
    g_string_append_printf (end, "[%u]", self->member);
  return g_string_free (end, FALSE);
}

char *
imm_wire_spell_for_route (const ImmWire *self)
{
  g_autofree char *source = imm_pin_spell_for_route (self->source);
  g_autofree char *target = imm_pin_spell_for_route (self->target);

  return g_strconcat (source, " -> ", target, NULL);
}

static int
rank_pin (const ImmPin *pin, const ImmNode *order)
{
  guint rank = 0;

  while (rank < order->n_children &&
         !g_str_equal (order->children[rank]->name, imm_pin_get_port_name (pin)))
    rank++;
  return (int) (rank + (pin->is_source ? order->n_children + 1 : 0));
}

static int
compare_pins (gconstpointer a, gconstpointer b, gpointer order)
{
  return rank_pin (a, order) - rank_pin (b, order);
}

/* An array of ports stays whole while any member is coupled. */
static gboolean
is_coupled (const ImmBox *box, const ImmPin *pin, GHashTable *coupled)
{
  for (const ImmPin *other = box->pins; pin->array != NULL && other < box->pins + box->n_pins;
       other++)
    if (other->array == pin->array && g_hash_table_contains (coupled, other))
      return TRUE;
  return g_hash_table_contains (coupled, pin);
}

void
imm_box_apply_show (ImmBox *self, const ImmNode *show, GHashTable *coupled)
{
  const ImmNode *order = show->children[IMM_SHOW_NODE_PORTS];
  GArray *pins = g_array_new (FALSE, FALSE, sizeof (ImmPin));

  self->is_flipped = (show->flags & IMM_FLAG_FLIPPED) != 0;
  self->is_compact = (show->flags & IMM_FLAG_COMPACT) != 0;
  self->n_targets = 0;
  for (ImmPin *pin = self->pins; pin < self->pins + self->n_pins; pin++) {
    if (self->is_compact && !imm_box_is_placeholder (self) && !is_coupled (self, pin, coupled)) {
      self->n_hidden_pins += pin->member == 0;
      g_free (pin->name);
    } else {
      self->n_targets += !pin->is_source;
      g_array_append_vals (pins, pin, 1);
    }
  }
  if (order != NULL)
    g_array_sort_with_data (pins, compare_pins, (gpointer) order);
  g_free (self->pins);
  self->n_pins = pins->len;
  self->pins = (ImmPin *) g_array_free (pins, FALSE);
  for (guint i = 0; i < self->n_pins; i++)
    self->pins[i].offset =
        IMM_BOX_HEADER + (i - (i < self->n_targets ? 0 : self->n_targets) + 0.5) * IMM_PIN_PITCH;
  imm_box_size_component (self);
}
