import pytest


@pytest.fixture(autouse=True)
def _quick_pdfs(monkeypatch):
    """The check reads only a file's digest, so nothing is drawn or sealed."""
    from grading_app.services import files, sealing

    for kind in list(files.DRAW):
        monkeypatch.setitem(files.DRAW, kind, lambda snapshot: f"%PDF {snapshot['verify']['code']}".encode())
    monkeypatch.setattr(sealing, "sealed", lambda pdf: pdf)
