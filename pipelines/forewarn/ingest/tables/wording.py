"""Labels reduced to what tells them apart."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

_LETTERS = str.maketrans("łŁ−‐‑‒–—―\u00a0", "lL------- ", "\u00ad\u200b\ufeff")
_TOKEN = r"(?:[IVX]+[Aa]?|[ivx]+|[A-Za-z]|\d{1,2})"
_NUMBERING = re.compile(
    rf"\s*(?:(?P<dash>[-•·*>]+)|(?P<path>{_TOKEN}(?:\.{_TOKEN})+(?:[.)]|(?=\s|$))"
    rf"|\(?{_TOKEN}\s?[.)]|(?:[IVX]+|[A-P]|\d{{1,2}})(?=\s|$)))\s*"
)
_FORMULA = re.compile(r"[(\[][A-Z\d.\s]{1,9}(?:[-+±/=]+[A-Z\d.\s]{1,9})+[)\]]")
_ASIDES = re.compile(
    r"[,(]?\s*\b(?:w tym|z tego|of which|including(?! non))\b.*"
    r"|(?<=produktow) ?\(zwiekszeni.*|\((?:zwiekszenia straty"
    r"|wielkosc|dla jednostek).*|\((?:fundusze?|not[ae] [\d.a-z]+)\)"
    r"|\.\d$|_duplicated_\d+$|_[xy]$|<[^>]*>"
)
_REWRITES = [
    (re.compile(pattern), replacement)
    for pattern, replacement in [
        (r"\b(?:zyski?(?: lub)? straty?a?|strata(?: lub)? zysk|wynik(?: finansowy)?)\b", "zysk"),
        (r"\b(?:profit(?: or)? loss|loss(?: or)? profit)\b", "profit"),
        (r"\bdzial(?:al(?:n)?)?\b", "dzialalnosci"),
        (r"\boper(?:ac)?\b", "operacyjnej"),
        (r"\bgosp(?:od)?\b", "gospodarczej"),
        (r"\bzobow(?:iazanie)?\b", "zobowiazania"),
        (r"\b(krotko|dlugo) ?(?:term(?:in)?(?:owe)?|okresowe)\b", r"\1terminowe"),
        (r"\bmiedzyokr\b", "miedzyokresowe"),
        (r"\bjedn\b", "jednostki"),
    ]
]
_TOTALS = {"razem", "ogolem", "lacznie", "suma", "total", "subtotal"}
_SMALL_WORDS = {"i", "oraz", "z", "ze", "na", "tytulu", "tyt", "and", "of", "the", "for", "from", "on", "s"}


@dataclass(frozen=True)
class Wording:
    words: str
    is_total: bool
    # "Strata netto" names a loss as a positive number; its key is that of "Zysk netto".
    is_loss: bool

    @property
    def key(self) -> str:
        return self.words.replace(" ", "")


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """Lower case, without diacritics, with plain dashes and single spaces."""
    return " ".join(_plain(text).lower().split())


def _plain(text: str) -> str:
    if text.isascii():
        return text
    return "".join(c for c in unicodedata.normalize("NFKD", text.translate(_LETTERS)) if not unicodedata.combining(c))


def split_numbering(label: str) -> tuple[str, str]:
    """ "II. Zapasy" as "II" and "Zapasy". Any kind of bullet is "-"."""
    match = _NUMBERING.match(_plain(label))
    if not match:
        return "", label
    return ("-" if match["dash"] else match["path"].strip("(). ")), _plain(label)[match.end() :]


@lru_cache(maxsize=4096)
def wording_of(label: str) -> Wording:
    text = _plain(label)
    for _ in range(2):
        text = split_numbering(text)[1]
    if len(text) < 300:
        text = _FORMULA.sub(" ", text)
    text = fold(text)
    text = re.sub(r"^(?:w tym|of which)\b", "", text)
    text = " ".join(re.findall(r"[^\W_]+|%", _split_camel_case(_ASIDES.sub(" ", text), label)))
    for pattern, replacement in _REWRITES:
        text = pattern.sub(replacement, text)
    words = text.split()
    is_loss = words[:1] in (["strata"], ["loss"]) or words[:2] in (["net", "loss"], ["operating", "loss"])
    kept = [word for word in words if word not in _TOTALS and word not in _SMALL_WORDS]
    if is_loss:
        kept = [{"strata": "zysk", "loss": "profit"}.get(word, word) for word in kept]
    return Wording(" ".join(kept), is_total=not _TOTALS.isdisjoint(words), is_loss=is_loss)


def _split_camel_case(folded: str, label: str) -> str:
    """Put back, as spaces, the word breaks that only the label's capitals showed."""
    for word in re.findall(r"[A-Za-z]*[a-z][A-Z][A-Za-z]*", _plain(label)):
        folded = folded.replace(word.lower(), re.sub(r"(?<=[a-z])(?=[A-Z])", " ", word).lower())
    return folded


def names_a_part(label: str) -> bool:
    """ "Zobowiązania, w tym kredyty" may be the whole with a remark, or only the loans."""
    return bool(re.search(r"\w.*\b(?:w tym|of which)\W+\w", fold(label)))


def squash(label: str) -> str:
    """Letters and digits only: for names whose word breaks are lost, such as TOTALASSETS."""
    return re.sub(r"[^\w%]|_", "", fold(label))
