"""What every request about one turbine has."""

from typing import Self

from pydantic import model_validator

from uptower.core.contract.analysis import Request
from uptower.core.contract.errors import require_one_of
from uptower.core.contract.library import Library
from uptower.core.contract.schema import Name
from uptower.core.model.turbine import Turbine


class TurbineRequest(Request):
    """A request about one turbine."""

    turbine: Turbine | None = None
    """The turbine. Give this or `turbine_id`."""
    turbine_id: Name | None = None
    """The id of a stored turbine. The job keeps a copy of it in `turbine`."""

    @model_validator(mode="after")
    def _check_subject(self) -> Self:
        require_one_of(**self.subjects())
        return self

    def subjects(self) -> dict[str, object]:
        """The fields of which exactly one must be given."""
        return {"turbine": self.turbine, "turbine_id": self.turbine_id}

    def resolved(self, library: Library) -> Self:
        request = super().resolved(library)
        if self.turbine_id is not None:
            turbine = library.get(Turbine, self.turbine_id, "turbine_id")
            request = request.model_copy(update={"turbine": turbine, "turbine_id": None})
        if request.turbine is not None:
            request.check_turbine(request.turbine)
        return request

    def check_turbine(self, turbine: Turbine) -> None:
        """Refuse a turbine that does not suit this request, whether given or stored."""

    @property
    def resolved_turbine(self) -> Turbine:
        assert self.turbine is not None
        return self.turbine
