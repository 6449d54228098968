/* Between the text inside a block's braces and the same code by itself, without its indentation.
 * The two differ only in white space. */
#pragma once

#include <glib.h>

char *imm_block_text_extract (const char *inside);
/* `margin` is the indentation of the line with the opening brace. Code of one line stays between
 * the braces if what is there now does. */
char *imm_block_text_embed (const char *code, const char *margin, const char *inside);
