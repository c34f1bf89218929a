"""Compiles the kernels: the modules whose first line is `# kernel`. `filters/arrays.py` describes their dialect.

A kernel is typed Python that also runs as it is. Cython takes its C types from a `.pxd` file, which is
written here from the annotations, and compiles a copy of the source that has a few casts added to its lines.
Without a compiler the package installs all the same. `KERNELS=word python setup.py build_ext --inplace` builds some.
"""

import ast
import multiprocessing
import os
import zlib
from importlib.util import resolve_name
from pathlib import Path
from typing import NamedTuple

import Cython.Build
from setuptools import Extension, setup

PACKAGE = "pycsp3_scheduling"
SHARED = f"{PACKAGE}.filters._runtime"  # Cython's own helpers, built once for all kernels
COPIES = Path("build/kernels")
C_TYPES = {
    "int": "long long",
    "float": "double",
    "bool": "bint",
    "None": "void",
    "Ints": "long long[::1]",
    "Floats": "double[::1]",
}
LOCAL_TYPES = {
    "int": "cython.longlong",
    "float": "cython.double",
    "bool": "cython.bint",
    "Ints": "cython.longlong[::1]",
    "Floats": "cython.double[::1]",
}
C_BUILTINS = {"abs", "len", "max", "min", "range"}  # Cython turns these into plain C
RESERVED = {"include", "cdef", "cpdef", "ctypedef", "cimport", "DEF", "IF", "ELIF", "ELSE"}  # by Cython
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
# Cython counts the users of an array with atomic instructions. A kernel never lets go of the GIL, so it needs none.
PLAIN_COUNTS = """cdef extern from *:
    '''
    #if !defined(Py_GIL_DISABLED) && defined(__GNUC__)
    #include <stdatomic.h>
    #undef atomic_fetch_add_explicit
    #undef atomic_fetch_sub_explicit
    #define atomic_fetch_add_explicit(count, step, order) ((*(int *)(count) += (step)) - (step))
    #define atomic_fetch_sub_explicit(count, step, order) ((*(int *)(count) -= (step)) + (step))
    #endif
    '''"""


class Kernel:
    """A kernel's source, and the classes, functions and constants that it defines or imports from other kernels."""

    def __init__(self, path, text):
        self.path, self.text, self.tree = path, text, ast.parse(text, path)
        self.name = ".".join(path.with_suffix("").parts)
        self.classes = {node.name: node for node in self.tree.body if isinstance(node, ast.ClassDef)}
        self.functions = {node.name for node in self.tree.body if is_compiled(node)}
        self.constants = {}
        self.homes = dict.fromkeys([*self.classes, *self.functions], self)
        self.needed = {self.name: self}
        self.linked = False

    def link(self, kernels):
        """Follows the imports, and works out the constants."""
        if self.linked:
            return
        self.linked = True
        for node in self.tree.body:
            if isinstance(node, ast.ImportFrom):
                source = resolve_name("." * node.level + (node.module or ""), self.name.rpartition(".")[0])
                if source in kernels:
                    kernels[source].link(kernels)
                    self.take(kernels[source], node.names)
            elif isinstance(node, ast.AnnAssign) and ast.unparse(node.annotation) in ("int", "float"):
                self.constants[node.target.id] = eval(ast.unparse(node.value), dict(self.constants))

    def take(self, other, items):
        self.needed.update(other.needed)
        for item in items:
            if item.name in other.constants:
                self.constants[item.asname or item.name] = other.constants[item.name]
            elif item.name in other.homes:
                if item.asname not in (None, item.name) or item.name in self.homes:
                    raise SystemExit(f"{self.path}: {item.name} needs a name of its own in {other.path}")
                self.homes[item.name] = other.homes[item.name]

    def is_class(self, name):
        return name in self.homes and name in self.homes[name].classes

    def c_type(self, kind):
        if self.is_class(kind):
            return kind
        return "list" if kind.startswith("list[") else C_TYPES.get(kind, "object")

    def compiled_functions(self):
        """Each function or method that becomes a C function, and the name of its class."""
        for node in self.tree.body:
            if is_compiled(node):
                yield node, ""
            elif isinstance(node, ast.ClassDef):
                yield from ((member, node.name) for member in node.body if is_compiled(member))


def is_compiled(node):
    """Special methods and properties stay Python functions."""
    return isinstance(node, ast.FunctionDef) and not node.name.startswith("__") and not node.decorator_list


