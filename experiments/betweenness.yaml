# yaml-language-server: $schema=schema.json
# He, Chai and Pavlou, "Leveraging In-network Caching for Efficient Content Delivery in Content-centric Network".
# The paper gives no Zipf exponent. We chose 1.0 because it fits the line, so the line's verdicts are partly
# calibration. The steps of the sweeps are ours too.
# Its hop gain ratio is the mean of each request's share of the hops still travelled: 58% saved is a ratio of 42%.
title: Betweenness (He, Chai and Pavlou)
runtime: sim
replay: lockstep
strategy: [lce, betw, egobetw]
alpha: 1.0
catalog: 300
cache: 10%
requests: 240000
repetitions: 5
# The paper counts hops to random clients, which are no caches. It does not say where the servers are.
topo: bintree
producers: all
hosts: all

experiments:
  - name: line
    title: A line of 13 nodes, the last of them the client (Figure 1)
    topo: line:nodes=12
    hosts: n12
    <<: &line {producers: n1, strategy: [lce, betw], catalog: 100, requests: 50000, repetitions: 10}
  - name: longer-line
    title: A line of 13 nodes and a client, the other reading
    topo: line:nodes=13
    hosts: n13
    <<: *line
  - name: tree
    title: The 62-node tree (Figure 3)
    track: 5
    repetitions: 40 # the 5th content's figures turn on where its server falls
  - name: tree-no-hosts
    title: The same tree with each AS as its own client, the other reading
    consumers: all
    repetitions: 10
  - name: tree-leaf-servers
    title: The same tree with its servers at the leaves, another reading
    producers: leaves
    <<: &placed {track: 5, repetitions: 10}
  - name: tree-root-servers
    title: The same tree with its servers at the two roots, another reading
    producers: [n1, n2]
    <<: *placed
  - name: cache-size
    title: Cache size (Figure 4)
    cache: &sizes [0%, 5%, 10%, 20%, 40%, 60%, 80%, 100%]
  - name: cache-size-warm
    title: Cache size, counted once the caches are warm, the other reading
    cache: *sizes
    warmup: 200000
    requests: 40000
  - name: popularity
    title: Zipf exponent (Figure 5)
    alpha: [0.4, 0.6, 0.8, 1.0, 1.2, 1.4]
  - name: flash-crowd
    title: A flash crowd on the 5th content (Figure 6)
    requests: 300000
    flash-at: 240000
    flash-rank: 5
    flash-share: 1
    track: 5
  # For the real branch: --only caida --topo 20120601.as-rel.txt.gz:root=7018,depth=3
  - name: caida
    title: The CAIDA branch under AT&T (Figure 7)
    <<: &caida
      topo: asbranch:nodes=6804
      producers: random:300
      strategy: [lce, egobetw]
      requests: 2000000
      repetitions: 3
  - name: caida-no-hosts
    title: The same branch with each AS as its own client, the other reading
    consumers: all
    <<: *caida

