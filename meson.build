project(
  'imminent', 'c',
  version: '0.1.0',
  license: 'MIT',
  meson_version: '>= 1.0',
  default_options: ['c_std=c11', 'warning_level=2', 'buildtype=debugoptimized'],
)

cc = meson.get_compiler('c')
fs = import('fs')
gnome = import('gnome')

app_id = 'org.imminent.Imminent'
resource_prefix = '/org/imminent/Imminent'

add_project_arguments(
  '-D_GNU_SOURCE',
  # Every engine must give the same bits.
  '-ffp-contract=off',
  # Callbacks have fixed signatures.
  '-Wno-unused-parameter',
  '-Wshadow',
  '-Wmissing-prototypes',
  '-Wformat=2',
  '-Wno-format-nonliteral',
  '-DGLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_74',
  '-DGLIB_VERSION_MAX_ALLOWED=GLIB_VERSION_2_74',
  '-DGDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8',
  '-DGDK_VERSION_MAX_ALLOWED=GDK_VERSION_4_8',
  '-DADW_VERSION_MIN_REQUIRED=ADW_VERSION_1_2',
  '-DADW_VERSION_MAX_ALLOWED=ADW_VERSION_1_2',
  language: 'c',
)

mpi = dependency('mpi', language: 'c', required: get_option('mpi'), include_type: 'system')
core_libraries = [cc.find_library('m'), dependency('threads')]
foreach name : [
  'gio-2.0', 'gmodule-no-export-2.0', 'json-glib-1.0', 'pangocairo', 'libgvc', 'cgif', 'libpng',
  'libarchive',
]
  core_libraries += dependency(name, include_type: 'system')
endforeach
cc.has_header('Random123/philox.h', required: true)

config = configuration_data()
config.set_quoted('IMM_APP_ID', app_id)
config.set_quoted('IMM_RESOURCE_PREFIX', resource_prefix)
config.set_quoted('IMM_VERSION', meson.project_version())
config.set_quoted('GETTEXT_PACKAGE', meson.project_name())
config.set_quoted('IMM_LOCALE_DIR', get_option('prefix') / get_option('localedir'))
config.set10('IMM_HAVE_MPI', mpi.found())
configure_file(output: 'config.h', configuration: config)

core_sources = []
core_resources = []
# Each layer includes only those before it.
foreach layer : [
  'base', 'lang', 'formats', 'vm', 'native', 'build', 'edit', 'analysis', 'sim', 'cells', 'run',
  'history', 'dashboard', 'trace', 'debugger', 'study', 'draw', 'cli', 'app',
]
  subdir('src' / layer)
endforeach
subdir('models')
subdir('docs')
subdir('data/syntax')
subdir('ui')

# A resource has the path that its file has in this tree.
resources = {}
foreach name, paths : {'core': core_resources, 'ui': ui_resources}
  manifest = configure_file(
    input: 'build-aux/resources.xml.in',
    output: name + '.gresource.xml',
    configuration: {
      'prefix': resource_prefix,
      'files': '<file>' + '</file><file>'.join(paths) + '</file>',
    },
  )
  resources += {name: gnome.compile_resources(
    name + '-resources', manifest,
    c_name: 'imm_' + name,
    dependencies: name == 'ui' ? [highlighting] : [],
    source_dir: meson.project_build_root(),
  )}
endforeach

# NAME-command.c enters the table of commands by being listed.
entries = ''
foreach path : cli_files
  if path.endswith('-command.c')
    entries += 'IMM_ENTRY (imm_@0@) '.format(fs.stem(path).underscorify())
  endif
endforeach
configure_file(output: 'command-list.h', configuration: {'IMM_COMMANDS': entries})

includes = include_directories('.', 'src')
core = declare_dependency(
  link_with: static_library(
    'imminent-core', core_sources, resources['core'],
    include_directories: includes,
    dependencies: core_libraries,
  ),
  sources: resources['core'][1],
  include_directories: includes,
  dependencies: core_libraries,
)

cli = executable('imminent-cli', cli_sources, dependencies: [core, mpi], install: true)

if get_option('window')
  window_libraries = [core]
  foreach name : ['libadwaita-1', 'gtksourceview-5', 'md4c']
    window_libraries += dependency(name, include_type: 'system')
  endforeach
  app = executable(
    'imminent', app_sources, resources['ui'],
    dependencies: window_libraries,
    install: true,
  )
endif

subdir('data')
subdir('po')
if get_option('tests')
  subdir('tests')
endif
