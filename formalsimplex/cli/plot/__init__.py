"""The pictures of `--plot`. matplotlib is optional, and is imported only when one is drawn."""
