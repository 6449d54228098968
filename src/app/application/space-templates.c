#include "app/application/space-templates.h"

#include <glib/gi18n.h>

#include "app/application/example-card.h"
#include "app/application/opening.h"
#include "app/application/thumbnail.h"
#include "app/document/job.h"
#include "app/settings/appearance.h"
#include "app/widgets/helpers.h"
#include "config.h"
#include "edit/space/life-rule.h"

#define PICTURE_WIDTH 200
#define PICTURE_HEIGHT 116
#define N_COLUMNS 4
#define NUMBER_KEY "imm-number"

static const struct {
  const char *file; /* NULL for the one that is written from a rule's name */
  const char *title;
  const char *summary;
} templates[] = {
  { "empty", N_ ("Empty"), N_ ("A lattice with no rule yet, to build your own.") },
  { NULL, N_ ("Life-Like"),
    N_ ("Cells are born and survive by the count of their live neighbours.") },
  { "epidemic", N_ ("Epidemic"),
    N_ ("The healthy catch an illness from their neighbours, and recover.") },
  { "fire", N_ ("Fire"), N_ ("Flames cross a forest with the wind, and the trees grow back.") },
  { "diffusion", N_ ("Diffusion"), N_ ("A number spreads out through a grid of weights.") },
  { "line", N_ ("One-Dimensional"), N_ ("A line of cells, drawn with time running down.") },
  { "movers", N_ ("Movers"), N_ ("Cars drive east and south in turns, and form lanes or jams.") },
};

enum {
  EMPTY,
  LIFE_LIKE,
  N_TEMPLATES = G_N_ELEMENTS (templates)
};

struct _ImmSpaceTemplates {
  AdwWindow parent_instance;
  GtkPicture *pictures[N_TEMPLATES];
  gboolean is_drawn[N_TEMPLATES];
  GtkEditable *rule;
  GtkLabel *advice;
  ImmJob *drawing;
};

G_DEFINE_FINAL_TYPE (ImmSpaceTemplates, imm_space_templates, ADW_TYPE_WINDOW)

/* NULL while the rule's name cannot be read. */
static char *
write_template (ImmSpaceTemplates *self, guint number, GError **error)
{
  g_autofree char *path = g_strconcat (IMM_RESOURCE_PREFIX "/ui/application/templates/spaces/",
                                       templates[number].file, ".devs", NULL);
  g_autoptr (GBytes) bytes = number != LIFE_LIKE ? g_resources_lookup_data (path, 0, NULL) : NULL;
  ImmLifeRule rule;

  if (bytes)
    return g_strdup (g_bytes_get_data (bytes, NULL));
  return imm_life_rule_parse (gtk_editable_get_text (self->rule), &rule, error)
             ? imm_life_rule_write_soup (&rule)
             : NULL;
}

typedef struct {
  guint number;
  char *text;
  ImmTheme theme;
  GdkTexture *texture;
} Drawing;

static void draw_next_picture (ImmSpaceTemplates *self);

static void
free_drawing (gpointer data)
{
  g_clear_object (&((Drawing *) data)->texture);
  g_free (((Drawing *) data)->text);
  g_free (data);
}

static gboolean
run_drawing (ImmJob *job, gpointer data, GError **error)
{
  Drawing *drawing = data;
  ImmExample example = { .file_name = (char *) "untitled.devs", .text = drawing->text };

  drawing->texture = imm_thumbnail_draw (&example, &drawing->theme, 2 * PICTURE_WIDTH,
                                         2 * PICTURE_HEIGHT, imm_job_get_cancelled (job));
  return TRUE;
}

static void
finish_drawing (gpointer owner, gpointer data, const GError *error)
{
  ImmSpaceTemplates *self = IMM_SPACE_TEMPLATES (owner);
  const Drawing *drawing = data;

  gtk_picture_set_paintable (self->pictures[drawing->number], GDK_PAINTABLE (drawing->texture));
  draw_next_picture (self);
}

static void
draw_next_picture (ImmSpaceTemplates *self)
{
  for (guint i = 0; i < N_TEMPLATES && !self->drawing; i++) {
    Drawing drawing = { i, self->is_drawn[i] ? NULL : write_template (self, i, NULL),
                        imm_appearance_get_theme (1), NULL };

    self->is_drawn[i] = TRUE;
    if (drawing.text)
      imm_job_start (&self->drawing, run_drawing, finish_drawing, self,
                     g_memdup2 (&drawing, sizeof drawing), free_drawing);
  }
}

