#include "app/panels/space/mapping-table.h"

#include <glib/gi18n.h>

#include "app/panels/space/variable-dialog.h"
#include "app/widgets/field.h"
#include "app/widgets/helpers.h"
#include "edit/names.h"
#include "edit/space/variables.h"

typedef enum {
  COLUMN_CHOSEN,
  COLUMN_INPUT,
  COLUMN_INPUT_PLACE,
  COLUMN_NAME,
  COLUMN_TYPE,
  COLUMN_KIND,
  COLUMN_OUTPUT,
  COLUMN_OUTPUT_PLACE,
  COLUMN_EVERYWHERE,
  COLUMN_EDIT,
  N_COLUMNS,
} Column;

/* An accessible name takes the variable's. */
static const struct {
  const char *title;
  const char *accessible_name;
  const char *tooltip;
  const char *placeholder;
} columns[N_COLUMNS] = {
  [COLUMN_CHOSEN] = { NULL, N_ ("Picture of %s"), N_ ("Show This Variable in the Picture") },
  [COLUMN_INPUT] = { N_ ("Input Port →"), N_ ("Input port of %s"),
                     N_ ("What arrives on this port of the space sets the variable"), N_ ("none") },
  [COLUMN_INPUT_PLACE] = { N_ ("At Cell"), N_ ("Input cell of %s"),
                           N_ ("One cell, such as 3, 4. Otherwise each input names its cell."),
                           N_ ("any") },
  [COLUMN_NAME] = { N_ ("Variable"), N_ ("Name of %s"), N_ ("The name that the rule knows it by") },
  [COLUMN_TYPE] = { N_ ("Type"), N_ ("Type of %s"),
                    N_ ("bool, int, real, or names such as tree, fire, ash") },
  [COLUMN_KIND] = { N_ ("Ports to Neighbours"), N_ ("Ports to neighbours of %s"),
                    N_ ("A single port tells every neighbour the same. A multi port sends a flow "
                        "to each.") },
  [COLUMN_OUTPUT] = { N_ ("→ Output Port"), N_ ("Output port of %s"),
                      N_ ("This port of the space sends the variable’s changes"), N_ ("none") },
  [COLUMN_OUTPUT_PLACE] = { N_ ("At Cell"), N_ ("Output cell of %s"),
                            N_ ("One cell, such as 3, 4. Otherwise the boundary cells send."),
                            N_ ("boundary") },
  [COLUMN_EVERYWHERE] = { N_ ("All Cells"), N_ ("Output from all cells of %s"),
                          N_ ("Send the changes of every cell, not only of the boundary") },
  [COLUMN_EDIT] = { NULL, N_ ("Edit %s"), N_ ("Initial Value, States, Colours and Removal") },
};

typedef struct Row Row;

typedef struct {
  Row *row;
  Column column;
  GtkWidget *widget;
} Cell;

/* A variable with several inputs or outputs has a row for each. */
struct Row {
  ImmMappingTable *table;
  guint variable;
  guint rank; /* among the variable's rows */
  Cell cells[N_COLUMNS];
};

struct _ImmMappingTable {
  GtkGrid parent_instance;
  ImmShownSpace *shown_space;
  GPtrArray *rows; /* Row. They are reused, so that the focus stays where it is. */
  guint chosen;
  gboolean is_updating;
};

G_DEFINE_FINAL_TYPE (ImmMappingTable, imm_mapping_table, GTK_TYPE_GRID)

static guint chosen_signal;

static const ImmPort *
find_port (const ImmModel *model, guint variable, guint rank, gboolean is_input)
{
  const ImmPort *ports = is_input ? model->inputs : model->outputs;

  for (guint i = 0; i < (is_input ? model->n_inputs : model->n_outputs); i++) {
    if (ports[i].variable == (int) variable && rank-- == 0)
      return &ports[i];
  }
  return NULL;
}

/* Editing */

