"""XML without entities, within limits."""

import io
import re
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from ringplanner.domain.errors import InputError
from ringplanner.files.source import MAX_NESTING
from ringplanner.files.tables.limits import MAX_XML_ELEMENTS
from ringplanner.files.tables.reading import Reading
from ringplanner.files.tables.source_file import SourceFile
from ringplanner.files.tables.table import require_within

_DECLARATION = re.compile(r"\s*<\?xml[^>]*>")
_ENCODING = re.compile(r"""encoding\s*=\s*["']([\w.-]+)""")


def read_xml(source: SourceFile, reading: Reading) -> Element:
    """The root element, with the namespaces taken off all tags."""
    declaration = _DECLARATION.match(source.rough_text)
    declared = _ENCODING.search(declaration[0]) if declaration else None
    # An editor that saves in another encoding leaves "UTF-8" standing, so that proves nothing.
    code_page = declared[1] if declared and not declared[1].lower().startswith("utf") else ""
    text = source.text(reading, declared=code_page)
    if declaration := _DECLARATION.match(text):
        text = "\n" * declaration[0].count("\n") + text[declaration.end() :]
    require_within(text.count("<") - text.count("</"), MAX_XML_ELEMENTS, "XML elements")
    depth = 0
    try:
        for event, element in iterparse(io.StringIO(text), ("start", "end")):
            depth += 1 if event == "start" else -1
            require_within(depth, MAX_NESTING, "levels of nested XML")
            element.tag = element.tag.rpartition("}")[2]
    except DefusedXmlException:
        raise InputError(
            "The XML defines entities, which can expand without limit and are not read.",
            "Remove its DOCTYPE and write them out.",
        ) from None
    except ParseError as error:
        raise InputError(
            f"This is not valid XML: {str(error).partition(':')[0]}.",
            "Correct it, or export the file again.",
            f"line {error.position[0]}",
        ) from None
    assert isinstance(element, Element)  # The last one to end is the root.
    return element
