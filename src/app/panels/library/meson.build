app_sources += files(
  'library-panel.c',
  'palette.c',
)
