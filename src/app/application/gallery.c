#include "app/application/gallery.h"

#include <glib/gi18n.h>

#include "app/application/example-card.h"
#include "app/application/gallery-course.h"
#include "app/application/thumbnail.h"
#include "app/document/job.h"
#include "app/settings/appearance.h"
#include "app/settings/settings.h"
#include "app/widgets/helpers.h"
#include "config.h"

#define PICTURE_WIDTH 220
#define PICTURE_HEIGHT 128
#define PICTURE_DENSITY 2

typedef struct {
  const ImmExample *example;
  GtkWidget *child; /* of its topic's flow box */
  GtkPicture *picture;
  gboolean is_drawn;
} Card;

struct _ImmGallery {
  AdwApplicationWindow parent_instance;
  GtkMenuButton *menu_button;
  GtkSearchEntry *search;
  GtkListBox *recent;
  GtkWidget *recent_heading;
  GtkScrolledWindow *scroller;
  GtkBox *topics;
  GtkWidget *no_match;
  GtkWidget *course;

  GArray *cards; /* Card */
  ImmJob *drawing;
  guint looking; /* an idle source that looks for the next picture to draw */
};

G_DEFINE_FINAL_TYPE (ImmGallery, imm_gallery, ADW_TYPE_APPLICATION_WINDOW)

static void request_pictures (ImmGallery *self);

typedef struct {
  guint card;
  const ImmExample *example;
  ImmTheme theme;
  GdkTexture *texture;
} Drawing;

static void
free_drawing (gpointer data)
{
  g_clear_object (&((Drawing *) data)->texture);
  g_free (data);
}

static gboolean
run_drawing (ImmJob *job, gpointer data, GError **error)
{
  Drawing *drawing = data;

  drawing->texture =
      imm_thumbnail_draw (drawing->example, &drawing->theme, PICTURE_WIDTH * PICTURE_DENSITY,
                          PICTURE_HEIGHT * PICTURE_DENSITY, imm_job_get_cancelled (job));
  return TRUE;
}

static void
finish_drawing (gpointer owner, gpointer data, const GError *error)
{
  ImmGallery *self = IMM_GALLERY (owner);
  const Drawing *drawing = data;
  Card *card = &g_array_index (self->cards, Card, drawing->card);

  card->is_drawn = TRUE;
  gtk_picture_set_paintable (card->picture, GDK_PAINTABLE (drawing->texture));
  request_pictures (self);
}

static gboolean
is_near_view (ImmGallery *self, const Card *card)
{
  graphene_rect_t place;

  return gtk_widget_get_mapped (card->child) &&
         gtk_widget_compute_bounds (card->child, GTK_WIDGET (self->scroller), &place) &&
         place.size.height > 0 && place.origin.y + place.size.height > 0 &&
         place.origin.y <
             (float) gtk_widget_get_height (GTK_WIDGET (self->scroller)) + PICTURE_HEIGHT;
}

/* One at a time, and only those in sight. */
static gboolean
draw_next_picture (gpointer data)
{
  ImmGallery *self = data;

  self->looking = 0;
  for (guint i = 0; i < self->cards->len && !self->drawing; i++) {
    const Card *card = &g_array_index (self->cards, Card, i);
    Drawing drawing = { i, card->example, imm_appearance_get_theme (1), NULL };

    if (!card->is_drawn && is_near_view (self, card))
      imm_job_start (&self->drawing, run_drawing, finish_drawing, self,
                     g_memdup2 (&drawing, sizeof drawing), free_drawing);
  }
  return G_SOURCE_REMOVE;
}

static void
request_pictures (ImmGallery *self)
{
  if (!self->looking && self->cards)
    self->looking = g_idle_add_full (G_PRIORITY_LOW, draw_next_picture, self, NULL);
}

static void
on_style_changed (ImmGallery *self)
{
  imm_job_abandon (&self->drawing);
  for (guint i = 0; i < self->cards->len; i++)
    g_array_index (self->cards, Card, i).is_drawn = FALSE;
  request_pictures (self);
}

static GtkWidget *
make_card (const ImmExample *example, GtkPicture **picture)
{
  GtkWidget *button = imm_example_card_new (example->title, example->summary, PICTURE_WIDTH,
                                            PICTURE_HEIGHT, picture);

  gtk_actionable_set_action_target (GTK_ACTIONABLE (button), "s", example->name);
  gtk_actionable_set_action_name (GTK_ACTIONABLE (button), "app.open-example");
  return g_object_new (GTK_TYPE_FLOW_BOX_CHILD, "child", button, "focusable", FALSE, NULL);
}

static void
add_topic (ImmGallery *self, const ImmTopic *topic)
{
  GtkWidget *section = gtk_box_new (GTK_ORIENTATION_VERTICAL, 12);
  GtkFlowBox *flow =
      g_object_new (GTK_TYPE_FLOW_BOX, "selection-mode", GTK_SELECTION_NONE, "homogeneous", TRUE,
                    "column-spacing", 12, "row-spacing", 12, "max-children-per-line", 12, NULL);

  for (guint i = 0; i < topic->examples->len; i++) {
    Card card = { .example = &g_array_index (topic->examples, ImmExample, i) };

    card.child = make_card (card.example, &card.picture);
    gtk_flow_box_append (flow, card.child);
    g_array_append_val (self->cards, card);
  }
  gtk_box_append (GTK_BOX (section), GTK_WIDGET (imm_text_label_new (topic->title, "title-3")));
  gtk_box_append (GTK_BOX (section), GTK_WIDGET (flow));
  gtk_box_append (self->topics, section);
}

static GtkWidget *
get_section (const Card *card)
{
  return gtk_widget_get_parent (gtk_widget_get_parent (card->child));
}

