"""What headings and labels mean, as courses, papers and programs write them. Words are in the form of `heading_key`."""

import re
import unicodedata

from tutor.files.cells import heading_key

Words = frozenset[str]

_TOKEN = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|[0-9]+|[^\W\d_]+")
_GLUED_NUMBER = re.compile(r"^(?:num|n)(?=dead|died|death|alive|surv|success|fail|case|control|event)")
_NUMBER_OF = re.compile(r"^(?:(?:number|num|no|nr)\.?[\s_]+of|number|no\.|#)[\s_]*(?=\w)", re.IGNORECASE)


def words(text: str) -> Words:
    return frozenset(text.split())


def tokens(text: str) -> list[str]:
    """The words of `ageAtEntry`, `event.e` or `No. of deaths (aspirin)`, without an opening "number of"."""
    return [token.casefold() for token in _TOKEN.findall(_NUMBER_OF.sub("", unicodedata.normalize("NFKC", text[:200])))]


def is_one_of(heading: str, known: Words) -> bool:
    key = heading_key(heading)
    return key in known or "".join(tokens(heading)) in known or _GLUED_NUMBER.sub("", key) in known


# What a column of figures holds.
PEOPLE = words("patients subjects people persons participants individuals lives animals mice rats")
EVENTS = words(
    "events event cases case deaths death died dead failures fail failed successes success responders responses "
    "response relapses infections infected diseased affected killed outcomes nevent nevents ncases ncase ndeaths ndead "
    "ev evt d r x xi e y dj di dt 死亡数 事件数 病例"
)
NON_EVENTS = words(
    "nonevents nonevent noevents noevent noncases noncase controls ncontrols ncontrol survivors survived alive nodeath "
    "nodeaths nonresponders unaffected healthy h 对照"
)
TOTAL = PEOPLE | words(
    "total totals tot n ni size samplesize groupsize trials ntotal totaln m denominator randomised randomized tested "
    "npatients totalpatients population 总数 合计"
)
SIZE = TOTAL - {"m"}
"""Totals that cannot be mistaken for the men."""
MEAN = words("mean means m mi average avg xbar 均数")
SD = words("sd sds sdi s stdev stddev std standarddeviation stddeviation 标准差")
PERSON_TIME = words(
    "persontime personyears personyear pyears pyrs pyr pys py pyar pt pyo time years personmonths persondays "
    "patientyears womanyears womenyears manyears timeatrisk yearsatrisk personyearsatrisk followup fu futime t y 人年"
)
AT_RISK = words(
    "atrisk nrisk natrisk risk riskset nar begtotal entering entered aliveatstart aliveatbeginning atriskatstart "
    "enteringinterval nenter 期初例数 期初人数"
)
MAYBE_AT_RISK = words("n r y l lx nj ni nt rj ri rt yj yi total alive")
CENSORED = words(
    "censored ncensor ncensored censorings lost nlost netlost withdrawn withdrawals losses c cj ci ct w wj q qj 删失数"
)
FREQUENCY = PEOPLE | words(
    "count counts freq frequency frequencies fweight fw fwt nobs npatients nsubjects ncount anzahl häufigkeit effectif "
    "频数 人数 例数"
)
MAYBE_FREQUENCY = words("n number num pop total")
WEIGHT = words("weight wt")
"""As often a measurement as not."""
STATISTICAL_WEIGHT = words("w weights wts wgt caseweight caseweights pweight samplingweight surveyweight ipw iptw")
MATCHED_SET = words(
    "pair pairs pairid pairno pairnumber set sets setid setno setnumber matchedset matchedpair match matchid matchset "
    "matchgroup matching stratum strata str subclass riskset triplet"
)
GROUP = words("group groups grp arm arms treatment treat trt rx therapy drug strata 组别 分组")

_SCALE = "(?:time|t|age|day|days|week|weeks|month|months|year|years)"
ENTRY = re.compile(
    rf"{_SCALE}?(?:at|of|on|to)?(?:study|delayed|late|left)?(?:entry|enter|entered|start|begin|trunc|truncation){_SCALE}?"
    rf"|{_SCALE}(?:0|in|from)"
)
EXIT = re.compile(rf"{_SCALE}?(?:at|of|on|to)?(?:study)?(?:exit|stop|end){_SCALE}?|{_SCALE}(?:out|to)")

