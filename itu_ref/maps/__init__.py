"""ITU's digital maps. We ship none: the `maps` extra installs a package that carries them."""
