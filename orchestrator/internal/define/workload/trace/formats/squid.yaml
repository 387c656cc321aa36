# Squid's native access.log.
name: squid
pattern: '$time ${elapsed:int} $client $result/$status $size $method $content $_'
unit: s
sample: |
  1704067199.250     12 192.0.2.1 TCP_MISS/200 512 GET http://example.org/a - HIER_DIRECT/192.0.2.9 text/html
expect: {content: "http://example.org/a", time: 2023-12-31T23:59:59.25Z, client: 192.0.2.1, size: 512}
