# The chain of section 4.1 of Rezazad's thesis on CCndnS (2014), for its Tables 4.1 and 4.2: what a
# reservation for two unpopular files costs the others. Try `ndnemu predict` on it too.
#
# The thesis leaves the rates and the link delay open. Here downloads seldom overlap and Data returns
# before the next Interest leaves, as in its simulator, which has no link times.
version: 1
repeats: 6
warmup: 160s                # 400 downloads, so that the two rare files have mostly been fetched
duration: 240s              # 600 downloads; the thesis has at least 2500 in each run

topology:
  line: {routers: 11}
  links: {delay: 1us}

routers:
  capacity: 200
  placement: {name: ccndns, segments: 11}
  eviction: lru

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

# Each router keeps one segment of 90 chunks of each of the two files, and gets 180 slots more to make up
# for that. Table 4.2 is the hits over the look-ups of r0 in routers.csv.
sweep:
  routers.capacity: [200, 300, 400, 500]
  routers.reservations: [null, {files: [41, 50], capacity: 180, extra: 180}]
