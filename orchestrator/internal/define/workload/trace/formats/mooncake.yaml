# Mooncake's traces of a language model's cache. Each block of a prompt is a request.
name: mooncake
json: yes
requires: [hash_ids, input_length]
content: hash_ids
time: timestamp
unit: ms
sample: |
  {"timestamp": 7000, "input_length": 1200, "output_length": 9, "hash_ids": [4, 5, 6]}
expect: {requests: 3, content: 4, time: 7}
