/* Notices text that was read in the wrong code page. */
#pragma once

#include <glib.h>

/* A file that is not Unicode is read as Windows-1252. Other code pages then give runs of accented
 * letters and signs that no Western word has. */
gboolean imm_text_looks_garbled (const char *text);
