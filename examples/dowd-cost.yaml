# Dowd's cost policy against LRU: Table 2 of "Design and Implementation of a Fully Distributed Caching
# Algorithm on an NDN System" (2018). Compare the runs on true_cost, the links crossed by all Data.
version: 1
repeats: 5                  # open in the thesis
duration: 1000s             # 500 Interests, from empty caches

topology:
  line: {routers: 4}

routers:
  eviction: lru             # the cost policy brings its own

producers:
  - {prefix: /data, at: [r3], contents: 100}    # open in the thesis: here, one link past the last router

clients:
  - prefix: /data
    at: [r0]
    rate: 30/min
    arrivals: constant
    popularity: zipf

sweep:
  clients.0.popularity.alpha: [0.7, 0.8, 0.9, 1.0]
  routers.capacity: [3, 5, 7, 10]
  routers.placement: [lce, {name: cost, metacache: 3, alpha: 0.8, refresh: 0.01}]