claims:
  - says: "Line: LCE's origin hits"
    metric: origin_hits
    strategy: lce
    about: 28733
    assumes: &fitted ["alpha 1.0, fitted to this line"]
    readings: &lines
      - {name: the client the 13th node, experiment: line}
      - {name: the client a 14th node, experiment: longer-line}
  - says: "Line: Betweenness's origin hits"
    metric: origin_hits
    strategy: betw
    about: 14164
    assumes: *fitted
    readings: *lines
  - says: "Line: LCE's hops saved"
    metric: hop_reduction
    strategy: lce
    about: 40%
    assumes: *fitted
    readings: *lines
  - says: "Line: Betweenness's hops saved"
    metric: hop_reduction
    strategy: betw
    about: 60%
    assumes: *fitted
    readings: *lines

  - says: "Tree: LCE's hop gain ratio"
    metric: hop_gain_ratio
    strategy: lce
    about: 50%
    assumes: &ours [alpha 1.0, where the servers are]
    readings: &trees
      - {name: servers anywhere, experiment: tree}
      - {name: servers at the leaves, experiment: tree-leaf-servers}
      - {name: servers at the roots, experiment: tree-root-servers}
      - {name: clients that cache, experiment: tree-no-hosts}
  - says: "Tree: Betweenness's hop gain ratio"
    metric: hop_gain_ratio
    strategy: betw
    about: 42%
    assumes: *ours
    readings: *trees
  - says: "Tree: EgoBetweenness's hop gain ratio"
    metric: hop_gain_ratio
    strategy: egobetw
    about: 43%
    assumes: *ours
    readings: *trees
  - says: "Tree: Betweenness's ratio less LCE's"
    metric: hop_gain_ratio
    strategy: betw
    versus: lce
    compare: difference
    about: -8%
    assumes: *ours
    readings: *trees
  - says: "Tree: EgoBetweenness's ratio less Betweenness's"
    metric: hop_gain_ratio
    strategy: egobetw
    versus: betw
    compare: difference
    about: 1%
    assumes: *ours
    readings: *trees
  - says: "Tree: LCE's ratio for the 5th content"
    metric: tracked_path_stretch
    strategy: lce
    about: 27%
    assumes: *ours
    readings: &servers
      - {name: servers anywhere, experiment: tree}
      - {name: servers at the leaves, experiment: tree-leaf-servers}
      - {name: servers at the roots, experiment: tree-root-servers}
  - says: "Tree: Betweenness's ratio for the 5th content"
    metric: tracked_path_stretch
    strategy: betw
    about: 18%
    assumes: *ours
    readings: *servers
  - says: "Tree: EgoBetweenness's ratio for the 5th content"
    metric: tracked_path_stretch
    strategy: egobetw
    about: 18%
    assumes: *ours
    readings: *servers
  - says: "Tree: Betweenness's ratio less LCE's, for the 5th content"
    metric: tracked_path_stretch
    strategy: betw
    versus: lce
    compare: difference
    about: -9%
    assumes: *ours
    readings: *servers

  - says: "Cache size: LCE travels no fewer hops than either"
    metric: hop_gain_ratio
    strategy: lce
    versus: [betw, egobetw]
    compare: difference
    paper: [0%, 100%]
    assumes: *ours
    readings:
      - {name: from cold, experiment: cache-size}
      - {name: once warm, experiment: cache-size-warm}
  - says: "Zipf exponent: LCE travels more hops than either"
    experiment: popularity
    metric: hop_gain_ratio
    strategy: lce
    versus: [betw, egobetw]
    compare: difference
    above: 0
    assumes: [where the servers are]
  # The text has no figure for the crowd itself, but concludes that LCE is worse "under all scenarios".
  - says: "Flash crowd: LCE travels more hops than either"
    experiment: flash-crowd
    metric: tracked_path_stretch
    strategy: lce
    versus: [betw, egobetw]
    compare: difference
    after: 240000
    average: true
    above: 0
    assumes: [alpha 1.0, where the servers are, the crowd's length]

  - says: "AS branch: EgoBetweenness is ahead of LCE in the long run"
    metric: hop_gain_ratio
    strategy: egobetw
    versus: lce
    compare: difference
    after: 1500000
    below: 0
    assumes: &branch-ours [alpha 1.0, the tree's catalogue and caches, 300 servers]
    readings: &branches
      - {name: clients with no cache, experiment: caida}
      - {name: clients that cache, experiment: caida-no-hosts}
  - says: "AS branch: it passes LCE after"
    metric: hop_gain_ratio
    strategy: egobetw
    versus: lce
    compare: crossing
    about: 300000
    assumes: *branch-ours
    readings: *branches
  - says: "AS branch: its ratio less LCE's, from 1 to 2 million requests"
    experiment: caida
    metric: hop_gain_ratio
    strategy: egobetw
    versus: lce
    compare: difference
    after: 1000000
    about: -2%
    assumes: *branch-ours
    untestable: the gap keeps growing, and the paper does not say when it was read
