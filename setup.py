"""Compiles the kernels: the modules whose first line is `# kernel`.

A kernel is typed Python that also runs as it is. Cython takes its C types from a `.pxd` file, which is
written here from the annotations. Without a compiler the package installs all the same.
`KERNELS=word python setup.py build_ext --inplace` builds only some.
"""

import ast
import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

PACKAGE = "pycsp3_scheduling"
SHARED = f"{PACKAGE}.filters._runtime"  # Cython's own helpers, built once for all kernels
C_TYPES = {
    "int": "long long",
    "float": "double",
    "bool": "bint",
    "None": "void",
    "Ints": "long long[::1]",
    "Floats": "double[::1]",
}
LOCAL_TYPES = {"int": "cython.longlong", "float": "cython.double", "Ints": "cython.longlong[::1]"}
C_BUILTINS = {"abs", "len", "max", "min", "range"}  # Cython turns these into plain C
PYTHON_SYNTAX = (ast.Raise, ast.Assert, ast.List, ast.Dict, ast.Set, ast.Slice, ast.comprehension, ast.JoinedStr)
DIRECTIVES = {
    "language_level": 3,
    "annotation_typing": False,
    "infer_types": True,
    "boundscheck": bool(os.environ.get("CHECK_KERNELS")),
    "wraparound": False,
    "initializedcheck": False,
    "auto_pickle": False,
    "binding": False,
}


def module_name(path):
    return ".".join(path.with_suffix("").parts)


def called_names(function):
    calls = [node.func for node in ast.walk(function) if isinstance(node, ast.Call)]
    return {call.attr if isinstance(call, ast.Attribute) else ast.unparse(call) for call in calls}


def raises_itself(function, homes):
    """Whether it can raise without a call: it handles a Python object, or divides by what may be 0."""
    annotations = [function.returns, *(argument.annotation for argument in function.args.args)]
    types = [ast.unparse(annotation) for annotation in annotations if annotation]
    if any(name not in C_TYPES and name not in homes for name in types):
        return True
    for node in ast.walk(function):
        if isinstance(node, PYTHON_SYNTAX):
            return True
        if isinstance(node, (ast.BinOp, ast.AugAssign)) and isinstance(node.op, (ast.Div, ast.FloorDiv, ast.Mod)):
            divisor = node.right if isinstance(node, ast.BinOp) else node.value
            if not isinstance(divisor, ast.Constant):
                return True
    return False


def safe_names(trees, homes):
    """The names of the functions that can raise nothing, not even through others.

    A name stands for every function and method that has it, so an override is as safe as what it overrides.
    """
    if DIRECTIVES["boundscheck"]:
        return set()
    functions = [node for tree in trees for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)]
    safe = {function.name for function in functions}
    safe -= {function.name for function in functions if raises_itself(function, homes)}
    calls = [(function.name, called_names(function) - C_BUILTINS) for function in functions]
    while unsafe := {name for name, called in calls if name in safe and not called <= safe}:
        safe -= unsafe
    return safe


