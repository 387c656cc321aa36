# HAProxy's "option httplog". Captured headers may stand before the request.
name: haproxy
pattern: '${client:endpoint} [$time] $frontend $server $timers $status $size ${_:text}"$request"'
sample: |
  Dec 31 23:59:59 lb haproxy[7]: 192.0.2.1:4000 [31/Dec/2023:23:59:59.250] in~ out/s1 0/0/1/4/5 200 512 - - ---- 1/1/0/0/0 0/0 {curl/8.5.0} "GET /a HTTP/1.1"
expect: {content: /a, time: 2023-12-31T23:59:59.25Z, client: 192.0.2.1, size: 512}
