#include "base/text-file.h"

static void
assert_decodes (const char *data, gsize length, const char *expected)
{
  g_autoptr (GBytes) bytes = g_bytes_new (data, length);
  g_autoptr (GError) error = NULL;
  g_autofree char *text = imm_text_decode (bytes, &error);

  g_assert_cmpstr (text, ==, expected);
  g_assert_true ((error == NULL) == (expected != NULL));
}

#define ASSERT_DECODES(literal, expected) assert_decodes (literal, sizeof (literal) - 1, expected)

static void
test_encodings (void)
{
  ASSERT_DECODES ("", "");
  ASSERT_DECODES ("\xef\xbb\xbfgr\xc3\xb6", "grö");
  ASSERT_DECODES ("gr\xf6 \x80 \xc3\xb6", "grö € ö");
  ASSERT_DECODES ("\xff\xfeg\0\xf6\0", "gö");
  ASSERT_DECODES ("\xfe\xff\0g\0\xf6", "gö");
  ASSERT_DECODES ("g\0o\0\n\0", "go\n");
  ASSERT_DECODES ("\0g\0o\0\n", "go\n");
  ASSERT_DECODES ("\x89PNG\r\n\x1a\n\0\0\0\rIHDR", NULL);
}

static void
test_line_ends (void)
{
  ASSERT_DECODES ("a\r\nb\rc\nd\r\r\ne\r\rf\x1a", "a\nb\nc\nd\ne\n\nf");
}

static void
test_only_regular_files (void)
{
  g_autoptr (GError) error = NULL;

  g_assert_null (imm_file_read (g_get_tmp_dir (), &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_NOT_REGULAR_FILE);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/text-file/encodings", test_encodings);
  g_test_add_func ("/text-file/line-ends", test_line_ends);
  g_test_add_func ("/text-file/only-regular-files", test_only_regular_files);
  return g_test_run ();
}
