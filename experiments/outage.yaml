# yaml-language-server: $schema=schema.json
# The only origin stops, and routers keep their routes, so whatever is answered comes from a cache.
# docs/routes.md has the settings.
title: How much of the demand does each scheme keep serving while its origin is gone?
runtime: sim
replay: lockstep
topo: "grid:rows=5,cols=5"
gateways: n1
consumers: all
catalog: 2000
cache: 40
rate: 1000
warmup: 20000
requests: 20000
convergence: never
strategy: [lce, lcd, edge, probcache, prl, hashrouting, tide]
repetitions: 3
rank-by: hit_ratio

experiments:
  - name: gone
    title: With the origin gone from the start, the hits are all that is served
    events: 0s origin n1 stop
  - name: back
    title: The origin is gone for ten seconds
    events: [5s origin n1 stop, 15s origin n1 start]
    samples: 40

claims:
  - {says: Hash routing keeps more contents within reach than LCE, experiment: gone, metric: hit_ratio, strategy: hashrouting, versus: lce, compare: difference, above: 0}
  - {says: So does LCD, experiment: gone, metric: hit_ratio, strategy: lcd, versus: lce, compare: difference, above: 0}
