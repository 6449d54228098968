#include "base/type.h"

const ImmType imm_type_invalid = { .kind = IMM_TYPE_INVALID, .name = "?" };
const ImmType imm_type_none = { .kind = IMM_TYPE_NONE, .name = "signal" };
const ImmType imm_type_bool = { .kind = IMM_TYPE_BOOL, .name = "bool" };
const ImmType imm_type_int = { .kind = IMM_TYPE_INT, .name = "int" };
const ImmType imm_type_real = { .kind = IMM_TYPE_REAL, .name = "real" };
const ImmType imm_type_text = { .kind = IMM_TYPE_TEXT, .name = "text" };

gboolean
imm_type_fits (const ImmType *from, const ImmType *into)
{
  if (into->kind == IMM_TYPE_NONE || (from->kind == IMM_TYPE_INT && into->kind == IMM_TYPE_REAL))
    return TRUE;
  while (from && from != into)
    from = from->base;
  return from != NULL;
}

int
imm_type_find_field (const ImmType *self, const char *name)
{
  for (guint i = 0; i < self->n_fields; i++)
    if (g_str_equal (self->fields[i].name, name))
      return (int) i;
  return -1;
}

int
imm_type_find_member (const ImmType *self, const char *name)
{
  for (guint i = 0; i < self->n_members; i++)
    if (g_str_equal (self->members[i], name))
      return (int) i;
  return -1;
}
