#include "vm/runtime.h"

#include "lang/ports.h"

#include <glib/gi18n.h>
#include <math.h>

/* Fuel is handed out in slices, with a look at the cancellation flag between them. */
#define FUEL_SLICE 16384
/* A block's last slice is never tallied, so its slices start small and double. */
#define FIRST_FUEL_SLICE 256
/* An instant may burn this much for each micro-step allowed, not counting its first few. */
#define FUEL_PER_MICRO_STEP 400
#define FREE_MICRO_STEPS 8
/* The last of it goes unit by unit, to see which of the loops is the one that never ends. */
#define WATCHED_FUEL 1000000
#define BYTES_COPIED_PER_FUEL 256
#define OBJECT_BYTES_COPIED_PER_FUEL 64
#define LONGEST_QUOTE 40
#define LONGEST_MESSAGE 2000

static char *
format_count (gint64 count)
{
  return g_strdup_printf ("%" G_GINT64_FORMAT, count);
}

static char *
format_real (double real)
{
  return imm_value_format (&imm_type_real, (ImmValue){ .real = real }, IMM_SPELL_BARE);
}

/* The start of an expression as the user wrote it. */
static char *
quote (const ImmExpr *expr)
{
  g_autofree char *text = expr->span.source ? imm_span_copy_text (expr->span) : g_strdup ("");
  glong length = MIN (g_utf8_strlen (text, (gssize) strcspn (text, "\n")), LONGEST_QUOTE);
  const char *end = g_utf8_offset_to_pointer (text, length);

  return g_strdup_printf ("%.*s%s", (int) (end - text), text, *end ? "…" : "");
}

static void
note_suspect (ImmBudget *budget, const ImmSpan *loop)
{
  const ImmSpan *suspect = budget->suspect;

  if (!suspect || budget->calls_left > budget->suspect_calls_left ||
      (budget->calls_left == budget->suspect_calls_left &&
       loop->end - loop->start > suspect->end - suspect->start)) {
    budget->suspect = loop;
    budget->suspect_calls_left = budget->calls_left;
  }
}

static void
follow_clock (ImmInstantTally *instant, const ImmContext *context)
{
  if (context->now != instant->time || context->micro_step < instant->micro_step)
    instant->burnt = 0;
  instant->time = context->now;
  instant->micro_step = context->micro_step;
}

gboolean
imm_runtime_add_burnt (ImmRuntime *self, const ImmContext *context, gint64 burnt)
{
  follow_clock (&self->instant, context);
  if (burnt > 0 &&
      (self->instant.burnt + burnt) / FUEL_PER_MICRO_STEP >= context->limits->micro_steps)
    return FALSE;
  self->instant.burnt += burnt;
  return TRUE;
}

/* A zero-time loop of long blocks would need days to use up its micro-steps. */
static gboolean
tally_instant (ImmRuntime *self, const ImmSpan *loop)
{
  ImmContext *context = self->context;
  ImmInstantTally *instant = &self->instant;
  gboolean is_first_slice = self->budget.reserve == context->limits->iterations;

  follow_clock (instant, context);
  if (context->micro_step < FREE_MICRO_STEPS)
    return TRUE;
  instant->burnt += (is_first_slice ? 0 : instant->last_slice) - self->budget.fuel;
  if (instant->burnt / FUEL_PER_MICRO_STEP < context->limits->micro_steps)
    return TRUE;
  return imm_context_fail (context, *loop,
                           _ ("The clock seems stuck in a zero-time loop of long steps. It has "
                              "taken %lld micro-steps; the limit “micro-steps” allows more."),
                           (long long) context->micro_step);
}

