"""Writes python/dsm/_generated/: the enumerations, the raw calls, the plain methods and the keywords."""

import re
from pathlib import Path

from .interface import OPTIONS, Function, Interface, Keyword, Parameter, Role, camel
from .text import NOTICE, WIDTH, folded, indented, prose

COMMENTS = r'(?s:""".*?""")|#.*'
USE = r"\bc\.{}\b"
RAW_TYPES = {"f64": "c_double", "i32": "c_int32", "usize": "c_size_t", "dsm_complex": "Complex", "c_char": "c_char_p"}
ITEM_TYPES = {"f64": "float64", "i32": "int32", "usize": "uintp", "u8": "uint8", "dsm_complex": "complex128"}
TYPES = {
    "real": "float",
    "complex": "complex",
    "size": "int",
    "bytes": "int",
    "int": "int",
    "bool": "bool",
    "text": "str",
}
# The function of _convert.py for each kind of input.
CONVERTERS = {"real": "real", "size": "size", "bytes": "size", "int": "integer", "bool": "flag", "text": "text"}
FUTURE = ["", "from __future__ import annotations", ""]


def docstring(interface: Interface, doc: str) -> list[str]:
    def constant(name: str) -> str:
        member = interface.constant(name).member
        return f"{camel(member)}Error" if name.startswith("DSM_ERR_") else f'"{member}"'

    lines = prose(doc, constant)
    return [f'"""{lines[0]}"""'] if len(lines) == 1 and len(lines[0]) < WIDTH - 14 else ['"""', *lines, '"""']


def enumerations(interface: Interface) -> list[str]:
    lines = ["", "from .._choice import Choice", "", f"__all__ = {sorted(interface.enums)}".replace("'", '"')]
    for name, constants in interface.enums.items():
        lines += ["", "", f"class {name}(Choice):"]
        for constant in constants:
            member = f'{constant.member.upper()} = "{constant.member}", {constant.value}'
            lines += indented([member, *docstring(interface, constant.doc)])
    return lines


def raw_type(p: Parameter) -> str:
    if p.role in {Role.ARRAY, Role.POINTWISE, Role.LIST, Role.FIXED}:
        return "Array"
    if p.role in {Role.HANDLE, Role.CALLBACK, Role.USER}:
        return "c_void_p"
    base = "c_void_p" if p.role is Role.MADE else RAW_TYPES[p.base]
    return f"POINTER({base})" if p.stars and p.role is not Role.TEXT else base


def calls(interface: Interface) -> list[str]:
    lines = ["", "from ctypes import POINTER, c_char_p, c_double, c_int32, c_size_t, c_void_p", ""]
    lines += ["from .._library import Array, Complex, declare", ""]
    for function in interface.functions:
        result = "c_int32" if function.can_fail else "c_char_p" if function.result.stars else "None"
        types = ", ".join(map(raw_type, function.parameters))
        lines.append(f'{function.name} = declare("{function.name}", {result}, [{types}])')
    return lines


def input_type(interface: Interface, p: Parameter) -> str:
    if p.role is Role.ARRAY:
        return "convert.Points" if p.kind == "complex" else "ArrayLike"
    if p.role is Role.HANDLE:
        return f"{camel(p.kind)}Methods"
    if p.kind in interface.enums:
        return f"enums.{p.kind} | str"
    return ("convert.Path" if p.name == "path" else TYPES[p.kind]) + " | None" * p.optional


def default(interface: Interface, p: Parameter) -> str:
    if p.default and p.kind in interface.enums:
        return f'"{interface.constant(p.default).member}"'
    if p.default and p.kind == "bool":
        return str(p.default != "0")
    return p.default or ("()" if p.role is Role.ARRAY else "None")


