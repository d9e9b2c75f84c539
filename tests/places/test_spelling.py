from hypothesis import given, settings
from hypothesis import strategies as st

from locinv.places import gazetteer
from locinv.places.spelling import SimilarKeys, name_key

KEYS = st.text("abc", min_size=5, max_size=10)


@settings(max_examples=50, derandomize=True, deadline=None)
@given(KEYS, st.lists(KEYS))
def test_similar_keys_are_those_one_error_away(key, others):
    cuts = [(key[:at], key[at:]) for at in range(len(key) + 1)]
    errors = {a + new + b[gone:] for a, b in cuts for new in ("", *"abc") for gone in (0, 1)}
    errors |= {a + b[:2][::-1] + b[2:] for a, b in cuts}
    assert SimilarKeys([*errors, *others]).to(key) == sorted(errors)


def test_the_gazetteer_was_built_with_these_keys():
    for towns in map(gazetteer.towns, ["DE", "PL", "TR", "CA"]):
        assert towns.keys == [name_key(name) for name in towns.names]
