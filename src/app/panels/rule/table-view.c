#include "app/panels/rule/table-view.h"

#include <glib/gi18n.h>
#include <string.h>

#include "app/panels/rule/neighbourhood-grid.h"
#include "app/panels/rule/piece-editor.h"
#include "app/panels/rule/rule-words.h"
#include "app/panels/rule/table-commands.h"
#include "app/widgets/helpers.h"
#include "app/widgets/source-style.h"
#include "base/abbreviation.h"
#include "edit/rule/neighbourhood.h"

#define MOST_ROWS 150
#define INDENT 14
#define DEEPEST_INDENT 4
#define PICTURE_CELL 9
/* Conditions with more letters than this stand one below the other. */
#define LONGEST_LINE 44
#define PLACE_KEY "imm-place"

typedef enum {
  COLUMN_LEAD,
  COLUMN_FROM,
  COLUMN_TO,
  COLUMN_CHANCE,
  COLUMN_DELAY,
  COLUMN_MENU,
  N_COLUMNS
} Column;

/* A widget that shows how the sample cell fared with a row, or with one of its conditions. */
typedef struct {
  GtkWidget *widget;
  guint row;
  int condition; /* -1 for the row */
} Mark;

#define IMM_TYPE_TABLE_VIEW (imm_table_view_get_type ())
G_DECLARE_FINAL_TYPE (ImmTableView, imm_table_view, IMM, TABLE_VIEW, GtkBox)

struct _ImmTableView {
  GtkBox parent_instance;
  ImmShownRule *rule;
  AdwBin *heading;
  GtkScrolledWindow *scroller;
  GtkBox *rows;
  GtkSizeGroup *columns[N_COLUMNS];
  GArray *marks;  /* Mark */
  guint revision; /* of the table that is drawn */
  guint n_rows;
  guint drawing; /* an idle source */

  /* The button that was used last, which gets the keyboard back in the new table. */
  ImmPiecePlace used;
  gboolean wants_focus;
  GtkWidget *focus;
  GtkWidget *to_reveal; /* weak */
};

G_DEFINE_FINAL_TYPE (ImmTableView, imm_table_view, GTK_TYPE_BOX)

/* In the place of a button that stands for no piece. */
enum {
  ADDS_CONDITION = -2,
  OPENS_MENU = -3,
};

static const ImmRuleTable *
get_table (ImmTableView *self)
{
  return imm_shown_rule_get_table (self->rule);
}

static gboolean
has_delays (ImmTableView *self)
{
  return !get_table (self)->scope.model->space.step &&
         imm_shown_rule_get_block (self->rule) != IMM_INIT_BLOCK;
}

/* Buttons */

static void
on_clicked (ImmTableView *self, GtkWidget *button)
{
  ImmPiecePlace place = *(ImmPiecePlace *) g_object_get_data (G_OBJECT (button), PLACE_KEY);

  if (!imm_shown_rule_can_edit (self->rule, self->revision))
    return;
  self->used = place;
  self->wants_focus = TRUE;
  if (place.position == ADDS_CONDITION)
    imm_rule_offer_conditions (self->rule, button, (guint) place.row);
  else if (place.position == OPENS_MENU)
    imm_rule_offer_row_commands (self->rule, button, (guint) place.row);
  else
    imm_piece_editor_pop_up (self->rule, button, place);
}

static GtkWidget *
make_button (ImmTableView *self, ImmPiecePlace place, GtkWidget *child, const char *role,
             const char *words)
{
  GtkWidget *button = g_object_new (GTK_TYPE_BUTTON, "child", child, "valign", GTK_ALIGN_CENTER,
                                    "halign", GTK_ALIGN_START, NULL);
  /* Translators: for a screen reader, as in "Row 2 from: burning". */
  g_autofree char *name = g_strdup_printf (_ ("Row %d %s"), place.row + 1, role);
  g_autofree char *label = g_strconcat (name, words ? ": " : NULL, words, NULL);

  imm_widget_set_label (button, label);
  g_object_set_data_full (G_OBJECT (button), PLACE_KEY, g_memdup2 (&place, sizeof place), g_free);
  g_signal_connect_swapped (button, "clicked", G_CALLBACK (on_clicked), self);
  if (place.row == self->used.row &&
      (!self->focus || (place.kind == self->used.kind &&
                        (place.position == self->used.position || self->used.position == -1))))
    self->focus = button;
  return button;
}

