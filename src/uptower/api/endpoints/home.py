"""The page at `/`. It holds nothing of any workspace, so it needs no key."""

import base64
import hashlib
import json
from functools import cache
from importlib.resources import files

from fastapi import APIRouter
from fastapi.responses import HTMLResponse
from jinja2 import StrictUndefined, Template

from uptower import __version__
from uptower.core.analyses.registry import ANALYSES
from uptower.service.examples import examples_of

router = APIRouter(include_in_schema=False)


@router.get("/")
def get_home() -> HTMLResponse:
    page, policy = _page_and_policy()
    return HTMLResponse(page, headers={"Content-Security-Policy": policy})


@cache
def _page_and_policy() -> tuple[str, str]:
    template, style, script = (
        (files("uptower.api") / "home" / name).read_text(encoding="utf-8")
        for name in ("home.html", "home.css", "home.js")
    )
    examples = {
        kind: {name: json.dumps(request) for name, request in examples_of(kind).items()}
        for kind in ANALYSES
    }
    page = Template(template, autoescape=True, undefined=StrictUndefined).render(
        version=__version__, analyses=ANALYSES, examples=examples, style=style, script=script
    )
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    # A report that is fetched with a key opens under this policy too, and its styles are inline.
    policy = (
        f"default-src 'none'; script-src 'sha256-{digest}'; style-src 'unsafe-inline'; "
        "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    )
    return page, policy
