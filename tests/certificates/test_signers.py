"""A list of allowed signers lets a key sign exactly when it does so for ssh-keygen, under some name."""

import random
import time
from fnmatch import fnmatchcase
from itertools import product

import pytest

import riskratio
from certificates.signing import certificate, needs_openssh, new_key, openssh_accepts
from riskratio.certificates.patterns import matches, matches_some_name
from riskratio.certificates.signers import parse_signers
from riskratio.certificates.store import write_certificate
from riskratio.errors import InputError, LimitError

KEY, OTHER = new_key(), new_key()
LINE_ENDS = ["\n", "\r\n", "\r"]
OPTIONS = [
    *('namespaces="riskratio"', 'NAMESPACES="git,r*o"', 'namespaces="*,!risk?atio"', 'namespaces=""'),
    *(
        'namespaces="[r]iskratio"',
        'namespaces="a b,riskratio,"',
        r'namespaces="\",*"',
        "namespaces=riskratio",
    ),
    *(
        'valid-after="20200101"',
        'valid-after="29990101Z"',
        'valid-after="19700101Z"',
        'valid-after="19690101"',
    ),
    *(
        'valid-before="29990231"',
        'valid-before="202001010000"',
        'valid-before="29991301"',
        'valid-before="1"',
    ),
    *("cert-authority", "no-such-option", ""),
]


def patterns(draw):
    parts = ["".join(draw.choices("ab*?", k=draw.randint(0, 3))) for _ in range(draw.randint(1, 4))]
    return ",".join(draw.choice(["", "!"]) + part for part in parts)


def names(longest):
    return ["".join(letters) for k in range(longest + 1) for letters in product("abc", repeat=k)]


def fitting_names(text, candidates):
    """By Python's own matching, which shares nothing with ours."""
    parts = text.removesuffix(",").split(",") if text else []
    for name in candidates:
        fitting = [part for part in parts if fnmatchcase(name, part.removeprefix("!"))]
        if fitting and not any(part.startswith("!") for part in fitting):
            yield name


def test_patterns_against_every_short_name():
    draw, candidates = random.Random(0), names(5)
    for text in (patterns(draw) for _ in range(400)):
        fitting = set(fitting_names(text, candidates))
        assert matches_some_name(text) == bool(fitting), text
        assert all(matches(text, name) == (name in fitting) for name in candidates[:13]), text
    # The two stars must stand for runs of different lengths.
    assert matches_some_name("*a*,!a*,!??*a*,!*a,!*a?")


def compare_with_openssh(folder, count, seed):
    """How many of `count` generated lists let the key sign."""
    write_certificate(folder / "a.json", certificate(), KEY)
    draw, candidates, accepted = random.Random(seed), names(5), 0
    for _ in range(count):
        lines, tries = [], ["", "a", "c"]
        for _ in range(draw.randint(1, 2)):
            text = patterns(draw)
            tries += list(fitting_names(text, candidates))[-1:]
            options = ",".join(draw.choices(OPTIONS, k=draw.choice([0, 0, 0, 1, 1, 2])))
            quoted = draw.choice([text, text, f'"{text}"', f'{text[:1]}"{text[1:]}"'])
            key = draw.choice([KEY, KEY, KEY, OTHER]).public
            before = draw.choice(["", "", "", " \t", "# ", "# note\r", "junk\n"])
            words = [quoted or '""', options, *str(key).split(), draw.choice(["", "a comment"])]
            lines.append(before + draw.choice([" ", "\t", "  "]).join(words) + draw.choice(LINE_ENDS))
        raw = "".join(lines).encode()
        (folder / "allowed_signers").write_bytes(raw)
        theirs = any(openssh_accepts(folder / "a.json", name=name) for name in dict.fromkeys(reversed(tries)))
        assert theirs == any(signer.key == KEY.public for signer in parse_signers(raw)), raw
        accepted += theirs
    return accepted


@pytest.mark.slow
@needs_openssh
def test_generated_lists_against_openssh(tmp_path):
    assert 15 < compare_with_openssh(tmp_path, 100, seed=1) < 85


def verdicts(folder, text):
    """Whether ssh-keygen lets the key sign under the name a, and whether we do."""
    if not (folder / "a.json").exists():
        write_certificate(folder / "a.json", certificate(), KEY)
    (folder / "allowed_signers").write_bytes(text.encode())
    ours = any(signer.key == KEY.public for signer in parse_signers(text.encode()))
    return openssh_accepts(folder / "a.json", name="a"), ours


@needs_openssh
def test_a_carriage_return_in_any_place_means_what_it_does_to_openssh(tmp_path):
    assert verdicts(tmp_path, f"#c\ra {KEY.public}\r") == (False, False)
    kind, blob = str(KEY.public).split()
    for words in (["a", kind, blob, "note"], ['"a"', 'namespaces="riskratio"', kind, blob]):
        # Releases of OpenSSH differ on one that starts a line.
        for i, gap, end in product(range(1, len(words) + 1), ["\r", " \r", "\r "], ["", "\n"]):
            text = " ".join(words[:i]) + gap + " ".join(words[i:]) + end
            theirs, ours = verdicts(tmp_path, text)
            assert theirs == ours, text


@needs_openssh
@pytest.mark.parametrize("option", ["valid-after", "valid-before"])
def test_a_local_time_in_summer_means_what_it_does_to_openssh(tmp_path, monkeypatch, option):
    day = time.gmtime().tm_yday
    with monkeypatch.context() as patch:
        # A zone in which summer time began a month ago, and lasts for another.
        patch.setenv("TZ", f"WIN0SUM,J{(day - 30) % 365 + 1},J{(day + 30) % 365 + 1}")
        time.tzset()
        found = []
        for minutes in (-90, -30, 30):
            moment = time.strftime("%Y%m%d%H%M", time.localtime(time.time() + 60 * minutes))
            found.append(verdicts(tmp_path, f'a {option}="{moment}" {KEY.public}\n'))
    time.tzset()
    assert set(found) == {(True, True), (False, False)}


@pytest.mark.parametrize(
    "principals", ["!*", "!me", "me,!me", "m*,!*", '"!*"', 'me,"!me"', "x" * 1023 + ",me"]
)
def test_a_key_under_no_name_is_not_trusted(tmp_path, principals):
    write_certificate(tmp_path / "out/a.json", certificate(), KEY)
    (tmp_path / "list").write_text(f"{principals} {KEY.public}\n")
    result = riskratio.audit(tmp_path / "out", allowed_signers=tmp_path / "list")
    assert not result and result.files[0].signatures == "unknown"


def test_a_malformed_line_is_named(tmp_path):
    write_certificate(tmp_path / "out/a.json", certificate(), KEY)
    (tmp_path / "list").write_text(f"\n{KEY.public}\n")
    with pytest.raises(InputError, match="line 2: expected a name"):
        riskratio.audit(tmp_path / "out", allowed_signers=tmp_path / "list")
    (tmp_path / "list").write_text(f"\n{KEY.public}\nme {KEY.public}\n")
    result = riskratio.audit(tmp_path / "out", allowed_signers=tmp_path / "list")
    assert result and "line 2: expected a name" in result.notices[0]


def test_patterns_past_the_limit():
    with pytest.raises(LimitError):
        matches_some_name("*a" * 40 + ",!*,!*a" + "?" * 40 + "b")
