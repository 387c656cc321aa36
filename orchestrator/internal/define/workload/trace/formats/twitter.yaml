# github.com/twitter/cache-trace. Keys are not quoted, and may hold commas.
name: twitter
columns: ["time:int", "key:text", "key_size:int", "value_size:int", client, operation, "ttl:int"]
unit: s
content: key
size: value_size
method: operation
reads: [get, gets]
writes: [set, add, replace, cas, append, prepend, delete, incr, decr]
sample: |
  7,n:a,b,5,512,4,get,0
  8,n:a,b,5,512,4,set,60
expect: {requests: 1, content: "n:a,b", time: 7, client: 4, size: 512}
