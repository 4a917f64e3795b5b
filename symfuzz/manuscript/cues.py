"""English words, and a few signs, that change what a formula near them says."""

from __future__ import annotations

import re

from symfuzz.manuscript.sentences import FULL_STOP
from symfuzz.manuscript.topics import NEGLECTS, OTHER_TUPLES
from symfuzz.notation.tree import Node

SPECIAL = re.compile(
    r"(?i)\b(if|when(ever)?|provided|unless|case|symmetric\w*|same|reduces?|special|particular|approximat\w+"
    r"|suppos\w+|assum\w+|neglect\w*|not)\b"
)
SPECIAL_SHAPES = re.compile(
    r"(?i)\b(symmetric\w*|equal|same|non-?positive|(?<!non-)negative|opposite|zero|vanish\w*|coincid\w+|crisp|special"
    r"|particular|reduces?|approximat\w+|not)\b"
)
_HYPOTHESES = re.compile(
    r"(?i)\b(symmetric\w*|idempoten\w+|identical|coincide|merge|isosceles|homogeneous"
    r"|(is|be|at) the mid-?point|equally spaced"
    r"|(same|equal)( left and right)? (width|spread)s?|zero-one|(is|are|be) binary|binary (\w+ )?variables?"
    r"|(are|be)( all)? (equal|the same)|for( a)? crisp)\b"
)
_THEOREM_UP_TO_THEN = re.compile(
    r"(?is)\b(?:theorem|thm|lemma|proposition|prop|corollary|property)\b(?:(?!\bthen\b|\\end|proof).)*"
)
_SUPPOSES = re.compile(r"(?i)\b(let|if|when|suppos\w+|assum\w+|consider|take)\b")
CITES_A_DEFINITION = re.compile(
    r"\\begin\{defi?n\w*\}\s*\[(?!Zadeh|Dubois|Kaufmann|Klir)[^]]*(\\cite|\d|\band\b|et al)"
)
NAMES_A_CASE = re.compile(
    r"(?i)\b(for|with|without|under|in the absence|no|not|un\w+ed|unity|completely|fully)\b"
    r"|, (so|hence|and)\b"
)
BY_LIKE_CORNERS = re.compile(
    r"(?i)\b(component|element)-?wise|\bcorresponding\b|\bbackward\b|\bequation\b.*\bsolution"
)
OF_ALL = re.compile(r"(?i)\b(all|every|throughout|each)\b")
_SUBJECT = re.compile(r"(?i)\bthe ((?:[\w-]+ ){1,9}?)\s*(?:is|are|becomes|equals)\b")
_SAYS_NOTHING = re.compile(
    r"of|the|an?|in|for|at|per|to|and|function|value|result|answer|solution|formula|expression|objective|index"
    r"|corresponding|resulting|required|numerical|computed|final|actual|first|second|same|example"
)
OTHER_SOURCE = re.compile(
    r"(?i)\b(method|algorithm|tables|solver|software|lin[gd]o|matlab|mathematica|maple|constrained"
    r"|fuzzy (sense|model|case)|observ(ed|ations?)|measured|simulat\w+|recorded)\b"
)
_NAMES_A_KIND = re.compile(r"(?i)\b(called|said to|termed|equal (if|when|iff))\b")
NEGATIVE = re.compile(
    r"(?i)\b(non-?positive|(?<!non[- ])(?<!not )(?<!never )(?<!not be )(?<!never be )"
    r"(?<!not become )negative)\b"
    r"(?! (exponential|binomial|ideal))"
)
DEFINES = re.compile(
    r"(?i)\b(we (\w+ ){0,6}(re)?define|new|propose|modified|(?-i:Define)|this (paper|work)(?=\W*$))\b"
)
OTHER_ARITHMETIC = re.compile(
    r"(?i:\b(hukuhara|g?H-difference|drastic|t-norms?|weakest|interactive|constrained|ordered fuzzy|polar)\b)"
    r"|\b(arithmetic|subtraction|division|multiplication|product|operations?)"
    r"\s+(of|due to|by|in)[\s~]+([A-Z]|\\cite|\[\d)"
    r"|\b(By|[Ff]ollowing) (?!Dubois|Kaufmann)([A-Z]\w+ ){1,2}(and|et al)\b|probabilistic sum"
    r"|\b(least|smallest|minimum)\b[^.]*\b(mean|average)\b[^.]*\b(greatest|largest|maximum)\b"
    r"|(?<!Zadeh)(?<!Chen)'s\s+(\w+\s+)?(arithmetic|subtraction|division|multiplication|product)"
)
OTHER_SIGNS = re.compile(
    r"(?i)\bSugeno\b|\b(conjunction|t-norm|operation)\b.*(?<![_^{])(\*|\\ast\b|\\star\b)"
    r"|\b[a-z]\s*(\*|\\ast|\\star)\s*[a-z]\s*="
)
TRUNCATES = re.compile(
    r"(?i)\b(taylor|maclaurin|series|ignor\w+|neglect\w*|truncat\w+|small|tends?|limit(ing)?"
    r"|(higher|first|second)[- ](order|powers?))\b"
)
WAS_TRUNCATED = re.compile(
    rf"{NEGLECTS.pattern}|\b(series|truncat\w+|(terms|powers)\b.*\b(neglect|ignor)\w*"
    r"|(is|are|for|when)\s+(\w+\s+)?small"
    r"|to (the )?(first|second)[- ]order)\b"
)
INTEGER_PART = re.compile(r"(?:^|[=+-])\s*(?:\\left\s*)?\[[^][,]*(?:/|\\frac|\\sqrt)[^][,]*\]")
IN_WHOLES = re.compile(r"(?i)\b(round\w+|whole|integers?|nearest)\b")
OTHER_DEGREE = re.compile(r"(?i)\b(non-?membership|falsity|intuitionistic|\w*IFNs?)\b")
LOOSE_NUMBER = re.compile(r"\b(?:of|is|are|be|to|at|with|and|has|have|costs?|equals?)\s+(?:\\\$)?\d")
CHOOSES = re.compile(
    r"(?i)\b(let|take|taking|set|setting|put|fix\w*|choos\w+|with|for|at|new|now|instead|round\w*)\s*\W*$"
)
RESTRICTS = re.compile(
    r"(?i)\b((sums?|adds?)( up)? to|normali[sz]ed|binary|weights?)\b|\\in\s*(\\left\s*)?\\\{"
)
SHARES = re.compile(r"\b(probabilities of|(sum|add)( up)? to (one|unity|1))\b")
CHANGES = re.compile(
    r"(?i)\b(ris|fall|drop|increas|decreas|chang|rais|reduc|becom)\w*( \w+)? (to|by) \d"
    r"|\b(doubl|halv|tripl)(e|ing)"
    r"|\bare (then )?(set to zero|clipped|truncated|normali[sz]ed to)|\btruncate\w* at"
)
NEW_VALUE = re.compile(rf"{CHANGES.pattern}|\b(is|are) (now \d|doubled|halved|replaced)")
DEFUZZIFIES = re.compile(
    r"(?i)\b(signed distance|graded mean|centroid|defuzzi\w+|fuzzy (model|case|sense))\b"
)
VECTORS = re.compile(r"(?i)\b(vectors?|coordinates|points (of|in))\b")
SOLVES = re.compile(
    r"(?i)\b(cross(?![ -](term|product))\w*|intersect\w*|meet|equat(e|ing)|solv\w+|satisf(y|ies)"
    r"|(at|for) which|are equal|balanc\w+|equilibrium|optimum)\b"
)
REPLACES = re.compile(
    r"(?i)\b(replac|swap|exchang|interchang|updat|revis)\w+|\binstead\b|\bequals?\W+(and\W+)?respectively"
)
DENIES = re.compile(
    r"(?i)\b(wrong\w*|incorrect\w*|erron\w+|mistak\w+|mod(ulo)?|false|fails?|would|expect"
    r"|(cannot|never|not)\s+(true|holds?|have|write|conclude|the\s+case|follow))\b"
)
OWN_CLAUSE = re.compile(r"\W*(.*?)(?:[,;]|\b(?:the \w+ that|while)\b|$)", re.DOTALL)
TIES_NOTHING = re.compile(
    r"^\W*(which does not depend|where [\w ]+ assumed (to be )?(constant|known|positive|deterministic))\b"
)
SCALES = re.compile(
    r"(?i)\b(nearest\s+(ten|hundred)|per\s?cent\w*|thousands?|millions?)\b|\bin \$?1,?000"
    r"|\bin ([kmc]?[glm]|(kilo)?grams|ton(ne)?s)\b"
)
MULTIPLES = re.compile(
    r"(?i)\b(thousand|[mb]illion|lakh|crore|(per)?cent)s?\b|(?<![\d\\])\\?%|^\s*(?-i:[kKMB]|[mb]n)\b"
)
QUALIFIES = re.compile(rf"{NEGATIVE.pattern}|\bs[iy]mm?[eé]tri\w+")
_KIND = re.compile(
    r"(?i)\b(\w+(?:ic|al|[ie]an|i[sz]ed|ar|tive))(?=\s+(?:\w+\s+)?fuzzy\s+(?:numbers?|sets?)\b)"
)
_USUAL_KIND = re.compile(
    r"(?i)triangular|trapezoidal|linear|positive|(non)?negative|real|several|(normal|general)(i[sz]ed)?"
    r"|total|final|initial|optimal|annual|particular"
)
LR = re.compile(r"\bL\W{0,3}R\b")
A_LEVEL = re.compile(r"(?i)\d|\b(levels?|core|support|half|zero|one)\b")
SPREAD_WORDS = re.compile(rf"{LR.pattern}|\b(spread|width)s?\b")
OTHER_METHOD = re.compile(
    r"(?i)\[\d|\\cite|\b(method|approach|operations|function|index) of\b|'s (\w+ )?(method|approach|index)"
    r"|\b(Einstein|Hamacher|Frank|Dombi|repeat\w*|entropy|vectors?)\b"
)
DEMANDS = re.compile(r"(?i)\b(solv\w+|equation|requir\w+|target|want\w*|if|must|should)\b")
TIMES = re.compile(r"(?i)\b(year|month|week|day|hour|minute)s?\b")
CIRCLED = re.compile(r"\\o(plus|minus|times|dot|slash)")


