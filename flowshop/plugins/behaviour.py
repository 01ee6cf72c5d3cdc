"""What a source file does, apart from how it is spelt: its syntax tree in a canonical form.

Comments, layout, the kind of quotes and docstrings leave that form as it is. Given one function of the file,
a conservative program slice also leaves out the definitions that this function cannot reach. So two solvers
may share a file, and an edit to one keeps the other's results.

Every doubt is settled towards a changed form: that costs a rerun, while a missed change gives wrong numbers.
"""

import ast
import builtins
import sys
from collections.abc import Iterator

# A call or a decorator by one of these names only makes a value. Any other might change something else.
_HARMLESS_CALLS = {"Fraction", "cache", "float", "int", "jit", "len", "lru_cache", "njit", "partial", "range"}
# With one of these, code can reach a definition without naming it.
_REFLECTION = {
    *("eval", "exec", "globals", "locals", "vars"),
    *("__globals__", "__import__", "f_globals", "getmodule", "import_module", "modules"),
}
_READS_DOCSTRINGS = {"__doc__", "getdoc"}
_NO_MEANING = ("kind", "type_comment")  # of a node's fields; `kind` is the u of u"text"
_MAIN_GUARD = ast.dump(ast.parse('__name__ == "__main__"', mode="eval").body)


def behaviour(tree: ast.Module, function: str | None = None) -> str:
    """The canonical form of a module, or of the part of it that matters to one function.

    >>> def form(text):
    ...     return behaviour(ast.parse(text), "f")
    >>> form("K = 1\\ndef f(): return K") == form("K = 1  # why\\nL = 2\\ndef f():\\n 'Doc.'\\n return (K)")
    True
    >>> form("K = 1\\ndef f(): return K") == form("K = 2\\ndef f(): return K")
    False
    """
    statements = [statement for statement in tree.body if not _runs_only_as_script(statement)]
    if function is not None:
        statements = _slice(statements, function)
    mentioned = {name for statement in statements for name in _mentioned(statement)}
    return repr(_canonical(statements, with_docstrings=bool(mentioned & _READS_DOCSTRINGS)))


def _canonical(node: object, with_docstrings: bool) -> object:
    """Nested lists without positions. Empty fields are left out, since a newer Python adds such fields."""
    if isinstance(node, list):
        meant = [each for each in node if with_docstrings or not _does_nothing(each)]
        return [_canonical(each, with_docstrings) for each in meant]
    if not isinstance(node, ast.AST):
        return node
    fields = [
        (name, _canonical(value, with_docstrings))
        for name, value in ast.iter_fields(node)
        if name not in _NO_MEANING and value is not None and value != []
    ]
    return type(node).__name__, fields


def _does_nothing(node: object) -> bool:
    """`pass`, or a constant as a statement, which is what a docstring is."""
    return isinstance(node, ast.Pass) or (isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant))


def _runs_only_as_script(statement: ast.stmt) -> bool:
    return isinstance(statement, ast.If) and not statement.orelse and ast.dump(statement.test) == _MAIN_GUARD


def _slice(statements: list[ast.stmt], function: str) -> list[ast.stmt]:
    """All statements that may have an effect, and the plain definitions that they or the function reach."""
    definitions: dict[str, list[ast.stmt]] = {}
    waiting: list[ast.stmt] = []
    bound = set(dir(builtins))
    for statement in statements:
        names = set(_bound_by(statement))
        if _only_defines(statement, bound):
            for name in names:
                definitions.setdefault(name, []).append(statement)
        else:
            waiting.append(statement)
        bound |= names
    waiting += definitions.pop(function, [])
    reached = set()
    while waiting:  # each name's definitions join once, as they are popped
        statement = waiting.pop()
        reached.add(statement)
        for name in _mentioned(statement):
            if name in _REFLECTION:
                return statements
            waiting += definitions.pop(name, [])
    return [statement for statement in statements if statement in reached]


def _mentioned(statement: ast.stmt) -> Iterator[str]:
    """Each name and attribute in a statement, whatever its scope."""
    for node in ast.walk(statement):
        if isinstance(node, ast.Name):
            yield node.id
        elif isinstance(node, ast.Attribute):
            yield node.attr
        elif isinstance(node, ast.alias):
            yield node.name


def _bound_by(statement: ast.stmt) -> Iterator[str]:
    """The names that a definition, an import or an assignment binds."""
    match statement:
        case ast.FunctionDef(name=name) | ast.ClassDef(name=name):
            yield name
        case ast.Import(names=aliases) | ast.ImportFrom(names=aliases):
            yield from (alias.asname or alias.name.partition(".")[0] for alias in aliases)
        case ast.Assign() | ast.AnnAssign():
            names = (node for node in ast.walk(statement) if isinstance(node, ast.Name))
            yield from (name.id for name in names if isinstance(name.ctx, ast.Store))


def _only_defines(statement: ast.stmt, bound: set[str]) -> bool:
    """Whether running the statement binds names and does nothing else. `bound` holds the earlier names."""
    match statement:
        case ast.FunctionDef(decorator_list=decorators, args=parameters, returns=returns):
            called = [each.func if isinstance(each, ast.Call) else each for each in decorators]
            evaluated = [*decorators, parameters, *([returns] if returns else [])]
            return all(map(_is_harmless, called)) and all(_only_computes(each, bound) for each in evaluated)
        case ast.ClassDef(bases=[], keywords=[], decorator_list=[], body=body):
            return all(_does_nothing(each) or _only_defines(each, bound) for each in body)
        case ast.Assign() | ast.AnnAssign():
            return _only_computes(statement, bound)
        case ast.Import(names=aliases):
            return all(alias.name in sys.stdlib_module_names for alias in aliases)
    return False


def _only_computes(tree: ast.AST, bound: set[str]) -> bool:
    """Whether it stores into nothing but names, calls nothing unknown, and reads no name that is unbound.

    An unbound name stops the whole file from loading, so mending it must change every function's form.
    """
    for node in ast.walk(tree):
        match node:
            case ast.Call(func=called) if not _is_harmless(called):
                return False
            case ast.Name(id=name, ctx=ast.Load()) if name not in bound:
                return False
            case ast.Attribute(ctx=ast.Store()) | ast.Subscript(ctx=ast.Store()) | ast.NamedExpr():
                return False
            case ast.Starred() | ast.comprehension() | ast.Tuple(ctx=ast.Store()):  # may use an iterator up
                return False
    return True


def _is_harmless(called: ast.expr) -> bool:
    name = called.attr if isinstance(called, ast.Attribute) else getattr(called, "id", None)
    return name in _HARMLESS_CALLS
