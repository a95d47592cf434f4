"""Score a method against measurements."""