static ImmPatch *
edit_variable (const Cell *cell, const ImmProgram *program, const ImmModel *model, const char *text,
               GError **error)
{
  const ImmVariable *variable = &model->variables[cell->row->variable];
  g_auto (ImmVariableRow) row = imm_variable_row_read (model, variable);

  if (cell->column == COLUMN_KIND) {
    row.kind = gtk_drop_down_get_selected (GTK_DROP_DOWN (cell->widget));
  } else {
    char **field = &row.fields[cell->column == COLUMN_NAME ? IMM_ROW_NAME : IMM_ROW_TYPE];

    g_free (*field);
    *field = g_strdup (text);
  }
  return imm_edit_set_cell_variable (program, model, variable->name, &row, error);
}

/* Saying which cells a port is for makes the port, if there is none yet. */
static ImmPatch *
edit_port (const Cell *cell, const ImmProgram *program, const ImmModel *model, const char *text,
           GError **error)
{
  gboolean is_input = cell->column < COLUMN_NAME;
  const char *variable = model->variables[cell->row->variable].name;
  const ImmPort *old = find_port (model, cell->row->variable, cell->row->rank, is_input);
  g_autofree char *stem = g_strconcat (variable, is_input ? "_in" : "_out", NULL);
  g_autofree char *name = old ? g_strdup (old->name) : imm_unused_name (model->node, stem);
  g_autofree char *place = old ? imm_port_copy_place (old) : NULL;
  ImmPortMapping port = { is_input, name, place, old && old->everywhere };

  if (cell->column == COLUMN_INPUT || cell->column == COLUMN_OUTPUT) {
    port.name = text;
  } else {
    port.place = text;
    port.everywhere = cell->column == COLUMN_EVERYWHERE &&
                      gtk_check_button_get_active (GTK_CHECK_BUTTON (cell->widget));
  }
  return imm_edit_map_port (program, model, variable, old, &port, error);
}

static gboolean
write_cell (gpointer owner, const char *text)
{
  const Cell *cell = owner;
  ImmMappingTable *self = cell->row->table;
  gboolean is_of_variable = cell->column >= COLUMN_NAME && cell->column <= COLUMN_KIND;
  const ImmProgram *program;
  const ImmModel *model =
      self->is_updating ? NULL : imm_shown_space_begin_edit (self->shown_space, &program);
  GError *error = NULL;
  ImmPatch *patch;

  if (!model || cell->row->variable >= model->n_variables)
    return FALSE;
  patch = (is_of_variable ? edit_variable : edit_port) (cell, program, model, *text ? text : NULL,
                                                        &error);
  if (!patch)
    return imm_shown_space_apply (self->shown_space, NULL, &error);
  imm_shown_space_apply (self->shown_space, patch, NULL);
  return TRUE;
}

static void
on_control_changed (Cell *cell)
{
  if (!cell->row->table->is_updating && !write_cell (cell, ""))
    imm_mapping_table_update (cell->row->table);
}

static void
on_edit (Row *row)
{
  const ImmModel *model = imm_shown_space_get_model (row->table->shown_space);

  imm_variable_dialog_present (imm_shown_space_get_workbench (row->table->shown_space), model,
                               model->variables[row->variable].name);
}

static void
on_chosen (Row *row, GtkCheckButton *button)
{
  if (row->table->is_updating || !gtk_check_button_get_active (button))
    return;
  row->table->chosen = row->variable;
  g_signal_emit (row->table, chosen_signal, 0);
}

static void
on_entered (Row *row)
{
  gtk_check_button_set_active (GTK_CHECK_BUTTON (row->cells[COLUMN_CHOSEN].widget), TRUE);
}

/* Rows */

static GtkWidget *
new_entry (Cell *cell)
{
  gboolean is_place = cell->column == COLUMN_INPUT_PLACE || cell->column == COLUMN_OUTPUT_PLACE;
  const char *placeholder = columns[cell->column].placeholder;
  GtkWidget *entry =
      g_object_new (GTK_TYPE_ENTRY, "width-chars", 5, "max-width-chars", 9, "hexpand", !is_place,
                    "placeholder-text", placeholder ? _ (placeholder) : NULL, NULL);

  imm_field_attach (GTK_EDITABLE (entry), write_cell, cell);
  return entry;
}

