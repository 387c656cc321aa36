# Zeek's http.log, written as JSON.
name: zeek-json
json: yes
requires: [id.orig_h, uri]
content: uri
time: ts
client: id.orig_h
size: response_body_len
status: status_code
sample: |
  {"ts":1704067199.25,"id.orig_h":"192.0.2.1","method":"GET","host":"example.org","uri":"/a","response_body_len":512,"status_code":200}
expect: {content: example.org/a, time: 2023-12-31T23:59:59.25Z, client: 192.0.2.1, size: 512}
