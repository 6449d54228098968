/* Opens a CD++ model as a new document that holds its translation. */
#pragma once

/* Returns at once. The window, or the reason why there is none, comes when it is translated. */
void imm_import_cdpp_model (const char *path);
