"""A numba extension that lets the steps of a kernel share their tables through one pointer.

numba passes a tuple of arrays by value, and counts references to each array at every call. For an
engine of many small functions that costs more than the work, in running and in compiling. So the
one kernel that Python calls `borrow`s the tuple, and its steps get only the address.
"""

import operator
from collections.abc import Callable
from typing import Any, TypeVar

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    infer_getattr,
    intrinsic,
    lower_builtin,
    lower_getattr_generic,
    models,
    register_model,
)

from uptower.core.numerics.kernel import IS_COMPILED
from uptower.core.numerics.step_compiler import Uncounted

TablesT = TypeVar("TablesT")


class _BorrowedRows(types.Array):  # type: ignore[misc]
    """A table in a kernel. It has no negative indices, which saves a test at every look-up."""

    def __init__(self, record: Any) -> None:
        super().__init__(record, 1, "C", name=f"Rows[{record}]")


register_model(_BorrowedRows)(models.ArrayModel)


@lower_builtin(operator.getitem, _BorrowedRows, types.Integer)  # type: ignore[untyped-decorator]
def _row(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    model = context.data_model_manager[signature.args[0]]
    index = context.cast(builder, arguments[1], signature.args[1], types.intp)
    if context.enable_boundscheck:
        cgutils.do_boundscheck(context, builder, index, model.get(builder, arguments[0], "nitems"))
    return builder.gep(model.get(builder, arguments[0], "data"), [index], inbounds=True)


class _Borrowed(Uncounted):
    """The address of a named tuple."""

    def __init__(self, members: Any) -> None:
        self.members = members
        super().__init__(f"Borrowed[{members.instance_class.__name__}]")

    @property
    def key(self) -> Any:
        return self.members


@register_model(_Borrowed)
class _BorrowedModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, borrowed: _Borrowed) -> None:
        pointer = manager.lookup(borrowed.members).get_value_type().as_pointer()
        super().__init__(manager, borrowed, pointer)


@infer_getattr
class _BorrowedAttribute(AttributeTemplate):  # type: ignore[misc]
    key = _Borrowed

    def generic_resolve(self, borrowed: _Borrowed, name: str) -> Any:
        member = dict(zip(borrowed.members.fields, borrowed.members, strict=True)).get(name)
        is_table = isinstance(member, types.Array) and isinstance(member.dtype, types.Record)
        return _BorrowedRows(member.dtype) if member and is_table else member


@lower_getattr_generic(_Borrowed)  # type: ignore[untyped-decorator]
def _member(context: Any, builder: Any, borrowed: _Borrowed, address: Any, name: str) -> Any:
    position = borrowed.members.fields.index(name)
    member = cgutils.gep_inbounds(builder, address, 0, position)
    if not isinstance(borrowed.members[position], types.Array):
        return _load_unchanging(builder, member)
    # An array with no owner has no references to count.
    model = context.data_model_manager[borrowed.members[position]]
    array = cgutils.get_null_value(model.get_value_type())
    for field in map(model.get_field_position, ("nitems", "itemsize", "data", "shape", "strides")):
        value = _load_unchanging(builder, cgutils.gep_inbounds(builder, member, 0, field))
        array = builder.insert_value(array, value, field)
    return array


def _load_unchanging(builder: Any, address: Any) -> Any:
    """Otherwise LLVM must find a table again after every write, which might have moved it."""
    value = builder.load(address)
    value.set_metadata("invariant.load", builder.module.add_metadata([]))
    return value


def _borrow(_typing_context: Any, members: Any) -> Any:
    def store(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        address = cgutils.alloca_once_value(builder, arguments[0])
        # An empty instruction that LLVM cannot see through, so no load moves before this store.
        identity = ir.FunctionType(address.type, [address.type])
        return builder.asm(identity, "", "=r,0,~{memory}", [address], side_effect=True)

    return _Borrowed(members)(members), store


borrow: Callable[[TablesT], TablesT] = intrinsic(_borrow) if IS_COMPILED else lambda tables: tables
"""In a kernel, a named tuple that Python passed in, as a pointer. It lasts until the return."""
