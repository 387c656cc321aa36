# yaml-language-server: $schema=schema.json
# Xu, Ma, Li, Chen and Ci,
# "P-CLS: A Popularity-driven Caching Location and Searching Scheme in Content Centric Networking".
# The paper's hit ratio is the mean over routers, router_hit_ratio. Of its arbitrary network it gives only
# the 96 routers, and that there may be several servers: the generated graph and three servers are our choice.
title: P-CLS (Xu, Ma, Li, Chen and Ci)
runtime: sim
replay: lockstep
# It gives no H_th. Ours is half the longest route; with 0, every router follows its trails.
strategy: [pcls, cls, lcd, lce, "pcls:threshold=0", "cls:threshold=0"]
catalog: 10000
alpha: [0.3, 0.9]
cache-total: [10%, 20%, 30%, 40%, 50%]
requests: 50000
repetitions: 10

experiments:
  - name: arbitrary
    title: The network of 96 routers (Figures 6 and 7)
    topo: isp:nodes=96,links=200
    gateways: random:3
  - name: moved-up
    title: The same, where a copy found in another branch moves up, the other reading
    topo: isp:nodes=96,links=200
    gateways: random:3
    strategy: ["pcls:one_copy=false", "cls:one_copy=false", lcd]
    repetitions: 5
  - name: tree
    title: A tree of 7 routers (Figure 8)
    topo: bintree:tiers=3,roots=1

claims:
  - says: "96 routers: P-CLS has the best mean hit ratio"
    experiment: arbitrary
    metric: router_hit_ratio
    compare: difference
    above: 0
    assumes: &ours [a generated network, three servers, H_th]
    readings: &against-all
      - {name: H_th half the route, strategy: pcls, versus: [cls, lcd, lce]}
      - {name: H_th 0, strategy: "pcls:threshold=0", versus: ["cls:threshold=0", lcd, lce]}
  - says: "96 routers: P-CLS has the lowest path stretch"
    experiment: arbitrary
    metric: path_stretch
    compare: difference
    below: 0
    assumes: *ours
    readings: *against-all
  - says: "96 routers: P-CLS's evictions against CLS's"
    experiment: arbitrary
    metric: evictions
    strategy: pcls
    versus: cls
    compare: gain
    average: true
    about: -32%
    assumes: *ours
    readings:
      - {name: H_th half the route}
      - {name: H_th 0, strategy: "pcls:threshold=0", versus: "cls:threshold=0"}
      - {name: copies move up, experiment: moved-up, strategy: "pcls:one_copy=false", versus: "cls:one_copy=false"}
      - {name: only those of a push-back, metric: cascade_evictions}
  - says: "96 routers: P-CLS evicts less as alpha rises"
    experiment: arbitrary
    metric: evictions
    strategy: pcls
    falls: alpha
    assumes: *ours
    readings:
      - {name: H_th half the route}
      - {name: H_th 0, strategy: "pcls:threshold=0"}
      - {name: copies move up, experiment: moved-up, strategy: "pcls:one_copy=false"}
      - {name: only those of a push-back, metric: cascade_evictions}
  - says: "96 routers: CLS hits less than LCD from 30% of cache up"
    experiment: arbitrary
    metric: router_hit_ratio
    versus: lcd
    compare: difference
    where: {cache-total: [30%, 40%, 50%]}
    below: 0
    assumes: *ours
    readings:
      - {name: H_th half the route, strategy: cls}
      - {name: H_th 0, strategy: "cls:threshold=0"}
      - {name: copies move up, experiment: moved-up, strategy: "cls:one_copy=false"}
  - says: "Tree: CLS hits more than LCD"
    experiment: tree
    metric: router_hit_ratio
    versus: lcd
    compare: difference
    above: 0
    assumes: [H_th]
    readings:
      - {name: H_th half the route, strategy: cls}
      - {name: H_th 0, strategy: "cls:threshold=0"}
  - says: "Tree: P-CLS hits more than CLS"
    experiment: tree
    metric: router_hit_ratio
    compare: difference
    above: 0
    assumes: [H_th]
    readings:
      - {name: H_th half the route, strategy: pcls, versus: cls}
      - {name: H_th 0, strategy: "pcls:threshold=0", versus: "cls:threshold=0"}
