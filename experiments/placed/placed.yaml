# yaml-language-server: $schema=../schema.json
# An operator pins last week's favourites: the top three at every leaf, and the next three above them.
title: How soon does a pinned placement lose to one that follows demand?
runtime: sim
replay: lockstep
topo: "bintree:tiers=2,roots=1"
strategy: [static, lcd, tide]
placement: favourites.csv
cache: 3
catalog: 500
alpha: 1
shift-every: [1000000, 20000, 5000]
shift-by: 1
warmup: 2000
requests: 40000
repetitions: 3
