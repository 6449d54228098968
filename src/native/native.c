
#include "native/writer-private.h"

typedef gboolean (*Callable) (ImmNative *run, ImmState *state, ImmContext *context,
                              const ImmValue *arguments, ImmValue *result);

struct ImmNativeCode {
  ImmProgram *program;
  GModule *module;
  GArray *sites;         /* ImmSite, without their values */
  GArray *behaviours;    /* ImmNativeBehaviour, without their engine */
  GHashTable *positions; /* ImmModel to its place in `behaviours`, plus one */
  GHashTable *callables; /* ImmFunction to Callable */
};

static gboolean
evaluate_global (ImmNative *self, ImmSite *site)
{
  site->is_known =
      imm_vm_get_global (self->vm, site->expr->index, self->runtime.context, &site->value);
  return site->is_known;
}

/* `given` may be a cell kernel's local context, which has only some of the fields. */
static gboolean
interpret (ImmNative *self, const ImmFunction *function, ImmState *state, ImmContext *given,
           const ImmValue *arguments, ImmValue *result)
{
  ImmContext *whole = self->runtime.context;
  ImmContext context = *whole;

  context.now = given->now;
  context.elapsed = given->elapsed;
  context.sigma_set = given->sigma_set;
  context.cell = given->cell;
  context.on_statement = NULL;
  self->runtime.context = &context;

  gboolean succeeded = imm_vm_resume (self->vm, &self->runtime, function, state, arguments, result);

  self->runtime.context = whole;
  whole->outbox = context.outbox;
  whole->fault = context.fault;
  given->elapsed = context.elapsed;
  given->sigma_set = context.sigma_set;
  return succeeded;
}

static ImmLibmFunction libm[IMM_N_OPS];

static const ImmSupport support = {
  .refuel = imm_runtime_refuel,
  .unshare = imm_runtime_unshare,
  .settle = imm_list_settle,
  .refuse = imm_runtime_refuse,
  .refuse_duration = imm_runtime_refuse_duration,
  .refuse_unset_sigma = imm_runtime_refuse_unset_sigma,
  .fail = imm_runtime_fail,
  .reach_entry = imm_runtime_reach_entry,
  .draw = imm_runtime_draw,
  .read_random = imm_vm_read_random,
  .evaluate_global = evaluate_global,
  .interpret = interpret,
  .time_from_large_real = imm_time_from_large_real,
  .find_input = imm_runtime_find_input,
  .count_inputs = imm_runtime_count_inputs,
  .find_member_input = imm_runtime_find_member_input,
  .destroy = imm_object_destroy,
  .grow_outbox = imm_context_grow_outbox,
  .libm = libm,
};

/* The same library may be running on another thread already. */
static void
hand_over_support (GModule *module)
{
  static GMutex mutex;
  gpointer table = NULL;

  g_mutex_lock (&mutex);
  for (ImmOp op = 0; op < IMM_N_OPS; op++)
    if (imm_op_get (op)->libm.unary && !libm[op].unary)
      libm[op] = imm_op_get (op)->libm;
  if (g_module_symbol (module, "imm_support", &table) && !((ImmSupport *) table)->refuel)
    *(ImmSupport *) table = support;
  g_mutex_unlock (&mutex);
}

static void
add_behaviour (ImmNativeCode *self, const ImmExport *export)
{
  ImmNativeBehaviour native = { 0 };
  ImmBehaviour *behaviour = &native.base.behaviour;
  ImmBehaviourFunc *transitions[IMM_N_TRANSITIONS] = {
    &behaviour->init,     &behaviour->output,    &behaviour->internal,
    &behaviour->external, &behaviour->confluent,
  };

  imm_model_behaviour_init (&native.base, export->model);
  for (int i = 0; i < IMM_N_TRANSITIONS; i++) {
    g_autofree char *symbol = g_strconcat (export->symbol, "_", imm_transition_names[i], NULL);

    *transitions[i] = (ImmBehaviourFunc) imm_native_code_lookup (self, symbol);
  }
  g_array_append_val (self->behaviours, native);
  g_hash_table_insert (self->positions, (gpointer) export->model,
                       GUINT_TO_POINTER (self->behaviours->len));
}

