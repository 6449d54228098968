/* The parameters of the run: those that it starts with, and steering. */
#include "app/workbench/runner.h"

#include "run/stroke.h"

/* Gives the key that value in a list of "KEY=VALUE", or with NULL none. */
static void
replace_entry (GStrv *entries, const char *key, const char *value)
{
  g_autoptr (GStrvBuilder) builder = g_strv_builder_new ();
  g_autofree char *prefix = g_strconcat (key, "=", NULL);
  g_autofree char *entry = g_strconcat (prefix, value, NULL);

  for (char **old = *entries; old && *old; old++)
    if (!g_str_has_prefix (*old, prefix))
      g_strv_builder_add (builder, *old);
  if (value)
    g_strv_builder_add (builder, entry);
  g_strfreev (*entries);
  *entries = g_strv_builder_end (builder);
}

/* The first changes become values to start with, and so does the last argument. */
static void
start_with (ImmRunner *self, const ImmFrameChange *changes, guint n_changes, const char *name,
            const char *value)
{
  ImmRunOptions options = *imm_runner_get_options (self);
  g_auto (GStrv) settings = g_strdupv ((GStrv) options.build.settings);
  guint n_before = settings ? g_strv_length (settings) : 0;

  for (guint i = 0; i < n_changes; i++)
    if (!imm_change_name_is_stroke (changes[i].parameter.name))
      replace_entry (&settings, changes[i].parameter.name, changes[i].parameter.value);
  if (name)
    replace_entry (&settings, name, value);
  /* Taking away a value that was never set leaves the run as it is. */
  if (n_changes == 0 && !value && (!name || g_strv_length (settings) == n_before))
    return;
  options.build.settings = (const char *const *) settings;
  imm_runner_set_options (self, &options);
}

void
imm_runner_set_parameter (ImmRunner *self, const char *name, const char *value)
{
  imm_session_clear_changes (imm_runner_get_session (self), name);
  start_with (self, NULL, 0, name, value);
}

gboolean
imm_runner_steer (ImmRunner *self, const ImmFrame *frame, const char *name, const char *value)
{
  gboolean has_begun = frame->cycle > 0 || frame->now != 0 || frame->status == IMM_FRAME_RUNNING;

  if (has_begun)
    imm_session_change_parameter (imm_runner_get_session (self), IMM_TIME_NOW, name, value);
  else
    imm_runner_set_parameter (self, name, value);
  return has_begun;
}

char **
imm_runner_list_set_values (ImmRunner *self)
{
  const ImmBuildOptions *options = &imm_runner_get_options (self)->build;
  const ImmFrame *frame = imm_runner_get_frame (self);
  GStrv values = options->settings && !options->call ? g_strdupv ((GStrv) options->settings)
                                                     : g_new0 (char *, 1);

  /* Just after an edit, the frame may list changes that have been taken back. */
  if (options->call || !frame->tree || !imm_runner_get_tree (self) ||
      imm_tree_get_program (frame->tree) != imm_tree_get_program (imm_runner_get_tree (self)))
    return values;
  for (guint i = 0; i < frame->n_changes && frame->changes[i].time <= frame->now; i++)
    if (!imm_change_name_is_stroke (frame->changes[i].parameter.name))
      replace_entry (&values, frame->changes[i].parameter.name, frame->changes[i].parameter.value);
  return values;
}

void
imm_runner_start_again (ImmRunner *self, const char *name, const char *value)
{
  g_autoptr (ImmFrame) frame = imm_frame_ref (imm_runner_get_frame (self));
  ImmSession *session = imm_runner_get_session (self);
  guint n_made = 0;

  /* The changes of a test that is being debugged are part of it. */
  if (!name && (frame->n_changes == 0 || imm_runner_get_options (self)->build.call)) {
    imm_session_reset (session);
    return;
  }
  while (n_made < frame->n_changes && frame->changes[n_made].time <= frame->now)
    n_made++;
  imm_session_reset (session);
  imm_session_clear_changes (session, IMM_EVERY_PARAMETER);
  start_with (self, frame->changes, n_made, name, value);
}
