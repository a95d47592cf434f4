"""Work out which parameter of their function is which argument of ours, and in what form."""
