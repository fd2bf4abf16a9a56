import pytest

from tests import published


@pytest.mark.parametrize(
    ("required", "outcome"), [("1", pytest.fail), ("0", pytest.skip), ("", pytest.skip)]
)
def test_missing_data_fails_only_where_it_is_required(monkeypatch, tmp_path, required, outcome):
    monkeypatch.setattr(published, "DATA", tmp_path)
    monkeypatch.setenv("DFLPB_REQUIRE_DATA", required)
    with pytest.raises((pytest.fail.Exception, pytest.skip.Exception), match="DFLPB_DATA") as stop:
        published.references()
    assert stop.type is outcome.Exception
