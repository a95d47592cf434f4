"""One small reader for each program's own layout.

Each has `recognises`, which looks at the start of a file, and `read`, which gives an ordinary table: a header with a
unit in every heading, and then nothing but rows. All that follows, from units to bad rows, is the common reader's.
"""
