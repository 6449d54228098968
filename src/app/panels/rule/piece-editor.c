#include "app/panels/rule/piece-editor.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/panels/rule/neighbourhood-grid.h"
#include "app/panels/rule/popover-form.h"
#include "app/panels/rule/rule-words.h"
#include "app/widgets/helpers.h"
#include "edit/names.h"
#include "edit/rule/declarations.h"
#include "edit/rule/neighbourhood.h"
#include "edit/rule/row-edits.h"

#define NUMBER_KEY "imm-number"
#define VARIABLE_KEY "imm-variable"
#define PICTURE_CELL 30
#define MOST_OFFERED_STATES 256

#define IMM_TYPE_PIECE_EDITOR (imm_piece_editor_get_type ())
G_DECLARE_FINAL_TYPE (ImmPieceEditor, imm_piece_editor, IMM, PIECE_EDITOR, ImmPopoverForm)

struct _ImmPieceEditor {
  ImmPopoverForm parent_instance;
  const ImmRuleTable *table; /* the form closes when it goes */
  ImmPiecePlace place;
  ImmPiece *piece;
  char **weights; /* as typed */
  char *slider_name;
  gboolean wants_slider;
  int brush;           /* the state that a click in the picture gives */
  GPtrArray *pictured; /* the buttons of the picture */
};

G_DEFINE_FINAL_TYPE (ImmPieceEditor, imm_piece_editor, IMM_TYPE_POPOVER_FORM)

static const char *const relations[] = { "==", ">=", "<=", "!=", ">", "<", NULL };
static const char *const assignments[] = { "=", "+=", "-=", NULL };

static ImmShownRule *
get_rule (ImmPieceEditor *self)
{
  return imm_popover_form_get_rule (IMM_POPOVER_FORM (self));
}

/* New pieces */

static gboolean
has_states (const ImmVariable *variable)
{
  return variable->kind == IMM_VARIABLE_VAR && imm_count_states (variable->type) > 0;
}

static gboolean
is_seen_number (const ImmVariable *variable)
{
  return variable->kind == IMM_VARIABLE_VAR && imm_type_is_number (variable->type);
}

static gboolean
is_own_number (const ImmVariable *variable)
{
  return variable->kind != IMM_VARIABLE_FLOW && imm_type_is_number (variable->type);
}

static gboolean
is_own (const ImmVariable *variable)
{
  return variable->kind != IMM_VARIABLE_FLOW;
}

/* It ends in NULL, and borrows the names. */
static const char **
list_names (const ImmModel *model, gboolean (*test) (const ImmVariable *variable))
{
  const char **names = g_new0 (const char *, model->n_variables + 2);
  guint n = 0;

  for (guint v = 0; v < model->n_variables; v++) {
    if (test (&model->variables[v]))
      names[n++] = model->variables[v].name;
  }
  return names;
}

static const char *
find_name (const ImmModel *model, gboolean (*test) (const ImmVariable *variable))
{
  g_autofree const char **names = list_names (model, test);

  return names[0];
}

gboolean
imm_piece_can_be_made (ImmPieceKind kind, const ImmRuleScope *scope)
{
  gboolean is_small = imm_space_can_be_pictured (&scope->model->space);

  switch (kind) {
  case IMM_PIECE_FROM:
  case IMM_PIECE_TO:
  case IMM_PIECE_COUNT:
    return scope->subject != NULL;
  case IMM_PIECE_PICTURE:
    return scope->subject && is_small;
  case IMM_PIECE_WEIGHTS:
    return find_name (scope->model, is_seen_number) && is_small;
  case IMM_PIECE_FLOW:
    return find_name (scope->model, is_own_number) != NULL;
  case IMM_PIECE_SET:
    return find_name (scope->model, is_own) != NULL;
  default:
    return TRUE;
  }
}

static const ImmPiece *
find_in_row (ImmPieceEditor *self, ImmPieceKind kind)
{
  const ImmRuleRow *row =
      self->place.row >= 0 ? imm_rule_table_get_row (self->table, (guint) self->place.row) : NULL;
  const GPtrArray *pieces = !row ? NULL : kind < IMM_PIECE_TO ? row->conditions : row->actions;
  int position = pieces ? imm_pieces_find (pieces, kind) : -1;

  return position >= 0 ? pieces->pdata[position] : NULL;
}