static GtkWidget *
make_words (const char *words, gboolean is_code)
{
  GtkLabel *label = imm_text_label_new (words, is_code ? "monospace" : "");
  g_autoptr (PangoAttrList) colors = is_code ? imm_source_highlight (words) : NULL;

  g_object_set (label, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, "attributes", colors,
                "width-chars", (int) MIN (g_utf8_strlen (words, -1), 10), NULL);
  return GTK_WIDGET (label);
}

typedef struct {
  ImmShownRule *rule;
  const ImmPiece *piece;
} Picture;

static GtkWidget *
make_pictured (guint direction, gpointer data)
{
  const Picture *picture = data;
  const ImmModel *model = imm_shown_rule_get_table (picture->rule)->scope.model;
  ImmLayer layer =
      imm_layer_of_variable (model, imm_rule_find_variable (model, picture->piece->variable));
  GtkWidget *swatch = imm_swatch_new (picture->rule, PICTURE_CELL);

  imm_swatch_show_state (swatch, &layer, (int) picture->piece->cells[direction]);
  gtk_widget_set_opacity (swatch, direction < model->space.n_directions);
  return swatch;
}

static GtkWidget *
make_weight (guint direction, gpointer data)
{
  const ImmPiece *piece = ((const Picture *) data)->piece;
  g_autofree char *weight = imm_abbreviate_number (piece->cells[direction]);
  GtkWidget *label = gtk_label_new (weight);

  gtk_widget_add_css_class (label, "weight");
  if (direction + 1 == piece->n_cells)
    gtk_widget_add_css_class (label, "own-cell");
  return label;
}

static GtkWidget *
make_piece (ImmTableView *self, guint row, guint position, const ImmPiece *piece, const char *role)
{
  const ImmRuleScope *scope = &get_table (self)->scope;
  g_autofree char *words = imm_piece_describe (piece, scope);
  GtkBox *box = GTK_BOX (gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 6));
  gboolean is_state = piece->kind == IMM_PIECE_FROM || piece->kind == IMM_PIECE_TO;
  Picture picture = { self->rule, piece };

  if (piece->kind == IMM_PIECE_PICTURE)
    gtk_box_append (box,
                    imm_neighbourhood_grid_new (&scope->model->space, 1, make_pictured, &picture));
  gtk_box_append (box, is_state ? imm_state_label_new (self->rule, scope->subject, piece->state)
                                : make_words (words, piece->kind == IMM_PIECE_CODE ||
                                                         piece->kind == IMM_PIECE_TEST));
  if (piece->kind == IMM_PIECE_WEIGHTS)
    gtk_box_append (box,
                    imm_neighbourhood_grid_new (&scope->model->space, 2, make_weight, &picture));
  if (imm_piece_is_condition (piece)) {
    Mark mark = { g_object_new (GTK_TYPE_LABEL, "width-chars", 1, NULL), row, (int) position };

    gtk_box_append (box, mark.widget);
    g_array_append_val (self->marks, mark);
  }
  return make_button (self, (ImmPiecePlace){ (int) row, (int) position, piece->kind },
                      GTK_WIDGET (box), role, words);
}

/* Columns */

static void
add_cell (ImmTableView *self, GtkBox *line, Column column, GtkWidget *content)
{
  GtkWidget *cell = g_object_new (ADW_TYPE_BIN, "child", content, "hexpand", FALSE, NULL);

  gtk_size_group_add_widget (self->columns[column], cell);
  gtk_box_append (line, cell);
}

