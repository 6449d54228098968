/* Running the C compiler. */
#pragma once

#include "native/library.h"

/* Its path, or NULL. */
char *imm_toolchain_find (void);
/* Adds all that decides the compiler's output besides the source: itself, the flags and the
 * processor. */
void imm_toolchain_identify (const char *compiler, GChecksum *checksum);
gboolean imm_toolchain_compile (const char *compiler, const char *source_path,
                                const char *library_path, const gint *cancelled, GError **error);
