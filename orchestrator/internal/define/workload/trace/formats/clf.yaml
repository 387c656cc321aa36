# The Common Log Format of Apache, nginx and others, with anything after it, as in the Combined format.
name: clf
aliases: [common, combined, apache, nginx]
pattern:
  - '$client $_ $_ [$time] "$request" $status $size'
  - '$host:${port:int} $client $_ $_ ${_:text}[$time] "$request" $status $size' # Apache's vhost_combined
  - '$client ${_:text}[$time] "$request" $status $size' # a user's name with blanks, or other fields
sample: |
  192.0.2.1 - - [31/Dec/2023:23:59:59 +0000] "GET /a?b HTTP/1.1" 200 512 "-" "curl/8.5.0"
  example.org:443 192.0.2.1 - - [31/Dec/2023:23:59:59 +0000] "GET /a HTTP/1.1" 304 -
expect: {requests: 2, content: "/a?b", time: 2023-12-31T23:59:59Z, client: 192.0.2.1, size: 512}