static void
on_rule_changed (ImmSpaceTemplates *self)
{
  g_autoptr (GError) error = NULL;
  g_autofree char *text = write_template (self, LIFE_LIKE, &error);

  gtk_label_set_text (
      self->advice, text
                        ? _ ("B3/S23 is Conway’s Life: born with 3 live neighbours, surviving with "
                             "2 or 3. Try B36/S23, B3678/S34678, or B2/S345/C4 with four states.")
                        : error->message);
  gtk_widget_set_css_classes (GTK_WIDGET (self->advice),
                              (const char *[]){ "caption", text ? "dim-label" : "error", NULL });
  self->is_drawn[LIFE_LIKE] = FALSE;
  draw_next_picture (self);
}

static void
on_chosen (ImmSpaceTemplates *self, GObject *control)
{
  guint number = GPOINTER_TO_UINT (g_object_get_data (control, NUMBER_KEY));
  g_autofree char *text = write_template (self, number, NULL);

  if (!text) {
    gtk_widget_grab_focus (GTK_WIDGET (self->rule));
    return;
  }
  /* The gallery closes next, while this click still holds the dialog. */
  gtk_window_set_transient_for (GTK_WINDOW (self), NULL);
  gtk_window_destroy (GTK_WINDOW (self));
  imm_open_space (_ ("untitled.devs"), text, number != EMPTY);
}

static GtkWidget *
make_rule_field (ImmSpaceTemplates *self)
{
  GtkBox *box = GTK_BOX (gtk_box_new (GTK_ORIENTATION_VERTICAL, 6));

  self->rule = g_object_new (GTK_TYPE_ENTRY, "text", "B3/S23", "max-length", 80, NULL);
  self->advice = imm_text_label_new ("", "");
  g_object_set (self->advice, "wrap", TRUE, "max-width-chars", 1, NULL);
  imm_widget_set_label (GTK_WIDGET (self->rule), _ ("Rule for Life-Like"));
  g_object_set_data (G_OBJECT (self->rule), NUMBER_KEY, GUINT_TO_POINTER (LIFE_LIKE));
  g_signal_connect_swapped (self->rule, "changed", G_CALLBACK (on_rule_changed), self);
  g_signal_connect_swapped (self->rule, "activate", G_CALLBACK (on_chosen), self);
  gtk_box_append (box, GTK_WIDGET (imm_text_label_new (_ ("Rule for Life-Like"), "heading")));
  gtk_box_append (box, GTK_WIDGET (self->rule));
  gtk_box_append (box, GTK_WIDGET (self->advice));
  return GTK_WIDGET (box);
}

static void
imm_space_templates_dispose (GObject *object)
{
  imm_job_abandon (&IMM_SPACE_TEMPLATES (object)->drawing);
  G_OBJECT_CLASS (imm_space_templates_parent_class)->dispose (object);
}

static void
imm_space_templates_class_init (ImmSpaceTemplatesClass *class)
{
  G_OBJECT_CLASS (class)->dispose = imm_space_templates_dispose;
  gtk_widget_class_add_binding_action (GTK_WIDGET_CLASS (class), GDK_KEY_Escape, 0, "window.close",
                                       NULL);
}

static void
imm_space_templates_init (ImmSpaceTemplates *self)
{
  GtkBox *box = GTK_BOX (gtk_box_new (GTK_ORIENTATION_VERTICAL, 0));
  GtkGrid *grid = g_object_new (GTK_TYPE_GRID, "row-spacing", 12, "column-spacing", 12,
                                "column-homogeneous", TRUE, "margin-start", 15, "margin-end", 15,
                                "margin-top", 15, "margin-bottom", 15, NULL);

  for (guint i = 0; i < N_TEMPLATES; i++) {
    GtkWidget *card = imm_example_card_new (_ (templates[i].title), _ (templates[i].summary),
                                            PICTURE_WIDTH, PICTURE_HEIGHT, &self->pictures[i]);

    g_object_set_data (G_OBJECT (card), NUMBER_KEY, GUINT_TO_POINTER (i));
    g_signal_connect_swapped (card, "clicked", G_CALLBACK (on_chosen), self);
    gtk_grid_attach (grid, card, (int) i % N_COLUMNS, (int) i / N_COLUMNS, 1, 1);
  }
  gtk_grid_attach (grid, make_rule_field (self), N_TEMPLATES % N_COLUMNS, N_TEMPLATES / N_COLUMNS,
                   1, 1);
  gtk_box_append (box, adw_header_bar_new ());
  gtk_box_append (box, GTK_WIDGET (grid));
  adw_window_set_content (ADW_WINDOW (self), GTK_WIDGET (box));
  gtk_window_set_focus (GTK_WINDOW (self), gtk_widget_get_first_child (GTK_WIDGET (grid)));
  on_rule_changed (self);
}

void
imm_space_templates_present (GtkWindow *parent)
{
  gtk_window_present (g_object_new (IMM_TYPE_SPACE_TEMPLATES, "title", _ ("New Cell Space"),
                                    "modal", TRUE, "resizable", FALSE, "transient-for", parent,
                                    "destroy-with-parent", TRUE, NULL));
}