def names_a_special_case(passage: str) -> bool:
    """Whether the words just before, a theorem, or a sentence with "let" or "if", have named one."""
    *earlier, previous, own = ["", "", *FULL_STOP.split(passage)]
    theorem = (re.sub(r"\bis \w+", "", x) for x in _THEOREM_UP_TO_THEN.findall(passage))  # its claim
    sentences = (*theorem, *filter(_SUPPOSES.search, earlier), previous, own)
    return any(_HYPOTHESES.search(x) and not _NAMES_A_KIND.search(x) for x in sentences)


def describes_otherwise(roots: list[Node], words: str, is_open: bool) -> bool:
    """Whether words say something of a fuzzy number that its tuple does not show."""
    has_height = any(x.kind == "keyword" for root in roots for x in root.walk())
    has_four = any(x.text == "trap" for root in roots for x in root.walk())
    return bool(
        OTHER_TUPLES.search(words)
        or re.search(r"(?i)\b(most \w+|modal|peak)( \w+){0,2} first\b|\blocation index", words)
        or not all(map(_USUAL_KIND.fullmatch, _KIND.findall(words)))
        or (is_open and QUALIFIES.search(words))
        or (has_four and "triangular" in words and "trapez" not in words)
        or (
            not has_height and re.search(r"(?i)\b(heights?|maxim\w+ (degree of )?membership(?! at))\b", words)
        )
    )


def subject_of(sentence: str) -> set[str]:
    """The telling words of a phrase such as "the total cost is"."""
    phrase = "".join(_SUBJECT.findall(" ".join(sentence.split()))[-1:])
    return {word.rstrip("s") for word in phrase.lower().split() if not _SAYS_NOTHING.fullmatch(word)}
