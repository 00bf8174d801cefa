"""The one simplex loop, the dual baseline, and the phases that drive them."""
