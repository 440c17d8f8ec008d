import os

import pytest
from hypothesis import HealthCheck, settings

_LENIENT = {"deadline": None, "database": None, "suppress_health_check": list(HealthCheck)}
settings.register_profile("quick", max_examples=40, derandomize=True, **_LENIENT)
settings.register_profile("thorough", max_examples=1500, **_LENIENT)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))


@pytest.fixture
def anyio_backend():
    return "asyncio"
