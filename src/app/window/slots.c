#include "app/window/slots.h"

#include <glib/gi18n.h>

#include "feature-list.h"

#define IMM_ENTRY(feature) extern const ImmFeature feature;
IMM_FEATURES
#undef IMM_ENTRY

typedef enum {
  PLACE_VIEW,
  PLACE_PANE,
  PLACE_SIDEBAR,
  PLACE_INSPECTOR
} Place;

typedef struct {
  Place place;
  int order;
  GtkWidget *widget;
  const char *name; /* these three are interned */
  const char *title;
  const char *icon;
} Part;

static void
add_part (ImmSlots *self, Place place, const char *name, const char *title, const char *icon,
          int order, GtkWidget *widget)
{
  Part part = {
    place, order, widget, g_intern_string (name), g_intern_string (title), g_intern_string (icon)
  };

  g_array_append_val (self->parts, part);
}

void
imm_slots_add_view (ImmSlots *self, const char *name, const char *title, const char *icon,
                    int order, GtkWidget *widget)
{
  add_part (self, PLACE_VIEW, name, title, icon, order, widget);
}

void
imm_slots_add_pane (ImmSlots *self, const char *name, const char *title, int order,
                    GtkWidget *widget)
{
  add_part (self, PLACE_PANE, name, title, NULL, order, widget);
}

void
imm_slots_add_sidebar (ImmSlots *self, const char *name, const char *title, int order,
                       GtkWidget *widget)
{
  add_part (self, PLACE_SIDEBAR, name, title, NULL, order, widget);
}

void
imm_slots_add_inspector (ImmSlots *self, int order, GtkWidget *widget)
{
  add_part (self, PLACE_INSPECTOR, NULL, NULL, NULL, order, widget);
}

void
imm_slots_add_canvas (ImmSlots *self, ImmModelKind kind, GtkWidget *widget)
{
  imm_stage_add_canvas (imm_workspace_get_stage (self->workspace), kind, widget);
}

void
imm_slots_set_transport (ImmSlots *self, GtkWidget *widget)
{
  imm_workspace_set_transport (self->workspace, widget);
}

static void
add_action (ImmSlots *self, const ImmAction *action, gpointer user_data)
{
  g_autofree char *name = g_strconcat ("win.", action->name, NULL);
  GActionEntry entry = {
    .name = action->name,
    .activate = action->activate,
    .state = action->state,
    .change_state = action->change_state,
  };

  g_action_map_add_action_entries (G_ACTION_MAP (self->window), &entry, 1, user_data);
  if (action->label)
    imm_commands_add (self->commands, action->menu, action->order, _ (action->label), name,
                      action->keys);
  if (action->keys)
    gtk_shortcut_controller_add_shortcut (
        self->keys, gtk_shortcut_new (gtk_shortcut_trigger_parse_string (action->keys),
                                      gtk_named_action_new (name)));
}

void
imm_slots_add_actions (ImmSlots *self, const ImmAction *actions, guint n_actions,
                       gpointer user_data)
{
  for (guint i = 0; i < n_actions; i++)
    add_action (self, &actions[i], user_data);
}

void
imm_slots_describe_keys (ImmSlots *self, ImmMenu group, const char *title, const char *keys)
{
  imm_commands_add (self->commands, group, G_MAXINT, title, NULL, keys);
}

static int
compare_parts (gconstpointer a, gconstpointer b)
{
  return ((const Part *) a)->order - ((const Part *) b)->order;
}

/* The first views answer to Alt+1, Alt+2 and so on. */
static void
add_view_command (ImmSlots *self, const Part *view, guint number)
{
  g_autofree char *action = g_strconcat ("win.view::", view->name, NULL);
  g_autofree char *keys = g_strdup_printf ("<Alt>%u", number);

  imm_commands_add (self->commands, IMM_MENU_VIEW, -100, view->title, action, keys);
  gtk_shortcut_controller_add_shortcut (
      self->keys,
      gtk_shortcut_new_with_arguments (gtk_shortcut_trigger_parse_string (keys),
                                       gtk_named_action_new ("win.view"), "s", view->name));
}

static void
place_parts (ImmSlots *self)
{
  guint n_views = 0;

  g_array_sort (self->parts, compare_parts);
  for (guint i = 0; i < self->parts->len; i++) {
    const Part *part = &g_array_index (self->parts, Part, i);

    switch (part->place) {
    case PLACE_VIEW:
      imm_workspace_add_view (self->workspace, part->name, part->title, part->icon, part->widget);
      add_view_command (self, part, ++n_views);
      break;
    case PLACE_PANE:
      imm_workspace_add_pane (self->workspace, part->name, part->title, part->widget);
      break;
    case PLACE_SIDEBAR:
      imm_workspace_add_sidebar (self->workspace, part->title, part->widget);
      break;
    case PLACE_INSPECTOR:
      imm_workspace_add_inspector (self->workspace, part->widget);
      break;
    }
  }
}

void
imm_slots_attach_features (ImmSlots *self, ImmWorkbench *workbench)
{
#define IMM_ENTRY(feature) &feature,
  static const ImmFeature *const features[] = { IMM_FEATURES };
#undef IMM_ENTRY

  self->parts = g_array_new (FALSE, FALSE, sizeof (Part));
  imm_stage_attach (imm_workspace_get_stage (self->workspace), self);
  for (guint i = 0; i < G_N_ELEMENTS (features); i++)
    features[i]->attach (self, workbench);
  place_parts (self);
  g_clear_pointer (&self->parts, g_array_unref);
}