/* Most rules spread a state, so a condition starts from the one that its row leads to. */
static ImmPiece *
suggest_piece (ImmPieceEditor *self)
{
  const ImmModel *model = self->table->scope.model;
  const ImmVariable *subject = self->table->scope.subject;
  const ImmPiece *to = find_in_row (self, IMM_PIECE_TO);
  const char *number = find_name (model, is_own_number);
  ImmPiece *piece = imm_piece_new (self->place.kind, model);
  const char *variable = NULL, *relation = NULL, *value = "";

  piece->state = subject && subject->type->kind == IMM_TYPE_BOOL ? 1 : to ? to->state : 0;
  if (piece->kind == IMM_PIECE_COUNT || piece->kind == IMM_PIECE_PICTURE) {
    variable = subject ? subject->name : NULL;
    relation = ">=";
    value = piece->kind == IMM_PIECE_COUNT ? "1" : NULL;
  } else if (piece->kind == IMM_PIECE_COMPARISON) {
    variable = number ? number : "x";
    relation = ">";
    value = "0";
  } else if (piece->kind == IMM_PIECE_SET) {
    variable = number ? number : find_name (model, is_own);
    relation = "=";
  } else if (piece->kind == IMM_PIECE_WEIGHTS) {
    variable = find_name (model, is_seen_number);
    piece->source = g_strdup (variable);
    relation = "+=";
    value = imm_rule_find_variable (model, variable)->type->kind == IMM_TYPE_REAL ? "0.1" : NULL;
    for (guint d = 0; d < piece->n_cells; d++)
      piece->cells[d] = d + 1 < piece->n_cells ? 1 : -(double) d;
  } else if (piece->kind == IMM_PIECE_LET) {
    variable = "";
  } else if (piece->kind == IMM_PIECE_FROM || piece->kind == IMM_PIECE_TO) {
    piece->state = IMM_ANY_STATE;
    value = NULL;
  }
  piece->variable = g_strdup (variable);
  piece->relation = g_strdup (relation);
  piece->value = g_strdup (value);
  return piece;
}

/* Writing */

static int
choose_position (const GPtrArray *pieces, ImmPieceKind kind)
{
  const ImmPiece *last = pieces->len > 0 ? pieces->pdata[pieces->len - 1] : NULL;

  if (kind == IMM_PIECE_FROM || kind == IMM_PIECE_TO)
    return 0;
  return (int) pieces->len -
         (last && (last->kind == IMM_PIECE_CHANCE || last->kind == IMM_PIECE_DELAY));
}

/* Takes the piece over. With none, the one that was opened goes. */
static ImmPatch *
put (ImmPieceEditor *self, ImmPiece *piece, GError **error)
{
  const ImmProgram *program = imm_shown_rule_get_program (get_rule (self));
  ImmPiecePlace place = self->place;
  guint index = (guint) place.row;
  const ImmRuleRow *row = place.row >= 0 ? imm_rule_table_get_row (self->table, index) : NULL;
  g_autoptr (GPtrArray) conditions = imm_pieces_new (row ? row->conditions : NULL);
  g_autoptr (GPtrArray) actions = imm_pieces_new (row ? row->actions : NULL);
  GPtrArray *pieces = place.kind < IMM_PIECE_TO ? conditions : actions;

  if (place.position >= 0)
    g_ptr_array_remove_index (pieces, (guint) place.position);
  if (piece)
    g_ptr_array_insert (
        pieces, place.position >= 0 ? place.position : choose_position (pieces, place.kind), piece);
  if (!row)
    return imm_edit_add_row (program, self->table, -1, conditions, actions, error);
  if (row->form == IMM_RULE_ROW_STATEMENT && actions->len == 0)
    return imm_edit_remove_row (program, self->table, index, error);
  if (piece && self->wants_slider)
    return imm_edit_add_row_slider (program, self->table, index, conditions, actions, piece,
                                    self->slider_name, error);
  return imm_edit_set_row (program, self->table, index, conditions, actions, error);
}

/* Whether it says no more than having no such piece does. */
static gboolean
is_blank (const ImmPiece *piece)
{
  gboolean has_cell = FALSE;

  for (guint d = 0; d < piece->n_cells; d++)
    has_cell |= piece->cells[d] != IMM_ANY_STATE;
  if (piece->kind == IMM_PIECE_PICTURE)
    return !has_cell;
  if (piece->kind == IMM_PIECE_CHANCE || piece->kind == IMM_PIECE_DELAY)
    return !*piece->value;
  return piece->state == IMM_ANY_STATE;
}

