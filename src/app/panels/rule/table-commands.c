#include "app/panels/rule/table-commands.h"

#include <glib/gi18n.h>

#include "app/panels/rule/piece-editor.h"
#include "app/panels/space/variable-dialog.h"
#include "app/widgets/context-menu.h"
#include "app/widgets/helpers.h"
#include "edit/rule/declarations.h"
#include "edit/rule/neighbourhood.h"
#include "edit/rule/row-edits.h"

#define KIND_KEY "imm-kind"

/* What the entries of one menu act on. */
typedef struct {
  ImmShownRule *rule;
  guint revision;
  GtkWidget *anchor; /* which owns this, through its actions */
  int row;           /* or -1 */
} Menu;

typedef struct {
  ImmPieceKind kind;
  const char *label;
} Offer;

static void
apply (ImmShownRule *rule, ImmPatch *patch, GError **error)
{
  imm_shown_space_apply (imm_shown_rule_get_space (rule), patch, error);
}

static const ImmPiece *
find_last_change (const ImmRuleTable *table)
{
  for (guint i = table->rows->len; i > 0; i--) {
    const GPtrArray *actions = imm_rule_table_get_row (table, i - 1)->actions;
    int position = imm_pieces_find (actions, IMM_PIECE_TO);

    if (position >= 0)
      return actions->pdata[position];
  }
  return NULL;
}

/* States mostly follow one another, so it goes on from where the last row led. */
static void
add_change_of_state (ImmShownRule *rule, int above)
{
  const ImmRuleTable *table = imm_shown_rule_get_table (rule);
  const ImmPiece *last = find_last_change (table);
  g_autoptr (GPtrArray) conditions = imm_pieces_new (NULL), actions = imm_pieces_new (NULL);
  ImmPiece *from = imm_piece_new (IMM_PIECE_FROM, NULL), *to = imm_piece_new (IMM_PIECE_TO, NULL);
  GError *error = NULL;

  from->state = last ? last->state : 0;
  to->state = (from->state + 1) % (int) imm_count_states (table->scope.subject->type);
  /* At the start, every cell holds the declared state. */
  if (imm_shown_rule_get_block (rule) == IMM_INIT_BLOCK && imm_shown_rule_get_blank (rule))
    from->state = (int) imm_shown_rule_get_blank (rule)
                      ->values[table->scope.subject - table->scope.model->variables]
                      .integer;
  g_ptr_array_add (conditions, from);
  g_ptr_array_add (actions, to);
  apply (rule,
         imm_edit_add_row (imm_shown_rule_get_program (rule), table, above, conditions, actions,
                           &error),
         &error);
}

void
imm_rule_add_row (ImmShownRule *rule, GtkWidget *anchor)
{
  const ImmRuleScope *scope;

  if (!imm_shown_rule_can_edit (rule, imm_shown_rule_get_revision (rule)))
    return;
  scope = &imm_shown_rule_get_table (rule)->scope;
  if (scope->subject)
    add_change_of_state (rule, -1);
  else
    imm_piece_editor_pop_up (rule, anchor,
                             (ImmPiecePlace){ -1, -1,
                                              imm_piece_can_be_made (IMM_PIECE_SET, scope)
                                                  ? IMM_PIECE_SET
                                                  : IMM_PIECE_CODE });
}

static guint
count_rows_of (const ImmRuleTable *table, const ImmRuleRow *row, gboolean is_whole_chain)
{
  guint count = 0;

  for (guint i = 0; i < table->rows->len; i++) {
    const ImmRuleRow *other = imm_rule_table_get_row (table, i);

    while (other->depth > row->depth)
      other = imm_rule_table_get_row (table, (guint) other->parent);
    count += is_whole_chain ? other->statement == row->statement : other == row;
  }
  return count;
}

int
imm_rule_move_row (ImmShownRule *rule, guint row, int direction)
{
  const ImmRuleTable *table;
  const ImmRuleRow *other;
  GError *error = NULL;
  int sibling, distance;

  if (!imm_shown_rule_can_edit (rule, imm_shown_rule_get_revision (rule)))
    return -1;
  table = imm_shown_rule_get_table (rule);
  if ((sibling = imm_rule_table_find_sibling (table, row, direction)) < 0)
    return -1;
  other = imm_rule_table_get_row (table, (guint) sibling);
  distance = (int) count_rows_of (
      table, other, other->statement != imm_rule_table_get_row (table, row)->statement);
  return imm_shown_space_apply (
             imm_shown_rule_get_space (rule),
             imm_edit_move_row (imm_shown_rule_get_program (rule), table, row, direction, &error),
             &error)
             ? (int) row + direction * distance
             : -1;
}

/* Menu entries */

static void
on_piece (GSimpleAction *action, GVariant *kind, gpointer data)
{
  const Menu *menu = data;

  if (!imm_shown_rule_can_edit (menu->rule, menu->revision))
    return;
  if (g_variant_get_int32 (kind) == IMM_PIECE_TO)
    add_change_of_state (menu->rule, menu->row);
  else
    imm_piece_editor_pop_up (menu->rule, menu->anchor,
                             (ImmPiecePlace){ menu->row, -1, g_variant_get_int32 (kind) });
}

