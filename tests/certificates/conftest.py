import pytest


@pytest.fixture(autouse=True)
def no_agent(monkeypatch):
    """ssh-keygen must not reach the developer's own agent."""
    monkeypatch.delenv("SSH_AUTH_SOCK", raising=False)
