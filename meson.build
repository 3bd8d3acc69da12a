project(
  'kplex', 'c', 'cython',
  version: '0.2.0',
  meson_version: '>=1.3',
  default_options: ['buildtype=release', 'c_std=gnu11'],
)

py = import('python').find_installation(pure: false)
cc = meson.get_compiler('c')
cython = meson.get_compiler('cython')
if not cc.compiles('typedef char Bytes __attribute__((vector_size(16)));', name: 'vector types')
  error('kplex needs GCC or Clang, for their vector types. Name one in the variable CC.')
endif

checked = get_option('checked').to_string('True', 'False')
cython_flags = [
  '-3',
  '--shared=kplex_fast._cython_support',
  '-X', 'boundscheck=' + checked,
  '-X', 'initializedcheck=' + checked,
  '-X', 'wraparound=False',
  '-X', 'cdivision=True',
]
add_project_arguments(cython_flags, language: 'cython')
add_project_arguments(cc.get_supported_arguments('-fno-strict-aliasing'), language: 'c')
if get_option('checked')
  # UBSAN_OPTIONS cannot make a report fatal: setproctitle hides it in the tests' workers.
  add_project_arguments('-DKPLEX_CHECKED', '-fno-sanitize-recover=all', language: 'c')
endif

subdir('src/kplex_fast')

foreach package : ['kplex', 'kplex_ref', 'kplex_fast']
  install_subdir(
    'src' / package,
    install_dir: py.get_install_dir(),
    install_tag: 'python-runtime',
    exclude_directories: ['__pycache__'],
  )
endforeach