ImmNativeCode *
imm_native_code_new (const ImmWriter *writer, const gint *cancelled, GError **error)
{
  g_autofree char *text = imm_writer_format (writer);
  GModule *module = imm_library_load (text, cancelled, error);

  if (!module)
    return NULL;
  hand_over_support (module);

  ImmNativeCode *self = g_atomic_rc_box_new (ImmNativeCode);

  *self = (ImmNativeCode){
    .program = imm_program_ref (writer->program),
    .module = module,
    .sites = g_array_copy (writer->sites),
    .behaviours = g_array_new (FALSE, FALSE, sizeof (ImmNativeBehaviour)),
    .positions = g_hash_table_new (NULL, NULL),
    .callables = g_hash_table_new (NULL, NULL),
  };
  for (guint i = 0; i < writer->exports->len; i++) {
    const ImmExport *export = &g_array_index (writer->exports, ImmExport, i);

    if (export->model)
      add_behaviour (self, export);
    else
      g_hash_table_insert (self->callables, (gpointer) export->function,
                           (gpointer) imm_native_code_lookup (self, export->symbol));
  }
  return self;
}

ImmNativeCode *
imm_native_code_ref (ImmNativeCode *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
clear_code (gpointer data)
{
  ImmNativeCode *self = data;

  g_hash_table_unref (self->callables);
  g_hash_table_unref (self->positions);
  g_array_unref (self->behaviours);
  g_array_unref (self->sites);
  g_module_close (self->module);
  imm_program_unref (self->program);
}

void
imm_native_code_unref (ImmNativeCode *self)
{
  g_atomic_rc_box_release_full (self, clear_code);
}

GCallback
imm_native_code_lookup (const ImmNativeCode *self, const char *symbol)
{
  gpointer address = NULL;

  g_module_symbol (self->module, symbol, &address);
  return (GCallback) address;
}

static gboolean
is_literal (const ImmSite *site)
{
  return site->expr && site->expr->kind == IMM_EXPR_TEXT;
}

ImmNative *
imm_native_new (ImmNativeCode *code)
{
  ImmNative *self = g_malloc0 (sizeof (ImmNative) + code->sites->len * sizeof (ImmSite));

  self->code = imm_native_code_ref (code);
  self->vm = imm_vm_new (code->program);
  self->behaviours = g_new (ImmNativeBehaviour, code->behaviours->len);
  for (guint i = 0; i < code->behaviours->len; i++) {
    self->behaviours[i] = g_array_index (code->behaviours, ImmNativeBehaviour, i);
    self->behaviours[i].run = self;
  }
  for (guint i = 0; i < code->sites->len; i++) {
    self->sites[i] = g_array_index (code->sites, ImmSite, i);
    if (is_literal (&self->sites[i]))
      self->sites[i].value.text = imm_text_new (self->sites[i].expr->text);
  }
  return self;
}

ImmNative *
imm_native_compile (const ImmProgram *program, const ImmModel *const *models, guint n_models,
                    const gint *cancelled, GError **error)
{
  g_autoptr (ImmWriter) writer = imm_writer_new (program);

  for (guint i = 0; i < n_models; i++)
    imm_writer_add_model (writer, models[i]);

  g_autoptr (ImmNativeCode) code = imm_native_code_new (writer, cancelled, error);

  return code ? imm_native_new (code) : NULL;
}

ImmNative *
imm_native_fork (const ImmNative *self)
{
  return imm_native_new (self->code);
}

ImmRuntime *
imm_native_get_runtime (ImmNative *self)
{
  return &self->runtime;
}

void
imm_native_free (ImmNative *self)
{
  if (!self)
    return;
  for (guint i = 0; i < self->code->sites->len; i++)
    if (is_literal (&self->sites[i]))
      imm_release (self->sites[i].value);
  g_free (self->behaviours);
  imm_vm_free (self->vm);
  imm_native_code_unref (self->code);
  g_free (self->runtime.bag_index);
  g_free (self->runtime.sorted_bag);
  g_free (self);
}

const ImmBehaviour *
imm_native_get_behaviour (ImmNative *self, const ImmModel *model)
{
  guint position = GPOINTER_TO_UINT (g_hash_table_lookup (self->code->positions, model));

  return position > 0 ? &self->behaviours[position - 1].base.behaviour : NULL;
}

gboolean
imm_native_call (ImmNative *self, const ImmFunction *function, ImmState *state, ImmContext *context,
                 const ImmValue *arguments, ImmValue *result)
{
  Callable callable = (Callable) g_hash_table_lookup (self->code->callables, function);
  ImmValue value = { 0 };

  if (!callable (self, state, context, arguments, &value))
    return FALSE;
  if (result)
    *result = value;
  else
    imm_value_unref (function->result, value);
  return TRUE;
}
