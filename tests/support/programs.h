/* Turns text in a test into a checked program. */
#pragma once

#include "lang/program.h"

/* Fails the test, showing the messages, if the text has an error. Its path is "test.devs". */
ImmProgram *test_program_new (const char *text);
/* All that checking the text reports, as the command line prints it. */
char *test_program_messages (const char *text);