static void
drop_if_empty (char **text)
{
  if (*text && !**text)
    g_clear_pointer (text, g_free);
}

static double
read_weight (const char *text)
{
  char *end;
  double weight = g_ascii_strtod (text, &end);

  return *end == '\0' ? weight : NAN;
}

static ImmPatch *
confirm (ImmPopoverForm *form, GError **error)
{
  ImmPieceEditor *self = IMM_PIECE_EDITOR (form);
  g_autoptr (ImmPiece) piece = imm_piece_copy (self->piece);
  char *end = NULL;
  double chance = piece->kind == IMM_PIECE_CHANCE ? g_ascii_strtod (piece->value, &end) : 0;

  if (end && *end == '\0' && !(chance >= 0 && chance <= 1)) {
    g_set_error_literal (error, IMM_EDIT_ERROR, IMM_EDIT_ERROR_REFUSED,
                         _ ("A chance is a number from 0 to 1. For 30%, write 0.3."));
    return NULL;
  }
  for (guint d = 0; self->weights && d < piece->n_cells; d++)
    piece->cells[d] = read_weight (self->weights[d]);
  drop_if_empty (&piece->source);
  if (piece->kind == IMM_PIECE_WEIGHTS)
    drop_if_empty (&piece->value);
  return put (self, is_blank (piece) ? NULL : g_steal_pointer (&piece), error);
}

static ImmPatch *
remove_piece (ImmPopoverForm *form, GError **error)
{
  return put (IMM_PIECE_EDITOR (form), NULL, error);
}

/* Controls */

static void
add_entry (ImmPieceEditor *self, const char *label, char **text, const char *placeholder)
{
  ImmPopoverForm *form = IMM_POPOVER_FORM (self);
  GtkWidget *entry = imm_popover_form_make_entry (form, label, text, placeholder);

  gtk_editable_set_width_chars (GTK_EDITABLE (entry),
                                CLAMP ((int) g_utf8_strlen (*text ? *text : "", -1), 24, 70));
  imm_popover_form_add (form, label, entry);
}

static void
add_names (ImmPieceEditor *self, const char *label, char **text,
           gboolean (*test) (const ImmVariable *variable))
{
  g_autofree const char **names = list_names (self->table->scope.model, test);

  if (!g_strv_contains (names, *text))
    add_entry (self, label, text, NULL);
  else
    imm_popover_form_add_choices (IMM_POPOVER_FORM (self), label, text, names, NULL);
}

static void
on_slider_asked (ImmPieceEditor *self)
{
  self->wants_slider = TRUE;
  imm_popover_form_confirm (IMM_POPOVER_FORM (self));
  self->wants_slider = FALSE;
}

static void
add_slider_offer (ImmPieceEditor *self, const char *stem)
{
  ImmPopoverForm *form = IMM_POPOVER_FORM (self);
  const ImmPiece *to = find_in_row (self, IMM_PIECE_TO);
  const ImmVariable *subject = self->table->scope.subject;
  g_autofree char *named = to && subject->type->kind == IMM_TYPE_ENUM
                               ? g_strconcat (subject->type->members[to->state], "_", stem, NULL)
                               : g_strdup (stem);
  GtkWidget *box, *button, *entry;

  if (self->place.row < 0 ||
      (self->piece->value && *self->piece->value && isnan (read_weight (self->piece->value))))
    return;
  self->slider_name = imm_unused_name (self->table->scope.model->node->parent, named);
  box = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 6);
  entry = imm_popover_form_make_entry (form, _ ("Name of the slider"), &self->slider_name, NULL);
  button = gtk_button_new_with_label (_ ("Make a Slider"));
  gtk_widget_set_hexpand (entry, TRUE);
  gtk_widget_set_tooltip_text (button,
                               _ ("Make the number a parameter, with a slider in the dashboard"));
  g_signal_connect_swapped (button, "clicked", G_CALLBACK (on_slider_asked), self);
  g_signal_handlers_disconnect_by_func (entry, imm_popover_form_confirm, form);
  g_signal_connect_swapped (entry, "activate", G_CALLBACK (on_slider_asked), self);
  gtk_box_append (GTK_BOX (box), entry);
  gtk_box_append (GTK_BOX (box), button);
  imm_popover_form_add (form, _ ("To vary it in a run, give it a name"), box);
}

static int
get_number (gpointer button)
{
  return GPOINTER_TO_INT (g_object_get_data (button, NUMBER_KEY));
}