static void
on_flow (GSimpleAction *action, GVariant *variable, gpointer data)
{
  const Menu *menu = data;
  const ImmRuleTable *table;
  GError *error = NULL;

  if (!imm_shown_rule_can_edit (menu->rule, menu->revision))
    return;
  table = imm_shown_rule_get_table (menu->rule);
  apply (menu->rule,
         imm_edit_add_flow_rows (imm_shown_rule_get_program (menu->rule), table,
                                 &table->scope.model->variables[g_variant_get_int32 (variable)],
                                 &error),
         &error);
}

static void
on_move (GSimpleAction *action, GVariant *direction, gpointer data)
{
  const Menu *menu = data;

  if (imm_shown_rule_can_edit (menu->rule, menu->revision))
    imm_rule_move_row (menu->rule, (guint) menu->row, g_variant_get_int32 (direction));
}

static void
on_otherwise (GSimpleAction *action, GVariant *is_otherwise, gpointer data)
{
  const Menu *menu = data;
  GError *error = NULL;

  if (imm_shown_rule_can_edit (menu->rule, menu->revision))
    apply (menu->rule,
           imm_edit_set_otherwise (imm_shown_rule_get_program (menu->rule),
                                   imm_shown_rule_get_table (menu->rule), (guint) menu->row,
                                   g_variant_get_int32 (is_otherwise), &error),
           &error);
}

static void
on_remove (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  const Menu *menu = data;
  GError *error = NULL;

  if (imm_shown_rule_can_edit (menu->rule, menu->revision))
    apply (menu->rule,
           imm_edit_remove_row (imm_shown_rule_get_program (menu->rule),
                                imm_shown_rule_get_table (menu->rule), (guint) menu->row, &error),
           &error);
}

static void
pop_up (ImmShownRule *rule, GtkWidget *anchor, int row, GMenu *entries)
{
  static const GActionEntry actions[] = {
    { .name = "piece", .activate = on_piece, .parameter_type = "i" },
    { .name = "flow", .activate = on_flow, .parameter_type = "i" },
    { .name = "move", .activate = on_move, .parameter_type = "i" },
    { .name = "otherwise", .activate = on_otherwise, .parameter_type = "i" },
    { .name = "remove", .activate = on_remove, .parameter_type = "i" },
  };
  g_autoptr (GSimpleActionGroup) group = g_simple_action_group_new ();
  Menu *menu = g_new (Menu, 1);

  *menu = (Menu){ rule, imm_shown_rule_get_revision (rule), anchor, row };
  g_action_map_add_action_entries (G_ACTION_MAP (group), actions, G_N_ELEMENTS (actions), menu);
  g_object_set_data_full (G_OBJECT (group), "imm-menu", menu, g_free);
  gtk_widget_insert_action_group (anchor, "table", G_ACTION_GROUP (group));
  imm_pop_up_menu (anchor, NULL, G_MENU_MODEL (entries));
}

static void
add_entry (GMenu *menu, const char *label, const char *action, int target)
{
  imm_menu_append_plain (menu, label, action, g_variant_new_int32 (target));
}

/* The list ends in an offer without a label. */
static void
add_offers (GMenu *menu, ImmShownRule *rule, const Offer *offers)
{
  gboolean is_init = imm_shown_rule_get_block (rule) == IMM_INIT_BLOCK;

  for (const Offer *offer = offers; offer->label; offer++) {
    gboolean reads_neighbours = offer->kind == IMM_PIECE_COUNT ||
                                offer->kind == IMM_PIECE_PICTURE ||
                                offer->kind == IMM_PIECE_WEIGHTS;

    if (!(is_init && reads_neighbours) &&
        imm_piece_can_be_made (offer->kind, &imm_shown_rule_get_table (rule)->scope))
      add_entry (menu, _ (offer->label), "table.piece", (int) offer->kind);
  }
}

void
imm_rule_offer_rows (ImmShownRule *rule, GtkWidget *anchor)
{
  static const Offer drawn[] = {
    { IMM_PIECE_TO, N_ ("Change of State") },
    { IMM_PIECE_SET, N_ ("Formula…") },
    { IMM_PIECE_WEIGHTS, N_ ("Grid of Weights…") },
    { 0, NULL },
  };
  static const Offer typed[] = {
    { IMM_PIECE_LET, N_ ("Named Value…") },
    { IMM_PIECE_CODE, N_ ("Code…") },
    { 0, NULL },
  };
  const ImmModel *model = imm_shown_rule_get_table (rule)->scope.model;
  g_autoptr (GMenu) menu = g_menu_new ();

  add_offers (menu, rule, drawn);
  for (guint v = 0; v < model->n_variables && imm_shown_rule_get_block (rule) >= 0; v++) {
    g_autofree char *label =
        g_strdup_printf (_ ("Flow of %s to Each Neighbour"), model->variables[v].name);

    if (model->variables[v].kind == IMM_VARIABLE_VAR &&
        imm_type_is_number (model->variables[v].type))
      add_entry (menu, label, "table.flow", (int) v);
  }
  add_offers (menu, rule, typed);
  pop_up (rule, anchor, -1, menu);
}

