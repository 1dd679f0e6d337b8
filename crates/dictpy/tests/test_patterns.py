import ipaddress
import pickle
import random
import re

import pytest
from dictcore import Dictionary

NOTHING = Dictionary.from_terms([])
TEXT = "Zoë: Ann@Example.org, 020 7946 0958, ORD-17"
ALL = {"find": "all", "region": ["GB"], "regex": r"(?P<order>ORD-\d+)"}
FORMS = ["Zoë", "ann@example.org", "+442079460958", "ORD-17"]
LABELS = ["name", "email", "phone", "order"]


@pytest.fixture(scope="module")
def names():
    return Dictionary.from_terms([("Zoë", "name", {"id": "1"})])


def test_every_call_takes_patterns(names):
    hits = names.find(TEXT, **ALL)
    assert [(hit.id, hit.term, hit.labels) for hit in hits] == [
        (id, form, [label])
        for id, form, label in zip([0, None, None, None], FORMS, LABELS, strict=True)
    ]
    assert [hit.text for hit in hits] == [TEXT[hit.start : hit.end] for hit in hits]
    assert pickle.loads(pickle.dumps(hits)) == hits
    assert names.extract(TEXT, "label", **ALL) == LABELS
    assert names.extract_batch([TEXT, None, "no"], **ALL) == [FORMS, None, []]
    assert names.count_batch([TEXT.encode()], **ALL) == [4]
    assert NOTHING.contains_batch([TEXT, "Zoë"], find=["email", "ip"]) == [True, False]
    assert names.totals([TEXT, "ann@example.org"], **ALL)["ann@example.org"] == 2
    assert names.totals([TEXT], by="label", **ALL) == dict.fromkeys(LABELS, 1)
    assert names.replace(TEXT, **ALL) == "name: email, phone, order"
    assert names.replace(TEXT, lambda hit: hit.term, **ALL) == "Zoë: " + ", ".join(FORMS[1:])
    assert NOTHING.mask("a@b.org!", find="email,ip") == "*******!"
    assert names.count(TEXT) == 1
    assert NOTHING.extract(TEXT, regex=re.compile("ord", re.IGNORECASE)) == ["ORD"]


def test_columns_have_them_too(names):
    polars = pytest.importorskip("polars")
    frame = polars.DataFrame({"text": [TEXT, None]})
    hits = frame.select(names.find_batch(polars.col("text"), **ALL))["text"].to_list()
    assert hits[1] is None
    assert [(hit["id"], hit["term"], len(hit["attributes"])) for hit in hits[0]] == list(
        zip([0, None, None, None], FORMS, [1, 0, 0, 0], strict=True)
    )
    assert names.extract_batch(frame["text"], "label", **ALL).to_list() == [LABELS, None]


def test_a_long_text_has_the_hits_of_its_lines():
    lines = "Call +44 20 7946 0958 or a@example.org now\n" * 110_000
    assert NOTHING.totals([lines], find="all") == dict.fromkeys(
        ["+442079460958", "a@example.org"], 110_000
    )


def test_a_token_map_gives_the_plain_forms_back(names, tmp_path):
    tokens = {}
    form = {"template": "[{token}]", "key": "secret", **ALL}
    safe = names.replace(TEXT, token_map=tokens, **form)
    assert sorted(tokens.values()) == sorted(["name", *FORMS[1:]])
    assert names.replace_batch([TEXT], token_map=tmp_path / "map.csv", **form) == [safe]
    assert Dictionary.from_file(tmp_path / "map.csv").replace(safe) == "name: " + ", ".join(
        FORMS[1:]
    )
    with pytest.raises(ValueError, match="token_map needs replacements that differ"):
        names.replace(TEXT, "X", token_map=tokens)


def test_a_bad_pattern_is_refused():
    with pytest.raises(ValueError, match=r"regex: at character 2: unclosed group\n  a\(\n   \^"):
        NOTHING.find("", regex="a(")
    with pytest.raises(ValueError, match="find: .* no kind of pattern"):
        NOTHING.find("", find="emails")
    with pytest.raises(TypeError, match="unexpected keyword argument 'regexp'"):
        NOTHING.find("", regexp="a")
    with pytest.raises(TypeError, match="an index does not keep it"):
        Dictionary.from_terms([], find="all")
    for call in NOTHING.find, NOTHING.mask, NOTHING.count:
        with pytest.raises(ValueError, match="over 1,024 bytes"):
            call("a" * 1025, regex="a+")


def spelled(address, chance):
    if address.version == 4:
        return str(address).replace(".", chance.choice([".", ".", "[.]"]))
    groups = [f"{int(group, 16):0{chance.randint(1, 4)}x}" for group in address.exploded.split(":")]
    dotted = ":".join([*groups[:6], str(ipaddress.IPv4Address(int(address) % 2**32))])
    return chance.choice([str.lower, str.upper])(
        chance.choice([str(address), ":".join(groups), dotted])
    )


@pytest.mark.parametrize("kind", [ipaddress.IPv4Address, ipaddress.IPv6Address])
def test_ranges_agree_with_ipaddress(kind):
    chance = random.Random(34)
    bits = kind(0).max_prefixlen
    # Near each other, and with runs of zeros.
    centres = [chance.getrandbits(bits) & ~(2 ** (bits // 2) - 1 << bits // 4) for _ in range(20)]

    def near():
        return kind(chance.choice(centres) ^ chance.getrandbits(chance.randint(1, bits)))

    networks = {
        ipaddress.ip_network((near(), chance.randint(6, bits)), strict=False) for _ in range(300)
    }
    listed = Dictionary.from_terms(
        (f"{spelled(it[0], chance)}/{it.prefixlen}", str(it)) for it in sorted(networks)
    )
    addresses = [near() for _ in range(3000)] + [end for it in networks for end in (it[0], it[-1])]
    holding = ([it for it in networks if address in it] for address in addresses)
    expected = [[str(max(some, key=lambda it: it.prefixlen))] if some else [] for some in holding]
    assert 50 < expected.count([]) < 2000
    assert (
        listed.extract_batch([f"from {spelled(it, chance)}, ok" for it in addresses], "label")
        == expected
    )


def test_what_is_an_address_agrees_with_ipaddress():
    chance = random.Random(34)
    everything = Dictionary.from_terms(["0.0.0.0/0", "::/0"])
    parts = [
        "0",
        "1",
        "01",
        "25",
        "255",
        "256",
        "db8",
        "FFFF",
        "2001",
        "12345",
        "g",
        "",
        "192.0.2.1",
    ]
    valid = 0
    for _ in range(30_000):
        text = chance.choice(":::.").join(chance.choices(parts, k=chance.randint(2, 9)))
        is_whole = text in everything.extract(text, "text")
        try:
            address = ipaddress.ip_address(text)
        except ValueError:
            assert not is_whole, text
            continue
        valid += 1
        assert is_whole, text
        plain = getattr(address, "ipv4_mapped", None) or address
        assert NOTHING.extract(text, find="ip") in ([], [str(plain)]), text
    assert valid > 500
