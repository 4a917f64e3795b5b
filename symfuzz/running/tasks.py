"""The work on one statement, as a series of ever fuller results."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

from symfuzz.algebra.assumptions import optional
from symfuzz.algebra.effort import allowance, context_allowing
from symfuzz.errors import Contradictory, Source, SymfuzzError, Unresolved
from symfuzz.language.worksheet import Statement
from symfuzz.running.messages import Options, Outcome, cut_short, failure, warning


@dataclass
class _Task:
    statement: Statement
    source: Source
    options: Options

    def claim(self) -> Iterator[Outcome]:
        from symfuzz.verdicts.diagnosis.answers import diagnoses, verdict_of
        from symfuzz.verdicts.diagnosis.pasting import in_latex
        from symfuzz.verdicts.judging.judge import judge

        judgement = judge(self.statement)
        verdict = verdict_of(judgement)
        if verdict.verdict in ("agrees", "undecided"):
            verdict.notes += allowance().notes()
        outcome = Outcome(verdict, warnings=judgement.claim.reading.warnings(self.statement, self.source))
        yield outcome
        if judgement.verdict == "proved" and self.options.certificates:
            from symfuzz.verdicts.judging.certificates import certificates

            verdict.certificates = tuple(certificates(judgement))
            yield outcome
        if judgement.verdict == "refuted":
            if self.options.figures:
                from symfuzz.verdicts.deriving.figures import printed_against_true

                with optional():
                    verdict.figure = printed_against_true(judgement)
                yield outcome
            for _ in (
                diagnoses(judgement, verdict) if self.options.repairs and not self.statement.is_law else ()
            ):
                if verdict.repair is not None and verdict.repair.latex is None:
                    in_latex(verdict.repair, self.statement, self.source.text)
                yield outcome

    def derive(self) -> Iterator[Outcome]:
        from symfuzz.verdicts.deriving.derivations import derivation, evaluated

        value, reading = evaluated(self.statement)
        result = derivation(self.statement, value, reading)
        outcome = Outcome(result, warnings=reading.warnings(self.statement, self.source))
        yield outcome
        if self.options.steps:
            from symfuzz.verdicts.deriving.steps import steps_for

            result.steps = steps_for(self.statement, value, reading)
            yield outcome
        if self.options.figures:
            from symfuzz.verdicts.deriving.figures import figure_of

            with optional():
                result.figure = figure_of(value, reading)
            yield outcome

    def table(self) -> Iterator[Outcome]:
        from symfuzz.verdicts.deriving.tables import plot_of, table_of

        result = (table_of if self.statement.kind == "table" else plot_of)(self.statement)
        yield Outcome(
            result, warnings=[warning(self.statement, self.source, note) for note in result.notes[:5]]
        )

    plot = table

    def other(self) -> Iterator[Outcome]:
        from symfuzz.verdicts.deriving.derivations import check

        with suppress(Unresolved):
            check(self.statement)
        yield Outcome(None)


def outcomes(statement: Statement, source: Source, options: Options) -> Iterator[Outcome]:
    """The first holds the verdict or the closed form. Later ones only add to it."""
    task, latest = _Task(statement, source, options), None

    def stopped(why: str) -> Outcome:
        return (
            failure(statement, source, why)
            if latest is None
            else cut_short(latest, statement, source, why, True)
        )

    work, context = getattr(task, statement.kind, task.other)(), context_allowing(options.timeout)
    try:
        while (following := context.run(next, work, None)) is not None:
            yield (latest := following)
    except Unresolved as error:
        yield stopped(f"{error.cause}. {error.hint}" if error.hint else error.cause)
    except SymfuzzError as error:
        if statement.is_law and isinstance(error, Contradictory):
            yield stopped("nothing meets its premise, so the law says nothing of this function")
        elif latest is None:
            yield failure(statement, source, str(error.at(statement.span, source)), bad_input=True)
        else:
            yield stopped(f"{error.cause}. {error.hint}".rstrip(". "))
    except (MemoryError, RecursionError) as error:
        what = "memory" if isinstance(error, MemoryError) else "stack, being nested too deeply"
        yield stopped(f"it ran out of {what}")
    except Exception as error:
        if options.debug:
            raise
        yield stopped(f"symfuzz failed ({type(error).__name__}); please report this")