gboolean
imm_runtime_refuel (ImmRuntime *self, const ImmSpan *loop)
{
  ImmContext *context = self->context;
  ImmBudget *budget = &self->budget;
  gint64 watched = MIN (context->limits->iterations / 2, WATCHED_FUEL), slice;

  if (context->cancelled && g_atomic_int_get (context->cancelled)) {
    g_clear_pointer (&context->fault.message, g_free);
    context->fault.span = *loop;
    return FALSE;
  }
  if (!tally_instant (self, loop))
    return FALSE;
  budget->reserve += budget->fuel;
  slice = CLAMP (context->limits->iterations - budget->reserve, FIRST_FUEL_SLICE, FUEL_SLICE);
  self->instant.last_slice = budget->fuel = CLAMP (budget->reserve - watched, 0, slice);
  budget->reserve -= budget->fuel;
  if (budget->fuel == 0)
    note_suspect (budget, loop);
  if (budget->reserve >= 0)
    return TRUE;

  g_autofree char *limit = format_count (context->limits->iterations);

  return imm_context_fail (context, *budget->suspect,
                           _ ("This seems to repeat for ever: the block has passed the limit of %s "
                              "iterations. If it really needs more, raise the limit with "
                              "--limit iterations=N."),
                           limit);
}

gboolean
imm_runtime_check_memory (ImmRuntime *self, const ImmExpr *site, gsize more)
{
  gint64 limit = self->context->limits->memory;

  if (G_LIKELY (__atomic_load_n (&imm_object_bytes, __ATOMIC_RELAXED) + (gint64) more <= limit))
    return TRUE;

  g_autofree char *size = format_count (limit);

  return imm_context_fail (self->context, site->span,
                           _ ("Lists, maps, records and text have passed the memory limit of %s "
                              "bytes. Look for something that only ever grows, or raise the limit "
                              "with --limit memory=N."),
                           size);
}

gboolean
imm_runtime_unshare (ImmRuntime *self, const ImmExpr *site, ImmValue *place)
{
  if (place->object && place->object->references > 1) {
    gsize size = imm_object_get_size (place->object);

    if (!imm_runtime_check_memory (self, site, size))
      return FALSE;
    imm_runtime_burn_unsure (self,
                             size / (place->object->holds_objects ? OBJECT_BYTES_COPIED_PER_FUEL
                                                                  : BYTES_COPIED_PER_FUEL));
    imm_object_unshare (&place->object);
  }
  if (place->object && place->object->kind == IMM_TYPE_LIST) {
    imm_list_settle (place->list);
    place->list->n_ordered = 0;
  }
  return TRUE;
}

/* Per message, the position of the next one at its port; then per port, that of its first. */
static void
index_bag (ImmRuntime *self)
{
  const ImmContext *context = self->context;
  guint32 n_inputs = context->n_inputs, n_ports = 0, *first;

  for (guint32 i = 0; i < n_inputs; i++)
    n_ports = MAX (n_ports, context->inputs[i].port + 1);
  self->bag_index = g_renew (guint32, self->bag_index, (gsize) n_inputs + n_ports);
  self->n_indexed_ports = n_ports;
  first = self->bag_index + n_inputs;
  for (guint32 port = 0; port < n_ports; port++)
    first[port] = n_inputs;
  for (guint32 i = n_inputs; i-- > 0;) {
    self->bag_index[i] = first[context->inputs[i].port];
    first[context->inputs[i].port] = i;
  }
}

guint32
imm_runtime_find_input (ImmRuntime *self, guint32 port, guint32 from)
{
  const ImmContext *context = self->context;

  if (context->n_inputs <= IMM_FEW_INPUTS) {
    while (from < context->n_inputs && context->inputs[from].port != port)
      from++;
    return from;
  }
  if (self->n_indexed_ports == 0)
    index_bag (self);
  if (port >= self->n_indexed_ports)
    return context->n_inputs;
  return self->bag_index[from > 0 ? from - 1 : context->n_inputs + port];
}

gint64
imm_runtime_count_inputs (ImmRuntime *self, guint32 port)
{
  gint64 count = 0;

  for (guint32 i = 0; (i = imm_runtime_find_input (self, port, i)) < self->context->n_inputs; i++)
    count++;
  return count;
}

