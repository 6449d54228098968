#include "study/sweep/axis.h"

#include <glib/gi18n.h>
#include <math.h>

#include "build/root.h"
#include "study/replication.h"

/* Up to here, powers of ten are exact as doubles. */
#define MAX_DECIMALS 22
#define LARGEST_EXACT 0x1p52

enum {
  FROM,
  TO,
  BY,
  N_BOUNDS
};

static ImmAxis *
make_axis (const ImmModel *root, int parameter)
{
  ImmAxis *self = g_new (ImmAxis, 1);

  *self = (ImmAxis){ parameter, root->parameters[parameter].name, root->parameters[parameter].type,
                     g_array_new (FALSE, FALSE, sizeof (ImmValue)) };
  return self;
}

void
imm_axis_free (ImmAxis *self)
{
  for (guint i = 0; i < self->values->len; i++)
    imm_value_unref (self->type, g_array_index (self->values, ImmValue, i));
  g_array_unref (self->values);
  g_free (self);
}

/* The power of ten that makes all three whole, or 0 if there is none, as for thirds. */
static double
find_scale (const ImmValue *bounds)
{
  double scale = 1;

  for (int decimals = 0; decimals <= MAX_DECIMALS; decimals++) {
    gboolean is_whole = TRUE;

    for (int i = 0; i < N_BOUNDS; i++)
      is_whole &= fabs (bounds[i].real * scale) < LARGEST_EXACT / 64 &&
                  round (bounds[i].real * scale) / scale == bounds[i].real;
    if (is_whole)
      return scale;
    scale *= 10;
  }
  return 0;
}

/* These two are FALSE if the range has too many values. */
static gboolean
add_reals (ImmAxis *self, const ImmValue *bounds)
{
  double scale = find_scale (bounds), at[N_BOUNDS], last;

  for (int i = 0; i < N_BOUNDS; i++)
    at[i] = scale > 0 ? round (bounds[i].real * scale) : bounds[i].real;
  last = floor ((at[TO] - at[FROM]) / at[BY] + (scale > 0 ? 0 : 1e-9));
  if (!(last < IMM_MAX_RUNS) || at[BY] == 0 || isinf (at[BY]))
    return FALSE;
  for (int i = 0; i <= last; i++) {
    ImmValue value = { .real = (at[FROM] + i * at[BY]) / MAX (scale, 1) };

    g_array_append_val (self->values, value);
  }
  return TRUE;
}

static gboolean
add_integers (ImmAxis *self, const ImmValue *bounds)
{
  gint64 to = bounds[TO].integer, by = bounds[BY].integer;

  for (ImmValue value = bounds[FROM]; by > 0 ? value.integer <= to : value.integer >= to;) {
    if (self->values->len == IMM_MAX_RUNS)
      return FALSE;
    g_array_append_val (self->values, value);
    if (__builtin_add_overflow (value.integer, by, &value.integer))
      break;
  }
  return by != 0;
}

static ImmValue
get_one (const ImmType *type)
{
  return type->kind == IMM_TYPE_INT ? (ImmValue){ .integer = 1 } : (ImmValue){ .real = 1 };
}

static gboolean
add_range (ImmAxis *self, const ImmValue *bounds, ImmSpan span, ImmDiagnostics *diagnostics)
{
  if ((self->type->kind == IMM_TYPE_INT ? add_integers : add_reals) (self, bounds))
    return TRUE;
  imm_diagnostics_error (diagnostics, span,
                         _ ("The range of “%s” must have a step other than 0, and at most a "
                            "million values."),
                         self->name);
  return FALSE;
}

static gboolean
has_values (const ImmAxis *self, ImmSpan span, ImmDiagnostics *diagnostics)
{
  if (self->values->len == 0)
    imm_diagnostics_error (diagnostics, span, _ ("This gives “%s” no values."), self->name);
  return self->values->len > 0;
}

