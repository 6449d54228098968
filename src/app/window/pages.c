#include "app/window/pages.h"

#include <glib/gi18n.h>

#include "app/widgets/helpers.h"

typedef struct {
  const ImmPanel *panel;
  GtkStackPage *page;
} Page;

struct _ImmPages {
  AdwBin parent_instance;
  ImmWorkbench *workbench;
  GtkStack *stack;
  GtkWidget *tabs;
  GArray *pages;
};

G_DEFINE_FINAL_TYPE (ImmPages, imm_pages, ADW_TYPE_BIN)

static void
bring_to_front (ImmPages *self, const Page *page)
{
  gtk_stack_page_set_visible (page->page, TRUE);
  gtk_stack_set_visible_child (self->stack, gtk_stack_page_get_child (page->page));
}

static void
update_tabs (ImmPages *self)
{
  for (guint i = 0; i < self->pages->len; i++) {
    const Page *page = &g_array_index (self->pages, Page, i);
    GtkWidget *widget = gtk_stack_page_get_child (page->page);
    GtkWidget *front = gtk_stack_get_visible_child (self->stack);

    gtk_stack_page_set_visible (page->page,
                                gtk_widget_get_visible (widget) &&
                                    (!front || widget == front || !page->panel->is_of_use ||
                                     page->panel->is_of_use (self->workbench)));
  }
}

static void
on_front_changed (ImmPages *self)
{
  g_object_notify (G_OBJECT (self), "front");
}

static void
on_tab_clicked (ImmPages *self)
{
  update_tabs (self);
  g_signal_emit_by_name (self, "tab-clicked");
}

static void
imm_pages_get_property (GObject *object, guint id, GValue *value, GParamSpec *spec)
{
  g_value_set_string (value, imm_pages_get_front (IMM_PAGES (object)));
}

static void
imm_pages_dispose (GObject *object)
{
  ImmPages *self = IMM_PAGES (object);

  if (self->tabs)
    g_signal_handlers_disconnect_by_data (self->stack, self);
  g_array_set_size (self->pages, 0);
  g_clear_object (&self->tabs);
  G_OBJECT_CLASS (imm_pages_parent_class)->dispose (object);
}

static void
imm_pages_finalize (GObject *object)
{
  g_array_unref (IMM_PAGES (object)->pages);
  G_OBJECT_CLASS (imm_pages_parent_class)->finalize (object);
}

static void
imm_pages_class_init (ImmPagesClass *class)
{
  GObjectClass *object_class = G_OBJECT_CLASS (class);

  object_class->get_property = imm_pages_get_property;
  object_class->dispose = imm_pages_dispose;
  object_class->finalize = imm_pages_finalize;
  g_object_class_install_property (
      object_class, 1,
      g_param_spec_string ("front", NULL, NULL, NULL, G_PARAM_READABLE | G_PARAM_STATIC_STRINGS));
  g_signal_new ("tab-clicked", IMM_TYPE_PAGES, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                0);
}

static void
imm_pages_init (ImmPages *self)
{
  self->pages = g_array_new (FALSE, FALSE, sizeof (Page));
  self->stack = g_object_new (GTK_TYPE_STACK, "hhomogeneous", FALSE, "vhomogeneous", FALSE, NULL);
  self->tabs =
      g_object_ref_sink (g_object_new (GTK_TYPE_STACK_SWITCHER, "stack", self->stack, "valign",
                                       GTK_ALIGN_CENTER, "hexpand", FALSE, NULL));
  gtk_box_layout_set_homogeneous (GTK_BOX_LAYOUT (gtk_widget_get_layout_manager (self->tabs)),
                                  FALSE);
  gtk_widget_set_css_classes (self->tabs, (const char *[]){ "tabs", NULL });
  g_object_set (self, "child", self->stack, "vexpand", TRUE, NULL);
  g_signal_connect_swapped (self->stack, "notify::visible-child", G_CALLBACK (on_front_changed),
                            self);
}

ImmPages *
imm_pages_new (ImmWorkbench *workbench)
{
  ImmPages *self = g_object_new (IMM_TYPE_PAGES, NULL);

  self->workbench = workbench;
  g_signal_connect_object (workbench->document, "diagnostics-changed", G_CALLBACK (update_tabs),
                           self, G_CONNECT_SWAPPED | G_CONNECT_AFTER);
  g_signal_connect_object (workbench->runner, "notify::tree", G_CALLBACK (update_tabs), self,
                           G_CONNECT_SWAPPED);
  return self;
}

GtkWidget *
imm_pages_get_tabs (ImmPages *self)
{
  return self->tabs;
}

void
imm_pages_add (ImmPages *self, const ImmPanel *panel, GtkWidget *widget)
{
  Page page = { panel, gtk_stack_add_titled (self->stack, widget, panel->name, _ (panel->title)) };

  g_array_append_val (self->pages, page);
  imm_page_hide_when_behind (widget);
  /* The switcher makes all of its buttons anew for each page. */
  for (GtkWidget *tab = gtk_widget_get_first_child (self->tabs); tab;
       tab = gtk_widget_get_next_sibling (tab)) {
    gtk_widget_set_focus_on_click (tab, FALSE);
    g_signal_connect_object (tab, "clicked", G_CALLBACK (on_tab_clicked), self,
                             G_CONNECT_SWAPPED | G_CONNECT_AFTER);
  }
  g_signal_connect_object (widget, "notify::visible", G_CALLBACK (update_tabs), self,
                           G_CONNECT_SWAPPED);
  update_tabs (self);
}

gboolean
imm_pages_show (ImmPages *self, const char *name)
{
  for (guint i = 0; i < self->pages->len; i++) {
    const Page *page = &g_array_index (self->pages, Page, i);

    if (g_strcmp0 (page->panel->name, name) == 0) {
      bring_to_front (self, page);
      update_tabs (self);
      return TRUE;
    }
  }
  return FALSE;
}

gboolean
imm_pages_has_tab (ImmPages *self, const char *name)
{
  GtkWidget *widget = gtk_stack_get_child_by_name (self->stack, name);

  return widget && gtk_stack_page_get_visible (gtk_stack_get_page (self->stack, widget));
}

const char *
imm_pages_get_front (ImmPages *self)
{
  return gtk_stack_get_visible_child_name (self->stack);
}
