"""Hands a kernel a hundred arrays as one address.

At each call Numba matches the type of every argument, and converts it. For a kernel that is called
in every round, that would take a good part of the round, and all ranks wait for it.
"""

from collections.abc import Callable
from functools import cache
from typing import Any, Generic, TypeVar

import numba
import numpy as np
from numba import types
from numba.core.registry import cpu_target
from numba.extending import NativeValue, intrinsic, models, register_model, typeof_impl, unbox

from parallel_roster.system.jit.compiler import kernel

Content = TypeVar("Content")


class Bundle(Generic[Content]):
    """A tuple in the form that compiled code has it in. Its arrays are shared, and not copied."""

    def __init__(self, content: Content) -> None:
        self.content, self.kind = content, _BundleType(numba.typeof(content))
        self._memory = np.zeros(_size_of(self.kind.content), "u1")
        self.address = self._memory.ctypes.data
        _fill(self, content)


class PartialKernel:
    """A kernel whose first argument is a bundle, and whose others never change their types."""

    def __init__(self, function: Any, fixed: object) -> None:
        self._function, self._bundle = function, Bundle(fixed)
        self._entry: Callable[..., Any] | None = None

    def __call__(self, *others: object) -> Any:
        if self._entry is None:
            self._entry = self._function.compile(tuple(map(numba.typeof, (self._bundle, *others))))
        return self._entry(self._bundle, *others)


@cache
def _size_of(kind: Any) -> int:
    context = cpu_target.target_context
    return int(context.get_abi_sizeof(context.get_value_type(kind)))


class _BundleType(types.Type):  # type: ignore[misc]
    def __init__(self, content: Any) -> None:
        self.content = content
        super().__init__(name=f"Bundle({content})")

    @property
    def key(self) -> Any:
        return self.content


register_model(_BundleType)(models.OpaqueModel)
typeof_impl.register(Bundle)(lambda bundle, _context: bundle.kind)


def _unbox(_kind: Any, bundle: Any, context: Any) -> Any:
    number = context.pyapi.object_getattr_string(bundle, "address")
    address = context.pyapi.long_as_voidptr(number)
    context.pyapi.decref(number)
    return NativeValue(address)


unbox(_BundleType)(_unbox)


def _pointer(context: Any, builder: Any, kind: Any, address: Any) -> Any:
    return builder.bitcast(address, context.get_value_type(kind.content).as_pointer())


@intrinsic
def opened(_typer: Any, bundle: Any) -> Any:
    """The bundle's content, inside a kernel."""

    def emit(context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        content = builder.load(_pointer(context, builder, bundle, args[0]))
        if context.enable_nrt:
            context.nrt.incref(builder, bundle.content, content)
        return content

    return bundle.content(bundle), emit


@intrinsic
def _store(_typer: Any, bundle: Any, content: Any) -> Any:
    def emit(context: Any, builder: Any, _signature: Any, args: Any) -> None:
        if context.enable_nrt:  # the counts of references must outlive this call
            context.nrt.incref(builder, content, args[1])
        builder.store(args[1], _pointer(context, builder, bundle, args[0]))

    return types.void(bundle, content), emit


@kernel
def _fill(bundle: Bundle[Any], content: Any) -> None:
    _store(bundle, content)
