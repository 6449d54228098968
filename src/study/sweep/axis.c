#include "study/sweep/axis.h"

#include <glib/gi18n.h>
#include <math.h>

#include "build/root.h"
#include "build/settings.h"
#include "run/spaces.h"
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
make_axis (const ImmModel *root, const char *name, const ImmType *type)
{
  ImmAxis *self = g_new (ImmAxis, 1);

  *self = (ImmAxis){ imm_model_find_parameter (root, name), g_strdup (name), type,
                     g_array_new (FALSE, FALSE, sizeof (ImmValue)) };
  return self;
}

ImmArgument
imm_axis_get_argument (const ImmAxis *self, guint level)
{
  return (ImmArgument){ self->parameter, g_array_index (self->values, ImmValue, level),
                        self->parameter < 0 ? self->name : NULL, self->type };
}

gboolean
imm_axis_is_form (const ImmAxis *self)
{
  return self->parameter < 0 && g_str_equal (self->name, IMM_VARY_FORM);
}

gboolean
imm_axis_get_form (const ImmAxis *self, guint level, ImmRunOptions *options)
{
  const char *text = imm_text_get (g_array_index (self->values, ImmValue, level).text);

  options->form = g_str_equal (text, "fast")      ? IMM_CELL_FORM_FAST
                  : g_str_equal (text, "modular") ? IMM_CELL_FORM_MODULAR
                                                  : IMM_CELL_FORM_BLOCKS;
  return options->form != IMM_CELL_FORM_BLOCKS || imm_block_size_parse (text, options->block);
}

