/* Scratch folders for tests. */
#pragma once

#include <glib.h>

void test_remove_tree (const char *path);
