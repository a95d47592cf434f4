"""From what the caller passed to numbers in raw units, or to a message that says what is wrong with it."""
