# yaml-language-server: $schema=schema.json
# The standard comparison: `cachenet run league --strategy mine.star`. docs/league.md has its table.
title: The league
runtime: sim
replay: lockstep
rivals: [tide, lce, lcd, mcd, edge, probcache, 2lru, betw, mpc, magic, prl, cls, pcls, dpc, emc, opp, breadcrumbs, hashrouting,
  "lce:policy=tinylfu", "lce:policy=gdsf", nrr]
rank-by: hop_reduction
catalog: 10000
alpha: 0.8
cache: 20
warmup: 100000
requests: 80000
samples: 0
repetitions: 3

experiments:
  - name: isp
    title: A provider's mesh with one gateway, and steady demand
    topo: att
  - name: tree
    title: A random tree with its origin at the root
    topo: "kary:k=4,depth=4"
    alpha: 0.9
  - name: origins
    title: A small mesh with six origins among its routers
    topo: geant
    producers: random:6
    consumers: all
  - name: far
    title: An origin up to ten links away
    topo: "grid:rows=6,cols=6"
  - name: near
    title: A dense mesh, where no origin is more than a few links away
    topo: level3
    gateways: random:3
    consumers: all
    alpha: 1
  - name: small
    title: Caches of four items
    topo: "bintree:tiers=4"
    cache: 4
    alpha: 1.1
  - name: large
    title: Caches that each hold 3% of the catalogue
    topo: "isp:nodes=48,links=100"
    cache: 300
    alpha: 0.7
  - name: fading
    title: Contents that are born, and fade in ten seconds
    topo: att
    fade: 10s
    catalog: 2000
  - name: shifting
    title: Every 20,000 requests, other contents take the top ranks
    topo: bintree
    shift-every: 20000
    shift-by: 500
  - name: flash
    title: For a while, a third of the requests are for one unknown content
    topo: "kary:k=3,depth=5"
    flash-share: 0.33
    flash-rank: 5000
    flash-at: 20000
    flash-length: 20000
  - name: regions
    title: Three groups of consumers, each with its own favourites
    topo: tiger
    gateways: random:2
    consumers: all
    alpha: 0.9
    classes:
      - {consumers: "random:7", ranking: 3000}
      - {consumers: "random:7", ranking: 6000, alpha: 1.1}
  - name: sizes
    title: Stores of bytes, and objects from a kilobyte to a megabyte
    topo: "isp:nodes=64,links=120"
    sizes: "lognormal:median=20kB,sigma=1.3"
    cache: 1MB
