#include "app/application/gallery-course.h"

#include <glib/gi18n.h>
#include <string.h>

#include "app/application/opening.h"
#include "app/document/course.h"
#include "app/widgets/helpers.h"

#define CARD_WIDTH 190

#define IMM_TYPE_COURSE_SECTION (imm_course_section_get_type ())
G_DECLARE_FINAL_TYPE (ImmCourseSection, imm_course_section, IMM, COURSE_SECTION, GtkBox)

struct _ImmCourseSection {
  GtkBox parent_instance;
  GtkLabel *summary;
  GtkButton *go_on;
  GtkFlowBox *cards;
  ImmProgress *shown; /* on each card, which is left alone otherwise, as it may be being clicked */
};

G_DEFINE_FINAL_TYPE (ImmCourseSection, imm_course_section, GTK_TYPE_BOX)

void
imm_open_lesson (guint number)
{
  const ImmLesson *lesson = imm_course_get_lesson (number);
  g_autoptr (GError) error = NULL;
  g_autofree char *path = lesson ? imm_lesson_prepare (lesson, &error) : NULL;

  if (path)
    imm_open_file (path);
  else if (lesson)
    imm_shell_toast (imm_open_text (lesson->file_name, lesson->text)->shell,
                     _ ("Your work is not remembered, so save it yourself. %s"), error->message);
}

static void
lead_to_lesson (GtkButton *button, guint number)
{
  gtk_actionable_set_action_target (GTK_ACTIONABLE (button), "u", number);
  gtk_actionable_set_action_name (GTK_ACTIONABLE (button), "app.open-exercise");
}

static GtkWidget *
get_card (ImmCourseSection *self, guint number)
{
  return GTK_WIDGET (gtk_flow_box_get_child_at_index (self->cards, (int) number - 1));
}

static void
fill_card (GtkWidget *button, const ImmLesson *lesson, ImmProgress progress)
{
  g_autofree char *title = g_strdup_printf ("%u. %s", lesson->number, lesson->title);
  g_autofree char *count = g_strdup_printf ("%u/%u", progress.n_passed, progress.n_checks);
  gboolean is_solved = imm_progress_is_complete (progress);
  GtkBox *box = GTK_BOX (gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 6));
  GtkLabel *label = imm_text_label_new (title, "");

  g_object_set (label, "wrap", TRUE, "max-width-chars", 1, "hexpand", TRUE, NULL);
  gtk_box_append (box, GTK_WIDGET (label));
  if (is_solved)
    gtk_box_append (box, g_object_new (GTK_TYPE_IMAGE, "icon-name", "object-select-symbolic",
                                       "css-classes", (const char *[]){ "success", NULL }, NULL));
  else if (progress.n_checks > 0)
    gtk_box_append (box, GTK_WIDGET (imm_text_label_new (count, "caption dim-label")));
  gtk_button_set_child (GTK_BUTTON (button), GTK_WIDGET (box));
  imm_widget_set_label (button, title);
  gtk_accessible_update_property (GTK_ACCESSIBLE (button), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                  is_solved           ? _ ("Solved")
                                  : progress.n_checks ? count
                                                      : _ ("Not started"),
                                  -1);
}

void
imm_course_section_refresh (GtkWidget *section)
{
  ImmCourseSection *self = IMM_COURSE_SECTION (section);
  guint n_lessons = imm_course_count_lessons (), n_solved = 0, first_open = 0;
  gboolean has_begun = FALSE;
  gboolean is_first = self->shown == NULL;
  g_autofree char *count = NULL;

  if (is_first)
    self->shown = g_new (ImmProgress, n_lessons);
  for (guint number = n_lessons; number >= 1; number--) {
    ImmProgress progress = imm_lesson_get_progress (imm_course_get_lesson (number));

    if (is_first || memcmp (&progress, &self->shown[number - 1], sizeof progress) != 0)
      fill_card (gtk_widget_get_first_child (get_card (self, number)),
                 imm_course_get_lesson (number), progress);
    self->shown[number - 1] = progress;
    has_begun |= progress.n_checks > 0;
    if (imm_progress_is_complete (progress))
      n_solved++;
    else
      first_open = number;
  }
  count = g_strdup_printf (_ ("%u of %u solved"), n_solved, n_lessons);
  gtk_label_set_text (self->summary,
                      has_begun ? count : _ ("Exercises that check themselves as you draw"));
  gtk_button_set_label (self->go_on,
                        has_begun ? _ ("Continue the Course") : _ ("Start the Course"));
  gtk_widget_set_visible (GTK_WIDGET (self->go_on), first_open > 0);
  lead_to_lesson (self->go_on, first_open);
}

gboolean
imm_course_section_search (GtkWidget *section, const char *query)
{
  gboolean any = FALSE;

  for (guint number = 1; imm_course_get_lesson (number); number++) {
    const ImmLesson *lesson = imm_course_get_lesson (number);
    g_autofree char *words =
        g_strdup_printf ("%s %s %u. %s", _ ("Course"), _ ("Exercises"), number, lesson->title);
    gboolean matches = g_str_match_string (query, words, TRUE);

    gtk_widget_set_visible (get_card (IMM_COURSE_SECTION (section), number), matches);
    any |= matches;
  }
  gtk_widget_set_visible (section, any);
  return any;
}

static void
imm_course_section_finalize (GObject *object)
{
  g_free (IMM_COURSE_SECTION (object)->shown);
  G_OBJECT_CLASS (imm_course_section_parent_class)->finalize (object);
}

static void
imm_course_section_class_init (ImmCourseSectionClass *class)
{
  G_OBJECT_CLASS (class)->finalize = imm_course_section_finalize;
}

static void
imm_course_section_init (ImmCourseSection *self)
{
  GtkBox *heading = GTK_BOX (gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 12));

  self->summary = imm_text_label_new ("", "dim-label");
  self->go_on = GTK_BUTTON (gtk_button_new ());
  self->cards =
      g_object_new (GTK_TYPE_FLOW_BOX, "selection-mode", GTK_SELECTION_NONE, "homogeneous", TRUE,
                    "column-spacing", 12, "row-spacing", 6, "max-children-per-line", 4, NULL);
  g_object_set (self->summary, "hexpand", TRUE, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
  gtk_widget_add_css_class (GTK_WIDGET (self->go_on), "suggested-action");
  for (guint number = 1; imm_course_get_lesson (number); number++) {
    GtkButton *button = g_object_new (GTK_TYPE_BUTTON, "width-request", CARD_WIDTH, "css-classes",
                                      (const char *[]){ "card", "lesson", NULL }, NULL);

    lead_to_lesson (button, number);
    gtk_flow_box_append (self->cards, g_object_new (GTK_TYPE_FLOW_BOX_CHILD, "child", button,
                                                    "focusable", FALSE, NULL));
  }
  gtk_box_append (heading, GTK_WIDGET (imm_text_label_new (_ ("Course"), "title-3")));
  gtk_box_append (heading, GTK_WIDGET (self->summary));
  gtk_box_append (heading, GTK_WIDGET (self->go_on));
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (heading));
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (self->cards));
  imm_course_section_refresh (GTK_WIDGET (self));
}

GtkWidget *
imm_course_section_new (void)
{
  return g_object_new (IMM_TYPE_COURSE_SECTION, "orientation", GTK_ORIENTATION_VERTICAL, "spacing",
                       9, NULL);
}
