"""Which way round a matrix is, by what it says of itself and by what it looks like."""

from __future__ import annotations

import re
from collections.abc import Sequence

from signherd.formats.names import is_word
from signherd.formats.objects.matrices import Entry
from signherd.formats.tables.headers import is_unnamed

_KINDS = {
    "row": "rows?|zeilen?|lignes?|filas?|rij|rijen|righe|riga|linhas?|строк[аи]|行",
    "column": "cols?|columns?|spalten?|colonnes?|columnas?|kolom(men)?|colunas?|столб[ец]ц?ы?|列",
    "source": "from|of|sources?|regulators?|tfs?|causes?|senders?|drivers?|donors?|origin|emitters?"
    "|influencers?|influencing|affecting|effectors?|von|quellen?|ursachen?|de|van|bron|origen",
    "target": "to|on|onto|targets?|receiv(ers?|ing)|dependent|zielgene?|目标|结果"
    "|recipients?|responses?|destinations?|regulated"
    "|influenced|affected|nach|auf|ziele?|vers|sur|cibles?|naar|op|doel|destino|sobre|hacia",
    "effect": "effects?|wirkung(en)?|effets?|efectos?",
    "acts": "affects?|regulates?|influences?|impacts?|acts?|beeinflusst|wirkt|→|->",
    "by": "by|durch|par|por",
}
_PREPOSITIONS = r"(?i)\b(from|of|von|de|van|to|on|onto|nach|auf|vers|sur|naar|op|sobre|hacia)\b"
_ACTING = r"(?i)[ae]ff?e[ck]?t|influ|einfluss|invloed|impact|wirk|\b(acts?|edges?|links?|arcs?)\b"
_INDICES = {"i": "row", "j": "column"}
_OTHER = {"source": "target", "target": "source"}


def _kinds(text: str) -> list[str]:
    if "↓" in text:
        text = text.replace("↓", " row ").replace("→", " column ")
    if {"i", "j"} <= set(re.findall(r"\b\w\b", text[:300])):
        text = re.sub(r"[(\[] ?i ?(,|\]\[) ?j ?[)\]]", "", text[:300])
        text = re.sub(r"(?:\b(?:row|column) )?\b([ij])\b", lambda m: _INDICES[m[1]], text)
    words = map(str.casefold, re.findall(r"[^\W\d_]+|→|->", text[:300]))
    found = (next((k for k, p in _KINDS.items() if re.fullmatch(p, w)), None) for w in words)
    return [kind for kind in found if kind]


def stated_rows(text: str, corner: bool) -> str | None:
    """What the rows are, if the text says. In a corner cell, "A \\ B" names rows and then columns.

    >>> stated_rows("effect of column on row", False), stated_rows("from \\\\ to", True)
    ('target', 'source')
    """
    if not corner and len(re.findall(r"\w+", text[:300])) > 4 and not re.search(_ACTING, text):
        # In "rows are sorted according to size", the "to" says nothing.
        text = re.sub(_PREPOSITIONS, "", text[:300])
    kinds = _kinds(text)
    axes = [kind for kind in kinds if kind in ("row", "column")]
    roles = [kind for kind in kinds if kind in _OTHER]
    if roles == ["source"] and "effect" in kinds and not re.search(r"(?i)\b(of|von|de)\b", text):
        roles = [k.replace("effect", "target") for k in kinds if k in ("source", "effect")]
    if len(axes) == 2 and axes[0] != axes[1] and {"acts", "by"} & {*kinds} and len(roles) < 2:
        first = "target" if "by" in kinds else "source"
    elif axes and len(set(axes)) == len(axes) == len(roles) == len(set(roles)):
        first = roles[0]
    elif corner and not axes and len(roles) == len(set(roles)) == 2:
        marks = r"[\\/|]|" + ("->|→" if roles[0] == "source" else "<-|←")
        return roles[0] if re.search(marks, text) else None
    else:
        return None
    # A title that only mentions a row or a column is no statement.
    stating = re.search(r"(?i)[=:]|\b(are|is|in)\b", text) and "by" not in kinds
    if len(axes) == 1 and not corner and not stating:
        return None
    return first if axes[0] == "row" else _OTHER[first]


def rows_of(
    corner: str,
    remarks: Sequence[str],
    names: Sequence[str] | None,
    entries: Sequence[Entry],
    across: Sequence[str] | None,
) -> tuple[str, str | None]:
    """Whether rows are sources or targets, and the reason to doubt it, if there is one."""
    said = {stated_rows(corner, corner=True), *(stated_rows(text, False) for text in remarks)}
    if len(sides := [side for side in _OTHER if side in said]) == 1:
        return sides[0], None
    # MATLAB and R head a column of labels with these.
    corner = "" if corner.casefold() in ("row", "row.names", "rowname") else corner
    kinds, usual = _kinds(corner), "target" if names is None else "source"
    if sides:
        return usual, "the file says both that rows are sources and that they are targets"
    if across and is_unnamed(across):
        return usual, "R's column names do not say which way round it is"
    if names is None:
        return usual, None
    if [kind for kind in kinds if kind in _OTHER] == ["source"] and len(corner.split()) < 3:
        return "source", None
    # Two words or a sentence in the corner are about the direction, in whatever language.
    wordy = re.search(r"[\\/→←↓|~]|<-|\w\s+\w+\s+\w", corner)
    if wordy or {"target", "row", "column", "by"} & {*kinds}:
        return "source", f"the corner cell {corner[:40]!r} may say otherwise"
    if any(map(_speaks_of_sides, remarks)):
        return "source", "a line beside it speaks of rows and columns"
    titled = any(re.search("(?i)community matri|jacobi|volterra", t) for t in (corner, *remarks))
    if titled or _is_community_matrix(names, entries):
        return "source", "it looks like a community matrix, whose rows are targets"
    return "source", None


def _speaks_of_sides(text: str) -> bool:
    kinds = set(_kinds(re.sub(_PREPOSITIONS, "", text[:300])))
    return {"row", "column"} <= kinds or {"row", "target"} <= kinds or {"column", "source"} <= kinds


def _is_community_matrix(names: Sequence[str], entries: Sequence[Entry]) -> bool:
    """Species limit themselves, and act on their prey and predators with opposite signs."""
    values = {(i, j): weight.value for i, j, weight in entries}
    limited = sum(i == j and value < 0 for (i, j), value in values.items())
    opposed = sum(i < j and value * values.get((j, i), 0) < 0 for (i, j), value in values.items())
    pairs = len({(min(pair), max(pair)) for pair in values if pair[0] != pair[1]})
    if (limited and opposed) or 2 * limited >= len(names):
        return True
    if opposed > 2:
        return 2 * opposed >= pairs
    # A pair or two is too little to go by where the names are only letters or codes.
    return 2 * opposed > pairs and all(map(is_word, names))
