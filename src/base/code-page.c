#include "base/code-page.h"

#define GARBLED_RUN 3

gboolean
imm_text_looks_garbled (const char *text)
{
  guint run = 0, n_western = 0;

  for (; *text; text = g_utf8_next_char (text)) {
    gunichar character = g_utf8_get_char (text);
    gboolean is_western =
        (character > 0xa0 && character <= 0xff) ||
        (character > 0xff && g_utf8_strchr ("‚ƒ„†‡ˆ‰Š‹ŒŽ˜š›œžŸ\uFFFD", -1, character));

    /* Some pairs of their bytes happen to be UTF-8. */
    run = character > 0x7f ? run + 1 : 0;
    n_western = run > 0 ? n_western + is_western : 0;
    if (run >= GARBLED_RUN && 2 * n_western > run)
      return TRUE;
  }
  return FALSE;
}
