#include "analysis/formal/cases.h"

#include <glib/gi18n.h>

static const char *const axes[] = { "x", "y", "z" };

static const char *
spell_offset (ImmFormalWriter *self, const ImmDirection *direction, gboolean odd_row)
{
  g_autoptr (GPtrArray) steps = g_ptr_array_new ();

  for (guint axis = 0; axis < self->model->space.n_dimensions; axis++) {
    int step = axis == 0 && odd_row ? direction->odd_row_dx : direction->offset[axis];

    imm_formulas_add (steps, imm_formal_value (self, &imm_type_int, (ImmValue){ .integer = step }));
  }
  return imm_formal_print (self, steps->len > 1 ? "(%s)" : "%s",
                           imm_formal_join (self, steps, ", "));
}

static const char *
spell_neighbourhood (ImmFormalWriter *self, gboolean odd_row)
{
  const ImmSpace *space = &self->model->space;
  g_autoptr (GPtrArray) offsets = g_ptr_array_new ();

  for (guint i = 0; i < space->n_directions; i++)
    imm_formulas_add (offsets, spell_offset (self, &space->directions[i], odd_row));
  return imm_formal_set (self, offsets);
}

static const char *
describe_border (ImmBorder border)
{
  switch (border) {
  case IMM_BORDER_WRAP:
    return _ ("wrapped: opposite edges are joined");
  case IMM_BORDER_MIRROR:
    return _ ("mirrored: a neighbor outside reads as the cell itself");
  case IMM_BORDER_REFLECT:
    return _ ("reflected: a neighbor outside is its mirror image across the edge");
  case IMM_BORDER_RULE:
    return _ ("computed by the border block");
  default:
    return _ ("fixed: cells outside hold the declared initial values");
  }
}

static void
write_border (ImmFormalWriter *self)
{
  const ImmSpace *space = &self->model->space;
  const ImmBorder *borders = space->borders;
  gboolean are_alike = borders[1] == borders[0] && borders[2] == borders[0];

  for (guint axis = 0; axis < (are_alike ? 1 : MIN (space->n_dimensions, G_N_ELEMENTS (axes)));
       axis++)
    imm_formal_add_equation (
        self, are_alike ? "B" : imm_formal_print (self, "B" IMM_SUB ("%s"), axes[axis]),
        imm_formal_word (self, describe_border (borders[axis])));
  if (space->mask >= 0) {
    g_autofree char *note =
        g_strdup_printf (_ ("A cell for which the grid loaded into “%s” has no data is outside C."),
                         self->model->variables[space->mask].name);

    imm_formal_add_text (self, IMM_FORMAL_NOTE, note);
  }
}

static void
write_lattice (ImmFormalWriter *self)
{
  const ImmSpace *space = &self->model->space;
  g_autoptr (GPtrArray) ranges = g_ptr_array_new ();

  for (guint axis = 0; axis < MIN (space->n_dimensions, G_N_ELEMENTS (axes)); axis++)
    imm_formulas_add (ranges,
                      imm_formal_print (self, "{0, …, n" IMM_SUB ("%s") " − 1}", axes[axis]));
  imm_formal_add_text (self, IMM_FORMAL_HEADING, _ ("Cells and Neighbors"));
  imm_formal_add_equation (self, "C", imm_formal_join (self, ranges, " × "));
  for (guint axis = 0; axis < ranges->len; axis++)
    imm_formal_add_equation (self, imm_formal_print (self, "n" IMM_SUB ("%s"), axes[axis]),
                             imm_formal_expression (self, space->size[axis]));
  imm_formal_add_equation (self, "N", spell_neighbourhood (self, FALSE));
  if (space->neighbourhood == IMM_NEIGHBOURS_HEX)
    imm_formal_add_equation (
        self, imm_formal_print (self, "N" IMM_SUB ("%s"), imm_formal_word (self, _ ("odd rows"))),
        spell_neighbourhood (self, TRUE));
  write_border (self);
  if (space->cell_size != NULL) {
    imm_formal_add_equation (self, "Δx", imm_formal_expression (self, space->cell_size));
    imm_formal_add_text (self, IMM_FORMAL_NOTE,
                         _ ("A loaded map’s cell size takes the place of Δx."));
  }
}

