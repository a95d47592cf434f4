"""Take a table's columns as arguments, and account for every one that is left."""

import re
from collections.abc import Collection, Mapping, Sequence

from ...errors import InputError, shorten
from ...notation.naming import letters
from ...notation.symbols import Meaning
from ..inputs.conversion import IDENTITY, Conversion, read_label, split_datum
from . import companions, near_misses, qualifiers
from .columns import Column, HeadingError, Unread, plain_numbers
from .curves import points_of_curve
from .names import Match, Vocabulary, bare_name, fold, is_blank, lists_words, splits, unit_label, words_of

__all__ = ["Column", "HeadingError", "Headings", "Vocabulary", "bare_name", "fold", "result_heading", "unit_label"]

MAX_NAMED = 30  # columns in one note


class Headings:
    """A table's headings, and what each has been taken for.

    Call `use` with the arguments that the table may give, and then `refuse_near_misses`. After that, `columns` says
    how to read each argument, `notes` tell the user how loose headings were read, and `warnings` what is in doubt.
    """

    def __init__(self, header: Sequence[str], units: Sequence[str] = (), rows: Sequence[Sequence[str]] = ()) -> None:
        """`units` are a second row of headings. `rows` are the table's first, which show what a column holds."""
        self.header = header
        self.units = ["" if is_blank(unit) else unit.strip() for unit in self._padded(units)]
        self.sample = [[cell.strip() for cell in cells] for cells in zip(*map(self._padded, rows), strict=True)]
        self.sample = self.sample or [[] for _ in header]
        self.columns: dict[str, Column] = {}
        self.loose: dict[str, str] = {}  # for each argument under a heading that took a choice, how it was read
        self.warnings: list[str] = []
        self.is_lenient = False  # whether other columns are expected, and may be named like the method's symbols
        self._known: dict[str, Meaning] = {}
        self._overruled: dict[int, Match] = {}  # columns that give way to an argument on the command line
        self._aside: set[int] = set()

    def _padded(self, cells: Sequence[str]) -> list[str]:
        return [*cells, *[""] * len(self.header)][: len(self.header)]

    @property
    def notes(self) -> list[str]:
        return [f"{'; '.join(self.loose.values())}."] if self.loose else []

    def set_aside(self, index: int) -> None:
        """The caller reads this column in its own way."""
        self._aside.add(index)

    def unread(self) -> dict[int, str]:
        """The headings of the columns that are not read, by position."""
        taken = set(self._aside)
        for column in self.columns.values():
            taken.update([column.index, *column.companions])
        return {index: heading for index, heading in enumerate(self.header) if index not in taken}

    def others(self) -> list[Unread]:
        """The columns that are not read, with their first cells."""
        return [
            Unread(index, heading, self.units[index], [cell for cell in self.sample[index] if cell])
            for index, heading in self.unread().items()
        ]

    def use(self, known: Mapping[str, Meaning], given: Collection[str] = ()) -> list[str]:
        """Take the columns with these names, and return those that the table has. Some are `given` elsewhere."""
        self._known |= known
        vocabulary = Vocabulary(known)
        found = {index: vocabulary.readings(heading, self.units[index]) for index, heading in self.unread().items()}
        found = {index: matches for index, matches in found.items() if matches}
        # A column with an argument's own name has the first claim to it.
        claimed = {matches[0].name for matches in found.values() if not matches[0].is_alias} | set(given)
        for index, matches in found.items():
            best = matches[0]
            meant = list(dict.fromkeys(match.name for match in matches))
            free = [name for name in meant if name not in claimed]
            if self._has_twin(index, best.name):
                continue
            if best.is_alias and not free:
                if len(meant) == 1 and best.name in given:
                    self._overruled[index] = best
                continue
            if best.is_alias and len(meant) > 1:
                raise HeadingError(index, f"it could be {' or '.join(meant)}; call it one of them, or something else")
            rivals = [name for name in meant if name != best.name and not known[name].axis]
            self._take(index, best, known[best.name], rivals)
        for other in self.others():
            if column := companions.attach(other, self.columns, self.header):
                self._attach(other, column)
        return [name for name in known if name in self.columns]

    def _has_twin(self, index: int, name: str) -> bool:
        """As `P` has in `p`: a symbol's letter case is its meaning."""
        written = [{heading.strip(), bare_name(heading)} for heading in self.header]
        return len(name) < 3 and name not in written[index] and any(name in texts for texts in written)

    def _take(self, index: int, match: Match, meaning: Meaning, rivals: Sequence[str]) -> None:
        """`rivals` are the other arguments that go by the same name."""
        if match.name in self.columns:
            raise HeadingError(index, f"column {self.columns[match.name].index + 1} is {match.name} too")
        labels = self._labels(index, match, meaning)
        to_raw = self._conversion(index, labels, meaning)
        if to_raw is None:
            self._refuse_height_as_angle(index, meaning, rivals)
        elif to_raw.side == "S" and match.label in ("s", "S") and not unit_label(self.header[index]):
            self._refuse_lone_s(index, meaning)
        is_assumed = to_raw is None and self._needs_no_unit(index, match, meaning)
        if to_raw is None and not is_assumed and match.is_complement:
            self._refuse_bare_fraction(index)
        if meaning.naming.hemispheres and "dms" in map(letters, labels):
            self._refuse_packed_minutes(index)
        self.columns[match.name] = Column(
            index, meaning, IDENTITY if is_assumed else to_raw, is_assumed, match.is_complement, match.datum
        )
        if not self._is_routine(index, match, to_raw):
            self.loose[match.name] = _how_read(self.header[index], match, labels)

    def _labels(self, index: int, match: Match, meaning: Meaning) -> list[str]:
        """Its units, from the heading and from the second row."""
        below = self.units[index]
        if match.datum:
            below, _ = split_datum(below)
        if meaning.choices:
            return []
        if below and match.label.endswith(below):  # a logarithm has taken it in
            return [match.label]
        return [label for label in (match.label, below) if not is_blank(label) and not lists_words(label, meaning)]

    def _conversion(self, index: int, labels: Sequence[str], meaning: Meaning) -> Conversion | None:
        try:
            conversions = {read_label(label, meaning) for label in labels}
        except InputError as error:
            raise HeadingError(index, str(error)) from None
        if len(conversions) > 1:
            raise HeadingError(index, f"the unit {shorten(labels[-1])} is not that of the header")
        return conversions.pop() if conversions else None

    def _needs_no_unit(self, index: int, match: Match, meaning: Meaning) -> bool:
        if meaning.naming.hemispheres:  # nobody heads radians with a bare `lat`
            return True
        least = 1 if match.is_complement else meaning.naming.bare_above  # an availability of 99.9 is no fraction
        return least is not None and any(number > least for number in plain_numbers(self.sample[index]))

    def _refuse_height_as_angle(self, index: int, meaning: Meaning, rivals: Sequence[str]) -> None:
        """In a list of sites, a bare `Elevation` is most often the height."""
        heights = [name for name in rivals if self._known[name].naming.datums]
        highest = max(plain_numbers(self.sample[index]), default=0)
        if heights and highest > meaning.interval.high:
            problem = f"with values up to {highest:g}, it is a height and not an angle"
            raise HeadingError(index, f"{problem}; head it `{heights[0]} [m]`, or with [ft] if that is its unit")

    def _refuse_bare_fraction(self, index: int) -> None:
        if any(plain_numbers([cell]) and "%" not in cell for cell in self.sample[index]):
            raise HeadingError(index, "it may be a fraction or a percentage; give it in [%], as in 99.9")

    def _refuse_packed_minutes(self, index: int) -> None:
        """Surveyors write 23°30′ as 23.3000."""
        if not all(number.is_integer() for number in plain_numbers(self.sample[index])):
            raise HeadingError(index, "its decimals may be minutes and seconds; write 23°30'00\", or head it [deg]")

    def _refuse_lone_s(self, index: int, meaning: Meaning) -> None:
        """`lat_s` is south only beside a longitude that has its hemisphere too, such as `lon_e`."""
        if not any(re.fullmatch(r"(lon|long|lng|longitude)(e|w)", "".join(words_of(other))) for other in self.header):
            problem = "its s may be south, the site's, the satellite's or seconds"
            raise HeadingError(index, f"{problem}; head it `{meaning.heading}` or `{meaning.argument} [°S]`")

    def _is_routine(self, index: int, match: Match, to_raw: Conversion | None) -> bool:
        """Whether the heading can be taken in no other way, as `lat`, `Freq (GHz)` and `elevation_deg` can."""
        if match.is_complement or (to_raw and (to_raw.side or to_raw.per_decade is not None)):
            return False
        if re.match(r"[x×*]|1[^/ ]|[2-9]|0\.", (match.label or self.units[index]).strip("[( ")):  # it has a scale
            return False
        if not match.is_loose:
            return True
        names = [split.name for split in splits(self.header[index]) if split.label == match.label]
        has_plain_unit = match.label in (unit_label(self.header[index]), "deg", "")
        return has_plain_unit and any(is_short_for(name, match.name) for name in names)

    def _attach(self, other: Unread, column: Column) -> None:
        name = next(name for name, old in self.columns.items() if old.index == column.index)
        self.columns[name] = column
        self.set_aside(other.index)
        role = {column.side_index: "hemisphere", column.unit_index: "unit"}.get(other.index, "datum")
        self.loose[f"{name} {role}"] = f"{_named(other.index, other.heading)} is read as the {role} of {name}"

    def refuse_near_misses(self, absent: Mapping[str, str]) -> None:
        """Stop at a column that must not be passed over, and warn of one that perhaps should not.

        `absent` maps the arguments that were left out to their symbols.
        """
        meanings = {name: self._known[name] for name in absent if name in self._known}
        # A height that is given needs no other, but a skew changes the polarisation that is given.
        known = meanings | {name: meaning for name, meaning in self._known.items() if not meaning.naming.datums}
        spoken_for = {letters(name) for name in self._known if name not in absent}
        spoken_for |= {letters(alias) for column in self.columns.values() for alias in column.meaning.naming.aliases}
        for other in self.others():
            if (written := "_".join(words_of(other.heading))) in ("edition", "reading"):
                remedy = f"pass --{written}, and remove or rename this column"
                raise HeadingError(other.index, f"one {written} holds for all the rows: {remedy}")
            if self.is_lenient and plain_numbers(other.cells):
                continue
            self.warnings += qualifiers.question(other, self.columns, self.header, self.sample)
            hint = near_misses.hinted(other, known)
            if not hint:  # an `elevation mask` is no slip for the elevation
                near_misses.refuse_misnamed(other, absent, meanings)
            near_misses.refuse_mislabelled(other, meanings, spoken_for)
            if match := self._overruled.get(other.index):
                problem = f"{match.name} is given as an argument"
                self.warnings.append(f"The column {shorten(other.heading, 40)} is not read, for {problem}.")
            elif warning := hint or near_misses.resemblance(other, meanings, spoken_for):
                self.warnings.append(warning)
        if not self.is_lenient:
            self._question_curves()

    def _question_curves(self) -> None:
        overruled = [
            Column(index, self._known[match.name], None, is_complement=match.is_complement)
            for index, match in self._overruled.items()
        ]
        percentages = [column for column in (*self.columns.values(), *overruled) if column.meaning.naming.complement]
        complements = {meaning.naming.complement for meaning in self._known.values()}  # a link takes `availability` too
        percentages += [self.columns[name]._replace(is_complement=True) for name in complements & self.columns.keys()]
        rates = [column for column in self.columns.values() if column.meaning.naming.exceeded_for]
        if not (percentages and rates):
            return
        rate, count = rates[0], points_of_curve(rates[0], percentages[0], self.columns, self.header, self.sample)
        share = rate.meaning.naming.exceeded_for
        problem = (
            f"it falls as the percentage of time rises, like a gauge's distribution, but {rate.meaning.argument} is "
            f"the rate exceeded for {share} % in every row. Give that one rate; or, if each is such a rate, head the "
            f"column `R{share} [{rate.meaning.unit_text}]`"
        )
        if count > 2:
            raise HeadingError(rate.index, problem)
        if count == 2:  # two points may fall by chance
            self.warnings.append(f"The column {shorten(self.header[rate.index], 40)}: {problem}.")

    def sides_in_doubt(self) -> dict[int, Column]:
        """The columns that follow a coordinate and are empty in the first rows, with that coordinate."""
        unread = self.unread()
        following = {column.index + 1: column for column in self.columns.values() if column.meaning.naming.hemispheres}
        return {index: column for index, column in following.items() if index in unread and not any(self.sample[index])}

    def refuse_late_sides(self, cells: Mapping[int, Sequence[str]]) -> None:
        """Stop if later rows have a hemisphere in one of those columns."""
        for index, column in self.sides_in_doubt().items():
            if column.meaning.naming.hemispheres[1] in map(companions.side_of, set(cells[index])):
                raise HeadingError(index, f"if this is the hemisphere of {column.meaning.argument}, fill every cell")

    def unread_note(self) -> list[str]:
        listed = [_named(index, heading) for index, heading in self.unread().items()]
        if not listed:
            return []
        more = f" and {len(listed) - MAX_NAMED} more" if len(listed) > MAX_NAMED else ""
        return [f"These columns are not read: {', '.join(listed[:MAX_NAMED])}{more}."]


def is_short_for(written: str, name: str) -> bool:
    """Whether it is the name itself or its first letters, as `lat` and `freq` are."""
    return letters(name).startswith(letters(written))


def _named(index: int, heading: str) -> str:
    return shorten(heading, 40) if heading else f"column {index + 1}"


def _how_read(heading: str, match: Match, labels: Sequence[str]) -> str:
    if match.is_complement:
        return f"{match.name} is 100 % less {shorten(heading, 40)}"
    unit = f" in {labels[0]}" if labels else ""
    return f"{shorten(heading, 40)} is read as {match.name}{unit}"


def result_heading(meaning: Meaning, name: str = "result", unit: str = "") -> str:
    return name if meaning.flag else f"{name} [{unit or meaning.unit_text}]"
