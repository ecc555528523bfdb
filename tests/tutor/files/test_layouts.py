"""Particular layouts, the columns that only look like them, and the doubts that stop the command.

In a table here, `;;` ends a row. Each expected value is read off its table.
"""

import json
import shlex

import pytest
from click.testing import CliRunner
from pypdf import PdfReader

from solutions.errors import InputError
from tutor.commands.solve import command


def solved(line, table, *more):
    name, *options = shlex.split(line)
    source = ["-"] if table else []
    arguments = [name, *source, *options, *(more or ["--json"])]
    result = CliRunner().invoke(command, arguments, input=table.replace(";;", "\n"), catch_exceptions=False)
    return result.stdout if more else json.loads(result.stdout)


CURVE = {"time": [2, 3, 5], "event": [1, 0, 1]}
CELLS = {"a": 12, "b": 38, "c": 20, "d": 30}
TRIALS = {"study": ["A", "B"], "a": [12, 5], "b": [38, 15], "c": [20, 9], "d": [30, 11]}
EFFECTS = {"study": ["A", "B"], "effect": [-0.5, -0.2], "se": [0.3, 0.2]}
LIFE = {"start": [0, 5], "end": [5, 10], "entering": 50, "deaths": [8, 6], "censored": [3, 4]}
TABLE = {"table": [[30, 12], [45, 50], [25, 38]]}
PAIRS = {"both": 1, "case_only": 2, "control_only": 0, "neither": 1}
SETS = "1,1,3;;1,0,2;;1,0,4;;2,1,5;;2,0,1;;2,0,2;;3,0,6;;3,1,4;;3,0,1"
STATA = """
           |         died
     group |         0          1 |     Total
-----------+----------------------+----------
   placebo |        30         20 |        50
      drug |        38         12 |        50
-----------+----------------------+----------
     Total |        68         32 |       100
"""
SURVFIT = """Call: survfit(formula = Surv(time, status) ~ 1, data = d)

 time n.risk n.event lower 95% CI upper 95% CI
    2      5       1        0.516            1
    5      3       2        0.051            1
"""
FTABLE = """
            Fate Died Survived
Site Arm
A    Drug          12       38
     Placebo       20       30
B    Drug           5       15
     Placebo        9       11
"""
READ = [
    ("kaplan-meier --column time=1 --column event=2", "! time, status;;2 1;;2 1;;3 0", {"time": [2, 2, 3]}),
    ("kaplan-meier", "# time status;;2 1;;3 0;;# a remark, in passing;;5 1", CURVE),
    ("kaplan-meier", "#ID,Survival time,status;;7,2,1;;4,3,0;;9,5,1", CURVE),
    ("kaplan-meier", "Our trial;;id,time,status;;#1,2,1;;#2,3,0;;#3,5,1", CURVE),
    ("kaplan-meier", "#,time,status;;#1,2,1;;#2,3,0;;#3,5,1", CURVE),
    ("kaplan-meier", "year,days,died;;1995,2,1;;1997,3,0;;1996,5,1", CURVE),
    ("kaplan-meier", "entry,time,status;;2024-01-05,2,1;;2024-02-01,3,0;;2024-03-09,5,1", CURVE | {"entry": None}),
    ("kaplan-meier", "age at entry,time,status;;1,2,1;;2,3,0;;1,5,1", CURVE | {"entry": None}),
    ("kaplan-meier", "entry,time,status;;61,2,1;;48,3,0;;70,5,1", CURVE | {"entry": None}),
    ("kaplan-meier", "time,status,weight;;2,1,61;;3,0,82;;5,1,70", CURVE | {"count": None}),
    ("kaplan-meier", "n,time,status;;7,2,1;;8,3,0;;9,5,1;;10,6,1", {"count": None}),
    ("kaplan-meier", "time,2,3,5;;status,1,0,1;;freq,4,2,1", CURVE | {"count": [4, 2, 1]}),
    ("kaplan-meier", json.dumps({"start": [0, 1, 0], "stop": [2, 3, 5], "event": [1, 0, 1]}), {"entry": [0, 1, 0]}),
    ("kaplan-meier", SURVFIT, {"time": [2, 2, 5, 5], "event": [1, 0, 1, 0], "count": [1, 1, 2, 1]}),
    ("kaplan-meier", "t_j,n_j,d_j;;2,3,1;;5,1,1", {"time": [2, 2, 5], "event": [1, 0, 1], "count": [1, 1, 1]}),
    ("log-rank", "Drug: 6, 9+;;Placebo: 2, 4", {"time": [6, 9, 2, 4], "group": ["Drug"] * 2 + ["Placebo"] * 2}),
    ("log-rank", "Drug,,Placebo,;;time,status,time,status;;6,1,2,1;;9,0,,", {"group": ["Drug", "Drug", "Placebo"]}),
    ("log-rank", "time,status,arm;;2,1,Drug.;;3,1,ER+;;5,0,Drug;;6,1,ER-", {"group": ["Drug", "ER+", "Drug", "ER-"]}),
    ("log-rank", "time,status,group;;2,1,AML;;3,1,AML;;5,1,ALL", {"group": ["AML", "AML", "ALL"]}),
    ("log-rank", "Group,N,Observed,Expected;;A,21,9,19.3;;B,21,21,10.7", {"observed": [9, 21], "time": None}),
    ("survival-output", "time,status,count;;2,1,2;;3,0,1;;5,1,1", {"time": [2, 2, 3, 5]}),
    ("cox-fit", "time,status,number;;" + "2,1,1;;3,1,2;;5,1,1;;6,0,2;;" * 2, {"covariates": {"number": [1, 2] * 4}}),
    ("life-table", "Age,Alive at start,Died,Lost,Withdrawn;;0-4,50,8,1,2;;5-9,39,6,4,0", LIFE),
    ("life-table --set entering=50", 'interval,deaths,censored;;"[0,5)",8,3;;5+,6,4', LIFE),
    ("life-table --set start=0,4 --set end=4,8", "time,status;;2,1;;3,0;;5,1;;9,1", {"deaths": [1, 1], "entering": 4}),
    ("logistic-fit", f"set,case,dose;;{SETS}", {"pair": list("111222333")}),
    ("logistic-fit", "outcome,size;;1,3;;0,2;;0,4;;1,5", {"covariates": {"size": [3, 2, 4, 5]}, "count": None}),
    ("logistic-fit", "dose,numdead,numalive;;1,2,8;;2,6,4", {"outcome": [1, 0, 1, 0], "count": [2, 8, 6, 4]}),
    ("trial-binary", STATA, CELLS),
    ("trial-binary", ",Drug,Placebo;;Deaths,12,20;;Patients,50,50", CELLS),
    ("trial-binary", "Arm,N,Died n (%);;Aspirin,50,12 (24%);;Placebo,50,20 (40%)", CELLS),
    ("cohort-risk", ",Unexposed,Exposed,Total;;Cases,20,12,32;;Non-cases,30,38,68", CELLS),
    ("cohort-risk --code exposure=Male", "Sex,Y,N;;Female,20,30;;Male,12,38", CELLS),
    ("case-control", ",Exposed,Unexposed,Total;;Cases,12,20,32;;Controls,38,30,68", {"cases": [20, 12]}),
    ("case-control", "Smoking,Cases/controls;;Never,20/30;;Ever,12/38", {"cases": [20, 12], "controls": [30, 38]}),
    ("case-control", "level,cases,controls;;White,20,30;;Non-white,12,38", {"cases": [20, 12]}),
    ("screening", ",Test -,Test +;;Disease,20,12;;No disease,30,38", {"true_positive": 12, "false_positive": 38}),
    ("matched-pairs", "case,control;;1,1;;1,0;;1,0;;0,0", PAIRS),
    ("matched-pairs", "pair,case,exposed;;1,1,1;;1,0,1;;2,0,0;;2,1,1;;3,1,1;;3,0,0;;4,1,0;;4,0,0", PAIRS),
    ("rate-ratio", "exposed,died,years;;1,1,2;;1,1,3;;0,1,7;;0,0,4", {"events_exposed": 2, "time_unexposed": 11}),
    ("non-compliance", "group,events,total;;control,9,90;;complied,2,70;;refused,4,20", {"total_refused": 20}),
    (
        "missing-outcomes",
        "Arm,Randomised,Followed up,Died;;Drug,55,50,12;;Placebo,52,50,20",
        CELLS | {"missing_treated": 5},
    ),
    ("mantel-haenszel", FTABLE, {key: TRIALS[key] for key in "abcd"}),
    (
        "mantel-haenszel",
        ",Cases,Controls;;A,,;;Exposed,12,38;;Unexposed,20,30;;B,,;;Exposed,5,15;;Unexposed,9,11",
        {"a": [12, 5]},
    ),
    ("fixed-effect", "study,ai,n1i,ci,n2i,blind,asp.t,asp.c;;A,12,50,20,50,1,0,0;;B,5,20,9,20,0,1,1", TRIALS),
    ("fixed-effect", "author,xt,nt,xc,nc;;Lee,12,50,20,50;;Lee,5,20,9,20", TRIALS | {"study": ["Lee", "Lee"]}),
    (
        "fixed-effect",
        "study,yi,sei;;Pooled OR,-0.3,0.1;;A,-0.5,0.3;;B,-0.2,0.2;;Random effects model,-0.3,0.2",
        EFFECTS,
    ),
    ("fixed-effect", "study,yi,sei;;A,-0.5,0.3;;All Wales Trial,-0.2,0.2", {"effect": [-0.5, -0.2]}),
    (
        "fixed-effect",
        "study,RR (95% CI);;A,0.6 (0.4-0.9);;B,0.8 (0.5 to 1.3)",
        {"upper": [0.9, 1.3], "measure": "risk-ratio"},
    ),
    ("fixed-effect --column effect=y --column se=s", "a,b,c,d,y,s;;1,2,3,4,-0.5,0.3", {"a": None, "effect": [-0.5]}),
    ("fixed-effect", "study,n1,mean1,se1,n2,mean2,se2;;A,25,10,0.5,16,12,1", {"sd_treated": [2.5], "sd_control": [4]}),
    ("chi-square", "Genotype,Patients,Controls;;AA,30,12;;AB,45,50;;BB,25,38", TABLE),
    ("chi-square", "Dose,Tumour,No tumour;;0,30,12;;10,45,50;;20,25,38", TABLE),
    ("chi-square", "Arm,Better,Worse;;Drug,30,12;;Surgery,45,50;;Combined,25,38", TABLE),
    ("two-sample", ",Treatment,Control;;n,30,32;;Mean,137,128;;SD,8,6", {"mean": [137, 128], "size": [30, 32]}),
    ("two-sample", ",Treatment,Control;;,5,1;;,7,3;;Mean,6,2", {"first": [5, 7], "second": [1, 3]}),
    ("two-sample", "arm,score;;Single,2;;Single,3;;Combined,5;;Combined,4;;Combined,9", {"second": [5, 4, 9]}),
    (
        "mantel-haenszel",
        "site,arm,cases,controls" + "".join(f";;{s},drug,1,2;;{s},placebo,3,4;;{s},Total,4,6" for s in "ABC"),
        {"a": [1, 1, 1], "d": [4, 4, 4]},
    ),
    ("two-sample", "arm,n,mean,sd;;A,30,2.5,1.2;;B,25,3.5,1.4;;combined,55,2.95,1.4", {"size": [30, 25]}),
    ("two-sample --code group=C,A", "count,spray;;5,A;;7,A;;9,B;;1,C;;3,C", {"first": [1, 3], "second": [5, 7]}),
]


