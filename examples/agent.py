"""A central controller that keeps the most popular contents at the edge, and the next most popular further in.

    python3 agent.py [OUT]

compares it with LRU on agent.yaml. With OUT, it saves the controller's run in that folder.
"""

import collections
import pathlib
import sys

from ndnemu import Env

SCENARIO = pathlib.Path(__file__).with_name("agent.yaml")
# The routers of the tree, from the clients inwards.
LEVELS = [["r3", "r4", "r5", "r6"], ["r1", "r2"], ["r0"]]


class Controller:
    def __init__(self):
        self.popularity = collections.Counter()
        self.held = [set() for _ in LEVELS]

    def act(self, seen):
        routers = {router["name"]: router for router in seen["routers"]}
        # Only the edge sees all requests; further in, the popular ones have been answered already.
        for name in LEVELS[0]:
            self.popularity.update(dict(zip(routers[name]["top"], routers[name]["top_interests"])))
        ranked = [name for name, _ in self.popularity.most_common()]
        events = []
        for level, names in enumerate(LEVELS):
            capacity = routers[names[0]]["capacity"]
            wanted, ranked = set(ranked[:capacity]), ranked[capacity:]
            for action, contents in (("drop", self.held[level] - wanted), ("store", wanted - self.held[level])):
                if contents:
                    events.append({"router": names, action: contents})
            self.held[level] = wanted
        return events


def episode(act, sets, out=None):
    with Env(SCENARIO, every="1s", top=200, sets=sets) as env:
        seen, info = env.reset(options={"out": out})
        while not seen["done"]:
            seen, _, _, _, info = env.step(act(seen))
    return info["summary"]["hit_ratio"]


if __name__ == "__main__":
    print(f"lru    {episode(lambda seen: [], {}):.3f}")
    # With no placement, only the controller decides what the stores hold.
    print(f"agent  {episode(Controller().act, {'routers.placement': 'none'}, *sys.argv[1:2]):.3f}")
