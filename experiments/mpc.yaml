# yaml-language-server: $schema=schema.json
# Bernardini, Silverston and Festor's Most Popular Content.
# Scaling rule: a 10 MB video is one item, not a thousand chunks, since all its chunks are requested together.
# The petabyte is then 10^8 items, and a 10 GB cache holds 1,000. The run's length is our choice.
# The paper gives no threshold, no warm-up, and no parameters for its Mandelbrot-Zipf law. The threshold of 5 and the
# exponent are those of its longer version (ICC 2013). The other threshold, the warm-ups and the plateaus are ours.
# The topologies are stand-ins of the size of ccnSim's.
# The claims also judge the real ones: --topo dtelecom.ned --topo level3.ned
title: MPC (Bernardini, Silverston and Festor)
runtime: sim
replay: lockstep
topo: ["bintree:tiers=4,roots=1", abilene, tiger, geant, dtelecom, level3]
strategy: [mpc, lce, "mpc:threshold=10"]
gateways: random:1
consumers: random:8
catalog: 100000000
alpha: 1.5
plateau: [0, 5]
cache: 1000
warmup: [1000000, 0]
requests: 500000
repetitions: 10

claims:
  - says: "MPC's hit ratio"
    metric: hit_ratio
    above: 85%
    assumes: &ours [alpha 1.5, plateau 0 and 5, the run's length, MPC's threshold]
    readings: &warm-or-cold
      - {name: threshold 5, strategy: mpc, where: &warm {warmup: 1000000}}
      - {name: threshold 10, strategy: "mpc:threshold=10", where: *warm}
      - {name: "threshold 5, from cold", strategy: mpc, where: {warmup: 0}}
  - says: "MPC hits more than LCE"
    metric: hit_ratio
    versus: lce
    compare: difference
    above: 0
    assumes: *ours
    readings: *warm-or-cold
  - says: "Tree, Abilene, Tiger and Geant: MPC's insertions"
    where:
      topo: ["bintree:tiers=4,roots=1", abilene, abilene.ned, tiger, tiger.ned, geant, geant.ned]
      warmup: 1000000
    about: 20%
    assumes: *ours
    readings: &insertions
      - {name: as a share of LCE's, metric: insertions, strategy: mpc, versus: lce, compare: ratio}
      - {name: for each Interest passed on, metric: cached_ratio, strategy: mpc}
      - name: threshold 10, as a share of LCE's
        metric: insertions
        strategy: mpc:threshold=10
        versus: lce
        compare: ratio
  - says: "DTelecom: MPC's insertions"
    where: {topo: [dtelecom, dtelecom.ned], warmup: 1000000}
    about: 80%
    assumes: *ours
    readings: *insertions
  - says: "Level3: MPC's insertions"
    where: {topo: [level3, level3.ned], warmup: 1000000}
    about: 60%
    assumes: *ours
    readings: *insertions
  - says: "MPC's diversity"
    metric: diversity
    where: *warm
    paper: [3%, 18%]
    assumes: *ours
    readings:
      - {name: threshold 5, strategy: mpc}
      - {name: threshold 10, strategy: "mpc:threshold=10"}
  - says: "LCE's diversity"
    metric: diversity
    strategy: lce
    where: *warm
    paper: [28%, 35%]
    assumes: &demand [alpha 1.5, plateau 0 and 5, the run's length]
  - {says: "MPC's stretch", metric: path_stretch, strategy: mpc, where: *warm, about: 10%, assumes: *ours}
  - {says: "LCE's stretch", metric: path_stretch, strategy: lce, where: *warm, about: 10%, assumes: *demand}
