# Every kind of key that an experiment file had when results were of format 1.
title: A sample of format 1
runtime: sim
topo: network.yaml
seed: 3
samples: 2
experiments:
  - name: generated
    title: Generated requests
    strategy: [lce, "mpc:threshold=2"]
    policy: fifo
    replay: lockstep
    routing: delay
    gateways: [a]
    consumers: [b, c]
    consumer-rate: [b=10, c=30]
    cache-total: 30%
    cache-share: degree
    cache-node: c=2
    catalog: 20
    alpha: 0.9
    plateau: 1
    chunks: 2
    payload: 100
    warmup: 20
    requests: 100
    flash-at: 10
    flash-length: 20
    flash-rank: 4
    flash-share: 0.5
    shift-every: 50
    shift-by: 2
    track: 4
  - name: traced
    repetitions: 2
    trace: requests.csv
    trace-columns: content=item
    trace-format: csv
    producers: a
    cache: 1
    speed: 2
    delay: 5ms
    loss: 10%
    bandwidth: 10Mbps
    timeout: 100ms
    retries: 9
    events: ["1.5s link a b down", "2.5s link a b up"]
claims:
  - {says: MPC stores less, experiment: generated, metric: insertions, strategy: "mpc:threshold=2", versus: lce, compare: ratio, above: 0, below: 1}
  - {says: Some hit, experiment: traced, metric: hit_ratio, strategy: lce, where: {cache: 1}, average: true, paper: [10%, 90%], tolerance: 1%}
