/* Makes a program speak the user's language. */
#pragma once

/* Call it first in main(). Numbers keep their decimal point in every language, as in a model. */
void imm_translations_init (void);
