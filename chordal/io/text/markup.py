"""XML documents, read without expanding entities, and the references to characters in text."""

from __future__ import annotations

import re
from collections.abc import Container, Iterable, Iterator
from html.entities import html5
from xml.etree.ElementTree import Element, ParseError
from xml.parsers import expat

from chordal.core.errors import InputError, brief
from chordal.io.text.decoding import line_error

_ENTITY = re.compile(r"&(?:#(\d{1,7})|#[xX]([\da-fA-F]{1,6})|\w{1,32});", re.A)


class Document:
    """An XML document whose outermost element is called ``outermost``."""

    def __init__(self, text: str, name: str, outermost: str) -> None:
        from defusedxml import DefusedXmlException, ElementTree

        self._body = text.lstrip()
        self._above = text.count("\n", 0, len(text) - len(self._body))
        try:
            self.root: Element = ElementTree.fromstring(self._body)
        except ParseError as error:
            cause = f"the XML is cut off or damaged: {expat.ErrorString(error.code)}"
            raise line_error(name, self._above + error.position[0], cause) from None
        except DefusedXmlException:
            raise InputError(f"{name} declares XML entities, which are not read") from None
        space, brace, kind = self.root.tag.rpartition("}")
        if kind != outermost:
            found = f"its outermost element is {brief(kind)}"
            raise InputError(f"{name} is XML, but {found}, not {outermost!r}")
        self._space = space + brace

    def own(self, top: Element, kind: str, opaque: Container[str]) -> Iterator[Element]:
        """The elements of a kind below ``top``, outside other namespaces and ``opaque`` ones."""
        pending = list(reversed(top))
        while pending:
            element = pending.pop()
            tag = element.tag.removeprefix(self._space)
            if tag == kind:
                yield element
            if tag not in opaque and not tag.startswith("{"):
                pending.extend(reversed(element))

    def lines(self, elements: Iterable[Element]) -> list[int]:
        """The line on which each element opens. It takes a second pass, so it is done on demand."""
        parser, opened = expat.ParserCreate(), []
        parser.StartElementHandler = lambda *_: opened.append(parser.CurrentLineNumber)
        parser.Parse(self._body, True)
        line = dict(zip(self.root.iter(), opened, strict=True))
        return [self._above + line[element] for element in elements]


def unescaped(text: str) -> str:
    """The inside of a quotation, with its entities and escaped quotes as characters."""
    return _ENTITY.sub(_character, text.replace('\\"', '"'))


def _character(entity: re.Match[str]) -> str:
    """Only a whole entity counts: ``html.unescape`` would find ``&not`` in ``R&notes;``."""
    if entity[1] or entity[2]:
        code = int(entity[1]) if entity[1] else int(entity[2], 16)
        return chr(code) if 0 < code < 0xD800 or 0xDFFF < code < 0x110000 else entity[0]
    return html5.get(entity[0][1:], entity[0])