/* Orders messages by port, and then by position. */
static guint64
get_sort_key (const ImmContext *context, guint32 position)
{
  return (guint64) context->inputs[position].port << 32 | position;
}

static int
compare_keys (const void *left, const void *right)
{
  guint64 a = *(const guint64 *) left, b = *(const guint64 *) right;

  return (a > b) - (a < b);
}

static void
sort_bag (ImmRuntime *self)
{
  self->n_sorted = self->context->n_inputs;
  self->sorted_bag = g_renew (guint64, self->sorted_bag, self->n_sorted);
  for (guint32 i = 0; i < self->n_sorted; i++)
    self->sorted_bag[i] = get_sort_key (self->context, i);
  qsort (self->sorted_bag, self->n_sorted, sizeof (guint64), compare_keys);
}

/* The least key from `wanted` on, or G_MAXUINT64. */
static guint64
find_key (ImmRuntime *self, guint64 wanted)
{
  guint32 low = 0, high = self->context->n_inputs;
  guint64 least = G_MAXUINT64;

  if (high <= IMM_FEW_INPUTS) {
    for (guint32 i = 0; i < high; i++)
      if (get_sort_key (self->context, i) >= wanted)
        least = MIN (least, get_sort_key (self->context, i));
    return least;
  }
  if (self->n_sorted == 0)
    sort_bag (self);
  while (low < high) {
    guint32 middle = low + (high - low) / 2;

    if (self->sorted_bag[middle] < wanted)
      low = middle + 1;
    else
      high = middle;
  }
  return low < self->n_sorted ? self->sorted_bag[low] : least;
}

guint32
imm_runtime_find_member_input (ImmRuntime *self, gint64 first, gint64 count, gint64 last)
{
  guint64 key = find_key (self, last < 0 ? (guint64) first << 32
                                         : get_sort_key (self->context, (guint32) last) + 1);

  return key >> 32 < (guint64) (first + count) ? (guint32) key : self->context->n_inputs;
}

static char *
explain_position (const ImmExpr *site, const ImmList *list, gint64 position)
{
  g_autofree char *name = quote (site->operands[0]);
  g_autofree char *wanted = format_count (position);
  gsize length = imm_list_length (list);

  if (length == 0)
    return g_strdup_printf (_ ("“%s” is empty, so it has no position %s."), name, wanted);
  return g_strdup_printf (ngettext ("“%s” has no position %s: it holds %zu item, and positions "
                                    "count from 0.",
                                    "“%s” has no position %s: it holds %zu items, and positions "
                                    "count from 0.",
                                    length),
                          name, wanted, length);
}

static char *
explain_key (const ImmExpr *site, ImmValue key)
{
  g_autofree char *name = quote (site->operands[0]);
  g_autoptr (GString) spelled = g_string_new (NULL);

  imm_value_append_limited (spelled, site->operands[0]->type->key, key, IMM_SPELL_SOURCE,
                            2 * LONGEST_QUOTE);
  return g_strdup_printf (_ ("“%s” has no key %s. Check with has() first."), name, spelled->str);
}

static char *
explain_depth (const ImmExpr *site, const ImmLimits *limits)
{
  g_autofree char *limit = format_count (limits->recursion);

  return g_strdup_printf (_ ("The recursion of “%s” seems never to end: it has passed the limit of "
                             "%s calls inside one another. If it really needs more, raise the "
                             "limit with --limit recursion=N."),
                          site->function->name, limit);
}

static char *
explain_conversion (double real)
{
  g_autofree char *spelled = format_real (real);

  if (isnan (real))
    return g_strdup (_ ("This value is nan (not a number), which cannot become an int."));
  return g_strdup_printf (_ ("This value is %s, which is too large to become an int."), spelled);
}

