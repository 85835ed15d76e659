import re
from collections import Counter

from tests.builders import ROOT


def test_no_class_name_has_two_meanings():
    sources = (path.read_text() for path in (ROOT / "src").rglob("*.py"))
    names = Counter(
        name for text in sources for name in re.findall(r"^class ([A-Z]\w*)", text, re.M)
    )
    assert [name for name, count in names.items() if count > 1] == []