class Kind(NamedTuple):
    """An annotation, and the kernel in which its names have their meaning."""

    text: str
    kernel: Kernel

    def home(self):
        """Where its class is defined, if it is a kernel class."""
        return self.kernel.homes[self.text] if self.kernel.is_class(self.text) else None

    def item(self):
        """The kernel class `K` if the annotation is `list[K]`."""
        item = Kind(self.text.removeprefix("list[").removesuffix("]"), self.kernel)
        return item if self.text.startswith("list[") and item.home() else None

    def member(self, name):
        """Of a field, or of what a method returns. Either may be inherited."""
        if not (home := self.home()):
            return None
        for member in home.classes[self.text].body:
            if isinstance(member, ast.AnnAssign) and member.target.id == name:
                return Kind(ast.unparse(member.annotation), home)
            if isinstance(member, ast.FunctionDef) and member.name == name:
                return Kind(ast.unparse(member.returns), home)
        bases = home.classes[self.text].bases
        return Kind(bases[0].id, home).member(name) if bases else None


class Scope:
    """The kind of each name in a function. A local that has no annotation is what it is first assigned, or an `int`."""

    def __init__(self, kernel, function, owner):
        self.kernel = kernel
        self.arguments = {a.arg: ast.unparse(a.annotation) if a.annotation else owner for a in function.args.args}
        self.kinds = {name: Kind(text, kernel) for name, text in self.arguments.items()}
        nodes = [node for node in ast.walk(function) if isinstance(node, (ast.stmt, ast.Name))]
        for node in sorted(nodes, key=lambda node: (node.lineno, node.col_offset)):
            if isinstance(node, ast.AnnAssign) and isinstance(node.target, ast.Name):
                self.kinds[node.target.id] = Kind(ast.unparse(node.annotation), kernel)
            elif isinstance(node, ast.Assign):
                self.bind(node.targets[0], node.value)
            elif isinstance(node, ast.For) and (kind := self.kind_of(node.iter)) and kind.item():
                self.kinds.setdefault(node.target.id, kind.item())
            elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
                self.kinds.setdefault(node.id, Kind("int", kernel))
        if reserved := RESERVED & self.kinds.keys():
            raise SystemExit(f"{kernel.path}:{function.lineno}: Cython reserves the name {min(reserved)}")

    def bind(self, target, value):
        if isinstance(target, ast.Tuple) and isinstance(value, ast.Tuple):
            for part, part_value in zip(target.elts, value.elts, strict=True):
                self.bind(part, part_value)
        elif isinstance(target, ast.Name) and (kind := self.kind_of(value)) and kind.text != "bool":
            self.kinds.setdefault(target.id, kind)

    def kind_of(self, node):
        """None where it is not known, as of arithmetic."""
        if isinstance(node, ast.Name):
            return self.kinds.get(node.id)
        if isinstance(node, ast.Attribute) and (owner := self.kind_of(node.value)):
            return owner.member(node.attr)
        if isinstance(node, ast.Subscript) and (items := self.kind_of(node.value)):
            return items if isinstance(node.slice, ast.Slice) else items.item()
        if isinstance(node, ast.Call):
            name = ast.unparse(node.func)
            made = Kind({"ints": "Ints", "floats": "Floats"}.get(name, name), self.kernel)
            return made if made.home() or made.text != name else self.kind_of(node.func)
        return None

    def casts(self, function):
        """Each item of a `list[K]` that is read, and its kind."""
        for node in (node for statement in function.body for node in ast.walk(statement)):
            if isinstance(node, ast.Subscript) and isinstance(node.ctx, ast.Load):
                kind = self.kind_of(node)
                if kind and kind.home():
                    yield node, kind

    def local_types(self):
        for name, kind in self.kinds.items():
            c_type = LOCAL_TYPES.get(kind.text) or kind.kernel.c_type(kind.text)
            if name not in self.arguments and c_type != "object":
                yield f"{name}={c_type}"


def add_implied_classes(kernel):
    """A kernel may reach instances of a class through the fields of others, and not import it."""
    for function, owner in kernel.compiled_functions():
        scope = Scope(kernel, function, owner)
        for kind in [*scope.kinds.values(), *(kind for _, kind in scope.casts(function))]:
            if kind.home() and kernel.homes.setdefault(kind.text, kind.home()) is not kind.home():
                raise SystemExit(f"{kernel.path}: {kind.text} needs a name of its own in {kind.home().path}")


