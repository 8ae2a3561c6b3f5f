# Five caching strategies against the network's cache budget. This is the usual figure of a caching paper:
# hit rate and delay on a backbone, with the catalogue split over several sources.
version: 1
seed: 1
repeats: 5
warmup: {requests: 30000}
duration: {requests: 30000}

topology:
  abilene: true
  access_links: {delay: 1ms}

routers:
  budget: {total: 5%, among: all, spread: uniform}
  eviction: lru

producers:
  - {prefix: /video, at: [Seattle, Houston, New York], contents: 10000, hold: split}

clients:
  - {at: all, rate: 10/s, popularity: {name: zipf, alpha: 0.8}}

sweep:
  routers.budget.total: [2%, 5%, 10%, 20%]
  strategy:
    - {label: LCE, routers.placement: lce}
    - {label: LCD, routers.placement: lcd}
    - {label: ProbCache, routers.placement: probcache}
    - {label: Hash routing, routers.strategy: hash-symmetric}
    - {label: Nearest replica, routers.strategy: nearest-replica}
