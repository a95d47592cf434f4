"""Users' files: one reader for every table that we take, and writers that lose nothing."""