def arguments(interface: Interface, function: Function, keyword: Keyword | None = None) -> tuple[list[str], list[str]]:
    """The statements that convert the arrays among the inputs, and what is passed after the handle."""
    statements, passed = [], []
    for p in function.parameters[1:]:
        name = p.partner if p.role in {Role.REAL_PART, Role.IMAGINARY_PART} else p.name
        label = name if not keyword else keyword.name if len(keyword.inputs) == 1 else f"{name} of {keyword.name}"
        given = f'{name}, "{label}"'
        if keyword and keyword.direction and p is function.inputs[0]:
            passed.append(str(keyword.direction.value))
        elif p.role is Role.ARRAY:
            converted = f"points({given})" if p.kind == "complex" else f"vector({given}, np.{ITEM_TYPES[p.base]})"
            statements.append(f"{name}_array = convert.{converted}")
            passed.append(f"{name}_array")
        elif p.role is Role.LENGTH:
            passed.append(f"convert.length({', '.join(f'{a.name}={a.name}_array' for a in function.measured_by(p))})")
        elif p.role is Role.HANDLE:
            passed.append(f"{camel(p.kind)}Methods._checked({given}){'._held()' * bool(keyword)}")
        elif p.role is Role.POINT:
            passed.append(f"convert.point({given})")
        elif p.role in {Role.REAL_PART, Role.IMAGINARY_PART}:
            passed.append(f"convert.point({given}).{'re' if p.role is Role.REAL_PART else 'im'}")
        elif p.role is Role.VALUE and p.kind in interface.enums:
            passed.append(f"enums.{p.kind}.to_c({given})")
        elif p.role in {Role.VALUE, Role.TEXT}:
            passed.append(f"convert.{'path' if name == 'path' else CONVERTERS[p.kind]}({given})")
        elif p.role in {Role.RESULT, Role.FIXED}:
            passed.append(name)
    return statements, passed


def output(interface: Interface, p: Parameter) -> tuple[str, str]:
    """The type of an output, and the expression for it once the library has written it."""
    if p.role is Role.LIST:
        return f"NDArray[np.{ITEM_TYPES[p.base]}]", p.name
    if p.kind in interface.enums:
        return f"enums.{p.kind}", f"enums.{p.kind}.from_c({p.name}.value)"
    forms = {"bool": "bool({}.value)", "text": '({}.value or b"").decode()'}
    return TYPES[p.kind], forms.get(p.kind, "{}.value").format(p.name)


def fields(interface: Interface, function: Function) -> dict[str, tuple[str, str]]:
    found: dict[str, tuple[str, str]] = {}
    for p in function.outputs:
        if p.role is Role.FIXED:
            found |= {item: (TYPES[p.kind], f"{TYPES[p.kind]}({p.name}[{k}])") for k, item in enumerate(p.items)}
        else:
            found[p.name] = output(interface, p)
    return found


def is_record(names: list[str]) -> bool:
    return len(names) > 1 and not names[0].isdigit()


def method(interface: Interface, function: Function) -> list[str]:
    body, passed = arguments(interface, function)
    given, outputs = fields(interface, function), function.outputs
    call = ", ".join([f"c.{function.name}", *passed])
    types, values = (", ".join(field[k] for field in given.values()) for k in (0, 1))
    if function.changes:
        result, body = "Self", [*body, f"return self._change({call})"]
    elif not outputs:
        result, body = "None", [*body, f"self._ask({call})"]
    else:
        if function.gives_lists:
            items = ", ".join(f"np.{ITEM_TYPES[p.base]}" for p in outputs)
            body.append(f"[{', '.join(given)}] = self._lists([{items}], {call})")
        else:
            for p in outputs:
                empty = f"np.empty({len(p.items)}, np.{ITEM_TYPES[p.base]})" if p.items else f"{RAW_TYPES[p.base]}()"
                body.append(f"{p.name} = {empty}")
            # The handle owns any text, so it is held until that has been copied.
            body.append(f"{'_held = ' * any(p.kind == 'text' for p in outputs)}self._ask({call})")
        result = function.result_class if is_record(list(given)) else f"tuple[{types}]" if len(given) > 1 else types
        body.append(f"return {result}({values})" if is_record(list(given)) else f"return {values}")
    declared = [
        f"{p.name}: {input_type(interface, p)}" + f" = {default(interface, p)}" * p.may_be_left_out
        for p in sorted(function.inputs, key=lambda p: p.may_be_left_out)
    ]
    is_property = not function.inputs and len(given) == 1 and not function.gives_lists
    head = f"def {function.method}({', '.join(['self', *declared])}) -> {result}:"
    return ["@property"] * is_property + [head, *indented(docstring(interface, function.doc) + body)]


