core_sources += files(
  'bound-item.c',
  'counts.c',
  'csv-export.c',
  'face-items.c',
  'histogram.c',
  'offers.c',
  'parameter-use.c',
  'readout.c',
  'sampler.c',
  'sampling.c',
  'series.c',
  'shapes.c',
)