@pytest.mark.parametrize(("line", "table", "expected"), READ, ids=lambda x: x[:30] if isinstance(x, str) else "")
def test_it_is_read(line, table, expected):
    data = solved(line, table)["data"]
    assert {name: data.get(name) for name in expected} == expected


DOUBTS = [
    ("kaplan-meier", "time,status,weight;;2,1,4;;3,0,1;;5,1,2", "--column count=weight", {"count": [4, 1, 2]}),
    ("kaplan-meier", "time,status,ipw;;2,1,1.4;;3,0,0.6;;5,1,2", "--ignore ipw", CURVE),
    ("kaplan-meier", "entry,exit,time,status;;1,3,2,1;;1,4,3,0;;2,7,5,1", "--column time=exit", {"entry": [1, 1, 2]}),
    (
        "kaplan-meier",
        "year,survt,status;;75,2,1;;77,3,0;;76,5,1;;75,8,1",
        "--column time=survt",
        {"time": [2, 3, 5, 8]},
    ),
    ("kaplan-meier --column time=1 --column event=2", "12 1 15 0;;13 0 16 1", "--ignore 3,4", {"time": [12, 13]}),
    ("survival-output", "entry,time,status;;1,2,1;;0,3,0;;1,5,1", "--ignore entry", CURVE),
    ("logistic-fit", f"id,case,dose;;{SETS}", "--column pair=id", {"pair": list("111222333")}),
    ("trial-binary", "Arm,Deaths,Children;;Drug,12,50;;Placebo,20,50", "--column total=Children", CELLS),
    ("trial-binary", "Arm,Died,Survived;;Non-invasive,12,38;;Oxygen,20,30", "--code exposure=Non-invasive", CELLS),
    ("mantel-haenszel", "s,a,b,c,d;;x,1,2,3,4;;y,2,3,4,5;;z,1,1,1,1;;xyz,4,6,8,10", "--skip-rows 5", {"a": [1, 2, 1]}),
    ("fixed-effect", "study,a,b,c,d;;TOTAL,12,38,20,30;;B,5,15,9,11;;C,1,2,3,4", "--keep-rows 2", {"a": [12, 5, 1]}),
    (
        "chi-square",
        "Arm,None,Partial,Total;;A,10,12,8;;B,14,9,11",
        "--column table=2,3,4",
        {"table": [[10, 12, 8], [14, 9, 11]]},
    ),
    (
        "missing-outcomes",
        "Arm,Died,Alive,Moved;;Drug,12,38,5;;Placebo,20,30,3",
        "--column missing=Moved",
        {"missing_control": 3},
    ),
    ("two-sample", "score,treatment,control;;0,1,2;;4,2,1", "--column value=score", {"first": [0, 4, 4]}),
]