/* The row's first piece of that kind, or a faint button for one. */
static GtkWidget *
make_column_piece (ImmTableView *self, guint index, ImmPieceKind kind, const char *role,
                   const char *absent)
{
  const ImmRuleRow *row = imm_rule_table_get_row (get_table (self), index);
  const GPtrArray *pieces = kind < IMM_PIECE_TO ? row->conditions : row->actions;
  int position = imm_pieces_find (pieces, kind);
  GtkWidget *button;

  if (position >= 0)
    return make_piece (self, index, (guint) position, pieces->pdata[position], role);
  if (kind >= IMM_PIECE_TO && row->has_rows)
    return NULL;
  button = make_button (self, (ImmPiecePlace){ (int) index, -1, kind }, gtk_label_new (absent),
                        role, absent);
  gtk_widget_add_css_class (button, "absent");
  return button;
}

static gboolean
has_column (ImmTableView *self, const GPtrArray *pieces, guint position)
{
  ImmPieceKind kind = ((const ImmPiece *) pieces->pdata[position])->kind;

  return (kind == IMM_PIECE_FROM || kind == IMM_PIECE_TO || kind == IMM_PIECE_CHANCE ||
          (kind == IMM_PIECE_DELAY && has_delays (self))) &&
         imm_pieces_find (pieces, kind) == (int) position;
}

static GtkWidget *
make_condition_adder (ImmTableView *self, guint index, gboolean is_first)
{
  GtkWidget *button =
      make_button (self, (ImmPiecePlace){ (int) index, ADDS_CONDITION, IMM_PIECE_COUNT },
                   gtk_label_new (is_first ? _ ("+ condition") : "+"), _ ("add a condition"), NULL);

  gtk_widget_add_css_class (button, "absent");
  gtk_widget_set_tooltip_text (button, _ ("Add a Condition"));
  return button;
}

static GtkWidget *
make_conditions (ImmTableView *self, guint index)
{
  const GPtrArray *conditions = imm_rule_table_get_row (get_table (self), index)->conditions;
  GtkWidget *pieces = g_object_new (GTK_TYPE_BOX, "spacing", 3, "valign", GTK_ALIGN_CENTER, NULL);
  GtkWidget *box = g_object_new (GTK_TYPE_BOX, "spacing", 3, "hexpand", TRUE, NULL);
  gsize length = 0;

  for (guint i = 0; i < conditions->len; i++) {
    g_autofree char *words = imm_piece_describe (conditions->pdata[i], &get_table (self)->scope);

    if (has_column (self, conditions, i))
      continue;
    gtk_box_append (GTK_BOX (pieces),
                    make_piece (self, index, i, conditions->pdata[i], _ ("when")));
    length += strlen (words);
  }
  if (length > LONGEST_LINE)
    gtk_orientable_set_orientation (GTK_ORIENTABLE (pieces), GTK_ORIENTATION_VERTICAL);
  gtk_widget_set_visible (pieces, length > 0);
  gtk_box_append (GTK_BOX (box), pieces);
  gtk_box_append (GTK_BOX (box), make_condition_adder (self, index, length == 0));
  return box;
}

static void
add_columns (ImmTableView *self, GtkBox *line, guint index)
{
  const ImmRuleRow *row = imm_rule_table_get_row (get_table (self), index);

  if (get_table (self)->scope.subject) {
    add_cell (self, line, COLUMN_FROM,
              make_column_piece (self, index, IMM_PIECE_FROM, _ ("from"),
                                 row->parent >= 0 ? _ ("as above") : _ ("anything")));
    add_cell (self, line, COLUMN_TO,
              make_column_piece (self, index, IMM_PIECE_TO, _ ("to"), _ ("unchanged")));
  }
  gtk_box_append (line, make_conditions (self, index));
  add_cell (self, line, COLUMN_CHANCE,
            make_column_piece (self, index, IMM_PIECE_CHANCE, _ ("chance"), _ ("always")));
  if (has_delays (self))
    add_cell (self, line, COLUMN_DELAY,
              make_column_piece (self, index, IMM_PIECE_DELAY, _ ("delay"), _ ("usual")));
}

