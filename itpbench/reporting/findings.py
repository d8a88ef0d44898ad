"""The sentences that open the report, each computed from the runs."""

from collections import Counter

from itpbench.reporting import cells, formatting, published
from itpbench.reporting.formatting import counted, listed
from itpbench.reporting.metrics import summarise
from itpbench.reporting.notices import failures, load_notice
from itpbench.reporting.results import Study
from itpbench.reporting.speedups import speedup
from itpbench.reporting.versions import version_pairs


def alarms(study: Study) -> list[str]:
    """Return what a reader must know before trusting any figure."""
    found = [f"Conflict: {conflict}" for conflict in study.facts["conflicts"][:10]]
    if len(study.facts["conflicts"]) > len(found):
        found.append(f"There are {len(study.facts['conflicts']):,} conflicts in all.")
    wrong = [run for run in study.rows if run.wrong]
    crashed = [run for run in study.rows if run.outcome == "error"]
    for runs, what in ((wrong, "made a wrong claim"), (crashed, "ended in an error")):
        if runs:
            labels = listed(list(dict.fromkeys(run.label for run in runs)))
            found.append(f"{counted(len(runs), 'run')} of {labels} {what}: counted as failed.")
    found += [
        f"The certificate of {name} failed its check: {check['message']}."
        for name, check in study.facts.get("certificates", {}).items()
        if check["rejected"]
    ][:10]
    if clashes := [name for name, verdict in _verdicts(study).items() if verdict == "conflict"]:
        found.append(f"This study and the published figures conflict on {listed(clashes)}.")
    return found


def findings(study: Study) -> list[str]:
    sentences = [*_proofs(study), *_certificates(study), *_values(study), *_versions(study)]
    if counts := Counter(_verdicts(study).values()):
        tally = listed([f"{verdict} on {count}" for verdict, count in counts.most_common()])
        sentences.append(f"Our best value against the best published, on originals: {tally}.")
    absent = [
        f"{label} ({failures(study.of(label))})"
        for label in study.solvers
        if any(run.status in ("skipped", "unavailable") for run in study.of(label))
    ]
    if absent:
        sentences.append(f"Some runs did not take place: {listed(absent)}.")
    if waiting := load_notice(study):
        sentences.append(f"{waiting} To avoid that, close other programs and lower --cores.")
    return sentences


def _verdicts(study: Study) -> dict[str, str]:
    return {
        name: published.verdict(study, study.instances[name], printed).split(":")[0]
        for name, printed in published.comparable(study, "table2", "table3").items()
    }


def _proofs(study: Study) -> list[str]:
    settled = len({run.instance for run in study.rows if run.proved})
    opening = f"Proved: {settled:,} of {counted(len(study.instances), 'instance')}."
    summaries = {label: summarise(study, study.of(label)) for label in study.exact_labels}
    ranking = sorted(summaries, key=lambda s: (-summaries[s].proved, summaries[s].seconds or 0))
    if not settled or not ranking:
        return [opening]
    counts = [f"{s} {summaries[s].proved:,} of {summaries[s].runs:,}" for s in ranking]
    return [
        f"{opening} Runs that ended in a proof: {listed(counts, most=8)}.",
        *_lead(study, *ranking),
    ]


def _certificates(study: Study) -> list[str]:
    checks = study.facts.get("certificates")
    if not checks:
        return []
    certified = {name for name, check in checks.items() if check["certified"]}
    certified |= {run.instance for run in study.rows if run.certified}
    sentence = f"Certified by a separate checker: {len(certified):,} of "
    sentence += f"{counted(len(checks), 'instance')}. The files are in deposit/."
    if claimed := [
        name
        for name in checks
        if name not in certified and any(run.proved for run in study.on(name))
    ]:
        sentence += f" Proved by a solver's word alone: {listed(claimed, most=8)}."
    return [sentence]


def _lead(study: Study, leader: str, *rivals: str) -> list[str]:
    """Give the speed-up at the largest size, and at the largest that no time-out distorts."""
    parts: list[str] = []
    for size, instances in reversed(study.sizes.items()):
        runs = study.among(leader, instances)
        gains = {rival: speedup(runs, study.among(rival, instances)) for rival in rivals}
        ratios = {rival: gain.ratio for rival, gain in gains.items() if gain.ratio is not None}
        if not ratios:
            continue
        rival = min(ratios, key=ratios.__getitem__)
        gain, measured = gains[rival], gains[rival].relation == "="
        if measured or not parts:
            details = [counted(gain.instances, "instance"), *["with time-outs"] * (not measured)]
            details += ["not run in turns"] * bool(gain.apart)
            doubt = "" if gain.verdict == "faster" else f"; {gain.verdict}"
            ratio = cells.ratio(gain).text
            parts.append(f"{ratio} over {rival} at {size} ({', '.join(details)}{doubt})")
        if measured:
            break
    return [f"Speed-up of {leader} over its strongest rival: {listed(parts)}."] if parts else []


def _values(study: Study) -> list[str]:
    summaries = {
        label: summarise(study, study.of(label))
        for label in study.solvers
        if label not in study.exact_labels and any(run.answered for run in study.of(label))
    }
    parts = [
        f"{label} in {summary.at_best:,} of {counted(summary.runs, 'run')} "
        f"(mean gap {formatting.percent(summary.gap_to_best)}%)"
        for label, summary in sorted(summaries.items(), key=lambda item: -item[1].at_best)
    ]
    if not parts or not study.best_values:
        return []
    return [
        f"Of the solvers that give no bound, the best known value is reached by {listed(parts)}."
    ]


def _versions(study: Study) -> list[str]:
    sentences = []
    for pair in version_pairs(study):
        late = counted(len({run.instance for run, _ in pair.time_outs.pairs}), "instance")
        sentences.append(
            f"{pair.first.solver} on Gurobi {pair.first.gurobi_version} against "
            f"{pair.second.gurobi_version}. On time to proof: {pair.verdict}."
            + f" Where both timed out ({late}): {pair.time_outs.verdict}."
            * bool(pair.time_outs.pairs)
        )
    return sentences
