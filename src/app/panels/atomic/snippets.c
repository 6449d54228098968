#include "app/panels/atomic/snippets.h"

#include "app/widgets/context-menu.h"
#include "lang/ports.h"

#include <glib/gi18n.h>

#define MAX_OFFERED 30 /* variables, or ports */

static void
offer (GMenu *menu, const char *action, const char *label, const char *start, const char *middle,
       const char *end)
{
  imm_menu_append_plain (menu, label, action, g_variant_new ("(sss)", start, middle, end));
}

/* `label` has a %s for the name, which `rest` follows in the code. */
static void
offer_for (GMenu *menu, const char *action, const char *label, const char *name, const char *rest,
           const char *middle, const char *end)
{
  g_autofree char *words = g_strdup_printf (label, name);
  g_autofree char *start = g_strconcat (name, rest, NULL);

  offer (menu, action, words, start, middle, end);
}

static const char *
suggest_value (const ImmType *type)
{
  return type == &imm_type_bool ? "true" : imm_type_is_number (type) ? "0" : "";
}

GMenuModel *
imm_action_menu_new (const ImmModel *model, const char *received, const ImmType *received_type,
                     const char *action)
{
  gboolean has_value = received != NULL;
  g_autofree char *push = g_strdup_printf (".push(%s)", has_value ? received : "now");
  g_autofree char *set = g_strconcat (" = ", has_value ? received : "true", NULL);
  g_autoptr (GMenu) fresh = g_menu_new ();
  GMenu *menu = g_menu_new ();

  for (guint i = 0; i < MIN (model->n_public_variables, MAX_OFFERED); i++) {
    const char *name = model->variables[i].name;
    const ImmType *type = model->variables[i].type;
    const ImmType *item = type->kind == IMM_TYPE_LIST ? type->element : type;
    gboolean fits = has_value && (received_type == NULL || imm_type_fits (received_type, item));
    const char *value = fits ? received : suggest_value (item);

    if (type->kind == IMM_TYPE_LIST) {
      offer_for (menu, action, _ ("Add to %s"), name, ".push(", value, ")");
      offer_for (menu, action, _ ("Take the First from %s"), name, ".pop_front()", "", "");
      continue;
    }
    offer_for (menu, action, _ ("Set %s"), name, " = ", value, "");
    if (imm_type_is_number (type))
      offer_for (menu, action, _ ("Increase %s"), name, " += ", fits ? received : "1", "");
  }
  offer (fresh, action, _ ("Set a New Variable"), "", _ ("name"), set);
  offer (fresh, action, _ ("Add to a New List"), "", _ ("name"), push);
  g_menu_append_section (menu, NULL, G_MENU_MODEL (fresh));
  return G_MENU_MODEL (menu);
}

GMenuModel *
imm_output_menu_new (const ImmModel *model, const char *action)
{
  g_autoptr (GMenu) fresh = g_menu_new ();
  GMenu *menu = g_menu_new ();

  for (guint i = 0; i < MIN (model->n_outputs, MAX_OFFERED); i++) {
    const ImmPort *port = &model->outputs[i];
    gboolean has_value = port->type != &imm_type_none;
    g_autofree char *label = g_strdup_printf (_ ("Send on %s"), port->name);
    g_autofree char *start = g_strconcat (
        "send ", port->name, imm_port_is_array (port) ? "[0]" : "", has_value ? "(" : "", NULL);

    offer (menu, action, label, start, suggest_value (port->type), has_value ? ")" : "");
  }
  offer (fresh, action, _ ("Send on a New Port"), "send ", _ ("name"), "");
  g_menu_append_section (menu, NULL, G_MENU_MODEL (fresh));
  return G_MENU_MODEL (menu);
}