@pytest.mark.parametrize(
    ("line", "table", "option", "expected"), DOUBTS, ids=lambda x: x[:30] if isinstance(x, str) else ""
)
def test_a_doubt_names_the_option_that_settles_it(line, table, option, expected):
    with pytest.raises(InputError, match=option):
        solved(line, table)
    data = solved(f"{line} {option}", table)["data"]
    assert {name: data.get(name) for name in expected} == expected


@pytest.mark.parametrize(
    ("line", "table", "message"),
    [
        ("kaplan-meier --set times=2+,3,5 --set at=3,4", "", "two values or one"),
        ("kaplan-meier", "time,deaths;;2,1;;3,2;;5,1", "seems to count the events"),
        ("kaplan-meier", "time,at risk,deaths,censored;;2,20,2,1;;5,12,1,3;;9,8,1,0", "leave 6 censored here, not 1"),
        ("kaplan-meier", "t1,t2,relapse;;1,10,1;;22,7,1;;3,32,0", "time: is missing"),
        ("kaplan-meier", json.dumps(CURVE | {"freq": [1, 2, 3], "at": 3}), "'freq' could change the answer"),
        ("log-rank", "time,arm,n.risk,n.event;;2,A,9,1;;6,A,5,1;;4,B,8,1", "does not say whether before 4"),
        ("cox-fit", "time,z,at risk,deaths;;2,1,9,1;;6,0,5,2;;7,1,3,1", "no model can be fitted"),
        ("life-table", "Year,at risk,deaths,censored;;0-1,50,8,3;;1-2,30,6,4", "leaves 12 censored here"),
        ("chi-square", "trt,improved,age;;A,1,54;;A,0,61;;B,0,47;;B,1,66;;B,1,50", "--column row=HEADING"),
        ("screening", ",Yes,No;;Positive,32,29;;Negative,14,84", "--column test=HEADING"),
        ("cohort-risk", "exposure,outcome;;1,1;;2,0;;1,0;;2,1", "--code exposure=VALUE"),
        ("trial-binary", "Arm,N,Died (%);;Drug,250,12;;Placebo,200,22", "cannot tell which column gives the outcome"),
        ("non-compliance", "arm,received,died;;1,1,0;;1,0,1;;0,1,0;;0,0,1", "varies among the controls"),
        ("fixed-effect", "study,OR (99% CI);;A,0.6 (0.3-1.2);;B,0.8 (0.5-1.3)", "gives 99% limits"),
        ("fixed-effect", "study,arm,events,n;;A,drug,1,9;;A,control,2,9;;A,drug,3,9;;A,control,4,9", "had a row"),
        ("hosmer-lemeshow", "N,Observed,Predicted (%);;90,5,6;;90,9,11;;90,20,21", "percentages or rates"),
        (
            "direct-standardisation",
            "town,age,deaths,pop,standard;;A,0,1,9,5;;A,5,2,9,5;;B,0,3,9,5",
            "several populations",
        ),
    ],
    ids=lambda x: x[:30],
)
def test_it_is_refused(line, table, message):
    with pytest.raises(InputError, match=message):
        solved(line, table)