static void
show_picture (ImmPieceEditor *self)
{
  const ImmModel *model = self->table->scope.model;
  const ImmVariable *variable = imm_rule_find_variable (model, self->piece->variable);
  ImmLayer layer = imm_layer_of_variable (model, variable);

  for (guint d = 0; d < self->pictured->len; d++) {
    int state = (int) self->piece->cells[d];
    g_autofree char *name =
        state >= 0 ? imm_state_describe (variable, state) : g_strdup (_ ("anything"));
    g_autofree char *label =
        g_strdup_printf (_ ("Pictured %s: %s"), imm_direction_describe (&model->space, d), name);

    imm_swatch_show_state (gtk_button_get_child (self->pictured->pdata[d]), &layer, state);
    imm_widget_set_label (self->pictured->pdata[d], label);
  }
}

static void
on_state_clicked (ImmPieceEditor *self, GObject *button)
{
  const ImmVariable *variable = g_object_get_data (button, VARIABLE_KEY);
  ImmPiece *piece = self->piece;

  if (piece->variable && !g_str_equal (piece->variable, variable->name)) {
    g_free (piece->variable);
    piece->variable = g_strdup (variable->name);
    for (guint d = 0; d < piece->n_cells; d++)
      piece->cells[d] = IMM_ANY_STATE;
  }
  if (piece->kind == IMM_PIECE_PICTURE) {
    self->brush = get_number (button);
    show_picture (self);
    return;
  }
  piece->state = get_number (button);
  imm_popover_form_touch (IMM_POPOVER_FORM (self));
  if (piece->kind != IMM_PIECE_COUNT)
    imm_popover_form_confirm (IMM_POPOVER_FORM (self));
}

static void
add_state_button (ImmPieceEditor *self, GtkWidget *grid, const ImmVariable *variable, int state,
                  const char *label)
{
  const char *chosen = self->piece->variable;
  GtkWidget *button = gtk_toggle_button_new ();
  g_autofree char *name = label ? g_strdup (label) : imm_state_describe (variable, state);

  gtk_button_set_child (GTK_BUTTON (button),
                        label ? GTK_WIDGET (imm_text_label_new (label, ""))
                              : imm_state_label_new (get_rule (self), variable, state));
  imm_widget_set_label (button, name);
  imm_button_grid_add (grid, button, 3);
  gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (button),
                                state == (self->pictured ? self->brush : self->piece->state) &&
                                    (!chosen || g_str_equal (chosen, variable->name)));
  g_object_set_data (G_OBJECT (button), NUMBER_KEY, GINT_TO_POINTER (state));
  g_object_set_data (G_OBJECT (button), VARIABLE_KEY, (ImmVariable *) variable);
  g_signal_connect_swapped (button, "clicked", G_CALLBACK (on_state_clicked), self);
}

/* With a label for no state, they are the subject's; otherwise all that a neighbour can show. */
static void
add_states (ImmPieceEditor *self, const char *label, const char *no_state)
{
  const ImmRuleScope *scope = &self->table->scope;
  GtkWidget *grid = imm_button_grid_new ();

  for (guint v = 0; v < scope->model->n_variables; v++) {
    const ImmVariable *variable = &scope->model->variables[v];
    int n_states = (int) MIN (imm_count_states (variable->type), MOST_OFFERED_STATES);

    if (no_state ? variable != scope->subject : !has_states (variable))
      continue;
    for (int state = 0; state < n_states; state++)
      add_state_button (self, grid, variable, state, NULL);
  }
  if (no_state)
    add_state_button (self, grid, scope->subject, IMM_ANY_STATE, no_state);
  imm_popover_form_add (IMM_POPOVER_FORM (self), label, grid);
}

static void
on_pictured_clicked (ImmPieceEditor *self, GObject *button)
{
  double *cell = &self->piece->cells[get_number (button)];

  *cell = *cell == self->brush ? IMM_ANY_STATE : self->brush;
  imm_popover_form_touch (IMM_POPOVER_FORM (self));
  show_picture (self);
}

static GtkWidget *
make_pictured (guint direction, gpointer data)
{
  ImmPieceEditor *self = data;
  GtkWidget *button;

  if (direction + 1 == self->piece->n_cells)
    return g_object_new (GTK_TYPE_LABEL, "label", "◎", "tooltip-text",
                         _ ("The cell itself. Its state is under From."), NULL);
  button =
      g_object_new (GTK_TYPE_BUTTON, "child", imm_swatch_new (get_rule (self), PICTURE_CELL), NULL);
  gtk_widget_add_css_class (button, "neighbour");
  g_object_set_data (G_OBJECT (button), NUMBER_KEY, GINT_TO_POINTER ((int) direction));
  g_signal_connect_swapped (button, "clicked", G_CALLBACK (on_pictured_clicked), self);
  g_ptr_array_add (self->pictured, button);
  return button;
}

