# yaml-language-server: $schema=schema.json
# Hu, Gong, Cheng and Fan, "Enhancing In-network Caching by Coupling Cache Placement, Replacement and Location".
# Table II's settings. Its 100 requests a second may be each consumer's, or the total; both are run.
# The paper ran MAGIC with LFU. ndnSIM's is lfu, and plain magic has perfect-lfu; both are run.
# All baselines but LCE and ProbCache are our reconstructions. The steps of the sweeps are our choice.
title: PRL (Hu, Gong, Cheng and Fan)
runtime: sim
replay: lockstep
topo: kary:k=5,depth=5
strategy: [prl, "magic:policy=lfu", magic, hpc, opp, probcache, lce]
catalog: 10000
alpha: 0.8
cache: 20
requests: 500000
consumer-rate: 100
repetitions: 5

experiments:
  - name: cache-size
    title: Cache size (Figure 3)
    cache: [5, 15, 25, 35, 45, 55]
  - name: popularity
    title: Zipf exponent (Figure 4)
    alpha: [0.7, 0.8, 1.0, 1.2, 1.4]
  - name: depth
    title: Tree depth (Figure 5)
    topo: ["kary:depth=3", "kary:depth=4", "kary:depth=5", "kary:depth=6", "kary:depth=7"]
  # Each seed draws another tree, and the size of PRL's lead turns on the tree. So the ends and
  # the middle of each sweep are run again, with the schemes that it is measured against and more seeds.
  - name: cache-size-lead
    title: Cache size, with more seeds
    cache: [5, 25, 55]
    <<: &lead {strategy: [prl, "magic:policy=lfu", opp], repetitions: 25, samples: 0}
  - name: popularity-lead
    title: Zipf exponent, with more seeds
    alpha: [0.7, 1.0, 1.4]
    <<: *lead
  - name: depth-lead
    title: Tree depth, with more seeds
    topo: ["kary:depth=3", "kary:depth=5", "kary:depth=7"]
    <<: *lead
  # Trails expire after 10 seconds, so at a lower rate fewer of them are used.
  - name: total-rate
    title: Cache size, with 100 requests a second in all, the other reading
    cache: [5, 25, 55]
    rate: 100

