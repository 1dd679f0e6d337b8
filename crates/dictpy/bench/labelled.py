"""Generated sentences, each with one value that is of a known kind or a decoy.

Faker and libphonenumber make the values, and know nothing of either side's rules.
"""

import random
from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import phonenumbers
from faker import Faker

REGIONS = ("US", "GB", "DE", "FR")
SENTENCES = (
    "Please use {} from now on.",
    "The form gave {}, which nobody checked.",
    "She wrote it down ({}) and left.",
    "{}",
    'Saved "{}" to the record',
    "value: {}; status: open",
    "It was {}.",
    "17,{},open",
)


class Example(NamedTuple):
    text: str
    # That of a decoy is not one of the patterns' kinds.
    kind: str
    start: int
    end: int


def in_groups(value: str, gap: str) -> str:
    lengths = {15: (4, 6, 5), 14: (4, 6, 4)}.get(len(value) if value.isdigit() else 0, (4,) * 9)
    starts = [sum(lengths[:place]) for place in range(len(lengths) + 1)]
    groups = (value[start:end] for start, end in pairwise(starts))
    return gap.join(group for group in groups if group)


def phone(chance: random.Random) -> str:
    region = chance.choice(REGIONS + ("IN", "BR", "JP", "ES", "AU"))
    kind = chance.choice(
        (phonenumbers.PhoneNumberType.MOBILE, phonenumbers.PhoneNumberType.FIXED_LINE)
    )
    example = phonenumbers.example_number_for_type(region, kind)
    assert example is not None
    start = phonenumbers.format_number(example, phonenumbers.PhoneNumberFormat.E164)[:-5]
    while not phonenumbers.is_valid_number(
        number := phonenumbers.parse(f"{start}{chance.randrange(10**5):05}")
    ):
        pass
    formats = [phonenumbers.PhoneNumberFormat.E164, phonenumbers.PhoneNumberFormat.INTERNATIONAL]
    formats += [phonenumbers.PhoneNumberFormat.NATIONAL] * 2 * (region in REGIONS)
    spelled: str = phonenumbers.format_number(number, chance.choice(formats))
    return spelled.replace(" ", chance.choice("   -"))


def makers(chance: random.Random) -> dict[str, Callable[[], str]]:
    fake = Faker("en_US")
    banks = [Faker(locale) for locale in ("en_GB", "de_DE", "fr_FR", "nl_NL", "es_ES")]
    for faker in fake, *banks:
        faker.seed_instance(chance.random())
    issuers = ("visa16", "visa16", "mastercard", "amex", "discover", "diners", "jcb16")
    dates = (
        "%Y-%m-%d",
        "%d.%m.%Y",
        "%m/%d/%Y",
        "%Y%m%d",
        "%Y-%m-%d %H:%M:%S",
        "%d/%m/%y %H:%M",
        "%s",
    )

    def one_of(*choices: Callable[[], object]) -> Callable[[], str]:
        return lambda: str(chance.choice(choices)())

    def version() -> str:
        return ".".join(str(chance.randrange(30)) for _ in range(chance.choice((2, 3, 3))))

    return {
        "email": one_of(
            fake.email, fake.company_email, fake.free_email, lambda: fake.email().title()
        ),
        "phone": lambda: phone(chance),
        "card": lambda: in_groups(
            fake.credit_card_number(chance.choice(issuers)), chance.choice(("", " ", "-"))
        ),
        "iban": lambda: in_groups(chance.choice(banks).iban(), chance.choice(("", " "))),
        "ip": one_of(
            fake.ipv4,
            fake.ipv4_private,
            fake.ipv6,
            lambda: f"2001:db8::{chance.randrange(1, 1 << 16):x}",
        ),
        "url": one_of(fake.url, fake.uri, lambda: fake.uri().split("://")[1], fake.domain_name),
        "date": lambda: fake.date_time_between("-30y").strftime(chance.choice(dates)),
        "version": one_of(version, lambda: f"v{version()}.{chance.randrange(9)}", fake.chrome),
        "id": one_of(
            fake.uuid4,
            fake.isbn13,
            fake.ean13,
            fake.ssn,
            fake.mac_address,
            lambda: f"ORD-{chance.randrange(10**10)}",
        ),
        "hash": one_of(fake.md5, fake.sha1, fake.sha256),
        "price": one_of(
            fake.pricetag,
            lambda: f"{chance.uniform(0, 1e8):.2f}",
            lambda: f"{chance.randrange(10**10):,} €".replace(",", "."),
        ),
        "other": one_of(fake.file_name, fake.file_path, fake.latitude, lambda: f"{fake.word()}.py"),
    }


def examples(each: int) -> list[Example]:
    chance = random.Random(34)
    made = []
    for kind, make in makers(chance).items():
        for _ in range(each):
            value, sentence = make(), chance.choice(SENTENCES)
            start = sentence.index("{}")
            made.append(Example(sentence.format(value), kind, start, start + len(value)))
    return made
