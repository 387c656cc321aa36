description: three routers
defaults: {delay: 2ms}
nodes:
  - {id: a, label: Gate, lat: 48.1, lon: 11.6}
  - {id: b, lat: 47.4, lon: 8.5}
  - {id: c, lat: 45.5, lon: 9.2}
links:
  - a b
  - [b, c, 3ms, 100Mbps]
  - {from: a, to: c, delay: 9ms}
