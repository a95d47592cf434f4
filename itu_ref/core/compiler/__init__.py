"""From records to source, in two pure steps. `lower` turns a record and a choice (edition, reading, arguments given)
into a graph; a printer of `targets` turns a graph into source, which calls the `primitives`.

It imports `notation` and `records`, and does not know what a call looks like.
"""
