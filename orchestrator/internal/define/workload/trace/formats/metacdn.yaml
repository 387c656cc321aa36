# Meta's CDN traces for CacheLib.
name: metacdn
header: yes
requires: [cacheKey, OpType, objectSize]
content: cacheKey
time: timestamp
size: objectSize
sample: |
  timestamp,cacheKey,OpType,objectSize,responseSize,TTL
  1704067199250,1f,1,512,100,86400
expect: {content: 1f, time: 2023-12-31T23:59:59.25Z, size: 512}