def test_a_decimal_comma_stands_where_the_lists_have_them():
    assert solved("kaplan-meier --set 'times=2,5; 3+; 5' --set at=3,5", "")["data"]["at"] == 3.5


@pytest.mark.parametrize("suffix", ["json", "md", "html", "tex", "pdf"])
def test_every_format_says_what_was_used_and_what_was_left_out(suffix, tmp_path):
    table = "# checked;;time,status,freq,ward;;2,1,4,East;;3,0,2,West;;5,1,1,East;;Total,,7,"
    path = tmp_path / f"solution.{suffix}"
    printed = solved("kaplan-meier", table, "-o", str(path))
    text = PdfReader(path).pages[0].extract_text() if suffix == "pdf" else path.read_text(encoding="utf-8")
    for output in (printed, text):
        assert all(said in " ".join(output.split()) for said in ("comments in row 1", "Skipped row 6", "freq", "ward"))


@pytest.mark.parametrize(
    ("table", "note"),
    [
        ("time,status,arm;;0.3,1,A;;0.30000000000000004,1,B;;2,1,A", "floating-point error"),
        ("time,status,arm;;1,1,Placebo;;2,1,Placebo;;3,1,Placebo;;4,1,Placbo", "'Placbo' is a group of its own"),
        ("id,time,status,arm;;1,1,1,A;;1,2,1,B;;2,3,1,A;;3,4,1,B", "'id' repeats"),
    ],
)
def test_what_may_surprise_is_said(table, note):
    assert note in " ".join(solved("log-rank", table)["notes"])
