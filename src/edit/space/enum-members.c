#include "edit/space/enum-members.h"

#include <glib/gi18n.h>

#include "edit/names.h"

#define NEW_COLOR "\"#9a9996\""

static void
clear_member (gpointer member)
{
  g_free (((ImmEnumMember *) member)->name);
}

static const ImmEnumMember *
get_member (const GArray *members, guint index)
{
  return &g_array_index (members, ImmEnumMember, index);
}

static int
find_member (const GArray *members, const char *name)
{
  for (guint i = 0; i < members->len; i++) {
    if (g_str_equal (get_member (members, i)->name, name))
      return (int) i;
  }
  return -1;
}

GArray *
imm_enum_members_new (void)
{
  GArray *members = g_array_new (FALSE, FALSE, sizeof (ImmEnumMember));

  g_array_set_clear_func (members, clear_member);
  return members;
}

GArray *
imm_enum_members_read (const char *list, const ImmType *old)
{
  g_auto (GStrv) names = g_strsplit (list, ",", -1);
  GArray *members = imm_enum_members_new ();

  for (char **name = names; *name; name++) {
    ImmEnumMember member = { g_strdup (g_strstrip (*name)), -1 };

    if (old && old->kind == IMM_TYPE_ENUM)
      member.was = imm_type_find_member (old, member.name);
    g_array_append_val (members, member);
  }
  return members;
}

gboolean
imm_enum_check_members (const GArray *members, GError **error)
{
  if (members->len == 0)
    g_set_error_literal (error, IMM_EDIT_ERROR, IMM_EDIT_ERROR_REFUSED,
                         _ ("A cell needs at least one state."));
  for (guint i = 0; i < members->len; i++) {
    const char *name = get_member (members, i)->name;

    if (!imm_check_name (name, error))
      return FALSE;
    if (find_member (members, name) != (int) i) {
      g_set_error (error, IMM_EDIT_ERROR, IMM_EDIT_ERROR_REFUSED, _ ("Two states are called “%s”."),
                   name);
      return FALSE;
    }
  }
  return members->len > 0;
}

char *
imm_enum_spell (const char *name, const GArray *members)
{
  GString *text = g_string_new (NULL);

  g_string_printf (text, "enum %s {", name);
  for (guint i = 0; i < members->len; i++)
    g_string_append_printf (text, "%s %s", i > 0 ? "," : "", get_member (members, i)->name);
  return g_string_free (g_string_append (text, " }"), FALSE);
}

const ImmNode *
imm_enum_find_own (const ImmProgram *program, const ImmType *type)
{
  const ImmSyntax *file = program->files->pdata[0];
  const ImmNode *node = type->kind == IMM_TYPE_ENUM
                            ? imm_node_find_child (file->root, IMM_NODE_ENUM, type->name)
                            : NULL;

  return node && node->children[0]->n_children == type->n_members ? node : NULL;
}

gboolean
imm_enum_can_become (const ImmProgram *program, const ImmType *type, const GArray *members)
{
  const ImmNode *declaration = imm_enum_find_own (program, type);
  g_autoptr (GPtrArray) types = NULL;
  guint n_uses = 0;

  if (!declaration)
    return FALSE;
  for (guint i = 0; i < members->len; i++) {
    if (get_member (members, i)->was >= 0)
      return TRUE;
  }
  types = imm_node_collect (declaration->parent, IMM_NODE_TYPE);
  for (guint i = 0; i < types->len; i++)
    n_uses += g_strcmp0 (((const ImmNode *) types->pdata[i])->name, type->name) == 0;
  return n_uses <= 1;
}

static const ImmNode *
find_list (const ImmStagedEdit *staged, const char *name)
{
  return imm_node_find_child (staged->model->parent, IMM_NODE_ENUM, name)->children[0];
}

void
imm_staged_enum_set_members (ImmStagedEdit *staged, const char *name, const GArray *members)
{
  const ImmNode *list;

  /* After text that does not parse, the tree is an earlier one and the edit will be refused. */
  if (staged->broken)
    return;
  for (guint i = 0; i < members->len; i++) {
    if (get_member (members, i)->was < 0)
      imm_patch_append_item (staged->step, find_list (staged, name), get_member (members, i)->name);
    imm_staged_edit_commit (staged);
  }
  for (guint i = find_list (staged, name)->n_children; i-- > 0;) {
    list = find_list (staged, name);
    if (find_member (members, list->children[i]->name) < 0)
      imm_patch_remove_item (staged->step, list->children[i]);
    imm_staged_edit_commit (staged);
  }
  list = find_list (staged, name);
  for (guint i = 0; i < MIN (members->len, list->n_children); i++) {
    if (!g_str_equal (list->children[i]->name, get_member (members, i)->name))
      imm_patch_replace_node (staged->step, list->children[i], get_member (members, i)->name);
  }
  imm_staged_edit_commit (staged);
}

char *
imm_enum_move_colors (const ImmType *old, const ImmNode *colors, const GArray *members)
{
  g_autoptr (GString) text = g_string_new ("[");
  gboolean has_moved = members->len != old->n_members;

  if (colors->kind != IMM_NODE_LIST || colors->n_children != old->n_members)
    return NULL;
  for (guint i = 0; i < members->len; i++) {
    int was = get_member (members, i)->was;
    g_autofree char *color = was >= 0 ? imm_node_copy_text (colors->children[was]) : NULL;

    g_string_append_printf (text, "%s%s", i > 0 ? ", " : "", color ? color : NEW_COLOR);
    has_moved = has_moved || was != (int) i;
  }
  return has_moved ? g_strconcat (text->str, "]", NULL) : NULL;
}
