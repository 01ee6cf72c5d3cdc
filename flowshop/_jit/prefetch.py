"""Ask the processor for memory ahead of its use. On a large graph, waiting for memory is most of the time."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, overload
from numpy.typing import NDArray


def prefetch(array: NDArray[Any], row: int) -> None:
    """A hint, in a kernel, that `array[row]` is needed soon. It changes nothing, and any row is safe."""


@overload(prefetch, inline="always")
def _compiled(array, row):  # type: ignore[no-untyped-def]
    return lambda array, row: _instruction(array, row)


@intrinsic  # type: ignore[untyped-decorator]
def _instruction(_: Any, array: Any, row: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        view, number = context.make_array(array)(context, builder, values[0]), ir.IntType(32)
        offset = builder.mul(values[1], builder.extract_value(view.strides, 0))
        address = builder.gep(builder.bitcast(view.data, cgutils.voidptr_t), [offset])
        kind = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, number, number, number])
        function = builder.module.declare_intrinsic("llvm.prefetch", [cgutils.voidptr_t], kind)
        builder.call(function, [address, number(0), number(3), number(1)])  # to read, to keep, as data
        return context.get_dummy_value()

    return types.void(array, types.intp), emit
