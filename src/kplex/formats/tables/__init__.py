"""The second stage: text, sheets, Parquet, arrays and data frames all become a `Table`.

Nothing here knows what the rows mean.
"""
