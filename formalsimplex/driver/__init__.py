"""The stages of solver.py: the choices, the engines that a solve runs, and the proof of their verdict."""
