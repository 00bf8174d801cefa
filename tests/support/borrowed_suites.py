"""Run a tool's own tests, from its installed package, against our adapter."""

import pytest


def _skipping(reason):
    def test(self):
        pytest.skip(reason)

    return test


def excluding(reasons):
    """A class decorator that skips the named tests, each with its reason. A name that the suite lacks is an error."""

    def decorate(suite):
        for reason, names in reasons.items():
            for name in names:
                assert hasattr(suite, name), f"{suite.__name__} has no {name}"
                setattr(suite, name, _skipping(reason))
        return suite

    return decorate
