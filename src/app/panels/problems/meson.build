app_sources += files(
  'problem-bar.c',
  'problems-panel.c',
  'remedy-bar.c',
)
ui_resources += [
  'ui/problems/problem-bar.ui',
]
