# Zeek's (once Bro's) http.log.
name: zeek
aliases: [bro]
header: "#fields"
requires: ts
content: uri
time: ts
client: id.orig_h
size: response_body_len
status: status_code
sample: |
  #fields	ts	id.orig_h	method	host	uri	response_body_len	status_code
  #types	time	addr	string	string	string	count	count
  1704067199.250000	192.0.2.1	GET	example.org	/a	512	200
expect: {content: example.org/a, time: 2023-12-31T23:59:59.25Z, client: 192.0.2.1, size: 512}