static gboolean
add_variation (ImmAxis *self, ImmVm *vm, const ImmVariation *variation, ImmDiagnostics *diagnostics)
{
  ImmValue list, bounds[N_BOUNDS] = { [BY] = get_one (self->type) };

  if (!variation->values)
    return imm_vm_evaluate (vm, variation->from, NULL, &bounds[FROM], diagnostics) &&
           imm_vm_evaluate (vm, variation->to, NULL, &bounds[TO], diagnostics) &&
           (!variation->by ||
            imm_vm_evaluate (vm, variation->by, NULL, &bounds[BY], diagnostics)) &&
           add_range (self, bounds, variation->node->span, diagnostics);
  if (!imm_vm_evaluate (vm, variation->values, NULL, &list, diagnostics))
    return FALSE;
  for (gsize i = 0; i < imm_list_length (list.list); i++) {
    ImmValue item = imm_value_clone (self->type, imm_list_get (list.list, i));

    g_array_append_val (self->values, item);
  }
  imm_object_unref (list.object);
  return TRUE;
}

ImmAxis *
imm_axis_new (const ImmProgram *program, const ImmModel *root, const ImmVariation *variation,
              ImmDiagnostics *diagnostics)
{
  g_autoptr (ImmVm) vm = imm_vm_new (program);
  g_autoptr (ImmAxis) self = make_axis (root, variation->parameter);

  return add_variation (self, vm, variation, diagnostics) &&
                 has_values (self, variation->node->span, diagnostics)
             ? g_steal_pointer (&self)
             : NULL;
}

/* Splits at separators that are outside brackets and quotes. */
static GPtrArray *
split_items (const char *text, char separator)
{
  GPtrArray *items = g_ptr_array_new_with_free_func (g_free);
  gboolean is_quoted = FALSE;
  int depth = 0;

  for (const char *at = text;; at++) {
    if (!*at || (*at == separator && depth == 0 && !is_quoted)) {
      g_ptr_array_add (items, g_strstrip (g_strndup (text, at - text)));
      text = at + 1;
    }
    if (!*at)
      return items;
    if (is_quoted && *at == '\\' && at[1])
      at++;
    else if (*at == '"')
      is_quoted = !is_quoted;
    else if (!is_quoted)
      depth += (*at == '(' || *at == '[') - (*at == ')' || *at == ']');
  }
}

static gboolean
add_typed (ImmAxis *self, const ImmProgram *program, const char *text, ImmDiagnostics *diagnostics)
{
  g_autoptr (ImmVm) vm = imm_vm_new (program);
  g_autoptr (GPtrArray) ends = split_items (text, ':');
  g_autoptr (GPtrArray) items = split_items (text, ',');
  ImmValue bounds[N_BOUNDS] = { [BY] = get_one (self->type) }, value;

  if (imm_type_is_number (self->type) && ends->len > 1 && ends->len <= N_BOUNDS) {
    for (guint i = 0; i < ends->len; i++)
      if (!imm_read_value (program, vm, self->name, ends->pdata[i], self->type, &bounds[i],
                           diagnostics))
        return FALSE;
    return add_range (self, bounds, (ImmSpan){ 0 }, diagnostics);
  }
  for (guint i = 0; i < items->len; i++) {
    const char *item = items->pdata[i];

    if (self->type->kind == IMM_TYPE_TEXT && *item != '"')
      value.text = imm_text_new (item);
    else if (!imm_read_value (program, vm, self->name, item, self->type, &value, diagnostics))
      return FALSE;
    g_array_append_val (self->values, value);
  }
  return TRUE;
}

ImmAxis *
imm_axis_parse (const ImmProgram *program, const ImmModel *root, const char *text,
                ImmDiagnostics *diagnostics)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);
  g_auto (GStrv) sides = g_strsplit (valid, "=", 2);
  g_autoptr (ImmAxis) self = NULL;
  int parameter;

  if (g_strv_length (sides) != 2) {
    imm_diagnostics_error (diagnostics, (ImmSpan){ 0 },
                           _ ("“%s” must have the form NAME=A,B,C or NAME=FROM:TO:BY."), valid);
    return NULL;
  }
  parameter = imm_find_root_parameter (root, g_strstrip (sides[0]), diagnostics);
  if (parameter < 0)
    return NULL;
  self = make_axis (root, parameter);
  return add_typed (self, program, sides[1], diagnostics) &&
                 has_values (self, (ImmSpan){ 0 }, diagnostics)
             ? g_steal_pointer (&self)
             : NULL;
}
