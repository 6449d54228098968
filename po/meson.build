# The catalogues are built into po/LANGUAGE/LC_MESSAGES, where the programs find them before they
# are installed. The target imminent-update-po merges new messages into them.
import('i18n').gettext(
  meson.project_name(),
  preset: 'glib',
  args: ['--add-comments=Translators', '--add-location=file'],
)