static GtkWidget *
make_lead (const ImmRuleRow *row, guint index)
{
  const char *word = row->is_otherwise ? (row->conditions->len > 0 ? _ ("else if") : _ ("else"))
                     : row->conditions->len > 0 ? _ ("if")
                                                : "";
  g_autofree char *text = g_strdup_printf ("%u  %s", index + 1, word);
  GtkWidget *label = GTK_WIDGET (imm_text_label_new (text, "lead"));

  gtk_widget_set_margin_start (label, INDENT * (int) MIN (row->depth, DEEPEST_INDENT));
  return label;
}

static GtkBox *
add_line (ImmTableView *self, GtkBox *parent, GtkWidget *lead)
{
  GtkBox *line = GTK_BOX (gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 6));

  add_cell (self, line, COLUMN_LEAD, lead);
  gtk_box_append (parent, GTK_WIDGET (line));
  return line;
}

static gboolean
on_row_key (GtkWidget *widget, guint key, guint code, GdkModifierType modifiers)
{
  ImmTableView *self = IMM_TABLE_VIEW (gtk_widget_get_ancestor (widget, IMM_TYPE_TABLE_VIEW));
  guint index = GPOINTER_TO_UINT (g_object_get_data (G_OBJECT (widget), PLACE_KEY));

  if (!(modifiers & GDK_ALT_MASK) || (key != GDK_KEY_Up && key != GDK_KEY_Down) ||
      self->revision != imm_shown_rule_get_revision (self->rule))
    return GDK_EVENT_PROPAGATE;
  self->used = (ImmPiecePlace){ imm_rule_move_row (self->rule, index, key == GDK_KEY_Up ? -1 : 1),
                                OPENS_MENU, IMM_PIECE_CODE };
  self->wants_focus = TRUE;
  return GDK_EVENT_STOP;
}

static void
add_row (ImmTableView *self, guint index)
{
  const ImmRuleRow *row = imm_rule_table_get_row (get_table (self), index);
  GtkBox *box = GTK_BOX (gtk_box_new (GTK_ORIENTATION_VERTICAL, 2));
  GtkBox *line = add_line (self, box, make_lead (row, index));
  const ImmPiece *only = row->form == IMM_RULE_ROW_STATEMENT ? row->actions->pdata[0] : NULL;
  gboolean is_formula = only && only->kind != IMM_PIECE_TO;
  GtkWidget *menu =
      make_button (self, (ImmPiecePlace){ (int) index, OPENS_MENU, IMM_PIECE_CODE },
                   gtk_image_new_from_icon_name ("view-more-symbolic"), _ ("menu"), NULL);
  Mark mark = { GTK_WIDGET (box), index, -1 };

  if (is_formula) {
    gtk_box_append (line, make_piece (self, index, 0, only, _ ("does")));
    gtk_box_append (line, g_object_new (GTK_TYPE_BOX, "hexpand", TRUE, NULL));
    if (only->kind != IMM_PIECE_LET)
      gtk_box_append (line, make_condition_adder (self, index, TRUE));
  } else {
    add_columns (self, line, index);
  }
  gtk_widget_add_css_class (menu, "flat");
  gtk_widget_set_tooltip_text (menu, _ ("Move, Extend or Remove the Row"));
  add_cell (self, line, COLUMN_MENU, menu);
  for (guint i = 0; i < row->actions->len && !is_formula; i++) {
    if (!has_column (self, row->actions, i))
      gtk_box_append (
          add_line (self, box,
                    g_object_new (GTK_TYPE_LABEL, "label", _ ("then"), "xalign", 1.0, "css-classes",
                                  (const char *[]){ "lead", NULL }, NULL)),
          make_piece (self, index, i, row->actions->pdata[i], _ ("does")));
  }

  gtk_widget_add_css_class (GTK_WIDGET (box), "rule-row");
  g_object_set_data (G_OBJECT (box), PLACE_KEY, GUINT_TO_POINTER (index));
  imm_widget_listen (GTK_WIDGET (box), gtk_event_controller_key_new (), "key-pressed",
                     G_CALLBACK (on_row_key));
  g_array_append_val (self->marks, mark);
  gtk_box_append (self->rows, GTK_WIDGET (box));
}

