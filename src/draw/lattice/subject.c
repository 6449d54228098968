#include "draw/lattice/subject.h"

#include <math.h>
#include <string.h>

#include "run/changes.h"

/* The share of its range over which a number comes to hide what is under it. */
#define FADE 0.05

void
imm_lattice_subject_aim (ImmLatticeSubject *subject, const ImmLayer *layer, ImmRun *run,
                         const ImmInstance *space)
{
  *subject = (ImmLatticeSubject){ *layer, .least = INFINITY, .greatest = -INFINITY };
  imm_layer_get_look (layer, imm_run_get_vm (run), imm_run_get_parameters (run, space),
                      &subject->look);
}

gpointer
imm_lattice_read_samples (const ImmLattice *lattice, const ImmCellReader *reader,
                          const ImmLayer *layer, ImmSampleReading reading)
{
  const ImmLatticeSamples *samples = &lattice->samples;
  gsize item = reading == IMM_SAMPLE_VALUES ? sizeof (double) : 1;
  gint64 length = (samples->width - 1) * samples->stride + 1;
  guint8 *all = g_malloc_n (imm_lattice_count_samples (lattice), item);
  g_autofree guint8 *dense = samples->stride > 1 ? g_malloc_n (length, item) : NULL;

  for (gint64 row = 0; row < samples->height; row++) {
    gint64 y = samples->top + row * samples->stride;
    ImmCellBox box = { { samples->left, y, lattice->slice },
                       { samples->left + length, y + 1, lattice->slice + 1 } };
    guint8 *line = all + row * samples->width * item, *into = dense ? dense : line;

    if (reading == IMM_SAMPLE_VALUES)
      imm_layer_read (layer, reader, &box, (double *) into);
    else if (reading == IMM_SAMPLE_MEMBERS)
      imm_cell_reader_read_bytes (reader, layer->variable, &box, into);
    else
      imm_cell_reader_read_active (reader, &box, into);
    for (gint64 i = 0; dense && i < samples->width; i++)
      memcpy (line + i * item, dense + i * samples->stride * item, item);
  }
  return all;
}

guint32 *
imm_lattice_subject_colorize (ImmLatticeSubject *subject, const double *values, gsize length)
{
  ImmColorScale *scale = &subject->look.scale;
  guint32 *colors = g_new (guint32, length);
  double least = subject->least, greatest = subject->greatest;

  for (gsize i = 0; !(subject->look.has_low && subject->look.has_high) && i < length; i++) {
    if (G_UNLIKELY (values[i] < least) && values[i] > -1e300)
      least = values[i];
    if (G_UNLIKELY (values[i] > greatest) && values[i] < 1e300)
      greatest = values[i];
  }
  subject->least = least;
  subject->greatest = greatest;
  if (!subject->look.has_low)
    scale->low = isfinite (least) ? least : 0;
  if (!subject->look.has_high)
    scale->high = greatest > scale->low ? greatest : scale->low + MAX (1, fabs (scale->low));
  imm_color_scale_apply (scale, values, colors, length);
  return colors;
}

guint32
imm_lattice_subject_get_cover (const ImmLatticeSubject *subject, double value)
{
  const ImmColorScale *scale = &subject->look.scale;
  double cover;

  if (scale->kind == IMM_SCALE_MEMBERS)
    return value != 0 ? 256 : 0;
  if (scale->kind == IMM_SCALE_CLASSES)
    return value < scale->bounds[1] ? 0 : 256;
  cover = 256 * (value - scale->low) / (FADE * (scale->high - scale->low));
  return cover < 256 ? (guint32) MAX (cover, 0) : 256;
}
