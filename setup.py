"""Compile every module that has a .pxd beside it, or none of them where there is no Cython or no C compiler.

FSIMPLEX_BUILD=checked turns bounds checks on; FSIMPLEX_BUILD=interpreted compiles nothing.
"""

import os
import sys
import tempfile
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import CCompilerError, ExecError, PlatformError

MODE = os.environ.get("FSIMPLEX_BUILD", "fast")
PACKAGE = Path("formalsimplex")
# A .pxd that opens with this line is all inline C. The .py beside it is its interpreted twin, and stays uncompiled.
INLINE_ONLY = "# Inline only"
SHARED_RUNTIME = "formalsimplex._cython_runtime"
GCC_FLAGS = ["-O3", "-g0", "-fno-math-errno", "-fno-trapping-math", "-fno-wrapv", "-fopenmp-simd", "-finline-limit=1000", "-Wno-stringop-overflow"]


def extensions():
    try:
        from Cython.Build import cythonize
        from Cython.Compiler import Options
    except ImportError:
        return []
    Options.buffer_max_dims = 2  # A typed array is passed by value, and its size grows with this.
    headers = [str(header) for header in PACKAGE.rglob("*.h")]
    modules = [
        Extension(".".join(pxd.with_suffix("").parts), [str(pxd.with_suffix(".py"))], depends=headers)
        for pxd in sorted(PACKAGE.rglob("*.pxd"))
        if not pxd.read_text(encoding="utf-8").startswith(INLINE_ONLY)
    ]
    folder = Path("build", MODE)
    (folder / PACKAGE).mkdir(parents=True, exist_ok=True)
    modules.append(Extension(SHARED_RUNTIME, [str(PACKAGE / "_cython_runtime.c")]))
    return cythonize(
        modules,
        build_dir=str(folder),
        nthreads=os.cpu_count() if sys.platform == "linux" else 0,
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
            "nonecheck": MODE == "checked",
        },
    )


class BuildAllOrNothing(build_ext):
    """Compiled modules call each other through C, so a partial build would not import."""

    def finalize_options(self):
        super().finalize_options()
        self.parallel = self.parallel or os.cpu_count()
        if self.inplace:  # Each mode keeps its own products, so that switching between them is never skipped.
            self.build_lib = str(Path("build", MODE, "lib"))

    def build_extensions(self):
        if not self.compiler_works():
            print("formalsimplex: no working C compiler, so the solver will run interpreted", file=sys.stderr)
            self.extensions.clear()
        for extension in self.extensions:
            extension.include_dirs.append(".")
            if self.compiler.compiler_type == "unix":
                extension.extra_compile_args += GCC_FLAGS
        super().build_extensions()

    def compiler_works(self):
        with tempfile.TemporaryDirectory() as folder:
            probe = Path(folder, "probe.c")
            probe.write_text("#include <Python.h>\nint probe(void) { return 0; }\n")
            try:
                self.compiler.compile([str(probe)], output_dir=folder)
            except (CCompilerError, ExecError, PlatformError, OSError):
                return False
        return True


setup(ext_modules=[] if MODE == "interpreted" else extensions(), cmdclass={"build_ext": BuildAllOrNothing})
