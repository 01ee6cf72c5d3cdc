"""Software prefetching: ask the processor for memory ahead of its use.

On a large graph, waiting for memory is most of a kernel's time. Numba has no such hint, so this module emits
LLVM's `llvm.prefetch` itself.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, overload
from numpy.typing import NDArray

# The last three arguments of `llvm.prefetch`.
_FOR_READING = 0
_KEEP_IN_ALL_CACHES = 3
_AS_DATA = 1


def prefetch(array: NDArray[Any], row: int) -> None:
    """A hint, in a kernel, that `array[row]` is needed soon. It changes nothing, and any row is safe."""


@overload(prefetch, inline="always")
def _compiled(array, row):  # type: ignore[no-untyped-def]
    return lambda array, row: _instruction(array, row)


@intrinsic  # type: ignore[untyped-decorator]
def _instruction(_: Any, array: Any, row: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        array_value, row_value = values
        view = context.make_array(array)(context, builder, array_value)
        offset = builder.mul(row_value, builder.extract_value(view.strides, 0))
        address = builder.gep(builder.bitcast(view.data, cgutils.voidptr_t), [offset])
        int32 = ir.IntType(32)
        kind = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, int32, int32, int32])
        function = builder.module.declare_intrinsic("llvm.prefetch", [cgutils.voidptr_t], kind)
        builder.call(function, [address, int32(_FOR_READING), int32(_KEEP_IN_ALL_CACHES), int32(_AS_DATA)])
        return context.get_dummy_value()

    return types.void(array, types.intp), emit
