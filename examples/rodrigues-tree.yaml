# The binary tree of Rodrigues, "A Model for Named Data Networking Inspired by Nonlinear Dynamical Systems".
# A round is 1 ms: clients ask once a round, and a packet crosses one link a round.
version: 1
duration: 10s               # 10,000 rounds

topology:
  tree: {fanout: 2, depth: 3}
  links: {delay: 1ms}
  access_links: {delay: 1ms}

routers:
  capacity: 25              # the paper also has 10, 50 and 75
  placement: lce

producers:
  - {prefix: /objects, at: root, contents: 100}

clients:
  - prefix: /objects
    at: leaves
    per_router: 2
    rate: 1000/s
    # In each round, object o is asked for with probability c/o^alpha.
    popularity: {name: rounds, c: 0.8, alpha: 1}    # the paper also has alpha 0.25, 0.5 and 2

sweep:
  routers.eviction: [lru, mru, random]