void
imm_rule_offer_conditions (ImmShownRule *rule, GtkWidget *anchor, guint row)
{
  static const Offer offers[] = {
    { IMM_PIECE_COUNT, N_ ("Count of Neighbours…") },
    { IMM_PIECE_PICTURE, N_ ("Picture of the Neighbours…") },
    { IMM_PIECE_COMPARISON, N_ ("Comparison…") },
    { IMM_PIECE_TEST, N_ ("Any Other Condition…") },
    { 0, NULL },
  };
  static const Offer chance[] = { { IMM_PIECE_CHANCE, N_ ("Chance…") }, { 0, NULL } };
  g_autoptr (GMenu) menu = g_menu_new ();

  add_offers (menu, rule, offers);
  /* Other rows have a column for it. */
  if (imm_rule_table_get_row (imm_shown_rule_get_table (rule), row)->form == IMM_RULE_ROW_STATEMENT)
    add_offers (menu, rule, chance);
  pop_up (rule, anchor, (int) row, menu);
}

static GMenu *
add_section (GMenu *menu)
{
  g_autoptr (GMenu) section = g_menu_new ();

  g_menu_append_section (menu, NULL, G_MENU_MODEL (section));
  return section;
}

void
imm_rule_offer_row_commands (ImmShownRule *rule, GtkWidget *anchor, guint index)
{
  static const Offer actions[] = {
    { IMM_PIECE_SET, N_ ("Also Set a Variable…") },
    { IMM_PIECE_WEIGHTS, N_ ("Also Apply a Grid of Weights…") },
    { IMM_PIECE_CODE, N_ ("Also Run Code…") },
    { 0, NULL },
  };
  static const Offer below[] = { { IMM_PIECE_TO, N_ ("Add Row Below") }, { 0, NULL } };
  const ImmRuleTable *table = imm_shown_rule_get_table (rule);
  const ImmRuleRow *row = imm_rule_table_get_row (table, index);
  gboolean has_above = imm_rule_table_find_sibling (table, index, -1) >= 0;
  g_autoptr (GMenu) menu = g_menu_new ();
  GMenu *section = add_section (menu);

  if (has_above)
    add_entry (section, _ ("Move Up"), "table.move", -1);
  if (imm_rule_table_find_sibling (table, index, 1) >= 0)
    add_entry (section, _ ("Move Down"), "table.move", 1);
  if (has_above && imm_pieces_find (row->actions, IMM_PIECE_LET) < 0)
    add_entry (section,
               row->is_otherwise ? _ ("Try Even If the Row Above Applies")
                                 : _ ("Try Only If the Row Above Does Not Apply"),
               "table.otherwise", !row->is_otherwise);
  if (!row->has_rows && row->form != IMM_RULE_ROW_STATEMENT)
    add_offers (add_section (menu), rule, actions);
  section = add_section (menu);
  add_offers (section, rule, below);
  add_entry (section, _ ("Remove Row"), "table.remove", 0);
  pop_up (rule, anchor, (int) index, menu);
}

/* Kinds of cell */

static const ImmCellKind kinds[] = {
  { "cover", "bare, tree, fire, ash", "[\"#d9cfa5\", \"#2e7d4f\", \"#ff7a1a\", \"#3b3533\"]",
    NULL },
  { "health", "healthy, ill, immune", "[\"#a8d4ee\", \"#d55e00\", \"#009e73\"]", NULL },
  { "u", "real", "\"heat\"", NULL },
};

static void
on_kind_clicked (ImmShownRule *rule, GObject *button)
{
  const ImmCellKind *kind = g_object_get_data (button, KIND_KEY);
  const ImmProgram *program;
  const ImmModel *model = imm_shown_space_begin_edit (imm_shown_rule_get_space (rule), &program);
  GError *error = NULL;

  if (model && kind)
    apply (rule, imm_edit_set_cell_kind (program, model, kind, &error), &error);
  else if (model)
    imm_variable_dialog_present (imm_shown_rule_get_workbench (rule), model,
                                 model->n_variables > 0 ? model->variables[0].name : NULL);
}

GtkWidget *
imm_cell_kind_buttons_new (ImmShownRule *rule)
{
  GtkWidget *box = g_object_new (GTK_TYPE_BOX, "spacing", 6, "halign", GTK_ALIGN_CENTER, NULL);

  for (guint i = 0; i <= G_N_ELEMENTS (kinds); i++) {
    const ImmCellKind *kind = i < G_N_ELEMENTS (kinds) ? &kinds[i] : NULL;
    GtkWidget *button =
        gtk_button_new_with_label (!kind                              ? _ ("Other…")
                                   : g_str_equal (kind->type, "real") ? _ ("a number")
                                                                      : kind->type);

    g_object_set_data (G_OBJECT (button), KIND_KEY, (ImmCellKind *) kind);
    g_signal_connect_swapped (button, "clicked", G_CALLBACK (on_kind_clicked), rule);
    gtk_box_append (GTK_BOX (box), button);
  }
  return box;
}
