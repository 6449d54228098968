app_sources += files(
  'test-batch.c',
  'test-run.c',
  'tests-panel.c',
)
ui_resources += [
  'ui/tests/pane.ui',
  'ui/tests/style.css',
]