static void
on_search_changed (ImmGallery *self)
{
  const char *query = gtk_editable_get_text (GTK_EDITABLE (self->search));
  gboolean any = imm_course_section_search (self->course, query);

  /* Enter opens the first example that is found, so those come first. */
  gtk_box_reorder_child_after (self->topics, self->course,
                               *query ? gtk_widget_get_last_child (GTK_WIDGET (self->topics))
                                      : NULL);
  for (guint i = 0; i < self->cards->len; i++)
    gtk_widget_hide (get_section (&g_array_index (self->cards, Card, i)));
  for (guint i = 0; i < self->cards->len; i++) {
    const Card *card = &g_array_index (self->cards, Card, i);
    g_autofree char *words =
        g_strjoin (" ", card->example->name, card->example->title, card->example->summary, NULL);
    gboolean matches = g_str_match_string (query, words, TRUE);

    gtk_widget_set_visible (card->child, matches);
    if (matches)
      gtk_widget_show (get_section (card));
    any |= matches;
  }
  gtk_widget_set_visible (self->no_match, !any);
  request_pictures (self);
}

static void
on_search_activated (ImmGallery *self)
{
  on_search_changed (self);
  for (guint i = 0; i < self->cards->len; i++) {
    const Card *card = &g_array_index (self->cards, Card, i);

    if (gtk_widget_get_visible (card->child)) {
      gtk_widget_activate (gtk_widget_get_first_child (card->child));
      return;
    }
  }
}

static void
add_recent_files (ImmGallery *self)
{
  g_auto (GStrv) paths = imm_settings_get_recent_files ();

  for (GStrv path = paths; *path; path++) {
    g_autofree char *name = g_filename_display_basename (*path);
    g_autofree char *folder = imm_describe_folder (*path);
    GtkLabel *lines[] = { imm_text_label_new (name, ""),
                          imm_text_label_new (folder, "caption dim-label") };
    GtkWidget *box = g_object_new (GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "valign",
                                   GTK_ALIGN_CENTER, NULL);
    GtkWidget *row = g_object_new (GTK_TYPE_LIST_BOX_ROW, "child", box, "height-request", 46, NULL);

    for (guint i = 0; i < G_N_ELEMENTS (lines); i++) {
      g_object_set (lines[i], "ellipsize", PANGO_ELLIPSIZE_MIDDLE, "max-width-chars", 1, NULL);
      gtk_box_append (GTK_BOX (box), GTK_WIDGET (lines[i]));
    }
    gtk_actionable_set_action_target (GTK_ACTIONABLE (row), "^ay", *path);
    gtk_actionable_set_action_name (GTK_ACTIONABLE (row), "app.open-file");
    imm_widget_set_label (row, name);
    gtk_list_box_append (self->recent, row);
  }
  gtk_widget_set_visible (self->recent_heading, paths[0] != NULL);
}

static void
imm_gallery_dispose (GObject *object)
{
  ImmGallery *self = IMM_GALLERY (object);

  imm_job_abandon (&self->drawing);
  g_clear_handle_id (&self->looking, g_source_remove);
  g_clear_pointer (&self->cards, g_array_unref);
  G_OBJECT_CLASS (imm_gallery_parent_class)->dispose (object);
}

static void
imm_gallery_class_init (ImmGalleryClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = imm_gallery_dispose;
  gtk_widget_class_set_template_from_resource (widget_class,
                                               IMM_RESOURCE_PREFIX "/ui/application/gallery.ui");
  gtk_widget_class_bind_template_child (widget_class, ImmGallery, menu_button);
  gtk_widget_class_bind_template_child (widget_class, ImmGallery, search);
  gtk_widget_class_bind_template_child (widget_class, ImmGallery, recent);
  gtk_widget_class_bind_template_child (widget_class, ImmGallery, recent_heading);
  gtk_widget_class_bind_template_child (widget_class, ImmGallery, scroller);
  gtk_widget_class_bind_template_child (widget_class, ImmGallery, topics);
  gtk_widget_class_bind_template_child (widget_class, ImmGallery, no_match);
  gtk_widget_class_bind_template_callback (widget_class, on_search_changed);
  gtk_widget_class_bind_template_callback (widget_class, on_search_activated);
  gtk_widget_class_bind_template_callback (widget_class, request_pictures);
}

static void
imm_gallery_init (ImmGallery *self)
{
  const GArray *topics = imm_examples_get_topics ();

  self->cards = g_array_new (FALSE, FALSE, sizeof (Card));
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_menu_button_set_menu_model (self->menu_button, imm_get_application_menu ("general"));
  gtk_search_entry_set_key_capture_widget (self->search, GTK_WIDGET (self));
  self->course = imm_course_section_new ();
  gtk_box_prepend (self->topics, self->course);
  g_signal_connect_object (self, "notify::is-active", G_CALLBACK (imm_course_section_refresh),
                           self->course, G_CONNECT_SWAPPED);
  for (guint i = 0; i < topics->len; i++)
    add_topic (self, &g_array_index (topics, ImmTopic, i));
  add_recent_files (self);
  imm_settings_size_window (GTK_WINDOW (self));
  gtk_window_set_focus (GTK_WINDOW (self),
                        gtk_widget_get_first_child (g_array_index (self->cards, Card, 0).child));
  g_signal_connect_object (adw_style_manager_get_default (), "notify",
                           G_CALLBACK (on_style_changed), self, G_CONNECT_SWAPPED);
}

void
imm_gallery_show_course (ImmGallery *self)
{
  gtk_editable_set_text (GTK_EDITABLE (self->search), "");
  on_search_changed (self);
  gtk_window_set_focus (GTK_WINDOW (self), NULL);
  gtk_widget_child_focus (self->course, GTK_DIR_TAB_FORWARD);
}
