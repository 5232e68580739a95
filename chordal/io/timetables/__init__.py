"""Timetables: one interval a row. Options choose columns, whose cells give the ends."""

from chordal.io.timetables.options import TimetableOptions
from chordal.io.timetables.reading import Timetable, read_timetable, write_timetable

__all__ = ["Timetable", "TimetableOptions", "read_timetable", "write_timetable"]
