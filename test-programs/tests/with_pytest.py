import pytest
from cart import share, total


@pytest.fixture
def unready():
    raise OSError("no database")  # @fixture


def test_expected_error():
    with pytest.raises(ZeroDivisionError):
        share(1, 0)


@pytest.mark.xfail
def test_known_to_fail():
    assert total([1], 1) == 0


def test_skipped():
    pytest.skip("not here")


def test_total():
    amount = total([10, 20], 5)
    assert amount == 25  # @assertion


def test_error():
    share(10, 0)


def test_with_fixture(unready):
    assert unready
