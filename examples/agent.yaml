# A small tree for an agent in Python to control. It comes with agent.py, which places popular contents and
# compares that with LRU, and with the client ndnemu.py. Run `python3 agent.py`.
warmup: 10s
duration: 30s

topology:
  tree: {fanout: 2, depth: 3}

routers:
  capacity: 20
  placement: lce
  eviction: lru

producers:
  - {prefix: /video, at: root, contents: 1000}

clients:
  - {at: leaves, rate: 200/s, popularity: {name: zipf, alpha: 0.9}}
