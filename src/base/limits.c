#include "base/limits.h"

#include <glib/gi18n.h>
#include <math.h>

#define LARGEST_LIMIT 1e18

const ImmLimits imm_default_limits = {
  .nesting = 2000,
  .recursion = 100000,
  .iterations = 100000000,
  .micro_steps = 1000000,
  .components = 10000000,
  .couplings = 50000000,
  .messages = 20000000,
  .cells = 400000000,
  .memory = 2000000000,
  .states = 5000000,
};

static gint64 *
find_limit (ImmLimits *self, const char *name)
{
  const struct {
    const char *name;
    gint64 *limit;
  } limits[] = {
    { "nesting", &self->nesting },       { "recursion", &self->recursion },
    { "iterations", &self->iterations }, { "micro-steps", &self->micro_steps },
    { "components", &self->components }, { "couplings", &self->couplings },
    { "messages", &self->messages },     { "cells", &self->cells },
    { "memory", &self->memory },         { "states", &self->states },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (limits); i++)
    if (g_str_equal (limits[i].name, name))
      return limits[i].limit;
  return NULL;
}

gboolean
imm_limits_set (ImmLimits *self, const char *setting, GError **error)
{
  const char *equals = strchr (setting, '=');
  g_autofree char *name = equals ? g_strndup (setting, equals - setting) : g_strdup (setting);
  gint64 *limit = find_limit (self, g_strdelimit (g_strstrip (name), "_", '-'));

  if (!limit) {
    g_set_error (error, G_OPTION_ERROR, G_OPTION_ERROR_BAD_VALUE,
                 _ ("There is no limit called “%s”. The limits are: %s."), name,
                 "nesting, recursion, iterations, micro-steps, components, couplings, messages, "
                 "cells, memory, states");
    return FALSE;
  }

  char *end = NULL;
  double number = equals ? g_ascii_strtod (equals + 1, &end) : 0;

  if (!(number >= 1 && number <= LARGEST_LIMIT) || number != floor (number) || *end != '\0') {
    g_set_error (error, G_OPTION_ERROR, G_OPTION_ERROR_BAD_VALUE,
                 _ ("A limit is a whole number from 1 to 1e18, as in %s=1000000."), name);
    return FALSE;
  }
  *limit = (gint64) number;
  return TRUE;
}