def called_names(function):
    calls = [node.func for node in ast.walk(function) if isinstance(node, ast.Call)]
    return {call.attr if isinstance(call, ast.Attribute) else ast.unparse(call) for call in calls}


def raises_itself(function, kernel):
    """Whether it can raise without a call: it handles a Python object, or divides by what may be 0."""
    annotations = [function.returns, *(argument.annotation for argument in function.args.args)]
    if any(kernel.c_type(ast.unparse(annotation)) == "object" for annotation in annotations if annotation):
        return True
    for node in ast.walk(function):
        if isinstance(node, PYTHON_SYNTAX):
            return True
        if isinstance(node, (ast.BinOp, ast.AugAssign)) and isinstance(node.op, (ast.Div, ast.FloorDiv, ast.Mod)):
            divisor = node.right if isinstance(node, ast.BinOp) else node.value
            if not isinstance(divisor, ast.Constant) and not kernel.constants.get(ast.unparse(divisor)):
                return True
    return False


def safe_names(kernel):
    """The names of the functions that can raise nothing, not even through others, as this kernel sees them.

    A name stands for every function and method that has it. A method that may be overridden is never safe,
    so that the answer depends only on the kernel and on those that it imports.
    """
    if DIRECTIVES["boundscheck"]:
        return set()
    names, unsafe, calls = set(), set(), []
    for needed in kernel.needed.values():
        for function, owner in needed.compiled_functions():
            names.add(function.name)
            calls.append((function.name, called_names(function) - C_BUILTINS))
            if raises_itself(function, needed) or (owner, function.name) in needed.virtual:
                unsafe.add(function.name)
    safe = names - unsafe
    while unsafe := {name for name, called in calls if name in safe and not called <= safe}:
        safe -= unsafe
    return safe


def mark_inheritance(kernels):
    """Gives each kernel its classes that have subclasses, and its methods that override or are overridden."""
    for kernel in kernels:
        kernel.parents, kernel.virtual = set(), set()
    for kernel in kernels:
        for name, node in kernel.classes.items():
            methods = {member.name for member in node.body if is_compiled(member)}
            home, ancestor = kernel, node
            while ancestor.bases:
                base = ast.unparse(ancestor.bases[0])
                if len(ancestor.bases) > 1 or not home.is_class(base):
                    raise SystemExit(f"{home.path}: {ancestor.name} may have one base, imported from its own kernel")
                home = home.homes[base]
                ancestor = home.classes[base]
                home.parents.add(base)
                for method in methods & {member.name for member in ancestor.body if is_compiled(member)}:
                    home.virtual.add((base, method))
                    kernel.virtual.add((name, method))


def returns_status(function, safe):
    """A function that can fail and has no result returns 0 or -1. Otherwise each caller would have to ask Python."""
    return ast.unparse(function.returns) == "None" and function.name not in safe


def signature(kernel, function, owner, safe):
    scope = Scope(kernel, function, owner)
    arguments = [f"{kernel.c_type(kind)} {name}" for name, kind in scope.arguments.items()]
    for k in range(len(arguments) - len(function.args.defaults), len(arguments)):
        arguments[k] += "=*"
    result, failure = kernel.c_type(ast.unparse(function.returns)), ""
    if returns_status(function, safe):
        result, failure = "int", " except -1"
    elif function.name in safe and result in C_TYPES.values():
        failure = " noexcept"
    elif result == "long long":
        failure = " except? 2000000011"  # Cython's own choice, -1, is a common result
    if variables := ", ".join(scope.local_types()):
        yield f"@cython.locals({variables})"
    keyword = "cdef" if function.name.startswith("_") else "cpdef"
    yield f"{keyword} {result} {function.name}({', '.join(arguments)}){failure}"


def declarations(kernel, safe):
    """The lines of a kernel's `.pxd`."""
    yield "cimport cython"
    yield PLAIN_COUNTS
    for name, value in kernel.constants.items():
        kind, literal = ("double", repr(value)) if isinstance(value, float) else ("long long", f"{value:d}LL")
        yield f'    const {kind} C_{name} "({literal})"'
    for name, home in kernel.homes.items():
        if home is not kernel:
            yield f"from {home.name} cimport {name}"
    for node in kernel.tree.body:
        if is_compiled(node):
            yield from signature(kernel, node, "", safe)
        elif isinstance(node, ast.ClassDef):
            overrides = any(owner == node.name for owner, _ in kernel.virtual)  # Cython refuses to make these final
            if node.name not in kernel.parents and not overrides:
                yield "@cython.final"
            yield f"cdef class {node.name}{''.join(f'({base.id})' for base in node.bases)}:"
            members = []
            for member in node.body:
                if isinstance(member, ast.AnnAssign):
                    kind = kernel.c_type(ast.unparse(member.annotation))  # the setters of arrays would slow the build
                    members.append(f"cdef {'readonly' if '[' in kind else 'public'} {kind} {member.target.id}")
                elif is_compiled(member):
                    members += signature(kernel, member, node.name, safe)
            yield from (f"    {line}" for line in members or ["pass"])


