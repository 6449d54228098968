#include "edit/assist/block-text.h"

#include <string.h>

static gsize
measure_indentation (const char *line)
{
  return strspn (line, " \t");
}

static gboolean
is_blank (const char *line)
{
  return line[measure_indentation (line)] == '\0';
}

/* What all lines with code have in front, the line of the opening brace aside; else NULL. */
static char *
find_common_indentation (char **lines)
{
  const char *least = NULL;

  for (guint i = 1; lines[0] != NULL && lines[i] != NULL; i++)
    if (!is_blank (lines[i]) &&
        (least == NULL || measure_indentation (lines[i]) < measure_indentation (least)))
      least = lines[i];
  return least != NULL ? g_strndup (least, measure_indentation (least)) : NULL;
}

char *
imm_block_text_extract (const char *inside)
{
  g_auto (GStrv) lines = g_strsplit (inside, "\n", -1);
  g_autofree char *common = find_common_indentation (lines);
  guint n_lines = g_strv_length (lines);
  GString *code = g_string_new (NULL);
  const char *separator = "";

  for (guint i = 0; i < n_lines; i++) {
    gboolean at_brace = i == 0 || i + 1 == n_lines;
    gsize indentation = measure_indentation (lines[i]);

    if (at_brace && is_blank (lines[i]))
      continue;
    if (i + 1 == n_lines)
      g_strchomp (lines[i]);
    g_string_append (code, separator);
    g_string_append (
        code,
        lines[i] + (i == 0 || common == NULL ? indentation : MIN (indentation, strlen (common))));
    separator = "\n";
  }
  return g_string_free (code, FALSE);
}

char *
imm_block_text_embed (const char *code, const char *margin, const char *inside)
{
  g_auto (GStrv) old = g_strsplit (inside, "\n", -1);
  g_auto (GStrv) lines = g_strsplit (code, "\n", -1);
  g_autofree char *indentation = find_common_indentation (old);
  GString *text;

  if (strchr (inside, '\n') == NULL && strpbrk (code, "\n#") == NULL)
    return g_strconcat (" ", code, *code != '\0' ? " " : "", NULL);
  /* Code that is all indented in the editor must not push itself further in with every key. */
  if (indentation == NULL || (*code != '\0' && measure_indentation (code) > 0) ||
      !g_str_has_prefix (indentation, margin) || strlen (indentation) == strlen (margin)) {
    g_free (indentation);
    indentation = g_strconcat (margin, "  ", NULL);
  }
  text = g_string_new ("\n");
  for (guint i = 0; lines[i] != NULL; i++)
    g_string_append_printf (text, "%s%s\n", *lines[i] != '\0' ? indentation : "", lines[i]);
  return g_string_free (g_string_append (text, margin), FALSE);
}