def declarations(tree, homes, parents, safe):
    """The lines of a kernel's `.pxd`. `homes` gives the module of each kernel class."""

    def c_type(annotation):
        name = ast.unparse(annotation)
        return name if name in homes else C_TYPES.get(name, "object")

    def local_types(function):
        """A local is an integer, unless it is annotated or is another name for an object."""
        kinds = {}
        for node in ast.walk(function):
            if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
                kinds.setdefault(node.id, "int")
            elif isinstance(node, ast.AnnAssign):
                kinds[node.target.id] = ast.unparse(node.annotation)
            elif isinstance(node, ast.Assign):
                paired = isinstance(node.value, ast.Tuple)
                targets, values = (node.targets[0].elts, node.value.elts) if paired else (node.targets, [node.value])
                for target, value in zip(targets, values, strict=False):
                    if isinstance(target, ast.Name) and isinstance(value, ast.Attribute):
                        kinds[target.id] = objects.get(value.attr, "int")
        own = [argument.arg for argument in function.args.args]
        return [f"{name}={LOCAL_TYPES.get(kind, kind)}" for name, kind in kinds.items() if name not in own]

    def signature(function):
        types = [c_type(argument.annotation) if argument.annotation else "" for argument in function.args.args]
        arguments = ", ".join(f"{kind} {a.arg}".strip() for kind, a in zip(types, function.args.args, strict=True))
        result = c_type(function.returns)
        failure = ""
        if function.name in safe and result in C_TYPES.values():
            failure = " noexcept"
        elif result == "void" and not any(isinstance(node, ast.Return) for node in ast.walk(function)):
            result, failure = "int", " except -1"  # without a result, each caller would have to ask Python
        keyword = "cdef" if function.name.startswith("_") else "cpdef"
        if variables := local_types(function):
            yield f"@cython.locals({', '.join(variables)})"
        yield f"{keyword} {result} {function.name}({arguments}){failure}"

    fields = [node for node in ast.walk(tree) if isinstance(node, ast.AnnAssign)]
    objects = {node.target.id: kind for node in fields if (kind := ast.unparse(node.annotation)) in homes}

    yield "cimport cython"
    for node in tree.body:
        if isinstance(node, ast.ImportFrom):
            yield from (f"from {homes[item.name]} cimport {item.name}" for item in node.names if item.name in homes)
        elif isinstance(node, ast.AnnAssign):  # a constant: the C compiler folds this, and it can still be assigned
            yield "cdef extern from *:"
            yield f'    long long {node.target.id} "((long long[]){{{eval(ast.unparse(node.value))}LL}})[0]"'
        elif isinstance(node, ast.FunctionDef):
            yield from signature(node)
        elif isinstance(node, ast.ClassDef):
            if node.name not in parents:
                yield "@cython.final"
            yield f"cdef class {node.name}{''.join(f'({base.id})' for base in node.bases)}:"
            for member in node.body:
                if isinstance(member, ast.AnnAssign):
                    kind = c_type(member.annotation)  # the setters of arrays would slow the build
                    yield f"    cdef {'readonly' if '[' in kind else 'public'} {kind} {member.target.id}"
                elif isinstance(member, ast.FunctionDef) and member.name != "__init__":
                    yield from (f"    {line}" for line in signature(member))


def kernels():
    sources = {path: path.read_text(encoding="utf-8") for path in sorted(Path(PACKAGE).rglob("*.py"))}
    trees = {path: ast.parse(text) for path, text in sources.items() if text.startswith("# kernel")}
    classes = [(path, node) for path, tree in trees.items() for node in tree.body if isinstance(node, ast.ClassDef)]
    homes = {node.name: module_name(path) for path, node in classes}
    parents = {base.id for _, node in classes for base in node.bases}
    safe = safe_names(trees.values(), homes)
    for path, tree in trees.items():
        text, target = "\n".join(declarations(tree, homes, parents, safe)) + "\n", path.with_suffix(".pxd")
        if not target.exists() or target.read_text() != text:
            target.write_text(text)
    flags = ["-g0", "-ffp-contract=off"] if os.name == "posix" else []
    if flags and "-O" not in os.environ.get("CFLAGS", ""):
        flags.append("-O2")
    wanted = [path for path in trees if os.environ.get("KERNELS", "") in str(path)]
    extensions = [Extension(module_name(path), [str(path)], extra_compile_args=flags) for path in wanted]
    extensions.append(Extension(SHARED, [f"{PACKAGE}/filters/_runtime.c"], extra_compile_args=flags))
    built = cythonize(extensions, compiler_directives=DIRECTIVES, shared_utility_qualified_name=SHARED, quiet=True)
    for extension in built:
        extension.optional = True
    return built


if __name__ == "__main__":
    setup(ext_modules=kernels(), options={"build_ext": {"parallel": os.cpu_count()}})
