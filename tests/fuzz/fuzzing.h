/* What the libFuzzer targets share. `build-aux/fuzz` builds and runs them. */
#pragma once

#include <stdint.h>

#include "run/run.h"

int LLVMFuzzerInitialize (int *argc, char ***argv);
int LLVMFuzzerTestOneInput (const uint8_t *data, size_t size);
size_t LLVMFuzzerCustomMutator (uint8_t *data, size_t size, size_t max_size, unsigned int seed);
size_t LLVMFuzzerMutate (uint8_t *data, size_t size, size_t max_size);

/* Writes a file in this process's scratch folder, and gives its path. */
char *fuzz_write_file (const char *name, const void *data, gsize size);
char *fuzz_get_path (const char *name);
void fuzz_remove_files (void);

/* Formats the messages, since a wrong span shows only then. */
void fuzz_check_messages (const ImmDiagnostics *diagnostics, gboolean has_failed);
/* Interprets a few cycles under small limits. `input` is a file of events, or NULL. */
void fuzz_run (const ImmProgram *program, ImmRunOptions options, const char *input);
/* Checks the source and, if it is sound, runs it. */
void fuzz_check_and_run (ImmSource *source, ImmRunOptions options, const char *input);
/* Reads the bytes as a grid for several types and sizes. */
void fuzz_read_grid (const char *name, const uint8_t *data, size_t size);
