"""Prints every module that Planner's imports load. PyInstaller alone misses those that compiled code imports."""

import ast
import sys
from contextlib import suppress
from importlib import import_module

from devtools.bundling.contents import ROOT

for path in (ROOT / "planner").rglob("*.py"):
    if path.name != "__main__.py":
        import_module(".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"))
    for statement in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(statement, ast.Import | ast.ImportFrom):
            with suppress(ImportError):  # Some are for another system.
                exec(ast.unparse(statement), {})
for name, module in list(sys.modules.items()):
    spec = getattr(module, "__spec__", None)
    if (
        spec
        and spec.name == name
        and spec.has_location
        and not name.startswith(("devtools", "_distutils", "_editable", "signature_"))
    ):
        print(name)