static void
on_rotation_toggled (ImmPieceEditor *self, GtkCheckButton *check)
{
  self->piece->in_any_rotation = gtk_check_button_get_active (check);
  imm_popover_form_touch (IMM_POPOVER_FORM (self));
}

static void
add_picture (ImmPieceEditor *self)
{
  const ImmSpace *space = &self->table->scope.model->space;
  ImmPopoverForm *form = IMM_POPOVER_FORM (self);
  g_autofree double *scratch = g_new0 (double, space->n_directions);
  GtkWidget *check = g_object_new (GTK_TYPE_CHECK_BUTTON, "label", _ ("In any rotation"), "active",
                                   self->piece->in_any_rotation, "sensitive",
                                   imm_neighbourhood_turn (space, scratch), NULL);

  self->pictured = g_ptr_array_new ();
  self->brush = self->piece->state;
  for (guint d = 0; d < space->n_directions; d++) {
    if (self->piece->cells[d] != IMM_ANY_STATE)
      self->brush = (int) self->piece->cells[d];
  }
  add_states (self, _ ("Choose a state"), NULL);
  imm_popover_form_add (form, _ ("Click the neighbours that must be in it"),
                        imm_neighbourhood_grid_new (space, 2, make_pictured, self));
  imm_popover_form_add (form, NULL, check);
  g_signal_connect_swapped (check, "toggled", G_CALLBACK (on_rotation_toggled), self);
  show_picture (self);
}

static GtkWidget *
make_weight (guint direction, gpointer data)
{
  ImmPieceEditor *self = data;
  g_autofree char *label = g_strdup_printf (
      _ ("Weight of %s"), imm_direction_describe (&self->table->scope.model->space, direction));
  GString *weight = g_string_new (NULL);
  GtkWidget *entry;

  imm_real_append (weight, self->piece->cells[direction]);
  self->weights[direction] = g_string_free (weight, FALSE);
  entry =
      imm_popover_form_make_entry (IMM_POPOVER_FORM (self), label, &self->weights[direction], "0");
  g_object_set (entry, "width-chars", 4, "max-width-chars", 4, "xalign", 0.5, "tooltip-text", label,
                NULL);
  if (direction + 1 == self->piece->n_cells)
    gtk_widget_add_css_class (entry, "own-cell");
  return entry;
}

static void
add_weights (ImmPieceEditor *self)
{
  ImmPopoverForm *form = IMM_POPOVER_FORM (self);
  g_autofree const char **sources = list_names (self->table->scope.model, is_seen_number);
  g_autofree char *label = g_strdup_printf (
      sources[1] ? _ ("with these weights") : _ ("the sum of %s with these weights"), sources[0]);

  self->weights = g_new0 (char *, self->piece->n_cells + 1);
  if (sources[1] || !g_str_equal (self->piece->variable, self->piece->source))
    add_names (self, _ ("Variable"), &self->piece->variable, is_own_number);
  imm_popover_form_add_choices (form, NULL, &self->piece->relation, assignments,
                                imm_assignment_describe);
  if (sources[1])
    add_names (self, _ ("the sum of"), &self->piece->source, is_seen_number);
  imm_popover_form_add (
      form, label,
      imm_neighbourhood_grid_new (&self->table->scope.model->space, 2, make_weight, self));
  add_entry (self, _ ("Times"), &self->piece->value, "1");
  add_slider_offer (self, "rate");
}

static const char *
describe_source (const char *name)
{
  return *name ? name : _ ("nothing");
}

static void
add_flow (ImmPieceEditor *self)
{
  g_autofree const char **sources = list_names (self->table->scope.model, is_own_number);

  sources[g_strv_length ((char **) sources)] = "";
  add_entry (self, _ ("Amount to the neighbour in direction d"), &self->piece->value, NULL);
  imm_popover_form_add_choices (IMM_POPOVER_FORM (self), _ ("Take it out of"), &self->piece->source,
                                sources, describe_source);
}