static GtkWidget *
make_title (const char *title, const char *tooltip)
{
  GtkWidget *label = GTK_WIDGET (imm_text_label_new (title, "caption-heading dim-label title"));

  gtk_widget_set_tooltip_text (label, tooltip);
  return label;
}

static GtkWidget *
make_heading (ImmTableView *self)
{
  GtkBox *box = GTK_BOX (gtk_box_new (GTK_ORIENTATION_VERTICAL, 0));
  GtkBox *line = add_line (self, box, NULL);
  GtkWidget *when = make_title (_ ("When"), _ ("All of a row’s conditions must hold"));

  if (get_table (self)->scope.subject) {
    add_cell (self, line, COLUMN_FROM,
              make_title (_ ("From"), _ ("The state that the cell is in")));
    add_cell (self, line, COLUMN_TO, make_title (_ ("To"), _ ("The state that it goes to")));
  }
  gtk_widget_set_hexpand (when, TRUE);
  gtk_box_append (line, when);
  add_cell (self, line, COLUMN_CHANCE,
            make_title (_ ("Chance"), _ ("Drawn anew each time that the conditions hold")));
  if (has_delays (self))
    add_cell (self, line, COLUMN_DELAY, make_title (_ ("After"), _ ("How long the change takes")));
  add_cell (self, line, COLUMN_MENU, NULL);
  gtk_widget_add_css_class (GTK_WIDGET (box), "rule-heading");
  return GTK_WIDGET (box);
}

static char *
describe_cells (const ImmRuleScope *scope)
{
  g_autoptr (GString) states = g_string_new (NULL);

  if (!scope->subject)
    return g_strdup (_ ("Press Add Row to give a variable its value."));
  for (guint i = 0; i < MIN (imm_count_states (scope->subject->type), 8); i++) {
    g_autofree char *state = imm_state_describe (scope->subject, (int) i);

    g_string_append_printf (states, "%s%s", i > 0 ? ", " : "", state);
  }
  return g_strdup_printf (_ ("A cell is one of: %s.\nPress Add Row to say when it changes from one "
                             "to another."),
                          states->str);
}

static void
add_note (ImmTableView *self, const char *text, const char *classes)
{
  GtkLabel *label = imm_text_label_new (text, classes);

  g_object_set (label, "wrap", TRUE, "xalign", 0.5, "justify", GTK_JUSTIFY_CENTER, "margin-top", 18,
                "margin-bottom", 6, NULL);
  gtk_box_append (self->rows, GTK_WIDGET (label));
}

static void
add_empty_state (ImmTableView *self)
{
  const ImmModel *model = get_table (self)->scope.model;
  g_autofree char *text = describe_cells (&get_table (self)->scope);
  gboolean is_init = imm_shown_rule_get_block (self->rule) == IMM_INIT_BLOCK;

  add_note (self,
            is_init ? _ ("Every cell starts with its declared values.\nPress Add Row to give some "
                         "of them others, for example by chance.")
                    : text,
            "");
  if (is_init || model->n_variables > 1 || model->space.init || model->space.n_turns > 1)
    return;
  add_note (self, _ ("Or first choose what else the cells can be:"), "dim-label");
  gtk_box_append (self->rows, imm_cell_kind_buttons_new (self->rule));
}

/* Marks */

