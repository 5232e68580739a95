"""The words by which the title of a column tells its part."""

from chordal.core.intervals import DURATION_TITLES

START_WORDS = {
    *("start", "starts", "started", "starting", "begin", "begins", "beginning", "from"),
    *("starttime", "startdate", "dtstart", "chromstart", "checkin", "onset"),
    *("beginn", "beginnt", "anfang", "von", "début", "debut", "inicio"),
}
END_WORDS = {
    *("end", "ends", "ended", "ending", "finish", "finished", "stop", "stopped", "until", "to"),
    *("endtime", "stoptime", "enddate", "dtend", "chromend", "checkout"),
    *("ende", "endet", "bis", "fin"),
}
# With these, "start" and "end" tell of a place, as in end_station or from_node.
PLACE_WORDS = {
    *("id", "name", "station", "node", "sequence"),
    *("lat", "lng", "lon", "latitude", "longitude"),
}
DURATION_WORDS = {*DURATION_TITLES, "dauer", "durée"}
TIME_TITLES = ("time", "times", "slot", "time slot", "interval", "range", "period", "hours", "when")
ALL_DAY_WORDS = {"allday", "alldayevent", "isallday", "wholeday", "fullday", "ganztägiges"}

CHROMOSOME_WORDS = {"chrom", "chr", "chromosome"}
CHROMOSOME_TITLES = {
    *CHROMOSOME_WORDS,
    *("genoname", "seqname", "seqnames", "seqid", "contig", "scaffold"),
}

# A room or a version may be numbered 1.2.30.
CODE_TITLES = {"room", "version", "section", "code", "number", "id", "name", "title"}
# These dates tell of the record, not of the event.
BOOKKEEPING_WORDS = {
    *("created", "creation", "modified", "updated", "submitted", "submission", "requested"),
    *("registered", "exported", "bookedon", "deadline", "reminder", "erinnerung"),
    *("birth", "dob", "born"),
}
