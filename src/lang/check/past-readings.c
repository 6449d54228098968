#include "lang/check/past-readings.h"

#include <string.h>

#include "lang/builtins.h"
#include "lang/check/calls.h"
#include "lang/check/code-builder.h"
#include "lang/check/diagnostics.h"
#include "lang/check/expressions.h"
#include "lang/check/probes-private.h"
#include "lang/check/types.h"

static gboolean
is_over_time (const ImmNode *call)
{
  return is_named (call, "time_mean") || is_named (call, "time_max") || is_named (call, "time_min");
}

gboolean
is_reading_of_past (const ImmNode *call)
{
  return is_over_time (call) || is_named (call, "times");
}

static ImmExpr *
refuse (Scope *scope, const ImmNode *call, const char *format)
{
  check_error (scope->checker, call->span, format, call->name);
  return make_invalid (scope, call->span);
}

static const ImmExpr *
check_level (Scope *scope, const ImmNode *call)
{
  ImmExpr *value = check_expression (scope, argument_at (call, 0), NULL);

  if (value->type == &imm_type_bool)
    value = make_operation (scope, IMM_OP_TO_INT, &imm_type_int, value->span, value, NULL);
  if (imm_type_is_number (value->type) || is_invalid (value->type))
    return convert (scope, value, &imm_type_real);
  return refuse (
      scope, call,
      value->type->element
          ? _ ("“%s” needs one number, not a list. Take its len, sum, mean or count first.")
          : _ ("“%s” needs a number or a condition, such as “p.phase == busy”."));
}

static ImmExpr *
read_over_time (Scope *user, const ImmNode *call)
{
  ImmReading reading = { .kind = IMM_READ_OVER_TIME,
                         .path = "",
                         .name = call->name,
                         .field = -1,
                         .type = &imm_type_real,
                         .span = call->span,
                         .statistic = is_named (call, "time_max")   ? IMM_AGGREGATE_MAX
                                      : is_named (call, "time_min") ? IMM_AGGREGATE_MIN
                                                                    : IMM_AGGREGATE_MEAN };
  Scope scope;

  if (reads_locals (user, call))
    return refuse (user, call,
                   _ ("“%s” follows the whole run, so it cannot use a scene’s variables."));
  scope_open_probe (&scope, user->checker, user->context, user->probe->root, call->span);
  reading.inner = scope_close_probe (&scope, check_level (&scope, call));
  for (guint i = 0; i < reading.inner->n_readings; i++)
    if (reading.inner->readings[i].kind == IMM_READ_OVER_TIME)
      return refuse (user, call, _ ("“%s” cannot hold another time_mean, time_max or time_min."));
  return add_reading (user, reading);
}

static ImmExpr *
read_times (Scope *scope, const ImmNode *call)
{
  ImmReading reading;

  if (!describe_port (scope, argument_at (call, 0), &reading))
    return refuse (scope, call,
                   _ ("“%s” takes an output port, as in “times(out)” or “times(p.out)”."));
  reading.kind = IMM_READ_TIMES;
  reading.type = &imm_type_real;
  reading.span = call->span;
  return use_reading (scope, reading, TRUE);
}

static gboolean
is_simple_call (Scope *scope, const ImmNode *node, const char *name)
{
  return calls_builtin (scope, node, name) && node->children[1]->n_children == 1 &&
         !node->children[1]->children[0]->name;
}

static ImmExpr *
read_length (Scope *scope, const ImmNode *call)
{
  const ImmNode *list = argument_at (call, 0);
  ImmReading reading;

  if (reads_locals (scope, list) ||
      !describe_sent (scope, is_simple_call (scope, list, "times") ? argument_at (list, 0) : list,
                      &reading))
    return NULL;
  /* Inside an aggregate, it is the length of each value if that has one. */
  if (scope->probe->position && (reading.type->element || reading.type == &imm_type_text))
    return NULL;
  reading.kind = IMM_READ_OVER_VALUES;
  reading.statistic = IMM_AGGREGATE_LENGTH;
  reading.type = &imm_type_int;
  return add_reading (scope, reading);
}

