"""The OpenAPI document of the release. Never rewrite it."""

import gzip
import json
from pathlib import Path


def released_document():
    path = Path(__file__).with_name("openapi.66a12fd.json.gz")
    return json.loads(gzip.decompress(path.read_bytes()))


def released_examples():
    """The release's files in examples/, by name. Its document holds a whole copy of each."""
    return {
        name: example["value"]
        for path, operations in released_document()["paths"].items()
        if path.startswith("/v1/analyses/") and "post" in operations
        for body in operations["post"]["requestBody"]["content"].values()
        for name, example in body["examples"].items()
    }
