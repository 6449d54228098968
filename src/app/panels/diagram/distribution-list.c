/* The argument of a random parameter as a form: a list of distributions, a field for each of its
 * numbers, and a picture. The list starts with a fixed value and ends with any formula. */
#include "analysis/distributions.h"
#include "app/panels/diagram/argument-controls.h"
#include "app/widgets/field.h"
#include "app/widgets/long-text.h"
#include "draw/density.h"

#include <glib/gi18n.h>
#include <math.h>

#define PICTURE_HEIGHT 58
#define INDENT 12
#define FIXED 0

typedef struct Form Form;

typedef struct {
  Form *form;
  GtkWidget *label;
  GtkWidget *entry;
} Number;

/* It belongs to the list, and holds a reference to each of the other widgets. */
struct Form {
  ImmDiagramSection *section;
  const ImmFieldKind *kind;
  guint index;
  char *name;
  GPtrArray *offered; /* ImmDistribution by position in the list; NULL at both ends */
  GtkDropDown *list;
  Number numbers[IMM_MOST_NUMBERS];
  GtkWidget *picture;
  ImmDensity density;
  char *drawn; /* the value that the density is of */
  char *text;
  guint position;
  gboolean wants_formula; /* it was chosen, though the text may look like something else */
  gboolean is_showing;
};

static Form *
get_form (GtkWidget *list)
{
  return g_object_get_data (G_OBJECT (list), "form");
}

static void
free_form (gpointer data)
{
  Form *self = data;

  for (guint i = 0; i < IMM_MOST_NUMBERS; i++) {
    imm_field_detach (GTK_EDITABLE (self->numbers[i].entry));
    g_object_unref (self->numbers[i].entry);
    g_object_unref (self->numbers[i].label);
  }
  gtk_drawing_area_set_draw_func (GTK_DRAWING_AREA (self->picture), NULL, NULL, NULL);
  g_object_unref (self->picture);
  g_ptr_array_unref (self->offered);
  g_free (self->drawn);
  g_free (self->text);
  g_free (self->name);
  g_free (self);
}

static guint
get_formula_position (const Form *self)
{
  return self->offered->len - 1;
}

static void
show_number (Form *self, guint k, const char *label, const char *name, const char *text)
{
  const Number *number = &self->numbers[k];

  gtk_widget_set_visible (number->label, label != NULL);
  gtk_widget_set_visible (number->entry, label != NULL);
  if (label == NULL)
    return;
  gtk_label_set_text (GTK_LABEL (number->label), label);
  imm_widget_set_label (number->entry, name);
  imm_field_show (GTK_EDITABLE (number->entry), text);
}

static void
show_numbers (Form *self, char **texts)
{
  const ImmDistribution *distribution = self->offered->pdata[self->position];

  for (guint k = distribution == NULL; k < IMM_MOST_NUMBERS; k++) {
    const char *label = distribution != NULL && distribution->labels[k] != NULL
                            ? _ (distribution->labels[k])
                            : NULL;
    /* Translators: a number of a distribution and a parameter, as in "mean of service". */
    g_autofree char *name =
        label != NULL ? g_strdup_printf (_ ("%s of %s"), label, self->name) : NULL;

    show_number (self, k, label, name, label != NULL ? texts[k] : NULL);
  }
  if (distribution == NULL)
    show_number (self, 0, self->position == FIXED ? _ ("value") : _ ("formula"), self->name,
                 self->text);
}

static void
show_density (Form *self, const ImmInstance *subject)
{
  const ImmType *type = subject->model->parameters[self->index].type;
  const ImmTree *tree =
      imm_runner_get_tree (imm_diagram_section_get_workbench (self->section)->runner);
  g_autofree char *drawn =
      imm_value_format (type, subject->parameters[self->index], IMM_SPELL_SOURCE);
  g_autofree char *mean = NULL;
  g_autofree char *name = NULL;

  if (g_strcmp0 (drawn, self->drawn) == 0)
    return;
  g_free (self->drawn);
  self->drawn = g_steal_pointer (&drawn);
  self->density =
      imm_density_find (imm_tree_get_program (tree), type, subject->parameters[self->index]);
  mean = imm_density_describe_mean (&self->density);
  name = g_strdup_printf (_ ("Density of %s, %s"), self->name, mean);
  imm_widget_set_label (self->picture, name);
  gtk_widget_set_visible (
      self->picture, self->density.n_heights > 0 ||
                         (isnan (self->density.mean) &&
                          isnan (imm_value_get_number (type, subject->parameters[self->index]))));
  gtk_widget_queue_draw (self->picture);
}

static void
show (GtkWidget *list, const ImmInstance *subject, const char *argument)
{
  Form *self = get_form (list);
  const ImmParameter *parameter = &subject->model->parameters[self->index];
  gboolean is_fixed =
      !isnan (imm_value_get_number (parameter->type, subject->parameters[self->index]));
  g_auto (GStrv) texts = NULL;
  const ImmDistribution *distribution;

  g_free (self->text);
  self->text = imm_argument_or_default (parameter, argument);
  distribution = imm_distribution_read (self->text, &texts);
  if (self->wants_formula || distribution == NULL ||
      !g_ptr_array_find (self->offered, distribution, &self->position))
    self->position = is_fixed && !self->wants_formula ? FIXED : get_formula_position (self);
  self->is_showing = TRUE;
  gtk_drop_down_set_selected (self->list, self->position);
  self->is_showing = FALSE;
  show_numbers (self, texts);
  show_density (self, subject);
}

