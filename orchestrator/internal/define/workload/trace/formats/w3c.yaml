# The W3C extended log format, which IIS, CloudFront and many CDNs write.
name: w3c
aliases: [iis, cloudfront]
header: "#Fields:"
content: [cs-uri-stem, cs-uri-path, cs-uri, cs-url, c-uri]
host: [cs-host, x-host-header] # punctuation does not count, so this finds cs(Host) too
query: cs-uri-query
date: [date, date-local]
time: [time, time-local, timestamp, datetime]
client: [c-ip, cs-ip, c-dns]
size: [sc-bytes, bytes, sc-content-len]
method: cs-method
status: sc-status
sample: |
  #Version: 1.0
  #Fields: date time c-ip cs-method cs(Host) cs-uri-stem cs-uri-query sc-status sc-bytes
  2023-12-31 23:59:59 192.0.2.1 GET example.org /a b=1 200 512
expect: {content: "example.org/a?b=1", time: 2023-12-31T23:59:59Z, client: 192.0.2.1, size: 512}