def insertions(kernel, safe):
    """What the compiled copy adds to the source: a line, a column and a text for each."""
    first = next(node for node in kernel.tree.body if isinstance(node, (ast.Import, ast.ImportFrom)))
    yield first.end_lineno, first.end_col_offset, "; import cython"
    for function, owner in kernel.compiled_functions():
        scope = Scope(kernel, function, owner)
        for node in (node for statement in function.body for node in ast.walk(statement)):
            if isinstance(node, ast.Name) and node.id in kernel.constants and node.id not in scope.kinds:
                yield node.lineno, node.col_offset, "C_"
            elif isinstance(node, ast.Return) and node.value is None and returns_status(function, safe):
                yield node.end_lineno, node.end_col_offset, " 0"
        for node, kind in scope.casts(function):
            yield node.lineno, node.col_offset, f"cython.cast({kind.text}, "
            yield node.end_lineno, node.end_col_offset, ")"


def compiled_copy(kernel, safe):
    """It has the lines of the source, so that errors can be found. Its last line changes with any declaration used."""
    lines = kernel.text.encode().split(b"\n")
    in_reading_order = sorted(insertions(kernel, safe), key=lambda insertion: insertion[:2])
    for line, column, text in reversed(in_reading_order):
        lines[line - 1] = lines[line - 1][:column] + text.encode() + lines[line - 1][column:]
    declared = b"".join(needed.path.with_suffix(".pxd").read_bytes() for needed in kernel.needed.values())
    return b"\n".join(lines).decode() + f"# {zlib.crc32(declared)} {DIRECTIVES['boundscheck']}\n"


def write_if_changed(path, text):
    if not path.exists() or path.read_text(encoding="utf-8") != text:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")


def linked_kernels(sources):
    """The kernels among these texts, which are given by their paths."""
    found = [Kernel(path, text) for path, text in sources.items() if text.startswith("# kernel")]
    for kernel in found:
        kernel.link({other.name: other for other in found})
    for kernel in found:
        add_implied_classes(kernel)
    mark_inheritance(found)
    return found


def cythonize(extensions, **options):
    """Turns the copies of the kernels into C."""
    for extension in extensions:
        if extension.name != SHARED:
            extension.sources = [(COPIES / extension.sources[0]).as_posix()]
    # Workers that are not forked would import this script, which a build tool may have run under another name.
    workers = os.cpu_count() if multiprocessing.get_start_method() == "fork" and len(extensions) > 4 else 0
    return Cython.Build.cythonize(extensions, include_path=["."], nthreads=workers, **options)


def kernels():
    found = linked_kernels({path: path.read_text(encoding="utf-8") for path in sorted(Path(PACKAGE).rglob("*.py"))})
    safe = {kernel: safe_names(kernel) for kernel in found}
    for kernel in found:
        write_if_changed(kernel.path.with_suffix(".pxd"), "\n".join(declarations(kernel, safe[kernel])) + "\n")
    for kernel in found:
        write_if_changed(COPIES / kernel.path, compiled_copy(kernel, safe[kernel]))
    flags = ["-g0", "-ffp-contract=off"] if os.name == "posix" else []
    if flags and "-O" not in os.environ.get("CFLAGS", ""):
        flags.append("-O2")
    wanted = [kernel for kernel in found if os.environ.get("KERNELS", "") in str(kernel.path)]
    extensions = [Extension(kernel.name, [str(kernel.path)], extra_compile_args=flags) for kernel in wanted]
    extensions.append(Extension(SHARED, [f"{PACKAGE}/filters/_runtime.c"], extra_compile_args=flags))
    built = cythonize(extensions, compiler_directives=DIRECTIVES, shared_utility_qualified_name=SHARED, quiet=True)
    for extension in built:
        extension.optional = True
    return built


if __name__ == "__main__":
    setup(ext_modules=kernels(), options={"build_ext": {"parallel": os.cpu_count()}})
