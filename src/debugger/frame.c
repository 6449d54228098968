#include "debugger/frame-private.h"

static void
clear_item (gpointer data)
{
  ImmFrameItem *item = data;

  if (item->data != NULL && item->free_data != NULL)
    item->free_data (item->data);
}

ImmFramePrivate *
imm_frame_new (ImmFrameStatus status)
{
  ImmFramePrivate *self = g_atomic_rc_box_new0 (ImmFramePrivate);

  self->public = (ImmFrame){
    .status = status,
    .resolution = IMM_DEFAULT_RESOLUTION,
    .step = -1,
    .next = IMM_TIME_NEVER,
    .sentence = "",
    .diagnostics = imm_diagnostics_new (),
  };
  self->components = g_array_new (FALSE, FALSE, sizeof (ImmFrameComponent));
  self->outputs = g_array_new (FALSE, FALSE, sizeof (ImmFrameOutput));
  self->messages = g_array_new (FALSE, FALSE, sizeof (ImmFrameMessage));
  self->passages = g_ptr_array_new_with_free_func (g_free);
  self->items = g_array_new (FALSE, FALSE, sizeof (ImmFrameItem));
  g_array_set_clear_func (self->items, clear_item);
  self->parameters = g_array_new (FALSE, FALSE, sizeof (ImmFrameParameter));
  self->texts = g_string_chunk_new (1024);
  return self;
}

ImmFrame *
imm_frame_ref (const ImmFrame *self)
{
  return g_atomic_rc_box_acquire ((ImmFrame *) self);
}

static void
clear_frame (gpointer data)
{
  ImmFramePrivate *self = data;

  g_array_unref (self->components);
  g_array_unref (self->outputs);
  g_array_unref (self->messages);
  g_ptr_array_unref (self->passages);
  g_free (self->conditions);
  g_array_unref (self->items);
  g_clear_pointer (&self->inputs, g_array_unref);
  g_clear_pointer (&self->changes, g_array_unref);
  g_array_unref (self->parameters);
  g_clear_pointer (&self->trace, imm_transition_trace_unref);
  g_string_chunk_free (self->texts);
  imm_diagnostics_free (self->public.diagnostics);
  g_clear_pointer (&self->public.readouts, imm_readouts_free);
  g_clear_pointer (&self->public.history, imm_history_unref);
  g_clear_pointer (&self->public.tree, imm_tree_unref);
}

void
imm_frame_unref (ImmFrame *self)
{
  g_atomic_rc_box_release_full (self, clear_frame);
}

static const ImmInstance *
find_instance (const ImmFrame *self, const char *path)
{
  return self->tree != NULL ? imm_instance_find (imm_tree_get_root (self->tree), path) : NULL;
}

gboolean
imm_frame_is_present (const ImmFrame *self, const ImmInstance *instance)
{
  return imm_instance_is_present (instance, ((const ImmFramePrivate *) self)->conditions);
}

gboolean
imm_frame_has_coupling (const ImmFrame *self, ImmCouplingRef coupling)
{
  const bool *conditions = ((const ImmFramePrivate *) self)->conditions;
  ImmCoupling found = imm_instance_get_coupling (coupling.network, coupling.index);

  return (found.clauses == NULL || conditions[found.clauses->id]) &&
         imm_frame_is_present (self, imm_coupling_get_source (&found, coupling.network).instance) &&
         imm_frame_is_present (self, imm_coupling_get_target (&found, coupling.network).instance);
}

const ImmFrameComponent *
imm_frame_get_component (const ImmFrame *self, const char *path)
{
  const ImmInstance *instance = find_instance (self, path);

  return instance != NULL ? imm_frame_get_instance (self, instance) : NULL;
}

static int
compare_to_component (const void *key, const void *member)
{
  guint32 wanted = ((const ImmInstance *) key)->leaf;
  guint32 leaf = ((const ImmFrameComponent *) member)->instance->leaf;

  return (wanted > leaf) - (wanted < leaf);
}

const ImmFrameComponent *
imm_frame_get_instance (const ImmFrame *self, const ImmInstance *instance)
{
  const GArray *components = ((const ImmFramePrivate *) self)->components;

  if (!imm_instance_is_leaf (instance) || components->len == 0)
    return NULL;
  return bsearch (instance, components->data, components->len, sizeof (ImmFrameComponent),
                  compare_to_component);
}

int
imm_frame_compare_outputs (gconstpointer first, gconstpointer second)
{
  const ImmFrameOutput *a = first;
  const ImmFrameOutput *b = second;

  if (a->instance != b->instance)
    return a->instance->id < b->instance->id ? -1 : 1;
  return (a->port > b->port) - (a->port < b->port);
}

const ImmFrameOutput *
imm_frame_get_output (const ImmFrame *self, const ImmInstance *instance, guint port)
{
  const GArray *outputs = ((const ImmFramePrivate *) self)->outputs;
  ImmFrameOutput key = { .instance = instance, .port = port };

  if (outputs->len == 0)
    return NULL;
  return bsearch (&key, outputs->data, outputs->len, sizeof key, imm_frame_compare_outputs);
}

/* By its number, or else by the instance that it watches. */
static gpointer
find_item (const ImmFrame *self, guint id, const ImmInstance *instance)
{
  const GArray *items = ((const ImmFramePrivate *) self)->items;

  for (guint i = 0; i < items->len; i++) {
    const ImmFrameItem *item = &g_array_index (items, ImmFrameItem, i);

    if (instance != NULL ? item->instance == instance : item->id == id)
      return item->data;
  }
  return NULL;
}

const ImmFrameVariable *
imm_frame_get_variables (const ImmFrame *self, const char *path, guint *n_variables)
{
  const GArray *variables = find_item (self, 0, find_instance (self, path));

  *n_variables = variables != NULL ? variables->len : 0;
  return variables != NULL ? (const ImmFrameVariable *) variables->data : NULL;
}

const ImmFrameParameter *
imm_frame_find_parameter (const ImmFrame *self, const char *name)
{
  for (guint i = self->n_changes; i-- > 0;)
    if (self->changes[i].time <= self->now && g_str_equal (self->changes[i].parameter.name, name))
      return &self->changes[i].parameter;
  for (guint i = 0; i < self->n_parameters; i++)
    if (g_str_equal (self->parameters[i].name, name))
      return &self->parameters[i];
  return NULL;
}

gconstpointer
imm_frame_get_capture (const ImmFrame *self, guint capture)
{
  return find_item (self, capture, NULL);
}

const ImmTransitionTrace *
imm_frame_get_trace (const ImmFrame *self)
{
  return ((const ImmFramePrivate *) self)->trace;
}

const ImmSample *
imm_frame_get_series (const ImmFrame *self, guint series, guint *n_samples)
{
  GBytes *samples = find_item (self, series, NULL);

  *n_samples = samples != NULL ? g_bytes_get_size (samples) / sizeof (ImmSample) : 0;
  return samples != NULL ? g_bytes_get_data (samples, NULL) : NULL;
}