claims:
  - says: "Cache size: PRL has the best hit ratio"
    metric: hit_ratio
    strategy: prl
    versus: &rivals ["magic:policy=lfu", magic, hpc, opp, probcache, lce]
    compare: difference
    above: 0
    assumes: &ours [random trees, reconstructed baselines]
    readings:
      - {name: 100/s each, experiment: cache-size}
      - {name: 100/s in all, experiment: total-rate}
  - says: "Cache size: PRL saves the most hops"
    metric: hop_reduction
    strategy: prl
    versus: *rivals
    compare: difference
    above: 0
    assumes: *ours
    readings:
      - {name: 100/s each, experiment: cache-size}
      - {name: 100/s in all, experiment: total-rate}
  - says: "Cache size: MAGIC has the second best hit ratio"
    experiment: cache-size
    metric: hit_ratio
    versus: &others [hpc, opp, probcache, lce]
    compare: difference
    above: 0
    assumes: *ours
    readings: &policies
      - {name: lfu, strategy: &lfu "magic:policy=lfu"}
      - {name: perfect-lfu, strategy: magic}
  - says: "Cache size: PRL's hit ratio over MAGIC's"
    metric: hit_ratio
    strategy: prl
    compare: gain
    paper: [47.37%, 58.54%]
    assumes: *ours
    readings:
      - {name: lfu, experiment: cache-size-lead, versus: *lfu}
      - {name: perfect-lfu, experiment: cache-size, versus: magic}
      - {name: "lfu, 100/s in all", experiment: total-rate, versus: *lfu}
  - says: "Cache size: PRL's hop reduction over MAGIC's"
    metric: hop_reduction
    strategy: prl
    compare: gain
    paper: [15.88%, 19.58%]
    assumes: *ours
    readings:
      - {name: lfu, experiment: cache-size-lead, versus: *lfu}
      - {name: perfect-lfu, experiment: cache-size, versus: magic}
      - {name: "lfu, 100/s in all", experiment: total-rate, versus: *lfu}
  - says: "Cache size: PRL's lead in hits over MAGIC grows with it"
    experiment: cache-size
    metric: hit_ratio
    strategy: prl
    compare: gain
    rises: cache
    assumes: *ours
    readings:
      - {name: lfu, versus: *lfu}
      - {name: perfect-lfu, versus: magic}
      - {name: "lfu, 100/s in all", experiment: total-rate, versus: *lfu}
      - {name: "lfu, in points", versus: *lfu, compare: difference}
  - says: "Cache size: PRL's evictions against OPP's, where the paper has PRL lowest"
    metric: evictions_per_router
    strategy: prl
    versus: opp
    compare: gain
    where: {cache: [5, 25]}
    paper: [-86.5%, -11.99%]
    assumes: &ageing [random trees, reconstructed baselines, how fast counts age]
    readings:
      - {name: 100/s each, experiment: cache-size-lead}
      - {name: 100/s in all, experiment: total-rate}
  - says: "Cache size: OPP evicts less than PRL from 30 items up"
    metric: evictions_per_router
    strategy: opp
    versus: prl
    compare: difference
    where: {cache: [35, 45, 55]}
    below: 0
    assumes: *ageing
    readings:
      - {name: 100/s each, experiment: cache-size}
      - {name: 100/s in all, experiment: total-rate}

  - says: "Zipf exponent: PRL has the best hit ratio"
    experiment: popularity
    metric: hit_ratio
    strategy: prl
    versus: *rivals
    compare: difference
    above: 0
    assumes: *ours
  - says: "Zipf exponent: PRL saves the most hops"
    experiment: popularity
    metric: hop_reduction
    strategy: prl
    versus: *rivals
    compare: difference
    above: 0
    assumes: *ours
  - says: "Zipf exponent: MAGIC has the second best hit ratio"
    experiment: popularity
    metric: hit_ratio
    versus: *others
    compare: difference
    above: 0
    assumes: *ours
    readings: *policies
  - says: "Zipf exponent: PRL's hit ratio over MAGIC's"
    metric: hit_ratio
    strategy: prl
    compare: gain
    paper: [6.42%, 64.02%]
    assumes: *ours
    readings:
      - {name: lfu, experiment: popularity-lead, versus: *lfu}
      - {name: perfect-lfu, experiment: popularity, versus: magic}
  - says: "Zipf exponent: PRL's hop reduction over MAGIC's"
    metric: hop_reduction
    strategy: prl
    compare: gain
    paper: [2.65%, 21.42%]
    assumes: *ours
    readings:
      - {name: lfu, experiment: popularity-lead, versus: *lfu}
      - {name: perfect-lfu, experiment: popularity, versus: magic}
  - says: "Zipf exponent: PRL's evictions against OPP's, where the paper has PRL lowest"
    experiment: popularity-lead
    metric: evictions_per_router
    strategy: prl
    versus: opp
    compare: gain
    where: {alpha: [0.7, 1.0]}
    paper: [-41.86%, -17.01%]
    assumes: *ageing
  - says: "Zipf exponent: OPP evicts less than PRL at 1.4"
    experiment: popularity
    metric: evictions_per_router
    strategy: opp
    versus: prl
    compare: difference
    where: {alpha: 1.4}
    below: 0
    assumes: *ageing

  - says: "Depth: PRL has the best hit ratio"
    experiment: depth
    metric: hit_ratio
    strategy: prl
    versus: *rivals
    compare: difference
    above: 0
    assumes: *ours
  - says: "Depth: PRL saves the most hops"
    experiment: depth
    metric: hop_reduction
    strategy: prl
    versus: *rivals
    compare: difference
    above: 0
    assumes: *ours
  - says: "Depth: MAGIC has the second best hit ratio"
    experiment: depth
    metric: hit_ratio
    versus: *others
    compare: difference
    above: 0
    assumes: *ours
    readings: *policies
  - says: "Depth: PRL's hit ratio over MAGIC's"
    metric: hit_ratio
    strategy: prl
    compare: gain
    paper: [21.94%, 75.76%]
    assumes: *ours
    readings:
      - {name: lfu, experiment: depth-lead, versus: *lfu}
      - {name: perfect-lfu, experiment: depth, versus: magic}
  - says: "Depth: PRL's hop reduction over MAGIC's"
    metric: hop_reduction
    strategy: prl
    compare: gain
    paper: [4%, 32.61%]
    assumes: *ours
    readings:
      - {name: lfu, experiment: depth-lead, versus: *lfu}
      - {name: perfect-lfu, experiment: depth, versus: magic}
  - says: "Depth: PRL's lead in hits over MAGIC grows with it"
    experiment: depth
    metric: hit_ratio
    strategy: prl
    compare: gain
    rises: topo
    assumes: *ours
    readings:
      - {name: lfu, versus: *lfu}
      - {name: perfect-lfu, versus: magic}
      - {name: "lfu, in points", versus: *lfu, compare: difference}
  - says: "Depth: PRL's evictions against OPP's, where the paper has PRL lowest"
    experiment: depth-lead
    metric: evictions_per_router
    strategy: prl
    versus: opp
    compare: gain
    where: {topo: ["kary:depth=3", "kary:depth=5"]}
    paper: [-80.72%, -39.54%]
    assumes: *ageing
  - says: "Depth: OPP evicts less than PRL at 6 and 7"
    experiment: depth
    metric: evictions_per_router
    strategy: opp
    versus: prl
    compare: difference
    where: {topo: ["kary:depth=6", "kary:depth=7"]}
    below: 0
    assumes: *ageing
  - says: "Depth: PRL evicts only dozens of items a router"
    experiment: depth-lead
    metric: evictions_per_router
    strategy: prl
    below: 100
    assumes: [random trees, how fast counts age]