static GtkWidget *
new_control (Cell *cell)
{
  GtkWidget *widget;

  switch (cell->column) {
  case COLUMN_CHOSEN:
    widget = gtk_check_button_new ();
    g_signal_connect_swapped (widget, "toggled", G_CALLBACK (on_chosen), cell->row);
    return widget;
  case COLUMN_KIND:
    widget = gtk_drop_down_new_from_strings (
        (const char *[]){ [IMM_ROW_VAR] = _ ("Single: seen by all"),
                          [IMM_ROW_STATE] = _ ("None: private state"),
                          [IMM_ROW_FLOW] = _ ("Multi: flow"),
                          [IMM_ROW_LASTING_FLOW] = _ ("Multi: lasting flow"),
                          NULL });
    g_signal_connect_swapped (widget, "notify::selected", G_CALLBACK (on_control_changed), cell);
    return widget;
  case COLUMN_EVERYWHERE:
    widget = g_object_new (GTK_TYPE_CHECK_BUTTON, "halign", GTK_ALIGN_CENTER, NULL);
    g_signal_connect_swapped (widget, "toggled", G_CALLBACK (on_control_changed), cell);
    return widget;
  case COLUMN_EDIT:
    widget = imm_icon_button_new ("document-edit-symbolic", "", NULL);
    g_signal_connect_swapped (widget, "clicked", G_CALLBACK (on_edit), cell->row);
    return widget;
  default:
    return new_entry (cell);
  }
}

static void
add_row (ImmMappingTable *self)
{
  Row *row = g_new0 (Row, 1);

  row->table = self;
  g_ptr_array_add (self->rows, row);
  for (Column column = 0; column < N_COLUMNS; column++) {
    Cell *cell = &row->cells[column];
    GtkEventController *focus = gtk_event_controller_focus_new ();

    *cell = (Cell){ .row = row, .column = column };
    cell->widget = new_control (cell);
    gtk_widget_set_tooltip_text (cell->widget, _ (columns[column].tooltip));
    g_signal_connect_swapped (focus, "enter", G_CALLBACK (on_entered), row);
    gtk_widget_add_controller (cell->widget, focus);
    gtk_grid_attach (GTK_GRID (self), cell->widget, column, (int) self->rows->len, 1, 1);
  }
  if (self->rows->len > 1)
    gtk_check_button_set_group (
        GTK_CHECK_BUTTON (row->cells[COLUMN_CHOSEN].widget),
        GTK_CHECK_BUTTON (((Row *) self->rows->pdata[0])->cells[COLUMN_CHOSEN].widget));
}

static void
show_text (const Row *row, Column column, const char *text)
{
  imm_field_show (GTK_EDITABLE (row->cells[column].widget), text ? text : "");
}

/* The column of its place follows that of its name. */
static void
show_port (const Row *row, Column column, const ImmPort *port)
{
  g_autofree char *place = port ? imm_port_copy_place (port) : NULL;

  show_text (row, column, port ? port->name : NULL);
  show_text (row, column + 1, place);
}

/* A flow has no ports of the space, and a state only an input. */
static gboolean
applies_to (Column column, ImmVariableKind kind)
{
  if (column == COLUMN_INPUT || column == COLUMN_INPUT_PLACE)
    return kind != IMM_VARIABLE_FLOW;
  return kind == IMM_VARIABLE_VAR || column < COLUMN_OUTPUT || column == COLUMN_EDIT;
}

