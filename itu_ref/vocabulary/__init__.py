"""The symbols that several Recommendations share, and what people call them."""
