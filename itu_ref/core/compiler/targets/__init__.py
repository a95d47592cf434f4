"""One printer for each target. `Printer(outputs, inputs).kernel()` is all that they have in common for a caller."""