static gboolean
write_number (gpointer owner, const char *text)
{
  const Number *number = owner;
  Form *self = number->form;
  g_auto (GStrv) texts = NULL;
  const ImmDistribution *distribution = self->offered->pdata[self->position] != NULL
                                            ? imm_distribution_read (self->text, &texts)
                                            : NULL;
  g_autofree char *call = NULL;

  if (distribution != NULL) {
    g_free (texts[number - self->numbers]);
    texts[number - self->numbers] = g_strdup (text);
    call = imm_distribution_spell (distribution, (const char *const *) texts);
  }
  return imm_diagram_section_write (self->section, self->kind, self->index,
                                    call != NULL ? call : text);
}

/* The text of the mean where it is written out, so that a name such as `mean_gap` stays. */
static char *
copy_written_mean (const Form *self)
{
  g_auto (GStrv) texts = NULL;
  const ImmDistribution *distribution = imm_distribution_read (self->text, &texts);

  if (distribution != NULL && distribution->op == IMM_OP_EXPONENTIAL)
    return g_strdup (texts[0]);
  return self->position == FIXED && isfinite (self->density.mean) ? g_strdup (self->text) : NULL;
}

static char *
spell_fixed (const ImmType *type, double mean)
{
  char text[G_ASCII_DTOSTR_BUF_SIZE];

  if (type == &imm_type_bool)
    return g_strdup (mean >= 0.5 ? "true" : "false");
  return g_strdup (g_ascii_formatd (text, sizeof text, type == &imm_type_int ? "%.0f" : "%.5g",
                                    isfinite (mean) ? mean : 1));
}

/* Another distribution keeps the mean. */
static void
on_chosen (Form *self)
{
  guint position = gtk_drop_down_get_selected (self->list);
  const ImmInstance *subject = imm_diagram_section_get_subject (self->section);

  if (self->is_showing || subject == NULL || position >= self->offered->len ||
      self->index >= subject->model->n_declared_parameters)
    return;

  const ImmDistribution *chosen = self->offered->pdata[position];
  g_autofree char *mean = copy_written_mean (self);
  g_autofree char *text = NULL;

  self->wants_formula = position == get_formula_position (self);
  if (self->wants_formula)
    text = g_strdup (self->text);
  else if (position == FIXED)
    text = mean != NULL ? g_strdup (mean)
                        : spell_fixed (subject->model->parameters[self->index].type->drawn,
                                       self->density.mean);
  else if (chosen->op == IMM_OP_EXPONENTIAL && mean != NULL)
    text = imm_distribution_spell (chosen, (const char *[]){ mean });
  else
    text = imm_distribution_spell_with_mean (chosen, self->density.mean);
  imm_diagram_section_write (self->section, self->kind, self->index, text);
}

static void
draw_picture (GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
  const Form *self = data;

  imm_density_draw (&self->density, cr,
                    imm_shell_get_theme (imm_diagram_section_get_workbench (self->section)->shell),
                    width, height);
}

static void
make_number (Form *self, Number *number)
{
  number->form = self;
  number->label = g_object_ref_sink (imm_section_label_new ("", "dim-label"));
  number->entry = g_object_ref_sink (
      g_object_new (GTK_TYPE_ENTRY, "hexpand", TRUE, "width-chars", 5, "max-width-chars", 5, NULL));
  g_object_set (number->label, "margin-start", INDENT, "ellipsize", PANGO_ELLIPSIZE_NONE, NULL);
  imm_field_attach (GTK_EDITABLE (number->entry), write_number, number);
}

GtkWidget *
imm_distribution_list_new (ImmDiagramSection *section, const ImmFieldKind *kind,
                           const ImmParameter *parameter, guint index)
{
  g_autoptr (GPtrArray) titles = g_ptr_array_new_null_terminated (0, NULL, TRUE);
  g_autofree char *name = g_strdup_printf (_ ("Distribution of %s"), parameter->name);
  Form *self = g_new (Form, 1);

  *self = (Form){ section, kind, index, g_strdup (parameter->name), .offered = g_ptr_array_new () };
  g_ptr_array_add (titles, _ ("Fixed"));
  g_ptr_array_add (self->offered, NULL);
  for (const ImmDistribution *offer = imm_distributions; offer->title != NULL; offer++)
    if (offer->kind == parameter->type->drawn->kind) {
      g_ptr_array_add (titles, _ (offer->title));
      g_ptr_array_add (self->offered, (gpointer) offer);
    }
  g_ptr_array_add (titles, _ ("Formula"));
  g_ptr_array_add (self->offered, NULL);

  for (guint k = 0; k < IMM_MOST_NUMBERS; k++)
    make_number (self, &self->numbers[k]);
  self->picture = g_object_ref_sink (
      g_object_new (GTK_TYPE_DRAWING_AREA, "content-height", PICTURE_HEIGHT, "margin-start", INDENT,
                    "accessible-role", GTK_ACCESSIBLE_ROLE_IMG, "tooltip-text",
                    _ ("How often each value is drawn. The line is at the mean."), NULL));
  gtk_drawing_area_set_draw_func (GTK_DRAWING_AREA (self->picture), draw_picture, self, NULL);
  self->list = imm_narrow_list_new ((const char *const *) titles->pdata, name);
  g_object_set_data_full (G_OBJECT (self->list), "form", self, free_form);
  g_signal_connect_swapped (self->list, "notify::selected", G_CALLBACK (on_chosen), self);
  imm_diagram_section_watch (section, kind->read, index, GTK_WIDGET (self->list), show);
  return GTK_WIDGET (self->list);
}

void
imm_distribution_list_append_rows (GtkWidget *list, GtkGrid *grid)
{
  const Form *self = get_form (list);

  for (guint k = 0; k < IMM_MOST_NUMBERS; k++)
    imm_grid_append (grid, self->numbers[k].label, self->numbers[k].entry, NULL);
  imm_grid_append (grid, self->picture, NULL);
}