# Which factor of a cross-table a column is. Those in a later set are tried only if none in an earlier is found.
FACTOR_HEADINGS = {
    "exposure": (
        words("exposure exposed exp expo riskfactor treatment treated treat trt arm allocated allocation 暴露"),
        words("assigned assignment randomised randomized intervention vaccinated vaccine") | GROUP - {"strata"},
    ),
    "outcome": (
        words("outcome case cases casecontrol disease diseased event death died dead response improved cured 结局"),
        words("status ill infected relapse recovered success result y d"),
    ),
    "test": (words("test testresult screen screening indextest screeningtest"), words("result predicted prediction")),
    "disease": (
        words("disease diseased goldstandard gold reference referencestandard truth truestatus condition"),
        words("diagnosis status outcome case actual biopsy"),
    ),
    "complied": (words("complied compliance complier compliant adhered adherence adherent received took taken"),),
    "case": (words("case cases caseexposed caseexposure"),),
    "control": (words("control controls controlexposed controlexposure"),),
}
FACTOR_LEVELS = {
    "exposure": words("exposed unexposed nonexposed placebo treated untreated treatment vaccinated unvaccinated"),
    "outcome": words(
        "case cases noncases disease diseased died dead deaths survived alive event events improved cured"
    ),
    "test": words("test screen screening"),
    "disease": words("disease diseased healthy case cases gold reference"),
    "case": words("case cases"),
    "control": words("control controls"),
}
"""Words among a column's values that show which factor it is, whatever its heading."""

NEGATION = words("no not never none without absent negative neg didnt")
PERHAPS_NEGATION = words("non free")
"""Non-smokers are the opposite of smokers, but non-invasive ventilation is a treatment."""
YES = words("yes y true present positive pos with ever exposed abnormal")
NO = words("n false unexposed nonexposed normal")
_ILL = (
    words("case cases disease diseased ill sick infected affected event events"),
    words("control controls healthy well"),
)
SIDES = {
    "exposure": (
        words("treated treatment treat trt active drug intervention experimental exp new vaccine vaccinated high"),
        words(
            "untreated unvaccinated unexp control controls ctrl ctl cont con placebo plac pla pbo sham standard usual "
            "comparator conventional reference low nonsmoker nonsmokers"
        ),
    ),
    "outcome": (
        _ILL[0] | words("died dead death deaths improved cured recovered success relapse relapsed response responder"),
        _ILL[1]
        | words("survived survivors alive censored noncase noncases nonevent nonevents nonresponder unaffected"),
    ),
    "disease": _ILL,
    "complied": (words("complied complier compliers compliant adhered took"), words("refused refusers noncompliant")),
}
"""For each factor, the labels that mean yes and those that mean no."""
UNKNOWN = words("missing unknown lost losttofollowup dropout dropouts droppedout withdrawn withdrew withdrawals")
FOLLOWED = words("followed followedup analysed analyzed completed completers assessed evaluable")
STATISTICS = words("n mean average median sd stdev standarddeviation se sem variance min max")

_TOTAL = re.compile(
    r"(?:grand|row|column|sub)?totals?(?:95ci|events)?|sum|overall|all(?:ages|studies|trials|strata|groups)|合计|总计|小计|"
    r"gesamt|summe|(?:overall|pooled|combined|summary)(?:estimate|effect|result|or|rr|hr|md|oddsratio|studies|trials)|"
    r"(?:pooled|overall)?(?:fixed|random|common)(?:effects?)(?:model|estimate)?|[fre]emodel|(?:mh|iv|dl)(?:pooled.*|overall)|"
    r"metaanalysis"
)
_PERHAPS_TOTAL = words("all both pooled combined summary crude overall total totals subtotal mantel fixed random mh")
_POOLING = _PERHAPS_TOTAL | words("effect effects model estimate result data studies trials haenszel or rr hr md 95 ci")
_REFERENCE = re.compile(
    r"(?:un|non|not|never)(?:exposed|vaccinated|treated|smok|drink|use)[a-z]*|no|never|none|absent|negative|0|noexposure|"
    r"placebo|ref|reference"
)
_DERIVED = words("percent percentage pct proportion prop rate per odds mean median")


def is_total(label: str) -> bool:
    return _TOTAL.fullmatch(heading_key(label)) is not None


def may_be_total(label: str) -> bool:
    """ALL is also a leukaemia, and Combined a treatment. Several words in capitals are a trial's name."""
    said = tokens(label)
    return is_total(label) or bool(_PERHAPS_TOTAL.intersection(said[:1]) and not (label.isupper() and said[1:]))


def is_pooled(label: str) -> bool:
    """Enough of a total's name to be believed where no sum can be checked, as "All Wales Trial" is not."""
    said = tokens(label)
    return is_total(label) or said[:1] in (["pooled"], ["subtotal"]) or (may_be_total(label) and set(said) <= _POOLING)


def is_reference(level: str) -> bool:
    return _REFERENCE.fullmatch(heading_key(level)) is not None


def is_derived(heading: str) -> bool:
    """A percentage, a rate or an average, however whole its figures are."""
    return "%" in heading or bool(_DERIVED.intersection(tokens(heading)))
