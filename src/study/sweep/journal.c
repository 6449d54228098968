/* A record is the run's number, "ok" and its values or "failed" and its message, and "end", with
 * tabs between them. The values are the measures, each nan with its reason after a space, and then
 * the samples. */
#include "study/sweep/journal.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>

#include "config.h"
#include "study/sweep/designs.h"

char *
imm_sweep_write_record (const ImmSweep *self, guint run, const ImmMeasurements *results,
                        const char *error)
{
  g_autofree char *escaped = error ? g_strescape (error, NULL) : NULL;
  GString *record = g_string_new (NULL);

  g_string_printf (record, "%u\t%s%s", run, error ? "failed\t" : "ok", error ? escaped : "");
  for (guint i = 0; !error && i < self->control.n_measures; i++) {
    g_string_append_c (record, '\t');
    imm_real_append (record, results->values[i]);
    if (results->reasons[i]) {
      g_autofree char *reason = g_strescape (results->reasons[i], NULL);

      g_string_append_printf (record, " %s", reason);
    }
  }
  for (guint i = 0; !error && i < results->samples->len; i++) {
    g_string_append_c (record, '\t');
    imm_real_append (record, g_array_index (results->samples, double, i));
  }
  g_string_append (record, "\tend");
  return g_string_free (record, FALSE);
}

static char *
keep_text (ImmSweep *self, const char *escaped)
{
  g_autofree char *text = g_strcompress (escaped);

  return g_string_chunk_insert_const (self->texts, text);
}

static gboolean
read_values (ImmSweep *self, gsize run, char **fields, guint n_fields)
{
  const ImmRunControl *control = &self->control;
  guint n_sampled = n_fields - control->n_measures;

  if (n_fields < control->n_measures || n_sampled > control->n_samples * control->n_watches ||
      (n_sampled > 0 && n_sampled % control->n_watches != 0))
    return FALSE;
  for (guint i = 0; i < control->n_measures; i++) {
    char *end;

    self->values[run * control->n_measures + i] = g_ascii_strtod (fields[i], &end);
    self->reasons[run * control->n_measures + i] = *end ? keep_text (self, end + 1) : NULL;
  }
  if (n_sampled > 0)
    self->samples[run] = g_array_sized_new (FALSE, FALSE, sizeof (double), n_sampled);
  for (guint i = control->n_measures; i < n_fields; i++)
    g_array_append_vals (self->samples[run], &(double){ g_ascii_strtod (fields[i], NULL) }, 1);
  return TRUE;
}

static gboolean
read_record (ImmSweep *self, const char *record)
{
  g_auto (GStrv) fields = g_strsplit (record, "\t", -1);
  guint n_fields = g_strv_length (fields);
  guint64 run;

  if (n_fields < 3 || !g_str_equal (fields[n_fields - 1], "end") ||
      !g_ascii_string_to_unsigned (fields[0], 10, 0, self->n_runs - 1, &run, NULL) ||
      self->outcomes[run] != IMM_OUTCOME_PENDING)
    return FALSE;
  if (g_str_equal (fields[1], "failed") && n_fields == 4) {
    self->errors[run] = keep_text (self, fields[2]);
    self->outcomes[run] = IMM_OUTCOME_FAILED;
  } else if (g_str_equal (fields[1], "ok") && read_values (self, run, fields + 2, n_fields - 3)) {
    self->outcomes[run] = IMM_OUTCOME_MEASURED;
  } else {
    return FALSE;
  }
  g_atomic_int_inc (&self->n_finished);
  imm_sweep_review_precision (self, (guint) run / self->control.replications);
  return TRUE;
}

void
imm_sweep_store_record (ImmSweep *self, const char *record)
{
  /* The line end goes first, to close whatever a crash has left half written. */
  g_autofree char *line = g_strconcat ("\n", record, NULL);
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);

  if (read_record (self, record) && self->journal &&
      (fputs (line, self->journal) == EOF || fflush (self->journal) != 0))
    g_clear_pointer (&self->journal, fclose);
}

static void
digest_bytes (GChecksum *digest, gconstpointer bytes, gsize length)
{
  g_checksum_update (digest, bytes, (gssize) length);
}

static void
digest_text (GChecksum *digest, const char *text)
{
  digest_bytes (digest, text, strlen (text) + 1);
}

