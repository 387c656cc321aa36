# Meta's key-value traces for CacheLib. Their columns differ from year to year.
name: kvcache
aliases: [cachelib]
header: yes
requires: [key, op, op_count]
content: key
time: op_time
method: op
count: op_count
reads: [GET, GET_LEASE]
writes: [SET, SET_LEASE, DELETE]
sample: |
  op_time,key,key_size,op,op_count,size,cache_hits,ttl
  604000000,1f,24,GET,3,512,3,0
  604000001,1f,24,SET,1,512,0,60
expect: {requests: 3, content: 1f, time: 604000000, size: 512}
