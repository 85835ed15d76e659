"""Stored turbines and farms: the same five routes for each."""

import json
from datetime import datetime
from typing import Annotated, Any

from fastapi import APIRouter, Body, Query, Response
from pydantic import Field, create_model

from uptower.api.errors import problems
from uptower.api.parameters import PageOfItems, PageQuery, id_in_path
from uptower.api.route import BODY_PROBLEMS, Admitted, Caller, workspace_router
from uptower.core.contract.schema import Output
from uptower.core.model.farm import Farm
from uptower.core.model.turbine import Turbine
from uptower.service.examples import examples_of
from uptower.store.database import Row


class ModelSummary(Output):
    """A stored turbine or farm, without its content."""

    id: str
    """Its id, for requests to name."""
    name: str
    """Its name."""
    created_at: datetime
    """When it was first stored."""
    updated_at: datetime
    """When it was last replaced."""


class ModelPage(PageOfItems):
    """A page of stored turbines or farms."""

    items: list[ModelSummary]
    """Newest first."""


def model_router(model: type[Turbine] | type[Farm], example_kind: str) -> APIRouter:
    noun = model.noun
    router = workspace_router(f"/v1/{noun}s", f"{noun}s")
    content: dict[str, Any] = {noun: (model, Field(description=f"The {noun}, as it is stored."))}
    stored = create_model(
        f"Stored{model.__name__}", __base__=ModelSummary, __doc__=f"A stored {noun}.", **content
    )
    example = examples_of(example_kind)[example_kind][noun]
    body = Body(openapi_examples={noun: {"summary": example["name"], "value": example}})
    one, in_path = f"/{{{noun}_id}}", id_in_path(f"{noun}_id")

    def reply(row: Row, status_code: int = 200) -> Response:
        summary = ModelSummary.model_validate(row, from_attributes=True).model_dump(mode="json")
        text = json.dumps(summary | {noun: json.loads(row.document)})
        return Response(text, status_code, media_type="application/json")

    @router.post(
        "",
        name=f"create_{noun}",
        description=f"Store a {noun}, so that requests can give its id as `{noun}_id`.",
        status_code=201,
        response_model=stored,
        responses=BODY_PROBLEMS,
    )
    def create(item: Annotated[model, body], caller: Admitted) -> Response:  # type: ignore[valid-type]
        row = caller.store.models[model].create(caller.workspace, *_checked(item, caller))
        response = reply(row, status_code=201)
        response.headers["Location"] = f"{router.prefix}/{row.id}"
        return response

    @router.get("", name=f"list_{noun}s", description=f"The workspace's {noun}s.")
    def page(query: Annotated[PageQuery, Query()], caller: Admitted) -> ModelPage:
        page = caller.store.models[model].page(caller.workspace, query.paging)
        items = [ModelSummary.model_validate(row, from_attributes=True) for row in page.rows]
        return ModelPage(items=items, next_cursor=page.next_cursor)

    @router.get(
        one,
        name=f"get_{noun}",
        description=f"One {noun}, whole.",
        response_model=stored,
        responses=problems(404),
    )
    def get(model_id: Annotated[str, in_path], caller: Admitted) -> Response:
        return reply(caller.store.models[model].get(caller.workspace, model_id))

    @router.put(
        one,
        name=f"replace_{noun}",
        description=f"Replace a {noun}. Jobs already accepted keep their own copy.",
        response_model=stored,
        responses=BODY_PROBLEMS | problems(404),
    )
    def replace(
        model_id: Annotated[str, in_path],
        item: Annotated[model, body],  # type: ignore[valid-type]
        caller: Admitted,
    ) -> Response:
        return reply(
            caller.store.models[model].replace(caller.workspace, model_id, *_checked(item, caller))
        )

    @router.delete(
        one,
        name=f"delete_{noun}",
        description=f"Remove a {noun}. Jobs already accepted keep their own copy.",
        status_code=204,
        responses=problems(404),
    )
    def delete(model_id: Annotated[str, in_path], caller: Admitted) -> None:
        caller.store.models[model].delete(caller.workspace, model_id)

    return router


def _checked(item: Turbine | Farm, caller: Caller) -> tuple[str, str]:
    """The name and the document to store."""
    if isinstance(item, Farm):
        item = item.resolved(caller.library())
    return item.name, item.as_stored()