static char *
explain_operation (const ImmExpr *site, const ImmValue *operands)
{
  gboolean is_division = imm_op_has (site->op, IMM_DIVIDES);
  g_autofree char *name = quote (site->operands[is_division ? 1 : 0]);

  if (is_division)
    return g_strdup_printf (_ ("Division by zero: “%s” is 0."), name);
  if (site->op == IMM_OP_POP_FRONT || site->op == IMM_OP_POP_BACK)
    return g_strdup_printf (_ ("“%s” is empty, so there is nothing to take from it. Check with "
                               "len() first."),
                            name);
  if (site->kind == IMM_EXPR_FOLD)
    return g_strdup_printf (_ ("“%s” is empty, so it has no smallest or largest item."), name);
  return explain_conversion (operands[0].real);
}

gboolean
imm_runtime_refuse (ImmRuntime *self, const ImmExpr *site, const ImmValue *operands)
{
  g_autofree char *message = NULL;

  if (site->kind == IMM_EXPR_CALL)
    message = explain_depth (site, self->context->limits);
  else if (site->operands[0]->type->kind == IMM_TYPE_MAP)
    message = explain_key (site, operands[1]);
  else if (site->operands[0]->type->kind == IMM_TYPE_LIST && site->n_operands > 1)
    message = explain_position (site, operands[0].list, operands[1].integer);
  else
    message = explain_operation (site, operands);
  imm_context_fail (self->context, site->span, "%s", message);
  self->context->fault.lacks_value = (site->kind == IMM_EXPR_FOLD || site->kind == IMM_EXPR_ITEM) &&
                                     imm_list_length (operands[0].list) == 0;
  return FALSE;
}

gboolean
imm_runtime_refuse_member (ImmRuntime *self, const ImmExpr *site, gint64 member, gint64 size)
{
  g_autofree char *array = quote (site->operands[1]);
  g_autofree char *members = imm_explain_members (array, size);

  return imm_context_fail (self->context, site->span, _ ("There is no port “%s[%lld]”. %s"), array,
                           (long long) member, members);
}

gboolean
imm_runtime_refuse_duration (ImmRuntime *self, const ImmSpan *where, double units)
{
  g_autofree char *spelled = format_real (units);

  if (isnan (units))
    return imm_context_fail (self->context, *where,
                             _ ("The time advance is nan (not a number), as 0 / 0 and inf - inf "
                                "are. “sigma” must be 0 or more."));
  if (units < 0)
    return imm_context_fail (self->context, *where,
                             _ ("The time advance is negative (%s). “sigma” is the time until the "
                                "next event, so it must be 0 or more."),
                             spelled);

  g_autofree char *end = format_count (IMM_TIME_NEVER / self->context->resolution);

  return imm_context_fail (self->context, *where,
                           _ ("The time advance %s is past the clock’s range, which ends at about "
                              "%s. Write inf for “never”, or declare a coarser resolution."),
                           spelled, end);
}

gboolean
imm_runtime_refuse_unset_sigma (ImmRuntime *self, const ImmFunction *block)
{
  return imm_context_fail (self->context, block->span,
                           _ ("“%s” finished without setting “sigma”, so nothing says what comes "
                              "next. End it with “hold … for …” or “passivate”."),
                           block->name);
}

gboolean
imm_runtime_fail (ImmRuntime *self, const ImmSpan *where, ImmValue text)
{
  g_autoptr (GString) message = g_string_new (text.text ? NULL : _ ("The model called fail()."));

  imm_value_append_limited (message, &imm_type_text, text, IMM_SPELL_BARE, LONGEST_MESSAGE);
  return imm_context_fail (self->context, *where, "%s", message->str);
}

gboolean
imm_runtime_subtract_elapsed (ImmRuntime *self, const ImmSpan *where, ImmState *state)
{
  ImmContext *context = self->context;

  if (context->elapsed > state->sigma)
    return imm_runtime_refuse_duration (
        self, where, -imm_time_to_real (context->elapsed - state->sigma, context->resolution));
  if (state->sigma != IMM_TIME_NEVER)
    state->sigma -= context->elapsed;
  context->sigma_set = true;
  return TRUE;
}
