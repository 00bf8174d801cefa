"""The pictures of `--plot`. Most modules here need matplotlib, which is optional: call `plot_format` first."""
