#include "draw/lattice/overlays.h"

#include <math.h>

#include "cells/inspection.h"

/* For layers whose views name no colours, in turn. The first is for arrows. */
static const guint32 plain_colors[] = { 0xff1c1a20, 0xffe01b24, 0xff1c1a20,
                                        0xffffffff, 0xfff6d32d, 0xff9141ac };

/* A layer without colours of its own gets a single one, unless it has members to tell apart. */
static void
choose_colors (ImmLatticeSubject *subject, ImmShow show, guint position)
{
  const ImmLayer *layer = &subject->layer;
  guint turn = show == IMM_SHOW_ARROWS ? 0 : 1 + position % (G_N_ELEMENTS (plain_colors) - 1);

  if (!layer->model->variables[layer->variable].view.colors && layer->type->kind != IMM_TYPE_ENUM)
    imm_color_scale_set_colors (&subject->look.scale, &plain_colors[turn], 1);
}

static guint8
count_dots (const ImmLatticeSubject *subject, double value)
{
  if (subject->layer.type->kind == IMM_TYPE_INT)
    return (guint8) CLAMP (value, 0, IMM_MOST_DOTS);
  return imm_lattice_subject_get_cover (subject, value) > 0;
}

/* What comes from a direction moves the opposite way. */
static void
add_drift (float *drift, const ImmLattice *lattice, const ImmLayer *flow, int direction,
           const ImmCellReader *reader)
{
  const ImmLatticeSamples *samples = &lattice->samples;
  const ImmDirection *from = &flow->model->space.directions[direction];
  const ImmType *type = flow->model->variables[flow->variable].type;
  double dx = (from->offset[0] + from->odd_row_dx) / 2.0,
         dy = from->offset[1] * lattice->row_height;
  gint64 length = (samples->width - 1) * samples->stride + 1;
  g_autofree ImmValue *line = g_new (ImmValue, length);

  for (gint64 row = 0; row < samples->height; row++) {
    gint64 y = samples->top + row * samples->stride;
    ImmCellBox box = { { samples->left, y, lattice->slice },
                       { samples->left + length, y + 1, lattice->slice + 1 } };

    imm_cell_reader_read_arrivals (reader, flow->variable, direction, &box, line);
    for (gint64 x = 0; x < length; x += samples->stride, drift += 2) {
      double amount = type->kind == IMM_TYPE_LIST ? (double) imm_list_length (line[x].list)
                                                  : imm_value_get_number (type, line[x]);

      if (fabs (amount) < 1e30) {
        drift[0] -= (float) (amount * dx);
        drift[1] -= (float) (amount * dy);
      }
    }
  }
}

void
imm_lattice_add_overlay (ImmLattice *self, ImmLatticeSubject *subject, const ImmCellReader *reader)
{
  const ImmLayer *layer = &subject->layer;
  gsize length = imm_lattice_count_samples (self);
  ImmOverlay overlay = {
    .layer = *layer,
    .show = imm_variable_get_show (&layer->model->variables[layer->variable]),
    .values = imm_lattice_read_samples (self, reader, layer, IMM_SAMPLE_VALUES),
  };

  choose_colors (subject, overlay.show, self->overlays->len);
  /* An amount shows wherever there is any. */
  subject->least = MIN (subject->least, 0);
  overlay.colors = imm_lattice_subject_colorize (subject, overlay.values, length);
  overlay.scale = subject->look.scale;
  if (overlay.show == IMM_SHOW_DOTS) {
    overlay.counts = g_malloc (length);
    for (gsize i = 0; i < length; i++)
      overlay.counts[i] = count_dots (subject, overlay.values[i]);
  } else if (overlay.show == IMM_SHOW_ARROWS) {
    overlay.drift = g_new0 (float, 2 * length);
    for (int d = 0; d < (int) layer->model->space.n_directions; d++)
      add_drift (overlay.drift, self, layer, d, reader);
  } else {
    for (gsize i = 0; i < length; i++)
      self->colors[i] = imm_pixel_mix (self->colors[i], overlay.colors[i],
                                       imm_lattice_subject_get_cover (subject, overlay.values[i]));
  }
  g_array_append_val (self->overlays, overlay);
}
