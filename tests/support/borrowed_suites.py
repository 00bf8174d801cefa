"""Run a tool's own tests, from its installed package, against our adapter."""

import pytest


def excluding(reasons):
    """A class decorator that skips the named tests, each with its reason. A name that the suite lacks is an error."""

    def decorate(suite):
        for reason, names in reasons.items():
            for name in names:
                assert hasattr(suite, name), f"{suite.__name__} has no {name}"
                setattr(suite, name, pytest.mark.skip(reason=reason)(lambda self: None))
        return suite

    return decorate