static void
add_controls (ImmPieceEditor *self)
{
  ImmPopoverForm *form = IMM_POPOVER_FORM (self);
  ImmPiece *piece = self->piece;

  switch (piece->kind) {
  case IMM_PIECE_FROM:
    add_states (self, _ ("The row is for cells that are"), _ ("anything"));
    break;
  case IMM_PIECE_TO:
    add_states (self, _ ("The cell becomes"), _ ("unchanged"));
    break;
  case IMM_PIECE_COUNT:
    imm_popover_form_add_choices (form, NULL, &piece->relation, relations,
                                  imm_count_relation_describe);
    add_entry (self, _ ("Number of neighbours"), &piece->value, _ ("3, or a list such as 2, 3"));
    add_states (self, _ ("That are"), NULL);
    add_slider_offer (self, "needed");
    break;
  case IMM_PIECE_COMPARISON:
    add_entry (self, _ ("Compare"), &piece->variable, _ ("A variable, or mean(nb.u)"));
    imm_popover_form_add_choices (form, NULL, &piece->relation, relations, imm_relation_get_sign);
    add_entry (self, _ ("With"), &piece->value, NULL);
    add_slider_offer (self, "threshold");
    break;
  case IMM_PIECE_PICTURE:
    add_picture (self);
    break;
  case IMM_PIECE_CHANCE:
    add_entry (self, _ ("Chance, from 0 to 1"), &piece->value, _ ("Always"));
    add_slider_offer (self, "chance");
    break;
  case IMM_PIECE_DELAY:
    add_entry (self, _ ("Time until the change"), &piece->value, _ ("The space’s delay"));
    add_slider_offer (self, "delay");
    break;
  case IMM_PIECE_TEST:
    add_entry (self, _ ("Condition"), &piece->value, _ ("Such as x < 3 or y < 3"));
    break;
  case IMM_PIECE_SET:
    add_names (self, _ ("Variable"), &piece->variable, is_own);
    imm_popover_form_add_choices (form, NULL, &piece->relation, assignments,
                                  imm_assignment_describe);
    add_entry (self, _ ("Value"), &piece->value, _ ("A number, or mean(nb.u)"));
    add_slider_offer (self, "amount");
    break;
  case IMM_PIECE_WEIGHTS:
    add_weights (self);
    break;
  case IMM_PIECE_FLOW:
    add_flow (self);
    break;
  case IMM_PIECE_LET:
    add_entry (self, _ ("Name"), &piece->variable, NULL);
    add_entry (self, _ ("Stands for"), &piece->value, NULL);
    break;
  case IMM_PIECE_CODE:
    imm_popover_form_add_code (form, _ ("Code of the row"), &piece->value);
    break;
  }
}

static void
imm_piece_editor_finalize (GObject *object)
{
  ImmPieceEditor *self = IMM_PIECE_EDITOR (object);

  imm_piece_free (self->piece);
  g_strfreev (self->weights);
  g_free (self->slider_name);
  g_clear_pointer (&self->pictured, g_ptr_array_unref);
  G_OBJECT_CLASS (imm_piece_editor_parent_class)->finalize (object);
}

static void
imm_piece_editor_class_init (ImmPieceEditorClass *class)
{
  G_OBJECT_CLASS (class)->finalize = imm_piece_editor_finalize;
  IMM_POPOVER_FORM_CLASS (class)->confirm = confirm;
  IMM_POPOVER_FORM_CLASS (class)->remove = remove_piece;
}

static void
imm_piece_editor_init (ImmPieceEditor *self)
{
}

void
imm_piece_editor_pop_up (ImmShownRule *rule, GtkWidget *anchor, ImmPiecePlace place)
{
  ImmPieceEditor *self = g_object_new (IMM_TYPE_PIECE_EDITOR, NULL);
  gboolean is_state = place.kind == IMM_PIECE_FROM || place.kind == IMM_PIECE_TO;

  imm_popover_form_set_rule (IMM_POPOVER_FORM (self), rule);
  self->table = imm_shown_rule_get_table (rule);
  self->place = place;
  if (place.position < 0) {
    self->piece = suggest_piece (self);
  } else {
    const ImmRuleRow *row = imm_rule_table_get_row (self->table, (guint) place.row);

    self->piece = imm_piece_copy (
        (place.kind < IMM_PIECE_TO ? row->conditions : row->actions)->pdata[place.position]);
  }
  add_controls (self);
  imm_popover_form_present (IMM_POPOVER_FORM (self), anchor,
                            is_state             ? IMM_FORM_PICKS
                            : place.position < 0 ? IMM_FORM_ADDS
                                                 : IMM_FORM_CHANGES);
}
