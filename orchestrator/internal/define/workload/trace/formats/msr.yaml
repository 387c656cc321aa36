# The block traces of Microsoft Research Cambridge. A read is one request, whatever its length.
name: msr
columns: ["time:int", server, "disk:int", type, "offset:int", "size:int", response_time]
unit: 100ns
content: server + disk + offset
method: type
reads: Read
writes: Write
sample: |
  70000000,web,0,Read,8192,512,250
  80000000,web,0,Write,8192,512,250
expect: {requests: 1, content: web/0/8192, time: 7, size: 512}
