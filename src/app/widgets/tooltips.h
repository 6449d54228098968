/* Text for tooltips, and ways around faults of GTK's. */
#pragma once

/* Call it once, after GTK has started. */
void imm_tooltips_init (void);

/* A model's description as plain text: `code` becomes “code”. NULL for NULL. */
char *imm_quote_code (const char *description);
