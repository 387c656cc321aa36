# yaml-language-server: $schema=schema.json
# Viewers on the leaves of a tree. All links are alike, so the one to the origin, which they all share, is the narrow one.
# docs/downloads.md walks through it.
title: Do more cache hits make a better video?
runtime: sim
topo: "bintree:tiers=3,roots=1"
delay: 5ms
bandwidth: 10Mbps
video:
  - "throughput:ladder=0.2/0.5/1/2Mbps,length=40s,buffer=10s,watch=30s"
  - "buffer:ladder=0.2/0.5/1/2Mbps,length=40s,buffer=10s,watch=30s"
catalog: 50
cache: 20MB
rate: 1
warmup: 100
requests: 150
strategy: [none, lce, lcd, edge, probcache, hashrouting, tide]
repetitions: 3
rank-by: bitrate_mbps
