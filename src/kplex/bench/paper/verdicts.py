"""The tables that judge the paper's claims."""

from collections.abc import Sequence

from kplex.bench.paper.claims import CLAIMS, DISPUTED, Finding, Verdict, improves, whole
from kplex.bench.paper.scores import Contest, Score, score
from kplex.bench.paper.trials import Field
from kplex.bench.results.markup import table
from kplex.common.text import counted

_FIGURES = ["new solves", "old solves", "gain", "timed", "speed-up", "saving"]
_LEGEND = (
    "Ratios are geometric means of old over new, so above 1 favors the new bound. The speed-up "
    "covers the `timed` instances, and counts a time-out as the cut-off. The saving is in nodes, "
    "on the instances that both solve. The gain is in instances solved. A win or a loss is an "
    "instance on which one bound is at least twice as fast."
)
_SMALL_K = 3
_DISPUTE = {
    Verdict.REPRODUCED: "faster",
    Verdict.UNDECIDED: "undecided",
    Verdict.CONTRADICTED: "slower",
}


def sections_of_claims(sample: Field, table_1: Field) -> dict[str, str]:
    verdicts, rows = [], []
    for number, claim in enumerate(CLAIMS, start=1):
        field = table_1 if claim.on_table_1 else sample
        if not field.cases:
            continue
        findings = {}
        for contest in claim.contests:
            new, old, group = contest
            own = score(field, contest)
            findings[contest] = claim.test(own)
            wins = [count and whole(count) for count in (own.new_wins, own.old_wins)]
            names = [number, new.host, new.bound, old.bound, group or "all"]
            rows.append([*names, findings[contest].verdict, *_figures(own), *wins])
        verdicts.append([f"{number}. {claim.title}", f'"{claim.words}"', *_weakest(findings)])
    if not verdicts:
        return {}
    claims = table(["claim", "paper", "here", "verdict"], verdicts, text_columns=4)
    header = ["claim", "host", "new", "old", "graphs", "verdict", *_FIGURES, "wins", "losses"]
    return {
        "Claims": f"{claims}\n\n{_basis(sample, table_1)}",
        "Comparisons": f"{table(header, rows, text_columns=6)}\n\n{_LEGEND}",
        "RelaxPUB against DisePUB": _dispute(sample) if sample.cases else "",
    }


def _weakest(findings: dict[Contest, Finding]) -> list[str]:
    contest = min(findings, key=lambda contest: findings[contest].strength)
    held = sum(finding.verdict is Verdict.REPRODUCED for finding in findings.values())
    where = ", ".join(filter(None, [f"`{contest.new.host}`", contest.group]))
    verdict, _, evidence = findings[contest]
    return [f"{held} of {len(findings)} hold; {where}: {evidence}", verdict]


def _basis(sample: Field, table_1: Field) -> str:
    sentences = ["`here` gives a claim's weakest comparison, with 95% intervals in brackets."]
    if sample.cases:
        sentences.append(f"Claims 1 to 7 rest on {sample.scope()}.")
    sentences.append(f"Claim 8 rests on {counted(len(table_1.cases), 'row')} of Table 1.")
    return " ".join(sentences)


def _figures(own: Score) -> Sequence[object]:
    ratios = [ratio and ratio.shown() for ratio in (own.speed_up, own.saving)]
    return [own.new_solved, own.old_solved, own.gain and whole(own.gain), own.timed, *ratios]


def _dispute(sample: Field) -> str:
    ks = sample.ks()
    bands = [[k] for k in ks]
    bands += [[k for k in ks if k <= _SMALL_K], [k for k in ks if k > _SMALL_K], ks]
    rows = {}
    for band in filter(None, bands):
        own = score(sample.within(ks=band), *DISPUTED)
        name = f"{band[0]} to {band[-1]}" if len(band) > 1 else str(band[0])
        rows[name] = [name, _DISPUTE[improves(own).verdict], *_figures(own)]
    hosts = ", ".join(f"`{contest.new.host}`" for contest in DISPUTED)
    legend = f"RelaxPUB is the new bound. An instance counts once in each of {hosts}."
    return f"{table(['k', 'RelaxPUB is', *_FIGURES], [*rows.values()], text_columns=2)}\n\n{legend}"
