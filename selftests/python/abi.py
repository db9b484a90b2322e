# SPDX-License-Identifier: GPL-2.0
"""Prints C that compiles only if the binding agrees with the headers.

Its argument is the headers, preprocessed. The sizes and offsets are those of
the Python that runs it, so compile the result for the same architecture.
"""

import ctypes
import re
import sys

import cmlradio
from cmlradio import _library, _report_types, _structs

SCALARS = {
    "void": None,
    "_Bool": ctypes.c_bool,
    "int": ctypes.c_int,
    "unsigned int": ctypes.c_uint,
    "size_t": ctypes.c_size_t,
    "int64_t": ctypes.c_int64,
    **{f"uint{n}_t": getattr(ctypes, f"c_uint{n}") for n in (8, 16, 32, 64)},
}

# Only a repeater's monitors give this, and the binding makes no repeater.
UNREACHABLE = {"REPORT_REPEATER"}

with open(sys.argv[1]) as file:
    HEADERS = file.read()


def require(condition, message=None):
    print(f'_Static_assert({condition}, "{message or condition}");')


def ctype_of(declared):
    declared = " ".join(re.sub(r"\bconst\b", "", declared).split())
    if not declared.endswith("*"):
        if declared.startswith("enum "):
            return ctypes.c_uint
        if declared.startswith("struct "):
            return getattr(_structs, declared.split()[1])
        return SCALARS[declared]

    target = declared[:-1].strip()
    if target == "char":
        return ctypes.c_char_p
    if re.fullmatch(r"struct \w+", target) and target + " {" not in HEADERS:
        return ctypes.c_void_p
    return ctypes.POINTER(ctype_of(target))


def check_prototypes():
    declared = {
        name: (result, parameters) for result, name, parameters in re.findall(
            r"^(\w[\w *]*?)\bcmlradio_(\w+)\(([^)]*)\);", HEADERS, re.M)}
    for name, bound in _library.PROTOTYPES.items():
        result, parameters = declared[name]
        types = [result] + [re.sub(r"\w+$", "", parameter)
                            for parameter in parameters.split(",")
                            if parameter != "void"]
        require(int(tuple(map(ctype_of, types)) == bound),
                f"the prototype of cmlradio_{name} differs")

    for name in declared:
        if name.startswith("monitor_add_"):
            method = name.removeprefix("monitor_").removesuffix("_with")
            require(int(hasattr(cmlradio.Monitor, method)),
                    f"Monitor lacks {method}")


def check_members(struct, ctype, prefix="", base=0):
    for name, member in ctype._fields_:
        offset = base + getattr(ctype, name).offset
        if name in getattr(ctype, "_anonymous_", ()):
            check_members(struct, member, prefix, offset)
            continue

        path = prefix + name
        value = f"(({struct} *)0)->{path}"
        require(f"offsetof({struct}, {path}) == {offset}")
        require(f"sizeof({value}) == {ctypes.sizeof(member)}")
        if member.__name__ == "_Unnamed":
            check_members(struct, member, path + ".", offset)
        elif getattr(member, "_type_", None) in tuple("bBhHiIlLqQ"):
            require(f"((__typeof__({value}))-1 < 0) == "
                    f"{int(member(-1).value < 0)}")


def check_structs():
    for name, value in vars(_structs).items():
        if name.startswith("cmlradio_"):
            require(f"sizeof(struct {name}) == {ctypes.sizeof(value)}")
            require(f"_Alignof(struct {name}) == {ctypes.alignment(value)}")
            check_members(f"struct {name}", value)
        elif name.isupper() and isinstance(value, int):
            require(f"CMLRADIO_{name} == {value}ULL")


def check_enum(prefix, bound, tags=None):
    """The values agree, and the enums whose tags match have no others."""
    for name, value in bound.items():
        require(f"CMLRADIO_{prefix}_{name} == {int(value)}")
    if not tags:
        return

    bodies = " ".join(re.findall(rf"enum {tags} \{{(.*?)\}}", HEADERS, re.S))
    for name in re.findall(rf"CMLRADIO_{prefix}_(\w+)", bodies):
        require(int(name in bound or f"{prefix}_{name}" in UNREACHABLE),
                f"the binding lacks {prefix}_{name}")
    require(int(bool(bodies)), f"the headers have no enum for {prefix}")


print("#include <stddef.h>")
check_prototypes()
check_structs()
check_enum("REPORT", {name: number for number, (name, _) in
                      _report_types.TYPES.items()}, "cmlradio_report_type")
check_enum("EVENT", cmlradio.EventType.__members__, r"cmlradio_\w*event_type")
check_enum("MPT1327", cmlradio.Mpt1327Sender.__members__,
           "cmlradio_mpt1327_sender")
check_enum("BURST", cmlradio.BurstProtocol.__members__,
           "cmlradio_burst_protocol")
check_enum("P25", cmlradio.P25Polarity.__members__, "cmlradio_p25_polarity")
check_enum("CAP", cmlradio.Capability.__members__)
for _, kind in _report_types.TYPES.values():
    require(int(kind.__name__ in cmlradio.__all__),
            f"{kind.__name__} is not exported")
