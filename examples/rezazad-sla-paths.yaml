# Sections 4.2 to 4.4 of Rezazad's thesis on CCndnS (2014): two unpopular files are reserved on all, half
# or one of the routers of a chain, with no extra capacity. The setting is that of rezazad-sla.yaml.
version: 1
repeats: 5
warmup: 400s                # 1000 downloads, so that the two rare files have been fetched
duration: 400s              # 1000 downloads; the thesis has at least 2500 in each run

topology:
  line: {routers: 11}
  links: {delay: 1us}

routers:
  capacity: 200
  placement: {name: ccndns, segments: 11}
  eviction: lru
  reservations:
    - {files: [41, 50], capacity: 180}

producers:
  - prefix: /files
    at: r10
    contents: 50
    # The thesis counts files from 0, so these are its files 40 and 49.
    files: {chunks: 330, except: [{files: [41, 50], chunks: 990}]}

clients:
  - at: r0
    per_router: 50
    rate: 0.05/s
    chunk_rate: 20000/s
    popularity: {name: zipf, alpha: 1}

sweep:
  routers.reservations.0.at: [all, [r0, r1, r2, r3, r4], r0]
