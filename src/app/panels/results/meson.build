app_sources += files(
  'result-card.c',
  'results-panel.c',
)
ui_resources += [
  'ui/results/pane.ui',
  'ui/results/style.css',
]
