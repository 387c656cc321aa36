# yaml-language-server: $schema=schema.json
# Li, Li, Wang, Xin and Lin, "A Dominating-set-based and Popularity-driven Caching Scheme in Edge CCN".
# The paper's text gives only the two networks and the exponent. The rest is our choice.
title: DPC (Li, Li, Wang, Xin and Lin)
runtime: sim
replay: lockstep
# A period of 5 seconds sees too few different contents to fill the larger caches, so one of 50 is run too.
strategy: [dpc, emc, collacache, lce, "dpc:period=50", "emc:period=50"]
alpha: 2
catalog: 10000
cache: [1, 2, 5, 10, 20]
warmup: 100000
requests: 200000
repetitions: 5

experiments:
  - name: simple
    title: The 13 routers of Figure 1
    topo: dpc13
  # For the measured AT&T map, which is larger than the paper's: --only att --topo 7018.r0.cch
  - name: att
    title: The AT&T network
    topo: att

claims:
  - says: "13 routers: DPC reduces traffic more than LCE, at every cache size"
    experiment: simple
    metric: reduced_traffic
    versus: lce
    compare: difference
    above: 0
    assumes: &ours [catalogue and cache sizes]
    readings: &periods
      - {name: period 5 s, strategy: dpc}
      - {name: period 50 s, strategy: "dpc:period=50"}
  - says: "13 routers: DPC reduces traffic more than CollaCache, at every cache size"
    experiment: simple
    metric: reduced_traffic
    versus: collacache
    compare: difference
    above: 0
    assumes: &rebuilt [catalogue and cache sizes, a reconstructed baseline]
    readings: *periods
  - says: "13 routers: DPC reduces traffic more than EMC, at every cache size"
    experiment: simple
    metric: reduced_traffic
    compare: difference
    above: 0
    assumes: &unclustered [catalogue and cache sizes, "our EMC, which is DPC without clusters"]
    readings: &periods-of-both
      - {name: period 5 s, strategy: dpc, versus: emc}
      - {name: period 50 s, strategy: "dpc:period=50", versus: "emc:period=50"}
  - says: "AT&T: DPC reduces traffic more than LCE, at every cache size"
    experiment: att
    metric: reduced_traffic
    versus: lce
    compare: difference
    above: 0
    assumes: *ours
    readings: *periods
  - says: "AT&T: DPC reduces traffic more than CollaCache, at every cache size"
    experiment: att
    metric: reduced_traffic
    versus: collacache
    compare: difference
    above: 0
    assumes: *rebuilt
    readings: *periods
  - says: "AT&T: DPC reduces traffic more than EMC, at every cache size"
    experiment: att
    metric: reduced_traffic
    compare: difference
    above: 0
    assumes: *unclustered
    readings: *periods-of-both