static void
show_row (const Row *row, const ImmModel *model)
{
  const ImmVariable *variable = &model->variables[row->variable];
  const ImmPort *output = find_port (model, row->variable, row->rank, FALSE);
  g_auto (ImmVariableRow) spelled = imm_variable_row_read (model, variable);
  gboolean is_everywhere = output && output->everywhere;

  for (Column column = 0; column < N_COLUMNS; column++) {
    g_autofree char *name = g_strdup_printf (_ (columns[column].accessible_name), variable->name);

    imm_widget_set_label (row->cells[column].widget, name);
    gtk_widget_set_sensitive (row->cells[column].widget, applies_to (column, variable->kind));
  }
  show_port (row, COLUMN_INPUT, find_port (model, row->variable, row->rank, TRUE));
  show_text (row, COLUMN_NAME, variable->name);
  show_text (row, COLUMN_TYPE, spelled.fields[IMM_ROW_TYPE]);
  gtk_drop_down_set_selected (GTK_DROP_DOWN (row->cells[COLUMN_KIND].widget), spelled.kind);
  show_port (row, COLUMN_OUTPUT, output);
  gtk_entry_set_placeholder_text (GTK_ENTRY (row->cells[COLUMN_OUTPUT_PLACE].widget),
                                  is_everywhere ? _ ("all")
                                                : _ (columns[COLUMN_OUTPUT_PLACE].placeholder));
  gtk_check_button_set_active (GTK_CHECK_BUTTON (row->cells[COLUMN_EVERYWHERE].widget),
                               is_everywhere);
  if (row->variable == row->table->chosen && row->rank == 0)
    gtk_check_button_set_active (GTK_CHECK_BUTTON (row->cells[COLUMN_CHOSEN].widget), TRUE);
}

static guint
find_first_with_ports (const ImmModel *model)
{
  for (guint v = 0; v < model->n_variables; v++) {
    if (model->variables[v].kind != IMM_VARIABLE_STATE)
      return v;
  }
  return 0;
}

void
imm_mapping_table_update (ImmMappingTable *self)
{
  const ImmModel *model = imm_shown_space_get_model (self->shown_space);
  guint n_rows = 0;

  self->is_updating = TRUE;
  if (model && (self->rows->len == 0 || self->chosen >= model->n_variables))
    self->chosen = find_first_with_ports (model);
  for (guint v = 0; model && v < model->n_variables; v++) {
    for (guint rank = 0;
         rank == 0 || find_port (model, v, rank, TRUE) || find_port (model, v, rank, FALSE);
         rank++) {
      Row *row;

      if (n_rows == self->rows->len)
        add_row (self);
      row = self->rows->pdata[n_rows++];
      row->variable = v;
      row->rank = rank;
      show_row (row, model);
    }
  }
  for (guint i = 0; i < self->rows->len; i++) {
    for (Column column = 0; column < N_COLUMNS; column++)
      gtk_widget_set_visible (((Row *) self->rows->pdata[i])->cells[column].widget, i < n_rows);
  }
  self->is_updating = FALSE;
}

const ImmVariable *
imm_mapping_table_get_chosen (ImmMappingTable *self)
{
  const ImmModel *model = imm_shown_space_get_model (self->shown_space);

  return model && self->chosen < model->n_variables ? &model->variables[self->chosen] : NULL;
}

static void
imm_mapping_table_dispose (GObject *object)
{
  IMM_MAPPING_TABLE (object)->is_updating = TRUE;
  G_OBJECT_CLASS (imm_mapping_table_parent_class)->dispose (object);
}

static void
imm_mapping_table_finalize (GObject *object)
{
  g_ptr_array_unref (IMM_MAPPING_TABLE (object)->rows);
  G_OBJECT_CLASS (imm_mapping_table_parent_class)->finalize (object);
}

static void
imm_mapping_table_class_init (ImmMappingTableClass *class)
{
  G_OBJECT_CLASS (class)->dispose = imm_mapping_table_dispose;
  G_OBJECT_CLASS (class)->finalize = imm_mapping_table_finalize;
  chosen_signal = g_signal_new ("chosen", IMM_TYPE_MAPPING_TABLE, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                NULL, G_TYPE_NONE, 0);
}

static void
imm_mapping_table_init (ImmMappingTable *self)
{
  self->rows = g_ptr_array_new_with_free_func (g_free);
  for (Column column = 0; column < N_COLUMNS; column++) {
    if (columns[column].title)
      gtk_grid_attach (GTK_GRID (self),
                       GTK_WIDGET (imm_text_label_new (_ (columns[column].title), "heading")),
                       column, 0, 1, 1);
  }
  gtk_widget_add_css_class (GTK_WIDGET (self), "table");
}

ImmMappingTable *
imm_mapping_table_new (ImmShownSpace *shown_space)
{
  ImmMappingTable *self =
      g_object_new (IMM_TYPE_MAPPING_TABLE, "row-spacing", 4, "column-spacing", 6, NULL);

  self->shown_space = shown_space;
  return self;
}
