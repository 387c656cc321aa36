# yaml-language-server: $schema=schema.json
# The standard comparison: `cachenet run league --strategy mine.star`. docs/league.md has its table.
# `make tune` writes the lists under tuned.
title: The league
runtime: sim
replay: lockstep
rivals: [tide, grd, lce, lcd, mcd, edge, probcache, 2lru, betw, mpc, magic, prl, cls, pcls, dpc, emc, opp, breadcrumbs,
  hashrouting, "lce:policy=tinylfu", "lce:policy=gdsf", nrr]
rank-by: link_byte_reduction
names: opaque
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
    tuned: ["grd:halflife=100,origin=0,bytes=true,neighbours=true", "prl:lifetime=1000", "pcls:threshold=1",
      "cls:threshold=2", "mpc:threshold=80", "dpc:period=50",
      "emc:period=20", "probcache:window=50", "breadcrumbs:lifetime=1",
      "nrr:lcd=true"]
  - name: tree
    title: A random tree with its origin at the root
    topo: "kary:k=4,depth=4"
    alpha: 0.9
    tuned: ["grd:halflife=1000,bytes=true,neighbours=true", "prl:lifetime=1000", "pcls:threshold=2",
      "cls:threshold=2", "mpc:threshold=320", "dpc:period=50",
      "emc:period=50", "probcache:window=250", "breadcrumbs:lifetime=0.1",
      "nrr:lcd=true"]
  - name: origins
    title: A small mesh with six origins among its routers
    topo: geant
    producers: random:6
    consumers: all
    tuned: ["grd:halflife=100,origin=0,bytes=true,neighbours=true", "prl:lifetime=1000,halflife=30", "pcls:threshold=2",
      "cls:threshold=2", "mpc:threshold=80", "dpc:period=50",
      "emc:period=50", "probcache:window=250", "breadcrumbs:lifetime=0.1",
      "nrr:lcd=true"]
  - name: far
    title: An origin up to ten links away
    topo: "grid:rows=6,cols=6"
    tuned: ["grd:halflife=30,origin=0,bytes=true,neighbours=true", "prl:lifetime=1000", "pcls:threshold=2",
      "cls:threshold=2", "mpc:threshold=80", "dpc:period=50",
      "emc:period=50", "probcache:window=250", "breadcrumbs:lifetime=1",
      "nrr:lcd=true"]
  - name: near
    title: A dense mesh, where no origin is more than a few links away
    topo: level3
    gateways: random:3
    consumers: all
    alpha: 1
    tuned: ["grd:halflife=30,origin=0,bytes=true,neighbours=true", "prl:lifetime=1000", "pcls:threshold=1",
      "cls:threshold=0", "mpc:threshold=320", "dpc:period=50",
      "emc:period=50", "probcache:window=50", "breadcrumbs:lifetime=0.1",
      "nrr:lcd=true"]
  - name: small
    title: Caches of four items
    topo: "bintree:tiers=4"
    cache: 4
    alpha: 1.1
    tuned: ["grd:halflife=1000,bytes=true,neighbours=true", "prl:lifetime=1000,halflife=10", "pcls:threshold=1",
      "cls:threshold=2", "mpc:threshold=320", "dpc:period=50",
      "emc:period=50", "probcache:window=250", "opp:beta=1",
      "breadcrumbs:lifetime=0.1", "nrr:lcd=true"]
  - name: large
    title: Caches that each hold 3% of the catalogue
    topo: "isp:nodes=48,links=100"
    cache: 300
    alpha: 0.7
    tuned: ["grd:halflife=100,bytes=true,neighbours=true", "prl:lifetime=1000", "pcls:threshold=1",
      "cls:threshold=2", "mpc:threshold=20", "dpc:period=50",
      "emc:period=20", "2lru:names=2", "opp:beta=0.35",
      "breadcrumbs:lifetime=0.1", "nrr:lcd=true"]
  - name: fading
    title: Contents that are born, and fade in ten seconds
    topo: att
    fade: 10s
    catalog: 2000
    tuned: ["grd:halflife=8,origin=0.75,bytes=true,neighbours=true", "prl:halflife=5", "pcls:threshold=2",
      "cls:threshold=0", "mpc:threshold=20", "dpc:period=20",
      "emc:period=2", "2lru:names=4", "opp:beta=0.35",
      "breadcrumbs:lifetime=1"]
  - name: shifting
    title: Every 20,000 requests, other contents take the top ranks
    topo: bintree
    shift-every: 20000
    shift-by: 500
    tuned: ["grd:halflife=8,bytes=true,neighbours=true", "prl:halflife=10", "pcls:threshold=2",
      "cls:threshold=2", "dpc:period=50", "emc:period=50",
      "2lru:names=4", "opp:beta=0.35", "breadcrumbs:lifetime=0.1",
      "nrr:lcd=true"]
  - name: flash
    title: For a while, a third of the requests are for one unknown content
    topo: "kary:k=3,depth=5"
    flash-share: 0.33
    flash-rank: 5000
    flash-at: 20000
    flash-length: 20000
    tuned: ["grd:halflife=30,origin=0.25,bytes=true,neighbours=true", "prl:halflife=30", "pcls:threshold=1",
      "cls:threshold=2", "mpc:threshold=80", "dpc:period=20",
      "emc:period=20", "probcache:window=250", "opp:beta=1",
      "breadcrumbs:lifetime=0.1", "nrr:lcd=true"]
  - name: regions
    title: Three groups of consumers, each with its own favourites
    topo: tiger
    gateways: random:2
    consumers: all
    alpha: 0.9
    classes:
      - {consumers: "random:7", ranking: 3000}
      - {consumers: "random:7", ranking: 6000, alpha: 1.1}
    tuned: ["grd:halflife=100,origin=0,bytes=true,neighbours=true", "prl:lifetime=1000", "pcls:threshold=1",
      "cls:threshold=2", "mpc:threshold=80", "dpc:period=50",
      "emc:period=2", "probcache:window=250", "breadcrumbs:lifetime=0.1",
      "nrr:lcd=true"]
  - name: sizes
    title: Stores of bytes, and objects from a kilobyte to a megabyte
    topo: "isp:nodes=64,links=120"
    sizes: "lognormal:median=20kB,sigma=1.3"
    cache: 1MB
    tuned: ["grd:halflife=100,bytes=true,neighbours=true", "prl:lifetime=1000,halflife=30", "pcls:threshold=1",
      "cls:threshold=0", "mpc:threshold=80", "dpc:period=20",
      "emc:period=50", "probcache:window=50", "breadcrumbs:lifetime=0.1",
      "nrr:lcd=true"]
  - name: stores
    title: Stores of 4,000 items
    topo: "bintree:tiers=3,roots=1"
    catalog: 100000
    cache: 4000
    warmup: 200000
    requests: 100000
    tuned: ["grd:halflife=1000,origin=0.75,bytes=true,neighbours=true", "prl:lifetime=1000", "pcls:threshold=1",
      "cls:threshold=0", "dpc:period=20", "emc:period=20",
      "2lru:names=2", "opp:beta=0.35", "breadcrumbs:lifetime=0.1",
      "nrr:lcd=true"]
  - name: chunks
    title: Contents of 50 chunks, and stores that hold ten such contents
    topo: "isp:nodes=24,links=40"
    catalog: 1000
    chunks: 50
    cache: 500
    alpha: 0.9
    tuned: ["grd:halflife=1000,bytes=true,neighbours=true", "prl:lifetime=1000", "pcls:threshold=1",
      "cls:threshold=0", "mpc:threshold=20", "dpc:period=50",
      "emc:period=20", "2lru:names=2", "opp:beta=0.35",
      "breadcrumbs:lifetime=0.1", "nrr:lcd=true"]
  - name: bursts
    title: As in a server's log, requests come in bursts, and most contents are asked for once
    topo: "bintree:tiers=4,roots=1"
    fade: 3s
    catalog: 5000
    alpha: 1
    cache: 100
    tuned: ["grd:halflife=4,origin=1,bytes=true,neighbours=true", "prl:halflife=3", "pcls:threshold=1",
      "cls:threshold=2", "dpc:period=1", "emc:period=1",
      "2lru:names=4", "probcache:window=2", "opp:beta=0.35",
      "breadcrumbs:lifetime=0.1", "nrr:lcd=true"]
