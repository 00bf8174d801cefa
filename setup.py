"""Compile every module that has a .pxd beside it, or none of them where that cannot be done.

FSIMPLEX_BUILD=fast makes a failure to compile an error; `checked` also turns bounds checks on; `interpreted` compiles
nothing.
"""

import multiprocessing
import os
import runpy
import sys
import tempfile
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import BaseError, CCompilerError

MODES = ("fast", "checked", "interpreted")
DEMANDED_MODE = os.environ.get("FSIMPLEX_BUILD")
MODE = DEMANDED_MODE or "fast"
FOLDER = Path("build", MODE)  # Each mode keeps its own products, so that one is never taken for another's.
PACKAGE = Path("formalsimplex")
# A .pxd that opens with this line is all inline C. The .py beside it is its interpreted twin, and stays uncompiled.
INLINE_ONLY = "# Inline only"
CORES = runpy.run_path(str(PACKAGE / "base" / "machine.py"))["usable_cores"]()
SHARED_RUNTIME = "formalsimplex._cython_runtime"
# Each is used where the compiler knows it. None is needed for a right answer.
GCC_FLAGS = [
    "-O1" if MODE == "checked" else "-O3",
    "-g0",
    "-fno-math-errno",
    "-fno-trapping-math",
    "-fno-wrapv",
    "-fopenmp-simd",
    "-finline-limit=1000",
    "-Wno-stringop-overflow",
]
# gcc on Windows stores AVX vectors on the stack as if it had aligned it, and Python cannot find that gcc's own DLL.
MINGW_FLAGS = ["-Wa,-muse-unaligned-vector-move"]
MINGW_LINK_FLAGS = ["-static-libgcc"]
# Where the processor can, compilers fuse `a * b + c` and round it once. That is quicker, and harmless in the engines.
# All other modules round as they are written, which the accurate sums and the proof rely on.
MAY_FUSE = ("linalg", "simplex", "tableau")
UNFUSED = "-ffp-contract=off"
COMPILER_ERRORS = (CCompilerError, BaseError, OSError)


def extensions():
    headers = [header.as_posix() for header in PACKAGE.rglob("*.h")]
    modules = [
        Extension(".".join(pxd.with_suffix("").parts), [pxd.with_suffix(".py").as_posix()], ["."], depends=headers)
        for pxd in sorted(PACKAGE.rglob("*.pxd"))
        if not pxd.read_text(encoding="utf-8").startswith(INLINE_ONLY)
    ]
    return [*modules, Extension(SHARED_RUNTIME, [(PACKAGE / "_cython_runtime.c").as_posix()])]


def translate_to_c(modules):
    from Cython.Build import cythonize
    from Cython.Compiler import Options

    Options.buffer_max_dims = 2  # A typed array is passed by value, and its size grows with this.
    workers_inherit_options = multiprocessing.get_start_method() == "fork"
    (FOLDER / PACKAGE).mkdir(parents=True, exist_ok=True)
    translated = cythonize(
        modules,
        build_dir=str(FOLDER),
        nthreads=CORES if workers_inherit_options else 0,
        shared_utility_qualified_name=SHARED_RUNTIME,
        compiler_directives={
            "language_level": 3,
            "annotation_typing": False,  # Annotations are for mypy; the .pxd gives the C types.
            "infer_types": True,
            "cdivision": True,
            "wraparound": False,
            "auto_pickle": False,
            "boundscheck": MODE == "checked",
            "initializedcheck": MODE == "checked",
        },
    )
    c_files = {module.name: module.sources for module in translated}
    for module in modules:
        module.sources = c_files[module.name]


def remove_compiled(root):
    for compiled in Path(root, PACKAGE).rglob(f"*{EXTENSION_SUFFIXES[0]}"):
        compiled.unlink()


class BuildAllOrNothing(build_ext):
    """Compiled modules call each other through C, so a partial build would not import."""

    def run(self):
        self.parallel = self.parallel or CORES
        if self.inplace:  # What an earlier build left there would shadow the source.
            remove_compiled(".")
        if MODE == "interpreted":
            self.extensions.clear()
        super().run()

    def build_extensions(self):
        try:
            self.try_compiling("#include <Python.h>")  # Spares the translation where it would be of no use.
            translate_to_c(self.extensions)
            if self.compiler.compiler_type != "msvc":  # Its defaults are right, and it fuses nothing unasked.
                self.choose_flags()
            super().build_extensions()
        except (*COMPILER_ERRORS, ImportError) as error:
            if DEMANDED_MODE:
                raise
            print(f"formalsimplex: cannot compile, so the solver will run interpreted: {error}", file=sys.stderr)
            remove_compiled(self.build_lib)
            self.extensions.clear()

    def choose_flags(self):
        is_mingw = self.plat_name.startswith(("win", "mingw"))
        flags = list(filter(self.compiler_knows, GCC_FLAGS + MINGW_FLAGS if is_mingw else GCC_FLAGS))
        for extension in self.extensions:
            extension.extra_compile_args = flags if extension.name.split(".")[1] in MAY_FUSE else [*flags, UNFUSED]
            extension.extra_link_args = MINGW_LINK_FLAGS if is_mingw else []

    def compiler_knows(self, flag):
        try:
            self.try_compiling("", "-Werror", flag)
        except COMPILER_ERRORS:
            return False
        return True

    def try_compiling(self, heading, *flags):
        with tempfile.TemporaryDirectory() as folder:
            probe = Path(folder, "probe.c")
            probe.write_text(f"{heading}\nextern int probe;\n", encoding="utf-8")
            self.compiler.compile([str(probe)], output_dir=folder, extra_postargs=list(flags))


if MODE not in MODES:
    sys.exit(f"FSIMPLEX_BUILD is {MODE!r}, but must be one of: {', '.join(MODES)}")
setup(
    ext_modules=extensions(),
    cmdclass={"build_ext": BuildAllOrNothing},
    options={"build": {"build_base": str(FOLDER)}},
)
