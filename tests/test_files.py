"""A file reads as the clean one does, however it was saved or pasted."""

import codecs

import pytest
from support import command

from symfuzz.errors import SymfuzzError
from symfuzz.language.text import decode
from symfuzz.language.worksheet import read

CLEAN = """title "Café"
assume 0 <= a1, a1 != 1, b >= 2
A = tri(-1, 2*b, b^2 + sqrt(2))
claim "Eq. 1": lower(A, alpha) == $\\frac{alpha_}{2}$ for b > 3 expect refuted
claim b == $b - 1$
""".replace("alpha_", "\\alpha")


def meaning(data):
    statements = read(decode(data, "sheet.fz")).statements
    labels = [s.text for s in statements if s.labelled or s.kind != "claim"]
    return labels, [(s.kind, s.line, s.node, s.conditions, s.expected) for s in statements]


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_encodings_and_line_ends_change_nothing(encoding, newline):
    assert meaning(CLEAN.replace("\n", newline).encode(encoding)) == meaning(CLEAN.encode())


@pytest.mark.parametrize(
    ("clean", "pasted"),
    [
        ("\n", " \t\n    "),
        ("claim", "Claim"),
        ("assume", "ASSUME"),
        ("expect refuted", "Expect Refuted"),
        ('"Eq. 1"', "“Eq. 1”"),
        ('"Eq. 1"', "„Eq. 1“"),
        ('"Eq. 1"', '"Eq. 1”'),
        (", ", ",\xa0"),
        (" ", "\xa0"),
        (", ", "，\u200b"),
        ("-", "−"),
        ("-", "–"),
        ("*", "×"),
        ("*", " · "),
        ("<=", "≤"),
        (">=", "≥"),
        ("!=", "≠"),
        ("A, alpha", "A, α"),
        ("\\alpha", "𝛼"),
        ("b^2", "b²"),
        ("b^2", "𝑏²"),
        ("a1", "a₁"),
        ("sqrt(2)", "√2"),
        ("==", "="),
        ("$b - 1$", "$$b - 1$$"),
        ("$b - 1$", "\\[ b - 1 \\]"),
        ("$b - 1$", "\\(b - 1\\)"),
        ("$b - 1$", "$$b - 1. \\tag{4} \\label{eq:b}$$"),
        ("$b - 1$", "$b - 1$."),
        ("b == $b - 1$", "$b = b - 1,$"),
        ("\\frac", "\\dfrac"),
    ],
)
def test_pasted_text_reads_as_typed_text(clean, pasted):
    assert clean in CLEAN
    assert meaning(CLEAN.replace(clean, pasted).encode()) == meaning(CLEAN.encode())


def test_windows_punctuation_is_read():
    pasted = CLEAN.replace('"Eq. 1"', "“Eq. 1”").replace("*", "×").replace("^2", "²").replace("-", "–")
    assert meaning(pasted.encode("cp1252")) == meaning(CLEAN.encode())


@pytest.mark.parametrize(
    "data",
    [b"\x89PNG\r\n\x1a\n\0\0", b"PK\x03\x04", b"%PDF-1.7", b"{\\rtf1 claim}", codecs.BOM_UTF16_LE + b"c"],
)
def test_what_is_not_text_is_refused(data):
    with pytest.raises(SymfuzzError, match=r"sheet\.fz:1:1: .*not a text file"):
        decode(data, "sheet.fz")


def test_a_column_counts_characters_and_control_codes_never_reach_the_terminal():
    with pytest.raises(SymfuzzError) as caught:
        meaning("\r\nclaim α ≤ 1 \x1b[2J]".encode("utf-16"))
    assert str(caught.value).startswith("sheet.fz:2:13: ")
    assert "\x1b" not in str(caught.value)


def test_the_command_reads_a_file_from_notepad(tmp_path):
    (tmp_path / "a.fz").write_bytes("Claim “Eq. 1”: 2 × 3 ≥ 6\r\n".encode("utf-16"))
    done = command("verify", tmp_path / "a.fz")
    assert (done.returncode, done.stderr) == (0, "")
    assert "Eq. 1" in done.stdout
