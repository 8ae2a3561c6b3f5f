"""Drives `ndnemu step` from Python, with reset and step as Gymnasium has them. It needs only the standard library.

    with Env("mine.yaml", every="1s") as env:
        seen, info = env.reset(seed=1)
        while not seen["done"]:
            seen, reward, terminated, truncated, info = env.step([{"router": "r0", "store": ["/video/1"]}])
        print(info["summary"]["hit_ratio"], info["warnings"])

An observation is the object that `ndnemu step` prints, and an action is a list of events. See docs/programs.md.
"""

import json
import os
import random
import subprocess


class BadEvents(ValueError):
    """The events were refused. Nothing has changed, and step may be called again."""


class Env:
    """One scenario, run anew for each episode.

    sets changes keys of the scenario, as in {"routers.capacity": 50}. reward takes an observation. program is the
    ndnemu command, by default that of the variable NDNEMU, or else the one on the PATH.
    """

    def __init__(self, scenario, every="1s", top=10, sets=None, reward=lambda seen: seen["hit_ratio"], program=None):
        program = program or os.environ.get("NDNEMU", "ndnemu")
        self._command = [program, "step", "--every", str(every), "--top", str(top), "--log-level", "warn"]
        self._scenario = os.fspath(scenario)
        self._sets = dict(sets or {})
        self._reward = reward
        self._process = None
        self._seeds = None

    def reset(self, *, seed=None, options=None):
        """Starts an episode, runs its first interval, and gives (observation, info).

        Without a seed, the first episode has the scenario's, and later ones draw theirs from the last one given.
        Nothing is saved unless options has "out", a result folder. It may also have "overwrite", and more "sets".
        """
        self.close()
        options = dict(options or {})
        sets = {**self._sets, **options.pop("sets", {})}
        out, overwrite = options.pop("out", None), options.pop("overwrite", False)
        if options:
            raise ValueError(f"unknown options {sorted(options)}; use out, overwrite and sets")
        if seed is None and self._seeds:
            seed = self._seeds.getrandbits(32)
        else:
            self._seeds = random.Random(seed or 0)
        if seed is not None:
            sets["seed"] = seed
        command = self._command + (["--out", os.fspath(out)] if out else ["--no-save"]) + (["--overwrite"] if overwrite else [])
        for key, value in sets.items():
            command += ["--set", f"{key}={value if isinstance(value, str) else json.dumps(value)}"]
        self._process = subprocess.Popen(command + ["--", self._scenario], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        seen = self._read()
        return seen, _info(seen)

    def step(self, events=None):
        """Lets some events happen, runs one interval, and gives (observation, reward, terminated, truncated, info).

        An episode terminates when its measured time is over, and is truncated if it is stopped sooner.
        """
        if self._process is None:
            raise RuntimeError("no episode is under way; call reset")
        self._process.stdin.write(json.dumps({"events": events or []}, default=_plain).encode() + b"\n")
        self._process.stdin.flush()
        seen = self._read()
        stopped = seen.get("stopped", False)
        return seen, self._reward(seen), seen["done"] and not stopped, stopped, _info(seen)

    def close(self):
        """Stops the episode if it is under way, and gives the info of its end."""
        process, self._process = self._process, None
        if process is None:
            return {}
        lines = process.communicate()[0].splitlines()
        if process.returncode != 0:
            raise RuntimeError(f"ndnemu ended with status {process.returncode}; standard error says why")
        return _info(json.loads(lines[-1])) if lines else {}

    def _read(self):
        line = self._process.stdout.readline()
        if not line:
            self.close()
            raise RuntimeError("ndnemu ended before the episode did")
        seen = json.loads(line)
        if "error" in seen:
            raise BadEvents(seen["error"])
        if seen["done"]:
            self.close()
        return seen

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()


def _info(seen):
    """It is empty until the episode ends."""
    if not seen["done"]:
        return {}
    return {"summary": seen["summary"], "warnings": seen.get("warnings", []), "out": seen.get("out")}


def _plain(value):
    """Lets events hold sets, and the numbers and arrays of NumPy."""
    if isinstance(value, (set, frozenset)):
        return sorted(value)
    if hasattr(value, "tolist"):
        return value.tolist()
    raise TypeError(f"an event cannot hold a {type(value).__name__}")
