# yaml-language-server: $schema=schema.json
# What `make emulate` runs, with the topology, runtime and strategies that it is given.
title: LCE, the five papers and tide, on warm caches
strategy: [lce, pcls, mpc, dpc, betw, prl, tide]
catalog: 1000
alpha: 0.8
cache: 20
warmup: 30000
warmup-replay: window:64
requests: 6000
rate: 1500