def methods(interface: Interface, plain: list[Function]) -> list[str]:
    lines = [*FUTURE, "from ctypes import c_char_p, c_double, c_int32, c_size_t"]
    lines += ["from typing import TYPE_CHECKING, NamedTuple", "", "import numpy as np"]
    lines += ["from numpy.typing import ArrayLike, NDArray", "", "from .. import _convert as convert"]
    lines += ["from .._handle import Editable, Handle", "from .._library import Complex", "from . import c, enums", ""]
    lines += ["if TYPE_CHECKING:", "    from typing_extensions import Self"]
    for function in plain:
        if is_record(list(given := fields(interface, function))):
            lines += ["", "", f"class {function.result_class}(NamedTuple):"]
            lines += indented(f"{name}: {field[0]}" for name, field in given.items())
    for handle in (handle for handle in interface.handles if handle not in OPTIONS):
        base = "Editable" if any(f.owner == handle and f.changes for f in plain) else "Handle"
        lines += ["", "", f"class {camel(handle)}Methods({base}):", f'    """The plain functions of `dsm_{handle}`."""']
        lines += [line for f in plain if f.owner == handle for line in ["", *indented(method(interface, f))]]
    return lines


def keywords(interface: Interface, plain: list[Function]) -> list[str]:
    lines = [*FUTURE, "from typing import Any, Callable, TypedDict", "", "import numpy as np"]
    lines += ["from numpy.typing import ArrayLike", "", "from .. import _convert as convert"]
    lines += ["from .._library import Owner", "from . import c, enums"]
    taken = {p.kind for f in plain if f.owner in OPTIONS for p in f.inputs if p.role is Role.HANDLE}
    lines += [f"from .methods import {camel(handle)}Methods" for handle in sorted(taken)]
    for handle in OPTIONS:
        found = interface.keywords(plain, handle)
        lines += ["", "", f"class {camel(handle)}(TypedDict, total=False):"]
        for keyword in found:
            types = ", ".join(input_type(interface, p) for p in keyword.inputs)
            declared = f"tuple[{types}]" if len(keyword.inputs) > 1 else types
            lines += indented([f"{keyword.name}: {declared} | None", *docstring(interface, keyword.setter.doc)])
        entries = []
        for keyword in found:
            body, passed = arguments(interface, keyword.setter, keyword)
            names = [f"{p.name}: Any" + f" = {default(interface, p)}" * p.may_be_left_out for p in keyword.inputs]
            lines += ["", "", f"def _{handle}_{keyword.name}({', '.join(['options: Owner', *names])}) -> None:"]
            lines += indented([*body, f"c.{keyword.setter.name}({', '.join(['options', *passed])})"])
            parts = ", ".join(f'"{p.name}"' for p in keyword.inputs)
            entries.append(f'"{keyword.name}": (_{handle}_{keyword.name}, [{parts}]),')
        lines += ["", "", "# For each keyword, its setter and the parts of its value."]
        lines += [f"{handle.upper()}: dict[str, tuple[Callable[..., None], list[str]]] = {{", *indented(entries), "}"]
    return lines


def files(root: Path, interface: Interface) -> dict[str, str]:
    by_hand = re.sub(COMMENTS, "", "\n".join(path.read_text() for path in root.glob("python/dsm/*.py")))
    plain = interface.left_to_write(by_hand, USE)
    written = {
        "__init__": [],
        "enums": enumerations(interface),
        "c": calls(interface),
        "methods": methods(interface, plain),
        "keywords": keywords(interface, plain),
    }
    return {
        f"python/dsm/_generated/{name}.py": "\n".join(
            [f'"""{NOTICE}"""', *(part for line in lines for part in folded(line, WIDTH)), ""]
        )
        for name, lines in written.items()
    }
