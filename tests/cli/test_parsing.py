from random import Random

import pytest

from escalier.cli import commands
from escalier.cli.full_parser import FullParser
from escalier.cli.parsing import parse_with
from escalier.cli.plain_parser import NotPlainError, PlainParser

PHRASES = (
    "file, other, -, --, -e x, -x+1, --json, --proof, --progress, --no-progress, -o out, -o, "
    "--output=out, --order lex, --threads 2, --threads two, --seed -1, --timeout 0.5, --real, "
    "--simd avx2, --simd mmx, --method f4, --digits 5, --local, --field, --unknown"
)


def test_the_shortcut_agrees_with_argparse_or_declines():
    random = Random(1)
    accepted = 0
    for _ in range(2000):
        command = commands.load(random.choice(commands.names()))
        words = " ".join(random.choices(PHRASES.split(", "), k=random.randrange(5))).split()
        try:
            plain = parse_with(PlainParser(), command, words)
        except NotPlainError:
            continue
        assert vars(plain) == vars(parse_with(FullParser("escalier", None), command, words)), words
        accepted += 1
    assert accepted > 100


@pytest.mark.parametrize("word", ["-h", "--help"])
def test_help_is_left_to_argparse(word):
    with pytest.raises(NotPlainError):
        parse_with(PlainParser(), commands.load("groebner"), [word])
