"""One call. In: a record and the caller's objects. Out: a result in the caller's kind of container, or a message.

It imports `notation`, `records` and `compiler`. Start at `Procedure._call`.
"""
