# `meson compile -C _build bench` prints the table; _build/tests/bench/imminent-bench NAME… a part.
benchmarks = [
  'bench-cell-forms.c',
  'bench-cell-growth.c',
  'bench-cells.c',
  'bench-dashboard.c',
  'bench-debugger.c',
  'bench-devstone.c',
  'bench-diagram.c',
  'bench-event-list.c',
  'bench-explore.c',
  'bench-growth.c',
  'bench-import.c',
  'bench-lattice.c',
  'bench-ring.c',
  'bench-parallel-transitions.c',
  'bench-presence.c',
  'bench-sweep.c',
  'bench-terrain.c',
]
references = [
  'reference-cells.c',
  'reference-ring.c',
]

entries = ''
foreach path : benchmarks
  entries += 'BENCH_ENTRY (@0@) '.format(fs.stem(path).underscorify())
endforeach
bench_config = configuration_data({'BENCHMARKS': entries + ' '})
bench_config.set_quoted('BENCH_FOLDER', meson.current_source_dir())
configure_file(output: 'bench-config.h', configuration: bench_config)

# What Imminent is measured against gets the compiler's best.
reference = static_library(
  'reference', references,
  c_args: cc.get_supported_arguments('-O3', '-march=native'),
  include_directories: test_includes,
  dependencies: core,
  build_by_default: false,
)
bench = executable(
  'imminent-bench', 'harness.c', benchmarks,
  link_with: reference,
  include_directories: test_includes,
  dependencies: core,
  build_by_default: false,
)
run_target('bench', command: bench)
