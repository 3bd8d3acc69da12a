subdir('ingest')
subdir('kernels')
subdir('prepare')
