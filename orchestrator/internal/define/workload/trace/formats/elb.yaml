# Amazon's classic and application load balancers. The latter write the protocol first.
name: elb
aliases: [alb]
pattern:
  - '$protocol $time $balancer ${client:endpoint} $target $_ $_ $_ $status $_ ${received:int} $size "$request"'
  - '$time $balancer ${client:endpoint} $target $_ $_ $_ $status $_ ${received:int} $size "$request"'
sample: |
  h2 2023-12-31T23:59:59.250000Z app/lb/01 192.0.2.1:4000 10.0.0.2:80 0.000 0.004 0.000 200 200 34 512 "GET https://example.org:443/a HTTP/2.0" "curl/8.5.0" - -
  2023-12-31T23:59:59.500000Z lb 192.0.2.1:4001 - -1 -1 -1 503 0 0 0 "GET http://example.org:80/a HTTP/1.1" "curl/8.5.0" - -
expect: {requests: 2, content: "https://example.org:443/a", time: 2023-12-31T23:59:59.25Z, client: 192.0.2.1, size: 512}