void
imm_axis_free (ImmAxis *self)
{
  for (guint i = 0; i < self->values->len; i++)
    imm_value_unref (self->type, g_array_index (self->values, ImmValue, i));
  g_array_unref (self->values);
  g_free (self->name);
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
add_reals (GArray *numbers, const ImmValue *bounds)
{
  double scale = find_scale (bounds), at[N_BOUNDS], last;

  for (int i = 0; i < N_BOUNDS; i++)
    at[i] = scale > 0 ? round (bounds[i].real * scale) : bounds[i].real;
  last = floor ((at[TO] - at[FROM]) / at[BY] + (scale > 0 ? 0 : 1e-9));
  if (!(last < IMM_MAX_RUNS) || at[BY] == 0 || isinf (at[BY]))
    return FALSE;
  for (int i = 0; i <= last; i++) {
    ImmValue value = { .real = (at[FROM] + i * at[BY]) / MAX (scale, 1) };

    g_array_append_val (numbers, value);
  }
  return TRUE;
}

static gboolean
add_integers (GArray *numbers, const ImmValue *bounds)
{
  gint64 to = bounds[TO].integer, by = bounds[BY].integer;

  for (ImmValue value = bounds[FROM]; by > 0 ? value.integer <= to : value.integer >= to;) {
    if (numbers->len == IMM_MAX_RUNS)
      return FALSE;
    g_array_append_val (numbers, value);
    if (__builtin_add_overflow (value.integer, by, &value.integer))
      break;
  }
  return by != 0;
}

static ImmValue
get_one (const ImmType *type)
{
  return imm_type_get_read (type)->kind == IMM_TYPE_INT ? (ImmValue){ .integer = 1 }
                                                        : (ImmValue){ .real = 1 };
}

/* The range of a random parameter is one of numbers that draw nothing. */
static gboolean
add_numbers (ImmAxis *self, const ImmProgram *program, ImmVm *vm, const GArray *numbers,
             ImmDiagnostics *diagnostics)
{
  for (guint i = 0; i < numbers->len; i++) {
    ImmValue value = g_array_index (numbers, ImmValue, i);
    g_autofree char *text =
        self->type->drawn ? imm_value_format (self->type->drawn, value, IMM_SPELL_BARE) : NULL;

    if (text && !imm_read_value (program, vm, self->name, text, self->type, &value, diagnostics))
      return FALSE;
    g_array_append_val (self->values, value);
  }
  return TRUE;
}

static gboolean
add_range (ImmAxis *self, const ImmProgram *program, ImmVm *vm, const ImmValue *bounds,
           ImmSpan span, ImmDiagnostics *diagnostics)
{
  g_autoptr (GArray) numbers = g_array_new (FALSE, FALSE, sizeof (ImmValue));

  if ((imm_type_get_read (self->type)->kind == IMM_TYPE_INT ? add_integers : add_reals) (numbers,
                                                                                         bounds))
    return add_numbers (self, program, vm, numbers, diagnostics);
  imm_diagnostics_error (diagnostics, span,
                         _ ("The range of “%s” must have a step other than 0, and at most a "
                            "million values."),
                         self->name);
  return FALSE;
}

static gboolean
has_values (const ImmAxis *self, ImmSpan span, ImmDiagnostics *diagnostics)
{
  for (guint i = 0; imm_axis_is_form (self) && i < self->values->len; i++)
    if (!imm_axis_get_form (self, i, &(ImmRunOptions){ 0 })) {
      imm_diagnostics_error (diagnostics, span,
                             _ ("A form is “fast”, “modular”, or a size of blocks such as “8x8”."));
      return FALSE;
    }
  if (self->values->len == 0)
    imm_diagnostics_error (diagnostics, span, _ ("This gives “%s” no values."), self->name);
  return self->values->len > 0;
}

static gboolean
add_variation (ImmAxis *self, const ImmProgram *program, ImmVm *vm, const ImmVariation *variation,
               ImmDiagnostics *diagnostics)
{
  ImmValue list, bounds[N_BOUNDS] = { [BY] = get_one (self->type) };

  if (!variation->values)
    return imm_vm_evaluate (vm, variation->from, NULL, &bounds[FROM], diagnostics) &&
           imm_vm_evaluate (vm, variation->to, NULL, &bounds[TO], diagnostics) &&
           (!variation->by ||
            imm_vm_evaluate (vm, variation->by, NULL, &bounds[BY], diagnostics)) &&
           add_range (self, program, vm, bounds, variation->node->span, diagnostics);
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
  g_autoptr (ImmAxis) self = make_axis (root, variation->name, variation->type);

  return add_variation (self, program, vm, variation, diagnostics) &&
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

/* A component's random argument may read the root's parameters, and then has no value until a run
 * is built. So the axis keeps the texts. */
static gboolean
add_sources (ImmAxis *self, const ImmProgram *program, ImmVm *vm, const ImmModel *root,
             const GPtrArray *items, ImmDiagnostics *diagnostics)
{
  self->type = &imm_type_text;
  for (guint i = 0; i < items->len; i++) {
    g_autoptr (ImmParameterSetting) setting =
        imm_setting_new (program, vm, root, self->name, items->pdata[i], diagnostics);

    if (!setting)
      return FALSE;
    g_array_append_vals (self->values, &(ImmValue){ .text = imm_text_new (items->pdata[i]) }, 1);
  }
  return TRUE;
}

static gboolean
are_values (const ImmAxis *self, const ImmProgram *program, ImmVm *vm, const GPtrArray *items)
{
  g_autoptr (ImmDiagnostics) ignored = imm_diagnostics_new ();

  for (guint i = 0; i < items->len; i++) {
    ImmValue value;

    if (!imm_read_value (program, vm, self->name, items->pdata[i], self->type, &value, ignored))
      return FALSE;
    imm_value_unref (self->type, value);
  }
  return TRUE;
}

static gboolean
add_typed (ImmAxis *self, const ImmProgram *program, const ImmModel *root, const char *text,
           ImmDiagnostics *diagnostics)
{
  g_autoptr (ImmVm) vm = imm_vm_new (program);
  g_autoptr (GPtrArray) ends = split_items (text, ':');
  g_autoptr (GPtrArray) items = split_items (text, ',');
  ImmValue bounds[N_BOUNDS] = { [BY] = get_one (self->type) }, value;
  const ImmType *read = imm_type_get_read (self->type);

  if (imm_type_is_number (read) && ends->len > 1 && ends->len <= N_BOUNDS) {
    for (guint i = 0; i < ends->len; i++)
      if (!imm_read_value (program, vm, self->name, ends->pdata[i], read, &bounds[i], diagnostics))
        return FALSE;
    return add_range (self, program, vm, bounds, (ImmSpan){ 0 }, diagnostics);
  }
  if (self->type->drawn && self->parameter < 0 && !are_values (self, program, vm, items))
    return add_sources (self, program, vm, root, items, diagnostics);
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

static const ImmType *
find_type (const ImmModel *root, const char *name, ImmDiagnostics *diagnostics)
{
  g_autoptr (GPtrArray) found = NULL;

  if (g_str_equal (name, IMM_VARY_FORM) && imm_model_find_parameter (root, name) < 0)
    return &imm_type_text;
  found = imm_setting_find_parameters (root, name, diagnostics);
  return found ? ((const ImmParameter *) found->pdata[0])->type : NULL;
}

ImmAxis *
imm_axis_parse (const ImmProgram *program, const ImmModel *root, const char *text,
                ImmDiagnostics *diagnostics)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);
  g_auto (GStrv) sides = g_strsplit (valid, "=", 2);
  g_autoptr (ImmAxis) self = NULL;
  const ImmType *type;

  if (g_strv_length (sides) != 2) {
    imm_diagnostics_error (diagnostics, (ImmSpan){ 0 },
                           _ ("“%s” must have the form NAME=A,B,C or NAME=FROM:TO:BY."), valid);
    return NULL;
  }
  type = find_type (root, g_strstrip (sides[0]), diagnostics);
  if (!type)
    return NULL;
  self = make_axis (root, sides[0], type);
  return add_typed (self, program, root, sides[1], diagnostics) &&
                 has_values (self, (ImmSpan){ 0 }, diagnostics)
             ? g_steal_pointer (&self)
             : NULL;
}