static void
digest_texts (GChecksum *digest, char **texts)
{
  for (; *texts; texts++)
    digest_text (digest, *texts);
  digest_text (digest, "");
}

static void
digest_grid_files (GChecksum *digest, const ImmModel *model)
{
  for (guint i = 0; model->kind == IMM_MODEL_SPACE && i < model->space.n_paints; i++) {
    const ImmPaint *paint = &model->space.paints[i];
    g_autofree char *folder = NULL, *path = NULL;
    GStatBuf status;

    if (!paint->file)
      continue;
    folder = g_path_get_dirname (paint->node->span.source->path);
    path = g_build_filename (folder, paint->file, NULL);
    if (g_stat (path, &status) == 0)
      digest_bytes (digest, (gint64[]){ status.st_size, status.st_mtime }, sizeof (gint64[2]));
  }
}

static char *
make_digest (const ImmSweep *self)
{
  g_autoptr (GChecksum) digest = g_checksum_new (G_CHECKSUM_SHA256);
  const ImmBuildOptions *build = &self->options.build;
  const ImmCalendar *calendar = &self->options.calendar;
  const gint64 numbers[] = {
    (gint64) self->control.seed,
    self->control.replications,
    self->control.warmup,
    self->control.until,
    self->control.every,
    calendar->unit,
    calendar->has_start,
    calendar->start.day,
    calendar->start.nanoseconds,
    calendar->start.has_zone ? calendar->start.offset : G_MAXINT,
    self->options.formalism,
    self->options.engine == IMM_ENGINE_NATIVE,
    build->call ? build->call->node->span.start : 0,
  };

  digest_text (digest, IMM_VERSION);
  digest_text (digest, self->title);
  digest_text (digest, self->typed_probes->str);
  digest_text (digest, self->input ? self->input->text : "");
  digest_bytes (digest, numbers, sizeof numbers);
  digest_bytes (digest, build->limits ? build->limits : &imm_default_limits, sizeof (ImmLimits));
  for (guint i = 0; i < self->control.n_measures; i++)
    digest_text (digest, self->control.measures[i].name);
  for (guint i = 0; i < self->program->files->len; i++)
    digest_text (digest, ((const ImmSyntax *) self->program->files->pdata[i])->source->text);
  for (guint i = 0; i < self->program->tables->len; i++)
    digest_text (digest, ((const ImmSource *) self->program->tables->pdata[i])->text);
  for (guint i = 0; i < self->program->models->len; i++)
    digest_grid_files (digest, self->program->models->pdata[i]);
  for (guint i = 0; i < self->designs->len; i++) {
    g_auto (GStrv) settings = imm_sweep_list_settings (self, i);

    digest_texts (digest, settings);
    if (imm_sweep_find_form_axis (self))
      digest_text (digest, imm_sweep_get_level (self, i, self->axes->len - 1));
    digest_texts (digest, ((const ImmDesign *) self->designs->pdata[i])->choices);
  }
  return g_strdup (g_checksum_get_string (digest));
}

static void
read_journal (ImmSweep *self)
{
  g_autofree char *text = NULL;
  g_auto (GStrv) lines = NULL;

  if (!g_file_get_contents (self->journal_path, &text, NULL, NULL))
    return;
  lines = g_strsplit (text, "\n", -1);
  for (GStrv line = lines; *line; line++)
    read_record (self, *line);
}

gboolean
imm_sweep_open_journal (ImmSweep *self, gboolean is_fresh, GError **error)
{
  g_autofree char *folder = g_build_filename (g_get_user_cache_dir (), "imminent", "sweeps", NULL);
  g_autofree char *name = make_digest (self);

  self->journal_path = g_build_filename (folder, name, NULL);
  if (is_fresh)
    g_remove (self->journal_path);
  else
    read_journal (self);
  if (g_mkdir_with_parents (folder, 0700) == 0)
    self->journal = g_fopen (self->journal_path, "ae");
  if (!self->journal)
    g_set_error (error, G_FILE_ERROR, g_file_error_from_errno (errno),
                 _ ("Finished runs cannot be kept in “%s”, so an interrupted experiment will start "
                    "over: %s"),
                 folder, g_strerror (errno));
  return self->journal != NULL;
}

void
imm_sweep_delete_finished_journal (ImmSweep *self)
{
  if (self->journal_path && (guint) g_atomic_int_get (&self->n_finished) == self->n_runs)
    g_remove (self->journal_path);
}
