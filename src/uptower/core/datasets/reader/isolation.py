"""Parsers that trust the sizes in a file, run in a process of their own.

A few damaged bytes can make such a parser ask for terabytes, and that ends its process.
"""

import pickle
import subprocess
import sys
from pathlib import Path
from typing import Any, Literal

from uptower.core.contract.errors import InputError
from uptower.core.datasets import limits

_SCRIPT = Path(__file__).with_name("isolated_parsers.py")


def parse_apart(parser: Literal["workbook", "parquet"], data: bytes, refusal: str) -> Any:
    """What that function of `isolated_parsers` returns."""
    bounds = {name: value for name, value in vars(limits).items() if name.startswith("MAX_")}
    try:
        # -P, or this folder's calendar.py and numbers.py would hide Python's.
        ended = subprocess.run(
            [sys.executable, "-P", str(_SCRIPT)],
            input=pickle.dumps((parser, data, bounds)),
            capture_output=True,
            timeout=limits.MAX_PARSER_SECONDS,
            check=True,
        )
    except (subprocess.CalledProcessError, subprocess.TimeoutExpired):
        raise InputError(refusal, "file") from None
    outcome = pickle.loads(ended.stdout)
    if isinstance(outcome, str):
        raise InputError(outcome, "file")
    return outcome
