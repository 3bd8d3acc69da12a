subdir('ingest')
subdir('kernels')

py.extension_module('ordering', 'ordering.pyx', subdir: 'kplex_fast', install: true)
