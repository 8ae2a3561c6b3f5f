# Chapter 5 of Rezazad's thesis on CCndnS (2014): partitioned against shared stores, with the three traffic
# classes of Table 5.2 on the X-Y topology.
#
# The thesis leaves open the rates, the placement and the files of each class. Here the classes ask equally
# often, and 17 files of each at each edge router make a store 4.6% of the catalogue (it has 4.7%). All
# routers learn at once, not one after another, in epochs of 1440 downloads where it has 5000.
version: 1
repeats: 6
warmup: 52s                 # 12 trial epochs and one of the chosen split
duration: 12s

topology:
  routers:
    - {name: x1, x: 0, y: 0}
    - {name: x2, x: 1, y: 0}
    - {name: x3, x: 2, y: 0}
    - {name: x4, x: 3, y: 0}
    - {name: y1, x: 1.5, y: 1}
    - {name: y2, x: 1.5, y: -1}
  edges: [[x1, x2], [x2, x3], [x3, x4], [y1, x2], [y1, x3], [y2, x2], [y2, x3]]
  links: {delay: 1us}

routers:
  capacity: 600
  placement: lce
  eviction: lru             # the thesis also has random
  strategy: multipath
  classes: [/web, /media, /user]

producers:
  - {prefix: /web/x1, at: x1, contents: 17, files: 10}
  - {prefix: /web/x4, at: x4, contents: 17, files: 10}
  - {prefix: /web/y1, at: y1, contents: 17, files: 10}
  - {prefix: /web/y2, at: y2, contents: 17, files: 10}
  - {prefix: /media/x1, at: x1, contents: 17, files: 60}
  - {prefix: /media/x4, at: x4, contents: 17, files: 60}
  - {prefix: /media/y1, at: y1, contents: 17, files: 60}
  - {prefix: /media/y2, at: y2, contents: 17, files: 60}
  - {prefix: /user/x1, at: x1, contents: 17, files: 120}
  - {prefix: /user/x4, at: x4, contents: 17, files: 120}
  - {prefix: /user/y1, at: y1, contents: 17, files: 120}
  - {prefix: /user/y2, at: y2, contents: 17, files: 120}

x-web: &web {rate: 10/s, chunk_rate: 100000/s, popularity: {name: zipf, alpha: 1}}
x-media: &media {rate: 10/s, popularity: {name: zipf, alpha: 2.3}}
x-user: &user {rate: 10/s, popularity: {name: zipf, alpha: 1.6}}
clients:
  - {<<: *web, prefix: /web/x1, at: [x4, y1, y2]}
  - {<<: *web, prefix: /web/x4, at: [x1, y1, y2]}
  - {<<: *web, prefix: /web/y1, at: [x1, x4, y2]}
  - {<<: *web, prefix: /web/y2, at: [x1, x4, y1]}
  - {<<: *media, prefix: /media/x1, at: [x4, y1, y2]}
  - {<<: *media, prefix: /media/x4, at: [x1, y1, y2]}
  - {<<: *media, prefix: /media/y1, at: [x1, x4, y2]}
  - {<<: *media, prefix: /media/y2, at: [x1, x4, y1]}
  - {<<: *user, prefix: /user/x1, at: [x4, y1, y2]}
  - {<<: *user, prefix: /user/x4, at: [x1, y1, y2]}
  - {<<: *user, prefix: /user/y1, at: [x1, x4, y2]}
  - {<<: *user, prefix: /user/y2, at: [x1, x4, y1]}

sweep:
  routers.partition: [shared, {name: static, shares: [1, 208, 391]}, min-miss, fair]   # shares from Table 5.3