ImmExpr *
check_reading_of_past (Scope *scope, const ImmNode *call)
{
  if (is_simple_call (scope, call, "len"))
    return read_length (scope, call);
  if (!is_reading_of_past (call) || !calls_builtin (scope, call, call->name))
    return NULL;
  if (!check_arity (scope, call, 1, imm_builtin_find (call->name, IMM_BUILTIN_FUNCTION)->signature))
    return make_invalid (scope, call->span);
  return is_over_time (call) ? read_over_time (scope, call) : read_times (scope, call);
}

/* Tests and dashboards can change a parameter, and its new value then applies to earlier values
 * too. */
static gboolean
can_change_parameters (const ImmNode *node)
{
  while (node && node->kind != IMM_NODE_TEST && node->kind != IMM_NODE_ITEM)
    node = node->parent;
  return node != NULL;
}

/* The effects of a function that it calls may not be known yet. */
static gboolean
may_read_clock (const Function *function, guint depth)
{
  for (const Site *site = function->sites; site; site = site->next)
    if (site->callee && site->callee->purpose == PURPOSE_FUNCTION &&
        (depth == 0 || may_read_clock (site->callee, depth - 1)))
      return TRUE;
  return (function->public.effects & (IMM_EFFECT_READS_NOW | IMM_EFFECT_READS_WARMUP)) != 0;
}

static const ImmReading *
find_port_reading (const Scope *inner)
{
  for (guint i = 0; i < inner->probe->readings->len; i++)
    if (imm_reading_lists_sent (&g_array_index (inner->probe->readings, ImmReading, i)))
      return &g_array_index (inner->probe->readings, ImmReading, i);
  return NULL;
}

static gboolean
suits (ImmAggregate statistic, const ImmType *type)
{
  if (statistic == IMM_AGGREGATE_COUNT || statistic == IMM_AGGREGATE_ANY ||
      statistic == IMM_AGGREGATE_ALL)
    return type == &imm_type_bool;
  return imm_type_is_number (type) || (type == &imm_type_bool && statistic == IMM_AGGREGATE_MEAN);
}

gboolean
can_keep_up (const Scope *inner, const ImmNode *argument, const ImmExpr *each,
             ImmAggregate statistic)
{
  const ImmReading *port = find_port_reading (inner);

  if (!port || inner->probe->root.keeps_lists || !suits (statistic, each->type) ||
      may_read_clock (inner->function, 2))
    return FALSE;
  for (guint i = 0; i < inner->probe->readings->len; i++) {
    const ImmReading *reading = &g_array_index (inner->probe->readings, ImmReading, i);

    if (imm_reading_lists_sent (reading)
            ? !g_str_equal (reading->path, port->path) || !g_str_equal (reading->name, port->name)
            : reading->kind != IMM_READ_PARAMETER || strchr (reading->path, '*') ||
                  can_change_parameters (argument))
      return FALSE;
  }
  return TRUE;
}

ImmExpr *
read_over_values (Scope *user, Scope *inner, const ImmExpr *each, ImmAggregate statistic)
{
  ImmReading reading = *find_port_reading (inner);

  *inner->probe->position = *make_integer (inner, &imm_type_int, each->span, 0);
  reading.kind = IMM_READ_OVER_VALUES;
  reading.statistic = statistic;
  reading.span = inner->function->public.span;
  reading.inner = scope_close_probe (inner, each);
  if (statistic == IMM_AGGREGATE_SUM || statistic == IMM_AGGREGATE_COUNT)
    reading.type = each->type == &imm_type_real ? &imm_type_real : &imm_type_int;
  else if (statistic == IMM_AGGREGATE_MEAN || statistic == IMM_AGGREGATE_SD)
    reading.type = &imm_type_real;
  else
    reading.type = list_type (user->checker, each->type);
  return add_reading (user, reading);
}
