"""The engine. It knows no Recommendation, and its rooms import one way: notation, records, compiler, runtime."""
