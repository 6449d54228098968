#include "app/window/side-column.h"

#include <glib/gi18n.h>

#include "app/widgets/helpers.h"
#include "app/widgets/split.h"
#include "app/window/enlarge-button.h"
#include "lang/dashboard.h"

#define LEAST_WIDTH 240
/* Of the column, while both are unfolded. */
#define MOST_DASHBOARD_SHARE 0.6

typedef struct {
  GtkWidget *frame;
  GtkExpander *heading;
  GtkWidget *scroller;
  GtkBox *panels;
} Section;

struct _ImmSideColumn {
  AdwBin parent_instance;
  ImmWorkbench *workbench;
  ImmSplit *split;
  Section sections[IMM_N_SECTIONS];
  ImmColumnSection isolated;
  gboolean is_inspector_needed;
  gboolean was_selected; /* anything, since that model came on show */
  guint shown_path_hash;
};

G_DEFINE_FINAL_TYPE (ImmSideColumn, imm_side_column, ADW_TYPE_BIN)

static gboolean
is_unfolded (ImmSideColumn *self, ImmColumnSection section)
{
  return gtk_expander_get_expanded (self->sections[section].heading);
}

static ImmDivision
divide (gpointer data, int width, int height)
{
  ImmSideColumn *self = data;
  int natural;

  if (!is_unfolded (self, IMM_SECTION_DASHBOARD))
    return (ImmDivision){ GTK_ORIENTATION_VERTICAL, 0 };
  if (!is_unfolded (self, IMM_SECTION_INSPECTOR))
    return (ImmDivision){ GTK_ORIENTATION_VERTICAL, height };
  gtk_widget_measure (self->sections[IMM_SECTION_DASHBOARD].frame, GTK_ORIENTATION_VERTICAL, -1,
                      NULL, &natural, NULL, NULL);
  return (ImmDivision){ GTK_ORIENTATION_VERTICAL,
                        MIN (natural, (int) (MOST_DASHBOARD_SHARE * height)) };
}

gboolean
imm_side_column_has_items (ImmSideColumn *self)
{
  const ImmInstance *root = imm_runner_find (self->workbench->runner, "");
  const ImmDashboard *dashboard = root ? root->model->dashboard : NULL;

  /* The first scene is on the canvas. */
  return dashboard && dashboard->n_items > 0 &&
         (dashboard->n_items > 1 || dashboard->items[0].kind != IMM_ITEM_SCENE);
}

static void
arrange (ImmSideColumn *self)
{
  for (ImmColumnSection i = 0; i < IMM_N_SECTIONS; i++) {
    gtk_widget_set_visible (self->sections[i].frame,
                            self->isolated == IMM_N_SECTIONS || self->isolated == i);
    gtk_widget_set_visible (self->sections[i].scroller,
                            is_unfolded (self, i) || self->isolated == i);
  }
  imm_split_set_locked (self->split, !is_unfolded (self, IMM_SECTION_DASHBOARD) ||
                                         !is_unfolded (self, IMM_SECTION_INSPECTOR));
}

static gboolean
has_selection (ImmSideColumn *self)
{
  return imm_selection_get_paths (self->workbench->selection)[0] != NULL ||
         imm_selection_get_coupling (self->workbench->selection) != NULL;
}

/* What the user has folded or unfolded stays so until the need changes. Once it has shown a
 * selection, the inspector stays while that model is on show, so that nothing shifts at a click. */
static void
follow_need (ImmSideColumn *self)
{
  const ImmInstance *shown = imm_selection_get_shown (self->workbench->selection);
  guint hash = g_str_hash (imm_selection_get_shown_path (self->workbench->selection));

  self->was_selected =
      has_selection (self) || (self->was_selected && hash == self->shown_path_hash);
  self->shown_path_hash = hash;

  gboolean is_needed = !shown || !imm_side_column_has_items (self) || self->was_selected ||
                       shown->model->kind == IMM_MODEL_ATOMIC;
  if (is_needed != self->is_inspector_needed)
    gtk_expander_set_expanded (self->sections[IMM_SECTION_INSPECTOR].heading, is_needed);
  self->is_inspector_needed = is_needed;
}