static gboolean
reveal (GtkWidget *widget, GdkFrameClock *clock, gpointer data)
{
  ImmTableView *self = IMM_TABLE_VIEW (widget);
  graphene_rect_t place;

  if (!self->to_reveal ||
      !gtk_widget_compute_bounds (self->to_reveal, GTK_WIDGET (self->rows), &place))
    return G_SOURCE_REMOVE;
  if (gtk_widget_get_height (self->to_reveal) == 0)
    return G_SOURCE_CONTINUE;
  gtk_adjustment_clamp_page (gtk_scrolled_window_get_vadjustment (self->scroller), place.origin.y,
                             place.origin.y + place.size.height);
  g_clear_weak_pointer (&self->to_reveal);
  return G_SOURCE_REMOVE;
}

/* It scrolls once the row has a place. */
static void
reveal_later (ImmTableView *self, GtkWidget *row)
{
  if (!self->to_reveal)
    gtk_widget_add_tick_callback (GTK_WIDGET (self), reveal, NULL, NULL);
  g_set_weak_pointer (&self->to_reveal, row);
}

static void
show_marks (ImmTableView *self)
{
  const ImmRuleOutcome *outcome = imm_shown_rule_get_outcome (self->rule);

  for (guint i = 0; i < self->marks->len; i++) {
    const Mark *mark = &g_array_index (self->marks, Mark, i);
    ImmVerdict verdict =
        !outcome ? IMM_VERDICT_NOT_TRIED
        : mark->condition < 0
            ? imm_rule_outcome_get_row (outcome, mark->row)->verdict
            : imm_rule_outcome_get_condition (outcome, mark->row, (guint) mark->condition)->verdict;
    gboolean holds = verdict == IMM_VERDICT_HOLDS;

    if (mark->condition >= 0) {
      gtk_label_set_text (GTK_LABEL (mark->widget), holds                          ? "✓"
                                                    : verdict == IMM_VERDICT_FAILS ? "✗"
                                                                                   : "");
      gtk_widget_set_css_classes (mark->widget,
                                  (const char *[]){ holds ? "success" : "dim-label", NULL });
    } else if (holds && imm_rule_table_get_row (get_table (self), mark->row)->form !=
                            IMM_RULE_ROW_STATEMENT) {
      gtk_widget_add_css_class (mark->widget, "applies");
    } else {
      gtk_widget_remove_css_class (mark->widget, "applies");
    }
  }
}

static void
on_tried (ImmTableView *self)
{
  if (self->revision != imm_shown_rule_get_revision (self->rule))
    return;
  show_marks (self);
  for (GtkWidget *row = gtk_widget_get_last_child (GTK_WIDGET (self->rows)); row;
       row = gtk_widget_get_prev_sibling (row)) {
    if (gtk_widget_has_css_class (row, "applies")) {
      reveal_later (self, row);
      return;
    }
  }
}

static gboolean
draw_table (gpointer data)
{
  ImmTableView *self = data;
  const ImmRuleTable *table = get_table (self);
  guint n_rows = table ? table->rows->len : 0;
  gboolean has_columns = FALSE;

  self->drawing = 0;
  self->revision = imm_shown_rule_get_revision (self->rule);
  self->focus = NULL;
  g_array_set_size (self->marks, 0);
  imm_box_clear (self->rows);
  adw_bin_set_child (self->heading, NULL);
  if (table && n_rows == 0)
    add_empty_state (self);
  if (n_rows > MOST_ROWS)
    add_note (self, _ ("This rule has too many rows to draw. Press Code to edit it."), "");
  for (guint i = 0; i < n_rows && n_rows <= MOST_ROWS; i++) {
    const ImmRuleRow *row = imm_rule_table_get_row (table, i);

    add_row (self, i);
    has_columns |=
        row->form != IMM_RULE_ROW_STATEMENT || imm_pieces_find (row->actions, IMM_PIECE_TO) >= 0;
  }
  if (has_columns)
    adw_bin_set_child (self->heading, make_heading (self));
  show_marks (self);
  if (self->wants_focus && self->focus)
    gtk_widget_grab_focus (self->focus);
  else if (n_rows == self->n_rows + 1)
    reveal_later (self, gtk_widget_get_last_child (GTK_WIDGET (self->rows)));
  self->wants_focus = FALSE;
  self->n_rows = n_rows;
  return G_SOURCE_REMOVE;
}

