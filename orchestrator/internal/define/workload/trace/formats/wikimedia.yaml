# Wikimedia's caching data sets: uploads and text of 2019, and uploads of 2016.
name: wikimedia
header: yes
content: [hashed_path_query, hashed_host_path_query, hashed_host_path, hashed_host_and_path]
query: uri_query
time: relative_unix
size: response_size
sample: |
  relative_unix	hashed_path_query	uri_query	response_size	time_firstbyte
  7	-1234		512	1.5E-4
expect: {content: -1234, time: 7, size: 512}