static void
write_states (ImmFormalWriter *self)
{
  const ImmModel *model = self->model;
  g_autoptr (GPtrArray) factors = g_ptr_array_new ();

  if (imm_formal_cell_has_sigma (self))
    imm_formulas_add (factors, "[0, ∞]");
  for (guint i = 0; i < model->n_variables; i++) {
    const char *domain = imm_formal_domain (self, model->variables[i].type);

    imm_formulas_add (factors, model->variables[i].kind == IMM_VARIABLE_FLOW
                                   ? imm_formal_print (self, "%s" IMM_SUP ("N"), domain)
                                   : domain);
  }
  imm_formal_add_text (self, IMM_FORMAL_HEADING, _ ("States of a Cell"));
  imm_formal_add_equation (self, "S",
                           factors->len > 0 ? imm_formal_join (self, factors, " × ") : "{()}");
  imm_formal_add_equation (self, "s", imm_formal_state (self));
  imm_formal_define (self, "s" IMM_SUB ("0"), IMM_DEFINES_INITIAL_STATE, model->space.init);
  if (model->space.n_paints > 0)
    imm_formal_add_text (self, IMM_FORMAL_NOTE,
                         _ ("Painted and loaded values replace these where they are given."));
  for (guint i = 0; i < model->n_variables; i++)
    if (model->variables[i].quantum != NULL)
      imm_formal_add_equation (self,
                               imm_formal_print (self, IMM_WORD ("quantum") "(%s)",
                                                 imm_formal_name (self, model->variables[i].name)),
                               imm_formal_expression (self, model->variables[i].quantum));
}

static void
write_timing (ImmFormalWriter *self)
{
  const ImmSpace *space = &self->model->space;
  const ImmFunction *time = space->step != NULL ? space->step : space->delay;
  const char *delay = time != NULL ? imm_formal_expression (self, time) : "1";

  imm_formal_add_text (self, IMM_FORMAL_HEADING, _ ("Timing"));
  imm_formal_add_equation (
      self, IMM_NAME ("ta") "(s)",
      imm_formal_cell_has_sigma (self)
          ? imm_formal_print (self, "σ%s%s", imm_formal_word (self, _ (" if τ sets it, else ")),
                              delay)
          : delay);
  imm_formal_add_text (
      self, IMM_FORMAL_NOTE,
      space->step != NULL ? _ ("All cells take their next state together, once in each step.")
      : space->transport  ? _ ("Each new state takes effect after this time (transport delay).")
                          : _ ("A new state takes effect after this time, unless a later one "
                                "replaces it (inertial delay)."));
}

static void
write_turns (ImmFormalWriter *self)
{
  const ImmSpace *space = &self->model->space;
  g_autoptr (GPtrArray) names = g_ptr_array_new ();

  for (guint i = 0; i < space->n_turns; i++)
    imm_formulas_add (names, imm_formal_print (self, "τ" IMM_SUB ("%s"),
                                               imm_formal_name (self, space->turns[i]->name)));
  imm_formal_add_equation (self, "τ",
                           imm_formal_print (self, "(%s)", imm_formal_join (self, names, ", ")));
  imm_formal_add_text (self, IMM_FORMAL_NOTE,
                       _ ("These take turns, one at each step, the first at time 0."));
  for (guint i = 0; i < space->n_turns; i++)
    imm_formal_define (self, imm_formal_print (self, "%s(s, n)", (const char *) names->pdata[i]),
                       IMM_DEFINES_CELL, space->turns[i]);
}

void
imm_formal_write_space (ImmFormalWriter *self)
{
  imm_formal_add_equation (self, imm_formal_name (self, self->model->name),
                           "⟨X, Y, C, N, B, S, τ, " IMM_NAME ("ta") "⟩");
  imm_formal_add_ports (self);
  write_lattice (self);
  write_states (self);
  imm_formal_add_text (self, IMM_FORMAL_HEADING, _ ("Local Transition"));
  if (self->model->space.n_turns > 1)
    write_turns (self);
  else
    imm_formal_define (self, "τ(s, n)", IMM_DEFINES_CELL, self->model->space.rule);
  imm_formal_add_text (self, IMM_FORMAL_NOTE,
                       _ ("n(d) is what the neighbor in direction d has published."));
  write_timing (self);
}
