"""Making a report with no server, and reading it back."""

import csv
import io
import re
from collections import defaultdict
from html.parser import HTMLParser

from uptower.core.analyses.registry import ANALYSES
from uptower.core.contract.context import Context
from uptower.reports.kinds import REPORTS
from uptower.reports.page import Origin, page_of
from uptower.reports.spreadsheet import csv_of


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.html, self.tags, self.attributes = html, [], []
        self._texts, self._open = defaultdict(list), None
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.attributes += attributes
        self._open = "answer" if ("class", "answer") in attributes else tag

    def handle_endtag(self, tag):
        self._open = None

    def handle_data(self, text):
        self._texts[self._open].append(text.replace("\N{NO-BREAK SPACE}", " "))

    def texts(self, tag):
        return self._texts[tag]

    @property
    def answer(self):
        return "".join(self.texts("answer"))

    def check(self):
        """What holds for every report."""
        ids = [value for name, value in self.attributes if name == "id"]
        values = " ".join(value or "" for _, value in self.attributes)
        links = [value for name, value in self.attributes if name.endswith(("href", "src"))]
        assert len(ids) == len(set(ids))
        assert {*links, *re.findall(r"url\((.*?)\)", values)} <= {f"#{each}" for each in ids}
        assert not {"script", "image", "img", "link"} & set(self.tags)
        assert self.answer.endswith(".")
        assert ". " not in self.answer
        words = [text for tag, texts in self._texts.items() if tag != "style" for text in texts]
        assert not re.search(r"\b(None|nan|inf|array)\b|mathdefault|<code>", " ".join(words))
        assert len(self.html) < 600_000


def rows_of(content):
    assert content.startswith(b"\xef\xbb\xbf")
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))


def solved(kind, document):
    analysis, context = ANALYSES[kind], Context()
    request = analysis.request_type.model_validate(document).resolved(context.library)
    return analysis, request, analysis.run(request, context)


def reported(kind, document):
    """The page, checked, and the rows of the CSV."""
    analysis, request, result = solved(kind, document)
    page = Page(page_of(analysis, request, result, Origin("9.9")))
    page.check()
    return page, rows_of(csv_of(REPORTS[kind](request, result).table))
