# yaml-language-server: $schema=schema.json
# Studies with sizes, distance, moving popularity and lifetimes. Run one with `cachenet run realistic --only NAME`.
# experiments/placed has one more, with a placement of the user's own.
title: Beyond equal items and steady demand
runtime: sim
replay: lockstep
catalog: 5000
warmup: 30000
requests: 30000
repetitions: 3

experiments:
  - name: bytes
    title: Should an edge cache serve the most requests, or the most bytes?
    topo: "bintree:tiers=3"
    strategy: [edge, "edge:policy=clock", "edge:policy=arc", "edge:policy=tinylfu", "edge:policy=gdsf"]
    sizes: "lognormal:median=30kB,sigma=1.5"
    cache: [2MB, 8MB, 32MB]
  - name: offline
    title: How far is each policy from knowing the future?
    topo: "line:nodes=2"
    policy: [lru, clock, arc, tinylfu, belady]
    fade: 20s
    cache: [25, 100, 400]
  - name: distance
    title: How far away must the origin be for a detour to pay?
    topo: geant
    gateways: random:1
    consumers: all
    strategy: [lcd, prl, hashrouting, hashrouting-asym, hashrouting-multicast, nrr]
    delay: 2ms
    origin-delay: [1ms, 10ms, 30ms, 100ms]
  - name: fading
    title: How long must contents last for counting them to pay?
    topo: "bintree:tiers=4"
    strategy: [lce, lcd, 2lru, magic, tide]
    catalog: 1000
    fade: [3s, 10s, 30s, 100s]
  - name: classes
    title: What does a busy group with tastes of its own cost the others?
    topo: "kary:k=3,depth=3,full=true"
    strategy: [lcd, prl, tide]
    classes:
      - []
      - [{consumers: "random:6", rate: 1000, alpha: 0.4, ranking: 2500}]
  - name: sensors
    title: How much do caches spare sensors whose readings go stale?
    topo: "grid:rows=5,cols=5"
    producers: random:8
    consumers: random:10
    strategy: [none, lce, lcd, nrr]
    catalog: 200
    sizes: 100B
    cache: 2kB
    lifetime: [100ms, 1s, 10s]

claims:
  - {says: TinyLFU serves more bytes than GDSF, experiment: bytes, metric: byte_hit_ratio, strategy: "edge:policy=tinylfu", versus: "edge:policy=gdsf", compare: difference, above: 0}
  - {says: Multicast hash routing spares the origin more than LCD, experiment: distance, metric: origin_load, strategy: hashrouting-multicast, versus: lcd, compare: difference, below: 0}
  - {says: "From a far origin, it is also quicker", experiment: distance, where: {origin-delay: 100ms}, metric: path_delay_ms, strategy: hashrouting-multicast, versus: lcd, compare: difference, below: 0}
  - {says: Caches lighten the busiest link, experiment: sensors, metric: max_link_bytes, strategy: lcd, versus: none, compare: difference, below: 0}
