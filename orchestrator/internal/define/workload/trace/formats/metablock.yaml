# Meta's block storage traces for CacheLib.
name: metablock
header: yes
requires: [block_id, io_offset, op_name]
content: [block_id + rs_shard_id + io_offset, block_id + io_offset]
time: op_time
size: io_size
method: op_name
count: op_count
reads: get*
writes: put*
sample: |
  op_time,block_id,io_size,io_offset,op_name,op_count,rs_shard_id
  1704067199,1f,512,0,getChunkData.Permanent,2,4
  1704067199,1f,512,0,putChunk.Permanent,1,4
expect: {requests: 2, content: 1f/4/0, time: 2023-12-31T23:59:59Z, size: 512}