static void
on_selected (ImmSideColumn *self)
{
  follow_need (self);
  if (has_selection (self))
    imm_side_column_unfold (self, IMM_SECTION_INSPECTOR);
}

static void
imm_side_column_class_init (ImmSideColumnClass *class)
{
}

static void
imm_side_column_init (ImmSideColumn *self)
{
  self->isolated = IMM_N_SECTIONS;
  self->is_inspector_needed = TRUE;
}

static Section
make_section (ImmSideColumn *self, const char *name, const char *title, const char *tooltip)
{
  GtkBox *bar = g_object_new (GTK_TYPE_BOX, NULL);
  Section section = {
    .frame = gtk_box_new (GTK_ORIENTATION_VERTICAL, 0),
    .heading = g_object_new (GTK_TYPE_EXPANDER, "label", title, "expanded", TRUE, "hexpand", TRUE,
                             "valign", GTK_ALIGN_CENTER, "focus-on-click", FALSE, NULL),
    .panels = g_object_new (GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, NULL),
  };
  GtkWidget *viewport =
      g_object_new (GTK_TYPE_VIEWPORT, "scroll-to-focus", TRUE, "child", section.panels, NULL);

  section.scroller =
      g_object_new (GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy", GTK_POLICY_NEVER, "vexpand",
                    TRUE, "propagate-natural-height", TRUE, "child", viewport, NULL);
  gtk_widget_add_css_class (GTK_WIDGET (bar), "section-heading");
  imm_widget_set_label (GTK_WIDGET (section.heading), title);
  gtk_box_append (bar, GTK_WIDGET (section.heading));
  gtk_box_append (bar, imm_enlarge_button_new (self->workbench->shell, name, tooltip));
  gtk_box_append (GTK_BOX (section.frame), GTK_WIDGET (bar));
  gtk_box_append (GTK_BOX (section.frame), section.scroller);
  g_signal_connect_swapped (section.heading, "notify::expanded", G_CALLBACK (arrange), self);
  return section;
}

ImmSideColumn *
imm_side_column_new (ImmWorkbench *workbench)
{
  ImmSideColumn *self = g_object_new (IMM_TYPE_SIDE_COLUMN, "width-request", LEAST_WIDTH, NULL);
  Section *dashboard = &self->sections[IMM_SECTION_DASHBOARD];
  Section *inspector = &self->sections[IMM_SECTION_INSPECTOR];

  self->workbench = workbench;
  *dashboard = make_section (self, "dashboard", _ ("Dashboard"), _ ("Enlarge the Dashboard"));
  *inspector = make_section (self, "inspector", _ ("Inspector"), _ ("Enlarge the Inspector"));
  gtk_widget_add_css_class (GTK_WIDGET (inspector->panels), "inspector");
  self->split = imm_split_new (dashboard->frame, inspector->frame, GTK_PACK_START,
                               _ ("Height of the Dashboard"), divide, self);
  adw_bin_set_child (ADW_BIN (self), GTK_WIDGET (self->split));
  g_signal_connect_object (workbench->selection, "shown-changed", G_CALLBACK (follow_need), self,
                           G_CONNECT_SWAPPED | G_CONNECT_AFTER);
  g_signal_connect_object (workbench->selection, "changed", G_CALLBACK (on_selected), self,
                           G_CONNECT_SWAPPED | G_CONNECT_AFTER);
  return self;
}

void
imm_side_column_add (ImmSideColumn *self, ImmColumnSection section, GtkWidget *widget)
{
  gtk_box_append (self->sections[section].panels, widget);
}

GtkWidget *
imm_side_column_get_section (ImmSideColumn *self, ImmColumnSection section)
{
  return self->sections[section].frame;
}

void
imm_side_column_unfold (ImmSideColumn *self, ImmColumnSection section)
{
  gtk_expander_set_expanded (self->sections[section].heading, TRUE);
}

void
imm_side_column_isolate (ImmSideColumn *self, ImmColumnSection section)
{
  self->isolated = section;
  arrange (self);
}
