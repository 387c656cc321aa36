# Envoy's default access log, and Istio's, which says more about the reply.
name: envoy
aliases: [istio]
pattern:
  - '[$time] "$request" $status $flags ${received:int} $size $_ $_ "$client" "$agent" "$id" "$host"'
  - '[$time] "$request" $status $flags ${_:text}"$failure" ${received:int} $size $_ $_ "$client" "$agent" "$id" "$host"'
sample: |
  [2023-12-31T23:59:59.250Z] "GET /a HTTP/1.1" 200 - 0 512 5 4 "192.0.2.1" "curl/8.5.0" "1f" "example.org" "10.0.0.2:80"
  [2023-12-31T23:59:59.500Z] "GET /a HTTP/1.1" 200 - via_upstream - "-" 0 512 5 4 "-" "curl/8.5.0" "2e" "example.org" "10.0.0.2:80"
expect: {requests: 2, content: example.org/a, time: 2023-12-31T23:59:59.25Z, client: 192.0.2.1, size: 512}
