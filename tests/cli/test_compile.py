"""`venueplanner compile` leaves no kernel for a first use to wait on."""

import subprocess
import sys

# In a process of its own, where no other test has loaded a kernel.
SCRIPT = """
import importlib, inspect, pathlib, venueplanner
from numba.core.dispatcher import Dispatcher
from venueplanner.cli.main import main

assert main(["compile", "--workers", "1"]) == 0
package, kernels = pathlib.Path(venueplanner.__file__).parent, set()
for path in package.rglob("*.py"):
    if b"from venueplanner.core.compiled import" in path.read_bytes():
        name = ".".join(path.relative_to(package.parent).with_suffix("").parts)
        values = vars(importlib.import_module(name)).values()
        kernels |= {value for value in values if isinstance(value, Dispatcher)}

reached, waiting = set(), [kernel for kernel in kernels if kernel.signatures]
while waiting:
    reached.add(each := waiting.pop())
    function = getattr(each, "py_func", each)
    names = function.__code__.co_names
    homes = [function.__globals__]
    homes += [vars(v) for v in map(homes[0].get, names) if inspect.ismodule(v)]
    for callee in (home.get(name) for home in homes for name in names):
        ours = inspect.isfunction(callee) and callee.__module__.startswith("venueplanner")
        if (ours or isinstance(callee, Dispatcher)) and callee not in reached:
            waiting.append(callee)
print(len(kernels), sorted(f"{k.__module__}.{k.__name__}" for k in kernels - reached))
"""


def test_it_reaches_every_kernel():
    done = subprocess.run([sys.executable, "-c", SCRIPT], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    count, missed = done.stdout.splitlines()[-1].split(" ", 1)
    assert int(count) > 20
    assert missed == "[]", "Add a use of these to venueplanner/cli/first_uses.py."
