#include "lang/builtins.h"

#include <glib/gi18n.h>
#include <math.h>

#define BINDS(result, a, b)                                                                        \
  {                                                                                                \
    IMM_BINDS_AS_##result, IMM_BINDS_AS_##a, IMM_BINDS_AS_##b                                      \
  }

const ImmBuiltin imm_builtins[] = {
#define OPERATION(id, implementation, ...) { __VA_ARGS__, .op = id },
#include "lang/operation-table.h"

  /* The names that the checker knows one by one */
  { "true", IMM_BUILTIN_VALUE, .signature = "true: bool", .help = N_ ("The truth value yes.") },
  { "false", IMM_BUILTIN_VALUE, .signature = "false: bool", .help = N_ ("The truth value no.") },
  { "inf", IMM_BUILTIN_VALUE, .signature = "inf: real",
    .help = N_ ("Infinity. As a duration it means never.") },
  { "nan", IMM_BUILTIN_VALUE, .signature = "nan: real",
    .help = N_ ("An undefined number. Test for it with is_nan().") },
  { "pi", IMM_BUILTIN_VALUE, .signature = "pi: real",
    .help = N_ ("The ratio of a circle’s circumference to its diameter.") },
  { "now", IMM_BUILTIN_VALUE, IMM_REACH_BEHAVIOUR, .signature = "now: real",
    .help = N_ ("The current simulation time.") },
  { "warmup", IMM_BUILTIN_VALUE, IMM_REACH_ATOMIC, .signature = "warmup: real",
    .help = N_ ("The time at which the run’s warm-up ends, or 0 if it has none."),
    .flags = IMM_HIDES_QUIETLY },
  { "warming_up", IMM_BUILTIN_VALUE, IMM_REACH_ATOMIC, .signature = "warming_up: bool",
    .help = N_ ("True up to and including the end of the run’s warm-up, if it has one."),
    .flags = IMM_HIDES_QUIETLY },
  { "sigma", IMM_BUILTIN_VALUE, IMM_REACH_BEHAVIOUR, .signature = "sigma: real",
    .help = N_ ("The time advance: how long until the next internal transition.") },
  { "e", IMM_BUILTIN_VALUE, IMM_REACH_BEHAVIOUR, .signature = "e: real",
    .help = N_ ("The time elapsed since the last transition.") },
  { "phase", IMM_BUILTIN_VALUE, IMM_REACH_ATOMIC, .signature = "phase",
    .help = N_ ("The phase that the model is in.") },
  { "x", IMM_BUILTIN_VALUE, IMM_REACH_SPACE, .signature = "x: int",
    .help = N_ ("The cell’s column, from 0.") },
  { "y", IMM_BUILTIN_VALUE, IMM_REACH_SPACE, .signature = "y: int",
    .help = N_ ("The cell’s row, from 0 at the top.") },
  { "z", IMM_BUILTIN_VALUE, IMM_REACH_SPACE, .signature = "z: int",
    .help = N_ ("The cell’s layer, from 0.") },
  { "cell_size", IMM_BUILTIN_VALUE, IMM_REACH_SPACE, .signature = "cell_size: real",
    .help = N_ ("How wide a cell is, as the loaded map or the line “cell_size” says."),
    .flags = IMM_HIDES_QUIETLY },
  { "dirs", IMM_BUILTIN_VALUE, IMM_REACH_SPACE, .signature = "dirs: list<Dir>",
    .help = N_ ("The directions of the neighbours, in order.") },
  { "nb", IMM_BUILTIN_VALUE, IMM_REACH_SPACE, .signature = "nb[d].u",
    .help = N_ ("A neighbour. Bare, inside sum, count, min, max, any or all, it is each neighbour "
                "in turn.") },
  { "fail", IMM_BUILTIN_FUNCTION, .signature = "fail(message)",
    .help = N_ ("Stops the run with this message as its error.") },
  { "assert", IMM_BUILTIN_FUNCTION, .signature = "assert(condition, message)",
    .help = N_ ("Stops the run with this message as its error, unless the condition is true."),
    .flags = IMM_HIDES_QUIETLY },
  { "table", IMM_BUILTIN_FUNCTION, .signature = "table(\"file.csv\")",
    .help = N_ ("A list with a record for each row of the file, whose header names the fields."),
    .flags = IMM_HIDES_QUIETLY },
  { "present", IMM_BUILTIN_FUNCTION, .signature = "present(component) -> bool",
    .help = N_ ("In a test, a measure or a dashboard: whether a component with a “while” exists at "
                "present."),
    .flags = IMM_HIDES_QUIETLY },
  { "time_mean", IMM_BUILTIN_FUNCTION, .signature = "time_mean(v) -> real",
    .help = N_ ("In a test, a measure or a dashboard: the average over time since the warm-up. Of "
                "a condition, the share of the time for which it held."),
    .flags = IMM_HIDES_QUIETLY },
  { "time_max", IMM_BUILTIN_FUNCTION, .signature = "time_max(v) -> real",
    .help = N_ ("In a test, a measure or a dashboard: the largest value that has lasted any time "
                "since the warm-up."),
    .flags = IMM_HIDES_QUIETLY },
  { "time_min", IMM_BUILTIN_FUNCTION, .signature = "time_min(v) -> real",
    .help = N_ ("In a test, a measure or a dashboard: the smallest value that has lasted any time "
                "since the warm-up."),
    .flags = IMM_HIDES_QUIETLY },
  { "times", IMM_BUILTIN_FUNCTION, .signature = "times(port) -> list<real>",
    .help = N_ ("In a test, a measure or a dashboard: when each value of an output port was sent."),
    .flags = IMM_HIDES_QUIETLY },
  { "clamp", IMM_BUILTIN_FUNCTION, .signature = "clamp(v, low, high)",
    .help = N_ ("The number, raised to low or lowered to high if it lies outside them."),
    .flags = IMM_HIDES_QUIETLY },
  { "min", IMM_BUILTIN_FUNCTION, .signature = "min(a, b, …)",
    .help = N_ ("The smallest of several numbers, of a list, or over the neighbours.") },
  { "max", IMM_BUILTIN_FUNCTION, .signature = "max(a, b, …)",
    .help = N_ ("The largest of several numbers, of a list, or over the neighbours.") },
  { "sum", IMM_BUILTIN_FUNCTION, .signature = "sum(values)",
    .help = N_ ("The total of a list, or over the neighbours.") },
  { "mean", IMM_BUILTIN_FUNCTION, .signature = "mean(values) -> real",
    .help = N_ ("The average of a list, or over the neighbours.") },
  { "count", IMM_BUILTIN_FUNCTION, .signature = "count(conditions) -> int",
    .help = N_ ("How many are true, in a list or over the neighbours.") },
  { "any", IMM_BUILTIN_FUNCTION, .signature = "any(conditions) -> bool",
    .help = N_ ("Whether at least one is true, in a list or over the neighbours.") },
  { "all", IMM_BUILTIN_FUNCTION, .signature = "all(conditions) -> bool",
    .help = N_ ("Whether every one is true, in a list or over the neighbours.") },
  { "len", IMM_BUILTIN_FUNCTION, .signature = "len(v) -> int",
    .help = N_ ("How many items a list, a map or a port holds, or how many characters a text.") },
  { "int", IMM_BUILTIN_FUNCTION, .signature = "int(v) -> int",
    .help = N_ ("A number without its fraction, a bool as 0 or 1, or an enum member’s position.") },
  { "real", IMM_BUILTIN_FUNCTION, .signature = "real(v) -> real",
    .help = N_ ("The number as a real.") },
  { "inside", IMM_BUILTIN_FUNCTION, IMM_REACH_SPACE, .signature = "inside(d) -> bool",
    .help = N_ ("Whether the neighbour in that direction is in the space.") },
  { "opposite", IMM_BUILTIN_FUNCTION, IMM_REACH_SPACE, .signature = "opposite(d) -> Dir",
    .help = N_ ("The direction back from that neighbour.") },
  { "dx", IMM_BUILTIN_FUNCTION, IMM_REACH_SPACE, .signature = "dx(d) -> int",
    .help = N_ ("How far that neighbour’s x is from the cell’s.") },
  { "dy", IMM_BUILTIN_FUNCTION, IMM_REACH_SPACE, .signature = "dy(d) -> int",
    .help = N_ ("How far that neighbour’s y is from the cell’s.") },
  { "dz", IMM_BUILTIN_FUNCTION, IMM_REACH_SPACE, .signature = "dz(d) -> int",
    .help = N_ ("How far that neighbour’s z is from the cell’s.") },
  { "extent", IMM_BUILTIN_FUNCTION, IMM_REACH_SPACE, .signature = "extent(axis) -> int",
    .help = N_ ("The size of the space along x (0), y (1) or z (2).") },
  { "internal", IMM_BUILTIN_FUNCTION, IMM_REACH_ATOMIC, .signature = "internal()",
    .help = N_ ("In confluent: runs the internal transition.") },
  { "external", IMM_BUILTIN_FUNCTION, IMM_REACH_ATOMIC, .signature = "external()",
    .help = N_ ("In confluent: runs the external transition.") },
  { "inherited", IMM_BUILTIN_FUNCTION, IMM_REACH_ATOMIC, .signature = "inherited()",
    .help = N_ ("Runs the block that this one replaces.") },
  { 0 },
};

const ImmBuiltin *
imm_builtin_find (const char *name, ImmBuiltinKind kind)
{
  for (const ImmBuiltin *builtin = imm_builtins; builtin->name; builtin++)
    if (builtin->kind == kind && g_str_equal (builtin->name, name))
      return builtin;
  return NULL;
}

gboolean
imm_builtin_is_method_of (const ImmBuiltin *self, const ImmType *type)
{
  return self->kind == IMM_BUILTIN_METHOD && type->element != NULL &&
         self->types[0] != (type->kind == IMM_TYPE_MAP ? 'l' : 'm');
}

gboolean
imm_op_holds (ImmOp comparison, gint64 a, gint64 b)
{
  return (imm_op_get (comparison)->holds & (a < b   ? IMM_IF_LESS
                                            : a > b ? IMM_IF_GREATER
                                                    : IMM_IF_EQUAL)) != 0;
}

ImmOp
imm_op_get_opposite (ImmOp comparison)
{
  ImmOrders others = imm_op_get (comparison)->holds ^ (IMM_IF_LESS | IMM_IF_EQUAL | IMM_IF_GREATER);
  ImmOp opposite = 0;

  while (imm_op_get (opposite)->holds != others)
    opposite++;
  return opposite;
}
