subdir('ingest')