/* Not at once, since the edit may have come from a button in the table. */
static void
on_changed (ImmTableView *self)
{
  if (!self->drawing && gtk_widget_get_mapped (GTK_WIDGET (self)) &&
      self->revision != imm_shown_rule_get_revision (self->rule))
    self->drawing = g_idle_add_full (G_PRIORITY_HIGH_IDLE, draw_table, self, NULL);
}

static void
on_focus_moved (ImmTableView *self, GParamSpec *spec, GtkWindow *window)
{
  GtkWidget *focus = gtk_window_get_focus (window);

  if (focus && !gtk_widget_is_ancestor (focus, GTK_WIDGET (self)) && !self->drawing)
    self->wants_focus = FALSE;
}

static void
imm_table_view_dispose (GObject *object)
{
  ImmTableView *self = IMM_TABLE_VIEW (object);

  g_clear_handle_id (&self->drawing, g_source_remove);
  g_clear_weak_pointer (&self->to_reveal);
  g_clear_pointer (&self->marks, g_array_unref);
  for (Column column = 0; column < N_COLUMNS; column++)
    g_clear_object (&self->columns[column]);
  G_OBJECT_CLASS (imm_table_view_parent_class)->dispose (object);
}

static void
imm_table_view_class_init (ImmTableViewClass *class)
{
  G_OBJECT_CLASS (class)->dispose = imm_table_view_dispose;
}

static void
imm_table_view_init (ImmTableView *self)
{
  self->marks = g_array_new (FALSE, FALSE, sizeof (Mark));
  for (Column column = 0; column < N_COLUMNS; column++)
    self->columns[column] = gtk_size_group_new (GTK_SIZE_GROUP_HORIZONTAL);
  self->heading = ADW_BIN (adw_bin_new ());
  self->rows = GTK_BOX (gtk_box_new (GTK_ORIENTATION_VERTICAL, 0));
  self->scroller =
      g_object_new (GTK_TYPE_SCROLLED_WINDOW, "child", self->rows, "vexpand", TRUE, NULL);
  gtk_viewport_set_scroll_to_focus (GTK_VIEWPORT (gtk_scrolled_window_get_child (self->scroller)),
                                    TRUE);
  gtk_box_append (GTK_BOX (self),
                  g_object_new (GTK_TYPE_SCROLLED_WINDOW, "child", self->heading,
                                "hscrollbar-policy", GTK_POLICY_EXTERNAL, "vscrollbar-policy",
                                GTK_POLICY_NEVER, "hadjustment",
                                gtk_scrolled_window_get_hadjustment (self->scroller), NULL));
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (self->scroller));
  gtk_widget_add_css_class (GTK_WIDGET (self), "rule-table");
  g_signal_connect (self, "map", G_CALLBACK (on_changed), NULL);
}

GtkWidget *
imm_table_view_new (ImmShownRule *rule)
{
  ImmTableView *self = g_object_new (IMM_TYPE_TABLE_VIEW, "orientation", GTK_ORIENTATION_VERTICAL,
                                     "hexpand", TRUE, NULL);

  self->rule = rule;
  g_signal_connect_object (rule, "changed", G_CALLBACK (on_changed), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (rule, "tried", G_CALLBACK (on_tried), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (imm_shell_get_window (imm_shown_rule_get_workbench (rule)->shell),
                           "notify::focus-widget", G_CALLBACK (on_focus_moved), self,
                           G_CONNECT_SWAPPED);
  return GTK_WIDGET (self);
}
